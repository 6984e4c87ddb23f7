"""Read a text file as rows of cells, under each delimiter that it may have."""

import csv
from collections.abc import Iterator, Sequence
from functools import partial
from itertools import count
from typing import BinaryIO

from ..scoring import extra
from .cells import CellRows, Views, is_value
from .limits import (
    MOST_CHARACTERS_IN_A_LINE,
    MOST_COLUMNS,
    MOST_FILLED_COLUMNS,
    OverLimit,
    check_columns,
    check_row_number,
)

DELIMITERS = [",", ";", "\t", "|", " ", " #"]
"""The last is for a header that starts with a comment sign, as NumPy and gnuplot write it."""


def views_of_text(head: bytes, file: BinaryIO) -> Views:
    """A view for each delimiter. The text is UTF-8, unless its `head` has a byte order mark."""
    extra.require("webencodings")
    import webencodings

    encoding = webencodings.decode(head, "utf-8")[1].codec_info.name
    _check_lines(file, encoding)
    return {delimiter: partial(_rows, file, encoding, delimiter) for delimiter in DELIMITERS}


def _check_lines(file: BinaryIO, encoding: str) -> None:
    """Raise for too many lines or too long a one, before any delimiter is tried on them."""
    with open(file.fileno(), encoding=encoding, errors="replace", closefd=False) as text:
        text.seek(0)
        lines = iter(partial(text.readline, MOST_CHARACTERS_IN_A_LINE + 1), "")
        for row, line in enumerate(lines, 1):
            check_row_number(row)
            if len(line.removesuffix("\n")) > MOST_CHARACTERS_IN_A_LINE:
                raise OverLimit(
                    f"row {row} is over the limit of {MOST_CHARACTERS_IN_A_LINE:,} characters"
                )


def _rows(file: BinaryIO, encoding: str, delimiter: str) -> CellRows:
    """The rows of a text file under one of `DELIMITERS`."""
    with open(file.fileno(), encoding=encoding, errors="backslashreplace", closefd=False) as text:
        text.seek(0)
        lines: Iterator[str] = (line.replace("\ufeff", "").rstrip("\x1a") for line in text)
        if delimiter[0] == " ":
            lines = (
                " ".join(line.lstrip().removeprefix(delimiter[1:]).split()) + "\n" for line in lines
            )
        reader = csv.reader(lines, delimiter=delimiter[0], skipinitialspace=True)
        for row in count(1):
            line_before = reader.line_num
            try:
                cells = next(reader, None)
            except csv.Error as error:
                raise ValueError(f"row {row} has a stray quote or is not CSV ({error})") from None
            if cells is None:
                return
            if reader.line_num > line_before + 1:
                _check_cells_of_several_lines(row, cells, delimiter[0])
            yield cells if len(cells) <= MOST_FILLED_COLUMNS else _within_limits(row, cells)


def _within_limits(row: int, cells: list[str]) -> list[str]:
    """A long row, which may well end in empty cells, without those that no sheet could have."""
    last = len(cells) if any(cells[MOST_COLUMNS:]) else 0
    check_columns(row, len(cells) - cells.count(""), last)
    return cells[:MOST_COLUMNS]


def _check_cells_of_several_lines(row: int, cells: Sequence[str], delimiter: str) -> None:
    """Raise if a quote that was left open has taken the following rows into one cell."""
    for place, cell in enumerate(cells, 1):
        if any(_is_row(line, delimiter) for line in cell.split("\n")[1:]):
            raise ValueError(f"row {row}, column {place}: a stray quote swallows the next row")


def _is_row(line: str, delimiter: str) -> bool:
    """Whether a line has as many cells as a pair needs, or as many values as a colour."""
    cells = line.split(delimiter)
    return len(cells) > 6 or sum(map(is_value, cells)) >= 3
