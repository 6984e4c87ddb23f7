"""How a gradient stop is written, and what a browser shows between two written stops."""

import math
from collections.abc import Callable
from itertools import product
from typing import NamedTuple

from ._color import Color


class Notation(NamedTuple):
    """A way of writing stops, which also fixes how they are interpolated."""

    write: Callable[[Color], str]
    space: str
    premultiplied: tuple[bool, ...]
    """Each treatment of alpha that a renderer may use."""
    advice: str
    """What to try when a tolerance cannot be met."""

    def error(self, true: Color, first: Color, second: Color, share: float) -> float:
        """How far the color shown at `share` of the way between two stops is from `true`."""
        alpha = first[-1] + (second[-1] - first[-1]) * share
        weights = {
            share * second[-1] / alpha if premultiplied and 0 < alpha < 1 else share
            for premultiplied in self.premultiplied
        }
        pairs = list(zip(first[:-1], second[:-1], strict=True))
        return max(
            difference(true, Color(self.space, [x + (y - x) * weight for x, y in pairs], alpha))
            for weight in weights
        )


def difference(first: Color, second: Color) -> float:
    """The largest CIEDE2000 difference that two colors can show.

    They are compared as they are and clipped to sRGB, for wide and for ordinary displays, and if
    either is translucent, over black and over white.
    """
    pair = (first.convert("srgb"), second.convert("srgb"))
    views = [pair]
    if not all(color.in_gamut(tolerance=1e-9) for color in pair):
        views.append((pair[0].clone().clip(), pair[1].clone().clip()))
    if min(first[-1], second[-1]) < 1:
        views = [(_over(x, back), _over(y, back)) for x, y in views for back in (0.0, 1.0)]
    return max(x.delta_e(y, method="2000") for x, y in views)


def decimal(value: float, places: int) -> str:
    """A number with no exponent, trailing zeros or negative zero."""
    return f"{value:z.{places}f}".rstrip("0").rstrip(".")


def _over(color: Color, backdrop: float) -> Color:
    return Color("srgb", [backdrop + (value - backdrop) * color[-1] for value in color[:-1]])


def _write_oklab(color: Color) -> str:
    alpha = decimal(color[-1], 5)
    coordinates = " ".join(decimal(value, 5) for value in color[:-1])
    return f"oklab({coordinates})" if alpha == "1" else f"oklab({coordinates} / {alpha})"


def _write_hex(color: Color) -> str:
    """The closest-looking hex color, which rounding each channel alone can miss."""
    codes = [round(value * 255, 6) for value in color.convert("srgb").clip()[:-1]]
    alpha = round(color[-1] * 255)
    suffix = "" if alpha == 255 else f"{alpha:02x}"
    corners = product(*(sorted({math.floor(code), math.ceil(code)}) for code in codes))
    texts = [f"#{red:02x}{green:02x}{blue:02x}" for red, green, blue in corners]
    return min(texts, key=lambda text: color.delta_e(text, method="2000")) + suffix


NOTATIONS = {
    "oklab": Notation(_write_oklab, "oklab", (True,), "raise it"),
    # CSS premultiplies alpha and SVG does not, and hex stops serve both.
    "hex": Notation(
        _write_hex, "srgb", (True, False), "hex has 8 bits, so raise it or use output='oklab'"
    ),
}
