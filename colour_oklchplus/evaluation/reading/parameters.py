"""Read the parameters that `fit --json` wrote."""

import json
from pathlib import Path

from oklchplus import Parameters

from .limits import MOST_BYTES


def read_parameters(path: str) -> Parameters:
    """The parameters in a file, or a ValueError that says what is wrong with it."""
    # Given bytes, JSON's reader knows UTF-16 and byte-order marks, as Windows writes them.
    with Path(path).open("rb") as file:
        data = file.read(MOST_BYTES)
    try:
        values = json.loads(data)["parameters"]
        if missing := {"alpha", "n", "sigma"} - set(values):
            raise KeyError(min(missing))
        return Parameters(**values)
    except (KeyError, RecursionError, TypeError, ValueError) as error:
        cause = f"it has no {error}" if isinstance(error, KeyError) else error
        raise ValueError(f"this is not what `oklchplus-eval fit --json` writes: {cause}") from None
