//! Calibration where rows have weights or share obligors.

use std::collections::HashMap;

use cv_calib::{GradeTest, Level, Power};
use cv_core::Alternative::{Greater, Less};
use cv_core::table::Role;
use cv_core::{Correlation, Counts, Grade, Probability, Result};
use cv_report::Scope;

use super::calibration::{BANDS, pooling_note};
use super::dependence::Dependence;
use super::portfolio::{Portfolio, Slice, Tally};
use crate::draft::Draft;
use crate::groups::{Rows, codes};
use crate::weights::{self, Drawn};

/// The level of each scope that has obligors.
pub(super) type Levels = HashMap<Scope, Level>;
/// The long-run level of the whole file and of each grade, if obligors recur in its periods.
pub(super) type LongRuns = HashMap<Scope, Result<Level>>;

const UNWEIGHTED: &[&str] = &[
    "jeffreys",
    "binomial",
    "z_score",
    "hosmer_lemeshow",
    "underestimation_hosmer_lemeshow",
    "spiegelhalter",
    "brier_skill",
    "calibration_intercept",
    "calibration_slope",
];

struct Recording<'r, 'a> {
    portfolio: &'r Portfolio<'a>,
    dependence: &'r Dependence<'a>,
    rho: Option<Correlation>,
    levels: Levels,
    long_runs: LongRuns,
}

/// Records the level of the whole file, the periods and the segments, and of the grades within the first two.
pub(super) fn record(
    draft: &mut Draft,
    portfolio: &Portfolio,
    dependence: &Dependence,
    rho: Option<Correlation>,
) -> Result<(Levels, LongRuns)> {
    let mut recording =
        Recording { portfolio, dependence, rho, levels: Levels::new(), long_runs: LongRuns::new() };
    let [period, segment, grade] =
        [Role::Period, Role::Segment, Role::Grade].map(|role| codes(portfolio.table, role));
    let (places, grades) = (&portfolio.places[..], portfolio.grades.len());
    let grade = move |row: usize| usize::from(places[grade(row)]);
    let (whole, segments) = (std::slice::from_ref(&portfolio.whole), portfolio.segments.len());
    recording.slices(draft, whole, |_| 0)?;
    recording.slices(draft, &portfolio.periods, period)?;
    recording.slices(draft, &portfolio.segments, segment)?;
    recording.slices(draft, &portfolio.crossed, |row| period(row) * segments + segment(row))?;
    recording.grades(draft, whole, grade)?;
    recording.grades(draft, &portfolio.periods, |row| period(row) * grades + grade(row))?;
    if portfolio.grades.is_empty() && draft.is_robust {
        recording.bands(draft)?;
    }
    if portfolio.is_sampled() {
        recording.briers(draft)?;
    }
    Ok((recording.levels, recording.long_runs))
}

impl Recording<'_, '_> {
    fn slices(
        &mut self,
        draft: &mut Draft,
        slices: &[Slice],
        group: impl Fn(usize) -> usize + Sync,
    ) -> Result<()> {
        self.groups(
            draft,
            slices.iter().map(|slice| (slice, slice.scope.clone(), slice.total())).collect(),
            group,
        )
    }

    fn grades(
        &mut self,
        draft: &mut Draft,
        slices: &[Slice],
        group: impl Fn(usize) -> usize + Sync,
    ) -> Result<()> {
        let scopes =
            |slice: &Slice| self.portfolio.grade_scopes(&slice.scope).into_iter().map(|grade| grade.1);
        let all = slices.iter().flat_map(|slice| {
            scopes(slice).zip(&slice.grades).map(move |(scope, &tally)| (slice, scope, tally))
        });
        self.groups(draft, all.collect(), group)?;
        for slice in slices.iter().filter(|_| draft.is_robust).collect::<Vec<_>>() {
            draft.adjust("holm_robust", scopes(slice).map(|scope| ("calibration_robust", scope)));
        }
        Ok(())
    }

