import json
import tracemalloc
import zipfile

import colour
import numpy as np
import openpyxl
import pytest

from colour_oklchplus.evaluation import Pairs, read_pairs, score
from tests.support import close

from .file_cases import (
    BODY,
    CLEAN,
    D50,
    D65,
    HEADER,
    VALUES,
    each_line,
    expected,
    samples,
    scores,
    with_column,
)

XYZ_HEADER = "X1,Y1,Z1,X2,Y2,Z2,dV"


def text_of(header, *columns):
    return "\n".join(
        [header, *(",".join(map(repr, row)) for row in np.column_stack(columns).tolist())]
    )


def xyz_file(scale, white=None, white_scale=None):
    columns = [*(scale * XYZ for XYZ in samples(D65 if white is None else white)), VALUES[:, 6]]
    if white_scale is None:
        return text_of(XYZ_HEADER, *columns)
    return text_of(XYZ_HEADER + ",X0,Y0,Z0", *columns, np.tile(white * white_scale, (4, 1)))


def xyY():
    return [colour.XYZ_to_xyY(XYZ) * [1, 1, 100] for XYZ in samples(D65)]


def xyzY_file():
    sides = [np.insert(side, 2, 1 - side[:, 0] - side[:, 1], axis=1) for side in xyY()]
    return text_of("x1,y1,z1,Y1,x2,y2,z2,Y2,dV", *sides, VALUES[:, 6])


def LCh():
    z = VALUES[:, [1, 4]] + 1j * VALUES[:, [2, 5]]
    return [
        np.c_[VALUES[:, 3 * i], abs(z[:, i]), np.angle(z[:, i], deg=True) % 360] for i in (0, 1)
    ]


def with_summary(caption, values, at=5):
    lines = [f"{i or 'id'},{line}" for i, line in enumerate(CLEAN.splitlines())]
    lines.insert(at, ",".join([caption, *(f"{value:.2f}" for value in values)]))
    return "\n".join(lines)


NAMED_D50 = colour.xy_to_XYZ([0.3457, 0.3585])
ODD = 'Hell A,RG A,GB A,Hell B,RG B,GB B,"Note, 1-5"\n' + BODY
BY_NUMBER = "L1=1,a1=2,b1=3,L2=4,a2=5,b2=6,dV=7"


@pytest.fixture
def write(tmp_path):
    def write(content):
        path = tmp_path / "pairs.csv"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    return write


