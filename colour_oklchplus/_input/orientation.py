"""Pair the pixels of images as they display, by their EXIF orientations and their sizes."""

import numpy as np

from .arrays import check_shapes
from .images.exif import NO_ORIENTATION, ORIENTATION, UPRIGHT, reoriented, swaps_axes
from .images.pillow import ImageFacts
from .items import Argument, Item
from .usage_warning import warn


def laid_out_as(a: Argument, b: Argument) -> Argument:
    """`b`, with each of its images stored as the image of `a` is that it is compared with.

    At least one of the two holds an image. Against an array, an image keeps its stored layout.
    """
    a_images, b_images = ([x.image for x in side.items if x.image] for side in (a, b))
    if not (a_images and b_images):
        _check_against_array(a, b)
        return b
    if len({image.orientation or UPRIGHT for image in a_images + b_images}) == 1:
        if a.shape[-2:] != b.shape[-2:]:
            raise _different_sizes(a.items[0].name, a.shape, b.items[0].name, b.shape, b_images)
        return b
    if len(a_images) < len(a.items) or len(b_images) < len(b.items):
        raise ValueError(
            "A list of both images and arrays cannot be compared with an image in another EXIF "
            "orientation. Make a call for each item."
        )

    # The shapes of the lists of images. Only if those of `a` differ must one of `b` be repeated.
    a_grid, b_grid = a.shape[:-2], b.shape[:-2]
    if len({image.orientation for image in a_images}) == 1:
        a_grid = ()
    grid = check_shapes(**{a.items[0].name: a_grid, b.items[0].name: b_grid})
    indexes = zip(_indexes(a_grid, grid), _indexes(b_grid, grid), strict=True)
    return Argument([_turned(a.items[i], b.items[j]) for i, j in indexes], grid + a.shape[-2:])


def _indexes(own: tuple[int, ...], grid: tuple[int, ...]) -> list[int]:
    """The index of the item at each place of a grid that its `own` shape broadcasts to."""
    indexes = np.arange(np.prod(own, dtype=int)).reshape(own)
    return list(np.broadcast_to(indexes, grid).flat)


def _turned(a: Item, b: Item) -> Item:
    """The image `b`, stored as `a` is."""
    assert a.image is not None
    assert b.image is not None
    target, source = a.image.orientation, b.image.orientation
    a_size, b_size = a.array.shape[:2], b.array.shape[:2]
    if a_size == b_size and NO_ORIENTATION in (source, target) and max(source, target) > UPRIGHT:
        turned, untagged = (a.name, b.name) if target else (b.name, a.name)
        tag = f"{untagged}.getexif()[{ORIENTATION}]"
        raise ValueError(
            f'"{turned}" is turned by its EXIF orientation, but "{untagged}" has the same stored '
            f"size and no orientation. If it was turned upright, as by exif_transpose, set {tag} = "
            f"{UPRIGHT}. If it has only lost its tag, set {tag} = {max(source, target)}."
        )
    array = reoriented(b.array, source, target)
    if array.shape[:2] != a_size:
        a_shown = a_size[::-1] if swaps_axes(target) else a_size
        b_shown = b_size[::-1] if swaps_axes(source) else b_size
        raise _different_sizes(a.name, a_shown, b.name, b_shown, [])
    return b._replace(array=array)


def _check_against_array(a: Argument, b: Argument) -> None:
    """Raise or warn if an array is most likely an image too, but does not suit the other."""
    if len(a.shape) == len(b.shape) == 2:
        if any(m != n and 1 not in (m, n) for m, n in zip(a.shape, b.shape, strict=True)):
            raise _different_sizes(a.items[0].name, a.shape, b.items[0].name, b.shape, [])
        return
    for image, other in ((a, b.items[0]), (b, a.items[0])):
        # In an image that is three pixels wide, one value for each pixel looks like one row.
        if image.items[0].image and not other.origin and other.array.shape == image.shape:
            warn(
                f'"{other.name}" is read as one row of colours, but has the size of the image. If '
                f"it is a grey image, use np.dstack([{other.name}] * 3)."
            )


def _different_sizes(
    a: str, a_shape: tuple[int, ...], b: str, b_shape: tuple[int, ...], to_resize: list[ImageFacts]
) -> ValueError:
    """The error for two sizes. Pillow's `resize` is advised only for an image that survives it."""
    if to_resize and all(image.survives_copying for image in to_resize):
        remedy = f"To resize the second, pass {b}.resize({a}.size)."
    else:
        remedy = (
            "Convert each with Oklabplus_to_Oklab(RGB_to_Oklabplus(image)), bring those arrays to "
            'one orientation and size, and pass them with colourspace="Oklab".'
        )
    sizes = " and ".join(f"{shape[-1]}×{shape[-2]}" for shape in (a_shape, b_shape))
    return ValueError(f'"{a}" and "{b}" are images of different sizes, {sizes}. {remedy}')
