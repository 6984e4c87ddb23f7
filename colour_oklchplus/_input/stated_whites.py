"""Check the whites that the headings of CIE Lab or CIE XYZ state."""

from .headings import white_named
from .items import Item


def check_no_white_is_named(items: list[Item]) -> None:
    """Raise if the headings of CIE Lab or CIE XYZ name another white than the default."""
    for item in items:
        white = item.labels and white_named(item.labels.channels)
        if white and item.space in ("CIE Lab", "CIE XYZ"):
            raise ValueError(
                f'"{item.name}" has {white} in its headings, but is read as under D65. Pass '
                f'illuminant="{white}", or "{white}/10" for the 10° observer. If the headings mean '
                'something else, pass illuminant="D65".'
            )
