"""Any warning that a test here does not expect fails it."""

import re
import warnings
from contextlib import nullcontext, suppress
from functools import partial
from itertools import product

import colour
import numpy as np
import pytest
from colour.utilities import ColourUsageWarning
from skimage.data import astronaut, coffee

import colour_oklchplus as plus
from colour_oklchplus._engine.colourspaces.encoding import COLOURSPACES
from colour_oklchplus._input.checks import plausibility, symptoms
from colour_oklchplus._input.checks.mistakes import RULES
from colour_oklchplus._input.checks.symptoms import Evidence
from tests.colour_oklchplus.oracle import D65, delta_E, expected_delta_E, expected_Oklabplus, sample
from tests.colour_oklchplus.support import UNITS, refused, warns
from tests.support import close


@pytest.mark.parametrize("source", ["Oklab", "CIE Lab"])
@pytest.mark.parametrize("shape", [(), (50,)])
def test_unit_values_as_default_Lab(source, shape):
    a, b = colour.convert(sample((2, *shape), "sRGB"), "sRGB", source)
    with warns(r'colourspace="sRGB", "Oklab\+", "Oklab".*to_reference_scale=True') as record:
        result = delta_E(a, b)
    assert [warning.filename.endswith("oracle.py") for warning in record] == [True]
    close(delta_E(a, b, colourspace="CIE Lab"), result, 0)
    close(result, expected_delta_E(a, b), 1e-11)


def test_one_unit_image_among_ordinary_Lab():
    image = sample((50,), "Oklab")
    image[0], image[3] = np.inf, np.nan
    with warns('"b" is read as CIE Lab'):
        delta_E([50, 20, 10], image)


@pytest.mark.parametrize(
    ("a", "b"),
    [
        ([0, 0, 0], [0, 0, 0]),
        ([0, 0, 0], [100, 0, 0]),
        ([0.3, 0.1, -0.1], [50, 0, 0]),
        ([1.5, 0, 0], [1.9, 0, 0]),
        ([0.9, 1, -6], [0, 0, 0]),
        (np.zeros((99, 3), np.uint8), [0, 0, 0]),
        (np.full((99, 3), 0.2), [50, 0, 0]),
        (np.full((9, 3), np.nan), [0, 0, 0]),
        (np.concatenate([np.full((20000, 3), 0.5), [[50, 0, 0]]]), [0, 0, 0]),
    ],
)
def test_ordinary_Lab_is_silent(a, b):
    close(delta_E(a, b), expected_delta_E(a, b), 1e-11)


def test_Oklch_with_gaps_beside_ordinary_Lab():
    with warns('"b" is read as CIE Lab.*If it is Oklch'):
        delta_E([50, 20, 10], [[np.nan] * 3, [1, 0, np.nan], [0.7, 0.1, 29]])


def test_no_real_dark_colour_looks_like_Oklch():
    """All light is a sum of the spectrum's colours, so their b* is the largest that there is."""
    spectrum = colour.MSDS_CMFS["CIE 1931 2 Degree Standard Observer"].values
    luminance = colour.luminance(symptoms.UNIT_LIGHTNESS) / 100
    Lab = colour.XYZ_to_Lab(spectrum / spectrum[:, 1:2] * luminance * (1 - 1e-9))
    assert 1.8 < Lab[:, 2].max() < 1.82
    for dark in Lab:
        assert delta_E(dark, [50, 0, 0]) > 0


def test_reference_Lab_under_scale_1():
    with colour.domain_range_scale("1"), refused('scale is "1"'):
        delta_E([0.5, 0, 0], [50, 0, 0])


@pytest.mark.parametrize("colourspace", ["Oklab", "Oklch", "Oklab+", "Oklch+"])
def test_Lab_as_Oklab(colourspace):
    with refused('"b".*looks like CIE Lab.*colourspace="CIE Lab"'):
        delta_E([0, 0, 0], [[50, 20, 10], [np.inf, 0, 0]], colourspace=colourspace)
    assert np.isfinite(delta_E([4.6, 0, 0], [-1, 2, 2], colourspace=colourspace))


def test_reference_Lab_through_convert():
    with refused("0 to 100 scale"):
        colour.convert([50, 20, 10], "CIE Lab", "Oklab+")


