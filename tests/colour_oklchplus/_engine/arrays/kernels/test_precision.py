"""Single precision against double, which the other tests hold to the reference."""

import re
from itertools import product

import colour
import numpy as np
import pytest

from colour_oklchplus import Oklabplus_to_RGB, RGB_to_Oklabplus
from colour_oklchplus._engine.arrays.kernels import numpy_kernel, reference
from oklchplus import BALANCED, PAPER
from tests.colour_oklchplus._engine.support import EXTREMES, each_kernel
from tests.colour_oklchplus.oracle import delta_E, expected_delta_E, sample
from tests.support import PRESETS, RELEASED, close

SINGLE = {"dtype": np.float32}
GREYS = np.arange(256)[:, None, None] + np.array([*product((0, 1), repeat=3)])
HARD = np.uint8([*product(range(8), repeat=3), *GREYS.reshape(-1, 3).clip(0, 255)])


def check(codes, parameters):
    Lab, options = colour.XYZ_to_Lab(colour.sRGB_to_XYZ(codes / 255)), {"parameters": parameters}
    plus = RGB_to_Oklabplus(codes, **options)
    for function, arguments, more in [
        (RGB_to_Oklabplus, [codes], {}),
        (RGB_to_Oklabplus, [codes / 255], {}),
        (Oklabplus_to_RGB, [plus], {}),
        (delta_E, [codes, codes[::-1]], {"colourspace": "sRGB"}),
        (delta_E, [Lab, Lab[::-1]], {"colourspace": "CIE Lab"}),
        (delta_E, [Lab.astype(np.float32), [50, 0, 0]], {"colourspace": "CIE Lab"}),
    ]:
        double, single = (function(*arguments, **options, **more, **x) for x in ({}, SINGLE))
        assert (double.dtype, single.dtype) == (np.float64, np.float32)
        assert np.abs(single - double).max() < 1e-4


@each_kernel
@pytest.mark.parametrize("parameters", RELEASED)
def test_black_the_greys_and_a_sample(path, parameters, monkeypatch):
    monkeypatch.delattr(reference, "_inverse")  # The kernels must not pass these on.
    check(np.concatenate([HARD, (sample((3000,), "sRGB") * 256).astype(np.uint8)]), parameters)


@pytest.mark.slow
@each_kernel
@pytest.mark.parametrize("parameters", RELEASED)
def test_every_8_bit_colour(path, parameters):
    codes = np.zeros((256, 256, 3), np.uint8)
    codes[..., 1], codes[..., 2] = np.indices((256, 256))
    for red in range(256):
        codes[..., 0] = red
        check(codes, parameters)


@each_kernel
@pytest.mark.parametrize("parameters", RELEASED)
def test_dark_greys_stay_in_the_kernel(path, parameters, monkeypatch):
    monkeypatch.delattr(reference, "_forward")
    greys = np.repeat(np.arange(0, 4096, dtype=np.uint16), 3).reshape(-1, 3)
    assert np.isfinite(RGB_to_Oklabplus(greys, "sRGB", parameters, bit_depth=16, **SINGLE)).all()


@pytest.mark.parametrize("parameters", PRESETS)
def test_equal_colours_give_exactly_0(path, parameters):
    options = {"parameters": parameters, **SINGLE}
    RGBA = np.insert(HARD[::20], 3, 255, axis=-1)
    assert not delta_E(RGBA, RGBA[:, :3], colourspace="sRGB", background="#123", **options).any()
    assert not delta_E([0, 0, 0], np.zeros((20, 3)), **options).any()
    for one in ([0.5, 0.1, 0.2], [0.5, 1e-30, 0]):  # the second is too fine for a kernel
        assert not delta_E(np.tile(one, (150, 1)), one, colourspace="Oklab", **options).any()


@pytest.mark.filterwarnings("ignore:.*is read as")
@pytest.mark.parametrize("parameters", [PAPER, BALANCED])
@each_kernel
def test_what_float32_cannot_compute_goes_to_the_reference(path, parameters):
    a = np.array([*product([*EXTREMES[:-3], 1e-22, 1e-40, 1e20, np.nan], repeat=3)])
    expected = expected_delta_E(a, np.zeros(3), "Oklab", parameters)
    result = delta_E(a, np.zeros_like(a), colourspace="Oklab", parameters=parameters, **SINGLE)
    size = np.fmax(expected, 1)
    close(result / size, expected / size, 1e-4)


def test_the_type_of_every_result(path):
    a, b = sample((2, 4))
    assert type(delta_E(a[0], b[0], dtype="float32")) is np.float32
    parts = delta_E(a, b, additional_data=True, **SINGLE)
    assert {part.dtype for part in parts.values} == {np.dtype(np.float32)}
    close(parts.values, delta_E(a, b, additional_data=True).values, 1e-5)
    Lab = RGB_to_Oklabplus([0.2, 0.4, 0.6], "Adobe RGB (1998)", **SINGLE)
    close(Oklabplus_to_RGB(Lab, "Adobe RGB (1998)", **SINGLE), [0.2, 0.4, 0.6], 1e-5)


@pytest.mark.parametrize("dtype", [np.uint8, np.float16, complex, "single precision"])
def test_other_dtypes_are_refused(dtype):
    with pytest.raises(ValueError, match=r'"dtype" must be one of np.float64, np.float32, but'):
        delta_E([50, 0, 0], [60, 0, 0], dtype=dtype)


@pytest.mark.parametrize("parameters", RELEASED)
@pytest.mark.parametrize("path", ["numpy"], indirect=True)
def test_NumPy_never_widens(path, parameters, monkeypatch):
    seen, store = set(), numpy_kernel._store
    monkeypatch.setattr(
        numpy_kernel, "_store", lambda x, *rest: seen.add(x.dtype) or store(x, *rest)
    )
    Lab = RGB_to_Oklabplus(HARD, parameters=parameters, **SINGLE)
    Oklabplus_to_RGB(Lab * [1, 2, 2], parameters=parameters, gamut="chroma", **SINGLE)
    delta_E(*sample((2, 20)), parameters=parameters, **SINGLE)
    assert seen == {np.dtype(np.float32)}


@pytest.mark.parametrize("direction", ["forward", "inverse"])
@pytest.mark.parametrize("path", ["numba"], indirect=True)
def test_Numba_never_widens(path, direction, monkeypatch):
    from colour_oklchplus._engine.arrays.kernels.numba import cache, kernel

    monkeypatch.setattr(cache, "_SOURCE", None)  # Code from the cache cannot be inspected.
    monkeypatch.setattr(kernel, "_entries", {})
    kernel.load(direction, np.float32)
    (code,) = kernel._entries[direction, np.float32].inspect_llvm().values()
    assert re.search(r"= fmul [\w ]*<\d+ x float>", code)
    assert re.findall(r"= f(?:add|sub|mul|div|cmp) [\w <]*double.*", code) == []
