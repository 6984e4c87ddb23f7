"""Tables as R and spreadsheets write them, and the limits on their size."""

import re
import zipfile

import colour
import numpy as np
import openpyxl
import pytest
import xlsxwriter
from openpyxl.styles import Font

from colour_oklchplus.evaluation import Pairs, read_pairs, score
from tests.support import close

from .file_cases import BODY, CLEAN, D65, HEADER, VALUES, expected, scores

ROWS = BODY.splitlines()


def assert_clean(pairs):
    close(scores(score(pairs)), expected(), 1e-9)


def by_R(delimiter, names, quote='"'):
    header = ",".join(f"{quote}{heading}{quote}" for heading in HEADER.split(","))
    rows = [f"{quote}{name}{quote},{row}" for name, row in zip(names, ROWS, strict=True)]
    return [line.replace(",", delimiter) for line in (header, *rows)]


@pytest.mark.parametrize("delimiter", ["\t", " ", ";"])
@pytest.mark.parametrize("quote", ['"', ""])
@pytest.mark.parametrize("names", ["1234", "pqrs", ["7", "2", "x.1", "10"]])
def test_row_names(read, delimiter, quote, names):
    pairs = read(*by_R(delimiter, names, quote))
    assert_clean(pairs)
    assert "the first cell of each row is taken as its name" in pairs.source


def test_row_names_start_again_under_a_repeated_header(read):
    header, *rows = by_R("\t", "1212")
    assert_clean(read(header, *rows[:2], header, *rows[2:]))


@pytest.mark.parametrize(
    ("lines", "message"),
    [
        (by_R(",", "1234", ""), "decimal commas need"),
        (by_R("\t", "1123"), "row 3: .* give every column a heading"),
        ([*by_R("\t", "1234"), ROWS[0].replace(",", "\t")], "row 6: .* give every column"),
        ([x.replace(",", "\t") for x in (HEADER, *(f"{row},9" for row in ROWS))], "row 2: "),
        ([x.replace(",", "\t") for x in (HEADER, ROWS[0], ROWS[1] + ",9")], "has; give every"),
    ],
)
def test_other_long_rows_are_refused(read, lines, message):
    with pytest.raises(ValueError, match=message):
        read(*lines)


def beside(*notes):
    lines = [*ROWS, *[",,,,,,"] * (len(notes) - len(ROWS))]
    return [f"{HEADER},,", *(f"{row},,{note}" for row, note in zip(lines, notes, strict=True))]


@pytest.mark.parametrize(
    "notes",
    [
        ("Mean", 1.66, "", ""),
        ("Mean", 1.66, "SD", 0.4),
        (4, "", "Average", 1.66),
        ("", "", "", "Mean", 1.66),
    ],
)
def test_a_note_beside_the_pairs(read, notes, tmp_path):
    assert_clean(read(*beside(*notes)))
    assert_clean(read_pairs(workbook(tmp_path, [line.split(",") for line in beside(*notes)])))


@pytest.mark.parametrize("notes", [("Mean", 1, 2, 3), (1, 2, "Mean", 3), ("", "", "", "Mean")])
def test_a_caption_that_is_no_note(read, notes):
    with pytest.raises(ValueError, match=r"captioned 'Mean'.*if it is a pair, clear that caption"):
        read(*beside(*notes))


def test_a_row_of_means_under_a_note_is_still_refused(read):
    means = ",".join(f"{value:.2f}" for value in VALUES.mean(axis=0))
    with pytest.raises(ValueError, match="row 6 holds the mean"):
        read(*beside("Mean", 1.66, "", ""), f"{means},,")


