"""Images in the spaces that they declare. The profiles are built here, by ICC's specification."""

import io
import re
import struct
from itertools import product

import colour
import numpy as np
import pytest
from PIL import Image, ImageCms

import colour_oklchplus
from colour_oklchplus import Oklabplus_to_XYZ, RGB_to_Oklabplus
from tests.colour_oklchplus.oracle import (
    D50,
    delta_E,
    expected_delta_E,
    expected_Oklabplus,
    hosts_XYZ,
)
from tests.colour_oklchplus.support import UNITS, refused, warns
from tests.support import close

from .image_cases import (
    CODES,
    P3,
    SRGB,
    SRGB_CURVE,
    curv,
    encoded,
    exif_with,
    fixed,
    in_space,
    matrix_profile,
    opened,
    para,
    png,
    profile,
    tagged,
    words,
)


def table_profile(space, kind=b"RGB ", curve=np.square):
    """A 16-bit look-up table to XYZ, behind a curve."""
    inputs = 3 if kind == b"RGB " else 1
    corners = np.broadcast_to([*product((0, 1), repeat=inputs)], (2**inputs, 3))
    tag = b"mft2" + struct.pack(">4x3Bx", inputs, 3, 2) + fixed(np.eye(3)) + words([256, 2])
    tag += words(65535 * curve(np.linspace(0, 1, 256))) * inputs
    tag += words(32768 * colour.RGB_to_XYZ(corners, space, D50, "Bradford").clip(0))
    return profile(kind, A2B0=tag + words([0, 65535]) * 3)


MONITOR = matrix_profile("NTSC (1987)", para(0, 1.875), curv(576), curv(0, 9000, 65535))
PROFILES = {
    "P3": P3,
    "monitor": MONITOR,
    "linear": matrix_profile("Adobe RGB (1998)", curv()),
    "offsets": matrix_profile(
        "sRGB",
        para(1, 2, 1.1, -0.1),
        para(2, 2, 1.04, -0.05, 0.02),
        para(4, 2.2, 0.9, 0.08, 0.1, 0.1, 0.02, 0.03),
    ),
    "table": table_profile("Display P3"),
    "grey table": table_profile("sRGB", b"GRAY"),
    "grey": profile(b"GRAY", kTRC=curv(384)),
    "grey lightness": profile(b"GRAY", b"Lab ", kTRC=curv(300)),
}


def to_Lab(Oklabplus):
    return colour.XYZ_to_Lab(Oklabplus_to_XYZ(Oklabplus, illuminant=D50), D50)


@pytest.mark.parametrize("name", PROFILES)
def test_within_one_unit_of_littleCMS(name):
    image = tagged(PROFILES[name], mode="L" if "grey" in name else "RGB")
    source, options = io.BytesIO(PROFILES[name]), {"flags": ImageCms.Flags.NOOPTIMIZE}
    theirs = ImageCms.profileToProfile(
        image, source, ImageCms.createProfile("LAB"), 1, "LAB", **options
    )
    Lab = (np.dstack(theirs.split()) - [0, 128, 128]) * [100 / 255, 1, 1]
    assert colour.delta_E(to_Lab(RGB_to_Oklabplus(image)), Lab).max() < 1
    assert colour.delta_E(to_Lab(RGB_to_Oklabplus(np.asarray(image.convert("RGB")))), Lab).max() > 2


def test_curves_and_primaries_are_neither_rounded_nor_clipped(path):
    R, G, B = np.moveaxis(CODES / 255, -1, 0)
    linear = np.dstack([R**1.875, G**2.25, np.interp(B, [0, 0.5, 1], [0, 9000 / 65535, 1])])
    for name in ("NTSC (1987)", "ProPhoto RGB"):
        data = matrix_profile(name, para(0, 1.875), curv(576), curv(0, 9000, 65535))
        XYZ = Oklabplus_to_XYZ(RGB_to_Oklabplus(tagged(data)), illuminant=D50)
        close(XYZ, colour.RGB_to_XYZ(linear, name, D50, "Bradford"), 4e-4)  # ICC's own D50


def test_two_images_in_two_spaces(path):
    wide, red = tagged(P3, [[[234, 51, 35]]]), Image.new("RGB", (1, 1), "red")
    assert delta_E(wide, red) < 0.002
    assert delta_E("#f00", [wide, red]).max() < 0.002
    assert not delta_E(tagged(SRGB), Image.fromarray(CODES)).any()
    close(RGB_to_Oklabplus(tagged(P3)), RGB_to_Oklabplus(CODES, "Display P3"), 0)


