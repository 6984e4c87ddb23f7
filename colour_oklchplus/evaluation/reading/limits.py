"""The limits on a file, which keep any refusal quick."""

MOST_BYTES = 50_000_000
MOST_UNZIPPED_BYTES = 200_000_000
MOST_PAIRS = 100_000
MOST_FILLED_COLUMNS = 2_000
MOST_CHARACTERS_IN_A_LINE = 1_000_000
# These two are Excel's, and count empty ones too.
MOST_ROWS, MOST_COLUMNS = 1_048_576, 16_384


class OverLimit(ValueError):
    """A file is beyond one of these limits."""


def check_row_number(row: int) -> None:
    """Raise for a row beyond the last."""
    if row > MOST_ROWS:
        raise OverLimit(f"the file is over the limit of {MOST_ROWS:,} rows, empty ones included")


def check_columns(row: int, filled: int, last: int) -> None:
    """Raise if a row has too many `filled` cells, or the `last` of them is too far right."""
    if filled > MOST_FILLED_COLUMNS:
        raise OverLimit(
            f"row {row} is over the limit of {MOST_FILLED_COLUMNS:,} columns that hold something"
        )
    if last > MOST_COLUMNS:
        raise OverLimit(f"row {row} is over the limit of {MOST_COLUMNS:,} columns, with empty ones")
