import json

import colour
import numpy as np
import pytest
from colour.adaptation import chromatic_adaptation_VonKries
from scipy.optimize import minimize
from vsl_ial.datasets.distance import load_combvd

from coloraide_oklchplus import Color
from colour_oklchplus.evaluation import Pairs, fit, score
from oklchplus import BALANCED, PAPER, Parameters
from tests.colour_oklchplus.evaluation.support import TRUTH, observed, save
from tests.colour_oklchplus.oracle import expected_delta_E
from tests.support import close, stress


def test_score():
    first, second, dV = observed(60, PAPER, 0.05)
    scores = score(Pairs(first, second, dV))["scores"]
    values = [row["STRESS"] for row in scores.values()]
    assert values == sorted(values)
    assert next(iter(scores)) == "Oklch+"
    close(scores["Oklch+"]["STRESS"], stress(expected_delta_E(first, second, "CIE XYZ"), dV), 1e-9)
    Oklab = colour.XYZ_to_Oklab([first, second]) * [1, 2, 2]
    close(
        scores["Oklab, 2a 2b"]["STRESS"],
        stress(np.linalg.norm(Oklab[0] - Oklab[1], axis=-1), dV),
        1e-9,
    )
    Lab = colour.XYZ_to_Lab([first, second], colour.XYZ_to_xy([0.95047, 1, 1.08883]))
    for name in ["CIE 1976", "CIE 1994", "DIN99"]:
        close(scores[name]["STRESS"], stress(colour.delta_E(*Lab, method=name), dV), 1e-9)


def test_COMBVD_as_a_users_file(command, tmp_path):
    rows = [
        [*100 * s.xyz[i], *100 * s.xyz[j], dV, *100 * s.illuminant]
        for s in load_combvd()
        for (i, j), dV in zip(s.pairs, s.dv, strict=True)
    ]
    file = save(tmp_path / "pairs.csv", rows, header="X1,Y1,Z1,X2,Y2,Z2,dV,X0,Y0,Z0")
    report = json.loads(command("score", file, "--json")[1])

    # COMBVD repeats a few pairs. The paper keeps them, and `score` pools them.
    repeats = {}
    for row in rows:
        key = frozenset([tuple(row[:3]), tuple(row[3:6])]), tuple(row[7:])
        repeats.setdefault(key, []).append(row)
    pooled = np.array([np.mean(same, axis=0) for same in repeats.values()]) / 100
    assert (report["rows"], report["pairs"]) == (3813, len(pooled)) == (3813, 3740)
    XYZ = chromatic_adaptation_VonKries(
        [pooled[:, :3], pooled[:, 3:6]], pooled[:, 7:], [0.95047, 1, 1.08883], "Bradford"
    )
    for name, parameters in {"Oklch+": PAPER, "Oklch+ balanced": BALANCED}.items():
        expected = stress(expected_delta_E(*XYZ, "CIE XYZ", parameters), pooled[:, 6])
        close(report["scores"][name]["STRESS"], expected, 1e-9)
    fitted = json.loads(command("fit", file, "--json")[1])["parameters"]
    L, a, b = np.moveaxis(colour.XYZ_to_Oklab(XYZ), -1, 0)

    def objective(x):
        C = np.hypot(a, b)
        ab = (a + 1j * b) / C * C ** x[1] / (C ** x[1] + x[2] ** x[1])
        return stress(np.hypot(L[0] ** x[0] - L[1] ** x[0], abs(ab[0] - ab[1])), pooled[:, 6])

    close(
        list(fitted.values()),
        minimize(objective, [0.73, 0.87, 0.34], bounds=[(0.1, 2)] * 3, tol=1e-12).x,
        1e-4,
    )


def test_fit_finds_the_truth_and_its_line_works_in_both_hosts(command, tmp_path):
    file = save(tmp_path / "pairs.csv", *observed(80, TRUTH))
    status, output, progress = command("fit", file, "--xyz-scale", 1)
    assert status == 0
    assert "fold 5 of 5" in progress
    assert "refit beats" in output
    assert "Warning" not in output
    parameters = eval(output.splitlines()[-1])
    close([parameters.alpha, parameters.n, parameters.sigma], [1.1, 0.6, 0.2], 1e-3)
    # Chroma σ maps to one half.
    grey, coloured = [1, 0, 0], [1, 0.2, 0]
    options = {"method": "oklchplus", "parameters": parameters}
    close(colour.delta_E(grey, coloured, colourspace="Oklab", **options), 0.5, 1e-3)
    close(Color("oklab", grey).delta_e(Color("oklab", coloured), **options), 0.5, 1e-3)


