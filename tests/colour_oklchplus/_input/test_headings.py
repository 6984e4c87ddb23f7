"""Headings that we do not know, or that contradict the call: each message, and its remedy."""

import re
from functools import partial

import colour
import numpy as np
import pandas as pd
import pytest

import colour_oklchplus as plus
from colour_oklchplus.evaluation import Pairs
from tests.colour_oklchplus.oracle import D50, D65, delta_E, expected_delta_E, sample, under_D65
from tests.colour_oklchplus.support import UNITS, refused, warns
from tests.support import close

from .frame_cases import each_library, frame

LAB, OTHER = sample((2, 4))
EXPECTED = expected_delta_E(LAB, OTHER)
WHITES = colour.CCS_ILLUMINANTS["CIE 1931 2 Degree Standard Observer"]


def following(pattern, caught, **arguments):
    """The value of each piece of code that the pattern finds in the message."""
    names = {"colour": colour, **vars(plus), **arguments}
    return [eval(code, names) for code in re.search(pattern, str(caught.value)).groups()]


def Lab_under(white, values=LAB, library="pandas", order=(0, 1, 2)):
    return frame(values, [f"{letter}*{white}" for letter in "Lab"], library, order)


@each_library
@pytest.mark.parametrize(
    "columns",
    [
        ["Lightness", "Chroma", "Hue"],
        ["hue", "sat", "lightness"],
        ["Y", "Cb", "Cr"],
        ["b", "a", "lightness"],
        ["Hue1", "Sat1", "Val1"],
        "HSB",
        "Jab",
    ],
)
def test_unknown_names_warn_once_unless_a_space_is_named(columns, library):
    a, b = frame(LAB, columns, library), frame(OTHER, columns, library)
    for pair, name in [((a, b), "a"), ((LAB, b), "b")]:
        with warns(f'"{name}" is read as CIE Lab.*{re.escape(str([*columns]))}') as caught:
            close(delta_E(*pair), EXPECTED)
        assert [warning.filename.endswith("oracle.py") for warning in caught] == [True]
    close(delta_E(a, b, colourspace="CIE Lab"), EXPECTED)
    RGB = sample((2, 4), "sRGB")
    sides = [frame(side, columns, library) for side in RGB]
    close(delta_E(*sides, colourspace="sRGB"), expected_delta_E(*RGB, "sRGB"))
    close(np.linalg.norm(plus.RGB_to_Oklabplus(sides[0]) - plus.RGB_to_Oklabplus(RGB[0])), 0)


def test_the_advice_on_unknown_names_for_LCh():
    a, b = (frame([[50, 30, hue]], ["Lightness", "Chroma", "Hue"]) for hue in (40, 70))
    with warns('colour.LCHab_to_Lab.*pass colourspace="CIE Lab"'):
        close(delta_E(a, b, **UNITS), [7.17], 5e-3)
    with warns("has the columns"):
        delta_E(a.iloc[0], [50, 30, 70])
    close(delta_E(colour.LCHab_to_Lab(a), colour.LCHab_to_Lab(b), **UNITS), [10.98], 5e-3)


@pytest.mark.parametrize(
    "columns",
    [
        [0, 1, 2],
        [2.0, 1.0, 0.0],
        ["c9", "c10", "c11"],
        ["v3", "v2", "v1"],
        ["column_0", "column_1", "column_2"],
        ["Unnamed: 1", "Unnamed: 2", "Unnamed: 3"],
        ["Lightness", "a", "b"],
        ["Std Lightness", "Std a*", "Std b*"],
        ["L*", "a* (red-green)", "b* (yellow-blue)"],
        ["CIEL", "CIEa", "CIEb"],
        ["L* HunterLab", "a* HunterLab", "b* HunterLab"],
        ["Hunter Lstar", "Hunter astar", "Hunter bstar"],
        ["HunterLab L*", "a*", "b*"],
    ],
)
def test_numbers_and_names_of_CIE_Lab_are_silent(columns):
    close(delta_E(frame(LAB, columns), frame(OTHER, columns)), EXPECTED)


def test_what_has_no_names_is_silent():
    close(delta_E(pd.Series(LAB[0]), pd.MultiIndex.from_arrays(OTHER[:1].T)), EXPECTED[:1])


@each_library
@pytest.mark.parametrize("named", [None, "CIE Lab"])
@pytest.mark.parametrize(
    ("columns", "order"),
    [
        (["Hunter L", "Hunter a", "Hunter b"], (0, 1, 2)),
        (["L_hunter", "a_hunter", "b_hunter"], (2, 0, 1)),
        (["Hunter L", "a", "b"], (1, 2, 0)),
        (["HunterLab Lightness", "a", "b"], (0, 1, 2)),
    ],
)
def test_Hunter_Lab_is_refused_and_its_remedy_is_right(columns, order, named, library):
    values = [[17.29, 1.77, -17.27]], [[18.38, 1.81, -17.41]]
    sides = [frame(side, columns, library, order) for side in values]
    with refused("For Hunter Lab") as caught:
        delta_E(*sides, colourspace=named)
    converted = [following(r"pass (colour.*?) to delta_E", caught, a=side)[0] for side in sides]
    close(delta_E(*converted, colourspace="CIE Lab", **UNITS), [1.33], 5e-3)


