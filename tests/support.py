"""Expected values with their sources, and helpers that several test modules share."""

import csv
import os
import re
import subprocess
import sys
import textwrap
from pathlib import Path

import numpy as np
from hypothesis import strategies as st
from numpy.testing import assert_allclose

from oklchplus import PAPER, Parameters
from oklchplus._parameters import PRESETS as PRESETS_BY_NAME

ROOT = Path(__file__).parent.parent

# gold.csv is checked against exact.py, which can make it again. Its paper and balanced columns hold
# to 1e-11. Its flare columns hold to 1e-6, as they depend on the published form of Oklab's M2.
with (ROOT / "tests" / "gold.csv").open() as file:
    _ROWS = list(csv.DictReader(file))
GOLD_OKLAB = [[float(row[key]) for key in "Lab"] for row in _ROWS]
GOLD = [
    (
        parameters,
        [[float(row[f"{name}_{key}"]) for key in "Lab"] for row in _ROWS],
        1e-6 if parameters.flare else 1e-11,
    )
    for name, parameters in PRESETS_BY_NAME.items()
]

# STRESS by subset, from the paper's table, under vsl-ial's names.
PAPER_STRESS = {
    "bfd_p-d65": 23.96,
    "bfd_p-c": 28.11,
    "bfd_p-m": 34.29,
    "leeds": 24.27,
    "rit-dupont": 25.16,
    "witt": 34.05,
}

CUSTOM = Parameters(alpha=1.2, n=1.3, sigma=0.2, flare=0.05)
# Tests loop over these, which follow the package's own table, so that a new preset is tested too.
RELEASED = list(PRESETS_BY_NAME.values())
# What follows "oklabplus" or "oklchplus" in the names of ColorAide's plugins.
SUFFIXES = {"" if p == PAPER else f"-{name}": p for name, p in PRESETS_BY_NAME.items()}
PRESETS = [*RELEASED, CUSTOM]

oklab_colours = st.tuples(st.floats(-0.5, 3), st.floats(-1, 1), st.floats(-1, 1))
srgb_codes = st.tuples(*[st.integers(0, 255)] * 3)


def close(actual, expected, tolerance=1e-12):
    """Assert an absolute tolerance and equal shapes. A NaN matches only a NaN."""
    assert np.shape(actual) == np.shape(expected)
    assert_allclose(actual, expected, rtol=0, atol=tolerance)


def stress(dE, dV):
    """The paper's two equations for STRESS."""
    dE, dV = np.asarray(dE), np.asarray(dV)
    F = np.sum(dE**2) / np.sum(dE * dV)
    return 100 * np.sqrt(np.sum((dE - F * dV) ** 2) / np.sum((F * dV) ** 2))


def python(code, cwd=None, **environment):
    """Run code in a new interpreter, and return what it printed."""
    result = subprocess.run(
        [sys.executable, "-c", textwrap.dedent(code)],
        capture_output=True,
        text=True,
        cwd=cwd,
        env={**os.environ, **environment},
        timeout=300,
    )
    assert result.returncode == 0, result.stderr
    return result.stdout.strip()


PAGES = {
    str(path.relative_to(ROOT)): path.read_text(encoding="utf-8")
    for path in [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
}


def has_figures(page, *figures):
    """Whether one paragraph or table of a page in docs/ has these numbers, in this order."""
    for paragraph in PAGES[os.path.join("docs", page)].split("\n\n"):
        numbers = iter(re.findall(r"\d+(?:\.\d+)?", paragraph))
        if all(str(figure) in numbers for figure in figures):
            return True
    return False
