import math
import random
import re
from itertools import product

import numpy as np
import pytest
from coloraide import ease_in_out, hint, stop
from coloraide.everything import ColorAll

from coloraide_oklchplus import Color, css_gradient, gradient_stops
from coloraide_oklchplus._css.curve import ExactGradient
from coloraide_oklchplus._css.layout import arrange
from tests.coloraide_oklchplus.support import BALANCED_SPACES, PAST_BLACK, Everything
from tests.support import close

from .gradient_cases import CASES, EVEN, on_screen, true_gradient


def parsed(css, **options):
    """The CSS as the host's own interpolation, which follows the CSS specification."""
    found = re.findall(r", (#\w+|oklab\([^)]*\)) (-?[\d.]+)%", css)
    stops = [stop(color, float(percent) / 100) for color, percent in found]
    space = "oklab" if " in oklab" in css else "srgb"
    return Color.interpolate(stops, space=space, out_space="srgb", **options)


def worst_error(css, true, **options):
    shown, worst = parsed(css, **options), 0
    for i in range(702):
        pair = true(i / 701), shown(i / 701)
        if pair[0].alpha() == 1 and " in oklab" in css:
            worst = max(worst, pair[0].delta_e(pair[1], method="2000"))
        for backdrop in ["white"] if pair[0].alpha() == 1 else ["white", "black"]:
            first, second = (on_screen(color, backdrop) for color in pair)
            worst = max(worst, first.delta_e(second, method="2000"))
    return worst


@pytest.mark.parametrize("output", ["oklab", "hex"])
@pytest.mark.parametrize("case", CASES)
def test_within_tolerance_with_few_stops(case, output):
    colors, options = CASES[case]
    css = css_gradient(colors, output=output, **options)
    # Far under the tolerance would mean wasted stops.
    assert 0.3 < worst_error(css, true_gradient(colors, **options)) <= 0.5
    assert css.count("%") <= 12 * (len(colors) - 1) + (8 if output == "hex" else 1)


@pytest.mark.parametrize("seed", range(6))
def test_random_gradients(seed):
    rng = random.Random(seed)
    colors = [f"#{rng.randrange(1 << 24):06x}" for _ in range(2)]
    space, tolerance = rng.choice(["oklabplus", "oklchplus-flare"]), rng.choice([0.05, 0.2, 2])
    css = css_gradient(colors, space, tolerance)
    assert worst_error(css, true_gradient(colors, space)) <= tolerance


@pytest.mark.parametrize(
    ("colors", "space"),
    [(["#00ff2b80", "#00ff00"], "oklchplus"), (["#51ff98", "#00ed0080"], "oklchplus-flare")],
)
def test_spikes_where_a_channel_starts_to_clip(colors, space):
    css = css_gradient(colors, space, hue="longer")
    assert worst_error(css, true_gradient(colors, space, hue="longer")) <= 0.5


def test_hex_stops_hold_without_premultiplying_as_in_SVG():
    colors = ["red", "rgb(0 0 255 / 0.2)", "transparent"]
    css = css_gradient(colors, output="hex")
    assert worst_error(css, true_gradient(colors), premultiplied=False) <= 0.5
    assert gradient_stops(["red", "transparent"], output="hex") == [
        ("#ff0000", 0),
        ("#ff000000", 1),
    ]


def test_format():
    number = r"-?\d+(\.\d+)?"
    pattern = (
        rf"linear-gradient\(to right in oklab(, oklab\({number} {number} {number}\) {number}%)+\)"
    )
    assert re.fullmatch(pattern, css_gradient(["red", "blue"]))
    assert css_gradient(["black", "white"], "oklab") == (
        "linear-gradient(to right in oklab, oklab(0 0 0) 0%, oklab(1 0 0) 100%)"
    )


def test_given_colors_are_kept_and_unchanged():
    gold = Color("gold")
    stops = gradient_stops(["red", stop(gold, 0.3), "blue"], output="hex")
    assert {("#ff0000", 0), ("#ffd700", 0.3), ("#0000ff", 1)} <= set(stops)
    assert gold == Color("gold")


