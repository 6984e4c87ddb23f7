"""A form of the *Oklch+* difference for training by gradient descent."""

# This keeps the aliases in the signatures unexpanded, as help() shows them.
from __future__ import annotations

from math import nan
from typing import Any

from colour import RGB_Colourspace

from oklchplus import BALANCED
from oklchplus._parameters import CIEDE2000_RATES

from ._engine.compiler import constant_when_compiled, never_compiled
from ._engine.encoding import Encoding
from ._engine.hints import Namespace
from ._engine.kernels import array_api
from ._engine.kernels.array_api import Channels
from ._engine.libraries import Library, is_tensor
from ._engine.rgb_spaces import RGBSpace
from ._hints import ArrayOrTensor1
from ._input import operands
from ._input.options import find_RGB_space

# This is added to the encoded values, to keep them off black, where the slope is infinite. It is a
# quarter of an 8-bit code.
OFFSET = 1e-3
# The same light in a linear space, by the slope of sRGB's curve at black.
LINEAR_OFFSET = OFFSET / 12.92
CIEDE2000_RATE = CIEDE2000_RATES[BALANCED]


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
        or hex strings. The dtypes *uint8* and *uint16* are code values.
    colourspace
        *RGB* colourspace or its name. It must be linear, or have the transfer function of *sRGB* or
        a pure gamma.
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
    values = {"prediction": prediction, "target": target}
    space = _space_of(colourspace)
    if is_tensor(prediction) and is_tensor(target):
        library, (predicted, wanted) = _read(values, space, channel_axis)
    else:
        library, (predicted, wanted) = _read_never_compiled(values, space, channel_axis)
    xp = library.xp
    # A gap in the target is computed as 0, so that its gradient is 0 and not NaN. Each channel has
    # its own mask for that, which torch.compile makes faster than a shared one.
    has_target = xp.isfinite(wanted[0] + wanted[1] + wanted[2])
    wanted = tuple(xp.where(xp.isfinite(channel), channel, 0.0) for channel in wanted)
    first, second = _coordinates(xp, predicted, space), _coordinates(xp, wanted, space)
    distance = array_api.distance(xp, first, second)
    loss = CIEDE2000_RATE * xp.where(has_target, distance, nan)

    if keepdims:
        loss = xp.expand_dims(loss, axis=int(channel_axis))
    if library.is_under_autocast():  # As for PyTorch's losses: a sum in float16 would overflow.
        return loss
    return library.result(loss)


@constant_when_compiled
def _space_of(colourspace: object) -> RGBSpace:
    """The colourspace, if the kernel for tensors can read it."""
    space = find_RGB_space(colourspace)
    array_api.check_curve(space.decode)
    return space


def _read(
    values: dict[str, Any], space: RGBSpace, channel_axis: int
) -> tuple[Library, list[Channels]]:
    """The library of the call, and the channels of each argument in it, on 0 to 1."""
    pair = operands.read(values, space, is_for_loss=True, channel_axis=channel_axis)
    # A list has no float type of its own, so it follows the other argument.
    typed = [
        operand.array
        for operand, value in zip(pair, values.values(), strict=True)
        if not isinstance(value, (list, tuple))
    ]
    library = Library.of(typed or [operand.array for operand in pair])
    images = []
    for array, encoding in pair:
        RGB = library.channels(array)
        if encoding.white != 1:
            RGB = tuple(channel / encoding.white for channel in RGB)
        images.append(RGB)
    return library, images


_read_never_compiled = never_compiled(_read)


def _coordinates(xp: Namespace, RGB: Channels, space: RGBSpace) -> Channels:
    """The clamped and raised colours in Oklab+, and then the part of each channel below 0."""
    offset = LINEAR_OFFSET if space.decode is None else OFFSET
    # At exactly 0 this gives the whole gradient to the clamped value, in every library.
    below_0 = tuple(xp.where(channel < 0, channel, 0.0) for channel in RGB)
    raised = tuple(channel - below + offset for channel, below in zip(RGB, below_0, strict=True))
    return *array_api.forward(xp, raised, Encoding(space), BALANCED), *below_0
