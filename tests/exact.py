"""The model as its defining equations stand, in decimals of 120 digits. It shares no code with it.

That many digits make the equations' cancellations harmless.
"""

from decimal import Decimal, localcontext

import numpy as np

# Ottosson's M2 as first published.
M2 = [
    [0.2104542553, 0.7936177850, -0.0040720468],
    [1.9779984951, -2.4285922050, 0.4505937099],
    [0.0259040371, 0.7827717662, -0.8086757660],
]


def power(x, exponent):
    return (abs(x) ** exponent).copy_sign(x)


def cube_root(x):
    return power(x, Decimal(1) / 3)


def with_flare(Lab, flare):
    matrix = np.array([[Decimal(x) for x in row] for row in M2])
    first, second, third = matrix
    adjugate = np.transpose(
        [np.cross(second, third), np.cross(third, first), np.cross(first, second)]
    )
    cones = (adjugate @ Lab / (first @ adjugate[:, 0])) ** 3
    return matrix @ [cube_root((cone + flare) / (1 + flare)) for cone in cones]


def exact_Oklabplus(Lab, alpha, n, sigma, flare=0, toe=0):
    with localcontext(prec=120):
        L, a, b, alpha, n, sigma, f, t = map(Decimal, (*Lab, alpha, n, sigma, flare, toe))
        if f:
            L, a, b = with_flare([L, a, b], f)
        C = faded = (a * a + b * b).sqrt()
        if t:
            T, T_0 = (cube_root((abs(x) ** 3 + t) / (1 + t)) for x in (L, 0))
            L_p = ((T**alpha - T_0**alpha) / (1 - T_0**alpha)).copy_sign(L)
            faded = C * abs(L) / T
        else:
            L_p = power(L, alpha) - (f / (1 + f)) ** (alpha / 3)
        factor = faded**n / (faded**n + sigma**n) / C if C else 0
        return [float(L_p), float(a * factor), float(b * factor)]
