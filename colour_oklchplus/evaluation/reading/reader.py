"""Read a user's file of colour pairs."""

import warnings
from os import PathLike
from pathlib import Path
from typing import Any

import colour
import numpy as np
from numpy.typing import ArrayLike

from ..._input import as_numbers
from ..._plausibility import UNIT_LIGHTNESS
from ..scoring.pairs import BRIGHTEST, WHITE, Floats, Pairs
from . import columns
from .columns import Header, Table, find_header, read_table
from .sheets import Views, open_views

OBSERVERS = {
    "2": "CIE 1931 2 Degree Standard Observer",
    "10": "CIE 1964 10 Degree Standard Observer",
}


def read_pairs(
    path: str | PathLike[str],
    *,
    illuminant: str | ArrayLike | None = None,
    xyz_scale: float | None = None,
    sheet: str | None = None,
) -> Pairs:
    """Read pairs from a CSV, TSV or xlsx file. A fault raises a ValueError with its row and column.

    Parameters
    ----------
    path
        A file with the columns ``L1,a1,b1,L2,a2,b2,dV`` or ``X1,Y1,Z1,X2,Y2,Z2,dV``, and
        optionally the white as ``X0,Y0,Z0``.
    illuminant
        The white, if the file has none: a name such as "D50" or "D65/10", its xy, or its XYZ.
    xyz_scale
        1 or 100: the Y of white in the XYZ columns, where the white does not make it clear.
    sheet
        The sheet to read, if several hold pairs.
    """
    if xyz_scale not in (None, 1, 100):
        raise ValueError(f"--xyz-scale must be 1 or 100, got {xyz_scale!r}")
    with open_views(Path(path)) as (views, is_workbook):
        view, header = _choose(views, is_workbook, sheet)
        table = read_table(views[view](), header, is_workbook)
    if not table.rows:
        raise ValueError(f"too few pairs: there are none under the header in row {header.row}")
    table.refuse("dV", table.columns["dV"] < 0, "is negative")

    with colour.domain_range_scale("reference"):
        white, has_scale, white_text = _white(table, illuminant)
        if "L1" in table.columns:
            XYZ, text = _from_Lab(table, white), "CIE Lab"
        else:
            XYZ, scale = _from_XYZ(table, white, has_scale, xyz_scale)
            text = f"XYZ on 0 to {scale:g}"
    white = white / white[..., 1:2]
    return Pairs(XYZ[0], XYZ[1], table.columns["dV"], white, f"{text}, white {white_text}")


def _choose(views: Views, is_workbook: bool, sheet: str | None) -> tuple[str, Header]:
    """The sheet or the delimiter under which the file has a header."""
    if sheet is not None:
        if not is_workbook or sheet not in views:
            known = f"the sheets are {', '.join(views)}" if is_workbook else "this is no workbook"
            raise ValueError(f"--sheet {sheet!r} is not there: {known}")
        views = {sheet: views[sheet]}
    headers, faults = {}, []
    for name, rows in views.items():
        try:
            headers[name] = find_header(rows())
        except ValueError as fault:  # perhaps only under this delimiter
            faults.append(fault)
    complete = [name for name, header in headers.items() if not header.missing()]
    if is_workbook and len(complete) > 1:
        raise ValueError(
            f"the sheets {', '.join(complete)} all hold pairs; choose one with --sheet"
        )
    if faults and (is_workbook or not any(header.places for header in headers.values())):
        raise faults[0]
    name = complete[0] if complete else max(headers, key=lambda key: len(headers[key].places))
    return name, headers[name]


def _stack(table: Table, names: tuple[str, ...]) -> Floats:
    """Three columns at a time, as an array of shape (groups, pairs, 3)."""
    return np.array([table.columns[name] for name in names]).reshape(-1, 3, len(table.rows)).mT


