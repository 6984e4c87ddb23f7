"""`Pairs`, the formulas, STRESS and significance, fitting and `Report`. It knows no file."""
