import json
import os
import re
import subprocess
import sys

import pytest

from tests.support import ROOT, python

SAMPLE = ROOT / "docs" / "examples" / "synthetic-pairs.csv"
MAIN = "import sys; from colour_oklchplus.evaluation._cli import main; sys.exit(main())"


def paths(value, prefix=()):
    """Every path of keys through a report, with the kind of value at its end."""
    if not isinstance(value, dict):
        return {(*prefix, type(value).__name__)}
    return {path for key, inner in value.items() for path in paths(inner, (*prefix, key))}


@pytest.mark.parametrize("name", ["paper", "score", "fit"])
def test_the_JSON_keeps_the_keys_of_format_1(command, name):
    stored = json.loads((ROOT / "tests" / "stored" / f"{name}-1.json").read_text())
    if name == "paper":  # This row is filled only by newer releases of ColorAide.
        del stored["rivals"]["HELMLAB, ColorAide"]
    output = command(name, *([] if name == "paper" else [SAMPLE]), "--json")[1]
    assert paths(stored) <= paths(json.loads(output))


@pytest.mark.parametrize("name", ["score", "fit"])
def test_a_reader_that_has_gone(name):
    """As `head` has, by the time that the report is printed."""
    reading, writing = os.pipe()
    os.close(reading)
    command = [sys.executable, "-c", MAIN, name, SAMPLE]
    result = subprocess.run(command, stdout=writing, stderr=subprocess.PIPE, text=True, timeout=120)
    both = subprocess.run(command, stdout=writing, stderr=writing, timeout=120)
    os.close(writing)
    assert (result.returncode, both.returncode) == (0, 0)
    assert all(line.endswith("...") for line in result.stderr.splitlines())


def test_imports_point_downwards():
    folder = ROOT / "colour_oklchplus" / "evaluation"
    for job, barred in {"scoring": "reading|study", "reading": "study"}.items():
        texts = [path.read_text(encoding="utf-8") for path in (folder / job).glob("*.py")]
        assert len(texts) > 3
        assert not re.findall(rf"from \.\.(?:{barred}| import)", "".join(texts))


def test_without_the_extra(tmp_path):
    printed = python(
        """
        import contextlib, sys
        sys.modules.update(dict.fromkeys(["scipy", "matplotlib", "vsl_ial", "openpyxl"]))
        from colour_oklchplus.evaluation._cli import main
        with contextlib.redirect_stderr(sys.stdout):
            print(main(["paper", "--figures", "figures"]))
    """,
        cwd=tmp_path,
    )
    message, status = printed.splitlines()
    assert "needs scipy, vsl_ial, matplotlib: install oklchplus[eval]" in message
    assert status == "1"
    assert not list(tmp_path.iterdir())
