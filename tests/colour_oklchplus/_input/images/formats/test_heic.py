"""HEIC files, which pillow-heif writes and opens."""

import colour
import numpy as np
import pytest

from colour_oklchplus import RGB_to_Oklabplus
from tests.colour_oklchplus.oracle import delta_E, expected_Oklabplus
from tests.colour_oklchplus.support import refused
from tests.support import close

from ..image_cases import P3, heic, in_space, opened

CODES = np.full((16, 16, 3), [200, 60, 40], np.uint8)


@pytest.mark.parametrize(
    ("numbers", "options", "name"),
    [
        ((1, 13), {}, "sRGB"),
        ((12, 13), {}, "Display P3"),
        ((12, 1), {"full_range_flag": 0}, "Display P3"),
        ((2, 2), {}, "sRGB"),
        ((9, 16), {"icc_profile": P3}, "Display P3"),
    ],
)
def test_a_profile_comes_before_nclx(numbers, options, name):
    image = opened(heic(CODES, *numbers, **options))
    Lab = RGB_to_Oklabplus(image)
    close(np.asarray(image, int), CODES, 1)
    close(Lab, in_space(np.asarray(image) / 255, name))


def test_a_profile_that_is_added_later_comes_first_too():
    image = opened(heic(CODES, 9, 16))
    image.info["icc_profile"] = P3
    close(RGB_to_Oklabplus(image), in_space(np.asarray(image) / 255, "Display P3"))


def test_PQ():
    image = opened(heic(np.full((16, 16, 3), 0x94), 9, 16))
    light = colour.models.eotf_ST2084(np.asarray(image) / 255) / 203
    expected = expected_Oklabplus(colour.RGB_to_XYZ(light, "Linear Rec.2020"), "CIE XYZ")
    close(RGB_to_Oklabplus(image), expected, 1e-9)
    close(expected[0, 0], [1, 0, 0], 2e-3)


def test_the_advised_copy_keeps_the_tags():
    a, b = opened(heic(CODES[:8], 12)), opened(heic(CODES, 12))
    with refused(r"pass b.resize\(a.size\)"):
        delta_E(a, b)
    close(delta_E(a, b.resize(a.size)), np.zeros((8, 16)))
