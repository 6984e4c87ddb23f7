"""Any warning that a test here does not expect fails it."""

import colour
import numpy as np
import pytest
from colour.utilities import ColourUsageWarning

from tests.support import close

from .oracle import delta_E, expected_delta_E, sample

pytestmark = pytest.mark.usefixtures("path")


def warns(message):
    return pytest.warns(ColourUsageWarning, match=message)


@pytest.mark.parametrize("source", ["Oklab", "CIE Lab"])
@pytest.mark.parametrize("shape", [(), (50,)])
def test_unit_values_as_default_Lab(source, shape):
    a, b = colour.convert(sample((2, *shape), "sRGB"), "sRGB", source)
    with warns('colourspace="Oklab".*to_reference_scale=True') as record:
        result = delta_E(a, b)
    assert [warning.filename.endswith("oracle.py") for warning in record] == [True]
    close(delta_E(a, b, colourspace="CIE Lab"), result, 0)
    close(result, expected_delta_E(a, b), 1e-11)


def test_one_unit_image_among_ordinary_Lab():
    image = sample((50,), "Oklab")
    image[3], image[4] = np.nan, np.inf
    with warns('"b" is read as CIE Lab'):
        delta_E([50, 20, 10], image)


@pytest.mark.parametrize(
    ("a", "b"),
    [
        ([0, 0, 0], [0, 0, 0]),
        ([0, 0, 0], [100, 0, 0]),
        ([0.3, 0.1, -0.1], [50, 0, 0]),
        ([1.5, 0, 0], [1.9, 0, 0]),
        ([0.9, 1, -6], [0, 0, 0]),
        (np.zeros((99, 3), np.uint8), [0, 0, 0]),
        (np.full((99, 3), 0.2), [50, 0, 0]),
        (np.full((9, 3), np.nan), [0, 0, 0]),
        (np.concatenate([np.full((20000, 3), 0.5), [[50, 0, 0]]]), [0, 0, 0]),
    ],
)
def test_ordinary_Lab_is_silent(a, b):
    close(delta_E(a, b), expected_delta_E(a, b), 1e-11)


def test_reference_Lab_under_scale_1():
    with colour.domain_range_scale("1"), warns('scale is "1"'):
        delta_E([0.5, 0, 0], [50, 0, 0])


@pytest.mark.parametrize("colourspace", ["Oklab", "Oklch", "Oklab+", "Oklch+"])
def test_Lab_as_Oklab(colourspace):
    with warns('"b".*looks like CIE Lab.*colourspace="CIE Lab"'):
        delta_E([0, 0, 0], [[50, 20, 10], [np.inf, 0, 0]], colourspace=colourspace)
    assert np.isfinite(delta_E([4.6, 0, 0], [-1, 2, 2], colourspace=colourspace))


def test_reference_Lab_through_convert():
    with warns("0 to 100 scale"):
        colour.convert([50, 20, 10], "CIE Lab", "Oklab+")


@pytest.mark.parametrize("scale", ["reference", "100"])
@pytest.mark.parametrize("dtype", [int, np.int16, np.uint32, np.float32, float])
def test_code_values_in_another_dtype(dtype, scale):
    with colour.domain_range_scale(scale), warns('"a".*0 to 255.*uint8'):
        delta_E(np.array([255, 128, 0], dtype), [0, 0, 0], colourspace="sRGB")


def test_HDR_sRGB_is_silent():
    a, b = [4.0, 1.5, -0.2], [1, 0, 0]
    close(delta_E(a, b, colourspace="sRGB"), expected_delta_E(a, b, "sRGB"))
    with warns("0 to 255"):
        delta_E([4, 2, 0], b, colourspace="sRGB")
