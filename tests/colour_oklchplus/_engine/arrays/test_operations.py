"""Operations on whole arrays: broadcasting, skipped pixels and memory."""

import numpy as np
import pytest

import colour_oklchplus as plus
from colour_oklchplus._engine.arrays.backend import Backend
from colour_oklchplus._engine.arrays.kernels import numpy_kernel
from tests.colour_oklchplus.oracle import delta_E, expected_delta_E, sample
from tests.support import close

from ..support import each_kernel, traced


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

    def spy(operand, *others):
        if operand.steps.applies_model:
            decoded.append(len(operand.array))
        return decode(operand, *others)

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
    to_codes = {"gamut": "chroma", "dtype": np.uint8}
    assert traced(lambda: plus.Oklabplus_to_RGB(Lab, colourspace, **to_codes))[0] < 16e6
    options |= {"colourspace": colourspace, "additional_data": True}
    assert traced(lambda: delta_E(RGBA, "#123", **options).dE.base)[0] < 16e6


def test_equal_floats_are_not_skipped():
    assert np.isnan(delta_E(*np.full((2, 99, 3), np.inf), colourspace="Oklab")).all()
