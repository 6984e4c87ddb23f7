"""The warnings about visual differences, for pairs that come from arrays."""

import colour
import numpy as np
import pytest

from colour_oklchplus.evaluation import Pairs, score
from oklchplus import PAPER
from tests.colour_oklchplus.evaluation.support import observed

FIRST, SECOND, DV = observed(40, PAPER, 0.1)


def warning(dV, **options):
    return score(Pairs(FIRST, SECOND, dV, **options)).get("data_warning", "")


def test_ratings_of_similarity_on_0_to_1():
    assert "dV falls as the colour difference grows, so" in warning(1 - DV / (2 * DV.max()))


def test_each_group_is_judged_on_its_own_scale():
    group = np.where(np.arange(40) < 30, "lab", "web")
    assert warning(np.where(group == "web", 1000 * DV, DV), group=group) == ""
    dV = np.where(np.arange(40) == 35, 9999, DV)
    assert "pair 36 has dV 9999, where the median in the group 'web'" in warning(dV, group=group)


def test_missing_values_are_counted_unless_they_have_no_weight():
    is_missing = np.isin(np.arange(40), [4, 9, 20])
    dV = np.where(is_missing, 9999, DV)
    assert "pair 5 has dV 9999" in warning(dV)
    assert "The same goes for 2 more" in warning(dV)
    assert warning(dV, weight=1.0 * ~is_missing) == ""


@pytest.mark.parametrize("unit", [1e-3, 1, 1e3])
def test_an_outlier_is_large_beside_both_the_median_and_its_own_colours(unit):
    """Greys whose dV is their step in lightness, but for the last pair."""

    def is_reported(last_step, last_dV):
        steps = np.array([*np.linspace(2, 3, 20), last_step])
        Lab = [np.outer(L, [1, 0, 0]) for L in (50 - steps / 2, 50 + steps / 2)]
        dV = unit * np.array([*steps[:-1], last_dV])
        return "data_warning" in score(Pairs(*colour.Lab_to_XYZ(Lab), dV))

    assert is_reported(2.5, 40)
    assert not is_reported(40, 40)
    assert not is_reported(0.1, 2.5)
