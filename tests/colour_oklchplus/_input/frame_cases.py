"""Data frames for the tests of labels and headings."""

import numpy as np
import pytest

each_library = pytest.mark.parametrize("library", ["pandas", "polars"])


def frame(values, columns, library="pandas", order=(0, 1, 2)):
    module = pytest.importorskip(library, reason=f"{library} is not installed")
    return module.DataFrame({columns[i]: np.asarray(values)[:, i] for i in order})
