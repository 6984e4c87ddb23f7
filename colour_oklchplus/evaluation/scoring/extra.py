"""The check for the extra `eval`. Modules import its packages late, so that this comes first."""

from importlib import import_module
from types import ModuleType


def require(*modules: str) -> None:
    """Raise an ImportError that says what to install, unless all `modules` are there."""
    missing = [name for name in modules if not available(name)]
    if missing:
        raise ImportError(
            f"this needs {', '.join(missing)}: install oklchplus[eval] "
            '(in a clone: pip install ".[eval]")'
        )


def available(name: str) -> bool:
    """Whether `name` imports. colour-science puts a mock in the place of a missing Matplotlib."""
    try:
        return isinstance(import_module(name), ModuleType)
    except ImportError:
        return False
