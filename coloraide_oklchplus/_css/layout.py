"""Read a list of colors, stops, hints and easing functions, and give every color its position."""

import math
import re
from collections.abc import Callable, Iterable, Mapping
from itertools import accumulate, pairwise
from numbers import Real
from typing import Any, NamedTuple

import coloraide
from coloraide.types import ColorInput

from .. import _host
from .syntax import NUMBER, TURNS

Easing = Callable[..., float]

# CSS lets a stop lie beyond the ends. This far beyond, it was meant as a percentage.
LOWEST_POSITION, HIGHEST_POSITION = -1, 2

_FORMS = (
    "a list such as ['red', 'blue'], ['red 0%', 'blue 100%'], [('red', 0), ('blue', 1)] or "
    "[stop('red', 0), stop('blue', 1)]"
)
_POSITION = re.compile(rf"({NUMBER})(%|[a-z]*)", re.ASCII | re.IGNORECASE)


class Layout(NamedTuple):
    """Colors in order of position, and the easing, if any, from each to the next."""

    colors: list[ColorInput]
    positions: list[float]
    easings: list[Easing | None]


class _Item(NamedTuple):
    """A color, or with no color an easing function, or with neither a CSS hint."""

    color: Any = None
    position: float | None = None
    easing: Easing | None = None


def arrange(colors: Iterable[Any], *, angles: bool) -> Layout:
    """Lay out the user's list. `angles` admits the positions of a conic gradient."""
    if isinstance(colors, (str, coloraide.Color)):
        raise TypeError("colors must be a list of two or more colors, not one color")
    if isinstance(colors, (set, frozenset)):
        raise TypeError(f"colors is a set, which has no order. Pass {_FORMS}")
    items = [item for given in colors for item in _read(given, angles)]
    if isinstance(colors, Mapping):
        items = _at_positions(items, list(colors.values()), angles)
    color_indexes = [i for i, item in enumerate(items) if item.color is not None]
    if len(color_indexes) < 2:
        raise ValueError("A gradient needs at least two colors")
    has_colors_at_ends = color_indexes[0] == 0 and color_indexes[-1] == len(items) - 1
    if not has_colors_at_ends or any(j - i > 2 for i, j in pairwise(color_indexes)):
        raise ValueError("A hint or easing function must stand alone between two colors")

    # Colors and CSS hints have positions. Easing functions have none.
    placed = [i for i, item in enumerate(items) if item.easing is None]
    position = dict(zip(placed, _fill_in([items[i].position for i in placed]), strict=True))
    easings: list[Easing | None] = []
    for i, j in pairwise(color_indexes):
        has_css_hint = j - i == 2 and i + 1 in position
        if has_css_hint and position[j] > position[i]:
            easings.append(_hint((position[i + 1] - position[i]) / (position[j] - position[i])))
        else:
            easings.append(items[i + 1].easing)
    return Layout(
        [items[i].color for i in color_indexes], [position[i] for i in color_indexes], easings
    )


def _read(given: Any, angles: bool) -> list[_Item]:
    """The items for one entry of the user's list. A color with two positions gives two."""
    if _is_color_and_position(given):
        given = coloraide.stop(*given)
    if isinstance(given, coloraide.stop):
        at = given.stop
        return [_Item(_color(given.color), None if at is None else _checked(at, at))]
    if callable(given):
        middle = _host.hint_middle(given)
        if middle is not None and not 0 <= middle <= 1:
            raise ValueError(
                f"hint({middle!r}) must be a share of the way between two colors, from 0 to 1. "
                "Divide percentages by 100. Text such as '30%' is a position on the whole gradient"
            )
        return [_Item(easing=given if middle is None else _hint(middle))]
    if not isinstance(given, str):
        return [_Item(_color(given))]

    # A color is one word or ends at its last bracket, and its positions follow.
    head, bracket, tail = given.rpartition(")")
    color, words = (head + bracket).strip(), tail.split()
    if not color and words and not _POSITION.fullmatch(words[0]):
        color = words.pop(0)
    if not all(map(_POSITION.fullmatch, words)) or not (color or words):
        raise ValueError(f"{given!r} is not a valid color, or a stop such as 'red 20%'")
    if len(words) > (2 if color else 1):
        raise ValueError(f"{given!r} has too many positions: a color takes two, and a hint one")
    positions = [_position(word, given, angles) for word in words]
    return [_Item(color or None, position) for position in positions] or [_Item(color)]


