"""Build the `ForwardSteps` that reads, and the `InverseSteps` that writes, any RGB colourspace."""

from collections.abc import Callable, Iterable
from functools import lru_cache, partial
from typing import Any, NamedTuple

import colour
import numpy as np
from numpy.typing import ArrayLike

from .. import _host
from . import gamut
from .colorimetry import XYZ_to_LMS
from .hints import Array, Floats
from .kernels.protocol import ForwardSteps, InverseSteps
from .scale import unit
from .transfer_functions import TransferFunction, transfer

Background = tuple[float, float, float]

# A table with alpha has 65,536 entries, and each background needs its own. So fewer pixels than
# this are composited one by one.
FEWEST_PIXELS_FOR_ALPHA_TABLE = 1000


class Backdrop(NamedTuple):
    """The background that an image is composited over, in the image's own space."""

    encoded: Background
    missing_light: Background = (0.0, 0.0, 0.0)
    """What `encoded` lacks, in linear RGB, if the background is outside the image's gamut."""


class RGBSpace(NamedTuple):
    """How to decode an RGB space. It is immutable, unlike the host's class, for use in caches."""

    matrix: bytes
    """From linear RGB to XYZ, as nine float64."""
    white: tuple[float, ...]
    decode: TransferFunction | None
    """None if the space is linear."""
    dtype: Any
    """The host's default dtype, which its curves compute in."""

    @classmethod
    def of(
        cls, to_XYZ: ArrayLike, white: Iterable[float], decode: TransferFunction | None
    ) -> "RGBSpace":
        """Make one from a matrix, the xy of the white, and a curve for colours in rows."""
        matrix = np.asarray(to_XYZ, np.float64).tobytes()
        return cls(matrix, tuple(white), decode, _host.float_dtype())

    def to_LMS(self) -> Floats:
        """The matrix from linear RGB to Oklab's cone responses."""
        return XYZ_to_LMS(self.white) @ np.frombuffer(self.matrix).reshape(3, 3)

    def from_LMS(self) -> Floats:
        """The inverse of `to_LMS`.

        The host's own inverse matrix is rounded separately, by enough to change an 8-bit code.
        """
        return np.linalg.inv(self.to_LMS()).astype(np.float64)


def snapshot(space: colour.RGB_Colourspace) -> RGBSpace:
    """Copy the present state of one of the host's colourspaces."""
    is_linear = space.cctf_decoding in (None, colour.linear_function)
    decode = None if is_linear else space.cctf_decoding
    return RGBSpace.of(space.matrix_RGB_to_XYZ, space.whitepoint.tolist(), decode)


def encoding(
    array: Array, white_code: int, space: RGBSpace, scale: str, background: Backdrop | None
) -> ForwardSteps:
    """How to read an array of RGB, or with a `background`, of RGBA.

    `white_code` is the code value of white, or 0 for values on the domain-range scale.
    """
    # Code values with gaps are held as floats, so they cannot index a table.
    by_table = bool(white_code) and array.dtype.kind != "f"
    if background is not None:
        by_table = (
            by_table and white_code <= 255 and array.size >= 4 * FEWEST_PIXELS_FOR_ALPHA_TABLE
        )
    return _encoding(space, white_code or unit(scale), bool(white_code), by_table, background)


def target(
    space: colour.RGB_Colourspace, white: float, mapping: str | None, flare: float
) -> InverseSteps:
    """How to write RGB in which white has the value `white`. `mapping` is the option `gamut`."""
    source = snapshot(space)
    box = _gamut(source, flare) if mapping in ("chroma", "nearest") else None
    linear = InverseSteps(white, source.from_LMS(), gamut=box, is_clipped=mapping is not None)
    if source.decode is None:
        return linear
    if space.cctf_encoding is None:
        raise ValueError(f'"colourspace" {space.name} has a cctf_decoding but no cctf_encoding.')
    if space.cctf_encoding is colour.models.eotf_inverse_sRGB:
        return linear._replace(curve="sRGB")
    return linear._replace(pack=partial(transfer, space.cctf_encoding))


@lru_cache(maxsize=16)
def _encoding(
    space: RGBSpace, white: float, is_code: bool, by_table: bool, background: Backdrop | None
) -> ForwardSteps:
    """Choose the fastest way to linear light: a table, else the kernel's own curve, else NumPy."""
    linear = ForwardSteps(to_LMS=space.to_LMS(), decoding=(white, space.decode))
    decode = partial(_unpack, white=white, background=background, curve=space.decode)
    if by_table:
        table = _table(decode, int(white), has_alpha=background is not None)
        if table is not None:
            return linear._replace(table=table)
    # Code values are decoded in one way, with a table or without, so that equal ones are 0 apart.
    if is_code or space.decode not in (None, colour.models.eotf_sRGB):
        return linear._replace(unpack=decode)
    in_kernel = linear._replace(curve="sRGB" if space.decode else None)
    if background is None:
        return in_kernel._replace(gain=(1 / white,) * 3)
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