    fn groups(
        &mut self,
        draft: &mut Draft,
        groups: Vec<(&Slice, Scope, Tally)>,
        group: impl Fn(usize) -> usize + Sync,
    ) -> Result<()> {
        let portfolio = self.portfolio;
        let (sampling, periods) = (&self.dependence.sampling, portfolio.table.labels(Role::Period));
        let levels = match (groups.first(), portfolio.defaults(), periods) {
            (Some((slice, scope, _)), Some(defaults), Some(periods))
                if slice.scope == portfolio.whole.scope && sampling.repeats() =>
            {
                let is_grade = *scope != slice.scope;
                let weight = |place: usize, period: &Slice| match is_grade {
                    true => period.grades[place].weight,
                    false => period.total().weight,
                };
                let weights: Vec<f64> = (0..groups.len())
                    .flat_map(|place| portfolio.periods.iter().map(move |period| weight(place, period)))
                    .collect();
                let [pooled, long_runs] = Level::pooled_and_long_run(
                    portfolio.pds,
                    defaults,
                    sampling,
                    (periods.codes(), &weights),
                    groups.len(),
                    group,
                )?;
                self.long_runs.extend(groups.iter().map(|group| group.1.clone()).zip(long_runs));
                pooled
            }
            (Some((_, scope, _)), Some(defaults), _) if !self.dependence.is_simple(scope) => {
                Level::by_group(portfolio.pds, defaults, sampling, groups.len(), group)?
            }
            _ => groups
                .iter()
                .map(|(.., tally)| simple(tally.counts(), portfolio.grade(tally).map(|grade| grade.pd.get())))
                .collect(),
        };
        for ((slice, scope, tally), level) in groups.into_iter().zip(levels) {
            level.into_iter().for_each(|level| self.one(draft, slice, &scope, &tally, level));
        }
        Ok(())
    }

    fn one(&mut self, draft: &mut Draft, slice: &Slice, scope: &Scope, tally: &Tally, level: Level) {
        let (portfolio, is_simple, levels) = (self.portfolio, self.dependence.is_simple(scope), draft.levels);
        self.levels.insert(scope.clone(), level);
        let mut at = draft.at(scope, tally.obligors);
        if portfolio.is_sampled() {
            at.value("obligors", Ok(tally.weight));
            at.value("defaults", Ok(tally.weighted_defaults));
            at.estimate("default_rate", level.rate_estimate(levels.confidence));
            if portfolio.pds.is_some() {
                at.value("mean_pd", Ok(level.mean_pd));
                at.value("observed_to_expected", level.observed_to_expected());
            }
        } else if !is_simple {
            at.estimate("default_rate_robust", level.rate_estimate(levels.confidence));
        }
        if portfolio.pds.is_none() || !portfolio.has_loans() {
            return;
        }
        let test = |side| self.rho.map_or_else(|| level.test(side), |rho| level.correlated_test(rho, side));
        let classical = draft.first_of(&["correlated_portfolio", "correlated_binomial"], scope);
        if !is_simple || draft.copy(classical, "calibration_robust", scope).is_none() {
            let is_unsure = portfolio.table.column(Role::Id).is_none()
                && portfolio.periods.len() > 1
                && scope.get("period").is_none();
            let note = is_unsure.then(|| {
                "the file has no id, so the periods' rows are taken as different obligors".to_owned()
            });
            let mut at = draft.at(scope, tally.obligors);
            let finding = at.test("calibration_robust", test(Greater));
            if finding.p_value.is_some() {
                (finding.value, finding.std_error) =
                    (Some(level.default_rate - level.mean_pd), level.std_error);
                finding.reason = self.rho.and(pooling_note(portfolio, slice)).or(note);
            }
        }
        if draft.is_robust && !is_simple {
            let mut at = draft.at(scope, tally.obligors);
            at.value("effective_obligors", Ok(level.effective_obligors));
            at.unjudged("conservatism_robust", test(Less));
            if slice.scope == portfolio.focus().scope {
                let power = |pd| {
                    Power::new(self.rho.map_or(GradeTest::Binomial, GradeTest::CorrelatedBinomial), pd)
                        .significance(levels.significance)
                };
                let obligors = level.effective_obligors.round().max(1.0) as u64;
                let rate = Probability::new(level.mean_pd)
                    .and_then(|pd| power(pd).detectable_pd(obligors, levels.power));
                at.value("detectable_pd_robust", rate.map(f64::from));
            }
        }
    }

