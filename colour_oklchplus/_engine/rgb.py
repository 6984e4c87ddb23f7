"""The steps from and to any of the host's RGB colourspaces."""

from collections.abc import Callable
from functools import lru_cache, partial
from typing import Any, NamedTuple

import colour
import numpy as np
from numpy.typing import NDArray

from .. import _host
from .encoding import Encoding, Floats, Target, XYZ_to_LMS, unit
from .numpy_kernel import undo_sRGB

Background = tuple[float, float, float]


class _Snapshot(NamedTuple):
    """What a colourspace is now. The host's are mutable, so the caches are keyed on this."""

    matrix: bytes
    white: tuple[float, ...]
    decode: Callable[..., Any] | None
    dtype: Any

    def to_LMS(self) -> Floats:
        return XYZ_to_LMS(self.white) @ np.frombuffer(self.matrix).reshape(3, 3)


def _snapshot(space: colour.RGB_Colourspace) -> _Snapshot:
    matrix = np.asarray(space.matrix_RGB_to_XYZ, np.float64).tobytes()
    decode = None if is_linear(space) else space.cctf_decoding
    return _Snapshot(matrix, tuple(space.whitepoint.tolist()), decode, _host.float_dtype())


def is_linear(space: colour.RGB_Colourspace) -> bool:
    """Whether the values are linear light already."""
    return space.cctf_decoding in (None, colour.linear_function)


def encoding(
    space: colour.RGB_Colourspace,
    scale: str,
    peak: int = 0,
    background: Background | None = None,
    *,
    has_gaps: bool = False,
) -> Encoding:
    """How to read RGB, or with a `background`, RGBA.

    `peak` is the code value of white, or 0 for values on the domain-range scale. Code values
    with gaps are held as floats, so they cannot index a table.
    """
    by_table = bool(peak) and background is None and not has_gaps
    return _encoding(_snapshot(space), peak or unit(scale), by_table, background)


@lru_cache(maxsize=32)
def _encoding(
    space: _Snapshot, white: float, by_table: bool, background: Background | None
) -> Encoding:
    is_sRGB = space.decode is colour.models.eotf_sRGB
    other = None if is_sRGB else space.decode
    if by_table:
        # A uint8 can index all of 256 entries, whatever the bit depth.
        values = np.minimum(np.arange(max(white + 1, 256)) / white, 1)
        table = undo_sRGB(values) if is_sRGB else _transfer(other, values)
        return Encoding(to_LMS=space.to_LMS(), table=table)
    plain = Encoding(curve="sRGB" if is_sRGB else None, to_LMS=space.to_LMS())
    if background is None and other is None:
        return plain._replace(gain=(1 / white,) * 3)
    return plain._replace(unpack=partial(_unpack, white=white, background=background, curve=other))


def from_LMS(space: colour.RGB_Colourspace) -> Floats:
    """From Oklab's cone responses to linear RGB."""
    # The host's other matrix is rounded apart from this one, enough to change an 8-bit code.
    return np.linalg.inv(_snapshot(space).to_LMS()).astype(np.float64)


def target(space: colour.RGB_Colourspace, white: float) -> Target:
    """How to write RGB whose white is `white`."""
    plain = Target(white, from_LMS(space))
    if is_linear(space):
        return plain
    if space.cctf_encoding is None:
        raise ValueError(f'"colourspace" {space.name} has a cctf_decoding but no cctf_encoding.')
    if space.cctf_encoding is colour.models.eotf_inverse_sRGB:
        return plain._replace(curve="sRGB")
    return plain._replace(pack=partial(_transfer, space.cctf_encoding))


def _unpack(
    block: NDArray[Any],
    white: float,
    background: Background | None,
    curve: Callable[..., Any] | None,
) -> Floats:
    planes = np.divide(block.T, white, dtype=np.float64, order="C")
    if background is not None:
        planes, alpha = planes[:3], planes[3]
        alpha = np.where(np.isfinite(alpha), np.clip(alpha, 0, 1), np.nan)
        planes *= alpha
        if block.dtype.kind == "f":
            planes[:, alpha == 0] = 0  # even if it was NaN
        planes += np.multiply.outer(background, 1 - alpha)
    return _transfer(curve, planes).T


def _transfer(curve: Callable[..., Any] | None, values: Floats) -> Floats:
    """Apply one of the host's curves. Where it is undefined below 0, mirror it, as CSS does."""
    if curve is None:
        return values
    result = _host.unscaled(curve, values)
    if (undefined := np.isnan(result) & (values < 0)).any():
        result[undefined] = -_host.unscaled(curve, -values[undefined])
    result[~np.isfinite(values)] = np.nan
    return result
