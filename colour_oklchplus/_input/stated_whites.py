"""Check the whites that the headings of CIE Lab or CIE XYZ state."""

from typing import Any

from .headings import bare, selection, white_named
from .illuminants import named_xy
from .items import Item


def check_stated_whites(items: list[Item], illuminant: Any) -> None:
    """Raise if the headings name two whites, or with no `illuminant`, one that is not D65."""
    stated: dict[str, Item] = {}
    for item in items:
        if item.space in ("CIE Lab", "CIE XYZ") and item.columns:
            stated.setdefault(white_named(item.columns), item)
    stated.pop("", None)

    if len(stated) > 1:
        (white, a), (other, b), *_ = stated.items()
        raise ValueError(
            f'"{a.name}" has {white} in its headings, but "{b.name}" has {other}, so no illuminant '
            f'is right for both. Leave it out, and with colourspace="Oklab" pass '
            f"{_as_Oklab(a, white)} and {_as_Oklab(b, other)}. If the headings mean something "
            f"else, pass {a.name}.to_numpy() and {b.name}.to_numpy()."
        )
    for white, item in stated.items():
        if illuminant is None and white != "D65":
            raise ValueError(
                f'"{item.name}" has {white} in its headings, but is read as under D65. Pass '
                f'illuminant="{white}", or "{white}/10" for the 10° observer. If the headings mean '
                'something else, pass illuminant="D65".'
            )


def _as_Oklab(item: Item, white: str) -> str:
    """The code that adapts the item from its own white."""
    if "/10" in bare(str(item.columns)):
        white += "/10"
    XYZ, xy = selection(item.name, item.columns), named_xy(white)
    assert xy is not None
    if item.space == "CIE Lab":
        XYZ = f"colour.Lab_to_XYZ({XYZ}, {xy.tolist()})"
    return f'Oklabplus_to_Oklab(XYZ_to_Oklabplus({XYZ}, illuminant="{white}"))'