@pytest.mark.parametrize("scale", ["reference", "100"])
@pytest.mark.parametrize("dtype", [int, np.int16, np.uint32, np.float32, float])
def test_code_values_in_another_dtype(dtype, scale):
    with colour.domain_range_scale(scale), refused('"a".*0 to 255.*uint8'):
        delta_E(np.array([255, 128, 0], dtype), [0, 0, 0], colourspace="sRGB")


def test_HDR_sRGB_is_silent():
    a, b = [4.0, 1.5, -0.2], [1, 0, 0]
    close(delta_E(a, b, colourspace="sRGB"), expected_delta_E(a, b, "sRGB"))
    with refused("0 to 255"):
        delta_E([4, 2, 0], b, colourspace="sRGB")


RGB_PAIR, OPENCV_PAIR = [[143, 176, 132], [140, 184, 164]], [[137, 128, 128], [139, 130, 136]]


@pytest.mark.parametrize("scale", ["reference", "1", "100"])
@pytest.mark.parametrize("dtype", [np.uint8, np.uint16, int, np.float32])
@pytest.mark.parametrize("pair", [RGB_PAIR, OPENCV_PAIR, [[30, 144, 255], [255, 0, 0]]])
def test_code_values_as_default_Lab(pair, dtype, scale):
    with colour.domain_range_scale(scale), refused('colourspace="sRGB".*OpenCV'):
        delta_E(*np.array(pair, dtype))
    close(delta_E(*np.float64(pair), colourspace="CIE Lab"), expected_delta_E(*pair))


def test_dark_code_values_as_default_Lab():
    with refused("uint8 cannot hold a negative"):
        delta_E(*np.uint8([[20, 30, 40], [22, 30, 44]]))


@pytest.mark.parametrize("pair", [OPENCV_PAIR, [[60, 128, 128], [62, 130, 126]]])
def test_OpenCVs_Lab_named_as_Lab_and_the_remedy(pair):
    with refused("OpenCV") as record:
        delta_E(*np.uint8(pair), colourspace="CIE Lab")
    remedy = re.search(r"pass (\(Lab.*\]), or", str(record.value))[1]
    true = [[L / 2.55, a - 128, b - 128] for L, a, b in pair]
    close(delta_E(*eval(remedy, {"Lab": np.uint8(pair)})), expected_delta_E(*true))


def test_real_Lab_with_no_negative_value_is_silent():
    corners = [[1, 0, 0], [1, 0.5, 0], [1, 1, 1], [3, 3, 3], [2, 1.8, 1.6]]
    for space in ("sRGB", "Display P3", "ITU-R BT.2020"):
        Lab = np.abs(colour.XYZ_to_Lab(colour.RGB_to_XYZ(corners, space)))
        for a in Lab:
            close(delta_E(a, [50, 0, 0]), expected_delta_E(a, [50, 0, 0]))
    assert delta_E(np.uint8([50, 10, 10]), [50, 10, 10], colourspace="CIE Lab") == 0


@pytest.mark.parametrize("target", ["Oklab+", "Oklch+"])
@pytest.mark.parametrize(
    "codes",
    [
        np.uint8([255, 0, 0]),
        np.uint8([[0, 0, 40], [30, 10, 0]]),
        np.uint16([65535, 40000, 0]),
        [30, 144, 255],
        np.float32([[200, 10, 10]] * 50),
    ],
)
def test_code_values_through_convert(codes, target):
    with refused("came from RGB code values.*RGB_to_Oklabplus"):
        colour.convert(codes, "sRGB", target)


def test_HDR_through_convert_is_silent():
    assert colour.convert([100.0, 100.0, 100.0], "RGB", "Oklab+")[0] > 3
    RGB = [[7.0, 7.0, 7.0], [2.0, 0.0, 3.0]]
    close(colour.convert(RGB, "sRGB", "Oklab+"), expected_Oklabplus(RGB, "sRGB"))


@pytest.mark.parametrize(
    "function", [plus.XYZ_to_Oklabplus, plus.Oklab_to_Oklabplus, plus.Oklabplus_to_RGB]
)
def test_code_values_in_other_conversions(function):
    with refused("uint8 code values.*RGB_to_Oklabplus"):
        function(np.uint8([3, 200, 9]))


