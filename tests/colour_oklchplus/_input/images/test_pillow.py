"""Pillow images and hex strings. Any warning that a test here does not expect fails it."""

import io
import struct

import colour
import numpy as np
import pandas as pd
import pytest
import tifffile
from PIL import Image, ImageSequence, PngImagePlugin

from colour_oklchplus import RGB_to_Oklabplus, XYZ_to_Oklabplus
from tests.colour_oklchplus.oracle import delta_E, expected_delta_E, expected_Oklabplus
from tests.colour_oklchplus.support import refused, warns
from tests.support import close, python

from .image_cases import curv, encoded, greys, in_space, opened, png, profile, tiff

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
    images, expected = zip(*(READ[mode] for mode in ("RGB", "I;16", "RGBA", "P")), strict=True)
    close(RGB_to_Oklabplus(images, background="#fff"), expected_Oklabplus(expected, "sRGB"))
    deep = {"bit_depth": 10, "colourspace": "sRGB"}
    close(delta_E(first, np.uint16([1023, 0, 0]), **deep), expected_delta_E(x, [1, 0, 0], "sRGB"))
    ten_bits = Image.fromarray(np.uint16([[1023, 0]]))
    close(RGB_to_Oklabplus(ten_bits, **deep)[..., 0], [[1, 0]], 1e-5)
    close(delta_E(first, GREY), expected_delta_E(x, y, "sRGB"))
    close(delta_E(first, y, colourspace="sRGB"), expected_delta_E(x, y, "sRGB"))


def saved(image, kind, **options):
    return opened(encoded(image, kind, **options))


@pytest.mark.parametrize("bits", [1, 2, 4, 8, 16])
def test_a_transparent_grey_at_every_depth(bits, tmp_path):
    peak = 2**bits - 1
    key = peak // 3 or 1
    data = png([[0, key, peak - 1]], bits, 0, tRNS=struct.pack(">H", key))
    (tmp_path / "key.png").write_bytes(data)
    for image in (opened(data), Image.open(tmp_path / "key.png")):
        for _ in range(2):  # the first call loads it
            Lab = RGB_to_Oklabplus(image, background=[0.5] * 3, bit_depth=16)
            close(Lab, greys(0, 0.5, (peak - 1) / peak))


def test_a_key_whose_depth_is_lost():
    grey = opened(png([[0, 1, 3]], 2, 0, tRNS=b"\0\1"))
    deep = opened(png([[[0x1234] * 3]], 16, 2, tRNS=b"\x12\x34" * 3))
    for image in (grey, deep):
        with warns("transparent colour.*another depth.*Image.open"):
            RGB_to_Oklabplus(image.copy())
    close(RGB_to_Oklabplus(grey, background="#fff"), greys(0, 1, 1))
    close(RGB_to_Oklabplus(deep, background="#fff"), greys(1))


