"""Pillow images and hex strings. Any warning that a test here does not expect fails it."""

import io
import struct

import colour
import numpy as np
import pandas as pd
import pytest
from colour.utilities import ColourUsageWarning
from PIL import Image, ImageCms

from colour_oklchplus import RGB_to_Oklabplus, XYZ_to_Oklabplus
from tests.support import close, python

from .oracle import D50, delta_E, expected_delta_E, expected_Oklabplus

# Three pixels wide, so that a one-band image has the shape of a list of colours.
RGBA = np.random.default_rng(0).integers(0, 256, (5, 3, 4), np.uint8)
RGB, GREY, ALPHA = RGBA[..., :3], RGBA[..., :1].repeat(3, -1), RGBA[..., 3:] / 255
PALETTE = np.arange(15, dtype=np.uint8).reshape(5, 3)


def over_white(codes, alpha):
    return codes / 255 * alpha + 1 - alpha


def image_of(mode, array):
    image = Image.frombytes(mode, (3, 5), array.tobytes())
    if mode[0] == "P":
        image.putpalette(RGB.tobytes())
    return image


READ = {
    "1": (Image.fromarray(GREY[..., 0] > 127), GREY > 127),
    "L": (image_of("L", GREY[..., 0]), GREY / 255),
    "LA": (image_of("LA", RGBA[..., ::3]), over_white(GREY, ALPHA)),
    "P": (image_of("P", PALETTE), RGB / 255),
    "PA": (image_of("PA", np.dstack([PALETTE, RGBA[..., 3]])), over_white(RGB, ALPHA)),
    "RGB": (image_of("RGB", RGB), RGB / 255),
    "RGBX": (image_of("RGBX", RGBA), RGB / 255),
    "RGBA": (image_of("RGBA", RGBA), over_white(RGB, ALPHA)),
    **{
        mode: (image_of(mode, (GREY[..., 0] * np.uint16(256)).astype(dtype)), GREY / 65535 * 256)
        for mode, dtype in {"I;16": "<u2", "I;16L": "<u2", "I;16B": ">u2", "I;16N": "=u2"}.items()
    },
}


@pytest.mark.parametrize("mode", sorted({*Image.MODES, *READ}))
def test_every_mode_is_right_or_named(mode):
    if mode in READ:
        image, expected = READ[mode]
        close(RGB_to_Oklabplus(image, background=[1, 1, 1]), expected_Oklabplus(expected, "sRGB"))
        from_red = expected_delta_E(expected, [1, 0, 0], "sRGB")
        close(delta_E(image, "#f00", background=[1, 1, 1]), from_red)
    else:
        image = Image.new(mode, (3, 5))
        for colourspace in (None, "sRGB"):
            with pytest.raises(ValueError, match=f"mode {mode},"):
                delta_E(image, image, colourspace=colourspace, background=[1, 1, 1])
    for value in (image, [image]):
        with pytest.raises(ValueError, match=f"mode {mode},"):
            XYZ_to_Oklabplus(value)
    with pytest.raises(ValueError, match=f"mode {mode},"):
        delta_E(image, [50, 0, 0])


@pytest.mark.parametrize("mode", ["P", "L", "RGB", "RGBA"])
def test_transparency_in_a_file_needs_a_background(mode):
    image, expected = READ[mode][0], READ[mode][1].copy()
    file, options = io.BytesIO(), {}
    if mode != "RGBA":
        options["transparency"], expected[0, 0] = image.getpixel((0, 0)), 1
    image.save(file, "PNG", **options)
    with Image.open(file) as opened:
        with pytest.raises(ValueError, match=f"mode {mode}, with alpha.*background="):
            RGB_to_Oklabplus(opened)
        close(RGB_to_Oklabplus(opened, background="#fff"), expected_Oklabplus(expected, "sRGB"))


def test_lists_of_images_and_images_beside_arrays():
    (first, x), (second, y) = READ["P"], READ["L"]
    close(RGB_to_Oklabplus([first, second]), expected_Oklabplus([x, y], "sRGB"))
    with pytest.raises(ValueError, match=r"mixes 8-bit and 16-bit.*I;16, P"):
        RGB_to_Oklabplus([first, READ["I;16"][0]])
    close(delta_E(first, GREY), expected_delta_E(x, y, "sRGB"))
    close(delta_E(first, y, colourspace="sRGB"), expected_delta_E(x, y, "sRGB"))


