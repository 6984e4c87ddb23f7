"""Check that the labels of two data frames, or of two of xarray's arrays, pair their colours."""

from numbers import Integral
from typing import Any, NamedTuple

import numpy as np

from .headings import channels_named


class Labels(NamedTuple):
    """What a data frame, a series or an array of xarray calls its values."""

    channels: tuple[Any, ...] = ()
    """A frame's columns, or a series' index if that is short enough to be of channels."""
    rows: Any = None
    """pandas' index."""
    dimensions: tuple[Any, ...] = ()
    """xarray's names for the last axes. An axis with no name has None."""


NO_LABELS = Labels()


def check_columns(a: str, first: tuple[Any, ...], b: str, second: tuple[Any, ...]) -> None:
    """Raise for the same names in another order, unless they are channels or only positions."""
    if first == second or not len(first) == len(second) == len(set(first) & set(second)):
        return
    if channels_named(first)[0] or all(isinstance(label, Integral) for label in first):
        return
    raise ValueError(
        f'"{a}" has the columns {list(first)}, but "{b}" has {list(second)}. Select those of both '
        f"in the order of the channels, as in {b}[{list(first)}]. To pair them by position, pass "
        f"{b}.to_numpy()."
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
    # As objects, labels match only if they are equal. Intervals would match by overlap.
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
