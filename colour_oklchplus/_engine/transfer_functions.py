"""Apply the transfer function of an RGB space, whatever the domain-range scale."""

from collections.abc import Callable
from functools import partial
from typing import Any

import colour
import numpy as np
from colour.utilities import get_domain_range_scale, get_domain_range_scale_metadata
from numpy.typing import NDArray

from .hints import Floats
from .kernels.numpy_kernel import undo_sRGB
from .scale import scale_lock

TransferFunction = Callable[..., Any]


def transfer(curve: TransferFunction | None, values: Floats) -> Floats:
    """Apply a curve to colours in rows. Where it is undefined below 0, mirror it, as CSS does."""
    if curve is None:
        return values
    if curve is colour.models.eotf_sRGB:  # The host's switches the domain-range scale.
        with np.errstate(all="ignore"):
            return undo_sRGB(values)
    result = unscaled(curve, values).reshape(values.shape)
    is_undefined = np.isnan(result)
    if is_undefined.any() and (values < 0).any():
        mirrored = unscaled(curve, np.abs(values)).reshape(values.shape)
        result[is_undefined] = np.where(values < 0, -mirrored, mirrored)[is_undefined]
    result[~np.isfinite(values)] = np.nan
    return result


def unscaled(curve: Callable[..., Any], values: NDArray[Any]) -> NDArray[np.float64]:
    """What a transfer function gives on its reference scale.

    Switching the scale would disturb the user's other threads, so the values are scaled instead.
    """
    with scale_lock, np.errstate(all="ignore"):
        factor = _unit_of(curve, get_domain_range_scale())
        if factor:
            return np.asarray(curve(np.multiply(values, factor, dtype=float)) / factor, float)
        with colour.domain_range_scale("ignore"):
            return np.array(curve(values.astype(float)), float)


def _unit_of(curve: Callable[..., Any], scale: str) -> float | None:
    """The value of white for a transfer function under a scale, or None if that is unknown."""
    function = curve.func if isinstance(curve, partial) else curve
    module = getattr(function, "__module__", None) or ""
    if scale in ("reference", "ignore") or module.startswith("colour_oklchplus."):
        return 1.0
    if module.startswith("colour.models.rgb.transfer_functions"):
        follows_scale = any(get_domain_range_scale_metadata(function).values())
        return 100.0 if scale == "100" and follows_scale else 1.0
    # Any other may be built on the host's functions. Most take white to white, so try both values.
    for white in (1.0, 100.0):
        if np.allclose(curve(np.full((1, 3), white)), white, rtol=0.02):
            return white
    return None
