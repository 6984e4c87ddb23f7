"""The cube root, logarithm and exponential against NumPy's."""

import numpy as np
import pytest

from tests.colour_oklchplus._engine.support import needs_numba


@needs_numba
@pytest.mark.parametrize(
    ("F", "reach", "rtol"), [(np.float64, 1020, 2e-15), (np.float32, 124, 1e-6)]
)
def test_elementary_functions(F, reach, rtol):
    import numba

    from colour_oklchplus._engine.arrays.kernels.numba.series import (
        cbrt,
        exp2,
        exp2m1,
        log2,
        log2p1,
    )

    table = numba.njit(lambda xs, ys: [(cbrt(-x), log2(x), exp2(y)) for x, y in zip(xs, ys)])  # noqa: B905
    powers = np.random.default_rng(0).uniform(-reach, reach, 20000).astype(F)
    exact = np.exp2(powers, dtype=float)
    x = exact.astype(F)
    expected = np.transpose([np.cbrt(-x, dtype=float), np.log2(x, dtype=float), exact])
    np.testing.assert_allclose(table(x, powers), expected, rtol=rtol)

    near_zero = numba.njit(lambda xs: [(log2p1(x), exp2m1(x)) for x in xs])
    x = np.logspace(-reach / 5, 0.5, 20000).astype(F).astype(float)
    expected = np.transpose([np.log1p(x) / np.log(2), np.expm1(x * np.log(2))])
    np.testing.assert_allclose(near_zero(x.astype(F)), expected, rtol=rtol)
