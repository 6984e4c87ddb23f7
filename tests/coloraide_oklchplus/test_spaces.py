import math
import random

import pytest
from coloraide.everything import ColorAll
from hypothesis import given

from coloraide_oklchplus import (
    Color,
    DEOkLChPlus,
    OklabPlus,
    OklabPlusBalanced,
    OkLChPlus,
    OkLChPlusBalanced,
)
from oklchplus import BALANCED, oklab_to_oklabplus
from tests.support import CUSTOM, GOLD, GOLD_OKLAB, close, srgb_codes

from .support import LABS, LCHS, SPACES, Everything, xyz


@pytest.mark.parametrize(("space", "gold"), list(zip(LABS, GOLD, strict=True)))
def test_gold(space, gold):
    _, expected, tolerance = gold
    close([Color("oklab", lab).convert(space).coords() for lab in GOLD_OKLAB], expected, tolerance)


@pytest.mark.parametrize("space", LABS)
@given(codes=srgb_codes)
def test_reference_on_the_hosts_oklab(space, codes):
    color = Color("srgb", [code / 255 for code in codes])
    expected = oklab_to_oklabplus(color.convert("oklab").coords(), LABS[space])
    close(color.convert(space).coords(), expected, 0)
    close(xyz(color.convert(space.replace("lab", "lch"))), xyz(color))


@pytest.mark.parametrize("space", ["oklchplus", "oklchplus-balanced"])
def test_hue_is_the_hosts(space):
    for name in ["red", "teal", "blue", "gold", "gray", "#000001", "#020100"]:
        close(Color(name).get(f"{space}.hue"), Color(name).get("oklch.hue"))


@pytest.mark.parametrize("space", LCHS)
def test_full_chroma_covers_that_of_oklch(space):
    """`oklch(l 100% h)` is just under our 100%."""
    full = Color(f"color(--{space} 100% 100% 0)")["c"]
    shares = [Color(f"oklch({light} 100% 30)").get(f"{space}.c") / full for light in (0.5, 0.7, 1)]
    assert 0.9 < min(shares) <= max(shares) < 1


@pytest.mark.parametrize("other", ColorAll.CS_MAP)
def test_round_trip_with_each_host_space(other):
    """Judged against the trip through the host's Oklab, as some of its spaces are approximate."""
    for name in ["orange", "teal", "rebeccapurple", "gray"]:
        start = Everything(name).convert(other)
        expected = xyz(start.convert("oklab").convert(other))
        for space in SPACES:
            close(xyz(start.convert(space).convert(other)), expected, 1e-11)


@pytest.mark.parametrize(
    ("text", "coords"),
    [
        ("color(--oklabplus 0.5 0.1 -0.2)", [0.5, 0.1, -0.2, 1]),
        ("color(--oklabplus 100% 100% -100% / 50%)", [1, 0.55, -0.55, 0.5]),
        ("color(--oklabplus none none 0.1)", [math.nan, math.nan, 0.1, 1]),
        ("color(--oklchplus 50% 100% 30deg)", [0.5, 0.55, 30, 1]),
        ("color(--oklchplus 0.5 0.2 0.25turn)", [0.5, 0.2, 90, 1]),
        ("color(--oklchplus 0.5 0.2 100grad)", [0.5, 0.2, 90, 1]),
        ("color(--oklchplus 0.5 0.2 3.14159265rad)", [0.5, 0.2, 180, 1]),
        ("color(--oklchplus 0.5 0 none / none)", [0.5, 0, math.nan, math.nan]),
        ("color(--oklabplus-balanced 100% 100% -50%)", [1, 0.6, -0.3, 1]),
        ("color(--oklchplus-balanced 50% 100% 30)", [0.5, 0.6, 30, 1]),
        # White's L' is from the gold file.
        ("color(--oklabplus-flare 100% 100% 0)", [0.674701696, 0.55, 0, 1]),
        ("color(--oklchplus-flare 100% 50% 30)", [0.674701696, 0.275, 30, 1]),
    ],
)
def test_strings(text, coords):
    """These are stored by users, so they must parse to the same numbers in every release."""
    color = Color(text)
    assert text.startswith(f"color(--{color.space()} ")
    close(color[:], coords, 1e-6)
    for percent in (False, True):
        written = color.clone().to_string(percent=percent, none=True, precision=9)
        close(Color(written)[:], coords, 1e-6)
    assert Color(color.to_dict()) == color
    assert Color.match(f"a {text};", start=2).color == color


def test_written_form():
    red = Color("red")
    assert red.convert("oklabplus").to_string() == "color(--oklabplus 0.71201 0.38396 0.21488)"
    white = Color("white").convert("oklchplus-flare")
    assert white.to_string(percent=True, none=True) == "color(--oklchplus-flare 100% 0% none)"


