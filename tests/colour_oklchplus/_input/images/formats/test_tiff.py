"""What Pillow loses of a TIFF, or misreads."""

import re

import numpy as np
import pytest
import tifffile
from PIL import Image

from colour_oklchplus import RGB_to_Oklabplus
from tests.colour_oklchplus.support import refused
from tests.support import close

from ..image_cases import P3, in_space, marked_TIFF, opened, tiff, turn

CODES = np.random.default_rng(0).integers(0, 65536, (20, 35, 3), np.uint16)


@pytest.mark.parametrize("compression", [None, "zlib"])
def test_a_planar_TIFF_and_its_remedy(compression, tmp_path):
    path, new_path = tmp_path / "planar.tif", tmp_path / "new.tif"
    options = {"photometric": "rgb", "planarconfig": "separate", "compression": compression}
    path.write_bytes(tiff(np.moveaxis(CODES, -1, 0), iccprofile=P3, **options))
    with Image.open(path) as image, refused("planar") as caught:
        RGB_to_Oklabplus(image)
    eval(
        re.search(r"Save it with (.*), and", str(caught.value))[1],
        {"np": np, "tifffile": tifffile},
        locals(),
    )
    close(
        RGB_to_Oklabplus(opened(new_path.read_bytes())), in_space(CODES / 65535, "Display P3"), 1e-9
    )


@pytest.mark.parametrize("orientation", [5, 6, 8])
@pytest.mark.parametrize("mode", ["grey", "deep grey", "RGBA"])
def test_a_turned_TIFF_that_Pillow_would_map_into_memory(mode, orientation, tmp_path):
    codes = np.uint8(CODES >> 8) if mode == "RGBA" else np.uint8(CODES[..., [0, 0, 0]] >> 8)
    stored = {
        "grey": codes[..., 0],
        "deep grey": codes[..., 0] * np.uint16(257),
        "RGBA": np.dstack([codes, np.full_like(codes[..., 0], 255)]),
    }[mode]
    (file := tmp_path / "turned.tif").write_bytes(tiff(stored, **turn(orientation)))
    upright = {5: codes.swapaxes(0, 1), 6: np.rot90(codes, -1), 8: np.rot90(codes)}[orientation]
    with Image.open(file) as image:
        for _ in range(2):
            close(RGB_to_Oklabplus(image), in_space(upright / 255, "sRGB"), 1e-9)
    with Image.open(file) as image:
        image.load()
        with refused("Pillow scrambled it.*pass it before anything else loads it"):
            RGB_to_Oklabplus(image)


@pytest.mark.parametrize("is_loaded", [False, True])
def test_a_cameras_mark_for_Adobe_RGB(is_loaded, tmp_path):
    (file := tmp_path / "camera.tif").write_bytes(marked_TIFF(CODES >> 8))
    with Image.open(file) as image:
        if is_loaded:
            image.load()
        close(RGB_to_Oklabplus(image), in_space((CODES >> 8) / 255, "Adobe RGB (1998)"))
