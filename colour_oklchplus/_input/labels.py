"""Heed the labels of a frame: the names of its columns, and the index of its rows."""

import re
from typing import Any, NamedTuple

import numpy as np

from .._engine.colourspaces.encoding import Space
from .._engine.colourspaces.rgb_spaces import RGBSpace
from .._engine.hints import Array

# The remedy for each set of channels, if another space is being read. It is given their columns.
_REMEDIES = {
    "lab": 'Pass it to delta_E with colourspace="CIE Lab", or "Oklab" or "Oklab+" if it is that',
    "lch": (
        'If it is CIE LCh, pass colour.LCHab_to_Lab({columns}) to delta_E, as "CIE Lab". Otherwise '
        'pass colourspace="Oklch" or "Oklch+"'
    ),
    "xyz": 'Pass it to delta_E with colourspace="CIE XYZ", divided by 100 if it is on 0 to 100',
    "rgb": 'Pass it to delta_E with colourspace="sRGB", and bit_depth=8 for integers on 0 to 255',
}
_REMEDIES["rgba"] = _REMEDIES["rgb"]
_WORDS = {"red": "r", "green": "g", "blue": "b", "alpha": "a", "cab": "c", "hab": "h"}
_MARKS = re.compile(r"[\s*'′°_]")  # noqa: RUF001


class Labels(NamedTuple):
    """What a frame or a series calls its values."""

    channels: tuple[Any, ...]
    """The labels along its last axis, if there are few enough for those to be channels."""
    rows: Any
    """pandas' index, or None."""


def in_order_of_channels(name: str, array: Array, columns: tuple[Any, ...], space: Space) -> Array:
    """The array with its columns in the order of `space`, if they are named as channels.

    The channels of another space are an error, and any other names leave the order as it is.
    """
    letters = [_letter(column) for column in columns]
    channels = next((key for key in _REMEDIES if sorted(key) == sorted(letters)), None)
    if channels is None:
        return array
    order = [letters.index(letter) for letter in channels]
    if channels.startswith(_channels_of(space)):
        return array if order == sorted(order) else array[..., order]

    remedy = _REMEDIES[channels].format(columns=f"{name}[{[columns[i] for i in order]}]")
    raise ValueError(
        f'"{name}" has the columns {list(columns)}, but is read as '
        f"{space.name if isinstance(space, RGBSpace) else space}. {remedy}. If the labels are "
        f"wrong, pass {name}.to_numpy()."
    )


def check_rows(a: str, first: Any, b: str, second: Any) -> None:
    """Raise if two indexes name the same samples, once each, in another order.

    Unnamed integers are only the old positions of rows, as after sorting, and so name nothing.
    """
    if first is None or second is None or first.equals(second):
        return
    if len(first) != len(second) or _levels(first) != _levels(second):
        return
    if not (_names_samples(first) and _names_samples(second)):
        return
    # As objects, labels match only if they are equal. An interval would match a number inside it.
    first, second = first.astype(object), second.astype(object)
    if not (first.isin(second[:1]).any() and second.isin(first[:1]).any()):
        return  # This spares most long indexes the hashing of all their labels.
    if not (first.is_unique and second.is_unique):
        return
    places = first.get_indexer(second)
    if (places >= 0).all() and (np.diff(places) < 0).any():
        raise ValueError(
            f'"{a}" and "{b}" have the same labels in their indexes, but in another order. To pair '
            f"the rows by label, pass {b}.reindex({a}.index). To pair them by position, pass "
            f"{b}.to_numpy()."
        )


def _levels(index: Any) -> int:
    """The number of levels of a MultiIndex, and 0 for any other index."""
    return len(getattr(index, "levels", ()))


def _names_samples(index: Any) -> bool:
    return index.name is not None or index.inferred_type != "integer"


def _letter(column: Any) -> str:
    """A label such as "L*", "h°" or "Red" as the lower-case letter of its channel."""
    text = _MARKS.sub("", str(column)).lower()
    return _WORDS.get(text, text)


def _channels_of(space: Space) -> str:
    if isinstance(space, RGBSpace):
        return "rgb"
    if space == "CIE XYZ":
        return "xyz"
    return "lch" if space.startswith("Oklch") else "lab"
