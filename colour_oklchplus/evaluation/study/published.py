"""The figures printed in N. Uchida's paper. They are shown beside ours, or compared with them."""

# BFD-P D65, BFD-P C, BFD-P M, Leeds, RIT-DuPont, Witt, all.
SUBSETS = {
    "pairs": (2028, 200, 548, 307, 312, 418, 3813),
    "Oklab": (51.45, 41.69, 42.22, 45.01, 31.76, 45.15, 47.35),
    "Power-LC": (None, None, None, None, None, None, 29.99),
    "Oklch+": (23.96, 28.11, 34.29, 24.27, 25.16, 34.05, 29.09),
    "CIEDE2000": (24.12, 28.87, 35.05, 19.28, 19.49, 30.27, 29.13),
}
CURVES = {"Naka-Rushton": 29.09, "power": 29.99, "log": 34.36, "sigmoid": 44.45}
CURVE_PARAMETERS: dict[str, dict[str, float]] = {
    "Naka-Rushton": {"alpha": 0.73, "n": 0.87, "sigma": 0.34},
    "power": {"alpha": 0.52, "gamma": 0.72},
    "log": {"beta": 4.92},
    "sigmoid": {"a": 42, "C_th": 0.068},
}
STRATA = {
    "lightness": {"pairs": 142, "CIEDE2000": 31.29, "Oklab": 28.33, "Oklch+": 26.97},
    "chroma": {"pairs": 122, "CIEDE2000": 23.70, "Oklab": 29.61, "Oklch+": 27.13},
    "hue": {"pairs": 122, "CIEDE2000": 17.66, "Oklab": 28.68, "Oklch+": 22.68},
}
# Training, then test.
CROSS_VALIDATION = {
    "pairs": (1785, 2028),
    "Oklab": (42.62, 51.45),
    "Oklch+": (33.02, 26.14),
    "CIEDE2000": (None, 24.12),
}
PERCENT_UNDER_CHROMA = 99.2
HELMLAB = 22.48

# STRESS against CAM16-UCS: Oklab, then Oklch+.
CAM16 = {
    "lightness": (50.61, 39.89),
    "chroma": (14.10, 14.47),
    "hue": (3.45, 10.34),
    "Pointer": (38.95, 18.76),
    "sRGB": (33.42, 16.61),
    "Display P3": (29.64, 16.85),
    "Rec. 2020": (25.90, 18.38),
}
PERCENT_OUTSIDE_sRGB = {"Pointer": 0, "sRGB": 0, "Display P3": 37, "Rec. 2020": 58}
# Oklab's STRESS less that of Oklch+: on COMBVD, then against CAM16-UCS.
REVERSALS = {"lightness": (1.36, 10.72), "chroma": (2.48, -0.37), "hue": (6.00, -6.89)}
