"""Make each mistake of the manual's table on many colours. Whichever message fires must cure it."""

import os
import re
from collections.abc import Callable
from functools import cache, partial
from typing import NamedTuple

import colour
import numpy as np
import pytest
from colour.utilities import ColourUsageWarning
from skimage.data import astronaut, cat, coffee

import colour_oklchplus as plus
from colour_oklchplus._engine.colourspaces.encoding import COLOURSPACES, Encoding
from colour_oklchplus._input.checks.mistakes import RULES
from tests.colour_oklchplus.oracle import (
    D65,
    delta_E,
    expected_delta_E,
    expected_Oklabplus,
    hosts_XYZ,
)
from tests.colour_oklchplus.support import refused, warns
from tests.support import PAGES, close

de = partial(plus.delta_E_Oklchplus, parameters="balanced", scalar="CIEDE2000")


@cache
def draws(kind):
    """Pairs of like colours, as 8-bit codes of shape (2, ..., 3): vivid, dull, light and dark."""
    rng, pairs = np.random.default_rng(0), []
    photos = [astronaut(), cat(), coffee()]
    for turn in range({"one colour": 100, "chart": 24, "image": 9}[kind]):
        if kind == "image":
            top, left = rng.integers(0, 200, 2)
            codes = photos[turn % 3][top : top + 96 : 4, left : left + 96 : 4] * 1.0
        else:
            codes = rng.uniform(0, 255, (24, 3) if kind == "chart" else 3)
        tint = rng.uniform(0.25, 1, 3) if turn % 2 else 1
        first = codes * tint
        pairs.append(np.rint([first, first + rng.normal(0, 4, first.shape)]).clip(8, 255))
    if kind == "one colour":  # The most vivid are seldom drawn.
        corners = [[8, 253, 30], [8, 253, 8], [8, 8, 250], [250, 250, 8]]
        pairs += [np.array([corner, corner]) + np.array([[0.0], [2.0]]) for corner in corners]
    return pairs


def to(space):
    """The function from codes to a space, on its reference scale."""
    return lambda codes: colour.convert(codes / 255, "sRGB", space, to_reference_scale=True)


def converted(space):
    """The same on colour.convert's own scale, which is 0 to 1."""
    return lambda codes: colour.convert(codes / 255, "sRGB", space)


def named(space=None, change=None, **options):
    """The difference between the two halves of the values, after any `change` to them."""

    def call(values):
        return delta_E(*(change(values) if change else values), colourspace=space, **options)

    return call


def by_convert(source, **options):
    def call(values):
        first, second = colour.convert(values, source, "Oklab+", **options)
        return np.linalg.norm(first - second, axis=-1)

    return call


def by_RGB_to_Oklabplus(codes):
    first, second = plus.RGB_to_Oklabplus(codes)
    return np.linalg.norm(first - second, axis=-1)


def by_way_of_RGB(Lab):
    return delta_E(*plus.Oklabplus_to_RGB(Lab), colourspace="sRGB")


def XYZ_times(factor):
    return lambda codes: factor * colour.sRGB_to_XYZ(codes / 255)


def OpenCVs_Lab(codes):
    return np.rint(to("CIE Lab")(codes) * [2.55, 1, 1] + [0, 128, 128])


def from_OpenCV(Lab):
    return (Lab - [0.0, 128, 128]) * [100 / 255, 1, 1]


def with_fractions(codes):
    """As the mean of a patch has them."""
    return codes - 0.25


def deeper(bits):
    return lambda codes: np.uint16(np.rint(codes * (2**bits - 1) / 255))


class Mistake(NamedTuple):
    name: str
    make: Callable
    """From codes to the values that the user has."""
    call: Callable
    remedies: dict
    """Words of a message, or a tuple of such, and the call that follows them. One must apply."""
    scale: str = "reference"
    truth: Callable | None = None
    """From the values to their difference, if `make` has changed the colours."""
    is_always_heard: bool = False
    """Whether every draw must warn. For the others, the manual lists what looks valid."""


def true_for_RGB(white):
    return lambda values: expected_delta_E(*values / white, "sRGB")


