"""All that needs Numba. Only `cache` can be imported without it."""
