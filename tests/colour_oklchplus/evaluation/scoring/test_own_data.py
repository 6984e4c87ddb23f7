import json

import colour
import numpy as np
import pytest
from vsl_ial.datasets.distance import load_combvd

from coloraide_oklchplus import Color
from colour_oklchplus.evaluation import Pairs, fit, score
from oklchplus import PAPER, Parameters
from tests.colour_oklchplus.oracle import expected_delta_E, sample
from tests.support import close, python, stress

TRUTH = Parameters(1.1, 0.6, 0.2)


def observed(count, parameters, noise=0.0):
    rng = np.random.default_rng(0)
    first = sample((count,), "CIE XYZ")
    second = first * rng.lognormal(0, 0.03, first.shape)
    dV = 70 * expected_delta_E(first, second, "CIE XYZ", parameters)
    return first, second, dV * rng.lognormal(0, noise, count)


def save(path, *columns, header="X1,Y1,Z1,X2,Y2,Z2,dV"):
    np.savetxt(path, np.column_stack(columns), delimiter=",", header=header, comments="")
    return path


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
    scores = json.loads(command("score", file, "--json")[1])["scores"]
    close([scores[name]["STRESS"] for name in ("Oklch+", "CIEDE2000")], [29.09, 29.13], 0.011)
    fitted = json.loads(command("fit", file, "--json")[1])["parameters"]
    close(list(fitted.values()), [0.7327, 0.8677, 0.3358], 1e-4)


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


def test_cross_validation_shows_an_overfit():
    report = fit(Pairs(*observed(12, PAPER, 0.3)))
    paper, refitted = report["fit"].values()
    assert refitted["STRESS"] < paper["STRESS"]
    assert refitted["cross-validated"] > paper["cross-validated"]
    assert "does not beat" in str(report)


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
    ],
)
def test_bad_pairs(change, message):
    with pytest.raises(ValueError, match=message):
        Pairs(**{"XYZ_1": [[0.2] * 3] * 2, "XYZ_2": [[0.3] * 3] * 2, "dV": [1, 1], **change})


def test_without_the_extra(tmp_path):
    printed = python(
        """
        import contextlib, sys
        sys.modules.update(dict.fromkeys(["scipy", "matplotlib", "vsl_ial", "openpyxl"]))
        from colour_oklchplus.evaluation._cli import main
        with contextlib.redirect_stderr(sys.stdout):
            print(main(["paper", "--figures", "figures"]))
    """,
        cwd=tmp_path,
    )
    message, status = printed.splitlines()
    assert "needs scipy, vsl_ial, matplotlib: install oklchplus[eval]" in message
    assert status == "1"
    assert not list(tmp_path.iterdir())
