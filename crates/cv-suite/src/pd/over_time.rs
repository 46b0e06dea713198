//! The tests across periods, for the portfolio, each segment and each grade.

use cv_calib::{Level, NormalTestForm, TrafficLights, normal_test_of_levels, overlap_difference};
use cv_core::table::Role;
use cv_core::{Alternative, Grade, moments};
use cv_discrim::RobustAuc;
use cv_report::Scope;

use super::dependence::Dependence;
use super::portfolio::{Portfolio, Slice, Tally};
use super::robust_level::{Levels, LongRuns};
use super::robust_ranking::Aucs;
use crate::draft::{Draft, part};
use crate::groups::names;
use crate::weights;

pub(super) fn record(
    draft: &mut Draft,
    portfolio: &Portfolio,
    dependence: &Dependence,
    (levels, long_runs): (&Levels, &LongRuns),
    aucs: &Aucs,
) {
    if portfolio.periods.len() < 2 {
        return;
    }
    let (whole, grades) = (Scope::default(), portfolio.grade_scopes(&Scope::default()));
    let mut one = |scope: &Scope, tallies: &mut dyn Iterator<Item = Tally>| {
        series(draft, (portfolio, dependence), levels, scope, tallies)
    };
    one(&whole, &mut portfolio.periods.iter().map(Slice::total));
    for (i, segment) in portfolio.segments.iter().enumerate() {
        one(
            &segment.scope,
            &mut portfolio.crossed.iter().skip(i).step_by(portfolio.segments.len()).map(Slice::total),
        );
    }
    for (i, (_, scope)) in grades.iter().enumerate() {
        one(scope, &mut portfolio.periods.iter().map(|period| period.grades[i]));
    }
    for scope in
        [whole].into_iter().chain(grades.into_iter().map(|grade| grade.1)).filter(|_| portfolio.pds.is_some())
    {
        long_run(draft, (portfolio, dependence), (levels, long_runs), &scope);
    }
    overlap(draft, portfolio, dependence);
    trend(draft, portfolio, dependence, aucs);
}

/// A scope's level in each period that it has obligors in, with the period's place.
fn by_period(portfolio: &Portfolio, levels: &Levels, scope: &Scope) -> (Vec<usize>, Vec<Level>) {
    let level = |(period, name)| Some((period, *levels.get(&scope.with(Role::Period.name(), name))?));
    names(portfolio.table, Role::Period).iter().enumerate().filter_map(level).unzip()
}

fn series(
    draft: &mut Draft,
    (portfolio, dependence): (&Portfolio, &Dependence),
    levels: &Levels,
    scope: &Scope,
    tallies: &mut dyn Iterator<Item = Tally>,
) {
    let (places, periods) = by_period(portfolio, levels, scope);
    let mean_rate = |periods: &[Level]| {
        cv_core::check::at_least("periods", periods.len(), 1)?;
        Ok(moments::mean(&periods.iter().map(|period| period.default_rate).collect::<Vec<_>>()))
    };
    let apart = |disjoint: &Vec<usize>| -> Vec<Level> {
        places
            .iter()
            .zip(&periods)
            .filter(|(place, _)| disjoint.contains(place))
            .map(|period| *period.1)
            .collect()
    };
    let apart = dependence.disjoint.as_ref().filter(|disjoint| !disjoint.is_empty()).map(apart);
    let test = |periods: &[Level], form| normal_test_of_levels(periods, Alternative::Greater, form);
    draft.at(scope, periods.len() as u64).value("long_run_default_rate", mean_rate(&periods));
    if let Some(apart) = &apart {
        draft.at(scope, apart.len() as u64).value("long_run_default_rate_disjoint", mean_rate(apart));
    }
    if portfolio.pds.is_none() {
        return;
    }
    let mut at = draft.at(scope, periods.len() as u64);
    at.test("normal_test", test(&periods, NormalTestForm::Basel));
    at.test("normal_test_t", test(&periods, NormalTestForm::StudentT));
    if !portfolio.is_sampled() {
        let grades: Vec<Grade> =
            tallies.filter(|tally| tally.obligors > 0).filter_map(|tally| portfolio.grade(&tally)).collect();
        at.test("traffic_lights", TrafficLights::default().test(&grades));
    }
    weights::lack(draft, scope, periods.len() as u64, &["traffic_lights"]);
    if let Some(apart) = &apart {
        draft
            .at(scope, apart.len() as u64)
            .test("normal_test_disjoint", test(apart, NormalTestForm::StudentT));
    }
}

/// Tests a group's long-run rate: by obligor where ids recur, and otherwise from the periods' levels.
fn long_run(
    draft: &mut Draft,
    (portfolio, dependence): (&Portfolio, &Dependence),
    (levels, long_runs): (&Levels, &LongRuns),
    scope: &Scope,
) {
    let has_ids = portfolio.table.column(Role::Id).is_some();
    let level = long_runs.get(scope).cloned().unwrap_or_else(|| {
        let (places, periods) = by_period(portfolio, levels, scope);
        Level::mean_of(&periods, |earlier, later| {
            if has_ids { 0.0 } else { dependence.overlap(places[earlier], places[later]) }
        })
    });
    let mut at = draft.at(scope, draft.get("long_run_default_rate", scope).map_or(0, |rate| rate.n));
    at.value("long_run_pd", part(&level, |level| Ok(level.mean_pd)));
    let finding = at.test("long_run_test", part(&level, |level| level.test(Alternative::Greater)));
    if let Ok(level) = level {
        (finding.value, finding.std_error) = (Some(level.default_rate - level.mean_pd), level.std_error);
        let assumed =
            "the file has no id, so its periods are taken to share their obligors and to have yearly windows";
        finding.reason = (!has_ids && dependence.disjoint.is_some()).then(|| assumed.to_owned());
    }
}

/// Compares the mean of all periods' rates with that of the periods that do not overlap.
fn overlap(draft: &mut Draft, portfolio: &Portfolio, dependence: &Dependence) {
    let disjoint =
        dependence.disjoint.as_ref().filter(|disjoint| !disjoint.is_empty() && dependence.sampling.repeats());
    let (Some(disjoint), Some(defaults), Some(periods)) =
        (disjoint, portfolio.defaults(), portfolio.table.labels(Role::Period))
    else {
        return;
    };
    let gap = overlap_difference(defaults, &dependence.sampling, periods.codes(), disjoint);
    let mut at = draft.at(&Scope::default(), portfolio.periods.len() as u64);
    let finding = at.unjudged(
        "overlap_difference",
        part(&gap, |gap| gap.test("the difference", 0.0, Alternative::TwoSided)),
    );
    if let (Ok(gap), Some(_)) = (gap, finding.p_value) {
        (finding.value, finding.std_error) = (Some(gap.value), gap.std_error);
    }
}

/// Tests for a fall of the AUC over the independent periods that have one.
fn trend(draft: &mut Draft, portfolio: &Portfolio, dependence: &Dependence, aucs: &Aucs) {
    let periods = dependence.independent_periods(portfolio.periods.len());
    let aucs = periods.iter().filter_map(|&period| aucs.get(&portfolio.periods[period].scope)?.clone().ok());
    let aucs: Vec<RobustAuc> = aucs.filter(|auc| auc.mean().std_error > Some(0.0)).collect();
    if aucs.len() >= 2 {
        draft
            .at(&Scope::default(), aucs.len() as u64)
            .test("auc_trend", RobustAuc::trend(&aucs, Alternative::Less));
    }
}
