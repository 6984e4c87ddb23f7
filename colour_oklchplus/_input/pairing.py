"""Check that arguments have their channels, and that the colours of two of them correspond."""

import re
from typing import Any

from .._engine.colourspaces.rgb_spaces import RGBSpace
from .._engine.libraries import is_tensor
from . import tensors
from .arrays import as_colours, check_shapes
from .items import HEX, Argument, Item
from .labels import check_columns, check_rows
from .orientation import laid_out_as


def check_channels(items: list[Item]) -> None:
    """Raise unless each item has three channels, or is RGB with alpha in a call on arrays."""
    for item in items:
        shape = tuple(item.array.shape)
        if shape[-1:] == (3,):
            continue
        if any(is_tensor(other.array) for other in items):
            tensors.refuse_channels(item.name, shape)
        if shape[-1:] != (4,) or not isinstance(item.space, RGBSpace):
            as_colours(item.name, item.array, item.columns)  # This raises, with advice.


def paired(arguments: dict[str, Argument]) -> dict[str, Argument]:
    """The arguments, with the second of two laid out as the first, if their colours correspond."""
    if len(arguments) < 2:
        return arguments
    (a_name, a), (b_name, b) = arguments.items()
    first, second = a.items[0], b.items[0]
    if first.labels.dimensions and second.labels.dimensions:
        _check_dimensions(first, second)
    if a.shape and b.shape:  # With no shape, the index is of channels.
        check_rows(a_name, first.labels.rows, b_name, second.labels.rows)
    check_columns(a_name, first.columns, b_name, second.columns)
    _check_column_of_hex(a, b)
    _check_column_of_hex(b, a)
    if any(item.image for item in (*a.items, *b.items)):
        b = laid_out_as(a, b)
    check_shapes(**{a_name: a.shape, b_name: b.shape})
    return {a_name: a, b_name: b}


def _check_dimensions(a: Item, b: Item) -> None:
    """Raise if broadcasting would not pair a dimension that two of xarray's arrays share."""
    first, second = _axes(a), _axes(b)
    moved = [name for name in first if name in second and first[name] != second[name]]
    remedy = f"{b.name}.transpose(*{a.name}.dims)"
    if len(a.labels.dimensions) != len(b.labels.dimensions):
        # xarray numbers unnamed dimensions from the left, so those differ between two ranks.
        moved = [name for name in moved if not re.fullmatch(r"dim_\d+", str(name))]
        smaller, larger = sorted((a, b), key=lambda item: len(item.labels.dimensions))
        remedy = f"{smaller.name}.broadcast_like({larger.name})"
    if not moved:
        return
    raise ValueError(
        f'"{a.name}" and "{b.name}" have the dimensions {moved} at different places, counted from '
        f"the right. To pair them by name, give both the same dimensions in one order, as with "
        f"{remedy}. To pair them by position, pass {b.name}.to_numpy()."
    )


def _axes(item: Item) -> dict[Any, int]:
    """The axis of each named dimension that is longer than 1, counted from the right."""
    last = -2 if item.origin == HEX else -1  # Hex has no dimension for its channels.
    axes = {name: last - i for i, name in enumerate(reversed(item.labels.dimensions))}
    return {name: i for name, i in axes.items() if name is not None and item.array.shape[i] > 1}


def _check_column_of_hex(column: Argument, other: Argument) -> None:
    """Raise if a data frame of one column would meet each of as many rows."""
    item = column.items[0]
    if item.origin != HEX or len(item.labels.channels) != 1:
        return
    if column.shape == (*other.shape, 1) and other.shape > (1,):
        raise ValueError(
            f'"{item.name}" is a table of one column, so each of its rows would be compared with '
            f"every other colour. To pair the rows, pass {item.name}[{item.labels.channels[0]!r}]. "
            f"For all pairs, pass {item.name}.to_numpy()."
        )
