"""Give a warning for a call that is most likely a mistake."""

from oklchplus._warning import warn_caller


def warn(message: str) -> None:
    """Warn at the user's own line."""
    warn_caller(message, UserWarning, ("coloraide", "coloraide_oklchplus"))
