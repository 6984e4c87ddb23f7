"""Tensors, whole: the Array API kernel and the loss."""
