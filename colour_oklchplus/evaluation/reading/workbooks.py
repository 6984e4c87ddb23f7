"""Read the sheets of an xlsx workbook. This holds our use of openpyxl's internals.

Its public rows hide whether an empty cell has a formula, and are filled out to the last formatted
cell. Its parser gives only the cells that are there.
"""

import warnings
import zipfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cache, partial
from itertools import islice, repeat
from typing import Any, BinaryIO

from ..scoring import extra
from .cells import UNCALCULATED, CellRows, Views
from .limits import MOST_PAIRS, MOST_UNZIPPED_BYTES, OverLimit, check_columns, check_row_number

# XlsxWriter stores 0 for each formula, and marks its workbooks in one of these ways.
_MARKS_OF_NO_CALCULATION = {"fullCalcOnLoad": ("1", "true"), "calcOnSave": ("0", "false")}


@contextmanager
def open_sheets(file: BinaryIO) -> Iterator[Views]:
    """Open a workbook, and give a view of each sheet."""
    extra.require("openpyxl")
    from openpyxl.reader.excel import ExcelReader
    from openpyxl.xml.functions import fromstring

    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", module="openpyxl")  # about styles that it cannot keep
        with _as_workbook_error(), zipfile.ZipFile(file) as archive:
            unzipped = sum(member.file_size for member in archive.infolist())
        if unzipped > MOST_UNZIPPED_BYTES:
            raise OverLimit(f"unzipped, it is over the limit of {MOST_UNZIPPED_BYTES // 10**6} MB")
        with _as_workbook_error():
            reader = ExcelReader(file, read_only=True, data_only=True)
            reader.read()
            # openpyxl's own record has fullCalcOnLoad set even if the file lacks it.
            root = fromstring(reader.archive.read(reader.parser.workbook_part_name))
        options = [option for element in root.findall("{*}calcPr") for option in element.items()]
        is_marked = any(value in _MARKS_OF_NO_CALCULATION.get(key, ()) for key, value in options)
        if not reader.wb.worksheets:
            raise ValueError(
                "the workbook has no sheet that can be read, as in Strict Open XML; save it as an "
                "ordinary xlsx workbook"
            )
        # A sheet is read more than once, but searched for its calculated columns at most once.
        rows = partial(_rows, is_marked, cache(_calculated_columns))
        yield {sheet.title: partial(rows, sheet) for sheet in reader.wb.worksheets}


@contextmanager
def _as_workbook_error() -> Iterator[None]:
    try:
        yield
    except Exception as error:  # a damaged workbook can raise almost anything
        raise ValueError(f"this is not a readable xlsx workbook ({error})") from error


def _rows(is_marked: bool, calculated_columns: Callable[[Any], set[int]], sheet: Any) -> CellRows:
    """Every row, up to its last cell that holds something."""
    previous = 0
    for row, cells in _stored_rows(sheet):
        check_row_number(row)
        for cell in (cell for cell in cells if cell["is_formula"]):
            # A formula that gave empty text has the type "str".
            is_missing = cell["value"] is None and cell["data_type"] != "str"
            may_be_stand_in = is_marked and cell["value"] == 0
            if is_missing or (may_be_stand_in and cell["column"] not in calculated_columns(sheet)):
                cell["value"] = UNCALCULATED
        filled = {cell["column"]: cell["value"] for cell in cells if cell["value"] is not None}
        last = max(filled, default=0)
        check_columns(row, len(filled), last)
        yield from repeat((), row - previous - 1)
        yield list(map(filled.get, range(1, last + 1)))
        previous = row


def _calculated_columns(sheet: Any) -> set[int]:
    """The columns in which a formula holds a number other than 0, so that their zeros are real."""
    rows = islice(_stored_rows(sheet), MOST_PAIRS)
    formulas = (cell for _, cells in rows for cell in cells if cell["is_formula"])
    return {cell["column"] for cell in formulas if cell["data_type"] == "n" and cell["value"]}


def _stored_rows(sheet: Any) -> Iterator[tuple[int, list[dict[str, Any]]]]:
    """The number of each row that the file has, and its cells, with the added key "is_formula"."""
    from openpyxl.worksheet._reader import FORMULA_TAG, WorkSheetParser

    class Parser(WorkSheetParser):  # type: ignore[misc]
        def parse_cell(self, element: Any) -> Any:
            is_formula = element.find(FORMULA_TAG) is not None
            return super().parse_cell(element) | {"is_formula": is_formula}

    book = sheet.parent
    dates = {"date_formats": book._date_formats, "timedelta_formats": book._timedelta_formats}
    with _as_workbook_error(), sheet._get_source() as source:
        parser = Parser(source, sheet._shared_strings, data_only=True, epoch=book.epoch, **dates)
        yield from parser.parse()
