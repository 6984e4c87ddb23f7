"""The paper's comparison with CAM16-UCS, on a sampling of our own."""

import colour
import numpy as np
from colour.models import CCS_ILLUMINANT_POINTER_GAMUT

from ..._engine.hints import Floats
from ..scoring.formulas import CAM16UCS, FORMULAS, strata
from ..scoring.report import Report, Rows, beside
from ..scoring.trials import WHITE, Trials, adapt
from . import published

SEED, PAIRS_PER_GAMUT, STEP_SIZE = 0, 5000, 0.02
# Each gamut, and the RGB cube that its pairs are drawn from.
GAMUTS = {
    "Pointer": "ITU-R BT.2020",
    "sRGB": "sRGB",
    "Display P3": "Display P3",
    "Rec. 2020": "ITU-R BT.2020",
}
SAMPLING = (
    f"The paper gives no sampling, so only the direction can agree. Ours, with seed {SEED}: "
    f"{PAIRS_PER_GAMUT} pairs per gamut, one colour uniform in the encoded RGB cube and the other "
    f"a normal step of {STEP_SIZE} per channel away, both inside the gamut (Pointer's is cut from "
    "the Rec. 2020 cube). Attributes are the sRGB pairs' strata in CAM16-UCS."
)


def add_tables(report: Report) -> None:
    """Add the tables by gamut and by attribute, and the reversals. `report` has the strata."""
    samples = {gamut: _sample(gamut) for gamut in GAMUTS}
    rows: Rows = {}
    for gamut, pairs in samples.items():
        RGB = colour.XYZ_to_RGB(adapt(pairs.XYZ, WHITE, _white("sRGB")), "sRGB")
        # The margin is for the four digits of sRGB's matrices.
        outside = 100 * float(np.mean((np.abs(RGB - 0.5) > 0.5 + 1e-4).any(axis=-1)))
        rows[gamut] = {
            "% outside sRGB": beside(outside, published.PERCENT_OUTSIDE_sRGB[gamut]),
            **_compare(gamut, pairs),
        }
    report.add("cam16_gamuts", "STRESS against CAM16-UCS, by gamut", rows, SAMPLING)

    rows = {
        name: {"pairs": int(part.sum()), **_compare(name, samples["sRGB"].select(part))}
        for name, part in strata(CAM16UCS(samples["sRGB"].XYZ)).items()
    }
    report.add("cam16_attributes", "STRESS against CAM16-UCS, by attribute", rows)

    reversals: Rows = {}
    for name, quoted in published.REVERSALS.items():
        observers, model = (
            table[name]["Oklab"]["computed"] - table[name]["Oklch+"]["computed"]
            for table in (report["strata"], rows)
        )
        reversals[name] = {
            "COMBVD": beside(observers, quoted[0]),
            "CAM16-UCS": beside(model, quoted[1]),
            "reversed here": "yes" if observers * model < 0 else "no",
            "reversed in the paper": "yes" if quoted[0] * quoted[1] < 0 else "no",
        }
    title = "The lead of Oklch+ over Oklab, in STRESS"
    report.add("reversals", title, reversals, fitted=[(name, "COMBVD") for name in reversals])


def _compare(name: str, pairs: Trials) -> dict[str, object]:
    theirs, ours = (pairs.stress(FORMULAS[formula](pairs)) for formula in ("Oklab", "Oklch+"))
    quoted = published.CAM16[name]
    return {
        "Oklab": beside(theirs, quoted[0]),
        "Oklch+": beside(ours, quoted[1]),
        "direction": "agrees" if (ours < theirs) == (quoted[1] < quoted[0]) else "differs",
    }


def _sample(gamut: str) -> Trials:
    """Random pairs in a gamut, as `SAMPLING` describes, with CAM16-UCS as their dV."""
    rng = np.random.default_rng(SEED)
    first = rng.random((5 * PAIRS_PER_GAMUT, 3))
    RGB = np.array([first, first + rng.normal(0, STEP_SIZE, first.shape)])
    RGB = RGB[:, (np.abs(RGB - 0.5) <= 0.5).all(axis=(0, 2))]
    XYZ = decoded(RGB, gamut)
    if gamut == "Pointer":
        under_C = adapt(XYZ, WHITE, np.asarray(colour.xy_to_XYZ(CCS_ILLUMINANT_POINTER_GAMUT)))
        XYZ = XYZ[:, colour.is_within_pointer_gamut(under_C).all(axis=0)]
    XYZ = XYZ[:, :PAIRS_PER_GAMUT]
    first, second = CAM16UCS(XYZ)
    return Trials.of(XYZ, colour.delta_E(first, second, method="CAM16-UCS"))


def decoded(RGB: Floats, gamut: str) -> Floats:
    """Colours from a gamut's RGB cube in XYZ, adapted to the protocol's white."""
    XYZ = np.asarray(colour.RGB_to_XYZ(RGB, GAMUTS[gamut], apply_cctf_decoding=True))
    return adapt(XYZ, _white(GAMUTS[gamut]), WHITE)


def _white(colourspace: str) -> Floats:
    return np.asarray(colour.xy_to_XYZ(colour.RGB_COLOURSPACES[colourspace].whitepoint))
