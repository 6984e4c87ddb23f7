"""The names of a frame's columns, and the index of its rows."""

import re
from functools import partial
from itertools import permutations, product

import colour
import numpy as np
import pandas as pd
import pytest

import colour_oklchplus as plus
from colour_oklchplus.evaluation import Pairs
from tests.colour_oklchplus.oracle import (
    D50,
    D65,
    delta_E,
    expected_delta_E,
    expected_Oklabplus,
    sample,
    under_D65,
)
from tests.colour_oklchplus.support import UNITS, refused
from tests.support import close

from .frame_cases import each_library, frame

LAB, OTHER = sample((2, 4))
EXPECTED = expected_delta_E(LAB, OTHER)


@each_library
@pytest.mark.parametrize("order", [*permutations(range(3))])
@pytest.mark.parametrize(
    ("space", "columns"),
    [
        (None, ["L*", "a*", "b*"]),
        ("CIE Lab", [" L *", "A", "b"]),
        (None, ["LAB_L", "LAB_A", "LAB_B"]),
        (None, ["L*(D65)", "a*(D65)", "b*(D65)"]),
        (None, ["Std50 L* (A)", "Std50 a* (A)", "Std50 b* (A)"]),
        (None, ["L.1", "a", "b"]),
        ("CIE XYZ", "XYZ"),
        ("CIE XYZ", ["XYZ_X", "XYZ_Y", "XYZ_Z"]),
        ("Oklab", ["L_D50", "a_D50", "b_D50"]),
        ("sRGB", ["red_mean", "green_mean", "blue_mean"]),
        ("Oklab", "lab"),
        ("Oklch", ["L", "C*ab", "h°"]),
        ("sRGB", "RGB"),
        ("sRGB", ["Red", "green", "blue"]),
    ],
)
def test_the_channels_of_the_space_are_read_by_name(space, columns, order, library):
    a, b = sample((2, 4), space or "CIE Lab")
    result = delta_E(frame(a, columns, library, order), b, colourspace=space)
    close(result, expected_delta_E(a, b, space or "CIE Lab"))


def test_rows_indexes_and_lists_have_labels_too():
    table = frame(LAB, "Lab", order=(1, 2, 0))
    close(delta_E(table.iloc[0], frame(OTHER, "Lab").iloc[0]), EXPECTED[0])
    close(delta_E(pd.MultiIndex.from_frame(table), OTHER), EXPECTED)
    close(delta_E([row for _, row in table.iterrows()], OTHER), EXPECTED)
    close(delta_E([table, frame(LAB, "Lab"), table, LAB], OTHER), [EXPECTED] * 4)
    assert list(table.columns) == ["a", "b", "L"]


def test_every_function_reads_by_name():
    RGB, backwards = sample((4,), "sRGB"), {"order": (2, 1, 0)}
    XYZ, Lab = colour.sRGB_to_XYZ(RGB), expected_Oklabplus(RGB, "sRGB")
    close(plus.RGB_to_Oklabplus(frame(RGB, "RGB", **backwards)), Lab)
    close(plus.XYZ_to_Oklabplus(frame(XYZ, "XYZ", **backwards)), Lab)
    close(plus.Oklabplus_to_RGB(frame(Lab, ["L'", "a'", "b'"], **backwards)), RGB, 1e-9)
    close(plus.Oklabplus_to_Oklchplus(frame(Lab, "Lab", **backwards))[:, 0], Lab[:, 0])
    close(plus.loss_Oklchplus(frame(RGB, "RGB", **backwards), RGB), [0] * 4)
    close(plus.loss_Oklchplus(frame(RGB[:3].T, "BGR"), RGB[:3].T, channel_axis=0), [0] * 3)
    with_alpha = frame(RGB, "RGB", **backwards).assign(A=1.0)
    close(plus.RGB_to_Oklabplus(with_alpha), Lab)
    trials = Pairs(frame(XYZ, "XYZ", **backwards), XYZ, [1] * 4).trials
    close(trials.Lab[0], trials.Lab[1])


def test_labels_of_hex_are_no_channels():
    close(delta_E(pd.Series(["#000", "#fff", "#000"], [*"aLb"]), "#000"), [0, 1, 0], 1e-4)


@each_library
@pytest.mark.parametrize("order", [(0, 1, 2), (2, 0, 1)])
@pytest.mark.parametrize(
    "columns", [["L*", "C*", "h"], ["L*(D65)", "C*(D65)", "h(D65)"], ["L.1", "c", "h"]]
)
def test_CIE_LCh_is_refused_and_its_remedy_is_right(library, order, columns):
    a, b = (frame([[85, 85, h]], columns, library, order) for h in (88, 91))
    with refused("has the columns.*read as CIE Lab") as caught:
        delta_E(a, b)
    remedy = re.search(r"pass (colour.*\)) to delta_E", str(caught.value))[1]
    close(
        delta_E(*(eval(remedy, {"colour": colour, "a": x}) for x in (a, b)), **UNITS), [2.36], 5e-3
    )


