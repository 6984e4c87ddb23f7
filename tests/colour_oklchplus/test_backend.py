"""When Numba loads, and how it behaves with threads, forks and an unwritable install."""

import importlib.util
import os
import shutil
import sys
from concurrent.futures import ThreadPoolExecutor

import colour
import numpy as np
import pytest

from colour_oklchplus._engine import backend
from colour_oklchplus._engine.encoding import Encoding
from oklchplus import FLARE, PAPER
from tests.support import ROOT, close, python

from .oracle import delta_E, sample

needs_numba = pytest.mark.skipif(
    not importlib.util.find_spec("numba"), reason="the extra 'fast' is not installed"
)

# Oklab (1, σ, 0) is Oklab+ (1, 0.5, 0), so its distance from white is one half.
PRELUDE = """
import sys, numpy as np, colour_oklchplus
def check(count=1_000_000):
    a = np.tile([1, 0.34, 0], (count, 1))
    result = colour_oklchplus.delta_E_Oklchplus(a, [1, 0, 0], colourspace="Oklab")
    assert np.abs(result - 0.5).max() < 1e-12
def load():
    for _ in range(3):
        check()
def kernel():
    return sys.modules.get("colour_oklchplus._engine.numba_kernel")
"""


@needs_numba
def test_loads_only_for_a_run_of_large_arrays():
    code = """
for count in [100_000] * 9 + [1_000_000] * 2:
    check(count)
assert "numba" not in sys.modules
check()
print(kernel().__name__)
"""
    assert python(PRELUDE + code).endswith("numba_kernel")


def test_can_be_switched_off():
    code = PRELUDE + "load(); print('numba' in sys.modules)"
    assert python(code, OKLCHPLUS_NUMBA="0") == "False"


def test_without_numba():
    code = "import warnings; warnings.simplefilter('error'); sys.modules['numba'] = None\n"
    assert python(PRELUDE + code + "load(); print(kernel())") == "None"


@needs_numba
def test_unusable_numba_warns_and_falls_back():
    code = "import pytest\nwith pytest.warns(match='uses NumPy'): load()\nprint(kernel())"
    assert python(PRELUDE + code, NUMBA_DISABLE_JIT="1") == "None"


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
    code = PRELUDE + "load(); print(kernel()._distance.stats.cache_path)"
    assert python(code, cwd=install, NUMBA_CACHE_DIR=str(blocker)) == "None"
    assert not list(install.rglob("*.nb?"))


@needs_numba
@pytest.mark.skipif(sys.platform != "linux", reason="XDG_CACHE_HOME is Linux's")
def test_an_upgrade_never_runs_old_machine_code(install, tmp_path):
    code = """
from colour_oklchplus._engine import backend
backend.ALWAYS_REPAID_AT = 0
beyond = colour_oklchplus.Oklabplus_to_Oklab([[1, 2, 0]] * 99)[0, 1]
grey = colour_oklchplus.XYZ_to_Oklabplus([[0.2 * 0.9505, 0.2, 0.2 * 1.089]] * 99)[0, 0]
print(len(kernel()._distance.stats.cache_hits), beyond, grey)
"""

    def run():
        cache = {"NUMBA_CACHE_DIR": "", "XDG_CACHE_HOME": str(tmp_path / "cache")}
        return [float(word) for word in python(PRELUDE + code, cwd=install, **cache).split()]

    def edit(name, old, new):
        text = (install / name).read_text(encoding="utf-8")
        assert old in text
        (install / name).write_text(text.replace(old, new), encoding="utf-8")

    grey = 0.2 ** (0.73 / 3)
    close(run(), [0, 100, grey], 1e-3)
    close(run(), [1, 100, grey], 1e-3)
    edit("oklchplus/_formula.py", "CHROMA_CEILING = 100.0", "CHROMA_CEILING = 50.0")
    close(run()[1:], [50, grey], 1e-3)
    edit("colour_oklchplus/_engine/numba_math.py", "else root", "else 2 * root")
    close(run(), [0, 50, 2**0.73 * grey], 1e-3)
    for index in (tmp_path / "cache" / "oklchplus").rglob("*_changed*.nbi"):
        index.write_bytes(b"damaged")
    close(run(), [1, 50, 2**0.73 * grey], 1e-3)
    assert not list(install.rglob("*.nb?"))