@pytest.mark.parametrize("dtype", ["u1", "u2"])
def test_a_TIFF_in_which_0_is_white(dtype):
    codes = np.array([[0, np.iinfo(dtype).max // 5]], dtype)
    close(RGB_to_Oklabplus(opened(tiff(codes, photometric="miniswhite"))), greys(1, 0.8))


def test_a_12_bit_TIFF():
    close(RGB_to_Oklabplus(opened(tiff(np.uint16([[0, 65535]])))), greys(0, 1))
    tifffile.imwrite(file := io.BytesIO(), np.frombuffer(b"\xff\xf3\x33\0", "<u2")[None])
    depth = struct.pack("<HHI", 258, 3, 1)
    twelve = opened(file.getvalue().replace(depth + b"\x10", depth + b"\x0c"))
    close(RGB_to_Oklabplus(twelve), greys(1, 0.2))


@pytest.mark.parametrize(("dtype", "white"), [("i1", 100), ("i2", 100), ("f4", 1), ("u4", 100)])
def test_a_signed_or_wide_grey_and_a_remedy_that_keeps_its_profile(dtype, white):
    data = tiff(np.array([[0.2 * white]], dtype), iccprofile=profile(b"GRAY", kTRC=curv()))
    image = opened(data)
    with refused(r"to uint16, and pass Image.fromarray\(values\), with its info set"):
        RGB_to_Oklabplus(image)
    values = tifffile.imread(io.BytesIO(data)) / white * 65535
    mended = Image.fromarray(values.round().astype(np.uint16))
    mended.info = image.info
    close(RGB_to_Oklabplus(mended), greys(colour.cctf_encoding(0.2)), 1e-9)


@pytest.mark.parametrize("kind", ["GIF", "PNG", "TIFF"])
def test_an_animation(kind):
    black, white = (Image.new("L", (1, 1), code) for code in (0, 255))
    image = saved(black, kind, save_all=True, append_images=[white])
    with warns("several frames.*all_frames"):
        close(RGB_to_Oklabplus(image), greys(0))
    close(RGB_to_Oklabplus(ImageSequence.all_frames(image)), [greys(0), greys(1)])


def test_an_animation_whose_frames_would_lose_their_tags():
    (chunks := PngImagePlugin.PngInfo()).add(b"cICP", bytes([12, 13, 0, 1]))
    red, green = (Image.new("RGB", (1, 1), name) for name in ("red", "lime"))
    image = saved(red, "PNG", save_all=True, append_images=[green], pnginfo=chunks)
    if b"cICP" not in image.fp.getvalue():
        pytest.skip("this Pillow writes no cICP")
    for frame in (0, 1):
        image.seek(frame)
        with warns(r"is read. For all, make a call after each image.seek\(frame\)"):
            close(RGB_to_Oklabplus(image), in_space([[np.eye(3)[frame]]], "Display P3"))


def test_a_cameras_preview_is_no_animation():
    black = Image.new("RGB", (1, 1))
    close(RGB_to_Oklabplus(saved(black, "MPO", save_all=True, append_images=[black])), greys(0))


def test_an_opaque_screenshot_needs_no_background():
    assert not delta_E(READ["RGB"][0].convert("RGBA"), READ["RGB"][0]).any()


def test_hex():
    texts, codes = ["#1e90ff", " #1E90FF", "#f80"], [[30, 144, 255], [30, 144, 255], [255, 136, 0]]
    expected = expected_Oklabplus(np.divide(codes, 255), "sRGB")
    for form in (list, tuple, np.array, pd.Series, lambda x: dict(enumerate(x)).values()):
        close(RGB_to_Oklabplus(form(texts)), expected)
    close(RGB_to_Oklabplus([texts] * 2), [expected] * 2)
    close(delta_E(texts[0], texts), np.linalg.norm(expected - expected[0], axis=-1))
    assert delta_E("#fff", [1023] * 3, colourspace="sRGB", bit_depth=10) == 0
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


def test_keys_that_are_what_they_seem():
    unused, bilevel = Image.new("L", (1, 1), 128), Image.new("1", (1, 1), 1)
    unused.info["transparency"], bilevel.info["transparency"] = 3, 1
    close(RGB_to_Oklabplus(unused), greys(128 / 255))
    close(RGB_to_Oklabplus(bilevel, background="#000"), greys(0))


@pytest.mark.parametrize("kind", ["PNG", "GIF"])
@pytest.mark.parametrize("mode", ["RGB", "L"])
@pytest.mark.parametrize("background", [None, "#f00"])
def test_a_palette_image_is_opaque_once_converted(kind, mode, background):
    image = Image.frombytes("P", (3, 1), bytes([0, 1, 2]))
    image.putpalette([51] * 6 + [255] * 3)  # The transparent grey is there as an opaque one too.
    converted = saved(image, kind, transparency=0).convert(mode)
    assert "transparency" in converted.info
    close(RGB_to_Oklabplus(converted, background=background), greys(0.2, 0.2, 1))
