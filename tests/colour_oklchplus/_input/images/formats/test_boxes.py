"""The colour tags in the boxes of AVIF and JPEG 2000."""

import io
import re
import struct
from pathlib import Path

import numpy as np
import pytest
from PIL import Image

from colour_oklchplus import RGB_to_Oklabplus
from colour_oklchplus._input.images.formats.boxes import boxes
from tests.colour_oklchplus.support import refused, warns
from tests.support import close

from ..image_cases import (
    CODES,
    P3,
    avif,
    box,
    encoded,
    exif_with,
    greys,
    in_space,
    jp2_with,
    opened,
    with_profile,
)


@pytest.mark.parametrize(
    ("numbers", "options", "name"),
    [
        ((12, 13), {}, "Display P3"),
        ((12, 1), {}, "Display P3"),
        ((1, 6), {"range": "limited"}, "sRGB"),
        ((9, 8), {"icc_profile": P3}, "Display P3"),
        ((1, 13), {"exif": exif_with(colour_space=65535)}, "sRGB"),
        ((2, 2), {"exif": exif_with(colour_space=65535)}, "Adobe RGB (1998)"),
    ],
)
def test_AVIF(numbers, options, name, tmp_path):
    (file := tmp_path / "image.avif").write_bytes(data := avif(CODES, *numbers, **options))
    with Image.open(file) as loaded:
        expected = in_space(np.asarray(loaded) / 255, name)
    for image in (loaded, *[opened(data)] * 2):
        close(RGB_to_Oklabplus(image), expected)


@pytest.mark.parametrize("is_wide", [False, True])
@pytest.mark.parametrize("space", ["Display P3", "sRGB"])
def test_an_AVIF_with_the_tags_of_a_gain_map_before_its_own(is_wide, space):
    data = avif(CODES, 12, 13)
    meta, iprp, ipco, ipma = (data.index(name) - 4 for name in (b"meta", b"iprp", b"ipco", b"ipma"))
    own = data[ipma + 19 : ipma + 19 + data[ipma + 18]]
    if space == "sRGB":  # It has no tags of its own.
        data = data.replace(b"colr", b"free", 1)
    entries = {2: [1], 1: [index + 1 for index in own]}
    table = bytes([is_wide, 0, 0, is_wide, 0, 0, 0, 2])
    for item, indexes in sorted(entries.items()):
        table += item.to_bytes(4 if is_wide else 2) + bytes([len(indexes)])
        table += b"".join(bytes([i & 128, i & 127] if is_wide else [i]) for i in indexes)
    others = box(b"colr", b"nclx", struct.pack(">HHHB", 9, 8, 6, 128))
    properties = box(b"iprp", box(b"ipco", others, data[ipco + 8 : ipma]), box(b"ipma", table))
    # A new "meta" goes last, so that the pixels stay at their offset.
    content = data[meta + 8 : iprp] + properties
    start = struct.pack(">I4sQ", 1, b"meta", 16 + len(content)) if is_wide else b"\0\0\0\0meta"
    image = opened(data.replace(b"meta", b"free", 1) + start + content)
    close(RGB_to_Oklabplus(image), in_space(np.asarray(image) / 255, space))


def test_an_AVIF_that_was_loaded_from_a_stream():
    image = opened(data := avif(CODES, 12, 13))
    expected = in_space(np.asarray(image) / 255, "Display P3")
    with warns("Pillow dropped.*pass it before anything else loads it"):
        RGB_to_Oklabplus(image)
    close(RGB_to_Oklabplus(opened(data)), expected)


@pytest.mark.parametrize("is_loaded", [False, True])
def test_the_profile_of_a_JPEG_2000(is_loaded, tmp_path):
    plain = encoded(CODES, "JPEG2000")
    codestream = plain[plain.index(b"jp2c") + 4 :]
    for space, data in [("Display P3", jp2_with(P3)), ("sRGB", plain), ("sRGB", codestream)]:
        (tmp_path / "image").write_bytes(data)
        with Image.open(tmp_path / "image") as image:
            if is_loaded:
                image.load()
            close(RGB_to_Oklabplus(image), in_space(CODES / 255, space))


@pytest.mark.filterwarnings("ignore:.*Pillow dropped")
@pytest.mark.parametrize("kind", ["AVIF", "JPEG2000"])
def test_a_file_that_has_been_replaced_lends_no_tags(kind, tmp_path):
    other = avif(CODES[:, :9], 12, 13) if kind == "AVIF" else jp2_with(P3, CODES[:, :9])
    (file := tmp_path / "image").write_bytes(encoded(CODES, kind))
    with Image.open(file) as image:
        expected = in_space(np.asarray(image) / 255, "sRGB")
    file.write_bytes(other)
    close(RGB_to_Oklabplus(image), expected)


