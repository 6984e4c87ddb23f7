"""Image files and ICC profiles, written by hand from their specifications where Pillow cannot."""

import io
import struct
from itertools import product
from zlib import compress, crc32

import colour
import numpy as np
import pytest
import tifffile
from PIL import Image, ImageCms

from tests.colour_oklchplus.oracle import D50, expected_Oklabplus, hosts_XYZ


def png(rows, bits, kind, **chunks):
    """A PNG file, by hand, as Pillow writes few of the depths. `kind` is 0 for grey, 2 for RGB."""

    def chunk(name, data):
        return struct.pack(">I", len(data)) + name + data + struct.pack(">I", crc32(name + data))

    rows = np.array(rows, ">u2")
    digits = np.unpackbits(rows.view("u1").reshape(len(rows), -1, 2), axis=-1)[..., -bits:]
    lines = [b"\0" + np.packbits(line).tobytes() for line in digits]
    parts = {"IHDR": struct.pack(">IIBB3x", rows.shape[1], len(rows), bits, kind), **chunks}
    parts |= {"IDAT": compress(b"".join(lines)), "IEND": b""}
    return b"\x89PNG\r\n\x1a\n" + b"".join(chunk(k.encode(), v) for k, v in parts.items())


def opened(data):
    return Image.open(io.BytesIO(data))


def encoded(codes, kind, **options):
    """The file that Pillow writes for an array or an image."""
    image = codes if isinstance(codes, Image.Image) else Image.fromarray(np.uint8(codes))
    image.save(file := io.BytesIO(), kind, **options)
    return file.getvalue()


def tiff(array, **options):
    tifffile.imwrite(file := io.BytesIO(), array, **options)
    return file.getvalue()


def avif(codes, primaries, curve, **options):
    """An AVIF with these numbers in its nclx, or with a profile in its place."""
    if "AVIF" not in Image.registered_extensions().values():
        pytest.skip("this Pillow has no AVIF")
    data = encoded(codes, "AVIF", quality=100, subsampling="4:4:4", **options)
    at = data.index(b"nclx") + 4
    return data[:at] + struct.pack(">HH", primaries, curve) + data[at + 4 :]


def box(name, *contents):
    return struct.pack(">I", 8 + sum(map(len, contents))) + name + b"".join(contents)


def exif_with(orientation=None, colour_space=None, index="R03"):
    exif = Image.Exif()
    if orientation:
        exif[274] = orientation
    if colour_space:
        exif[0x8769] = {0xA001: colour_space, 0xA005: {1: index}}
    return exif


def in_space(RGB, space):
    """Encoded RGB on 0 to 1 in Oklab+, by the host's conversions."""
    return expected_Oklabplus(hosts_XYZ(RGB, space), "CIE XYZ")


def greys(*values):
    return expected_Oklabplus([[[value] * 3 for value in values]], "sRGB")


CODES = np.uint8([[*product((0, 3, 20, 64, 150, 255), repeat=3)]])
SRGB = ImageCms.ImageCmsProfile(ImageCms.createProfile("sRGB")).tobytes()


def fixed(values):
    return (np.ravel(values) * 65536).round().astype(">i4").tobytes()


def words(values):
    return np.round(values).astype(">u2").tobytes()


def para(form, *numbers):
    return b"para" + struct.pack(">4xH2x", form) + fixed(numbers)


def curv(*values):
    return b"curv" + struct.pack(">4xI", len(values)) + words(values)


def profile(kind=b"RGB ", connection=b"XYZ ", **tags):
    table, body = b"", b""
    for name, tag in tags.items():
        table += struct.pack(">4sII", name.encode(), 132 + 12 * len(tags) + len(body), len(tag))
        body += tag + bytes(-len(tag) % 4)
    data = SRGB[4:16] + kind + connection + SRGB[24:128] + struct.pack(">I", len(tags)) + table
    return struct.pack(">I", 4 + len(data + body)) + data + body


def matrix_profile(space, *curves):
    primaries = colour.RGB_to_XYZ(np.eye(3), space, D50, "Bradford")
    tags = {f"{c}XYZ": b"XYZ \0\0\0\0" + fixed(x) for c, x in zip("rgb", primaries, strict=True)}
    return profile(**tags, **{f"{c}TRC": x for c, x in zip("rgb", curves * 3, strict=False)})


SRGB_CURVE = para(3, 2.4, 1 / 1.055, 0.055 / 1.055, 1 / 12.92, 0.04045)
P3 = matrix_profile("Display P3", SRGB_CURVE)
P3_CHUNK = {"cICP": bytes([12, 13, 0, 1])}


def tagged(data, codes=CODES, mode="RGB"):
    image = Image.fromarray(np.uint8(codes)).convert(mode)
    image.info["icc_profile"] = data
    return image


def turn(orientation):
    """The options for `tiff` that give it an orientation."""
    return {"extratags": [(274, "H", 1, orientation, True)]}


def with_profile(plain, profile):
    """A JPEG 2000 file with a profile in place of its colourspace."""
    start, colr, codestream = (plain.index(name) - 4 for name in (b"jp2h", b"colr", b"jp2c"))
    header = box(b"jp2h", plain[start + 8 : colr], box(b"colr", b"\2\0\0", profile))
    return plain[:start] + header + plain[codestream:]


def jp2_with(profile, codes=CODES):
    data = with_profile(encoded(codes, "JPEG2000"), profile)
    try:
        opened(data).load()
    except OSError:
        pytest.skip("this Pillow decodes no JPEG 2000 that has a profile")
    return data


def marked_TIFF(codes=CODES):
    """A TIFF with a camera's mark for Adobe RGB."""
    data = encoded(codes, "TIFF", tiffinfo={0x8769: {0xA001: 65535, 0xA005: {1: "R03"}}})
    if b"R03" not in data or not opened(data).getexif().get_ifd(0x8769):
        pytest.skip("this Pillow writes no EXIF into a TIFF")
    return data


def heic(codes, primaries=1, curve=13, **options):
    """A HEIC with these numbers in its nclx. From here on, Pillow opens that format."""
    pytest.importorskip("pillow_heif", reason="pillow-heif is not installed").register_heif_opener()
    nclx = {"color_primaries": primaries, "transfer_characteristics": curve}
    return encoded(codes, "HEIF", quality=-1, chroma=444, **nclx, **options)
