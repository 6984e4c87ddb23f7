"""Gamut mapping to the colour of the RGB space that has the least Oklch+ difference.

The method is coordinate descent from the clipped colour. The forward conversion is linearised by
finite differences, so the formula does not stand here, and again whenever the colour has moved far
enough. Each round takes a Gauss-Newton step on one channel at a time, and keeps it within the
gamut. The search finds a local minimum, and stops at steps of an eighth of an 8-bit code. A uint8
result is searched in float32, which makes under 1% of its pixels differ from the rounded float64
result.

Oklab+ allows any chroma at lightness 0, and the real colour that is nearest to that is not black.
So in shadows the wanted colour is first moved towards its mapping by "chroma": not at all where the
shadows end, and wholly at lightness 0, where that mapping is black.

Whatever the space's own curve is, the channels are encoded for the search by a quadratic. Equal
steps in it are about equally visible, as in sRGB's curve, and it is far faster to decode.
"""

from math import cbrt, prod
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from oklchplus import Parameters, _model

from ..colourspaces.colorimetry import apply_sRGB, undo_sRGB
from ..hints import Array, Precision, ResultType
from . import block_operations, blockwise, gamut
from .backend import Backend, choose, choose_vectorised, numpy_backend
from .blocks import Index, batches
from .kernels import reference
from .kernels.protocol import ArrayOperand, ForwardSteps, InverseSteps
from .kernels.workspace import Workspace

# Shadows end at the lightness of a grey of this luminance, which is #292929 in sRGB.
SHADOW_LUMINANCE = 0.022
# The weight of the linear term in the search's quadratic, which gives it sRGB's slope at black.
LINEAR_TERM = 1 / 12.92
# These three are shares of white in encoded values, or of a colour's largest channel beyond white.
DERIVATIVE_STEP = 1e-3
# Near 0 a full step overshoots into another minimum, which shows as a contour in gradients.
LARGEST_STEP = 0.1
# A colour has converged when a whole round moves no channel by an eighth of an 8-bit code.
CONVERGED_STEP = 5e-4
# Most colours need three. This many take a channel across its whole range.
MOST_ROUNDS = 12
# Derivatives serve until a colour has moved by this share of its largest less its smallest channel.
# That is its distance from the greys, near which they change fastest. Twice this shows as contours.
STALE_SHARE = 0.02
# Only some colours of a block are searched, and ever fewer. Large arrays repay each call's cost,
# and spare threads their wait for the interpreter lock. These three limits keep a thread under
# 16 MB: the colours in a block, those searched at a time, and those in each call of a kernel.
BLOCK = {np.float64: 32_768, np.float32: 65_536}
MOST_COLOURS_TO_SEARCH = {np.float64: 16_384, np.float32: 32_768}
CONVERSION_BLOCK = {np.float64: 24_576, np.float32: 49_152}
# The search converts about this many colours for each pixel, if half of them are outside.
CONVERSIONS_PER_PIXEL = 4


def inverse(
    operand: ArrayOperand, parameters: Parameters, target: InverseSteps, dtype: ResultType
) -> Array:
    """Convert as `blockwise.inverse` does, but map to the nearest colour in the gamut."""
    box, from_LMS = target.gamut, target.from_LMS
    assert box is not None
    count = prod(operand.shape)
    # float32 finds a colour to far less than an 8-bit code.
    precision = np.float32 if dtype in (np.float32, np.uint8) else np.float64
    backend = choose(count, (operand,), parameters, dtype, target)
    # A few colours are mostly inside, and making a search would take longer than converting them.
    are_few = backend.kernel is reference
    shared = None if are_few else _Search.of(operand, parameters, target, precision)
    unmapped = InverseSteps(from_LMS=from_LMS, curve=target.curve)

    def fill(index: Index, out: Array, work: Workspace) -> None:
        block = operand.block(index)
        if are_few:
            block_operations.inverse(backend, block, unmapped, parameters, out, work)
        else:
            one_thread = backend._replace(threads=1)
            out[:] = blockwise.inverse(one_thread, block, parameters, unmapped, backend.precision)
        # With sRGB's curve the box is from 0 to 1, so it serves for encoded values too.
        is_outside = gamut.is_outside((out[:, 0], out[:, 1], out[:, 2]), box, float)
        for outside in batches(np.flatnonzero(is_outside), MOST_COLOURS_TO_SEARCH[precision]):
            start = _planes(out.take(outside, axis=0).clip(box.low, box.high), precision)
            wanted = np.multiply(block.take(outside).array, block.steps.gain[0], dtype=out.dtype)
            wanted = _planes(wanted, precision)
            search = shared or _Search.of(operand, parameters, target, precision)
            found = search.run(undo_sRGB(start) if target.curve else start, wanted)
            _put(out.T, outside, apply_sRGB(found) if target.curve else found)
        out *= block_operations.gain_before_packing(target)
        block_operations.pack_and_clip(target, out)

    in_large_blocks = backend._replace(block=BLOCK[precision])
    return blockwise.in_blocks(fill, operand.shape, (3,), in_large_blocks, dtype)


