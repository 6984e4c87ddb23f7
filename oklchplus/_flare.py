"""Veiling flare f, this project's own step: light added to Oklab's cone responses.

lms ← (lms + f) / (1 + f), then the paper's formula, then L' less the L' of black
"""

from math import cbrt
from typing import Any

from . import _formula
from ._formula import BLACK, Colour, power
from ._parameters import Parameters

# Oklab's second matrix M2, as CSS Color 4 gives it. M2 maps (1, 1, 1) to (1, 0, 0), so each
# direction needs just two columns, and written that way it keeps greys exactly grey.
AB_TO_LMS = (
    (0.3963377773761749, 0.2158037573099136),
    (-0.1055613458156586, -0.0638541728258133),
    (-0.0894841775298119, -1.2914855480194092),
)
LS_TO_LAB = (
    (0.2104542683093140, -0.0040720430116193),
    (1.9779985324311684, 0.4505937096174110),
    (0.0259040424655478, -0.8086757549230774),
)


def forward(L: float, a: float, b: float, p: Parameters) -> Colour:
    """Oklab to Oklab+."""
    if L == a == b == 0:
        return BLACK
    L, a, b = _add_light(L, a, b, p.flare)
    gain = flare_gain(p)
    L, a, b = _formula.forward(L * gain, a * gain, b * gain, p)
    return L - flare_offset(p), a, b


def inverse(L: float, a: float, b: float, p: Parameters) -> Colour:
    """Oklab+ to Oklab."""
    # Removing flare takes the cube root of a difference, which would turn rounding into 1e-6.
    if L == a == b == 0:
        return BLACK
    L, a, b = _formula.inverse(L + flare_offset(p), a, b, p)
    gain = flare_gain(p)
    return _add_light(L / gain, a / gain, b / gain, -p.flare)


def with_flare(cone: Any, flare: float) -> Any:
    """A cone response, or an array of them, once the flare is added."""
    return (cone + flare) / (1 + flare)


def flare_removal(flare: float) -> tuple[float, float]:
    """The slope and the intercept of the line that undoes `with_flare`."""
    return 1 + flare, -flare


def flare_gain(p: Parameters) -> float:
    """What dividing the cone responses by 1 + flare does to Oklab."""
    return 1 / cbrt(1 + p.flare)


def flare_offset(p: Parameters) -> float:
    """The L' of black once the flare is added. It is subtracted, so that black is the origin."""
    return power(with_flare(0, p.flare), p.alpha / 3)


def _add_light(L: float, a: float, b: float, light: float) -> Colour:
    """Add `light` to each cone response of an Oklab colour."""
    lifts = []
    for from_a, from_b in AB_TO_LMS:
        old = L + from_a * a + from_b * b
        new = cbrt(old * old * old + light)
        lifts.append(light / (new * new + new * old + old * old))  # new − old, not cancelling
    # The lift of the medium cone moves L alone. What the other two have beyond it goes through M2.
    common, long, short = lifts[1], lifts[0] - lifts[1], lifts[2] - lifts[1]
    to_L, to_a, to_b = LS_TO_LAB
    return (
        L + common + to_L[0] * long + to_L[1] * short,
        a + to_a[0] * long + to_a[1] * short,
        b + to_b[0] * long + to_b[1] * short,
    )