SRGB_PROFILE = ImageCms.ImageCmsProfile(ImageCms.createProfile("sRGB")).tobytes()


def p3_profile():
    """LittleCMS's sRGB profile, with Display P3's primaries written over its own."""
    profile = bytearray(SRGB_PROFILE)
    primaries = colour.RGB_to_XYZ(np.eye(3), "Display P3", D50, "Bradford")
    for tag, XYZ in zip([b"rXYZ", b"gXYZ", b"bXYZ"], primaries, strict=True):
        (offset,) = struct.unpack_from(">I", profile, profile.index(tag) + 4)
        struct.pack_into(">3i", profile, offset + 8, *(round(x * 65536) for x in XYZ))
    return bytes(profile)


def tagged(profile, mode="RGB"):
    image = READ[mode][0].copy()
    image.info["icc_profile"] = profile
    return image


@pytest.mark.parametrize("mode", ["RGB", "P"])
@pytest.mark.parametrize(
    ("profile", "right", "wrong"),
    [(SRGB_PROFILE, "sRGB", "Adobe RGB (1998)"), (p3_profile(), "Display P3", "sRGB")],
    ids=["sRGB", "P3"],
)
def test_a_profile_is_judged_by_its_colours(profile, right, wrong, mode):
    image = tagged(profile, mode)
    close(RGB_to_Oklabplus(image, right), RGB_to_Oklabplus(RGB, right), 0)
    with pytest.warns(ColourUsageWarning, match=f'"b" is read as.*Pass colourspace="{right}"'):
        assert not delta_E(RGB, image, colourspace=wrong).any()


@pytest.mark.parametrize(
    "profile",
    [
        b"junk",
        SRGB_PROFILE[:200],
        ImageCms.ImageCmsProfile(ImageCms.createProfile("LAB")).tobytes(),
    ],
    ids=["junk", "cut short", "Lab"],
)
def test_other_profiles_warn(profile):
    with pytest.warns(ColourUsageWarning, match="ICC profile.*profileToProfile"):
        RGB_to_Oklabplus(tagged(profile))


def test_hex():
    texts, codes = ["#1e90ff", " #1E90FF", "#f80"], [[30, 144, 255], [30, 144, 255], [255, 136, 0]]
    expected = expected_Oklabplus(np.divide(codes, 255), "sRGB")
    for form in (list, tuple, np.array, pd.Series, lambda x: dict(enumerate(x)).values()):
        close(RGB_to_Oklabplus(form(texts)), expected)
    close(RGB_to_Oklabplus([texts] * 2), [expected] * 2)
    close(delta_E(texts[0], texts), np.linalg.norm(expected - expected[0], axis=-1))
    assert delta_E("#fff", [1023] * 3, colourspace="Display P3", bit_depth=10) == 0
    with_alpha = RGB_to_Oklabplus(["#00000033", "#f00", "#1230"], background=[1, 1, 1])
    close(with_alpha, expected_Oklabplus([[0.8] * 3, [1, 0, 0], [1] * 3], "sRGB"))


@pytest.mark.parametrize(
    ("a", "options", "message"),
    [
        ("#12345", {}, "'#12345', which is not hex"),
        (["#123", "red"], {}, "'red', which is not hex"),
        (["#123", None], {}, "None, which is not hex"),
        ("1e90ff", {"colourspace": "sRGB"}, 'start with "#"'),
        ("#1238", {}, "with alpha.*background="),
        ("#123", {"colourspace": "Oklab"}, "need an RGB colourspace"),
        ([50, 0, 0], {}, '"b" is hex text.*"a" would be read as CIE Lab'),
    ],
)
def test_bad_hex(a, options, message):
    with pytest.raises(ValueError, match=message):
        delta_E(a, "#000", **options)


def test_Pillow_is_optional():
    code = """
        import sys, warnings
        warnings.simplefilter("ignore")
        sys.modules["PIL"] = None
        from colour_oklchplus import delta_E_Oklchplus
        print(round(delta_E_Oklchplus(["#000"], [[1, 1, 1]], colourspace="sRGB")[0], 4))
    """
    assert python(code) == "1.0"
