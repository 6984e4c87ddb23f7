"""Hex or a Pillow image against numbers in another colourspace."""

import colour
import numpy as np
import pandas as pd
import pytest
from PIL import Image

import colour_oklchplus as plus
from tests.colour_oklchplus.oracle import (
    D50,
    D65,
    delta_E,
    expected_delta_E,
    hosts_XYZ,
    sample,
    under_D65,
)
from tests.colour_oklchplus.support import warns
from tests.colour_oklchplus.tensor_cases import tensor, to_NumPy
from tests.support import close

from .images.image_cases import P3, tagged

BRAND, READING = "#c8102e", [43.5, 66, 38]
CODES = np.uint8([200, 16, 46])
BRAND_XYZ = colour.sRGB_to_XYZ(CODES / 255)
AS_LAB = {"colourspace": "CIE Lab"}


def from_brand(XYZ):
    return expected_delta_E(BRAND_XYZ, XYZ, "CIE XYZ")


EXPECTED = from_brand(colour.Lab_to_XYZ(READING))


@pytest.mark.parametrize(("illuminant", "white"), [(None, D65), ("D50", D50)])
def test_the_illuminant_is_that_of_the_reading(illuminant, white):
    expected = from_brand(under_D65(READING, white))
    for pair in ([BRAND, READING], [READING, BRAND]):
        close(delta_E(*pair, illuminant=illuminant, **AS_LAB), expected, 1e-11)


def test_a_white_for_each_reading():
    expected = from_brand([under_D65(READING, white) for white in (D50, D65)])
    close(delta_E(BRAND, READING, illuminant=[D50, D65], **AS_LAB), expected, 1e-11)


@pytest.mark.parametrize("space", ["CIE Lab", "CIE XYZ", "Oklab", "Oklch", "Oklab+", "Oklch+"])
@pytest.mark.parametrize("texts", [BRAND, [BRAND] * 30, pd.Series([BRAND] * 30)], ids=type)
def test_each_colourspace(path, space, texts):
    expected = from_brand(sample((30,), "CIE XYZ"))
    close(delta_E(sample((30,), space), texts, colourspace=space), expected, 1e-9)


def test_the_scale_is_that_of_the_reading():
    with colour.domain_range_scale("1"):
        close(delta_E(BRAND, np.divide(READING, 100), **AS_LAB), EXPECTED, 1e-11)


def test_the_parts_keep_the_order_of_the_arguments():
    assert delta_E([50, 0, 0], "#fff", additional_data=True, **AS_LAB).dL < 0
    assert delta_E("#fff", [50, 0, 0], additional_data=True, **AS_LAB).dL > 0


def test_a_reading_that_is_hex_too():
    close(delta_E(BRAND, "#fff", **AS_LAB), from_brand(colour.sRGB_to_XYZ([1, 1, 1])))


def test_an_image_is_read_in_its_own_profile():
    XYZ = [hosts_XYZ(CODES / 255, "Display P3"), colour.Lab_to_XYZ(READING)]
    result = delta_E(tagged(P3, CODES[None, None]), READING, **AS_LAB)
    close(result, [[expected_delta_E(*XYZ, "CIE XYZ")]], 1e-9)


def test_alpha_is_composited_over_the_background():
    with pytest.raises(ValueError, match="background="):
        delta_E("#0000", READING, **AS_LAB)
    close(delta_E("#0000", READING, background=BRAND, **AS_LAB), EXPECTED, 1e-11)


def test_a_reading_that_is_a_tensor():
    close(to_NumPy(delta_E(BRAND, tensor(READING), **AS_LAB)), EXPECTED, 1e-9)
    with pytest.raises(ValueError, match="takes no alpha"):
        delta_E(BRAND + "ff", tensor(READING), **AS_LAB)


def test_the_reading_is_still_checked():
    with warns('"b" is read as CIE XYZ'):
        delta_E(BRAND, 100 * BRAND_XYZ, colourspace="CIE XYZ")


def test_with_no_colourspace_the_error_gives_both_remedies():
    both = (
        'If it is CIE Lab, pass colourspace="CIE Lab", and its white unless that is D65, such as '
        'illuminant="D50" for print. If it is RGB too, pass colourspace="sRGB"'
    )
    with pytest.raises(ValueError, match=both):
        delta_E(BRAND, READING)


@pytest.mark.parametrize(
    ("a", "b", "message"),
    [
        ([BRAND] * 2, [READING] * 3, '"a" and "b" must broadcast'),
        ([BRAND, np.array(READING)], READING, '"a"'),
        (Image.new("LAB", (1, 1)), READING, "mode LAB"),
        (BRAND, Image.new("RGB", (1, 1)), '"b" is a Pillow image.*Leave out colourspace'),
    ],
)
def test_errors(a, b, message):
    with pytest.raises(ValueError, match=message):
        delta_E(a, b, **AS_LAB)


@pytest.mark.parametrize("function", [plus.XYZ_to_Oklabplus, plus.Oklabplus_to_RGB])
def test_a_conversion_from_another_space_takes_no_hex(function):
    with pytest.raises(ValueError, match="read by RGB_to_Oklabplus and delta_E"):
        function(BRAND)


@pytest.mark.parametrize("space", ["Linear Rec.709 (sRGB)", "Display P3", "ProPhoto RGB"])
def test_hex_is_sRGB_beside_any_RGB(space):
    RGB = np.array([0.7, 0.2, 0.1])
    expected = from_brand(hosts_XYZ(RGB, space))
    close(delta_E(BRAND, RGB, colourspace=space), expected, 1e-11)
    close(delta_E([RGB, BRAND], RGB, colourspace=space), [0, expected], 1e-11)
    image = Image.fromarray(CODES[None, None])
    named = from_brand(hosts_XYZ(CODES / 255, space))
    close(delta_E(image, BRAND, colourspace=space), [[named]], 1e-11)


def test_a_name_applies_to_hex_if_there_is_nothing_else():
    XYZ = hosts_XYZ([CODES / 255, [1, 0, 0]], "Display P3")
    close(delta_E(BRAND, "#f00", colourspace="Display P3"), expected_delta_E(*XYZ, "CIE XYZ"))
