"""Gradients, devices, float types and compiling, in PyTorch."""

from functools import partial

import numpy as np
import pytest

from colour_oklchplus import (
    Oklabplus_to_Oklab,
    Oklabplus_to_RGB,
    RGB_to_Oklabplus,
    delta_E_Oklchplus,
    loss_Oklchplus,
)
from tests.colour_oklchplus.oracle import delta_E, expected_delta_E
from tests.colour_oklchplus.tensor_cases import (
    EDGES,
    NAMES,
    RGB_SPACES,
    calls,
    colours,
    edges,
    near_zero,
)
from tests.support import RELEASED, close

torch = pytest.importorskip("torch", reason="PyTorch is not installed")
# PyTorch's compiler calls parts of PyTorch that are deprecated.
pytestmark = pytest.mark.filterwarnings("ignore:`torch.jit")

A, B = colours("sRGB"), colours("sRGB", seed=1)
sRGB = partial(delta_E_Oklchplus, colourspace="sRGB", parameters="balanced")


def leaf(values, dtype=torch.float64):
    return torch.tensor(values, dtype=dtype, requires_grad=True)


def gradient(call, values, dtype):
    x = leaf(values, dtype)
    result = call(x)
    assert result.dtype == dtype
    result.sum().backward()
    return x.grad


@pytest.mark.parametrize("parameters", RELEASED)
@pytest.mark.parametrize("name", NAMES)
def test_values_and_gradients(name, parameters):
    space, call = calls(parameters)[name]
    values = np.concatenate([colours(space), edges(space)])
    np.testing.assert_allclose(call(leaf(values)).detach(), call(values), 1e-9, 1e-6)
    assert torch.autograd.gradcheck(call, leaf(colours(space, count=4)), eps=1e-7)
    for dtype in (torch.float32, torch.float64):
        awkward = np.concatenate([edges(space), near_zero()])
        assert gradient(call, awkward, dtype).isfinite().all()


@pytest.mark.parametrize("parameters", RELEASED)
@pytest.mark.parametrize("parts", [False, True])
def test_the_gradient_at_equal_colours(parameters, parts):
    def call(x):
        result = sRGB(x, EDGES, parameters=parameters, additional_data=parts)
        return result.dE + result.dH if parts else result

    result = gradient(call, EDGES, torch.float32)
    assert result.isfinite().all() if parts else not result.any()


@pytest.mark.parametrize("parameters", RELEASED)
def test_the_inverse_is_no_steeper_at_a_grey_than_at_a_saturated_colour(parameters):
    def Oklab_a(Lab):
        return Oklabplus_to_Oklab(Lab, parameters)[..., 1]

    at_grey, at_saturated = gradient(Oklab_a, [[0.5, 0, 0], [0.5, 0.4, 0]], torch.float64)[:, 1]
    assert 0 < at_grey < at_saturated


@pytest.mark.parametrize("space", RGB_SPACES)
def test_the_gradient_of_the_loss(space):
    loss = partial(loss_Oklchplus, colourspace=space)
    assert torch.autograd.gradcheck(loss, (leaf(A), leaf(B)), eps=1e-7)
    awkward = np.concatenate([EDGES, near_zero()])
    against_each_edge = np.repeat(awkward[:, None], len(EDGES), axis=1)
    for dtype in (torch.float32, torch.float16):
        assert gradient(partial(loss, target=EDGES), against_each_edge, dtype).isfinite().all()
        assert not gradient(lambda x: loss(x, x.detach()), awkward, dtype).any()


@pytest.mark.parametrize("space", ["sRGB", "Adobe RGB (1998)"])
@pytest.mark.parametrize("start", ["black", "below black", "noise", "random"])
def test_Adam_reaches_every_colour(start, space):
    random = np.random.default_rng(0)
    target = random.random((300, 3))
    starts = {
        "black": np.zeros((300, 3)),
        "below black": np.full((300, 3), -0.2),
        "noise": random.normal(0, 0.05, (300, 3)),
        "random": random.random((300, 3)),
    }
    x = leaf(starts[start], torch.float32)
    optimiser = torch.optim.Adam([x], lr=0.02)
    schedule = torch.optim.lr_scheduler.CosineAnnealingLR(optimiser, 400)
    for _ in range(400):
        optimiser.zero_grad()
        loss_Oklchplus(x, target, colourspace=space).mean().backward()
        optimiser.step()
        schedule.step()
    assert sRGB(x.detach().numpy(), target, colourspace=space, scalar="CIEDE2000").max() < 0.1


