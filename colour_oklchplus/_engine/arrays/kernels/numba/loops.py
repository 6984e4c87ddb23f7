"""The steps of the formula on one run of colours, for Numba. They mirror `numpy_kernel`.

Each step changes the planes in place. Each loop has a fixed length and no branch, so it vectorises
whole, and a colour's result does not depend on its place. A power is split between two loops, its
logarithm and its exponential. `F` is the float type, and each literal is wrapped in it, as Numba
would otherwise widen float32.
"""

import math
from functools import lru_cache
from typing import Any, NamedTuple

from oklchplus import Parameters
from oklchplus._flare import AB_TO_LMS, LS_TO_LAB, flare_gain, flare_offset
from oklchplus._formula import CHROMA_CEILING
from oklchplus._toe import span

from ..... import _host
from ....colourspaces.colorimetry import LAB_BLACK, LAB_KNEE, LAB_SLOPE, SRGB_KNEE, SRGB_LINEAR_KNEE
from ....hints import Array, Precision
from ... import gamut
from ..numpy_kernel import UNDERFLOW_GUARD, toe_log_factor
from ..protocol import in_precision
from .planes import (
    CHANNEL_2,
    CHANNEL_3,
    RUN,
    SAVED_OKLAB,
    SCRATCH_1,
    SCRATCH_2,
    SCRATCH_3,
    get_colour,
    set_colour,
)
from .series import cbrt, exp2, exp2m1, format_of, helper, log2, log2p1

# Flare is added by a plain difference of cube roots, which saves a division. Beyond this root of a
# cone response, 32,768 times white, the difference cancels too much and the reference takes over.
LARGEST_ROOT_FOR_FLARE = 32
# The most floats in one of the processor's vectors: 512 bits of float32.
VECTOR_LENGTH = 16

for _function in gamut.COMPILED_BY_NUMBA:
    helper(_function)


class Constants(NamedTuple):
    """The parameters and what follows from them. As an argument, they need no new compilation."""

    alpha: Any
    n: Any
    log2_sigma: Any
    flare: Any
    flare_gain: Any
    flare_offset: Any
    toe: Any
    span: Any
    toe_log2_factor: Any
    to_Oklab: Any
    from_Oklab: Any
    ab_to_LMS: Any
    LS_to_Lab: Any


class Space(NamedTuple):
    """`ForwardSteps` or `InverseSteps`, in types that compiled code can take."""

    is_Lab: bool
    is_sRGB: bool
    applies_model: bool
    has_matrix: bool
    matrix: Any


@lru_cache(maxsize=16)
def constants(parameters: Parameters, precision: Precision) -> Constants:
    """The constants of the model in one float type."""
    exact = Constants(
        alpha=parameters.alpha,
        n=parameters.n,
        log2_sigma=math.log2(parameters.sigma),
        flare=parameters.flare,
        flare_gain=flare_gain(parameters),
        flare_offset=flare_offset(parameters),
        toe=parameters.toe,
        span=span(parameters.alpha, parameters.toe) if parameters.toe else 0,
        toe_log2_factor=toe_log_factor(parameters) / math.log(2),
        to_Oklab=_host.LMS_TO_OKLAB,
        from_Oklab=_host.OKLAB_TO_LMS,
        ab_to_LMS=AB_TO_LMS,
        LS_to_Lab=LS_TO_LAB,
    )
    return Constants(*in_precision(exact, precision))


@helper
def forward(planes: Array, space: Space, model: Constants) -> None:
    """Undo the curve, convert to Oklab, and apply the model."""
    F = planes.dtype.type
    if space.is_Lab:
        _undo_Lab(planes, F)
    elif space.is_sRGB:
        _undo_sRGB(planes, F)
    if space.has_matrix:
        _multiply(planes, space.matrix)
        for i in range(3 * RUN):
            planes[i] = cbrt(planes[i])
        _multiply(planes, model.to_Oklab)
    if not space.applies_model:
        return
    if model.toe:
        _forward_toe(planes, model, F)
        return
    if model.flare:
        _add_flare(planes, model, F)
    _forward_paper(planes, model, F)


