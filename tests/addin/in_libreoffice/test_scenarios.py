"""The Generate, Calibration, Import and Export buttons."""

import openpyxl
import pytest

from tests.books import edited
from tests.shared_data import shared
from vigie_workbook.templates import write_template


@pytest.fixture
def generator(start, tmp_path):
    path = tmp_path / "scenarios.xlsx"
    write_template(path, "scenarios", "en")
    rows = {row[1].value: row[1].row for row in openpyxl.load_workbook(path)["Hypotheses"]}
    return start(edited(path, path, {f"Hypotheses!C{rows['horizon']}": 5, f"Hypotheses!C{rows['scenarios']}": 400}))


def figures(excel, sheet):
    return {row[0]: row[1] for row in reversed(excel.book.rows(sheet))}


def test_generate_shows_the_verdict(generator):
    generator.click("generate")
    shown = figures(generator, "Validation")
    assert (shown["Verdict"], shown["Scenarios"], shown["Deflator"]) == ("passed", 400, "passed")


def test_calibration_shows_the_commands_fit(generator, run_json):
    generator.click("calibration")
    expected = run_json(generator.source)["calibrated"]["rate_volatility"]
    assert figures(generator, "Calibration")["Volatility sigma"] == pytest.approx(expected)


@pytest.mark.parametrize(("button", "suffix"), [("export_csv", ".csv"), ("export_compact", ".npz")])
def test_what_is_exported_can_be_imported(generator, home, button, suffix):
    generator.click(button)
    (generator.host.chosen,) = home.rglob(f"book*{suffix}")
    assert str(generator.host.chosen) in generator.host.messages[-1]
    generator.click("import_scenarios")
    shown = figures(generator, "Validation")
    assert (shown["Verdict"], shown["Scenarios"], shown["Swaptions"]) == ("passed", 400, "close")


def test_a_curve_is_imported_into_a_new_workbook(generator, home):
    generator.host.chosen = shared("public/eiopa/EIOPA_RFR_20221231_Term_Structures.xlsx")
    generator.click("import_curve")
    rows = [row[:2] for sheet in openpyxl.load_workbook(*generator.host.opened) for row in sheet.values]
    assert (10, pytest.approx(0.03092)) in rows


def test_an_imported_curve_is_in_the_currency_that_the_mapping_points_at(generator, home):
    generator.book.add_sheet("Mine")
    generator.book.set("Mine!A1", "Atlantis")
    generator.book.set("Input mapping!A6", [["currency", "Mine!A1"]])
    generator.host.chosen = shared("public/eiopa/EIOPA_RFR_20221231_Term_Structures.xlsx")
    generator.click("import_curve")
    assert (generator.host.opened, "Atlantis" in "".join(generator.host.messages)) == ([], True)
