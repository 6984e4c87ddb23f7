"""Check the options that say how to read the colours."""

import re
import reprlib
from contextlib import suppress
from numbers import Integral
from typing import Any

import colour
import numpy as np

from .._engine.colourspaces.encoding import COLOURSPACES, Space
from .._engine.colourspaces.rgb_spaces import RGBSpace, snapshot
from .._engine.hints import ResultType

_SPELLINGS = {
    spelling.lower(): name
    for name in COLOURSPACES
    for spelling in (name, name.replace("+", "plus"))
}
# The usual names of some RGB spaces, which this project's own manual and messages use.
_RGB_SPELLINGS = {
    "adobe rgb": "Adobe RGB (1998)",
    "bt.709": "ITU-R BT.709",
    "bt.2020": "ITU-R BT.2020",
    "rec. 709": "ITU-R BT.709",
    "rec. 2020": "ITU-R BT.2020",
}
# For errors: other names of the same spaces, and the host's functions for two related ones.
_SYNONYMS = {
    "Lab": "CIE Lab",
    "XYZ": "CIE XYZ",
    "Linear sRGB": "Linear Rec.709 (sRGB)",
    "sRGB linear": "Linear Rec.709 (sRGB)",
}
_CONVERSIONS = {
    **dict.fromkeys(["cielchab", "cielch", "lchab"], ("LCHab_to_Lab", "CIE Lab")),
    **dict.fromkeys(["ciexyy", "xyy"], ("xyY_to_XYZ", "CIE XYZ")),
}


def find_space(
    colourspace: object, colorspace: object = None, only_RGB: bool = False
) -> Space | None:
    """The colourspace that either spelling of the option names, or None if neither does."""
    space = _named(colourspace if colorspace is None else colorspace, only_RGB)
    has_both = colourspace is not None and colorspace is not None
    if has_both and _named(colourspace, only_RGB) != space:
        raise ValueError('"colourspace" and "colorspace" are one option, but they differ.')
    return snapshot(space) if isinstance(space, colour.RGB_Colourspace) else space


def find_RGB_space(colourspace: object, colorspace: object = None) -> RGBSpace | None:
    """The same, but any other than an RGB colourspace is an error."""
    space = find_space(colourspace, colorspace, only_RGB=True)
    assert not isinstance(space, str)
    return space


def _named(colourspace: object, only_RGB: bool) -> str | colour.RGB_Colourspace | None:
    if colourspace is None or isinstance(colourspace, colour.RGB_Colourspace):
        return colourspace
    if isinstance(colourspace, str):
        if colourspace.lower() in _SPELLINGS and not only_RGB:
            return _SPELLINGS[colourspace.lower()]
        with suppress(KeyError):
            name = _RGB_SPELLINGS.get(colourspace.lower(), colourspace)
            return colour.RGB_COLOURSPACES[name]  # type: ignore[no-any-return]
    raise _unknown_space(colourspace, only_RGB)


def _unknown_space(value: object, only_RGB: bool) -> ValueError:
    """The error for a `colourspace`. It offers only names that the caller takes."""
    others = () if only_RGB else COLOURSPACES
    allowed = "an RGB colourspace:" if only_RGB else f"one of {others},"
    message = (
        f'"colourspace" must be {allowed} a name in colour.RGB_COLOURSPACES such as "sRGB" or '
        f'"Display P3", or an RGB_Colourspace, but it is {reprlib.repr(value)}.'
    )
    if isinstance(value, bytes) or "Profile" in type(value).__name__:
        message += (
            " For an ICC profile, leave out colourspace, and pass a Pillow image that has the "
            'bytes of the profile in info["icc_profile"].'
        )
    elif isinstance(value, str):
        message += _advice_on_name(value, (*others, *colour.RGB_COLOURSPACES))
    return ValueError(message)


def _advice_on_name(text: str, allowed: tuple[str, ...]) -> str:
    """The way to the space that `text` names, or "". A similar name may be another space."""
    spellings = {name: name for name in allowed} | _RGB_SPELLINGS | _SYNONYMS
    for spelling, name in spellings.items():
        if _without_punctuation(spelling) == _without_punctuation(text) and name in allowed:
            return f' That space is named "{name}".'
    function, name = _CONVERSIONS.get(_without_punctuation(text), ("", ""))
    if name in allowed:
        return f' Convert the colours with colour.{function}, and pass colourspace="{name}".'
    return ""


def _without_punctuation(name: str) -> str:
    return re.sub(r"[^a-z0-9+]", "", name.lower())


def white_code_of_depth(bit_depth: object) -> int | None:
    """The code value of white, or None for no `bit_depth`."""
    if bit_depth is None:
        return None
    if isinstance(bit_depth, Integral) and not isinstance(bit_depth, bool):
        bits = int(bit_depth)
        if 1 <= bits <= 16:
            return (1 << bits) - 1
    raise ValueError(f'"bit_depth" must be a whole number from 1 to 16, but it is {bit_depth!r}.')


def as_dtype(dtype: Any, *, with_codes: bool = False) -> ResultType:
    """Check the option `dtype`."""
    if dtype is None:
        return None
    choices: list[type] = [np.float64, np.float32]
    if with_codes:
        choices += [np.uint8, np.uint16]
    with suppress(TypeError, ValueError):
        if np.dtype(dtype) in choices:
            return np.dtype(dtype).type  # type: ignore[no-any-return]
    names = ", ".join(f"np.{choice.__name__}" for choice in choices)
    raise ValueError(f'"dtype" must be one of {names}, but it is {dtype!r}.')