def test_a_narrow_band_is_not_missed():
    colors = [stop("white", 0.1231), stop("red", 0.1232), stop("white", 0.1233)]
    close(parsed(css_gradient(colors))(0.1232).coords(), [1, 0, 0], 1e-3)


def test_lightness_is_clamped_as_in_CSS():
    assert gradient_stops(["oklab(1.5 0 0)", "oklab(-1 0 0)"])[0] == ("oklab(1 0 0)", 0)


def test_a_space_of_the_colors_own_class():
    colors = [Everything("red"), "blue"]
    true = Everything.interpolate(colors, space="din99o", out_space="srgb")
    assert worst_error(css_gradient(colors, "din99o"), lambda at: Color(true(at))) <= 0.5


@pytest.mark.parametrize(
    ("direction", "written"),
    [
        ("to top left", "to top left"),
        ("To Bottom", "to bottom"),
        ("-.25turn", "-.25turn"),
        (90, "90deg"),
        (0, "0deg"),
        (22.5, "22.5deg"),
        (np.int64(90), "90deg"),
        (np.float32(-22.5), "-22.5deg"),
        ("1e2deg", "1e2deg"),
        ("to  top", "to top"),
    ],
)
def test_direction(direction, written):
    css = css_gradient(["gray", "gray"], direction=direction)
    assert css.startswith(f"linear-gradient({written} in oklab, ")


@pytest.mark.parametrize(
    "bad",
    [
        "right",
        "to left right",
        "45",
        "1e999deg",
        "circle",
        "to r\u0131ght",
        np.True_,
        "",
        "45deg\n",
        "to right, red); x:(",
        "\u0664\u0665deg",
        math.nan,
        math.inf,
        None,
        True,
    ],
)
def test_bad_direction(bad):
    with pytest.raises(ValueError, match="direction must"):
        css_gradient(["red", "blue"], direction=bad)


@pytest.mark.parametrize(
    ("arguments", "error", "message"),
    [
        ({"colors": []}, ValueError, "at least two"),
        ({"colors": ["red", hint(0.5)]}, ValueError, "at least two"),
        ({"colors": "red"}, TypeError, "list of two"),
        ({"colors": ["red", "blue); x:("]}, ValueError, "not a valid color"),
        ({"colors": ["red", stop("blue", math.nan)]}, ValueError, "position"),
        (
            {"colors": ["red", Color("oklab", [math.inf, 0, 0])], "space": "oklab"},
            ValueError,
            "finite",
        ),
        *(
            ({"colors": ["black", middle, "black"]}, ValueError, "percentages")
            for middle in [stop("white", 50), stop("white", 2), stop("white", -20), hint(30)]
        ),
        *(
            ({"colors": ["black", middle, "black"]}, ValueError, "percentages")
            for middle in ["white 5000%", "white 20px", "white 0.5", "white 90deg", "30"]
        ),
        *(
            ({"colors": colors}, ValueError, "alone between two colors")
            for colors in [
                ["red", "blue", hint(0.3)],
                ["red", "blue", "90%"],
                ["10%", "red", "blue"],
                ["red", hint(0.3), ease_in_out, "blue"],
                ["red", "20%", "30%", "blue"],
            ]
        ),
        ({"colors": ["red", hint(1.5), "blue"]}, ValueError, "from 0 to 1"),
        ({"colors": ["red", "blue 10% 20% 30%"]}, ValueError, "too many positions"),
        ({"colors": ["red", "10% 20%", "blue"]}, ValueError, "too many positions"),
        ({"colors": ["red", "20% blue"]}, ValueError, "not a valid color"),
        ({"colors": ["red", ""]}, ValueError, "not a valid color"),
        ({"colors": ["red", 0.3, "blue"]}, TypeError, "not a color"),
        ({"colors": ["red", None, "blue"]}, TypeError, "not a color"),
        ({"colors": ["red", stop("blue", "50%")]}, ValueError, "finite number"),
        ({"kind": "diamond"}, ValueError, "kind must"),
        ({"tolerance": 0}, ValueError, "tolerance must"),
        ({"tolerance": math.nan}, ValueError, "tolerance must"),
        ({"tolerance": 1e-9}, ValueError, "cannot be met"),
        ({"tolerance": 0.02, "output": "hex"}, ValueError, "cannot be met.*8 bits"),
        ({"progress": lambda t: t * 1e5 % 1}, ValueError, "cannot be met"),
        ({"space": "oklab+"}, ValueError, "space 'oklab\\+'"),
        ({"output": "rgb"}, ValueError, "output must"),
        ({"fit": "nearest"}, ValueError, "fit must"),
        ({"gamut": "oklab"}, ValueError, "gamut must be one of.*'display-p3'"),
        ({"path": "curvy", **EVEN}, ValueError, "path must be one of.*'monotone'"),
        ({"spread": True}, TypeError, "'spread' needs method='oklchplus-even'"),
        ({"hues": "longer"}, TypeError, "Unknown option 'hues'"),
    ],
)
def test_errors(arguments, error, message):
    with pytest.raises(error, match=message):
        css_gradient(**{"colors": ["red", "blue"], **arguments})


