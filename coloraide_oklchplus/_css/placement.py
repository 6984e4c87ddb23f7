"""Choose where a gradient needs stops."""

from collections.abc import Callable, Iterator, Sequence
from functools import cache
from itertools import chain, groupby, pairwise

from .curve import Segment
from .notation import Notation
from .swatch import Swatch, difference

# Positions are whole ticks, the 0.0001% that the CSS is written to.
TICKS = 1_000_000
GRID = 5_000
# Between two samples the gradient is straight to within SLACK of the tolerance. A stride may use
# BUDGET of it at the samples, and the rest covers the points in between.
SLACK, BUDGET = 0.04, 0.92
MOST_SAMPLES = 20_000
# The search for a stride's end first looks at one sample in so many.
COARSE = 12


def place_stops(
    segments: Sequence[Segment], positions: Sequence[float], notation: Notation, tolerance: float
) -> list[tuple[str, float]]:
    """Stops for every given color, at 0 and 1, and wherever else `tolerance` calls for."""
    spans = list(pairwise(round(position * TICKS) for position in positions))
    stops: list[tuple[Swatch, int]] = []
    for index, (segment, (start, end)) in enumerate(zip(segments, spans, strict=True)):
        if start < end:
            stops += _follow(segment, start, end, notation, tolerance)
            continue
        # A hard stop. Its colors are written by the segments beside it, if those have a length.
        is_written = index > 0 and spans[index - 1][0] < start
        ends = [0] * (not is_written) + [1] * (index == len(spans) - 1)
        stops += [(notation.round(segment(t)), start) for t in ends]
    stops = [(stops[0][0], min(stops[0][1], 0)), *stops, (stops[-1][0], max(stops[-1][1], TICKS))]
    written = ((notation.write(color), tick / TICKS) for color, tick in stops)
    return [stop for stop, _ in groupby(written)]


def _follow(
    segment: Segment, first: int, last: int, notation: Notation, tolerance: float
) -> list[tuple[Swatch, int]]:
    """The stops of one segment, from the tick `first` to the tick `last`."""
    # SVG moves stops beyond the ends onto them, so the ends need stops of their own.
    knots = [first, *(tick for tick in (0, TICKS) if first < tick < last), last]

    @cache
    def true(tick: int) -> Swatch:
        color = segment((tick - first) / (last - first))
        if color.alpha == 0:  # Invisible, so give it the color that it fades from.
            color = segment(abs(tick - first - 1) / (last - first))
            return Swatch(color.space, color.coords, 0.0)
        return color

    written = cache(lambda tick: notation.round(true(tick)))
    rounding = cache(lambda tick: difference(true(tick), written(tick)))

    def impossible(tick: int) -> ValueError:
        return ValueError(
            f"tolerance {tolerance:g} cannot be met near {tick / TICKS:.1%}: {notation.advice}"
        )

    def is_near(samples: list[int]) -> bool:
        """A quick look at three points, with no rounding."""
        start, end = samples[0], samples[-1]
        return all(
            notation.error(true(tick), true(start), true(end), (tick - start) / (end - start))
            <= tolerance
            for tick in (samples[len(samples) * quarter // 4] for quarter in (2, 1, 3))
        )

    def fits(samples: list[int]) -> bool:
        start, *inside, end = samples
        if end not in knots and rounding(end) > BUDGET * tolerance:
            return False
        # A given color has to be written however it rounds, so next to one the margin may shrink.
        limit = max(BUDGET * tolerance, rounding(start), rounding(end))

        @cache
        def error(tick: int) -> float:
            share = (tick - start) / (end - start)
            return notation.error(true(tick), written(start), written(end), share)

        # The stride one sample longer most likely failed at the very point where this one will.
        for tick in chain((t for t in culprit if start < t < end), _spread(inside)):
            if error(tick) > limit:
                culprit[:] = [tick]
                return False
        return all(
            peak <= (1 - SLACK) * tolerance for peak in _peaks(error, samples, tolerance / 4)
        )

    for knot in knots:
        if rounding(knot) > (1 - SLACK) * tolerance:
            raise impossible(knot)
    ticks: list[int] = [first]
    culprit: list[int] = []
    for start, end in pairwise(knots):
        samples = _sample(true, start, end, notation, SLACK * tolerance)
        path = _longest_strides(samples, is_near, fits)
        if path[-1] != end:
            raise impossible(path[-1])
        ticks += path[1:]
    return [(written(tick), tick) for tick in ticks]


def _sample(
    true: Callable[[int], Swatch], start: int, end: int, notation: Notation, slack: float
) -> list[int]:
    """Ticks between which the gradient is straight. At a jump they are one tick apart."""
    grid = [start, *range((start // GRID + 1) * GRID, end, GRID), end]
    samples, pending = set(grid), list(pairwise(grid))
    while pending:
        left, right = pending.pop()
        if right - left < 2:
            continue
        middle = (left + right) // 2
        samples.add(middle)
        if len(samples) > MOST_SAMPLES:
            raise ValueError("The tolerance cannot be met: the gradient is too irregular")
        share = (middle - left) / (right - left)
        if notation.error(true(middle), true(left), true(right), share) > slack:
            pending += [(left, middle), (middle, right)]
    return sorted(samples)


def _longest_strides(
    samples: list[int], is_near: Callable[[list[int]], bool], fits: Callable[[list[int]], bool]
) -> list[int]:
    """Walk from the first sample to the last, each time to the farthest that fits.

    Rounded stops can lead to a dead end, and then the walk backs up. If there is no way through,
    the result ends at the farthest sample reached.
    """
    last = len(samples) - 1

    def ends(here: int) -> Iterator[int]:
        """Every later sample, the farthest first, but those past the last near one at the end."""
        near = next((i for i in range(last, here, -COARSE) if is_near(samples[here : i + 1])), here)
        top = min(near + COARSE, last)
        return chain(range(top, here, -1), range(top + 1, last + 1))

    path, seen = [(0, ends(0))], {0}
    while path and path[-1][0] != last:
        here, targets = path[-1]
        there = next((i for i in targets if i not in seen and fits(samples[here : i + 1])), None)
        if there is None:
            path.pop()
        else:
            seen.add(there)
            path.append((there, ends(there)))
    return [samples[i] for i, _ in path] or [samples[max(seen)]]


def _peaks(error: Callable[[int], float], samples: list[int], floor: float) -> Iterator[float]:
    """Climb each local maximum over `floor`: where a channel starts to clip, it can be a spike."""
    for index, best in enumerate(samples):
        left, right = samples[max(index - 1, 0)], samples[min(index + 1, len(samples) - 1)]
        if error(best) < max(floor, error(left), error(right)):
            continue
        for _ in range(6):
            ticks = [left, (left + best) // 2, best, (best + right) // 2, right]
            top = max((1, 2, 3), key=[error(tick) for tick in ticks].__getitem__)
            left, best, right = ticks[top - 1 : top + 2]
        yield error(best)


def _spread(items: list[int]) -> Iterator[int]:
    """Every item, the middle first and then ever finer, so that a bad segment fails early."""
    step = 1 << len(items).bit_length()
    while step > 1:
        yield from items[step // 2 - 1 :: step]
        step //= 2
