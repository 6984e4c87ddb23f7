"""What laboratories write round their numbers, and numbers that cannot mean what they say."""

import numpy as np
import pytest

from colour_oklchplus.evaluation import Pairs, read_pairs, score
from tests.colour_oklchplus.evaluation.support import SAMPLE
from tests.colour_oklchplus.oracle import sample
from tests.support import close

HEADER, BODY = SAMPLE.read_text().split("\n", 1)
ROWS = np.loadtxt(BODY.splitlines(), delimiter=",")


def with_dV(dV, *more):
    return [",".join(map(str, row)) for row in np.column_stack([ROWS[:, :6], dV, *more]).tolist()]


def is_the_sample(pairs):
    clean = read_pairs(SAMPLE).trials
    return np.array_equal(pairs.trials.XYZ, clean.XYZ) and np.array_equal(pairs.trials.dV, clean.dV)


@pytest.mark.parametrize(
    "title",
    [
        *["Illuminant: CWF", "Ill/Obs: F2/10", "Ill/Obs,C/2", "A/10°", "Light box F11", "d50"],
        *["TL 84", "tl83", "U30", "LED-B3", "FL 2/2", "Viewed at 2856 K", "under tungsten", "A"],
        *["Illumination: A", "Light source;Horizon", "Lamp = store LEDs", "D65 and F11"],
        *["White point: 96.4 100 82.5", "Lichtart C", "illuminant,e"],
    ],
)
def test_a_stated_illuminant_stops_the_command(read, title):
    with pytest.raises(ValueError, match=r"row 2 mentions .*--illuminant"):
        read("Tiles", title, HEADER, BODY)
    assert is_the_sample(read("Tiles", title, HEADER, BODY, illuminant="D65"))


@pytest.mark.parametrize("heading", ["L1 (F2/10)", "L1 (C)", "L*1 (A)", "L1 (d50)"])
def test_an_illuminant_in_a_heading(read, heading):
    with pytest.raises(ValueError, match="row 1 mentions"):
        read(HEADER.replace("L1", f'"{heading}"'), BODY)


@pytest.mark.parametrize(
    "title",
    [
        *["Illuminant: D65", "Ill/Obs: d65/2", "Light box: model 7\nCIE D65", "Daylight, 6500 K"],
        *[
            "Illuminance 1000 lx",
            "Illumination: 45/0",
            "Set A, batch C",
            "2026/10/02",
            "Illuminant:",
        ],
    ],
)
def test_other_titles_change_nothing(read, title):
    assert is_the_sample(read(title, HEADER, BODY))


def test_spare_columns_are_no_illuminants(read):
    assert is_the_sample(read(HEADER + ",F1,Temp (C)", *with_dV(ROWS[:, 6], ROWS[:, :2])))


def test_the_10_degree_observer_is_used(read):
    pairs = read("Ill/Obs: D65/10°", HEADER, BODY)
    close(pairs.whites, [[94.81, 100, 107.31]], 0.01)
    assert "D65/10 (from row 1)" in score(pairs)["data"]


@pytest.mark.parametrize(
    "units", ["-,-,-,-,-,-,JND", "[1],[1],[1],[1],[1],[1],a.u.", "0-100,,,(0..100),,,", "\n%,,,%"]
)
@pytest.mark.parametrize("delimiter", ",\t")
def test_a_row_of_units(read, units, delimiter):
    first, second = BODY.split("\n", 1)
    lines = (x.replace(",", delimiter) for x in (HEADER, units, first, HEADER, units, second))
    assert is_the_sample(pairs := read(*lines))
    assert f"row {2 + units.count(chr(10))} is taken as units" in pairs.source


def test_units_between_spaces(read):
    assert is_the_sample(read(*(x.replace(",", " ") for x in (HEADER, "% % JND", BODY))))


@pytest.mark.parametrize(
    ("row", "message"),
    [
        ("x,x,x,x,x,x,1.5", "row 2, column L1"),
        ("#REF!,#REF!,#REF!,#REF!,#REF!,#REF!,#N/A", "row 2, column L1"),
        ("50%,1%,1%,51%,1%,1%,<1", "row 2, column L1"),
        ("D50,D50,D50,D50,D50,D50,JND", "row 2 mentions D50"),
        ("50,1,1,51,1,1,1\n-,-,-,-,-,-,JND", "row 3, column L1"),
    ],
)
def test_what_is_no_row_of_units(read, row, message):
    with pytest.raises(ValueError, match=message):
        read(HEADER, row, BODY)


def test_a_far_off_rating_is_named_by_its_row(read, command, tmp_path):
    dV = ROWS[:, 6].copy()
    dV[[4, 9]] = 999
    warning = score(read("Tiles", "", HEADER, *with_dV(dV)))["data_warning"]
    assert warning.startswith("Warning: row 8 has dV 999")
    assert "1 more" in warning
    assert "Warning: row 8 has dV 999" in command("fit", tmp_path / "pairs.csv")[1]
    assert "data_warning" not in score(read(HEADER + ",weight", *with_dV(dV, dV < 999)))
    XYZ = sample((2, 9), "CIE XYZ")
    assert "pair 9 has" in score(Pairs(*XYZ, [1] * 8 + [99]))["data_warning"]


def test_a_large_rating_for_a_large_difference_is_no_fault(read):
    assert "data_warning" not in score(read(HEADER, BODY + "20,0,0,90,0,0,70"))
    assert "data_warning" not in score(read(HEADER, BODY + "20,0,0,20.01,0,0,1"))


def test_ratings_that_fall(read):
    assert "dV falls" in score(read(HEADER, *with_dV(6 - ROWS[:, 6])))["data_warning"]
    for dV in (ROWS[:, 6], np.ones(len(ROWS)), np.random.default_rng(0).permutation(ROWS[:, 6])):
        assert "data_warning" not in score(read(HEADER, *with_dV(dV)))


def test_each_group_has_its_own_scale(read):
    ones = np.ones(len(ROWS))
    lines = [*with_dV(ROWS[:, 6], ones) * 2, *with_dV(100 * ROWS[:, 6], 2 * ones)]
    assert "data_warning" not in score(read(HEADER + ",lab", *lines, by="lab"))
    lines += with_dV(6 - ROWS[:, 6], 3 * ones)
    assert "in the group '3.0'" in score(read(HEADER + ",lab", *lines, by="lab"))["data_warning"]


def test_the_report_says_when_it_adapted(read):
    assert (
        "not the one that an instrument prints"
        in score(read(HEADER, BODY, illuminant="D50"))["adaptation"]
    )
    assert "adaptation" not in score(read(HEADER, BODY))
