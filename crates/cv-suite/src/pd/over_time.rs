//! The tests across periods, for the portfolio, each segment and each grade.

use cv_calib::{NormalTestForm, TrafficLights, long_run_rate, normal_test};
use cv_core::{Alternative, Counts, Grade, Weighting};
use cv_report::Scope;

use super::portfolio::{Portfolio, Slice, Tally};
use crate::draft::Draft;

pub(super) fn record(draft: &mut Draft, portfolio: &Portfolio) {
    if portfolio.periods.len() < 2 {
        return;
    }
    series(draft, portfolio, &Scope::default(), portfolio.periods.iter().map(Slice::total));
    for (i, segment) in portfolio.segments.iter().enumerate() {
        series(
            draft,
            portfolio,
            &segment.scope,
            portfolio.crossed.iter().skip(i).step_by(portfolio.segments.len()).map(Slice::total),
        );
    }
    for (i, (_, scope)) in portfolio.grade_scopes(&Scope::default()).iter().enumerate() {
        series(draft, portfolio, scope, portfolio.periods.iter().map(|period| period.grades[i]));
    }
}

fn series(draft: &mut Draft, portfolio: &Portfolio, scope: &Scope, periods: impl Iterator<Item = Tally>) {
    let periods: Vec<Tally> = periods.filter(|tally| tally.obligors > 0).collect();
    let counts: Vec<Counts> = periods.iter().map(Tally::counts).collect();
    let mut at = draft.at(scope, periods.len() as u64);
    at.value("long_run_default_rate", long_run_rate(&counts, Weighting::Periods));
    let Some(periods) = periods.iter().map(|tally| portfolio.grade(tally)).collect::<Option<Vec<Grade>>>()
    else {
        return;
    };
    at.test("normal_test", normal_test(&periods, Alternative::Greater, NormalTestForm::Basel));
    at.test("normal_test_t", normal_test(&periods, Alternative::Greater, NormalTestForm::StudentT));
    at.test("traffic_lights", TrafficLights::default().test(&periods));
}