@helper
def inverse(
    planes: Array, space: Space, maps_gamut: bool, box: gamut.Gamut, model: Constants
) -> None:
    """Invert a model with no flare, convert from Oklab, map into the gamut, and apply the curve."""
    F = planes.dtype.type
    if model.toe:
        _invert_toe_lightness(planes, model, F)
    else:
        _invert_paper_lightness(planes, model, F)
    _expand_chroma(planes, model, F)
    if maps_gamut:
        for i in range(3 * RUN):
            planes[SAVED_OKLAB + i] = planes[i]
    if space.has_matrix:
        _multiply(planes, model.from_Oklab)
        for i in range(3 * RUN):
            planes[i] = planes[i] * planes[i] * planes[i]
        _multiply(planes, space.matrix)
    if maps_gamut:
        _map_into_gamut(planes, box, F)
    if space.is_sRGB:
        _apply_sRGB(planes, F)


# Colourspaces.


@helper
def _multiply(planes: Array, matrix: Any) -> None:
    (m0, m1, m2), (m3, m4, m5), (m6, m7, m8) = matrix
    for i in range(RUN):
        x, y, z = get_colour(planes, i)
        planes[i] = m0 * x + m1 * y + m2 * z
        planes[CHANNEL_2 + i] = m3 * x + m4 * y + m5 * z
        planes[CHANNEL_3 + i] = m6 * x + m7 * y + m8 * z


@helper
def _undo_Lab(planes: Array, F: Any) -> None:
    """From CIE Lab to XYZ over its white."""
    for i in range(RUN):
        L, a, b = get_colour(planes, i)
        root = (L + F(16)) / F(116)
        set_colour(planes, i, (a / F(500) + root, root, root - b / F(200)))
    for i in range(3 * RUN):
        root = planes[i]
        if root > F(LAB_KNEE):
            planes[i] = root * root * root
        else:
            planes[i] = (root - F(LAB_BLACK)) * F(LAB_SLOPE)


@helper
def _undo_sRGB(planes: Array, F: Any) -> None:
    for i in range(3 * RUN):
        planes[SCRATCH_1 + i] = F(2.4) * log2((planes[i] + F(0.055)) * F(1 / 1.055))
    for i in range(3 * RUN):
        value, curved = planes[i], exp2(planes[SCRATCH_1 + i])
        planes[i] = value * F(1 / 12.92) if value <= F(SRGB_KNEE) else curved


@helper
def _apply_sRGB(planes: Array, F: Any) -> None:
    for i in range(3 * RUN):
        planes[SCRATCH_1 + i] = log2(planes[i]) * F(1 / 2.4)
    for i in range(3 * RUN):
        value, curved = planes[i], F(1.055) * exp2(planes[SCRATCH_1 + i]) - F(0.055)
        planes[i] = value * F(12.92) if value <= F(SRGB_LINEAR_KNEE) else curved


@helper
def _map_into_gamut(planes: Array, box: gamut.Gamut, F: Any) -> None:
    """Gather the saved Oklab of the colours outside, map only those, and scatter them back."""
    for i in range(RUN):
        planes[SCRATCH_2 + i] = F(gamut.is_outside(get_colour(planes, i), box, F))

    # To avoid a branch, every colour is copied to the place `count`, with its index. The next
    # one overwrites it unless it was outside.
    gathered, count = planes[SAVED_OKLAB:], 0
    for i in range(RUN):
        planes[SCRATCH_1 + count] = i
        set_colour(gathered, count, get_colour(gathered, i))
        count += planes[SCRATCH_2 + i] > 0

    whole_vectors = (count + VECTOR_LENGTH - 1) // VECTOR_LENGTH
    for i in range(whole_vectors * VECTOR_LENGTH):
        L, a, b = get_colour(gathered, i)
        set_colour(gathered, i, gamut.reduce_chroma(L, a, b, box, F))
    for i in range(count):
        set_colour(planes, int(planes[SCRATCH_1 + i]), get_colour(gathered, i))