def deepened(data, bits):
    """A JPEG 2000 file whose headers state another depth."""
    data, size = bytearray(data), data.index(b"\xff\x4f\xff\x51")
    channels = data[size + 41]
    data[size + 42 : size + 42 + 3 * channels : 3] = [bits - 1] * channels
    if size:
        data[data.index(b"ihdr") + 14] = bits - 1
    return bytes(data)


@pytest.mark.parametrize("mode", ["RGB", "RGBA", "LA"])
@pytest.mark.parametrize("options", [{}, {"no_jp2": True}])
@pytest.mark.parametrize("bits", [9, 16])
def test_a_deep_JPEG_2000_in_colour_is_refused(mode, options, bits):
    data = encoded(Image.new(mode, (4, 4), "white"), "JPEG2000", **options)
    close(RGB_to_Oklabplus(opened(data))[:1, :1], greys(1))
    with refused(f"JPEG 2000 of {bits} bits.*bit_depth={bits}") as caught:
        RGB_to_Oklabplus(opened(deepened(data, bits)))
    assert "asarray" not in str(caught.value)


@pytest.mark.parametrize("bits", [12, 16])
@pytest.mark.parametrize("kind", ["jp2", "j2k"])
def test_the_advice_on_a_deep_JPEG_2000(bits, kind, tmp_path):
    imagecodecs = pytest.importorskip("imagecodecs", reason="imagecodecs is not installed")
    codes = np.uint16(CODES * ((2**bits - 1) / 255))
    data = imagecodecs.jpeg2k_encode(codes, bitspersample=bits, codecformat=kind, reversible=True)
    (path := tmp_path / f"deep.{kind}").write_bytes(data)
    with refused(rf'imagecodecs.imread\(path\).* colourspace="sRGB" and bit_depth={bits}'):
        RGB_to_Oklabplus(opened(data))
    Lab = RGB_to_Oklabplus(imagecodecs.imread(path), "sRGB", bit_depth=bits)
    close(Lab, in_space(codes / (2**bits - 1), "sRGB"), 1e-9)


@pytest.mark.parametrize("bits", [10, 12, 16])
def test_the_advice_on_a_deep_JPEG_2000_with_a_profile(bits, tmp_path):
    imagecodecs = pytest.importorskip("imagecodecs", reason="imagecodecs is not installed")
    white = 2**bits - 1
    codes = np.uint16(white * np.array([[[0.2, 0.3, 0.4], [0.7, 0.5, 0.4]]]))  # inside sRGB
    plain = imagecodecs.jpeg2k_encode(codes, bitspersample=bits, codecformat="jp2", reversible=True)
    (path := tmp_path / "deep.jp2").write_bytes(with_profile(plain, P3))
    with refused(f"bit_depth={bits}") as caught:
        RGB_to_Oklabplus(opened(path.read_bytes()))
    code, space = re.search(r"Pass (.*), which .* with (.*) and", str(caught.value)).groups()
    space = "sRGB" if space == 'colourspace="sRGB"' else "Display P3"
    assert ("imread" in code) == (space == "sRGB") == (bits == 16)
    array = eval(code, {"imagecodecs": imagecodecs, "Path": Path, "path": path})
    Lab = RGB_to_Oklabplus(array, space, bit_depth=bits)
    close(Lab, in_space(codes / white, "Display P3"), 2e-3)


def test_a_JPEG_2000_whose_channels_differ_in_depth():
    plain = encoded(Image.new("RGB", (1, 1), "#333"), "JPEG2000")
    start, codestream = (plain.index(name) - 4 for name in (b"jp2h", b"jp2c"))
    content = bytearray(plain[start + 8 : codestream])
    content[18] = 255  # the depth in "ihdr", which says to see "bpcc"

    def with_depths(depths):
        header = box(b"jp2h", content, box(b"bpcc", depths))
        return opened(plain[:start] + header + plain[codestream:])

    close(RGB_to_Oklabplus(with_depths(b"\7\7\7")), greys(0.2))
    with refused("JPEG 2000 of 12 bits"):
        RGB_to_Oklabplus(with_depths(b"\7\x0b\7"))


def test_a_deep_grey_JPEG_2000_is_read():
    data = encoded(Image.fromarray(np.uint16([[13107, 65535]])), "JPEG2000")
    close(RGB_to_Oklabplus(opened(data)), greys(0.2, 1))


def test_a_box_that_runs_to_the_end_or_is_too_short():
    assert list(boxes(io.BytesIO(b"\0\0\0\0freerest"))) == [(b"free", b"rest")]
    with pytest.raises(ValueError, match="shorter than its header"):
        list(boxes(io.BytesIO(b"\0\0\0\4mdat")))
