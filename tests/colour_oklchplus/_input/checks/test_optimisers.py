"""An optimiser with no bounds takes wild steps. It meets no error, though real mistakes do."""

import warnings
from functools import partial

import colour
import numpy as np
import pytest
from colour.utilities import ColourUsageWarning
from PIL import Image
from scipy.optimize import minimize
from skimage.data import astronaut
from skimage.transform import resize

import colour_oklchplus as plus
from tests.colour_oklchplus.oracle import expected_delta_E, expected_Oklabplus, sample
from tests.colour_oklchplus.support import UNITS, refused, warns
from tests.support import close

D = partial(plus.delta_E_Oklchplus, **UNITS)
to_Oklabplus = partial(plus.RGB_to_Oklabplus, parameters="balanced")
GREY, GREEN = np.full(3, 0.5), np.array([0.51, 0.95, 0.14])
CHART, PALETTE = 0.1 + 0.8 * sample((24,), "sRGB"), sample((8,), "sRGB", 1)
MEANS = np.array([[120.4, 96.2, 80.7], [123.1, 94.8, 80.2]])
# Its sharp edges ring, below 0 and over 255.
FRAME = resize(astronaut()[::8, ::8], (90, 90), order=5, preserve_range=True, clip=False)


def least(function, start, method="SLSQP"):
    with warnings.catch_warnings(action="ignore", category=ColourUsageWarning):
        return minimize(function, np.ravel(start), method=method, options={"maxiter": 60}).fun


def converted(RGB, space):
    if space in ("sRGB", "ACEScg"):
        return RGB
    options = {"parameters": "balanced", "to_reference_scale": True}
    return colour.convert(RGB, "sRGB", space or "CIE Lab", **options)


@pytest.mark.parametrize("method", ["SLSQP", "BFGS", "L-BFGS-B"])
@pytest.mark.parametrize("space", [None, "sRGB", "ACEScg", "CIE XYZ", "Oklab", "Oklab+", "Oklch+"])
def test_matching_a_colour(space, method):
    start, target = converted(np.array([[0.5, 0.55, 0.4], GREEN]), space)
    assert least(lambda x: D(x, target, colourspace=space), start, method) < 0.1


@pytest.mark.parametrize("space", ["sRGB", "Oklab", "Oklab+"])
@pytest.mark.parametrize("target", ["#e0d8c8", Image.new("RGB", (1, 1), "#82f224")])
def test_matching_hex_or_an_image(space, target):
    assert least(lambda x: D(x, target, colourspace=space).sum(), converted(GREY, space)) < 0.1


def distance_by_conversion(a, b):
    return 87 * np.linalg.norm(to_Oklabplus(a) - to_Oklabplus(b), axis=-1)


@pytest.mark.parametrize("distance", [partial(D, colourspace="sRGB"), distance_by_conversion])
@pytest.mark.parametrize(
    ("model", "start", "target"),
    [
        (lambda x: x, GREY, GREEN),
        (lambda x: x.reshape(8, 3), np.full(24, 0.5), PALETTE),
        (lambda x: x * CHART, [0.3], CHART),
        (lambda x: (CHART * [0.7, 0.9, 0.6]) @ x.reshape(3, 3), np.eye(3), CHART),
    ],
    ids=["colour", "palette", "gain", "matrix"],
)
def test_fitting_RGB(distance, model, start, target):
    assert least(lambda x: distance(model(x), target).mean(), start) < 1


@pytest.mark.parametrize("space", ["sRGB", "Oklab"])
def test_spacing_a_palette_which_is_in_both_arguments(space):
    def unevenness(x):
        palette = x.reshape(8, 3)
        return np.sum((D(palette[1:], palette[:-1], colourspace=space) - 10) ** 2)

    assert least(unevenness, converted(PALETTE, space)) < 0.1


def test_the_two_ways_past_the_error_in_convert():
    """There, a wild step looks just like code values or Lab on 0 to 100."""
    target = expected_Oklabplus(GREEN, "sRGB")

    def cost(x):
        return 87 * np.linalg.norm(colour.convert(x, "sRGB", "Oklab+") - target)

    with refused(
        "optimiser's step, set bounds, or in place of colour.convert use RGB_to_Oklabplus"
    ):
        least(cost, GREY)
    close(minimize(cost, GREY, method="SLSQP", bounds=[(0, 1)] * 3).x, GREEN, 1e-3)
    assert least(lambda x: 87 * np.linalg.norm(plus.RGB_to_Oklabplus(x) - target), GREY) < 0.1
    assert (
        least(lambda x: 99 * np.ptp(colour.convert(x, "Oklab+", "RGB") - 0.5 * GREEN), [0.2, 0, 0])
        < 1
    )


