"""A preset has one name and one rate to CIEDE2000, in the reference and in both hosts."""

import colour
import numpy as np
import pytest

import colour_oklchplus as plus
import oklchplus
from coloraide_oklchplus import Color, DEOkLChPlus, OklabPlus
from colour_oklchplus.evaluation.scoring.formulas import FORMULAS
from colour_oklchplus.evaluation.study import training
from colour_oklchplus.evaluation.study.datasets import combvd
from oklchplus import PAPER, Parameters

from .colour_oklchplus.oracle import expected_delta_E
from .support import PRESETS_BY_NAME, close

A, B = [47, 68, 48], [47, 70, 54]
X, Y = Color("lab-d65", A), Color("lab-d65", B)
each_preset = pytest.mark.parametrize(("name", "preset"), PRESETS_BY_NAME.items())


def methods(name):
    return ["Oklch+", "oklchplus"] if name == "paper" else [f"Oklch+ {name}", f"oklchplus-{name}"]


@each_preset
def test_methods_by_name(name, preset):
    expected = expected_delta_E(A, B, parameters=preset)
    for method in methods(name):
        close(colour.delta_E(A, B, method, scalar=2, textiles=True), 2 * expected)
        close(colour.delta_E(A, B, method, parameters=PAPER), expected_delta_E(A, B))


@each_preset
def test_parameters_by_name(name, preset):
    Lab = [0.5, 0.1, 0.1]
    for call in [
        lambda p: oklchplus.delta_e(Lab, [1, 0, 0], p),
        lambda p: oklchplus.oklab_to_oklabplus(Lab, p),
        lambda p: oklchplus.oklabplus_to_oklab(Lab, p),
        lambda p: colour.delta_E(A, B, "Oklch+", parameters=p),
        lambda p: colour.convert(Lab, "sRGB", "Oklch+", parameters=p),
        lambda p: plus.Oklabplus_to_RGB([0.5, 0.6, 0], parameters=p, gamut="chroma"),
        lambda p: X.delta_e(Y, method="oklchplus", parameters=p),
        lambda p: X.mix("black", method="oklchplus-even", parameters=p)[:],
        lambda p: type("Mine", (OklabPlus,), {"PARAMETERS": p})().from_base(Lab),
    ]:
        for spelling in (name, name.upper(), *methods(name)):
            close(call(spelling), call(preset), 0)


@each_preset
def test_the_evaluation_scores_it_and_knows_its_training_data(name, preset):
    (formula, _), pairs = methods(name), combvd()[0].select(slice(20))
    close(FORMULAS[formula](pairs), expected_delta_E(*pairs.Oklab, "Oklab", preset))
    assert "COMBVD" in training.data_of(formula)


@each_preset
def test_the_rates_come_from_COMBVD(name, preset):
    a, b = combvd()[0].Lab
    rate = colour.delta_E(a, b).sum() / expected_delta_E(a, b, parameters=preset).sum()
    first, second = methods(name)
    for call in [
        lambda **scalar: colour.delta_E(A, B, first, **scalar),
        lambda **scalar: colour.delta_E(A, B, "Oklch+", parameters=preset, **scalar),
        lambda **scalar: X.delta_e(Y, method=second, **scalar),
        lambda **scalar: DEOkLChPlus(**scalar).distance(X, Y, parameters=name),
    ]:
        close(call(scalar="CIEDE2000") / call(), np.round(rate))


def test_other_parameters_have_no_rate():
    options = {"scalar": "CIEDE2000", "parameters": Parameters(alpha=0.8)}
    for call in [
        lambda: colour.delta_E(A, B, "Oklch+", **options),
        lambda: X.delta_e(Y, method="oklchplus", **options),
        lambda: DEOkLChPlus(**options),
    ]:
        with pytest.raises(ValueError, match=r"presets only.*oklchplus-eval fit"):
            call()


@pytest.mark.parametrize("name", ["", "balance", "oklch"])
def test_an_unknown_name_lists_the_presets(name):
    with pytest.raises(ValueError, match=", ".join(map(repr, PRESETS_BY_NAME))):
        oklchplus.delta_e([0, 0, 0], [1, 0, 0], name)


def test_a_factor_of_0_would_pass_everything_and_is_refused():
    with pytest.raises(ValueError, match="scalar must be a finite number and positive"):
        colour.delta_E(A, B, "Oklch+", scalar=0)
