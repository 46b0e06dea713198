"""`scorecard` against statsmodels and the formulas, and its estimators inside scikit-learn."""

import inspect
import os
import pickle
from pathlib import Path

import duckdb
import numpy as np
import pandas as pd
import polars as pl
import pytest
import statsmodels.api as sm
from conftest import EXAMPLES, close, oracle
from scipy import special
from sklearn.base import clone, is_classifier
from sklearn.linear_model import LogisticRegression
from sklearn.metrics import roc_auc_score
from sklearn.model_selection import GridSearchCV, KFold, cross_val_predict
from sklearn.pipeline import make_pipeline

import credit_validation as cv
from credit_validation import scorecard
from credit_validation.scorecard import Binning, ScorecardClassifier

X = pd.read_csv(EXAMPLES / "applications.csv")
Y = X.pop("default")


def woe(groups):
    bad, good = Y.groupby(groups).transform("sum"), (1 - Y).groupby(groups).transform("sum")
    return np.log(good / (1 - Y).sum() / (bad / Y.sum())).to_numpy()


def test_binning_gives_the_weights_of_evidence_of_its_bins():
    binning = Binning(max_bins=4, by_column={"age": {"cuts": [30, 45]}})
    encoded = binning.fit_transform(X, Y)
    assert encoded[:, 0] == close(woe(np.digitize(X["age"], [30, 45])))
    cuts = binning.bins_["income"].partition.cuts
    assert len(cuts) <= 3 and X["income"].isna().any()
    assert encoded[:, 1] == close(woe(np.where(X["income"].isna(), -1, np.digitize(X["income"], cuts))))
    assert encoded[:, 3] == close(woe(X["housing"]))
    for same in (X[X.columns[::-1]], X.to_numpy(), pl.from_pandas(X), X.to_dict("list")):
        assert np.array_equal(binning.transform(same), encoded)
    assert np.array_equal(pickle.loads(pickle.dumps(binning)).transform(X), encoded)
    means = Binning(target="continuous", cuts=[40]).fit_transform(X[["age"]], X["utilisation"])
    assert means[:, 0] == close(X["utilisation"].groupby(X["age"] >= 40).transform("mean").to_numpy())


def test_binning_has_every_rule_with_its_default():
    rules, own = (inspect.signature(each).parameters for each in (scorecard.BinningRules, Binning))
    assert {name: own[name].default for name in rules} == {name: rule.default for name, rule in rules.items()}


def test_the_default_rules_are_those_of_the_command():
    report, bins = cv.validate_factors(X.assign(default=Y)), Binning().fit(X, Y).bins_
    for name in X:
        assert bins[name].information_value == report.find("information_value", factor=name)["value"]


def test_the_classifier_is_a_logistic_model_of_the_weights_of_evidence():
    model = ScorecardClassifier(base_score=500, odds=20, points_to_double=40).fit(X, Y)
    expected = sm.Logit(Y, sm.add_constant(Binning().fit_transform(X, Y))).fit(disp=False).predict()
    assert model.predict_proba(X) == close(np.column_stack([1 - expected, expected]), 1e-7)
    assert np.array_equal(model.predict(X), expected > 0.5)
    scores = 500 + 40 * np.log2((1 - expected) / expected / 20)
    assert pickle.loads(pickle.dumps(model)).transform(X)[:, 0] == close(scores, 1e-7)
    chosen = ScorecardClassifier(selection="marginal_information").fit(X, Y).model_
    assert chosen.terms[0].name == "utilisation" and "region" not in [term.name for term in chosen.terms]


def test_the_estimators_work_inside_scikit_learn():
    pipeline = make_pipeline(Binning(max_bins=5), LogisticRegression()).set_output(transform="pandas")
    assert list(clone(pipeline).fit(X, Y)[-1].feature_names_in_) == list(X)
    model = ScorecardClassifier(Binning())
    search = GridSearchCV(model, {"binning__max_bins": [2, 6]}, scoring="roc_auc", cv=3, error_score="raise")
    best = search.fit(X, Y).best_estimator_
    assert is_classifier(best) and repr(best) == "ScorecardClassifier(binning=Binning(max_bins=6))"
    assert not hasattr(model.binning, "bins_")