class _Unconverged(NamedTuple):
    """The colours that are still being searched. They are along the last axis of each array."""

    places: NDArray[np.intp]
    """Where each is in the result."""
    RGB: Array
    wanted: Array
    """In Oklab+."""
    scale: Array
    """The larger of white and the largest channel."""
    least_error: Array
    linearised_at: Array
    """The RGB at which `derivatives` were computed."""
    derivatives: Array
    """Of Oklab+ by R, by G and by B, in the shape (3, 3, n). This and `linearised_at` may cover
    only the first colours, and the rest then need new ones."""

    def remaining(self, has_moved: NDArray[np.bool_]) -> "_Unconverged":
        """The colours for the next round, without the derivatives that have become stale."""
        drift = np.abs(self.RGB - self.linearised_at).max(axis=0)
        is_stale = drift > STALE_SHARE * np.ptp(self.RGB, axis=0)
        reusing = np.flatnonzero(has_moved & ~is_stale)
        order = np.concatenate([reusing, np.flatnonzero(has_moved & is_stale)])
        return _Unconverged(
            self.places.take(order),
            self.RGB.take(order, axis=-1),
            self.wanted.take(order, axis=-1),
            self.scale.take(order),
            self.least_error.take(order),
            self.linearised_at.take(reusing, axis=-1),
            self.derivatives.take(reusing, axis=-1),
        )


