"""Every path against the reference, and the engine's memory."""

import math
import threading
import tracemalloc
from itertools import product

import colour
import numpy as np
import pytest

import colour_oklchplus as plus
from colour_oklchplus._engine import Backend, numpy_kernel, scalar
from colour_oklchplus._engine.blocks import blocks, run
from oklchplus import BALANCED, Parameters, oklabplus_to_oklab
from tests.support import PRESETS, RELEASED, close

from .oracle import TO_OKLAB, delta_E, expected_delta_E, expected_Oklabplus, sample

each_kernel = pytest.mark.parametrize("path", ["numpy", "numba"], indirect=True)
ANY_PARAMETERS = [*PRESETS, Parameters(1, 1, 1), Parameters(0.3, 0.4, 5), Parameters(3, 8, 0.01)]
ANY_PARAMETERS += [Parameters(1.2, 1.3, 0.2, toe=0.5), Parameters(0.3, 0.1, 5, toe=1e-9)]
EXTREMES = [0, -0.0, 5e-324, -1e-310, 1e-160, 1e-17, 0.3, -0.7, 1e3, -1e30, 1e160, 1e308, np.nan]


def agree(actual, expected, size):
    """To 1e-11, relative to `size` where that is more than 1."""
    size = np.fmax(size, 1)
    close(actual / size, expected / size, 1e-11)


@pytest.mark.parametrize("parameters", ANY_PARAMETERS)
@pytest.mark.parametrize("colourspace", TO_OKLAB)
def test_in_and_out_of_gamut(path, colourspace, parameters):
    a, b = sample((2, 700), colourspace)
    a[::2] *= np.random.default_rng(1).uniform(-2, 3, (350, 3))
    expected = expected_delta_E(a, b, colourspace, parameters)
    agree(delta_E(a, b, colourspace=colourspace, parameters=parameters), expected, expected)


@pytest.mark.filterwarnings("ignore:.*is read as")
@pytest.mark.parametrize("parameters", ANY_PARAMETERS)
@pytest.mark.parametrize("colourspace", ["CIE Lab", "CIE XYZ", "sRGB", "Oklab"])
def test_extremes(path, colourspace, parameters):
    a = np.array(list(product(EXTREMES, repeat=3)))
    if colourspace != "Oklab":
        # The host's intermediate XYZ overflows or goes subnormal a little sooner than LMS does.
        a = a[(np.abs(a) != 1e308).all(axis=-1)]
    expected = expected_delta_E(a, np.zeros(3), colourspace, parameters)
    assert np.isfinite(expected).mean() > 0.5
    result = delta_E(a, np.zeros_like(a), colourspace=colourspace, parameters=parameters)
    agree(result, expected, expected)


@pytest.mark.filterwarnings("ignore:.*is read as")
@pytest.mark.parametrize(
    "parameters", [*PRESETS, Parameters(0.01, 0.01, 0.3), Parameters(0.9, 0.01, 0.3, toe=2)]
)
def test_extremes_in_conversions(path, parameters):
    values = np.array(list(product(EXTREMES, repeat=3)))
    expected = expected_Oklabplus(values, "Oklab", parameters)
    agree(plus.Oklab_to_Oklabplus(values, parameters), expected, np.abs(expected[:, :1]))

    expected = np.array([oklabplus_to_oklab(row, parameters) for row in values.tolist()])
    result = plus.Oklabplus_to_Oklab(values, parameters)
    size = np.fmax(np.abs(expected).max(axis=-1, keepdims=True), 1)
    if parameters.flare:  # judged in linear light
        close(*(colour.Oklab_to_XYZ(x / size) for x in (result, expected)), 1e-11)
    else:
        agree(result, expected, size)


