"""RGB colourspaces, bit depths and alpha, against the host's own conversions."""

from functools import partial

import colour
import numpy as np
import pytest

from colour_oklchplus import Oklabplus_to_RGB, RGB_to_Oklabplus, delta_E_Oklchplus
from oklchplus import BALANCED, PAPER
from tests.colour_oklchplus.support import refused
from tests.support import PRESETS, RELEASED, close

from .oracle import D50, D65, delta_E, expected_delta_E, expected_Oklabplus, hosts_XYZ, sample

USUAL = ["sRGB", "Display P3", "Adobe RGB (1998)", "ITU-R BT.2020", "ProPhoto RGB", "ACEScg"]
CODES = np.random.default_rng(0).integers(0, 256, (2, 30, 3), np.uint8)
CODES[0, :8] = 255 * np.array(np.unravel_index(range(8), (2, 2, 2))).T


@pytest.mark.parametrize("name", sorted({space.name for space in colour.RGB_COLOURSPACES.values()}))
def test_every_colourspace_of_the_host(name):
    # Off the corners, where some gamuts reach a cone response of 0 and its infinite slope.
    codes = CODES[1:, :15]
    expected = expected_Oklabplus(hosts_XYZ(codes / 255, name), "CIE XYZ", BALANCED)
    close(RGB_to_Oklabplus(codes, name, BALANCED), expected, 1e-11)
    close(RGB_to_Oklabplus(codes / 255, name, BALANCED), expected, 1e-11)


@pytest.mark.parametrize("scale", ["reference", "1", "100"])
@pytest.mark.parametrize("parameters", PRESETS)
@pytest.mark.parametrize("name", USUAL)
def test_differences_and_round_trips(path, name, parameters, scale):
    RGB, unit = CODES / 255, 100 if scale == "100" else 1
    XYZ = hosts_XYZ(RGB, name)
    Lab = unit * expected_Oklabplus(XYZ, "CIE XYZ", parameters)
    expected = expected_delta_E(*XYZ, "CIE XYZ", parameters)
    options = {"colourspace": name, "parameters": parameters}
    with colour.domain_range_scale(scale):
        close(delta_E(CODES[0], unit * RGB[1], **options), expected, 1e-11)
        close(RGB_to_Oklabplus(CODES, **options), Lab, unit * 1e-11)
        back = Oklabplus_to_RGB(Lab, **options) / unit
    decode = colour.RGB_COLOURSPACES[name].cctf_decoding  # a pure gamma has infinite slope at 0
    close(decode(np.abs(back)), decode(RGB), 1e-11)
    assert np.array_equal((255 * back).round(), CODES)


@pytest.mark.parametrize("step", [51, pytest.param(1, marks=pytest.mark.slow)])
@pytest.mark.parametrize("path", ["numpy", "numba"], indirect=True)
@pytest.mark.parametrize(
    ("name", "parameters"), [*(("sRGB", p) for p in RELEASED), ("Adobe RGB (1998)", BALANCED)]
)
def test_every_8_bit_colour_survives(path, name, parameters, step):
    codes = np.zeros((256, 256, 3), np.uint8)
    codes[..., 1], codes[..., 2] = np.indices((256, 256))
    for red in range(0, 256, step):
        codes[..., 0] = red
        Lab = RGB_to_Oklabplus(codes, name, parameters)
        assert np.abs(255 * Oklabplus_to_RGB(Lab, name, parameters) - codes).max() < 0.01
        assert np.array_equal(Oklabplus_to_RGB(Lab, name, parameters, dtype=np.uint8), codes)


@pytest.mark.parametrize("name", USUAL)
def test_the_inverse_is_not_clipped(path, name):
    Lab = np.array([[0.6, -0.7, 0.1], [1.3, 0, 0]] * 9)
    RGB = Oklabplus_to_RGB(Lab, name)
    assert RGB[0].min() < 0 < 1 < RGB[1].min()
    close(RGB_to_Oklabplus(RGB, name), Lab, 1e-11)


@pytest.mark.parametrize("name", [*USUAL, "ACEScc"])
@pytest.mark.parametrize("bad", [np.nan, np.inf, -np.inf])
@pytest.mark.parametrize("function", [RGB_to_Oklabplus, Oklabplus_to_RGB])
def test_bad_pixels_stay_alone(path, name, bad, function):
    values = sample((6,), "sRGB") * [1, 0.2, 0.2]
    expected = function(values, name)
    values[[0, 1, 2], [0, 1, 2]], expected[:3] = bad, np.nan
    close(function(values, name), expected)


