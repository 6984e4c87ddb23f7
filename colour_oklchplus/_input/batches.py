"""What is the loss's own in reading its arguments: the axis of the channels, and the warnings."""

from collections.abc import Mapping
from numbers import Integral

from .._engine.libraries import is_tensor, namespace
from .._engine.rgb_spaces import RGBSpace
from . import plausibility
from .items import HEX, Argument, Item, items_of


def with_channels_last(
    arguments: Mapping[str, Argument], channel_axis: object
) -> dict[str, Argument]:
    """The arguments as views in which the channels are last, as every other function has them."""
    items = [_only_item(argument) for argument in arguments.values()]
    axis = _axis_from_end(channel_axis, items)
    moved = {}
    for item in items:
        own_axis = -1 if _is_free_of_channel_axis(item) else axis
        _check_channels(item.name, tuple(item.array.shape), own_axis, channel_axis)
        array = item.array
        if own_axis != -1:
            order = list(range(array.ndim))
            order.append(order.pop(own_axis))
            array = namespace(array).permute_dims(array, tuple(order))  # vmap has no moveaxis.
        moved[item.name] = Argument([item._replace(array=array)], tuple(array.shape[:-1]))
    return moved


def check_values(arguments: Mapping[str, Argument], space: RGBSpace, scale: str) -> None:
    """Warn of values that are most likely on another scale."""
    for item in items_of(arguments):
        if item.white_code is None and not is_tensor(item.array):
            plausibility.check({item.name: item.array}, "RGB for the loss", scale)


def _only_item(argument: Argument) -> Item:
    item, *others = argument.items
    if others or item.orientation:
        raise ValueError(
            f'"{item.name}" must be one tensor, one array or hex, and not a Pillow image or a list '
            "of unlike things. Convert it first, as with np.asarray(image)."
        )
    return item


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


def _check_channels(name: str, shape: tuple[int, ...], axis: int, channel_axis: object) -> None:
    count = shape[axis] if -axis <= len(shape) else 0
    if count == 3:
        return
    message = (
        f'"{name}" must have 3 channels, but it has shape {shape} and channel_axis is '
        f"{channel_axis}."
    )
    if count == 4:
        message += " The loss takes no alpha: composite over a background first, or drop it."
    if 3 in shape:
        message += f" If the channels are on that axis, pass channel_axis={shape.index(3)}."
    raise ValueError(message)
