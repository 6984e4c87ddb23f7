"""Decide whether a call stays on tensors, and refuse what the kernel for tensors cannot do.

A tensor's values may be on another device, or not yet computed, so nothing here looks at them. The
usual checks of a call's options are run with one NumPy colour in the place of each tensor.
"""

from collections.abc import Iterable, Mapping
from functools import partial
from numbers import Real
from typing import Any, Literal, NoReturn

import colour
import numpy as np

from .. import _host
from .._engine.compiler import is_tracing
from .._engine.hints import Tensor
from .._engine.kernels.protocol import ArrayOperand, ForwardSteps, InverseSteps
from .._engine.libraries import is_tensor, namespace
from .._engine.transfer_functions import TransferFunction
from .arrays import channel_axis_of
from .illuminants import as_whites

_VIA_NUMPY = "pass NumPy arrays, such as tensor.detach().float().cpu().numpy(), and get no gradient"


def are_kept(values: Iterable[Any]) -> bool:
    """Whether a call on these arguments returns a tensor, and does not convert them to NumPy."""
    for value in values:
        if is_tensor(value) and (_host.is_array_api_enabled() or not _NumPy_can_read(value)):
            return True
    return False


def check_one_library(values: Mapping[str, Any]) -> None:
    """Raise if the arguments hold tensors of two libraries."""
    names = [namespace(value).__name__ for value in values.values() if is_tensor(value)]
    if len(set(names)) > 1:
        first, second = (name.removeprefix("array_api_compat.").split(".")[0] for name in names)
        arguments = " and ".join(f'"{name}"' for name in values)
        raise ValueError(
            f"{arguments} are tensors of two libraries, {first} and {second}. Convert one to the "
            "library of the other, or to a NumPy array."
        )


def check_channels(name: str, shape: tuple[int, ...]) -> None:
    """Raise unless the last axis holds three channels."""
    if shape[-1:] == (3,):
        return
    message = f'"{name}" must have shape (..., 3), but it has shape {shape}.'
    if shape[-1:] == (4,):
        message += (
            " A call on tensors takes no alpha: composite over a background first, or drop it "
            f"with {name}[..., :3]."
        )
    axis = channel_axis_of(shape)
    if axis is not None:
        message += (
            f" If the channels come first, use torch.moveaxis({name}, {axis}, -1) or "
            f"jax.numpy.moveaxis({name}, {axis}, -1)."
        )
    raise ValueError(message)


def white_code_of_dtype(name: str, tensor: Tensor, is_RGB: bool) -> int:
    """The code value of white for uint8 and uint16, or 0 for any other tensor that can be read."""
    xp = namespace(tensor)
    if xp.isdtype(tensor.dtype, "real floating"):
        return 0
    if tensor.dtype == xp.uint8:
        return 255
    if tensor.dtype == xp.uint16:
        return 65535
    if not xp.isdtype(tensor.dtype, "integral"):
        raise ValueError(
            f'"{name}" must hold real numbers only, but it holds values of type {tensor.dtype}.'
        )
    if is_RGB:  # It is most likely on 0 to 255, and its values cannot be checked.
        raise ValueError(
            f'"{name}" is a tensor of {tensor.dtype}, which does not tell the scale of its RGB. '
            "Convert it to uint8 if it holds 8-bit code values, and otherwise to floats on 0 to 1."
        )
    return 0


def stand_in(name: str, value: Any, is_RGB: bool, has_bit_depth: bool) -> Any:
    """For a tensor, one NumPy colour that is read in the same way. Any other value is its own."""
    if not is_tensor(value):
        return value
    check_channels(name, tuple(value.shape))
    white_code = white_code_of_dtype(name, value, is_RGB and not has_bit_depth)
    if not white_code:
        is_integer = namespace(value).isdtype(value.dtype, "integral")
        return np.zeros(3, np.int64 if is_integer else np.float64)
    # White is warned of if code values are not read as RGB. Black fits any bit depth.
    return np.full(3, 0 if has_bit_depth else white_code, np.min_scalar_type(white_code))


def operand_for_kernel(name: str, value: Any, read: ArrayOperand) -> ArrayOperand:
    """Put the tensor in the place of its stand-in, and state the encoding as formulas alone."""
    array = value if is_tensor(value) else read.array
    check_channels(name, tuple(array.shape))
    if read.steps.decoding is None:
        return ArrayOperand(array, read.steps)
    white, function = read.steps.decoding
    return ArrayOperand(array, RGB_encoding(white, function, read.steps.to_LMS))


def RGB_encoding(white: float, decode: TransferFunction | None, to_LMS: Any) -> ForwardSteps:
    """How the kernel for tensors reads RGB in which white has the value `white`."""
    curve, gamma = _as_formula(decode, colour.models.eotf_sRGB)
    return ForwardSteps((1 / white, 1 / white, 1 / white), curve, to_LMS, gamma=gamma)


def RGB_target(target: InverseSteps, space: colour.RGB_Colourspace) -> InverseSteps:
    """How the kernel for tensors writes RGB."""
    if target.is_clipped:
        refuse(
            'Gamut mapping, by "gamut" or by an integer "dtype",',
            "Leave those out and clip the result",
        )
    if target.pack is None:
        return target
    curve, gamma = _as_formula(space.cctf_encoding, colour.models.eotf_inverse_sRGB)
    return InverseSteps(target.gain, target.from_LMS, curve, gamma=gamma)


def check_one_white(illuminant: Any) -> None:
    """Raise if `illuminant` holds a white for each colour."""
    if illuminant is not None and as_whites("illuminant", illuminant).ndim > 1:
        refuse('An "illuminant" with several whites', "Make a call for each white")


def refuse(feature: str, remedy: str) -> NoReturn:
    """Raise the error for something that only calls on NumPy arrays can do."""
    raise ValueError(f"{feature} is not available for tensors. {remedy}, or {_VIA_NUMPY}.")


def _as_formula(
    function: TransferFunction | None, sRGB: TransferFunction
) -> tuple[Literal["sRGB"] | None, float | None]:
    """A transfer function as the kernel's `curve` and `gamma`. `sRGB` is that of its direction."""
    if function is None:
        return None, None
    if function is sRGB:
        return "sRGB", None
    if isinstance(function, partial) and function.func is colour.gamma_function:
        exponent = function.keywords.get("exponent")
        below_0 = function.keywords.get("negative_number_handling", "mirror").lower()
        if isinstance(exponent, Real) and below_0 in ("indeterminate", "mirror"):
            return None, float(exponent)
    name = getattr(function, "__name__", "of this colourspace")
    refuse(
        f"The transfer function {name}, which is neither sRGB's curve nor a pure gamma,",
        'Apply it yourself and name a linear colourspace, such as "Linear Rec.2020"',
    )


def _NumPy_can_read(tensor: Tensor) -> bool:
    """It cannot if the tensor needs a gradient, is traced, is bfloat16 or is on another device."""
    if is_tracing():
        return False
    try:
        return np.asarray(tensor).dtype.kind in "biufc"
    except (BufferError, RuntimeError, TypeError, ValueError):
        return False
