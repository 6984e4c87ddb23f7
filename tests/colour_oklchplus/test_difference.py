import colour
import numpy as np
import pytest
from colour.adaptation import chromatic_adaptation_VonKries
from vsl_ial.datasets.distance import load_combvd

from colour_oklchplus import delta_E_Oklchplus
from oklchplus import BALANCED, FLARE, PAPER
from tests.support import GOLD, GOLD_OKLAB, PAPER_STRESS, PRESETS, close, stress

from .oracle import D50, D65, delta_E, expected_delta_E, sample

COLOURSPACES = ["CIE Lab", "CIE XYZ", "sRGB", "Oklab", "Oklch", "Oklab+", "Oklch+"]

pytestmark = pytest.mark.usefixtures("path")


@pytest.mark.parametrize(("parameters", "expected", "tolerance"), GOLD)
def test_gold(parameters, expected, tolerance):
    result = delta_E(GOLD_OKLAB, [0, 0, 0], colourspace="Oklab", parameters=parameters)
    close(result, np.linalg.norm(expected, axis=-1), tolerance)


@pytest.mark.parametrize("parameters", PRESETS)
@pytest.mark.parametrize("scale", ["reference", "1", "100"])
@pytest.mark.parametrize("colourspace", COLOURSPACES)
def test_every_colourspace_and_scale(colourspace, scale, parameters):
    XYZ = sample((2, 20), "CIE XYZ")
    values = XYZ if colourspace == "CIE XYZ" else None
    if values is None:
        values = colour.convert(XYZ, "CIE XYZ", colourspace, parameters=parameters)
    if colourspace == "sRGB":  # The host's two sRGB matrices are not exact inverses.
        XYZ = colour.sRGB_to_XYZ(values)
    reference = {"CIE Lab": 100, "Oklch": [1, 1, 360], "Oklch+": [1, 1, 360]}.get(colourspace, 1)
    a, b = values * {"reference": reference, "1": 1, "100": 100}[scale]
    with colour.domain_range_scale(scale):
        result = delta_E(a, b, colourspace=colourspace, parameters=parameters)
    close(result, expected_delta_E(*XYZ, "CIE XYZ", parameters))


@pytest.mark.parametrize(("scale", "white"), [("reference", 100), ("1", 1), ("100", 100)])
def test_black_to_white_is_one(scale, white):
    with colour.domain_range_scale(scale):
        close(delta_E([0, 0, 0], [white, 0, 0]), 1.0, 1e-5)  # the host's white is not quite neutral


def test_spellings_and_scalar():
    a, b = sample((2,))
    expected = expected_delta_E(a, b)
    for method in ["Oklch+", "oklch+", "oklchplus", "OKLCHPLUS"]:
        close(colour.delta_E(a, b, method=method), expected)
    close(delta_E_Oklchplus(a, b, colourspace="cie lab", scalar=100), 100 * expected)
    close(delta_E([0.5, 0.1, 0], [0.5, 0, 0], colourspace="Oklabplus"), 0.1)


@pytest.mark.parametrize(
    "shapes",
    [((), ()), ((1,), ()), ((5,), ()), ((), (4, 5)), ((4, 1), (1, 5)), ((2, 1, 4), (3, 1))],
)
def test_broadcasts_like_CIE_2000(shapes):
    a, b = sample(shapes[0]), sample(shapes[1], seed=1)
    result, peer = delta_E(a, b), colour.delta_E(a, b)
    assert (type(result), result.shape, result.dtype) == (type(peer), peer.shape, peer.dtype)
    close(result, expected_delta_E(a, b))


def test_illuminant_is_adapted_with_Bradford():
    Lab = sample((2, 20))
    XYZ = colour.Lab_to_XYZ(Lab, D50)
    adapted = chromatic_adaptation_VonKries(XYZ, *colour.xy_to_XYZ([D50, D65]), "Bradford")
    expected = expected_delta_E(*adapted, "CIE XYZ")
    close(delta_E(*Lab, illuminant=D50), expected)
    close(delta_E(*XYZ, illuminant=D50, colourspace="CIE XYZ"), expected)
    close(delta_E(*Lab, illuminant=D65), expected_delta_E(*Lab))


@pytest.mark.parametrize("parameters", PRESETS)
@pytest.mark.parametrize("colourspace", COLOURSPACES)
def test_axioms_hold_exactly(colourspace, parameters):
    x = sample((40,), colourspace)
    options = {"colourspace": colourspace, "parameters": parameters}
    table = delta_E(x[:, None], x[None], **options)
    assert (np.diag(table) == 0).all()
    assert (table == table.T).all()
    assert (table[:, None, :] <= table[:, :, None] + table[None] + 1e-14).all()
    assert (delta_E(x, x.copy(), **options) == 0).all()
    assert (delta_E(np.tile(x[7], (999, 1)), x[7], **options) == 0).all()


def test_COMBVD():
    results = {PAPER: [], FLARE: [], BALANCED: []}
    subsets = load_combvd()
    for subset in subsets:
        white = colour.XYZ_to_xy(subset.illuminant)
        a, b = colour.XYZ_to_Lab(subset.xyz[np.transpose(subset.pairs)], white)
        for parameters, found in results.items():
            found.extend(delta_E(a, b, illuminant=white, parameters=parameters))
        close(stress(results[PAPER][-len(a) :], subset.dv), PAPER_STRESS[subset.name], 0.05)
    dV = np.concatenate([subset.dv for subset in subsets])
    assert len(dV) == 3813
    close(stress(results[PAPER], dV), 29.09, 0.02)
    close(stress(results[BALANCED], dV), 31.09, 0.02)
    assert stress(results[FLARE], dV) <= stress(results[PAPER], dV)