R, G, B, K = "#ff0000", "#00ff00", "#0000ff", "#000000"


@pytest.mark.parametrize(
    ("colors", "expected"),
    [
        (["red 20%", "blue"], [(R, 0), (R, 0.2), (B, 1)]),
        (["red 20% 40%", " rgb(0 0 255)  6e1% "], [(R, 0), (R, 0.2), (R, 0.4), (B, 0.6), (B, 1)]),
        (["red 0", "lime", "blue", "black 75%"], [(R, 0), (G, 0.25), (B, 0.5), (K, 0.75), (K, 1)]),
        (["red 50%", "lime", "blue 20%"], [(R, 0), (R, 0.5), (G, 0.5), (B, 0.5), (B, 1)]),
        (["red 0% 50%", "blue 0 100%"], [(R, 0), (R, 0.5), (B, 0.5), (B, 1)]),
        (["red 0%", "lime 0%", "blue 100%", "black"], [(R, 0), (G, 0), (B, 1), (K, 1)]),
        (["red", "lime 120%", "blue"], [(R, 0), ("#2ad500", 1), (G, 1.2), (B, 1.2)]),
        ([stop(R, -0.25), stop(B, np.float32(1))], [(R, -0.25), ("#cc0033", 0), (B, 1)]),
        ([R, stop(G, 0.5), stop(K, 0.5 + 1e-8), B], [(R, 0), (G, 0.5), (K, 0.5), (B, 1)]),
        (["red", "lime 50%", "blue", "black"], [(R, 0), (G, 0.5), (B, 0.75), (K, 1)]),
        (["red 50%", "50%", "blue 50%"], [(R, 0), (R, 0.5), (B, 0.5), (B, 1)]),
        (
            ["black", "red 50%", "lime 50%", "blue 50%", "black"],
            [(K, 0), (R, 0.5), (G, 0.5), (B, 0.5), (K, 1)],
        ),
        (["red", "#336699 100%", "#669933"], [(R, 0), ("#336699", 1), ("#669933", 1)]),
        (["red 0% 100%"], [(R, 0), (R, 1)]),
        (["red", hint(0), "blue"], [(R, 0), (B, 1e-6), (B, 1)]),
        (["red", "100%", "blue"], [(R, 0), (R, 0.999999), (B, 1)]),
        (["red", hint(1), "blue"], [(R, 0), (R, 0.999999), (B, 1)]),
        (["rgb(255 0 0 / none)"] * 2, [(R + "00", 0), (R + "00", 1)]),
    ],
)
def test_no_color_or_position_is_lost(colors, expected):
    """By hand, from CSS's rules. In sRGB, hex stops need none between them."""
    assert gradient_stops(colors, "srgb", output="hex") == expected


@pytest.mark.parametrize("before", [[], ["gold"]])
def test_a_CSS_hint_is_a_place_on_the_whole_gradient(before):
    css = css_gradient([*before, "red 20%", "30%", "blue 60%"])
    true = true_gradient([*before, stop("red", 0.2), hint(0.25), stop("blue", 0.6)])
    assert worst_error(css, true) <= 0.5


