"""Open a CSV, TSV or xlsx file as rows of cells, however it was saved."""

import codecs
import csv
import io
import warnings
import zipfile
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from functools import partial
from itertools import count
from pathlib import Path
from typing import Any

from ..scoring import extra

Rows = Iterator[Sequence[Any]]
Views = dict[str, Callable[[], Rows]]

MOST_BYTES = 50_000_000
MOST_UNZIPPED_BYTES = 200_000_000
DELIMITERS = ",;\t|"
# The numbers and every header but "ΔV" are ASCII, so only that one depends on the code page.
CODE_PAGES = ("cp1253", "cp932", "cp936", "cp949", "cp950", "mac_roman")


@contextmanager
def open_views(path: Path) -> Iterator[tuple[Views, bool]]:
    """The ways to read the file, one per sheet or per delimiter, and whether they are sheets."""
    with path.open("rb") as file:
        data = file.read(MOST_BYTES + 1)
    if len(data) > MOST_BYTES:
        raise ValueError(f"the file is over the limit of {MOST_BYTES // 10**6} MB")
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise ValueError("this is an old .xls or a protected workbook; save it as .xlsx or CSV")
    if not data.startswith(b"PK\x03\x04"):
        text = _decode(data)
        yield {delimiter: partial(_text_rows, text, delimiter) for delimiter in DELIMITERS}, False
        return

    extra.require("openpyxl")
    import openpyxl

    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", module="openpyxl")  # about styles that it cannot keep
        with _as_workbook_error(), zipfile.ZipFile(io.BytesIO(data)) as archive:
            unzipped = sum(member.file_size for member in archive.infolist())
        if unzipped > MOST_UNZIPPED_BYTES:
            raise ValueError(f"unzipped, it is over the limit of {MOST_UNZIPPED_BYTES // 10**6} MB")
        with _as_workbook_error():
            book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True)
        yield {sheet.title: partial(_sheet_rows, sheet) for sheet in book.worksheets}, True


@contextmanager
def _as_workbook_error() -> Iterator[None]:
    try:
        yield
    except Exception as error:  # a damaged workbook can raise almost anything
        raise ValueError(f"this is not a readable xlsx workbook ({error})") from error


def _sheet_rows(sheet: Any) -> Rows:
    with _as_workbook_error():
        sheet.reset_dimensions()  # some writers record too small a size, which would hide rows
        yield from sheet.iter_rows(values_only=True)


def _text_rows(text: str, delimiter: str) -> Rows:
    lines = io.StringIO(text, newline=None)
    reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True)
    for row in count(1):
        try:
            cells = next(reader, None)
        except csv.Error as error:
            raise ValueError(f"row {row} has a stray quote or is not CSV ({error})") from None
        if cells is None:
            return
        # A quote left open swallows the rows after it, which must not vanish.
        for place, cell in enumerate(cells, 1):
            if any(line.count(delimiter) >= 6 for line in cell.split("\n")[1:]):
                raise ValueError(f"row {row}, column {place}: a stray quote swallows the next row")
        yield cells


def _decode(data: bytes) -> str:
    if data.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        encoding = "utf-32"
    elif data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        encoding = "utf-16"
    elif (head := data[:4096]).count(0) > len(head) / 4:
        encoding = "utf-16-be" if head[::2].count(0) > head[1::2].count(0) else "utf-16-le"
    else:
        try:
            data.decode("utf-8")
            encoding = "utf-8"
        except UnicodeDecodeError:
            encoding = next((page for page in CODE_PAGES if _has_delta(data, page)), "cp1252")
    # A byte that does not decode is harmless in a spare column, and is reported in a needed one.
    return data.decode(encoding, "replace").replace("\ufeff", "").rstrip("\x1a")


def _has_delta(data: bytes, code_page: str) -> bool:
    head = data[:65536].decode(code_page, "replace").lower()
    return "δv" in head or "∆v" in head
