"""The expected figures are typed from the paper, or computed here from their definitions."""

import csv
import json
import re
import sys
from importlib.resources import files

import colour
import numpy as np
import pytest
from coloraide.everything import ColorAll
from colour.adaptation import chromatic_adaptation_VonKries
from PIL import Image

from colour_oklchplus.evaluation import paper
from colour_oklchplus.evaluation.scoring.formulas import FORMULAS
from colour_oklchplus.evaluation.scoring.trials import Trials
from colour_oklchplus.evaluation.study import datasets
from oklchplus import BALANCED
from tests.colour_oklchplus.evaluation.support import by_definition
from tests.colour_oklchplus.oracle import delta_E, expected_delta_E
from tests.support import PAGES, PAPER_STRESS, ROOT, SUFFIXES, close, stress

LAST_DIGIT = 0.011
PRESETS = {"Oklch+" + suffix.replace("-", " "): preset for suffix, preset in SUFFIXES.items()}


@pytest.fixture(scope="module")
def report():
    with colour.domain_range_scale("1"):  # the user's scale must not matter
        return paper()


def stress_of(name, trials):
    """A formula's STRESS, from the host's functions and the formula's definition."""
    white = np.array([0.95047, 1, 1.08883])
    if name in PRESETS:
        return stress(expected_delta_E(*trials.XYZ, "CIE XYZ", PRESETS[name]), trials.dV)
    if name == "CIEDE2000":
        Lab = colour.XYZ_to_Lab(trials.XYZ, colour.XYZ_to_xy(white))
        return stress(colour.delta_E(*Lab), trials.dV)
    if name == "CAM16-UCS":
        seen = colour.XYZ_to_CAM16(100 * trials.XYZ, 100 * white, 64, 20)
        points = colour.JMh_CAM16_to_CAM16UCS(np.stack([seen.J, seen.M, seen.h], axis=-1))
    elif name == "sUCS":  # Li and Luo's chroma is ln(1 + 0.0447 C) / 0.0252.
        points = colour.XYZ_to_sUCS(trials.XYZ)
        C = np.linalg.norm(points[..., 1:], axis=-1, keepdims=True)
        points[..., 1:] *= np.log1p(0.0447 * C) / 0.0252 / C
    else:
        points = colour.XYZ_to_Oklab(trials.XYZ)
    return stress(np.linalg.norm(points[0] - points[1], axis=-1), trials.dV)


def check(table, column, expected, tolerance=LAST_DIGIT):
    """Hold a column to the paper, and its published half to the same figures."""
    cells = [row[column] for row in table.values()]
    close([cell["computed"] for cell in cells], expected, tolerance)
    assert [cell["published"] for cell in cells] == expected


def test_subsets(report):
    table = report["subsets"]
    check(table, "pairs", [2028, 200, 548, 307, 312, 418, 3813], 0)
    check(table, "Oklab", [51.45, 41.69, 42.22, 45.01, 31.76, 45.15, 47.35])
    check(table, "Oklch+", [*PAPER_STRESS.values(), 29.09])
    check(table, "CIEDE2000", [24.12, 28.87, 35.05, 19.28, 19.49, 30.27, 29.13])
    close(table["all"]["Power-LC"]["computed"], 29.99, LAST_DIGIT)


def test_curves(report):
    check(report["curves"], "STRESS", [29.09, 29.99, 34.36, 44.45])
    optima = {
        "Naka-Rushton": {"alpha": 0.7327, "n": 0.8677, "sigma": 0.3358},
        "power": {"alpha": 0.5227, "gamma": 0.7238},
        "log": {"alpha": 1.2686, "beta": 4.9235},
        "sigmoid": {"alpha": 1.7765, "a": 42.01, "C_th": 0.0677},
    }
    for curve, values in optima.items():
        for name, value in values.items():
            assert report["curves"][curve][name]["computed"] == pytest.approx(value, rel=1e-3)


def test_five_starts(report):
    for name, value in {"alpha": 0.73, "n": 0.87, "sigma": 0.34}.items():
        check(report["starts"], name, [value] * 5, 0.005)


