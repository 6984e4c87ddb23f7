"""Load an argument once, before its colourspace is known: an array, tensor, image, hex or list."""

from collections import defaultdict
from collections.abc import Hashable
from itertools import chain, pairwise
from math import prod
from numbers import Number
from typing import Any

import numpy as np

from .._engine.hints import Array
from .._engine.libraries import is_tensor, namespace
from . import data_frames, tensors
from .arrays import NESTED, as_array, as_numbers, classes_read_one_by_one, holds, is_plain, stack
from .hex_text import as_codes
from .images import pillow
from .items import HEX, Argument, Item
from .labels import NO_LABELS, Labels

_USUAL = (np.ndarray, list, tuple, str)


def load(name: str, value: Any) -> Argument:
    """Read any argument. An image or hex comes out as RGB or RGBA code values."""
    if isinstance(value, NESTED) and not is_plain(value):
        return _load_list(name, list(value))
    return _load_whole(name, value)


def _load_list(name: str, parts: list[Any]) -> Argument:
    """Load a list. Stacking it would lose the tags of images, labels, and the dtypes of arrays.

    So its parts are grouped by kind, and each group is stacked on its own.
    """
    labelled = data_frames.labelled_classes()
    if not holds(parts, (np.ndarray, *labelled, *classes_read_one_by_one())):
        return _load_whole(name, stack(name, parts))
    if _is_scalar(parts[0]):
        return _load_whole(name, parts)

    groups: dict[Hashable, list[int]] = defaultdict(list)
    for index, part in enumerate(parts):
        if type(part) is list:  # The commonest kind is spared the slower tests.
            groups[len(part)].append(index)
        elif isinstance(part, np.ndarray) or is_tensor(part):
            groups[part.dtype, part.shape].append(index)
        elif isinstance(part, NESTED):
            groups[len(part)].append(index)
        elif isinstance(part, labelled):
            groups["labelled", data_frames.labels_of(part).channels, part.shape].append(index)
        else:
            groups["alone", index].append(index)
    if len(groups) == 1:
        return _load_group(name, parts)
    loaded = [_load_group(name, [parts[index] for index in group]) for group in groups.values()]
    return _merged(name, loaded, list(groups.values()))


def _load_group(name: str, parts: list[Any]) -> Argument:
    """Load like arrays or frames, or lists of one length, or else one other thing."""
    first = parts[0]
    if isinstance(first, np.ndarray) or is_tensor(first):
        return _load_whole(name, parts)
    if isinstance(first, data_frames.labelled_classes()):
        stacked = as_array(name, [as_array(name, part) for part in parts])
        item = _item_of_array(name, stacked, data_frames.labels_of(first)._replace(rows=None))
        return Argument([item], item.array.shape[:-1])
    if not isinstance(first, NESTED):
        alone = _load_whole(name, first)
        return alone._replace(shape=(1, *alone.shape))
    inner = list(chain.from_iterable(parts))
    if inner and not _is_scalar(inner[0]):
        rows = _load_list(name, inner)
        return rows._replace(shape=(len(parts), len(first), *rows.shape[1:]))
    values = as_array(name, inner)
    return _load_whole(name, values.reshape(len(parts), len(first), *values.shape[1:]))


def _merged(name: str, loaded: list[Argument], groups: list[list[int]]) -> Argument:
    """The argument for a list, from that for each group of its indexes."""
    shapes = {argument.shape[1:] for argument in loaded}
    if len(shapes) > 1:
        raise ValueError(
            f'"{name}" is not a rectangular array: it holds sizes {sorted(shapes)}. Make a call '
            "for each item."
        )
    shape = shapes.pop()
    items = [item for argument in loaded for item in argument.items]
    whole = (sum(map(len, groups)), *shape)
    are_in_order = all(group[-1] < following[0] for group, following in pairwise(groups))
    if are_in_order and all(argument.places is None for argument in loaded):
        return Argument(items, whole)

    places, colours_in_part = [], prod(shape)
    for argument, group in zip(loaded, groups, strict=True):
        own = np.add.outer(np.multiply(group, colours_in_part), np.arange(colours_in_part)).ravel()
        places.append(own if argument.places is None else own[argument.places])
    return Argument(items, whole, np.concatenate(places))


def _is_scalar(value: Any) -> bool:
    return isinstance(value, Number) or getattr(value, "ndim", None) == 0


def _load_whole(name: str, value: Any) -> Argument:
    """Load one tensor, one image, or one array of numbers or of hex."""
    if isinstance(value, _USUAL):
        item = _item_of_array(name, as_array(name, value))
    elif is_tensor(value):
        tensors.check_real(name, value)
        is_integer = namespace(value).isdtype(value.dtype, "integral")
        item = Item(name, value, value.dtype, is_integer, tensors.white_code_of_dtype(value))
    elif isinstance(value, pillow.image_classes()):
        array, white_code, facts = pillow.read(name, value)
        origin = pillow.describe(value)
        item = Item(name, array, array.dtype, True, white_code, origin, image=facts)
    else:
        item = _item_of_array(name, as_array(name, value), data_frames.labels_of(value))
    return Argument([item], tuple(item.array.shape[:-1]))


def _item_of_array(name: str, array: Array, labels: Labels = NO_LABELS) -> Item:
    origin = ""
    if array.dtype.kind in "UTO":
        texts = array.ravel().tolist()
        if any(isinstance(text, str) and text.lstrip().startswith("#") for text in texts):
            array, origin = as_codes(name, texts, array.shape), HEX
    white_code = None
    if array.dtype.kind == "u" and array.itemsize <= 2:  # uint8 and uint16 are code values.
        white_code = 256**array.itemsize - 1
    is_integer = array.dtype.kind in "iu"
    numbers = as_numbers(name, array)
    return Item(name, numbers, array.dtype, is_integer, white_code, origin, labels=labels)