@pytest.mark.parametrize("space", ["Oklch", "Oklch+"])
def test_the_unit_of_hue(space):
    red, blue = colour.convert([[1, 0, 0], [0, 0, 1]], "sRGB", space)
    with warns("hue in degrees.*to_reference_scale=True"):
        delta_E(red, blue, colourspace=space)
    with warns('"b" is read as.*hue in degrees'):
        delta_E(
            [0.5, 0.1, 200], colour.convert(sample((50,), "sRGB"), "sRGB", space), colourspace=space
        )
    with colour.domain_range_scale("1"):
        close(delta_E(red, blue, colourspace=space), 0.833, 1e-3)
        with warns("looks like degrees"):
            delta_E(red * [1, 1, 360], blue, colourspace=space)
    for a, b in [(0, 0), (0, 1), (0.5, 200), (360.2, 360.7)]:
        assert delta_E([0.5, 0.1, a], [0.6, 0.1, b], colourspace=space) > 0.05
    assert delta_E([0.5, 0, 0.3], [0.6, 0, 0.4], colourspace=space) > 0.05


def test_the_unit_of_hue_in_conversions():
    with warns("hue in degrees"):
        plus.Oklchplus_to_Oklabplus(colour.convert([0, 0, 1], "sRGB", "Oklch+"))
    with warns("looks like degrees.*from_reference_scale"):
        colour.convert([0.7, 0.1, 29], "Oklch+", "sRGB")


@pytest.mark.parametrize("bits", [8, 10, 12])
def test_shallow_code_values_in_uint16(bits):
    a, b = (sample((2, 30), "sRGB") * (2**bits - 1)).astype(np.uint16)
    for other in (b, b << (16 - bits), [1.0, 1.0, 1.0]):
        with warns(f'"a".*nearly black.*bit_depth={bits}'):
            delta_E(a, other, colourspace="sRGB")
    with warns(f"bit_depth={bits}"):
        plus.RGB_to_Oklabplus(a, "Display P3")
    result = delta_E(a, b, colourspace="sRGB", bit_depth=16)
    close(result, expected_delta_E(a / 65535, b / 65535, "sRGB"))


def test_dark_16_bit_colours_beside_others_are_silent():
    for a, b in [([0, 0, 0], [0, 0, 0]), ([300, 200, 100], [60000, 0, 0])]:
        result = delta_E(*np.uint16([a, b]), colourspace="sRGB")
        close(result, expected_delta_E(*np.divide([a, b], 65535), "sRGB"))


def test_scene_linear_light_may_be_bright():
    assert delta_E([40.0, 300.5, 2.0], [1, 1, 1], colourspace="ACEScg") > 1
    with warns("0 to 255"):
        delta_E([40.0, 255.0, 2.0], [1, 1, 1], colourspace="ACEScg")


@pytest.mark.parametrize(
    "light", [np.float16([[1500, 0.25, 3]]), np.float16([1500] * 3), np.float32([1500, 0.25, 3])]
)
def test_linear_light_that_happens_to_peak_at_a_whole_number(light):
    assert (delta_E(light, [1, 1, 1], colourspace="ACEScg") > 1).all()
    with warns("0 to 255"):
        delta_E(np.float16([255, 3, 0]), [1, 1, 1], colourspace="ACEScg")


def test_Oklch_as_Oklab():
    Lab = plus.RGB_to_Oklabplus(sample((20,), "sRGB"))
    on_0_to_1 = colour.convert(Lab, "Oklab+", "Oklch+")
    for LCh in ([0.7, 0.44, 29], plus.Oklabplus_to_Oklchplus(Lab), on_0_to_1):
        with warns("looks like Oklch.*Oklchplus_to_Oklabplus"):
            plus.Oklabplus_to_RGB(LCh)
    assert plus.Oklabplus_to_RGB([0.5, -0.1, 3]).shape == (3,)
    assert plus.Oklabplus_to_RGB(np.abs(Lab) * [1, 1.5, 1.5]).shape == Lab.shape


