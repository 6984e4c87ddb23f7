"""From operands to a result. `operations` is the way in, and selects `arrays` or `tensors`."""
