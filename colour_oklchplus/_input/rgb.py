"""Turn RGB arguments into operands: settle each item's colourspace, depth and alpha."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from .._engine.arrays.operations import to_Oklab
from .._engine.colourspaces.encoding import Backdrop, Background, Encoding, Operand
from .._engine.colourspaces.rgb_spaces import RGBSpace
from .._engine.colourspaces.scale import unit
from .._engine.libraries import is_tensor
from . import tensors
from .arrays import as_colours
from .backgrounds import as_background, background_in
from .items import HEX, Argument, Item, items_of
from .options import white_code_of_depth
from .pairing import check_pair
from .settling import settle, space_of_hex
from .usage_warning import warn


def with_bit_depth(arguments: dict[str, Argument], bit_depth: object) -> dict[str, Argument]:
    """Apply the option `bit_depth` to each item that holds integers."""
    white_code = white_code_of_depth(bit_depth)
    if white_code is None:
        return arguments
    if not any(item.is_integer for item in items_of(arguments)):
        raise ValueError('"bit_depth" applies to integer code values, but the colours are floats.')
    return {
        name: Argument([item.with_white_code(white_code) for item in items], shape)
        for name, (items, shape) in arguments.items()
    }


def read_RGB(
    arguments: Mapping[str, Argument], space: RGBSpace, is_named: bool, scale: str, background: Any
) -> list[Operand]:
    """The operands for RGB arguments by name. `space` is that of numbers."""
    named = space if is_named else None
    arguments = settle(arguments, named, space)
    items = items_of(arguments)
    has_tensor = any(is_tensor(item.array) for item in items)
    behind = as_background(background)
    if behind is not None and isinstance(background, str):
        space = space_of_hex(items, named)

    operands = []
    for name, argument in arguments.items():
        parts = [_operand(item, space, behind, scale) for item in argument.items]
        operand = _joined(parts, argument.shape)
        if has_tensor:
            tensors.check_channels(name, tuple(operand.array.shape))
        operands.append(operand)
    if len(arguments) == 2:
        check_pair(*arguments.values())

    messages = [f'"{item.name}" {warning}' for item in items for warning in item.warnings]
    for message in dict.fromkeys(messages):  # once each, for a list of like images
        warn(message)
    return operands


def _operand(item: Item, common: RGBSpace, background: Background | None, scale: str) -> Operand:
    """The operand for one item. `background` is given in the `common` colourspace."""
    space = item.space
    assert isinstance(space, RGBSpace)
    behind = None
    if is_tensor(item.array):
        _check_scale_of_tensor(item)
    elif item.array.shape[-1:] != (4,):
        as_colours(item.name, item.array)  # for its check of the shape
    elif background is not None:
        behind = background_in(space, background, common)
    else:
        _check_opaque(item, scale)
        behind = Backdrop((0.0, 0.0, 0.0))
    white, has_code_values = item.white_code or unit(scale), item.white_code is not None
    encoding = Encoding(space, white, has_code_values=has_code_values, backdrop=behind)
    return Operand(item.array, encoding)


def _check_scale_of_tensor(item: Item) -> None:
    """Raise for integers of unknown depth. They are most likely on 0 to 255, and go unchecked."""
    if item.is_integer and item.white_code is None:
        raise ValueError(
            f'"{item.name}" is a tensor of {item.dtype}, which does not tell the scale of its RGB. '
            "Convert it to uint8 if it holds 8-bit code values, and otherwise to floats on 0 to 1."
        )


def _check_opaque(item: Item, scale: str) -> None:
    """Raise unless an item with four channels is opaque throughout."""
    if item.is_opaque(unit(scale)):
        return
    advice = "Say what lies behind it, as in background=[1, 1, 1]."
    if item.origin == HEX:
        raise ValueError(
            f'"{item.name}" is {HEX}, with alpha, and is read as #RRGGBBAA. If it is #AARRGGBB, as '
            f'on Android and in .NET, first pass "#" + text[3:] + text[1:3]. {advice}'
        )
    if item.origin:
        raise ValueError(f'"{item.name}" is {item.origin}, with alpha. {advice}')
    as_colours(item.name, item.array)  # This raises, with advice on a fourth channel.


def _joined(parts: list[Operand], shape: tuple[int, ...]) -> Operand:
    """Join the parts of a list. If they are read in different ways, each goes to Oklab first."""
    if len(parts) == 1 and parts[0].shape == shape:
        return parts[0]
    if len({(part.encoding, part.array.dtype) for part in parts}) > 1:
        parts = [to_Oklab(part) for part in parts]
    array, encoding = parts[0]
    channels = array.shape[-1]
    if len(parts) > 1:
        array = np.concatenate([part.array.reshape(-1, channels) for part in parts])
    return Operand(array.reshape(*shape, channels), encoding)
