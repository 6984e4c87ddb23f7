"""What the values of an array mean, in terms of no kernel."""
