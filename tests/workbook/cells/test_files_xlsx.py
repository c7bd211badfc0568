import re
from datetime import date
from zipfile import ZIP_DEFLATED, ZipFile

import openpyxl
import pytest
import xlsxwriter

from tests.shared_data import shared
from vigie_workbook.cells import xlsx
from vigie_workbook.cells.files import read_workbook
from vigie_workbook.cells.grid import ErrorCell, Grid, Uncalculated, is_blank
from vigie_workbook.faults import InputError

NAMESPACE = "http://schemas.openxmlformats.org/spreadsheetml/2006/main"


def sheet_xml(rows):
    return f'<worksheet xmlns="{NAMESPACE}"><sheetData>{rows}</sheetData></worksheet>'


def book_with(folder, xml):
    """A workbook whose sheet `Points` has this XML, followed by a sound sheet `Notes`."""
    book = openpyxl.Workbook()
    book.active.title = "Points"
    book.create_sheet("Notes")["A1"] = "note"
    book.calculation.fullCalcOnLoad = False
    book.save(folder / "sound.xlsx")
    with ZipFile(folder / "sound.xlsx") as sound, ZipFile(folder / "book.xlsx", "w", ZIP_DEFLATED) as changed:
        for name in sound.namelist():
            changed.writestr(name, xml if name == "xl/worksheets/sheet1.xml" else sound.read(name))
    return folder / "book.xlsx"


def filled(grid):
    return {
        grid.place(row, column).cell: cell
        for row, cells in enumerate(grid.rows)
        for column, cell in enumerate(cells)
        if not is_blank(cell)
    }


@pytest.mark.parametrize(
    ("name", "cell"), [("points_error_cell.xlsx", ErrorCell("#N/A")), ("points_uncalculated.xlsx", Uncalculated())]
)
def test_a_faulty_cell_is_not_a_blank(name, cell):
    (grid,) = read_workbook(shared(f"inputs/{name}"))
    assert grid.rows[2] == [57, 11, 3, 1250000.25, cell]
    assert str(grid.place(2, 4)) == "Points!E3"


def test_a_published_workbook_has_the_numbers_and_errors_that_openpyxl_finds():
    path = shared("public/eiopa/EIOPA_RFR_20251231_Term_Structures.xlsx")
    book = openpyxl.load_workbook(path, read_only=True, data_only=True)
    expected = {
        (sheet.title, cell.coordinate): ErrorCell(cell.value) if cell.data_type == "e" else cell.value
        for sheet in book
        for row in sheet.rows
        for cell in row
        if cell.value is not None and cell.data_type in "ne"
    }
    book.close()
    grids = read_workbook(path)
    assert [grid.name for grid in grids] == book.sheetnames
    assert ErrorCell("#N/A") in expected.values()
    assert expected == {
        (grid.name, address): cell
        for grid in grids
        for address, cell in filled(grid).items()
        if type(cell) in (int, float, ErrorCell, Uncalculated)
    }


ROWS = (
    '<row r="1"><c r="A1" s="0"/><c r="B1"><f>1+1</f></c></row>'
    '<row r="2"><c r="A2"><f>1+1</f><v></v></c><c r="B2"><v>1.5</v></c><c r="C2" t="e"><v>#N/A</v></c></row>'
    '<row r="3"><c r="A3" t="str"><f>""</f><v></v></c><c r="B3" t="str"><f>""</f><v/></c>'
    '<c r="C3" t="e"><f>1/0</f><v>#DIV/0!</v></c><c r="D3"><f t="shared" si="0"/></c></row>'
    '<row r="4"><c r="A4"><f t="shared" si="0"/><v>0</v></c><c r="B4" t="str"><f>"e"</f><v>e</v></c>'
    '<c r="C4" t="inlineStr"><is><t>t="e"</t></is></c><c r="D4" t="b"><v>1</v></c></row>'
    '<row r="5"><c r="A5" t="str"><f>A1</f></c><c r="B5"><f>A1</f><v /></c><c r="C5"><f/></c></row>'
)
SPELLINGS = {
    "usual": lambda xml: xml,
    "prefixed": lambda xml: re.sub(r"<(/?)", r"<\1x:", xml).replace("xmlns=", "xmlns:x="),
    "no cell address": lambda xml: re.sub(r' r="[A-Z]\d"', "", xml),
    "no address": lambda xml: re.sub(r' r="\w+"', "", xml),
    "address last": lambda xml: re.sub(r'<c (r="\w+") (t="\w+")', r"<c \2 \1", xml),
    "single quotes": lambda xml: xml.replace('t="e">', "t='e'>"),
    "indented": lambda xml: re.sub(r"(<(?:row|c|f|v)\b|</c>)", r"\n  \1", xml),
    "commented": lambda xml: xml.replace("</sheetData>", '<!-- <c r="B2" t="e"><v>#REF!</v></c> --></sheetData>'),
}


