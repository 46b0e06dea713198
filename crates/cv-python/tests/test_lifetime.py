"""`lifetime` against R's survival, etm, msm, expm and riskRegression, and against SciPy."""

import pickle

import numpy as np
import pandas as pd
import pytest
from conftest import close, oracle
from scipy import linalg, stats

import credit_validation as cv
from credit_validation import lifetime

R = oracle("lifetime")
LOANS = pd.DataFrame(R["loans"]).assign(
    exit=lambda rows: np.take(["open", "default", "prepaid"], rows["exit"])
)


def ends(estimate):
    return [estimate.interval.lower, estimate.interval.upper]


def histories(withdrawals, **options):
    records, scale = pd.DataFrame(R["records"]), lifetime.Scale(3, withdrawals=withdrawals)
    options = {"observed_until": 5} | options
    return lifetime.Histories(records["id"], records["time"], records["state"] - 1, scale, **options)


@pytest.mark.parametrize(("withdrawals", "key"), [("censored", "censored"), ("state", "kept")])
def test_matrices_and_generators_from_records(withdrawals, key):
    paths, expected = histories(withdrawals), R[key]
    durations = paths.durations(*paths.window())
    generator = durations.generator()
    assert np.array(generator.rows) == close(np.array(expected["generator"]))
    assert durations.moves()[1][3] / durations.years()[1] == close(expected["generator"][1][3])
    assert ends(durations.intensity(1, 3)) == close(expected["interval"])
    assert np.array(generator.matrix(5).rows) == close(np.array(expected["five_years"]))
    assert np.array(paths.aalen_johansen(1, 3.5).rows) == close(np.array(expected["part"]))
    assert histories(withdrawals, observed_until=4).set_aside().after_end == sum(
        np.array(R["records"]["time"]) > 4
    )


@pytest.mark.parametrize("grouping", ["states", "directions"])
def test_cohorts_and_the_tests_of_a_chain(grouping):
    paths, expected, options = (
        histories("censored"),
        R["cohorts"],
        {"grouping": grouping, "null": "asymptotic"},
    )
    years = paths.cohorts(range(6))
    assert [year.rows[:3] for year in years] == [year[:3] for year in expected["counts"]]
    assert ends(lifetime.Migration.pooled(years).estimate(0, 3)) == close(expected["interval"])
    homogeneity, markov = lifetime.homogeneity_test(years, **options), paths.markov_test(range(6), **options)
    assert homogeneity.overall.p_value == close(expected[grouping]["homogeneity"]["p"])
    assert markov.overall.p_value == close(expected[grouping]["markov"]["p"])


def test_three_ways_to_the_same_counts():
    scale = lifetime.Scale(2)
    counts = lifetime.Migration([[3, 1, 0], [0, 1, 1]], scale)
    assert lifetime.Migration.from_pairs([0, 0, 0, 0, 1, 1], [0, 0, 0, 1, 1, 2], scale) == counts
    shares = [[0.75, 0.25, 0], [0, 0.5, 0.5]]
    assert lifetime.Migration.from_shares([4, 2], shares, scale) == counts
    assert pickle.loads(pickle.dumps(counts)).matrix().rows == [*shares, [0, 0, 1]]


def test_a_published_matrix():
    expected, scale = R["cyclic"], lifetime.Scale(4)
    matrix = lifetime.TransitionMatrix(expected["matrix"], scale)
    assert np.array(matrix.power(3).rows) == close(np.linalg.matrix_power(expected["matrix"], 3))
    assert matrix.term_structures(10)[1].pds.cumulative == close(expected["pds"][1])
    for rule in ("diagonal", "weighted"):
        assert matrix.generator(regularisation=rule).distance == close(expected[rule]["distance"])
    rows = np.array(expected["weighted"]["generator"])
    assert np.array(lifetime.Generator(rows, scale).matrix(0.5).rows) == close(linalg.expm(0.5 * rows))


def test_the_forms_of_a_term_structure():
    kinds, conditional = lifetime.TermStructure, np.array([0.1, 0.2, 0.05])
    cumulative = 1 - np.cumprod(1 - conditional)
    assert kinds.from_conditional(conditional).cumulative == close(list(cumulative))
    assert kinds.from_marginal(np.diff(cumulative, prepend=0)).conditional == close(list(conditional))
    assert kinds.from_cumulative(cumulative).subdivided(4).cumulative[3::4] == close(list(cumulative))
    assert kinds.from_incidence([0.1, 0.2], [0.4, 0.5]).conditional == close([0.1, 0.1 / 0.5])


def test_cumulative_default():
    loans, expected = lifetime.Loans(LOANS["age"], LOANS["exit"]), R["curves"]
    curve = loans.life_table().curve()
    assert [point.cumulative_default for point in curve.points] == close(expected["default"])
    assert curve.estimate(8).std_error == close(expected["std_error"][7])
    late = lifetime.Loans(LOANS["age"], LOANS["exit"], entries=LOANS["entry"]).life_table()
    censored = late.curve(prepayment="censored")
    assert [point.cumulative_default for point in censored.points] == close(expected["kaplan_meier"])
    assert censored.predicted([0.1, 0.2]) == close(np.array([0.1, 0.28]))
    survival = 1 - np.array(expected["kaplan_meier"])
    assert late.after(3).curve(prepayment="censored").estimate(9).value == close(
        1 - survival[8] / survival[2]
    )
    tables = loans.life_tables(np.where(LOANS["pd"] > 0.3, "weak", "strong"))
    assert tables["weak"].ages[0].at_risk == (LOANS["pd"] > 0.3).sum()


