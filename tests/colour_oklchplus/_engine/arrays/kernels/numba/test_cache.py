"""The cache of compiled code, when it is stale, damaged or cannot be written."""

import shutil
import sys
from pathlib import Path

import pytest

from colour_oklchplus._engine.arrays.kernels.numba import cache
from tests.colour_oklchplus._engine.support import PRELUDE, needs_numba
from tests.support import ROOT, close, python


@pytest.fixture(autouse=True)
def _allowed(monkeypatch):
    monkeypatch.delenv("OKLCHPLUS_NUMBA")


@pytest.fixture
def install(tmp_path):
    """A copy of the packages, which a process started in it imports."""
    for name in ("oklchplus", "colour_oklchplus"):
        ignore = shutil.ignore_patterns("__pycache__")
        shutil.copytree(ROOT / name, tmp_path / "site" / name, ignore=ignore)
    return tmp_path / "site"


@needs_numba
def test_nowhere_to_write_a_cache(install, tmp_path):
    """A file stands where the cache folder would go, which stops root too."""
    (blocker := tmp_path / "blocker").touch()
    code = PRELUDE + "load(); print(stats().cache_path)"
    assert python(code, cwd=install, NUMBA_CACHE_DIR=str(blocker)) == "None"
    assert not list(install.rglob("*.nb?"))


@pytest.mark.slow
@needs_numba
@pytest.mark.skipif(sys.platform != "linux", reason="XDG_CACHE_HOME is Linux's")
def test_an_upgrade_or_damage_never_runs_old_machine_code(install, tmp_path):
    code = """
was_warm = backend.is_warm("inverse", np.float64)
backend.LOADING_COST = backend.COMPILING_COST = 0
beyond = colour_oklchplus.Oklabplus_to_Oklab([[0.5, 2, 0]] * 99)[0]
print(int(was_warm), len(stats("inverse").cache_hits), *beyond[:2])
"""

    def run():
        folders = {"NUMBA_CACHE_DIR": "", "XDG_CACHE_HOME": str(tmp_path / "cache")}
        return [float(word) for word in python(PRELUDE + code, cwd=install, **folders).split()]

    def edit(name, old, new):
        text = (install / name).read_text(encoding="utf-8")
        assert old in text
        (install / name).write_text(text.replace(old, new), encoding="utf-8")

    L = 0.5 ** (1 / 0.73)
    close(run(), [0, 0, L, 100])
    edit("oklchplus/_formula.py", "CHROMA_CEILING = 100.0", "CHROMA_CEILING = 50.0")
    close(run(), [0, 0, L, 50])
    edit(
        "colour_oklchplus/_engine/arrays/kernels/numba/series.py",
        "rest * scale + scale",
        "scale + scale",
    )
    close(run(), [0, 0, 1, 50])
    for file in (tmp_path / "cache" / "oklchplus").rglob("*.nbc"):
        file.write_bytes(b"damaged")
    close(run(), [0, 0, 1, 50])
    close(run(), [1, 1, 1, 50])
    assert not list(install.rglob("*.nb?"))


@pytest.mark.skipif(sys.platform != "linux", reason="other systems have other folders")
def test_the_cache_folder(monkeypatch, tmp_path):
    pytest.importorskip("platformdirs", reason="the extra 'fast' is not installed")
    for variable in ("NUMBA_CACHE_DIR", "XDG_CACHE_HOME"):
        monkeypatch.delenv(variable, raising=False)
    assert cache._cache_root() == Path.home() / ".cache" / "oklchplus"
    for variable in ("XDG_CACHE_HOME", "NUMBA_CACHE_DIR"):
        monkeypatch.setenv(variable, str(tmp_path / variable))
        assert cache._cache_root() == tmp_path / variable / "oklchplus"


def test_a_frozen_program_has_no_cache(monkeypatch):
    monkeypatch.setattr(cache, "_SOURCE", None)
    with pytest.raises(OSError, match="frozen"):
        cache._folder("forward", float)
