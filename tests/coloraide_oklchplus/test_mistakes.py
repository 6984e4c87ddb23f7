"""Ordinary mistakes are heard, and the advice leads to the right result.

Any warning that a test here does not expect fails it.
"""

import json
import math
import re
from collections import Counter
from itertools import pairwise

import coloraide
import pytest
from coloraide import hint, stop

from coloraide_oklchplus import Color, css_gradient, gradient_stops
from tests.support import close

from .support import Everything

EVEN = {"method": "oklchplus-even"}
ENDS = ["red", "lime", "blue"]


def test_an_option_that_delta_e_does_not_have():
    red, method = Color("red"), "oklchplus-balanced"
    with pytest.raises(TypeError, match=r"no option 'scale'.*'scalar' and 'parameters'"):
        red.delta_e("blue", method=method, scale="CIEDE2000")
    plain = red.delta_e("blue", method=method)
    close(red.delta_e("blue", method=method, scalar="CIEDE2000"), 87 * plain)
    with pytest.raises(TypeError, match="no option 'preset'"):
        red.closest(["blue", "tomato"], method=method, preset="flare")


def test_the_hosts_own_calls_of_delta_e_are_quiet():
    class Ours(Everything):
        DELTA_E = "oklchplus-balanced"

    assert Ours("red").closest(["blue", "tomato"]) == Ours("tomato")
    assert len(Ours.steps(["red", "blue"], max_delta_e=0.1)) > 9
    assert len(Ours("red").harmony("mono")) == 5
    for method in Ours.FIT_MAP:
        assert (
            Ours("color(display-p3 0 1 0)")
            .fit("srgb", method=method)
            .in_gamut("srgb", tolerance=1e-9)
        )


@pytest.mark.parametrize(
    ("given", "meant", "value"),
    [
        ("spred", "spread", True),
        ("Gamut", "gamut", "srgb"),
        ("params", "parameters", "paper"),
        ("paths", "path", "natural"),
    ],
)
def test_a_misspelt_option_of_even_spacing(given, meant, value):
    options = {"steps": 5, "space": "oklch", **EVEN}
    with pytest.raises(TypeError, match=f"no option '{given}'.*named '{meant}'"):
        Color.steps(ENDS, **options, **{given: value})
    assert Color.steps(ENDS, **options) != Color.steps(ENDS, **options, **{meant: value})


def test_fit_is_no_option_of_even_spacing():
    options = {"steps": 9, "space": "oklch", **EVEN}
    with pytest.raises(TypeError, match="no option 'fit'; pass gamut='srgb'"):
        Color.steps(["blue", "yellow"], fit="clip", **options)
    assert all(x.in_gamut("srgb") for x in Color.steps(["blue", "yellow"], gamut="srgb", **options))


@pytest.mark.parametrize("name", ["end_cond", "tension", "gamma", "speed"])
def test_an_option_that_may_be_the_paths_is_quiet(name):
    assert len(Color.steps(ENDS, steps=3, path="bspline", **EVEN, **{name: "natural"})) == 3


@pytest.mark.parametrize("export", [css_gradient, gradient_stops])
@pytest.mark.parametrize(
    "colors",
    [
        [{"color": "red", "position": 0}, {"color": "blue", "position": 1}],
        [(0, "red"), (1, "blue")],
        [(1, 0, 0), (0, 0, 1)],
    ],
)
def test_a_wrong_form_of_the_colors_is_shown_the_right_ones(export, colors):
    with pytest.raises(TypeError, match="colors must be a list such as") as caught:
        export(colors)
    forms = re.findall(r"\[.*?\]", str(caught.value).partition("such as")[2])
    results = [gradient_stops(eval(form, {"stop": stop}), "srgb", output="hex") for form in forms]
    assert results == [[("#ff0000", 0), ("#0000ff", 1)]] * 4


def test_pairs_are_stops():
    stops = [("#ff0000", 0), ("#ffffff", 0.2), ("#0000ff", 1)]
    for colors in (stops, json.loads(json.dumps(stops)), dict(stops).items()):
        assert gradient_stops(colors, "srgb", output="hex") == stops
    assert css_gradient(stops) == css_gradient(["red", "white 20%", "blue"])
    with pytest.raises(ValueError, match="far outside"):
        css_gradient([("red", 0), ("blue", 100)])


@pytest.mark.parametrize("export", [css_gradient, gradient_stops])
@pytest.mark.parametrize(
    ("colors", "meant"),
    [
        (dict.fromkeys(["red", "red", "blue"]), ["red", "blue"]),
        (dict.fromkeys(["red 10%", "30%", "blue"]), ["red 10%", "30%", "blue"]),
        ({"red": 0, "white": 0.2, "blue": 1}, ["red", "white 20%", "blue"]),
        ({"blue": 1, "red": 0, "white": "20%"}, ["red", "white 20%", "blue"]),
        ({"red": 0.5, "blue": 0.5}, ["red 50%", "blue 50%"]),
    ],
)
def test_a_dictionary_of_colors(export, colors, meant):
    assert export(colors) == export(meant)


def test_a_dictionary_of_angles():
    conic = css_gradient({"red": 0, "blue": "90deg"}, kind="conic")
    assert conic == css_gradient(["red", "blue 25%"], kind="conic")


