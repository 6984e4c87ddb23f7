import dataclasses

import colour
import numpy as np
import pytest
from colour.adaptation import chromatic_adaptation_VonKries
from vsl_ial.datasets.distance import load_combvd

from colour_oklchplus import Oklabplus_to_XYZ, XYZ_to_Oklabplus, delta_E_Oklchplus
from oklchplus import BALANCED, FLARE, PAPER
from tests.support import GOLD, GOLD_OKLAB, PAPER_STRESS, PRESETS, close, stress

from .oracle import D50, D65, delta_E, expected_delta_E, expected_Oklabplus, sample

COLOURSPACES = ["CIE Lab", "CIE XYZ", "sRGB", "Oklab", "Oklch", "Oklab+", "Oklch+"]


@pytest.mark.parametrize(("parameters", "expected", "tolerance"), GOLD)
def test_gold(path, parameters, expected, tolerance):
    result = delta_E(GOLD_OKLAB, [0, 0, 0], colourspace="Oklab", parameters=parameters)
    close(result, np.linalg.norm(expected, axis=-1), tolerance)


@pytest.mark.parametrize("parameters", PRESETS)
@pytest.mark.parametrize("scale", ["reference", "1", "100"])
@pytest.mark.parametrize("colourspace", COLOURSPACES)
def test_every_colourspace_and_scale(path, colourspace, scale, parameters):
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
def test_broadcasts_like_CIE_2000(path, shapes):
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
def test_axioms_hold_exactly(path, colourspace, parameters):
    x = sample((40,), colourspace)
    options = {"colourspace": colourspace, "parameters": parameters}
    table = delta_E(x[:, None], x[None], **options)
    assert (np.diag(table) == 0).all()
    assert (table == table.T).all()
    assert (table[:, None, :] <= table[:, :, None] + table[None] + 1e-14).all()
    assert (delta_E(x, x.copy(), **options) == 0).all()
    assert (delta_E(np.tile(x[7], (999, 1)), x[7], **options) == 0).all()


@pytest.mark.parametrize("scale", ["reference", "100"])
@pytest.mark.parametrize("shape", [(), (1,), (20,)])
def test_whites_as_xyY_and_one_for_each_colour(shape, scale):
    rng = np.random.default_rng(0)
    xyY = [*D50, 0.8] * rng.uniform(0.9, 1.1, (*shape, 3))
    Lab, whites = sample((2, 20)), colour.xy_to_XYZ(xyY[..., :2])
    XYZ = colour.Lab_to_XYZ(Lab, xyY)
    adapted = chromatic_adaptation_VonKries(
        XYZ / xyY[..., 2:], whites, colour.xy_to_XYZ(D65), "Bradford"
    )
    expected, unit = expected_delta_E(*adapted, "CIE XYZ"), 100 if scale == "100" else 1
    coordinates = expected_Oklabplus(adapted, "CIE XYZ")
    with colour.domain_range_scale(scale):
        close(delta_E(*Lab, illuminant=xyY), expected)
        close(delta_E(*XYZ * unit, illuminant=xyY, colourspace="CIE XYZ"), expected)
        close(XYZ_to_Oklabplus(XYZ * unit, illuminant=xyY) / unit, coordinates)
        close(Oklabplus_to_XYZ(coordinates * unit, illuminant=xyY) / unit, XYZ)


def test_only_convert_does_not_adapt():
    Lab = np.array([[60, 0, 0], [60, 0, 3]])
    direct = XYZ_to_Oklabplus(colour.Lab_to_XYZ(Lab, D50), illuminant=D50)
    close(np.linalg.norm(direct[0] - direct[1]), delta_E(*Lab, illuminant=D50))
    unadapted = expected_Oklabplus(colour.Lab_to_XYZ(Lab, D50), "CIE XYZ")
    close(colour.convert(Lab / 100, "CIE Lab", "Oklab+", illuminant=D50), unadapted)


@pytest.mark.parametrize("white", [D50, [*D50, 1], [*D50, 0.9], [D50] * 3])
def test_the_hosts_metamerism_indices(white):
    """These are the host's only callers of delta_E. They hand it their own keywords."""
    XYZ = sample((4, 3), "CIE XYZ")
    Lab = colour.XYZ_to_Lab([XYZ[1], XYZ[0] - (XYZ[2] - XYZ[3])], white)
    options = {"method": "Oklch+", "illuminant": white, "textiles": True}
    expected = delta_E(*Lab, illuminant=D50)
    close(colour.difference.XYZ_to_metamerism_index(*XYZ, "Additive", **options), expected)
    zero = np.zeros(3)
    close(colour.difference.Lab_to_metamerism_index(*Lab[::-1], zero, zero, **options), expected)


def next_releases_delta_E(a, b, method, additional_data=False, **options):
    """The host's development branch passes this keyword whether or not a method has it."""
    function = colour.DELTA_E_METHODS[method]
    options = colour.utilities.filter_kwargs(function, **options)
    return function(a, b, additional_data=additional_data, **options)


@pytest.mark.parametrize("parameters", PRESETS)
@pytest.mark.parametrize("shape", [(), (0,), (3, 9)])
def test_additional_data(path, parameters, shape):
    a, b = sample(shape), sample((), seed=1)
    options = {"parameters": parameters, "scalar": 100}
    expected = 100 * expected_delta_E(a, b, parameters=parameters)
    close(next_releases_delta_E(a, b, "Oklch+", **options), expected, 1e-10)
    result = next_releases_delta_E(a, b, "Oklch+", True, **options)
    assert [field.name for field in dataclasses.fields(result)] == ["dE", "dL", "dC", "dH"]
    assert all(type(value) is type(colour.delta_E(a, b)) for value in result.values)

    x, y = (100 * expected_Oklabplus(Lab, parameters=parameters) for Lab in (a, b))
    z1, z2 = (Lab[..., 1] + 1j * Lab[..., 2] for Lab in (x, y))
    dH = 2 * np.sqrt(abs(z1 * z2)) * np.sin(np.angle(z1 / z2) / 2)
    close(result.values, [expected, x[..., 0] - y[..., 0], abs(z1) - abs(z2), dH], 1e-10)
    close(np.sqrt(result.dL**2 + result.dC**2 + result.dH**2), result.dE, 1e-10)


def test_components_by_hand():
    first = [[0.7, 0.3, 10], [0.5, 0.2, 350], [0.5, 0, 0], [np.nan, 0, 90]]
    second = [[0.5, 0.3, 310], [0.5, 0.2, 50], [0.5, 0.1, 90], [0.5, 0, 0]]
    result = delta_E(first, second, colourspace="Oklch+", additional_data=True)
    expected = [[0.2, 0, 0.3], [0, 0, -0.2], [0, -0.1, 0], [np.nan] * 3]  # 60° spans one radius
    close(np.asarray(result)[:, 1:], expected)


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
