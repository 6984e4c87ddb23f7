"""Export a gradient as standard CSS."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any, Literal

import coloraide
from coloraide.types import ColorInput

from oklchplus._parameters import check_number

from .._even import EVEN_OPTIONS
from .curve import ExactGradient
from .layout import Layout, arrange
from .notation import NOTATIONS
from .placement import place_stops
from .syntax import decimal, prelude

Colors = (
    Sequence[ColorInput | coloraide.stop | tuple[ColorInput, float] | Callable[..., float]]
    | Mapping[str, float | str | None]
)

# Below this, rounding a stop to its written digits would use up the tolerance.
LEAST_TOLERANCE = 0.01
# `Color.interpolate` ignores options that it does not know, which would hide a misspelling.
HOST_OPTIONS = ("hue", "method", "progress", "premultiplied", "carryforward", "powerless")
OPTIONS = (*HOST_OPTIONS, "end_cond", "gamut", *EVEN_OPTIONS)


def css_gradient(
    colors: Colors,
    space: str = "oklabplus",
    tolerance: float = 0.5,
    *,
    direction: str | float = "auto",
    output: Literal["oklab", "hex"] = "oklab",
    fit: str | None = None,
    kind: Literal["linear", "radial", "conic"] = "linear",
    **options: Any,
) -> str:
    """Return a CSS gradient that follows `Color.interpolate(colors, space=space)`.

    `direction` is the CSS before the first stop, such as "to top left" or 45 for `kind="linear"`,
    "circle at 30% 40%" for "radial", and "from 90deg at center" or 90 for "conic", whose stops may
    be at angles too. By default it is "to right", "ellipse at center" or "from 0deg at center".
    The other arguments are those of `gradient_stops`. Positions are written to 0.0001%, and a hard
    stop as two stops at one position.

    >>> css_gradient(["gray", "transparent"], output="hex", direction=45)
    'linear-gradient(45deg, #808080 0%, #80808000 100%)'
    """
    head = prelude(kind, direction)
    if output == "oklab":
        head += " in oklab"
    stops = _stops(arrange(colors, angles=kind == "conic"), space, tolerance, output, fit, options)
    body = ", ".join(f"{color} {decimal(position * 100, 4)}%" for color, position in stops)
    return f"{kind}-gradient({head}, {body})"


def gradient_stops(
    colors: Colors,
    space: str = "oklabplus",
    tolerance: float = 0.5,
    *,
    output: Literal["oklab", "hex"] = "oklab",
    fit: str | None = None,
    **options: Any,
) -> list[tuple[str, float]]:
    """Return few `(color, position)` stops that stay within `tolerance` CIEDE2000 of a gradient.

    `colors` holds colors, `stop`s, hints and easing functions, as for `Color.interpolate`, which
    also gets the `options`: hue, method, end_cond, progress, premultiplied, carryforward and
    powerless, and with `method="oklchplus-even"` path, spread and parameters. It may also hold
    `(color, position)` pairs, and stops as CSS writes them: "red 20%", "red 20% 40%", and the hint
    "30%". A dictionary gives each color its position.
    For a space of your own, pass colors of the class that has it.

    `output="oklab"` gives stops to be interpolated in Oklab; "hex" gives plain sRGB stops.

    The option `gamut`, such as "display-p3", and the gamut mapping method `fit` bring the colors
    into a gamut. Either may be left out, for sRGB or the class's own method. With neither, Oklab
    stops are left for the browser to map to its display, except that lightness is clamped to 0 to 1
    as CSS does. Hex stops are clipped to sRGB last.
    """
    return _stops(arrange(colors, angles=False), space, tolerance, output, fit, options)


def _stops(
    layout: Layout,
    space: str,
    tolerance: float,
    output: str,
    fit: str | None,
    options: dict[str, Any],
) -> list[tuple[str, float]]:
    """Check the options, interpolate, and place the stops."""
    tolerance = check_number("tolerance", tolerance)
    if tolerance < LEAST_TOLERANCE:
        raise ValueError(f"tolerance {tolerance} cannot be met: the least is {LEAST_TOLERANCE}")
    if output not in tuple(NOTATIONS):
        raise ValueError(f"output must be 'oklab' or 'hex', got {output!r}")
    if unknown := [name for name in options if name not in OPTIONS]:
        raise TypeError(f"Unknown option '{unknown[0]}'; the options are {', '.join(OPTIONS)}")
    gradient = ExactGradient(layout, space, fit, output == "hex", options)
    return place_stops(gradient.segments, gradient.positions, NOTATIONS[output], tolerance)
