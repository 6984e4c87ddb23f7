"""Mapping to the nearest colour, against a search of the gamut's whole 8-bit surface."""

from collections import Counter
from functools import cache

import colour
import numpy as np
import pytest
from scipy.spatial import KDTree
from skimage.data import coffee, rocket

from colour_oklchplus import Oklabplus_to_RGB, Oklabplus_to_XYZ, RGB_to_Oklabplus
from colour_oklchplus._engine.arrays import backend
from colour_oklchplus._engine.arrays.kernels import numpy_kernel
from oklchplus import BALANCED, FLARE, oklab_to_oklabplus
from tests.colour_oklchplus.oracle import TO_OKLAB, sample
from tests.support import RELEASED, close

from ..support import SPACES, each_kernel, is_inside, traced


def nearest(Lab, space="sRGB", parameters=BALANCED, **options):
    return Oklabplus_to_RGB(Lab, space, parameters, gamut="nearest", **options)


def balanced(RGB, space="sRGB"):
    return RGB_to_Oklabplus(RGB, space, BALANCED)


def errors(Lab, space, method):
    """How far a method of gamut mapping moves each colour, in the balanced preset."""
    RGB = Oklabplus_to_RGB(Lab, space, BALANCED, gamut=method)
    return np.linalg.norm(balanced(RGB, space) - Lab, axis=-1)


def CIEDE2000(first, second, parameters=BALANCED):
    XYZ = Oklabplus_to_XYZ(np.array([first, second]), parameters)
    return colour.delta_E(*colour.XYZ_to_Lab(XYZ))


def is_in_shadows(Lab, parameters=BALANCED):
    """Whether each colour is darker than a grey with Y = 0.022."""
    return Lab[..., 0] < oklab_to_oklabplus([0.022 ** (1 / 3), 0, 0], parameters)[0]


@cache
def surface(space, parameters):
    face = np.indices((256, 256), np.uint8).reshape(2, -1).T
    codes = [np.insert(face, axis, end, axis=1) for axis in range(3) for end in (0, 255)]
    return KDTree(RGB_to_Oklabplus(np.concatenate(codes), space, parameters))


@cache
def sweep():
    """All hues, from white through the pure colour to black."""
    lightness, hue = np.meshgrid(np.linspace(1, 0, 160), np.arange(360) / 360, indexing="ij")
    return colour.HSL_to_RGB(np.dstack([hue, np.ones_like(hue), lightness]))


def by_exhaustive_search(Lab):
    """In Oklab+, the nearest 8-bit colour of sRGB's surface for each colour that is outside."""
    tree, result = surface("sRGB", BALANCED), np.array(Lab)
    outside = ~is_inside(Oklabplus_to_RGB(result, parameters=BALANCED))
    result[outside] = tree.data[tree.query(result[outside])[1]]
    return result


def test_a_brightened_yellow_and_two_wide_primaries(path):
    yellow = balanced("#ff0") * [1.1, 1, 1]
    red, _, blue = balanced(np.eye(3), "Display P3")
    expected = 255 * Oklabplus_to_RGB(by_exhaustive_search([yellow, red, blue]), "sRGB", BALANCED)
    close(nearest([yellow, red, blue], dtype=np.uint8).astype(int), expected.round(), 1)
    by_chroma = Oklabplus_to_RGB(yellow, parameters=BALANCED, gamut="chroma", dtype=np.uint8)
    assert by_chroma.tolist() == [255, 255, 255]


@pytest.mark.parametrize(("dtype", "per_code"), [(np.uint8, 1), (np.uint16, 257)])
def test_code_values_are_the_nearest_by_default(path, dtype, per_code):
    yellow = balanced("#ff0") * [1.05, 1, 1]
    expected = 255 * Oklabplus_to_RGB(by_exhaustive_search([yellow]), "sRGB", BALANCED)[0]
    close(expected, [255, 255, 32], 1e-6)
    close(Oklabplus_to_RGB(yellow, parameters=BALANCED, dtype=dtype) / per_code, expected, 1)


@each_kernel
@pytest.mark.parametrize("parameters", RELEASED)
@pytest.mark.parametrize("space", ["sRGB", "Display P3"])
def test_against_the_whole_surface(path, space, parameters):
    factors = np.random.default_rng(1).uniform([0.6, 1, 1], [1.3, 1.5, 1.5], (900, 3))
    edited = RGB_to_Oklabplus(sample((900,), "sRGB"), space, parameters) * factors
    wide = RGB_to_Oklabplus(sample((600,), "sRGB", 2), "ITU-R BT.2020", parameters)
    Lab = np.concatenate([edited, wide])
    Lab = Lab[~is_inside(Oklabplus_to_RGB(Lab, space, parameters))]
    assert len(Lab) > 600
    least, index = surface(space, parameters).query(Lab)
    for dtype in (np.float64, np.float32):
        found = RGB_to_Oklabplus(nearest(Lab, space, parameters, dtype=dtype), space, parameters)
        # One Oklch+ unit is at most 102 of CIEDE2000's.
        assert np.percentile(102 * (np.linalg.norm(found - Lab, axis=-1) - least), 99) < 0.2
        best = surface(space, parameters).data[index]
        excess = CIEDE2000(found, Lab, parameters) - CIEDE2000(best, Lab, parameters)
        assert np.percentile(excess, 99) < 0.2


