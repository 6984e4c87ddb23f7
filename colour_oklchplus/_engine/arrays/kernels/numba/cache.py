"""Keep compiled code outside the package, and tell without importing Numba whether it is there.

Numba keys its cache on a function's own file, so it misses a change to a helper or a constant from
another. Here the folder is named after all the source that can be compiled in. A checksum of the
folder's files is written last, so a damaged cache counts as cold, and is replaced.
"""

import hashlib
import os
import shutil
import sys
import tempfile
from collections.abc import Callable, Iterable
from contextlib import suppress
from importlib import metadata
from pathlib import Path
from typing import Any

import oklchplus


def _hash(files: Iterable[Path], *facts: object) -> str:
    """The SHA-256 of the files' contents and of any further facts."""
    content = b"".join(file.read_bytes() for file in sorted(files))
    return hashlib.sha256(content + repr(facts).encode()).hexdigest()


_ENGINE, _REFERENCE = Path(__file__).parents[3], Path(oklchplus.__file__).parent
_FILES = [*_ENGINE.rglob("*.py"), *_REFERENCE.glob("*.py")]
# Taken at import: by the time that Numba loads, an upgrade may have changed the files.
_SOURCE = _hash(_FILES, _ENGINE, sys.version) if _FILES else None


def is_warm(name: str, precision: type) -> bool:
    """Whether `compiled` would only have to load."""
    with suppress(ImportError, OSError, RuntimeError):
        folder = _folder(name, precision)
        is_intact = (folder / "checksum").read_bytes() == _checksum(folder)
        return is_intact and os.access(folder, os.W_OK)
    return False


def compiled(
    name: str, precision: type, function: Callable[..., Any], signature: Any, **options: Any
) -> Any:
    """Compile a function or load it from the cache. If the cache cannot be used, only compile."""
    import numba

    with suppress(ImportError, OSError, RuntimeError):
        folder, users_own = _folder(name, precision), numba.config.CACHE_DIR
        if not is_warm(name, precision):
            shutil.rmtree(folder, ignore_errors=True)
        # If Numba could not write here, it would quietly write beside the source.
        folder.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()
        numba.config.CACHE_DIR = os.fspath(folder)  # read only while the decorator runs
        try:
            result = numba.njit(cache=True, **options)(function)
        finally:
            numba.config.CACHE_DIR = users_own
        if Path(result.stats.cache_path).is_relative_to(folder):
            result.compile(signature)
            result.disable_compile()
            if not result.stats.cache_hits:
                (folder / "checksum").write_bytes(_checksum(folder))
            return result
    return numba.njit(signature, **options)(function)


def _folder(name: str, precision: type) -> Path:
    """The folder for one compiled function."""
    if _SOURCE is None:
        raise OSError("A frozen program has no source to hash")
    key = _hash([], _SOURCE, metadata.version("numba"))[:16]
    return Path(_cache_root(), key, f"{name}-{precision.__name__}")


def _cache_root() -> Path:
    """Our folder in the one that the user gave Numba, or else in the system's for caches."""
    if chosen := os.environ.get("NUMBA_CACHE_DIR"):
        return Path(chosen, "oklchplus")
    import platformdirs

    return platformdirs.user_cache_path("oklchplus", appauthor=False, opinion=False)


def _checksum(folder: Path) -> bytes:
    """The hash of Numba's index and code files in a folder."""
    return _hash(folder.rglob("*.nb?")).encode()
