"""Compile the kernel's entry points, and keep their machine code outside the package.

Numba keys its cache on a function's own file, so it misses a change to a helper or a constant from
another one. Here the cache's folder is named after everything that the function compiles in.
"""

import hashlib
import os
import pickle
import tempfile
from collections.abc import Callable, Iterator
from pathlib import Path
from types import CodeType, ModuleType
from typing import Any, cast

import numba
from numba.misc.appdirs import user_cache_dir

from .numba_math import OPTIONS, Function


def entry(signature: Any) -> Callable[[Function], Function]:
    """Compile a function now, through the cache if that works."""

    def build(function: Function) -> Function:
        try:
            compiled = _cached(function)
            compiled.compile(signature)
            compiled.disable_compile()
        except (EOFError, OSError, RuntimeError, pickle.UnpicklingError):  # unwritable or damaged
            compiled = numba.njit(signature, **OPTIONS)(function)
        return cast(Function, compiled)

    return build


def _cached(function: Callable[..., Any]) -> Any:
    """This and `_parts` hold every use of Numba's internals."""
    digest = hashlib.sha256(repr([_options(OPTIONS), *_parts(function)]).encode()).hexdigest()
    users_own = numba.config.CACHE_DIR
    root = Path(users_own, "oklchplus") if users_own else Path(user_cache_dir("oklchplus", False))
    folder = root / digest[:16]
    # If Numba could not write here, it would quietly write beside the source.
    folder.mkdir(parents=True, exist_ok=True)
    tempfile.TemporaryFile(dir=folder).close()
    numba.config.CACHE_DIR = os.fspath(folder)  # read only while the decorator runs
    try:
        compiled = numba.njit(cache=True, **OPTIONS)(function)
    finally:
        numba.config.CACHE_DIR = users_own
    if not Path(compiled.stats.cache_path).is_relative_to(folder):
        raise RuntimeError("Numba chose another folder")
    return compiled


def _parts(value: Any) -> Iterator[Any]:
    """The code and constants that `value` reaches: as loaded, since the files may be newer."""
    if hasattr(value, "py_func"):
        yield _options(value.targetoptions)
        value = value.py_func
    if isinstance(value, CodeType):
        yield value.co_code, value.co_names
        for constant in value.co_consts:
            yield from _parts(constant)
    elif hasattr(value, "__globals__"):
        yield value.__defaults__
        yield from _parts(value.__code__)
        for name in value.__code__.co_names:
            yield from _parts(value.__globals__.get(name))
    elif isinstance(value, ModuleType):
        if "oklchplus" in value.__name__:
            raise TypeError(f"Import names from {value.__name__}, or the key would miss them")
    else:
        yield value.tolist() if hasattr(value, "tolist") else value


def _options(options: dict[str, Any]) -> list[tuple[str, Any]]:
    return sorted((key, sorted(x) if isinstance(x, set) else x) for key, x in options.items())
