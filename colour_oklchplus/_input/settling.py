"""Settle the colourspace in which each item of a call is read.

Numbers are in the space that the user names. Hex is sRGB, and an image is in the space that it
declares. A name applies to those only if nothing else in the call can be meant by it.
"""

from collections.abc import Mapping

import colour

from .._engine.colourspaces.encoding import Space
from .._engine.colourspaces.rgb_spaces import RGBSpace, host_space
from .headings import channels_named, could_be_Lab, in_order_of_channels
from .images.declared import Declared
from .items import HEX, Argument, Item, items_of
from .usage_warning import warn


def settle(
    arguments: Mapping[str, Argument], named: Space | None, default: str | None = None
) -> dict[str, Argument]:
    """The arguments, with a `space` in each item.

    If none is `named`, numbers are in the RGB space with the name `default`, if there is one.
    """
    items = items_of(arguments)
    numbers = [item for item in items if not item.origin]
    _check_headings_agree(numbers)
    of_numbers = named or (host_space(default) if default and numbers else "CIE Lab")
    of_untagged = of_numbers  # for hex, and for an image with no tags
    if len(numbers) < len(items):
        of_untagged = space_of_hex(items, named)
        if isinstance(named, str):
            _check_RGB_is_apart(arguments, named)
        elif named is None and default is None:
            _check_all_are_RGB(items)
            of_numbers = of_untagged

    settled = {}
    for name, (own_items, shape, places) in arguments.items():
        parts = []
        for item in own_items:
            if not item.origin:
                space = of_numbers
            elif item.origin == HEX:
                space = of_untagged
            elif numbers and isinstance(of_numbers, RGBSpace):
                _check_same_space(item, numbers[0].name, of_numbers)
                space = of_numbers
            elif isinstance(named, RGBSpace):
                space = named
            else:
                declared = _usable_tags(item)
                space = declared.space_to_read() if declared else of_untagged
            if item.columns:
                array = in_order_of_channels(name, item.array, item.columns, space)
                item = item._replace(array=array)
            parts.append(item._replace(space=space))
        settled[name] = Argument(parts, shape, places)
    return settled


def space_of_hex(items: list[Item], named: Space | None) -> RGBSpace:
    """sRGB, unless all the colours are hex, so that a name can only be meant for them."""
    if isinstance(named, RGBSpace) and all(item.origin == HEX for item in items):
        return named
    return host_space("sRGB")


def warn_of_unknown_columns(items: list[Item]) -> None:
    """Warn once if items that are CIE Lab only by default have names that do not say so."""
    for item in items:
        if item.columns and not could_be_Lab(item.columns):
            warn(
                f'"{item.name}" is read as CIE Lab, but has the columns {list(item.columns)}. If '
                "they are another space, convert them, as with colour.LCHab_to_Lab for CIE LCh. If "
                'they are L*, a* and b* in that order, pass colourspace="CIE Lab".'
            )
            return


def _check_headings_agree(items: list[Item]) -> None:
    """Raise if columns name the channels of two spaces, for which no `colourspace` is right."""
    by_channels = {channels_named(item.columns)[0][:3]: item for item in items if item.columns}
    by_channels.pop("", None)
    if len(by_channels) > 1:
        a, b, *_ = by_channels.values()
        raise ValueError(
            f'"{a.name}" has the columns {list(a.columns)}, but "{b.name}" has {list(b.columns)}. '
            "Convert one to the space of the other first, as with colour.sRGB_to_XYZ, "
            "colour.XYZ_to_Lab or colour.LCHab_to_Lab, and name that colourspace. Put RGB and XYZ "
            "on 0 to 1. If the labels of one are wrong, pass its to_numpy()."
        )


def _check_all_are_RGB(items: list[Item]) -> None:
    """Raise if numbers beside hex or an image could be meant as CIE Lab."""
    for item in items:
        if item.white_code is None:
            RGB = next(other for other in items if other.origin)
            raise ValueError(
                f'"{RGB.name}" is {RGB.origin}, so it is RGB, but "{item.name}" '
                'would be read as CIE Lab. If it is CIE Lab, pass colourspace="CIE Lab", and its '
                'white unless that is D65, such as illuminant="D50" for print. If it is RGB too, '
                'pass colourspace="sRGB".'
            )


def _check_RGB_is_apart(arguments: Mapping[str, Argument], named: str) -> None:
    """Raise unless hex and images are one side of a difference, whose other side is `named`."""
    has_numbers = False
    for name, argument in arguments.items():
        origins = [item.origin for item in argument.items if item.origin]
        has_numbers |= not origins
        if origins and len(arguments) == 1:
            raise ValueError(
                f'"{name}" is {origins[0]}, but is read as {named}. Images, and text that looks '
                "like hex, are read by RGB_to_Oklabplus and delta_E."
            )
        if 0 < len(origins) < len(argument.items):
            raise ValueError(
                f'"{name}" holds {origins[0]}, which is RGB, beside numbers that are read as '
                f"{named}. Make a call for each."
            )
    for item in items_of(arguments):
        if item.image and not has_numbers:  # The name can only have been meant for an image.
            raise ValueError(
                f'"{item.name}" is {item.origin}, which is read only as RGB. Leave out '
                f"colourspace, or if its values are {named}, pass them as an array of floats."
            )


def _usable_tags(image: Item) -> Declared | None:
    """What an image declares, or None if it is to be read as sRGB for lack of that."""
    assert image.image is not None
    declared = image.image.declared
    if declared is None or declared.space is not None:
        return declared
    remedy = f"{declared.remedy}, or name its colourspace in a call with no numbers."
    if not declared.is_shown_as_sRGB:
        raise ValueError(
            f'"{image.name}" has {declared.description}, which we cannot read. {remedy}'
        )
    warn(f'"{image.name}" is read as sRGB, but has {declared.description}. {remedy}')
    return None


def _check_same_space(image: Item, numbers: str, space: RGBSpace) -> None:
    """Raise unless an image is in the `space` of the numbers, with a call for each reading."""
    declared = _usable_tags(image) or Declared("no colour tags, and so is sRGB", host_space("sRGB"))
    if declared.matches(space):
        return
    if name := declared.standard_name():
        in_one_space = f'pass colourspace="{name}"'
    else:
        in_one_space = (
            "leave out colourspace, and pass them in the same file opened again, after "
            f"other.paste(Image.fromarray({numbers}))"
        )
    is_hosts = space.name in list(colour.RGB_COLOURSPACES) and space == host_space(space.name)
    spelling = f'"{space.name}"' if is_hosts else "colourspace"
    raise ValueError(
        f'"{image.name}" has {declared.description}, but the numbers in "{numbers}" are read as '
        f"{space.name}. If they are in the image's space too, {in_one_space}. If each is in its "
        f"own, pass Oklabplus_to_Oklab(RGB_to_Oklabplus({numbers}, {spelling})) with "
        f'colourspace="Oklab". If the image is really {space.name}, pass np.asarray({image.name}).'
    )
