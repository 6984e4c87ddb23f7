"""Recognise tensors, and move arrays into their library. This imports neither PyTorch nor JAX.

A tensor is an array of PyTorch, of JAX, or of any library other than NumPy that follows the Array
API standard. `torch.compile` traces this module, so it uses no cache.
"""

import sys
from collections.abc import Sequence
from typing import Any, NamedTuple, NoReturn

import array_api_compat
import numpy as np

from .hints import Namespace, ResultType, Tensor

_USUAL_ARGUMENTS = (np.ndarray, list, tuple, str, np.generic)


def is_tensor(value: Any) -> bool:
    """Whether `value` is an array of a library other than NumPy."""
    if isinstance(value, _USUAL_ARGUMENTS):
        return False
    if is_of_PyTorch(value) or hasattr(value, "__array_namespace__"):
        return True
    return bool(array_api_compat.is_cupy_array(value))


def PyTorch_classes() -> tuple[type[Any], ...]:
    """PyTorch's class of tensors, if anything has imported it."""
    torch = sys.modules.get("torch")
    return () if torch is None else (torch.Tensor,)


def is_of_PyTorch(value: Any) -> bool:
    """Whether `value` is a tensor of PyTorch."""
    return isinstance(value, PyTorch_classes())


def namespace(array: Any) -> Namespace:
    """The Array API namespace of a tensor or of a NumPy array."""
    if is_of_PyTorch(array):  # torch.compile warns of the cache in array_namespace.
        from array_api_compat import torch

        return torch
    return array_api_compat.array_namespace(array)


def refuse(feature: str, remedy: str) -> NoReturn:
    """Raise the error for something that only calls on NumPy arrays can do."""
    raise ValueError(
        f"{feature} is not available for tensors. {remedy}, or pass NumPy arrays, such as "
        "tensor.detach().cpu().numpy(), and get no gradient."
    )


class Library(NamedTuple):
    """Where, and in which float types, a call on tensors is computed."""

    xp: Namespace
    device: Any
    result_type: Any
    precision: Any
    """The same as `result_type`, except that half precision is computed in float32."""

    @classmethod
    def of(cls, arrays: Sequence[Any], dtype: ResultType = None) -> "Library":
        """The library of the tensors among `arrays`, or NumPy if there is none."""
        leading = [array for array in arrays if is_tensor(array)] or arrays
        xp = namespace(leading[0])
        floats = [array.dtype for array in leading if xp.isdtype(array.dtype, "real floating")]
        # JAX moves new arrays to where they are used. Its `device` may be a sharding of one shape.
        device = None if xp.__name__.startswith("jax") else leading[0].device
        if dtype is not None:
            result_type = xp.float32 if dtype is np.float32 else xp.float64
        elif floats:
            result_type = xp.result_type(*floats)
        else:
            result_type = xp.asarray(0.0, device=device).dtype
        precision = xp.float64 if result_type == xp.float64 else xp.float32
        return cls(xp, device, result_type, precision)

    def adopted(self, array: Any) -> Tensor:
        """The array itself if it is of this library, and otherwise a copy there in `precision`."""
        if is_tensor(array) or array_api_compat.is_numpy_namespace(self.xp):
            return array
        # PyTorch takes no array that is reversed, read-only or in the other byte order.
        plain = np.array(array, np.float64, order="C")
        return self.xp.asarray(plain, dtype=self.precision, device=self.device)

    def channels(self, array: Any) -> tuple[Tensor, ...]:
        """Split a tensor or a NumPy array into its channels, as floats of this library."""
        floats = self.xp.astype(self.adopted(array), self.precision, copy=False)
        if is_of_PyTorch(floats):
            # Its unstack uses moveaxis, which torch.vmap does not support. And it joins the
            # gradients faster along the first axis.
            return tuple(floats.permute(-1, *range(floats.ndim - 1)).unbind())
        return tuple(self.xp.unstack(floats, axis=-1))

    def is_under_autocast(self) -> bool:
        """Whether these are PyTorch's tensors, and its autocast is on for their device."""
        torch = sys.modules.get("torch")
        if torch is None or not isinstance(self.device, torch.device):
            return False
        kind = self.device.type
        return bool(torch.amp.is_autocast_available(kind) and torch.is_autocast_enabled(kind))

    def result(self, tensor: Tensor) -> Tensor:
        """A computed tensor in the float type that the caller gets."""
        return self.xp.astype(tensor, self.result_type, copy=False)
