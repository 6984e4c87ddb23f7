"""Give the host's warning for a call that is most likely a mistake."""

import sys
import warnings
from types import FrameType

from colour.utilities import ColourUsageWarning

_LIBRARIES = ("colour", "colour_oklchplus")


def warn(message: str) -> None:
    """Warn at the user's own line, so that Python shows each mistaken call once."""
    frame: FrameType | None = sys._getframe()
    level = 1
    while frame and frame.f_globals.get("__name__", "").split(".")[0] in _LIBRARIES:
        frame, level = frame.f_back, level + 1
    warnings.warn(message, ColourUsageWarning, stacklevel=level)