@pytest.mark.parametrize("photo", [astronaut, coffee])
@pytest.mark.parametrize("colourspace", ["sRGB", "ACEScg"])
def test_a_photograph_that_is_centred_on_0(photo, colourspace):
    RGB = photo()[::4, ::4] / 255
    for centred in (2 * RGB - 1, (RGB - 0.45) / 0.225):
        with warns(r'"b".*negative in all three.*\(image \+ 1\) / 2'):
            delta_E(RGB, centred, colourspace=colourspace)


def test_wide_gamut_and_noise_below_0_do_not_warn():
    wide = plus.Oklabplus_to_RGB(plus.RGB_to_Oklabplus(sample((60, 60), "sRGB"), "ProPhoto RGB"))
    noise = np.random.default_rng(0).normal(0, 0.03, (60, 60, 3))
    assert wide.min() < -0.5
    assert np.isfinite(delta_E(wide.clip(-1, 1), noise, colourspace="sRGB")).all()


ON_0_TO_100 = np.array([[47.5, 50, 54.4], [48.2, 50.5, 54]])


def test_XYZ_on_0_to_100():
    as_XYZ = partial(delta_E, colourspace="CIE XYZ", **UNITS)
    with warns("sd_to_XYZ returns it, divide it by 100") as record:
        as_given = as_XYZ(*ON_0_TO_100)
    close(as_given, 87 * expected_delta_E(*ON_0_TO_100, "CIE XYZ", "balanced"), 1e-9)
    meant = eval(re.findall(r"illuminant=(\[.*?\])", str(record[0].message))[-1])
    close(as_XYZ(*ON_0_TO_100, illuminant=meant), as_given, 0)

    close(as_XYZ(*ON_0_TO_100 / 100), 1.41, 0.005)
    close(as_XYZ(*ON_0_TO_100, illuminant=[*D65, 100]), 1.41, 0.005)
    with colour.domain_range_scale("100"):
        close(as_XYZ(*ON_0_TO_100), 1.41, 0.005)


@pytest.mark.parametrize("illuminant", [None, "D50", D65, [D65] * 24])
def test_a_chart_from_its_spectra(illuminant):
    chart = colour.SDS_COLOURCHECKERS["BabelColor Average"].values()
    XYZ = np.array([colour.sd_to_XYZ(patch) for patch in chart])
    with warns('"XYZ" is read as CIE XYZ whose white has Y = 1'):
        plus.XYZ_to_Oklabplus(XYZ, illuminant=illuminant)
    with warns("sd_to_XYZ"):
        delta_E(colour.XYZ_to_Lab(XYZ), [50, 0, 0], illuminant=illuminant)
    assert plus.XYZ_to_Oklabplus(XYZ / 100, illuminant=illuminant)[:, 0].max() < 1


@pytest.mark.parametrize("scale", ["reference", "1"])
def test_Lab_that_was_made_of_XYZ_on_0_to_100(scale):
    with colour.domain_range_scale(scale):
        Lab = colour.XYZ_to_Lab(ON_0_TO_100)
        with warns('sd_to_XYZ.*colourspace="CIE Lab"') as record:
            as_given = delta_E(*Lab, **UNITS)
        remedy = re.search(r"use (colour.*100\))", str(record[0].message))[1]
        close(delta_E(*eval(remedy, {"colour": colour, "XYZ": ON_0_TO_100}), **UNITS), 1.41, 0.005)
        close(delta_E(*Lab, colourspace="CIE Lab", **UNITS), as_given, 0)


@pytest.mark.parametrize("shape", [(3,), (10, 10), (300, 400)])
def test_highlights_and_gaps_do_not_move_the_median(shape):
    XYZ = sample(shape, "CIE XYZ")
    XYZ.reshape(-1, 3)[::3] *= 1000
    close(plus.XYZ_to_Oklabplus(XYZ)[0], expected_Oklabplus(XYZ[0], "CIE XYZ"), 1e-10)
    assert np.isfinite(delta_E(colour.XYZ_to_Lab(XYZ), [50, 0, 0])).all()
    XYZ.reshape(-1, 3)[1::3] = XYZ.reshape(-1, 3)[2::3] = np.nan
    with warns("typical colour"):
        plus.XYZ_to_Oklabplus(XYZ)


