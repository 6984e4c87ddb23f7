"""The ranges of an array's finite values, found piece by piece and given up as soon as possible."""

from collections.abc import Iterable
from math import inf, isfinite
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._engine.blocks import blocks

PIECE = 16384
# On so few values, NumPy's overhead would be a good part of a call's whole cost.
TINY = 12


def pieces(array: NDArray[Any]) -> Iterable[NDArray[Any]]:
    """Views that cover an array of colours."""
    return (array[index] for index in blocks(array.shape[:-1], PIECE))


def extent(array: NDArray[Any], floor: float = -inf, ceiling: float = inf) -> tuple[float, float]:
    """The least and largest value, or those seen when one passed `floor` or `ceiling`."""
    if array.size <= TINY:
        numbers = sorted(filter(isfinite, array.ravel().tolist()))
        return (float(numbers[0]), float(numbers[-1])) if numbers else (inf, -inf)
    low, high = inf, -inf
    for piece in pieces(array):
        least, largest = _extent(piece)
        low, high = min(low, least), max(high, largest)
        if low < floor or high > ceiling:
            break
    return low, high


def peak(array: NDArray[Any], ceiling: float = inf) -> float:
    """The largest value, or the largest seen when one passed `ceiling`; −inf if there is none."""
    if array.size <= TINY:
        return extent(array)[1]
    high = -inf
    for piece in pieces(array):
        largest = float(piece.max())
        high = max(high, largest if largest < inf else _extent(piece)[1])
        if high > ceiling:
            break
    return high


def _extent(values: NDArray[Any]) -> tuple[float, float]:
    low, high = float(values.min()), float(values.max())
    if -inf < low and high < inf:
        return low, high
    finite = np.isfinite(values)
    return float(values.min(where=finite, initial=inf)), float(
        values.max(where=finite, initial=-inf)
    )