@pytest.mark.parametrize(
    ("space", "factors", "mean_error", "added_step"),
    [
        ("Display P3", [1, 1, 1], 2.0, 0.4),
        ("sRGB", [1, 1.1, 1.1], 2.4, 0.2),
        ("sRGB", [0.85, 1.1, 1.1], 3.6, 0.3),
        ("sRGB", [1.1, 1, 1], 2.3, 0.1),
    ],
)
def test_a_sweep_stays_near_and_smooth(space, factors, mean_error, added_step):
    """The mean error is an exhaustive search's, and no added step is as much as half a unit.

    Shadows may add 0.1 to that error, and their nearly pure blues have the contour of "chroma".
    """
    Lab = balanced(sweep(), space) * factors
    mapped, dark = balanced(nearest(Lab)), is_in_shadows(Lab)
    least, error = CIEDE2000(by_exhaustive_search(Lab), Lab), CIEDE2000(mapped, Lab)
    close(least.mean(), mean_error, 0.05)
    assert np.where(dark, least, error).mean() < mean_error + 0.05
    assert error.mean() < least.mean() + 0.1

    def contour(image):
        down = CIEDE2000(image[1:], image[:-1]) - CIEDE2000(Lab[1:], Lab[:-1])
        across = CIEDE2000(image[:, 1:], image[:, :-1]) - CIEDE2000(Lab[:, 1:], Lab[:, :-1])
        return max(np.nanmax(down), np.nanmax(across))

    by_chroma = balanced(Oklabplus_to_RGB(Lab, parameters=BALANCED, gamut="chroma"))
    assert contour(mapped) < contour(by_chroma)
    mapped[dark & (abs(np.arange(360) - 235) < 10)] = np.nan
    assert contour(mapped) < added_step + 0.05


@pytest.mark.parametrize("space", ["sRGB", "ACEScg", "ITU-R BT.2020", *SPACES])
def test_inside_is_unchanged_and_outside_is_nearer_than_by_the_other_methods(path, space):
    Lab = balanced(0.2 + 0.8 * sample((150,), "sRGB"), space)
    Lab[::2] *= [1.05, 1.3, 1.3]
    plain, mapped = Oklabplus_to_RGB(Lab, space, BALANCED), nearest(Lab, space)
    inside = is_inside(plain)
    assert 0.3 < inside.mean() < 0.95
    assert is_inside(mapped).all()
    close(mapped[inside], plain[inside], 0)

    by_nearest, by_clip, by_chroma = (
        errors(Lab[~inside], space, method) for method in ("nearest", "clip", "chroma")
    )
    assert (by_nearest <= by_clip + 1e-6).all()
    assert by_nearest.mean() < min(by_clip.mean(), by_chroma.mean())


@pytest.mark.parametrize("space", ["ProPhoto RGB", "ACES2065-1"])
def test_with_imaginary_primaries_it_ends_no_further_than_it_starts(space):
    Lab = np.random.default_rng(0).uniform([0, -0.6, -0.6], [1.1, 0.6, 0.6], (5000, 3))
    Lab = Lab[~is_in_shadows(Lab)]
    assert (errors(Lab, space, "nearest") <= errors(Lab, space, "clip") + 1e-6).all()


@pytest.mark.parametrize("parameters", RELEASED)
def test_the_ends_of_lightness_and_undefined_colours(path, parameters):
    Lab = [[-0.2, 0, 0], [0, 0, 0], [3, 0, 0], [np.nan, 0, 0], [0.5, np.inf, 0]]
    expected = np.repeat([[0], [0], [1], [np.nan], [np.nan]], 3, axis=1)
    close(nearest(Lab, parameters=parameters), expected, 2e-3)
    assert nearest(np.empty((0, 4, 3)), parameters=parameters).shape == (0, 4, 3)


def fades(parameters, steps):
    """Colours that keep their a' and b' as their lightness goes to 0, ever more slowly."""
    texts = ["#dc2626", "#f97316", "#facc15", "#16a34a", "#0cf", "#2563eb", "#00f", "#f0f", "#ca9"]
    Lab = RGB_to_Oklabplus(texts, parameters=parameters)[:, None].repeat(steps, axis=1)
    Lab[..., 0] *= np.linspace(1, 0, steps) ** 2
    return Lab


