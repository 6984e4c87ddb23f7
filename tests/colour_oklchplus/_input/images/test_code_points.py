"""PNG's cICP and AVIF's nclx. Chromium says how they display, and the standards give the digits."""

import base64
import struct
import zlib

import colour
import numpy as np
import pytest
from PIL import Image

from colour_oklchplus import Oklabplus_to_RGB, RGB_to_Oklabplus
from tests.browser import render
from tests.colour_oklchplus.oracle import delta_E, expected_Oklabplus
from tests.colour_oklchplus.support import UNITS, refused
from tests.support import close

from .image_cases import P3, avif, in_space, opened, png

CODES = np.uint8([[[16] * 3, [64] * 3, [128] * 3, [235] * 3, [200, 60, 40], [90, 140, 120]]])
RGB = CODES / 255
LINEAR = struct.pack(">I", 100_000)


def frame(numbers, codes=CODES, bits=8, **chunks):
    return opened(png(codes, bits, 2, cICP=bytes(numbers), **chunks))


@pytest.mark.parametrize("kind", ["png", "avif"])
def test_every_tag_but_HDR_is_read_as_Chromium_shows_it(kind, tmp_path):
    tags = [(1, curve) for curve in (1, 2, 4, 5, 6, 7, 8, 13, 14, 15, 17)]
    tags += [(primaries, 13) for primaries in (2, 4, 5, 6, 7, 8, 9, 10, 11, 12, 22)]
    tags += [(9, 14), (5, 5), (12, 2), (2, 8)]
    if kind == "png":
        files = [png(CODES, 8, 2, cICP=bytes([*tag, 0, 1])) for tag in tags]
    else:
        files = [avif(CODES, *tag) for tag in tags]
    styles = [f"url(data:image/{kind};base64,{base64.b64encode(x).decode()})" for x in files]
    for tag, data, shown in zip(tags, files, render(tmp_path, styles, 6, 1), strict=True):
        ours = Oklabplus_to_RGB(RGB_to_Oklabplus(opened(data)), gamut="clip")
        # The two decoders of AVIF may round its YCbCr differently, which a matrix magnifies.
        assert np.abs(ours - shown).max() * 255 < (1 if kind == "png" else 3), tag


@pytest.mark.parametrize(
    ("numbers", "code", "other", "expected"),
    [
        ([1, 1, 0, 1], [16] * 3, "#000", 1.21),
        ([1, 8, 0, 1], [128] * 3, "#bcbcbc", 0.05),
        ([9, 16, 0, 1], [148] * 3, "#fff", 0.09),
        ([1, 13, 0, 0], [235] * 3, "#fff", 0.01),
        ([9, 13, 0, 1], [200, 60, 40], "#c83c28", 9.49),
    ],
)
def test_differences_from_hex(numbers, code, other, expected):
    close(delta_E(frame(numbers, [[code]]), other, **UNITS), [[expected]], 0.015)


@pytest.mark.parametrize(
    ("numbers", "name", "to_light"),
    [
        ([1, 13], "sRGB", colour.models.eotf_sRGB),
        ([12, 13], "Display P3", colour.models.eotf_sRGB),
        ([9, 4], "Linear Rec.2020", lambda x: x**2.2),
        ([9, 5], "Linear Rec.2020", lambda x: x**2.8),
        ([9, 14], "Linear Rec.2020", lambda x: x**2.4),
        ([9, 16], "Linear Rec.2020", lambda x: colour.models.eotf_ST2084(x) / 203),
        ([9, 18], "Linear Rec.2020", lambda x: colour.models.eotf_BT2100_HLG(x) / 203),
    ],
)
@pytest.mark.parametrize("scale", ["reference", "1", "100"])
def test_cICP_overrides_the_other_chunks(path, numbers, name, to_light, scale):
    XYZ = colour.RGB_to_XYZ(to_light(RGB), name)
    image = frame([*numbers, 0, 1], gAMA=LINEAR, iCCP=b"P3\0\0" + zlib.compress(P3))
    for _ in range(2):  # the first call loads it
        with colour.domain_range_scale(scale):
            Lab = RGB_to_Oklabplus(image) / (100 if scale == "100" else 1)
        close(Lab, expected_Oklabplus(XYZ, "CIE XYZ"), 1e-9)


@pytest.mark.parametrize("primaries", [2, 9])
@pytest.mark.parametrize(("curve", "white"), [(16, 0.5807), (18, 0.75)])  # from ITU-R BT.2408
def test_the_diffuse_white_of_HDR_is_white(primaries, curve, white):
    image = frame([primaries, curve, 0, 1], [[[round(white * 65535)] * 3]], 16)
    close(RGB_to_Oklabplus(image), [[[1, 0, 0]]], 2e-3)


@pytest.mark.parametrize("bits", [8, 16])
@pytest.mark.parametrize("numbers", [[12, 13], [2, 2]])
def test_a_narrow_range(bits, numbers):
    codes = np.array([[[16, 16, 16], [235, 16, 89], [0, 0, 0]]]) << (bits - 8)
    image = frame([*numbers, 0, 0], codes, bits, iCCP=b"P3\0\0" + zlib.compress(P3))
    expected = in_space([[[0, 0, 0], [1, 0, 1 / 3], [0, 0, 0]]], "Display P3")
    close(RGB_to_Oklabplus(image), expected, 1e-9 if numbers[0] == 12 else 2e-4)


@pytest.mark.parametrize("numbers", [[2, 2, 0, 1], [9, 2, 0, 1], [1, 13, 1, 1]])
@pytest.mark.parametrize(
    ("chunks", "name"),
    [
        ({"iCCP": b"P3\0\0" + zlib.compress(P3)}, "Display P3"),
        ({"gAMA": LINEAR}, "Linear Rec.709 (sRGB)"),
        ({"sRGB": b"\0"}, "sRGB"),
    ],
)
def test_unspecified_or_damaged_cICP_gives_way_to_the_other_chunks(numbers, chunks, name):
    close(RGB_to_Oklabplus(frame(numbers, **chunks)), in_space(RGB, name), 2e-4)


@pytest.mark.parametrize("numbers", [[3, 13, 0], [200, 13, 0], [1, 9, 0], [1, 0, 0], [1, 13, 1]])
def test_numbers_that_we_cannot_decode(numbers):
    image = frame([*numbers, 1])
    with refused("cICP .* as an array, with an RGB_Colourspace .* or name its colourspace"):
        delta_E(image, "#fff")
    for pixels in (image, np.asarray(image)):
        close(RGB_to_Oklabplus(pixels, "Display P3"), in_space(RGB, "Display P3"))


def test_a_named_BT709_stays_the_hosts():
    close(RGB_to_Oklabplus(frame([1, 1, 0, 1]), "BT.709"), in_space(RGB, "ITU-R BT.709"))


def test_numbers_in_the_space_of_a_frame_of_video():
    with refused(r"other.paste\(Image.fromarray\(b\)\)"):
        delta_E(frame([9, 14, 0, 1]), CODES)
    other = frame([9, 14, 0, 1], 0 * CODES)
    other.paste(Image.fromarray(CODES))
    assert not delta_E(frame([9, 14, 0, 1]), other).any()
