"""Blocks cover an array once, and threads share them."""

import math
import threading
import time

import numpy as np
import pytest

from colour_oklchplus._engine.blocks import batches, blocks, run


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


def test_an_error_in_any_thread_reaches_the_caller():
    for bad in range(4):
        with pytest.raises(ZeroDivisionError):
            run(lambda index, bad=bad: 1 / (index - bad), iter(range(4)), 3)


def test_threads_share_the_blocks():
    meeting, done = threading.Barrier(3, timeout=30), []
    run(lambda index: (meeting.wait(), done.append(index)), iter(range(6)), 3)
    assert sorted(done) == [*range(6)]


def test_the_caller_works_alone_if_no_thread_can_start(monkeypatch):
    def refuse(_):
        raise RuntimeError("can't create new thread at interpreter shutdown")

    monkeypatch.setattr(threading.Thread, "start", refuse)
    run((done := []).append, iter(range(5)), 3)
    assert sorted(done) == [*range(5)]


@pytest.mark.parametrize("moment", ["starting", "working"])
def test_Ctrl_C_stops_every_thread(moment, monkeypatch):
    start, done, before = threading.Thread.start, [], threading.active_count()
    caller = threading.current_thread()

    def start_only_one(thread):
        if moment == "starting" and threading.active_count() > before:
            raise KeyboardInterrupt
        start(thread)

    def work(index):
        if threading.current_thread() is caller:
            raise KeyboardInterrupt
        done.append(index)
        time.sleep(0.01)

    monkeypatch.setattr(threading.Thread, "start", start_only_one)
    with pytest.raises(KeyboardInterrupt):
        run(work, iter(range(1000)), 3)
    assert threading.active_count() == before
    assert len(done) < 1000
