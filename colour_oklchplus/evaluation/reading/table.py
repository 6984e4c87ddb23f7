"""Read the rows under a header, keeping only the columns in use."""

import sys
from array import array
from collections.abc import Sequence
from itertools import islice
from typing import Any, NamedTuple

import numpy as np

from ..._engine.hints import Floats
from .cells import UNCALCULATED, CellRows, hex_code, is_value, label, number, text_of
from .escapes import SAVE_AS_UTF_8, has_escapes
from .header import Header, normalised
from .limits import MOST_PAIRS, OverLimit
from .names import LABELS, LAYOUTS
from .row_widths import RowWidths
from .summaries import Captions, refuse_statistics


class Table(NamedTuple):
    """The columns in use, and the row of each value in the file."""

    columns: dict[str, Floats]
    labels: dict[str, list[str]]
    rows: Sequence[int]
    has_row_names: bool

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
    widths = RowWidths(header, delimiter)
    captions = Captions(header.width, [places[name] for name in values])

    for row, stored in enumerate(islice(rows, header.row, None), header.row + 1):
        if not (places["dV"] < len(stored) and is_value(stored[places["dV"]])):
            if not any(map(text_of, stored)):
                continue
            if normalised(stored) in header.above:
                widths.forget_row_names()
                continue
            if captions.is_rest_of_note(stored, places.values()):
                captions.note(row, stored)
                continue
        if len(row_numbers) == MOST_PAIRS:
            raise OverLimit(f"row {row}: the file is over the limit of {MOST_PAIRS:,} pairs")
        cells = widths.under_header(row, stored)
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
                raise ValueError(f"row {row}, column {name}: {error}{_hint(cell, cells)}") from None
        row_numbers.append(row)
        captions.note(row, cells)

    widths.finish()
    if not row_numbers:
        raise ValueError(f"too few pairs: there are none under the header in row {header.row}")
    columns: dict[str, Floats] = {name: np.array(column) for name, column in values.items()}
    captions.refuse(row_numbers)
    measured = (*LAYOUTS[header.columns.layout], "dV")
    refuse_statistics([columns[name] for name in measured if "hex" not in name], row_numbers)
    return Table(columns, labels, row_numbers, widths.has_row_names)


def _hint(cell: Any, cells: Sequence[Any]) -> str:
    """What to add to the error for a bad cell among these."""
    if has_escapes(text_of(cell)):
        return f"; {SAVE_AS_UTF_8}"
    if cell == UNCALCULATED or any(map(is_value, cells)):
        return ""
    return "; nor does the row repeat the header"


def _check(header: Header) -> None:
    """Raise unless the header gives every needed name exactly one column."""
    columns, row = header.columns, header.row
    encoding = f"; {SAVE_AS_UTF_8}" if header.has_other_encoding else ""
    if not columns.places:
        expected = " or ".join(",".join(names) + ",dV" for names in list(LAYOUTS.values())[:2])
        raise ValueError(
            f"found no header{encoding}; expected {expected}; name other columns with --columns"
        )
    if header.unknown:
        raise ValueError(
            f"row {row}: the header has no column {', '.join(map(repr, header.unknown))}{encoding}"
        )
    if columns.missing:
        raise ValueError(
            f"row {row}: the header has no column {', '.join(columns.missing)}{encoding}; "
            f"{'or ' if encoding else ''}name which is which with --columns"
        )
    if columns.twice:
        raise ValueError(
            f"row {row}: the header has column {columns.twice[0]} more than once; "
            "give its number with --columns"
        )
    used = [place for name, place in columns.places.items() if name != "group"]
    if len(set(used)) < len(used):
        raise ValueError("--columns gives one column two meanings")