@pytest.mark.parametrize("parameters", RELEASED)
@pytest.mark.parametrize("space", ["sRGB", "Display P3", "BT.2020"])
def test_a_fade_falls_to_black_with_no_jump(space, parameters):
    codes = Oklabplus_to_RGB(fades(parameters, 1500), space, parameters, dtype=np.uint8)
    assert np.abs(np.diff(codes.astype(int), axis=1)).max() <= 4
    assert not codes[:, -1].any()


def ramps(space, parameters):
    """180 saturated hues, each from code 0 to 159."""
    hue, value = np.meshgrid(np.arange(180) / 180, np.arange(160) / 255, indexing="ij")
    HSV = np.dstack([hue, np.ones_like(hue), value])
    return RGB_to_Oklabplus(colour.HSV_to_RGB(HSV), space, parameters)


def with_contrast(Lab, factor):
    return (Lab - [0.5, 0, 0]) * [factor, 1, 1] + [0.5, 0, 0]


def faded(Lab):
    """The last colour of each ramp, taken to L' = 0 in 160 steps."""
    return Lab[:, -1:] * np.linspace([1, 1, 1], [0, 1, 1], 160)


def largest_step(Lab, axis, space, parameters, method="nearest"):
    """The largest CIEDE2000 between neighbours along an axis, once they are mapped."""
    RGB = Oklabplus_to_RGB(Lab, space, parameters, gamut=method)
    shown = balanced(RGB, space).swapaxes(0, axis)
    return CIEDE2000(shown[1:], shown[:-1]).max()


@pytest.mark.parametrize("parameters", RELEASED)
@pytest.mark.parametrize("space", ["sRGB", "Display P3", "Adobe RGB"])
def test_shadows_are_as_soft_as_by_chroma_to_within_a_quarter(space, parameters):
    Lab = ramps(space, parameters)
    for edited, axis in [(with_contrast(Lab, 1.2), 1), (faded(Lab), 1), (faded(Lab), 0)]:
        by_chroma = largest_step(edited, axis, space, parameters, "chroma")
        assert largest_step(edited, axis, space, parameters) < 1.25 * by_chroma


@pytest.mark.parametrize("parameters", [BALANCED, FLARE])
def test_a_sky_with_more_contrast_ends_in_no_edge(parameters):
    Lab = with_contrast(RGB_to_Oklabplus(rocket()[:200, 380:440], parameters=parameters), 1.4)
    is_black = Lab[..., 0] <= 0
    assert 0.05 < is_black.mean() < 0.95
    assert not Oklabplus_to_RGB(Lab, parameters=parameters, dtype=np.uint8)[is_black].any()
    by_chroma = largest_step(Lab, 0, "sRGB", parameters, "chroma")
    assert largest_step(Lab, 0, "sRGB", parameters) < 1.25 * by_chroma


@pytest.mark.parametrize("parameters", RELEASED)
def test_a_dimmed_orange_is_darker_than_a_dimmed_white(path, parameters):
    Lab = RGB_to_Oklabplus(["#e0602c", "#ffffff"], parameters=parameters) * [0.1, 1, 1]
    orange, white = colour.sRGB_to_XYZ(nearest(Lab, parameters=parameters))[:, 1]
    assert orange < white


@pytest.mark.parametrize("parameters", RELEASED)
def test_just_above_the_shadows_it_is_the_nearest_colour(parameters):
    end = oklab_to_oklabplus([0.022 ** (1 / 3), 0, 0], parameters)[0]
    Lab = ramps("sRGB", parameters)[:, 90]
    Lab[:, 0] = 1.001 * end
    Lab = Lab[~is_inside(Oklabplus_to_RGB(Lab, parameters=parameters))]
    found = RGB_to_Oklabplus(nearest(Lab, parameters=parameters), parameters=parameters)
    least, _ = surface("sRGB", parameters).query(Lab)
    assert len(Lab) > 100
    assert (np.linalg.norm(found - Lab, axis=-1) < least + 1e-4).all()


def test_the_manuals_dark_blue_that_goes_slate():
    L, a, b = balanced("#000040")
    turned = complex(a, b) * np.exp(-1j * np.radians(1))
    assert bytes(nearest([L, turned.real, turned.imag], dtype=np.uint8)).hex() == "000736"


@pytest.mark.parametrize("parameters", RELEASED)
def test_the_manuals_largest_jump_in_a_fade_of_BT2020(parameters):
    assert largest_step(faded(ramps("BT.2020", parameters)), 1, "BT.2020", parameters) < 5


