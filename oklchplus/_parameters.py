"""The model's parameters, and the checks on arguments that every adapter shares."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from numbers import Real


def check_number(name: str, value: object, *, allow_zero: bool = False) -> float:
    """Return `value` as a float if it is finite and positive; else raise a ValueError."""
    if isinstance(value, (float, int, Real)) and not isinstance(value, bool):
        number = float(value)
        if 0 < number < math.inf or (allow_zero and number == 0):
            return number
    bound = "not negative" if allow_zero else "positive"
    raise ValueError(f"{name} must be a finite number and {bound}, got {value!r}")


# Pickles hold this module's name, so the class must stay importable from here.
@dataclass(frozen=True)
class Parameters:
    """The constants of the model. Each defaults to the paper's value.

    alpha: the exponent of lightness.
    n: the exponent of the Naka-Rushton chroma curve.
    sigma: the Oklab chroma that the curve maps to one half.
    flare: veiling light added first, as a share of white. It moves hues.
    toe: the share of white under which lightness turns linear and chroma fades. It keeps hues.

    `flare` and `toe` are this project's own remedies for the formula's infinite slope at black;
    the paper has none. Set one at most.
    """

    alpha: float = 0.73
    n: float = 0.87
    sigma: float = 0.34
    flare: float = 0.0
    toe: float = 0.0  # A pickle without this field finds the default here, on the class.

    def __post_init__(self) -> None:
        for name in ("alpha", "n", "sigma", "flare", "toe"):
            number = check_number(name, getattr(self, name), allow_zero=name in ("flare", "toe"))
            object.__setattr__(self, name, number)
        if self.flare and self.toe:
            raise ValueError("toe and flare are two remedies for the same fault; set only one")


PAPER = Parameters()
"""The published formula."""

BALANCED = Parameters(alpha=0.78, n=0.92, sigma=0.29, toe=0.01)
"""This project's preset for new work: a toe, and constants fitted to small and large steps."""

FLARE = Parameters(flare=0.01)
"""This project's preset that keeps the paper's constants, behind 1% of veiling flare."""


PRESETS = {"paper": PAPER, "balanced": BALANCED, "flare": FLARE}

# CIEDE2000 units in one of ours: the ratio of the two formulas' sums over COMBVD.
CIEDE2000_RATES = {PAPER: 98.0, BALANCED: 87.0, FLARE: 102.0}

# A preset's name, or the name of its method in either host, in lower case with no space or hyphen.
_SPELLINGS = {
    "oklch+": PAPER,
    "oklchplus": PAPER,
    **{
        prefix + name: preset
        for name, preset in PRESETS.items()
        for prefix in ("", "oklch+", "oklchplus")
    },
}


def check_parameters(value: object) -> Parameters:
    """Return `value` if it is a `Parameters`, or the preset that it names, in either host's way."""
    if isinstance(value, Parameters):
        return value
    error: type[Exception] = TypeError
    if isinstance(value, str):
        if preset := _SPELLINGS.get(value.lower().replace(" ", "").replace("-", "")):
            return preset
        error = ValueError
    raise error(
        f"parameters must be an oklchplus.Parameters or one of {tuple(PRESETS)}, got {value!r}"
    )


def check_scalar(value: object, parameters: Parameters) -> float:
    """Return the factor on a difference: `value`, or for "CIEDE2000" the preset's rate."""
    if not isinstance(value, str):
        return check_number("scalar", value)
    if value.upper() != "CIEDE2000":
        raise ValueError(f'scalar must be a positive number or "CIEDE2000", got {value!r}')
    if parameters not in CIEDE2000_RATES:
        raise ValueError(
            f'scalar="CIEDE2000" is known for the presets only, not for {parameters}. Pass the '
            "number that `oklchplus-eval fit` or `oklchplus-eval score --parameters` prints."
        )
    return CIEDE2000_RATES[parameters]


def check_colour(name: str, value: Iterable[float]) -> tuple[float, float, float]:
    """Return `value` as three floats, or raise a ValueError."""
    numbers = tuple(value) if isinstance(value, Iterable) else ()
    if len(numbers) != 3 or not all(isinstance(number, Real) for number in numbers):
        raise ValueError(f"{name} must be three real numbers, got {value!r}")
    return float(numbers[0]), float(numbers[1]), float(numbers[2])
