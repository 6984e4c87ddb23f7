"""Read the values and the labels of pandas, polars and xarray, without importing any of them."""

import sys
from typing import Any

import numpy as np

from .._engine.hints import Array
from .labels import NO_LABELS, Labels

DECIMAL_COMMAS = 'If a file has decimal commas, read it with pandas.read_csv(..., decimal=",").'


def labelled_classes() -> tuple[type[Any], ...]:
    """The classes that have labels, of the libraries that something has imported."""
    classes: tuple[type[Any], ...] = ()
    if pandas := sys.modules.get("pandas"):
        classes += (pandas.DataFrame, pandas.Series, pandas.MultiIndex)
    if polars := sys.modules.get("polars"):
        classes += (polars.DataFrame,)
    if xarray := sys.modules.get("xarray"):
        classes += (xarray.DataArray,)
    return classes


def labels_of(value: Any) -> Labels:
    """The labels of any value. A series may be one colour, or hex."""
    if not isinstance(value, labelled_classes()):
        return NO_LABELS
    if hasattr(type(value), "levels"):  # A MultiIndex
        return Labels(tuple(value.names))
    if hasattr(type(value), "dims"):
        return Labels(dimensions=value.dims)
    if len(value.shape) == 2:
        return Labels(tuple(value.columns), getattr(value, "index", None))
    return Labels(tuple(value.index) if len(value) <= 4 else (), value.index)


def is_pandas(value: Any) -> bool:
    """Whether `value` has the methods of a frame, a series or one of pandas' arrays."""
    return hasattr(value, "isna") and hasattr(value, "to_numpy")


def has_nulls_among_integers(value: Any) -> bool:
    """Whether `value` is such a frame of polars, which would give NumPy floats."""
    polars = sys.modules.get("polars")
    if polars is None or not isinstance(value, polars.DataFrame):
        return False
    are_integers = all(dtype.is_integer() for dtype in value.dtypes)
    return are_integers and any(column.null_count() for column in value.iter_columns())


def to_array(name: str, value: Any) -> Array:
    """The values, with any gaps as a mask or as NaN.

    NumPy alone would make objects or floats of a nullable dtype, so UInt8 would not be code values.
    """
    if hasattr(type(value), "levels"):  # A MultiIndex, which has no dtype or gaps of its own.
        value = value.to_frame(index=False, allow_duplicates=True)
    dtypes = list(value.dtypes) if value.ndim == 2 else [value.dtype]
    plain = [getattr(dtype, "numpy_dtype", dtype) for dtype in dtypes]
    gaps = np.asarray(value.isna())
    if plain and all(isinstance(dtype, np.dtype) and dtype.kind in "iuf" for dtype in plain):
        if all(isinstance(dtype, np.dtype) for dtype in dtypes):
            return np.asarray(value)
        return np.ma.array(value.to_numpy(np.result_type(*plain), na_value=0), mask=gaps)

    array = np.asarray(value)
    if array.dtype.kind != "O":
        return array
    if array.ndim == 2:
        _check_text_columns(name, value.columns, array)
    return np.where(gaps, np.nan, array)


def _check_text_columns(name: str, columns: Any, array: Array) -> None:
    """Raise if some columns hold text and others do not. A frame of text alone may be hex."""
    text = [
        column
        for column, cells in zip(columns, array.T, strict=True)
        if any(isinstance(cell, str) for cell in cells)
    ]
    if 0 < len(text) < len(columns):
        raise ValueError(
            f'"{name}" must hold real numbers only, but it holds text in the columns {text}. '
            f"Pass {name}.drop(columns={text}), if those are labels. If they are numbers, convert "
            f"them with pandas.to_numeric. {DECIMAL_COMMAS}"
        )