DELTA = CLEAN.replace("dV", "ΔV")
SAVED = {
    "clean": CLEAN,
    "upper case": CLEAN.upper(),
    "stars": "L*1,a*1,b*1,L2*,a2*,b2*,Delta V\n" + BODY,
    "subscripts": "L*₁, a*_1, b* (1), L 2,a.2,b-2,∆v\n" + BODY,
    "order": each_line(lambda line: ",".join(line.split(",")[::-1])),
    "extra columns": "id,B1," + each_line(lambda line: f'x,9,{line},"a; b, ""c"""')[4:],
    "titles": 'Trial 3, "tiles" in the booth\n\nL1 is the standard\n' + CLEAN,
    "empty rows": "\n" + CLEAN.replace("\n", "\n\n,,,,,,\n \n"),
    "tabs": CLEAN.replace(",", "\t"),
    "decimal commas": "sep=;\n" + CLEAN.replace(",", ";").replace(".", ","),
    "quoted commas": each_line(lambda line: '"' + line.replace(",", '","').replace(".", ",") + '"'),
    "spaces": CLEAN.replace(",", "\u00a0, "),
    "trailing commas": HEADER + "\n" + BODY.replace("\n", ",,\n"),
    "typography": CLEAN.replace("-", "\u2212").replace("1.25", "+125E-2"),
    "split by spaces": each_line(lambda line: "  " + line.replace(",", "   ") + " "),
    "spaces and tabs": each_line(lambda line: '"a b"\t' + line.replace(",", " \t")),
    "commented header": "# " + CLEAN.replace(",", " "),
    "a column named #": each_line(
        lambda line: f"{'#' if 'L' in line else 7} " + line.replace(",", " ")
    ),
    "two-row header": "Standard,,,Sample,,,\nL*,a*,b*,L*,a*,b*,dV\n" + BODY,
    "two rows, dV above": "Reference,,,Test,,,dV\nL*,a*,b*,L*,a*,b*,\n" + BODY,
    "two rows, filled": "Std,Std,Std,Batch,Batch,Batch,\nL,a,b,L,a,b,ΔV\n" + BODY,
    "two rows, centred": ",Colour 1,,,Colour 2,,\nL*,a*,b*,L*,a*,b*,dV\n" + BODY,
    "two rows, spaces": "Standard Sample\nL* a* b* L* a* b* dV\n" + BODY.replace(",", " "),
    "named sides": "L_ref,a_ref,b_ref,Sample L*(D65),Sample a*(D65),Sample b*(D65),dV\n" + BODY,
    "header again": ("Tiles, page\n" + HEADER + "\n").join(["", *BODY.splitlines(True)]),
    "two rows again": "Standard,,,Sample\nL,a,b,L,a,b,dV\n".join(["", *BODY.splitlines(True)]),
    "every row a mean": each_line(lambda line: f"{'kind' if 'L' in line else 'mean'},{line}"),
    "an observer with the initials SD": "\n".join(
        ["who," + HEADER, *(f"{who},{line}" for line in BODY.splitlines() for who in ("AB", "SD"))]
    ),
    "a year": each_line(lambda line: f"{'Yr' if 'L' in line else 2020},{line}"),
    "CRLF": CLEAN.replace("\n", "\r\n"),
    "CR": CLEAN.replace("\n", "\r"),
    "cp1252": ("Größe\n" + DELTA).encode("cp1252", "replace"),
    "UTF-8 with a mark": DELTA.encode("utf-8-sig"),
    **{x: f"\ufeff{DELTA}".encode(x) for x in ("utf-16-le", "utf-16-be")},
}


@pytest.mark.parametrize("form", SAVED)
def test_as_people_save_it(write, form):
    close(scores(score(read_pairs(write(SAVED[form])))), expected(), 1e-9)


