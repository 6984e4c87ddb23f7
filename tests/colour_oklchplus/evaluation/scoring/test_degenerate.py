"""Data with nothing to score, and a fit that fails."""

from types import SimpleNamespace

import numpy as np
import pytest
import scipy.optimize

from colour_oklchplus.evaluation import Pairs, fit, score
from colour_oklchplus.evaluation.scoring import doubts
from tests.colour_oklchplus.oracle import sample

XYZ = sample((2, 12), "CIE XYZ")


def test_repeated_pairs_count_once():
    with pytest.raises(ValueError, match="found 2 distinct in 6 rows"):
        score(Pairs(*XYZ[:, [0, 1] * 3], np.ones(6)))


def test_a_fit_that_does_not_converge_is_an_error(monkeypatch):
    failure = SimpleNamespace(success=False, message="Too many evaluations")
    monkeypatch.setattr(scipy.optimize, "minimize", lambda *_, **__: failure)
    with pytest.raises(ValueError, match="did not converge: Too many evaluations"):
        fit(Pairs(*XYZ, np.ones(12)))


def test_equal_colours_give_no_measure_of_an_outlier():
    assert not doubts._are_outliers(np.array([1.0, 99.0]), np.zeros(2)).any()