def test_a_saturated_blue_light(read):
    xyY = np.array([[[0.15, 0.06, 100]] * 4, [[0.151 + i / 999, 0.061, 99] for i in range(4)]])
    rows = [",".join(map(str, row)) for row in np.column_stack([*xyY, VALUES[:, 6]])]
    with pytest.raises(ValueError, match=r"row 2, .* whose Z is over 5 times white's") as caught:
        read("x1,y1,Y1,x2,y2,Y2,dV", *rows)
    white = re.search(r"--illuminant (\S+)", str(caught.value))[1]
    result = score(read("x1,y1,Y1,x2,y2,Y2,dV", *rows, illuminant=white))
    by_hand = Pairs(*colour.xyY_to_XYZ(xyY) / 1000, VALUES[:, 6], D65)
    close(scores(result), scores(score(by_hand)), 1e-9)


TABLE = [HEADER.split(","), *VALUES.tolist()]


def workbook(folder, rows, change=None, replacing=("", "")):
    """Save rows as a workbook, after a `change` to its sheet, and a replacement in its XML."""
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    if change:
        change(book.active)
    book.save(folder / "plain.xlsx")
    with (
        zipfile.ZipFile(folder / "plain.xlsx") as source,
        zipfile.ZipFile(folder / "pairs.xlsx", "w") as target,
    ):
        for name in source.namelist():
            target.writestr(name, re.sub(*replacing, source.read(name).decode()))
    return folder / "pairs.xlsx"


def test_Strict_Open_XML(tmp_path):
    strict = (
        r"schemas.openxmlformats.org/(spreadsheetml|officeDocument)/2006",
        r"purl.oclc.org/ooxml/\1",
    )
    with pytest.raises(ValueError, match="Strict Open XML; save it as an ordinary xlsx"):
        read_pairs(workbook(tmp_path, TABLE, replacing=strict))


@pytest.mark.parametrize("row", [2, 4, 6])
def test_a_row_of_formulas_with_no_stored_values(tmp_path, row):
    rows = [*TABLE[: row - 1], ["=3+4"] * 7, *TABLE[row - 1 :]]
    with pytest.raises(ValueError, match=f"row {row}, column L1: .* no stored value; .* values$"):
        read_pairs(workbook(tmp_path, rows))
    calculated = workbook(tmp_path, rows, replacing=("<v ?/>|<v></v>", "<v>7</v>"))
    assert len(read_pairs(calculated)) == 5


@pytest.mark.parametrize("mode", ["auto", "manual"])
def test_the_zeros_that_XlsxWriter_stores_for_formulas(tmp_path, mode):
    def written(**stored):
        with xlsxwriter.Workbook(tmp_path / "written.xlsx") as book:
            book.set_calc_mode(mode)
            sheet = book.add_worksheet()
            for row, cells in enumerate(TABLE):
                sheet.write_row(row, 0, [*cells, "=1+1"])  # No pair uses that column.
            sheet.write_formula(2, 6, f"={TABLE[2][6]}", **stored)
        return tmp_path / "written.xlsx"

    with pytest.raises(ValueError, match=r"row 3, column dV: .* no stored value; .* recalculate"):
        read_pairs(written())
    assert_clean(read_pairs(written(value=TABLE[2][6])))


@pytest.mark.parametrize("mode", ["auto", "manual"])
@pytest.mark.parametrize(("zero_row", "other"), [(1, 7.5), (5, 7.5), (1, "x"), (1, True), (1, 0)])
def test_zeros_are_trusted_beside_a_formula_that_holds_a_number(tmp_path, mode, zero_row, other):
    rows = [*TABLE[:zero_row], [55, 3, 0, 56, 0, 2, 1.5], *TABLE[zero_row:]]
    with xlsxwriter.Workbook(file := tmp_path / "written.xlsx") as book:
        book.set_calc_mode(mode)
        sheet = book.add_worksheet()
        for row, cells in enumerate(rows):
            sheet.write_row(row, 0, cells)
        sheet.write_formula(zero_row, 2, "=1-1")
        sheet.write_formula(3, 0, f"={rows[3][0]}", value=rows[3][0])  # in another column
        sheet.write_formula(3, 2, "=Z9", value=other)
    rows[3] = [*rows[3][:2], other, *rows[3][3:]]
    if other == 7.5:
        close(scores(score(read_pairs(file))), scores(score(read_pairs(workbook(tmp_path, rows)))))
    else:
        with pytest.raises(ValueError, match=r"row 2, column b1: .* paste the column as values"):
            read_pairs(file)