@pytest.mark.parametrize("hue", [165, 250, 280, 354])
def test_CIE_LCh_as_Lab(hue):
    LCh = np.array([[45.5, 50, hue], [45.5, 50, hue + 6]])
    with warns("colour.LCHab_to_Lab, which takes hue on 0 to 360"):
        as_given = delta_E(*LCh)
    close(delta_E(*LCh, colourspace="CIE Lab"), as_given, 0)
    Lab = [[45.5, 50 * np.cos(h), 50 * np.sin(h)] for h in np.radians(LCh[:, 2])]
    close(delta_E(*colour.LCHab_to_Lab(LCh)), expected_delta_E(*Lab))


def test_an_image_in_CIE_LCh():
    with warns('"b" is read as CIE Lab.*LCHab_to_Lab'):
        delta_E([50, 0, 0], colour.Lab_to_LCHab(sample((200, 300))))


@pytest.mark.parametrize("a", [[45, -5, 280], [45, 50, 400], [[45, 50, 280], [45, 50, -9]]])
def test_a_large_b_that_is_no_hue_is_silent(a):
    close(delta_E(a, [50, 0, 0]), expected_delta_E(a, [50, 0, 0]))


@pytest.mark.parametrize("rule", [rule for rule in RULES if rule.needs_value_over > 0])
@pytest.mark.parametrize("dtype", [float, np.uint8])
def test_a_rule_that_is_skipped_would_not_have_applied(rule, dtype):
    corners = [*product([0, 0.5, 1], repeat=3)] * np.array(min(rule.needs_value_over, 255))
    for values in (corners, *corners):
        assert plausibility._evidence(rule, values.astype(dtype), "reference") is Evidence.AGAINST


def after_a_dark_start(start, rest, dtype=float):
    """An image whose first 20,000 pixels, which are looked at first, are unlike the rest."""
    return np.repeat(np.array([start, rest], dtype), 20_000, axis=0)


def with_a_share(share, odd, usual):
    """1,000 colours, of which a share is odd."""
    return np.where(np.arange(1000)[:, None] < 1000 * share, odd, usual)


GREYS_AND_A_HUE = [*[[0.5, 0, 0]] * 7, [0.5, 0.2, 0.9]]


