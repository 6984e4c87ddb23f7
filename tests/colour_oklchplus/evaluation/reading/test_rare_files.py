"""Unusual files and options, one for each of the reader's remaining decisions."""

import colour
import numpy as np
import pytest

from colour_oklchplus.evaluation import score
from tests.support import close

from .file_cases import BODY, CLEAN, D50, HEADER, expected, scores, with_column

NUMBERED = "L1=1,a1=2,b1=3,L2=4,a2=5,b2=6,dV=7"


def scores_of(pairs):
    return scores(score(pairs))


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        (CLEAN, {"xyz_scale": 10}, "--xyz-scale must be 1 or 100"),
        (f"{HEADER},x,x\n" + BODY.replace("\n", ",1,2\n"), {"columns": "dV=x"}, "x more than once"),
        ('"' + "title " * 30_000 + "\n" + CLEAN, {}, "row 1 has a stray quote"),
    ],
    ids=["scale", "two columns of one name", "stray quote"],
)
def test_errors(read, text, options, message):
    with pytest.raises(ValueError, match=message):
        read(text, **options)


def test_an_empty_row_above_numbered_columns(read):
    close(scores_of(read(f"Title\n,,\n{BODY}", columns=NUMBERED)), expected(), 1e-9)


def test_two_columns_for_an_observer_are_ignored(read):
    close(scores_of(read(with_column("observer,observer", "Kim,2"))), expected(), 1e-9)


def test_a_white_as_xyY(read):
    x, y = colour.XYZ_to_xy(D50)
    close(scores_of(read(with_column("x0,y0,Y0", f"{x:.15f},{y:.15f},100"))), expected(D50), 1e-6)


def test_an_illuminant_as_an_array(read):
    close(scores_of(read(CLEAN, illuminant=100 * np.array(D50))), expected(D50), 1e-9)


def test_many_illuminants_are_not_all_listed(read):
    lights = ["A", "C", "D50", "D55", "D65"]
    rows = [f"{BODY.splitlines()[0]},{light}" for light in lights]
    pairs = read("\n".join([f"{HEADER},illuminant", *rows]))
    assert "A and C and D50 and D55 and others" in pairs.source
