"""Give a file with a mistake, do as the message says, and check the scores."""

import re
from itertools import product

import colour
import numpy as np
import pytest

from colour_oklchplus.evaluation import Pairs, score
from tests.support import close

from .file_cases import (
    BODY,
    CLEAN,
    D50,
    D65,
    HEADER,
    VALUES,
    expected,
    samples,
    scores,
    with_column,
)

LAB, dV = VALUES[:, :6].reshape(-1, 2, 3), VALUES[:, 6]
LCH, XYZ = colour.Lab_to_LCHab(LAB), np.stack(samples(D65), axis=1)
POLAR, TRISTIMULUS = "L1,C1,h1,L2,C2,h2,dV", "X1,Y1,Z1,X2,Y2,Z2,dV"


def text_of(header, colours):
    rows = np.column_stack([np.reshape(colours, (len(dV), -1)), dV]).tolist()
    return "\n".join([header, *(",".join(map(str, row)) for row in rows)])


@pytest.fixture
def scored(read):
    return lambda text, **options: scores(score(read(text, **options)))


TWICE = f"{HEADER},dV\n" + BODY.replace("\n", ",1\n")
NAMED = with_column("name", "tile")
WITH_WHITE = with_column("X0,Y0,Z0", "95.047,100,108.883")
CHROMATICITIES = XYZ / XYZ.sum(axis=-1, keepdims=True)
CASES = {
    "convert radians": [(text_of(POLAR, LCH * [1, 1, np.pi / 180]), {}), (text_of(POLAR, LCH), {})],
    "add columns Y1 and Y2": [
        (text_of(TRISTIMULUS, CHROMATICITIES), {}),
        (text_of("x1,y1,Y1,x2,y2,Y2,dV", colour.XYZ_to_xyY(100 * XYZ)), {}),
    ],
    "pass --xyz-scale 1": [
        (text_of(TRISTIMULUS, XYZ), {}),
        (text_of(TRISTIMULUS, XYZ), {"xyz_scale": 1}),
    ],
    "give its number with --columns": [(TWICE, {}), (TWICE, {"columns": "dV=7"})],
    "delete the summary rows": [(NAMED + "\n59,-4,9,59,-3,8,1.6,Mean", {}), (NAMED, {})],
    "leave out --illuminant": [(WITH_WHITE, {"illuminant": "D50"}), (WITH_WHITE, {})],
    "pass --columns illuminant=": [
        (with_column("illuminant", "D50"), {"illuminant": "95.047,100,108.883"}),
        (with_column("illuminant", "D50"), {"illuminant": D65, "columns": "illuminant="}),
    ],
    "give the white with --illuminant": [
        (with_column("illuminant", "booth"), {}),
        (with_column("illuminant", "booth"), {"illuminant": D65}),
    ],
    "say which white to use with --illuminant": [
        (f"Measured under D50\n{CLEAN}", {}),
        (f"Measured under D50\n{CLEAN}", {"illuminant": D65}),
    ],
}


@pytest.mark.parametrize("advice", CASES)
def test_the_advice_gives_the_scores_of_the_clean_file(scored, advice):
    (wrong, wrong_options), (right, right_options) = CASES[advice]
    with pytest.raises(ValueError, match=re.escape(advice)):
        scored(wrong, **wrong_options)
    close(scored(right, **right_options), expected(), 1e-6)


def test_hues_that_are_small_degrees(scored):
    reds = LCH * [1, 1, 0.01]
    with pytest.raises(ValueError, match="degrees already, write h - 360"):
        scored(text_of(POLAR, reds))
    true = colour.Lab_to_XYZ(colour.LCHab_to_Lab(reds), colour.XYZ_to_xy(D65))
    advised = scored(text_of(POLAR, reds - [0, 0, 360]))
    close(advised, scores(score(Pairs(true[:, 0], true[:, 1], dV))), 1e-6)


@pytest.mark.parametrize("is_first", [False, True])
@pytest.mark.parametrize("repeats", [1, 3])
def test_the_centre_point_of_a_factorial_design(scored, is_first, repeats):
    steps = [*product([-1.5, 1.5], repeat=3), *[(0, 0, 0)] * repeats]
    samples = np.add([55.2, 14.3, 5.1], steps)
    visual = [2.2, 3.5, 1.8, 3.1, 4.2, 3.4, 2.7, 3.9, *[3.1] * repeats]
    rows = [f"50,10,10,{L:g},{a:g},{b:g},{x}" for (L, a, b), x in zip(samples, visual, strict=True)]
    corners, centres = rows[:8], rows[8:]
    with pytest.raises(ValueError, match="any repeats of it to just under the first of the other"):
        scored("\n".join([HEADER, *(centres + corners if is_first else rows)]))
    XYZ = colour.Lab_to_XYZ([[[50, 10, 10]] * len(rows), samples], colour.XYZ_to_xy(D65))
    moved = scored("\n".join([HEADER, corners[0], *centres, *corners[1:]]))
    close(moved, scores(score(Pairs(*XYZ, visual))), 1e-6)


def test_samples_and_a_white_on_two_scales():
    first, second = 100 * np.array(samples(D50))
    with pytest.raises(ValueError, match="put both on one scale"):
        Pairs(first, second, dV, D50)
    close(scores(score(Pairs(first, second, dV, 100 * D50))), expected(D50), 1e-9)