AS_UINT8 = {'as uint8 with colourspace="sRGB"': named("sRGB", np.uint8)}
OVER_255 = {'divide it by 255 and pass colourspace="sRGB"': named("sRGB", lambda x: x / 255)}
AS_SRGB = {'If it is RGB, pass colourspace="sRGB"': named("sRGB")}
AS_OPENCV = {"(Lab - [0.0, 128, 128]) * [100 / 255, 1, 1]": named(None, from_OpenCV)}
AS_LCH = {"colour.LCHab_to_Lab": named(None, colour.LCHab_to_Lab)}
AS_LAB = {'colourspace="CIE Lab"': named("CIE Lab")}
OPENCVS_TRUTH = {"truth": lambda Lab: expected_delta_E(*from_OpenCV(Lab))}


def Lab_of_a_hundredth(Lab):
    return colour.XYZ_to_Lab(colour.Lab_to_XYZ(Lab) / 100)


def hue_times(factor):
    return lambda LCh: LCh * [1, 1, factor]


def unnamed(space):
    """A space on its reference scale that is passed with no name."""
    return Mistake(space, to(space), named(), {f'"{space}"': named(space)}, is_always_heard=True)


def unnamed_from_convert(space):
    """The same as colour.convert returns it, with CIE Lab and hue on 0 to 1."""
    if space == "CIE Lab":
        remedies = {"to_reference_scale=True": named(None, lambda Lab: 100 * Lab)}
    elif space in POLAR:
        remedies = {(f'"{space}"', "to_reference_scale=True"): named(space, hue_times(360))}
    else:
        remedies = {f'"{space}"': named(space)}
    name = f"{space} from convert"
    return Mistake(name, converted(space), named(), remedies, is_always_heard=True)


def unnamed_RGB(space, words):
    """The codes over 255, taken to be in an RGB space."""
    return Mistake(
        space,
        lambda codes: codes / 255,
        named(),
        {words: named(space)},
        truth=lambda RGB: expected_delta_E(*hosts_XYZ(RGB, space), "CIE XYZ"),
        is_always_heard=True,
    )


POLAR = [space for space in COLOURSPACES if Encoding(space).is_polar]
ON_0_TO_1 = [space for space in COLOURSPACES if space not in ("CIE Lab", *POLAR)]

