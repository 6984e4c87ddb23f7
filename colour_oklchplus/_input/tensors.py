"""Decide whether a call stays on tensors, and check a tensor by its dtype and shape.

A tensor's values may be on another device, or not yet computed, so nothing here looks at them.
"""

from collections.abc import Mapping
from typing import Any

import numpy as np

from .. import _host
from .._engine.compiler import is_tracing
from .._engine.hints import Array, Tensor
from .._engine.libraries import is_tensor, namespace, refuse
from .arrays import channel_axis_of


def converted_unless_kept(
    values: Mapping[str, Any], always_keeps: bool = False
) -> Mapping[str, Any]:
    """The arguments with each tensor as a NumPy array, unless the call is to return a tensor."""
    names = [name for name, value in values.items() if is_tensor(value)]
    if always_keeps or not names or _host.is_array_api_enabled() or is_tracing():
        return values
    converted = dict(values)
    for name in names:
        converted[name] = _shared_with_NumPy(values[name])
        if converted[name] is None:
            return values
    return converted


def check_one_library(values: Mapping[str, Any]) -> None:
    """Raise if the arguments hold tensors of two libraries."""
    names = [namespace(value).__name__ for value in values.values() if is_tensor(value)]
    if len(set(names)) > 1:
        first, second = (name.removeprefix("array_api_compat.").split(".")[0] for name in names)
        arguments = " and ".join(f'"{name}"' for name in values)
        raise ValueError(
            f"{arguments} are tensors of two libraries, {first} and {second}. Convert one to the "
            "library of the other, or to a NumPy array."
        )


def check_channels(name: str, shape: tuple[int, ...]) -> None:
    """Raise unless the last axis holds three channels."""
    if shape[-1:] == (3,):
        return
    message = f'"{name}" must have shape (..., 3), but it has shape {shape}.'
    if shape[-1:] == (4,):
        message += (
            " A call on tensors takes no alpha: composite over a background first, or drop it "
            f"with {name}[..., :3]."
        )
    axis = channel_axis_of(shape)
    if axis is not None:
        message += (
            f" If the channels come first, use torch.moveaxis({name}, {axis}, -1) or "
            f"jax.numpy.moveaxis({name}, {axis}, -1)."
        )
    raise ValueError(message)


def check_real(name: str, tensor: Tensor) -> None:
    """Raise unless a tensor holds floats or integers."""
    if not namespace(tensor).isdtype(tensor.dtype, ("real floating", "integral")):
        raise ValueError(
            f'"{name}" must hold real numbers only, but it holds values of type {tensor.dtype}.'
        )


def white_code_of_dtype(tensor: Tensor) -> int | None:
    """The code value of white for uint8 and uint16, and None for any other dtype."""
    xp = namespace(tensor)
    if tensor.dtype == xp.uint8:
        return 255
    if tensor.dtype == xp.uint16:
        return 65535
    return None


def check_one_white(whites: Array) -> None:
    """Raise if the option `illuminant` gave a white for each colour."""
    if whites.ndim > 1:
        refuse('An "illuminant" with several whites', "Make a call for each white")


def _shared_with_NumPy(tensor: Tensor) -> Array | None:
    """None if the tensor needs a gradient, is traced, is bfloat16 or is on another device."""
    try:
        array = np.asarray(tensor)
    except (BufferError, RuntimeError, TypeError, ValueError):
        return None
    return array if array.dtype.kind in "biufc" else None