@pytest.mark.skipif(not hasattr(os, "fork"), reason="this system has no fork")
def test_fork_during_and_after_use():
    code = """
import multiprocessing, threading, time
def child():
    process = multiprocessing.get_context("fork").Process(target=load, daemon=True)
    process.start()
    process.join(60)
    print(process.exitcode)
thread = threading.Thread(target=load)
thread.start()
while thread.is_alive() and "numba" not in sys.modules:
    time.sleep(0.001)
child()
thread.join()
child()
"""
    assert python(PRELUDE + code).split() == ["0", "0"]


@pytest.mark.parametrize("path", ["numpy", "numba"], indirect=True)
def test_calls_from_several_threads(path):
    a = np.tile(sample((1000,)), (210, 1))
    jobs = [(np.roll(a, shift, 0), p) for shift in (1, 2, 3) for p in (PAPER, FLARE)]
    expected = [delta_E(a, b, parameters=p) for b, p in jobs]
    with ThreadPoolExecutor(6) as pool:
        close(list(pool.map(lambda job: delta_E(a, job[0], parameters=job[1]), jobs)), expected, 0)


@pytest.mark.parametrize("path", ["numba"], indirect=True)
@pytest.mark.parametrize(("limit", "expected"), [("1", 1), ("3", 3), ("", 4), ("64", 4)])
def test_thread_limit(path, monkeypatch, limit, expected):
    from colour_oklchplus._engine import numba_kernel

    monkeypatch.setattr(numba_kernel, "CORES", 4)
    monkeypatch.setenv("OKLCHPLUS_THREADS", limit)
    assert backend.choose(10**7, Encoding()) == (numba_kernel, numba_kernel.BLOCK, expected)


@pytest.mark.parametrize(
    ("name", "value"),
    [("OKLCHPLUS_THREADS", "0"), ("OKLCHPLUS_THREADS", "two"), ("OKLCHPLUS_NUMBA", "off")],
)
def test_bad_setting(monkeypatch, name, value):
    monkeypatch.setenv(name, value)
    with pytest.raises(ValueError, match=name):
        delta_E(*sample((2, 99)))


@needs_numba
def test_elementary_functions():
    import numba

    from colour_oklchplus._engine.numba_math import cbrt, exp2, exp2m1, log2, log2p1

    table = numba.njit(lambda xs, ys: [(cbrt(-x), log2(x), exp2(y)) for x, y in zip(xs, ys)])  # noqa: B905
    powers = np.random.default_rng(0).uniform(-1020, 1020, 20000)
    x = np.exp2(powers)
    expected = np.transpose([np.cbrt(-x), np.log2(x), x])
    np.testing.assert_allclose(table(x, powers), expected, rtol=2e-15)

    near_zero = numba.njit(lambda xs: [(log2p1(x), exp2m1(x)) for x in xs])
    x = np.logspace(-200, 0.5, 20000)
    expected = np.transpose([np.log1p(x) / np.log(2), np.expm1(x * np.log(2))])
    np.testing.assert_allclose(near_zero(x), expected, rtol=2e-15)


@pytest.mark.parametrize("path", ["numpy", "numba"], indirect=True)
def test_the_hosts_curves_leave_the_scale_alone_in_any_thread(path):
    a = np.tile(sample((1000,), "sRGB"), (210, 1))
    expected = delta_E(a, [1, 1, 1], colourspace="ITU-R BT.2020")
    with colour.domain_range_scale("100"), ThreadPoolExecutor(4) as pool:
        jobs = [
            pool.submit(delta_E, 100 * a, [100] * 3, colourspace="ITU-R BT.2020") for _ in range(8)
        ]
        close([job.result() for job in jobs], [expected] * 8)
        assert colour.get_domain_range_scale() == "100"