def test_the_estimators_name_what_is_wrong():
    with pytest.raises(ValueError, match="not fitted"):
        ScorecardClassifier().predict(X)
    with pytest.raises(cv.DataError, match='column "housing": .*boat'):
        Binning().fit(X, Y).transform(X.assign(housing="boat"))
    assert not Binning(unseen="neutral").fit(X, Y).transform(X.assign(housing="boat"))[:, 3].any()
    with pytest.raises(cv.DataError, match="lacks the columns age"):
        Binning().fit(X, Y).transform(X.drop(columns="age"))
    with pytest.raises(cv.DataError, match=r"y\[0\] is 44"):
        Binning().fit(X, X["age"])
    with pytest.warns(cv.ValidationWarning, match='"constant" has only one bin'):
        ScorecardClassifier().fit(X.assign(constant=1), Y)


def test_bins_and_scorecards_are_saved_as_json():
    model = ScorecardClassifier().fit(X, Y)
    means = scorecard.BinningRules().fit_continuous(X["age"], X["utilisation"])
    for saved in (model.scorecard_, model.binning_.bins_["income"], means):
        assert type(saved).from_json(saved.to_json()) == saved
    partition = model.binning_.bins_["housing"].partition
    assert partition.factor(["rent", "own"]).labels() == ["rent", "own"]
    counted = partition.count(X["housing"])
    assert dict(zip(counted.labels, counted.counts, strict=True)) == X["housing"].value_counts().to_dict()


def test_models_of_categories():
    factors, folds = X[["housing", "region"]], np.arange(3000) // 1000
    dummies = pd.get_dummies(factors, drop_first=True, dtype=float)
    exact = LogisticRegression(C=np.inf, solver="newton-cholesky", tol=1e-12)
    expected = cross_val_predict(exact, dummies, Y, cv=KFold(3), method="predict_proba")[:, 1]
    checked = scorecard.cross_validate(factors, Y, fold_of_row=folds, coding="dummy")
    assert checked.pds == close(expected, 1e-6)
    assert checked.folds[0].auc == close(roc_auc_score(Y[:1000], expected[:1000]))
    blocks = scorecard.fit_blocks([X[["housing"]], X[["region"]]], Y, "staged")
    assert blocks.blocks[0].pds(factors) == close(Y.groupby(X["housing"]).transform("mean").to_numpy(), 1e-7)
    # Against a model that knows nothing, the marginal information is the whole information value.
    (missed,) = scorecard.marginal_information(X[["housing"]], [Y.mean()] * 3000, Y)
    assert missed.value == close(woe(X["housing"])[Y == 0].mean() - woe(X["housing"])[Y == 1].mean())


def test_scales_shapes_and_third_parties(rng):
    assert scorecard.Scale.doubling(600, 50, 20).score(1 / 101) == close(620)
    assert scorecard.Scale(100, 10).pd(110) == close(special.expit(-1))
    values = np.arange(-100, 101)
    shape = scorecard.BinningRules(trend="u_shaped").u_shape_test(values, values**2)
    assert abs(shape.turning_point) <= 10 and shape.test.p_value < 0.001
    own, parent = rng.normal(size=(2, 4000))
    defaulted = rng.random(4000) < special.expit(np.minimum(own, (own + parent) / 2) - 1)
    fit = scorecard.ThirdPartySupport.fit(own, parent, defaulted, "higher_is_riskier", "by_score")
    expected = sm.Logit(defaulted, sm.add_constant(own)).fit(disp=False)
    assert fit.own.coefficients.values == close(expected.params, 1e-7)
    weak, strong = fit.pds([1, 1], [1, -3])
    assert strong < weak


