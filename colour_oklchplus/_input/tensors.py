"""Decide whether a call stays on tensors, and check a tensor by its dtype and shape.

A tensor's values may be on another device, or not yet computed, so these checks do not use them.
"""

import sys
from collections.abc import Iterable, Mapping
from contextlib import suppress
from typing import Any, NoReturn

import numpy as np

from .. import _host
from .._engine.compiler import is_tracing
from .._engine.hints import Array, Tensor
from .._engine.libraries import PyTorch_classes, is_of_PyTorch, is_tensor, namespace, refuse
from .arrays import as_numbers, channel_axis_of, holds
from .tensor_views import UNREADABLE, view_of
from .usage_warning import warn


def converted_unless_kept(values: Mapping[str, Any]) -> dict[str, Any]:
    """The arguments with each tensor as a NumPy array, unless the call is to return a tensor."""
    warn_of_lists(values)
    tensors = {name: value for name, value in values.items() if is_tensor(value)}
    if not tensors or _host.is_array_api_enabled() or is_tracing():
        return dict(values)
    arrays = {name: _shared_with_NumPy(tensor) for name, tensor in tensors.items()}
    if any(array is None for array in arrays.values()):
        return dict(values)
    for name, tensor in tensors.items():
        if is_of_PyTorch(tensor):  # JAX's functions take NumPy's arrays, and its gradients trace.
            _warn_of_conversion(f'"{name}" is a PyTorch tensor', is_list=False)
            break
    return {**values, **arrays}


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


def refuse_channels(name: str, shape: tuple[int, ...]) -> NoReturn:
    """Raise the error for a last axis that does not hold three channels."""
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


def check_one_white(values: Iterable[Any], whites: Array) -> None:
    """Raise if there is a tensor, and the option `illuminant` gave a white for each colour."""
    if whites.ndim > 1 and any(map(is_tensor, values)):
        refuse('An "illuminant" with several whites', "Make a call for each white")


def values_in_NumPy(tensor: Tensor) -> Array | None:
    """A tensor's floats in NumPy, from any device, or None if they are not computed yet."""
    with suppress(*UNREADABLE):
        if is_of_PyTorch(tensor):
            tensor = tensor.detach().cpu()
            return view_of(tensor if tensor.itemsize > 2 else tensor.float())
        with suppress(*UNREADABLE):
            return as_numbers("tensor", np.asarray(tensor))
        return np.from_dlpack(tensor, device="cpu")
    return None


def _shared_with_NumPy(tensor: Tensor) -> Array | None:
    """None if a tensor has a gradient or a tangent, is traced, is bfloat16 or is off the CPU."""
    if is_of_PyTorch(tensor):
        view = view_of(tensor)
        # Only a tensor that has a view is asked for its tangent, as asking fails under vmap.
        forward_ad = sys.modules["torch"].autograd.forward_ad
        if view is None or forward_ad.unpack_dual(tensor).tangent is not None:
            return None
        return view
    try:
        array = np.asarray(tensor)
    except UNREADABLE:
        return None
    return array if array.dtype.kind in "biufc" else None


def warn_of_lists(values: Mapping[str, Any]) -> None:
    """Warn of each list of PyTorch's tensors that NumPy will read."""
    classes = PyTorch_classes()
    if not classes:  # This spares a long list of numbers the search.
        return
    for name, value in values.items():
        if holds(value, classes) and _has_views_throughout(value):
            _warn_of_conversion(f'"{name}" is a list of PyTorch tensors', is_list=True)


def _has_views_throughout(value: Any) -> bool:
    """Whether NumPy can read each of PyTorch's tensors in a nested list."""
    if holds(value, PyTorch_classes()):
        return all(map(_has_views_throughout, value))
    return not is_of_PyTorch(value) or view_of(value) is not None


def _warn_of_conversion(subject: str, is_list: bool) -> None:
    """Warn that PyTorch's tensors become NumPy, unless the user has chosen that."""
    if _host.is_array_api_variable_off():
        return
    sentences = [f"{subject}, but it is converted to NumPy, which keeps no gradient."]
    if not _host.is_array_api_enabled():
        line = _host.line_that_enables_array_api()
        sentences.append(f"To get tensors from every function, first run {line}.")
    if is_list:
        sentences.append("Join a list with torch.stack.")
    sentences.append(
        "To get NumPy without this warning, set the environment variable "
        f"{_host.ARRAY_API_VARIABLE} to 0."
    )
    warn(" ".join(sentences))
