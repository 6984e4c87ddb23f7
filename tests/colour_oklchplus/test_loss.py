"""The values of the loss, and how it reads its arguments. `_engine/test_pytorch.py` trains it."""

import re

import array_api_strict as xp
import colour
import numpy as np
import pytest
from colour.utilities import ColourUsageWarning
from PIL import Image

from colour_oklchplus import loss_Oklchplus as loss
from colour_oklchplus._input import loss_arguments
from oklchplus import BALANCED
from tests.colour_oklchplus.support import refused
from tests.support import close

from .oracle import delta_E, expected_Oklabplus, sample
from .tensor_cases import tensor, to_NumPy


def exact(a, b, colourspace="sRGB"):
    return delta_E(a, b, colourspace=colourspace, parameters=BALANCED, scalar="CIEDE2000")


def test_the_definition():
    a, b = (sample((200,), "sRGB", seed) * 1.6 - 0.3 for seed in (0, 1))
    first, second = (
        np.hstack([expected_Oklabplus(x.clip(0) + 1e-3, "sRGB", BALANCED), np.minimum(x, 0)])
        for x in (a, b)
    )
    expected = 87 * np.linalg.norm(first - second, axis=-1)
    close(loss(a, b), expected, 1e-9)
    close(to_NumPy(loss(tensor(a), b)), expected, 1e-9)


@pytest.mark.parametrize("space", ["sRGB", "Display P3", "Adobe RGB (1998)", "Linear P3-D65"])
def test_it_stays_near_the_exact_difference(space):
    random = np.random.default_rng(0).integers(0, 256, (2, 20_000, 3), np.uint8)
    assert np.percentile(abs(loss(*random, colourspace=space) - exact(*random, space)), 99) < 0.1


@pytest.mark.parametrize("space", ["sRGB", "Linear Rec.709 (sRGB)"])
def test_it_stays_near_among_the_darkest_colours(space):
    darkest = np.indices((8, 8, 8), np.uint8).reshape(3, -1).T
    if space != "sRGB":
        darkest = darkest / 255 / 12.92  # the same light
    pairs = np.broadcast_arrays(darkest[:, None], darkest)
    assert abs(loss(*pairs, colourspace=space) - exact(*pairs, space)).max() < 0.6


def test_the_result_is_always_in_the_callers_library():
    grey = [[0.5, 0.5, 0.5]]
    assert type(loss(grey, xp.asarray(grey))) is type(xp.asarray(grey))
    assert loss(np.float32(grey), "#000").dtype == np.float32
    assert loss(np.float32(grey), [0.0, 0.0, 0.0]).dtype == np.float32
    assert loss(np.float16(grey), np.float16(grey)).dtype == np.float16
    assert loss(np.uint8([[9, 9, 9]]), grey).dtype == np.float64


def test_channel_axis():
    batch, image = sample((2, 4, 5), "sRGB"), sample((4, 5), "sRGB", 1)
    first = tensor(np.moveaxis(batch, -1, 1))
    for other, same in [(np.moveaxis(image, -1, 0), image), ([1, 0, 0], "#f00"), ("#f00", "#f00")]:
        for axis in (1, -3):
            close(to_NumPy(loss(first, other, channel_axis=axis)), loss(batch, same), 1e-9)


def test_code_values_and_the_domain_range_scale():
    expected = loss([1.0, 0.2, 0.0], [0.0, 0.0, 0.2])
    close(to_NumPy(loss(tensor([255, 51, 0], xp.uint8), np.uint16([0, 0, 51 * 257]))), expected)
    with colour.domain_range_scale("100"):
        close(loss([100.0, 20.0, 0.0], "#003"), expected)


def test_code_values_in_another_dtype_are_refused():
    with refused('"target" .* pass it as uint8'):
        loss(tensor([1, 1, 1]), [255, 128, 0])


def test_a_prediction_of_floats_may_be_anywhere_but_one_of_integers_is_refused():
    assert np.isfinite(loss([255.0, 128.0, 0.0], "#fff"))
    with refused('"prediction" .* pass it as uint8'):
        loss([255, 128, 0], "#fff")


def test_a_linear_target_may_be_bright_unless_it_is_whole_numbers():
    assert np.isfinite(loss("#fff", [255.5, 128, 0], colourspace="ACEScg"))
    with pytest.warns(ColourUsageWarning, match="code values"):
        loss("#fff", [255.0, 128, 0], colourspace="ACEScg")