    /// The PD deciles of the latest period.
    fn bands(&mut self, draft: &mut Draft) -> Result<()> {
        let (portfolio, focus) = (self.portfolio, self.portfolio.focus());
        let (Some(pds), Some(defaults)) = (portfolio.pds, portfolio.defaults()) else { return Ok(()) };
        let scopes = (1..=BANDS).map(|band| focus.scope.with("bin", band));
        let bands: Vec<(Tally, Level)> = if self.dependence.is_simple(&focus.scope) {
            let band = |scope: Scope| {
                let (defaults, pd) = (draft.get("defaults", &scope)?, draft.value("mean_pd", &scope));
                let counts = Counts::new(defaults.n, defaults.value? as u64).ok()?;
                Some((Tally::of([counts.obligors() as f64, 0.0, 0.0]), simple(counts, pd).ok()?))
            };
            scopes.clone().filter_map(band).collect()
        } else {
            let rows = portfolio.latest_rows();
            let (pds, defaults, drawn) = (
                rows.of(pds),
                rows.of(defaults),
                Drawn::new(portfolio.table, portfolio.sampling.kind().unwrap_or_default(), &rows),
            );
            let sampling = drawn.sampling()?;
            let cuts = cv_calib::quantile_cuts(&pds, &sampling, BANDS)?;
            let band = |row: usize| cuts.partition_point(|&cut| cut < pds[row]);
            let terms = |row: usize| {
                [sampling.copies(row), sampling.weight(row), sampling.weight(row) * f64::from(defaults[row])]
            };
            let levels = Level::by_group(Some(&pds), &defaults, &sampling, cuts.len() + 1, band)?;
            let totals = sampling.totals(cuts.len() + 1, band, terms).into_iter().map(Tally::of);
            totals.zip(levels).filter_map(|(tally, level)| Some((tally, level.ok()?))).collect()
        };
        scopes
            .clone()
            .zip(bands)
            .for_each(|(scope, (tally, level))| self.one(draft, focus, &scope, &tally, level));
        draft.adjust("holm_robust", scopes.map(|scope| ("calibration_robust", scope)));
        Ok(())
    }

    /// The weighted Brier scores, and the tests that have no weighted form.
    fn briers(&self, draft: &mut Draft) -> Result<()> {
        let portfolio = self.portfolio;
        let (Some(pds), Some(defaults)) = (portfolio.pds, portfolio.defaults()) else { return Ok(()) };
        for (role, slices) in portfolio.splits() {
            for (slice, rows) in
                slices.iter().zip(Rows::by(role.and_then(|role| portfolio.table.labels(role))))
            {
                let (drawn, n) =
                    (Drawn::new(portfolio.table, Default::default(), &rows), slice.total().obligors);
                let brier = drawn.weighted().and_then(|sampling| {
                    cv_calib::weighted_brier(&rows.of(pds), &rows.of(defaults), &sampling)
                });
                draft.at(&slice.scope, n).value("brier", brier);
                weights::lack(draft, &slice.scope, n, UNWEIGHTED);
                if self.rho.is_some() {
                    weights::lack(draft, &slice.scope, n, &["correlated_portfolio"]);
                }
            }
        }
        Ok(())
    }
}

fn simple(counts: Counts, pd: Option<f64>) -> Result<Level> {
    Level::from_grade(Grade::new(counts, Probability::new(pd.unwrap_or(0.0))?))
}
