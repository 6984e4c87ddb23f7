"""What Pillow drops or mixes up, and the streams that images are opened from."""

import io
import pickle
import struct
import sys
from concurrent.futures import ThreadPoolExecutor

import colour
import numpy as np
import pytest
import tifffile
from PIL import Image

from colour_oklchplus import RGB_to_Oklabplus
from tests.colour_oklchplus.oracle import expected_Oklabplus
from tests.colour_oklchplus.support import warns
from tests.support import close

from .image_cases import P3, avif, encoded, greys, in_space, jp2_with, opened, png, tiff

CODES = np.uint8([[[200, 30, 90], [10, 140, 60]]])
LINEAR = struct.pack(">I", 100_000)


@pytest.mark.parametrize(
    "keyword", ["gamma", "chromaticity", "srgb", "icc_profile", "transparency", "exif", "cicp"]
)
def test_text_is_ignored_whatever_its_name(keyword):
    text = {"tEXt": keyword.encode() + b"\0 2.2"}
    for image in (opened(png([[51]], 8, 0, **text)), opened(png([[51]], 8, 0, **text)).copy()):
        close(RGB_to_Oklabplus(image), greys(0.2))
    close(RGB_to_Oklabplus(opened(png([[0]], 8, 3, PLTE=bytes([51] * 3), **text))), greys(0.2))
    linear = RGB_to_Oklabplus(opened(png([[51]], 8, 0, gAMA=LINEAR, **text)))
    close(linear, greys(colour.cctf_encoding(0.2)), 1e-9)


def test_each_page_of_a_TIFF_has_its_own_profile():
    with tifffile.TiffWriter(file := io.BytesIO()) as writer:
        for profile in (None, P3, None):
            writer.write(CODES, photometric="rgb", iccprofile=profile)
    image = opened(file.getvalue())
    for page, name in [(1, "Display P3"), (2, "sRGB"), (0, "sRGB")]:
        image.seek(page)
        with warns('several frames.*pop."icc_profile".'):
            close(RGB_to_Oklabplus(image), RGB_to_Oklabplus(CODES, name), 0)
    copy = image.copy()
    copy.info.pop("icc_profile")
    close(RGB_to_Oklabplus(copy), expected_Oklabplus(CODES / 255, "sRGB"))


@pytest.mark.parametrize("kind", ["PNG", "TIFF", "GIF", "PPM", "JPEG"])
@pytest.mark.parametrize("source", ["memory", "file", "other"])
@pytest.mark.parametrize("is_loaded", [False, True])
def test_the_stream_stays_where_it_was(kind, source, is_loaded, tmp_path):
    Image.new("L", (2, 1), 51).save(tmp_path / "grey", kind)
    with (tmp_path / "grey").open("rb") as stream:
        if source != "file":
            stream = io.BytesIO(stream.read())
        if source == "other":
            stream = io.BufferedReader(stream)
        image = Image.open(stream)
        if is_loaded:
            image.load()
        stream.seek(5)
        close(RGB_to_Oklabplus(image), greys(0.2, 0.2))
        assert stream.tell() == 5


def test_the_next_frame_of_an_animated_PNG_can_still_be_read():
    first, second = (Image.new("L", (1, 1), code) for code in (51, 255))
    first.save(file := io.BytesIO(), "PNG", save_all=True, append_images=[second])
    image = Image.open(file)
    for frame, value in enumerate((0.2, 1)):
        image.seek(frame)
        with warns("several frames"):
            close(RGB_to_Oklabplus(image), greys(value))


@pytest.mark.parametrize("wrap", [lambda stream: stream, io.BufferedReader])
def test_threads_that_share_an_image(wrap):
    codes = np.random.default_rng(0).integers(0, 4, (200, 200))
    data = png(codes, 2, 0, tRNS=b"\0\1")
    expected = RGB_to_Oklabplus(np.where(codes == 1, 1, codes / 3)[..., None].repeat(3, -1))
    interval = sys.getswitchinterval()
    sys.setswitchinterval(1e-6)
    try:
        with ThreadPoolExecutor(6) as pool:
            for _ in range(10):
                images = [Image.open(wrap(io.BytesIO(data)))] * 6
                for Lab in pool.map(lambda x: RGB_to_Oklabplus(x, background="#fff"), images):
                    close(Lab, expected)
    finally:
        sys.setswitchinterval(interval)


@pytest.mark.parametrize("shape", [(5, 20, 3), (1, 1, 3), (2, 2)])
def test_a_file_that_has_been_replaced_says_nothing_of_the_image(tmp_path, shape):
    """Only a file of which the image could be a thumbnail cannot be told from its own."""
    Image.new("RGB", (2, 2), "#f80").save(file := tmp_path / "image.png")
    with Image.open(file) as image:
        image.load()
    file.write_bytes(
        png(np.zeros(shape, int), 8, 2 if shape[2:] else 0, cICP=bytes([12, 13, 0, 1]))
    )
    close(RGB_to_Oklabplus(image)[0, 0], RGB_to_Oklabplus("#f80"), 0)


