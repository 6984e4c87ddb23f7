"""Describe and apply the transfer function of an RGB space, whatever the domain-range scale."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from numbers import Real
from typing import Any, Literal

import colour
import numpy as np
from colour.utilities import get_domain_range_scale, get_domain_range_scale_metadata
from numpy.typing import NDArray

from ... import _host
from ..hints import Floats
from .colorimetry import undo_sRGB
from .scale import scale_lock

TransferFunction = Literal["sRGB"] | Callable[..., Any]
"""The curve of sRGB in either direction, a `Gamma`, or any other function of colours in rows."""


@dataclass(frozen=True)
class Gamma:
    """The host's `gamma_function` with these arguments, which cannot change as a partial's can."""

    exponent: float
    negative_number_handling: Any

    def __call__(self, values: Any) -> Any:
        return colour.gamma_function(values, self.exponent, self.negative_number_handling)


class UsersFunction:
    """A transfer function that may be unhashable, or may change, as it is during one call.

    This object equals only itself, so no cache gives a later call what was derived from it.
    """

    def __init__(self, function: Callable[..., Any]) -> None:
        self.function = function
        self.__name__ = getattr(function, "__name__", "of this colourspace")

    def __call__(self, values: Any) -> Any:
        return self.function(values)


def describe(function: Callable[..., Any], sRGB: Callable[..., Any]) -> TransferFunction:
    """A function in a form that is safe as the key of a cache. `sRGB` is that of its direction."""
    if function is sRGB:
        return "sRGB"
    if _host.is_transfer_function(function):
        return function
    if isinstance(function, partial) and function.func is colour.gamma_function:
        exponent = function.keywords.get("exponent")
        below_0 = function.keywords.get("negative_number_handling", "Indeterminate")
        if isinstance(exponent, Real) and below_0.lower() in ("indeterminate", "mirror"):
            return Gamma(float(exponent), below_0)
    return UsersFunction(function)


def transfer(curve: TransferFunction | None, values: Floats) -> Floats:
    """Apply a curve to colours in rows. "sRGB" decodes.

    Where the curve is undefined below 0, it is mirrored, as in CSS.
    """
    if curve is None:
        return values
    if curve == "sRGB":  # The host's function switches the domain-range scale.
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
    if scale in ("reference", "ignore"):
        return 1.0
    function = _innermost(curve)
    module = getattr(function, "__module__", None) or ""
    if module.startswith("colour_oklchplus."):
        return 1.0
    if _host.is_transfer_function(function):
        follows_scale = any(get_domain_range_scale_metadata(function).values())
        return 100.0 if scale == "100" and follows_scale else 1.0
    # Any other may be built on the host's functions. Most take white to white, so try both values.
    for white in (1.0, 100.0):
        if np.allclose(curve(np.full((1, 3), white)), white, rtol=0.02):
            return white
    return None


def _innermost(curve: Callable[..., Any]) -> Callable[..., Any]:
    """The function that does the work, without our wrappers and without bound arguments."""
    if isinstance(curve, Gamma):
        return colour.gamma_function
    function = curve.function if isinstance(curve, UsersFunction) else curve
    return function.func if isinstance(function, partial) else function
