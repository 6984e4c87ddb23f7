"""Type aliases that the engine and the input share."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]

Floats = NDArray[np.floating[Any]]

Matrix = tuple[tuple[float, ...], ...]
"""Rows of plain numbers, which can be hashed and which `torch.compile` takes as constants."""

Precision = type[np.floating[Any]]
"""The float type that a kernel computes in: float64 or float32."""

ResultType = type[np.generic] | None
"""The dtype of a result, or None for the host's default. Only float32 also sets the precision."""

Tensor = Any
"""An array of PyTorch, of JAX or of another library. The Array API standard defines no class."""

Namespace = Any
"""The module with the standard's functions for one library, which is always called `xp`."""
