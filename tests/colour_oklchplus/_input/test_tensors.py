"""When a call stays on tensors, how their RGB is read, and what is refused."""

import sys
from functools import partial
from types import SimpleNamespace

import array_api_strict as xp
import colour
import numpy as np
import pytest
from PIL import Image

from colour_oklchplus import (
    Oklabplus_to_Oklchplus,
    Oklabplus_to_RGB,
    Oklabplus_to_XYZ,
    loss_Oklchplus,
)
from tests.colour_oklchplus.oracle import D50, D65, delta_E, expected_delta_E
from tests.colour_oklchplus.support import refused
from tests.colour_oklchplus.tensor_cases import tensor, to_NumPy
from tests.support import close, python

A, B = [50.0, 20, -30], [52.0, 18, -27]
sRGB = partial(delta_E, colourspace="sRGB")


def test_a_tensor_that_NumPy_can_read_gives_an_array():
    result = delta_E(xp.asarray([A]), B)
    assert type(result) is np.ndarray
    close(result, expected_delta_E([A], B))


@pytest.mark.parametrize(("value", "is_on"), [("1", True), ("True", True), ("0", False)])
def test_the_hosts_variable(monkeypatch, value, is_on):
    monkeypatch.delattr(colour.utilities, "is_array_api_enabled", raising=False)
    monkeypatch.setenv("COLOUR_SCIENCE__ARRAY_API", value)
    assert isinstance(delta_E(xp.asarray([A]), B), np.ndarray) is not is_on
    assert isinstance(delta_E(np.array([A]), B), np.ndarray)


@pytest.mark.parametrize("is_on", [True, False])
def test_the_hosts_switch_overrides_its_variable(monkeypatch, is_on):
    monkeypatch.setenv("COLOUR_SCIENCE__ARRAY_API", str(int(not is_on)))
    monkeypatch.setattr(colour.utilities, "is_array_api_enabled", lambda: is_on, raising=False)
    assert isinstance(delta_E(A, xp.asarray([B])), np.ndarray) is not is_on


@pytest.mark.parametrize("attributes", [{}, {"compiler": SimpleNamespace()}], ids=["2.0", "2.2"])
def test_lists_beside_an_old_PyTorch(monkeypatch, attributes):
    old = SimpleNamespace(
        Tensor=type("Tensor", (), {}), device=type("device", (), {}), **attributes
    )
    monkeypatch.setitem(sys.modules, "torch", old)
    close(delta_E(A, B), expected_delta_E(A, B))
    assert loss_Oklchplus([0.0, 0.0, 0.0], [1.0, 1.0, 1.0]) == pytest.approx(87, abs=0.5)


def test_no_framework_is_imported():
    code = """
        import sys, colour_oklchplus
        colour_oklchplus.loss_Oklchplus([0.1, 0.2, 0.3], "#fff")
        print({"torch", "jax"} & sys.modules.keys())
    """
    assert python(code) == "set()"


@pytest.mark.parametrize(
    ("other", "shape"),
    [
        ("#ff8000", ()),
        ([1, 128 / 255, 0], ()),
        (np.uint8([0, 128, 255])[::-1], ()),
        (np.array([65535, 128 * 257, 0], ">u2"), ()),
        ([Image.new("RGB", (1, 1), "#ff8000"), np.array([[[1, 128 / 255, 0]]])], (2, 1, 1)),
    ],
)
@pytest.mark.parametrize(("dtype", "peak"), [(xp.uint8, 255), (xp.uint16, 65535), (xp.float64, 1)])
def test_code_values_and_the_other_argument(other, shape, dtype, peak):
    expected = expected_delta_E([0, 1, 1], [1, 128 / 255, 0], "sRGB")
    result = to_NumPy(sRGB(tensor([0, peak, peak], dtype), other))
    close(result, np.full(shape, expected), 1e-9)


def test_hex_beside_code_values_needs_no_colourspace():
    close(to_NumPy(delta_E(tensor([255, 136, 0], xp.uint8), "#f80")), 0, 0)
    with pytest.raises(ValueError, match='pass colourspace="sRGB"'):
        delta_E(tensor([1, 0.5, 0]), "#f80")


@pytest.mark.parametrize("dtype", [xp.int32, xp.uint16])
def test_bit_depth(dtype):
    close(to_NumPy(sRGB(tensor([1023, 0, 0], dtype), "#f00", bit_depth=10)), 0)
    close(to_NumPy(Oklabplus_to_RGB(tensor([1, 0, 0]), bit_depth=10)), np.full(3, 1023), 0.5)


def test_code_values_that_are_read_as_CIE_Lab_are_refused():
    with refused("its dtype uint8"):
        delta_E(tensor([9, 9, 9], xp.uint8), B)


def test_the_other_argument_is_still_checked():
    with refused('"b" .* looks like code values'):
        sRGB(tensor([1, 1, 1]), [255, 128, 0])


def with_gamma(**options):
    decode = partial(colour.gamma_function, exponent=2.2, **options)
    primaries = colour.RGB_COLOURSPACES["sRGB"].primaries
    return colour.RGB_Colourspace("own", primaries, D65, cctf_decoding=decode)


GREY = tensor([0.5, 0, 0])
VIA_NUMPY = ".* or pass NumPy arrays"


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: sRGB(tensor([1, 1, 1, 1]), "#fff"), r"takes no alpha.*a\[\.\.\., :3\]"),
        (lambda: sRGB(GREY, "#ffff"), '"b" .* takes no alpha'),
        (lambda: sRGB(GREY, "#fff", background="#000"), f'"background"{VIA_NUMPY}'),
        (lambda: Oklabplus_to_RGB(GREY, gamut="nearest"), f'"gamut"{VIA_NUMPY}'),
        (lambda: Oklabplus_to_RGB(GREY, gamut="clip"), '"gamut"'),
        (lambda: Oklabplus_to_RGB(GREY, dtype=np.uint8), 'integer "dtype"'),
        (lambda: Oklabplus_to_RGB(GREY, "BT.2020"), f"oetf_BT2020.*linear{VIA_NUMPY}"),
        (lambda: delta_E(GREY, GREY, colourspace="ACEScc"), "log_decoding_ACEScc"),
        (
            lambda: delta_E(GREY, GREY, colourspace=with_gamma(negative_number_handling="Clamp")),
            "nor a pure gamma",
        ),
        (lambda: delta_E(GREY, GREY, illuminant=[D50, D65]), "a call for each white"),
        (lambda: Oklabplus_to_XYZ(GREY, illuminant=[D50, D65]), "a call for each white"),
        (lambda: delta_E(GREY, GREY, illuminant=tensor(D50)), '"illuminant"'),
        (lambda: sRGB(tensor([9, 9, 9], xp.int64), GREY), "int64.*Convert it to uint8"),
        (lambda: delta_E(tensor([True] * 3, xp.bool), B), "real numbers only"),
        (lambda: delta_E(tensor(np.ones((2, 3, 5, 5))), B), r"torch.moveaxis\(a, 1, -1\)"),
        (lambda: Oklabplus_to_Oklchplus(tensor([1, 2])), r"shape \(2,\)"),
        (lambda: delta_E(tensor([A, A]), [B, B, B]), r"shapes \(2,\) and \(3,\)"),
    ],
)
def test_errors_name_the_cause_and_the_way_out(call, message):
    with pytest.raises(ValueError, match=message):
        call()