@each_library
def test_RGB_and_XYZ_are_refused_and_their_remedies_are_right(library):
    codes = np.array([[[90, 60, 30]], [[92, 60, 35]]])
    expected = expected_delta_E(*codes / 255, "sRGB")
    RGB = [frame(side, "RGB", library) for side in codes]
    with refused('colourspace="sRGB" if it is encoded.*Add bit_depth=8'):
        delta_E(*RGB)
    close(delta_E(*RGB, colourspace="sRGB", bit_depth=8), expected)
    XYZ = [
        frame(100 * colour.sRGB_to_XYZ(side / 255), ["XYZ_X", "XYZ_Y", "XYZ_Z"], library)
        for side in codes
    ]
    with refused('colourspace="CIE XYZ", divided by 100'):
        delta_E(*XYZ)
    close(delta_E(*(side / 100 for side in XYZ), colourspace="CIE XYZ"), expected)


@each_library
@pytest.mark.parametrize("order", [(0, 1, 2), (2, 0, 1)])
@pytest.mark.parametrize(
    ("space", "columns"),
    [("CIE xyY", "xyY"), ("CIE Luv", ["L*", "u*", "v*"]), ("HSV", "HSV"), ("HSL", "HSL")],
)
def test_a_space_that_must_be_converted_first(space, columns, order, library):
    RGB = sample((2, 4), "sRGB")
    values = colour.convert(RGB, "sRGB", space, to_reference_scale=True)
    if space.startswith("HS"):  # The host would take these from linear RGB.
        values = getattr(colour, f"RGB_to_{space}")(RGB)
    sides = [frame(side, columns, library, order) for side in values]
    with refused("has the columns.*read as CIE Lab") as caught:
        delta_E(*sides)
    code, name = re.search(
        r'(colour\..*\)) to delta_E with colourspace="(.*?)"', str(caught.value)
    ).groups()
    converted = (eval(code, {"colour": colour, "a": side, "xy": D65}) for side in sides)
    close(delta_E(*converted, colourspace=name), expected_delta_E(*RGB, "sRGB"), 1e-9)


@each_library
@pytest.mark.parametrize("white", ["D50", "D55", "D75"])
@pytest.mark.parametrize("form", ["{}*({})", "{}*({}/10°)", "{1}_{0}", "Lab_{}{}"])
def test_a_white_in_the_headings(form, white, library):
    a = frame(LAB, [form.format(letter, white) for letter in "Lab"], library, (2, 0, 1))
    for pair in [(a, OTHER), ("#fff", a)]:
        with refused(f'Pass illuminant="{white}", or "{white}/10".*pass illuminant="D65"'):
            delta_E(*pair, colourspace="CIE Lab")
    xy = colour.CCS_ILLUMINANTS["CIE 1931 2 Degree Standard Observer"][white]
    expected = expected_delta_E(*under_D65([LAB, OTHER], xy), "CIE XYZ")
    close(delta_E(a, OTHER, illuminant=white), expected, 1e-9)
    close(delta_E(a, OTHER, illuminant="D65"), EXPECTED)


def test_a_white_in_the_headings_of_XYZ_and_of_LCh():
    XYZ = frame(sample((4,), "CIE XYZ"), [f"{letter} (d50)" for letter in "XYZ"])
    with refused('Pass illuminant="D50"'):
        plus.XYZ_to_Oklabplus(XYZ)
    with refused('has D50 in its headings; give its XYZ as "white"'):
        Pairs(XYZ, XYZ, [1] * 4)
    pairs = Pairs(XYZ, XYZ, [1] * 4, colour.xy_to_XYZ(D50))
    close(pairs.whites, [100 * colour.xy_to_XYZ(D50)])
    with refused('LCHab_to_Lab.*For its white, add illuminant="D50"'):
        delta_E(frame(LAB, [f"{letter}(D50)" for letter in "LCh"]), OTHER)


@each_library
def test_the_same_unknown_names_in_another_order(library):
    names = ["lightness", "redness", "yellowness"]
    a, b = frame(LAB, names, library), frame(OTHER, names, library, (1, 2, 0))
    with refused(r"as in b\[.*To pair them by position, pass b.to_numpy") as caught:
        delta_E(a, b)
    D = partial(delta_E, colourspace="CIE Lab")
    close(D(a, eval(re.search(r"as in (b.*\])", str(caught.value))[1])), EXPECTED)
    close(D(a, frame(OTHER, ["x", *names[::-2]], library)), EXPECTED)


