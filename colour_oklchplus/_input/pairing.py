"""Check that arguments have their channels, and that the colours of two of them correspond."""

from collections.abc import Mapping

from .._engine.colourspaces.rgb_spaces import RGBSpace
from .._engine.hints import Array
from .._engine.libraries import is_tensor
from . import tensors
from .arrays import as_colours, check_shapes
from .items import Argument, Item
from .labels import check_rows
from .orientation import laid_out_as


def check_channels(items: list[Item]) -> None:
    """Raise unless each item has three channels, or is RGB with alpha in a call on arrays."""
    others = [item for item in items if item.array.shape[-1:] != (3,)]
    if not others:
        return
    has_tensor = any(is_tensor(item.array) for item in items)
    for item in others:
        shape = tuple(item.array.shape)
        if has_tensor:
            tensors.check_channels(item.name, shape)
        if shape[-1:] != (4,) or not isinstance(item.space, RGBSpace):
            as_colours(item.name, item.array)  # This raises, with advice on the shape.


def check_shapes_of(arrays: Mapping[str, Array]) -> None:
    """Raise if there are two arrays of colours, and they do not broadcast together."""
    if len(arrays) == 2:
        check_shapes(**{name: array.shape[:-1] for name, array in arrays.items()})


def paired(arguments: dict[str, Argument]) -> dict[str, Argument]:
    """The arguments, with the second of two laid out as the first, if their colours correspond."""
    if len(arguments) < 2:
        return arguments
    (a_name, a), (b_name, b) = arguments.items()
    a_labels, b_labels = a.items[0].labels, b.items[0].labels
    if a_labels and b_labels and a.shape and b.shape:  # With no shape, the index is of channels.
        check_rows(a_name, a_labels.rows, b_name, b_labels.rows)
    if any(item.image for item in (*a.items, *b.items)):
        b = laid_out_as(a, b)
    check_shapes(**{a_name: a.shape, b_name: b.shape})
    return {a_name: a, b_name: b}
