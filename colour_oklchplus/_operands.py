"""Turn a call's colours and options into the engine's operands, or say what is wrong with them."""

from collections.abc import Mapping
from numbers import Integral
from typing import Any

import colour
import numpy as np
from numpy.typing import NDArray

from . import _host, _images, _plausibility, _profiles, _ranges, _rgb
from ._encoding import COLOURSPACES, D65, adaptation, encoding
from ._engine import Operand
from ._images import Source
from ._input import as_colours, as_numbers, as_whites, is_numeric

Space = str | colour.RGB_Colourspace
"""One of `COLOURSPACES`, or an RGB colourspace."""

_SPELLINGS = {
    spelling.lower(): name
    for name in COLOURSPACES
    for spelling in (name, name.replace("+", "plus"))
}


def find_space(colourspace: object, colorspace: object = None) -> Space | None:
    """The colourspace that either spelling of the option names, or None if neither does."""
    if colorspace is not None:
        space = find_space(colorspace)
        if colourspace is not None and find_space(colourspace) != space:
            raise ValueError('"colourspace" and "colorspace" are one option, but they differ.')
        return space
    if colourspace is None or isinstance(colourspace, colour.RGB_Colourspace):
        return colourspace
    if isinstance(colourspace, str):
        try:
            return _SPELLINGS.get(colourspace.lower()) or colour.RGB_COLOURSPACES[colourspace]
        except KeyError:
            pass
    raise ValueError(
        f'"colourspace" must be one of {COLOURSPACES}, a name in colour.RGB_COLOURSPACES such as '
        f'"sRGB" or "Display P3", or an RGB_Colourspace, but it is {colourspace!r}.'
    )


def read(
    values: Mapping[str, Any],
    space: Space | None,
    *,
    illuminant: Any = None,
    bit_depth: object = None,
    background: Any = None,
) -> list[Operand]:
    """The operands for arguments by name. With no `space`, numbers are CIE Lab."""
    scale = _host.scale()
    if not isinstance(space, str) and (space or not all(map(is_numeric, values.values()))):
        sources = {name: _images.load(name, value) for name, value in values.items()}
        if RGB := space or _implied_space(sources):
            _check_own_white(illuminant, RGB.name, RGB.whitepoint)
            return _read_RGB(sources, RGB, scale, bit_depth, background)
        values = {name: source.array for name, source in sources.items()}

    named = space if isinstance(space, str) else None
    colourspace = named or "CIE Lab"
    if bit_depth is not None or background is not None:
        raise ValueError(
            f'"{"background" if bit_depth is None else "bit_depth"}" applies to RGB only, but the '
            f'colourspace is {colourspace}. Name the right one, as in colourspace="sRGB".'
        )
    arrays = {name: as_colours(name, value) for name, value in values.items()}
    whites = None
    if colourspace.startswith("Ok"):
        _check_own_white(illuminant, colourspace, D65[:2])
    elif illuminant is not None:
        whites = as_whites("illuminant", illuminant)

    if whites is not None and whites.ndim > 1:
        operands = [_adapted(array, colourspace, scale, whites) for array in arrays.values()]
    else:
        steps = encoding(colourspace, scale, D65 if whites is None else tuple(whites.tolist()))
        operands = [Operand(array, steps) for array in arrays.values()]
    if len(arrays) == 2:
        check_shapes(**arrays)  # an error says more than a warning would
    _plausibility.check(arrays, named, scale)
    return operands


def code_peak(bit_depth: object) -> int:
    """The code value of white, or 0 for no `bit_depth`."""
    if bit_depth is None:
        return 0
    if isinstance(bit_depth, Integral) and not isinstance(bit_depth, bool):
        bits = int(bit_depth)
        if 1 <= bits <= 16:
            return (1 << bits) - 1
    raise ValueError(f'"bit_depth" must be a whole number from 1 to 16, but it is {bit_depth!r}.')


def as_background(value: Any) -> _rgb.Background | None:
    """Check the option `background`."""
    if value is None:
        return None
    source = _images.load("background", value)
    RGB = as_numbers("background", source.array) / (255 if source.is_hex else 1)
    if RGB.shape != (3,) or not ((RGB >= 0) & (RGB <= 1)).all():
        raise ValueError(
            f'"background" must be one opaque RGB colour, on 0 to 1 or in hex, but it is {value!r}.'
        )
    return float(RGB[0]), float(RGB[1]), float(RGB[2])


