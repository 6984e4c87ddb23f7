"""Read the arguments of the loss: RGB with its channels on any axis, in any array library.

Unlike `operands`, this can be traced by `torch.compile` as one graph if both are tensors. All that
involves colour-science is in functions whose results are constants of that graph.
"""

from collections.abc import Mapping
from numbers import Integral
from typing import Any, NamedTuple

import colour

from .._engine import rgb_spaces
from .._engine.compiler import constant_when_compiled, never_compiled
from .._engine.kernels.array_api import Channels
from .._engine.kernels.protocol import ForwardSteps
from .._engine.libraries import Library, is_tensor
from .._engine.scale import active_scale, unit
from . import items, plausibility, tensors
from .arrays import check_shapes
from .options import find_space, unknown_space


class _Batch(NamedTuple):
    """A tensor or a NumPy array of RGB."""

    array: Any
    white_code: int
    """The code value of white, or 0 for values on the domain-range scale."""
    has_channels_last: bool
    """Whether `channel_axis` does not apply, as for hex and for a single colour."""


def encoding(colourspace: object) -> ForwardSteps:
    """How the kernel for tensors reads encoded values on 0 to 1."""
    curve, gamma, to_LMS = _constants_of(colourspace)
    return ForwardSteps(curve=curve, to_LMS=to_LMS, gamma=gamma)


def read(values: Mapping[str, Any], channel_axis: object) -> tuple[Library, list[Channels]]:
    """The library of the call, and the channels of each argument in it, on 0 to 1."""
    if all(is_tensor(value) for value in values.values()):
        return _read(values, channel_axis)
    return _read_never_compiled(values, channel_axis)


def _read(values: Mapping[str, Any], channel_axis: object) -> tuple[Library, list[Channels]]:
    tensors.check_one_library(values)
    batches = {name: _batch(name, value) for name, value in values.items()}
    arrays = {name: batch.array for name, batch in batches.items()}
    # A list has no float type of its own, so it follows the other argument.
    typed = [arrays[name] for name, value in values.items() if not isinstance(value, (list, tuple))]
    library = Library.of(typed or list(arrays.values()))
    axis_from_end = _axis_from_end(channel_axis, list(batches.values()))

    images = {}
    for name, batch in batches.items():
        axis = -1 if batch.has_channels_last else axis_from_end
        _check_channels(name, tuple(batch.array.shape), axis, channel_axis)
        channels = library.channels(batch.array, axis)
        white = batch.white_code or _white_of_scale()
        images[name] = channels if white == 1 else tuple(x / white for x in channels)
    check_shapes(**{name: tuple(channels[0].shape) for name, channels in images.items()})
    return library, list(images.values())


_read_never_compiled = never_compiled(_read)


def _batch(name: str, value: Any) -> _Batch:
    if is_tensor(value):
        return _Batch(value, tensors.white_code_of_dtype(name, value, is_RGB=True), value.ndim == 1)
    item, *others = items.load(name, value).items
    if others or item.orientation:
        raise ValueError(
            f'"{name}" must be one tensor, one array or hex, and not a Pillow image or a list of '
            "unlike things. Convert it first, as with np.asarray(image)."
        )
    if not item.white_code:
        plausibility.check({name: item.array}, "RGB for the loss", active_scale())
    has_channels_last = item.origin == items.HEX or item.array.ndim == 1
    return _Batch(item.array, item.white_code, has_channels_last)


def _axis_from_end(channel_axis: object, batches: list[_Batch]) -> int:
    """The axis as a negative number, so that it also serves an argument with fewer axes."""
    if not isinstance(channel_axis, Integral) or isinstance(channel_axis, bool):
        raise ValueError(f'"channel_axis" must be a whole number, but it is {channel_axis!r}.')
    axis = int(channel_axis)
    dimensions = max(batch.array.ndim for batch in batches)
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


@constant_when_compiled
def _constants_of(colourspace: object) -> tuple[Any, Any, Any]:
    """The curve, the gamma and the matrix of an RGB colourspace, as plain Python values."""
    space = find_space(colourspace, only_RGB=True)
    if not isinstance(space, colour.RGB_Colourspace):
        raise unknown_space(space, only_RGB=True)
    source = rgb_spaces.snapshot(space)
    steps = tensors.RGB_encoding(1.0, source.decode, None)
    return steps.curve, steps.gamma, tuple(map(tuple, source.to_LMS().tolist()))


@constant_when_compiled
def _white_of_scale() -> float:
    return unit(active_scale())
