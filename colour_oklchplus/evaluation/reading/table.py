"""Read the rows under a header, keeping only the columns in use."""

import sys
from array import array
from collections.abc import Sequence
from itertools import islice
from typing import Any, NamedTuple

import numpy as np

from ..._engine.hints import Floats
from .cells import hex_code, is_value, label, number, text_of
from .header import Header, normalised
from .names import LABELS, LAYOUTS
from .sheets import CellRows
from .summaries import Captions, refuse_statistics

MOST_PAIRS = 100_000


class Table(NamedTuple):
    """The columns in use, and the row of each value in the file."""

    columns: dict[str, Floats]
    labels: dict[str, list[str]]
    rows: Sequence[int]

    def refuse(self, name: str, bad: Any, reason: str) -> None:
        """Raise for the first value of a column where `bad` is true."""
        if bad.any():
            at = int(np.argmax(bad))
            raise ValueError(
                f"row {self.rows[at]}, column {name}: {self.columns[name][at]:g} {reason}"
            )

    def stack(self, names: Sequence[str], size: int = 3) -> Floats:
        """`size` columns at a time, as an array of shape (groups, pairs, size)."""
        return np.array([self.columns[name] for name in names]).reshape(-1, size, len(self.rows)).mT


def read_table(rows: CellRows, header: Header, delimiter: str | None) -> Table:
    """Read every row under `header`, except empty ones and repeats of the header and its titles."""
    _check(header)
    places = header.columns.places
    labels: dict[str, list[str]] = {name: [] for name in places if name in LABELS}
    values = {name: array("d") for name in places if name not in LABELS}
    row_numbers, decimal_marks = array("l"), set[str]()
    widths, captions = (
        _RowWidths(header, delimiter),
        Captions(header.width, [places[n] for n in values]),
    )

    for row, cells in enumerate(islice(rows, header.row, None), header.row + 1):
        is_pair = places["dV"] < len(cells) and is_value(cells[places["dV"]])
        if not is_pair and (not any(map(text_of, cells)) or normalised(cells) in header.above):
            continue
        if len(row_numbers) == MOST_PAIRS:
            raise ValueError(f"row {row}: the file is over the limit of {MOST_PAIRS:,} pairs")
        widths.check(row, cells)
        for name, place in places.items():
            cell = cells[place] if place < len(cells) else None
            try:
                if name == "observer":  # It may be empty.
                    labels[name].append(sys.intern(text_of(cell)))
                elif name in labels:
                    labels[name].append(sys.intern(label(cell)))
                elif name in LAYOUTS["hex sRGB"]:
                    values[name].append(hex_code(cell))
                else:
                    values[name].append(number(cell, decimal_marks))
            except ValueError as error:
                hint = "" if any(map(is_value, cells)) else "; nor does the row repeat the header"
                raise ValueError(f"row {row}, column {name}: {error}{hint}") from None
        row_numbers.append(row)
        captions.note(row, cells)

    widths.finish()
    if not row_numbers:
        raise ValueError(f"too few pairs: there are none under the header in row {header.row}")
    columns: dict[str, Floats] = {name: np.array(column) for name, column in values.items()}
    captions.refuse(row_numbers)
    measured = (*LAYOUTS[header.columns.layout], "dV")
    refuse_statistics([columns[name] for name in measured if "hex" not in name], row_numbers)
    return Table(columns, labels, row_numbers)


def _check(header: Header) -> None:
    """Raise unless the header gives every needed name exactly one column."""
    columns, row = header.columns, header.row
    if not columns.places:
        expected = " or ".join(",".join(names) + ",dV" for names in list(LAYOUTS.values())[:2])
        raise ValueError(f"found no header; expected {expected}; name other columns with --columns")
    if header.unknown:
        raise ValueError(
            f"row {row}: the header has no column {', '.join(map(repr, header.unknown))}"
        )
    if columns.missing:
        raise ValueError(
            f"row {row}: the header has no column {', '.join(columns.missing)}; "
            "name which is which with --columns"
        )
    if columns.twice:
        raise ValueError(
            f"row {row}: the header has column {columns.twice[0]} more than once; "
            "give its number with --columns"
        )
    used = [place for name, place in columns.places.items() if name != "group"]
    if len(set(used)) < len(used):
        raise ValueError("--columns gives one column two meanings")


class _RowWidths:
    """Checks that no row's cells have moved sideways, which would put numbers in wrong columns."""

    def __init__(self, header: Header, delimiter: str | None) -> None:
        self.width, self.delimiter = header.width, delimiter
        self.last_is_spare = header.width - 1 not in header.columns.places.values()
        self.shortest = sys.maxsize
        self.longer: dict[int, int] = {}
        """The first row of each length that ends in empty cells beyond the header."""

    def check(self, row: int, cells: Sequence[Any]) -> None:
        """Look at one row."""
        if self.delimiter == " " and len(cells) != self.width:
            raise ValueError(
                f"row {row} has {len(cells)} cells, but the header has {self.width}; between cells "
                "split by spaces, none may be empty or hold a space without quotes"
            )
        self.shortest = min(self.shortest, len(cells))
        if self.delimiter and len(cells) > self.width:
            if any(map(text_of, cells[self.width :])):
                self._refuse(row)
            # A split cell may also push the rest into an empty last column.
            if self.last_is_spare and text_of(cells[self.width - 1]):
                self.longer.setdefault(len(cells), row)

    def finish(self) -> None:
        """Raise for a row that is longer than others, which is known only once all are read."""
        if rows := [row for length, row in self.longer.items() if length > self.shortest]:
            self._refuse(min(rows))

    def _refuse(self, row: int) -> None:
        raise ValueError(
            f"row {row}, column {self.width + 1}: more cells than the header has; "
            "decimal commas need semicolons or tabs between the cells"
        )
