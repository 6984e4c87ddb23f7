"""Work with `torch.compile`, without importing PyTorch.

It traces Python code, NumPy calls included, and fails on much of ours and of colour-science's. So
such code is either run once while a graph is built, or run at each call between two graphs.
"""

import sys
from collections.abc import Callable
from contextvars import ContextVar
from functools import wraps
from typing import Any, ParamSpec, TypeVar

Arguments = ParamSpec("Arguments")
Result = TypeVar("Result")

_is_between_graphs: ContextVar[bool] = ContextVar("is_between_graphs", default=False)


def constant_when_compiled(function: Callable[Arguments, Result]) -> Callable[Arguments, Result]:
    """Have `torch.compile` call a function once, and keep its result as a constant.

    This sets the mark that the decorator `torch.compiler.assume_constant_result` sets. It is our
    only use of PyTorch's internals.
    """
    function._dynamo_marked_constant = True  # type: ignore[attr-defined]
    return function


def never_compiled(function: Callable[Arguments, Result]) -> Callable[Arguments, Result]:
    """Have `torch.compile` end its graph at a function, and run that as it is."""

    @wraps(function)
    def wrapper(*args: Arguments.args, **kwargs: Arguments.kwargs) -> Result:
        compiler = _compiler()
        if compiler is not None and compiler.is_compiling():
            result: Result = compiler.disable(_run_between_graphs)(function, args, kwargs)
            return result
        return function(*args, **kwargs)

    return wrapper


def is_tracing() -> bool:
    """Whether this call is within a function that PyTorch compiles or traces."""
    compiler = _compiler()
    if compiler is None:
        return False
    if compiler.is_compiling() or _is_between_graphs.get():
        return True
    return bool(sys.modules["torch"].jit.is_tracing())


def _compiler() -> Any:
    """`torch.compiler`, or None if PyTorch is not imported or is from before version 2.3."""
    compiler = getattr(sys.modules.get("torch"), "compiler", None)
    return compiler if hasattr(compiler, "is_compiling") else None


def _run_between_graphs(function: Callable[..., Any], args: Any, kwargs: Any) -> Any:
    token = _is_between_graphs.set(True)
    try:
        return function(*args, **kwargs)
    finally:
        _is_between_graphs.reset(token)