def test_strata(report):
    check(report["strata"], "pairs", [142, 122, 122], 0)
    check(report["strata"], "CIEDE2000", [31.29, 23.70, 17.66])
    check(report["strata"], "Oklab", [28.33, 29.61, 28.68])
    check(report["strata"], "Oklch+", [26.97, 27.13, 22.68])
    check(report["reversals"], "COMBVD", [1.36, 2.48, 6.00])


def test_cross_validation_and_chroma(report):
    table = report["cross_validation"]
    check(table, "pairs", [1785, 2028], 0)
    check(table, "Oklab", [42.62, 51.45])
    check(table, "Oklch+", [33.02, 26.14])
    close(table["test"]["CIEDE2000"]["computed"], 24.12, LAST_DIGIT)
    close(report["leave_one_out"]["BFD-P D65"]["held out"], 26.14, LAST_DIGIT)
    check(report["chroma"], "% of samples", [99.2], 0.05)  # the paper prints one decimal


def test_CAM16(report):
    gamuts = report["cam16_gamuts"]
    assert [row["direction"] for row in gamuts.values()] == ["agrees"] * 4
    # Another draw of nearby sRGB pairs gives about the same.
    random = np.random.default_rng(1)
    RGB = random.random((5000, 3)) + random.normal(0, [[[0]], [[0.02]]], (2, 5000, 3))
    XYZ = colour.sRGB_to_XYZ(RGB[:, ((RGB >= 0) & (RGB <= 1)).all(axis=(0, 2))])
    UCS = colour.XYZ_to_CAM16UCS(XYZ, L_A=64, Y_b=20)
    drawn = Trials.of(XYZ, np.linalg.norm(UCS[0] - UCS[1], axis=-1))
    for name in ("Oklab", "Oklch+"):
        close(gamuts["sRGB"][name]["computed"], stress_of(name, drawn), 1.5)
    outside = [gamuts[name]["% outside sRGB"]["computed"] for name in list(gamuts)[1:]]
    assert 0 == outside[0] < outside[1] < outside[2]
    for name, row in report["cam16_attributes"].items():
        lead = row["Oklab"]["computed"] - row["Oklch+"]["computed"]
        assert (row["direction"] == "agrees") == ((lead > 0) == (name == "lightness"))
        assert (report["reversals"][name]["reversed here"] == "yes") == (lead < 0)


def test_the_inferred_distance(report):
    """The figures of a separate implementation, which are also means of 30 seeds."""
    columns = ["sRGB", "Display P3", "Rec. 2020", "lightness", "chroma", "hue"]
    expected = {
        "Oklab, inferred": [35.5, 31.8, 26.8, 52.8, 14.4, 4.1],
        "Oklch+, inferred": [18.1, 18.5, 19.0, 44.6, 16.5, 10.6],
        "Oklab, CAM16-UCS": [17.3, 15.8, 13.9, 5.8, 14.6, 9.1],
        "Oklch+, CAM16-UCS": [7.5, 7.1, 7.0, 6.7, 9.6, 3.0],
    }
    table = {
        name: np.array([row[x] for x in columns]) for name, row in report["cam16_inference"].items()
    }
    assert table["Oklab, published"].tolist() == [33.42, 29.64, 25.90, 50.61, 14.10, 3.45]
    assert table["Oklch+, published"].tolist() == [16.61, 16.85, 18.38, 39.89, 14.47, 10.34]
    # Three standard errors of a difference of two such means, from the spread between seeds.
    tolerances = 3 * np.array([1.2, 1.2, 1.2, 3.3, 1.2, 1.2]) * np.sqrt(2 / 30)
    for name, figures in expected.items():
        assert (abs(table[name] - figures) < tolerances).all()
        miss = abs(table[name] - table[name.split(",")[0] + ", published"]).mean()
        close(report["cam16_inference"][name]["mean miss"], miss)
    for reference, is_reversed in {"inferred": True, "CAM16-UCS": False}.items():
        is_Oklab_better = table[f"Oklab, {reference}"] < table[f"Oklch+, {reference}"]
        assert is_Oklab_better[4:].tolist() == [is_reversed] * 2