def test_a_conic_gradient_takes_angles():
    by_angle = css_gradient(["red 90deg", "0.4turn", "blue 200grad"], kind="conic")
    assert by_angle == css_gradient(["red 25%", "40%", "blue 50%"], kind="conic")
    assert by_angle.startswith("conic-gradient(from 0deg at center in oklab, ")
    assert css_gradient([R, B], kind="conic", direction=90).startswith("conic-gradient(from 90deg ")


@pytest.mark.parametrize("kind", ["radial", "conic"])
@pytest.mark.parametrize(
    "bad",
    [
        "to right",
        "45deg",
        "circle 50%",
        "circle -5px",
        "ellipse 5px",
        "at left right",
        "at top 30%",
        "at 30 40",
        "from 90",
        "at center from 90deg",
        "at center, red); x:(",
        "at center;",
        "at center}",
        "at center /*",
        "at center\n",
        "at calc(1px)",
        "at center in hsl",
    ],
)
def test_bad_preludes(kind, bad):
    with pytest.raises(ValueError, match=f"direction must be, for a {kind}"):
        css_gradient([R, B], kind=kind, direction=bad)


@pytest.mark.parametrize("space", ["oklabplus", "oklchplus-balanced", "oklab"])
@pytest.mark.parametrize("other", ["teal", Color("teal"), Color("teal").convert("oklabplus")])
def test_colors_of_another_class(space, other):
    held = ColorAll("orange").convert("okhsl")
    css = css_gradient([held, stop(other, 0.8)], space)
    assert worst_error(css, true_gradient(["orange", stop("teal", 0.8)], space)) <= 0.5
    assert (type(held), held.space()) == (ColorAll, "okhsl")
    assert "oklabplus" not in ColorAll.CS_MAP


def test_none_is_carried_forward_from_another_class():
    colors = [ColorAll("okhsl", [math.nan, 0.5, 0.6]), "teal"]
    true = Everything.interpolate(colors, space="oklchplus", carryforward=True, out_space="srgb")
    css = css_gradient(colors, "oklchplus", carryforward=True)
    assert worst_error(css, lambda at: Color(true(at))) <= 0.5


@pytest.mark.parametrize("options", [{"output": "oklab"}, {"output": "hex"}, {"fit": "clip"}])
@pytest.mark.parametrize("space", BALANCED_SPACES)
@pytest.mark.parametrize("colors", PAST_BLACK)
def test_splines_past_black_do_not_flash(colors, space, options):
    spline = Color.interpolate(colors, space=space, method="natural")
    shown = parsed(css_gradient(colors, space, method="natural", **options))
    dark = [at for at in np.linspace(0, 1, 2001) if spline(at)["l"] < 0.003]  # under #010101
    assert len(dark) > 100
    assert max(max(shown(at).clip().coords()) for at in dark) < 16 / 255


@pytest.mark.parametrize("fit", [None, "clip", "oklch-chroma"])
@pytest.mark.parametrize("spacing", [{}, EVEN])
def test_fit_maps_into_the_gamut(fit, spacing):
    class Fitted(Color):
        FIT = fit or Color.FIT

    colors, options = ["color(rec2020 0 1 0)", "orange"], {"gamut": "display-p3", **spacing}
    mapped = Fitted.interpolate(colors, space="oklch", **options)
    css = css_gradient(colors, "oklch", fit=fit, **options)
    assert worst_error(css, lambda at: Color(mapped(at).fit("display-p3").convert("srgb"))) <= 0.5
    assert not parsed(css)(0).in_gamut("srgb", tolerance=0.1)


def test_spacing_colors_of_a_class_without_the_plugin():
    ours = css_gradient(["black", "red"], "oklab", **EVEN)
    assert css_gradient([ColorAll("black"), "red"], "oklab", **EVEN) == ours
    assert "oklchplus-even" not in ColorAll.INTERPOLATE_MAP


