"""Check that no row's cells have moved sideways, which would put numbers in wrong columns."""

import sys
from collections.abc import Sequence
from typing import Any, NoReturn

from .cells import is_value, text_of
from .header import Header

# Between commas, one more cell may as well come from a decimal comma.
_DELIMITERS_WITH_ROW_NAMES = ("\t", " ", ";")


class RowWidths:
    """Watches the length of each row.

    R's `write.table` starts each row with its name, for which the header has no cell. The first
    row tells whether that is so, and the others must then agree.
    """

    def __init__(self, header: Header, delimiter: str | None) -> None:
        self.width, self.delimiter = header.width, delimiter
        self.last_is_spare = header.width - 1 not in header.columns.places.values()
        self.shortest = sys.maxsize
        self.longer: dict[int, int] = {}
        """The first row of each length that ends in empty cells beyond the header."""
        self.is_first, self.has_row_names = True, False
        self.row_names: set[str] = set()

    def under_header(self, row: int, cells: Sequence[Any]) -> Sequence[Any]:
        """Check one row, and return its cells without any name."""
        if self.is_first:
            self.is_first = False
            is_one_longer = len(cells) == self.width + 1 and bool(text_of(cells[-1]))
            self.has_row_names = is_one_longer and self.delimiter in _DELIMITERS_WITH_ROW_NAMES
        if self.has_row_names:
            self._check_name(row, cells)
            cells = cells[1:]
        self._check_width(row, cells)
        return cells

    def forget_row_names(self) -> None:
        """Let the names start again, as they do under a repeated header."""
        self.row_names.clear()

    def _check_name(self, row: int, cells: Sequence[Any]) -> None:
        name = text_of(cells[0])
        is_measured = is_value(name) and any(mark in name for mark in ".,")
        if len(cells) != self.width + 1 or is_measured or name in self.row_names:
            raise ValueError(
                f"row {row}: the first pair has one cell more than the header, but the rows do not "
                "each start with a name of their own, as R writes them; give every column a heading"
            )
        self.row_names.add(name)

    def _check_width(self, row: int, cells: Sequence[Any]) -> None:
        if self.delimiter == " " and len(cells) != self.width:
            raise ValueError(
                f"row {row} has {len(cells)} cells, but the header has {self.width}; between cells "
                "split by spaces, none may be empty or hold a space without quotes"
            )
        self.shortest = min(self.shortest, len(cells))
        if self.delimiter and len(cells) > self.width:
            if any(map(text_of, filter(None, cells[self.width :]))):
                self._refuse(row)
            # A split cell may also push the rest into an empty last column.
            if self.last_is_spare and text_of(cells[self.width - 1]):
                self.longer.setdefault(len(cells), row)

    def finish(self) -> None:
        """Raise for a row that is longer than others, which is known only once all are read."""
        if rows := [row for length, row in self.longer.items() if length > self.shortest]:
            self._refuse(min(rows))

    def _refuse(self, row: int) -> NoReturn:
        remedy = "give every column a heading"
        if self.delimiter == ",":
            remedy = f"decimal commas need semicolons or tabs between the cells, or else {remedy}"
        raise ValueError(
            f"row {row}, column {self.width + 1}: more cells than the header has; {remedy}"
        )