def test_names_objects_and_spellings():
    expected = expected_delta_E(*hosts_XYZ(CODES / 255, "Display P3"), "CIE XYZ")
    space = colour.RGB_COLOURSPACES["Display P3"]
    for value in ("display p3", "display-p3", space, space.copy()):
        close(delta_E(*CODES, colourspace=value), expected)
        close(delta_E(*CODES, colorspace=value), expected)
        close(
            np.linalg.norm(np.subtract(*RGB_to_Oklabplus(CODES, colorspace=value)), axis=-1),
            expected,
        )
    close(delta_E(*CODES, colourspace="Display P3", colorspace=space), expected)


def test_a_colourspace_of_the_users_own():
    primaries = [[0.66, 0.32], [0.25, 0.65], [0.14, 0.07]]
    for decode, encode in [(None, None), (np.square, np.sqrt)]:
        space = colour.RGB_Colourspace(
            "Mine", primaries, D50, cctf_decoding=decode, cctf_encoding=encode
        )
        Lab = RGB_to_Oklabplus(CODES, space)
        close(Lab, expected_Oklabplus(hosts_XYZ(CODES / 255, space), "CIE XYZ"))
        close(Oklabplus_to_RGB(Lab, space), CODES / 255, 1e-6)
    assert not delta_E(CODES, CODES, colourspace=space, illuminant=D50).any()
    space.cctf_encoding = None
    with pytest.raises(ValueError, match="no cctf_encoding"):
        Oklabplus_to_RGB(Lab, space)


def with_curve(decode):
    primaries = colour.RGB_COLOURSPACES["sRGB"].primaries
    return colour.RGB_Colourspace("Mine", primaries, D65, cctf_decoding=decode)


def assert_decodes_by_power(space, exponent):
    """Check arrays that are smaller and larger than a look-up table, and floats."""
    for values in (CODES, np.tile(CODES, (9, 1)), CODES / 255):
        light = (values / values.max()) ** exponent
        expected = expected_Oklabplus(hosts_XYZ(light, with_curve(None)), "CIE XYZ")
        close(RGB_to_Oklabplus(values, space), expected, 1e-11)


def test_a_transfer_function_that_is_unhashable(path):
    assert_decodes_by_power(with_curve(np.poly1d([1, 0, 0])), 2)


def test_a_later_change_to_a_transfer_function_is_heeded(path):
    table, gamma = colour.LUT1D(size=256), partial(colour.gamma_function, exponent=1)
    spaces = with_curve(table.apply), with_curve(gamma), with_curve(lambda RGB: gamma(RGB))
    for exponent in (2, 3):
        table.table = np.linspace(0, 1, 256) ** exponent
        gamma.keywords["exponent"] = exponent
        for space in spaces:
            assert_decodes_by_power(space, exponent)


def test_the_users_function_is_not_tabulated_for_a_few_colours():
    sizes = []

    def decode(RGB):
        sizes.append(RGB.size)
        return RGB

    RGB_to_Oklabplus(CODES * np.uint16(257), with_curve(decode))
    assert sizes == [CODES.size]


def test_a_later_change_to_the_hosts_matrices_is_heeded():
    space, before = colour.RGB_COLOURSPACES["sRGB"], delta_E(*CODES, colourspace="sRGB")
    space.use_derived_transformation_matrices(True)
    try:
        expected = expected_delta_E(*CODES / 255, "sRGB")
        close(delta_E(*CODES, colourspace="sRGB"), expected)
    finally:
        space.use_derived_transformation_matrices(False)
    assert np.abs(expected - before).max() > 1e-5
    close(delta_E(*CODES, colourspace="sRGB"), before, 0)


@pytest.mark.parametrize(
    ("bits", "dtype"), [(5, "u1"), (8, "i8"), (10, "u2"), (12, ">i2"), (16, "u8")]
)
@pytest.mark.parametrize("name", ["sRGB", "ITU-R BT.2020"])
def test_bit_depth(path, bits, dtype, name):
    peak = 2**bits - 1
    codes = (CODES / 255 * peak).astype(dtype)
    expected = expected_delta_E(*hosts_XYZ(codes / peak, name), "CIE XYZ")
    options = {"colourspace": name, "bit_depth": np.int64(bits)}
    close(delta_E(*codes, **options), expected)
    close(delta_E(codes[0].tolist(), codes[1] / peak, **options), expected)
    close(delta_E(*np.insert(codes, 3, peak, axis=-1), **options), expected)
    assert np.array_equal(
        Oklabplus_to_RGB(RGB_to_Oklabplus(codes, **options), **options).round(), codes
    )


