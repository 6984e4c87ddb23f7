"""Even interpolation, this project's own: arc-length reparameterization of any gradient.

One of the host's interpolators gives the path through color space. Its colors stay the same, but
they are moved along the gradient, so that equal steps cover equal distances in Oklab+.
"""

from collections.abc import Callable, Iterable, Mapping, Sequence
from difflib import get_close_matches
from functools import partial
from itertools import accumulate, pairwise
from math import isnan
from typing import Any, NoReturn

from coloraide import Color
from coloraide.interpolate import Interpolate, Interpolator
from coloraide.types import Matrix, Vector

from oklchplus import BALANCED, Parameters
from oklchplus._model import forward
from oklchplus._parameters import check_parameters

from . import _host
from ._arc_length import ArcLengthTable, Point
from ._fit import check_gamut, map_into

# The method also has `gamut`, which the export takes with any method.
EVEN_OPTIONS = ("path", "spread", "parameters")
# By difflib's ratio, "params" is this much like "parameters", and "speed" is less like "spread".
LEAST_LIKENESS = 0.75


class InterpolatorEven(Interpolator[Any]):
    """The colors of the interpolator `path`, spaced so that equal steps cover equal lengths."""

    def __init__(
        self,
        *args: Any,
        path: Interpolator[Any],
        gamut: str | None,
        spread: bool,
        parameters: Parameters,
        **kwargs: Any,
    ) -> None:
        self.path = path
        self.gamut = gamut
        self.spread = spread
        self.parameters = parameters
        super().__init__(*args, **kwargs)

    def setup(self) -> None:
        """Measure the segment between each color and the next."""
        segments = range(self.length - 1)
        self.tables = [ArcLengthTable(partial(self._point, segment)) for segment in segments]
        if self.spread:
            self._spread_stops()

    def interpolate(self, point: float, index: int) -> Vector:
        """The coordinates at `point` of a segment. Easing comes first, to act on even spacing."""
        table = self.tables[index - 1]
        if not isinstance(self.current_easing, Mapping):
            return self.path.interpolate(table.parameter_at(self.ease(point, 0)), index)
        coords = []
        for channel in range(len(self.channel_names)):  # Each has an easing of its own.
            parameter = table.parameter_at(self.ease(point, channel))
            coords.append(self.path.interpolate(parameter, index)[channel])
        return coords

    def begin(self, point: float, first: float, last: float, index: int) -> Any:
        """The color, mapped into the gamut and then converted, as `out_space` may not hold it."""
        if not self.gamut:
            return super().begin(point, first, last, index)
        color, out_space = _host.begin_unconverted(self, point, first, last, index)
        map_into(color, self.gamut)
        color.convert(out_space, in_place=True)
        if out_space == self.gamut:  # The conversion may have rounded it over the edge.
            color.clip()
        return color

    def _point(self, segment: int, parameter: float) -> Point:
        """The path's color as it is shown, in Oklab+."""
        color = _host.interpolate(self.path, segment, parameter)
        if self.gamut:
            map_into(color, self.gamut)
        lightness, a, b = _host.oklab(color)
        alpha = color[-1]
        if isnan(alpha) or alpha < 0:  # NaN is `none`
            alpha = 1.0
        return Point(forward(lightness, a, b, self.parameters), alpha)

    def _spread_stops(self) -> None:
        """Move the stops, so that each segment's share of the gradient is that of its length."""
        lengths = []
        for table, (start, end) in zip(self.tables, pairwise(_host.positions(self)), strict=True):
            # A hard stop stays one: the host shows none of the colors of its segment.
            lengths.append(table.length if start < end else 0.0)
        covered = [0.0, *accumulate(lengths)]
        if covered[-1] == 0:
            return
        shares = [length / covered[-1] for length in covered]
        self.stops = {
            index: self.start * (1 - share) + self.end * share for index, share in enumerate(shares)
        }


class Even(Interpolate):
    """Interpolation along any `path` of the host's, with even spacing. This project's own."""

    NAME = "oklchplus-even"

    def interpolator(
        self,
        coordinates: Matrix,
        channel_names: Sequence[str],
        color_cls: type[Color],
        easings: list[Callable[..., float] | None],
        stops: dict[int, float],
        space: str,
        out_space: str,
        progress: Any,
        *args: Any,
        path: str = "linear",
        gamut: str | None = None,
        spread: bool = False,
        parameters: Parameters | str = BALANCED,
        **kwargs: Any,
    ) -> Interpolator[Any]:
        """Return the even interpolator."""
        paths = dict(_host.interpolations(color_cls))
        paths.pop(self.NAME, None)
        if path not in tuple(paths):
            raise ValueError(f"path must be one of {tuple(paths)}, got {path!r}")
        if (needed := paths[path].get_space(space, color_cls)) != space:
            raise ValueError(f"path '{path}' works in one space only: pass space='{needed}'")
        if spread not in (False, True):
            raise ValueError(f"spread must be True or False, got {spread!r}")
        check_gamut(color_cls, gamut)
        _refuse_mistaken_options(kwargs)

        # The path has no easing and stays in `space`. It changes its colors, so it gets a copy.
        own_coordinates = [row[:] for row in coordinates]
        no_easings: list[Callable[..., float] | None] = [None] * len(easings)
        host_path = paths[path].interpolator(
            own_coordinates,
            channel_names,
            color_cls,
            no_easings,
            stops,
            space,
            space,
            None,
            *args,
            **kwargs,
        )
        return InterpolatorEven(
            coordinates,
            channel_names,
            color_cls,
            easings,
            stops,
            space,
            out_space,
            progress,
            *args,
            path=host_path,
            gamut=gamut,
            spread=spread,
            parameters=check_parameters(parameters),
            **kwargs,
        )

    def weighted_mix(self, *args: Any, **kwargs: Any) -> NoReturn:
        """Refuse, as the inherited method would silently give a plain mix."""
        raise ValueError(f"A weighted mix has no path for '{self.NAME}' to space: use `mix`")


def _refuse_mistaken_options(names: Iterable[str]) -> None:
    """Raise for an option that was meant as ours. Any other may be the path's, now or in future."""
    ours = (*EVEN_OPTIONS, "gamut")
    for name in names:
        unknown = f"The method '{Even.NAME}' has no option '{name}'"
        if name == "fit":
            raise TypeError(
                f"{unknown}; pass gamut='srgb' or the like, which maps by the class's FIT method"
            )
        if meant := get_close_matches(name.lower(), ours, n=1, cutoff=LEAST_LIKENESS):
            raise TypeError(f"{unknown}; the option is named '{meant[0]}'")
