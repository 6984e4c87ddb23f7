"""Pillow images and hex strings. Any warning that a test here does not expect fails it."""

import io
import struct

import numpy as np
import pandas as pd
import pytest
import tifffile
from PIL import Image, ImageOps, ImageSequence

from colour_oklchplus import RGB_to_Oklabplus, XYZ_to_Oklabplus
from tests.colour_oklchplus.oracle import delta_E, expected_delta_E, expected_Oklabplus
from tests.colour_oklchplus.support import warns
from tests.support import close, python

from .image_cases import greys, opened, png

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
    image.save(file := io.BytesIO(), kind, **options)
    return Image.open(file)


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
    with warns("16-bit file"):
        close(RGB_to_Oklabplus(deep, background="#fff"), greys(1))


def tiff(array, **options):
    tifffile.imwrite(file := io.BytesIO(), array, **options)
    return opened(file.getvalue())


@pytest.mark.parametrize("kind", ["PNG", "TIFF", "PPM", "SGI"])
def test_16_bit_RGB_files(kind, tmp_path):
    codes, file = np.full((1, 1, 3), 0x3333, np.uint16), tmp_path / "deep"
    {
        "PNG": lambda: file.write_bytes(png(codes, 16, 2)),
        "TIFF": lambda: tifffile.imwrite(file, codes, photometric="rgb"),
        "PPM": lambda: file.write_bytes(b"P6 1 1 65535 " + codes.tobytes()),
        "SGI": lambda: Image.new("RGB", (1, 1), "#333").save(file, "SGI", bpc=2),
    }[kind]()
    image = Image.open(file)
    for _ in range(2):
        with warns('"RGB" is a 16-bit file.*keeps 8.*copy'):
            close(RGB_to_Oklabplus(image), greys(0.2))
    close(RGB_to_Oklabplus(image.copy()), greys(0.2))
    close(RGB_to_Oklabplus(saved(image.copy(), kind)), greys(0.2))


@pytest.mark.parametrize("dtype", ["u1", "u2"])
def test_a_TIFF_in_which_0_is_white(dtype):
    codes = np.array([[0, np.iinfo(dtype).max // 5]], dtype)
    close(RGB_to_Oklabplus(tiff(codes, photometric="miniswhite")), greys(1, 0.8))


def test_12_bit_and_signed_TIFFs():
    close(RGB_to_Oklabplus(tiff(np.uint16([[0, 65535]]))), greys(0, 1))
    tifffile.imwrite(file := io.BytesIO(), np.frombuffer(b"\xff\xf3\x33\0", "<u2")[None])
    depth = struct.pack("<HHI", 258, 3, 1)
    twelve = opened(file.getvalue().replace(depth + b"\x10", depth + b"\x0c"))
    close(RGB_to_Oklabplus(twelve), greys(1, 0.2))
    with warns("signed values"):
        RGB_to_Oklabplus(tiff(np.int8([[-1, 1]])))
    close(RGB_to_Oklabplus(np.dstack([np.int8([[-1, 1]])] * 3)), greys(-1, 1))


@pytest.mark.parametrize("kind", ["GIF", "PNG", "TIFF"])
def test_an_animation(kind):
    black, white = (Image.new("L", (1, 1), code) for code in (0, 255))
    image = saved(black, kind, save_all=True, append_images=[white])
    with warns("several frames.*all_frames"):
        close(RGB_to_Oklabplus(image), greys(0))
    close(RGB_to_Oklabplus(ImageSequence.all_frames(image)), [greys(0), greys(1)])


def test_a_cameras_preview_is_no_animation():
    black = Image.new("RGB", (1, 1))
    close(RGB_to_Oklabplus(saved(black, "MPO", save_all=True, append_images=[black])), greys(0))


def turned(kind, orientation, turn):
    (exif := Image.Exif())[274] = orientation
    return saved(READ["RGB"][0].transpose(turn), kind, exif=exif)


def test_orientations():
    upright, flipped = READ["RGB"][0], turned("PNG", 3, Image.Transpose.ROTATE_180)
    with warns("different EXIF orientations.*exif_transpose"):
        close(delta_E(upright, flipped), expected_delta_E(RGB / 255, RGB[::-1, ::-1] / 255, "sRGB"))
    with pytest.raises(ValueError, match=r"must broadcast.*exif_transpose"):
        delta_E(upright, turned("PNG", 6, Image.Transpose.ROTATE_90))
    assert not delta_E(upright, ImageOps.exif_transpose(flipped)).any()
    assert not delta_E(upright, turned("TIFF", 3, Image.Transpose.ROTATE_180)).any()
    assert not delta_E(flipped, [flipped, flipped]).any()
    assert not delta_E(flipped, np.asarray(flipped)).any()


def test_sizes_that_happen_to_broadcast():
    with warns("different sizes, 4×3 and 4×1"):
        assert delta_E(Image.new("L", (4, 3)), Image.new("L", (4, 1))).shape == (3, 4)
    with warns('"b" is read as one row.*grey image'):
        delta_E(Image.new("L", (3, 3)), np.zeros((3, 3), np.uint8))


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