@pytest.mark.parametrize("name", ["sRGB", "Adobe RGB (1998)"])
@pytest.mark.parametrize(("dtype", "peak"), [("u1", 255), ("u2", 65535), ("f8", 1)])
def test_alpha_is_composited_in_encoded_values(path, name, dtype, peak):
    RGBA = np.random.default_rng(0).random((2, 40, 4))
    RGBA[:, :5, 3], RGBA[:, 5:10, 3] = 0, 1
    given = (RGBA * peak).astype(dtype)
    RGB, alpha = np.split(given / peak, [3], axis=-1)
    XYZ = hosts_XYZ(RGB * alpha + np.array([0.2, 0.4, 1]) * (1 - alpha), name)
    before = given.copy()
    for background in [[0.2, 0.4, 1], "#36f"] if name == "sRGB" else [[0.2, 0.4, 1]]:
        options = {"colourspace": name, "background": background}
        result = delta_E(*given, **options)
        close(result, expected_delta_E(*XYZ, "CIE XYZ"))
        assert not result[:5].any()
        close(RGB_to_Oklabplus(given, **options), expected_Oklabplus(XYZ, "CIE XYZ"))
        close(delta_E(given[0, :5], [0.2, 0.4, 1.0], **options), [0] * 5)
    assert np.array_equal(given, before)


@pytest.mark.parametrize(("dtype", "peak"), [("u1", 255), ("u2", 65535), ("f8", 1)])
def test_opaque_alpha_needs_no_background(path, dtype, peak):
    RGBA = (np.dstack([CODES / 255, np.ones(CODES.shape[:2])]) * peak).round(9).astype(dtype)
    close(delta_E(*RGBA, colourspace="sRGB"), expected_delta_E(*RGBA[..., :3] / peak, "sRGB"))
    close(RGB_to_Oklabplus([0, 0, 0, 0], background="#ffffffff")[0], 1, 1e-5)


def test_each_array_in_a_list_keeps_its_depth():
    colours = [np.uint8([255, 51, 0]), np.uint16([65535, 13107, 0]), [1, 0.2, 0], "#f30f"]
    expected = expected_Oklabplus([[1, 0.2, 0]] * 4, "sRGB")
    close(RGB_to_Oklabplus(colours[:2]), expected[:2])
    close(RGB_to_Oklabplus([colours, colours[::-1]]), [expected] * 2)


def with_gammas(RGB, sign=1):
    return np.abs(RGB) ** (np.array([1.8, 2.2, 2.6]) ** sign)


@pytest.mark.parametrize(
    ("decode", "encode"),
    [
        (colour.models.eotf_BT2100_HLG, colour.models.eotf_inverse_BT2100_HLG),
        (with_gammas, lambda RGB: with_gammas(RGB, -1)),
    ],
)
@pytest.mark.parametrize("count", [1, 3, 30])
def test_curves_that_mix_channels_or_differ_by_channel(path, decode, encode, count):
    space = colour.RGB_COLOURSPACES["ITU-R BT.2020"].copy()
    space.cctf_decoding, space.cctf_encoding = decode, encode
    codes = CODES[1, :count]
    expected = expected_Oklabplus(hosts_XYZ(codes / 255, space), "CIE XYZ").reshape(-1, 3)
    RGBA = np.insert(codes, 3, 255, axis=-1)
    for values in (codes, codes / 255, codes * np.uint16(257), RGBA):
        close(RGB_to_Oklabplus(values, space, background="#fff"), expected, 1e-11)
    close(Oklabplus_to_RGB(expected, space), codes / 255, 1e-6)


@pytest.mark.parametrize("name", ["Linear Rec.709 (sRGB)", "Display P3", "narrow"])
def test_a_background_in_hex_is_sRGB(path, name):
    space = colour.RGB_COLOURSPACES["SMPTE C" if name == "narrow" else name].copy()
    if name == "narrow":
        space.cctf_decoding = colour.models.eotf_sRGB
    Lab = RGB_to_Oklabplus([0.3, 0.3, 0.3, 0], space, background="#f080ff")
    close(Lab, expected_Oklabplus([240 / 255, 128 / 255, 1], "sRGB"), 1e-9)


def test_a_background_in_hex_behind_nothing_but_hex_is_in_the_named_space():
    Lab = RGB_to_Oklabplus("#0000", "Display P3", background="#f00")
    close(Lab, expected_Oklabplus(hosts_XYZ([1, 0, 0], "Display P3"), "CIE XYZ"))


