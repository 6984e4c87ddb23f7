"""Pooling, centres, weights, groups and intervals: what a verdict rests on."""

import json
from dataclasses import replace

import colour
import numpy as np
import pytest
from scipy import stats
from vsl_ial.datasets.distance import load_witt

from colour_oklchplus.evaluation import Pairs, fit, score
from colour_oklchplus.evaluation.scoring.significance import _verdict, compare, critical_F, f_test
from colour_oklchplus.evaluation.scoring.trials import Trials
from oklchplus import PAPER
from tests.colour_oklchplus.evaluation.support import TRUTH, observed, save
from tests.colour_oklchplus.oracle import expected_delta_E, sample
from tests.support import close, stress


def experiment(seed, centres, each, parameters=PAPER, bias=0.15):
    """Pairs round centres. Each centre has an error of its own, and so has each pair."""
    rng = np.random.default_rng(seed)
    centre = np.arange(centres).repeat(each)
    first = (0.02 + sample((centres,), "CIE XYZ", seed))[centre]
    second = first * rng.lognormal(0, 0.015, first.shape)
    error = rng.lognormal(0, bias, centres)[centre] * rng.lognormal(0, 0.2, len(centre))
    return (
        first,
        second,
        70 * error * expected_delta_E(first, second, "CIE XYZ", parameters),
        centre,
    )


def figures(rows):
    return [[row["STRESS"], *row["interval"], *row["its interval"]] for row in rows.values()]


def test_repeats_in_either_order_are_pooled():
    first, second, dV = observed(30, PAPER, 0.1)
    repeated = Pairs(
        [*first, *second, *first[:5]],
        [*second, *first, *second[:5]],
        [*0.5 * dV, *1.5 * dV, *dV[:5]],
    )
    for action, table in ((score, "scores"), (fit, "held_out")):
        report, clean = action(repeated), action(Pairs(first, second, dV))
        close(figures(report[table]), figures(clean[table]), 1e-3 if action is fit else 1e-9)
        assert (report["rows"], report["pairs"]) == (65, 30)
        assert "pooled: 65 rows gave 30 distinct pairs" in str(report)
        assert "pooled" not in str(clean)


def test_a_pooled_pair_has_the_mean_weight_and_the_weighted_mean_dV_of_its_repeats():
    first, second, dV = observed(12, PAPER, 0.1)
    repeats = ([*x, x[0]] for x in (first, second))
    report = score(Pairs(*repeats, [*dV, 5 * dV[0]], weight=[*[1] * 12, 3]))
    dV[0] *= (1 * 1 + 3 * 5) / (1 + 3)
    root, dE = np.sqrt([2, *[1] * 11]), expected_delta_E(first, second, "CIE XYZ")
    close(report["scores"]["Oklch+"]["STRESS"], stress(root * dE, root * dV), 1e-9)


def test_the_F_tests_degrees_of_freedom():
    """For 3 pairs both are 2, and then the distribution function is F / (1 + F)."""
    close(critical_F(3), 0.025 / 0.975)
    assert critical_F(1) == 0


def test_the_F_test_has_two_tails():
    """For 3 pairs, one STRESS must be over √39 = 6.245 times the other."""
    results = [f_test(value, 10, 3) for value in (1.6, 1.61, 62.4, 62.5)]
    assert results == ["better", "tie", "tie", "worse"]


def test_the_mean_over_groups_is_judged_on_the_centres_of_all():
    first, second, dV, centre = experiment(0, 12, 5)
    report = score(Pairs(first, second, dV, centre=centre, group=centre % 3))
    assert report["groups"]["0"]["scores"]["CIEDE2000"]["verdict"] == "too few centres"
    assert report["mean_over_groups"]["CIEDE2000"]["verdict"] == "tie"


@pytest.mark.parametrize(("centres", "each"), [(15, 1), (10, 8)])
@pytest.mark.slow
def test_false_wins_are_rare(centres, each):
    """No gain is there to find, and each pair has a row for each of 12 observers."""
    wins = 0
    for seed in range(20):
        first, second, dV, _ = (x.repeat(12, axis=0) for x in experiment(seed, centres, each))
        dV = dV * np.random.default_rng(seed).lognormal(0, 0.1, len(dV))
        wins += "beats" in str(fit(Pairs(first, second, dV)))
    assert wins <= 1  # the nominal 5%


def test_a_true_gain_is_found():
    first, second, dV, centre = experiment(0, 30, 10, TRUTH, bias=0.05)
    assert fit(Pairs(first, second, dV, centre=centre))["verdict"] == "better"


