"""Read a user's file of colour pairs."""

from collections.abc import Mapping
from itertools import islice
from os import PathLike
from pathlib import Path

import colour
from numpy.typing import ArrayLike

from ..scoring.pairs import Pairs
from .cells import CellRows, Views
from .colours import to_XYZ
from .escapes import has_escapes
from .header import Header, find_header
from .limits import OverLimit
from .names import parse_option
from .sheets import open_views
from .table import read_table
from .whites import find_white


def read_pairs(
    path: str | PathLike[str],
    *,
    illuminant: str | ArrayLike | None = None,
    xyz_scale: float | None = None,
    sheet: str | None = None,
    columns: str | Mapping[str, str | int] | None = None,
    by: str | None = None,
) -> Pairs:
    """Read pairs from a CSV, TSV or xlsx file. A fault raises a ValueError with its row and column.

    Parameters
    ----------
    path
        A file with the columns ``L1,a1,b1,L2,a2,b2,dV`` or the like in XYZ, xyY, LCh, RGB or hex,
        and optionally ``X0,Y0,Z0`` or ``illuminant``, ``weight`` and ``centre``.
    illuminant
        The white, if the file has none: a name such as "D50" or "D65/10", its xy, or its XYZ.
    xyz_scale
        1 or 100: the Y of white in the XYZ columns, where the white does not make it clear.
    sheet
        The sheet to read, if several hold pairs.
    columns
        Which column is which, for other headers: ``"L1=Lstd,dV=7"``, or the same as a mapping.
    by
        The heading or number of a column whose groups :func:`score` is to score apart.
    """
    if xyz_scale not in (None, 1, 100):
        raise ValueError(f"--xyz-scale must be 1 or 100, got {xyz_scale!r}")
    option = parse_option(columns)
    if by is not None:
        option["group"] = str(by) or "?"  # An empty name would mean no column, and give no error.
    with open_views(Path(path)) as (views, is_workbook):
        view, header = _choose(views, is_workbook, sheet, option)
        table = read_table(views[view](), header, None if is_workbook else view[0])
    for name in table.columns.keys() & {"dV", "weight"}:
        table.refuse(name, table.columns[name] < 0, "is negative")

    with colour.domain_range_scale("reference"):
        white = find_white(table, header, illuminant)
        XYZ, white, text = to_XYZ(table, header.columns.layout, white, xyz_scale)
    source = f"{text}, white {white.text}"
    if header.units:
        source += f"; row {header.units} is taken as units"
    if table.has_row_names:
        source += "; the first cell of each row is taken as its name"
    titles = header.titles if white.is_default else {}
    names = {*table.labels.get("centre", ()), *table.labels.get("group", ()), *titles.values()}
    if any(map(has_escapes, names)):
        source += "; bytes that are not UTF-8 stand as escapes, and saving as UTF-8 will show them"
    pairs = Pairs(
        XYZ[0],
        XYZ[1],
        table.columns["dV"],
        white.XYZ / white.XYZ[..., 1:2],
        source,
        weight=table.columns.get("weight"),
        centre=table.labels.get("centre"),
        group=table.labels.get("group"),
    )
    pairs.rows = table.rows
    if titles:
        pairs.unused_titles = titles
    return pairs


def _choose(
    views: Views, is_workbook: bool, sheet: str | None, option: Mapping[str, str]
) -> tuple[str, Header]:
    """The sheet or the delimiter under which the file has a header."""
    if sheet is not None:
        if not is_workbook or sheet not in views:
            known = f"the sheets are {', '.join(views)}" if is_workbook else "this is no workbook"
            raise ValueError(f"--sheet {sheet!r} is not there: {known}")
        views = {sheet: views[sheet]}
    headers, faults = {}, []
    for name, rows in views.items():
        try:
            headers[name] = find_header(rows(), option)
        except ValueError as fault:  # perhaps only under this delimiter
            if is_workbook and len(views) > 1:
                raise ValueError(f"sheet {name}: {fault}; choose another with --sheet") from fault
            faults.append(fault)
            continue
        header = headers[name]
        if not is_workbook and header.is_complete() and _fits(header, rows(), name):
            return name, header
    complete = [name for name, header in headers.items() if header.is_complete()]
    if is_workbook and len(complete) > 1:
        raise ValueError(
            f"the sheets {', '.join(complete)} all hold pairs; choose one with --sheet"
        )
    if not complete and (limit := next((x for x in faults if isinstance(x, OverLimit)), None)):
        raise limit
    if faults and not any(header.columns.places for header in headers.values()):
        raise faults[0]
    name = max(headers, key=lambda key: headers[key].completeness())
    return name, headers[name]


def _fits(header: Header, rows: CellRows, delimiter: str) -> bool:
    """Whether the header fits the first row of data.

    Between spaces, only that row's length tells a column named "#" from a comment sign.
    """
    if not delimiter.startswith(" "):
        return True
    data = filter(None, islice(rows, header.row, None))
    return len(next(data, ())) in (header.width, header.width + 1)  # R adds the row's name.
