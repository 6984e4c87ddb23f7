"""The exact gradient that the stops are to follow: the host's interpolation."""

import math
from collections.abc import Callable, Sequence
from functools import partial
from itertools import product
from typing import Any

import coloraide
from coloraide.interpolate import Interpolator

from .. import _host
from .._color import Color, register
from .._even import EVEN_OPTIONS, Even, InterpolatorEven
from .._fit import check_gamut, map_into
from .._spaces import OklabPlus, OkLChPlus, parameters_of
from .layout import Layout
from .swatch import Swatch

Segment = Callable[[float], Swatch]
"""The colors from one given color, at 0, to the next, at 1."""

# Rec. 2020's blue, the most saturated that a display shows, has 0.9 of Oklab chroma to lightness.
MOST_SATURATION = 1.0


class ExactGradient:
    """The host's interpolation of a layout, with its colors in Oklab or clipped to sRGB.

    `segments` has one function for each pair of neighboring colors, so that a hard stop has both
    its sides. `positions` are those of the colors, which the option `spread` may have moved.
    """

    def __init__(
        self, layout: Layout, space: str, fit: str | None, clip: bool, options: dict[str, Any]
    ) -> None:
        cls, gamut = _color_class(layout.colors, space), options.get("gamut")
        is_even = (options.get("method") or cls.INTERPOLATOR) == Even.NAME
        _check_options(cls, fit, is_even, options)
        if gamut is None and fit:
            gamut = "srgb"
        has_toe = _has_toe(_host.space(cls, space))
        if fit:  # Even spacing is measured on colors mapped by the class's method.
            cls = _mapping_by(fit, cls, has_toe)
        if is_even and Even.NAME not in _host.interpolations(cls):
            cls = type(cls.__name__, (cls,), {})
            cls.register(Even())
        if is_even:  # That interpolator maps its colors itself.
            options, gamut = options | {"gamut": gamut}, None
        elif (gamut, fit) == ("srgb", "clip"):  # A swatch does that faster than a color.
            clip, gamut = True, None

        self._gamut, self._clip = gamut, clip
        self._interpolator = cls.interpolate(_host_items(layout, cls), space=space, **options)
        _check_options_had_effect(self._interpolator, _host.space(cls, space), options)
        self.positions = _host.positions(self._interpolator)
        indexes = range(len(layout.easings))
        self.segments: list[Segment] = [partial(self._color_at, index) for index in indexes]
        self._most_saturation = self._saturation_limit() if has_toe else None

    def _saturation_limit(self) -> float:
        """The most chroma to lightness that a display, or one of the given colors, has.

        Where a spline overshoots black, a toe magnifies its chroma without bound, and clipping that
        would show as a bright flash. So chroma is held to this limit.
        """
        limit = MOST_SATURATION
        for index, end in product(range(len(self.segments)), (0, 1)):
            L, a, b = _host.css_oklab(_host.interpolate(self._interpolator, index, end))
            if L > 0:
                limit = max(limit, math.hypot(a, b) / L)
        return limit

    def _color_at(self, index: int, t: float) -> Swatch:
        """The color at `t` of the way from the color `index` to the next."""
        color = _host.interpolate(self._interpolator, index, t)
        if self._gamut:
            map_into(color, self._gamut)
        L, a, b = _host.css_oklab(color)
        if not math.isfinite(L + a + b):
            raise ValueError(f"The gradient has no finite color after color {index + 1}")
        if self._most_saturation is not None:
            L, a, b = _with_saturation_up_to(self._most_saturation, L, a, b)
        # As in CSS, an alpha of `none` that no neighbor fills in is 0.
        alpha = color.alpha(nans=False)
        if self._clip:
            return Swatch("oklab", (L, a, b), alpha).clipped()
        return Swatch("oklab", (min(max(L, 0), 1), a, b), alpha)


def _with_saturation_up_to(most: float, L: float, a: float, b: float) -> tuple[float, float, float]:
    chroma, limit = math.hypot(a, b), most * max(L, 0)
    return (L, a * limit / chroma, b * limit / chroma) if chroma > limit else (L, a, b)


def _mapping_by(fit: str, cls: type[coloraide.Color], has_toe: bool) -> type[coloraide.Color]:
    """A subclass that maps by the method `fit`. With a toe, clipping limits saturation first."""

    def limit_and_clip(color: coloraide.Color, gamut: str) -> coloraide.Color:
        limited = _with_saturation_up_to(MOST_SATURATION, *_host.oklab(color))
        return color.update("oklab", limited, color[-1]).clip(gamut)

    methods = {"fit": limit_and_clip} if fit == "clip" and has_toe else {}
    return type(cls.__name__, (cls,), {"FIT": fit, **methods})


def _check_options(
    cls: type[coloraide.Color], fit: str | None, is_even: bool, options: dict[str, Any]
) -> None:
    if fit not in (None, "clip", *_host.fit_methods(cls)):
        raise ValueError(f"fit must be 'clip' or one of {_host.fit_methods(cls)}, got {fit!r}")
    check_gamut(cls, options.get("gamut"))
    for name in EVEN_OPTIONS:
        if name in options and not is_even:
            raise TypeError(f"The option '{name}' needs method='{Even.NAME}'")


def _check_options_had_effect(
    interpolator: Interpolator[Any], space: Any, options: dict[str, Any]
) -> None:
    """Raise for an option that the host has ignored."""
    path = interpolator.path if isinstance(interpolator, InterpolatorEven) else interpolator
    if "end_cond" in options and not _host.has_end_condition(path):
        raise TypeError(
            "The option 'end_cond' needs a spline, such as 'bspline', and a ColorAide that has it"
        )
    if options.get("hue", "shorter") != "shorter" and not space.is_polar():
        raise ValueError(
            f'hue="{options["hue"]}" cannot apply, as the space "{space.NAME}" has no hue; pass '
            'space="oklch"'
        )


def _host_items(layout: Layout, cls: type[coloraide.Color]) -> list[Any]:
    """The stops and easing functions, as `cls.interpolate` takes them."""
    items: list[Any] = []
    easings = [*layout.easings, None]
    for color, position, easing in zip(layout.colors, layout.positions, easings, strict=True):
        if isinstance(color, coloraide.Color) and not _host.can_hold(cls, color):
            color = color.convert("xyz-d65")
        items.append(coloraide.stop(color, position))
        if easing:
            items.append(easing)
    return items


def _has_toe(space: object) -> bool:
    lab = space.LAB if isinstance(space, OkLChPlus) else type(space)
    return issubclass(lab, OklabPlus) and parameters_of(lab).toe > 0


def _color_class(colors: Sequence[Any], space: str) -> type[coloraide.Color]:
    """A class that has `space`, and if possible the spaces of all the given colors too."""
    given = [color for color in colors if isinstance(color, coloraide.Color)]
    theirs = list(dict.fromkeys(map(type, given)))
    classes = [cls for cls in (*theirs, Color) if _host.space(cls, space)]
    if not classes:
        raise ValueError(f"space {space!r} is not registered; pass colors of a class that has it")
    for cls in classes:
        if all(_host.can_hold(cls, color) for color in given):
            return cls
    # Such as ColorAll, holding a color in okhsl. Going through XYZ would lose its `none` channels.
    if classes[0] is Color and isinstance(_host.space(Color, space), (OklabPlus, OkLChPlus)):
        return register(type(theirs[0].__name__, (theirs[0],), {}))
    return classes[0]
