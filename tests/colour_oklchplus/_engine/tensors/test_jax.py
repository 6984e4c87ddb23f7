"""Gradients, float types and transformations, in JAX."""

from functools import partial

import array_api_strict
import numpy as np
import pytest

from colour_oklchplus import delta_E_Oklchplus, loss_Oklchplus
from tests.colour_oklchplus.tensor_cases import EDGES, NAMES, calls, colours, edges, near_zero
from tests.support import RELEASED, close, python

jax = pytest.importorskip("jax", reason="JAX is not installed")
jnp = jax.numpy

A, B = colours("sRGB"), colours("sRGB", seed=1)
sRGB = partial(delta_E_Oklchplus, colourspace="sRGB", parameters="balanced")


def gradient(call):
    return jax.grad(lambda x: call(x).sum())


def finite_differences(call, values, step=1e-7):
    """The gradient of the sum of the results, by NumPy. Each colour's result is its own."""
    slopes = [
        (call(values + nudge) - call(values - nudge)) / (2 * step) for nudge in step * np.eye(3)
    ]
    return np.reshape(slopes, (3, len(values), -1)).sum(axis=-1).T


@pytest.mark.parametrize("parameters", RELEASED)
@pytest.mark.parametrize("name", NAMES)
def test_values_and_gradients(name, parameters):
    space, call = calls(parameters)[name]
    ordinary = colours(space)
    values = np.concatenate([ordinary, edges(space)])
    with jax.enable_x64(True):
        result, slopes = jax.jit(lambda x: (call(x), gradient(call)(x)))(values)
    np.testing.assert_allclose(result, call(values), 1e-9, 1e-6)
    np.testing.assert_allclose(
        np.array(slopes)[:12], finite_differences(call, ordinary), 1e-4, 1e-5
    )
    assert np.isfinite(slopes).all()


@pytest.mark.parametrize("parameters", RELEASED)
@pytest.mark.parametrize("name", ["delta_E sRGB", "delta_E Oklab", "dH", "to DCI-P3", "to polar"])
def test_gradients_are_finite_in_float32(name, parameters):
    space, call = calls(parameters)[name]
    awkward = jnp.asarray(np.concatenate([edges(space), near_zero()]), jnp.float32)
    assert np.isfinite(gradient(call)(awkward)).all()


def test_the_loss_under_jit_grad_and_vmap():
    a, b = jnp.asarray(A), jnp.asarray(B)
    close(jax.jit(loss_Oklchplus)(a, b), loss_Oklchplus(A, B), 1e-3)
    slopes = jax.jit(jax.vmap(jax.grad(loss_Oklchplus)))(a, b)
    np.testing.assert_allclose(
        slopes, finite_differences(partial(loss_Oklchplus, B), A), 1e-3, 1e-2
    )
    assert np.isfinite(gradient(lambda x: loss_Oklchplus(x, x))(jnp.asarray(EDGES))).all()
    assert jax.grad(loss_Oklchplus)(jnp.zeros(3), "#fff").sum() < 0


def test_only_what_NumPy_cannot_read_stays_in_JAX():
    assert type(sRGB(jnp.asarray(A), B)) is np.ndarray
    assert sRGB(jnp.asarray(A, jnp.bfloat16), B).dtype == jnp.bfloat16
    assert isinstance(loss_Oklchplus(A, jnp.asarray(B)), jax.Array)


@pytest.mark.parametrize("call", [sRGB, loss_Oklchplus])
def test_bfloat16_in_NumPy(call):
    half = jax.device_get(jnp.asarray(A, jnp.bfloat16))
    close(call(half, B.tolist()), call(half.astype(np.float32), B.tolist()), 0)


@pytest.mark.parametrize("dtype", [jnp.float32, jnp.bfloat16])
def test_the_loss_looks_at_a_target_unless_it_is_traced(dtype):
    a, b = jnp.asarray(A), jnp.asarray(255 * B, dtype)
    with pytest.raises(ValueError, match="code values"):
        loss_Oklchplus(a, b)
    expected = loss_Oklchplus(b, a)  # The loss is symmetric, and looks at no prediction.
    np.testing.assert_allclose(jax.jit(loss_Oklchplus)(a, b), expected, 1e-4)


def test_a_gap_in_the_target_has_no_gradient():
    target = jnp.asarray(B).at[0, 1].set(np.nan)
    slopes = jax.grad(lambda x: jnp.nanmean(loss_Oklchplus(x, target)))(jnp.asarray(A))
    assert not slopes[0].any()
    assert (abs(slopes[1:]) > 0).all()


@pytest.mark.parametrize("call", [sRGB, loss_Oklchplus])
def test_two_libraries(call):
    with pytest.raises(ValueError, match="two libraries, jax and array_api_strict"):
        call(jnp.asarray(A, jnp.bfloat16), array_api_strict.asarray(B))


def test_a_batch_that_is_split_over_devices():
    code = """
        import jax, numpy as np
        from colour_oklchplus import loss_Oklchplus
        mesh = jax.sharding.Mesh(jax.devices(), "batch")
        split = jax.NamedSharding(mesh, jax.sharding.PartitionSpec("batch"))
        print(len(loss_Oklchplus(jax.device_put(np.ones((4, 3)), split), "#f80").devices()))
    """
    assert python(code, XLA_FLAGS="--xla_force_host_platform_device_count=2") == "2"
