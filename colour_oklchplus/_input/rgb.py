"""Make the operand for an argument in RGB, by the depth and the alpha of each item."""

from .._engine.arrays.operations import to_Oklab
from .._engine.colourspaces.between_spaces import GivenBackground, background_in
from .._engine.colourspaces.encoding import Backdrop, Encoding, Operand
from .._engine.colourspaces.rgb_spaces import RGBSpace
from .._engine.colourspaces.scale import active_scale, unit
from .._engine.libraries import is_tensor
from .arrays import as_colours
from .items import HEX, Argument, Item, items_of
from .options import white_code_of_depth


def with_bit_depth(arguments: dict[str, Argument], bit_depth: object) -> dict[str, Argument]:
    """Apply the option `bit_depth` to each item that holds integers."""
    white_code = white_code_of_depth(bit_depth)
    if white_code is None:
        return arguments
    if not any(item.is_integer for item in items_of(arguments)):
        raise ValueError(
            '"bit_depth" applies to integer code values, but the colours are floats. Leave it out, '
            f"and if they are code values, divide them by {white_code / unit(active_scale()):g}."
        )
    return {
        name: argument._replace(items=[item.with_white_code(white_code) for item in argument.items])
        for name, argument in arguments.items()
    }


def operand(argument: Argument, scale: str, background: GivenBackground | None = None) -> Operand:
    """The operand for a settled argument. Items that are read in different ways meet in Oklab."""
    parts = [_operand_of_item(item, scale, background) for item in argument.items]
    if len(parts) > 1 and len({(part.encoding, part.array.dtype) for part in parts}) > 1:
        parts = [to_Oklab(part) for part in parts]
    return Operand(argument.join([part.array for part in parts]), parts[0].encoding)


def _operand_of_item(item: Item, scale: str, background: GivenBackground | None) -> Operand:
    space, behind = item.space, None
    assert isinstance(space, RGBSpace)
    if is_tensor(item.array):
        _check_scale_of_tensor(item)
    elif item.array.shape[-1] == 4:
        if background is None:
            _check_opaque(item, scale)
            behind = Backdrop((0.0, 0.0, 0.0))
        else:
            behind = background_in(space, background)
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
    if item.columns:
        raise ValueError(
            f'"{item.name}" has the columns {list(item.columns)}. Select the three channels. '
            "If the fourth is alpha, say what lies behind it, as in background=[1, 1, 1]."
        )
    as_colours(item.name, item.array)  # This raises, with advice on a fourth channel.
