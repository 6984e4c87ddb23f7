"""Settle the colourspace in which each item of a call is read.

Numbers are in the space that the user names. Hex is sRGB, and an image is in the space that it
declares. A name applies to those only if nothing else in the call can be meant by it.
"""

from collections.abc import Mapping

import colour

from .._engine.colourspaces.encoding import Space
from .._engine.colourspaces.rgb_spaces import RGBSpace, host_space
from .images.declared import Declared
from .items import HEX, Argument, Item, items_of
from .usage_warning import warn


def settle(
    arguments: Mapping[str, Argument], named: Space | None, default: RGBSpace | None = None
) -> dict[str, Argument]:
    """The arguments, with a `space` in each item. `default` is for numbers, if none is `named`."""
    items = items_of(arguments)
    numbers = next((item for item in items if not item.origin), None)
    if numbers is not None:
        numbers = numbers._replace(space=named or default or host_space("sRGB"))

    settled = {}
    for name, argument in arguments.items():
        parts = []
        for item in argument.items:
            if item.origin == HEX:
                space: Space = space_of_hex(items, named)
            elif item.origin:
                space = _space_of_image(item, named, numbers)
            else:
                assert numbers is not None
                space = numbers.space
            parts.append(item._replace(space=space))
        settled[name] = argument._replace(items=parts)
    return settled


def space_of_hex(items: list[Item], named: Space | None) -> RGBSpace:
    """sRGB, unless all the colours are hex, so that a name can only be meant for them."""
    if isinstance(named, RGBSpace) and all(item.origin == HEX for item in items):
        return named
    return host_space("sRGB")


def _space_of_image(image: Item, named: Space | None, numbers: Item | None) -> RGBSpace:
    """An image's own space, which RGB numbers must share. With no numbers, a name overrides it."""
    if numbers is None and isinstance(named, RGBSpace):
        return named
    declared = image.declared
    if declared is None or declared.space is None:
        if declared is not None:
            warn(
                f'"{image.name}" is read as sRGB, but carries {declared.description}. '
                f"{declared.remedy}."
            )
        declared = Declared("no colour tags, and so is sRGB", host_space("sRGB"))
    if numbers is None or not isinstance(numbers.space, RGBSpace):
        return declared.space_to_read()
    if not declared.matches(numbers.space):
        raise _two_spaces(image.name, declared, numbers.name, numbers.space)
    return numbers.space


def _two_spaces(image: str, declared: Declared, numbers: str, space: RGBSpace) -> ValueError:
    """The error for an image beside numbers in another RGB space, with a call for each reading."""
    if name := declared.standard_name():
        in_one_space = f'pass colourspace="{name}"'
    else:
        in_one_space = (
            "leave out colourspace, and pass them in the same file opened again, after "
            f"other.paste(Image.fromarray({numbers}))"
        )
    is_hosts = space.name in list(colour.RGB_COLOURSPACES) and space == host_space(space.name)
    spelling = f'"{space.name}"' if is_hosts else "colourspace"
    return ValueError(
        f'"{image}" has {declared.description}, but the numbers in "{numbers}" are read as '
        f"{space.name}. If they are in the image's space too, {in_one_space}. If each is in its "
        f"own, pass Oklabplus_to_Oklab(RGB_to_Oklabplus({numbers}, {spelling})) with "
        f'colourspace="Oklab". If the image is really {space.name}, pass np.asarray({image}).'
    )
