"""Even gradients, against the host's own interpolation measured in many small steps."""

import math
import random
from functools import partial
from itertools import pairwise
from statistics import fmean, median, pstdev

import numpy as np
import pytest
from coloraide import cubic_bezier, ease_in, hint, stop

from coloraide_oklchplus import Color
from oklchplus import BALANCED, FLARE, PAPER
from tests.support import close

from .support import Everything, by_brute_force, hex_by_brute_force, lengths

EVEN = {"method": "oklchplus-even"}
TIMES = [i / 20 for i in range(21)]


def even(colors, space="oklab", **options):
    return Everything.interpolate(colors, space=space, **EVEN, **options)


def test_the_middle_of_black_to_red():
    expected = hex_by_brute_force(Color.interpolate(["black", "red"], space="oklab"), 0.5)
    options = {"space": "oklab", "out_space": "srgb", **EVEN}
    found = [
        Color("black").mix("red", **options),
        Color.steps(["black", "red"], steps=9, **options)[4],
        Color.interpolate(["black", "red"], **options)(0.5),
        Color.discrete(["black", "red"], steps=3, **options)(0.4),
    ]
    assert {color.to_string(hex=True) for color in found} == {expected}


def unevenness_and_chroma(ramp):
    """The steps' coefficient of variation in CIEDE2000 and in CAM16-UCS, and the mean chroma."""
    ramp = [color.convert("srgb").fit() for color in ramp]
    ucs = [color.convert("cam16-ucs").coords() for color in ramp]
    by_2000 = [x.delta_e(y, method="2000") for x, y in pairwise(ramp)]
    spreads = [pstdev(x) / fmean(x) for x in (by_2000, [math.dist(*x) for x in pairwise(ucs)])]
    return [*spreads, fmean(color.get("oklch.c") for color in ramp)]


@pytest.mark.parametrize(("space", "gamut"), [("oklab", None), ("oklch", "srgb")])
def test_random_gradients_are_as_even_as_by_brute_force_and_more_so_than_the_hosts(space, gamut):
    rows, shares = [], np.linspace(0, 1, 33)
    for pair in np.random.default_rng(0).random((12, 2, 3)).tolist():
        colors = [Everything("srgb", rgb) for rgb in pair]
        host = Everything.interpolate(colors, space=space)
        path = (lambda t, host=host: host(t).fit(gamut)) if gamut else host
        ramps = (
            even(colors, space, gamut=gamut).steps(33),
            by_brute_force(path, shares),
            host.steps(33),
        )
        rows.append([unevenness_and_chroma(ramp) for ramp in ramps])
    ours, expected, hosts = np.mean(rows, axis=0)
    close(ours[:2], expected[:2], 0.005)
    close(ours[2], expected[2], 0.0005)
    assert (ours[:2] < hosts[:2]).all()


@pytest.mark.parametrize(
    ("colors", "space", "options"),
    [
        (["black", "gold"], "srgb", {}),
        (["black", "gold"], "oklab", {"parameters": FLARE}),
        (["navy", "white"], "lab", {"parameters": PAPER}),
        (["red", "cyan"], "oklab", {}),
        (["red", "orange"], "oklch", {"hue": "longer"}),
        (["white", "teal"], "hsl", {}),
        (["oklch(none 0.1 30)", "oklch(0.7 0.2 none)"], "oklch", {}),
        (["rgb(0 0 0 / 0.3)", "rgb(255 0 0 / 0.3)"], "oklab", {}),
        (["blue", "yellow", "teal"], "lab", {"path": "natural", "spread": True}),
        (["navy", "orange", "pink"], "oklab", {"path": "monotone", "spread": True}),
        (["black", "red", stop("gold", 0.6), "white"], "oklab", {"spread": True}),
        (["teal", "gold"], "oklch", {"gamut": "srgb", "hue": "longer"}),
        (["color(rec2020 0 1 0)", "orange"], "oklch", {"gamut": "display-p3"}),
    ],
)
def test_the_hosts_colors_at_equal_lengths(colors, space, options):
    host = Everything.interpolate(
        colors, space=space, method=options.get("path"), hue=options.get("hue", "shorter")
    )
    path = (lambda t: host(t).fit(options["gamut"])) if "gamut" in options else host
    expected = by_brute_force(path, TIMES, options.get("parameters", BALANCED))
    ours = even(colors, space, **options)
    for t, color in zip(TIMES, expected, strict=True):
        assert ours(t).delta_e(color, method="oklchplus-balanced") < 5e-4
        close(ours(t).alpha(), color.alpha())


@pytest.mark.parametrize("space", ["oklab", "oklch", "srgb"])
def test_even_in_its_own_ruler(space):
    rng, worst = random.Random(0), []
    for _ in range(12):
        ramp = even([f"#{rng.randrange(1 << 24):06x}" for _ in "12"], space).steps(129)
        steps = np.reshape(lengths(ramp), (32, 4)).sum(1)
        worst.append(np.abs(steps / steps.mean() - 1).max())
    assert max(worst) < 0.01
    assert median(worst) < 0.001


