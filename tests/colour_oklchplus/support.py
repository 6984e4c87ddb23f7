"""What the tests of this adapter's warnings share."""

import pytest
from colour.utilities import ColourUsageWarning


def warns(message):
    return pytest.warns(ColourUsageWarning, match=message)
