"""What the tests of the engine and of its kernels share."""

import importlib.util
import tracemalloc

import numpy as np
import pytest

import colour_oklchplus as plus
from tests.colour_oklchplus.oracle import sample

each_kernel = pytest.mark.parametrize("path", ["numpy", "numpy-workspace", "numba"], indirect=True)

EXTREMES = [0, -0.0, 5e-324, -1e-310, 1e-160, 1e-17, 0.3, -0.7, 1e3, -1e30, 1e160, 1e308, np.nan]

needs_numba = pytest.mark.skipif(
    not importlib.util.find_spec("numba"), reason="the extra 'fast' is not installed"
)

# Oklab (1, σ, 0) is Oklab+ (1, 0.5, 0), so its distance from white is one half.
PRELUDE = """
import json, sys, numpy as np, colour_oklchplus
from colour_oklchplus._engine.arrays import backend
def check(count=300_000):
    a = np.tile([1, 0.34, 0], (count, 1))
    result = colour_oklchplus.delta_E_Oklchplus(a, [1, 0, 0], colourspace="Oklab")
    assert np.abs(result - 0.5).max() < 1e-12
def load():
    backend.LOADING_COST = backend.COMPILING_COST = 0
    check()
def entries():
    kernel = sys.modules.get("colour_oklchplus._engine.arrays.kernels.numba.kernel")
    return getattr(kernel, "_entries", {})
def names():
    return sorted(f"{name} {kind.__name__}" for name, kind in entries())
def report(**facts):
    print(json.dumps(facts))
def stats(direction="forward"):
    return entries()[direction, np.float64].stats
"""

SPACES = ["Display P3", "Adobe RGB (1998)", "ProPhoto RGB", "ACES2065-1", "ACEScct", "S-Gamut3"]


def is_inside(RGB):
    return ((RGB >= 0) & (RGB <= 1)).all(axis=-1)


def traced(function):
    """The bytes that a call takes beyond its result, and that result."""
    plus.Oklabplus_to_RGB(plus.RGB_to_Oklabplus(sample((99,), "sRGB")))  # loads the kernels
    tracemalloc.start()
    try:
        result = function()
        return tracemalloc.get_traced_memory()[1] - result.nbytes, result
    finally:
        tracemalloc.stop()
