import json
import zipfile

import colour
import numpy as np
import openpyxl
import pytest

from colour_oklchplus.evaluation import Pairs, read_pairs, score
from tests.support import close

CLEAN = """\
L1,a1,b1,L2,a2,b2,dV
50.5,10.25,-20,51.5,11,-21.5,1.25
70,-30.5,15,69,-28,15.5,1.5
30.25,5,40.5,32,4.5,38,2.125
85,0.5,1,85.5,1.5,-1,1.75
"""
HEADER, BODY = CLEAN.split("\n", 1)
VALUES = np.loadtxt(BODY.splitlines(), delimiter=",")
D65, D50 = np.array([0.95047, 1, 1.08883]), np.array([0.96422, 1, 0.82521])
XYZ_HEADER = "X1,Y1,Z1,X2,Y2,Z2,dV"


def samples(white):
    return [colour.Lab_to_XYZ(VALUES[:, i : i + 3], colour.XYZ_to_xy(white)) for i in (0, 3)]


def scores(report):
    return [row["STRESS"] for _, row in sorted(report["scores"].items())]


def expected(white=D65):
    return scores(score(Pairs(*samples(white), VALUES[:, 6], white)))


def text_of(header, *columns):
    return "\n".join(
        [header, *(",".join(map(repr, row)) for row in np.column_stack(columns).tolist())]
    )


def xyz_file(scale, white=None, white_scale=None):
    columns = [*(scale * XYZ for XYZ in samples(D65 if white is None else white)), VALUES[:, 6]]
    if white_scale is None:
        return text_of(XYZ_HEADER, *columns)
    return text_of(XYZ_HEADER + ",X0,Y0,Z0", *columns, np.tile(white * white_scale, (4, 1)))


def each_line(change):
    return "\n".join(map(change, CLEAN.splitlines()))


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
    "CRLF": CLEAN.replace("\n", "\r\n"),
    "CR": CLEAN.replace("\n", "\r"),
    "cp1252": ("Größe\n" + DELTA).encode("cp1252", "replace"),
    **{
        encoding: DELTA.encode(encoding)
        for encoding in [
            "utf-8-sig",
            "utf-16",
            "utf-16-le",
            "utf-16-be",
            "utf-32",
            "cp1253",
            "cp932",
            "cp936",
        ]
    },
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
        (text_of(HEADER + ",X0,Y0,Z0", VALUES, np.tile(100 * D50, (4, 1))), [], D50),
    ],
    ids=lambda value: " ".join(value) if isinstance(value, list) else "",
)
def test_whites_and_scales(command, write, content, flags, white):
    status, output, _ = command("score", write(content), "--json", *flags)
    assert status == 0
    close(scores(json.loads(output)), expected(white), 1e-9)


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
