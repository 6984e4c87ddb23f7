"""Every kernel against the reference."""

from itertools import product

import colour
import numpy as np
import pytest

import colour_oklchplus as plus
from colour_oklchplus._engine.arrays.kernels import numpy_kernel, reference
from oklchplus import BALANCED, Parameters, oklabplus_to_oklab
from tests.colour_oklchplus._engine.support import EXTREMES, each_kernel
from tests.colour_oklchplus.oracle import (
    TO_OKLAB,
    delta_E,
    expected_delta_E,
    expected_Oklabplus,
    sample,
)
from tests.support import PRESETS, RELEASED, close

ANY_PARAMETERS = [
    *PRESETS,
    Parameters(1, 1, 1),
    Parameters(0.3, 0.4, 5),
    Parameters(3, 8, 0.01),
    Parameters(1.2, 1.3, 0.2, toe=0.5),
    Parameters(0.3, 0.1, 5, toe=1e-9),
]


def agree(actual, expected, size):
    """To 1e-11, relative to `size` where that is more than 1."""
    size = np.fmax(size, 1)
    close(actual / size, expected / size, 1e-11)


@pytest.mark.parametrize("parameters", ANY_PARAMETERS)
@pytest.mark.parametrize("colourspace", TO_OKLAB)
def test_in_and_out_of_gamut(path, colourspace, parameters):
    a, b = sample((2, 700), colourspace)
    a[::2] *= np.random.default_rng(1).uniform(-2, 3, (350, 3))
    expected = expected_delta_E(a, b, colourspace, parameters)
    agree(delta_E(a, b, colourspace=colourspace, parameters=parameters), expected, expected)


@pytest.mark.filterwarnings("ignore:.*is read as")
@pytest.mark.parametrize("parameters", ANY_PARAMETERS)
@pytest.mark.parametrize("colourspace", ["CIE Lab", "CIE XYZ", "sRGB", "Oklab"])
def test_extremes(path, colourspace, parameters):
    a = np.array(list(product(EXTREMES, repeat=3)))
    if colourspace != "Oklab":
        # The host's intermediate XYZ overflows or goes subnormal a little sooner than LMS does.
        a = a[(np.abs(a) != 1e308).all(axis=-1)]
    expected = expected_delta_E(a, np.zeros(3), colourspace, parameters)
    assert np.isfinite(expected).mean() > 0.5
    result = delta_E(a, np.zeros_like(a), colourspace=colourspace, parameters=parameters)
    agree(result, expected, expected)


@pytest.mark.filterwarnings("ignore:.*is read as")
@pytest.mark.parametrize(
    "parameters", [*PRESETS, Parameters(0.01, 0.01, 0.3), Parameters(0.9, 0.01, 0.3, toe=2)]
)
def test_extremes_in_conversions(path, parameters):
    values = np.array(list(product(EXTREMES, repeat=3)))
    expected = expected_Oklabplus(values, "Oklab", parameters)
    agree(plus.Oklab_to_Oklabplus(values, parameters), expected, np.abs(expected[:, :1]))

    expected = np.array([oklabplus_to_oklab(row, parameters) for row in values.tolist()])
    result = plus.Oklabplus_to_Oklab(values, parameters)
    size = np.fmax(np.abs(expected).max(axis=-1, keepdims=True), 1)
    if parameters.flare:  # judged in linear light
        close(*(colour.Oklab_to_XYZ(x / size) for x in (result, expected)), 1e-11)
    else:
        agree(result, expected, size)


@each_kernel
@pytest.mark.parametrize("parameters", RELEASED)
def test_kernels_take_ordinary_colours_themselves(path, parameters, monkeypatch):
    monkeypatch.delattr(reference, "_forward")
    monkeypatch.delattr(reference, "_inverse")
    for colourspace in TO_OKLAB:
        a = sample((99,), colourspace)
        a[0], a[1, 1:], a[2], a[3] = 0, 0, np.nan, -a[3]
        result = delta_E(a, a[::-1], colourspace=colourspace, parameters=parameters)
        assert np.isnan(result).sum() == 2
    assert not plus.Oklabplus_to_XYZ(np.zeros((9, 3)), parameters).any()


def test_the_toe_does_not_cancel_near_black(path):
    Oklab = np.outer(np.logspace(-12, 0, 50), [1, 0.3, -0.2])
    Lab = plus.Oklab_to_Oklabplus(Oklab, BALANCED)
    np.testing.assert_allclose(Lab, expected_Oklabplus(Oklab, "Oklab", BALANCED), rtol=1e-12)
    np.testing.assert_allclose(plus.Oklabplus_to_Oklab(Lab, BALANCED), Oklab, rtol=1e-12)


@pytest.mark.parametrize("kernel", [reference, numpy_kernel])
def test_which_rows_differ(kernel):
    a, b = np.uint8([[1, 2, 3]] * 3), np.uint8([[1, 2, 3], [0, 2, 3], [1, 2, 4]])
    assert kernel.differ(a, b).tolist() == [False, True, True]