@pytest.mark.parametrize("replacement", [None, {}, {"cICP": bytes([9, 14, 0, 1])}])
@pytest.mark.parametrize(
    ("chunks", "name"), [({"cICP": bytes([12, 13, 0, 1])}, "Display P3"), ({}, "sRGB")]
)
def test_what_was_read_of_a_file_stays_with_its_image(chunks, name, replacement, tmp_path):
    (file := tmp_path / "image.png").write_bytes(png(CODES, 8, 2, **chunks))
    with Image.open(file) as image:
        RGB_to_Oklabplus(image)
    file.unlink()
    if replacement is not None:
        file.write_bytes(png(CODES, 16, 2, **replacement))
    close(RGB_to_Oklabplus(image), RGB_to_Oklabplus(CODES, name), 0)


def test_a_profile_that_is_added_later_is_heeded():
    image = opened(png(CODES, 8, 2))
    RGB_to_Oklabplus(image)
    image.info["icc_profile"] = P3
    close(RGB_to_Oklabplus(image), RGB_to_Oklabplus(CODES, "Display P3"), 0)


IN_P3 = {
    "PNG": lambda codes: png(codes, 8, 2, cICP=bytes([12, 13, 0, 1])),
    "16-bit PNG": lambda codes: png(codes * np.uint16(257), 16, 2, cICP=bytes([12, 13, 0, 1])),
    "AVIF": lambda codes: avif(codes, 12, 13),
    "mapped TIFF": lambda codes: tiff(np.dstack([codes, np.uint8([[255] * 2])]), iccprofile=P3),
}


@pytest.mark.parametrize("kind", IN_P3)
@pytest.mark.parametrize("has_namesake", [False, True])
def test_a_relative_name_after_a_change_of_folder(kind, has_namesake, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "image").write_bytes(data := IN_P3[kind](CODES))
    (tmp_path / "other").mkdir()
    if has_namesake:
        other = IN_P3[kind](0 * CODES) if "TIFF" in kind else encoded(CODES, kind.split()[-1])
        (tmp_path / "other" / "image").write_bytes(other)
    expected = in_space(np.asarray(opened(data))[..., :3] / 255, "Display P3")
    with Image.open("image") as image:
        name = image.filename
        monkeypatch.chdir("other")
        for _ in range(2):
            close(RGB_to_Oklabplus(image), expected)
        assert image.filename == name


@pytest.mark.parametrize("kind", ["PNG", "16-bit PNG", "mapped TIFF"])
def test_an_image_that_was_sent_to_a_worker(kind, tmp_path):
    (tmp_path / "image").write_bytes(IN_P3[kind](CODES))
    with Image.open(tmp_path / "image") as image:
        sent = pickle.loads(pickle.dumps(image))
    # Only later versions of Pillow send the name of the file too.
    has_tags = hasattr(sent, "filename") or "TIFF" in kind
    close(RGB_to_Oklabplus(sent), in_space(CODES / 255, "Display P3" if has_tags else "sRGB"))


CHANGES = {
    "thumbnail": lambda image: image.thumbnail((10, 10)),
    "putalpha": lambda image: image.putalpha(255),
}
NOISE = np.random.default_rng(0).integers(0, 256, (23, 37, 3), np.uint8)
CHANGEABLE = {
    **{kind: write for kind, write in IN_P3.items() if kind != "mapped TIFF"},
    "16-bit TIFF": lambda codes: tiff(codes * np.uint16(257), iccprofile=P3),
    "JPEG 2000": lambda codes: jp2_with(P3, codes),
}


@pytest.mark.parametrize("change", CHANGES)
@pytest.mark.parametrize("kind", CHANGEABLE)
@pytest.mark.parametrize("was_read", [False, True])
def test_an_image_that_was_changed_in_place_keeps_its_tags(change, kind, was_read, tmp_path):
    (file := tmp_path / "image").write_bytes(CHANGEABLE[kind](NOISE))
    with Image.open(file) as image:
        if was_read:
            RGB_to_Oklabplus(image)
        CHANGES[change](image)
    close(RGB_to_Oklabplus(image), in_space(np.asarray(image)[..., :3] / 255, "Display P3"), 1e-9)


@pytest.mark.parametrize("change", CHANGES)
def test_the_8_bits_that_are_left_of_a_deep_file(change):
    narrow = png(np.full((20, 20, 3), 235 << 8), 16, 2, cICP=bytes([12, 13, 0, 0]))
    for data, space in [(narrow, "Display P3"), (b"P6 20 20 65535 " + b"\xff" * 2400, "sRGB")]:
        CHANGES[change](image := opened(data))
        close(RGB_to_Oklabplus(image)[:1, :1], in_space([[[1, 1, 1]]], space), 1e-9)