@pytest.mark.filterwarnings("ignore:.*css-linear:DeprecationWarning")
@pytest.mark.parametrize("path", ["linear", "css-linear", "continuous", "monotone", "catrom"])
@pytest.mark.parametrize("gamut", [None, "srgb"])
def test_given_colors_keep_their_positions_exactly(path, gamut):
    colors = [stop("blue", 0.125), stop("white", 0.25), "rgb(255 0 0 / 0.5)", stop("black", 0.75)]
    host = Everything.interpolate(colors, space="oklch", method=path)
    ours = even(colors, "oklch", path=path, gamut=gamut)
    for t in (-1, 0, 0.125, 0.25, 0.5, 0.75, 1, 2):
        close(ours(t)[:], host(t)[:], 0)


def test_each_leg_is_paced_on_its_own():
    whole = even(["black", stop("red", 0.2), "white"])
    close(whole(0.1)[:], even(["black", "red"])(0.5)[:])
    close(whole(0.4)[:], even(["red", "white"])(0.25)[:])


def test_spread_keeps_the_ends_and_hard_stops():
    # Grays lie on one line, so their distances add up.
    grays = [Color("oklabplus-balanced", [lightness, 0, 0]) for lightness in (0, 0.1, 0.7, 1)]
    colors = [stop(grays[0], 0.1), stop(grays[1], 0.7), stop(grays[2], 0.7), stop(grays[3], 0.9)]
    ours = even(colors, spread=True, out_space="oklabplus-balanced")
    close([ours(t)["l"] for t in (0.1, 0.2, 0.299, 0.301, 0.9)], [0, 0.05, 0.0995, 0.7005, 1], 1e-4)


@pytest.mark.parametrize("spread", [False, True])
@pytest.mark.parametrize("space", ["oklab", "oklch", "oklabplus-balanced"])
@pytest.mark.parametrize(
    "colors",
    [
        ["red"],
        ["red", "red"],
        ["black", "black", "black"],
        ["red", "transparent"],
        ["transparent", "teal", "transparent"],
        ["transparent", "rgb(255 0 0 / 0)"],
        [stop("red", 0.5), stop("blue", 0.5)],
        ["red", stop("red", 0.3), stop("blue", 0.3), "blue"],
        ["rgb(255 0 0 / none)", "rgb(255 0 0 / none)"],
    ],
)
def test_with_no_change_of_color_it_is_the_hosts(colors, space, spread):
    host, ours = Everything.interpolate(colors, space=space), even(colors, space, spread=spread)
    close([ours(t)[:] for t in TIMES], [host(t)[:] for t in TIMES], 1e-9)


def test_an_almost_invisible_color_does_not_take_over():
    close(even(["red", "rgb(0 0 255 / 0.001)"])(0.5).alpha(), 0.5, 0.01)


def test_a_whole_fade_counts_as_half_of_black_to_white():
    """Black to white has a length of 1, so white gets to 1 / (1 + 1/2) of the gradient."""
    path = Color.interpolate(["black", "white", "rgb(255 255 255 / 0)"], spread=True, **EVEN)
    close(path(2 / 3).convert("srgb")[:], [1, 1, 1, 1], 1e-4)
    close(path(5 / 6).alpha(), 0.5, 1e-4)


def test_a_change_of_both_color_and_alpha():
    """The metric is ds² = (alpha · dL')² + (d alpha / 2)², and here alpha = 1 − t / 2, L' = t."""
    t = np.linspace(0, 1, 10_001)
    covered = np.cumsum([0, *np.hypot(1 - (t[1:] + t[:-1]) / 4, 1 / 4)])
    options = {"space": "oklabplus-balanced", "premultiplied": False, **EVEN}
    path = Color.interpolate(["black", "rgb(255 255 255 / 0.5)"], **options)
    for share in (0.25, 0.5, 0.75):
        close(path(share)["l"], np.interp(share, covered / covered[-1], t), 2e-4)


def test_extrapolation_does_not_change_the_spacing_between_the_ends():
    path = Color.interpolate(["black", "white"], space="oklab", extrapolate=True, **EVEN)
    close([path(x).get("oklabplus-balanced.l") for x in (0.25, 0.5, 0.9)], [0.25, 0.5, 0.9], 2e-4)


def test_an_undefined_alpha_hides_nothing():
    unset = even(["rgb(0 0 0 / none)", "rgb(255 0 0 / none)"])
    close(unset(0.5).coords(), even(["black", "red"])(0.5).coords())
    colors = ["rgb(0 0 0 / none)", "rgb(255 255 255 / none)", "black"]
    close(even(colors, spread=True)(0.5).coords(), [1, 0, 0], 1e-4)


def test_a_carried_lightness_keeps_its_chroma_on_the_even_path_alone():
    mix = partial(Color("oklch(none 0.1 30)").mix, "oklch(0.7 0.1 30)", carryforward=True)
    close(mix(space="oklchplus-balanced").get("oklch.c"), 0.039, 5e-4)
    close(mix(space="oklch", **EVEN)["c"], 0.1)


