"""Intervals for the fitted parameters, on synthetic experiments whose truth is known."""

import colour
import numpy as np
import pytest
from scipy.optimize import minimize
from scipy.stats import t

from colour_oklchplus.evaluation import Pairs, fit
from oklchplus import Parameters
from tests.colour_oklchplus.oracle import expected_delta_E, sample
from tests.support import close, stress

TRUTH = {"alpha": 0.9, "n": 0.8, "sigma": 0.3}


def experiment(seed, centres=15, bias=0.0):
    """Ten pairs round each centre, with 10% noise. The pairs of one centre share a `bias`."""
    random, centre = np.random.default_rng(seed), np.repeat(np.arange(centres), 10)
    Lab = sample((centres,), seed=seed)[centre] + random.normal(0, 1.5, (2, len(centre), 3))
    XYZ = colour.Lab_to_XYZ(Lab)
    dV = expected_delta_E(*XYZ, "CIE XYZ", Parameters(**TRUTH))
    dV *= random.lognormal(0, 0.1, len(dV)) * random.lognormal(0, bias, centres)[centre]
    return XYZ, dV, centre


def fitted(XYZ, dV, centre, **options):
    return fit(Pairs(*XYZ, dV, centre=centre), **options)


def test_against_the_jackknife_by_hand():
    XYZ, dV, centre = experiment(0, centres=8)
    L, a, b = np.moveaxis(colour.XYZ_to_Oklab(XYZ), -1, 0)
    C = np.hypot(a, b)

    def refit(kept):
        def objective(logs):
            alpha, n, sigma = np.exp(logs)
            ab = (a + 1j * b) / C * C**n / (C**n + sigma**n)
            dE = np.hypot(L[0] ** alpha - L[1] ** alpha, abs(ab[0] - ab[1]))
            return stress(dE[kept], dV[kept])

        return minimize(objective, np.log([*TRUTH.values()]), tol=1e-9).x

    others = np.array([refit(centre != left_out) for left_out in range(8)])
    error = np.sqrt(7 / 8 * np.sum((others - others.mean(axis=0)) ** 2, axis=0))
    expected = np.exp(t.interval(0.95, 7, refit(centre >= 0), error)).T

    steps = []
    report = fitted(XYZ, dV, centre, progress=steps.append)
    assert list(report["parameter_intervals"]) == list(TRUTH)
    close(list(report["parameter_intervals"].values()), expected, 1e-3)
    assert "{:.3f} to {:.3f}".format(*report["parameter_intervals"]["alpha"]) in str(report)
    assert steps[-1].endswith("intervals, step 8 of 8")


def test_too_few_centres():
    report = fitted(*experiment(0, centres=7))
    assert report["parameter_intervals"] is None
    assert "too few centres to give the refitted parameters intervals" in str(report)


def test_greys_leave_the_whole_range_of_n_and_sigma():
    L, steps = np.linspace(0.2, 0.9, 20), []
    XYZ = [colour.Oklab_to_XYZ(np.outer(x, [1, 0, 0])) for x in (L, L + 0.01)]
    report = fitted(XYZ, (L + 0.01) ** 1.3 - L**1.3, range(20), progress=steps.append)
    close(list(report["parameter_intervals"].values()), [[1.3, 1.3], [0.05, 5], [0.005, 50]], 1e-3)
    assert steps[-1].endswith("step 15 of 15")


@pytest.mark.slow
@pytest.mark.parametrize("bias", [0, 0.1])
def test_coverage(bias):
    hits = []
    for seed in range(40):
        intervals = fitted(*experiment(seed, bias=bias))["parameter_intervals"]
        hits.append([low <= TRUTH[name] <= high for name, (low, high) in intervals.items()])
    assert (np.mean(hits, axis=0) >= 0.85).all()
