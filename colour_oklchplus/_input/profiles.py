"""Whether an image's ICC profile is the colourspace that it is read in."""

import io
from functools import lru_cache
from itertools import product

import colour
import numpy as np
from numpy.typing import NDArray

from .. import _host
from .._engine import rgb
from .._engine.encoding import Floats, XYZ_to_LMS

USUAL = ("sRGB", "Display P3", "Adobe RGB (1998)", "ProPhoto RGB", "ITU-R BT.2020")
ICC_WHITE = (0.3457, 0.3585)
# In each of L*, a* and b*. Pillow rounds them to whole numbers, and profiles round their numbers.
TOLERANCE = 1.5

_GREYS = np.arange(0, 256, 15, dtype=np.uint8)
_PROBES = {
    "GRAY": _GREYS.repeat(3).reshape(-1, 3),
    "RGB": np.array([*product((0, 30, 128, 255), repeat=3)], np.uint8),
}


def mismatch(name: str, profile: bytes, space: colour.RGB_Colourspace) -> str | None:
    """A warning, unless the profile gives a few probe colours the CIE Lab that `space` does.

    Names are no guide: there are dozens for sRGB alone.
    """
    description, probes, Lab = _measure(bytes(profile))

    def fits(candidate: colour.RGB_Colourspace) -> bool:
        return Lab is not None and bool(np.abs(_Lab(probes, candidate) - Lab).max() <= TOLERANCE)

    if fits(space):
        return None
    match = next((usual for usual in USUAL if fits(colour.RGB_COLOURSPACES[usual])), None)
    return f'"{name}" is read as {space.name}, but carries {description}. ' + (
        f'Pass colourspace="{match}".'
        if match
        else "Convert it with PIL.ImageCms.profileToProfile, or pass an array to ignore that."
    )


@lru_cache(maxsize=8)
def _measure(profile: bytes) -> tuple[str, NDArray[np.uint8], Floats | None]:
    from PIL import Image

    try:
        from PIL import ImageCms

        source = ImageCms.ImageCmsProfile(io.BytesIO(profile))
        description = f'the ICC profile "{source.profile.profile_description}"'
        kind = source.profile.xcolor_space.strip()
        if kind not in _PROBES:
            return description, _PROBES["RGB"], None
        image = Image.fromarray(_PROBES[kind][None]).convert("L" if kind == "GRAY" else "RGB")
        transform = ImageCms.ImageCmsTransform(
            source,
            ImageCms.ImageCmsProfile(ImageCms.createProfile("LAB")),
            image.mode,
            "LAB",
            ImageCms.Intent.RELATIVE_COLORIMETRIC,
            flags=ImageCms.Flags.NOOPTIMIZE,
        )
        bands = np.array([np.asarray(band)[0] for band in transform.apply(image).split()], float)
    except (ImportError, OSError, TypeError, ValueError):
        return "an ICC profile that cannot be read", _PROBES["RGB"], None
    return description, _PROBES[kind], (bands.T - [0, 128, 128]) * [100 / 255, 1, 1]


def _Lab(probes: NDArray[np.uint8], space: colour.RGB_Colourspace) -> Floats:
    """The probes under the profiles' white, within the range of Pillow's 8-bit Lab."""
    encoding = rgb.encoding(space, "reference", 255)
    to_XYZ = np.linalg.solve(XYZ_to_LMS(ICC_WHITE), np.asarray(encoding.to_LMS))
    XYZ = np.asarray(encoding.table)[probes] @ to_XYZ.T
    Lab = _host.unscaled(lambda x: colour.XYZ_to_Lab(x, ICC_WHITE), XYZ)
    return np.clip(Lab, [0, -128, -128], [100, 127, 127], out=Lab)
