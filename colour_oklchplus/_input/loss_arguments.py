"""Read the arguments of the loss, which keeps every tensor and has its channels on any axis.

`torch.compile` traces this for two tensors, so the steps that it takes then use no cache or lock.
"""

from collections.abc import Mapping
from math import prod
from numbers import Integral
from typing import Any

from .._engine.colourspaces.between_spaces import hex_in
from .._engine.colourspaces.encoding import Operand
from .._engine.colourspaces.rgb_spaces import RGBSpace
from .._engine.colourspaces.scale import active_scale
from .._engine.compiler import is_tracing
from .._engine.libraries import Library, is_tensor, namespace
from . import rgb, tensors
from .arrays import check_shapes
from .checks import plausibility
from .items import HEX, Argument, Item, items_of
from .labels import Labels
from .loading import load
from .pairing import paired
from .settling import settle
from .usage_warning import warn

# To read a tensor off the CPU is to wait for its device, so that stops once a call passes.
_checked_devices: set[str] = set()


def read(
    prediction: Any, target: Any, space: RGBSpace, channel_axis: object
) -> tuple[Operand, Operand, Library]:
    """The two operands, with their channels last and in one library, and that library."""
    values = {"prediction": prediction, "target": target}
    tensors.warn_of_lists(values)
    tensors.check_one_library(values)
    scale = active_scale()
    arguments = {name: load(name, value) for name, value in values.items()}
    arguments = _with_channels_last(arguments, channel_axis)
    arguments = paired(settle(arguments, space))
    operands = [rgb.operand(argument, scale) for argument in arguments.values()]
    _check_for_mistakes(items_of(arguments), scale)

    # A list has no float type of its own, so it follows the other argument.
    typed = [
        operand.array
        for operand, value in zip(operands, values.values(), strict=True)
        if not isinstance(value, (list, tuple))
    ]
    library = Library.of(typed or [operand.array for operand in operands])
    for index, item in enumerate(items_of(arguments)):
        if item.origin == HEX and operands[index].encoding.space != space:
            operands[index] = hex_in(space, operands[index])
    first, second = (Operand(library.adopted(array), encoding) for array, encoding in operands)
    return first, second, library


def _with_channels_last(
    arguments: Mapping[str, Argument], channel_axis: object
) -> dict[str, Argument]:
    """The arguments as views in which the channels are last, as every other function has them."""
    items = [_only_item(argument) for argument in arguments.values()]
    axis = _axis_from_end(channel_axis, items)
    moved = {}
    for item in items:
        own_axis = -1 if _is_free_of_channel_axis(item) else axis
        _check_channels(item, own_axis, channel_axis, items)
        array = item.array
        if own_axis != -1:
            order = list(range(array.ndim))
            order.append(order.pop(own_axis))
            names = ((None,) * array.ndim + item.labels.dimensions)[-array.ndim :]
            # Its columns are not the channels, so only its dimensions stay.
            item = item._replace(labels=Labels(dimensions=tuple(names[i] for i in order)))
            array = namespace(array).permute_dims(array, tuple(order))  # vmap has no moveaxis.
        moved[item.name] = Argument([item._replace(array=array)], tuple(array.shape[:-1]))
    return moved


def _check_for_mistakes(items: list[Item], scale: str) -> None:
    """Refuse or warn of shapes and values that are most likely not meant."""
    prediction, target = items
    if not is_tracing():
        _warn_if_both_grow(tuple(prediction.array.shape[:-1]), tuple(target.array.shape[:-1]))
    # A model's output may be anywhere, but it is never integers.
    to_check = items if prediction.is_integer else [target]
    for item in to_check:
        if item.white_code is None:
            _check_values(item, scale)


def _warn_if_both_grow(first: tuple[int, ...], second: tuple[int, ...]) -> None:
    shape = check_shapes(prediction=first, target=second)
    if prod(shape) > max(prod(first), prod(second)):
        warn(
            f'Without their channels, "prediction" has shape {first} and "target" has shape '
            f"{second}, so both are repeated to make {shape}. Give them the same axes, or if all "
            "those pairs are meant, broadcast one to the full shape first."
        )


