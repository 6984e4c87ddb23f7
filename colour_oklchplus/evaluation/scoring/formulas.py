"""The colour difference formulas under comparison, and the statistics that compare them."""

from collections.abc import Callable
from functools import partial
from typing import Any

import colour
import numpy as np
from numpy.typing import NDArray

from oklchplus import FLARE, PAPER, Parameters

from ..._difference import delta_E_Oklchplus
from .extra import available
from .pairs import WHITE, Floats, Pairs, WHITE_xy

Formula = Callable[[Pairs], NDArray[Any]]


def oklchplus(pairs: Pairs, parameters: Parameters = PAPER) -> NDArray[Any]:
    """The model itself, as users call it."""
    return delta_E_Oklchplus(*pairs.Oklab, colourspace="Oklab", parameters=parameters)


def polar(Lab: Floats) -> tuple[Floats, Floats, Floats]:
    """Lightness, chroma and the hue angle in radians."""
    return Lab[..., 0], np.hypot(Lab[..., 1], Lab[..., 2]), np.arctan2(Lab[..., 2], Lab[..., 1])


def with_curve(pairs: Pairs, alpha: float, curve: Callable[[Floats], Floats]) -> Floats:
    """The paper's framework with a rival chroma curve."""
    L, C, h = polar(pairs.Oklab)
    C = curve(C)
    return _euclidean(np.stack([np.sign(L) * np.abs(L) ** alpha, C * np.cos(h), C * np.sin(h)], -1))


def CAM16UCS(XYZ: Floats) -> Floats:
    """CAM16-UCS under the paper's conditions: D65, 64 cd/m², average surround."""
    return np.asarray(colour.XYZ_to_CAM16UCS(XYZ, XYZ_w=WHITE, L_A=64, Y_b=20))


def _euclidean(coordinates: Floats) -> Floats:
    return np.asarray(np.linalg.norm(coordinates[0] - coordinates[1], axis=-1))


def _on_Lab(method: str) -> Formula:
    return lambda pairs: colour.delta_E(pairs.Lab[0], pairs.Lab[1], method=method)


FORMULAS: dict[str, Formula] = {
    "Oklch+": oklchplus,
    "Oklch+ flare": partial(oklchplus, parameters=FLARE),
    "CIEDE2000": _on_Lab("CIE 2000"),
    "CAM16-UCS": lambda pairs: _euclidean(CAM16UCS(pairs.XYZ)),
    "CIE 1994": _on_Lab("CIE 1994"),
    "DIN99": _on_Lab("DIN99"),
    "CIE 1976": _on_Lab("CIE 1976"),
    "Power-LC": lambda pairs: with_curve(pairs, 0.52, lambda C: C**0.72),
    "Oklab": lambda pairs: _euclidean(pairs.Oklab),
    "Oklab, 2a 2b": lambda pairs: _euclidean(pairs.Oklab * [1, 2, 2]),
}


def helmlab_in_coloraide(pairs: Pairs) -> Floats | None:
    """ColorAide's "helmlab" method, or None if this ColorAide is from before it."""
    from coloraide.everything import ColorAll

    if "helmlab" not in ColorAll.DE_MAP:
        return None
    # Its "xyz-d65" has a slightly different white, from which it adapts to ours for HELMLAB.
    white = ColorAll.CS_MAP["xyz-d65"].WHITE
    first, second = (
        [
            ColorAll("xyz-d65", ColorAll.chromatic_adaptation(WHITE_xy.tolist(), white, XYZ))
            for XYZ in side
        ]
        for side in pairs.XYZ.tolist()
    )
    return np.array([x.delta_e(y, method="helmlab") for x, y in zip(first, second, strict=True)])


def helmlab_package(pairs: Pairs) -> Floats | None:
    """The trained metric of the package helmlab, or None if that is not installed."""
    if not available("helmlab"):
        return None
    from helmlab.spaces.metric import MetricSpace

    return np.asarray(MetricSpace().distance(*pairs.XYZ))


def strata(Lab: Floats) -> dict[str, NDArray[np.bool_]]:
    """Pairs in the top third for one of |ΔL|, |ΔC| and |Δh|, and the bottom third for two."""
    dL, dC, dh = (np.abs(x[0] - x[1]) for x in polar(Lab))
    steps = np.array([dL, dC, np.minimum(dh, 2 * np.pi - dh)])
    low, high = np.percentile(steps, [33, 67], axis=1, keepdims=True)
    two_are_small = (steps < low).sum(axis=0) == 2
    return dict(zip(("lightness", "chroma", "hue"), (steps > high) & two_are_small, strict=True))


def critical_F(count: int) -> float:
    """The lower critical ratio of squared STRESS values, two-tailed at 95%."""
    from scipy.stats import f

    return float(f.ppf(0.025, count - 1, count - 1))


def f_test(stress: float, other: float, count: int) -> str:
    """Whether `stress` is significantly "better" or "worse" than `other`, or a "tie"."""
    critical = critical_F(count)
    if stress**2 < critical * other**2:
        return "better"
    return "worse" if other**2 < critical * stress**2 else "tie"
