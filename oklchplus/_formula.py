"""The formula and its inverse.

    L' = L^α      C' = C^n / (C^n + σ^n)      h' = h      ΔE = |Δ(L', a', b')|

`forward` and `inverse` trust their arguments and serve the adapters; the public functions at the
end check theirs first.
"""

from collections.abc import Iterable
from math import cbrt, copysign, dist, hypot, inf, isfinite, nan

from ._parameters import PAPER, Parameters, check_colour, check_parameters

Colour = tuple[float, float, float]

BLACK = (0.0, 0.0, 0.0)
UNDEFINED = (nan, nan, nan)

# C' ≥ 1 has no inverse, so the inverse stops at this Oklab chroma. Real colours stay under 1.
CHROMA_CEILING = 100.0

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
    if p.flare:
        if L == a == b == 0:
            return BLACK
        L, a, b = _add_light(L, a, b, p.flare)
        gain = flare_gain(p)
        L, a, b = _power(L * gain, p.alpha) - flare_offset(p), a * gain, b * gain
    else:
        L = _power(L, p.alpha)

    C = hypot(a, b)
    if not (isfinite(L) and isfinite(C)):
        return UNDEFINED
    if C == 0:
        return L, 0.0, 0.0
    # Both branches are C^n / (C^n + σ^n), divided through by the larger term to avoid overflow.
    if p.sigma > C:
        ratio = (C / p.sigma) ** p.n
        C_p = ratio / (ratio + 1)
    else:
        C_p = 1 / (1 + (p.sigma / C) ** p.n)
    return L, a / C * C_p, b / C * C_p


def inverse(L: float, a: float, b: float, p: Parameters) -> Colour:
    """Oklab+ to Oklab."""
    # Removing flare takes the cube root of a difference, which would turn rounding into 1e-6.
    if L == a == b == 0:
        return BLACK

    L = _power(L + flare_offset(p), 1 / p.alpha)
    C_p = hypot(a, b)
    if not (isfinite(L) and isfinite(C_p)):
        return UNDEFINED
    if C_p == 0:
        a = b = 0.0
    else:
        C = min(p.sigma * _power(C_p / (1 - C_p), 1 / p.n) if C_p < 1 else inf, CHROMA_CEILING)
        a, b = a / C_p * C, b / C_p * C

    if p.flare:
        gain = flare_gain(p)
        return _add_light(L / gain, a / gain, b / gain, -p.flare)
    return L, a, b


def flare_gain(p: Parameters) -> float:
    """What dividing the cone responses by 1 + flare does to Oklab."""
    return 1 / cbrt(1 + p.flare)


def flare_offset(p: Parameters) -> float:
    """The L' of black behind the flare. It is subtracted, so that black is the origin."""
    return _power(p.flare / (1 + p.flare), p.alpha / 3)


def _add_light(L: float, a: float, b: float, light: float) -> Colour:
    """Add `light` to each cone response of an Oklab colour."""
    lifts = []
    for from_a, from_b in AB_TO_LMS:
        old = L + from_a * a + from_b * b
        new = cbrt(old * old * old + light)
        lifts.append(light / (new * new + new * old + old * old))  # new − old, not cancelling
    common, dl, ds = lifts[1], lifts[0] - lifts[1], lifts[2] - lifts[1]
    (Ll, Ls), (al, as_), (bl, bs) = LS_TO_LAB
    return L + common + Ll * dl + Ls * ds, a + al * dl + as_ * ds, b + bl * dl + bs * ds


def _power(x: float, exponent: float) -> float:
    """A power that keeps the sign, and overflows to infinity."""
    try:
        return copysign(abs(x) ** exponent, x)
    except OverflowError:
        return copysign(inf, x)


def oklab_to_oklabplus(lab: Iterable[float], parameters: Parameters = PAPER) -> Colour:
    """Convert one Oklab colour (L, a, b) to Oklab+ (L', a', b')."""
    return forward(*check_colour("lab", lab), check_parameters(parameters))


def oklabplus_to_oklab(lab: Iterable[float], parameters: Parameters = PAPER) -> Colour:
    """Convert one Oklab+ colour (L', a', b') to Oklab (L, a, b)."""
    return inverse(*check_colour("lab", lab), check_parameters(parameters))


def delta_e(lab1: Iterable[float], lab2: Iterable[float], parameters: Parameters = PAPER) -> float:
    """The Oklch+ difference between two **Oklab** colours: their distance in Oklab+."""
    p = check_parameters(parameters)
    return dist(forward(*check_colour("lab1", lab1), p), forward(*check_colour("lab2", lab2), p))
