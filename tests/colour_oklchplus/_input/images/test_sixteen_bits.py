"""Colour files of 16 bits."""

import io
import struct

import numpy as np
import pytest
from PIL import Image, ImageOps

from colour_oklchplus import RGB_to_Oklabplus
from tests.colour_oklchplus.oracle import delta_E
from tests.colour_oklchplus.support import refused, warns
from tests.support import close

from .image_cases import P3, P3_CHUNK, encoded, exif_with, greys, in_space, opened, png, tiff, turn

RGBA = np.random.default_rng(0).integers(0, 65536, (20, 35, 4), np.uint16)
CODES, ALPHA = RGBA[..., :3], RGBA[..., 3:] / 65535
EXPECTED = in_space(CODES / 65535, "Display P3")
OVER_BLACK = in_space(CODES / 65535 * ALPHA, "Display P3")
FILES = {"PNG": png(CODES, 16, 2, **P3_CHUNK), "TIFF": tiff(CODES, iccprofile=P3)}


def over_black(image):
    return RGB_to_Oklabplus(image, background=[0, 0, 0])


def test_a_difference_in_the_low_byte():
    a, b = (opened(tiff(np.uint16([[[red, 4096, 4096]]]))) for red in (4096, 4351))
    close(delta_E(a, b, parameters="balanced", scalar="CIEDE2000"), [[0.54]], 0.005)


@pytest.mark.parametrize("write", [tiff, lambda x: png(x, 16, 2 if x.shape[-1] == 3 else 6)])
@pytest.mark.parametrize("alpha", [[], [65535], [4095]])
def test_a_file_that_holds_12_bits(write, alpha):
    codes = np.uint16([[[819] * 3 + alpha, [4095] * 3 + alpha]])
    with warns("none is over 4095.*pass bit_depth=12.*pass bit_depth=16"):
        over_black(opened(write(codes)))
    close(RGB_to_Oklabplus(opened(write(codes)), bit_depth=12), greys(0.2, 1))
    close(
        RGB_to_Oklabplus(opened(write(codes[..., :3])), bit_depth=16),
        greys(819 / 65535, 4095 / 65535),
    )


@pytest.mark.parametrize("byteorder", "<>")
@pytest.mark.parametrize("compression", [None, "zlib"])
@pytest.mark.parametrize("layout", [{}, {"rowsperstrip": 7}, {"tile": (16, 16)}])
def test_TIFF(byteorder, compression, layout):
    options = {"byteorder": byteorder, "compression": compression, "iccprofile": P3, **layout}
    close(RGB_to_Oklabplus(opened(tiff(CODES, **options))), EXPECTED, 1e-9)
    close(over_black(opened(tiff(RGBA, **options))), OVER_BLACK, 1e-9)
    premultiplied = np.dstack([CODES * ALPHA, RGBA[..., 3]]).round().astype(np.uint16)
    image = opened(tiff(premultiplied, extrasamples=["assocalpha"], **options))
    close(Lab := over_black(image), in_space(premultiplied[..., :3] / 65535, "Display P3"), 1e-3)
    close(over_black(image), Lab, 0)


def test_premultiplied_colour_over_its_alpha_is_white():
    image = opened(tiff(np.uint16([[[20000] * 3 + [13107]]]), extrasamples=["assocalpha"]))
    for _ in range(2):  # The first call loads it.
        close(over_black(image), greys(0.2), 1e-9)


def test_a_TIFF_with_a_spare_channel():
    image = opened(tiff(RGBA, extrasamples=["unspecified"], photometric="rgb", iccprofile=P3))
    close(RGB_to_Oklabplus(image), EXPECTED, 1e-9)


@pytest.mark.parametrize("kind", FILES)
def test_a_file_is_decoded_only_twice(kind, monkeypatch):
    decoders, make = [], Image._getdecoder
    monkeypatch.setattr(Image, "_getdecoder", lambda *x: decoders.append(x) or make(*x))
    opened(FILES[kind]).load()
    once = len(decoders)
    RGB_to_Oklabplus(opened(FILES[kind]))
    assert len(decoders) - once == 2 * once > 0
    (small := opened(FILES[kind])).thumbnail((9, 9))
    RGB_to_Oklabplus(small)
    assert len(decoders) == 4 * once