def test_Witt_has_too_few_centres_and_its_refit_does_not_carry_over():
    (witt,) = load_witt()
    XYZ = witt.xyz[np.transpose(witt.pairs)]
    report = fit(Pairs(*XYZ, witt.dv, witt.illuminant))
    paper, refitted = report["fit"].values()
    assert refitted["STRESS"] < paper["STRESS"] - 5
    assert refitted["cross-validated"] > paper["cross-validated"] + 2
    assert report["verdict"] == "too few centres"
    assert "they count as 5" in report["clustering"]  # grey, red, yellow, green and blue
    assert "beats" not in str(report)


def test_folds_hold_out_whole_centres():
    """With five centres each is a fold, so the paper's row can be derived by hand."""
    first, second, dV, centre = experiment(1, 5, 6)
    dE, predicted = expected_delta_E(first, second, "CIE XYZ"), np.empty(30)
    for test in centre == np.arange(5)[:, None]:
        predicted[test] = dE[test] * (dE[~test] @ dV[~test]) / (dE[~test] @ dE[~test])
    for given in (None, [f"tile {label}" for label in centre]):
        report = fit(Pairs(first, second, dV, centre=given))
        close(report["fit"]["paper"]["cross-validated"], stress(predicted, dV), 1e-9)
        assert report["centres"] == 5


def test_one_centre(command, tmp_path):
    file = save(tmp_path / "pairs.csv", *experiment(0, 1, 20)[:3])
    scored, fitted = (
        json.loads(command(x, file, "--xyz-scale", 1, "--json")[1]) for x in ("score", "fit")
    )
    assert {(row["interval"], row["verdict"]) for row in scored["scores"].values()} == {
        (None, "too few centres")
    }
    assert (fitted["fit"]["refitted"]["cross-validated"], fitted["verdict"]) == (
        None,
        "too few centres",
    )


def test_an_even_spread_is_not_chained_into_one_centre():
    Lab = np.linspace([20, 0, 0], [90, 60, 60], 400)
    assert score(Pairs(*colour.Lab_to_XYZ([Lab, Lab + 0.5]), np.ones(400)))["centres"] >= 6


def test_intervals_against_SciPys_bootstrap_of_centres():
    first, second, dV, centre = experiment(0, 25, 6)
    row = score(Pairs(first, second, dV, centre=centre))["scores"]["Oklch+"]
    assert row == score(Pairs(first, second, dV, centre=centre))["scores"]["Oklch+"]
    Lab = colour.XYZ_to_Lab([first, second], colour.XYZ_to_xy([0.95047, 1, 1.08883]))
    ours, theirs = expected_delta_E(first, second, "CIE XYZ"), colour.delta_E(*Lab)

    def statistic(centres):
        pairs = np.arange(150).reshape(25, 6)[centres].ravel()
        value = stress(ours[pairs], dV[pairs])
        return np.array([value, value - stress(theirs[pairs], dV[pairs])])

    ends = stats.bootstrap([np.arange(25)], statistic, method="percentile", random_state=1)
    expected = np.transpose(ends.confidence_interval)
    # Two sets of random draws agree to a few hundredths of the interval's width.
    close(
        (np.array([row["interval"], row["its interval"]]) - expected) / np.diff(expected),
        np.zeros((2, 2)),
        0.05,
    )
    close(row["less CIEDE2000"], statistic(np.arange(25))[1], 1e-9)