@pytest.mark.slow
@pytest.mark.parametrize("parameters", RELEASED)
def test_the_manuals_largest_jump_in_a_fade_of_sRGB(parameters):
    hues = colour.HSV_to_RGB(np.c_[np.arange(120) / 120, np.ones((120, 2))])
    Lab = RGB_to_Oklabplus([hues, 0.6 * hues + 0.2, 0.3 * hues + 0.6], parameters=parameters)
    Lab = Lab.reshape(360, 1, 3).repeat(2000, axis=1)
    Lab[..., 0] *= np.linspace(1, 0, 2000) ** 2
    assert largest_step(Lab, 1, "sRGB", parameters) < 2.5


@pytest.mark.parametrize("parameters", RELEASED)
@pytest.mark.parametrize("lightness", [0, -1e-4, -0.2])
@pytest.mark.parametrize("dtype", [np.uint8, np.uint16])
def test_no_lightness_is_black_whatever_the_chroma(path, parameters, lightness, dtype):
    Lab = fades(parameters, 2)[:, 1] + [lightness, 0, 0]
    assert not Oklabplus_to_RGB(Lab, parameters=parameters, dtype=dtype).any()
    assert not Oklabplus_to_RGB(Lab[0], "ProPhoto RGB", parameters, dtype=dtype).any()


@pytest.mark.parametrize("parameters", RELEASED)
def test_a_fade_keeps_its_hue(parameters):
    """The nearest colour itself is some degrees off, and flare bends the hues of dark colours."""
    RGB = nearest(fades(parameters, 200), parameters=parameters)
    _, a, b = np.moveaxis(TO_OKLAB["sRGB"](RGB), -1, 0)
    turn = np.angle((a + 1j * b) / (a + 1j * b)[:, :1], deg=True)
    assert np.abs(turn[RGB.max(axis=-1) > 0.03]).max() < 30


def test_light_beyond_the_range_of_float32_is_white(path):
    with pytest.warns(match="is read as"):
        assert nearest([1e20, 0, 0], dtype=np.uint8).tolist() == [255, 255, 255]


@pytest.mark.parametrize("space", ["sRGB", "Adobe RGB (1998)"])
def test_scales_and_code_values(space):
    Lab = balanced(sample((50,), "sRGB"), space) * [1.1, 1.2, 1.2]
    expected = nearest(Lab, space)
    close(nearest(Lab, space, bit_depth=10, dtype=np.uint16), np.rint(1023 * expected), 0)
    with colour.domain_range_scale("100"):
        close(nearest(100 * Lab, space), 100 * expected, 1e-6)


def brightened_coffee(step):
    return balanced(coffee()[::step, ::step]).reshape(-1, 3) * [1.1, 1.2, 1.2]


@each_kernel
@pytest.mark.parametrize("dtype", [np.uint8, np.float32, np.float64])
def test_a_colours_result_does_not_depend_on_the_others(path, dtype, monkeypatch):
    monkeypatch.setattr(backend, "MOST_COLOURS_FOR_REFERENCE", 12)
    Lab = brightened_coffee(16)
    in_parts = [nearest(part, dtype=dtype) for part in np.array_split(Lab[::-1], 50)]
    close(np.concatenate(in_parts)[::-1], nearest(Lab, dtype=dtype), 0)


@each_kernel
def test_the_search_in_float32_agrees_with_that_in_float64(path):
    Lab = brightened_coffee(4)
    double = nearest(Lab)
    assert (nearest(Lab, dtype=np.uint8) == np.rint(255 * double)).all(axis=-1).mean() > 0.99
    single = nearest(Lab, dtype=np.float32)
    assert CIEDE2000(balanced(single), balanced(double)).max() < 0.2


def test_8_bits_are_searched_in_float32_and_with_reused_derivatives(monkeypatch):
    Lab, converted, forward = brightened_coffee(4), Counter(), numpy_kernel.forward

    def counted(operand, parameters, factor, out, work):
        converted[out.dtype.type] += len(out)
        return forward(operand, parameters, factor, out, work)

    monkeypatch.setattr(numpy_kernel, "forward", counted)
    nearest(Lab, dtype=np.uint8)
    outside = np.count_nonzero(~is_inside(Oklabplus_to_RGB(Lab, parameters=BALANCED)))
    assert list(converted) == [np.float32]
    # Three rounds, each with a colour and its three derivatives, would take 12.
    assert converted[np.float32] < 10 * outside


@each_kernel
def test_memory_is_flat(path):
    row = balanced(sample((1000,), "sRGB")) * [1, 1.1, 1.1]
    extra, result = traced(lambda: nearest(np.broadcast_to(row, (1000, 1000, 3)), dtype=np.uint8))
    assert extra < 24e6  # the size of one float64 copy of the input
    close(result[-1], nearest(row, dtype=np.uint8), 0)