def test_PNG_with_alpha():
    close(over_black(opened(png(RGBA, 16, 6, **P3_CHUNK))), OVER_BLACK, 1e-9)
    grey = np.repeat(CODES[..., :1], 3, axis=-1) / 65535 * ALPHA
    close(
        over_black(opened(png(RGBA[..., ::3], 16, 4, **P3_CHUNK))),
        in_space(grey, "Display P3"),
        1e-9,
    )
    keyed = opened(png([[[0x3333] * 3, [0x3334] * 3]], 16, 2, tRNS=b"\x33\x34" * 3))
    close(over_black(keyed), greys(0.2, 0))


@pytest.mark.parametrize("kind", FILES)
@pytest.mark.parametrize("is_loaded", [False, True])
def test_the_low_bytes_stay_with_the_image_until_it_is_painted_on(kind, is_loaded, tmp_path):
    (file := tmp_path / "deep").write_bytes(FILES[kind])
    with Image.open(file) as image:
        if is_loaded:
            image.load()
        close(RGB_to_Oklabplus(image), EXPECTED, 1e-9)
    file.unlink()
    close(RGB_to_Oklabplus(image), EXPECTED, 1e-9)
    image.putpixel((0, 0), (255, 0, 0))
    close(RGB_to_Oklabplus(image), in_space(np.asarray(image) / 255, "Display P3"), 1e-9)


@pytest.mark.parametrize("kind", FILES)
def test_an_image_that_was_painted_on_before_we_got_it(kind):
    image = opened(FILES[kind])
    image.paste((255, 0, 0), (0, 0, 9, 9))
    close(RGB_to_Oklabplus(image), in_space(np.asarray(image) / 255, "Display P3"), 1e-9)


def test_turned_files():
    image = opened(png(CODES, 16, 2, eXIf=exif_with(6).tobytes()[6:], **P3_CHUNK))
    close(RGB_to_Oklabplus(image), EXPECTED, 1e-9)
    ImageOps.exif_transpose(image, in_place=True)
    for upright in (image, opened(tiff(CODES, iccprofile=P3, **turn(6)))):
        close(RGB_to_Oklabplus(upright), np.rot90(EXPECTED, -1), 1e-9)


@pytest.mark.filterwarnings("ignore:.*several frames")
def test_each_page_has_its_own_low_bytes():
    image = opened(tiff(np.stack([CODES, CODES ^ 1]), photometric="rgb"))
    for page in (0, 1, 0):
        image.seek(page)
        close(RGB_to_Oklabplus(image), in_space((CODES ^ page) / 65535, "sRGB"), 1e-9)


def test_a_TIFF_whose_stream_was_closed():
    with io.BytesIO(FILES["TIFF"]) as stream:
        (image := Image.open(stream)).load()
    with refused("Open it again, and pass it while the file is open"):
        RGB_to_Oklabplus(image)


@pytest.mark.parametrize("kind", ["PPM", "SGI"])
def test_other_formats_are_refused(kind):
    grey = Image.new("RGB", (1, 1), "#333")
    deep = encoded(grey, "SGI", bpc=2) if kind == "SGI" else b"P6 1 1 65535 " + b"\x33" * 6
    image = opened(deep)
    with refused(r"over 8 bits.*np.asarray\(RGB\) if 8 bits will do"):
        RGB_to_Oklabplus(image)
    for shallow in (np.asarray(image), opened(encoded(grey, kind))):
        close(RGB_to_Oklabplus(shallow), greys(0.2))


@pytest.mark.filterwarnings("ignore:.*several frames")
def test_an_animation_has_16_bits_in_its_first_frame_alone():
    def control(number):
        return struct.pack(">5I2H2B", number, 35, 20, 0, 0, 1, 1, 0, 0)

    first = png(CODES, 16, 2, acTL=struct.pack(">II", 2, 0), fcTL=control(0), **P3_CHUNK)
    pixels = first[first.index(b"IDAT") + 4 : -16]
    second = png(CODES, 16, 2, fcTL=control(1), fdAT=(2).to_bytes(4) + pixels)
    image = opened(first[:-12] + second[33 : second.rindex(b"IDAT") - 4] + first[-12:])
    close(RGB_to_Oklabplus(image), EXPECTED, 1e-9)
    image.seek(1)
    with refused("later frame.*Save each frame as a PNG of its own"):
        RGB_to_Oklabplus(image)
