"""Colour centres. Pairs round one centre share their errors, so it is the unit of evidence."""

from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from .trials import Trials, effective_count

# In CIELAB units. Experiments spread their pairs less far than this, and their centres farther.
CENTRE_RADIUS = 10.0
# The side of the cubes that midpoints are rounded to before clustering, in the same units.
CELL_SIZE = 2.0
# With fewer centres, a bootstrap over them is much too sure of itself.
FEWEST_TO_JUDGE = 8
# For every random choice of centres.
SEED = 0


def with_centres(trials: Trials) -> Trials:
    """The trials with their given centres, or else with centres found by clustering.

    The most crowded midpoint takes every free one within `CENTRE_RADIUS`, then the next, and so on.
    Unlike linking neighbours, that cannot chain an even spread of pairs into one cluster.
    """
    from scipy.spatial import KDTree

    if (trials.centre >= 0).all():
        return trials
    # Midpoints are gathered in cells first, so that a crowded centre takes no longer.
    cells, cell = np.unique(
        (trials.Lab.mean(axis=0) / CELL_SIZE).round() + 0.0, axis=0, return_inverse=True
    )
    tree, labels = KDTree(cells), np.full(len(cells), -1)
    crowding = tree.query_ball_point(cells, CENTRE_RADIUS / CELL_SIZE, return_length=True)
    for seed in np.argsort(-crowding, kind="stable"):
        if labels[seed] < 0:
            near = np.array(tree.query_ball_point(cells[seed], CENTRE_RADIUS / CELL_SIZE))
            labels[near[labels[near] < 0]] = seed
    return replace(trials, centre=labels[cell.ravel()])


def count_centres(trials: Trials) -> int:
    """How many centres there are."""
    return len(np.unique(trials.centre))


def effective_centres(trials: Trials) -> int:
    """How many centres of equal weight would tell as much: a stray pair counts for little."""
    return round(effective_count(np.bincount(trials.centre, trials.weight)))


def split_by_centre(trials: Trials, most_parts: int) -> list[NDArray[np.bool_]]:
    """Deal whole centres at random into parts, and return a mask of the pairs in each part."""
    centres, place = np.unique(trials.centre, return_inverse=True)
    count = min(most_parts, len(centres))
    parts = (np.random.default_rng(SEED).permutation(len(centres)) % count)[place]
    return [parts == part for part in range(count)]
