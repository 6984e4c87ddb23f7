"""What users stored must still open.

`stored/*-1.*` were written by commit ca83d79, `stored/*-2.*` by 18d4cf8, `stored/*-3.*` by 4c9326f,
`stored/*-4.*` by 5067b85, `stored/*-5.*` by e431139 and `stored/*-6.*` by d433770. The tests of the
command line read the reports.
"""

import dataclasses
import json
import pickle

import pytest

import colour_oklchplus
from coloraide_oklchplus import Color
from colour_oklchplus.evaluation import score
from oklchplus import BALANCED, FLARE, PAPER, Parameters

from .support import GOLD_OKLAB, ROOT, close

STORED = ROOT / "tests" / "stored"


@pytest.mark.parametrize(
    ("version", "expected"),
    [
        (1, [PAPER, FLARE, Parameters(0.8, 0.9, 0.3)]),
        (2, [BALANCED, Parameters(0.8, 0.9, 0.3, toe=0.02)]),
    ],
)
def test_pickled_parameters_load_compare_and_compute(version, expected):
    loaded = pickle.loads((STORED / f"parameters-{version}.pickle").read_bytes())
    for old, new in zip(loaded, expected, strict=True):
        assert (old, hash(old), repr(old), old.toe) == (new, hash(new), repr(new), new.toe)
        assert pickle.loads(pickle.dumps(old)) == dataclasses.replace(old) == new
        for convert in (colour_oklchplus.Oklab_to_Oklabplus, colour_oklchplus.Oklabplus_to_Oklab):
            close(convert(GOLD_OKLAB, old), convert(GOLD_OKLAB, new), 0)
        distances = [
            Color("red").delta_e("navy", method="oklchplus", parameters=p) for p in (old, new)
        ]
        close(*distances, 0)


def test_other_pickles():
    parts, function, pairs = pickle.loads((STORED / "objects-2.pickle").read_bytes())
    close(parts.values, [0.2, 0.2, 0, 0])
    assert function is colour_oklchplus.RGB_to_Oklabplus
    stored = json.loads((STORED / "score-2.json").read_text())["scores"]["Oklch+"]["STRESS"]
    close(score(pairs)["scores"]["Oklch+"]["STRESS"], stored, 1e-9)


@pytest.mark.parametrize(("version", "count"), [(1, 8), (2, 4)])
def test_colour_strings(version, count):
    for color, texts in json.loads((STORED / f"strings-{version}.json").read_text()).items():
        assert [Color(x).convert("srgb").to_string(hex=True) for x in texts] == [color] * count
