"""The arrays that a step holds are its own, and are reused once it returns."""

from itertools import combinations

import numpy as np

from colour_oklchplus._engine.arrays.kernels.workspace import Workspace

PLANES = np.zeros((3, 9000))


def step(work, *likes):
    arrays = []
    for like in likes:
        array, work = work.take(like)
        arrays.append(array)
    return arrays


def test_the_arrays_of_one_step_are_apart_and_aligned():
    likes = [PLANES[0], PLANES.T, np.float32(PLANES), PLANES[:, :5]]
    arrays = step(Workspace(), *likes)
    assert [(x.shape, x.dtype) for x in arrays] == [(x.shape, x.dtype) for x in likes]
    assert all(array.flags.c_contiguous for array in arrays)
    assert not any(np.shares_memory(*pair) for pair in combinations(arrays, 2))
    assert [array.ctypes.data % 64 for array in arrays[:3]] == [0, 0, 0]


def test_the_next_step_gets_the_same_memory_unless_it_needs_more():
    work = Workspace()
    before, after = step(work, PLANES, PLANES[0]), step(work, PLANES[0], PLANES)
    assert [np.shares_memory(*pair) for pair in zip(before, after, strict=True)] == [True, False]
    assert not np.shares_memory(step(Workspace(), PLANES)[0], before[0])