@pytest.mark.skipif(
    np.lib.NumpyVersion(np.__version__) < "2.1.0", reason="this NumPy cannot copy from a device"
)
def test_a_target_off_the_CPU_is_looked_at_until_a_call_passes(monkeypatch):
    monkeypatch.setattr(loss_arguments, "_checked_devices", set())
    target = tensor([255, 128, 0])
    for _ in range(2):
        with refused("code values"):
            loss("#fff", target)
    close(to_NumPy(loss("#fff", tensor([1, 1, 1]))), 0)
    assert to_NumPy(loss("#fff", target)) > 87


def test_a_warning_when_both_arguments_grow():
    colours = sample((100,), "sRGB")
    with pytest.warns(ColourUsageWarning, match=r"\(100, 1\) .* \(100,\).* \(100, 100\)"):
        all_pairs = loss(colours[:, None], colours)
    close(loss(colours[:, None], np.broadcast_to(colours, (100, 100, 3))), all_pairs)
    assert loss(colours[0, None, None], colours).shape == (1, 100)


@pytest.mark.parametrize("axis", [0, 1, 2, -1, -3])
def test_keepdims(axis):
    image = sample((4, 5), "sRGB")
    kept = loss(tensor(np.moveaxis(image, -1, axis)), "#f80", channel_axis=axis, keepdims=True)
    close(to_NumPy(kept), np.expand_dims(loss(image, "#f80"), axis), 1e-9)
    assert loss("#000", "#fff", keepdims=True).shape == (1,)


def test_code_values_on_a_device_with_no_float64():
    try:
        device = xp.Device("no_float64")
    except ValueError:
        pytest.skip("this array_api_strict has no such device")
    codes = xp.asarray([255, 136, 0], dtype=xp.uint8, device=device)
    for result in (loss(codes, "#f80"), exact(codes, "#f80")):
        assert (result.dtype, result.device, float(result)) == (xp.float32, device, 0)


@pytest.mark.parametrize(
    ("shape", "advice"),
    [
        ((4, 3), "target[..., None, None]"),
        ((3, 3), "target[..., None, None]"),
        ((4, 4, 4, 3), "moveaxis(target, -1, -3)"),
        ((4, 4, 3), "moveaxis(target, -1, -3)"),
    ],
)
def test_the_advice_on_the_channel_axis_works(shape, advice):
    count = shape[0]
    prediction, target = np.zeros((count, 3, 4, 4)), np.ones(shape)
    with pytest.raises(ValueError, match=re.escape(advice)):
        loss(prediction, target, channel_axis=1)
    advised = eval(advice, {"target": target, "moveaxis": np.moveaxis})
    close(loss(prediction, advised, channel_axis=1), np.full((count, 4, 4), 87), 0.5)


IMAGES = tensor(np.zeros((2, 3, 5, 5)))


@pytest.mark.parametrize(
    ("target", "options", "message"),
    [
        (IMAGES, {}, "pass channel_axis=1"),
        (IMAGES, {"channel_axis": 4}, "only 4 axes"),
        (IMAGES, {"channel_axis": None}, "whole number"),
        (np.zeros((5, 3)), {"channel_axis": 1}, '"target" must have 3 channels'),
        (np.zeros((4, 5, 5)), {"channel_axis": 1}, "takes no alpha"),
        (np.zeros((3, 6, 6)), {"channel_axis": 1}, "must broadcast together"),
        (tensor([1, 2, 3], xp.int64), {"channel_axis": 1}, "Convert it to uint8"),
        (Image.new("RGB", (5, 5)), {"channel_axis": 1}, r"np.asarray\(image\)"),
        (IMAGES, {"colourspace": "CIE Lab"}, "must be an RGB colourspace"),
        (IMAGES, {"colourspace": "ProPhoto RGB"}, "name a linear colourspace"),
    ],
)
def test_errors(target, options, message):
    with pytest.raises(ValueError, match=message):
        loss(IMAGES, target, **options)


@pytest.mark.parametrize("name", ["Linear Rec.709 (sRGB)", "Display P3", "Adobe RGB (1998)"])
@pytest.mark.parametrize("text", ["#808080", "#c8102e", "#ff0000"])
def test_hex_is_sRGB(name, text):
    XYZ = colour.sRGB_to_XYZ(colour.notation.HEX_to_RGB(text))
    space = colour.RGB_COLOURSPACES[name]
    light = np.linalg.solve(space.matrix_RGB_to_XYZ, XYZ)
    same = space.cctf_encoding(light.clip(0))
    close(loss(same, text, colourspace=name), 0, 1e-4)
    close(to_NumPy(loss(text, tensor(same), colourspace=name)), 0, 1e-4)
    assert loss(np.float32(same), text, colourspace=name).dtype == np.float32


def test_a_name_applies_to_hex_if_there_is_nothing_else():
    named = {"colourspace": "Display P3"}
    close(loss("#f00", "#f80", **named), loss([1.0, 0, 0], [1, 136 / 255, 0], **named))
