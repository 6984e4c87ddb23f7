"""An RGB colourspace as it is at the time of a call."""

from collections.abc import Iterable, Sequence
from functools import lru_cache
from typing import Any, NamedTuple

import colour
import numpy as np
from numpy.typing import ArrayLike

from ... import _host
from ..hints import Floats, Matrix
from .colorimetry import XYZ_to_LMS, as_matrix, white_XYZ
from .transfer_functions import TransferFunction, describe


class RGBSpace(NamedTuple):
    """An RGB colourspace. It is immutable, unlike the host's class, for use in caches."""

    name: str
    whitepoint: tuple[float, ...]
    to_LMS: Matrix
    """From linear RGB to Oklab's cone responses."""
    decode: TransferFunction | None
    """None if the space is linear."""
    encode: TransferFunction | None
    """None if the space is linear, or can only be read."""
    dtype: Any
    """The host's default dtype, which its curves compute in."""

    @classmethod
    def of(
        cls,
        name: str,
        to_XYZ: ArrayLike,
        whitepoint: Iterable[float],
        decode: TransferFunction | None,
        encode: TransferFunction | None = None,
    ) -> "RGBSpace":
        """Make one from a matrix, the xy of the white, and curves for colours in rows."""
        xy = tuple(whitepoint)
        to_LMS = _to_LMS(np.asarray(to_XYZ, np.float64).tobytes(), xy)
        return cls(name, xy, to_LMS, decode, encode, _host.float_dtype())

    @classmethod
    def of_primaries(
        cls, name: str, xy: ArrayLike, whitepoint: Sequence[float], decode: TransferFunction | None
    ) -> "RGBSpace":
        """Make one that can only be read, from the x and y of red, green and blue.

        The host's `normalised_primary_matrix` would depend on its domain-range scale.
        """
        x, y = np.reshape(xy, (3, 2)).T
        with np.errstate(all="raise"):
            primaries, white = np.array([x, y, 1 - x - y]), white_XYZ(whitepoint)
        return cls.of(name, primaries * np.linalg.solve(primaries, white), whitepoint, decode)

    def with_curve(self, decode: TransferFunction | None) -> "RGBSpace":
        """A space that has the same primaries and another curve, and that can only be read."""
        return self._replace(name=f"{self.name} with another curve", decode=decode, encode=None)

    def from_LMS(self) -> Floats:
        """The inverse of `to_LMS`.

        The host's own inverse matrix is rounded separately, by enough to change an 8-bit code.
        """
        return _inverse(self.to_LMS).copy()


def snapshot(space: colour.RGB_Colourspace) -> RGBSpace:
    """Copy the present state of one of the host's colourspaces."""
    decode, encode = None, None
    if space.cctf_decoding is not None and space.cctf_decoding is not colour.linear_function:
        decode = describe(space.cctf_decoding, colour.models.eotf_sRGB)
        if space.cctf_encoding is not None:
            encode = describe(space.cctf_encoding, colour.models.eotf_inverse_sRGB)
    whitepoint = space.whitepoint.tolist()
    return RGBSpace.of(space.name, space.matrix_RGB_to_XYZ, whitepoint, decode, encode)


def host_space(name: str) -> RGBSpace:
    """The host's colourspace of this name, as it is now."""
    return snapshot(colour.RGB_COLOURSPACES[name])


@lru_cache(maxsize=64)
def _inverse(matrix: Matrix) -> Floats:
    return np.linalg.inv(matrix).astype(np.float64)


@lru_cache(maxsize=64)
def _to_LMS(to_XYZ: bytes, whitepoint: tuple[float, ...]) -> Matrix:
    return as_matrix(XYZ_to_LMS(whitepoint) @ np.frombuffer(to_XYZ).reshape(3, 3))