# By the first words of each row of the manual's two tables.
ERRORS = {
    "RGB code values, or OpenCV's": [
        Mistake("uint8", np.uint8, named(), AS_SRGB),
        Mistake("lists", lambda codes: np.int64(codes).tolist(), named(), AS_UINT8),
        Mistake("whole floats", np.copy, named(), AS_UINT8),
        Mistake("scale 1", np.copy, named(), AS_UINT8 | OVER_255, "1"),
        Mistake("OpenCV", lambda x: np.uint8(OpenCVs_Lab(x)), named(), AS_OPENCV, **OPENCVS_TRUTH),
        Mistake("OpenCV in floats", OpenCVs_Lab, named(), AS_OPENCV, **OPENCVS_TRUTH),
    ],
    "code values read as XYZ": [
        Mistake(space, np.uint8, named(space), {'delta_E with colourspace="sRGB"': named("sRGB")})
        for space in ("CIE XYZ", "Oklab", "Oklch+")
    ],
    "CIE Lab read as Oklab": [
        *(Mistake(x, to("CIE Lab"), named(x), AS_LAB) for x in ("Oklab", "Oklab+", "Oklch")),
        Mistake(
            "Lab to convert",
            to("CIE Lab"),
            by_convert("CIE Lab"),
            {"from_reference_scale=True": by_convert("CIE Lab", from_reference_scale=True)},
        ),
        Mistake(
            "RGB to convert",
            np.uint8,
            by_convert("sRGB"),
            {"use RGB_to_Oklabplus": by_RGB_to_Oklabplus},
        ),
        Mistake(
            "Lab", to("CIE Lab"), named(), {"divide it by 100": named(None, lambda x: x / 100)}, "1"
        ),
        Mistake(
            "16 bits",
            lambda codes: 257 * codes,
            named(),
            {'as uint16 with colourspace="sRGB"': named("sRGB", np.uint16)},
        ),
    ],
    "code values in a dtype": [
        Mistake("floats", np.copy, named("sRGB"), {"pass it as uint8": named("sRGB", np.uint8)}),
        Mistake("int32", np.int32, named("sRGB"), {"bit_depth=": named("sRGB", bit_depth=8)}),
        Mistake("Lab", to("CIE Lab"), named("sRGB"), AS_LAB),
        Mistake(
            "means",
            with_fractions,
            named("sRGB"),
            {"Rescale it": named("sRGB", lambda x: x / 255)},
            truth=true_for_RGB(255),
        ),
    ],
}
WARNINGS = {
    "code values with fractions": [
        Mistake("means", with_fractions, named(), OVER_255, truth=true_for_RGB(255)),
        Mistake(
            "OpenCV's means",
            lambda codes: with_fractions(OpenCVs_Lab(codes)),
            named(),
            AS_OPENCV,
            **OPENCVS_TRUTH,
        ),
    ],
    "code values in linear RGB": [
        Mistake(
            "ACEScg",
            np.copy,
            named("ACEScg"),
            {"pass it as uint8": named("ACEScg", np.uint8)},
            truth=lambda codes: expected_delta_E(*hosts_XYZ(codes / 255, "ACEScg"), "CIE XYZ"),
        ),
    ],
    "any space on 0 to 1": [
        *map(unnamed, ON_0_TO_1),
        *map(unnamed_from_convert, COLOURSPACES),
        unnamed_RGB("sRGB", 'colourspace="sRGB"'),
        unnamed_RGB("Linear Rec.709 (sRGB)", '"Linear Rec.709 (sRGB)"'),
        unnamed_RGB("Display P3", "any other RGB space"),
    ],
    "Oklch+ or Oklch in degrees": [*map(unnamed, POLAR)],
    "XYZ on 0 to 100": [
        Mistake(
            "0 to 100",
            XYZ_times(100),
            named("CIE XYZ"),
            {"divide it by 100": named("CIE XYZ", lambda XYZ: XYZ / 100)},
        ),
        Mistake(
            "a display",
            XYZ_times(120),
            named("CIE XYZ"),
            {"illuminant=[0.3127, 0.329, 120]": named("CIE XYZ", illuminant=[*D65, 120])},
        ),
    ],
    "the CIE Lab that was made": [
        Mistake(
            "Lab",
            lambda codes: colour.XYZ_to_Lab(XYZ_times(100)(codes)),
            named(),
            {"colour.XYZ_to_Lab(XYZ / 100)": named(None, Lab_of_a_hundredth)},
        ),
    ],
    "CIE LCh read as": [
        Mistake("LCh", to("CIE LCHab"), named(), AS_LCH),
        Mistake(
            "typed LCh",
            lambda codes: np.rint(to("CIE LCHab")(codes)),
            named(),
            AS_LCH,
            truth=lambda LCh: expected_delta_E(*colour.LCHab_to_Lab(LCh)),
        ),
    ],
    "Oklch+ read as": [
        Mistake(
            "degrees", to("Oklch+"), named("Oklab+"), {'colourspace="Oklch+"': named("Oklch+")}
        ),
        Mistake(
            "to RGB",
            to("Oklch+"),
            by_way_of_RGB,
            {"Oklchplus_to_Oklabplus": lambda x: by_way_of_RGB(plus.Oklchplus_to_Oklabplus(x))},
        ),
        Mistake(
            "turns",
            converted("Oklch+"),
            named("Oklab+"),
            {"to_reference_scale=True": named("Oklch+", hue_times(360))},
        ),
    ],
    "hue on 0 to 1": [
        Mistake(x, converted(x), named(x), {"to_reference_scale=True": named(x, hue_times(360))})
        for x in ("Oklch", "Oklch+")
    ],
    "hue in degrees": [
        Mistake(
            "a difference",
            to("Oklch"),
            named("Oklch"),
            {"hues by 1 / 360": named("Oklch", hue_times(1 / 360))},
            "1",
        ),
        Mistake(
            "convert",
            to("Oklch+"),
            by_convert("Oklch+"),
            {"from_reference_scale=True": by_convert("Oklch+", from_reference_scale=True)},
        ),
    ],
    "an image on −1 to 1": [
        Mistake(
            "tanh",
            lambda codes: codes / 127.5 - 1,
            named("sRGB"),
            {"(image + 1) / 2": named("sRGB", lambda image: (image + 1) / 2)},
        ),
    ],
    "8, 10 or 12 bits": [
        Mistake(
            f"{bits} bits",
            deeper(bits),
            named("sRGB"),
            {f"bit_depth={bits}": named("sRGB", bit_depth=bits)},
            truth=true_for_RGB(2**bits - 1),
        )
        for bits in (8, 10, 12)
    ],
}


