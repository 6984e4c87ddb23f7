"""Read hex strings as code values."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from .arrays import HEX_DIGITS

# The missing values of Python, NumPy and pandas, as text. NumPy makes text of NaN in a list of hex.
_MISSING_VALUES = ("", "None", "nan", "<NA>")


def as_codes(name: str, texts: list[Any], shape: tuple[int, ...]) -> NDArray[np.uint8]:
    """The hex strings of an array of `shape` as code values, with alpha for all if any has it.

    The host's `HEX_to_RGB` takes no alpha, and reads "#fff" as 15 of 255.
    """
    rows = []
    for index, text in enumerate(texts):
        if isinstance(text, str):
            text = text.strip()
        if not (isinstance(text, str) and text.startswith("#") and HEX_DIGITS.fullmatch(text, 1)):
            raise _not_hex(name, text, np.unravel_index(index, shape))
        rows.append(codes_of(text[1:]))
    width = max(map(len, rows))
    codes = np.frombuffer(b"".join(row.ljust(width, b"\xff") for row in rows), np.uint8)
    return codes.reshape(*shape, width)


def codes_of(digits: str) -> bytes:
    """The code of each channel, from two digits each, or from one that stands for two."""
    return bytes.fromhex(digits if len(digits) > 4 else "".join(digit * 2 for digit in digits))


def _not_hex(name: str, value: Any, position: tuple[np.intp, ...]) -> ValueError:
    """The error for a value among hex strings. A single string has an empty `position`."""
    message = f'"{name}" holds {value!r}, which is not hex such as "#1e90ff".'
    if position:
        message += f" It is at position {list(map(int, position))}, counting from 0."
    if str(value) in _MISSING_VALUES:
        message += (
            " Missing values are read as NaN only among numbers, so drop those rows from all the "
            "colours first."
        )
    return ValueError(message)
