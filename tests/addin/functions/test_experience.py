"""The functions of an experience study, on cases with a closed form."""

from math import erfc, log, sqrt

import pytest

from vigie_addin import functions as vg
from vigie_workbook.faults import InputError


def test_the_logit_of_a_two_by_two_table_is_its_log_odds_ratio():
    header, intercept, slope = vg.VG_LOGIT([10, 30], [100, 150], [0, 1])
    assert header == ["term", "estimate", "standard_error", "wald", "p_value"]
    assert intercept[:3] == ["intercept", pytest.approx(log(10 / 90)), pytest.approx(sqrt(1 / 10 + 1 / 90))]
    estimate, error = log(30 / 120 * 90 / 10), sqrt(1 / 10 + 1 / 90 + 1 / 30 + 1 / 120)
    assert slope[1:] == pytest.approx([estimate, error, (estimate / error) ** 2, erfc(estimate / error / sqrt(2))])
    outcomes, smokers = [1] * 10 + [0] * 90 + [1] * 30 + [0] * 120, ["smoker"] + [0] * 100 + [1] * 150
    assert vg.VG_LOGIT(outcomes, 1, smokers)[2] == ["smoker", *map(pytest.approx, slope[1:])]
    tests = dict(vg.VG_LOGIT_TESTS([10, 30], [100, 150], [[0, 1]]))
    assert tests["score"] == pytest.approx(250 * (10 * 120 - 30 * 90) ** 2 / (100 * 150 * 40 * 210))
    assert tests["roc_area"] == pytest.approx((1 + 30 / 40 - 120 / 210) / 2)


def test_exposure_classes_and_smoothing():
    assert vg.VG_EXPOSURE([0.5, 2.25, 2], [1, 0, 1], [0, 1, 0])[1:] == [
        [0, 1.5, 2, 1],
        [1, 2, 2, 1],
        [2, 0.25, 0.25, 0],
    ]
    assert vg.VG_CHIMERGE([20, 21, 22, 23], [30, 30, 10, 10], 200)[1:] == [
        [20, 21, 60, 400, 0.15],
        [22, 23, 20, 400, 0.05],
    ]
    assert vg.VG_CRUDE_RATE([0, 0], [10, 0]) == [pytest.approx([0, 0, 3.841459 / 13.841459]), ["no exposure"] * 3]
    _, *rows = vg.VG_SMOOTH_LAW([0, 1, 2, 3, 4], [10, 30, 20, 4, 8], 100, 1, 3)
    assert [rate for _, rate in rows] == pytest.approx([0.15, 0.2, 0.25, 0.06])


@pytest.mark.parametrize(
    ("arguments", "reason"),
    [
        (([0, 5, 7], 20, [["old", "b"], [1, 0], [0, 0], [0, 1]]), "Separation: old picks"),
        (([3, 5, 7], 20, [[1, 0], [1, 1], [1, 2]]), "x1 is constant"),
        (([3, 25], 20, [0, 1]), "events!A2: There are more events"),
        (([3, 5], 20, [0, 1, 2]), "2 rows of numbers"),
        (([3, 5], 20, [0, None]), "covariates!A2"),
        (([0, 0], 20, [0, 1]), "neither none nor all"),
    ],
)
def test_a_logit_with_no_estimate_says_why(arguments, reason):
    with pytest.raises(InputError, match=reason):
        vg.VG_LOGIT(*arguments)