def says(message, words):
    parts = words if isinstance(words, tuple) else (words,)
    return all(part.lower() in message.lower() for part in parts)


def test_the_manual_has_a_row_for_each_mistake_that_is_tried():
    page = PAGES[os.path.join("docs", "input-rules.md")]
    tables = re.findall(r"(?s)\| Mistake \|.*?--- \|\n(.*?)\n\n", page)
    assert [len(table.splitlines()) for table in tables] == [len(ERRORS), len(WARNINGS)]


def complaint(call, *arguments):
    """The error or the warning of a call, or None. The tests' settings raise a warning too."""
    try:
        call(*arguments)
    except (ValueError, ColourUsageWarning) as caught:
        return caught
    return None


@pytest.mark.parametrize(
    ("mistake", "kind"),
    [
        pytest.param(mistake, kind, id=f"{row}: {mistake.name}")
        for table, kind in [(ERRORS, ValueError), (WARNINGS, ColourUsageWarning)]
        for row, each in table.items()
        for mistake in each
    ],
)
def test_whichever_message_fires_leads_to_the_right_number(mistake, kind):
    heard = 0
    for codes in (*draws("one colour"), *draws("chart"), *draws("image")):
        values = mistake.make(codes)
        with colour.domain_range_scale(mistake.scale):
            caught = complaint(mistake.call, values)
            if not caught:
                assert not mistake.is_always_heard, f"No warning for {np.ravel(values)[:6]}."
                continue
            calls = [call for words, call in mistake.remedies.items() if says(str(caught), words)]
            assert calls, f"{caught} It is {np.ravel(values)[:6]}."
            result = calls[0](values)  # A second warning would be an error.
        truth = mistake.truth(values) if mistake.truth else true_for_RGB(255)(codes)
        close(result, truth, 1e-9)
        heard += isinstance(caught, kind)
    assert heard >= 10


def test_Lab_that_was_made_of_XYZ_in_candelas():
    XYZ = np.array([[570, 600, 653], [579, 605, 648]])
    with refused("from XYZ in cd/m², first divide that by the luminance of white"):
        delta_E(*colour.XYZ_to_Lab(XYZ))
    close(delta_E(*colour.XYZ_to_Lab(XYZ / 1000)), expected_delta_E(*XYZ / 1000, "CIE XYZ"))


@pytest.mark.parametrize(
    ("a", "cause"),
    [
        ([220, 20, 60], "If it is RGB"),
        ([30, 144, 255], "If it is RGB"),
        ([120.5, 80.2, 40.1], "If it is RGB"),
        ([220.4, 80.2, 60.1], "If it was made from XYZ"),
        ([45.3, 50.2, 250.1], "If it is CIE LCh"),
        ([0, 0, 255], "If it is RGB"),
        ([1, 0, 250], "If it is Oklch"),
    ],
)
def test_the_likeliest_cause_comes_first(a, cause):
    assert re.match(rf"[^.]*\. {cause}", str(complaint(delta_E, a, [50, 0, 0])))


def test_the_way_to_silence_a_warning_comes_last():
    endings = [rule.message.partition("If it is meant as it is")[2] for rule in RULES]
    assert sum(map(bool, endings)) > len(RULES) / 2
    assert [ending for ending in endings if ". " in ending] == []


