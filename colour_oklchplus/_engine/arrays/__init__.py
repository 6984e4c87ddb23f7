"""NumPy's arrays, in blocks: their steps, kernels, threads and gamut mapping."""
