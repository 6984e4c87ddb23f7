"""Heed the names of a data frame's columns: the channels and the white that they state."""

import re
import unicodedata
from functools import lru_cache
from itertools import takewhile
from typing import Any

from .._engine.colourspaces.encoding import Space
from .._engine.colourspaces.rgb_spaces import RGBSpace
from .._engine.hints import Array

_AS_XYZ = 'to delta_E with colourspace="CIE XYZ"'
_AS_SRGB = 'to delta_E with colourspace="sRGB"'
# The remedy for each set of channels, if another space is being read. It is given their columns.
_REMEDIES = {
    "lab": 'Pass it to delta_E with colourspace="CIE Lab", or "Oklab" or "Oklab+" if it is that',
    "lch": (
        'If it is CIE LCh, pass colour.LCHab_to_Lab({columns}) to delta_E, as "CIE Lab". Otherwise '
        'pass colourspace="Oklch" or "Oklch+"'
    ),
    "xyz": f"Pass it {_AS_XYZ}, divided by 100 if it is on 0 to 100",
    "xyy": f"Pass colour.xyY_to_XYZ({{columns}}) {_AS_XYZ}, divided by 100 if Y is on 0 to 100",
    "luv": f"Pass colour.Luv_to_XYZ({{columns}}, xy) {_AS_XYZ}, where xy is that of its white",
    "hsv": f"Bring each channel to 0 to 1, and pass colour.HSV_to_RGB({{columns}}) {_AS_SRGB}",
    "hsl": f"Bring each channel to 0 to 1, and pass colour.HSL_to_RGB({{columns}}) {_AS_SRGB}",
    "rgb": (
        'Pass it to delta_E with the name of its own RGB space, such as colourspace="sRGB" if it '
        'is encoded, or "Linear Rec.709 (sRGB)" if linear. Add bit_depth=8 for integers on 0 to 255'
    ),
}
_REMEDIES["rgba"] = _REMEDIES["rgb"]
_REMEDY_FOR_HUNTER = (
    "For Hunter Lab, pass colour.XYZ_to_Lab(colour.Hunter_Lab_to_XYZ({columns}) / 100) to delta_E, "
    'as "CIE Lab". Unless its white is D65, also give XYZ_to_Lab its xy, and Hunter_Lab_to_XYZ its '
    "XYZ_n and K_ab from colour.TVS_ILLUMINANTS_HUNTERLAB"
)
_HAVE_THEIR_OWN_WHITE = ("rgb", "rgba", "hsv", "hsl")
_WORDS = {"red": "r", "green": "g", "blue": "b", "alpha": "a", "cab": "c", "hab": "h"}
_HUNTER = re.compile(r"hunter[ _]?(lab)?", re.IGNORECASE)
_STAR = re.compile(r"[*∗]|star", re.IGNORECASE)  # noqa: RUF001
# A and C often name samples, and outside brackets so do F1 to F12.
_WHITE = re.compile(
    r"(?<![a-z\d])D(50|55|65|75)(?!\d)|(?<=[(\[])F(0?[1-9]|1[0-2])(?![a-z\d.])", re.IGNORECASE
)


def bare(text: str) -> str:
    """A heading without its stars, spaces and brackets, and with subscripts as plain digits."""
    return re.sub(r"[\s*∗_.:#°()\[\]\u200b-]", "", unicodedata.normalize("NFKC", text))  # noqa: RUF001


def in_order_of_channels(name: str, array: Array, columns: tuple[Any, ...], space: Space) -> Array:
    """The array with its columns in the order of `space`, if they are named as channels.

    The channels of another space are an error, and any other names leave the order as it is.
    """
    channels, order = channels_named(columns)
    if _are_Hunter_Lab(columns):
        remedy = _REMEDY_FOR_HUNTER
    elif not channels:
        return array
    elif channels.startswith(_channels_of(space)):
        return array if order == sorted(order) else array[..., order]
    else:
        remedy = _REMEDIES[channels]

    remedy = remedy.format(columns=selection(name, columns))
    white = white_named(columns)
    if white not in ("", "D65") and channels not in _HAVE_THEIR_OWN_WHITE:
        remedy += f'. For its white, add illuminant="{white}"'
    raise ValueError(
        f'"{name}" has the columns {list(columns)}, but is read as '
        f"{space.name if isinstance(space, RGBSpace) else space}. {remedy}. If the labels are "
        f"wrong, pass {name}.to_numpy()."
    )


def selection(name: str, columns: tuple[Any, ...]) -> str:
    """For a message, the code that puts a frame's columns in the order of their channels."""
    order = channels_named(columns)[1]
    return f"{name}[{[columns[i] for i in order]}]" if order else name


def could_be_Lab(columns: tuple[Any, ...]) -> bool:
    """Whether the columns are named as Lab is, or are only numbered."""
    return _say_Lab(columns) or all(re.fullmatch(r"\d*", stem) for stem in _stems(columns)[0])


def channels_named(columns: tuple[Any, ...]) -> tuple[str, list[int]]:
    """The letters of the channels that the columns name, or "", and the column of each."""
    stems = _stems(columns)[0]
    letters = [_WORDS.get(stem.lower(), stem.lower()) for stem in stems]
    for channels in _REMEDIES:
        if sorted(channels) == sorted(letters):
            # Only xyY has a letter twice, and its capital comes last.
            ranks = [
                (channels.index(x), stem.isupper()) for x, stem in zip(letters, stems, strict=True)
            ]
            return channels, sorted(range(len(ranks)), key=ranks.__getitem__)
    return "", []


def white_named(columns: tuple[Any, ...]) -> str:
    """The white that all the columns name, as "L*(D50)" does, or else ""."""
    match = _WHITE.search(_stems(columns)[1])
    return match[0].upper().replace("F0", "F") if match else ""


def _say_Lab(columns: tuple[Any, ...]) -> bool:
    """Whether the columns are L, a and b in any order, or begin with those letters in order."""
    initials = [stem[:1].lower() for stem in _stems(columns)[0]]
    return initials == ["l", "a", "b"] or channels_named(columns)[0] == "lab"


def _are_Hunter_Lab(columns: tuple[Any, ...]) -> bool:
    """A star means CIE Lab, as the firm HunterLab makes instruments that measure both."""
    text = str(columns)
    return bool(_HUNTER.search(text)) and not _STAR.search(text) and _say_Lab(columns)


@lru_cache(maxsize=16)
def _stems(columns: tuple[Any, ...]) -> tuple[list[str], str]:
    """Each label, bare and without the prefix and the suffix that all share, and then those two."""
    # pandas adds ".1" to a name that a file has twice. "Hunter" may be in the first name alone.
    labels = [_HUNTER.sub("", re.sub(r"\.\d+$", "", str(column))).strip() for column in columns]
    prefix = _shared_start(labels)
    rests = [label.removeprefix(prefix) for label in labels]
    suffix = _shared_start([rest[::-1] for rest in rests])[::-1]
    stems = [bare(rest.removesuffix(suffix)).strip("'′") for rest in rests]  # noqa: RUF001
    return stems, f"{prefix} {suffix}"


def _shared_start(texts: list[str]) -> str:
    shared = takewhile(lambda letters: len(set(letters)) == 1, zip(*texts, strict=False))
    return "".join(letters[0] for letters in shared)


def _channels_of(space: Space) -> str:
    if isinstance(space, RGBSpace):
        return "rgb"
    if space == "CIE XYZ":
        return "xyz"
    return "lch" if space.startswith("Oklch") else "lab"
