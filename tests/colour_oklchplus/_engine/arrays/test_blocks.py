"""Blocks cover an array once."""

import math

import numpy as np
import pytest

from colour_oklchplus._engine.arrays.blocks import batches, blocks


@pytest.mark.parametrize("shape", [(), (0, 9), (7,), (50,), (3, 11), (11, 3), (2, 3, 4), (5, 1, 9)])
def test_blocks_cover_each_item_once(shape):
    visits = np.zeros(shape)
    for index in blocks(shape, 8):
        assert 0 < visits[index].size <= 8
        visits[index] += 1
    assert visits.sum() == (visits == 1).sum() == math.prod(shape)


@pytest.mark.parametrize(("count", "sizes"), [(0, []), (8, [8]), (9, [4, 5]), (17, [5, 6, 6])])
def test_batches_are_few_and_about_equal(count, sizes):
    parts = [part.tolist() for part in batches(np.arange(count), 8)]
    assert [len(part) for part in parts] == sizes
    assert [item for part in parts for item in part] == [*range(count)]
