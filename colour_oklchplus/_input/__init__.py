"""Turn a call's colours and options into the engine's operands, or say what is wrong with them."""

from collections.abc import Mapping
from typing import Any

import colour
import numpy as np
from numpy.typing import NDArray

from .. import _host
from .._engine import Operand, rgb
from .._engine.encoding import D65, adaptation, encoding
from . import plausibility, profiles
from .arrays import as_colours, as_whites, check_shapes, is_numeric
from .items import Item, load
from .options import Space, as_background, check_own_white, code_peak


def read(
    values: Mapping[str, Any],
    space: Space | None,
    *,
    illuminant: Any = None,
    bit_depth: object = None,
    background: Any = None,
) -> list[Operand]:
    """The operands for arguments by name. With no `space`, numbers are CIE Lab."""
    scale = _host.scale()
    if not isinstance(space, str) and (space or not all(map(is_numeric, values.values()))):
        items = {name: load(name, value) for name, value in values.items()}
        if RGB := space or _implied_space(items):
            check_own_white(illuminant, RGB.name, RGB.whitepoint)
            return _read_RGB(items, RGB, scale, bit_depth, background)
        values = {name: item.array for name, item in items.items()}

    named = space if isinstance(space, str) else None
    colourspace = named or "CIE Lab"
    if bit_depth is not None or background is not None:
        raise ValueError(
            f'"{"background" if bit_depth is None else "bit_depth"}" applies to RGB only, but the '
            f'colourspace is {colourspace}. Name the right one, as in colourspace="sRGB".'
        )
    arrays = {name: as_colours(name, value) for name, value in values.items()}
    whites = None
    if colourspace.startswith("Ok"):
        check_own_white(illuminant, colourspace, D65[:2])
    elif illuminant is not None:
        whites = as_whites("illuminant", illuminant)

    if whites is not None and whites.ndim > 1:
        operands = [_adapted(array, colourspace, scale, whites) for array in arrays.values()]
    else:
        steps = encoding(colourspace, scale, D65 if whites is None else tuple(whites.tolist()))
        operands = [Operand(array, steps) for array in arrays.values()]
    if len(arrays) == 2:
        check_shapes(**arrays)  # an error says more than a warning would
    plausibility.check(arrays, named, scale)
    return operands


def _implied_space(items: Mapping[str, Item]) -> colour.RGB_Colourspace | None:
    """sRGB, if an argument can only be RGB and no other could be meant as CIE Lab."""
    origins = {name: item.origin for name, item in items.items() if item.origin}
    if not origins:
        return None
    for name, item in items.items():
        if not item.peak:
            other, origin = origins.popitem()
            raise ValueError(
                f'"{other}" is {origin}, so it is RGB, but "{name}" would be read as CIE Lab. '
                'If it is RGB too, pass colourspace="sRGB".'
            )
    return colour.RGB_COLOURSPACES["sRGB"]  # type: ignore[no-any-return]


def _read_RGB(
    items: Mapping[str, Item],
    space: colour.RGB_Colourspace,
    scale: str,
    bit_depth: object,
    background: Any,
) -> list[Operand]:
    given_peak, background = code_peak(bit_depth), as_background(background)
    if given_peak and not any(item.dtype.kind in "iu" for item in items.values()):
        raise ValueError('"bit_depth" applies to integer code values, but the colours are floats.')

    operands, read = [], []
    for item in items.values():
        has_alpha = item.array.shape[-1:] == (4,)
        if has_alpha and background is None and item.origin:
            raise ValueError(
                f'"{item.name}" is {item.origin}, with alpha. Say what lies behind it, as in '
                "background=[1, 1, 1]."
            )
        if not has_alpha or background is None:
            as_colours(item.name, item.array)
        read.append(item := item.with_peak(given_peak))
        behind, has_gaps = background if has_alpha else None, item.array.dtype.kind == "f"
        steps = rgb.encoding(space, scale, item.peak, behind, has_gaps=has_gaps)
        operands.append(Operand(item.array, steps))
        for profile in dict.fromkeys(item.profiles):
            plausibility.warn(profiles.mismatch(item.name, profile, space))
    plausibility.check_RGB(read, space.name, rgb.is_linear(space), scale)
    return operands


def _adapted(array: NDArray[Any], colourspace: str, scale: str, whites: NDArray[Any]) -> Operand:
    """With a white for each colour no one matrix serves, so adapt the whole array first."""
    check_shapes(colours=array, illuminant=whites)
    with np.errstate(all="ignore"):
        values = np.multiply(array, encoding(colourspace, scale).gain)
        if colourspace == "CIE Lab":
            XYZ = _host.unscaled(lambda x: colour.Lab_to_XYZ(x, whites[..., :2]), values)
        else:
            XYZ = values / whites[..., 2:]
        XYZ = np.einsum("...ij,...j->...i", adaptation(whites), XYZ)
    return Operand(XYZ, encoding("CIE XYZ", "reference"))