def test_the_figures_in_the_authors_notes():
    pairs, subsets = datasets.combvd()
    dE, is_D65 = delta_E(*pairs.XYZ, colourspace="CIE XYZ"), subsets == "BFD-P D65"
    for part, figure in [(..., 29.10), (is_D65, 23.95), (~is_D65, 33.40)]:
        close(stress(dE[part], pairs.dV[part]), figure, 0.005)


def test_deltaEOKr2_has_the_lightness_of_ColorAides_Oklrab(report):
    def in_ColorAide(trials):
        rows = trials.Oklab.reshape(-1, 3).tolist()
        return np.reshape([ColorAll("oklab", x).convert("oklrab")[:3] for x in rows], (2, -1, 3))

    for data, trials, figure in [
        ("COMBVD", datasets.combvd()[0], 39.40),  # from a separate implementation
        ("MacAdam 1974", datasets.macadam_1974(), 19.98),
    ]:
        first, second = in_ColorAide(trials) * [1, 2, 2]
        dE = np.linalg.norm(first - second, axis=-1)
        close(FORMULAS["deltaEOKr2"](trials), dE)
        close(report["rivals"]["deltaEOKr2"][data], figure, 0.005)


def test_the_READMEs_table(report):
    names = ["Oklch+", "Oklch+ balanced", "CIEDE2000"]
    for label, table, column, digits in [
        ("STRESS on COMBVD", "rivals", "COMBVD", 1),
        ("STRESS on MacAdam 1974", "rivals", "MacAdam 1974", 1),
        ("STRESS on Munsell's chroma steps", "unseen", "Munsell chroma", 1),
        ("τ on COMBVD", "power_and_rank", "tau", 3),
    ]:
        marks = ["*" * ([name, column] in report["on_training_data"][table]) for name in names]
        cells = [
            f"{report[table][x][column]:.{digits}f}{y}" for x, y in zip(names, marks, strict=True)
        ]
        assert f"| {label} | {' | '.join(cells)} |" in PAGES["README.md"]


def test_beyond_the_paper(report):
    rivals = report["rivals"]
    (pairs, subsets), macadam = datasets.combvd(), datasets.macadam_1974()
    weights = [{"Leeds": 9, "RIT-DuPont": 9, "Witt": 7}.get(name, 1) for name in subsets]
    repeated = pairs.select(np.repeat(np.arange(len(pairs)), weights))
    for column, trials in {"COMBVD": pairs, "weighted": repeated, "MacAdam 1974": macadam}.items():
        for name in ("Oklab", *PRESETS, "CIEDE2000", "CAM16-UCS"):
            close(rivals[name][column], stress_of(name, trials), 1e-9)
    assert [rivals[name]["F-test"] for name in ("Oklch+", "Oklab")] == ["tie", "worse"]
    close(report["f_test"]["COMBVD"]["STRESS for a lead"], 28.2, 0.05)
    # The package's own README gives 22.48 with Bradford adaptation.
    close(rivals["HELMLAB, helmlab package"]["COMBVD"], 22.48, LAST_DIGIT)
    assert rivals["HELMLAB, helmlab package"]["F-test"] == "better"
    if "helmlab" not in ColorAll.DE_MAP:
        assert rivals["HELMLAB, ColorAide"]["F-test"] == "not installed"


@pytest.mark.skipif("helmlab" not in ColorAll.DE_MAP, reason="this ColorAide has no HELMLAB")
def test_ColorAides_HELMLAB(report):
    """Its constants differ between releases, so the expected figure comes from its own method."""
    trials = datasets.macadam_1974()
    its_white = colour.xy_to_XYZ([0.3127, 0.329])
    XYZ = chromatic_adaptation_VonKries(trials.XYZ, [0.95047, 1, 1.08883], its_white, "Bradford")
    dE = [
        ColorAll("xyz-d65", x).delta_e(ColorAll("xyz-d65", y), method="helmlab")
        for x, y in zip(*XYZ.tolist(), strict=True)
    ]
    close(report["rivals"]["HELMLAB, ColorAide"]["MacAdam 1974"], stress(dE, trials.dV), 1e-6)


