"""What users stored must still open. `stored/*-1.*` were written by commit ca83d79, format 1."""

import dataclasses
import json
import pickle

import colour_oklchplus
from coloraide_oklchplus import Color
from oklchplus import FLARE, PAPER, Parameters

from .support import GOLD_OKLAB, ROOT, close

STORED = ROOT / "tests" / "stored"


def test_pickled_parameters_load_compare_and_compute():
    loaded = pickle.loads((STORED / "parameters-1.pickle").read_bytes())
    for old, new in zip(loaded, [PAPER, FLARE, Parameters(0.8, 0.9, 0.3)], strict=True):
        assert (old, hash(old), repr(old), old.toe) == (new, hash(new), repr(new), 0)
        assert pickle.loads(pickle.dumps(old)) == dataclasses.replace(old) == new
        for convert in (colour_oklchplus.Oklab_to_Oklabplus, colour_oklchplus.Oklabplus_to_Oklab):
            close(convert(GOLD_OKLAB, old), convert(GOLD_OKLAB, new), 0)
        distances = [
            Color("red").delta_e("navy", method="oklchplus", parameters=p) for p in (old, new)
        ]
        close(*distances, 0)


def test_colour_strings():
    for color, texts in json.loads((STORED / "strings-1.json").read_text()).items():
        assert [Color(text).convert("srgb").to_string(hex=True) for text in texts] == [color] * 8
