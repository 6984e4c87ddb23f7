"""Two images are compared as they display. Pillow's `exif_transpose` says how that is."""

from itertools import product

import numpy as np
import pytest
from PIL import Image, ImageOps

from colour_oklchplus import Oklabplus_to_Oklab, RGB_to_Oklabplus
from tests.colour_oklchplus.oracle import delta_E, expected_delta_E, hosts_XYZ
from tests.colour_oklchplus.support import refused, warns
from tests.support import close

from .images.image_cases import (
    P3,
    P3_CHUNK,
    encoded,
    exif_with,
    in_space,
    jp2_with,
    marked_TIFF,
    opened,
    png,
    tagged,
)

FIRST, SECOND = np.random.default_rng(0).integers(0, 256, (2, 4, 5, 3), np.uint8)


def as_stored(shown, orientation):
    """The array that displays as `shown`."""
    places = np.arange(shown.shape[0] * shown.shape[1], dtype=np.uint8).reshape(shown.shape[:2])
    image = Image.fromarray(places)
    image.getexif()[274] = {6: 8, 8: 6}.get(orientation, orientation or 1)
    return shown.reshape(-1, *shown.shape[2:])[np.asarray(ImageOps.exif_transpose(image))]


def photo(shown, orientation):
    """A file in Display P3 that displays as `shown`."""
    exif = exif_with(orientation).tobytes()[6:]
    return opened(png(as_stored(shown, orientation), 8, 2, eXIf=exif, **P3_CHUNK))


EXPECTED = expected_delta_E(*hosts_XYZ(np.array([FIRST, SECOND]) / 255, "Display P3"), "CIE XYZ")


@pytest.mark.parametrize(("of_a", "of_b"), [*product(range(1, 9), repeat=2), (None, 6), (8, None)])
def test_the_result_is_laid_out_as_the_first_is_stored(of_a, of_b):
    a, b = photo(FIRST, of_a), photo(SECOND, of_b)
    close(np.asarray(ImageOps.exif_transpose(b)), SECOND, 0)
    close(delta_E(a, b), as_stored(EXPECTED, of_a))


def test_conversions_and_arrays_keep_the_stored_layout():
    image, stored = photo(FIRST, 6), as_stored(FIRST, 6)
    close(RGB_to_Oklabplus(image), in_space(stored / 255, "Display P3"))
    assert not delta_E(image, stored, colourspace="Display P3").any()


def test_lists_of_images():
    firsts, seconds = ([photo(x, orientation) for orientation in (1, 3)] for x in (FIRST, SECOND))
    in_each = [EXPECTED, EXPECTED[::-1, ::-1]]
    close(delta_E(firsts, seconds[::-1]), in_each)
    close(delta_E(firsts, photo(SECOND, 6)), in_each)
    close(delta_E(photo(FIRST, 6), seconds), [as_stored(EXPECTED, 6)] * 2)
    close(delta_E([[firsts[1]]] * 3, seconds), [[in_each[1]] * 2] * 3)
    with refused("Make a call for each item"):
        delta_E([firsts[1], FIRST], seconds, colourspace="Display P3")


@pytest.mark.parametrize("order", [1, -1])
@pytest.mark.parametrize(("has_lost_tag", "advised"), [(False, 1), (True, 3)])
def test_a_turned_image_against_one_of_its_size_with_no_tag(has_lost_tag, advised, order):
    turned, untagged = photo(FIRST, 3), photo(as_stored(FIRST, 3) if has_lost_tag else FIRST, None)
    tag = rf"{'b' if order == 1 else 'a'}.getexif\(\)\[274\]"
    with refused(f"turned upright.* set {tag} = 1. If it has only lost its tag, set {tag} = 3"):
        delta_E(*[turned, untagged][::order])
    untagged.getexif()[274] = advised
    assert not delta_E(*[turned, untagged][::order]).any()


@pytest.mark.parametrize("is_loaded", [False, True])
def test_a_TIFF_that_Pillow_has_turned_upright_still_had_a_tag(is_loaded):
    image = opened(encoded(as_stored(FIRST, 3), "TIFF", exif=exif_with(3), icc_profile=P3))
    if is_loaded:
        image.load()
    assert not delta_E(image, photo(FIRST, 3)).any()
    assert not delta_E(image, photo(FIRST, None)).any()


def test_sizes_that_happen_to_broadcast():
    a, b = tagged(P3, [[[255, 0, 0]] * 4] * 3), tagged(P3, [[[255, 0, 0]] * 4])
    with refused(r"different sizes, 4×3 and 4×1.*b.resize\(a.size\)"):
        delta_E(a, b)
    assert not delta_E(a, b.resize(a.size)).any()
    assert delta_E(a, np.asarray(b), colourspace="Display P3").shape == (3, 4)
    with warns('"b" is read as one row.*grey image'):
        delta_E(Image.new("L", (3, 3)), np.zeros((3, 3), np.uint8))


@pytest.mark.parametrize("orientation", [1, 6])
def test_an_image_whose_tags_a_resize_would_lose(orientation):
    a, b = photo(FIRST, 1), photo(SECOND[:3], orientation)
    with refused(r"5×4 and 5×3. Convert each with Oklabplus_to_Oklab\(RGB_to_Oklabplus\(image"):
        delta_E(a, b)
    first, second = (Oklabplus_to_Oklab(RGB_to_Oklabplus(image)) for image in (a, b))
    second = np.rot90(second, -1) if orientation == 6 else second
    close(delta_E(first[:3], second, colourspace="Oklab"), EXPECTED[:3], 1e-9)


@pytest.mark.parametrize(
    "make",
    [
        lambda: png(FIRST, 16, 2),
        lambda: png(FIRST, 8, 2, tRNS=bytes(6)),
        lambda: jp2_with(P3),
        marked_TIFF,
    ],
)
def test_no_resize_is_advised_for_anything_else_that_only_the_file_holds(make):
    with refused("different sizes.*Convert each"):
        delta_E(Image.new("RGB", (9, 9)), opened(make()))


def test_an_array_of_another_size():
    with refused("different sizes, 5×4 and 5×3"):
        delta_E(Image.fromarray(FIRST), SECOND[:3])
