"""Derive from an `Encoding` the steps that the kernels for NumPy arrays take."""

from collections.abc import Callable
from functools import lru_cache, partial
from math import prod

import numpy as np

from ..colourspaces.encoding import Backdrop, Encoding, Operand
from ..colourspaces.rgb_spaces import RGBSpace
from ..colourspaces.transfer_functions import TransferFunction, UsersFunction, transfer
from ..hints import Array, Floats
from . import gamut
from .kernels.protocol import ArrayOperand, ForwardSteps, InverseSteps

# A table with alpha has 65,536 entries, and each background needs its own. So fewer pixels than
# this are composited one by one.
FEWEST_PIXELS_FOR_ALPHA_TABLE = 1000


def with_steps(operand: Operand) -> ArrayOperand:
    """The array, with the steps from its values to Oklab+."""
    return ArrayOperand(operand.array, _forward_steps(operand.encoding, _is_worth_a_table(operand)))


def inverse_steps(result: Encoding, mapping: str | None, flare: float) -> InverseSteps:
    """The steps from Oklab+ to `result`. `mapping` is the option `gamut`."""
    space = result.space
    linear = InverseSteps(result.white, result.from_LMS(), is_clipped=mapping is not None)
    if not isinstance(space, RGBSpace):
        return linear
    if mapping in ("chroma", "nearest"):
        linear = linear._replace(gamut=_gamut(space, flare))
    if space.encode is None:
        return linear
    if space.encode == "sRGB":
        return linear._replace(curve="sRGB")
    is_users = isinstance(space.encode, UsersFunction)
    return linear._replace(pack=partial(transfer, space.encode), has_users_curve=is_users)


def _is_worth_a_table(operand: Operand) -> bool:
    """Whether the operand can be decoded by a look-up table, and that repays making one."""
    array, encoding = operand
    # Code values with gaps are held as floats, so they cannot index a table.
    if not encoding.has_code_values or array.dtype.kind == "f":
        return False
    pixels, entries = prod(operand.shape), encoding.white + 1
    if encoding.backdrop is not None:
        if encoding.white > 255 or pixels < FEWEST_PIXELS_FOR_ALPHA_TABLE:
            return False
        entries *= 256
    assert isinstance(encoding.space, RGBSpace)
    serves_one_call = isinstance(encoding.space.decode, UsersFunction)
    return pixels > entries or not serves_one_call


@lru_cache(maxsize=16)
def _forward_steps(encoding: Encoding, by_table: bool) -> ForwardSteps:
    matrix = encoding.to_LMS()
    to_LMS = None if matrix is None else np.array(matrix)
    steps = ForwardSteps(to_LMS=to_LMS, applies_model=not encoding.is_Oklabplus)
    if isinstance(encoding.space, RGBSpace):
        return _with_RGB_decoding(steps, encoding, encoding.space.decode, by_table)
    if encoding.space == "CIE Lab":
        steps = steps._replace(curve="Lab")
    elif encoding.is_polar:
        steps = steps._replace(curve="polar")
    return steps._replace(gain=encoding.gain())


def _with_RGB_decoding(
    linear: ForwardSteps, encoding: Encoding, curve: TransferFunction | None, by_table: bool
) -> ForwardSteps:
    """Add the fastest way to linear light: a table, else the kernel's own curve, else NumPy."""
    white, background = encoding.white, encoding.backdrop
    decode = partial(_unpack, white=white, background=background, curve=curve)
    if by_table:
        table = _table(decode, int(white), has_alpha=background is not None)
        if table is not None:
            return linear._replace(table=table)
    # Code values are decoded in one way, with a table or without, so that equal ones are 0 apart.
    # The light that a background lacks is added after the curve, so the kernel cannot apply that.
    lacks_light = background is not None and any(background.missing_light)
    if encoding.has_code_values or lacks_light or curve not in (None, "sRGB"):
        return linear._replace(unpack=decode, has_users_curve=isinstance(curve, UsersFunction))
    in_kernel = linear._replace(curve="sRGB" if curve else None)
    if background is None:
        return in_kernel._replace(gain=encoding.gain())
    composite = partial(_unpack, white=white, background=background, curve=None)
    return in_kernel._replace(unpack=composite)


def _table(decode: Callable[[Array], Floats], white_code: int, has_alpha: bool) -> Floats | None:
    """Tabulate `decode` for `ForwardSteps.table`, or return None if it mixes the channels.

    The table is made from greys, and then checked on random colours.
    """
    size = max(white_code + 1, 256)  # A uint8 can index all of 256 entries, whatever the bit depth.
    if has_alpha:
        alpha, code = np.divmod(np.arange(size * 256), size)
        greys = np.stack([code, code, code, alpha], axis=-1)
    else:
        greys = np.stack([np.arange(size)] * 3, axis=-1)
    parts = np.array_split(np.minimum(greys, white_code), 8)  # to keep the temporaries small
    table = np.concatenate([decode(part) for part in parts]).T

    probes = np.random.default_rng(0).integers(0, white_code + 1, (64, greys.shape[1]))
    index = probes[:, :3] + size * probes[:, 3:] if has_alpha else probes
    if not np.allclose(decode(probes), table[np.arange(3), index], rtol=1e-13, atol=0):
        return None
    are_channels_alike = (table == table[0]).all()
    return np.ascontiguousarray(table[:1] if are_channels_alike else table)


@lru_cache(maxsize=16)
def _gamut(space: RGBSpace, flare: float) -> gamut.Gamut:
    """The gamut between the encoded values 0 and 1. In a log space its light goes far over 1."""
    ends = transfer(space.decode, np.array([[0.0] * 3, [1.0] * 3]))
    low, high = float(np.nan_to_num(ends).min()), float(ends.max())
    return gamut.describe(space.from_LMS(), low, high, flare)


def _unpack(
    block: Array, white: float, background: Backdrop | None, curve: TransferFunction | None
) -> Floats:
    """Scale a block to between 0 and 1, composite it over any background, and apply `curve`."""
    planes = np.divide(block.T, white, dtype=np.float64, order="C")
    if background is None:
        return transfer(curve, planes.T)
    planes, alpha = planes[:3], planes[3]
    alpha = np.where(np.isfinite(alpha), np.clip(alpha, 0, 1), np.nan)
    planes *= alpha
    if block.dtype.kind == "f":
        planes[:, alpha == 0] = 0  # even if it was NaN
    planes += np.multiply.outer(background.encoded, 1 - alpha)
    light = transfer(curve, planes.T)
    if any(background.missing_light):
        light += np.multiply.outer(1 - alpha, background.missing_light)
    return light
