"""What the environment allows: Numba, and a number of threads. It is read at each call."""

import os


def is_numba_switched_on() -> bool:
    """Whether the user lets Numba serve."""
    return _own_setting("OKLCHPLUS_NUMBA", least=0) != 0


def allowed_threads(wanted: int) -> int:
    """How many of the `wanted` threads a call may use, with any kernel."""
    limit = _own_setting("OKLCHPLUS_THREADS", least=1)
    if wanted <= 1:
        return 1
    return min(wanted, limit or _OpenMP_threads() or _usable_cores())


def _own_setting(name: str, least: int) -> int | None:
    """One of our variables as a whole number, or None if it is not set."""
    text = os.environ.get(name, "").strip()
    if not text:
        return None
    if not text.isdecimal() or int(text) < least:
        raise ValueError(f"{name} must be a whole number of at least {least}, but it is {text!r}.")
    return int(text)


def _OpenMP_threads() -> int | None:
    """The limit that Dask and joblib set for their workers. It is not ours, so it is no error."""
    outermost = os.environ.get("OMP_NUM_THREADS", "").partition(",")[0].strip()
    return int(outermost) if outermost.isdecimal() else None


def _usable_cores() -> int:
    """The cores that this process may run on. Only some systems tell that."""
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1
