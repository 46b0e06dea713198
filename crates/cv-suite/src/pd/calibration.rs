//! Are the PDs at the right level?

use cv_calib::{Brier, CalibrationLine, GradeTest, IntervalMethod, NullDistribution, Power, SampleRole};
use cv_core::Alternative::{Greater, Less, TwoSided};
use cv_core::table::{Labels, Role};
use cv_core::{Correlation, Error, Grade, Result};
use cv_report::{Scope, Verdict};

use super::portfolio::{Outcomes, Portfolio, Slice, Tally};
use crate::draft::{Draft, part};
use crate::groups::Rows;

/// On more loans than this the calibration line is fitted to their groups, which is much quicker.
const MAX_LOANS_IN_A_FIT: u64 = 200_000;
/// The groups of a file without grades.
pub(super) const BANDS: usize = 10;

pub(super) fn record(draft: &mut Draft, portfolio: &Portfolio, rho: Option<Correlation>) {
    for (role, slices) in portfolio.splits() {
        let labels = role.and_then(|role| portfolio.table.labels(role));
        let mut rows = None;
        for (i, (slice, brier)) in slices.iter().zip(briers(portfolio, labels, slices.len())).enumerate() {
            counted(draft, portfolio, &slice.scope, &slice.total());
            graded(draft, portfolio, slice, rho);
            let Some(brier) = brier else { continue };
            let n = slice.total().obligors;
            let mut at = draft.at(&slice.scope, n);
            at.value("brier", part(&brier, |brier| Ok(brier.score())));
            at.value("brier_skill", part(&brier, Brier::skill));
            at.test("spiegelhalter", part(&brier, |brier| brier.spiegelhalter(TwoSided)));

            let (is_headline, scale) =
                (role.is_none() || slice.scope == portfolio.focus().scope, portfolio.scale(slice));
            let fits_loans = is_headline && n <= MAX_LOANS_IN_A_FIT;
            let loans = match (portfolio.pds, portfolio.outcomes) {
                (Some(pds), Outcomes::Loans(defaults)) if fits_loans || scale.is_none() => {
                    let rows = &rows.get_or_insert_with(|| Rows::by(labels))[i];
                    Some((rows.of(pds), rows.of(defaults)))
                }
                _ => None,
            };
            let bands = || cv_calib::quantile_groups(&loans.as_ref()?.0, &loans.as_ref()?.1, BANDS).ok();
            let Some(scale) = scale.or_else(bands) else { continue };
            whole_scale(draft, portfolio, slice, &scale, rho);
            if is_headline {
                headline(
                    draft,
                    portfolio,
                    slice,
                    &scale,
                    loans.as_ref().filter(|_| fits_loans).map(|(pds, defaults)| (&pds[..], &defaults[..])),
                );
            }
        }
    }
    portfolio.crossed.iter().for_each(|slice| counted(draft, portfolio, &slice.scope, &slice.total()));
    // The latest period's grades within each segment, which the test of homogeneity compares.
    for slice in portfolio.crossed.iter().rev().take(portfolio.segments.len()) {
        for ((_, scope), tally) in portfolio
            .grade_scopes(&slice.scope)
            .iter()
            .zip(&slice.grades)
            .filter(|(_, tally)| tally.obligors > 0)
        {
            let rate =
                cv_calib::rate_estimate(tally.counts(), draft.levels.confidence, IntervalMethod::Jeffreys);
            draft.at(scope, tally.obligors).estimate("default_rate", rate);
        }
    }
}

/// Each slice's Brier sums, if the file has PDs.
fn briers(portfolio: &Portfolio, labels: Option<&Labels>, slices: usize) -> Vec<Option<Result<Brier>>> {
    let Some(pds) = portfolio.pds else { return vec![None; slices] };
    let mut briers = match (portfolio.outcomes, labels) {
        (Outcomes::Loans(defaults), None) => vec![Brier::from_loans(pds, defaults)],
        (Outcomes::Loans(defaults), Some(labels)) => {
            Brier::by_group(pds, defaults, labels.codes()).unwrap_or_default()
        }
        (Outcomes::Pending(_), _) => Vec::new(),
        (Outcomes::Counts(obligors, defaults), _) => {
            let brier = |rows: &Rows| {
                Brier::from_grades(&Grade::from_columns(
                    &rows.of(obligors),
                    &rows.of(defaults),
                    &rows.of(pds),
                )?)
            };
            Rows::by(labels).iter().map(brier).collect()
        }
    };
    briers.resize(slices, Err(Error::undefined("the Brier score", "no obligors")));
    briers.into_iter().map(Some).collect()
}

/// The counts of a group that has obligors, and the tests of its mean PD.
fn counted(draft: &mut Draft, portfolio: &Portfolio, scope: &Scope, tally: &Tally) {
    if tally.obligors > 0 {
        one_group(draft, scope, portfolio.grade(tally).ok_or(tally.counts()));
    }
}

