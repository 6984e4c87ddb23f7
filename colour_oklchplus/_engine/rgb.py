"""The steps from and to any of the host's RGB colourspaces."""

from collections.abc import Callable, Iterable
from functools import lru_cache, partial
from typing import Any, NamedTuple

import colour
import numpy as np
from numpy.typing import ArrayLike, NDArray

from .. import _host
from .encoding import Encoding, Floats, Target, XYZ_to_LMS, unit
from .numpy_kernel import undo_sRGB

Background = tuple[float, float, float]
Curve = Callable[..., Any]


class RGBSpace(NamedTuple):
    """How to decode a space. The host's are mutable, so the caches are keyed on this."""

    matrix: bytes
    white: tuple[float, ...]
    decode: Curve | None
    dtype: Any
    """The host's curves compute in its default dtype."""

    @classmethod
    def of(cls, to_XYZ: ArrayLike, white: Iterable[float], decode: Curve | None) -> "RGBSpace":
        """From a matrix, the xy of the white, and a curve for colours in rows."""
        matrix = np.asarray(to_XYZ, np.float64).tobytes()
        return cls(matrix, tuple(white), decode, _host.float_dtype())

    def to_LMS(self) -> Floats:
        """From linear RGB to Oklab's cone responses."""
        return XYZ_to_LMS(self.white) @ np.frombuffer(self.matrix).reshape(3, 3)


def snapshot(space: colour.RGB_Colourspace) -> RGBSpace:
    """What one of the host's colourspaces is now."""
    is_linear = space.cctf_decoding in (None, colour.linear_function)
    decode = None if is_linear else space.cctf_decoding
    return RGBSpace.of(space.matrix_RGB_to_XYZ, space.whitepoint.tolist(), decode)


def encoding(
    space: RGBSpace,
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
    return _encoding(space, peak or unit(scale), by_table, background)


@lru_cache(maxsize=32)
def _encoding(
    space: RGBSpace, white: float, by_table: bool, background: Background | None
) -> Encoding:
    is_sRGB = space.decode is colour.models.eotf_sRGB
    other = None if is_sRGB else space.decode
    if by_table:
        # A uint8 can index all of 256 entries, whatever the bit depth.
        values = np.minimum(np.arange(max(white + 1, 256)) / white, 1)
        table = undo_sRGB(values) if is_sRGB else transfer(other, np.stack([values] * 3, -1))[:, 0]
        # A curve may treat each channel in its own way, or mix them.
        codes = np.random.default_rng(0).integers(0, len(values), (64, 3))
        if is_sRGB or np.allclose(transfer(other, values[codes]), table[codes], 1e-13, 0):
            return Encoding(to_LMS=space.to_LMS(), table=np.ascontiguousarray(table))
    plain = Encoding(curve="sRGB" if is_sRGB else None, to_LMS=space.to_LMS())
    if background is None and other is None:
        return plain._replace(gain=(1 / white,) * 3)
    return plain._replace(unpack=partial(_unpack, white=white, background=background, curve=other))


def target(space: colour.RGB_Colourspace, white: float) -> Target:
    """How to write RGB whose white is `white`."""
    source = snapshot(space)
    # The host's other matrix is rounded apart from this one, enough to change an 8-bit code.
    plain = Target(white, np.linalg.inv(source.to_LMS()).astype(np.float64))
    if source.decode is None:
        return plain
    if space.cctf_encoding is None:
        raise ValueError(f'"colourspace" {space.name} has a cctf_decoding but no cctf_encoding.')
    if space.cctf_encoding is colour.models.eotf_inverse_sRGB:
        return plain._replace(curve="sRGB")
    return plain._replace(pack=partial(transfer, space.cctf_encoding))


def _unpack(
    block: NDArray[Any],
    white: float,
    background: Background | None,
    curve: Curve | None,
) -> Floats:
    planes = np.divide(block.T, white, dtype=np.float64, order="C")
    if background is not None:
        planes, alpha = planes[:3], planes[3]
        alpha = np.where(np.isfinite(alpha), np.clip(alpha, 0, 1), np.nan)
        planes *= alpha
        if block.dtype.kind == "f":
            planes[:, alpha == 0] = 0  # even if it was NaN
        planes += np.multiply.outer(background, 1 - alpha)
    return transfer(curve, planes.T)


def transfer(curve: Curve | None, values: Floats) -> Floats:
    """Apply a curve to colours in rows. Where it is undefined below 0, mirror it, as CSS does."""
    if curve is None:
        return values
    result = _host.unscaled(curve, values).reshape(values.shape)
    if (undefined := np.isnan(result)).any() and (values < 0).any():
        mirrored = _host.unscaled(curve, np.abs(values)).reshape(values.shape)
        result[undefined] = np.where(values < 0, -mirrored, mirrored)[undefined]
    result[~np.isfinite(values)] = np.nan
    return result