def test_the_remedy_for_Hunter_Lab_under_another_white():
    white = colour.TVS_ILLUMINANTS_HUNTERLAB["CIE 1931 2 Degree Standard Observer"]["D50"]
    XYZ_n, K_ab = white.XYZ_n, white.K_ab
    Hunter = colour.XYZ_to_Hunter_Lab(100 * colour.Lab_to_XYZ(LAB, D50), XYZ_n, K_ab)
    a = frame(Hunter, [f"Hunter {letter} (D50)" for letter in "Lab"])
    with refused('XYZ_to_Lab its xy.* XYZ_n and K_ab from .*add illuminant="D50"'):
        delta_E(a, LAB, illuminant="D50")
    Lab = colour.XYZ_to_Lab(colour.Hunter_Lab_to_XYZ(a, XYZ_n, K_ab) / 100, D50)
    close(delta_E(Lab, LAB, illuminant="D50"), [0] * 4, 1e-9)


@pytest.mark.parametrize(("space", "ends"), [("sRGB", "RGB"), ("sRGB", "123"), ("CIE XYZ", "XYZ")])
def test_other_columns_may_be_named_after_a_hunter(space, ends):
    a, b = sample((2, 4), space)
    result = delta_E(frame(a, [f"hunter_{end}" for end in ends]), b, colourspace=space)
    close(result, expected_delta_E(a, b, space))


@each_library
@pytest.mark.parametrize("illuminant", [None, "D50", "D65"])
def test_two_whites_are_refused_and_the_remedy_is_right(illuminant, library):
    a = Lab_under("(D50)", [[34.37, -0.68, -40.86]], library, (2, 0, 1))
    b = Lab_under("(D65)", [[35, 5, -40]], library)
    with refused(r"D50 in its headings, but .b. has D65.*a.to_numpy\(\) and b.to_numpy") as caught:
        delta_E(a, b, illuminant=illuminant)
    converted = following(r'"Oklab" pass (.*) and (.*)\. If', caught, a=a, b=b)
    close(delta_E(*converted, colourspace="Oklab", **UNITS), [0], 0.02)
    with refused("no illuminant is right"):
        delta_E([a, b], LAB[0], illuminant=illuminant)


def test_the_remedy_for_two_whites_of_XYZ_heeds_the_observer():
    table = colour.CCS_ILLUMINANTS["CIE 1964 10 Degree Standard Observer"]
    XYZ_a, whites = sample((4,), "CIE XYZ"), colour.xy_to_XYZ([table["FL2"], table["D65"]])
    in_D65 = colour.chromatic_adaptation(
        XYZ_a, whites[0], colour.xy_to_XYZ(D65), transform="Bradford"
    )
    XYZ_b = colour.chromatic_adaptation(
        in_D65, colour.xy_to_XYZ(D65), whites[1], transform="Bradford"
    )
    a = frame(XYZ_a, [f"{letter}(F02/10°)" for letter in "XYZ"])
    b = frame(XYZ_b, [f"{letter} D65 / 10" for letter in "XYZ"])
    with refused("no illuminant is right") as caught:
        delta_E(a, b, colourspace="CIE XYZ")
    converted = following(r'"Oklab" pass (.*) and (.*)\. If', caught, a=a, b=b)
    close(delta_E(*converted, colourspace="Oklab"), [0] * 4, 1e-9)

    with refused('has F2 in its headings, but "XYZ_2" has D65; adapt one.*"Bradford"'):
        Pairs(a, b, [1] * 4, whites[0])
    adapted = colour.chromatic_adaptation(a, *whites, transform="Bradford")
    trials = Pairs(adapted, b, [1] * 4, whites[1]).trials
    close(trials.Lab[0], trials.Lab[1], 1e-9)


def test_whites_that_agree_or_mean_nothing_are_silent():
    close(delta_E(Lab_under("(D65)"), Lab_under(" d65/10", OTHER)), EXPECTED)
    expected = expected_delta_E(*under_D65([LAB, OTHER], D50), "CIE XYZ")
    for other in ("(D50)", "", "(A)"):
        result = delta_E(Lab_under("(D50)"), Lab_under(other, OTHER), illuminant="D50")
        close(result, expected, 1e-9)
    days = Lab_under("_D50"), Lab_under("_D75", OTHER)
    close(delta_E(*(day.to_numpy() for day in days)), EXPECTED)
    XYZ = frame(sample((4,), "CIE XYZ"), [f"{letter}(D65)" for letter in "XYZ"])
    close(Pairs(XYZ, XYZ, [1] * 4).whites, Pairs(XYZ.to_numpy(), XYZ.to_numpy(), [1] * 4).whites)


