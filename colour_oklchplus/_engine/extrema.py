"""The least and largest value of an array. Each is NaN if the array holds one.

Going by the index has a fraction of the overhead of `min` and `max`, which counts in small calls.
"""

from .hints import Array


def minimum_of(array: Array) -> float:
    """The least value."""
    values = array.ravel("K")  # in the order of memory, as any copy is then fast
    return float(values.item(values.argmin()))


def maximum_of(array: Array) -> float:
    """The largest value."""
    values = array.ravel("K")
    return float(values.item(values.argmax()))