def test_names_in_another_order_that_are_no_mistake():
    close(delta_E(frame(LAB, "Lab"), frame(OTHER, "Lab", order=(2, 1, 0))), EXPECTED)
    reversed_by_position = pd.DataFrame(OTHER[:, ::-1])[[2, 1, 0]]
    close(delta_E(pd.DataFrame(LAB), reversed_by_position), EXPECTED)
    two_columns_of_hex = pd.DataFrame({"front": ["#000"], "back": ["#fff"]})
    close(delta_E(two_columns_of_hex, two_columns_of_hex[["back", "front"]]), [[1, 1]], 1e-4)


def test_what_pivot_table_makes():
    long = frame(LAB, ["LAB_L", "LAB_A", "LAB_B"]).melt(ignore_index=False).reset_index()
    for values in ("value", ["value"]):  # The second gives its columns two levels.
        close(delta_E(long.pivot_table(values, "index", "variable"), OTHER), EXPECTED)


@each_library
def test_a_table_of_one_column_of_hex(library):
    texts = ["#c87828", "#1e90ff", "#808080", "#000000"]
    table = pytest.importorskip(library, reason=f"{library} is not installed").DataFrame(
        {"hex": texts}
    )
    XYZ = colour.sRGB_to_XYZ(np.array([list(bytes.fromhex(x[1:])) for x in texts]) / 255)
    expected = expected_delta_E(XYZ[:, None], colour.Lab_to_XYZ(LAB), "CIE XYZ")
    D = partial(delta_E, colourspace="CIE Lab")
    with refused(r"pair the rows, pass a\['hex'\]. For all pairs, pass a.to_numpy"):
        D(table, LAB)
    with refused(r"pass b\['hex'\]"):
        D(frame(LAB, "Lab", library), table)
    close(D(table["hex"], LAB), expected.diagonal())
    close(D(table.to_numpy(), LAB), expected)
    close(D(table, LAB[:3]), expected[:, :3])
    close(D(table, LAB[0]), expected[:, :1])
    close(D(table[:1], LAB[:1]), expected[:1, :1])
    close(delta_E(table, table), np.zeros((4, 1)))


@pytest.mark.parametrize("width", [4, 5])
def test_the_dimensions_of_xarray_in_another_order(width):
    xarray = pytest.importorskip("xarray", reason="xarray is not installed")
    RGB = sample((2, 4, width), "sRGB")
    a, b = (xarray.DataArray(side, dims=["y", "x", "band"]) for side in RGB)
    expected, turned = expected_delta_E(*RGB, "sRGB"), b.transpose("x", "y", "band")
    D = partial(delta_E, colourspace="sRGB")
    with refused(r"by name, .* b.transpose\(\*a.dims\)"):
        D(a, turned)
    with refused("target.transpose"):
        plus.loss_Oklchplus(
            a.transpose("band", "y", "x"), b.transpose("band", "x", "y"), channel_axis=0
        )
    close(D(a, turned.transpose(*a.dims)), expected)
    close(D(a, b.rename(x="column")), expected)
    close(D([a, a], b), [expected] * 2)
    with refused("at different places"):
        D([a, a], turned)
    close(D(a, b[0, 0]), expected_delta_E(RGB[0], RGB[1, 0, 0], "sRGB"))


@pytest.fixture
def DataArray():
    return pytest.importorskip("xarray", reason="xarray is not installed").DataArray


@pytest.mark.parametrize("repeats", [3, 4])
def test_repeats_against_their_mean(DataArray, repeats):
    Lab = sample((4, repeats))
    readings = DataArray(Lab, dims=["sample", "repeat", "channel"])
    mean, expected = readings.mean("repeat"), expected_delta_E(Lab, Lab.mean(1, keepdims=True))
    with refused(r"\['sample'\] at different places.* b.broadcast_like\(a\)"):
        delta_E(readings, mean)
    with refused(r"a.broadcast_like\(b\)"):
        delta_E(mean, readings)
    close(delta_E(readings, mean.broadcast_like(readings)), expected)


