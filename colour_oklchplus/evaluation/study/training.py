"""Which data each formula was fitted to, wholly or in part."""

from collections.abc import Iterable

COMBVD = ("COMBVD", "weighted")
_FITTED_TO = {
    **dict.fromkeys(["Oklch+", "Oklch+ flare", "Power-LC", "CIEDE2000"], COMBVD),
    "Oklch+ balanced": (*COMBVD, "MacAdam 1974"),
    # Its constants are those of CAM02-UCS, which was fitted to small and to large differences.
    "CAM16-UCS": (*COMBVD, "MacAdam 1974", "Munsell value", "Munsell chroma", "Munsell hue"),
    "CIE 1994": COMBVD,  # RIT-DuPont, which is part of it
    "CIE 1976": ("Munsell value",),  # L* follows that scale
    "HELMLAB": COMBVD,
}


def data_of(formula: str) -> tuple[str, ...]:
    """The names of the formula's training data."""
    return _FITTED_TO.get("HELMLAB" if "HELMLAB" in formula else formula, ())


def by_row(formulas: Iterable[str]) -> list[tuple[str, str]]:
    """The cells to mark in a table with a row for each formula and a column for each data set."""
    return [(formula, data) for formula in formulas for data in data_of(formula)]


def on_COMBVD(rows: Iterable[str], formulas: Iterable[str]) -> list[tuple[str, str]]:
    """The cells to mark where the rows are parts of COMBVD and the columns formulas."""
    trained = [formula for formula in formulas if "COMBVD" in data_of(formula)]
    return [(row, formula) for row in rows for formula in trained]
