"""Numba's kernel as plain Python, which checks every index and which coverage can measure."""

import numpy as np
import pytest

import colour_oklchplus as plugin
from colour_oklchplus._engine.arrays import backend
from oklchplus import BALANCED, Parameters
from tests.colour_oklchplus.oracle import TO_OKLAB, delta_E, expected_delta_E, sample
from tests.support import RELEASED, close

pytest.importorskip("numba", reason="the extra 'fast' is not installed")

from colour_oklchplus._engine.arrays.kernels.numba import kernel, series

COUNT = 40


@pytest.fixture
def both(monkeypatch):
    """Call a function on the reference, and then on the kernel's Python source."""
    entries = {("differ", np.uint8): kernel._differ}
    for precision in (np.float32, np.float64):
        entries["forward", precision] = kernel._forward
        entries["inverse", precision] = kernel._inverse
    monkeypatch.setattr(kernel, "_entries", entries)
    monkeypatch.setattr(series, "_view", lambda value, kind: value.view(kind))
    monkeypatch.setattr(backend, "_loaded", {})
    monkeypatch.setattr(backend, "LOADING_COST", 0)
    monkeypatch.setattr(backend, "COMPILING_COST", 0)
    monkeypatch.setenv("OKLCHPLUS_NUMBA", "1")

    def call(function, *arguments, **options):
        monkeypatch.setattr(backend, "MOST_COLOURS_FOR_REFERENCE", 10**9)
        expected = function(*arguments, **options)
        monkeypatch.setattr(backend, "MOST_COLOURS_FOR_REFERENCE", 0)
        result = function(*arguments, **options)
        assert backend._loaded
        return result, expected

    return call


@pytest.mark.parametrize("parameters", RELEASED)
@pytest.mark.parametrize("space", [name for name in TO_OKLAB if name != "Oklch"])
def test_distances(both, space, parameters):
    a, b = sample((2, COUNT), space)
    a[0], a[1] = 0, -a[1]
    result, _ = both(delta_E, a, b, colourspace=space, parameters=parameters)
    close(result, expected_delta_E(a, b, space, parameters), 1e-11)


@pytest.mark.parametrize("dtype", [np.uint8, np.uint16, np.float32])
def test_each_dtype(both, dtype):
    RGB = sample((COUNT,), "sRGB") * (1 if dtype is np.float32 else np.iinfo(dtype).max)
    close(*both(plugin.RGB_to_Oklabplus, RGB.astype(dtype), dtype=np.float32), 1e-4)


def test_alpha_and_equal_pixels(both):
    a = np.random.default_rng(0).integers(0, 256, (1000, 4), np.uint8)
    close(*both(plugin.RGB_to_Oklabplus, a, background="#fff"), 1e-11)
    b = a[:, :3].copy()
    b[1::50] //= 2
    close(*both(delta_E, a[:, :3], b, colourspace="sRGB"), 1e-11)


@pytest.mark.parametrize("parameters", ["paper", BALANCED])
@pytest.mark.parametrize("gamut", [None, "chroma"])
def test_the_inverse(both, parameters, gamut):
    Lab = sample((COUNT,), "Oklab+") * [1, 1.2, 1.2]
    close(*both(plugin.Oklabplus_to_RGB, Lab, "sRGB", parameters, gamut=gamut), 1e-9)
    close(*both(plugin.Oklabplus_to_Oklab, Lab, parameters), 1e-11)


def test_values_that_are_in_Oklabplus_already(both):
    a, b = sample((2, COUNT), "Oklab+")
    close(both(delta_E, a, b, colourspace="Oklab+")[0], np.linalg.norm(a - b, axis=-1))


def test_the_ceiling_of_chroma(both):
    close(both(plugin.Oklabplus_to_Oklab, [[1, 2, 0]])[0], [[1, 100, 0]])


def test_a_grey_that_flare_lifts_to_exactly_0(both):
    """Its cone responses are −1, so it is not black."""
    close(*both(plugin.Oklab_to_Oklabplus, [[-1, 0, 0]], Parameters(flare=1)))
