"""Gamut mapping and code values on the way out, against ColorAide's ray tracing and bisection."""

from itertools import product

import colour
import numpy as np
import pytest
from PIL import Image
from skimage.data import astronaut

from coloraide_oklchplus import Color
from colour_oklchplus import Oklabplus_to_Oklab, Oklabplus_to_RGB, RGB_to_Oklabplus
from oklchplus import BALANCED, PAPER, oklabplus_to_oklab
from tests.colour_oklchplus.oracle import CIEDE2000, sample
from tests.support import RELEASED, close

from ..support import SPACES, is_inside


def by_bisection(Lab, *options):
    """Scale a' and b' until the unmapped result is just inside."""
    low, high = np.zeros((len(Lab), 1)), np.ones((len(Lab), 1))
    for _ in range(30):
        middle = (low + high) / 2
        inside = is_inside(Oklabplus_to_RGB(Lab * middle ** [0, 1, 1], *options))[:, None]
        low, high = np.where(inside, middle, low), np.where(inside, high, middle)
    return Lab * low ** [0, 1, 1]


@pytest.mark.parametrize("parameters", [PAPER, BALANCED])
def test_a_photograph_against_ray_tracing(parameters):
    Lab = RGB_to_Oklabplus(astronaut()[::7, ::7], parameters=parameters) * [1, 1.2, 1.2]
    outside = ~is_inside(Oklabplus_to_RGB(Lab, parameters=parameters))
    assert outside.mean() > 0.2
    Oklab = Oklabplus_to_Oklab(Lab[outside], parameters).tolist()
    traced = [Color("oklab", x).convert("srgb").fit(method="raytrace").coords() for x in Oklab]
    ours = Oklabplus_to_RGB(Lab, parameters=parameters, gamut="chroma")[outside]
    assert np.percentile(CIEDE2000(ours, traced), 99) < 0.4


@pytest.mark.parametrize(
    ("space", "parameters"), [*(("sRGB", p) for p in RELEASED), *((x, BALANCED) for x in SPACES)]
)
def test_lightness_and_hue_are_kept_and_as_much_chroma_as_fits(path, space, parameters):
    RGB = 0.2 + 0.8 * sample((400,), "sRGB")
    Lab = RGB_to_Oklabplus(RGB, space, parameters)
    Lab[::2, 1:] *= 1.4
    Lab = Lab[Lab[:, 0] > 0.05]
    plain, mapped = (Oklabplus_to_RGB(Lab, space, parameters, gamut=x) for x in (None, "chroma"))
    inside = is_inside(plain)
    assert 0.4 < inside.mean() < 0.95
    assert is_inside(mapped).all()
    close(mapped[inside], plain[inside], 0)
    expected = by_bisection(Lab[~inside], space, parameters)
    errors = np.abs(RGB_to_Oklabplus(mapped[~inside], space, parameters) - expected).max(axis=-1)
    assert np.percentile(errors, 95) < 2e-4
    single = Oklabplus_to_RGB(Lab, space, parameters, gamut="chroma", dtype=np.float32)
    assert np.percentile(np.abs(single - mapped), 95) < 1e-3


def test_a_darkened_navy_stays_dark(path):
    """Clipping makes it brighter than it was."""
    Lab = RGB_to_Oklabplus("#10104a", parameters=BALANCED) - [0.09, 0, 0]
    Oklab = Color("oklab", list(oklabplus_to_oklab(Lab, BALANCED))).convert("srgb")
    for ours, hosts in {"chroma": "raytrace", "clip": "clip"}.items():
        expected = np.rint(255 * np.array(Oklab.clone().fit(method=hosts).coords()))
        codes = Oklabplus_to_RGB(Lab, parameters=BALANCED, gamut=ours, dtype=np.uint8)
        close(codes, expected, 0)
        assert (codes[2] > 0x4A) == (ours == "clip")


@pytest.mark.parametrize("parameters", RELEASED)
@pytest.mark.parametrize("space", ["sRGB", "ProPhoto RGB"])
def test_beyond_black_and_white(path, space, parameters):
    white = RGB_to_Oklabplus([1, 1, 1], space, parameters)[0]
    chromas = [(0, 0), (0.3, -0.2), (-2, 1)]
    for lightnesses, expected in [((0, -1e-9, -0.5), 0), ((white, 1, 1.01, 7), 1)]:
        Lab = [(L, *ab) for L in lightnesses for ab in chromas]
        close(Oklabplus_to_RGB(Lab, space, parameters, gamut="chroma"), [[expected] * 3] * len(Lab))
    with pytest.warns(match="is read as"):
        close(Oklabplus_to_RGB([1e200, 0.1, 0], space, parameters, gamut="chroma"), [1, 1, 1])