def test_weighted_and_held_out_bins(rng):
    rules, copies = scorecard.BinningRules(), rng.integers(1, 4, 3000)
    weighted = rules.fit_weighted(X["age"], Y, copies, weight_kind="frequency")
    assert weighted.partition == rules.fit(X["age"].repeat(copies), Y.repeat(copies)).partition
    # A column of random codes ranks no better than chance on rows that its bins have not seen.
    error = ((1 / Y.sum() + 1 / (1 - Y).sum()) / 12) ** 0.5
    assert abs(rules.hold_out(rng.integers(0, 500, 3000).astype(str), Y).auc - 0.5) < 4 * error


@pytest.mark.parametrize("name", ["hook", "rising"])
def test_the_spline_test_is_rs_glm_on_its_basis(name):
    case = oracle("splines")[name]
    rules = scorecard.BinningRules(special_values=[-999])
    found = rules.spline_test([*case["values"], np.nan, -999], [*case["defaulted"], 1, 1])
    accepted = []
    for ours, theirs in zip(found.knots, case["knots"], strict=True):
        for field, expected in theirs.items():
            assert getattr(ours, field) == close(expected, 1e-7)
        assert ours.is_accepted == (np.prod(theirs["coefficients"]) < 0 and max(theirs["p_values"]) < 0.05)
        accepted += [(theirs["deviance"], theirs["value"])] * ours.is_accepted
    assert found.turning_point == (close(min(accepted)[1]) if name == "hook" else None)
    with pytest.raises(cv.UndefinedError, match="no knot"):
        rules.spline_test([1, 1, 1, 1], [0, 1, 0, 1])


@pytest.mark.skipif("CV_DATA" not in os.environ, reason="it needs the papers' data")
def test_the_spline_test_finds_the_knot_in_the_help_of_pdtoolkit():
    loans = pd.read_csv(Path(os.environ["CV_DATA"]) / "german_numeric.csv")
    found = scorecard.BinningRules().spline_test(loans["amount"], loans["default"])
    # The examples of ush.test and ush.bin: no knot is significant, and this is the best that turns.
    turning = [knot for knot in found.knots if np.prod(knot.coefficients) < 0]
    assert found.turning_point is None
    assert round(min(turning, key=lambda knot: knot.deviance).value, 3) == 2992.579


def awkward(frame):
    """Names and labels that need quoting, a special value, and missing values of both kinds."""
    housing = frame["housing"].replace({"own": "owner's"}).mask(frame.index % 11 == 0)
    age = frame["age"].mask(frame.index % 13 == 0, -999)
    return frame.assign(age=age, housing=housing).rename(
        columns={"utilisation": 'use "now"', "region": "group"}
    )


def in_duckdb(sql, frame, nan_to_null=True):
    loans = pl.from_pandas(frame, nan_to_null=nan_to_null)  # noqa: F841
    return np.array([score for (score,) in duckdb.sql(f"SELECT {sql} FROM loans").fetchall()], float)


@pytest.mark.parametrize("rounding", ["exact", "whole"])
@pytest.mark.parametrize("unseen", ["neutral", "riskiest", "refuse"])
def test_the_sql_gives_the_same_bits_in_duckdb(rounding, unseen):
    rows = awkward(X)
    binning = Binning(special_values=[-999, -998], unseen=unseen)
    model = ScorecardClassifier(binning, rounding=rounding).fit(rows, Y)
    sql, scores = model.to_sql(), model.transform(rows)[:, 0]
    assert np.array_equal(in_duckdb(sql, rows), scores)
    assert np.array_equal(in_duckdb(sql, rows, nan_to_null=False), scores)
    for name, value in [("age", -998), ("age", np.nan), ("housing", "boat")]:
        strange = rows.head(20).assign(**{name: value})
        expected = np.full(20, np.nan) if unseen == "refuse" else model.transform(strange)[:, 0]
        assert np.array_equal(in_duckdb(sql, strange), expected, equal_nan=True)
    with pytest.raises(cv.DataError, match="none is called age"):
        model.scorecard_.to_sql({})
