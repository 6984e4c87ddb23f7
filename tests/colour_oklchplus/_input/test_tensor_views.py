"""Looking at a PyTorch tensor does not change it, does not fail, and sees its true values."""

from functools import partial
from itertools import product

import colour
import numpy as np
import pytest

import colour_oklchplus as plugin
from colour_oklchplus.evaluation import Pairs
from tests.colour_oklchplus.oracle import D50, expected_delta_E, expected_Oklabplus, sample
from tests.colour_oklchplus.tensor_cases import calls, colours
from tests.support import close

torch = pytest.importorskip("torch", reason="PyTorch is not installed")
pytestmark = pytest.mark.filterwarnings("ignore:`torch.jit")

A, B = sample((2, 20), "sRGB")
sRGB = partial(plugin.delta_E_Oklchplus, colourspace="sRGB")
CALLS = calls("balanced") | {
    "prediction": ("sRGB", partial(plugin.loss_Oklchplus, target=B[0])),
    "target": ("sRGB", partial(plugin.loss_Oklchplus, B[0])),
}


@pytest.fixture(autouse=True)
def conversion_in_silence(monkeypatch):
    monkeypatch.setenv("COLOUR_SCIENCE__ARRAY_API", "0")


def state(tensor):
    gradient = tensor.requires_grad, tensor.grad, tensor.grad_fn
    layout = tensor.dtype, tensor.stride(), tensor.data_ptr(), tensor.untyped_storage().resizable()
    return tensor.tolist(), tensor._version, gradient, layout


def assert_unchanged(call, values, **options):
    tensor = torch.tensor(values, **options)
    before = state(tensor)
    call(tensor)
    assert state(tensor) == before
    assert tensor.requires_grad_(False).resize_(1000, 3).shape == (1000, 3)


@pytest.mark.parametrize("form", ["converted", "kept", "gradient", "no_grad", "rows", "numbers"])
@pytest.mark.parametrize("name", CALLS)
def test_no_function_changes_a_tensor(name, form, monkeypatch):
    space, call = CALLS[name]
    if form == "kept":
        monkeypatch.setenv("COLOUR_SCIENCE__ARRAY_API", "1")
    forms = {
        "no_grad": torch.no_grad()(lambda x: call(x)),
        "rows": lambda x: call(list(x)),
        "numbers": lambda x: call([list(row) for row in x]),
    }
    needs_gradient = form in ("gradient", "no_grad")
    assert_unchanged(forms.get(form, call), colours(space), requires_grad=needs_gradient)


@pytest.mark.parametrize(
    ("call", "values"),
    [
        (lambda x: plugin.XYZ_to_Oklabplus(A, illuminant=x), D50),
        (lambda x: plugin.Oklabplus_to_XYZ([0.5, 0, 0], illuminant=list(x)), D50),
        (lambda x: sRGB("#fff8", A, background=x), B[0]),
        (lambda x: sRGB([np.uint8(255 * A), x], B), A),
        (lambda x: colour.convert(x, "Oklab+", "Oklabplus"), A),
        (lambda x: Pairs(x, x, x[:, 0], x, weight=x[:, 1]), A),
        (lambda x: Pairs(A, B, A[:, 0], centre=x, group=list(x)), np.arange(20)),
    ],
)
def test_nor_does_any_other_kind_of_argument(call, values):
    assert_unchanged(call, values)


def test_a_buffer_that_grows_between_calls():
    buffer = torch.empty(0, dtype=torch.float64)
    for count in (1, 2, 3):
        torch.cat([torch.tensor(B)] * count, out=buffer.resize_(0))
        plugin.loss_Oklchplus(torch.tensor(np.tile(A, (count, 1))), buffer)
        close(sRGB(buffer, A[0]), np.tile(expected_delta_E(B, A[0], "sRGB"), count), 1e-9)


@pytest.mark.parametrize("name", CALLS)
def test_functionalize(name):
    space, call = CALLS[name]
    values = colours(space)
    result = torch.func.functionalize(lambda x: call(x.clone().mul_(2)))(torch.tensor(values / 2))
    assert isinstance(result, torch.Tensor)
    close(result, call(values), 1e-6)


def test_a_list_under_functionalize_is_told_to_be_stacked():
    with pytest.raises(ValueError, match="stacked into one tensor"):
        torch.func.functionalize(lambda x: sRGB(list(x), B))(torch.tensor(A))


def test_a_lazy_negation_keeps_its_sign():
    negated = torch.tensor(-1j * A).conj().imag
    assert negated.is_neg()
    close(plugin.RGB_to_Oklabplus(negated), expected_Oklabplus(A, "sRGB"), 1e-9)


def test_a_fake_tensor_is_not_read():
    from torch._subclasses import FakeTensor, FakeTensorMode

    with FakeTensorMode():
        assert isinstance(plugin.RGB_to_Oklabplus(torch.rand(4, 3)), FakeTensor)


def looped(function):
    return lambda x: torch.stack([function(row) for row in x])


def differentiated(function):
    """The Jacobian, from one backward pass for each value of the result."""
    return partial(torch.autograd.functional.jacobian, function, create_graph=True)


@pytest.mark.parametrize(("outer", "inner"), [*product(["vmap", "jacfwd", "jacrev"], repeat=2)])
@pytest.mark.parametrize("name", ["from sRGB", "delta_E sRGB", "prediction", "target"])
def test_each_pair_of_transforms_equals_plain_loops(name, outer, inner):
    call, plain = (
        CALLS[name][1],
        {"vmap": looped, "jacfwd": differentiated, "jacrev": differentiated},
    )
    x = torch.tensor(A[:4].reshape(2, 2, 3))
    result = getattr(torch.func, outer)(getattr(torch.func, inner)(call))(x)
    expected = plain[outer](plain[inner](call))(x.clone().requires_grad_())
    np.testing.assert_allclose(result, expected.detach(), 1e-9, 1e-9, strict=True)
