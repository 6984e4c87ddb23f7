import pytest

from colour_oklchplus._engine import backend


@pytest.fixture(autouse=True)
def _numpy_by_default(monkeypatch):
    """Once a test has loaded Numba, it would otherwise serve all later ones."""
    monkeypatch.setenv("OKLCHPLUS_NUMBA", "0")


@pytest.fixture(params=["reference", "numpy", "numba"])
def path(request, monkeypatch, _numpy_by_default):
    """Send arrays of every size down one of the engine's three paths."""
    monkeypatch.setattr(backend, "FEW", 10**9 if request.param == "reference" else 0)
    monkeypatch.setenv("OKLCHPLUS_NUMBA", "1" if request.param == "numba" else "0")
    if request.param == "numba":
        pytest.importorskip("numba", reason="the extra 'fast' is not installed")
        monkeypatch.setenv("OKLCHPLUS_THREADS", "2")
        monkeypatch.setattr(backend, "LOADING", 0)
        monkeypatch.setattr(backend, "COMPILING", 0)
    return request.param