def test_power_correction_and_rank_order(report):
    pairs, _ = datasets.combvd()
    for name, dE in {
        "CIEDE2000": colour.delta_E(*pairs.Lab),
        "Oklch+": expected_delta_E(*pairs.XYZ, "CIE XYZ"),
        "Oklch+ balanced": expected_delta_E(*pairs.XYZ, "CIE XYZ", BALANCED),
    }.items():
        close(list(report["power_and_rank"][name].values()), by_definition(dE, pairs.dV), 2e-4)


def test_a_verdict_stands_beside_its_F_test(report):
    row = report["balanced_intervals"]["ellipses"]
    assert row["its interval"][1] < 0
    assert row["F-test"] == row["verdict"] == "tie"


def test_the_docs_show_these_tables(report):
    def rows(text):
        lines = [line for line in text.splitlines() if line.startswith("|") and "---" not in line]
        # ColorAide's own HELMLAB differs between its releases.
        return {" ".join(line.split()) for line in lines if "HELMLAB, ColorAide" not in line}

    results, replication = (
        (ROOT / "docs" / name).read_text(encoding="utf-8").replace("\\*", "*")
        for name in ("results.md", "replication.md")
    )
    opening, rest = results.split("\n## ", 1)
    rest = re.sub(r"(?s)\| 22 sets \|.*?\n\n", "", rest) + replication  # That table is quoted.
    assert len(rows(rest)) > 40
    assert rows(rest) <= rows(str(report))

    # The opening table gathers its columns from two of the report's.
    lines = [line for line in opening.splitlines() if line.startswith("|") and "---" not in line]
    header, *body = ([cell.strip() for cell in line.split("|")[1:-1]] for line in lines)
    assert len(body) >= 6
    for name, *cells in body:
        for column, cell in zip(header[1:8], cells, strict=False):
            table = "rivals" if column in report["rivals"][name] else "unseen"
            mark = "*" * ([name, column] in report["on_training_data"][table])
            assert cell == f"{report[table][name][column]:.1f}{mark}"


def test_the_balanced_constants_come_from_their_training_data(report):
    row = report["balanced_fit"]["balanced"]
    close([row[name]["computed"] for name in ("alpha", "n", "sigma")], [0.783, 0.923, 0.289], 5e-4)
    assert [row[name]["published"] for name in ("alpha", "n", "sigma")] == [0.78, 0.92, 0.29]


def test_training_data_is_marked(report):
    marked = report["on_training_data"]
    for name, columns in {
        "Oklch+": ["COMBVD", "weighted"],
        "Oklch+ balanced": ["COMBVD", "weighted", "MacAdam 1974"],
        "Oklab": [],
    }.items():
        assert [column for row, column in marked["rivals"] if row == name] == columns
    assert not [row for row, _ in marked["unseen"] if "Oklch+" in row]
    assert ["test", "Oklch+"] not in marked["cross_validation"]
    without = {"chroma", "cam16_gamuts", "cam16_attributes", "cam16_inference", "on_training_data"}
    assert set(report) - set(marked) == without
    assert re.search(
        r"all .* 47.35 .* 29.10\* .*\n\| all, published .* 47.35 .* 29.09 ", str(report)
    )


def test_Munsell_steps_drawn_afresh_from_the_table(report):
    folder = files("vsl_ial") / "datasets" / "distance" / "order" / "mrr-revised"
    chips, families = {}, ["R", "YR", "Y", "GY", "G", "BG", "B", "PB", "P", "RP"]
    for row in csv.DictReader((folder / "munsell_3-3.csv").read_text().splitlines()):
        step, family = re.fullmatch(r"([\d.]+)(\w+)", row["H"]).groups()
        hue = (4 * families.index(family) + round(float(step) / 2.5)) % 40
        chips[hue, int(row["V"]), int(row["C"])] = [float(row[x]) for x in "xyY"]
    XYZ = colour.xyY_to_XYZ(list(chips.values())) / 100
    real = colour.is_within_pointer_gamut(XYZ)
    XYZ = chromatic_adaptation_VonKries(
        XYZ, [0.98074, 1, 1.18232], [0.95047, 1, 1.08883], "Bradford"
    )
    chips = {key: value for key, value, keep in zip(chips, XYZ, real, strict=True) if keep}
    for name, (dh, dv, dc) in {"value": (0, 1, 0), "chroma": (0, 0, 2), "hue": (1, 0, 0)}.items():
        steps = [
            (chips[h, v, c], chips[other], c if dh else 1)
            for h, v, c in chips
            if (other := ((h + dh) % 40, v + dv, c + dc)) in chips and (c or not dh)
        ]
        first, second, dV = zip(*steps, strict=True)
        column = f"Munsell {name}"
        assert report["unseen"]["pairs"][column] == len(steps)
        expected = stress(expected_delta_E(first, second, "CIE XYZ", BALANCED), dV)
        close(report["unseen"]["Oklch+ balanced"][column], expected, 1e-9)
    chroma = {name: row["Munsell chroma"] for name, row in report["unseen"].items()}
    assert min(chroma, key=chroma.get) == "Oklab"


