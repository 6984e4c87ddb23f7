"""Check that arguments have their channels, and that the colours of two of them correspond."""

from collections.abc import Mapping

from .._engine.colourspaces.rgb_spaces import RGBSpace
from .._engine.hints import Array
from .._engine.libraries import is_tensor
from . import tensors
from .arrays import as_colours, check_shapes
from .items import Argument, Item
from .labels import check_rows
from .usage_warning import warn


def check_channels(items: list[Item]) -> None:
    """Raise unless each item has three channels, or is RGB with alpha in a call on arrays."""
    for item in items:
        shape = tuple(item.array.shape)
        if shape[-1:] == (3,):
            continue
        if any(is_tensor(other.array) for other in items):
            tensors.check_channels(item.name, shape)
        if shape[-1:] != (4,) or not isinstance(item.space, RGBSpace):
            as_colours(item.name, item.array)  # This raises, with advice on the shape.


def check_shapes_of(arrays: Mapping[str, Array]) -> None:
    """Raise if there are two arrays of colours, and they do not broadcast together."""
    if len(arrays) == 2:
        check_shapes(**{name: array.shape[:-1] for name, array in arrays.items()})


def check_pair(arguments: Mapping[str, Argument]) -> None:
    """Raise or warn if there are two arguments, and their colours do not correspond."""
    if len(arguments) < 2:
        return
    a, b = arguments.values()
    a_name, b_name = a.items[0].name, b.items[0].name
    a_labels, b_labels = a.items[0].labels, b.items[0].labels
    if a_labels and b_labels and a.shape and b.shape:  # With no shape, the index is of channels.
        check_rows(a_name, a_labels.rows, b_name, b_labels.rows)
    both = f'"{a_name}" and "{b_name}"'
    first = [item.image.orientation if item.image else 0 for item in a.items]
    second = [item.image.orientation if item.image else 0 for item in b.items]
    are_images = all(first + second)
    orientation_warning = ""
    if are_images and first != second and len({*first, *second}) > 1:
        orientation_warning = (
            f"{both} have different EXIF orientations, but are compared as they are stored. "
            "Pass PIL.ImageOps.exif_transpose(image) for each."
        )
    try:
        check_shapes(**{a_name: a.shape, b_name: b.shape})
    except ValueError as error:
        message = str(error)
        if any(first + second) and len(a.shape) == len(b.shape) == 2:
            message = (
                f"{both} are images of different sizes, {_sizes(a, b)}, but must broadcast "
                "together. Crop one, or resize it: for Pillow images, pass "
                f"{b_name}.resize({a_name}.size)."
            )
        raise ValueError(f"{message} {orientation_warning}".strip()) from None
    if orientation_warning:
        warn(orientation_warning)
    if are_images and a.shape[-2:] != b.shape[-2:]:
        warn(
            f"{both} are images of different sizes, {_sizes(a, b)}, so rows or columns are "
            "repeated to make them fit. Crop or resize one, or if that is meant, pass one as an "
            "array."
        )
    _check_grey_array(a, b.items[0])
    _check_grey_array(b, a.items[0])


def _sizes(a: Argument, b: Argument) -> str:
    """The width and height of two images, in the order that Pillow gives them."""
    return " and ".join(f"{side.shape[-1]}×{side.shape[-2]}" for side in (a, b))


def _check_grey_array(image: Argument, other: Item) -> None:
    """Warn if an image that is three pixels wide meets an array with one value for each pixel."""
    if image.items[0].image and not other.origin and other.array.shape == image.shape:
        warn(
            f'"{other.name}" is read as one row of colours, but has the size of the image. If '
            f"it is a grey image, use np.dstack([{other.name}] * 3)."
        )
