import pytest

from colour_oklchplus._engine.arrays import backend


@pytest.fixture(params=["reference", "numpy", "numba"])
def path(request, monkeypatch):
    """Send arrays of every size down one of the engine's three paths."""
    monkeypatch.setattr(
        backend, "MOST_COLOURS_FOR_REFERENCE", 10**9 if request.param == "reference" else 0
    )
    monkeypatch.setenv("OKLCHPLUS_NUMBA", "1" if request.param == "numba" else "0")
    monkeypatch.setenv("OKLCHPLUS_THREADS", "2")
    if request.param == "numba":
        pytest.importorskip("numba", reason="the extra 'fast' is not installed")
        monkeypatch.setattr(backend, "LOADING_COST", 0)
        monkeypatch.setattr(backend, "COMPILING_COST", 0)
    return request.param
