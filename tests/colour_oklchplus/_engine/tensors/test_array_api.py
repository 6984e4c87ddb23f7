"""The kernel for tensors, on the library that has nothing but the Array API standard."""

import array_api_strict as xp
import colour
import numpy as np
import pytest

import colour_oklchplus as plugin
from colour_oklchplus._engine.arrays import backend
from tests.colour_oklchplus.oracle import delta_E
from tests.colour_oklchplus.tensor_cases import (
    NAMES,
    calls,
    colours,
    edges,
    tensor,
    to_NumPy,
)
from tests.support import GOLD, GOLD_OKLAB, PRESETS, RELEASED, close


@pytest.fixture(autouse=True)
def arrays_go_to_the_reference(monkeypatch):
    monkeypatch.setattr(backend, "MOST_COLOURS_FOR_REFERENCE", 10**9)


@pytest.mark.parametrize(("parameters", "expected", "tolerance"), GOLD)
def test_the_gold_values(parameters, expected, tolerance):
    close(to_NumPy(plugin.Oklab_to_Oklabplus(tensor(GOLD_OKLAB), parameters)), expected, tolerance)


@pytest.mark.parametrize("parameters", PRESETS)
@pytest.mark.parametrize("name", NAMES)
def test_values_agree_with_the_reference(name, parameters):
    space, call = calls(parameters)[name]
    values = np.concatenate([colours(space, count=50), edges(space)])
    np.testing.assert_allclose(to_NumPy(call(tensor(values))), call(values), 1e-9, 1e-6)


@pytest.mark.parametrize("scale", ["1", "100"])
@pytest.mark.parametrize("name", NAMES)
@pytest.mark.filterwarnings("ignore::colour.utilities.ColourUsageWarning")
def test_the_domain_range_scale(name, scale):
    space, call = calls("balanced")[name]
    values = colours(space)
    with colour.domain_range_scale(scale):
        np.testing.assert_allclose(to_NumPy(call(tensor(values))), call(values), 1e-9, 1e-9)


@pytest.mark.parametrize("parameters", RELEASED)
def test_chroma_with_no_inverse_stops_at_the_ceiling(parameters):
    Lab = [[0.5, 0.9999, 0], [0.5, 0, 1], [0.5, -3, 4], [0, 0.2, 0.1], [1e-9, 0.9, 0]]
    result = to_NumPy(plugin.Oklabplus_to_Oklab(tensor(Lab), parameters))
    close(result, plugin.Oklabplus_to_Oklab(Lab, parameters), 1e-6)


@pytest.mark.parametrize("parameters", RELEASED)
@pytest.mark.parametrize("dtype", [xp.float32, xp.float64])
def test_black_is_exact(parameters, dtype):
    black = tensor([0, 0, 0], dtype)
    close(to_NumPy(plugin.RGB_to_Oklabplus(black, parameters=parameters), dtype), [0, 0, 0], 0)
    close(to_NumPy(plugin.Oklabplus_to_Oklab(black, parameters), dtype), [0, 0, 0], 0)


@pytest.mark.parametrize("parameters", RELEASED)
@pytest.mark.parametrize("name", NAMES)
def test_a_colour_that_is_not_finite_gives_NaN(name, parameters):
    space, call = calls(parameters)[name]
    values = np.tile(colours(space)[0], (10, 1))
    for row in range(9):
        values[row, row % 3] = [np.nan, np.inf, -np.inf][row // 3]
    with np.errstate(all="ignore"):
        result = to_NumPy(call(tensor(values)))
    assert np.isnan(result[:9]).all()
    assert np.isfinite(result[9]).all()


@pytest.mark.parametrize("parameters", RELEASED)
def test_a_lightness_that_overflows_gives_NaN_in_every_channel(parameters):
    with np.errstate(all="ignore"):
        result = to_NumPy(plugin.Oklabplus_to_Oklab(tensor([1e300, 0.1, 0]), parameters))
    assert np.isnan(result).all()


def test_shapes_broadcast_and_equal_colours_are_0_apart():
    values = colours("CIE Lab", count=4)
    result = to_NumPy(delta_E(tensor(values[:, None]), values))
    close(result, delta_E(values[:, None], values), 1e-9)
    close(result.diagonal(), np.zeros(4), 0)
    assert delta_E(tensor(values[0]), tensor(values[1])).shape == ()
    assert delta_E(tensor(np.empty((0, 3))), values[0]).shape == (0,)


def test_the_float_type():
    values = colours("CIE Lab")
    single, double, expected = (
        tensor(values, xp.float32),
        tensor(values),
        delta_E(values, [9, 9, 9]),
    )
    close(to_NumPy(delta_E(single, np.full(3, 9.0)), xp.float32), expected, 1e-5)
    close(to_NumPy(delta_E(double, [9, 9, 9], dtype=np.float32), xp.float32), expected, 1e-5)
    close(to_NumPy(delta_E(single, [9, 9, 9], dtype=np.float64)), expected, 1e-5)
    close(to_NumPy(delta_E(single, tensor([9, 9, 9]))), expected, 1e-5)
    close(to_NumPy(delta_E(values, tensor([9, 9, 9], xp.int32))), expected, 1e-9)


@pytest.mark.parametrize("target", ["Oklab+", "Oklchplus"])
def test_the_hosts_graph(target):
    values = colours("Oklab")
    there = colour.convert(tensor(values), "Oklab", target)
    close(to_NumPy(there), colour.convert(values, "Oklab", target), 1e-9)
    alias = target.replace("+", "plus") if "+" in target else target.replace("plus", "+")
    close(to_NumPy(colour.convert(there, target, alias)), to_NumPy(there), 0)
