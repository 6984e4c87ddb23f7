"""What one cell says."""

import re
import unicodedata
from collections.abc import Callable, Iterator, Sequence
from math import isfinite
from typing import Any

from ..._input.hex_text import codes_of
from .escapes import NO_BREAK_SPACE, wholly_escaped

CellRows = Iterator[Sequence[Any]]
Views = dict[str, Callable[[], CellRows]]
"""The ways to read a file: by the name of a sheet, or by a delimiter."""

UNCALCULATED = "#UNCALCULATED!"
"""This stands for a formula whose value a workbook does not hold, as Excel's own errors would."""

# The quantifiers never give back, so a long cell takes no longer than its length.
_NUMBER = re.compile(r"[+-]?(\d++[.,]?+\d*+|[.,]\d++)(e[+-]?\d++)?", re.ASCII | re.IGNORECASE)
_HEX = re.compile(r"(?:#|0x)?([0-9a-f]{6})|#([0-9a-f]{3})", re.ASCII | re.IGNORECASE)


def text_of(cell: Any) -> str:
    """The cell as trimmed text."""
    return "" if cell is None else str(cell).strip()


def is_value(cell: Any) -> bool:
    """Whether the cell holds a number or a hex colour."""
    text = _as_number_text(text_of(cell))
    return bool(_NUMBER.fullmatch(text) or _HEX.fullmatch(text))


def number(cell: Any, marks: set[str]) -> float:
    """Read a number. `marks` collects the decimal marks seen so far in the file."""
    text = _as_number_text(_filled(cell))
    if not _NUMBER.fullmatch(text) or not isfinite(value := float(text.replace(",", "."))):
        raise ValueError(f"{text[:40]!r} is not a number")
    if isinstance(cell, str):
        marks.update(mark for mark in ".," if mark in text)
        if len(marks) > 1:  # one of them may be a thousands separator
            raise ValueError(f"{text!r} mixes decimal points and commas in one file; use one")
    return value


def hex_code(cell: Any) -> int:
    """Read a hex colour as one 24-bit number."""
    if not (match := _HEX.fullmatch(_as_number_text(_filled(cell)))):
        raise ValueError(f"{_filled(cell)[:40]!r} is not a hex colour such as #1e90ff")
    return int.from_bytes(codes_of(match[1] or match[2]))


def label(cell: Any) -> str:
    """Read a name, without invisible characters, which would split a centre or a group."""
    text = " ".join(unicodedata.normalize("NFC", wholly_escaped(text_of(cell))).split())
    if "\ufffd" in text:
        raise ValueError(f"{text[:40]!r} has lost a character in an earlier change of encoding")
    if not text.isprintable():
        text = "".join(x for x in text if unicodedata.category(x) not in ("Cc", "Cf"))
    return _filled(text)


def _as_number_text(text: str) -> str:
    if "\\" in text:
        text = text.replace(NO_BREAK_SPACE, " ").strip()
    return text.replace("−", "-")


def _filled(cell: Any) -> str:
    if not (text := text_of(cell)):
        raise ValueError("the cell is empty")
    if text == UNCALCULATED:
        raise ValueError(
            "the cell has a formula with no stored value; open the workbook in a spreadsheet "
            "program, recalculate it (Ctrl+Shift+F9 in LibreOffice), and save it; if the error "
            "stays after that, paste the column as values"
        )
    return text
