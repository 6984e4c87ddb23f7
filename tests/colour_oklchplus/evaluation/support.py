"""Simulated observations, and separate derivations of their scores."""

import numpy as np

from oklchplus import Parameters
from tests.colour_oklchplus.oracle import expected_delta_E, sample
from tests.support import ROOT, stress

SAMPLE = ROOT / "docs" / "examples" / "synthetic-pairs.csv"

TRUTH = Parameters(1.1, 0.6, 0.2)


def observed(count, parameters, noise=0.0):
    rng = np.random.default_rng(0)
    first = sample((count,), "CIE XYZ")
    second = first * rng.lognormal(0, 0.03, first.shape)
    dV = 70 * expected_delta_E(first, second, "CIE XYZ", parameters)
    return first, second, dV * rng.lognormal(0, noise, count)


def save(path, *columns, header="X1,Y1,Z1,X2,Y2,Z2,dV"):
    np.savetxt(path, np.column_stack(columns), delimiter=",", header=header, comments="")
    return path


def by_definition(dE, dV, weight=1):
    exponents, root = np.linspace(0.3, 1.5, 6001), np.sqrt(weight)
    stresses = [stress(root * dE**b, root * dV) for b in exponents]
    x, y = (np.sign(np.subtract.outer(values, values)) for values in (dE, dV))
    tau = np.sum(x * y) / np.sqrt(np.sum(x * x) * np.sum(y * y))
    return exponents[np.argmin(stresses)], min(stresses), tau