@pytest.mark.parametrize(
    ("content", "flags", "white"),
    [
        (xyz_file(100), [], D65),
        (xyz_file(100), ["--illuminant", "d65"], D65),
        (xyz_file(1), ["--xyz-scale", "1"], D65),
        (xyz_file(1, D50, 1), [], D50),
        (xyz_file(100, D50, 100), [], D50),
        (xyz_file(250, D50, 250), [], D50),
        (xyz_file(100, D50, 100).replace("X0,Y0,Z0", "Xn,Yn,Zn"), [], D50),
        (xyz_file(1, D50, 100), ["--xyz-scale", "1"], D50),
        (xyz_file(1, D50), ["--illuminant", "0.96422,1,0.82521"], D50),
        (CLEAN, ["--illuminant", "0.3457,0.3585"], colour.xy_to_XYZ([0.3457, 0.3585])),
        (CLEAN, ["--illuminant", "D50"], colour.xy_to_XYZ([0.3457, 0.3585])),
        (CLEAN, ["--illuminant", "D65/10"], colour.xy_to_XYZ([0.31382, 0.331])),
        *(
            (text_of(f"{HEADER},{names}", VALUES, np.tile(100 * D50, (4, 1))), [], D50)
            for names in [
                "X0,Y0,Z0",
                "white_X,white_Y,white_Z",
                "Xr,Yr,Zr",
                "X ref,Y ref,Z ref",
                "xn,yn,zn",
            ]
        ),
        (with_column("white_x,white_y", "0.3457,0.3585"), [], NAMED_D50),
        (with_column("illuminant", "D50"), [], NAMED_D50),
        (with_column("Light source", "cie d50 2°"), ["--illuminant", "D50"], NAMED_D50),
        (with_column("illuminant,observer", "D65,10"), [], colour.xy_to_XYZ([0.31382, 0.331])),
        (with_column("illuminant", "F11"), [], colour.xy_to_XYZ([0.3805, 0.3769])),
        (with_column("illuminant", "booth"), ["--illuminant", "D50"], NAMED_D50),
        (with_column("illuminant", "D50"), ["--columns", "illuminant="], D65),
        ("Illuminant: D50\n" + CLEAN, ["--illuminant", "D50"], NAMED_D50),
        ("Illuminant: D65\n" + CLEAN, [], D65),
        (text_of("x1,y1,Y1,x2,y2,Y2,dV", *xyY(), VALUES[:, 6]), [], D65),
        (xyzY_file(), [], D65),
        (xyz_file(100).lower(), [], D65),
        (text_of("L1,C*ab1,hab1,L2,C*2,h°2,dV", *LCh(), VALUES[:, 6]), [], D65),
        (
            ODD,
            ["--columns", "L1=Hell A,a1=2,b1=gb a,L2=4,a2=5", "--columns", "b2=6,dV=Note, 1-5"],
            D65,
        ),
        (ODD, ["--columns", BY_NUMBER], D65),
        (BODY, ["--columns", BY_NUMBER], D65),
        (with_column("illuminant", "D50"), ["--columns", BY_NUMBER], NAMED_D50),
        ("Trial 3\n" + BODY.replace(",", ";"), ["--columns", BY_NUMBER], D65),
        (CLEAN.replace("dV", "rating"), ["--columns", "dv=rating"], D65),
    ],
    ids=lambda value: " ".join(value) if isinstance(value, list) else "",
)
def test_whites_and_scales(command, write, content, flags, white):
    status, output, _ = command("score", write(content), "--json", *flags)
    assert status == 0
    close(scores(json.loads(output)), expected(white), 1e-9)
    assert f"{100 * white[0]:.5g}, 100, {100 * white[2]:.5g}" in json.loads(output)["white"]


def test_a_white_for_each_row(write):
    names = iter(["illuminant", "D50", "D65", "D65", "D50"])
    pairs = read_pairs(write(each_line(lambda line: f"{line},{next(names)}")))
    close(scores(score(pairs)), expected(np.array([NAMED_D50, D65, D65, NAMED_D50])), 1e-9)
    assert "white D50 and D65" in str(score(pairs))


def test_what_cannot_be_seen_does_not_split_a_centre(write):
    names = iter(["centre", "Grün 1", "Grün\u00a01", "Gru\u0308n  1\u200b", "Grün 2"])
    text = each_line(lambda line: f"{line},{next(names)}")
    assert score(read_pairs(write(text)))["centres"] == 2
    with pytest.raises(ValueError, match=r"row 5, column centre.*encoding"):
        read_pairs(write(text + "\ufffd"))


def test_RGB_and_hex(write):
    codes = np.array([[[200, 30, 9], [0, 17, 34], [90, 90, 90], [18, 52, 86]]] * 2)
    codes[1] += [[3, 0, 2], [5, 1, 0], [0, 4, 1], [2, 2, 2]]
    white = colour.xy_to_XYZ([0.3127, 0.3290])
    wanted = scores(score(Pairs(*colour.sRGB_to_XYZ(codes / 255), VALUES[:, 6], white)))
    rows = [
        f"#{bytes(x).hex()},{bytes(y).hex().upper()},{dV}".replace("#001122", "#012")
        for x, y, dV in zip(*codes.tolist(), VALUES[:, 6], strict=True)
    ]
    for text, columns in [
        (text_of("R1,G1,B1,R2,G2,B2,dV", *codes, VALUES[:, 6]), None),
        (text_of("Standard,,,Sample\nR,G,B,R,G,B,dV", *codes, VALUES[:, 6]), None),
        ("\n".join(["hex1,Hex 2,dV", *rows]), None),
        ("\n".join(["left,right,dV", *rows]), {"hex1": "left", "hex2": 2}),
    ]:
        close(scores(score(read_pairs(write(text), columns=columns))), wanted, 1e-9)


