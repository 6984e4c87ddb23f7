"""The implementations of the formula on arrays. `protocol` says what each must provide."""