fn one_group(draft: &mut Draft, scope: &Scope, group: std::result::Result<Grade, cv_core::Counts>) {
    let (counts, levels) = (group.map_or_else(|counts| counts, |grade| grade.counts), draft.levels);
    let mut at = draft.at(scope, counts.obligors());
    at.value("defaults", Ok(counts.defaults() as f64));
    at.estimate("default_rate", cv_calib::rate_estimate(counts, levels.confidence, IntervalMethod::Jeffreys));
    let Ok(grade @ Grade { pd, .. }) = group else { return };
    at.value("mean_pd", Ok(pd.get()));
    let ratio = (pd.get() > 0.0).then(|| counts.defaults() as f64 / grade.expected_defaults());
    at.value("observed_to_expected", ratio.ok_or_else(|| Error::undefined("the ratio", "the PD is 0")));
    at.test("binomial", cv_calib::binomial(counts, pd, Greater));
    at.test("z_score", cv_calib::z_score(counts, pd, Greater));
    let jeffreys = at.test("jeffreys", cv_calib::jeffreys(counts, pd, Greater));
    if counts.defaults() == 0 && jeffreys.verdict > Verdict::Green {
        (jeffreys.verdict, jeffreys.reason) =
            (Verdict::Green, Some("no default occurred, so the small p-value comes from the prior".into()));
    }
    at.unjudged("conservatism", cv_calib::binomial(counts, pd, Less));
    // Where Jeffreys rejects without a default, the first that counts is the binomial test's.
    let test = match GradeTest::Jeffreys.critical_defaults(counts.obligors(), pd, levels.significance) {
        Ok(Some(0)) => GradeTest::Binomial,
        _ => GradeTest::Jeffreys,
    };
    let detectable =
        Power::new(test, pd).significance(levels.significance).detectable_pd(counts.obligors(), levels.power);
    at.value("detectable_pd", detectable.map(f64::from)).method = Some(test.to_string());
}

/// Each grade of a slice.
fn graded(draft: &mut Draft, portfolio: &Portfolio, slice: &Slice, rho: Option<Correlation>) {
    let levels = draft.levels;
    let mut tested = Vec::new();
    for ((_, scope), tally) in portfolio.grade_scopes(&slice.scope).into_iter().zip(&slice.grades) {
        counted(draft, portfolio, &scope, tally);
        let Some(Grade { counts, pd, .. }) = portfolio.grade(tally).filter(|_| tally.obligors > 0) else {
            continue;
        };
        let mut id = if counts.defaults() == 0 { "binomial" } else { "jeffreys" };
        if let Some(rho) = rho {
            id = "correlated_binomial";
            let mut at = draft.at(&scope, tally.obligors);
            at.unjudged("correlated_conservatism", cv_calib::correlated_binomial(counts, pd, rho, Less));
            at.test(id, cv_calib::correlated_binomial(counts, pd, rho, Greater)).reason =
                pooling_note(portfolio, slice);
            if slice.scope == portfolio.focus().scope {
                let power =
                    Power::new(GradeTest::CorrelatedBinomial(rho), pd).significance(levels.significance);
                at.value(
                    "detectable_pd_correlated",
                    power.detectable_pd(tally.obligors, levels.power).map(f64::from),
                );
            }
        }
        tested.push((id, scope));
    }
    draft.holm(tested);
}

/// The test of conservatism that counts: the correlated one, if it ran.
pub(super) fn conservatism_id(draft: &Draft, scope: &Scope) -> &'static str {
    if draft.get("correlated_conservatism", scope).is_some() {
        "correlated_conservatism"
    } else {
        "conservatism"
    }
}

fn pooling_note(portfolio: &Portfolio, slice: &Slice) -> Option<String> {
    let is_pooled = portfolio.periods.len() > 1 && slice.scope.get(Role::Period.name()).is_none();
    is_pooled.then(|| "the pooled periods are given one factor, which makes the test lenient".to_owned())
}

fn whole_scale(
    draft: &mut Draft,
    portfolio: &Portfolio,
    slice: &Slice,
    scale: &[Grade],
    rho: Option<Correlation>,
) {
    let mut at = draft.at(&slice.scope, slice.total().obligors);
    let test = at.test("hosmer_lemeshow", cv_calib::hosmer_lemeshow(scale, SampleRole::Validation));
    test.method.iter_mut().for_each(|method| {
        *method += if portfolio.grades.is_empty() { ", on PD deciles" } else { ", on grades" }
    });
    at.test(
        "underestimation_hosmer_lemeshow",
        cv_calib::underestimation_hosmer_lemeshow(scale, NullDistribution::Adjusted),
    );
    if let Some(rho) = rho {
        at.unjudged("correlated_conservatism", cv_calib::correlated_portfolio(scale, rho, Less));
        at.test("correlated_portfolio", cv_calib::correlated_portfolio(scale, rho, Greater)).reason =
            pooling_note(portfolio, slice);
    }
}

/// What only the whole file and the latest period get.
fn headline(
    draft: &mut Draft,
    portfolio: &Portfolio,
    slice: &Slice,
    scale: &[Grade],
    loans: Option<(&[f64], &[bool])>,
) {
    let confidence = draft.levels.confidence;
    let line = match loans {
        Some((pds, defaults)) => CalibrationLine::from_loans(pds, defaults, confidence),
        None => CalibrationLine::from_grades(scale, confidence),
    };
    let mut at = draft.at(&slice.scope, slice.total().obligors);
    let intercept = part(&line, |line| Ok((line.intercept.clone(), line.intercept_test.clone())));
    for (id, estimate) in [
        ("calibration_intercept", intercept),
        ("calibration_slope", line.map(|line| (line.slope, line.slope_test))),
    ] {
        let fitted_to =
            if loans.is_some() { ", fitted to the loans" } else { ", fitted to the groups' mean PDs" };
        at.tested_estimate(id, estimate).method.iter_mut().for_each(|method| *method += fitted_to);
    }
    if portfolio.grades.is_empty() {
        (1..)
            .zip(scale)
            .for_each(|(band, &grade)| one_group(draft, &slice.scope.with("bin", band), Ok(grade)));
    }
}
