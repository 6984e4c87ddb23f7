"""What ordinary training code in PyTorch gets: warnings, float types and gradients."""

import builtins
import os
import re
from functools import partial

import colour
import numpy as np
import pytest

from colour_oklchplus import (
    Oklabplus_to_Oklchplus,
    RGB_to_Oklabplus,
    delta_E_Oklchplus,
    loss_Oklchplus,
)
from tests.support import PAGES, close

from .oracle import expected_delta_E, sample
from .support import refused, warns

torch = pytest.importorskip("torch", reason="PyTorch is not installed")
pytestmark = pytest.mark.filterwarnings("ignore:`torch.jit")

VARIABLE = "COLOUR_SCIENCE__ARRAY_API"
A, B = sample((2, 200), "sRGB")
sRGB = partial(delta_E_Oklchplus, colourspace="sRGB")


@pytest.fixture(autouse=True)
def own_environment(monkeypatch):
    monkeypatch.setattr(os, "environ", {k: v for k, v in os.environ.items() if k != VARIABLE})


@pytest.mark.parametrize("call", [partial(sRGB, B), RGB_to_Oklabplus, Oklabplus_to_Oklchplus])
def test_the_warning_of_a_conversion_gives_the_line_that_prevents_it(call):
    with warns("converted to NumPy") as caught:
        result = call(torch.tensor(A))
    assert type(result) is np.ndarray
    close(result, call(A), 0)
    assert [warning.filename for warning in caught] == [__file__]
    exec(re.search(r"first run (.+?)\. ", str(caught[0].message))[1], {"os": os})
    assert isinstance(call(torch.tensor(A)), torch.Tensor)


def test_the_warning_names_the_switch_of_a_host_that_has_one(monkeypatch):
    monkeypatch.setattr(colour.utilities, "set_array_api_enabled", print, raising=False)
    with warns(r"run colour.utilities.set_array_api_enabled\(True\)"):
        sRGB(torch.tensor(A), B)


@pytest.mark.parametrize("value", ["0", "False", "off", "no"])
def test_a_variable_that_is_off_gives_NumPy_in_silence(value):
    os.environ[VARIABLE] = value
    assert type(sRGB(torch.tensor(A), list(torch.tensor(B)))) is np.ndarray


@pytest.mark.parametrize("value", ["", "yes", "2"])
def test_a_variable_that_the_host_does_not_take_for_on_warns(value):
    os.environ[VARIABLE] = value
    with warns("converted to NumPy.*first run"):
        assert type(sRGB(torch.tensor(A), B)) is np.ndarray


def test_a_variable_that_was_set_too_late_for_the_host_warns(monkeypatch):
    os.environ[VARIABLE] = "1"
    monkeypatch.setattr(colour.utilities, "is_array_api_enabled", lambda: False, raising=False)
    with warns("converted to NumPy.*first run"):
        assert type(sRGB(torch.tensor(A), B)) is np.ndarray


def test_the_manuals_example_suits_a_host_that_reads_the_variable_at_import(monkeypatch, capsys):
    def import_and_read(name, *arguments):
        if name.startswith("colour"):
            is_on = os.environ.get(VARIABLE) == "1"
            monkeypatch.setattr(colour.utilities, "is_array_api_enabled", lambda: is_on, False)
        return __import__(name, *arguments)

    page = PAGES[os.path.join("docs", "tensors.md")]
    example = re.search(r"```python\n(.*?)```", page, re.DOTALL)[1]
    exec(example, {"__builtins__": {**vars(builtins), "__import__": import_and_read}})
    assert capsys.readouterr().out.startswith("torch.Size")


def test_a_list_of_tensors_warns_though_the_variable_is_on():
    os.environ[VARIABLE] = "1"
    rows = list(torch.tensor(B))
    with warns("keeps no gradient. Join a list with torch.stack"):
        assert type(sRGB(A, rows)) is np.ndarray
    close(sRGB(A, torch.stack(rows)).numpy(), expected_delta_E(A, B, "sRGB"), 1e-9)


@pytest.mark.parametrize("call", [sRGB, loss_Oklchplus])
def test_a_list_of_tensors_warns(call):
    with warns("list of PyTorch tensors.*torch.stack"):
        close(call(A, list(torch.tensor(B))), call(A, B), 0)


