"""The cube root for processors without AVX-512, against NumPy's own in float64."""

from types import SimpleNamespace

import numpy as np
import pytest

from colour_oklchplus._engine.arrays.kernels import elementary, workspace
from colour_oklchplus._engine.arrays.kernels.workspace import Workspace

# Floats from 0 up to the largest, in every binade.
POSITIVE = np.arange(0, 0x7F800000, 9973, np.int32).view(np.float32)


@pytest.fixture(autouse=True)
def on_any_processor(monkeypatch):
    monkeypatch.setattr(elementary, "_USES_OWN_FORM", True)
    monkeypatch.setattr(workspace, "MOST_VALUES_TO_ALLOCATE", 0)
    with np.errstate(all="ignore"):  # as in the engine
        yield


def cbrt(x):
    return elementary.cbrt(x, np.empty_like(x), Workspace())


@pytest.mark.parametrize(
    "x", [POSITIVE[POSITIVE > 1e-37], np.concatenate([POSITIVE, -POSITIVE, np.float32([np.nan])])]
)
def test_the_cube_root_in_float32_is_within_a_few_units_in_the_last_place(x):
    np.testing.assert_allclose(cbrt(x), np.cbrt(np.float64(x)), rtol=5e-7)


def test_where_NumPy_vectorises_the_cube_root_it_is_NumPys(monkeypatch):
    monkeypatch.setattr(elementary, "_USES_OWN_FORM", False)
    np.testing.assert_array_equal(cbrt(POSITIVE), np.cbrt(POSITIVE))


def test_the_cube_root_in_float64_is_within_two_units_in_the_last_place():
    """Each root has 17 bits, so that its cube is exact."""
    roots = np.ldexp(np.arange(2**16, 2**17, 7.0)[:, None], np.arange(-358, 320, 5))
    within_float32 = roots[(roots > 3e-13) & (roots < 6e12)]
    for x in (within_float32, roots, -roots):
        np.testing.assert_allclose(cbrt(x * x * x), x, rtol=4.5e-16)


@pytest.mark.parametrize("dtype", [np.float32, np.float64])
@pytest.mark.parametrize(
    "odd", [0, -0.0, -8, 5e-324, 1e-300, 1e-44, 1e-38, 4e38, 1e308, np.inf, -np.inf, np.nan]
)
def test_an_odd_value_has_the_right_cube_root_and_changes_no_other(odd, dtype):
    usual = np.random.default_rng(0).random(99, dtype)
    x = np.append(usual, dtype(odd))
    roots = cbrt(x)
    np.testing.assert_array_equal(roots[-1], np.cbrt(x[-1]))
    np.testing.assert_array_equal(roots[:-1], cbrt(usual))


@pytest.mark.parametrize("dtype", [np.float32, np.float64])
def test_the_slow_function_is_not_needed(dtype, monkeypatch):
    monkeypatch.delattr(np, "cbrt")
    assert cbrt(np.array([0.125], dtype)) == pytest.approx([0.5], 1e-6)


@pytest.mark.parametrize(
    ("system", "vectorised", "expected"),
    [
        pytest.param("linux", {"log", "cbrt"}, False, id="AVX-512"),
        pytest.param("win32", {"log", "cbrt"}, True, id="AVX-512 on Windows"),
        pytest.param("darwin", {"log", "cbrt"}, True, id="AVX-512 on macOS"),
        pytest.param("linux", {"log"}, True, id="AVX2"),
        pytest.param("darwin", set(), False, id="ARM"),
    ],
)
def test_where_our_own_form_serves(system, vectorised, expected, monkeypatch):
    def opt_func_info(pattern):
        name = pattern.strip("^$")
        return {name: {"ff": {"current": "X86_V3" if name in vectorised else "baseline(X86_V2)"}}}

    monkeypatch.setattr(elementary, "opt_func_info", opt_func_info)
    monkeypatch.setattr(elementary, "sys", SimpleNamespace(platform=system))
    assert elementary._is_own_form_faster() is expected