@each_kernel
@pytest.mark.parametrize("parameters", RELEASED)
def test_kernels_take_ordinary_colours_themselves(path, parameters, monkeypatch):
    monkeypatch.delattr(scalar, "_forward")
    monkeypatch.delattr(scalar, "_inverse")
    for colourspace in TO_OKLAB:
        a = sample((99,), colourspace)
        a[0], a[1, 1:], a[2], a[3] = 0, 0, np.nan, -a[3]
        result = delta_E(a, a[::-1], colourspace=colourspace, parameters=parameters)
        assert np.isnan(result).sum() == 2
    assert not plus.Oklabplus_to_XYZ(np.zeros((9, 3)), parameters).any()


def test_the_toe_does_not_cancel_near_black(path):
    Oklab = np.outer(np.logspace(-12, 0, 50), [1, 0.3, -0.2])
    Lab = plus.Oklab_to_Oklabplus(Oklab, BALANCED)
    np.testing.assert_allclose(Lab, expected_Oklabplus(Oklab, "Oklab", BALANCED), rtol=1e-12)
    np.testing.assert_allclose(plus.Oklabplus_to_Oklab(Lab, BALANCED), Oklab, rtol=1e-12)


@each_kernel
def test_many_blocks_and_threads(path):
    a, b = sample((2, 501))
    rows = np.random.default_rng(0).integers(0, 501, (3, 301, 299))
    close(delta_E(a[rows], b[rows]), expected_delta_E(a, b)[rows])
    close(delta_E(a[rows].swapaxes(0, 2), b[0]), expected_delta_E(a, b[0])[rows].T)


@each_kernel
@pytest.mark.parametrize("share", [0, 0.05, 0.55, 0.95, 1])
@pytest.mark.parametrize(("dtype", "channels"), [("u1", 3), ("u1", 4), ("u2", 3)])
def test_frames_that_are_partly_identical(path, share, dtype, channels):
    rng, peak = np.random.default_rng(0), np.iinfo(dtype).max
    a = rng.integers(0, peak, (271, 223, channels), dtype, endpoint=True)
    b = a.copy()
    y, x = np.nonzero(rng.random(a.shape[:2]) < share)
    b[y, x, rng.integers(0, channels, len(x))] ^= 1
    b[-1, -1, 2] ^= 64
    options = {"colourspace": "sRGB", "background": [0, 0.5, 1], "scalar": 100}
    expected = delta_E(a / peak, b / peak, **options)  # floats are never skipped
    assert np.count_nonzero(expected) >= 0.99 * len(x)
    close(delta_E(a, b, **options), expected, 1e-10)
    close(delta_E(a[::-2, ::3], b[::-2, ::3], **options), expected[::-2, ::3], 1e-10)


@pytest.fixture
def computed(monkeypatch):
    """How many colours each block gave a kernel."""
    counts = []
    monkeypatch.setattr(Backend, "tally", lambda _, colours: counts.append(colours))
    return counts


@pytest.mark.parametrize("channels", [3, 4])
def test_equal_pixels_are_skipped_unless_few_are(computed, channels):
    a = np.full((5000, channels), 200, np.uint8)
    b, options = a.copy(), {"colourspace": "sRGB", "background": "#fff"}
    b[[0, 77, 4999], [0, 1, channels - 1]] = 9
    assert np.flatnonzero(delta_E(a, b, **options)).tolist() == [0, 77, 4999]
    b[:4000] = 9
    delta_E(a, b, **options)
    assert computed == [2 * 3, 2 * 5000]


def test_equal_codes_of_different_depths_are_not_skipped():
    a = np.full((99, 3), 255, np.uint8)
    with pytest.warns(match="nearly black"):
        assert delta_E(a, a.astype(np.uint16), colourspace="sRGB").min() > 0.8


def test_a_reused_operand_is_converted_once(monkeypatch):
    decoded, decode = [], numpy_kernel._decode

    def spy(operand, dtype):
        decoded.append(len(operand.array) * (not operand.encoding.is_Oklabplus))
        return decode(operand, dtype)

    monkeypatch.setattr(numpy_kernel, "_decode", spy)
    delta_E(sample((30, 1)), sample((40,)))
    assert sum(decoded) == 30 + 40