@pytest.mark.parametrize("export", [css_gradient, gradient_stops])
@pytest.mark.parametrize(
    "colors",
    [
        *({"red": 0, "blue": x} for x in (100, 10**400, "sky", "9px", True, None, [1], math.nan)),
        dict.fromkeys(ENDS, 0),
        Counter(ENDS),
        {"red 10%": 0, "blue": 1},
        {"red": 0, "30%": 0.3, "blue": 1},
        {"red": 0, hint(0.3): 0.3, "blue": 1},
    ],
)
def test_values_that_cannot_all_be_positions_are_refused(export, colors):
    with pytest.raises(ValueError, match=r"not all positions.*list\(colors\)"):
        export(colors)
    assert export(list(colors)) == export(dict.fromkeys(colors))


@pytest.mark.parametrize("export", [css_gradient, gradient_stops])
@pytest.mark.parametrize("colors", [set(ENDS), frozenset(ENDS)])
def test_a_set_has_no_order(export, colors):
    with pytest.raises(TypeError, match=r"has no order.*a list such as"):
        export(colors)


def test_the_hosts_dictionaries_and_ordered_keys_are_still_colors():
    for colors in ([Color(x).to_dict() for x in ENDS], dict.fromkeys(ENDS).keys()):
        assert css_gradient(colors) == css_gradient(ENDS)


def test_a_hue_method_in_a_space_without_hue():
    options = {"output": "hex", "hue": "longer"}
    with pytest.raises(ValueError, match='has no hue; pass space="oklch"'):
        css_gradient(["red", "red"], kind="conic", **options)
    wheel = gradient_stops(["red", "red"], space="oklch", **options)
    assert {int(Color(color).get("oklch.h") // 60) for color, _ in wheel} == {0, 1, 2, 3, 4, 5}
    assert css_gradient(ENDS, hue="shorter") == css_gradient(ENDS)


@pytest.mark.parametrize("options", [{"method": "bspline"}, {**EVEN, "path": "bspline"}])
def test_a_spline_reaches_its_ends_if_the_host_has_that_option(options):
    export = {"space": "srgb", "output": "hex", "end_cond": "natural", **options}
    hosts = coloraide.Color.interpolate(ENDS, space="srgb", method="bspline", end_cond="natural")
    if hasattr(hosts, "end_cond"):
        stops = gradient_stops(ENDS, **export)
        assert (stops[0], stops[-1]) == (("#ff0000", 0), ("#0000ff", 1))
    else:
        with pytest.raises(TypeError, match="a ColorAide that has it"):
            gradient_stops(ENDS, **export)


@pytest.mark.parametrize("fit", ["clip", "raytrace"])
@pytest.mark.parametrize("method", ["linear", "oklchplus-even"])
def test_fit_alone_is_the_gamut_sRGB(fit, method):
    options = {"space": "oklch", "method": method, "fit": fit}
    alone = gradient_stops(["blue", "yellow"], **options)
    assert alone == gradient_stops(["blue", "yellow"], gamut="srgb", **options)


def test_even_spacing_knows_of_fit_alone():
    stops = gradient_stops(["blue", "yellow"], "oklch", 0.1, fit="clip", **EVEN)
    shown = Color.steps([stop(*pair) for pair in stops], steps=17, space="oklab")
    steps = [x.delta_e(y, method="oklchplus-balanced") for x, y in pairwise(shown)]
    assert max(steps) < 1.2 * min(steps)


def test_an_end_condition_without_a_spline():
    with pytest.raises(TypeError, match="'end_cond' needs a spline"):
        css_gradient(ENDS, end_cond="natural")


def test_spread_removes_a_band():
    options = {"space": "oklab", "spread": True, "output": "hex", **EVEN}
    stops = gradient_stops(["red 0% 30%", "blue"], **options)
    assert {position for color, position in stops if color == "#ff0000"} == {0}


def test_percentages_that_were_given_as_numbers():
    options = {"space": "srgb", "output": "hex"}
    with pytest.raises(ValueError, match="'white 50%', or divide by 100"):
        gradient_stops(["red", stop("white", 20), "blue"], **options)
    for white in ("white 20%", stop("white", 20 / 100)):
        assert gradient_stops(["red", white, "blue"], **options)[1] == ("#ffffff", 0.2)

    with pytest.raises(ValueError, match="Divide percentages by 100"):
        gradient_stops(["black", hint(30), "white", "red"], **options)
    with pytest.raises(TypeError, match="write a hint as text"):
        gradient_stops(["black", 0.15, "white 50%", "red"], **options)
    for middle in (hint(30 / 100), "15%"):
        stops = gradient_stops(["black", middle, "white 50%", "red"], **options)
        shown = Color.interpolate([stop(*pair) for pair in stops], space="srgb")
        close(shown(0.15).coords(), [0.5] * 3, 0.01)


def test_a_tolerance_that_hex_cannot_meet():
    with pytest.raises(ValueError, match="use output='oklab'"):
        gradient_stops(["#123456", "oklab(0.5 0.0123 0)"], "oklab", 0.01, output="hex")
    stops = gradient_stops(["#123456", "oklab(0.5 0.0123 0)"], "oklab", 0.01, output="oklab")
    assert stops[1:] == [("oklab(0.5 0.0123 0)", 1)]


def test_a_space_of_another_class():
    with pytest.raises(ValueError, match="pass colors of a class that has it"):
        gradient_stops(["black", "white"], "cmy", output="hex")
    stops = gradient_stops([Everything("black"), Everything("white")], "cmy", output="hex")
    assert stops == [("#000000", 0), ("#ffffff", 1)]
