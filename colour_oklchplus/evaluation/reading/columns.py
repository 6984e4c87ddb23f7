"""Find the header in a sheet, and read the numbers under it."""

import re
import unicodedata
from collections.abc import Sequence
from itertools import islice
from math import isfinite
from typing import Any, NamedTuple

import numpy as np

from ..scoring.pairs import Floats
from .sheets import Rows

LAB = ("L1", "a1", "b1", "L2", "a2", "b2")
XYZ = ("X1", "Y1", "Z1", "X2", "Y2", "Z2")
WHITE = ("X0", "Y0", "Z0")
MOST_PAIRS = 100_000
MOST_TITLE_ROWS = 100

_NAMES = {name.lower(): name for name in (*LAB, *XYZ, *WHITE, "dV")}
_NAMES |= {name[0].lower() + suffix: name for name in WHITE for suffix in "nw"}
# A code page without Δ gets "?" in its place.
_NAMES |= dict.fromkeys(("δv", "∆v", "deltav", "?v"), "dV")
_NUMBER = re.compile(r"[+-]?(\d+[.,]?\d*|[.,]\d+)(e[+-]?\d+)?", re.ASCII | re.IGNORECASE)


class Header(NamedTuple):
    """A row, numbered from 1, with the places of each column name found in it."""

    row: int
    cells: Sequence[Any]
    places: dict[str, list[int]]

    def needed(self) -> tuple[str, ...]:
        """The columns to read: the fuller of the two layouts, and the white if it is begun."""
        layout = min((LAB, XYZ), key=lambda names: sum(name not in self.places for name in names))
        return (*layout, "dV", *(WHITE if self.places.keys() & set(WHITE) else ()))

    def missing(self) -> list[str]:
        """The needed columns that are not there."""
        return [name for name in self.needed() if name not in self.places]


class Table(NamedTuple):
    """The needed columns, and the row of each value in the file."""

    columns: dict[str, Floats]
    rows: list[int]

    def refuse(self, name: str, bad: Any, reason: str) -> None:
        """Raise for the first value of a column where `bad` is true."""
        if bad.any():
            at = int(np.argmax(bad))
            raise ValueError(
                f"row {self.rows[at]}, column {name}: {self.columns[name][at]:g} {reason}"
            )


def find_header(rows: Rows) -> Header:
    """The first row that has every needed column, or else the nearest miss."""
    best = Header(0, (), {})
    for number, cells in enumerate(islice(rows, MOST_TITLE_ROWS + 1), 1):
        places: dict[str, list[int]] = {}
        for place, cell in enumerate(cells):
            if name := _NAMES.get(_bare(cell).lower()):
                places.setdefault(name, []).append(place)
        header = Header(number, cells, places)
        if not header.missing():
            return header
        best = max(best, header, key=lambda candidate: len(candidate.places))
    return best


def read_table(rows: Rows, header: Header, is_sheet: bool) -> Table:
    """Read every row under `header`, leaving out only those that are wholly empty."""
    if not header.places:
        raise ValueError(f"found no header; expected {','.join(LAB)},dV or {','.join(XYZ)},dV")
    if missing := header.missing():
        raise ValueError(f"row {header.row}: the header has no column {', '.join(missing)}")
    places = {name: _place(header, name) for name in header.needed()}

    body = []
    for number, cells in enumerate(islice(rows, header.row, None), header.row + 1):
        if any(map(_text, cells)):
            body.append((number, cells))
        if len(body) > MOST_PAIRS:
            raise ValueError(f"row {number}: the file is over the limit of {MOST_PAIRS:,} pairs")

    values: dict[str, list[float]] = {name: [] for name in places}
    marks: set[str] = set()
    width, shortest = len(header.cells), min((len(cells) for _, cells in body), default=0)
    for number, cells in body:
        # A split cell pushes the rest to the right: past the header, or into an empty last column.
        is_long = len(cells) > max(width, shortest) and width - 1 not in places.values()
        if not is_sheet and any(map(_text, cells[width - is_long :])):
            raise ValueError(
                f"row {number}, column {width + 1}: more cells than the header has; "
                "decimal commas need semicolons or tabs between the cells"
            )
        for name, place in places.items():
            try:
                values[name].append(_number(cells[place] if place < len(cells) else None, marks))
            except ValueError as error:
                raise ValueError(f"row {number}, column {name}: {error}") from None
    return Table({name: np.array(column) for name, column in values.items()}, [n for n, _ in body])


def _text(cell: Any) -> str:
    return "" if cell is None else str(cell).strip()


def _bare(cell: Any) -> str:
    """A header without its stars, spaces and brackets, and with subscripts as plain digits."""
    return re.sub(r"[\s*∗_.#()\[\]\u200b-]", "", unicodedata.normalize("NFKC", _text(cell)))  # noqa: RUF001


def _place(header: Header, name: str) -> int:
    """Letter case counts only where it must, as between b1 and an RGB column B1."""
    places = header.places[name]
    exact = [place for place in places if _bare(header.cells[place]) == name]
    if len(places) > 1 and len(exact) != 1:
        raise ValueError(f"row {header.row}: the header has column {name} more than once")
    return (exact or places)[0]


def _number(cell: Any, marks: set[str]) -> float:
    """Read a cell. `marks` collects the decimal marks seen so far in the file."""
    text = _text(cell).replace("−", "-")
    if not text:
        raise ValueError("the cell is empty")
    if not _NUMBER.fullmatch(text) or not isfinite(value := float(text.replace(",", "."))):
        raise ValueError(f"{text[:40]!r} is not a number")
    if isinstance(cell, str):
        marks.update(mark for mark in ".," if mark in text)
        if len(marks) > 1:  # one of them may be a thousands separator
            raise ValueError(f"{text!r} mixes decimal points and commas in one file; use one")
    return value
