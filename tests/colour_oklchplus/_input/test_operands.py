import re
from fractions import Fraction
from pathlib import Path

import colour
import numpy as np
import pandas as pd
import pytest
from PIL import Image

from colour_oklchplus import (
    Oklabplus_to_RGB,
    Oklabplus_to_XYZ,
    RGB_to_Oklabplus,
    XYZ_to_Oklabplus,
    loss_Oklchplus,
)
from colour_oklchplus._input import loading
from tests.colour_oklchplus.oracle import (
    D50,
    D65,
    delta_E,
    expected_delta_E,
    expected_Oklabplus,
    sample,
)
from tests.colour_oklchplus.tensor_cases import NAMES, calls, colours
from tests.support import PRESETS, close

A = np.array([[100, 120, 5], [53, 80, 67], [0, 0, 0], [30, 2, 127]], float)
B = A[::-1].copy()


def read_only(array):
    array = array.copy()
    array.flags.writeable = False
    return array


def unaligned(array):
    return np.frombuffer(b"\0" + array.tobytes(), float, offset=1).reshape(array.shape)


FORMS = {
    "list": np.ndarray.tolist,
    "tuple": lambda x: tuple(map(tuple, x)),
    "fractions": lambda x: [[Fraction(value) for value in row] for row in x],
    "read-only": read_only,
    "unaligned": unaligned,
    "strided": lambda x: np.repeat(x, 2, axis=1)[:, ::2],
    "reversed": lambda x: x[::-1, ::-1].copy()[::-1, ::-1],
    "Fortran": np.asfortranarray,
    "frame": lambda x: pd.DataFrame(x, columns=list("Lab")),
    "nullable frame": lambda x: pd.DataFrame(x).astype({0: "Int64", 1: "Float64"}),
    "unmasked": np.ma.array,
    **{
        dtype: lambda x, dtype=dtype: x.astype(dtype)
        for dtype in ["i1", "i2", "i4", "i8", "f2", "f4", ">f8", "g"]
    },
}


@pytest.mark.parametrize("form", FORMS)
def test_forms_give_the_float64_result(path, form):
    a, b = FORMS[form](A.copy()), FORMS[form](B.copy())
    close(delta_E(a, b), expected_delta_E(A, B))
    close(np.array(a, float), A, 0)
    close(np.array(b, float), B, 0)


@pytest.mark.parametrize("dtype", ["u1", "u2", "u4", "u8"])
def test_unsigned_Lab_is_read_only_if_it_is_named(path, dtype):
    a, b = (x.clip(0, 100).astype(dtype) for x in (A, B))
    with pytest.raises(ValueError, match="cannot hold a negative"):
        delta_E(a, b)
    close(delta_E(a, b, colourspace="CIE Lab"), expected_delta_E(a, b))


@pytest.mark.parametrize("shape", [(0, 3), (4, 0, 3)])
def test_empty(shape):
    assert delta_E(np.empty(shape), [50, 0, 0]).shape == shape[:-1]
    assert delta_E(np.empty(shape), np.empty(shape), colourspace="sRGB").shape == shape[:-1]


@pytest.mark.parametrize("parameters", PRESETS)
@pytest.mark.parametrize("bad", [np.nan, np.inf, -np.inf])
@pytest.mark.parametrize(
    "colourspace", ["CIE Lab", "CIE XYZ", "sRGB", "Oklab", "Oklch", "Oklab+", "Oklch+"]
)
def test_bad_pixels_stay_alone(path, colourspace, bad, parameters):
    a, b = sample((2, 8), colourspace)
    options = {"colourspace": colourspace, "parameters": parameters}
    expected = delta_E(a, b, **options)
    assert np.isfinite(expected).all()
    a[[0, 1, 2], [0, 1, 2]] = b[3] = expected[:4] = bad
    expected[:4] = np.nan
    close(delta_E(a, b, **options), expected, 0)