# The model, forward.


@helper
def _forward_paper(planes: Array, model: Constants, F: Any) -> None:
    """L' = L^α, and a and b are divided by C/C' = C + σ^n · C^(1 − n)."""
    exponent, log_factor = (F(1) - model.n) / F(2), model.n * model.log2_sigma
    smallest = format_of(model.n).smallest_exact
    for i in range(RUN):
        planes[SCRATCH_1 + i] = model.alpha * log2(abs(planes[i]))
    for i in range(RUN):
        square = _chroma_squared(planes, i)
        planes[SCRATCH_2 + i] = exponent * log2(square if square > smallest else F(0)) + log_factor
    # Square roots and divisions are slow, but the processor runs them alongside other arithmetic.
    # So each shares a loop with an exponential.
    for i in range(RUN):
        planes[SCRATCH_2 + i] = math.sqrt(_chroma_squared(planes, i)) + exp2(planes[SCRATCH_2 + i])
    for i in range(RUN):
        L, power = planes[i], exp2(planes[SCRATCH_1 + i])
        planes[i] = F(0) if F(0) == L else math.copysign(power, L) - model.flare_offset
        _scale_chroma(planes, i, F(1) / planes[SCRATCH_2 + i], F)


@helper
def _forward_toe(planes: Array, model: Constants, F: Any) -> None:
    """The model with a toe, through the faded chroma's sixth power, as in `numpy_kernel`."""
    lightness_exponent, chroma_exponent = model.alpha / F(3), -model.n / F(6)
    over_toe, over_span = F(1) / model.toe, F(1) / model.span
    for i in range(RUN):
        L, square = planes[i], _chroma_squared(planes, i)
        ratio = L * L * abs(L) * over_toe
        planes[SCRATCH_1 + i] = lightness_exponent * log2p1(ratio)
        faded = square * F(UNDERFLOW_GUARD) * ratio / (ratio + F(1))
        planes[SCRATCH_2 + i] = faded * faded * square
    for i in range(RUN):
        sixth = planes[SCRATCH_2 + i]
        planes[SCRATCH_2 + i] = chroma_exponent * log2(sixth) + model.toe_log2_factor
    for i in range(RUN):
        chroma = math.sqrt(_chroma_squared(planes, i))
        planes[SCRATCH_2 + i] = chroma + chroma * exp2(planes[SCRATCH_2 + i])
    for i in range(RUN):
        planes[i] = math.copysign(exp2m1(planes[SCRATCH_1 + i]) * over_span, planes[i])
        _scale_chroma(planes, i, F(1) / planes[SCRATCH_2 + i], F)


@helper
def _add_flare(planes: Array, model: Constants, F: Any) -> None:
    """Add flare to Oklab. Black keeps L = 0, which tells the next step to make its L' exactly 0."""
    (m0, m1), (m2, m3), (m4, m5) = model.ab_to_LMS
    for i in range(RUN):
        L, a, b = get_colour(planes, i)
        set_colour(
            planes, SCRATCH_1 + i, (L + m0 * a + m1 * b, L + m2 * a + m3 * b, L + m4 * a + m5 * b)
        )
    for i in range(3 * RUN):
        root = planes[SCRATCH_1 + i]
        lift = cbrt(root * root * root + model.flare) - root
        planes[SCRATCH_1 + i] = lift if abs(root) < F(LARGEST_ROOT_FOR_FLARE) else F(math.nan)

    (m0, m1), (m2, m3), (m4, m5) = model.LS_to_Lab
    zero = F(0)
    for i in range(RUN):
        L, a, b = get_colour(planes, i)
        common = planes[SCRATCH_2 + i]
        long, short = planes[SCRATCH_1 + i] - common, planes[SCRATCH_3 + i] - common
        lifted = (L + common + m0 * long + m1 * short) * model.flare_gain
        if lifted == zero:  # It would be taken for black.
            lifted = F(math.nan)
        is_black = (zero == L) & (a == zero) & (b == zero)
        planes[i] = zero if is_black else lifted
        planes[CHANNEL_2 + i] = (a + m2 * long + m3 * short) * model.flare_gain
        planes[CHANNEL_3 + i] = (b + m4 * long + m5 * short) * model.flare_gain


