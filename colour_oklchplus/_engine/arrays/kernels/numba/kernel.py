"""The kernel that Numba compiles. `protocol.Kernel` describes its four block functions.

Each turns its arguments into plain numbers and arrays, and calls a compiled entry point. That
copies the block run by run into `planes`, and calls `loops` on them.
"""

import math
from typing import Any

import numba
import numpy as np

from oklchplus import PAPER, Parameters

from ....hints import Array, Precision
from ... import gamut
from ...blocks import blocks
from .. import numpy_kernel
from ..protocol import ArrayOperand, ForwardSteps, InverseSteps, in_precision
from ..workspace import Workspace
from . import cache, loops, planes
from .planes import RUN, Source, as_bytes, as_source, get_colour
from .series import OPTIONS, format_of

CORES: int = numba.config.NUMBA_NUM_THREADS
# NumPy's temporaries for a whole block of Numba's would take too much memory.
MOST_COLOURS_FOR_NUMPY = 16_384

# Compiled code takes no None, so these stand in for a matrix or a gamut that is not used.
_UNUSED_MATRIX = np.eye(3)
_UNUSED_GAMUT = gamut.describe(_UNUSED_MATRIX, 0, 1, 0)

_entries: dict[tuple[str, type], Any] = {}
"""The compiled entry points, by name and type."""


def forward(
    a: ArrayOperand, parameters: Parameters, factor: float, out: Array, work: Workspace
) -> bool:
    """Convert a block to Oklab+."""
    entry = _entries["forward", out.dtype.type]
    return bool(entry(*_forward_arguments([a], parameters, factor, out)))


def distance(
    a: ArrayOperand,
    b: ArrayOperand,
    parameters: Parameters,
    factor: float,
    out: Array,
    work: Workspace,
) -> bool:
    """The distance between two blocks of the same length."""
    entry = _entries["forward", out.dtype.type]
    return bool(entry(*_forward_arguments([a, b], parameters, factor, out)))


def inverse(
    a: ArrayOperand,
    target: InverseSteps,
    parameters: Parameters,
    factor: float,
    out: Array,
    work: Workspace,
) -> bool:
    """Convert a block of Oklab+ to `target`. The inverse of flare is left to NumPy."""
    if parameters.flare:
        are_finite = [
            numpy_kernel.inverse(a.block(index), target, parameters, factor, out[index], work)
            for index in blocks(a.shape, MOST_COLOURS_FOR_NUMPY)
        ]
        return all(are_finite)
    entry = _entries["inverse", out.dtype.type]
    return bool(entry(*_inverse_arguments(a, target, parameters, factor, out)))


def differ(a: Array, b: Array) -> Array:
    """Which rows of two blocks of code values differ. Only 8-bit RGB has compiled code."""
    if not (a.dtype == b.dtype == np.uint8 and a.shape[1] == 3):
        return numpy_kernel.differ(a, b)
    flags = np.empty(len(a), bool)
    _entries["differ", np.uint8](as_bytes(a), as_bytes(b), flags)
    return flags


def load(direction: str, precision: Precision) -> None:
    """Compile one direction in one precision, or take it from the cache."""
    a, out = ArrayOperand(np.zeros((1, 3)), ForwardSteps()), np.empty(3, precision)
    if direction == "inverse":
        _load_entry(
            direction, precision, _inverse, _inverse_arguments(a, InverseSteps(), PAPER, 1, out)
        )
    else:
        _load_entry(direction, precision, _forward, _forward_arguments([a], PAPER, 1, out))
        _load_entry("differ", np.uint8, _differ, (as_bytes(out), as_bytes(out), np.empty(0, bool)))


def _load_entry(name: str, kind: type, function: Any, example: tuple[Any, ...]) -> None:
    """Compile a function for arguments of the types in `example`."""
    if (name, kind) not in _entries:
        signature = tuple(map(numba.typeof, example))
        _entries[name, kind] = cache.compiled(name, kind, function, signature, **OPTIONS)


def _forward_arguments(
    operands: list[ArrayOperand], parameters: Parameters, factor: float, out: Array
) -> tuple[Any, ...]:
    """The arguments of `_forward`. It always takes two operands, so a single one is repeated."""
    precision: Any = out.dtype.type
    sources, spaces = [], []
    for operand in operands:
        own = operand.steps
        sources.append(as_source(operand, precision))
        spaces.append(_space(own.curve, own.to_LMS, own.applies_model, precision))
    return (
        (sources[0], sources[-1]),
        (spaces[0], spaces[-1]),
        len(operands),
        loops.constants(parameters, precision),
        precision(factor),
        planes.allocate(precision),
        out.reshape(-1),
    )


def _inverse_arguments(
    a: ArrayOperand, target: InverseSteps, parameters: Parameters, factor: float, out: Array
) -> tuple[Any, ...]:
    """The arguments of `_inverse`."""
    precision: Any = out.dtype.type
    return (
        as_source(a, precision),
        _space(target.curve, target.from_LMS, True, precision),
        target.gamut is not None,
        gamut.Gamut(*in_precision(target.gamut or _UNUSED_GAMUT, precision)),
        loops.constants(parameters, precision),
        precision(factor),
        planes.allocate(precision)[0],
        out.reshape(-1),
    )


def _space(
    curve: str | None, matrix: Array | None, applies_model: bool, precision: Precision
) -> loops.Space:
    return loops.Space(
        is_Lab=curve == "Lab",
        is_sRGB=curve == "sRGB",
        applies_model=applies_model,
        has_matrix=matrix is not None,
        matrix=in_precision(_UNUSED_MATRIX if matrix is None else matrix, precision),
    )


# The entry points. Those with `out` return whether all of it is finite.


def _forward(
    sources: tuple[Source, Source],
    spaces: tuple[loops.Space, loops.Space],
    operands: int,
    model: loops.Constants,
    factor: Any,
    working: Array,
    out: Array,
) -> bool:
    """Convert one operand, or measure between two. One function for both halves the compiling."""
    total = len(out) // 3 if operands == 1 else len(out)
    first, second = working[0], working[1]
    is_finite, largest = True, format_of(factor).largest
    for start in range(0, total, RUN):
        count = min(RUN, total - start)
        for side in range(operands):
            planes.load(sources[side], start, count, working[side])
            loops.forward(working[side], spaces[side], model)
        if operands == 1:
            is_finite &= planes.store(first, count, factor, out[3 * start :])
            continue
        distances = out[start:]
        for i in range(count):
            (L1, a1, b1), (L2, a2, b2) = get_colour(first, i), get_colour(second, i)
            dL, da, db = L1 - L2, a1 - a2, b1 - b2
            length = math.sqrt(dL * dL + da * da + db * db) * factor
            distances[i] = length
            is_finite &= length <= largest
    return is_finite


def _inverse(
    source: Source,
    space: loops.Space,
    maps_gamut: bool,
    box: gamut.Gamut,
    model: loops.Constants,
    factor: Any,
    working: Array,
    out: Array,
) -> bool:
    total, is_finite = len(out) // 3, True
    for start in range(0, total, RUN):
        count = min(RUN, total - start)
        planes.load(source, start, count, working)
        loops.inverse(working, space, maps_gamut, box, model)
        is_finite &= planes.store(working, count, factor, out[3 * start :])
    return is_finite


def _differ(a: Array, b: Array, flags: Array) -> None:
    for i in range(len(flags)):
        at = 3 * i
        flags[i] = (a[at] != b[at]) | (a[at + 1] != b[at + 1]) | (a[at + 2] != b[at + 2])
