"""Open a CSV, TSV or xlsx file as rows of cells, however it was saved."""

import codecs
import csv
import tempfile
import warnings
import zipfile
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from functools import partial
from itertools import chain, count
from pathlib import Path
from typing import Any, BinaryIO

from ..scoring import extra
from .cells import is_value

CellRows = Iterator[Sequence[Any]]
Views = dict[str, Callable[[], CellRows]]

MOST_BYTES = 50_000_000
MOST_UNZIPPED_BYTES = 200_000_000
DELIMITERS = [",", ";", "\t", "|", " ", " #"]
"""The last is for a header that starts with a comment sign, as NumPy and gnuplot write it."""
# The numbers and every header but "ΔV" are ASCII, so only that one depends on the code page.
CODE_PAGES = ("cp1253", "cp932", "cp936", "cp949", "cp950", "mac_roman")


@contextmanager
def open_views(path: Path) -> Iterator[tuple[Views, bool]]:
    """The ways to read the file, one per sheet or per delimiter, and whether they are sheets."""
    # The file is read several times and never held whole. A copy serves for a pipe too.
    with tempfile.TemporaryDirectory() as folder:
        copy = Path(folder, "copy")
        with path.open("rb") as source, copy.open("wb") as target:
            while chunk := source.read(1 << 20):
                target.write(chunk)
                if target.tell() > MOST_BYTES:
                    raise ValueError(f"the file is over the limit of {MOST_BYTES // 10**6} MB")
        with copy.open("rb") as file:
            head = file.read(65536)
            if head.startswith(b"\xd0\xcf\x11\xe0"):
                raise ValueError(
                    "this is an old .xls or a protected workbook; save it as .xlsx or CSV"
                )
            if head.startswith(b"PK\x03\x04"):
                with _sheets(file) as views:
                    yield views, True
            else:
                encoding = _text_encoding(head, file)
                yield {x: partial(_text_rows, file, encoding, x) for x in DELIMITERS}, False


@contextmanager
def _sheets(file: BinaryIO) -> Iterator[Views]:
    """Open a workbook, and give a view of each sheet."""
    extra.require("openpyxl")
    import openpyxl

    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", module="openpyxl")  # about styles that it cannot keep
        with _as_workbook_error(), zipfile.ZipFile(file) as archive:
            unzipped = sum(member.file_size for member in archive.infolist())
        if unzipped > MOST_UNZIPPED_BYTES:
            raise ValueError(f"unzipped, it is over the limit of {MOST_UNZIPPED_BYTES // 10**6} MB")
        with _as_workbook_error():
            book = openpyxl.load_workbook(file, read_only=True, data_only=True)
        yield {sheet.title: partial(_sheet_rows, sheet) for sheet in book.worksheets}


@contextmanager
def _as_workbook_error() -> Iterator[None]:
    try:
        yield
    except Exception as error:  # a damaged workbook can raise almost anything
        raise ValueError(f"this is not a readable xlsx workbook ({error})") from error


def _sheet_rows(sheet: Any) -> CellRows:
    with _as_workbook_error():
        sheet.reset_dimensions()  # some writers record too small a size, which would hide rows
        yield from sheet.iter_rows(values_only=True)


def _text_rows(file: BinaryIO, encoding: str, delimiter: str) -> CellRows:
    """The rows of a text file under one of `DELIMITERS`."""
    # A byte that does not decode is harmless in a spare column, and is reported in a needed one.
    with open(file.fileno(), encoding=encoding, errors="replace", closefd=False) as text:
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
            yield cells


def _check_cells_of_several_lines(row: int, cells: Sequence[str], delimiter: str) -> None:
    """Raise if a quote that was left open has taken the following rows into one cell."""
    for place, cell in enumerate(cells, 1):
        if any(_is_row(line, delimiter) for line in cell.split("\n")[1:]):
            raise ValueError(f"row {row}, column {place}: a stray quote swallows the next row")


def _is_row(line: str, delimiter: str) -> bool:
    """Whether a line has as many cells as a pair needs, or as many values as a colour."""
    cells = line.split(delimiter)
    return len(cells) > 6 or sum(map(is_value, cells)) >= 3


def _text_encoding(head: bytes, file: BinaryIO) -> str:
    """Guess a text file's encoding, from a byte-order mark, from zero bytes, or by decoding."""
    if head.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        return "utf-32"
    if head.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return "utf-16"
    if head.count(0) > len(head) / 4:
        return "utf-16-be" if head[::2].count(0) > head[1::2].count(0) else "utf-16-le"
    try:
        for _ in codecs.iterdecode(chain([head], iter(partial(file.read, 1 << 20), b"")), "utf-8"):
            pass
    except UnicodeDecodeError:
        return next((page for page in CODE_PAGES if _has_delta(head, page)), "cp1252")
    return "utf-8"


def _has_delta(head: bytes, code_page: str) -> bool:
    text = head.decode(code_page, "replace").lower()
    return "δv" in text or "∆v" in text