def test_odd_alpha(path):
    RGBA = [
        [np.nan, np.inf, 0, 0],
        [1, 0, 0, -0.01],
        [1, 0, 0, 1.01],
        [1, 0, 0, np.nan],
        [0, 0, 0, np.inf],
    ]
    expected = expected_Oklabplus([[1, 1, 1]] * 2 + [[1, 0, 0]] + [[np.nan] * 3] * 2, "sRGB")
    close(RGB_to_Oklabplus(RGBA, background=[1, 1, 1]), expected)
    with refused("0 to 255"):
        RGB_to_Oklabplus([1.0, 0, 0, 255], background=[1, 1, 1])


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"a": np.full((2, 4), 0.5)}, "alpha, pass background="),
        ({"a": [1, 1, 1, np.nan]}, "alpha, pass background="),
        ({"a": np.ones((6, 8))}, r"grey image, use np.dstack\(\[a\] \* 3\)"),
        ({"a": np.ones((6, 8, 1))}, "grey image"),
        ({"a": [np.ones((2, 3), "u1"), np.ones((3, 3))]}, "not a rectangular"),
        ({"a": np.ones((2, 5)), "background": [1, 1, 1]}, '"a" must have shape'),
        ({"background": [255, 255, 255]}, '"background" must be one opaque'),
        ({"background": [1, 1, 1, 0.5]}, '"background" must be one opaque'),
        ({"background": "#ffffff80"}, '"background" must be one opaque'),
        ({"background": [np.nan, 0, 0]}, '"background" must be one opaque'),
        ({"background": "white"}, '"background".*text'),
        ({"background": [1, 1, 1], "colourspace": None}, '"background" applies to RGB'),
        ({"bit_depth": 8, "colourspace": "CIE Lab"}, '"bit_depth" applies to RGB'),
        ({"bit_depth": 10, "a": np.uint16([1024, 0, 0])}, '0 to 1023, but "a" holds 1024'),
        ({"bit_depth": 10, "b": [-1, 0, 0]}, '"b" holds -1'),
        ({"bit_depth": 10, "a": np.uint8([1, 0, 0])}, '"a" cannot hold in uint8'),
        ({"bit_depth": 8, "a": [1.0, 0, 0], "b": [1.0, 0, 0]}, "integer code values"),
        *(({"bit_depth": bad}, '"bit_depth" must be') for bad in (0, 17, 8.0, "8", True)),
        ({"colorspace": "Display P3"}, "one option"),
        ({"colourspace": "P4"}, "colour.RGB_COLOURSPACES"),
    ],
)
def test_errors(options, message):
    with pytest.raises(ValueError, match=message):
        delta_E_Oklchplus(**{"a": [1, 0, 0], "b": [0, 0, 1], "colourspace": "sRGB", **options})


@pytest.mark.parametrize("function", [RGB_to_Oklabplus, Oklabplus_to_RGB])
def test_conversions_check_their_options(function):
    with pytest.raises(ValueError, match="must be an RGB colourspace"):
        function([1, 0, 0], "CIE Lab")
    with pytest.raises(ValueError, match="one option"):
        function([1, 0, 0], "sRGB", colorspace="Display P3")
    with pytest.raises(ValueError, match='"background" must'):
        function([1, 0, 0], background=[2, 0, 0])
    assert function(np.empty((0, 5, 3)), parameters=PAPER).shape == (0, 5, 3)


@pytest.mark.parametrize(("dtype", "bits"), [("u1", 8), ("u1", 4), ("i8", 8)])
def test_alpha_by_table(path, dtype, bits):
    RGBA = np.random.default_rng(0).integers(0, 2**bits, (1000, 4), dtype)
    RGB, alpha = np.split(RGBA / (2**bits - 1), [3], axis=-1)
    options = {"bit_depth": bits, "background": [0.2, 0.4, 1]}
    expected = expected_Oklabplus(RGB * alpha + np.array([0.2, 0.4, 1]) * (1 - alpha), "sRGB")
    close(RGB_to_Oklabplus(RGBA, **options), expected)
    assert delta_E(RGBA, RGBA[7], colourspace="sRGB", dtype=np.float32, **options)[7] == 0


def test_alpha_at_a_small_depth_and_under_another_scale():
    options = {"bit_depth": 4, "background": "#fff"}
    expected = expected_Oklabplus([1, 0.8, 0.8], "sRGB")
    close(RGB_to_Oklabplus(np.uint8([15, 0, 0, 3]), **options), expected)
    close(RGB_to_Oklabplus("#fcc", **options), expected)
    with colour.domain_range_scale("100"):
        close(RGB_to_Oklabplus([100.0, 80, 80, 100]) / 100, expected)