def test_the_ellipses_are_MacAdams(report):
    """colour-science has the ellipses that he drew through the same matches."""
    trials = datasets.macadam_1942()
    XYZ = chromatic_adaptation_VonKries(
        trials.XYZ, [0.95047, 1, 1.08883], [0.98074, 1, 1.18232], "Bradford"
    )
    centres, edges = colour.XYZ_to_xy(XYZ).reshape(2, 25, -1, 2)
    drawn = colour.models.DATA_MACADAM_1942_ELLIPSES
    for centre, edge in zip(centres[:, 0], edges, strict=True):
        (row,) = drawn[np.abs(drawn[:, :2] - centre).max(axis=1) < 1e-6]
        radii = 1000 * np.linalg.norm(edge - centre, axis=-1)
        np.testing.assert_allclose([radii.max(), radii.min()], row[2:4], rtol=0.11)
    for name in ("CIEDE2000", "CAM16-UCS", "Oklab", "Oklch+", "Oklch+ balanced"):
        close(report["unseen"][name]["ellipses"], stress_of(name, trials), 1e-9)


def test_command(command, report, tmp_path):
    status, output, progress = command("paper", "--json", "--figures", tmp_path / "new" / "folder")
    assert status == 0
    assert "Fitting" in progress
    assert json.loads(output)["subsets"] == report["subsets"]
    assert round(report["subsets"]["all"]["Oklab"]["computed"], 6) != 47.35
    pictures = sorted(tmp_path.rglob("*.png"))
    assert [p.stem for p in pictures] == [
        "chroma-curves",
        "chroma-histogram",
        "macadam-ellipses",
        "stress-by-subset",
    ]
    for picture in pictures:
        with Image.open(picture) as image:
            assert len(image.getcolors(100_000)) > 100


def test_a_figure_that_cannot_be_saved_loses_no_report(command, report, tmp_path):
    (tmp_path / "chroma-curves.png").mkdir()
    status, output, error = command("paper", "--json", "--figures", tmp_path)
    assert (status, json.loads(output)["subsets"]) == (1, report["subsets"])
    assert re.fullmatch("oklchplus-eval: error: .*chroma-curves.png.*", error.splitlines()[-1])


def test_figures_into_a_file(command, tmp_path):
    (tmp_path / "taken").touch()
    status, output, error = command("paper", "--figures", tmp_path / "taken")
    assert (status, output, error.count("\n")) == (1, "", 1)
    assert "taken" in error


def test_sUCS(report):
    found = {**report["rivals"]["sUCS"], **report["unseen"]["sUCS"]}
    sets = {"COMBVD": datasets.combvd()[0], "MacAdam 1974": datasets.macadam_1974()}
    sets |= {"ellipses": datasets.macadam_1942(), **datasets.munsell()}
    for name, trials in sets.items():
        close(found[name], stress_of("sUCS", trials), 1e-9)


def test_a_rival_that_is_not_installed(monkeypatch):
    monkeypatch.setitem(sys.modules, "helmlab", None)
    monkeypatch.delitem(ColorAll.DE_MAP, "helmlab", raising=False)
    rivals = paper()["rivals"]
    for name in ("HELMLAB, ColorAide", "HELMLAB, helmlab package"):
        assert rivals[name] == {"COMBVD": None, "F-test": "not installed"}