@pytest.mark.parametrize(
    ("space", "scale", "a", "message"),
    [
        (None, "reference", [120.5, 80.5, 0], "too vivid"),
        (None, "reference", after_a_dark_start([0, 0, 0], [120.5, 80, 9]), "too vivid"),
        (None, "reference", [[50, 0, 0], [50, 30, 300]], "hue in degrees"),
        (None, "reference", [[0.2, 0.2, 0.2], *[[0.5, 1.5, 0]] * 7], "about 1 at most"),
        (None, "reference", [0.5, 0.5, 0.5], "about 1 at most"),
        (None, "reference", [1.05, 0.5, 0.5], "about 1 at most"),
        (None, "reference", [[0.5, 0, 0], [1.06, 0, 0]], None),
        (None, "reference", after_a_dark_start([0.1, 0, 0], [0.5, 0, -30]), None),
        (None, "reference", [1.05, 2, 3.9], "If it is Oklch"),
        (None, "reference", [1.05, 2, 3.8], None),
        (None, "reference", [1.0, 0.5, 2.1], None),
        (None, "reference", [0.3, 0.1, 2.6], "If it is Oklch"),
        (None, "reference", [800, -9, 0], "typical colour"),
        (None, "1", [[0.5, 0, 0], [0.5, 0, 0], [50, 0, 0]], 'scale is "1"'),
        (None, "reference", after_a_dark_start([0, 0, 0], [0.7, 0.1, 29]), "If it is Oklch"),
        (None, "reference", [[0.7, 0.1, -29], [0.7, 0.1, 29]], "If it is Oklch"),
        (None, "1", [0.7, 0.1, 29], "hue on 0 to 1"),
        (None, "1", [0.7, 0.1, 0.5], None),
        (None, "100", [70, 10, 30], None),
        (None, "reference", [[0.7, 0.1, 29], [1.06, 0.1, 29]], None),
        (None, "reference", [0.7, 2.1, 29], None),
        (None, "reference", [0.7, -0.1, 29], None),
        (None, "reference", [0, 0, 90], None),
        (None, "reference", [160, -20, 0], "XYZ on 0 to 100"),
        (None, "reference", [45.5, 50, 360], "hue in degrees"),
        (None, "reference", [[170.5, 5, 5], [50, 5, 5], [40, 5, 5]], None),
        ("CIE Lab", "reference", [900, 0, 0], None),
        ("CIE XYZ", "reference", [4, 3.5, 1], "typical colour"),
        ("CIE XYZ", "reference", [1, 1, 4], None),
        ("CIE XYZ", "reference", [2, 4, 1], "typical colour"),
        ("CIE XYZ", "reference", [950, 1000, 1090], "in cd/m²"),
        ("CIE XYZ", "100", np.uint8([95, 100, 109]), None),
        ("Oklab", "100", [70, 10, 10], None),
        ("Oklab", "reference", [8, 0, 0], None),
        ("Oklab", "reference", [[0.5, 0, 0], [50, 0, 0]], "looks like CIE Lab"),
        ("Oklab", "reference", [65536, 0, 0], "looks like CIE Lab"),
        ("Oklab+", "reference", GREYS_AND_A_HUE, "looks like Oklch"),
        ("Oklab+", "reference", GREYS_AND_A_HUE[1:], None),
        ("Oklab+", "reference", after_a_dark_start([0, 0, 0], [0.7, 0.4, 29]), "looks like Oklch"),
        ("Oklab+", "100", [70, 40, 290], "looks like Oklch"),
        ("Oklab+", "reference", [0.7, 0.4, 360], "looks like Oklch"),
        ("Oklab+", "100", [[70, 1, 30]] * 8, None),
        ("Oklch", "reference", GREYS_AND_A_HUE, "no hue is over 1"),
        ("Oklch", "reference", after_a_dark_start([0, 0, 0], [0.7, 0.1, 0.5]), "no hue is over 1"),
        ("Oklch", "reference", [0.5, 0.1, 800], None),
        ("Oklch", "100", [50, 10, 99], None),
        ("ACEScg", "100", [18, 18, 18], None),
        ("ACEScg", "reference", [200, 30, 30], "code values"),
        ("sRGB", "reference", [8.0, 2, 0], None),
        ("sRGB", "reference", with_a_share(0.4, 200.5, [0.5] * 3), "code values"),
        ("sRGB", "reference", [65535.5, 0, 0], "code values"),
        ("sRGB", "reference", with_a_share(0.02, -0.5, [0.5] * 3), "negative in all three"),
        ("sRGB", "reference", with_a_share(0.009, -0.5, [0.5] * 3), None),
        ("sRGB", "reference", with_a_share(0.05, -0.5, [1.5] * 3), None),
        ("sRGB", "reference", [[-0.5] * 3] * 8, "negative in all three"),
        ("sRGB", "reference", [[-0.5, -0.5, -0.5, 1]] * 8, "negative in all three"),
        ("sRGB", "reference", np.uint16([1023, 500, 0, 65535]), "bit_depth=10"),
        ("sRGB", "reference", np.uint16([256, 0, 0]), "none is over 1023"),
        ("sRGB", "reference", after_a_dark_start([90, 0, 9], [60000] * 3, np.uint16), None),
        ("sRGB", "reference", after_a_dark_start([255, 0, 9], [60000] * 3, np.uint16), None),
    ],
)
def test_the_edges_of_the_manuals_table(space, scale, a, message):
    with colour.domain_range_scale(scale), warns(message) if message else nullcontext():
        assert not delta_E(a, a, colourspace=space).any()


