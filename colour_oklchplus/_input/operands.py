"""Turn a call's colours and options into the engine's operands, or say what is wrong with them.

Every call takes four steps, on arrays and tensors alike: load each argument, settle the colourspace
of each, check the pair, and make the operands.
"""

from collections.abc import Mapping
from typing import Any

from .._engine.colourspaces.encoding import Operand, Space
from .._engine.colourspaces.rgb_spaces import RGBSpace, host_space
from .._engine.colourspaces.scale import active_scale
from .._engine.hints import Array, Tensor
from .._engine.libraries import is_tensor, refuse
from . import non_rgb, rgb, tensors
from .arrays import as_colours, check_shapes, is_plain
from .backgrounds import as_background
from .checks import plausibility
from .illuminants import as_whites, check_own_white
from .items import Argument, items_of
from .loading import load
from .pairing import check_channels, paired
from .settling import settle, space_of_hex, warn_of_unknown_columns
from .stated_whites import check_stated_whites


def read(
    values: Mapping[str, Any],
    named: Space | None,
    *,
    default: str | None = None,
    illuminant: Any = None,
    bit_depth: object = None,
    background: Any = None,
) -> list[Operand]:
    """The operands for one or two arguments by name.

    If no space is `named`, numbers are in the RGB space with the name `default`. Without that they
    are CIE Lab, unless they are code values beside hex or an image.
    """
    scale = active_scale()
    if not all(map(is_plain, values.values())):
        values = tensors.converted_unless_kept(values)
        _check_call_on_tensors(values, illuminant, background)
    elif not (default or isinstance(named, RGBSpace)):  # Such numbers have nothing to settle.
        _refuse_options_of_RGB(named, bit_depth, background)
        arrays = {name: as_colours(name, value) for name, value in values.items()}
        if len(arrays) == 2:
            check_shapes(**{name: array.shape[:-1] for name, array in arrays.items()})
        return non_rgb.operands(arrays, named, scale, illuminant, is_alone=len(values) == 1)

    loaded = {name: load(name, value) for name, value in values.items()}
    arguments = settle(loaded, named, default)
    check_channels(items_of(arguments))
    arguments = paired(arguments)
    return _operands(arguments, named, scale, illuminant, bit_depth, background)


def read_values(name: str, value: Any, space: str) -> Array | Tensor:
    """An argument in `space`, as an array or a tensor of shape (..., 3), whatever its values."""
    if is_plain(value):
        return as_colours(name, value)
    value = tensors.converted_unless_kept({name: value})[name]
    argument = settle({name: load(name, value)}, space)[name]
    check_channels(argument.items)
    return argument.as_one_array()


def _operands(
    arguments: dict[str, Argument],
    named: Space | None,
    scale: str,
    illuminant: Any,
    bit_depth: object,
    background: Any,
) -> list[Operand]:
    """Make the operands. Each option applies to the arguments in its own kind of space."""
    in_RGB, others = {}, {}
    for name, argument in arguments.items():
        if isinstance(argument.items[0].space, RGBSpace):
            in_RGB[name] = argument
        else:
            others[name] = argument.as_one_array()
    named_RGB = named if isinstance(named, RGBSpace) else None

    operands, is_alone = {}, len(arguments) == 1
    if not in_RGB:
        _refuse_options_of_RGB(named, bit_depth, background)
    else:
        if illuminant is not None and not isinstance(named, str):
            space = named_RGB or host_space("sRGB")
            check_own_white(illuminant, space.name, space.whitepoint)
        in_RGB = rgb.with_bit_depth(in_RGB, bit_depth)
        items, behind = items_of(in_RGB), None
        if background is not None:
            behind = as_background(background, named_RGB, space_of_hex(items, named))
        operands = {name: rgb.operand(argument, scale, behind) for name, argument in in_RGB.items()}
        plausibility.check_RGB(items, scale, is_alone)
    if others:
        assert not isinstance(named, RGBSpace)
        check_stated_whites(items_of(arguments), illuminant)
        made = non_rgb.operands(others, named, scale, illuminant, is_alone)
        operands |= zip(others, made, strict=True)
        if named is None:
            warn_of_unknown_columns(items_of(arguments))
    return [operands[name] for name in arguments]


def _check_call_on_tensors(values: Mapping[str, Any], illuminant: Any, background: Any) -> None:
    """If there is a tensor, raise for what only a call on NumPy arrays can do."""
    if not any(map(is_tensor, values.values())):
        return
    tensors.check_one_library(values)
    if illuminant is not None:
        tensors.check_one_white(values.values(), as_whites("illuminant", illuminant))
    if background is not None:
        refuse('Compositing over a "background"', "Composite first, in their own library")


def _refuse_options_of_RGB(named: Space | None, bit_depth: object, background: Any) -> None:
    """Raise if a call that has no RGB was given one of these options."""
    if bit_depth is not None or background is not None:
        option = "background" if bit_depth is None else "bit_depth"
        raise ValueError(
            f'"{option}" applies to RGB only, but the colourspace is {named or "CIE Lab"}. Name '
            'the right one, as in colourspace="sRGB".'
        )