@pytest.mark.parametrize("expected", R["scores"], ids=lambda case: str(case["horizon"]))
def test_the_auc_and_the_brier_score_at_a_horizon(expected):
    loans, horizon = lifetime.Loans(LOANS["age"], LOANS["exit"]), expected["horizon"]
    assert loans.auc(LOANS["pd"], horizon).value == close(expected["auc"])
    assert loans.auc(-LOANS["pd"], horizon, direction="higher_is_safer").value == close(expected["auc"])
    assert loans.brier(LOANS["pd"], horizon).value == close(expected["brier"])


def test_the_level_from_a_panel_from_rows_and_from_curves():
    rows = LOANS.loc[LOANS.index.repeat(LOANS["age"])]
    ages = rows.groupby(level=0).cumcount() + 1
    exits, pds = rows["exit"].where(ages == rows["age"], "open"), np.full(len(rows), 0.04)
    panel, defaults = lifetime.LoanPanel(rows.index, ages, exits), (exits == "default").sum()
    table = lifetime.Loans(LOANS["age"], LOANS["exit"]).life_table()
    assert (panel.life_table(), panel.set_aside()) == (table, 0)
    by_curve = lifetime.LevelBacktest.from_curves(
        [(table, lifetime.TermStructure.from_conditional([0.04] * 20))]
    )
    for backtest in (panel.backtest(pds), lifetime.LevelBacktest(ages, pds, exits == "default"), by_curve):
        assert backtest.overall().ratio() == close(defaults / pds.sum()) and backtest.unpredicted() == 0
        assert backtest.test().p_value == close(stats.binom.sf(defaults - 1, len(rows), 0.04))
        first = (exits[ages == 1] == "default").sum()
        assert backtest.by_age()[0].defaults == first
        assert backtest.test(age=1).p_value == close(stats.binom.sf(first - 1, len(LOANS), 0.04))


def test_staging():
    stages = {"a": [1, 1, 1], "b": [1, 2, 3], "c": [2, 2, 3], "d": [1, 3, 3], "e": [2, 1, 1]}
    panel = lifetime.StagePanel(
        np.repeat(list(stages), 3), [0, 6, 12] * 5, np.concatenate(list(stages.values()))
    )
    assert panel.moves()[0].counts == ((1, 1, 1, 0), (1, 1, 0, 0), (0, 0, 0, 0))
    assert lifetime.StageMoves.pooled(panel.moves()).estimate(2, 3).value == 2 / 4
    rates = lifetime.StageRates((3, 2), (2, 1))
    assert (panel.default_rates(), panel.pooled_rates()) == ({0: rates}, ([0], rates))
    warnings = panel.warnings()
    assert (warnings.months, warnings.mean_months(), warnings.median_months()) == ([0, 6, 12], 9, 9)
    assert warnings.straight_from_stage_1().value == close(1 / 3)
    rates = lifetime.StageRates((1200, 9), (150, 5))
    assert rates.test().p_value == close(R["stages"])
    assert ends(rates.ratio()) == close(
        list(stats.contingency.relative_risk(5, 150, 9, 1200).confidence_interval())
    )


def test_expected_credit_loss():
    discounting, marginal = lifetime.Discounting(0.05, 2), np.array([0.01, 0.02, 0.015, 0.01])
    ead = lifetime.exposures(1000, 4, discounting, repayment="linear")
    assert ead == close(np.array([1000, 750, 500, 250]))
    losses = marginal * 0.4 * ead / 1.05 ** (np.arange(1, 5) / 2)
    base, bad = (lifetime.Ecl(times * marginal, [0.4], ead, discounting) for times in (1, 3))
    assert [base.for_stage(stage) for stage in (1, 2, 3)] == close([losses[:2].sum(), losses.sum(), 400])
    assert lifetime.Ecl.weighted([base, bad], [0.75, 0.25]).lifetime == close(1.5 * losses.sum())
    found = lifetime.reconcile([10, 20, 30], [12, 20, 25], listed=1)
    assert (found.total.difference, found.gross, found.largest[0][0]) == (3, 7, 2)


def test_booked_against_realised_loss(rng):
    exposures = rng.uniform(50, 150, 500)
    expected, realised = 0.02 * exposures, 0.5 * exposures * (rng.random(500) < 0.05)
    backtest, gaps = lifetime.LossBacktest(expected, realised, exposures=exposures), realised - expected
    assert backtest.ratio().value == close(realised.sum() / expected.sum())
    assert backtest.test(method="normal").p_value == close(stats.norm.sf(gaps.sum() / np.linalg.norm(gaps)))
    assert backtest.large_loss == close(np.average(exposures, weights=expected))
    assert lifetime.LossBacktest(expected, realised).large_loss == realised.max()


@pytest.mark.parametrize(
    ("call", "text"),
    [
        (lambda: lifetime.Loans([1, 2], ["open", "lost"]), r"exits\[1\] is 'lost'"),
        (lambda: lifetime.Loans([1, 2.5], ["open"] * 2), r"ages\[1\] is 2.5"),
        (lambda: lifetime.Loans([1, 2], ["open"]), "has 1"),
        (lambda: lifetime.StagePanel([1, 1], [0, 1], [1, 4]), r"stages\[1\] is 4"),
        (lambda: lifetime.Migration.from_pairs([0], [9], lifetime.Scale(2)), "9"),
    ],
)
def test_a_bad_argument_is_named(call, text):
    with pytest.raises(cv.Error, match=text):
        call()
