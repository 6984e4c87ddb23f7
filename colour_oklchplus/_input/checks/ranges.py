"""The range of an array's finite values. The search stops as soon as it passes a given limit."""

from collections.abc import Iterable
from math import inf, isfinite, sqrt

import numpy as np

from ..._engine.arrays.blocks import blocks
from ..._engine.extrema import maximum_of, minimum_of
from ..._engine.hints import Array

# A piece fits in the processor's cache, so its least and largest value cost one read of memory.
COLOURS_IN_A_PIECE = 16384
# Up to this many values, plain Python is faster than NumPy.
MOST_VALUES_FOR_PYTHON = 12
# Enough colours to tell a share of 1%.
SAMPLE_SIZE = 2048
# Multiples of the golden ratio fall evenly, and follow no row or column of an image.
_SAMPLE_FRACTIONS = np.arange(SAMPLE_SIZE) * (sqrt(5) - 1) / 2 % 1


def pieces(array: Array) -> Iterable[Array]:
    """Views that cover an array of colours."""
    if 0 < array.size <= COLOURS_IN_A_PIECE:  # This spares a small call the cost of slicing.
        return (array,)
    return (array[index] for index in blocks(array.shape[:-1], COLOURS_IN_A_PIECE))


def sample(array: Array, size: int = SAMPLE_SIZE) -> Array:
    """Up to `size` colours from all over an array, in rows. `size` is at most `SAMPLE_SIZE`."""
    channels = array.shape[-1]
    if array.size <= size * channels:
        return array.reshape(-1, channels)
    places = (_SAMPLE_FRACTIONS[:size] * (array.size // channels)).astype(np.intp)
    if array.flags.c_contiguous:  # Only then is reshaping no copy.
        rows: Array = array.reshape(-1, channels).take(places, axis=0)
        return rows
    return array[np.unravel_index(places, array.shape[:-1])]


def extent(array: Array, floor: float = -inf, ceiling: float = inf) -> tuple[float, float]:
    """The least and largest value, or those seen when one passed `floor` or `ceiling`."""
    if array.size <= MOST_VALUES_FOR_PYTHON:
        numbers = sorted(filter(isfinite, array.ravel().tolist()))
        return (float(numbers[0]), float(numbers[-1])) if numbers else (inf, -inf)
    low, high = inf, -inf
    for piece in pieces(array):
        least, largest = _extent(piece)
        low, high = min(low, least), max(high, largest)
        if low < floor or high > ceiling:
            break
    return low, high


def largest_value(array: Array, ceiling: float = inf) -> float:
    """The largest value, or the largest seen when one passed `ceiling`; −inf if there is none."""
    if array.size <= MOST_VALUES_FOR_PYTHON:
        return extent(array)[1]
    high = -inf
    for piece in pieces(array):
        largest = maximum_of(piece)
        if not largest < inf:  # NaN or infinity
            largest = _extent(piece)[1]
        high = max(high, largest)
        if high > ceiling:
            break
    return high


def _extent(values: Array) -> tuple[float, float]:
    low, high = minimum_of(values), maximum_of(values)
    if -inf < low and high < inf:
        return low, high
    finite = np.isfinite(values)
    low = float(values.min(where=finite, initial=inf))
    high = float(values.max(where=finite, initial=-inf))
    return low, high
