"""Turn a call's colours and options into the engine's operands, or say what is wrong with them.

This reads arrays and tensors alike.
"""

from collections.abc import Mapping
from contextlib import suppress
from typing import Any

import numpy as np

from .._engine.colourspaces.colorimetry import D65_xyY, Lab_to_ratios, adaptation, white_XYZ
from .._engine.colourspaces.encoding import Encoding, Operand, Space, on_scale
from .._engine.colourspaces.rgb_spaces import RGBSpace
from .._engine.colourspaces.scale import active_scale
from .._engine.hints import Array, Tensor
from .._engine.libraries import is_tensor, refuse
from . import plausibility, tensors
from .arrays import NESTED, as_colours, as_numbers, check_shapes, is_plain
from .illuminants import as_whites, check_own_white, has_luminance
from .items import HEX, Argument, Item, items_of, load
from .options import find_RGB_space
from .rgb import read_RGB, with_bit_depth


def read(
    values: Mapping[str, Any],
    space: Space | None,
    *,
    illuminant: Any = None,
    bit_depth: object = None,
    background: Any = None,
    is_default: bool = False,
) -> list[Operand]:
    """The operands for arguments by name.

    With no `space`, images and hex are RGB, and numbers are CIE Lab. An RGB `space` that
    `is_default`, and so was not named by the user, gives way to what images declare. Of two
    arguments, one may be an image or hex while `space` and `illuminant` describe the other.
    """
    are_plain = all(map(is_plain, values.values()))
    if not are_plain:
        values = tensors.converted_unless_kept(values)
        _check_call_on_tensors(values, illuminant, background)
    scale = active_scale()
    if not isinstance(space, RGBSpace) and (are_plain or len(values) == 1):
        return _read_not_RGB(values, space, scale, illuminant, bit_depth, background)

    arguments = _load_for(space, values)
    is_named = isinstance(space, RGBSpace) and not is_default
    space = space or _implied_space(items_of(arguments))
    if isinstance(space, RGBSpace):
        check_own_white(illuminant, space.name, space.whitepoint)
        return _read_RGB(arguments, space, is_named, scale, bit_depth, background)

    RGB = _surely_RGB(arguments, space)
    numbers = {name: _loaded(arguments[name], values[name]) for name in values if name not in RGB}
    if not RGB:
        return _read_not_RGB(numbers, space, scale, illuminant, bit_depth, background)

    in_RGB = _read_RGB(RGB, find_RGB_space("sRGB"), is_named, scale, bit_depth, background)
    in_space = _read_not_RGB(numbers, space, scale, illuminant, bit_depth=None, background=None)
    operands = dict(zip([*RGB, *numbers], in_RGB + in_space, strict=True))
    return _checked_pair({name: operands[name] for name in values})


def read_values(name: str, value: Any) -> Array | Tensor:
    """An argument as an array or a tensor of shape (..., 3), whatever its colourspace."""
    return _as_colours(name, tensors.converted_unless_kept({name: value})[name])


def _check_call_on_tensors(values: Mapping[str, Any], illuminant: Any, background: Any) -> None:
    """If there is a tensor, raise for what only a call on NumPy arrays can do."""
    if not any(map(is_tensor, values.values())):
        return
    tensors.check_one_library(values)
    if illuminant is not None:
        tensors.check_one_white(values.values(), as_whites("illuminant", illuminant))
    if background is not None:
        refuse('Compositing over a "background"', "Composite first, in their own library")


def _load_for(space: Space | None, values: Mapping[str, Any]) -> dict[str, Argument]:
    """Load the arguments, and a list of numbers as one array unless it will be read as RGB.

    Only in RGB has each part of a list a depth of its own, so that the parts must be loaded apart.
    """
    stacked = {} if isinstance(space, RGBSpace) else _lists_of_numbers(values)
    arguments = {name: load(name, stacked.get(name, value)) for name, value in values.items()}
    if stacked and space is None and any(item.origin for item in items_of(arguments)):
        # Hex or an image implies RGB for the other argument too.
        arguments |= {name: load(name, values[name]) for name in stacked}
    return arguments


def _lists_of_numbers(values: Mapping[str, Any]) -> dict[str, Array]:
    """The arguments that are lists of nothing but numbers, each as one array."""
    arrays = {}
    for name, value in values.items():
        if not isinstance(value, NESTED):
            continue
        if isinstance(next(iter(value), None), str):  # This spares a list of hex the attempt.
            continue
        with suppress(ValueError):  # It holds hex or images, or else a later step raises.
            arrays[name] = as_numbers(name, value)
    return arrays