def _check_values(item: Item, scale: str) -> None:
    """Apply the rules for RGB, unless the values are of a tensor and should not be fetched."""
    values, device = item.array, "cpu"
    if is_tensor(item.array):
        if is_tracing():
            return
        device = str(getattr(item.array, "device", ""))  # JAX's traced arrays have none.
        values = None if device in _checked_devices else tensors.values_in_NumPy(item.array)
    if values is None:
        return
    plausibility.check_target(item._replace(array=values), scale)
    if "cpu" not in device.lower():  # Only now, so that a call that was refused is refused again.
        _checked_devices.add(device)


def _only_item(argument: Argument) -> Item:
    item, *others = argument.items
    if others or item.image:
        raise ValueError(
            f'"{item.name}" must be one tensor, one array or hex, and not a Pillow image or a list '
            "of unlike things. For an 8-bit image of mode RGB in the loss's colourspace, pass "
            "np.asarray(image). For any other, pass Oklabplus_to_RGB(RGB_to_Oklabplus(image), "
            "colourspace), with a colourspace that is wide enough to hold it."
        )
    return item._replace(array=argument.as_one_array())


def _is_free_of_channel_axis(item: Item) -> bool:
    """Whether the channels are last whatever the option says, as in hex and in a single colour."""
    return bool(item.origin == HEX or item.array.ndim == 1)


def _axis_from_end(channel_axis: object, items: list[Item]) -> int:
    """The axis as a negative number, so that it also serves an argument with fewer axes."""
    if not isinstance(channel_axis, Integral) or isinstance(channel_axis, bool):
        raise ValueError(f'"channel_axis" must be a whole number, but it is {channel_axis!r}.')
    axis = int(channel_axis)
    dimensions = max(item.array.ndim for item in items)
    if not -dimensions <= axis < dimensions:
        raise ValueError(f'"channel_axis" is {axis}, but the colours have only {dimensions} axes.')
    return axis if axis < 0 else axis - dimensions


def _check_channels(item: Item, axis: int, channel_axis: object, items: list[Item]) -> None:
    """Raise unless the item has 3 channels on `axis`, which counts from the end."""
    count = _length(item, axis)
    if count == 3:
        return
    message = (
        f'"{item.name}" must have 3 channels, but it has shape {tuple(item.array.shape)} and '
        f"channel_axis is {channel_axis}."
    )
    if count == 4:
        message += " The loss takes no alpha: composite over a background first, or drop it."
    raise ValueError(f"{message} {_advice_on_axis(item, axis, items)}".strip())


def _advice_on_axis(item: Item, axis: int, items: list[Item]) -> str:
    """What would put the item's channels on `axis`, or else "" if nothing would."""
    shape = tuple(item.array.shape)
    bound = [other for other in items if not _is_free_of_channel_axis(other)]
    dimensions = max(other.array.ndim for other in items)
    if _is_free_of_channel_axis(item) or 3 not in shape:
        return ""
    usual_axes_first = [-3, *range(-1, -dimensions - 1, -1)]
    for candidate in usual_axes_first:
        if all(_length(other, candidate) == 3 for other in bound):
            return f"If the channels are on that axis, pass channel_axis={candidate + dimensions}."

    source = next(candidate for candidate in usual_axes_first if _length(item, candidate) == 3)
    is_list_of_colours = len(shape) == 2 and source == -1 and dimensions > 2
    if is_list_of_colours or len(shape) < -axis:
        new_axes = ", None" * (source - axis)
        return f"If it has one colour for each image, pass {item.name}[...{new_axes}]."
    return (
        "Both arguments need their channels on that axis: use your library's "
        f"moveaxis({item.name}, {source}, {axis})."
    )


def _length(item: Item, axis: int) -> int:
    """The length of an axis that counts from the end, or 0 if there is no such axis."""
    return item.array.shape[axis] if -axis <= item.array.ndim else 0
