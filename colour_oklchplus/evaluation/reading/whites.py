"""The white of a file's colours: from its columns, or the option, or D65."""

import re
from typing import Any, NamedTuple

import colour
import numpy as np
from numpy.typing import ArrayLike

from ..._engine.hints import Floats
from ..._input.arrays import as_numbers
from ..._input.illuminants import FIELD_SIZE, named_xy
from ..scoring.trials import WHITE
from .escapes import without_escapes
from .header import Header
from .names import WHITE_XYZ, WHITE_xy
from .table import Table

# In xy. One illuminant under the two observers is within this, and D65 and D55 are not.
SAME_WHITE = 0.008


class White(NamedTuple):
    """One XYZ or one for each pair, and where it came from."""

    XYZ: Floats
    text: str
    has_scale: bool = False
    """Whether its Y tells the scale of the samples."""
    is_default: bool = False

    def is_like(self, other: "White") -> bool:
        """Whether the two are one illuminant, for every pair."""
        x, y = (colour.XYZ_to_xy(white.XYZ) for white in (self, other))
        return bool(np.abs(x - y).max() <= SAME_WHITE)


DEFAULT_WHITE = White(WHITE, "D65")


def find_white(table: Table, header: Header, illuminant: str | ArrayLike | None) -> White:
    """The white. If the file and the option disagree, or only a title names it, raise."""
    measured = _measured(table)
    given = None if illuminant is None else _parse(illuminant)
    if illuminant is not None and given is None:
        raise ValueError(
            "--illuminant must be a name such as D50 or D65/10, or a white's x,y or X,Y,Z, "
            f"got {illuminant!r}"
        )
    if measured and given:
        raise ValueError("the file has the white in X0,Y0,Z0, so leave out --illuminant")
    white = measured or given
    named = _named(table, is_needed=white is None)
    if white and named and not white.is_like(named):
        raise ValueError(
            f"the white is {white.text}, but also {named.text}; "
            "to ignore that column, pass --columns illuminant="
        )
    if white := white or named:
        return white
    for name, row in header.illuminants.items():
        if name not in ("D65", "D65/2", "D65/10"):
            raise ValueError(f"row {row} mentions {name}; say which white to use with --illuminant")
    if row := header.illuminants.get("D65/10", 0):
        return (_parse("D65/10") or DEFAULT_WHITE)._replace(text=f"D65/10 (from row {row})")
    return DEFAULT_WHITE._replace(text="D65 (the default)", is_default=True)


def _measured(table: Table) -> White | None:
    """The white in the columns X0, Y0, Z0 or x0, y0, if the table has them."""
    names = [name for name in (*WHITE_xy, *WHITE_XYZ) if name in table.columns]
    if not names:
        return None
    for name in names:
        table.refuse(name, table.columns[name] <= 0, "is not positive")
    if "x0" in names:
        XYZ = np.asarray(colour.xy_to_XYZ(table.stack(WHITE_xy, 2)[0]))
        table.refuse("x0", ~_is_whitish(XYZ).all(axis=-1), "is not a white's, beside this y0")
        XYZ = XYZ * np.reshape(table.columns.get("Y0", 1.0), (-1, 1))
    else:
        XYZ = table.stack(WHITE_XYZ)[0]
        for name in ("X0", "Z0"):
            ratio = table.columns[name] / table.columns["Y0"]
            table.refuse(name, ~_is_whitish(ratio), "is not a white's, beside this Y0")
    # x, y and z sum to 1, and say nothing of the scale.
    has_scale = "Y0" in names and not np.allclose(XYZ.sum(axis=-1), 1, atol=0.002)
    return White(XYZ, f"from {','.join(names)}", has_scale)


def _named(table: Table, is_needed: bool) -> White | None:
    """The white in the column `illuminant`. An unknown name is an error only if it `is_needed`."""
    if "illuminant" not in table.labels:
        return None
    names = list(map(without_escapes, table.labels["illuminant"]))
    observers = list(map(without_escapes, table.labels.get("observer", ())))
    # A column `observer` is more often a person's number than the CIE's field size.
    fields = [re.fullmatch(FIELD_SIZE, text) for text in dict.fromkeys(observers)]
    if fields and all(field and (field[2] or len(fields) == 1) for field in fields):
        pairs = zip(names, observers, strict=True)
        names = [name if "/" in name else f"{name}/{field}" for name, field in pairs]
    whites = {}
    for name in dict.fromkeys(names):
        if white := _parse(name):
            whites[name] = white.XYZ / white.XYZ[1]
        elif is_needed:
            raise ValueError(
                f"row {table.rows[names.index(name)]}, column illuminant: {name!r} is not a name "
                "such as D50 or D65/10; give the white with --illuminant"
            )
        else:
            return None
    text = " and ".join(list(whites)[:4])
    if len(whites) > 4:
        text += " and others"
    return White(np.array([whites[name] for name in names]), f"{text} (from the column illuminant)")


def _parse(illuminant: str | ArrayLike) -> White | None:
    """The white for a name, or for its xy or XYZ as numbers or as text. None if it is no white."""
    values: Floats | None
    if not isinstance(illuminant, str):
        values = as_numbers("illuminant", illuminant).astype(float)
    elif re.match(r"\s*[0-9.]", illuminant):
        try:
            values = np.array(illuminant.split(","), float)
        except ValueError:
            return None
    else:
        values = named_xy(illuminant)
        if values is not None and np.array_equal(values, named_xy("D65")):  # type: ignore[arg-type]
            return DEFAULT_WHITE
    if values is None or values.shape not in ((2,), (3,)) or not (values > 0).all():
        return None
    is_XYZ = len(values) == 3
    XYZ = values if is_XYZ else np.asarray(colour.xy_to_XYZ(values))
    if not _is_whitish(XYZ / XYZ[1]).all():
        return None
    return White(XYZ, str(illuminant), has_scale=is_XYZ)


def _is_whitish(over_Y: Floats) -> Any:
    """Whether X/Y or Z/Y is in the range of all illuminants, from candlelight to blue sky."""
    return (over_Y > 0.05) & (over_Y < 3)