class _Search(NamedTuple):
    """The search among encoded RGB colours with each channel from `low` to `high`.

    Its colours are in planes: arrays of shape (3, n).
    """

    backend: Backend
    steps: ForwardSteps
    by_chroma: InverseSteps
    parameters: Parameters
    low: float
    high: float

    @classmethod
    def of(
        cls, operand: ArrayOperand, parameters: Parameters, target: InverseSteps, dtype: Precision
    ) -> "_Search":
        """The search for a whole call.

        Its kernel is chosen once, and is never the reference, so that a colour's result does not
        depend on how many others are searched.
        """
        assert target.gamut is not None
        assert target.from_LMS is not None
        conversions = CONVERSIONS_PER_PIXEL * prod(operand.shape)
        forward = choose_vectorised(conversions, (operand,), parameters, dtype)
        converter = forward._replace(threads=1, block=CONVERSION_BLOCK[dtype])
        low, high = _encode(np.array([target.gamut.low, target.gamut.high])).tolist()
        steps = ForwardSteps(to_LMS=np.linalg.inv(target.from_LMS))
        by_chroma = InverseSteps(from_LMS=target.from_LMS, gamut=target.gamut)
        return cls(converter, steps, by_chroma, parameters, low, high)

    def run(self, start: Array, wanted: Array) -> Array:
        """The linear RGB that is nearest to `wanted` in Oklab+, searched from linear `start`."""
        precision, count = self.backend.precision, start.shape[1]
        self._blend_shadows(start, wanted)
        best = _encode(start)
        colours = _Unconverged(
            places=np.arange(count),
            RGB=best.copy(),
            wanted=wanted,
            scale=np.maximum(best.max(axis=0), 1),
            least_error=np.full(count, np.inf, precision),
            linearised_at=np.empty((3, 0), precision),
            derivatives=np.empty((3, 3, 0), precision),
        )
        for _ in range(MOST_ROUNDS):
            colours, Lab = self._linearised(colours)
            residual = np.subtract(colours.wanted, Lab, out=Lab)
            error = _dot(residual, residual)
            stepped = self._stepped(colours, residual)
            has_moved = np.abs(stepped - colours.RGB).max(axis=0) > CONVERGED_STEP * colours.scale

            # A long step may make things worse, as with imaginary primaries. So the best colour
            # is kept, and only the short last step from it is taken on trust.
            better = np.flatnonzero(error < colours.least_error)
            trusted = np.where(has_moved, colours.RGB, stepped)
            _put(best, colours.places.take(better), trusted.take(better, axis=1))
            np.fmin(colours.least_error, error, out=colours.least_error)
            if not has_moved.any():
                break
            colours = colours._replace(RGB=stepped).remaining(has_moved)
        return _decode(best)

    def _blend_shadows(self, start: Array, wanted: Array) -> None:
        """Move dark colours towards their mapping by "chroma", in place, and start them anew."""
        end_of_shadows = _model.forward(cbrt(SHADOW_LUMINANCE), 0, 0, self.parameters)[0]
        dark = np.flatnonzero(wanted[0] < end_of_shadows)
        if not len(dark):
            return
        Lab = wanted.take(dark, axis=1)
        depth = np.minimum(1 - Lab[0] / end_of_shadows, 1)
        weight = depth * depth * (3 - 2 * depth)  # smoothstep
        mapped = self._to_Oklabplus(self._to_light(Lab, self.by_chroma))
        Lab = weight * mapped + (1 - weight) * Lab
        _put(wanted, dark, Lab)
        unmapped = self._to_light(Lab, self.by_chroma._replace(gamut=None))
        _put(start, dark, unmapped.clip(*_decode(np.array([self.low, self.high])).tolist()))

    def _linearised(self, colours: _Unconverged) -> tuple[_Unconverged, Array]:
        """The colours with the derivatives that they lacked, and their values in Oklab+."""
        count, known = len(colours.places), colours.derivatives.shape[-1]
        light = _decode(colours.RGB)
        new, nudge = colours.RGB[:, known:], DERIVATIVE_STEP * colours.scale[known:]
        # After the colours come three copies of the new ones, each with one channel nudged.
        light = np.concatenate([light, *[light[:, known:]] * 3], axis=1)
        copies = light[:, count:].reshape(3, 3, -1)  # a view, by channel and then by copy
        for channel, nudged in enumerate(_decode(new + nudge)):
            copies[channel, channel] = nudged

        Lab = self._to_Oklabplus(light)
        derivatives = Lab[:, count:].reshape(3, 3, -1).swapaxes(0, 1) - Lab[:, known:count]
        derivatives /= nudge
        colours = colours._replace(
            linearised_at=np.concatenate([colours.linearised_at, new], axis=-1),
            derivatives=np.concatenate([colours.derivatives, derivatives], axis=-1),
        )
        return colours, Lab[:, :count].copy()  # A view would keep the nudged colours in memory.

    def _to_Oklabplus(self, light: Array) -> Array:
        """Convert linear RGB in place."""
        operand = ArrayOperand(light.T, self.steps)
        Lab = blockwise.forward(self.backend, operand, self.parameters, 1.0, self.backend.precision)
        np.copyto(light, Lab.T)
        return light

    def _to_light(self, Lab: Array, target: InverseSteps) -> Array:
        """Convert Oklab+ to linear RGB, by the same kernel for any number of colours."""
        operand, dtype = ArrayOperand(Lab.T, ForwardSteps()), self.backend.precision
        return blockwise.inverse(numpy_backend(dtype), operand, self.parameters, target, dtype).T

    def _stepped(self, colours: _Unconverged, residual: Array) -> Array:
        """Step each channel in turn to where the linear model has the least error.

        This overwrites `residual`.
        """
        RGB, most = colours.RGB, LARGEST_STEP * colours.scale
        least, stepped = -most, np.empty_like(RGB)
        for channel, derivative in enumerate(colours.derivatives):
            step = _dot(residual, derivative)
            step /= _dot(derivative, derivative)
            # np.clip is slow with bounds that are arrays.
            np.minimum(np.maximum(step, least, out=step), most, out=step)
            step += RGB[channel]
            step.clip(self.low, self.high, out=stepped[channel])
            if channel < 2:
                residual -= derivative * (stepped[channel] - RGB[channel])
        return stepped


def _planes(rows: Array, precision: Precision) -> Array:
    return rows.T.astype(precision, order="C")


def _decode(values: Array) -> Array:
    """From the search's encoding to linear light, mirrored about 0."""
    light: Array = np.abs(values)
    light *= 1 - LINEAR_TERM
    light += LINEAR_TERM
    light *= values
    return light


def _encode(light: Array) -> Array:
    """The inverse of `_decode`, in the form of the quadratic formula that does not cancel."""
    root = np.sqrt(LINEAR_TERM**2 + 4 * (1 - LINEAR_TERM) * np.abs(light))
    return np.asarray(2 * light / (LINEAR_TERM + root))


def _dot(first: Array, second: Array) -> Array:
    """The dot product of each colour, in planes."""
    terms = first * second
    product: Array = terms[0] + terms[1]
    product += terms[2]
    return product


def _put(planes: Array, columns: NDArray[np.intp], values: Array) -> None:
    """`planes[:, columns] = values`, which NumPy does several times as fast plane by plane."""
    for plane, row in zip(planes, values, strict=True):
        plane[columns] = row