@pytest.mark.parametrize("name", PROFILES)
@pytest.mark.parametrize("background", ["#fff", "#000", "#807050", "#f0f", "#0f0"])
def test_the_background_is_one_colour_behind_both(name, background):
    clear = tagged(PROFILES[name], [[[9, 9, 9, 0]]], "RGBA")
    assert delta_E(clear, background, background=background) < 1e-9


def test_a_named_colourspace_overrides_the_tags_of_images():
    assert not delta_E(tagged(P3), Image.fromarray(CODES), colourspace="sRGB").any()
    for named in ({"colourspace": "sRGB"}, {"colorspace": "sRGB"}):
        close(RGB_to_Oklabplus(tagged(P3), **named), expected_Oklabplus(CODES / 255, "sRGB"))


def test_an_image_against_numbers_in_its_own_space():
    assert not delta_E(tagged(P3), CODES, colourspace="Display P3").any()
    assert not delta_E(tagged(SRGB), CODES).any()


def in_its_own(message, **names):
    """The numbers, as the error says to pass them if they are not in the image's space."""
    code = re.search(r'pass (Oklabplus_to.*) with colourspace="Oklab"', message)[1]
    return eval(code, vars(colour_oklchplus) | names)


def test_a_wide_image_against_code_values_has_two_readings():
    a, b = tagged(P3, [[[255, 0, 0]]]), np.uint8([255, 0, 0])
    with refused(
        'space too, pass colourspace="Display P3".*really sRGB, pass np.asarray'
    ) as caught:
        delta_E(a, b)
    assert not delta_E(a, b, colourspace="Display P3").any()
    XYZ = [hosts_XYZ([1, 0, 0], name) for name in ("Display P3", "sRGB")]
    result = delta_E(a, in_its_own(str(caught.value), b=b), colourspace="Oklab", **UNITS)
    close(result, [[87 * expected_delta_E(*XYZ, "CIE XYZ", "balanced")]], 1e-9)
    close(result, [[3.71]], 0.005)
    with refused("If each is in its own"):
        RGB_to_Oklabplus([a, b[None, None]])


@pytest.mark.parametrize("is_hosts", [True, False])
def test_an_untagged_image_against_linear_light(is_hosts):
    a, b, space = Image.new("RGB", (1, 1), "#808080"), [0.2159] * 3, "Linear Rec.709 (sRGB)"
    if not is_hosts:  # It still has the name of sRGB.
        space = colour.RGB_COLOURSPACES["sRGB"].copy()
        space.cctf_decoding = None
    with refused("no colour tags, and so is sRGB") as caught:
        delta_E(a, b, colourspace=space)
    Oklab = in_its_own(str(caught.value), b=b, colourspace=space)
    assert delta_E(a, Oklab, colourspace="Oklab", **UNITS) < 0.02
    assert not delta_E(np.asarray(a), [128 / 255] * 3, colourspace=space).round(9).any()


def test_numbers_in_a_space_that_has_no_name():
    with refused(r"same file opened again, after other.paste\(Image.fromarray\(b\)\)"):
        delta_E(tagged(MONITOR), CODES)
    other = tagged(MONITOR, 0 * CODES)
    other.paste(Image.fromarray(CODES))
    assert not delta_E(tagged(MONITOR), other).any()


@pytest.mark.parametrize(
    "data",
    [
        b"junk",
        SRGB[:200],
        ImageCms.ImageCmsProfile(ImageCms.createProfile("LAB")).tobytes(),
        profile(),
        matrix_profile("sRGB", para(9, 1)),
        matrix_profile("sRGB", curv(1, 2, 3)[:-4]),
    ],
    ids=["junk", "cut short", "Lab", "no tags", "unknown curve", "short curve"],
)
def test_other_profiles_warn(data):
    with warns("read as sRGB.*ICC profile.*Put the right profile"):
        close(RGB_to_Oklabplus(tagged(data)), RGB_to_Oklabplus(CODES), 0)


def test_a_profile_that_Pillow_found_damaged():
    in_pieces = encoded(CODES, "JPEG", icc_profile=P3).replace(b"PROFILE\0\1\1", b"PROFILE\0\1\2")
    for data in (png(CODES, 8, 2, iCCP=b"P3\0\0 no zlib"), in_pieces):
        image = opened(data)
        with warns("read as sRGB, but has an ICC profile that is damaged"):
            close(RGB_to_Oklabplus(image), in_space(np.asarray(image) / 255, "sRGB"))


