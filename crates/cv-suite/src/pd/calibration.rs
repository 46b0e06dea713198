//! Are the PDs at the right level?

use std::borrow::Cow;
use std::sync::OnceLock;

use cv_calib::{Brier, CalibrationLine, GradeTest, IntervalMethod, NullDistribution, Power, SampleRole};
use cv_core::Alternative::{Greater, Less, TwoSided};
use cv_core::sampling::{Sampling, WeightKind};
use cv_core::table::{Labels, Role};
use cv_core::{Confidence, Correlation, Error, Grade, Result};
use cv_report::{Scope, Verdict};

use super::portfolio::{Outcomes, Portfolio, Slice, Tally};
use crate::draft::{Draft, part};
use crate::groups::Rows;

/// On more loans than this the calibration line is fitted to their groups, which is much quicker.
const MAX_LOANS_IN_A_FIT: u64 = 200_000;
/// The groups of a file without grades.
pub(super) const BANDS: usize = 10;

pub(super) fn record(draft: &mut Draft, portfolio: &Portfolio, rho: Option<Correlation>) {
    let repeated = portfolio.copies().map(|_| portfolio.counts_by_row());
    for (role, slices) in portfolio.splits() {
        let labels = role.and_then(|role| portfolio.table.labels(role));
        let (rows, briers) = (OnceLock::new(), briers(portfolio, repeated.as_ref(), labels, slices.len()));
        draft.in_parallel(
            &slices.iter().zip(briers).enumerate().collect::<Vec<_>>(),
            |draft, &(i, (slice, ref brier))| {
                counted(draft, portfolio, &slice.scope, &slice.total());
                graded(draft, portfolio, slice, rho);
                let Some(brier) = brier else { return };
                let n = slice.total().obligors;
                let mut at = draft.at(&slice.scope, n);
                at.value("brier", part(brier, |brier| Ok(brier.score())));
                at.value("brier_skill", part(brier, Brier::skill));
                at.test("spiegelhalter", part(brier, |brier| brier.spiegelhalter(TwoSided)));

                let (is_headline, scale) =
                    (role.is_none() || slice.scope == portfolio.focus().scope, portfolio.scale(slice));
                let fits_loans = is_headline && n <= MAX_LOANS_IN_A_FIT;
                let loans = match (portfolio.pds, portfolio.outcomes) {
                    (Some(pds), Outcomes::Loans(defaults)) if fits_loans || scale.is_none() => {
                        let rows = &rows.get_or_init(|| Rows::by(labels))[i];
                        Some(Loans {
                            pds: rows.of(pds),
                            defaults: rows.of(defaults),
                            copies: portfolio.copies().map(|copies| rows.of(copies)),
                        })
                    }
                    _ => None,
                };
                let bands = || loans.as_ref()?.bands().ok();
                let Some(scale) = scale.or_else(bands) else { return };
                whole_scale(draft, portfolio, slice, &scale, rho);
                if is_headline {
                    headline(draft, portfolio, slice, &scale, loans.as_ref().filter(|_| fits_loans), rho);
                }
            },
        );
    }
    draft.in_parallel(&portfolio.crossed, |draft, slice| {
        counted(draft, portfolio, &slice.scope, &slice.total())
    });
    for slice in portfolio
        .latest_segments()
        .iter()
        .filter(|slice| slice.total().obligors > 0 && !portfolio.periods.is_empty())
    {
        if let Some((rho, pooled)) = rho.zip(portfolio.grade(&slice.total())) {
            let test =
                cv_calib::correlated_portfolio(&portfolio.scale(slice).unwrap_or(vec![pooled]), rho, Greater);
            draft.at(&slice.scope, pooled.counts.obligors()).test("correlated_portfolio", test);
        }
    }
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

/// Some loans, each of which may occur several times.
struct Loans<'a> {
    pds: Cow<'a, [f64]>,
    defaults: Cow<'a, [bool]>,
    copies: Option<Cow<'a, [f64]>>,
}

