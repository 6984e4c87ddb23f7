"""Read the sheets of an xlsx workbook. This holds our use of openpyxl's internals.

Its public rows hide whether an empty cell has a formula, and are filled out to the last formatted
cell. Its parser gives only the cells that are there.
"""

import warnings
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cached_property
from itertools import islice, repeat
from typing import Any, BinaryIO

from ..scoring import extra
from .cells import UNCALCULATED, CellRows, Views
from .limits import MOST_PAIRS, MOST_UNZIPPED_BYTES, OverLimit, check_columns, check_row_number

# XlsxWriter stores 0 for each formula, and marks its workbooks in one of these ways.
_MARKS_OF_NO_CALCULATION = [
    f"{{*}}calcPr[@{mark}]"
    for mark in (
        "fullCalcOnLoad='1'",
        "fullCalcOnLoad='true'",
        "calcOnSave='0'",
        "calcOnSave='false'",
    )
]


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
            is_uncalculated = any(map(root.findall, _MARKS_OF_NO_CALCULATION))
        if not reader.wb.worksheets:
            raise ValueError(
                "the workbook has no sheet that can be read, as in Strict Open XML; save it as an "
                "ordinary xlsx workbook"
            )
        yield {sheet.title: _Sheet(sheet, is_uncalculated).rows for sheet in reader.wb.worksheets}


@contextmanager
def _as_workbook_error() -> Iterator[None]:
    try:
        yield
    except Exception as error:  # a damaged workbook can raise almost anything
        raise ValueError(f"this is not a readable xlsx workbook ({error})") from error


@dataclass
class _Sheet:
    """One of openpyxl's sheets, and whether its workbook is marked as not calculated."""

    sheet: Any
    is_uncalculated: bool

    def rows(self) -> CellRows:
        """Every row, up to its last cell that holds something."""
        previous = 0
        for row, cells in _stored_rows(self.sheet):
            check_row_number(row)
            filled = {cell["column"]: cell["value"] for cell in cells if cell["value"] is not None}
            filled |= {cell["column"]: UNCALCULATED for cell in cells if self._lacks_result(cell)}
            last = max(filled, default=0)
            check_columns(row, len(filled), last)
            yield from repeat((), row - previous - 1)
            yield list(map(filled.get, range(1, last + 1)))
            previous = row

    def _lacks_result(self, cell: dict[str, Any]) -> bool:
        """Whether the cell is a formula with no stored value, or with a 0 in place of one."""
        if not cell["is_formula"]:
            return False
        if self.is_uncalculated and cell["value"] == 0:
            return cell["column"] not in self._calculated_columns
        return cell["value"] is None and cell["data_type"] != "str"  # Empty text has that type.

    @cached_property
    def _calculated_columns(self) -> set[int]:
        """The columns in which a formula holds a number other than 0."""
        return {
            cell["column"]
            for _, cells in islice(_stored_rows(self.sheet), MOST_PAIRS)
            for cell in cells
            if cell["is_formula"] and cell["data_type"] == "n" and cell["value"]
        }


def _stored_rows(sheet: Any) -> Iterator[tuple[int, list[dict[str, Any]]]]:
    """The number of each row that the file has, and its cells, with the added key "is_formula"."""
    from openpyxl.worksheet._reader import FORMULA_TAG, WorkSheetParser

    class Parser(WorkSheetParser):  # type: ignore[misc]
        def parse_cell(self, element: Any) -> Any:
            return super().parse_cell(element) | {
                "is_formula": element.find(FORMULA_TAG) is not None
            }

    book = sheet.parent
    dates = {"date_formats": book._date_formats, "timedelta_formats": book._timedelta_formats}
    with _as_workbook_error(), sheet._get_source() as source:
        parser = Parser(source, sheet._shared_strings, data_only=True, epoch=book.epoch, **dates)
        yield from parser.parse()