@pytest.mark.parametrize(
    ("written", "number"),
    [("(F1)", 1), ("(F2)", 2), ("(F02)", 2), (" [f7]", 7), ("(F10)", 10), ("(F12/2°)", 12)],
)
def test_a_fluorescent_white_in_brackets(written, number):
    with refused(f'Pass illuminant="F{number}", or "F{number}/10"'):
        delta_E(Lab_under(written), OTHER)
    expected = expected_delta_E(*under_D65([LAB, OTHER], WHITES[f"FL{number}"]), "CIE XYZ")
    close(delta_E(Lab_under(written), OTHER, illuminant=f"F{number}"), expected, 1e-9)


@pytest.mark.parametrize("written", ["_F2", " F11", "(F13)", "(F0)", "(F2a)", "(well F2)"])
def test_wells_and_samples_are_no_whites(written):
    close(delta_E(Lab_under(written), Lab_under("_F3", OTHER)), EXPECTED)


def test_a_well_in_columns_of_two_levels_is_no_white():
    plate = pd.concat({"F2": frame(LAB, "Lab"), "F3": frame(OTHER, "Lab")}, axis=1)
    close(delta_E(plate[["F2"]], plate[["F3"]]), EXPECTED)


@each_library
@pytest.mark.parametrize("named", [None, "CIE Lab", "sRGB"])
@pytest.mark.parametrize("extras", [["dE"], ["dE", "batch", "gloss"]])
def test_too_many_columns_are_named(extras, named, library):
    channels, values = ("RGB", sample((4,), "sRGB")) if named == "sRGB" else ("Lab", LAB)
    columns = [*extras, *channels]
    table = frame(np.c_[np.zeros((4, len(extras))), values], columns, library, range(len(columns)))
    with refused("Select the three channels") as caught:
        delta_E(table, values, colourspace=named)
    assert str(columns) in str(caught.value)
    assert "grey" not in str(caught.value)
    assert ("alpha" in str(caught.value)) == (named == "sRGB" and len(columns) == 4)
    close(delta_E(table[[*channels]], values, colourspace=named), [0] * 4)


def test_a_very_wide_frame_and_a_frame_for_Pairs():
    with refused(r"which are \[0, 1, 2, .*\[...\]") as caught:
        delta_E(pd.DataFrame(np.ones((2, 5000))), LAB)
    assert len(str(caught.value)) < 1000
    XYZ = frame(sample((4,), "CIE XYZ"), "XYZ").assign(dV=1)
    with refused(r"Select the three channels.*'Z', 'dV'"):
        Pairs(XYZ, XYZ, XYZ["dV"])


def test_the_advice_on_a_frame_with_alpha():
    clear = frame(np.zeros((1, 4)), "RGBA", order=range(4))
    with refused(r"If the fourth is alpha.*background=\[1, 1, 1\]"):
        delta_E(clear, "#fff", colourspace="sRGB")
    close(delta_E(clear, "#fff", colourspace="sRGB", background=[1, 1, 1]), [0])


@pytest.mark.parametrize("prefix", ["Lin.sRGB-", "ACEScg-"])
def test_RGB_is_told_to_name_its_own_space(prefix):
    RGB = sample((4,), "sRGB")
    linear = frame(colour.cctf_decoding(RGB), [prefix + letter for letter in "RGB"])
    with refused("the name of its own RGB space") as caught:
        delta_E(linear, "#fff", colourspace="CIE Lab")
    (name,) = following(r'or ("[^"]*") if linear', caught)
    close(delta_E(linear, "#fff", colourspace=name), expected_delta_E(RGB, [1] * 3, "sRGB"), 2e-4)


@pytest.mark.parametrize(("channels", "white"), [("RGB", "D50"), ("HSV", "D50"), ("LCh", "D65")])
def test_no_illuminant_is_advised_for_RGB_or_for_D65(channels, white):
    with refused("has the columns") as caught:
        delta_E(frame(sample((4,), "sRGB"), [f"{letter}({white})" for letter in channels]), LAB)
    assert "illuminant" not in str(caught.value)


@each_library
@pytest.mark.parametrize("named", [None, "sRGB", "CIE XYZ"])
def test_the_channels_of_two_spaces(named, library):
    RGB = sample((4,), "sRGB")
    a = frame(RGB, ["RGB_R", "RGB_G", "RGB_B"], library)
    b = frame(colour.sRGB_to_XYZ(RGB), ["XYZ_X", "XYZ_Y", "XYZ_Z"], library)
    with refused("RGB_B.*XYZ_Z.*Convert one .* first, as with colour.sRGB_to_XYZ"):
        delta_E(a, b, colourspace=named)
    close(delta_E(colour.sRGB_to_XYZ(a), b, colourspace="CIE XYZ"), [0] * 4)


def test_headings_that_differ_but_agree():
    RGB, D = sample((4,), "sRGB"), partial(delta_E, colourspace="sRGB")
    close(D(frame(RGB, "RGB"), frame(RGB, ["red", "green", "blue"]).assign(alpha=1.0)), [0] * 4)
    close(D(frame(RGB, "RGB"), frame(RGB, ["one", "two", "three"])), [0] * 4)
