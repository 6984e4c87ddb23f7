"""Read the memory of a PyTorch tensor in NumPy, and leave the tensor as it was.

`np.asarray` would not do: it forbids resizing the tensor for ever after. DLPack does not, but it
exports whatever address a tensor has, so this first checks that the values are there.
"""

import sys

import numpy as np

from .._engine.hints import Array, Tensor

UNREADABLE = (BufferError, RuntimeError, TypeError, ValueError)
"""What the libraries raise when NumPy cannot have a tensor's values."""


def view_of(tensor: Tensor) -> Array | None:
    """A view, or None if the tensor needs a gradient or its memory does not hold its values.

    The user may resize the tensor later, so the view must not outlive the call.
    """
    needs_gradient = tensor.requires_grad and sys.modules["torch"].is_grad_enabled()
    if needs_gradient or tensor.is_neg():  # A lazy negation is not yet in the memory.
        return None
    try:
        storage = tensor.untyped_storage()
        if storage.device.type != "cpu":  # as for a fake tensor, whose own device may be the CPU
            return None
        storage.data_ptr()  # This raises within `torch.func.functionalize`.
        return np.from_dlpack(tensor.detach())
    except UNREADABLE:
        return None
