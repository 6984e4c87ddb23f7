"""Choose where a gradient needs stops."""

from collections.abc import Callable, Iterable, Iterator
from functools import cache
from itertools import pairwise

from ._color import Color
from ._notation import Notation, difference

# Positions are whole ticks, the 0.0001% that the CSS is written to.
TICKS = 1_000_000
GRID = 5_000
# Between two samples the gradient is straight to within SLACK of the tolerance. A segment may use
# BUDGET of it at the samples, and the rest covers the points in between.
SLACK, BUDGET = 0.04, 0.92
MOST_SAMPLES = 20_000


def place_stops(
    gradient: Callable[[float], Color], given: Iterable[float], notation: Notation, tolerance: float
) -> list[tuple[str, float]]:
    """Stops at both ends, at the `given` positions, and wherever else `tolerance` calls for."""
    knots = sorted({0, TICKS, *(round(at * TICKS) for at in given if 0 < at < 1)})

    @cache
    def true(tick: int) -> Color:
        color = gradient(tick / TICKS)
        if color[-1] == 0:  # Invisible, so give it the color that it fades from.
            color[:-1] = gradient(abs(tick - 1) / TICKS)[:-1]
        return color

    text = cache(lambda tick: notation.write(true(tick)))
    written = cache(lambda tick: Color(text(tick)))
    rounding = cache(lambda tick: difference(true(tick), written(tick)))

    def impossible(tick: int) -> ValueError:
        return ValueError(
            f"tolerance {tolerance:g} cannot be met near {tick / TICKS:.1%}: {notation.advice}"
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

        return all(error(tick) <= limit for tick in _spread(inside)) and all(
            peak <= (1 - SLACK) * tolerance for peak in _peaks(error, samples, tolerance / 4)
        )

    for knot in knots:
        if rounding(knot) > (1 - SLACK) * tolerance:
            raise impossible(knot)
    ticks = [0]
    for start, end in pairwise(knots):
        samples = _sample(true, start, end, notation, SLACK * tolerance)
        path = _longest_strides(samples, fits)
        if path[-1] != end:
            raise impossible(path[-1])
        ticks += path[1:]
    return [(text(tick), tick / TICKS) for tick in ticks]


def _sample(
    true: Callable[[int], Color], start: int, end: int, notation: Notation, slack: float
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
        first, second = true(left).convert(notation.space), true(right).convert(notation.space)
        if notation.error(true(middle), first, second, share) > slack:
            pending += [(left, middle), (middle, right)]
    return sorted(samples)


def _longest_strides(samples: list[int], fits: Callable[[list[int]], bool]) -> list[int]:
    """Walk from the first sample to the last, each time to the farthest that fits.

    Rounded stops can lead to a dead end, and then the walk backs up. If there is no way through,
    the result ends at the farthest sample reached.
    """
    last = len(samples) - 1
    path, seen = [(0, iter(range(last, 0, -1)))], {0}
    while path and path[-1][0] != last:
        here, targets = path[-1]
        there = next((i for i in targets if i not in seen and fits(samples[here : i + 1])), None)
        if there is None:
            path.pop()
        else:
            seen.add(there)
            path.append((there, iter(range(last, there, -1))))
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
