"""Open a CSV, TSV or xlsx file as rows of cells, however it was saved."""

import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from .cells import Views
from .delimited import views_of_text
from .limits import MOST_BYTES, OverLimit
from .workbooks import open_sheets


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
                    raise OverLimit(f"the file is over the limit of {MOST_BYTES // 10**6} MB")
        with copy.open("rb") as file:
            head = file.read(4)
            if head.startswith(b"\xd0\xcf\x11\xe0"):
                raise ValueError(
                    "this is an old .xls or a protected workbook; save it as .xlsx or CSV"
                )
            if head.startswith(b"PK\x03\x04"):
                with open_sheets(file) as views:
                    yield views, True
            else:
                yield views_of_text(head, file), False
