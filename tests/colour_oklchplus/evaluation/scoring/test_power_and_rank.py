"""The power correction against a search of a grid, and τ-b against a count of all pairs."""

import re

import numpy as np
import pytest

from colour_oklchplus.evaluation import Pairs, score
from oklchplus import PAPER
from tests.colour_oklchplus.evaluation.support import by_definition, observed
from tests.colour_oklchplus.oracle import expected_delta_E
from tests.support import close

KEYS = ("exponent", "power STRESS", "tau")
FIRST, SECOND, NOISY = observed(80, PAPER, 0.2)
DE = expected_delta_E(FIRST, SECOND, "CIE XYZ")
DV = (NOISY**0.7).round(1)  # with ties


def measures(scores):
    return [scores["Oklch+"][key] for key in KEYS]


def test_the_weights_count_in_the_power_but_not_in_tau():
    weight = np.random.default_rng(1).uniform(0.1, 5, 80)
    report = score(Pairs(FIRST, SECOND, DV, weight=weight))
    close(measures(report["scores"]), by_definition(DE, DV, weight), 2e-4)
    assert "power_and_rank_note" not in report


def test_they_are_a_second_table_with_the_fitted_figure_marked():
    text = re.sub(" +", " ", str(score(Pairs(FIRST, SECOND, DV))))
    first, second = re.findall(r"(?m)^\| \| .*", text)
    assert first == (
        "| | STRESS | interval | STRESS minus CIEDE2000's | interval of the difference | F-test | "
        "verdict |"
    )
    assert second == "| | exponent | power STRESS | tau |"
    _, power_STRESS, tau = by_definition(DE, DV)
    assert f" | {power_STRESS:.3f}* | {tau:.3f} |" in text


@pytest.mark.parametrize(("exponent", "bound"), [(0.1, 0.3), (2, 1.5)])
def test_an_exponent_at_a_bound(exponent, bound):
    report = score(Pairs(FIRST, SECOND, DE**exponent))
    assert measures(report["scores"])[::2] == [bound, pytest.approx(1)]
    assert re.search(r"ended at a bound for: Oklch\+;", str(report))


def test_thresholds_have_neither_measure():
    """Each is repeated under other weights, whose mean leaves rounding errors."""
    first, second = np.tile([FIRST, SECOND], (3, 1))
    weight = np.random.default_rng(1).random(240)
    report = score(Pairs(first, second, np.full(240, 0.7), weight=weight))
    assert {row[key] for row in report["scores"].values() for key in KEYS} == {None}
    assert str(report).count("All visual differences are equal") == 1
    assert "Power correction" not in str(report)


def test_each_group_has_its_own_and_the_mean_leaves_out_thresholds():
    dV = np.concatenate([DV[:30], 9 * NOISY[30:60], np.ones(20)])
    report = score(Pairs(FIRST, SECOND, dV, group=["a"] * 30 + ["b"] * 30 + ["c"] * 20))
    expected = [by_definition(DE[part], dV[part]) for part in (slice(30), slice(30, 60))]
    a, b, c = (measures(group["scores"]) for group in report["groups"].values())
    close([a, b], expected, 2e-4)
    assert c == [None] * 3
    assert "are equal" in report["groups"]["c"]["power_and_rank_note"]
    close(measures(report["mean_over_groups"]), np.mean(expected, axis=0), 2e-4)
    assert str(report).count("Power correction") == 4


@pytest.mark.parametrize("unit", [1e-14, 1e9])
def test_the_unit_of_the_visual_differences_does_not_matter(unit):
    first, second, dV = observed(30, PAPER, 0.1)
    exponent, _, tau = by_definition(expected_delta_E(first, second, "CIE XYZ"), dV)
    row = score(Pairs(first, second, unit * dV))["scores"]["Oklch+"]
    close([row["exponent"], row["tau"]], [exponent, tau], 1e-3)
