"""The colour difference formulas under comparison."""

from collections.abc import Callable
from functools import partial
from typing import Any

import colour
import numpy as np
from numpy.typing import NDArray

from oklchplus import BALANCED, FLARE, PAPER, Parameters

from ..._difference import delta_E_Oklchplus
from ..._engine.hints import Floats
from .extra import available
from .trials import WHITE, Trials, WHITE_xy

Formula = Callable[[Trials], NDArray[Any]]

# The paper's viewing conditions for CAM16: in cd/m², and in percent of white.
ADAPTING_LUMINANCE, BACKGROUND = 64, 20


def oklchplus(pairs: Trials, parameters: Parameters = PAPER) -> NDArray[Any]:
    """The model itself, as users call it."""
    return delta_E_Oklchplus(*pairs.Oklab, colourspace="Oklab", parameters=parameters)


def polar(Lab: Floats) -> tuple[Floats, Floats, Floats]:
    """Lightness, chroma and the hue angle in radians."""
    return Lab[..., 0], np.hypot(Lab[..., 1], Lab[..., 2]), np.arctan2(Lab[..., 2], Lab[..., 1])


def with_curve(pairs: Trials, alpha: float, curve: Callable[[Floats], Floats]) -> Floats:
    """The paper's framework with a rival chroma curve."""
    L, C, h = polar(pairs.Oklab)
    C = curve(C)
    return _euclidean(np.stack([np.sign(L) * np.abs(L) ** alpha, C * np.cos(h), C * np.sin(h)], -1))


def CAM16UCS(XYZ: Floats) -> Floats:
    """CAM16-UCS under the paper's conditions, with D65 and an average surround."""
    return np.asarray(
        colour.XYZ_to_CAM16UCS(XYZ, XYZ_w=WHITE, L_A=ADAPTING_LUMINANCE, Y_b=BACKGROUND)
    )


def sUCS(XYZ: Floats) -> Floats:
    """sUCS with the logarithmic chroma of its polar form, which `XYZ_to_sUCS` leaves out."""
    ICh = colour.models.sUCS_Iab_to_sUCS_ICh(colour.XYZ_to_sUCS(XYZ))
    return np.asarray(colour.models.JCh_to_Jab(ICh))


def Oklrab(Oklab: Floats) -> Floats:
    """Oklab with Ottosson's lightness Lr, which has a toe and follows CIE L* closely."""
    k1, k2 = 0.206, 0.03
    scaled = Oklab[..., :1] * (1 + k1) / (1 + k2)
    Lr = (scaled - k1 + np.sqrt((scaled - k1) ** 2 + 4 * k2 * scaled)) / 2
    return np.concatenate([Lr, Oklab[..., 1:]], axis=-1)


def _euclidean(coordinates: Floats) -> Floats:
    return np.asarray(np.linalg.norm(coordinates[0] - coordinates[1], axis=-1))


def _on_Lab(method: str) -> Formula:
    return lambda pairs: colour.delta_E(pairs.Lab[0], pairs.Lab[1], method=method)


FORMULAS: dict[str, Formula] = {
    "Oklch+": oklchplus,
    "Oklch+ balanced": partial(oklchplus, parameters=BALANCED),
    "Oklch+ flare": partial(oklchplus, parameters=FLARE),
    "CIEDE2000": _on_Lab("CIE 2000"),
    "CAM16-UCS": lambda pairs: _euclidean(CAM16UCS(pairs.XYZ)),
    "sUCS": lambda pairs: _euclidean(sUCS(pairs.XYZ)),
    "CIE 1994": _on_Lab("CIE 1994"),
    "DIN99": _on_Lab("DIN99"),
    "CIE 1976": _on_Lab("CIE 1976"),
    "Power-LC": lambda pairs: with_curve(pairs, 0.52, lambda C: C**0.72),
    "Oklab": lambda pairs: _euclidean(pairs.Oklab),
    "Oklab, 2a 2b": lambda pairs: _euclidean(pairs.Oklab * [1, 2, 2]),
    # CSS's ΔEOKr2, spelt so that any console can print it.
    "deltaEOKr2": lambda pairs: _euclidean(Oklrab(pairs.Oklab) * [1, 2, 2]),
}


def predict(pairs: Trials, formula: Formula) -> Floats:
    """A formula's differences, in parts, as the host's formulas hold dozens of temporaries."""
    parts = (pairs.select(slice(start, start + 8192)) for start in range(0, len(pairs), 8192))
    return np.concatenate([formula(part) for part in parts])


def helmlab_in_coloraide(pairs: Trials) -> Floats | None:
    """ColorAide's "helmlab" method, or None if this ColorAide is from before it."""
    from coloraide.everything import ColorAll

    black = ColorAll("xyz-d65", [0, 0, 0])
    try:
        black.delta_e(black, method="helmlab")
    except ValueError:
        return None
    # Its "xyz-d65" has a slightly different white, from which it adapts to ours for HELMLAB.
    white = black.white("xy-1931")
    first, second = (
        [
            ColorAll("xyz-d65", ColorAll.chromatic_adaptation(WHITE_xy.tolist(), white, XYZ))
            for XYZ in side
        ]
        for side in pairs.XYZ.tolist()
    )
    return np.array([x.delta_e(y, method="helmlab") for x, y in zip(first, second, strict=True)])


def helmlab_package(pairs: Trials) -> Floats | None:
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
