"""The true gradient: the host's interpolation, as CSS can show it."""

import math
from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

import coloraide

from .. import _host
from .._color import Color, register
from .._even import Even
from .._fit import check_gamut, map_into
from .._spaces import OklabPlus, OkLChPlus
from .layout import Layout
from .swatch import Swatch

Segment = Callable[[float], Swatch]
"""The colors from one given color, at 0, to the next, at 1."""

# Rec. 2020's blue, the most saturated that a display shows, has 0.9 of Oklab chroma to lightness.
MOST_SATURATION = 1.0
PACE_OPTIONS = ("path", "spread", "parameters")


def segments(
    layout: Layout, space: str, fit: str | None, is_sRGB: bool, options: dict[str, Any]
) -> tuple[list[Segment], list[float]]:
    """One function for each pair of neighboring colors, so that a hard stop has both its sides.

    With them come the colors' positions, which `spread` moves. `is_sRGB` clips at the very end.
    """
    cls, gamut = _color_class(layout.colors, space), options.get("gamut")
    if fit not in (None, "clip", *_host.fit_methods(cls)):
        raise ValueError(f"fit must be 'clip' or one of {_host.fit_methods(cls)}, got {fit!r}")
    check_gamut(cls, gamut)
    if gamut is None and fit:
        gamut, is_sRGB = (None, True) if fit == "clip" else ("srgb", is_sRGB)
    is_paced = (options.get("method") or cls.INTERPOLATOR) == Even.NAME
    if not is_paced and (idle := [name for name in PACE_OPTIONS if name in options]):
        raise TypeError(f"The option '{idle[0]}' needs method='{Even.NAME}'")
    if gamut and fit:  # The pace is measured on colors mapped by the class's method.
        cls = type(cls.__name__, (cls,), {"FIT": fit})
    if is_paced and Even.NAME not in _host.interpolations(cls):
        cls = type(cls.__name__, (cls,), {})
        cls.register(Even())
    if is_paced and options.get("gamut"):  # The interpolator maps its colors itself.
        gamut = None

    items: list[Any] = []
    for color, position, easing in zip(
        layout.colors, layout.positions, [*layout.easings, None], strict=True
    ):
        if isinstance(color, coloraide.Color) and not _host.can_hold(cls, color):
            color = color.convert("xyz-d65")
        items.append(coloraide.stop(color, position))
        items += [easing] if easing else []
    interpolator = cls.interpolate(items, space=space, **options)
    count = len(layout.easings)

    # Where a spline overshoots black, a toe magnifies its chroma without bound, and clipping that
    # would flash. So chroma is held to what a display, or a given color, has at that lightness.
    most = math.inf
    if _has_toe(_host.space(cls, space)):
        ends = (_host.interpolate(interpolator, i, t) for i in range(count) for t in (0, 1))
        given = (math.hypot(a, b) / L for L, a, b in map(_host.css_oklab, ends) if L > 0)
        most = max([MOST_SATURATION, *given])

    def at(index: int, t: float) -> Swatch:
        color = _host.interpolate(interpolator, index, t)
        if gamut:
            map_into(color, gamut)
        L, a, b = _host.css_oklab(color)
        if not math.isfinite(L + a + b):
            raise ValueError(f"The gradient has no finite color after color {index + 1}")
        if most < math.inf and (chroma := math.hypot(a, b)) > (limit := most * max(L, 0)):
            a, b = a * limit / chroma, b * limit / chroma
        # As in CSS, an alpha of `none` that no neighbor fills in is 0.
        alpha = color.alpha(nans=False)
        if is_sRGB:
            return Swatch("oklab", (L, a, b), alpha).clipped()
        return Swatch("oklab", (min(max(L, 0), 1), a, b), alpha)

    return [partial(at, index) for index in range(count)], _host.positions(interpolator)


def _has_toe(space: object) -> bool:
    lab = space.LAB if isinstance(space, OkLChPlus) else type(space)
    return issubclass(lab, OklabPlus) and lab.PARAMETERS.toe > 0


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
