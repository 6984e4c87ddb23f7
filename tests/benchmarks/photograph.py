"""The edit of a 12-megapixel photograph, exactly and by a 3D look-up table."""

from functools import partial

import colour
import numpy as np
from PIL import Image, ImageFilter
from skimage.data import coffee
from timing import BACKENDS, best_times, on, ratio, row, table

from colour_oklchplus import Oklabplus_to_RGB, RGB_to_Oklabplus

# This puts 59% of the photograph's pixels out of gamut.
FACTORS = [1.1, 1.2, 1.2]


def exact(RGB, dtype=np.uint8):
    Lab = RGB_to_Oklabplus(RGB, parameters="balanced")
    Lab *= FACTORS
    return Oklabplus_to_RGB(Lab, parameters="balanced", gamut="nearest", dtype=dtype)


def by_table(photo):
    blue, green, red = 5 * np.indices((52, 52, 52), np.uint8)
    edited = exact(np.stack([red, green, blue], axis=-1), np.float32)
    return photo.filter(ImageFilter.Color3DLUT(52, edited))


def in_Oklab_and_clipped(photo):
    Lab = colour.XYZ_to_Oklab(colour.sRGB_to_XYZ(np.asarray(photo) / 255)) * FACTORS
    return np.rint(255 * colour.XYZ_to_sRGB(colour.Oklab_to_XYZ(Lab)).clip(0, 1)).astype(np.uint8)


def photograph(share, rounds):
    """`share` shrinks the photograph."""
    photo = Image.fromarray(coffee()).resize((4000, max(1, int(3000 * share))))
    works = {f"exact, {name}": on(name, partial(exact, photo)) for name in BACKENDS}
    # Most of the table's time is Pillow's, so `fast` would not show.
    works["by table, NumPy, 2 threads"] = on("NumPy, 2 threads", partial(by_table, photo))
    theirs, *times = best_times([partial(in_Oklab_and_clipped, photo), *works.values()], rounds)
    table("Edit of 12 megapixels", "Speed")
    for work, time in zip(works, times, strict=True):
        row(work, ratio(theirs / time))