@pytest.mark.parametrize("digits", [0, 1, 2])
@pytest.mark.parametrize("spread", [0.3, 2])
def test_no_pair_of_a_tight_cluster_is_taken_for_a_summary(write, digits, spread):
    rng = np.random.default_rng(0)
    second = rng.normal([50, 10, 10], spread, (5000, 3))
    columns = np.c_[np.tile([50, 10, 10], (5000, 1)), second, rng.uniform(1, 2, 5000)]
    assert len(read_pairs(write(text_of(HEADER, columns.round(digits))))) == 5000


def labelled(labels):
    return "\n".join(map(",".join, zip(["name", *labels], CLEAN.splitlines(), strict=True)))


@pytest.mark.parametrize(
    "labels",
    [
        ["Std 1", "Std 2", "Std 3", "Std 4"],
        ["SE1", "Var1", "SE2", "Var2"],
        ["Std-1", "", "Std (2.1)", ""],
        ["Std", "Var", "Std", "Var"],
        ["Anna", "Max", "SD", "Ben"],
    ],
)
def test_an_ambiguous_word_among_names_is_a_name(write, labels):
    assert len(read_pairs(write(labelled(labels)))) == 4


@pytest.mark.parametrize(
    ("labels", "row"),
    [
        (["Std 1", "Std 2", "Std 3", "SD"], 5),
        (["Std 1", "Std 2", "Std 3", "SD (n=3)"], 5),
        (["Std 1", "Mean", "Std 2", "Std 3"], 3),
        (["", "", "Max", ""], 4),
        (["1", "2", "Max", "3"], 4),
    ],
)
def test_a_summary_among_names_is_refused(write, labels, row):
    with pytest.raises(ValueError, match=f"row {row} is captioned"):
        read_pairs(write(labelled(labels)))


def test_unused_columns_are_not_kept(write):
    path = write(
        each_line(lambda line: line + ",spare text" * 300)
        + "\n"
        + (BODY.replace("\n", ",spare text" * 300 + "\n") * 750)
    )
    tracemalloc.start()
    try:
        assert len(read_pairs(path)) == 3004
        assert tracemalloc.get_traced_memory()[1] < path.stat().st_size / 2
    finally:
        tracemalloc.stop()