# The model, inverse. The step for lightness leaves in SCRATCH_1 the factor on chroma that undoes
# the toe's fading.


@helper
def _invert_paper_lightness(planes: Array, model: Constants, F: Any) -> None:
    exponent = F(1) / model.alpha
    for i in range(RUN):
        planes[SCRATCH_1 + i] = exponent * log2(abs(planes[i]))
    for i in range(RUN):
        power = exp2(planes[SCRATCH_1 + i])
        planes[i] = F(0) if planes[i] == F(0) else math.copysign(power, planes[i])
        planes[SCRATCH_1 + i] = F(1)


@helper
def _invert_toe_lightness(planes: Array, model: Constants, F: Any) -> None:
    exponent, smallest = F(3) / model.alpha, format_of(model.n).smallest_exact
    for i in range(RUN):
        planes[SCRATCH_1 + i] = exponent * log2p1(abs(planes[i]) * model.span)
    for i in range(RUN):
        ratio = exp2m1(planes[SCRATCH_1 + i])  # L³ / t
        planes[SCRATCH_1 + i] = ratio if ratio > smallest else F(math.nan)
    for i in range(RUN):
        ratio, is_black = planes[SCRATCH_1 + i], planes[i] == F(0)
        L = cbrt(ratio * model.toe)
        unfade = cbrt((ratio + F(1)) / (ratio * (F(1) + model.toe)))
        planes[i] = F(0) if is_black else math.copysign(L, planes[i])
        planes[SCRATCH_1 + i] = F(0) if is_black else unfade


@helper
def _expand_chroma(planes: Array, model: Constants, F: Any) -> None:
    """Invert the chroma curve, C = σ · (C' / (1 − C'))^(1/n), and undo the toe's fading."""
    exponent, ceiling = F(1) / model.n, F(CHROMA_CEILING)
    smallest = format_of(model.n).smallest_exact
    for i in range(RUN):
        square = _chroma_squared(planes, i)
        is_exact = (square > smallest) & (square < F(1) / smallest)
        compressed = math.sqrt(square if is_exact else F(math.nan))
        planes[SCRATCH_2 + i] = compressed
        planes[SCRATCH_3 + i] = exponent * log2(compressed / (F(1) - compressed)) + model.log2_sigma
    for i in range(RUN):
        unfade, compressed = planes[SCRATCH_1 + i], planes[SCRATCH_2 + i]
        chroma = exp2(planes[SCRATCH_3 + i]) * unfade
        if (compressed >= F(1)) | (chroma > ceiling):
            chroma = ceiling
        if unfade == F(0):  # black
            chroma = F(0)
        _scale_chroma(planes, i, chroma / compressed, F)


@helper
def _chroma_squared(planes: Array, i: int) -> Any:
    a, b = planes[CHANNEL_2 + i], planes[CHANNEL_3 + i]
    return a * a + b * b


@helper
def _scale_chroma(planes: Array, i: int, gain: Any, F: Any) -> None:
    """Multiply a and b by `gain`. A grey stays exactly grey, even if its gain is NaN."""
    a, b, zero = planes[CHANNEL_2 + i], planes[CHANNEL_3 + i], F(0)
    is_grey = (a == zero) & (b == zero)
    # Adding zero turns −0, which would have a hue of 180°, into 0.
    planes[CHANNEL_2 + i] = zero if is_grey else a * gain + zero
    planes[CHANNEL_3 + i] = zero if is_grey else b * gain + zero