def test_fit_with_the_balanced_presets_toe(command, tmp_path):
    truth = Parameters(1.1, 0.6, 0.2, toe=0.01)
    file = save(tmp_path / "pairs.csv", *observed(80, truth))
    report = json.loads(command("fit", file, "--xyz-scale", 1, "--preset", "balanced", "--json")[1])
    assert eval(report["code"]) == Parameters(**report["parameters"])
    close(list(report["parameters"].values()), [1.1, 0.6, 0.2, 0.01], 1e-3)
    assert list(report["fit"]) == ["paper", "balanced", "refitted"]
    # The data have no noise, so any part of them gives the truth, if its fit has the toe too.
    close(report["fit"]["refitted"]["cross-validated"], 0, 1e-2)
    close(list(report["parameter_intervals"].values()), [[1.1] * 2, [0.6] * 2, [0.2] * 2], 1e-3)
    assert report["conclusion"].endswith("the refit beats the balanced preset.")
    with pytest.raises(ValueError, match="preset must be one of"):
        fit(Pairs(*observed(12, PAPER)), preset=BALANCED)


@pytest.mark.slow
def test_cross_validation_shows_an_overfit():
    first, second, dV = observed(120, PAPER, 0.3)
    reports = [fit(Pairs(first[i::10], second[i::10], dV[i::10])) for i in range(10)]
    gains = np.array(
        [
            [
                r["fit"]["paper"][key] - r["fit"]["refitted"][key]
                for key in ("STRESS", "cross-validated")
            ]
            for r in reports
        ]
    )
    assert gains[:, 0].min() > 0 > gains[:, 1].mean()
    assert not any("beats" in str(report) for report in reports)


def test_greys_say_nothing_of_chroma():
    L = np.linspace(0.2, 0.9, 20)
    first, second = (colour.Oklab_to_XYZ(np.outer(x, [1, 0, 0])) for x in (L, L + 0.01))
    report = fit(Pairs(first, second, (L + 0.01) ** 1.3 - L**1.3))
    close(report["parameters"]["alpha"], 1.3, 1e-3)
    assert report["warning"].endswith("pin down n, sigma.")


def test_data_that_cannot_be_scored():
    first, second, dV = observed(12, PAPER)
    for action in (score, fit):
        for pairs in (Pairs(first, first, dV), Pairs(first, second, 0 * dV)):
            with pytest.raises(ValueError, match="none has two different colours"):
                action(pairs)
        with pytest.raises(TypeError, match="read_pairs"):
            action("pairs.csv")
    with pytest.raises(ValueError, match="found 9, need at least 10"):
        fit(Pairs(first[:9], second[:9], dV[:9]))
    first[4] = -0.2
    with pytest.raises(ValueError, match="pair 5 is no real colour"):
        score(Pairs(first, second, dV))


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"dV": [1, -1]}, '"dV"'),
        ({"dV": [1, 1, 1]}, '"XYZ_1".*shape'),
        ({"XYZ_2": [[np.nan] * 3] * 2}, '"XYZ_2".*finite'),
        ({"XYZ_2": [[40] * 3] * 2}, '"XYZ_2".*one scale'),
        ({"white": [1, 0, 1]}, '"white"'),
        ({"weight": [1, -1]}, '"weight"'),
        ({"weight": [0, 0]}, '"weight"'),
        ({"weight": [1]}, '"weight"'),
        ({"centre": ["a"]}, '"centre"'),
        ({"group": ["a", None]}, '"group"'),
        ({"group": [1, np.nan]}, '"group"'),
    ],
)
def test_bad_pairs(change, message):
    with pytest.raises(ValueError, match=message):
        Pairs(**{"XYZ_1": [[0.2] * 3] * 2, "XYZ_2": [[0.3] * 3] * 2, "dV": [1, 1], **change})
