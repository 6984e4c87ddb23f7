"""Check array arguments, without copying those that are already numeric."""

from decimal import Decimal
from numbers import Real
from typing import Any

import numpy as np
from numpy.typing import NDArray


def as_numbers(name: str, value: Any) -> NDArray[Any]:
    """Return `value` as an array of integers or floats, keeping its dtype."""
    if isinstance(value, np.ma.MaskedArray) and np.ma.is_masked(value):
        raise ValueError(f'"{name}" has masked values; fill them with NaN, which stays in place.')
    try:
        array = np.asarray(value)
    except ValueError as error:
        raise ValueError(f'"{name}" is not a rectangular array: {error}') from None
    if array.dtype.kind == "O":
        if hasattr(value, "isna"):  # pandas' nullable columns mark a gap with NA
            array = np.where(np.asarray(value.isna()), np.nan, array)
        if all(isinstance(item, (Real, Decimal)) for item in array.flat):
            return array.astype(np.float64)
    if array.dtype.kind not in "iuf":
        found = "text" if array.dtype.kind in "SUT" else f"values of type {array.dtype}"
        raise ValueError(f'"{name}" must hold real numbers only, but it holds {found}.')
    return array


def as_colours(name: str, value: Any) -> NDArray[Any]:
    """Return `value` as a numeric array of shape (..., 3)."""
    array = as_numbers(name, value)
    if array.shape[-1:] == (3,):
        return array
    message = f'"{name}" must have shape (..., 3), but it has shape {array.shape}.'
    if array.shape[-1:] == (4,):
        message += (
            " If the fourth channel is alpha, composite over a background first,"
            f" or drop it with {name}[..., :3]."
        )
    elif array.shape[:1] == (3,):
        message += f" If the channels come first, use np.moveaxis({name}, 0, -1)."
    raise ValueError(message)


def as_chromaticity(name: str, value: Any) -> tuple[float, float]:
    """Return `value` as the (x, y) of a white."""
    if not isinstance(value, str):
        xy = as_numbers(name, value)
        if xy.shape == (2,) and (xy > 0).all() and xy.sum() < 1:
            return float(xy[0]), float(xy[1])
    raise ValueError(
        f'"{name}" must be one CIE xy chromaticity, with x > 0, y > 0 and x + y < 1, but it is '
        f"{value!r}. Take one from colour.CCS_ILLUMINANTS, or use colour.XYZ_to_xy."
    )