def test_views_of_a_dictionary():
    first, second = {"L": 50, "a": 20, "b": -30}, {52: "L", 18: "a", -27: "b"}
    expected = expected_delta_E([50, 20, -30], [52, 18, -27])
    close(delta_E(first.values(), second.keys()), expected)
    close(delta_E([first.values()] * 2, {"x": [52, 18, -27]}.values()), [expected] * 2)


def test_masked_values_are_nan():
    masked = np.ma.array([50, 0, 0], mask=[0, 1, 0])
    plain = expected_delta_E([50, 0, 0], [60, 0, 0])
    close(delta_E(masked, [60, 0, 0]), np.nan)
    close(delta_E([50, np.ma.masked, 0], [60, 0, 0]), np.nan)
    close(delta_E([masked], [60, 0, 0]), [np.nan])
    close(delta_E([[masked, [50, 0, 0]]], [60, 0, 0]), [[np.nan, plain]])
    assert masked.data.tolist() == [50, 0, 0]


def test_masked_code_values_stay_code_values(path):
    codes = np.ma.array([[9, 9, 9], [200, 30, 9]], np.uint8, mask=[[1, 0, 0], [0, 0, 0]])
    expected = expected_delta_E(codes.data[1] / 255, [1, 1, 1], "sRGB")
    for form in (codes, list(codes)):
        close(delta_E(form, [1, 1, 1], colourspace="sRGB"), [np.nan, expected])


def test_a_MultiIndex_has_a_channel_in_each_level():
    index = pd.MultiIndex.from_arrays(A.T, names=["x"] * 3)
    close(delta_E(index, B), expected_delta_E(A, B))
    with pytest.raises(ValueError, match=r"text in the columns \['name'\]"):
        delta_E(pd.MultiIndex.from_tuples([("red", 1, 2)], names=["name", "a", "b"]), B)


def test_pandas_gap_is_nan():
    frame = pd.DataFrame([[50, 0, 0], [50, None, 0]]).astype("Int64")
    close(delta_E(frame, [50, 0, 0]), [0, np.nan], 0)


@pytest.mark.parametrize("scale", ["reference", "1", "100"])
@pytest.mark.parametrize(("dtype", "peak"), [("u1", 255), ("<u2", 65535), (">u2", 65535)])
def test_sRGB_code_values(path, dtype, peak, scale):
    a, b = np.random.default_rng(0).integers(0, peak, (2, 300, 3), endpoint=True)
    a[:256, 0] = np.arange(256)
    expected = expected_delta_E(a / peak, b / peak, "sRGB")
    with colour.domain_range_scale(scale):
        close(delta_E(a.astype(dtype), b.astype(dtype), colourspace="sRGB"), expected)
        floats = b / peak * (100 if scale == "100" else 1)
        close(delta_E(a.astype(dtype), floats, colourspace="sRGB"), expected)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"a": np.ones((2, 4))}, r'"a".*alpha.*a\[\.\.\., :3\]'),
        ({"b": [1, 2]}, r'"b" must have shape'),
        ({"b": 5}, r'"b" must have shape'),
        ({"a": np.ones((3, 8, 8))}, "moveaxis"),
        ({"a": np.ones((2, 3)), "b": np.ones((5, 3))}, '"a" and "b" must broadcast'),
        ({"a": [[1, 2, 3], [1, 2]]}, '"a" is not a rectangular'),
        ({"a": "#ff0000"}, '"a".*text'),
        ({"b": ["50", "0", "0"]}, '"b".*text'),
        ({"b": pd.DataFrame([[50, "0", 0]])}, '"b" must hold real numbers'),
        ({"b": [50, None, 0]}, '"b" must hold real numbers'),
        ({"b": [50, 1j, 0]}, '"b" must hold real numbers'),
        ({"b": [True, False, True]}, '"b" must hold real numbers'),
        ({"colourspace": "HSV"}, '"colourspace" must be one of'),
        ({"colourspace": ["sRGB"]}, '"colourspace" must be one of'),
        ({"illuminant": "D51"}, '"illuminant".*CCS_ILLUMINANTS'),
        ({"illuminant": [0.96, 1, 0.82]}, '"illuminant".*XYZ_to_xy'),
        ({"illuminant": [31.27, 32.9]}, '"illuminant"'),
        ({"illuminant": [0.3, 0]}, '"illuminant"'),
        ({"illuminant": [0.3, np.nan]}, '"illuminant"'),
        ({"illuminant": [0.9, 0.05]}, '"illuminant".*Bradford'),
        ({"illuminant": D50, "colourspace": "sRGB"}, '"illuminant" applies to'),
        ({"illuminant": D50, "colourspace": "Oklch+"}, '"illuminant" applies to'),
        ({"scalar": -1}, "scalar must"),
        ({"scalar": "100"}, "scalar must"),
    ],
)
def test_errors(options, message):
    with pytest.raises(ValueError, match=message):
        delta_E(**{"a": [50, 0, 0], "b": [60, 0, 0], **options})


