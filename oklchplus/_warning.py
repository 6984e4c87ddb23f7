"""Give a warning at the user's own line, however deep in a host's code the call is."""

import sys
import warnings
from types import FrameType


def warn_caller(message: str, category: type[Warning], packages: tuple[str, ...]) -> None:
    """Warn at the innermost line outside `packages`, so that Python shows each mistake once."""
    frame: FrameType | None = sys._getframe(1)
    level = 2
    while frame and frame.f_globals.get("__name__", "").split(".")[0] in packages:
        frame, level = frame.f_back, level + 1
    warnings.warn(message, category, stacklevel=level)
