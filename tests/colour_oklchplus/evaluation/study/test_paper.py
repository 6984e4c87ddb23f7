"""The expected figures are typed from the paper, or from the project's separate implementation."""

import json

import colour
import pytest
from coloraide.everything import ColorAll
from PIL import Image

from colour_oklchplus.evaluation import paper
from tests.support import PAPER_STRESS, ROOT, close

LAST_DIGIT = 0.011


@pytest.fixture(scope="module")
def report():
    with colour.domain_range_scale("1"):  # the user's scale must not matter
        return paper()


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
    # Another sampling of nearby sRGB pairs gave about 27 and 11.
    close([gamuts["sRGB"][name]["computed"] for name in ("Oklab", "Oklch+")], [27, 11], 1.5)
    outside = [gamuts[name]["% outside sRGB"]["computed"] for name in list(gamuts)[1:]]
    assert 0 == outside[0] < outside[1] < outside[2]
    for name, row in report["cam16_attributes"].items():
        lead = row["Oklab"]["computed"] - row["Oklch+"]["computed"]
        assert (row["direction"] == "agrees") == ((lead > 0) == (name == "lightness"))
        assert (report["reversals"][name]["reversed here"] == "yes") == (lead < 0)


def test_beyond_the_paper(report):
    rivals = report["rivals"]
    for column, figures in {
        "COMBVD": {"Oklch+": 29.10, "Oklch+ flare": 29.03},
        "weighted": {"Oklch+": 29.14, "CIEDE2000": 27.46},
        "MacAdam 1974": {"Oklab": 32.57, "Oklch+": 23.28, "CIEDE2000": 22.24, "CAM16-UCS": 18.87},
    }.items():
        close([rivals[name][column] for name in figures], list(figures.values()), LAST_DIGIT)
    assert [rivals[name]["F-test"] for name in ("Oklch+", "Oklab")] == ["tie", "worse"]
    close(report["f_test"]["COMBVD"]["STRESS for a lead"], 28.2, 0.05)
    # The package's own README gives 22.48 with Bradford adaptation.
    close(rivals["HELMLAB, helmlab package"]["COMBVD"], 22.48, LAST_DIGIT)
    assert rivals["HELMLAB, helmlab package"]["F-test"] == "better"
    if "helmlab" not in ColorAll.DE_MAP:
        assert rivals["HELMLAB, ColorAide"]["F-test"] == "not installed"


def test_the_docs_show_these_tables(report):
    def rows(text):
        lines = [line for line in text.splitlines() if line.startswith("|") and "---" not in line]
        # ColorAide's own HELMLAB differs between its releases.
        return {" ".join(line.split()) for line in lines if "HELMLAB, ColorAide" not in line}

    shown = rows((ROOT / "docs" / "results.md").read_text(encoding="utf-8"))
    assert len(shown) > 40
    assert shown <= rows(str(report))


def test_command(command, report, tmp_path):
    status, output, progress = command("paper", "--json", "--figures", tmp_path / "new" / "folder")
    assert status == 0
    assert "Fitting" in progress
    assert json.loads(output)["subsets"] == report["subsets"]
    assert round(report["subsets"]["all"]["Oklab"]["computed"], 6) != 47.35
    pictures = sorted(tmp_path.rglob("*.png"))
    assert [p.stem for p in pictures] == ["chroma-curves", "chroma-histogram", "stress-by-subset"]
    for picture in pictures:
        with Image.open(picture) as image:
            assert len(image.getcolors(100_000)) > 100


def test_figures_into_a_file(command, tmp_path):
    (tmp_path / "taken").touch()
    status, output, error = command("paper", "--figures", tmp_path / "taken")
    assert (status, output, error.count("\n")) == (1, "", 1)
    assert "taken" in error
