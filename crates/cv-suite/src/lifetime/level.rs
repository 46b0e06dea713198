//! The level of the term structure: overall, at each age, and in each group.

use cv_core::{Alternative, Error, Result, TestResult};
use cv_lifetime::{Level, LevelBacktest, LevelMethod};
use cv_report::Scope;

use super::book::Book;
use super::curves::{Curves, Group};
use super::prediction::Prediction;
use crate::draft::Draft;
use crate::groups::names;
use crate::words::counted;

/// IFRS 9 asks for unbiased estimates, so a PD that is too high is a fault too.
const SIDE: Alternative = Alternative::TwoSided;
const METHOD: LevelMethod = LevelMethod::PoissonBinomial;

pub(super) fn record(draft: &mut Draft, book: &Book, curves: &Curves, prediction: &Prediction) -> Result<()> {
    let (whole, mut family) = (&curves.whole, Vec::new());
    let backtest = prediction.backtests(book, &book.groups(None), 1)?.remove(0);
    if backtest.overall().at_risk == 0 {
        return Err(Error::invalid(
            "term structure",
            "it ends before the first age at which a loan is at risk",
        ));
    } else if backtest.unpredicted() > 0 {
        draft.warn(format!(
            "the tests leave out {} beyond the end of the term structure",
            counted(backtest.unpredicted(), "loan-period")
        ));
    }
    test(draft, &whole.scope, &backtest.overall(), backtest.test(SIDE, METHOD));
    predicted(draft, whole, &backtest)?;
    for (level, age) in backtest.by_age().iter().zip(1..).filter(|(level, _)| level.at_risk > 0) {
        test(draft, &whole.at(age), level, backtest.test_at(age, SIDE, METHOD));
        family.push(whole.at(age));
    }
    for (role, groups) in &curves.splits {
        let backtests =
            prediction.backtests(book, &book.groups(Some(*role)), names(book.table, *role).len())?;
        for (group, backtest) in groups.iter().map(|group| (group, &backtests[group.code])) {
            test(draft, &group.scope, &backtest.overall(), backtest.test(SIDE, METHOD));
            predicted(draft, group, backtest)?;
            family.push(group.scope.clone());
        }
    }
    draft.holm(family.into_iter().map(|scope| ("level_test", scope)));
    Ok(())
}

/// Only the overall test is judged as it stands. The others are once they are adjusted for their number.
fn test(draft: &mut Draft, scope: &Scope, level: &Level, test: Result<TestResult>) {
    let mut at = draft.at(scope, level.at_risk);
    at.value("tested_defaults", Ok(level.defaults as f64));
    at.value("expected_defaults", Ok(level.expected));
    let result = if *scope == Scope::default() {
        at.test("level_test", test)
    } else {
        at.unjudged("level_test", test)
    };
    result.value = level.ratio().ok();
}

/// The predicted curve, for as long as every loan at risk has a prediction.
fn predicted(draft: &mut Draft, group: &Group, backtest: &LevelBacktest) -> Result<()> {
    let (levels, pds) = (backtest.by_age(), backtest.mean_pds());
    for (point, cumulative) in group.curve.points.iter().zip(group.curve.predicted(&pds)?) {
        let (age, at_risk) = (point.counts.age, point.counts.at_risk);
        if levels[age as usize - 1].at_risk < at_risk {
            break;
        } else if draft.get("cumulative_default", &group.at(age)).is_some() {
            let mut at = draft.at(&group.at(age), at_risk);
            at.value("predicted_default", Ok(cumulative));
            if group.scope == Scope::default() {
                at.value("predicted_conditional", Ok(pds[age as usize - 1]));
            }
        }
    }
    Ok(())
}
