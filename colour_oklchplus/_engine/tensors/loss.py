"""The operation `loss`. It follows the Array API standard, so it serves arrays and tensors."""

from math import nan

from oklchplus import BALANCED
from oklchplus._parameters import CIEDE2000_RATES

from ..colourspaces.encoding import Encoding, Operand
from ..colourspaces.rgb_spaces import RGBSpace
from ..hints import Array, Namespace, Tensor
from ..libraries import Library
from . import array_api
from .array_api import Channels

# This is added to the encoded values, to keep them off black, where the slope is infinite. It is a
# quarter of an 8-bit code.
OFFSET = 1e-3
# The same light in a linear space, by the slope of sRGB's curve at black.
LINEAR_OFFSET = OFFSET / 12.92
CIEDE2000_RATE = CIEDE2000_RATES[BALANCED]


def check_space(space: RGBSpace) -> None:
    """Raise unless the loss has a formula for the space's transfer function."""
    if not array_api.has_formula(space.decode):
        raise ValueError(
            f"The loss cannot decode {space.name}, whose transfer function is neither sRGB's curve "
            "nor a pure gamma. Decode both images yourself, and name a linear colourspace with the "
            "same primaries, such as a copy of this one whose cctf_decoding is None."
        )


def loss(prediction: Operand, target: Operand, library: Library) -> Array | Tensor:
    """The loss between two operands in one RGB space. A gap in the target is NaN."""
    xp, space = library.xp, target.encoding.space
    assert isinstance(space, RGBSpace)
    predicted, wanted = _on_0_to_1(prediction, library), _on_0_to_1(target, library)
    # A gap in the target is computed as 0, so that its gradient is 0 and not NaN. Each channel has
    # its own mask for that, which torch.compile makes faster than a shared one.
    has_target = xp.isfinite(wanted[0] + wanted[1] + wanted[2])
    wanted = tuple(xp.where(xp.isfinite(channel), channel, 0.0) for channel in wanted)
    first, second = _coordinates(xp, predicted, space), _coordinates(xp, wanted, space)
    result = CIEDE2000_RATE * xp.where(has_target, array_api.distance(xp, first, second), nan)
    if library.is_under_autocast():  # As for PyTorch's losses: a sum in float16 would overflow.
        return result
    return library.result(result)


def _on_0_to_1(operand: Operand, library: Library) -> Channels:
    RGB, white = library.channels(operand.array), operand.encoding.white
    if white == 1:
        return RGB
    return tuple(channel / white for channel in RGB)


def _coordinates(xp: Namespace, RGB: Channels, space: RGBSpace) -> Channels:
    """The clamped and raised colours in Oklab+, and then the part of each channel below 0."""
    offset = LINEAR_OFFSET if space.decode is None else OFFSET
    # At exactly 0 this gives the whole gradient to the clamped value, in every library.
    below_0 = tuple(xp.where(channel < 0, channel, 0.0) for channel in RGB)
    raised = tuple(channel - below + offset for channel, below in zip(RGB, below_0, strict=True))
    return *array_api.forward(xp, raised, Encoding(space), BALANCED), *below_0