def test_easings_domain_and_padding_act_on_the_even_pace():
    ends, plain = ["black", "red"], even(["black", "red"])
    close(even(["black", hint(0.2), "red"])(0.2)[:], plain(0.5)[:])
    close(even(ends, progress=ease_in)(0.3)[:], plain(ease_in(0.3))[:])
    close(even(ends, domain=[10, 20, 60])(40)[:], plain(0.75)[:])
    close(even(ends, padding=0.25)(0)[:], plain(0.25)[:])
    one = even(ends, progress={"l": ease_in})(0.3)
    close(one[:], [plain(ease_in(0.3))[0], *plain(0.3)[1:]])


def test_beyond_the_ends_the_path_goes_on():
    overshoot = cubic_bezier(0.3, -0.9, 0.7, 1.9)
    for options, t in [({}, -0.2), ({}, 1.5), ({"progress": overshoot}, 0.1)]:
        options |= {"space": "oklab", "extrapolate": True}
        close(
            even(["navy", "red"], **options)(t)[:],
            Color.interpolate(["navy", "red"], **options)(t)[:],
        )


def test_mapped_colors_are_inside_to_the_last_digit():
    ramp = even(["blue", "yellow", "red"], "oklch", gamut="srgb", out_space="srgb").steps(65)
    assert all(color.in_gamut(tolerance=0) for color in ramp)


def test_a_color_within_the_hosts_tolerance_of_the_gamut_is_mapped_too():
    just_outside = Color("srgb", [1.00005, 0.5, 0.5])
    assert just_outside.in_gamut()
    assert even([just_outside, "blue"], gamut="srgb")(0).in_gamut("srgb", tolerance=1e-9)


def test_no_time_is_spent_on_a_jump():
    class Jumping(type(Color.FIT_MAP["raytrace"])):
        NAME = "jumping"

        def fit(self, color, space, **options):
            color.update("blue")

    class Mine(Color):
        FIT = "jumping"

    Mine.register(Jumping())
    ends = ["gray", "oklab(1.4 0 0)"]
    ramp = Mine.steps(ends, steps=9, space="oklab", gamut="srgb", **EVEN)
    expected = even(["gray", "white"]).steps(9)
    close([x[:] for x in ramp[:-1]], [x[:] for x in expected[:-1]], 1e-4)


def test_a_path_with_no_finite_color_or_no_end_of_detail():
    assert even(["red", Color("oklab", [math.inf, 0, 0])])(0.5)["l"] == math.inf
    whirl = even(["oklch(0.7 0.1 0)", "oklch(0.7 0.1 1234567891)"], "oklch", hue="specified")
    close(whirl(0.3)["c"], 0.1)


@pytest.mark.parametrize(
    ("options", "error", "message"),
    [
        ({"path": "curvy"}, ValueError, "path must be one of .*'linear'.*'monotone'.*got 'curvy'"),
        ({"path": "oklchplus-even"}, ValueError, "path must be one of"),
        ({"gamut": "p3"}, ValueError, "gamut must be one of .*'srgb'.*'display-p3'.*got 'p3'"),
        ({"gamut": "oklab"}, ValueError, "gamut must be one of"),
        ({"spread": "no"}, ValueError, "spread must be True or False"),
        ({"parameters": 0.7}, TypeError, "parameters must"),
    ],
)
def test_errors(options, error, message):
    with pytest.raises(error, match=message):
        even(["red", "blue"], **options)


def test_a_weighted_mix_is_refused():
    if not hasattr(Color, "weighted_mix"):
        pytest.skip("this ColorAide has no weighted mix")
    with pytest.raises(ValueError, match="no path"):
        Color.weighted_mix(["red", "blue"], **EVEN)


def test_a_path_that_has_one_space():
    class Physical(type(Color.INTERPOLATE_MAP["linear"])):
        NAME = "physical"

        def get_space(self, space, color_cls):
            return "xyz-d65"

    class Mine(Color):
        pass

    Mine.register(Physical())
    with pytest.raises(ValueError, match="pass space='xyz-d65'"):
        Mine("red").mix("blue", path="physical", **EVEN)
    mixed = Mine("black").mix("white", path="physical", space="xyz-d65", **EVEN)
    close(mixed.convert("oklabplus-balanced")["l"], 0.5, 0.005)  # The manual promises 1%.


@pytest.mark.parametrize("out_space", [None, "srgb", "hsl", "rec2100-hlg", "rec2100-pq", "lab"])
def test_colors_are_mapped_before_they_are_converted(out_space):
    options = {"space": "oklch", "method": "oklchplus-even", "gamut": "srgb"}
    color = Color.interpolate(["red", "lime"], out_space=out_space, **options)(0.375)
    assert color.space() == (out_space or "oklch")
    host = Color.interpolate(["red", "lime"], space="oklch")
    assert color.convert("srgb").to_string(hex=True) == hex_by_brute_force(
        lambda t: host(t).fit("srgb"), 0.375
    )
