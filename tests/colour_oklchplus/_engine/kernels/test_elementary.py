"""The float32 forms for processors without AVX-512, against NumPy's functions in float64."""

import numpy as np
import pytest

from colour_oklchplus._engine.kernels import elementary

NAMES = {"cbrt", "log1p", "expm1"}
# Floats from 0 up to the largest, in every binade.
POSITIVE = np.arange(0, 0x7F800000, 9973, np.int32).view(np.float32)


@pytest.fixture(autouse=True)
def on_any_processor(monkeypatch):
    monkeypatch.setattr(elementary, "_REPLACED", NAMES)
    with np.errstate(all="ignore"):  # as in the engine
        yield


@pytest.mark.parametrize(
    ("name", "x"),
    [
        ("cbrt", POSITIVE[POSITIVE > 1e-37]),
        ("cbrt", np.concatenate([POSITIVE, -POSITIVE, np.float32([np.nan])])),
        ("log1p", POSITIVE),
        ("expm1", POSITIVE[POSITIVE < 80]),
    ],
)
def test_the_relative_error_is_a_few_units_in_the_last_place(name, x):
    ours, NumPys = getattr(elementary, name), getattr(np, name)
    result = ours(x.copy())
    assert result.dtype == np.float32
    np.testing.assert_allclose(result, NumPys(np.float64(x)), rtol=5e-7)
    np.testing.assert_array_equal(ours(np.float64(x)), NumPys(np.float64(x)))


@pytest.mark.parametrize("name", sorted(NAMES))
def test_float32_does_not_need_the_slow_function(name, monkeypatch):
    expected = getattr(np, name)(0.5)
    monkeypatch.delattr(np, name)
    assert getattr(elementary, name)(np.float32([0.5])) == pytest.approx([expected], 1e-6)


@pytest.mark.parametrize(
    ("vectorised", "replaced"),
    [
        pytest.param({"log", "exp", *NAMES}, set(), id="AVX-512"),
        pytest.param({"log", "exp"}, NAMES, id="AVX2"),
        pytest.param(set(), set(), id="ARM"),
    ],
)
def test_which_functions_are_replaced(vectorised, replaced, monkeypatch):
    def opt_func_info(pattern):
        name = pattern.strip("^$")
        return {name: {"ff": {"current": "X86_V3" if name in vectorised else "baseline(X86_V2)"}}}

    monkeypatch.setattr(elementary, "opt_func_info", opt_func_info)
    assert elementary._names_to_replace() == replaced
