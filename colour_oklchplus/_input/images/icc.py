"""An ICC profile as an RGB space, read as littleCMS reads it for relative colorimetric intent.

Pillow's transforms give 8 bits, which would round a small difference away. So only a profile made
of look-up tables goes through one, and the rest are taken as their primaries and curves.
"""

import io
import struct
from collections.abc import Callable, Sequence
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from ..._engine.colourspaces.between_spaces import ICC_WHITE
from ..._engine.colourspaces.colorimetry import Lab_to_ratios, white_XYZ
from ..._engine.colourspaces.rgb_spaces import RGBSpace, host_space
from ..._engine.hints import Floats

Decoder = Callable[[Floats], Floats]


class Profile(NamedTuple):
    """What was read from an ICC profile."""

    description: str
    space: RGBSpace | None
    """None unless the profile is readable, and for RGB or grey."""
    has_look_up_tables: bool = False


def read(data: bytes) -> Profile:
    """Read a profile. A damaged one gives a `Profile` with no space."""
    try:
        from PIL import ImageCms

        source = ImageCms.ImageCmsProfile(io.BytesIO(data))
        profile: Any = source.profile
        description = f'the ICC profile "{profile.profile_description}"'
        kind, tags = profile.xcolor_space.strip(), _tags(data)
        if kind not in ("RGB", "GRAY"):
            return Profile(f"{description}, which is for {kind}", None)
        if {b"A2B0", b"A2B1", b"D2B0", b"D2B1"} & set(tags):
            decode = _decoder_of_tables(source, "RGB" if kind == "RGB" else "L")
            space = RGBSpace.of(description, np.diag(white_XYZ(ICC_WHITE)), ICC_WHITE, decode)
            return Profile(description, space, has_look_up_tables=True)
        if kind == "GRAY":
            is_Lab = profile.connection_space.strip() == "Lab"
            decode = partial(_decode_grey, _curve(tags[b"kTRC"]), is_Lab)
            return Profile(description, host_space("sRGB").with_curve(decode))
        primaries = profile.red_colorant[0], profile.green_colorant[0], profile.blue_colorant[0]
        decode = partial(
            _decode_channels, [_curve(tags[name]) for name in (b"rTRC", b"gTRC", b"bTRC")]
        )
        space = RGBSpace.of(description, np.transpose(primaries), ICC_WHITE, decode)
        return Profile(description, space)
    except (ImportError, LookupError, OSError, TypeError, ValueError, struct.error):
        return Profile("an ICC profile that cannot be read", None)


def _tags(data: bytes) -> dict[bytes, bytes]:
    """The data of each tag by its signature. The table of tags follows a header of 128 bytes."""
    (count,) = struct.unpack_from(">I", data, 128)
    entries = struct.iter_unpack(">4sII", data[132 : 132 + 12 * count])
    return {name: data[start : start + size] for name, start, size in entries}


def _curve(tag: bytes) -> Decoder:
    """The tone curve in a tag of ICC's type "curv" or "para"."""
    if tag.startswith(b"curv"):
        values = np.frombuffer(tag, ">u2", int.from_bytes(tag[8:12]), offset=12)
        if len(values) > 1:  # a table
            return lambda x: np.interp(x, np.linspace(0, 1, len(values)), values / 65535)
        gamma = values[0] / 256 if len(values) else 1
        return partial(_parametric, gamma, 1, 0, 0, 0, 0, 0)

    kind, form = struct.unpack_from(">4s4xH", tag)
    if kind != b"para":
        raise ValueError(f"{kind!r} is no type of tone curve")
    count = (1, 3, 4, 5, 7)[form]  # the number of parameters in each of the five forms
    given: list[float] = (np.frombuffer(tag, ">i4", count, offset=12) / 65536).tolist()
    defaults = [1, 1, 0, 0, 0, 0, 0]
    g, a, b, c, d, e, f = given + defaults[count:]
    if form == 2:  # Here c lifts the whole curve.
        e = f = c
    return partial(_parametric, g, a, b, c, d, e, f)


def _parametric(
    g: float, a: float, b: float, c: float, d: float, e: float, f: float, x: Floats
) -> Floats:
    """ICC's fullest form of curve, in its own letters."""
    return np.where(x < d, c * x + f, np.maximum(a * x + b, 0) ** g + e)


def _decode_channels(curves: Sequence[Decoder], RGB: Floats) -> Floats:
    return np.stack([curve(RGB[:, i]) for i, curve in enumerate(curves)], axis=-1)


def _decode_grey(curve: Decoder, is_Lab: bool, RGB: Floats) -> Floats:
    """Luminance from a grey profile's curve, which gives lightness if the profile is in Lab."""
    grey = curve(RGB)
    return Lab_to_ratios(np.multiply.outer(grey, [100, 0, 0]))[..., 1] if is_Lab else grey


def _decoder_of_tables(source: Any, mode: str) -> Decoder:
    """A function from RGB to XYZ over its white, through Pillow's 8-bit Lab."""
    from PIL import Image, ImageCms

    target = ImageCms.ImageCmsProfile(ImageCms.createProfile("LAB"))
    intent, flags = ImageCms.Intent.RELATIVE_COLORIMETRIC, ImageCms.Flags.NOOPTIMIZE
    transform = ImageCms.ImageCmsTransform(source, target, mode, "LAB", intent, flags=flags)

    def decode(RGB: Floats) -> Floats:
        image = Image.fromarray(np.rint(255 * RGB[None]).astype(np.uint8)).convert(mode)
        Lab = np.stack([np.asarray(band)[0] for band in transform.apply(image).split()], axis=-1)
        return Lab_to_ratios((Lab - [0, 128, 128]) * [100 / 255, 1, 1])

    return decode