def test_a_tensor_under_no_grad_gives_an_array():
    with torch.no_grad(), warns("converted to NumPy"):
        assert type(sRGB(torch.tensor(A, requires_grad=True), B)) is np.ndarray


def test_a_reentrant_checkpoint_warns_that_its_gradient_is_lost():
    from torch.utils.checkpoint import checkpoint

    def difference(x):
        return torch.as_tensor(sRGB(x, B))

    with warns("keeps no gradient"):
        checkpoint(difference, torch.tensor(A, requires_grad=True), use_reentrant=True)


def test_a_dual_tensor_keeps_its_tangent():
    from torch.autograd import forward_ad

    with forward_ad.dual_level():
        dual = forward_ad.make_dual(torch.tensor(A), torch.ones(A.shape, dtype=torch.float64))
        tangent = forward_ad.unpack_dual(sRGB(dual, B)).tangent
    higher, lower = (expected_delta_E(A + step, B, "sRGB") for step in (1e-7, -1e-7))
    close(tangent, (higher - lower) / 2e-7, 1e-5)


@pytest.mark.parametrize("dtype", [torch.float64, torch.float16, torch.bfloat16])
@pytest.mark.parametrize(
    ("values", "told", "advice"),
    [(2 * B - 1, warns, "on -1 to 1"), (255 * B, refused, "as uint8. If it is a network")],
)
def test_the_loss_looks_at_the_target_only(values, told, advice, dtype):
    odd, usual = (torch.tensor(x, dtype=dtype, requires_grad=True) for x in (values, A))
    for _ in range(2):
        with told(f'^"target" .*{advice}'):
            loss_Oklchplus(usual, odd)
    assert loss_Oklchplus(odd, usual).isfinite().all()


@pytest.mark.filterwarnings("ignore::torch.jit.TracerWarning")
@pytest.mark.parametrize(
    "trace",
    [
        lambda *_: torch.vmap(loss_Oklchplus),
        lambda *pair: torch.jit.trace(lambda a, b: loss_Oklchplus(a, b), pair, check_trace=False),
        lambda *_: torch.compile(loss_Oklchplus, backend="eager", fullgraph=True),
    ],
)
def test_the_loss_never_looks_while_tracing(trace):
    pair = torch.tensor(A), torch.tensor(2 * B - 1)
    with warns("on -1 to 1"):
        expected = loss_Oklchplus(*pair)
    close(trace(*pair)(*pair), expected, 1e-6)


@pytest.mark.parametrize("target", ["#ffffff", torch.full((3,), 255, dtype=torch.uint8)])
@pytest.mark.parametrize("dtype", [torch.float16, torch.bfloat16])
def test_the_loss_is_float32_under_autocast(dtype, target):
    black = torch.zeros((1000, 3), dtype=dtype)
    with torch.autocast("cpu", dtype):
        total = loss_Oklchplus(black, target).sum()
        assert loss_Oklchplus(black.double(), target).dtype == torch.float64
        assert loss_Oklchplus(np.float16(A), "#fff").dtype == np.float16
    assert total.dtype == torch.float32
    assert total.item() == pytest.approx(87_000, rel=0.01)  # Black to white is 87 units.
    assert loss_Oklchplus(black, target).dtype == dtype


@pytest.mark.parametrize("gap", [np.nan, np.inf])
def test_a_gap_in_the_target_has_no_value_and_no_gradient(gap):
    target = B.copy()
    target[:3] = np.where(np.eye(3), gap, B[:3])
    x, rest = (torch.tensor(values, requires_grad=True) for values in (A, A[3:]))
    loss = loss_Oklchplus(x, torch.tensor(target))
    loss.nanmean().backward()
    loss_Oklchplus(rest, B[3:]).mean().backward()
    assert loss[:3].isnan().all()
    close(x.grad, np.concatenate([np.zeros((3, 3)), rest.grad]))


def test_a_mask_of_one_channel():
    prediction, target = torch.tensor(sample((2, 4, 5, 5), "sRGB")).movedim(-1, 2)
    mask = torch.arange(4.0).reshape(4, 1, 1, 1).expand(4, 1, 5, 5)
    plain = loss_Oklchplus(prediction, target, channel_axis=1)
    kept = loss_Oklchplus(prediction, target, channel_axis=1, keepdims=True)
    close(
        (kept * mask).sum(), sum(weight * image.sum() for weight, image in enumerate(plain)), 1e-9
    )