def test_dimensions_that_are_paired_rightly(DataArray):
    Lab = sample((4, 4))
    readings = DataArray(Lab, dims=["sample", "repeat", "channel"])
    close(delta_E(readings, readings.mean("sample")), expected_delta_E(Lab, Lab.mean(0)))
    close(delta_E(readings, readings[:1, 0]), expected_delta_E(Lab, Lab[0, 0]))
    close(delta_E(readings[:1, 0], readings), expected_delta_E(Lab, Lab[0, 0]))
    close(delta_E(DataArray(Lab), DataArray(Lab[0])), expected_delta_E(Lab, Lab[0]))
    with refused("transpose"):
        delta_E(DataArray(Lab), DataArray(Lab).transpose("dim_1", "dim_0", "dim_2"))


def test_dimensions_of_hex_and_of_the_loss(DataArray):
    texts = DataArray([["#f00", "#0f0"], ["#00f", "#fff"]], dims=["y", "x"])
    RGB = DataArray([[[1.0, 0, 0], [0, 1, 0]], [[0, 0, 1], [1, 1, 1]]], dims=["y", "x", "band"])
    planes, loss = RGB.transpose("band", ...), partial(plus.loss_Oklchplus, channel_axis=0)
    close(delta_E(texts, RGB, colourspace="sRGB"), np.zeros((2, 2)))
    close(loss(planes, texts), np.zeros((2, 2)), 1e-5)
    close(loss([*planes], planes), np.zeros((2, 2)))
    close(loss([planes, planes], [*planes], channel_axis=1), np.zeros((2, 2, 2)))
    close(loss(planes, RGB[0, 0]), plus.loss_Oklchplus(RGB.to_numpy(), [1.0, 0, 0]))
    for call in (partial(delta_E, RGB, colourspace="sRGB"), partial(loss, planes)):
        with refused("at different places"):
            call(texts.T)


def rows_of(table, way):
    """The R, G and B of each row of a frame that also has text."""
    table, rows = table.assign(name="patch"), []
    if way == "apply":
        table.apply(lambda row: rows.append(row.copy()), axis=1)
    elif way == "iloc":
        rows = [table.iloc[i] for i in range(len(table))]
    else:
        rows = [row for _, row in table.iterrows()]
    return [row[["R", "G", "B"]] for row in rows]


@pytest.mark.parametrize("way", ["iterrows", "apply", "iloc"])
@pytest.mark.parametrize("dtype", [None, "Int64"])
@pytest.mark.parametrize("green", [9, None])
def test_a_row_of_a_frame_with_text_keeps_its_integers(way, dtype, green):
    table = pd.DataFrame({"R": [5, 200, 9], "G": [5, 120, green], "B": [5, 40, 9]}, dtype=dtype)
    codes = table.to_numpy(float, na_value=np.nan)
    expected = 87 * expected_delta_E(codes / 255, [0, 0, 0], "sRGB", "balanced")
    close(expected[0], 1.40, 5e-3)
    D = partial(delta_E, colourspace="sRGB", bit_depth=8, **UNITS)
    rows = rows_of(table, way)
    close([D(row, [0, 0, 0]) for row in rows], expected, 1e-9)
    close(D(rows, "#000"), expected, 1e-9)
    assert rows[0].dtype == object


def test_objects_that_are_empty_or_have_a_dtype():
    (empty,) = rows_of(pd.DataFrame([[None] * 3], columns=[*"RGB"], dtype="Int64"), "iterrows")
    close(plus.RGB_to_Oklabplus(empty, bit_depth=8), [np.nan] * 3)
    codes = np.array([np.uint8(5), 5.0, np.uint8(200)], object)
    close(plus.RGB_to_Oklabplus(codes), expected_Oklabplus(np.array([5, 5, 200]) / 255, "sRGB"))


def test_objects_under_an_empty_mask():
    codes, white = np.ma.array([5, 5, 200], object), np.ma.array(D50, object)
    RGB = np.array([5, 5, 200]) / 255
    close(plus.RGB_to_Oklabplus(codes, bit_depth=8), expected_Oklabplus(RGB, "sRGB"))
    expected = expected_delta_E(*under_D65([LAB, OTHER], D50), "CIE XYZ")
    close(delta_E(LAB, OTHER, illuminant=white), expected, 1e-9)


@pytest.mark.parametrize("values", [[1, 0.5, 0], [1.0, 0.0, 1.0], [np.uint8(1), -1.0, np.uint8(0)]])
def test_other_objects_are_floats(values):
    result = delta_E(np.array(values, object), [0, 0, 255], colourspace="sRGB", bit_depth=8)
    close(result, expected_delta_E(values, [0, 0, 1], "sRGB"))