def test_parameters_are_checked():
    with pytest.raises(ValueError, match="parameters must") as caught:
        delta_E(A, B, parameters="flair")
    assert not isinstance(caught.value, TypeError)
    with pytest.raises(TypeError, match="parameters must"):
        colour.convert(np.empty((0, 3)), "Oklab", "Oklab+", parameters=None)


def test_an_RGB_space_takes_only_its_own_white():
    assert delta_E([1, 0, 0], [1, 0, 0], colourspace="sRGB", illuminant=D65) == 0
    assert delta_E([1, 0, 0], [1, 0, 0], colourspace="ProPhoto RGB", illuminant="D50") == 0
    with pytest.raises(ValueError, match=r"has its own white.*Leave the option out"):
        delta_E([1, 0, 0], [1, 0, 0], colourspace="ProPhoto RGB", illuminant="D65")


@pytest.mark.parametrize(("dtype", "peak"), [("UInt8", 255), ("UInt16", 65535), ("Float32", 1)])
def test_nullable_frames_keep_their_depth(dtype, peak):
    codes = np.array([[200, 30, 30], [202, 30, 30], [0, 0, 0]])
    values = codes / 255 if peak == 1 else codes * (peak // 255)
    frame = pd.DataFrame(values).astype(dtype)
    options = {"colourspace": "sRGB", "parameters": "balanced", "scalar": "CIEDE2000"}
    close(delta_E(frame[:1], frame[1:2], **options), [0.43], 0.005)
    frame.iloc[2, 1] = pd.NA
    close(delta_E(frame, frame.iloc[1], **options), [0.43, 0, np.nan], 0.005)
    assert np.isnan(delta_E(frame.iloc[2], frame.iloc[1], **options))


def test_a_frame_of_hex_and_one_of_objects():
    texts = pd.DataFrame({"first": ["#000"], "second": ["#fff"]})
    close(delta_E(texts, "#000"), [[0, 1]], 1e-4)
    close(delta_E(pd.DataFrame(A, dtype=object), B), expected_delta_E(A, B))


@pytest.mark.parametrize(
    ("name", "observer", "key"),
    [
        ("D50", "1931 2", "D50"),
        ("d65", "1931 2", "D65"),
        ("D65/10", "1964 10", "D65"),
        ("CIE F11, 10°", "1964 10", "FL11"),
        ("icc d50", "1931 2", "ICC D50"),
    ],
)
def test_illuminants_by_name(name, observer, key):
    xy = colour.CCS_ILLUMINANTS[f"CIE {observer} Degree Standard Observer"][key]
    close(delta_E(A, B, illuminant=name), delta_E(A, B, illuminant=xy), 0)
    for convert in (XYZ_to_Oklabplus, Oklabplus_to_XYZ):
        close(convert([0.5, 0.3, 0.1], illuminant=name), convert([0.5, 0.3, 0.1], illuminant=xy), 0)


@pytest.mark.parametrize(
    ("ours", "hosts"), [("Adobe RGB", "Adobe RGB (1998)"), ("BT.2020", "ITU-R BT.2020")]
)
def test_the_manuals_names_of_colourspaces(ours, hosts):
    close(RGB_to_Oklabplus("#c83", ours), RGB_to_Oklabplus("#c83", hosts), 0)


@pytest.mark.parametrize("path_of_file", ["photo.png", Path("photo"), ["a/b.JPEG", "c.tif"]])
@pytest.mark.parametrize("colourspace", [None, "sRGB", "Oklab"])
def test_a_path_is_told_to_open_the_file(path_of_file, colourspace):
    with pytest.raises(ValueError, match=r'"a".*PIL\.Image\.open'):
        delta_E(path_of_file, "#fff", colourspace=colourspace)


def advice(pattern, function, *arguments, **options):
    """The part of an error's message that `pattern` captures."""
    with pytest.raises(ValueError, match=pattern) as error:
        function(*arguments, **options)
    return re.search(pattern, str(error.value))[1]


def test_the_advice_on_sizes_works():
    a, b = Image.new("RGB", (4, 2)), Image.new("RGB", (6, 3))
    call = advice(r"4×2 and 6×3.*pass (b\..*)\.", delta_E, a, b)
    close(delta_E(a, eval(call)), np.zeros((2, 4)))


@pytest.mark.parametrize("colourspace", [None, "sRGB"])
def test_the_advice_on_a_text_column_works(colourspace):
    a = pd.DataFrame({"sample": ["x"], 0: [0.0], 1: [0.0], 2: [0.0]})
    call = advice(r"'sample'.*Pass (a\..*\)),", delta_E, a, [0, 0, 0], colourspace=colourspace)
    close(delta_E(eval(call), [0, 0, 0], colourspace=colourspace), [0])


class Labelled:
    """Like a tensor or a DataArray, it has a `transpose` that `np.moveaxis` cannot use."""

    def __init__(self, array):
        self.array, self.ndim = array, array.ndim

    def __array__(self, dtype=None, copy=None):
        return self.array

    def transpose(self, first, second):
        raise NotImplementedError


@pytest.mark.parametrize("shape", [(3, 5, 6), (2, 3, 5, 6), (3, 3, 5, 6), (3, 5, 4), (3, 7)])
def test_the_advice_on_channels_first_works(shape):
    axis = max(len(shape) - 3, 0)
    a = Labelled(np.random.default_rng(0).random(shape))
    call = advice(r"come first, use (.*?-1\))", delta_E, a, [0, 0, 0], colourspace="sRGB")
    close(eval(call), np.moveaxis(a.array, axis, -1), 0)


@pytest.mark.parametrize("function", [RGB_to_Oklabplus, Oklabplus_to_RGB])
def test_an_unknown_colourspace_is_offered_names_that_work(function):
    message = advice("(.*is named.*)", function, [0.5, 0, 0], "DisplayP3")
    assert "Oklab" not in message
    for name in re.findall(r'"(.*?)"', message)[1:]:
        assert function([0.5, 0, 0], name).shape == (3,)
    assert len(advice("(.*icc_profile.*)", function, [0.5, 0, 0], bytes(3000))) < 400


def test_a_frame_of_booleans_is_refused():
    with pytest.raises(ValueError, match="values of type bool"):
        delta_E(pd.DataFrame([[True] * 3]), [0, 0, 0])


def test_an_empty_name_is_no_illuminant():
    with pytest.raises(ValueError, match='must be a name such as "D50"'):
        delta_E([50, 0, 0], [51, 0, 0], illuminant="")


def test_a_list_that_holds_itself_is_refused():
    endless = []
    endless.append(endless)
    with pytest.raises(ValueError, match="not a rectangular array"):
        delta_E(endless, [0, 0, 0])


def test_no_colourspace_is_the_default():
    Lab = RGB_to_Oklabplus([1, 0, 0], None)
    close(Lab, expected_Oklabplus([1, 0, 0], "sRGB"))
    close(Oklabplus_to_RGB(Lab, None), [1, 0, 0], 1e-9)


def test_RGB_arrays_that_do_not_broadcast():
    with pytest.raises(ValueError, match=r"shapes \(2,\) and \(4,\)"):
        delta_E(np.ones((2, 3)), np.ones((4, 3)), colourspace="sRGB")


@pytest.mark.parametrize("is_writable", [True, False])
@pytest.mark.parametrize("name", [*NAMES, "loss"])
def test_no_function_changes_an_array(name, is_writable, path):
    cases = calls("balanced") | {"loss": ("sRGB", lambda x: loss_Oklchplus(x, x))}
    space, call = cases[name]
    array = colours(space).copy()
    array.flags.writeable = is_writable
    flags = repr(array.flags)
    call(array)
    assert repr(array.flags) == flags
    close(array, colours(space), 0)


@pytest.mark.parametrize("colourspace", [None, "CIE Lab"])
def test_one_array_in_nested_lists_keeps_their_axes(colourspace):
    result = delta_E([[np.array([50, 0, 0])]], [60, 0, 0], colourspace=colourspace)
    close(result, [[expected_delta_E([50, 0, 0], [60, 0, 0])]])


@pytest.mark.parametrize(
    "a",
    [
        [50, True, 3],
        [[50, 0, 3], [50, np.True_, 3]],
        [A[0], [False] * 3],
        [A[0], A[0] > 0],
        np.array([50, True, 3], object),
    ],
)
def test_a_boolean_is_no_number(a):
    with pytest.raises(ValueError, match='"a" must hold real numbers only'):
        delta_E(a, [50, 0, 0])


@pytest.mark.parametrize("colourspace", [None, "CIE Lab", "sRGB"])
def test_a_list_of_numbers_is_loaded_by_kind_and_not_by_row(colourspace, monkeypatch):
    loaded, whole = [], loading._load_whole
    monkeypatch.setattr(loading, "_load_whole", lambda name, x: loaded.append(x) or whole(name, x))
    rows = sample((20,), colourspace or "CIE Lab")
    mixed = [row if index % 3 else row.tolist() for index, row in enumerate(rows)]
    result = delta_E(mixed, [0, 0, 0], colourspace=colourspace)
    close(result, expected_delta_E(rows, [0, 0, 0], colourspace or "CIE Lab"))
    assert [len(x) for x in loaded] == [7, 13, 3]


def test_each_part_of_a_nested_list_keeps_its_place_and_its_depth():
    codes = np.random.default_rng(0).integers(0, 256, (4, 3, 3), np.uint8)
    deep, floats = codes * np.uint16(257), codes / 255
    mixed = [
        [codes[0, 0], floats[0, 1].tolist(), codes[0, 2]],
        deep[1],
        [deep[2, 0], "#" + codes[2, 1].tobytes().hex(), floats[2, 2]],
        deep[3],
    ]
    close(delta_E(mixed, "#fff", colourspace="sRGB"), expected_delta_E(floats, [1, 1, 1], "sRGB"))
    with pytest.raises(ValueError, match=r"not a rectangular array: it holds sizes \[\(\), \(3,"):
        delta_E([codes[0], codes[0, 0]], "#fff")


@pytest.mark.parametrize(
    ("other", "colourspace"), [([0, 0, 0], None), ("#000", None), ("#000", "CIE Lab")]
)
def test_a_lazy_array_is_computed_once(other, colourspace):
    computations = []

    class Lazy:
        def __array__(self, dtype=None, copy=None):
            computations.append(self)
            return np.zeros((2, 3), np.uint8)

    close(delta_E(Lazy(), other, colourspace=colourspace), [0, 0])
    assert len(computations) == 1


def test_beside_hex_each_array_of_a_list_keeps_its_depth():
    greys = [np.uint8([51] * 3), np.uint16([13107] * 3)]
    close(delta_E(greys, "#fff"), expected_delta_E([[0.2] * 3] * 2, [1, 1, 1], "sRGB"))
