"""Files in code pages, which are read as UTF-8 with an escape for each byte that is not."""

import json

import colour
import pytest

from colour_oklchplus.evaluation import read_pairs, score
from tests.support import close

from .file_cases import BODY, CLEAN, HEADER, expected, scores, with_column

D65_10 = colour.xy_to_XYZ([0.31382, 0.331])
NOTE = "saving as UTF-8 will show them"


@pytest.fixture
def save(tmp_path):
    def save(text, encoding):
        (tmp_path / "pairs.csv").write_bytes(text.encode(encoding))
        return tmp_path / "pairs.csv"

    return save


@pytest.mark.parametrize(
    ("encoding", "names"),
    [
        ("cp1252", ["Väv", "Vöv"]),
        ("mac_roman", ["Väv", "Vöv"]),
        ("cp1251", ["Красный", "Зелёный"]),
        ("cp932", ["色", "青色"]),  # By chance, the second has a control character of UTF-8.
        ("gbk", ["1准", "1卓"]),  # By chance, each is an unassigned character of UTF-8.
    ],
)
def test_names_are_kept_apart(command, save, encoding, names):
    rows = [f"{row},{name},{name}" for name in names for row in BODY.splitlines()]
    text = "\n".join([f"{HEADER},site,centre", *rows])
    clean, coded = (
        command("score", save(text, each), "--by", "site", "--json")[1]
        for each in ("utf-8", encoding)
    )
    read_as = "utf-8" if encoding == "gbk" else "ascii"
    shown = [name.encode(encoding).decode(read_as, "backslashreplace") for name in names]
    assert (clean.count(NOTE), coded.count(NOTE)) == (0, int("\\" in shown[0]))
    clean, coded = json.loads(clean), json.loads(coded)
    assert (list(clean["groups"]), list(coded["groups"])) == (names, shown)
    assert coded["mean_over_groups"] == clean["mean_over_groups"]


@pytest.mark.parametrize("encoding", ["cp1252", "cp437", "mac_roman", "cp932", "gbk", "cp950"])
@pytest.mark.parametrize(
    "text",
    [
        "Tiles, D65/10°\n" + CLEAN,
        CLEAN.replace("L1", "L1 (D65/10°)"),
        with_column("illuminant", "D65/10°"),
        with_column("illuminant,observer", "D65,10°"),
    ],
    ids=["title", "heading", "cell", "observer"],
)
def test_a_degree_sign_in_the_white(save, encoding, text):
    pairs = read_pairs(save(text, encoding))
    close(scores(score(pairs)), expected(D65_10), 1e-9)
    assert NOTE not in pairs.source


@pytest.mark.parametrize("title", ["光源D50", "測色D50"])
def test_a_white_straight_after_a_word(save, title):
    with pytest.raises(ValueError, match="row 1 mentions D50"):
        read_pairs(save(f"{title}\n{CLEAN}", "cp932"))


def test_the_sign_of_hue_and_no_break_spaces(save):
    text = f"L1,C1,h°1,L2,C2,h°2,dV\xa0\n{BODY.replace('-', '')}".replace("85,", "\xa085\xa0,")
    clean, coded = (scores(score(read_pairs(save(text, x)))) for x in ("utf-8", "cp1252"))
    assert clean == coded


@pytest.mark.parametrize(
    ("text", "encoding", "options"),
    [
        *((CLEAN.replace("dV", "ΔV"), x, {}) for x in ("cp1253", "cp932", "gbk")),
        *((CLEAN, x, {}) for x in ("utf-16-le", "utf-16-be", "utf-32")),
        (CLEAN.replace("-", "−"), "cp932", {}),
        (with_column("Väv", "x"), "cp1252", {"by": "Väv"}),
    ],
    ids=range(8),
)
def test_what_cannot_be_read_names_the_encoding(save, text, encoding, options):
    with pytest.raises(ValueError, match="encoding is not UTF-8, so save it as UTF-8"):
        read_pairs(save(text, encoding), **options)
    assert len(read_pairs(save(text, "utf-8"), **options)) == 4