@pytest.mark.parametrize(
    ("options", "space"),
    [
        ({"exif": exif_with(colour_space=65535)}, "Adobe RGB (1998)"),
        ({"exif": exif_with(colour_space=65535), "icc_profile": P3}, "Display P3"),
        ({"exif": exif_with(colour_space=65535, index="R98")}, "sRGB"),
        ({"exif": exif_with(colour_space=1)}, "sRGB"),
    ],
)
def test_a_cameras_mark_for_Adobe_RGB(options, space):
    image = opened(encoded(CODES, "JPEG", **options))
    for each in (image, image.copy()):
        close(RGB_to_Oklabplus(each), in_space(np.asarray(image) / 255, space))


def hundred_thousandths(*values):
    return (np.array(values) * 1e5).round().astype(">u4").tobytes()


LINEAR, USUAL = hundred_thousandths(1), hundred_thousandths(0.45455)
NARROW = hundred_thousandths(0.3127, 0.329, 0.64, 0.33, 0.3, 0.6, 0.15, 0.06)
WIDE = hundred_thousandths(0.314, 0.351, 0.68, 0.32, 0.265, 0.69, 0.15, 0.06)


@pytest.mark.parametrize(
    ("chunks", "primaries", "gamma"),
    [
        ({"gAMA": LINEAR}, "sRGB", 1),
        ({"gAMA": hundred_thousandths(0.5), "cHRM": NARROW}, "sRGB", 2),
        ({"gAMA": USUAL}, "sRGB", None),
        ({"gAMA": hundred_thousandths(0.45), "cHRM": NARROW}, "sRGB", None),
        ({"gAMA": USUAL, "cHRM": WIDE}, "DCI-P3", 1 / 0.45455),
        ({"cHRM": WIDE}, "DCI-P3", None),
        ({"gAMA": LINEAR, "cHRM": WIDE, "sRGB": b"\0"}, "sRGB", None),
    ],
)
def test_PNGs_chunks(chunks, primaries, gamma):
    space = colour.RGB_COLOURSPACES[primaries].copy()
    space.cctf_decoding = (lambda x: x**gamma) if gamma else colour.models.eotf_sRGB
    expected = expected_Oklabplus(hosts_XYZ(CODES / 255, space), "CIE XYZ")
    close(RGB_to_Oklabplus(opened(png(CODES, 8, 2, **chunks))), expected, 1e-10)


def test_a_profile_comes_before_PNGs_chunks():
    image = opened(png(CODES, 8, 2, gAMA=LINEAR, sRGB=b"\0"))
    image.info["icc_profile"] = P3
    assert not delta_E(image, tagged(P3)).any()


def test_linear_PNG():
    image = opened(png([[128]], 8, 0, gAMA=LINEAR))
    assert delta_E(image, "#bcbcbc") < 0.002
    close(delta_E(image, "#bcbcbc", colourspace="sRGB"), [[0.157]], 5e-4)


@pytest.mark.parametrize(
    "chunks",
    [
        {"gAMA": bytes(4)},
        {"cHRM": hundred_thousandths(0.9, 0.05) + WIDE[8:]},
        {"cHRM": bytes(32)},
        {"cHRM": WIDE[:8] * 4},
    ],
)
def test_impossible_chunks_warn(chunks):
    with warns("impossible values"):
        close(RGB_to_Oklabplus(opened(png(CODES, 8, 2, **chunks))), RGB_to_Oklabplus(CODES), 0)


def test_only_a_profile_within_rounding_of_sRGB_is_read_as_sRGB():
    plain = Image.fromarray(CODES)
    assert not delta_E(tagged(table_profile("sRGB", curve=colour.models.eotf_sRGB)), plain).any()
    near = tagged(
        matrix_profile("sRGB", para(3, 2.43, 1 / 1.055, 0.055 / 1.055, 1 / 12.92, 0.04045))
    )
    assert delta_E(near, plain).max() > 0.003
    assert not delta_E(near, CODES).any()  # too near for an error


@pytest.mark.parametrize("count", [1, 2000])  # few pixels are composited, and many looked up
def test_a_background_outside_the_images_gamut(count):
    narrow = matrix_profile("SMPTE C", SRGB_CURVE)
    clear = tagged(narrow, [[[9, 9, 9, 0]] * count], "RGBA")
    assert delta_E(clear, Image.new("RGBA", (count, 1)), background="#f0f").max() < 1e-9
    opaque = tagged(narrow, [[[9, 90, 9, 255]] * count], "RGBA")
    close(RGB_to_Oklabplus(opaque, background="#f0f"), RGB_to_Oklabplus(opaque))


def test_a_tone_curve_of_an_unknown_type():
    damaged = matrix_profile("Display P3", b"what" + para(0, 2.2)[4:])
    image = Image.fromarray(CODES)
    image.info["icc_profile"] = damaged
    with warns("is read as sRGB"):
        close(RGB_to_Oklabplus(image), RGB_to_Oklabplus(CODES), 0)