def test_integers_of_polars_with_a_null():
    polars = pytest.importorskip("polars", reason="polars is not installed")
    table = polars.DataFrame({"R": [200, None], "G": [120, 9], "B": [40, 9]})
    expected = expected_Oklabplus([np.array([200, 120, 40]) / 255, [np.nan] * 3], "sRGB")
    with refused("pass it as uint8, or as integers with bit_depth="):
        plus.RGB_to_Oklabplus(table)
    close(plus.RGB_to_Oklabplus(table.cast(polars.UInt8)), expected)
    close(plus.RGB_to_Oklabplus(table, bit_depth=8), expected)
    floats = table.cast(polars.Float64)
    with refused("Leave it out, and if they are code values, divide them by 255"):
        plus.RGB_to_Oklabplus(floats, bit_depth=8)
    close(plus.RGB_to_Oklabplus(floats / 255), expected)


def test_labels_that_contradict_the_named_space():
    with refused('read as sRGB. Pass it to delta_E with colourspace="CIE Lab"'):
        delta_E(frame(LAB, "Lab"), OTHER, colourspace="sRGB")
    wrong = frame(LAB, "XYZ")
    with refused(r"If the labels are wrong, pass a.to_numpy\(\)"):
        delta_E(wrong, OTHER, colourspace="CIE Lab")
    close(delta_E(wrong.to_numpy(), OTHER), EXPECTED)


@pytest.mark.parametrize(
    "index",
    [
        pd.Index([*"pqrs"]),
        pd.Index([7, 8, 9, 10], name="sample"),
        pd.date_range("2020", periods=4),
        pd.MultiIndex.from_product([["p", "q"], [1, 2]]),
    ],
)
def test_the_same_samples_in_another_order(index):
    a, b = pd.DataFrame(LAB, index), pd.DataFrame(OTHER, index)[::-1]
    with refused(r"by label, pass b.reindex\(a.index\).*by position, pass b.to_numpy\(\)"):
        delta_E(a, b)
    close(delta_E(a, b.reindex(a.index)), EXPECTED)
    close(delta_E(a, b.to_numpy()), expected_delta_E(LAB, OTHER[::-1]))


def test_hex_and_the_loss_are_checked_for_their_order_too():
    RGB = pd.DataFrame(np.eye(3)[:2], ["red", "green"])
    for call in (plus.loss_Oklchplus, plus.delta_E_Oklchplus):
        with refused("reindex"):
            call(RGB, pd.Series(["#0f0", "#f00"], ["green", "red"]), colourspace="sRGB")


def test_intervals_that_overlap_are_labels_like_any_other():
    a = pd.DataFrame(LAB, pd.IntervalIndex.from_arrays([0, 1, 2, 3], [5, 6, 7, 8]))
    with refused("in another order"):
        delta_E(a, a[::-1])


def test_all_pairs_of_a_palette():
    palette = pd.DataFrame(LAB, [*"pqrs"])
    first, second = map(list, zip(*product("pqrs", repeat=2), strict=True))
    result = delta_E(palette.loc[first], palette.loc[second])
    close(result, expected_delta_E(LAB[:, None], LAB).ravel())


NUMBERED = pd.Index([7, 8, 9, 10], name="sample")
TWO_LEVELS = pd.MultiIndex.from_product([["p", "q"], [1, 2]])


@pytest.mark.parametrize("dtype", ["Int64", float, object, "category"])
def test_the_dtype_of_an_index_does_not_matter(dtype):
    a, b = pd.DataFrame(LAB, NUMBERED), pd.DataFrame(OTHER, NUMBERED.astype(dtype))
    close(delta_E(a, b), EXPECTED)
    with refused("reindex"):
        delta_E(a, b[::-1])
    close(delta_E(a, b[::-1].reindex(a.index)), EXPECTED)


@pytest.mark.parametrize(
    ("first", "second"),
    [
        ([0, 1, 2, 3], [3, 1, 0, 2]),
        (pd.Index([0, 1, 2, 3], name="sample"), [3, 1, 0, 2]),
        ("pqrs", "pqrs"),
        ("pqrs", "qrst"),
        ("ppqq", "pqqq"),
        ("ppqq", "qpqp"),
        ("pqrs", "qprt"),
        ("pqrs", "qppr"),
        (TWO_LEVELS, "pqrs"),
        (NUMBERED, TWO_LEVELS),
        (TWO_LEVELS, pd.MultiIndex.from_product([["q", "p"], [1, 2], [0]])),
        (pd.MultiIndex.from_arrays([[*"pqrs"]]), "pqrs"),
        (pd.IntervalIndex.from_breaks([6, 7, 8, 9, 10]), NUMBERED[::-1]),
    ],
)
def test_other_indexes_pair_by_position(first, second):
    indexes = [[*index] if isinstance(index, str) else index for index in (first, second)]
    close(delta_E(*map(pd.DataFrame, (LAB, OTHER), indexes)), EXPECTED)
