import numpy as np
import pytest
from numpy.testing import assert_allclose

from pycore.capital.exposures import BOND_CLASSES, RATINGS, Exposure
from pycore.capital.market_shocks import concentration_losses, equity_fall, spread_fall, symmetric_adjustment
from pycore.capital.regime import load_regime

TODAY = load_regime("solvency2")


@pytest.mark.parametrize(("today", "expected"), [(100, -0.04), (130, 0.06), (200, 0.1), (50, -0.1)])
def test_the_symmetric_adjustment_is_half_the_rise_beyond_8_percent_within_its_cap(today, expected):
    # 130 is 20% above the mean of 108.33.
    levels = [100, 95 if today == 130 else 100, today]
    assert symmetric_adjustment(levels, 0.1) == pytest.approx(expected)


@pytest.mark.parametrize("levels", [[], [100, 0]])
def test_an_index_without_positive_levels_is_refused(levels):
    with pytest.raises(ValueError, match="positive"):
        symmetric_adjustment(levels, 0.1)


@pytest.mark.parametrize(
    ("name", "category", "adjustment", "expected"),
    [
        ("solvency2", "type1", 0.05, 0.44),
        ("solvency2", "type2", -0.12, 0.39),
        ("solvency2-2027", "type2", -0.12, 0.37),
        ("solvency2", "strategic_type2", 0.05, 0.22),
        ("solvency2", "long_term_type1", 0.05, 0.22),
        ("solvency2", "infrastructure", 0.1, 0.377),
        ("solvency2", "infrastructure_corporate", 0.1, 0.452),
        ("qis5", "long_term_type1", 0.05, 0.3),
        ("qis4", "infrastructure", 0.05, 0.45),
    ],
)
def test_equity_falls(name, category, adjustment, expected):
    assert equity_fall(category, load_regime(name), adjustment) == pytest.approx(expected)


@pytest.mark.parametrize(
    ("name", "category", "rating", "duration", "percent"),
    [
        ("solvency2", "corporate", "AAA", 0.2, 0.9),
        ("solvency2", "corporate", "AA", 12, 9.5),
        ("solvency2", "corporate", "BBB", 7, 15.5),
        ("solvency2", "corporate", "BB", 20, 46.5),  # the next band starts at 46.6
        ("solvency2", "corporate", "BB", 22, 47.6),
        ("solvency2", "corporate", "CCC", 100, 100),
        ("solvency2", "corporate", "unrated", 17, 31.9),
        ("solvency2", "government", "B", 10, 0),
        ("solvency2", "other_government", "AA", 30, 0),
        ("solvency2", "other_government", "A", 12, 9.4),
        ("solvency2", "other_government", "BB", 4, 10),
        ("solvency2", "other_government", "unrated", 4, 12),
        ("solvency2", "covered", "AAA", 12, 7),
        ("solvency2", "covered", "A", 4, 5.6),
        ("qis5", "corporate", "A", 10, 14),  # Lamazure (2010)
        ("qis5", "corporate", "BBB", 20, 32.5),
        ("qis4", "corporate", "AAA", 40, 10),
        ("qis4", "covered", "B", 10, 33.6),
    ],
)
def test_spread_falls(name, category, rating, duration, percent):
    assert 100 * spread_fall(category, rating, duration, load_regime(name)) == pytest.approx(percent)


@pytest.mark.parametrize("category", BOND_CLASSES)
def test_each_band_of_the_spread_tables_starts_where_the_last_ended(category):
    for rating in (*RATINGS, "unrated"):
        for edge in (5, 10, 15, 20):
            below, above = (spread_fall(category, rating, years, TODAY) for years in (edge, edge + 1e-9))
            assert above == pytest.approx(below, abs=0.00101), (rating, edge)  # as the regulation rounds


def test_an_unknown_rating_is_refused():
    with pytest.raises(ValueError, match="rated Baa"):
        spread_fall("corporate", "Baa", 5, TODAY)


def line(category, value, rating="unrated", issuer="X"):
    return Exposure(category, value, rating=rating, issuer=issuer)


def losses(*lines, regime=TODAY):
    """Among 1,000 of assets, and cash that does not count."""
    rest = line("government", 1000 - sum(each.value for each in lines))
    return concentration_losses([*lines, rest, line("cash", 5000)], regime)


def test_names_add_as_squares_and_share_the_total():
    # 12% of 280 - 30 is 30; 12% of 433.33 - 100 is 40; together, 50.
    shares = losses(line("corporate", 210, "AA"), line("corporate", 70, "AAA", " x"), line("property", 1300 / 3))
    assert_allclose(shares, [13.5, 4.5, 32, 0, 0])


@pytest.mark.parametrize(
    ("lines", "expected"),
    [
        ([line("corporate", 30, "A")], 0),
        ([line("corporate", 500, "B", "")], 0),
        ([line("type1", 115)], 73),
        ([line("corporate", 0, "B"), line("corporate", 130, "A")], 21),
        ([line("corporate", 100, "A"), line("type1", 15)], 27),  # step 2.4 is 3
        ([line("corporate", 69, "AAA"), line("type2", 46)], 17.85),  # step 2, with unrated as 5
        ([line("corporate", value, "BBB") for value in (0.1, 0.2, 114.7)], 27),
        ([line("other_government", 115, "BBB")], 21),
        ([line("other_government", 500, "AA")], 0),
        ([line("covered", 250, "AA"), line("corporate", 30, "AA")], 12),
        ([line("covered", 130, "A"), line("corporate", 30, "A")], 21),
        ([line("property", 100, issuer=""), line("property", 200, issuer="")], 12),
        ([line("property", 100), line("property", 200)], 24),
    ],
)
def test_worked_concentrations(lines, expected):
    assert losses(*lines).sum() == pytest.approx(expected)


def test_sbr_has_one_threshold_and_one_factor_for_all_of_an_issuers_paper():
    regime = load_regime("sbr").overridden({"concentration_threshold": 0.1, "concentration_factor": 0.2})
    shares = losses(line("covered", 150, "AAA"), line("type1", 50), line("property", 500), regime=regime)
    assert_allclose(shares, [15, 5, 0, 0, 0])


@pytest.mark.parametrize("name", ["solvency2", "qis5", "qis4", "sbr"])
def test_concentration_depends_on_neither_order_nor_scale_nor_how_a_line_is_split(name):
    random, regime = np.random.default_rng(3), load_regime(name)
    columns = ((*BOND_CLASSES, "type1", "property"), (*RATINGS, "unrated"), list("PQRST"))
    drawn = zip(*(random.choice(each, 40).tolist() for each in columns), random.lognormal(0, 1.5, 40), strict=True)
    lines = [line(category, value, rating, issuer) for category, rating, issuer, value in drawn]
    whole = concentration_losses(lines, regime)
    assert whole.sum() > 0
    assert_allclose(concentration_losses(lines + lines[::-1], regime), [*whole, *whole[::-1]])