@pytest.mark.parametrize(
    ("space", "a", "b", "expected"),
    [
        ("Oklab+", [0.65, 0.32, 0.2], [0.64, 0.24, 0.22], np.linalg.norm([0.01, 0.08, 0.02])),
        ("Oklch+", [0.7, 0.4, 140], [0.4, 0.3, 140], np.hypot(0.3, 0.1)),
        ("Oklch+", [0.7, 0.4, 260], [0.4, 0.3, 260], np.hypot(0.3, 0.1)),
        ("Oklch+", [1, 0, 0], [0.4, 0.3, 3], np.hypot(0.6, 0.3)),
        ("Oklch", [0.63, 0.26, 29], [0.6, 0.2, 35], 0.0745),
    ],
)
def test_typed_coordinates_with_no_name(space, a, b, expected):
    with warns(re.escape(f'"{space}"')):
        as_given = delta_E(a, b)
    close(as_given, expected_delta_E(a, b))
    close(delta_E(a, b, colourspace="CIE Lab"), as_given, 0)
    close(delta_E(a, b, colourspace=space), expected, 5e-5)


def test_blue_code_values_that_look_like_Oklch():
    codes = np.array([[1, 0, 250], [1, 2, 90]])
    with refused('If it is RGB on 0 to 255, divide it by 255 and pass colourspace="sRGB"'):
        delta_E(*codes)
    close(delta_E(*codes / 255, colourspace="sRGB"), true_for_RGB(255)(codes))


@pytest.mark.parametrize(("space", "hue"), [("Oklab+", 0), ("Oklch+", 140)])
def test_coordinates_on_0_to_1_under_the_scale_100(space, hue):
    values = np.array([[0.7, 0.4, hue], [0.4, 0.3, hue]])
    with colour.domain_range_scale("100"):
        with warns("(pass it|take lightness and chroma) on 0 to 100"):
            delta_E(*values)
        close(delta_E(*values * [100, 100, 100 / 360], colourspace=space), np.hypot(0.3, 0.1))


def test_a_dark_red_in_RGB():
    a, b = (220, 20, 60), (210, 25, 55)
    with refused('If it is RGB, pass it as uint8 with colourspace="sRGB"'):
        de(a, b)
    close(de(np.uint8(a), np.uint8(b), colourspace="sRGB"), 2.18, 0.005)


def test_Lab_on_0_to_100_through_convert():
    with refused("add from_reference_scale=True"):
        colour.convert([50, 20, -30], "CIE Lab", "Oklab+")
    Lab = colour.convert([50, 20, -30], "CIE Lab", "Oklab+", from_reference_scale=True)
    close(Lab, expected_Oklabplus([50, 20, -30]))


@pytest.mark.parametrize(("scale", "factor"), [("reference", 1), ("1", 1), ("100", 10)])
def test_a_display_in_candelas(scale, factor):
    """On the scale "100", only a colour that is brighter than this white causes the warning."""
    XYZ = factor * np.array([[57, 60, 65.3], [57.9, 60.5, 64.8]])
    expected = 87 * expected_delta_E(*XYZ / 120, "CIE XYZ", "balanced")
    with colour.domain_range_scale(scale):
        with warns("in cd/m², give illuminant with the white's luminance") as record:
            de(*XYZ, colourspace="CIE XYZ")
        first_code = re.search(r"illuminant=(\[.*?\])", str(record[0].message))[1]
        close(de(*XYZ, colourspace="CIE XYZ", illuminant=eval(first_code)), expected, 1e-9)


def test_hex_with_its_alpha_first():
    texts = ["#ff336699", "#ff336688"]
    with pytest.raises(ValueError, match=r"read as #RRGGBBAA.*#AARRGGBB.*background=") as caught:
        de(*texts)
    remedy = re.search(r'pass ("#".*?)\. ', str(caught.value))[1]
    RGB = np.array([[0x33, 0x66, 0x99], [0x33, 0x66, 0x88]]) / 255
    result = de(*(eval(remedy, {"text": text}) for text in texts))
    close(result, 87 * expected_delta_E(*RGB, "sRGB", "balanced"), 1e-9)


@pytest.mark.parametrize("a", [[255, 255, 255], [255, 0, 0], [[255, 9, 9], *[[20, 20, 20]] * 9]])
def test_a_full_channel_of_RGB_is_heard(a):
    with refused("looks like code values on 0 to 255"):
        delta_E(a, [50, 0, 0])