@pytest.mark.parametrize("chunk_bytes", [150, 1 << 22])
@pytest.mark.parametrize("spelling", SPELLINGS)
def test_errors_and_missing_values_are_found_however_the_xml_is_spelt(tmp_path, monkeypatch, spelling, chunk_bytes):
    monkeypatch.setattr(xlsx, "_CHUNK_BYTES", chunk_bytes)
    grid = read_workbook(book_with(tmp_path, SPELLINGS[spelling](sheet_xml(ROWS))))[0]
    assert {len(row) for row in grid.rows} == {4}
    assert filled(grid) == {
        **dict.fromkeys(["B1", "A2", "D3", "A5", "B5", "C5"], Uncalculated()),
        **{"B2": 1.5, "C2": ErrorCell("#N/A"), "C3": ErrorCell("#DIV/0!")},
        **{"A4": 0, "B4": "e", "C4": 't="e"', "D4": True},
    }


@pytest.mark.parametrize("code", ["#SPILL!", "#CALC!", "#GETTING_DATA", "#BUSY!"])
def test_recent_error_codes_are_kept(tmp_path, code):
    rows = f'<row r="1"><c r="A1"><v>1</v></c><c r="B1" t="e"><v>{code}</v></c></row>'
    assert read_workbook(book_with(tmp_path, sheet_xml(rows)))[0].rows == [[1, ErrorCell(code)]]


def test_the_zeros_that_xlsxwriter_saves_for_formulas_are_not_values(tmp_path):
    with xlsxwriter.Workbook(tmp_path / "book.xlsx") as book:
        book.add_worksheet("Without values").write_row(0, 0, [0, "=1000*2"])
        sheet = book.add_worksheet("With values")
        sheet.write_formula("A1", "=1-1", None, 0)
        sheet.write_formula("B1", "=1000*2", None, 2000)
    assert [grid.rows for grid in read_workbook(tmp_path / "book.xlsx")] == [[[0, Uncalculated()]], [[0, 2000]]]


def test_a_calculated_zero_is_a_value(tmp_path):
    path = book_with(tmp_path, sheet_xml('<row r="1"><c r="A1"><f>1-1</f><v>0</v></c></row>'))
    assert read_workbook(path)[0].rows == [[0]]


@pytest.mark.parametrize("name", ["Modèle épargne 2025.xlsm", "misnamed.csv", "misnamed.xls", "no suffix"])
def test_sheets_come_in_order_and_in_place_whatever_the_file_is_called(tmp_path, name):
    path = tmp_path / "l'actuaire et co" / name
    path.parent.mkdir()
    with xlsxwriter.Workbook(path) as book:
        sheet = book.add_worksheet("Hypothèses & lois")
        sheet.write("C5", -0.7610235250, book.add_format({"num_format": "#,##0.00 €"}))
        sheet.write("D5", date(2025, 12, 31), book.add_format({"num_format": "dd/mm/yyyy"}))
        sheet.write("E5", "00123")
        chart = book.add_chart({"type": "line"})
        chart.add_series({"values": [sheet.name, 4, 2, 4, 2]})
        book.add_chartsheet("Chart").set_chart(chart)
        book.add_worksheet("Empty").hide()
    before = path.read_bytes()
    assert read_workbook(path) == [
        Grid("Hypothèses & lois", [[-0.7610235250, date(2025, 12, 31), "00123"]], top=4, left=2),
        Grid("Chart", []),
        Grid("Empty", []),
    ]
    assert path.read_bytes() == before


def test_an_unwanted_sheet_is_not_parsed(tmp_path):
    grids = read_workbook(book_with(tmp_path, "<not xml"), lambda name: name == "Notes")
    assert grids == [Grid("Points", []), Grid("Notes", [["note"]])]


@pytest.mark.parametrize(
    "xml",
    [
        "",
        "<not xml",
        sheet_xml(ROWS).partition('<row r="3">')[0],
        sheet_xml('<row r="1"><c r="A1"><v>1</c></row>'),
        sheet_xml('<row r="1"><c r="A0"><v>1</v></c></row>'),
        sheet_xml('<row r="1"><c r="A1" t="s"><v>999</v></c></row>'),
    ],
)
def test_a_damaged_sheet_is_refused(tmp_path, xml):
    with pytest.raises(InputError, match="damaged"):
        read_workbook(book_with(tmp_path, xml))


@pytest.mark.parametrize("spelling", ["usual", "prefixed"])
class TestFarCell:
    def read(self, folder, spelling, near, far):
        xml = sheet_xml(f'<row r="1"><c r="A1"{near}</row><row r="1048576"><c r="XFD1048576"{far}</row>')
        return read_workbook(book_with(folder, SPELLINGS[spelling](xml)))[0]

    @pytest.mark.parametrize("far", ["><v>2</v></c>", "><f>A1</f></c>"])
    def test_is_refused_by_its_address(self, tmp_path, spelling, far):
        with pytest.raises(InputError, match=r"Points!XFD1048576: .* mostly empty"):
            self.read(tmp_path, spelling, "><v>1</v></c>", far)

    @pytest.mark.parametrize("far", [' s="0"/>', ' s="0"></c>'])
    def test_is_ignored_when_only_formatted(self, tmp_path, spelling, far):
        assert self.read(tmp_path, spelling, "><v>1</v></c>", far).rows == [[1]]

    def test_is_read_when_alone(self, tmp_path, spelling):
        assert filled(self.read(tmp_path, spelling, "/>", "><v>2</v></c>")) == {"XFD1048576": 2}