def _as_colours(name: str, value: Any) -> Array | Tensor:
    if not is_tensor(value):
        return as_colours(name, value)
    tensors.check_channels(name, tuple(value.shape))
    tensors.check_real(name, value)
    return value


def _read_RGB(
    arguments: dict[str, Argument],
    space: RGBSpace,
    is_named: bool,
    scale: str,
    bit_depth: object,
    background: Any,
) -> list[Operand]:
    """The operands in RGB, with a warning for values that are likely to be something else."""
    arguments = with_bit_depth(arguments, bit_depth)
    operands = read_RGB(arguments, space, is_named, scale, background)
    plausibility.check_RGB(items_of(arguments), space, scale)
    return operands


def _surely_RGB(arguments: dict[str, Argument], named: str | None) -> dict[str, Argument]:
    """The arguments that are images or hex, and so not in the `named` colourspace."""
    RGB = {
        name: argument
        for name, argument in arguments.items()
        if all(item.origin for item in argument.items)
    }
    images = [item for item in items_of(RGB) if item.origin != HEX]
    if images and len(RGB) == len(arguments):  # The name can only have been meant for an image.
        raise ValueError(
            f'"{images[0].name}" is {images[0].origin}, which is read only as RGB. Leave out '
            f"colourspace, or if its values are {named}, pass them as an array of floats."
        )
    return RGB


def _loaded(argument: Argument, value: Any) -> Any:
    """The one array that the value has become, or else the value, for the error that it causes."""
    first, *others = argument.items
    return value if others else first.array


def _checked_pair(operands: dict[str, Operand]) -> list[Operand]:
    """Two operands that were read apart, if they suit each other."""
    if any(is_tensor(operand.array) for operand in operands.values()):
        for name, operand in operands.items():
            tensors.check_channels(name, tuple(operand.array.shape))
    check_shapes(**{name: operand.shape for name, operand in operands.items()})
    return list(operands.values())


def _read_not_RGB(
    values: Mapping[str, Any],
    named: str | None,
    scale: str,
    illuminant: Any,
    bit_depth: object,
    background: Any,
) -> list[Operand]:
    """The operands in one of `COLOURSPACES`, which is CIE Lab if none is `named`."""
    colourspace = named or "CIE Lab"
    if bit_depth is not None or background is not None:
        option = "background" if bit_depth is None else "bit_depth"
        raise ValueError(
            f'"{option}" applies to RGB only, but the colourspace is {colourspace}. Name the right '
            'one, as in colourspace="sRGB".'
        )
    arrays = {name: _as_colours(name, value) for name, value in values.items()}
    whites = None
    if colourspace.startswith("Ok"):
        check_own_white(illuminant, colourspace, D65_xyY[:2])
    elif illuminant is not None:
        whites = as_whites("illuminant", illuminant)

    if whites is not None and whites.ndim > 1:
        operands = [_adapted(array, colourspace, scale, whites) for array in arrays.values()]
    else:
        encoding = on_scale(colourspace, scale, None if whites is None else tuple(whites.tolist()))
        operands = [Operand(array, encoding) for array in arrays.values()]
    if len(arrays) == 2:  # This error comes first, as it says more than a warning would.
        check_shapes(**{name: tuple(array.shape[:-1]) for name, array in arrays.items()})
    plausibility.check(arrays, named, scale, has_white_Y=has_luminance(illuminant))
    return operands


def _implied_space(items: list[Item]) -> RGBSpace | None:
    """sRGB, if an item can only be RGB and no other could be meant as CIE Lab."""
    surely_RGB = next((item for item in items if item.origin), None)
    if surely_RGB is None:
        return None
    for item in items:
        if item.white_code is None:
            raise ValueError(
                f'"{surely_RGB.name}" is {surely_RGB.origin}, so it is RGB, but "{item.name}" '
                'would be read as CIE Lab. If it is CIE Lab, pass colourspace="CIE Lab", and its '
                'white unless that is D65, such as illuminant="D50" for print. If it is RGB too, '
                'pass colourspace="sRGB".'
            )
    return find_RGB_space("sRGB")


def _adapted(array: Array, colourspace: str, scale: str, whites: Array) -> Operand:
    """Adapt a whole array to D65 at once. With a white for each colour, no one matrix serves."""
    check_shapes(colours=array.shape[:-1], illuminant=whites.shape[:-1])
    with np.errstate(all="ignore"):
        values = np.multiply(array, on_scale(colourspace, scale).gain())
        if colourspace == "CIE Lab":
            XYZ = Lab_to_ratios(values) * white_XYZ(whites)
        else:
            XYZ = values / whites[..., 2:]
        XYZ = np.einsum("...ij,...j->...i", adaptation(whites), XYZ)
    return Operand(XYZ, Encoding("CIE XYZ"))