@pytest.mark.parametrize(
    ("space", "scale", "a", "message"),
    [
        (None, "reference", after_a_dark_start([0, 0, 0], [200, 20, 60]), "on 0 to 255"),
        (None, "reference", np.uint8([1, 0, 1]), "cannot hold a negative"),
        (None, "reference", [1, 0, 250], "If it is Oklch"),
        (None, "reference", [801, -9, 0], "typical lightness"),
        (None, "100", [801, -9, 0], "typical lightness"),
        (None, "1", [8.1, 0, 0], 'scale is "1"'),
        ("CIE Lab", "reference", np.uint8([105, 10, 10]), "cannot hold a negative"),
        ("CIE XYZ", "reference", np.uint8([2, 2, 2]), "uint8 code values"),
        ("Oklab", "reference", [8.1, 0, 0], "looks like CIE Lab"),
        ("Oklab", "reference", [[65535, 0, 0], [np.nan] * 3], "looks like CIE Lab"),
        ("Oklab", "100", [801, 0, 0], "looks like CIE Lab"),
        ("sRGB", "reference", [120.4, 96.2, 80.7], "code values"),
        ("sRGB", "reference", np.float16([0.5, 0.5, 8.5]), "code values"),
        ("sRGB", "reference", with_a_share(0.6, 200.5, [0.5] * 3), "code values"),
        ("sRGB", "reference", with_a_share(0.1, 9.0, [0] * 3), "code values"),
        ("sRGB", "reference", after_a_dark_start([0, 0, 0], [0, 0, 2], int), "code values"),
        ("sRGB", "100", [101.0, 0, 0], "code values"),
    ],
)
def test_the_edges_of_the_errors(space, scale, a, message):
    with colour.domain_range_scale(scale), refused(message):
        delta_E(a, a, colourspace=space)


def test_a_warning_on_one_argument_hides_no_error_on_the_other():
    with refused('"b" .* code values on 0 to 255'):
        delta_E([0.7, 0.1, 29], [200, 30, 30])


def test_a_frame_with_no_negative_value_is_scanned_once(monkeypatch):
    scans, extent = [], symptoms.extent

    def counted(array, floor, ceiling):
        scans.append((len(array), ceiling))
        return extent(array, floor, ceiling)

    monkeypatch.setattr(symptoms, "extent", counted)
    delta_E(np.full((20_000, 3), 50.5), [50, -1, 0])
    assert scans.count((20_000, 255)) == 1


def test_one_fraction_outside_the_sample_is_no_code_value():
    a = np.tile([200.0, 20, 60], (20_000, 1))
    a[1, 1] = 20.5
    with warns("typical colour has over"):
        delta_E(a, a)


R_MISSING_VALUE = np.uint64(0x7FF00000000007A2).view(np.float64)  # a signalling NaN


@pytest.mark.parametrize("on_error", ["warn", "raise"])
@pytest.mark.parametrize(
    ("space", "usual"), [(None, [50, 20, -30]), ("sRGB", [1, 0, 0]), ("ACEScg", [200, 0.5, 3])]
)
def test_a_signalling_NaN_gives_NaN_for_its_colour_alone(space, usual, on_error):
    a = np.tile(np.float64(usual), (24, 1))
    a[0, 1] = R_MISSING_VALUE
    with np.errstate(all=on_error):
        result = delta_E(a, usual, colourspace=space)
    close(result, [np.nan, *[0] * 23])


@pytest.mark.parametrize("space", [None, *COLOURSPACES, "sRGB", "ACEScg"])
@pytest.mark.parametrize("scale", ["reference", "1", "100"])
def test_no_rules_arithmetic_reaches_the_users_error_state(space, scale):
    errors, extremes = [], np.finfo(float)
    for usual, odd in product([0.5, 200.0], [R_MISSING_VALUE, extremes.max, extremes.tiny]):
        a = np.full((24, 3), usual)
        a[::2] = odd
        with (
            colour.domain_range_scale(scale),
            warnings.catch_warnings(action="ignore", category=ColourUsageWarning),
            np.errstate(all="call", call=lambda kind, _: errors.append(kind)),
            suppress(ValueError),  # Some of these are refused.
        ):
            delta_E(a, a, colourspace=space)
    assert errors == []


def test_a_handler_of_warnings_runs_in_the_users_error_state():
    seen = []
    with warnings.catch_warnings(action="always"), np.errstate(all="raise"):
        warnings.showwarning = lambda *_: seen.append(np.geterr()["invalid"])
        delta_E([0.5, 0.1, 0.1], [0.6, 0.1, 0.1])
    assert seen == ["raise"]
