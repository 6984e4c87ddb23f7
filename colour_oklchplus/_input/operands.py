"""Turn a call's colours and options into the engine's operands, or say what is wrong with them."""

from collections.abc import Iterable, Mapping
from typing import Any

import colour
import numpy as np

from .._engine.colorimetry import D65_xyY, Lab_to_ratios, adaptation, white_XYZ
from .._engine.encoding import encoding
from .._engine.hints import Array
from .._engine.kernels.protocol import ArrayOperand
from .._engine.scale import active_scale
from . import plausibility, tensors
from .arrays import as_colours, check_shapes, is_numeric
from .illuminants import as_whites, check_own_white
from .items import Argument, load
from .options import Space
from .rgb import read_RGB


def read(
    values: Mapping[str, Any],
    space: Space | None,
    *,
    illuminant: Any = None,
    bit_depth: object = None,
    background: Any = None,
    is_default: bool = False,
) -> list[ArrayOperand]:
    """The operands for arguments by name.

    With no `space`, images and hex are RGB, and numbers are CIE Lab. An RGB `space` that
    `is_default`, and so was not named by the user, gives way to what images declare.
    """
    if not tensors.are_kept(values.values()):
        return _read_arrays(values, space, illuminant, bit_depth, background, is_default)

    tensors.check_one_library(values)
    tensors.check_one_white(illuminant)
    if background is not None:
        tensors.refuse('Compositing over a "background"', "Composite first, in their own library")
    is_RGB = isinstance(space, colour.RGB_Colourspace)
    stand_ins = {
        name: tensors.stand_in(name, value, is_RGB, has_bit_depth=bit_depth is not None)
        for name, value in values.items()
    }
    operands = _read_arrays(stand_ins, space, illuminant, bit_depth, None, is_default)
    return [
        tensors.operand_for_kernel(name, value, operand)
        for (name, value), operand in zip(values.items(), operands, strict=True)
    ]


def read_values(name: str, value: Any) -> Any:
    """An argument as an array or a tensor of shape (..., 3), whatever its colourspace."""
    if not tensors.are_kept([value]):
        return as_colours(name, value)
    tensors.stand_in(name, value, is_RGB=False, has_bit_depth=False)  # for its checks
    return value


def _read_arrays(
    values: Mapping[str, Any],
    space: Space | None,
    illuminant: Any,
    bit_depth: object,
    background: Any,
    is_default: bool,
) -> list[ArrayOperand]:
    """The operands for arguments that NumPy can read."""
    scale = active_scale()
    if isinstance(space, str) or (space is None and all(map(is_numeric, values.values()))):
        return _read_not_RGB(values, space, scale, illuminant, bit_depth, background)

    arguments = {name: load(name, value) for name, value in values.items()}
    RGB_space = space or _implied_space(arguments.values())
    if RGB_space is not None:
        check_own_white(illuminant, RGB_space.name, RGB_space.whitepoint)
        is_named = space is not None and not is_default
        return read_RGB(arguments, RGB_space, is_named, scale, bit_depth, background)

    # They are plain numbers after all. A list that has become one array is not converted twice.
    loaded = dict(values)
    for name, argument in arguments.items():
        if len(argument.items) == 1:
            loaded[name] = argument.items[0].array
    return _read_not_RGB(loaded, None, scale, illuminant, bit_depth, background)


def _read_not_RGB(
    values: Mapping[str, Any],
    named: str | None,
    scale: str,
    illuminant: Any,
    bit_depth: object,
    background: Any,
) -> list[ArrayOperand]:
    """The operands in one of `COLOURSPACES`, which is CIE Lab if none is `named`."""
    colourspace = named or "CIE Lab"
    if bit_depth is not None or background is not None:
        option = "background" if bit_depth is None else "bit_depth"
        raise ValueError(
            f'"{option}" applies to RGB only, but the colourspace is {colourspace}. Name the right '
            'one, as in colourspace="sRGB".'
        )
    arrays = {name: as_colours(name, value) for name, value in values.items()}
    whites = None
    if colourspace.startswith("Ok"):
        check_own_white(illuminant, colourspace, D65_xyY[:2])
    elif illuminant is not None:
        whites = as_whites("illuminant", illuminant)

    if whites is not None and whites.ndim > 1:
        operands = [_adapted(array, colourspace, scale, whites) for array in arrays.values()]
    else:
        steps = encoding(colourspace, scale, D65_xyY if whites is None else tuple(whites.tolist()))
        operands = [ArrayOperand(array, steps) for array in arrays.values()]
    if len(arrays) == 2:  # This error comes first, as it says more than a warning would.
        check_shapes(**{name: array.shape[:-1] for name, array in arrays.items()})
    plausibility.check(arrays, named, scale)
    return operands


def _implied_space(arguments: Iterable[Argument]) -> colour.RGB_Colourspace | None:
    """sRGB, if an item can only be RGB and no other could be meant as CIE Lab."""
    items = [item for argument in arguments for item in argument.items]
    surely_RGB = next((item for item in items if item.origin), None)
    if surely_RGB is None:
        return None
    for item in items:
        if not item.white_code:
            raise ValueError(
                f'"{surely_RGB.name}" is {surely_RGB.origin}, so it is RGB, but "{item.name}" '
                'would be read as CIE Lab. If it is RGB too, pass colourspace="sRGB".'
            )
    return colour.RGB_COLOURSPACES["sRGB"]  # type: ignore[no-any-return]


def _adapted(array: Array, colourspace: str, scale: str, whites: Array) -> ArrayOperand:
    """Adapt a whole array to D65 at once. With a white for each colour, no one matrix serves."""
    check_shapes(colours=array.shape[:-1], illuminant=whites.shape[:-1])
    with np.errstate(all="ignore"):
        values = np.multiply(array, encoding(colourspace, scale).gain)
        if colourspace == "CIE Lab":
            XYZ = Lab_to_ratios(values) * white_XYZ(whites)
        else:
            XYZ = values / whites[..., 2:]
        XYZ = np.einsum("...ij,...j->...i", adaptation(whites), XYZ)
    return ArrayOperand(XYZ, encoding("CIE XYZ", "reference"))
