"""Read the option `illuminant`: a name, or the chromaticities of one or more whites."""

import re
import reprlib
import warnings
from typing import Any

import colour
import numpy as np

from .._engine.colourspaces.scale import active_scale
from .._engine.hints import Floats
from .arrays import as_numbers

OBSERVERS = {
    "2": "CIE 1931 2 Degree Standard Observer",
    "10": "CIE 1964 10 Degree Standard Observer",
}
FIELD_SIZE = r"(2|10)(?:\.0)?\s*(°|º|deg|degrees?)?"
"""The pattern of an observer, with groups for its size and for any unit."""

_NAME = re.compile(rf"(?:CIE\s*)?(.+?)(?:(?:\s*[/,;_]\s*|\s+){FIELD_SIZE})?", re.IGNORECASE)


def named_xy(text: str) -> Floats | None:
    """The xy of a name such as "D50", "F11" or "D65/10", or None if the host does not know it."""
    match = _NAME.fullmatch(text.strip())
    if not match:
        return None
    table = colour.CCS_ILLUMINANTS[OBSERVERS[match[2] or "2"]]
    hosts_spelling = re.sub(r"^F(?=\d)", "FL", match[1].upper().replace(" ", ""))
    for name in (match[1], hosts_spelling):
        if name in list(table):
            return np.asarray(table[name])
    # The host's table also takes looser spellings, and on a miss it may warn of colliding keys.
    with warnings.catch_warnings(action="ignore"):
        for name in (match[1], hosts_spelling):
            if name in table:
                return np.asarray(table[name])
    return None


def as_whites(name: str, value: Any) -> Floats:
    """Return one or more whites, given by name or as CIE xy or xyY, as xyY."""
    numbers = named_xy(value) if isinstance(value, str) else value
    if numbers is not None:
        white = as_numbers(name, numbers).astype(np.float64)
        if white.shape[-1:] == (2,):
            white = np.concatenate([white, np.ones_like(white[..., :1])], axis=-1)
        is_xyY = white.shape[-1:] == (3,) and ((white > 0) & (white < np.inf)).all()
        if is_xyY and (white[..., 0] + white[..., 1] < 1).all():
            return white
    # As in the host, a white's Y is on the reference scale whatever the active one is.
    XYZ = "XYZ / 100" if active_scale() == "100" else "XYZ"
    raise ValueError(
        f'"{name}" must be a name such as "D50" or "D65/10", or CIE xy or xyY with x > 0, y > 0, '
        f"x + y < 1 and Y > 0, but it is {reprlib.repr(value)}. The names are in "
        "colour.CCS_ILLUMINANTS. For a white in XYZ, put it on the scale of the colours, and use "
        f"colour.XYZ_to_xyY({XYZ})."
    )


def has_luminance(illuminant: Any) -> bool:
    """Whether a valid `illuminant` is given as xyY."""
    if illuminant is None or isinstance(illuminant, str):
        return False
    return bool(as_numbers("illuminant", illuminant).shape[-1] == 3)


def check_own_white(illuminant: Any, name: str, own: Any) -> None:
    """Raise unless `illuminant` is None, or the colourspace's `own` white."""
    if illuminant is None:
        return
    xy = as_whites("illuminant", illuminant)[..., :2]
    if not (xy == own).all():
        raise ValueError(
            f'"illuminant" applies to "CIE Lab" and "CIE XYZ" only: "{name}" has its own white, '
            "which is adapted to D65. Leave the option out."
        )