def _white(table: Table, illuminant: str | ArrayLike | None) -> tuple[Floats, bool, str]:
    """The white's XYZ, whether its Y tells the scale of the samples, and its description."""
    if "Y0" in table.columns:
        if illuminant is not None:
            raise ValueError("the file has the white in X0,Y0,Z0, so leave out --illuminant")
        for name in columns.WHITE:
            table.refuse(name, table.columns[name] <= 0, "is not positive")
        for name in ("X0", "Z0"):
            table.refuse(
                name,
                ~_is_whitish(table.columns[name] / table.columns["Y0"]),
                "is not a white's, beside this Y0",
            )
        return _stack(table, columns.WHITE)[0], True, "from X0,Y0,Z0"
    if illuminant is None or (isinstance(illuminant, str) and illuminant.upper() == "D65"):
        return WHITE, False, "D65"

    values = _parse_illuminant(illuminant)
    if values.shape in ((2,), (3,)) and (values > 0).all():
        white = values if len(values) == 3 else np.asarray(colour.xy_to_XYZ(values))
        if _is_whitish(white / white[1]).all():
            return white, len(values) == 3, str(illuminant)
    raise ValueError(
        "--illuminant must be a name such as D50 or D65/10, or a white's x,y or X,Y,Z, "
        f"got {illuminant!r}"
    )


def _is_whitish(over_Y: Floats) -> Any:
    """X/Y and Z/Y of every illuminant from candlelight to blue sky are in this range."""
    return (over_Y > 0.05) & (over_Y < 3)


def _parse_illuminant(illuminant: str | ArrayLike) -> Floats:
    if not isinstance(illuminant, str):
        return as_numbers("illuminant", illuminant).astype(float)
    name, _, observer = illuminant.partition("/")
    try:
        if "," in illuminant:
            return np.array(illuminant.split(","), float)
        with warnings.catch_warnings(action="ignore"):  # a miss may warn of colliding keys
            return np.asarray(colour.CCS_ILLUMINANTS[OBSERVERS[observer or "2"]][name])
    except (KeyError, ValueError):
        return np.empty(0)


def _from_Lab(table: Table, white: Floats) -> Floats:
    for name in columns.LAB:
        low, high = (0, 150) if name[0] == "L" else (-250, 250)
        values = table.columns[name]
        table.refuse(name, (values < low) | (values > high), f"is outside {low} to {high}")
    Lab = _stack(table, columns.LAB)
    if Lab[..., 0].max() <= UNIT_LIGHTNESS:
        raise ValueError("columns L1 and L2 never pass 1, but must be CIE L* on 0 to 100")
    return np.asarray(colour.Lab_to_XYZ(Lab, colour.XYZ_to_xy(white)))


def _from_XYZ(
    table: Table, white: Floats, has_scale: bool, flag: float | None
) -> tuple[Floats, float]:
    """The samples on 0 to 1, and the scale that they were on."""
    XYZ = _stack(table, columns.XYZ)
    Y0, peak = white[..., 1], XYZ[..., 1].max()
    if has_scale:
        # A white may be given on the other scale than the samples; only the flag can say so.
        nominal = np.where(Y0 > BRIGHTEST, 100, 1)
        scale = Y0 if flag is None else Y0 / nominal * flag
        unclear = bool(np.all(nominal == 100) and peak <= 1.2) or bool(
            np.all(nominal == 1) and peak > BRIGHTEST
        )
    else:
        scale = np.array(flag or 100)
        unclear = not BRIGHTEST < peak <= 200
    if unclear and flag is None:
        raise ValueError(
            f"the scale of XYZ is unclear, as the largest Y is {peak:g}"
            + (f" and the white's is {np.max(Y0):g}" if has_scale else "")
            + "; pass --xyz-scale 1 or --xyz-scale 100"
        )
    for index, name in enumerate(columns.XYZ):
        relative = table.columns[name] / scale / (white[..., index % 3] / Y0)
        table.refuse(name, relative < 0, "is negative")
        table.refuse(name, relative > BRIGHTEST, "is far brighter than white; check --xyz-scale")
    return XYZ / scale[..., None], float(np.max(scale))
