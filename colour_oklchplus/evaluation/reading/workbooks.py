"""Read the sheets of an xlsx workbook. This holds our use of openpyxl's internals.

Its public rows hide whether an empty cell has a formula, and are filled out to the last formatted
cell. Its parser gives only the cells that are there.
"""

import warnings
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from itertools import repeat
from typing import Any, BinaryIO

from ..scoring import extra
from .cells import UNCALCULATED, CellRows, Views
from .limits import MOST_UNZIPPED_BYTES, OverLimit, check_columns, check_row_number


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
            # openpyxl's own record has this flag set even if the file lacks it.
            root = fromstring(reader.archive.read(reader.parser.workbook_part_name))
            flags = [element.get("fullCalcOnLoad") for element in root.findall("{*}calcPr")]
        is_uncalculated = "1" in flags or "true" in flags
        if not reader.wb.worksheets:
            raise ValueError(
                "the workbook has no sheet that can be read, as in Strict Open XML; save it as an "
                "ordinary xlsx workbook"
            )
        yield {
            sheet.title: partial(_rows, sheet, is_uncalculated) for sheet in reader.wb.worksheets
        }


@contextmanager
def _as_workbook_error() -> Iterator[None]:
    try:
        yield
    except Exception as error:  # a damaged workbook can raise almost anything
        raise ValueError(f"this is not a readable xlsx workbook ({error})") from error


def _rows(sheet: Any, is_uncalculated: bool) -> CellRows:
    """Every row, up to its last cell that holds something."""
    previous = 0
    for row, cells in _stored_rows(sheet, is_uncalculated):
        check_row_number(row)
        filled = {cell["column"]: cell["value"] for cell in cells if cell["value"] is not None}
        last = max(filled, default=0)
        check_columns(row, len(filled), last)
        yield from repeat((), row - previous - 1)
        yield list(map(filled.get, range(1, last + 1)))
        previous = row


def _stored_rows(sheet: Any, is_uncalculated: bool) -> Iterator[tuple[int, list[dict[str, Any]]]]:
    """The number of each row that the file has, and the "column" and "value" of its cells."""
    from openpyxl.worksheet._reader import FORMULA_TAG, WorkSheetParser

    class Parser(WorkSheetParser):  # type: ignore[misc]
        def parse_cell(self, element: Any) -> Any:
            cell = super().parse_cell(element)
            # A formula that gave empty text has the type "str".
            is_missing = cell["value"] is None and cell["data_type"] != "str"
            is_stand_in = is_uncalculated and cell["value"] == 0  # as XlsxWriter stores
            if (is_missing or is_stand_in) and element.find(FORMULA_TAG) is not None:
                cell["value"] = UNCALCULATED
            return cell

    book = sheet.parent
    dates = {"date_formats": book._date_formats, "timedelta_formats": book._timedelta_formats}
    with _as_workbook_error(), sheet._get_source() as source:
        parser = Parser(source, sheet._shared_strings, data_only=True, epoch=book.epoch, **dates)
        yield from parser.parse()