@pytest.mark.parametrize("other", [GREEN, "#fff", np.uint8([9, 9, 9]), Image.new("RGB", (1, 1))])
@pytest.mark.parametrize("wild", [MEANS[0], FRAME[:1].repeat(9, 0).reshape(-1, 3)])
def test_fractions_beside_an_ordinary_argument_warn(wild, other):
    for pair in [(wild, other), (other, wild)]:
        with warns("looks like code values"):
            assert D(*pair, colourspace="sRGB").max() > 200


@pytest.mark.parametrize(
    ("space", "wild", "ordinary", "message"),
    [
        ("sRGB", MEANS[0], GREEN, "looks like code values"),
        ("sRGB", [50.5, 20.1, -30.2], GREEN, 'colourspace="CIE Lab"'),
        ("Oklab", [50.5, 20.1, -30.2], [0.5, 0, 0], "looks like CIE Lab"),
        ("Oklab+", [50.5, -20.1, 30.2], [0.5, 0, 0], "looks like CIE Lab"),
        (None, 257 * MEANS[0], [50, 0, 0], "16-bit RGB"),
    ],
)
def test_fractions_raise_only_in_both_arguments_and_whole_numbers_in_one(
    space, wild, ordinary, message
):
    with warns(message):
        result = plus.delta_E_Oklchplus(wild, ordinary, colourspace=space)
    if space != "Oklab+":
        close(result, expected_delta_E(wild, ordinary, space or "CIE Lab"), 1e-9)
    for pair in [(wild, wild), (np.round(wild), ordinary), (ordinary, np.round(wild))]:
        with refused(message):
            D(*pair, colourspace=space)


def test_a_frame_beside_hex_is_no_conversion():
    with warns("looks like CIE Lab"):
        D(sample((20, 20)), "#fff", colourspace="Oklab")


@pytest.mark.parametrize("step", [[60.5, -1880.2, 642.7], [-58.9, 90.3, -145.1]])
def test_a_step_in_both_arguments_that_is_neither_codes_nor_Lab(step):
    with warns("far beyond both ends"):
        assert D(step, step, colourspace="sRGB") == 0


def test_two_items_of_one_list_are_not_both_arguments():
    with warns("looks like code values"):
        D([MEANS[0], np.float32(MEANS[1])], GREEN, colourspace="sRGB")


@pytest.mark.parametrize("factor", [1, 257])
def test_a_resized_frame_of_codes_raises(factor):
    assert FRAME.min() < -10
    with refused("looks like code values.*Rescale it"):
        plus.RGB_to_Oklabplus(factor * FRAME)
    close(plus.RGB_to_Oklabplus(FRAME / 255), expected_Oklabplus(FRAME / 255, "sRGB"), 1e-9)


def test_Lab_with_fractions_raises_as_a_frame_or_in_convert():
    with refused("looks like CIE Lab"):
        plus.Oklabplus_to_RGB(sample((20, 20)))
    for Lab in [sample(()), [*sample((50,)), [0.5, 1, -3], [0, 0, 0]]]:
        with refused("from_reference_scale=True"):
            colour.convert(Lab, "CIE Lab", "Oklab+")


@pytest.mark.parametrize("RGB", [MEANS, 255 * CHART, FRAME * 30 / 255, 4 * FRAME])
def test_other_fractions_in_a_conversion_warn(RGB):
    with warns("looks like code values"):
        close(plus.RGB_to_Oklabplus(RGB), expected_Oklabplus(RGB, "sRGB"), 1e-8)


@pytest.mark.parametrize("shape", [(), (20, 20)])
@pytest.mark.filterwarnings("ignore:.*looks like CIE Lab")
def test_our_own_result_for_very_bright_light(shape):
    light = np.full((*shape, 3), 3000.5)
    Lab = to_Oklabplus(light, "ACEScg")
    close(plus.Oklabplus_to_RGB(Lab, "ACEScg", "balanced"), light, 1e-3)
    assert not D(Lab, Lab, colourspace="Oklab+").any()


@pytest.mark.parametrize(
    "call",
    [
        plus.RGB_to_Oklabplus,
        lambda x: D(x, x, colourspace="sRGB"),
        partial(plus.loss_Oklchplus, GREY),
    ],
)
def test_a_networks_unclamped_output(call):
    output = np.random.default_rng(0).uniform(-350, 350, (30, 30, 3))
    with warns("network's output .* clamp it to 0 to 1") as record:
        call(output)
    assert "uint8" not in str(record[0].message)
    assert np.isfinite(call(output.clip(0, 1))).all()
