"""What the benchmarks share."""

import os
import timeit
from functools import partial

import colour
import numpy as np

import colour_oklchplus  # noqa: F401

BACKENDS = {
    "NumPy, 1 thread": {"OKLCHPLUS_NUMBA": "0", "OKLCHPLUS_THREADS": "1"},
    "NumPy, 2 threads": {"OKLCHPLUS_NUMBA": "0", "OKLCHPLUS_THREADS": "2"},
    "`fast`, 1 thread": {"OKLCHPLUS_NUMBA": "1", "OKLCHPLUS_THREADS": "1"},
    "`fast`, 2 threads": {"OKLCHPLUS_NUMBA": "1", "OKLCHPLUS_THREADS": "2"},
}
ours = partial(colour.delta_E, method="Oklch+ balanced")


def best_times(functions, rounds, calls=1):
    turns = [[timeit.timeit(f, number=calls) / calls for f in functions] for _ in range(rounds)]
    return np.min(turns, axis=0)


def on(backend, function):
    def run(**options):
        os.environ.update(BACKENDS[backend])
        return function(**options)

    return run


def ratio(value):
    """Two significant digits, as a ratio moves between runs by more than the third."""
    return f"{float(f'{value:.2g}'):g}×"


def table(*header):
    print()
    row(*header)
    row(*["---"] * len(header))


def row(*cells):
    print("| " + " | ".join(cells) + " |", flush=True)
