"""Export a gradient as standard CSS."""

import math
import re
from collections.abc import Callable, Sequence
from typing import Any, Literal

import coloraide
from coloraide.types import ColorInput

from oklchplus._parameters import check_number

from . import _host
from ._color import Color
from ._notation import NOTATIONS, decimal
from ._stops import place_stops

Colors = Sequence[ColorInput | coloraide.stop | Callable[..., float]]

# Below this, rounding a stop to its written digits would use up the tolerance.
LEAST_TOLERANCE = 0.01
# `Color.interpolate` ignores options that it does not know, which would hide a misspelling.
OPTIONS = ("hue", "method", "progress", "premultiplied", "carryforward", "powerless")

_DIRECTION = re.compile(
    r"to (left|right)( (top|bottom))?|to (top|bottom)( (left|right))?"
    r"|[+-]?([0-9]*\.)?[0-9]+(deg|grad|rad|turn)",
    re.ASCII | re.IGNORECASE,
)


def css_gradient(
    colors: Colors,
    space: str = "oklabplus",
    tolerance: float = 0.5,
    *,
    direction: str | float = "to right",
    output: Literal["oklab", "hex"] = "oklab",
    fit: str | None = None,
    **options: Any,
) -> str:
    """Return a CSS `linear-gradient()` that follows `Color.interpolate(colors, space=space)`.

    `direction` is "to right", "to top left" and so on, a CSS angle, or a number of degrees.
    The other arguments are those of `gradient_stops`.

    >>> css_gradient(["gray", "transparent"], output="hex", direction=45)
    'linear-gradient(45deg, #808080 0%, #80808000 100%)'
    """
    head = _direction(direction) + (" in oklab" if output == "oklab" else "")
    stops = gradient_stops(colors, space, tolerance, output=output, fit=fit, **options)
    body = ", ".join(f"{color} {decimal(position * 100, 4)}%" for color, position in stops)
    return f"linear-gradient({head}, {body})"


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
    also gets the `options`: hue, method, progress, premultiplied, carryforward and powerless.
    For a space of your own, pass colors of the class that has it.

    `output="oklab"` gives stops to be interpolated in Oklab; "hex" gives plain sRGB stops.

    Colors outside sRGB are mapped into it by the gamut mapping method `fit`. Without one, hex stops
    are clipped, and Oklab stops are left for the browser to map to its display, except that
    lightness is clamped to 0 to 1 as CSS does.
    """
    if isinstance(colors, (str, coloraide.Color)):
        raise TypeError("colors must be a list of two or more colors, not one color")
    colors = list(colors)
    if sum(not callable(item) for item in colors) < 2:
        raise ValueError("A gradient needs at least two colors")
    tolerance = check_number("tolerance", tolerance)
    if tolerance < LEAST_TOLERANCE:
        raise ValueError(f"tolerance {tolerance} cannot be met: the least is {LEAST_TOLERANCE}")
    if output not in tuple(NOTATIONS):
        raise ValueError(f"output must be 'oklab' or 'hex', got {output!r}")
    if unknown := [name for name in options if name not in OPTIONS]:
        raise TypeError(f"Unknown option '{unknown[0]}'; the options are {', '.join(OPTIONS)}")
    if not all(math.isfinite(item.stop) for item in colors if isinstance(item, coloraide.stop)):
        raise ValueError("The position of a stop must be a finite number")

    cls = _color_class(colors, space)
    if fit is None and output == "hex":
        fit = "clip"
    if fit not in (None, "clip", *cls.FIT_MAP):
        raise ValueError(f"fit must be 'clip' or one of {tuple(cls.FIT_MAP)}, got {fit!r}")
    interpolator = cls.interpolate(colors, space=space, **options)

    def gradient(position: float) -> Color:
        color = interpolator(position)
        if fit:
            color.fit("srgb", method=fit)
        lab = _host.oklab(color)
        if not all(map(math.isfinite, lab)):
            raise ValueError(f"The gradient has no finite color at {position:.2%}")
        # As in CSS, an alpha of `none` that no neighbor fills in is 0.
        return Color("oklab", [min(max(lab[0], 0), 1), *lab[1:]], color.alpha(nans=False))

    return place_stops(gradient, _host.stop_positions(interpolator), NOTATIONS[output], tolerance)


def _direction(direction: object) -> str:
    """The direction as CSS. Only text that matched the grammar is ever returned."""
    text = direction
    if isinstance(direction, (int, float)) and not isinstance(direction, bool):
        text = decimal(float(direction), 4) + "deg"
    if isinstance(text, str) and (match := _DIRECTION.fullmatch(text)):
        return match[0].lower()
    raise ValueError(
        "direction must be a side or corner such as 'to right' or 'to top left', "
        f"or an angle such as '45deg' or 45, got {direction!r}"
    )


def _color_class(colors: Colors, space: str) -> type[coloraide.Color]:
    """The first class that has `space`: that of a given color, or else ours."""
    given = (item.color if isinstance(item, coloraide.stop) else item for item in colors)
    classes = [type(item) for item in given if isinstance(item, coloraide.Color)]
    classes.append(Color)
    for cls in classes:
        if space in cls.CS_MAP:
            return cls
    raise ValueError(f"space {space!r} is not registered; pass colors of a class that has it")
