"""Gamut mapping to the colour of the RGB space that has the least Oklch+ difference.

The method is coordinate descent from the clipped colour. Each round linearises the forward
conversion by finite differences, so the formula does not stand here. Then it takes a Gauss-Newton
step on one channel at a time, and keeps it within the gamut. The search finds a local minimum.

Whatever the space's own curve is, the channels are searched with sRGB's. Equal steps in it are
about equally visible, and the kernels decode it themselves.
"""

from math import prod
from typing import NamedTuple

import numpy as np

from oklchplus import Parameters

from . import array_operations, block_operations, gamut
from .backend import choose
from .blocks import Index
from .hints import Array, ResultType
from .kernels.numpy_kernel import apply_sRGB, undo_sRGB
from .kernels.protocol import ArrayOperand, ForwardSteps, InverseSteps

# These three are shares of white in encoded values, or of a colour's largest channel beyond white.
DERIVATIVE_STEP = 1e-3
# Near 0 a full step overshoots into another minimum, which shows as a contour in gradients.
LARGEST_STEP = 0.1
# A colour has converged when a whole round moves no channel by an eighth of an 8-bit code.
CONVERGED_STEP = 5e-4
# Most colours need three. This many take a channel across its whole range.
MOST_ROUNDS = 12
# Only some colours of a block are searched, and ever fewer. A large block repays each call's cost.
BLOCK = 24576


def inverse(
    operand: ArrayOperand, parameters: Parameters, target: InverseSteps, dtype: ResultType = None
) -> Array:
    """Convert as `array_operations.inverse` does, but map to the nearest colour in the gamut."""
    box, from_LMS = target.gamut, target.from_LMS
    assert box is not None
    assert from_LMS is not None
    backend = choose("inverse", prod(operand.shape), (operand,), dtype)._replace(block=BLOCK)
    unmapped = InverseSteps(from_LMS=from_LMS, curve=target.curve)
    steps = ForwardSteps(curve="sRGB", to_LMS=np.linalg.inv(from_LMS))
    with np.errstate(all="ignore"):
        low, high = apply_sRGB(np.array([box.low, box.high])).tolist()
    search = _Search(steps, parameters, low, high)

    def fill(index: Index, out: Array) -> None:
        block = operand.block(index)
        RGB = array_operations.inverse(block, parameters, unmapped, backend.precision)
        # With sRGB's curve the box is from 0 to 1, so it serves for encoded values too.
        outside = np.flatnonzero(gamut.is_outside((RGB[:, 0], RGB[:, 1], RGB[:, 2]), box, float))
        if len(outside):
            start = RGB[outside] if target.curve else apply_sRGB(RGB[outside])
            wanted = np.multiply(block.array[outside], block.steps.gain[0], dtype=out.dtype)
            found = search.run(start.T, wanted.T).T
            RGB[outside] = found if target.curve else undo_sRGB(found)
        np.multiply(RGB, block_operations.gain_before_packing(target), out=out)
        block_operations.pack_and_clip(target, out)

    return array_operations.in_blocks(fill, operand.shape, (3,), backend, dtype)


class _Search(NamedTuple):
    """The search among RGB colours with each channel from `low` to `high`.

    Its colours are in planes: arrays of shape (3, n).
    """

    steps: ForwardSteps
    parameters: Parameters
    low: float
    high: float

    def run(self, start: Array, wanted: Array) -> Array:
        """The colours that are nearest to `wanted` in Oklab+."""
        RGB = np.clip(start, self.low, self.high, order="C")
        wanted = np.ascontiguousarray(wanted)
        scale = np.maximum(RGB.max(axis=0), 1)
        best, least_error = RGB.copy(), np.full_like(scale, np.inf)
        moving = np.arange(len(scale))
        for _ in range(MOST_ROUNDS):
            Lab, derivatives = self._linearised(RGB, DERIVATIVE_STEP * scale)
            residual = wanted - Lab
            stepped = self._stepped(RGB, residual, derivatives, LARGEST_STEP * scale)
            has_moved = np.abs(stepped - RGB).max(axis=0) > CONVERGED_STEP * scale

            # A long step may make things worse, as with imaginary primaries. So the best colour
            # is kept, and only the short last step from it is taken on trust.
            error = _dot(residual, residual)
            is_better = error < least_error[moving]
            trusted = np.where(has_moved, RGB, stepped)
            best[:, moving[is_better]] = trusted.compress(is_better, axis=1)
            least_error[moving[is_better]] = error[is_better]
            if not has_moved.any():
                break
            moving, scale = moving[has_moved], scale[has_moved]
            RGB, wanted = stepped.compress(has_moved, axis=1), wanted.compress(has_moved, axis=1)
        return best

    def _linearised(self, RGB: Array, nudge: Array) -> tuple[Array, Array]:
        """The colours in Oklab+, and the derivatives of that by R, by G and by B."""
        samples = np.array([RGB] * 4)
        for channel in range(3):
            samples[1 + channel, channel] += nudge
        operand = ArrayOperand(samples.mT, self.steps)
        Lab = array_operations.forward(operand, self.parameters, 1.0, RGB.dtype.type).mT.copy()
        return Lab[0], (Lab[1:] - Lab[0]) / nudge

    def _stepped(self, RGB: Array, residual: Array, derivatives: Array, limit: Array) -> Array:
        """Step each channel in turn to where the linear model has the least error."""
        stepped = np.empty_like(RGB)
        for channel, derivative in enumerate(derivatives):
            step = _dot(residual, derivative) / _dot(derivative, derivative)
            stepped[channel] = np.clip(RGB[channel] + step.clip(-limit, limit), self.low, self.high)
            residual = residual - derivative * (stepped[channel] - RGB[channel])
        return stepped


def _dot(first: Array, second: Array) -> Array:
    """The dot product of each colour, in planes."""
    product: Array = first[0] * second[0] + first[1] * second[1] + first[2] * second[2]
    return product
