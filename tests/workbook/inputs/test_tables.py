from datetime import date

import pytest

from tests.books import faults, study, warnings

HEADER = "age,seniority,count,reserve"


def reserves(content):
    return study(model_points=content).portfolio.points.reserve.tolist()


@pytest.mark.parametrize(
    "content",
    [
        "reserve,count,seniority,age\n1200.5,2,3,40",
        "Titre;;;\n;;;\nÂGE;Ancienneté (ans);Nombre de contrats;Provision mathématique (€)\n40;3;2;1 200,50",
        "Age;Anc;Effectif;PM en DH\n40;3;2;1.200,50 DH\n;;;\nTotal;;2;1.200,50 DH",
        "id,age,seniority,count,reserve,\nA,40,3,2,1200.5,\nTotal général,,,2,1200.5,",
        [[None] * 5, [None, "Age", "Seniority", "Contracts", "Reserve"], [None, 40.0, 3, "2", 1200.5]],
    ],
)
def test_an_ordinary_layout_gives_the_clean_points(content):
    checked = study(model_points=content)
    points = checked.portfolio.points
    assert [list(points.age), list(points.seniority), list(points.count), list(points.reserve)] == [
        [40],
        [3],
        [2],
        [1200.5],
    ]
    assert checked.warnings == []


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (f"{HEADER}\n1985,3,1,10", "A2: Age (age): 1985 looks like a year of birth"),
        (f"{HEADER}\n40.5,3,1,10", "A2: Age (age) cannot be 40.5"),
        (f"{HEADER}\n40,3,-1,10", "C2: Contracts (count) cannot be -1"),
        (f"{HEADER}\n40,3,0,10", "C2: This point has no contracts"),
        (f"{HEADER}\n40,3,1,10\n40,3,1,", "D3: Reserve (reserve) is blank"),
        (f"{HEADER}\n40,3,1,1e200", "D2: Reserve (reserve): 1e+200 is out of scale"),
        (f"{HEADER}\n40,3,1,5%", "D2: Reserve (reserve) is not a rate"),
        (f"{HEADER},premium\n40,3,1,120450,5,9600", "F2: This row has more cells than the header"),
        (f"{HEADER}\n40,3,1,5 €\n40,3,1,5 DH\n40,3,1,5 MAD", "D2: This column mixes currencies: EUR, MAD."),
        (f"{HEADER},premum\n40,3,1,10,5", 'E1: The column "premum" is unknown, but close to premium'),
        (f"{HEADER},PM\n40,3,1,10,5", 'E1: "PM" is a second column for reserve'),
        (f"{HEADER},sex\n40,3,1,10,X", 'E2: Sex (sex) cannot be "X"'),
        ("age,seniority,count,PM (k€)\n40,3,1,10", 'D1: The unit of "PM (k€)" cannot be applied'),
        ("age,seniority,count\n40,3,1", "A1: The column reserve is missing"),
        ("age;seniority;count;reserve\n40;3;1;1,234", 'D2: Reserve (reserve): "1,234" could be 1.234 or 1234'),
        ("40,3,1,10", "A1: No header row was found"),
        (HEADER, "A1: The table has 0 rows"),
        ([HEADER.split(","), [40, 3, True, 10]], 'C2: Contracts (count): "True" is not a number'),
        ([HEADER.split(","), [40, date(2020, 1, 1), 1, 10]], 'B2: Seniority (seniority): "2020-01-01" is not'),
    ],
)
def test_a_wrong_table_is_refused_at_its_cell(content, message):
    assert f"model_points!{message}" in faults(model_points=content)


def test_a_column_of_faults_is_cut_short():
    lines = faults(model_points=HEADER + "\n40,3,1,x" * 500).splitlines()
    assert len(lines) == 51
    assert "more faults from here on" in lines[-1]


@pytest.mark.parametrize(
    ("content", "kept", "message"),
    [
        (f"{HEADER},agency\n40,3,1,10,Rabat", [10], "these columns are not read: agency"),
        ([HEADER.split(","), [40, 3, 1, 10, 500]], [10], "E2: this column has no header"),
        (f"{HEADER},premium\n40,3,1,10,\n40,3,1,20,5", [10, 20], "premium is taken as 0 where it is blank: E2"),
        (f"{HEADER},premium\n40,3,1,10,", [10], "E1: premium is taken as 0, since its column is blank"),
        (f"product,{HEADER}\nTotal Vie,,3,1,10\nA,40,3,1,20", [20], 'A2: the row "Total Vie" is taken as a total'),
        (f"id,{HEADER}\nA,40,3,1,10\nTotal,40,3,1,10", [10, 10], "A3: the last row is named like a total"),
    ],
)
def test_nothing_is_dropped_or_doubled_in_silence(content, kept, message):
    assert reserves(content) == kept
    assert message in warnings(model_points=content)


@pytest.mark.parametrize(
    "content",
    [
        "maturity;Taux (%)\n1;3,176",
        "maturity;Taux en %\n1;3,176",
        "maturity;% taux\n1;3,176",
        "maturity;taux\n1;3,176 %",
        "maturity,rate (bp)\n1,317.6",
        [["maturity", "Rate (%)"], [1, 3.176]],
    ],
)
def test_a_unit_scales_a_rate(content):
    assert study(curve=content).portfolio.curve.rates.tolist() == [0.03176]


def test_decimals_under_a_percent_header_do_not_pass_in_silence():
    assert "curve!B1: The header says %" in faults(curve=[["maturity", "Rate (%)"], [1, 0.0391]])
    assert "0.0391 is read as 0.0391%" in warnings(curve="maturity,rate (%)\n1,0.0391")


def test_blank_rows_under_a_table_of_texts_are_no_data():
    """An open workbook hands over the formatted rows that a template leaves to type in."""
    rows = [["risk", "driver"], ["lapse", "reserve"], [None, None], [None, None]]
    assert len(study(margin_drivers=rows).inputs.tables["margin_drivers"]) == 1