def _at_positions(keys: list[_Item], values: list[Any], angles: bool) -> list[_Item]:
    """A dictionary's keys at the positions that are its values, unless those are all None."""
    if all(value is None for value in values):
        return keys
    positions = [at for value in values if (at := _as_position(value, angles)) is not None]
    are_plain_colors = all(key.color is not None and key.position is None for key in keys)
    are_at_one_end = set(positions) in ({0}, {1})  # as in `dict.fromkeys(colors, 0)`
    if not are_plain_colors or len(positions) < len(values) or are_at_one_end:
        raise ValueError(
            "colors is a dictionary whose values are not all positions for its keys. Give each "
            "color a position from 0 to 1, or as text such as '20%'. If only the keys are meant, "
            "pass list(colors)"
        )
    in_order = sorted(zip(keys, positions, strict=True), key=lambda pair: pair[1])
    return [key._replace(position=position) for key, position in in_order]


def _as_position(value: Any, angles: bool) -> float | None:
    """A number, or text such as "20%", as a position. It is None if the value cannot be one."""
    if isinstance(value, bool):
        return None
    try:
        if isinstance(value, str) and _POSITION.fullmatch(value):
            return _position(value, value, angles)
        return _checked(value, value)
    except (OverflowError, ValueError):
        return None


def _is_color_and_position(given: Any) -> bool:
    return isinstance(given, (tuple, list)) and len(given) == 2 and not isinstance(given[0], Real)


def _color(color: Any) -> Any:
    if color is None or isinstance(color, Real):
        raise TypeError(
            f"{color!r} is not a color; write a hint as text, such as '30%', in {_FORMS}"
        )
    is_other_mapping = isinstance(color, Mapping) and "space" not in color  # as `to_dict` has it
    if is_other_mapping or isinstance(color, (tuple, list)):
        raise TypeError(f"{color!r} is not a color or a stop; colors must be {_FORMS}")
    return color


def _position(word: str, given: str, angles: bool) -> float:
    """A position in CSS as a share of the gradient. Only 0 needs no unit."""
    ((number, unit),) = _POSITION.findall(word.lower())
    units = {"%": 100, **(TURNS if angles else {})}
    if unit not in units and (unit or float(number)):
        allowed = "percentages or angles" if angles else "percentages, such as 'red 20%'"
        raise ValueError(f"The position in {given!r} cannot be used: positions are {allowed}")
    return _checked(float(number) / units.get(unit, 1), given)


def _checked(position: Any, given: Any) -> float:
    if not (isinstance(position, Real) and math.isfinite(position)):
        raise ValueError(f"The position of a stop must be a finite number, got {given!r}")
    if not LOWEST_POSITION < float(position) < HIGHEST_POSITION:
        raise ValueError(
            f"The position {given!r} is far outside the gradient, which runs from 0 to 1. "
            "Write percentages from 0% to 100% as text, such as 'white 50%', or divide by 100"
        )
    return float(position)


def _fill_in(given: list[float | None]) -> list[float]:
    """CSS's fix-up: the ends default to 0 and 1, nothing goes back, and gaps are shared evenly.

    As in browsers, a hint counts as a position.
    """
    known = {0: 0.0, len(given) - 1: 1.0} | {i: at for i, at in enumerate(given) if at is not None}
    indexes = sorted(known)
    anchors = list(zip(indexes, accumulate((known[i] for i in indexes), max), strict=True))
    positions = [anchors[0][1]]
    for (i, start), (j, end) in pairwise(anchors):
        positions += [start + (end - start) * step / (j - i) for step in range(1, j - i)] + [end]
    return positions


def _hint(middle: float) -> Easing:
    """The easing function for a hint at `middle` of the way between two colors.

    At either end, a hint is a hard stop. There the host's own would never reach the second color.
    """
    if middle <= 0:
        return lambda t: float(t > 0)
    if middle >= 1:
        return lambda t: float(t >= 1)
    return coloraide.hint(middle)