@pytest.mark.parametrize("parameters", RELEASED)
@pytest.mark.parametrize("path", ["numpy", "numba"], indirect=True)
def test_barely_outside_barely_moves(path, parameters):
    cube = np.array([*product(np.linspace(0, 1, 33), repeat=3)])
    surface = cube[((cube == 0) | (cube == 1)).any(axis=-1)]
    Lab = RGB_to_Oklabplus(surface, parameters=parameters) * [1, 1.001, 1.001]
    mapped = Oklabplus_to_RGB(Lab, parameters=parameters, gamut="chroma")
    assert CIEDE2000(mapped, surface).max() < 0.2


def test_blue_stays_blue(path):
    blues = np.uint8([[0, 0, 255], [0, 0, 90]])
    Lab = RGB_to_Oklabplus(blues)
    for factor in (1.001, 1.2, 3):
        close(Oklabplus_to_RGB(Lab * [1, factor, factor], gamut="chroma", dtype=np.uint8), blues, 0)
    # Turned a little towards cyan, its line to grey meets sRGB only at about (0, 49, 229).
    turned = Oklabplus_to_RGB(Lab[0] - [0, 2e-4, 0], gamut="chroma")
    assert CIEDE2000(turned, [0, 0, 1]) < 0.5


@pytest.mark.parametrize("scale", ["reference", "100"])
def test_clip_and_NaN(path, scale):
    Lab, white = (
        np.array([[0.6, -0.7, 0.1], [1.3, 0, 0], [np.nan, 0, 0]]),
        1 + 99 * (scale == "100"),
    )
    expected, mapped = (
        white * Oklabplus_to_RGB(Lab).clip(0, 1),
        Oklabplus_to_RGB(Lab, gamut="chroma"),
    )
    assert np.isnan(mapped).sum(axis=-1).tolist() == [0, 0, 3]
    with colour.domain_range_scale(scale):
        close(Oklabplus_to_RGB(white * Lab, gamut="clip"), expected)
        close(Oklabplus_to_RGB(white * Lab, gamut="chroma"), white * mapped, 1e-9)
        with pytest.raises(ValueError, match=r"NaN or infinite.*uint8"):
            Oklabplus_to_RGB(white * Lab, dtype=np.uint8)


@pytest.mark.parametrize(("dtype", "bits"), [("u1", None), ("u2", None), ("u2", 10), ("u1", 5)])
@pytest.mark.parametrize("space", ["sRGB", "ITU-R BT.2020"])
def test_code_values(path, dtype, bits, space):
    peak = 2**bits - 1 if bits else np.iinfo(dtype).max
    codes = np.random.default_rng(0).integers(0, peak, (7, 9, 3), dtype, endpoint=True)
    codes[0, :8] = peak * np.array([*product((0, 1), repeat=3)])
    back = Oklabplus_to_RGB(
        RGB_to_Oklabplus(codes / peak, space), space, bit_depth=bits, dtype=dtype
    )
    assert back.dtype == dtype
    close(back, codes, 0)
    assert dtype != "u1" or Image.fromarray(back).size == (9, 7)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"gamut": "srgb"}, '"gamut" must be "chroma" or "clip"'),
        ({"dtype": int}, '"dtype" must be one of np.float64, np.float32, np.uint8, np.uint16'),
        ({"dtype": "colour"}, '"dtype" must be'),
        ({"dtype": np.uint8, "bit_depth": 10}, "uint8 cannot hold"),
    ],
)
def test_errors(options, message):
    with pytest.raises(ValueError, match=message):
        Oklabplus_to_RGB([0.5, 0, 0], **options)


def test_well_outside_nothing_is_clipped_even_next_to_blue():
    Lab = RGB_to_Oklabplus([[0, green / 255, 1] for green in range(70, 95)]) * [0.9, 1.2, 1.2]
    close(RGB_to_Oklabplus(Oklabplus_to_RGB(Lab, gamut="chroma")), by_bisection(Lab), 5e-5)


def test_rounding_does_not_put_a_primary_of_negative_lightness_outside(path):
    codes = np.uint8([[0, 0, blue] for blue in range(0, 256, 15)])
    Lab = RGB_to_Oklabplus(codes, "S-Gamut3.Cine")
    assert Lab[:, 0].min() < 0
    close(Oklabplus_to_RGB(Lab, "S-Gamut3.Cine", dtype=np.uint8), codes, 0)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("dtype", [np.float64, np.float32])
def test_only_one_colour_outside(path, dtype):
    Lab = np.tile([0.5, 0, 0], (20, 1))
    Lab[7, 1] = 0.6
    mapped = Oklabplus_to_RGB(Lab, gamut="chroma", dtype=dtype)
    close(RGB_to_Oklabplus(mapped[7:8]), by_bisection(Lab[7:8]), 1e-4)