FAULTS = [
    ("", [], "found no header"),
    (b"\x89PNG\r\n\x1a\n\0\0", [], "found no header"),
    (b"\xd0\xcf\x11\xe0", [], "save it as .xlsx"),
    (b"PK\x03\x04junk", [], "not a readable xlsx"),
    (HEADER, [], "too few pairs"),
    ("\n".join(CLEAN.splitlines()[:3]), [], "found 2, need at least 3"),
    ("title\n" + CLEAN.replace("a2", "c2"), [], "row 2: the header has no column a2"),
    (each_line(lambda line: line + ",X0"), [], "no column Y0, Z0"),
    (each_line(lambda line: line + ",dV"), [], "column dV more than once"),
    (CLEAN.replace("-28", ""), [], "row 3, column a2: the cell is empty"),
    (CLEAN.replace(",1.75", ""), [], "row 5, column dV: the cell is empty"),
    ("\n\n" + CLEAN.replace("-28", "n/a"), [], "row 5, column a2: 'n/a' is not a number"),
    *(
        (CLEAN.replace("-28", bad), [], "row 3, column a2")
        for bad in ["nan", "inf", "1e999", "2_8", '"1\n2"']
    ),
    (CLEAN.replace("2.125", "-2"), [], "row 4, column dV: -2 is negative"),
    (CLEAN + "mean,,,,,,1.6\n", [], "row 6, column L1"),
    (CLEAN.replace("50.5", "50,5"), [], "row 2, column 8: more cells"),
    (f"{HEADER},note\n" + BODY.replace("\n", ",\n").replace("50.5", "50,5"), [], "row 2, column 9"),
    (CLEAN.replace("50.5", "5050"), [], "row 2, column L1: 5050 is outside"),
    (CLEAN.replace(",", ";").replace("2.125", "2,125"), [], "row 4, column dV: '2,125' mixes"),
    (
        each_line(
            lambda line: line + ',"note' * line.startswith(("L", "7")) + '"' * line.startswith("L")
        ),
        [],
        "row 3, column 8: a stray quote",
    ),
    (text_of(HEADER, VALUES / 100), [], "must be CIE L* on 0 to 100"),
    (xyz_file(1), [], "pass --xyz-scale"),
    (xyz_file(1, D50, 100), [], "pass --xyz-scale"),
    (xyz_file(100, D50, 1), [], "pass --xyz-scale"),
    (xyz_file(100), ["--xyz-scale", "1"], "row 2, column X1"),
    (xyz_file(100, np.array([0.31, 0.33, 100]), 1), [], "row 2, column Z0"),
    (xyz_file(100, D50, 100), ["--illuminant", "D50"], "leave out --illuminant"),
    *(
        (CLEAN, ["--illuminant", bad], "--illuminant must")
        for bad in ["D66", "D65/4", "31,33", "1,x", "1,2,3,4"]
    ),
    (CLEAN, ["--sheet", "one"], "no workbook"),
    *(
        (with_summary(caption, VALUES.max(axis=0)), [], f"row 6 is captioned {caption!r}")
        for caption in ["Mean", "Grand total:", "Average (n=4)", "Std. Dev.", "Mittelwert", "Max"]
    ),
    (with_summary("", VALUES.mean(axis=0)), [], "row 6 holds the mean of the rows above"),
    (
        with_summary("keskiarvo", VALUES.mean(axis=0), 1),
        [],
        "row 2 holds the mean of the rows below",
    ),
    (with_summary("9", VALUES[:2].mean(axis=0), 3), [], "row 4 holds the mean"),
    (with_summary("", VALUES.sum(axis=0)), [], "row 6 holds the sum"),
    (with_summary("s", VALUES.std(axis=0, ddof=1)), [], "row 6 holds the standard deviation"),
    (with_summary("N", [4] * 7), [], "row 6 holds the count"),
    (
        CLEAN + "dV,L1,a1,b1,L2,a2,b2\n" + BODY,
        [],
        "row 6, column L1: 'dV' is not a number; nor does",
    ),
    (CLEAN.replace(",", " ").replace(" -28", ""), [], "row 3 has 6 cells, but the header has 7"),
    ("Standard,,,Difference\nL,a,b,L,a,b,dV\n" + BODY, [], "--columns"),
    (with_column("illuminant", "booth"), [], "row 2, column illuminant: 'booth' is not a name"),
    (with_column("illuminant", "D50"), ["--illuminant", "A"], "is A, but also D50"),
    ("Tiles, D50/2\n" + CLEAN, [], "row 1 mentions D50"),
    ("Illuminant A\n" + CLEAN, [], "row 1 mentions A"),
    (CLEAN.replace("L1", "L1 (D50)"), [], "row 1 mentions D50"),
    (with_column("X of white,Y of white", "96,100"), [], "mentions 'X of white'"),
    (xyzY_file().replace("Y", "lum"), [], "sum to 1"),
    (xyzY_file().upper(), [], "column Y1 more than once"),
    (text_of("x1,y1,Y1,x2,y2,Y2,dV", *samples(D65), VALUES[:, 6]), [], "is no chromaticity"),
    (
        text_of("L1,C1,h1,L2,C2,h2,dV", *(x * [1, 1, np.pi / 180] for x in LCh()), VALUES[:, 6]),
        [],
        "degrees",
    ),
    (text_of("R1,G1,B1,R2,G2,B2,dV", abs(VALUES) / 100), [], "must be on 0 to 255"),
    (text_of("R1,G1,B1,R2,G2,B2,dV", abs(VALUES) * 4), [], "row 3, column R1: 280 is outside"),
    (text_of("R1,G1,B1,R2,G2,B2,dV", abs(VALUES)), ["--illuminant", "D50"], "sRGB's white is D65"),
    (
        text_of(HEADER, VALUES * [1.5, 1, 1, 1.5, 1, 1, 1] + [0, 128, 128, 0, 128, 128, 0]),
        [],
        "8-bit Lab",
    ),
    ("hex1,hex2,dV\n#112233,1122,1", [], "row 2, column hex2: '1122' is not a hex colour"),
    (with_column("weight", "-1"), [], "row 2, column weight: -1 is negative"),
    (with_column("centre", ""), [], "row 2, column centre: the cell is empty"),
    (CLEAN, ["--by", "site"], "no column 'site'"),
    (CLEAN, ["--by", "L1"], "too few pairs to score the group '50.5'"),
    (ODD, [], "--columns"),
    (CLEAN, ["--columns", "dV=rating"], "no column 'rating'"),
    (CLEAN, ["--columns", "L1=2,a1=2"], "one column two meanings"),
    (CLEAN, ["--columns", "L1=1,X2=4"], "mixes kinds of colour"),
    *((CLEAN, ["--columns", bad], "--columns must be like") for bad in ["L1", "Q=1", "L1=1,L1=2"]),
    (BODY.replace("50.5", "x"), ["--columns", BY_NUMBER], "row 1, column L1: 'x' is not a number"),
]


