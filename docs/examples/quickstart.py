"""The same two colours through both hosts."""

import colour

import colour_oklchplus  # noqa: F401
from coloraide_oklchplus import Color

a, b = [50, 20, -30], [52, 18, -27]  # CIE L*a*b*
print("colour-science")
print(f"  delta E   {colour.delta_E(a, b, method='Oklch+'):.3f}")
print("  red       {:.2f} {:.2f} {:.2f}".format(*colour.convert([1, 0, 0], "sRGB", "Oklab+")))

first, second = Color("lab-d65", a), Color("lab-d65", b)
print("ColorAide")
print(f"  delta E   {first.delta_e(second, method='oklchplus'):.3f}")
print("  red       {:.2f} {:.2f} {:.2f}".format(*Color("red").convert("oklabplus").coords()))
ramp = Color.steps(["black", "red"], steps=5, space="oklab", method="oklchplus-even")
print("  even ramp", *(step.convert("srgb").to_string(hex=True) for step in ramp))
