"""The host interpolates in our spaces as it does in Oklab and Oklch, on our coordinates."""

import math
from itertools import pairwise
from statistics import fmean, pstdev

import pytest
from coloraide import ease_in_out, hint, stop
from coloraide.everything import ColorAll

from coloraide_oklchplus import Color
from tests.support import SUFFIXES, close

from .support import BALANCED_SPACES, LCHS, PAST_BLACK, SPACES, Everything, xyz

COLORS = ["red", "rgb(0 0 255 / 0.4)", "white", "gold", "black"]
# The spectral methods mix in XYZ only, and css-linear is deprecated.
METHODS = [name for name in ColorAll.INTERPOLATE_MAP if not name.startswith(("spectral", "css"))]
OPTIONS = [
    *({"method": name} for name in METHODS),
    *({"method": name, "extrapolate": True} for name in METHODS),
    *({"hue": arc} for arc in ["shorter", "longer", "increasing", "decreasing", "specified"]),
    {"progress": ease_in_out},
    {"progress": {"lightness": ease_in_out}},
    {"premultiplied": False},
    {"domain": [0, 0.1, 1]},
    {"padding": 0.1},
]


def twin(color, space):
    """The host's own space and a color in it, with the numbers that `color` has in `space`."""
    plain = space[:5]
    converted = Everything(color).convert(space)
    return Everything(plain, converted[:-1], converted[-1])


@pytest.mark.parametrize("space", SPACES)
@pytest.mark.parametrize("options", OPTIONS, ids=lambda options: str(options).split("functools")[0])
def test_options(space, options):
    def layout(colors):
        return [colors[0], hint(0.3), stop(colors[1], 0.2), *colors[2:]]

    ours = Everything.interpolate(layout(COLORS), space=space, **options)
    hosts = Everything.interpolate(
        layout([twin(c, space) for c in COLORS]), space=space[:5], **options
    )
    for position in [-1, 0, 0.1, 0.33, 0.5, 0.8, 1, 3]:
        close(ours(position)[:], hosts(position)[:])
        assert all(map(math.isfinite, xyz(ours(position))))
        assert ours(position).convert("srgb").fit().in_gamut()


@pytest.mark.parametrize(("space", "flare"), [("oklabplus", 0), ("oklabplus-flare", 0.01)])
def test_middle_of_black_to_white(space, flare):
    """A grey of luminance Y has L' = ((Y + f) / (1 + f))^(α/3), less a constant."""
    black = (flare / (1 + flare)) ** (0.73 / 3)
    Y = ((black + 1) / 2) ** (3 / 0.73) * (1 + flare) - flare
    close(Color("black").mix("white", space=space).convert("srgb-linear").coords(), [Y] * 3, 1e-9)


def test_our_presets_even_out_black_to_white():
    def unevenness(space):
        colors = Color.steps(["black", "white"], steps=33, space=space)
        steps = [x.delta_e(y, method="2000") for x, y in pairwise(colors)]
        return pstdev(steps) / fmean(steps)

    close(unevenness("oklabplus"), 0.60, 0.005)
    assert unevenness("oklabplus-flare") < 0.15
    close(unevenness("oklabplus-balanced"), 0.14, 0.005)


@pytest.mark.parametrize("space", BALANCED_SPACES)
@pytest.mark.parametrize("start", ["red", "blue", "lime", "#000001"])
@pytest.mark.parametrize("end", ["black", "white", "transparent"])
def test_balanced_ramps_never_turn_back(space, start, end):
    ramp = Color.interpolate([start, end], space=space)
    positions = [0, 1e-9, 1e-5, *(i / 100 for i in range(1, 100)), 1 - 1e-5, 1 - 1e-9, 1]
    shown = [ramp(at).convert("srgb").clip() for at in positions]
    light = [color.luminance() * color.alpha() for color in shown]
    close(light, sorted(light, reverse=end != "white"), 1e-12)
    assert max(max(map(abs, xyz(ramp(at)))) for at in positions) < 1.5


@pytest.mark.parametrize("space", BALANCED_SPACES)
@pytest.mark.parametrize("colors", PAST_BLACK)
def test_splines_past_black_do_not_flash(space, colors):
    spline = Color.interpolate(colors, space=space, method="natural")
    points = [spline(i / 2000) for i in range(2001)]
    assert min(point["l"] for point in points) < -0.05
    for point in points:
        assert all(map(math.isfinite, xyz(point)))
        if point["l"] < 0.003:  # no lighter than #010101
            assert max(point.convert("srgb").fit().coords()) < 10 / 255


@pytest.mark.parametrize("suffix", SUFFIXES)
def test_steps_are_equal_in_our_metric(suffix):
    method = "oklchplus" + suffix
    colors = Color.steps(
        ["blue", "yellow"], space="oklabplus" + suffix, max_delta_e=0.05, delta_e=method
    )
    sizes = [x.delta_e(y, method=method) for x, y in pairwise(colors)]
    close(sizes, [Color("blue").delta_e("yellow", method=method) / len(sizes)] * len(sizes))
    assert 0.025 < sizes[0] <= 0.05


@pytest.mark.parametrize("space", LCHS)
@pytest.mark.parametrize("grey", ["white", "black", "#777", "oklch(0.5 0.0000005 200)"])
def test_greys_never_tint(space, grey):
    hue = Color("red").convert(space)["h"]
    close(Color(grey).mix("red", space=space)["h"], hue)
    close(Color.average([grey, "red"], space=space)["h"], hue)


@pytest.mark.parametrize("space", LCHS)
def test_powerless(space):
    grey, other = Color(space, [0.5, 5e-6, 200]), Color(space, [0.5, 0.2, 100])
    close(grey.mix(other, space=space)["h"], 150)
    close(grey.mix(other, space=space, powerless=True)["h"], 100)


@pytest.mark.parametrize("space", SPACES)
def test_carryforward(space):
    mixed = Color("oklch(none 0.1 30)").mix("teal", space=space, carryforward=True)
    close(mixed["l"], Color("teal").convert(space)["l"])
    back = Color(space, [math.nan, 0.1, 0.1]).mix("teal", space="oklch", carryforward=True)
    close(back["l"], Color("teal").get("oklch.l"))


@pytest.mark.parametrize("space", SPACES)
def test_average_and_discrete(space):
    twins = [twin(color, space) for color in ["red", "teal", "gold"]]
    close(
        Color.average(["red", "teal", "gold"], space=space)[:],
        Everything.average(twins, space=space[:5])[:],
    )
    close(Color.discrete(["red", "teal", "gold"], space=space)(0.6)[:], twins[1][:])


@pytest.mark.parametrize(("space", "hue"), [("oklchplus", 115), ("oklchplus-balanced", 200)])
def test_a_lightness_of_none_loses_its_hue_in_the_balanced_space(space, hue):
    first, second = Color(space, [math.nan, 0.1, 30]), Color(space, [0.7, 0.1, 200])
    close(Color.average([first, second], space=space)["h"], hue, 1e-9)
    close(first.mix(second, space=space, powerless=True)["h"], hue, 1e-9)