@pytest.mark.parametrize(
    ("content", "flags", "message"), FAULTS, ids=[fault[2] for fault in FAULTS]
)
def test_one_line_errors(command, write, content, flags, message):
    status, output, error = command("score", write(content), *flags)
    assert (status, output, error.count("\n")) == (1, "", 1)
    assert message in error
    assert "pairs.csv" in error


def test_no_such_file(command, tmp_path):
    status, _, error = command("fit", tmp_path / "absent.csv")
    assert status == 1
    assert "absent.csv" in error


def test_size_limits(write):
    with pytest.raises(ValueError, match="row 100002: the file is over the limit of 100,000 pairs"):
        read_pairs(write(CLEAN + BODY * 25_000))
    path = write(CLEAN)
    with path.open("r+b") as file:
        file.truncate(50_000_001)
    with pytest.raises(ValueError, match="limit of 50 MB"):
        read_pairs(path)
    with (
        zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive,
        archive.open("big", "w") as member,
    ):
        for _ in range(201):
            member.write(bytes(10**6))
    with pytest.raises(ValueError, match="limit of 200 MB"):
        read_pairs(path)


def test_workbooks(tmp_path):
    path, book = tmp_path / "pairs.xlsx", openpyxl.Workbook()
    book.active.append(["Notes only"])
    sheet = book.create_sheet("Data")
    sheet["B2"] = "A title"
    for row in [[], HEADER.split(","), *VALUES.tolist()[:3], [], BODY.splitlines()[3].split(",")]:
        sheet.append([None, *row])
    book.save(path)
    close(scores(score(read_pairs(path))), expected(), 1e-9)

    book.copy_worksheet(sheet)["C6"] = True
    book.save(path)
    with pytest.raises(ValueError, match="Data, Data Copy all hold pairs; choose one with --sheet"):
        read_pairs(path)
    close(scores(score(read_pairs(path, sheet="Data"))), expected(), 1e-9)
    with pytest.raises(ValueError, match="row 6, column a1: 'True' is not a number"):
        read_pairs(path, sheet="Data Copy")
