"""The Experience buttons."""

import openpyxl
import pytest

from tests.books import records


def test_adopt_shows_the_study_and_opens_a_new_valuation(start, home, savings, tmp_path):
    book = openpyxl.Workbook()
    book.active.title = "Hypotheses"
    book.active.append(["model", "experience"])
    policies = book.create_sheet("Policies")
    for row in [("duration", "exit_cause"), *[(0.5, "surrender")] * 3, *[(1, None)] * 17]:
        policies.append(row)
    book.save(tmp_path / "study.xlsx")
    excel, before = start(tmp_path / "study.xlsx"), savings.read_bytes()
    excel.host.chosen = savings
    excel.click("adopt_surrender")
    assert excel.book.rows("Surrender law")[5][2] == pytest.approx(0.15)
    (opened,) = excel.host.opened
    assert records(openpyxl.load_workbook(opened)["Surrender"], "Product")[0]["Rate"] == pytest.approx(0.15)
    assert savings.read_bytes() == before
    excel.click("adopt_renewal")
    assert "nothing to adopt for renewal" in excel.host.messages[-1]