impl Loans<'_> {
    fn each(&self, copies: &[f64]) -> Result<Vec<Grade>> {
        let obligors: Vec<u64> = copies.iter().map(|&copies| copies as u64).collect();
        let defaults: Vec<u64> = obligors
            .iter()
            .zip(&*self.defaults)
            .map(|(&all, &defaulted)| all * u64::from(defaulted))
            .collect();
        Grade::from_columns(&obligors, &defaults, &self.pds)
    }

    fn bands(&self) -> Result<Vec<Grade>> {
        let Some(copies) = &self.copies else {
            return cv_calib::quantile_groups(&self.pds, &self.defaults, BANDS);
        };
        let sampling = Sampling::independent(copies.len()).weighted(copies, WeightKind::Frequency)?;
        let cuts = cv_calib::quantile_cuts(&self.pds, &sampling, BANDS)?;
        let mut bands = vec![Vec::new(); cuts.len() + 1];
        self.each(copies)?
            .into_iter()
            .for_each(|loan| bands[cuts.partition_point(|&cut| cut < loan.pd.get())].push(loan));
        bands.iter().filter(|band| !band.is_empty()).map(|band| cv_calib::portfolio(band)).collect()
    }

    fn line(&self, confidence: Confidence) -> Result<CalibrationLine> {
        match &self.copies {
            Some(copies) => CalibrationLine::from_grades(&self.each(copies)?, confidence),
            None => CalibrationLine::from_loans(&self.pds, &self.defaults, confidence),
        }
    }
}

/// Each slice's Brier sums, if the file has PDs.
fn briers(
    portfolio: &Portfolio,
    repeated: Option<&(Vec<u64>, Vec<u64>)>,
    labels: Option<&Labels>,
    slices: usize,
) -> Vec<Option<Result<Brier>>> {
    let Some(pds) = portfolio.pds else { return vec![None; slices] };
    let outcomes =
        repeated.map_or(portfolio.outcomes, |(obligors, defaults)| Outcomes::Counts(obligors, defaults));
    let mut briers = match (outcomes, labels) {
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
    let scopes = portfolio.grade_scopes(&slice.scope).into_iter().map(|grade| grade.1).zip(&slice.grades);
    let grades: Vec<(Scope, &Tally)> = scopes.filter(|(_, tally)| tally.obligors > 0).collect();
    grades.iter().for_each(|(scope, tally)| counted(draft, portfolio, scope, tally));
    let rated = grades.into_iter().filter_map(|(scope, tally)| Some((scope, portfolio.grade(tally)?)));
    together(draft, portfolio, slice, rated.collect(), rho);
}

/// The correlated tests of a slice's grades or bands, and the test of them all that allows for their number.
fn together(
    draft: &mut Draft,
    portfolio: &Portfolio,
    slice: &Slice,
    groups: Vec<(Scope, Grade)>,
    rho: Option<Correlation>,
) {
    let (levels, mut tested) = (draft.levels, Vec::new());
    for (scope, Grade { counts, pd, .. }) in groups {
        let mut id = if counts.defaults() == 0 { "binomial" } else { "jeffreys" };
        if let Some(rho) = rho {
            id = "correlated_binomial";
            let mut at = draft.at(&scope, counts.obligors());
            at.unjudged("correlated_conservatism", cv_calib::correlated_binomial(counts, pd, rho, Less));
            at.test(id, cv_calib::correlated_binomial(counts, pd, rho, Greater)).reason =
                pooling_note(portfolio, slice);
            if slice.scope == portfolio.focus().scope {
                let power =
                    Power::new(GradeTest::CorrelatedBinomial(rho), pd).significance(levels.significance);
                at.value(
                    "detectable_pd_correlated",
                    power.detectable_pd(counts.obligors(), levels.power).map(f64::from),
                );
            }
        }
        tested.push((id, scope));
    }
    draft.holm(tested);
}

/// The test of conservatism that counts: the robust or else the correlated one, if it ran.
pub(super) fn conservatism_id(draft: &Draft, scope: &Scope) -> &'static str {
    draft.first_of(&["conservatism_robust", "correlated_conservatism", "conservatism"], scope)
}

pub(super) fn pooling_note(portfolio: &Portfolio, slice: &Slice) -> Option<String> {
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
    loans: Option<&Loans>,
    rho: Option<Correlation>,
) {
    let confidence = draft.levels.confidence;
    let line =
        loans.map_or_else(|| CalibrationLine::from_grades(scale, confidence), |loans| loans.line(confidence));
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
        let bands: Vec<(Scope, Grade)> =
            (1..).zip(scale).map(|(band, &grade)| (slice.scope.with("bin", band), grade)).collect();
        bands.iter().for_each(|(scope, grade)| one_group(draft, scope, Ok(*grade)));
        together(draft, portfolio, slice, bands, rho);
    }
}
