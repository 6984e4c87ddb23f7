"""A form of the *Oklch+* difference for training by gradient descent."""

# This keeps the aliases in the signatures unexpanded, as help() shows them.
from __future__ import annotations

from typing import Any

from colour import RGB_Colourspace

from ._engine.colourspaces.rgb_spaces import RGBSpace, host_space
from ._engine.compiler import constant_when_compiled, never_compiled
from ._engine.libraries import is_tensor
from ._engine.tensors.loss import check_space, loss
from ._hints import ArrayOrTensor1
from ._input import loss_arguments
from ._input.options import find_RGB_space


def loss_Oklchplus(
    prediction: ArrayOrTensor1,
    target: ArrayOrTensor1,
    *,
    colourspace: RGB_Colourspace | str = "sRGB",
    channel_axis: int = -1,
    keepdims: bool = False,
) -> Any:
    """
    Compute a colour difference between two *RGB* images that gradient descent can minimise.

    This is this project's own, and not the paper's. It is the balanced *Oklch+* difference with
    two changes. Each image is clamped at 0 and raised by 0.001, which makes the slope at black
    finite. And what the clamp removed counts as three more coordinates, so that values below 0
    have a gradient too.

    Parameters
    ----------
    prediction, target
        Encoded *RGB* that broadcasts together: tensors of *PyTorch* or *JAX*, *NumPy* arrays, lists
        or hex strings. The dtypes *uint8* and *uint16* are code values. Beside numbers, hex is
        *sRGB*.
    colourspace
        *RGB* colourspace or its name. It must be linear, or have the transfer function of *sRGB* or
        a pure gamma. "sRGB" means encoded values, and ``apply_cctf_decoding`` is not an option: for
        linear ones, name "Linear Rec.709 (sRGB)".
    channel_axis
        The axis that holds R, G and B, such as 1 for the shape (N, 3, H, W). A single colour needs
        no other axes.
    keepdims
        Whether the result keeps that axis, with a length of 1, to suit a mask such as
        (N, 1, H, W).

    Returns
    -------
    tensor or :class:`numpy.ndarray`
        The loss of each pixel, in about the units of *CIEDE2000*. It has the library, the device
        and the float type of the input, but at least *float32* under *PyTorch*'s autocast. Where
        ``target`` is NaN, so is the loss, and its gradient is 0.

    Notes
    -----
    +----------------+-----------------------+---------------+
    | **Domain**     | **Scale - Reference** | **Scale - 1** |
    +================+=======================+===============+
    | ``prediction`` | 1                     | 1             |
    +----------------+-----------------------+---------------+
    | ``target``     | 1                     | 1             |
    +----------------+-----------------------+---------------+

    References
    ----------
    -   Uchida, N. *Oklch+: A Three-Parameter Extension of Oklab for Improved Color Difference
        Prediction*. arXiv:2606.05255.

    Examples
    --------
    >>> print(f"{loss_Oklchplus([0.0, 0.0, 0.0], [1.0, 1.0, 1.0]):.0f}")
    87
    """
    space = _space_of(colourspace)
    # torch.compile can trace the reading of tensors, so two of them make one graph. It cannot trace
    # that of lists, hex or NumPy's arrays, which are read before the graph starts.
    if is_tensor(prediction) and is_tensor(target):
        read = loss_arguments.read
    else:
        read = _read_never_compiled
    first, second, library = read(prediction, target, space, channel_axis)
    losses = loss(first, second, library)
    if keepdims:
        return library.xp.expand_dims(losses, axis=int(channel_axis))
    return losses


@constant_when_compiled
def _space_of(colourspace: object) -> RGBSpace:
    """The colourspace, if the loss can be computed in it."""
    space = find_RGB_space(colourspace) or host_space("sRGB")
    check_space(space)
    return space


_read_never_compiled = never_compiled(loss_arguments.read)
