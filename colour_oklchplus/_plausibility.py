"""Warn about values that are legal but most likely in another colourspace or on another scale."""

import sys
import warnings
from collections.abc import Iterator, Mapping
from math import inf
from types import FrameType
from typing import Any

import numpy as np
from colour.utilities import ColourUsageWarning
from numpy.typing import NDArray

from ._encoding import code_peak, unit
from ._engine.blocks import blocks

# 10,000 cd/m² over a white of 100 is 4.6 in Oklab and 7.1 in sRGB, so HDR stays under this.
HDR_LIMIT = 8.0
# Oklab and 0 to 1 CIE Lab stay within these, Rec. 2020 included.
UNIT_LIGHTNESS, UNIT_CHROMA = 1.05, 2.0
# One dark colour is ordinary CIE Lab. This many, all differing from black by under L* = 1, are not.
MANY = 8


def check_default_Lab(arrays: Mapping[str, NDArray[Any]], scale: str) -> None:
    """Check values that are read as CIE Lab because no colourspace was named."""
    silence = 'If they are meant as they are, pass colourspace="CIE Lab".'
    if scale == "1":
        for name, array in arrays.items():
            if _peak(array[..., :1]) > HDR_LIMIT:
                return _warn(
                    f'"{name}" looks like CIE Lab on 0 to 100, but the domain-range scale is "1". '
                    f"Divide it by 100. {silence}"
                )
        return None

    ranges = {name: _unit_lightness_range(array) for name, array in arrays.items()}
    all_small = None not in ranges.values()
    for name, found in ranges.items():
        if found is None or found[1] <= 0:
            continue
        if all_small or (arrays[name].size >= 3 * MANY and found[0] < found[1]):
            return _warn(
                f'"{name}" is read as CIE Lab on 0 to 100, but its lightness is about 1 at most. '
                'If it is Oklab, pass colourspace="Oklab". If it came from colour.convert, which '
                f"returns CIE Lab on 0 to 1, convert with to_reference_scale=True. {silence}"
            )
    return None


def check_named(arrays: Mapping[str, NDArray[Any]], colourspace: str, scale: str) -> None:
    """Check values whose colourspace is known."""
    white = unit(scale)
    for name, array in arrays.items():
        if colourspace.startswith("Ok") and HDR_LIMIT < _peak(array[..., :1]) / white <= 150:
            return _warn(
                f'"{name}" is read as {colourspace}, whose white has lightness {white:g}, but it '
                "looks like CIE Lab or another 0 to 100 scale. Rescale or convert it, or for a "
                'difference in CIE Lab pass colourspace="CIE Lab".'
            )
        if colourspace == "sRGB" and not code_peak(colourspace, array):
            peak = _peak(array)
            whole_limit = max(white, HDR_LIMIT) if array.dtype.kind == "f" else white
            if peak > HDR_LIMIT * white or (peak > whole_limit and peak.is_integer()):
                return _warn(
                    f'"{name}" is read as sRGB on 0 to {white:g}, but it looks like code values '
                    "on 0 to 255. Rescale it, or pass it as uint8 (uint16 for 0 to 65535)."
                )
    return None


def _pieces(array: NDArray[Any]) -> Iterator[NDArray[Any]]:
    return (array[index] for index in blocks(array.shape[:-1], 16384))


def _peak(array: NDArray[Any]) -> float:
    """The largest finite value, or −inf."""
    return max(map(_largest, _pieces(array)), default=-inf)


def _largest(values: NDArray[Any]) -> float:
    largest = float(values.max())
    if not largest < inf:
        return float(values.max(where=np.isfinite(values), initial=-inf))
    return largest


def _unit_lightness_range(array: NDArray[Any]) -> tuple[float, float] | None:
    """The range of lightness, or None as soon as a value is too large for a 0 to 1 scale."""
    low, high = inf, -inf
    for piece in _pieces(array):
        top = _largest(piece)
        if top > UNIT_CHROMA:
            return None
        if top == 0 == piece.min():  # spares black bars and frames the slower steps
            low, high = min(low, 0), max(high, 0)
            continue
        negated = np.negative(piece, dtype=np.float64)
        low, high = min(low, -_largest(negated[..., 0])), max(high, _largest(piece[..., 0]))
        if high > UNIT_LIGHTNESS or _largest(negated) > UNIT_CHROMA:
            return None
    return low, high


def _warn(message: str) -> None:
    """Warn at the user's own line, so that Python shows each mistaken call once."""
    frame: FrameType | None = sys._getframe()
    level = 1
    while frame and frame.f_globals.get("__name__", "").split(".")[0] in ("colour", __package__):
        frame, level = frame.f_back, level + 1
    warnings.warn(message, ColourUsageWarning, stacklevel=level)
