import colour
import numpy as np
import pytest

import colour_oklchplus as plus
from oklchplus import BALANCED, PAPER, oklabplus_to_oklab
from tests.support import GOLD, GOLD_OKLAB, PRESETS, RELEASED, close

from .oracle import expected_delta_E, expected_Oklabplus, sample

# Each function, the space of its input, and the reference scales of its input and output.
POLAR = np.array([1, 1, 360])
FUNCTIONS = [
    (plus.XYZ_to_Oklabplus, "CIE XYZ", 1, 1),
    (plus.Oklabplus_to_XYZ, "Oklab+", 1, 1),
    (plus.Oklab_to_Oklabplus, "Oklab", 1, 1),
    (plus.Oklabplus_to_Oklab, "Oklab+", 1, 1),
    (plus.Oklabplus_to_Oklchplus, "Oklab+", 1, POLAR),
    (plus.Oklchplus_to_Oklabplus, "Oklch+", POLAR, 1),
]
each_function = pytest.mark.parametrize(("function", "space", "domain", "range_"), FUNCTIONS)


@pytest.mark.parametrize(("parameters", "expected", "tolerance"), GOLD)
def test_gold(path, parameters, expected, tolerance):
    close(plus.Oklab_to_Oklabplus(GOLD_OKLAB, parameters), expected, tolerance)
    close(colour.convert(GOLD_OKLAB, "Oklab", "Oklab+", parameters=parameters), expected, tolerance)


@pytest.mark.parametrize("parameters", PRESETS)
def test_values_and_round_trips(path, parameters):
    XYZ = sample((10, 30), "CIE XYZ")
    XYZ[0, 0] = 0
    Lab = plus.XYZ_to_Oklabplus(XYZ, parameters)
    close(Lab, expected_Oklabplus(XYZ, "CIE XYZ", parameters))
    Lab = plus.Oklchplus_to_Oklabplus(plus.Oklabplus_to_Oklchplus(Lab))
    back = plus.Oklabplus_to_XYZ(Lab, parameters)
    close(back, XYZ)
    assert not Lab[0, 0].any()
    assert not back[0, 0].any()


@pytest.mark.parametrize("parameters", [PAPER, BALANCED])
def test_hue_is_the_hosts(parameters):
    XYZ = sample((50,), "CIE XYZ")
    ours, hosts = (
        colour.convert(XYZ, "CIE XYZ", name, parameters=parameters) for name in ("Oklch+", "Oklch")
    )
    close(ours[:, 2], hosts[:, 2])


@pytest.mark.parametrize("parameters", RELEASED)
def test_greys_and_saturation(path, parameters):
    greys = [[0.5, 0.0, 0.0], [0.5, -0.0, -0.0], [-0.2, 0, 0]]
    assert not plus.Oklabplus_to_Oklchplus(plus.Oklab_to_Oklabplus(greys, parameters))[:, 1:].any()
    assert not plus.Oklabplus_to_Oklab(greys, parameters)[:, 1:].any()
    beyond = [[0.5, 1, 0], [0.5, 0.9, -0.9], [0.5, 0, 1e200], [0.5, 1e-200, 0]]
    expected = [oklabplus_to_oklab(row, parameters) for row in beyond]
    close(plus.Oklabplus_to_Oklab(beyond, parameters), expected, 1e-11)


@each_function
def test_scales_and_shapes(path, function, space, domain, range_):
    values = sample((4, 5), space)
    expected = function(values)
    close(function(values[1, 2]), expected[1, 2])
    assert function(values[:0]).shape == (0, 5, 3)
    for scale in (1, 100):
        with colour.domain_range_scale(str(scale)):
            close(function(values / domain * scale) / scale, expected / range_)


@each_function
@pytest.mark.parametrize("bad", [np.nan, np.inf, -np.inf])
def test_bad_pixels_stay_alone(path, function, space, domain, range_, bad):
    values = sample((6,), space)
    expected = function(values)
    values[[0, 1, 2], [0, 1, 2]] = bad
    expected[:3] = np.nan
    before = values.copy()
    close(function(values), expected)
    np.testing.assert_array_equal(values, before)


@each_function
def test_default_float_dtype(path, function, space, domain, range_):
    values, Lab = sample((4,), space), sample((2, 4))
    expected = function(values), plus.delta_E_Oklchplus(*Lab)
    colour.utilities.set_default_float_dtype(np.float32)
    try:
        results = function(values), plus.delta_E_Oklchplus(*Lab)
    finally:
        colour.utilities.set_default_float_dtype(np.float64)
    assert [result.dtype for result in results] == [np.float32] * 2
    close(results[0] / range_, expected[0] / range_, 1e-6)
    close(results[1], expected[1], 1e-6)
    assert function(values.astype(np.float32)).dtype == np.float64


def test_a_default_of_float32_keeps_what_is_written_between_steps(path):
    """Equal code values, and the parts of a difference, are written around a kernel's calls."""
    a = np.uint8(255 * sample((40,), "sRGB"))
    b = a.copy()
    b[1::4] //= 2
    expected = expected_delta_E(a / 255, b / 255, "sRGB")
    colour.utilities.set_default_float_dtype(np.float32)
    try:
        result = plus.delta_E_Oklchplus(a, b, colourspace="sRGB")
        parts = plus.delta_E_Oklchplus(a, b, colourspace="sRGB", additional_data=True)
    finally:
        colour.utilities.set_default_float_dtype(np.float64)
    close(result, expected, 1e-6)
    close(parts.dE, expected, 1e-6)


@each_function
def test_alpha_is_refused(function, space, domain, range_):
    with pytest.raises(ValueError, match="alpha"):
        function(np.ones((2, 4)))
