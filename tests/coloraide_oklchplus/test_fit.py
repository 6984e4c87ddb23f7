from itertools import product

import pytest

from coloraide_oklchplus import Color, DEOkLChPlus, OkLChPlusChroma
from oklchplus import FLARE
from tests.support import SUFFIXES, close

from .support import SPACES, combvd

METHODS = ["raytrace", "oklch-chroma", "oklchplus-chroma"]


def turn(first, second):
    return abs((first - second + 180) % 360 - 180)


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("suffix", SUFFIXES)
def test_chroma_with_no_inverse(method, suffix):
    ramp = Color.interpolate(["white", "red"], space="oklabplus" + suffix, extrapolate=True)
    beyond_red = ramp(2.2 if suffix == "-balanced" else 3)  # past C' = 1, and short of black
    for color, hue in [
        (Color(f"color(--oklchplus{suffix} 0.5 1.2 30)"), 30),
        (Color(f"color(--oklchplus{suffix} 0.5 1 30)"), 30),
        (beyond_red, Color("red").get(f"oklchplus{suffix}.h")),
    ]:
        assert turn(color.get("oklch.h"), hue) < 0.001
        fitted = color.convert("srgb").fit(method=method)
        assert fitted.in_gamut(tolerance=0)
        assert turn(fitted.get("oklch.h"), hue) < 1


@pytest.mark.parametrize("hue", range(0, 360, 15))
def test_chroma_method(hue):
    color = Color("oklchplus", [0.65, 1.2, hue])
    # With no JND it is pure chroma reduction, which the host's Oklch method does too.
    exact = color.clone().fit("srgb", method="oklchplus-chroma", jnd=0)
    hosts = color.clone().fit("srgb", method="oklch-chroma", jnd=0)
    close(exact.coords()[:2], hosts.coords()[:2], 1e-3)

    fitted = color.clone().fit("srgb", method="oklchplus-chroma")
    assert fitted.in_gamut("srgb")
    assert fitted["c"] > exact["c"] - 1e-3
    on_the_ray = Color("oklchplus", [0.65, fitted["c"], hue])
    assert fitted.delta_e(on_the_ray, method="oklchplus") < 0.0201

    at_the_ceiling = Color("oklch", [0.65 ** (1 / 0.73), 100, hue])
    close(color.convert("srgb").fit().coords(), at_the_ceiling.convert("srgb").fit().coords(), 1e-6)


@pytest.mark.parametrize("pspace", SPACES)
@pytest.mark.parametrize(("method", "options"), [("raytrace", {}), ("minde-chroma", {"jnd": 0})])
@pytest.mark.parametrize("text", ["color(display-p3 0 1 0)", "color(--oklchplus 0.6 1.2 30)"])
def test_as_perceptual_space(pspace, method, options, text):
    polar = pspace.replace("lab", "lch")
    before = Color(text).convert(polar)
    after = Color(text).fit("srgb", method=method, pspace=pspace, **options).convert(polar)
    assert after.in_gamut("srgb")
    assert after["c"] < before["c"]
    close(after["l"], before["l"], 0.005)
    assert turn(after["h"], before["h"]) < 0.5


def test_ends_and_colors_in_gamut():
    for text, result in [
        ("oklch(1.2 0.3 30)", "#ffffff"),
        ("oklch(-0.1 0.3 30)", "#000000"),
        ("teal", "#008080"),
    ]:
        assert Color(text).convert("srgb").to_string(hex=True, fit="oklchplus-chroma") == result


def test_ignores_the_defaults_of_the_registered_distance():
    class Scaled(Color):
        pass

    Scaled.register(DEOkLChPlus(scalar=100, parameters=FLARE), overwrite=True)
    results = [
        cls("oklch(0.7 0.3 150)").fit("srgb", method="oklchplus-chroma")[:]
        for cls in (Color, Scaled)
    ]
    close(*results, 0)


def test_jnd_is_two_CIEDE2000_units():
    pairs = [pair for _, subset in combvd() for pair in subset]
    ours, theirs = ([x.delta_e(y, method=m) for x, y in pairs] for m in ("oklchplus", "2000"))
    unit = sum(ours) / sum(theirs)
    close(unit, 0.0102, 5e-5)
    assert round(Color.FIT_MAP["lch-chroma"].JND * unit, 2) == OkLChPlusChroma.JND


def test_balanced_unit():
    pairs = [pair for _, subset in combvd() for pair in subset]
    methods = ("oklchplus-balanced", "2000")
    ours, theirs = (sum(x.delta_e(y, method=m) for x, y in pairs) for m in methods)
    close(ours / theirs, 0.0115, 5e-5)


@pytest.mark.parametrize("factor", [0.9, 0.6, 0.4, 0.3, 0.2, 0.1, 0.03])
def test_darkening_keeps_the_hue(factor):
    turns = []
    for codes in [(220, 38, 38), *product([0, 17, 51, 102, 187, 255], repeat=3)]:
        color = Color("srgb", [code / 255 for code in codes])
        dark = color.convert("oklchplus-balanced").set("l", lambda old: old * factor).fit("srgb")
        if dark.get("oklch.c") > 0.02:
            turns.append(turn(dark.get("oklch.h"), color.get("oklch.h")))
    assert len(turns) > 150
    assert max(turns) < 5