@each_kernel
def test_memory_mapped(path, tmp_path):
    a, b = sample((2, 40, 30))
    np.save(tmp_path / "a.npy", a)
    close(delta_E(np.load(tmp_path / "a.npy", mmap_mode="r"), b), expected_delta_E(a, b))


@each_kernel
@pytest.mark.parametrize("case", ["float64", "float32", "uint8", "one colour", "outer", "NaN"])
def test_no_temporary_grows_with_the_input(path, case):
    """One float64 temporary per pair would be 32 MB here."""
    row = sample((2000,))
    if case == "uint8":
        row = (sample((2000,), "sRGB") * 255).astype(np.uint8)
    row = row.astype(np.float32) if case == "float32" else row * np.nan if case == "NaN" else row
    a = b = np.broadcast_to(row, (2000, 2000, 3))
    a, b = {"one colour": (a, row[0]), "outer": (row[:, None], row)}.get(case, (a, b[:, ::-1]))
    options = {"colourspace": "sRGB"} if case == "uint8" else {}
    extra, result = traced(lambda: delta_E(a, b, **options))
    assert extra < 16e6
    last = [np.broadcast_to(x, (2000, 2000, 3))[-1, :50] / (255 if options else 1) for x in (a, b)]
    close(result[-1, :50], expected_delta_E(*last, **options), 1e-11)


@each_kernel
@pytest.mark.parametrize("colourspace", ["sRGB", "Adobe RGB (1998)"])
def test_RGB_conversions_and_components_keep_memory_flat(path, colourspace):
    def image(row):
        return np.broadcast_to(row, (1500, *row.shape))

    RGBA = image(np.random.default_rng(0).integers(0, 256, (1500, 4), np.uint8))
    Lab, options = image(sample((1500,), "Oklab+") * [1, 1.03, 1.03]), {"background": [1, 1, 1]}
    assert traced(lambda: plus.RGB_to_Oklabplus(RGBA, colourspace, **options))[0] < 16e6
    assert traced(lambda: plus.Oklabplus_to_RGB(Lab, colourspace, dtype=np.uint8))[0] < 16e6
    options |= {"colourspace": colourspace, "additional_data": True}
    assert traced(lambda: delta_E(RGBA, "#123", **options).dE.base)[0] < 16e6


def traced(function):
    """The bytes that a call takes beyond its result, and that result."""
    plus.Oklabplus_to_RGB(plus.RGB_to_Oklabplus(sample((99,), "sRGB")))  # loads the kernels
    tracemalloc.start()
    try:
        result = function()
        return tracemalloc.get_traced_memory()[1] - result.nbytes, result
    finally:
        tracemalloc.stop()


@pytest.mark.parametrize("shape", [(), (0, 9), (7,), (50,), (3, 11), (11, 3), (2, 3, 4), (5, 1, 9)])
def test_blocks_cover_each_item_once(shape):
    visits = np.zeros(shape)
    for index in blocks(shape, 8):
        assert 0 < visits[index].size <= 8
        visits[index] += 1
    assert visits.sum() == (visits == 1).sum() == math.prod(shape)


def test_an_error_in_any_thread_reaches_the_caller():
    for bad in range(4):
        with pytest.raises(ZeroDivisionError):
            run(lambda index, bad=bad: 1 / (index - bad), iter(range(4)), 3)


def test_threads_share_the_blocks():
    meeting, done = threading.Barrier(3, timeout=30), []
    run(lambda index: (meeting.wait(), done.append(index)), iter(range(6)), 3)
    assert sorted(done) == [*range(6)]


def test_the_caller_works_alone_if_no_thread_can_start(monkeypatch):
    def refuse(_):
        raise RuntimeError("can't create new thread at interpreter shutdown")

    monkeypatch.setattr(threading.Thread, "start", refuse)
    run((done := []).append, iter(range(5)), 3)
    assert sorted(done) == [*range(5)]


def test_equal_floats_are_not_skipped():
    assert np.isnan(delta_E(*np.full((2, 99, 3), np.inf), colourspace="Oklab")).all()
