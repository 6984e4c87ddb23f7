"""The forms for processors without AVX-512, against NumPy's own functions in float64."""

from types import SimpleNamespace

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


@pytest.mark.parametrize("name", ["log1p", "expm1"])
def test_two_are_left_to_NumPy_in_float64(name):
    x = np.float64(POSITIVE)
    np.testing.assert_array_equal(getattr(elementary, name)(x.copy()), getattr(np, name)(x))


@pytest.mark.parametrize("name", sorted(NAMES))
def test_a_function_that_NumPy_vectorises_is_NumPys(name, monkeypatch):
    monkeypatch.setattr(elementary, "_REPLACED", set())
    expected = getattr(np, name)(POSITIVE)
    np.testing.assert_array_equal(getattr(elementary, name)(POSITIVE.copy()), expected)


def test_the_cube_root_in_float64_is_within_two_units_in_the_last_place():
    """Each root has 17 bits, so that its cube is exact."""
    roots = np.ldexp(np.arange(2**16, 2**17, 7.0)[:, None], np.arange(-358, 320, 5))
    within_float32 = roots[(roots > 3e-13) & (roots < 6e12)]
    for x in (within_float32, roots, -roots):
        np.testing.assert_allclose(elementary.cbrt(x * x * x), x, rtol=4.5e-16)


@pytest.mark.parametrize("dtype", [np.float32, np.float64])
@pytest.mark.parametrize(
    "odd", [0, -0.0, -8, 5e-324, 1e-300, 1e-44, 1e-38, 4e38, 1e308, np.inf, -np.inf, np.nan]
)
def test_an_odd_value_has_the_right_cube_root_and_changes_no_other(odd, dtype):
    usual = np.random.default_rng(0).random(99, dtype)
    x = np.append(usual, dtype(odd))
    roots = elementary.cbrt(x.copy())
    np.testing.assert_array_equal(roots[-1], np.cbrt(x[-1]))
    np.testing.assert_array_equal(roots[:-1], elementary.cbrt(usual))


@pytest.mark.parametrize(("name", "dtype"), [*((x, "f4") for x in sorted(NAMES)), ("cbrt", "f8")])
def test_the_slow_function_is_not_needed(name, dtype, monkeypatch):
    expected = getattr(np, name)(0.5)
    monkeypatch.delattr(np, name)
    assert getattr(elementary, name)(np.array([0.5], dtype)) == pytest.approx([expected], 1e-6)


@pytest.mark.parametrize(
    ("system", "vectorised", "replaced"),
    [
        pytest.param("linux", {"log", "exp", *NAMES}, set(), id="AVX-512"),
        pytest.param("win32", {"log", "exp", *NAMES}, NAMES, id="AVX-512 on Windows"),
        pytest.param("darwin", {"log", "exp", *NAMES}, NAMES, id="AVX-512 on macOS"),
        pytest.param("linux", {"log", "exp"}, NAMES, id="AVX2"),
        pytest.param("darwin", set(), set(), id="ARM"),
    ],
)
def test_which_functions_are_replaced(system, vectorised, replaced, monkeypatch):
    def opt_func_info(pattern):
        name = pattern.strip("^$")
        return {name: {"ff": {"current": "X86_V3" if name in vectorised else "baseline(X86_V2)"}}}

    monkeypatch.setattr(elementary, "opt_func_info", opt_func_info)
    monkeypatch.setattr(elementary, "sys", SimpleNamespace(platform=system))
    assert elementary._names_to_replace() == replaced
