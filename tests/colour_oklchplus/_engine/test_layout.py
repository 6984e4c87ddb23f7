"""The engine's imports point down, and Numba's cache knows every file that it compiles from."""

import ast
from graphlib import TopologicalSorter
from importlib.util import resolve_name

import pytest

from colour_oklchplus._engine.arrays.kernels.numba import cache
from tests.support import ROOT

ENGINE = "colour_oklchplus._engine."
FILES = {
    ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__"): path
    for package in ("oklchplus", "colour_oklchplus")
    for path in (ROOT / package).rglob("*.py")
}


def imports_of(module):
    """The modules of this project that a module imports, anywhere in its code."""
    path, found = FILES[module], set()
    package = ".".join(path.relative_to(ROOT).parent.parts)
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import):
            found |= {alias.name for alias in node.names}
        elif isinstance(node, ast.ImportFrom):
            source = resolve_name("." * node.level + (node.module or ""), package)
            names = (f"{source}.{alias.name}" for alias in node.names)
            found |= {name if name in FILES else source for name in names}
    return found & FILES.keys()


def part_of(module):
    """A folder or file of the engine by its name, and anything else by its package."""
    if module.startswith(ENGINE):
        return module.removeprefix(ENGINE).split(".")[0]
    return "oklchplus" if module.startswith("oklchplus") else module


SHARED = {"compiler", "extrema", "hints", "libraries", "locks"}
BELOW = {*SHARED, "oklchplus", "colour_oklchplus._host"}
MAY_IMPORT = {
    **dict.fromkeys(SHARED, SHARED),
    "colourspaces": {*BELOW, "colourspaces"},
    "arrays": {*BELOW, "colourspaces", "arrays"},
    "tensors": {*BELOW, "colourspaces", "tensors"},
    "operations": {*BELOW, "colourspaces", "arrays", "tensors"},
}
IN_ENGINE = [module for module in FILES if module.startswith(ENGINE)]


@pytest.mark.parametrize("module", IN_ENGINE)
def test_imports_point_down(module):
    assert set(map(part_of, imports_of(module))) <= MAY_IMPORT[part_of(module)]


def test_there_is_no_cycle():
    order = TopologicalSorter({module: imports_of(module) for module in IN_ENGINE}).static_order()
    assert set(order) > set(IN_ENGINE)


def test_Numbas_key_covers_every_file_that_its_kernel_imports():
    reached, waiting = set(), [ENGINE + "arrays.kernels.numba.kernel"]
    while waiting:
        reached.add(module := waiting.pop())
        waiting += imports_of(module) - reached
    assert {ENGINE + "colourspaces.colorimetry", "oklchplus._formula"} <= reached
    hashed = {path.resolve() for path in cache._FILES}
    left_out = {module for module in reached if FILES[module].resolve() not in hashed}
    assert left_out == {"colour_oklchplus._host"}  # Its matrices are passed in at each call.
