import pytest

from colour_oklchplus._engine.arrays import backend
from colour_oklchplus._engine.arrays.kernels import elementary, workspace


@pytest.fixture(params=["reference", "numpy", "numpy-workspace", "numba"])
def path(request, monkeypatch):
    """Send arrays of every size down one of the engine's three paths.

    "numpy-workspace" is NumPy's path with the most reuse of memory. Otherwise only large arrays
    reuse it, and only a processor without AVX-512 runs our own cube root.
    """
    monkeypatch.setattr(
        backend, "MOST_COLOURS_FOR_REFERENCE", 10**9 if request.param == "reference" else 0
    )
    monkeypatch.setenv("OKLCHPLUS_NUMBA", "1" if request.param == "numba" else "0")
    monkeypatch.setenv("OKLCHPLUS_THREADS", "2")
    if request.param == "numpy-workspace":
        monkeypatch.setattr(workspace, "MOST_VALUES_TO_ALLOCATE", 0)
        monkeypatch.setattr(elementary, "_USES_OWN_FORM", True)
    if request.param == "numba":
        pytest.importorskip("numba", reason="the extra 'fast' is not installed")
        monkeypatch.setattr(backend, "LOADING_COST", 0)
        monkeypatch.setattr(backend, "COMPILING_COST", 0)
    return request.param