def test_weights_centres_and_groups_from_a_file(command, tmp_path):
    first, second, dV, centre = experiment(0, 12, 5)
    weight, site = np.arange(60) % 4, centre % 3
    dV = dV * (1 + 4 * site)  # each site has its own unit
    header = "X1,Y1,Z1,X2,Y2,Z2,dV,Weight,colour center,site"
    file = save(tmp_path / "pairs.csv", first, second, dV, weight, centre // 2, site, header=header)
    report = json.loads(command("score", file, "--xyz-scale", 1, "--by", "site", "--json")[1])
    assert (report["pairs"], report["centres"], len(report["groups"])) == (45, 6, 3)
    assert "weight 0 are left out: 15" in report["weights"]

    def repeated(part, dE):
        return stress(*(np.repeat(x[part], weight[part]) for x in (dE, dV)))

    dE = expected_delta_E(first, second, "CIE XYZ")
    close(report["scores"]["Oklch+"]["STRESS"], repeated(site >= 0, dE), 1e-9)
    apart = [repeated(site == label, dE) for label in range(3)]
    close([group["scores"]["Oklch+"]["STRESS"] for group in report["groups"].values()], apart, 1e-9)
    mean = report["mean_over_groups"]["Oklch+"]
    close(mean["STRESS"], np.mean(apart), 1e-9)
    assert (
        mean["interval"][0]
        < mean["STRESS"]
        < mean["interval"][1]
        < report["scores"]["Oklch+"]["STRESS"]
    )


def test_a_fit_follows_the_weights():
    first, second, right = observed(60, TRUTH)
    dV = np.where(np.arange(60) < 40, right, observed(60, PAPER)[2])
    report = fit(Pairs(first, second, dV, weight=np.where(np.arange(60) < 40, 1, 1e-9)))
    close(list(report["parameters"].values()), [1.1, 0.6, 0.2], 1e-3)


def test_groups_that_share_their_pairs_add_no_certainty():
    first, second, dV = observed(20, PAPER, 0.2)
    thrice = [np.concatenate([x] * 3) for x in (first, second, dV)]
    report = score(Pairs(*thrice, group=np.repeat(["A", "B", "C"], 20)))
    close(figures(report["mean_over_groups"]), figures(report["scores"]), 1e-9)
    tests = [[row["F-test"] for row in report[x].values()] for x in ("mean_over_groups", "scores")]
    assert tests[0] == tests[1]


def test_a_formula_is_not_better_if_one_centre_makes_all_its_lead():
    """CIEDE2000 is exact but for one centre of ten, which a third of the draws leave out.

    There Oklab's error is the same small one as elsewhere. So Oklab wins by the F-test, but in
    those draws it loses, and the interval of the difference holds 0.
    """
    XYZ = sample((2, 200), "CIE XYZ")
    trials = replace(Trials.of(XYZ, np.ones(200)), centre=np.arange(200) // 20)
    predictions = {"CIEDE2000": 1 + (trials.centre == 0), "Oklab": 1 + np.resize([0.1, -0.1], 200)}
    ratio = stress(predictions["Oklab"], trials.dV) / stress(predictions["CIEDE2000"], trials.dV)
    assert ratio**2 < stats.f.ppf(0.025, 199, 199)

    for name, baseline, by_F in [("Oklab", "CIEDE2000", "better"), ("CIEDE2000", "Oklab", "worse")]:
        row = compare([(trials, predictions)], baseline)[name]
        low, high = row["its interval"]
        assert low < 0 < high
        assert (row["F-test"], row["verdict"]) == (by_F, "tie")


def test_the_report_counts_weights_centres_and_whites():
    first, second, dV = observed(18, PAPER, 0.1)
    whites = np.array([0.95, 1, 1.09]) + np.arange(18)[:, None] % 6 * [0.01, 0, 0]
    options = {"weight": [0, 0, *[1, 3] * 8], "centre": np.arange(18) // 2}
    report = score(Pairs(first, second, dV, whites, **options))
    assert report["white"].endswith("98, 100, 109; and 2 more.")
    kish = 32**2 / (8 * 1 + 8 * 9)
    assert f"count as {kish:.0f} in the F-test. Rows of weight 0 are left out: 2." in str(report)
    assert report["clustering"] == "Colour centres: 8, as given."
    assert "weights" not in score(Pairs(first, second, dV))


def test_the_report_speaks_of_adaptation_only_under_another_white():
    first, second, dV = observed(12, PAPER, 0.1)
    assert "adaptation" not in score(Pairs(first, second, dV, [0.95046, 1, 1.08906]))
    assert "with Bradford" in score(Pairs(first, second, dV, [0.9642, 1, 0.8251]))["adaptation"]


def test_colours_and_their_white_on_0_to_100():
    first, second, dV = observed(12, PAPER, 0.1)
    report = score(Pairs(100 * first, 100 * second, dV, [96.42, 100, 82.51]))
    assert report["white"] == "XYZ of the white: 96.42, 100, 82.51."


def test_centres_of_little_weight_count_for_little():
    first, second, dV, centre = experiment(0, 12, 5)
    report = score(Pairs(first, second, dV, centre=centre, weight=np.where(centre < 4, 1, 1e-6)))
    assert "they count as 4. That is too few to judge" in report["clustering"]


@pytest.mark.parametrize(
    ("by_F", "interval", "verdict"),
    [
        ("better", [-3, -0.1], "better"),
        ("better", [-3, 0], "tie"),
        ("worse", [0.1, 3], "worse"),
        ("worse", [0, 3], "tie"),
        ("better", [0.1, 3], "tie"),
        ("better", None, "tie"),
    ],
)
def test_a_verdict_needs_both_tests_and_eight_centres(by_F, interval, verdict):
    assert _verdict(by_F, interval, centres=8) == verdict
    assert _verdict(by_F, interval, centres=7) == "too few centres"


def test_if_all_centres_are_alike_every_draw_has_the_same_STRESS():
    trials = Trials.of(sample((2, 20), "CIE XYZ"), np.ones(20))
    trials, dE = replace(trials, centre=np.arange(20) // 2), np.resize([1.0, 2.0], 20)
    row = compare([(trials, {"Oklab": dE})], "Oklab")["Oklab"]
    close(row["interval"], [stress(dE, trials.dV)] * 2, 1e-9)
