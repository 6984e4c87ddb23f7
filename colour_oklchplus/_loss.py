"""A form of the *Oklch+* difference for training by gradient descent."""

# This keeps the aliases in the signatures unexpanded, as help() shows them.
from __future__ import annotations

from typing import Any

from colour import RGB_Colourspace

from oklchplus import BALANCED
from oklchplus._parameters import CIEDE2000_RATES

from ._engine.hints import Namespace
from ._engine.kernels import array_api
from ._engine.kernels.array_api import Channels
from ._engine.kernels.protocol import ForwardSteps
from ._hints import ArrayOrTensor1
from ._input import batches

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

    Returns
    -------
    tensor or :class:`numpy.ndarray`
        The loss of each pixel, in about the units of *CIEDE2000*. It has the library, the device
        and the float type of the input.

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
    encoding = batches.encoding(colourspace)
    library, images = batches.read({"prediction": prediction, "target": target}, channel_axis)
    first, second = (_coordinates(library.xp, RGB, encoding) for RGB in images)
    loss = CIEDE2000_RATE * array_api.distance(library.xp, first, second)
    return library.result(loss)


def _coordinates(xp: Namespace, RGB: Channels, encoding: ForwardSteps) -> Channels:
    """The clamped and raised colours in Oklab+, and then the part of each channel below 0."""
    is_linear = encoding.curve is None and encoding.gamma is None
    offset = LINEAR_OFFSET if is_linear else OFFSET
    # At exactly 0 this gives the whole gradient to the clamped value, in every library.
    below_0 = tuple(xp.where(channel < 0, channel, 0.0) for channel in RGB)
    raised = tuple(channel - below + offset for channel, below in zip(RGB, below_0, strict=True))
    return *array_api.forward(xp, raised, encoding, BALANCED), *below_0