@pytest.mark.parametrize(("order", "percent"), [(1, 0), (-1, 100)])
def test_an_end_that_hex_cannot_hold_is_an_error(order, percent):
    with pytest.raises(ValueError, match=rf"cannot be met near {percent}\.0%"):
        css_gradient(["rgb(100.5 100.5 99.5)", "white"][::order], output="hex", tolerance=0.05)


def test_a_hex_stop_is_the_closest_looking_color():
    """Rounding each channel alone would give the tinted #656464."""
    given = Color("rgb(100.6 100.4 100.4)")
    around = [Color(f"rgb({r} {g} {b})") for r, g, b in product([100, 101], repeat=3)]
    closest = given.closest(around, method="2000").to_string(hex=True)
    assert closest != given.to_string(hex=True)
    assert gradient_stops([given, given], output="hex") == [(closest, 0), (closest, 1)]


def test_stops_are_mapped_by_the_method_that_is_named():
    green = Color("color(rec2020 0 1 0)")
    for fit in ("clip", "oklch-chroma", "lch-chroma"):
        written, _ = gradient_stops([green, green], fit=fit)[0]
        close(
            Color(written).coords(),
            green.clone().fit("srgb", method=fit).convert("oklab").coords(),
            1e-5,
        )


def test_a_transparent_stop_has_the_color_that_fades_to_it_in_every_segment():
    stops = gradient_stops(["red", "transparent", "blue"], "srgb", output="hex")
    assert stops == [(R, 0), (R + "00", 0.5), (B + "00", 0.5), (B, 1)]
    # Without premultiplying, both fade to the black that "transparent" has.
    stops = gradient_stops(
        ["red", "transparent", "blue"], "srgb", output="hex", premultiplied=False
    )
    assert {color for color, position in stops if position == 0.5} == {K + "00"}


@pytest.mark.parametrize("order", [1, -1])
@pytest.mark.parametrize(
    ("color", "space"),
    [
        ("oklab(0.1 0.15 0)", "oklabplus-balanced"),
        ("oklab(0.1 0.12 -0.09)", "oklabplus-balanced"),
        ("oklab(0 0.1 0)", "oklabplus"),
    ],
)
def test_a_given_color_that_is_more_saturated_than_any_display_is_written_as_it_is(
    color, space, order
):
    stops = gradient_stops([color, "white"][::order], space)
    assert stops[::order][0][0] == color


def test_a_spline_near_black_keeps_its_hue_and_has_no_more_chroma_than_lightness():
    colors, options = PAST_BLACK[0], {"method": "natural"}
    spline = Color.interpolate(colors, space="oklabplus-balanced", out_space="oklch", **options)
    curve = ExactGradient(arrange(colors, angles=False), "oklabplus-balanced", None, False, options)
    points = {t: spline((1 + t) / 3).coords() for t in np.linspace(0, 1, 1001)}
    too_saturated = {t: (L, h) for t, (L, C, h) in points.items() if 0 < L < C}
    assert too_saturated
    for t, (L, h) in too_saturated.items():
        close(curve.segments[1](t).coords, Color("oklch", [L, L, h]).convert("oklab").coords())


def test_stops_take_no_angles():
    with pytest.raises(ValueError, match="positions are percentages, such as"):
        gradient_stops(["red", "blue 90deg"])


def test_a_color_is_not_clamped_as_CSS_would():
    (first, _), *_ = gradient_stops(["rgb(300 0 0)", "black"], "oklab")
    close(Color(first).convert("srgb").coords(), [300 / 255, 0, 0], 1e-3)


@pytest.mark.parametrize("gamut", [None, "display-p3"])
@pytest.mark.parametrize("colors", PAST_BLACK)
def test_an_even_spline_that_is_clipped_does_not_flash(colors, gamut):
    options = {"path": "natural", "fit": "clip", "gamut": gamut, **EVEN}
    shown = parsed(css_gradient(colors, "oklabplus-balanced", **options))
    lightness = [shown(at).get("oklab.l") for at in np.linspace(0, 1, 201)]
    falls = np.diff(lightness) < 0
    assert min(lightness) < 0.05
    assert np.count_nonzero(np.diff(falls)) == 1  # down to black, and up again
