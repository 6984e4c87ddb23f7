"""Give the host's warning for a call that is most likely a mistake."""

from colour.utilities import ColourUsageWarning

from oklchplus._warning import warn_caller


def warn(message: str) -> None:
    """Warn at the user's own line."""
    warn_caller(message, ColourUsageWarning, ("colour", "colour_oklchplus"))
