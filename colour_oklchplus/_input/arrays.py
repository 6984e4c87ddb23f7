"""Check array arguments, without copying those that are already numeric."""

import re
from collections.abc import Callable, KeysView, ValuesView
from decimal import Decimal
from itertools import chain
from numbers import Real
from os import PathLike
from textwrap import shorten
from typing import Any, TypeGuard

import numpy as np

from .._engine.hints import Array
from .._engine.libraries import PyTorch_classes, is_of_PyTorch
from . import data_frames
from .images.pillow import describe, image_classes
from .tensor_views import view_of

NESTED = (list, tuple, KeysView, ValuesView)
_READ_ONE_BY_ONE: tuple[type, ...] = (np.ma.MaskedArray, KeysView, ValuesView, bool, np.bool_)
_NUMBERS = {float, int, np.float64}
_MOST_DIMENSIONS = 64  # NumPy's own limit
_MOST_CHARACTERS_OF_COLUMNS = 500

HEX_DIGITS = re.compile(r"[0-9a-f]{3,4}|[0-9a-f]{6}|[0-9a-f]{8}", re.ASCII | re.IGNORECASE)
_ADVICE_ON_HEX = 'Hex strings must start with "#", and are read by RGB_to_Oklabplus and delta_E'


def as_array(name: str, value: Any) -> Array:
    """Return `value` as an array of any dtype.

    `np.asarray` would drop masks and the modes of images, take booleans for numbers, and lock
    PyTorch's tensors, at any depth of a list. Here masks are kept, images and booleans are refused,
    and tensors are copied.
    """
    if type(value) is np.ndarray:
        holds_real_objects = value.dtype.kind == "O" and all(map(_is_real, value.flat))
        return _from_objects(value) if holds_real_objects else value
    if _is_flat_list(value):
        return np.array(value)
    if isinstance(value, np.ma.MaskedArray):
        return value if np.ma.is_masked(value) else as_array(name, np.asarray(value))
    if isinstance(value, image_classes()):
        raise ValueError(
            f'"{name}" is {describe(value)}, which is read only in an RGB '
            'colourspace: use RGB_to_Oklabplus, or delta_E with colourspace="sRGB".'
        )

    if is_of_PyTorch(value):
        view = view_of(value)
        if view is None:
            raise _unreadable(name)
        return view.copy()
    if data_frames.is_pandas(value):
        return as_array(name, data_frames.to_array(name, value))
    if data_frames.has_nulls_among_integers(value):
        gaps = np.isnan(value.to_numpy())
        return as_array(name, np.ma.array(value.fill_null(0).to_numpy(), mask=gaps))

    if holds(value, classes_read_one_by_one()):
        parts = [as_array(name, part) for part in value]
        if any(part.dtype.kind == "b" for part in parts):
            raise ValueError(f'"{name}" must hold real numbers only, but it holds booleans.')
        return stack(name, parts, np.ma.stack)
    return stack(name, list(value) if isinstance(value, NESTED) else value)


def _from_objects(numbers: Array) -> Array:
    """Objects, as in a row of a frame with text, as integers if they are those, or else as floats.

    An empty cell makes floats of its column, so whole floats and gaps may stand beside integers.
    """
    floats = numbers.astype(np.float64)
    gaps = np.isnan(floats)
    kinds = {type(item) for item in numbers.flat if isinstance(item, (int, np.integer))}
    if not kinds and not gaps.all():
        return floats
    with np.errstate(invalid="ignore"):
        integers = np.where(gaps, 0, floats).astype(np.result_type(*kinds or [int]))
    return np.ma.array(integers, mask=gaps) if (gaps | (integers == floats)).all() else floats


def classes_read_one_by_one() -> tuple[type, ...]:
    """What NumPy would misread in a list."""
    return *_READ_ONE_BY_ONE, *image_classes(), *PyTorch_classes()


def stack(name: str, value: Any, build: Callable[[Any], Array] = np.asarray) -> Array:
    """Make an array of something that NumPy reads rightly, with errors that name the argument."""
    try:
        array = build(value)
    except ValueError as error:
        raise ValueError(f'"{name}" is not a rectangular array: {error}') from None
    except (RuntimeError, TypeError) as error:
        raise _unreadable(name) from error
    return as_array(name, array)


def _unreadable(name: str) -> ValueError:
    return ValueError(
        f'"{name}" cannot be read by NumPy. Colours that are a list of tensors must be stacked '
        "into one tensor, and an option must be plain numbers."
    )


def holds(items: Any, classes: tuple[type, ...]) -> bool:
    """Whether `items` is a list, perhaps nested, that holds an instance of one of `classes`."""
    if not isinstance(items, NESTED):
        return False
    for _ in range(_MOST_DIMENSIONS):  # one level of nesting at a time
        kinds = set(map(type, items))
        if kinds <= _NUMBERS:
            break
        if any(issubclass(kind, classes) for kind in kinds):
            return True
        if not any(issubclass(kind, NESTED) for kind in kinds):
            break
        if not kinds.issubset(NESTED):
            items = (item for item in items if isinstance(item, NESTED))
        items = list(chain.from_iterable(items))
    return False