@pytest.mark.parametrize("space", SPACES)
@pytest.mark.parametrize("lightness", [1e-4, 0.05, 0.5, 1, 2])
@pytest.mark.parametrize("chroma", [0, 5e-7, 9.9e-7, 1.01e-6, 1e-5, 0.1])
def test_achromatic_as_in_oklch(space, lightness, chroma):
    color = Color("oklch", [lightness, chroma, 30])
    converted = color.convert(space)
    assert converted.is_achromatic() == color.is_achromatic() == (chroma < 1e-6)
    if space in LCHS:
        assert converted.is_nan("hue") == (chroma < 1e-6)


@pytest.mark.parametrize("space", LCHS)
def test_greys_have_no_hue(space):
    assert all(Color("srgb", [code / 255] * 3).convert(space).is_nan("h") for code in range(256))
    assert Color("black").convert(space).convert("srgb").coords() == [0, 0, 0]


@pytest.mark.parametrize("space", LCHS)
def test_negative_chroma(space):
    color = Color(space, [0.5, -0.2, 30])
    assert not color.is_achromatic()
    close(xyz(color), xyz(Color(space, [0.5, 0.2, 210])))
    close(color.normalize().coords(), [0.5, 0.2, 210])


def test_set():
    color = Color("oklch(0.5 0.1 30)").set({"oklchplus.lightness": 1, "oklchplus.chroma": 0.5})
    close(color.coords(), [1, 0.34, 30])
    close(color.set("oklabplus.l", lambda value: value / 2)["l"], 0.5 ** (1 / 0.73))


@pytest.mark.parametrize("space", SPACES)
def test_random(space):
    random.seed(0)
    colors = [Color.random(space) for _ in range(200)]
    assert all(math.isfinite(value) for color in colors for value in xyz(color))
    close(max(color["l"] for color in colors), Color("white").convert(space)["l"], 0.02)


@pytest.mark.parametrize("space", SPACES)
@pytest.mark.parametrize(
    "name", ["complement", "split", "analogous", "triad", "square", "rectangle", "wheel"]
)
def test_harmony(space, name):
    color = Color("oklch(0.7 0.1 30)")
    ours, hosts = (color.harmony(name, space=s, out_space="oklch") for s in (space, "oklch"))
    # Flare bends hue and chroma a little; the paper's model must not.
    close([xyz(c) for c in ours], [xyz(c) for c in hosts], 0.02 if "flare" in space else 1e-12)


@pytest.mark.parametrize("space", SPACES)
def test_monochromatic_harmony(space):
    colors = Color("teal").harmony("mono", space=space, out_space=space.replace("lab", "lch"))
    assert [c["l"] for c in colors] == sorted({c["l"] for c in colors})
    close([c["h"] for c in colors], [Color("teal").convert(colors[0].space())["h"]] * 5, 1e-9)


def test_spaces_for_own_parameters():
    class Lab(OklabPlus):
        NAME = "mylab"
        PARAMETERS = CUSTOM

    class LCh(OkLChPlus):
        NAME = "mylch"
        LAB = Lab

    class Distance(DEOkLChPlus):
        NAME = "mine"
        PARAMETERS = CUSTOM

    class Mine(Color):
        pass

    Mine.register([Lab(), LCh(), Distance()])
    expected = oklab_to_oklabplus(Mine("red").convert("oklab").coords(), CUSTOM)
    close(Mine("red").convert("mylch").convert("mylab").coords(), expected)
    close(Mine("red").delta_e("black", method="mine"), math.hypot(*expected))
    assert Mine("red").convert("mylch").to_string().startswith("color(--mylch ")
    close(xyz(Mine("color(--mylch 100% 0 0)")), xyz(Mine("white")))
    assert [(channel, channel.low) for channel in Lab.CHANNELS] == [
        ("l", 0),
        ("a", -0.55),
        ("b", -0.55),
    ]

    with pytest.raises(TypeError, match="parameters must"):
        type("Bad", (OklabPlus,), {"PARAMETERS": (1, 1, 1)})
    with pytest.raises(TypeError, match="from LAB"):
        type("Bad", (OkLChPlus,), {"PARAMETERS": CUSTOM})


def test_a_subclass_inherits_what_it_does_not_set():
    class Lab(OklabPlusBalanced):
        NAME = "renamed"

    class LCh(OkLChPlusBalanced):
        pass

    assert (Lab.SERIALIZE, Lab.PARAMETERS) == (("--renamed",), BALANCED)
    assert (LCh.SERIALIZE, LCh.BASE) == (("--oklchplus-balanced",), "oklabplus-balanced")


@pytest.mark.parametrize("space", LABS)
def test_the_ranges_start_at_black_and_are_centred_on_gray(space):
    lightness, a, b = Color.CS_MAP[space].CHANNELS
    assert (lightness.low, a.low, b.low) == (0, -a.high, -b.high)