def _implied_space(sources: Mapping[str, Source]) -> colour.RGB_Colourspace | None:
    """sRGB, if an argument can only be RGB and no other could be meant as CIE Lab."""
    origins = {name: source.origin for name, source in sources.items() if source.origin}
    if not origins:
        return None
    for name, source in sources.items():
        if not _dtype_peak(source.array):
            other, origin = origins.popitem()
            raise ValueError(
                f'"{other}" is {origin}, so it is RGB, but "{name}" would be read as CIE Lab. '
                'If it is RGB too, pass colourspace="sRGB".'
            )
    return colour.RGB_COLOURSPACES["sRGB"]  # type: ignore[no-any-return]


def _read_RGB(
    sources: Mapping[str, Source],
    space: colour.RGB_Colourspace,
    scale: str,
    bit_depth: object,
    background: Any,
) -> list[Operand]:
    given_peak, background = code_peak(bit_depth), as_background(background)
    if given_peak and not any(source.array.dtype.kind in "iu" for source in sources.values()):
        raise ValueError('"bit_depth" applies to integer code values, but the colours are floats.')

    operands, unstated = [], {}
    for name, source in sources.items():
        array = as_numbers(name, source.array)
        has_alpha = array.shape[-1:] == (4,)
        if has_alpha and background is None and source.origin:
            raise ValueError(
                f'"{name}" is {source.origin}, with alpha. Say what lies behind it, as in '
                "background=[1, 1, 1]."
            )
        if not has_alpha or background is None:
            as_colours(name, array)
        peak = _dtype_peak(source.array)
        if given_peak and source.array.dtype.kind in "iu" and not source.is_hex:
            peak = _check_codes(name, array, source.array.dtype, given_peak)
        else:
            unstated[name] = (array, peak)
        behind, has_gaps = background if has_alpha else None, array.dtype.kind == "f"
        operands.append(
            Operand(array, _rgb.encoding(space, scale, peak, behind, has_gaps=has_gaps))
        )
        for profile in dict.fromkeys(source.profiles):
            _plausibility.warn(_profiles.mismatch(name, profile, space))
    _plausibility.check_RGB(unstated, space.name, _rgb.is_linear(space), scale)
    return operands


def _dtype_peak(array: NDArray[Any]) -> int:
    """255 for uint8 and 65535 for uint16, which are code values with no more said; else 0."""
    return (1 << 8 * array.itemsize) - 1 if array.dtype.kind == "u" and array.itemsize <= 2 else 0


def _check_codes(name: str, array: NDArray[Any], dtype: np.dtype[Any], peak: int) -> int:
    said = f"With bit_depth={peak.bit_length()}, code values are 0 to {peak}"
    if np.iinfo(dtype).max < peak:
        raise ValueError(f'{said}, which "{name}" cannot hold in {dtype}.')
    low, high = _ranges.extent(array)
    if low < 0 or high > peak:
        raise ValueError(f'{said}, but "{name}" holds {low if low < 0 else high:g}.')
    return peak


def _check_own_white(illuminant: Any, name: str, own: Any) -> None:
    """A colourspace with a white of its own takes no other, bar the D65 that it is adapted to."""
    if illuminant is not None:
        xy = as_whites("illuminant", illuminant)[..., :2]
        if not ((xy == own).all() or (xy == D65[:2]).all()):
            raise ValueError(
                f'"illuminant" applies to "CIE Lab" and "CIE XYZ" only: "{name}" has its own white.'
            )


def _adapted(array: NDArray[Any], colourspace: str, scale: str, whites: NDArray[Any]) -> Operand:
    """With a white for each colour no one matrix serves, so adapt the whole array first."""
    check_shapes(colours=array, illuminant=whites)
    with np.errstate(all="ignore"):
        values = np.multiply(array, encoding(colourspace, scale).gain)
        if colourspace == "CIE Lab":
            XYZ = _host.unscaled(lambda x: colour.Lab_to_XYZ(x, whites[..., :2]), values)
        else:
            XYZ = values / whites[..., 2:]
        XYZ = np.einsum("...ij,...j->...i", adaptation(whites), XYZ)
    return Operand(XYZ, encoding("CIE XYZ", "reference"))


def check_shapes(**arrays: NDArray[Any]) -> tuple[int, ...]:
    """The shape, without its last axis, that two arrays broadcast to."""
    x, y = arrays.values()
    first, second = x.shape, y.shape
    try:
        return first[:-1] if first == second else np.broadcast_shapes(first[:-1], second[:-1])
    except ValueError:
        names = " and ".join(f'"{name}"' for name in arrays)
        raise ValueError(
            f"{names} must broadcast together, but have shapes {first} and {second}."
        ) from None