def is_numeric(value: Any) -> TypeGuard[Array]:
    """Whether `value` is a plain array of numbers already, which needs no closer look."""
    return type(value) is np.ndarray and value.dtype.kind in "iuf"


def is_plain(value: Any) -> bool:
    """Whether `value` is numbers that can hide no tensor, image or text."""
    return is_numeric(value) or _is_flat_list(value)


def _is_flat_list(value: Any) -> bool:
    return type(value) in (list, tuple) and _NUMBERS.issuperset(map(type, value))


def as_numbers(name: str, value: Any) -> Array:
    """Return `value` as integers or floats, keeping its dtype. Masked values become NaN."""
    if is_numeric(value):
        return value
    array = as_array(name, value)
    if isinstance(array, np.ma.MaskedArray):
        return np.where(np.ma.getmaskarray(array), np.nan, as_numbers(name, array.filled(0)))
    if array.dtype.kind in "iuf":
        return array
    if array.dtype.kind == "V" and np.can_cast(array.dtype, np.float32):  # such as JAX's bfloat16
        return array.astype(np.float32)
    if array.size and _is_path(array.flat[0]):
        found = "the path of a file. Open it first, with PIL.Image.open(path)"
    elif _holds_text(array) and _looks_like_hex(array):
        found = f"text that looks like hex. {_ADVICE_ON_HEX}"
    elif _holds_text(array):
        found = (
            f"text. Convert numbers with np.asarray({name}, float). {data_frames.DECIMAL_COMMAS} "
            f"{_ADVICE_ON_HEX}"
        )
    else:
        found = f"values of type {array.dtype}"
    raise ValueError(f'"{name}" must hold real numbers only, but it holds {found}.')


def _is_real(item: Any) -> bool:
    return isinstance(item, (Real, Decimal)) and not isinstance(item, bool)


def _holds_text(array: Array) -> bool:
    if array.dtype.kind == "O":
        return any(isinstance(item, str) for item in array.flat)
    return array.dtype.kind in "SUT"


def _looks_like_hex(array: Array) -> bool:
    """Whether all the text in an array is hex digits, with or without "#"."""
    texts = [item.strip() for item in array.flat if isinstance(item, str)]
    if all(text.isdecimal() and len(text) < 6 for text in texts):  # such as "255"
        return False
    return all(HEX_DIGITS.fullmatch(text.removeprefix("#")) for text in texts)


def _is_path(item: Any) -> bool:
    """Whether `item` is a path, or text that ends as the name of a file does."""
    if isinstance(item, str):
        return re.search(r"\.[a-z]\w{1,4}$", item, re.IGNORECASE) is not None
    return isinstance(item, PathLike)


def as_colours(name: str, value: Any, columns: tuple[Any, ...] = ()) -> Array:
    """Return `value` as a numeric array of shape (..., 3). `columns` are its labels, if any."""
    array = as_numbers(name, value)
    if array.shape[-1:] == (3,):
        return array
    message = f'"{name}" must have shape (..., 3), but it has shape {array.shape}.'
    if columns:
        raise ValueError(
            f"{message} Select the three channels from its columns, which are "
            f"{shorten(str(list(columns)), _MOST_CHARACTERS_OF_COLUMNS)}."
        )
    if array.shape[-1:] == (4,) and not array[..., 3].any():
        message += (
            " Its fourth channel is 0 throughout, as in the result of cv2.mean. Drop it with"
            f" np.asarray({name})[..., :3], or for OpenCV's 8-bit BGR pass"
            f' np.asarray({name})[..., 2::-1] / 255 with colourspace="sRGB". Only if the colours'
            " are wholly transparent, pass background= with an RGB colourspace."
        )
    elif array.shape[-1:] == (4,):
        message += (
            " If the fourth channel is alpha, pass background= with an RGB colourspace,"
            f" or drop it with {name}[..., :3]."
        )
    axis = channel_axis_of(array.shape)
    if axis is not None:  # np.moveaxis alone fails on PyTorch's tensors and on xarray's arrays.
        message += f" If the channels come first, use np.moveaxis(np.asarray({name}), {axis}, -1)."
    if array.ndim == 2 or array.shape[2:] == (1,):
        message += f" If it is a grey image, use np.dstack([{name}] * 3)."
    raise ValueError(message)


def channel_axis_of(shape: tuple[int, ...]) -> int | None:
    """Where the channels would be if they come before the pixels, in one image or in a batch."""
    if len(shape) >= 3 and shape[-3] in (3, 4):
        return len(shape) - 3
    if shape[:1] == (3,):
        return 0
    return None


def check_shapes(**shapes: tuple[int, ...]) -> tuple[int, ...]:
    """What two shapes, without their channels, broadcast to."""
    first, second = shapes.values()
    try:
        return first if first == second else np.broadcast_shapes(first, second)
    except ValueError:
        names = " and ".join(f'"{name}"' for name in shapes)
        raise ValueError(
            f"{names} must broadcast together, but without their channels they have shapes "
            f"{first} and {second}."
        ) from None
