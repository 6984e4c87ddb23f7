"""The names of a frame's columns, and the index of its rows."""

import re
from itertools import permutations, product

import colour
import numpy as np
import pandas as pd
import pytest

import colour_oklchplus as plus
from colour_oklchplus.evaluation import Pairs
from tests.colour_oklchplus.oracle import delta_E, expected_delta_E, expected_Oklabplus, sample
from tests.colour_oklchplus.support import UNITS, refused
from tests.support import close

LAB, OTHER = sample((2, 4))
EXPECTED = expected_delta_E(LAB, OTHER)
each_library = pytest.mark.parametrize("library", ["pandas", "polars"])


def frame(values, columns, library="pandas", order=(0, 1, 2)):
    module = pytest.importorskip(library, reason=f"{library} is not installed")
    return module.DataFrame({columns[i]: np.asarray(values)[:, i] for i in order})


@each_library
@pytest.mark.parametrize("order", [*permutations(range(3))])
@pytest.mark.parametrize(
    ("space", "columns"),
    [
        (None, ["L*", "a*", "b*"]),
        ("CIE Lab", [" L *", "A", "b"]),
        ("CIE XYZ", "XYZ"),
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


@pytest.mark.parametrize("columns", [["b", "a", "lightness"], [2, 1, 0], "xyY", "baC"])
def test_other_names_are_read_in_their_order(columns):
    close(delta_E(frame(LAB, columns), OTHER), EXPECTED)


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
def test_CIE_LCh_is_refused_and_its_remedy_is_right(library, order):
    a, b = (frame([[85, 85, h]], ["L*", "C*", "h"], library, order) for h in (88, 91))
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
    with refused('colourspace="sRGB", and bit_depth=8'):
        delta_E(*RGB)
    close(delta_E(*RGB, colourspace="sRGB", bit_depth=8), expected)
    XYZ = [frame(100 * colour.sRGB_to_XYZ(side / 255), "XYZ", library) for side in codes]
    with refused('colourspace="CIE XYZ", divided by 100'):
        delta_E(*XYZ)
    close(delta_E(*(side / 100 for side in XYZ), colourspace="CIE XYZ"), expected)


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