@pytest.mark.parametrize("mark", ["fullCalcOnLoad", "calcOnSave"])
@pytest.mark.parametrize("value", [None, "0", "1", "false", "true"])
def test_a_calculated_0_is_read_unless_the_workbook_is_marked(tmp_path, mark, value):
    def replace(match):
        flag = f'{mark}="{value}"' if value else ""
        return flag if match[0].startswith("full") else "<v>0</v>"

    rows = [*TABLE, [55, 3, "=1-1", 56, 0, 2, 1.5]]
    file = workbook(tmp_path, rows, replacing=('fullCalcOnLoad="1"|<v ?/>|<v></v>', replace))
    if value in {"fullCalcOnLoad": ("1", "true"), "calcOnSave": ("0", "false")}[mark]:
        with pytest.raises(ValueError, match=r"row 6, column b1: .* no stored value"):
            read_pairs(file)
    else:
        result = scores(score(read_pairs(file)))
        rows[-1][2] = 0
        close(result, scores(score(read_pairs(workbook(tmp_path, rows)))), 0)


def test_formulas_that_gave_empty_text_are_an_empty_row(tmp_path):
    as_text = "><f>", ' t="str"><f>'
    assert_clean(read_pairs(workbook(tmp_path, [*TABLE, ['=""'] * 7], replacing=as_text)))


def test_formatted_empty_cells_far_to_the_right(tmp_path, read):
    def embolden(sheet):
        for row in (1, 2, 3, 1_048_576):
            sheet.cell(row, 16_384).font = Font(bold=True)

    assert_clean(read_pairs(workbook(tmp_path, TABLE, embolden)))
    assert_clean(read(*(line + "," * 20_000 for line in CLEAN.splitlines())))


def test_the_limit_on_columns(tmp_path, read):
    assert_clean(read(*(line + ",x" * 1993 for line in CLEAN.splitlines())))
    for delimiter in ", ":
        with pytest.raises(ValueError, match="row 1 is over the limit of 2,000 columns"):
            read(delimiter.join("9" * 2001))
    with pytest.raises(ValueError, match="row 2 is over the limit of 2,000 columns"):
        read("dV", "9," * 2001)  # Under another delimiter, the title is a part of a header.
    with pytest.raises(ValueError, match="row 6 is over the limit of 16,384 columns"):
        read(CLEAN + "," * 16_384 + "x")

    def add_spectra(sheet):
        sheet.parent.create_sheet("Spectra").append([1] * 2001)

    with pytest.raises(ValueError, match=r"sheet Spectra: .* limit of 2,000 .* with --sheet"):
        read_pairs(path := workbook(tmp_path, TABLE, add_spectra))
    assert_clean(read_pairs(path, sheet="Sheet"))


def test_the_limits_on_rows_and_lines(tmp_path, read):
    assert_clean(read(CLEAN + "\n" * (1_048_576 - 5)))
    with pytest.raises(ValueError, match="limit of 1,048,576 rows"):
        read(CLEAN + "\n" * (1_048_576 - 4))
    with pytest.raises(ValueError, match="limit of 1,048,576 rows"):
        read_pairs(workbook(tmp_path, TABLE, replacing=('<row r="5"', '<row r="2000000000"')))
    with pytest.raises(ValueError, match="row 6 is over the limit of 1,000,000 characters"):
        read(CLEAN + "1," * 500_001)


def test_a_very_long_number(read):
    with pytest.raises(ValueError, match=r"row 5, column dV: '1+' is not a number"):
        read(CLEAN.replace("1.75", "1" * 100_000 + "x"))