@pytest.mark.parametrize("name", NAMES)
def test_another_device(name):
    space, call = calls("balanced")[name]
    result = call(torch.empty((2, 5, 3), device="meta"))
    assert (result.device.type, result.dtype) == ("meta", torch.float32)
    assert result.shape == call(np.broadcast_to(colours(space)[:5], (2, 5, 3))).shape


def test_the_loss_on_another_device():
    codes = torch.empty((2, 3, 4, 5), dtype=torch.uint8, device="meta")
    result = loss_Oklchplus(codes, "#f80", channel_axis=1)
    assert (result.device.type, result.dtype, result.shape) == ("meta", torch.float32, (2, 4, 5))


@pytest.mark.parametrize("dtype", [torch.float16, torch.bfloat16])
@pytest.mark.parametrize("call", [sRGB, loss_Oklchplus])
def test_half_precision_is_computed_in_float32(call, dtype):
    half = leaf(A, dtype)
    assert torch.equal(call(half, B), call(half.float(), B).to(dtype))


def test_bfloat16_needs_no_gradient_to_stay_a_tensor():
    assert sRGB(torch.tensor(A).bfloat16(), B).dtype == torch.bfloat16


def test_autocast_costs_no_precision():
    expected = loss_Oklchplus(leaf(A, torch.float32), B)
    with torch.autocast("cpu", torch.bfloat16):
        assert torch.equal(loss_Oklchplus(leaf(A, torch.float32), B), expected)


def test_arrays_that_PyTorch_cannot_share():
    reversed_and_read_only = np.broadcast_to((B * 50)[0, ::-1], A.shape)
    close(
        delta_E(leaf(A * 50), reversed_and_read_only).detach(),
        expected_delta_E(A * 50, 50 * B[0, ::-1]),
    )


def test_a_list_of_tensors_is_told_to_be_stacked():
    with pytest.raises(ValueError, match="stacked into one tensor"):
        delta_E([leaf(50.0), leaf(0.0), leaf(0.0)], [50, 0, 0])


@pytest.mark.slow
def test_the_loss_compiles_to_one_graph():
    def losses(a, b):
        wide = loss_Oklchplus(a, b, colourspace="Adobe RGB", channel_axis=1)
        return loss_Oklchplus(a, b, channel_axis=1) + 2 * wide

    compiled = torch.compile(losses, fullgraph=True, backend="aot_eager")
    for count in (4, 7, 12):  # From the second on, the size is a symbol.
        other = torch.tensor(B[:count])
        close(compiled(leaf(A[:count]), other).detach(), losses(A[:count], B[:count]), 1e-9)


@pytest.mark.slow
def test_the_default_compiler_gives_the_same_gradient():
    awkward = np.concatenate([A, EDGES])
    other = torch.tensor(np.concatenate([B, EDGES[::-1]]), dtype=torch.float32)
    other[0, 1] = np.nan
    eager, compiled = (
        gradient(partial(loss, target=other), awkward, torch.float32)
        for loss in (loss_Oklchplus, torch.compile(loss_Oklchplus, fullgraph=True))
    )
    assert not compiled[0].any()
    np.testing.assert_allclose(compiled, eager, 1e-2, 1e-2)


@pytest.mark.parametrize(
    "call",
    [
        lambda x: loss_Oklchplus(x, "#f80"),
        lambda x: sRGB(x, "#f80"),
        lambda x: Oklabplus_to_RGB(RGB_to_Oklabplus(x), "Adobe RGB"),
    ],
)
def test_every_other_call_runs_within_a_compiled_function(call):
    result = torch.compile(call, backend="eager")(torch.tensor(A))
    assert isinstance(result, torch.Tensor)
    close(result, call(A), 1e-9)


@pytest.mark.filterwarnings("ignore::torch.jit.TracerWarning")
def test_other_kinds_of_tracing():
    close(torch.func.vmap(sRGB)(torch.tensor(A), torch.tensor(B)), sRGB(A, B), 1e-9)
    traced = torch.jit.trace(lambda x: RGB_to_Oklabplus(x), torch.tensor(A), check_trace=False)
    close(traced(torch.tensor(B)), RGB_to_Oklabplus(B), 1e-9)
