//! A PD file, summed once by period, segment and grade.

use std::borrow::Cow;

use cv_core::moments::Sum;
use cv_core::sampling::{Sampling, WeightKind};
use cv_core::table::{Role, Table};
use cv_core::{Counts, Direction, Error, Grade, Probability, Result, check, threads};
use cv_report::Scope;

use super::PdValidation;
use crate::GradeOrder;
use crate::groups::{Rows, codes, names, required, scopes};

/// More combinations than this would make a report that no one can read.
const MAX_SCOPES: u64 = 50_000;
const MAX_CELLS: u64 = 1_000_000;

/// The sums over some rows.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Tally {
    pub obligors: u64,
    pub defaults: u64,
    /// The weight of the obligors, and of those that defaulted. Without sampling weights, their numbers.
    pub weight: f64,
    pub weighted_defaults: f64,
    /// Of the PDs, or without them of the scores' risk.
    risk: Sum,
    pub exposure: f64,
    /// Of exposure × LGD.
    loss: f64,
}

impl Tally {
    fn add(&mut self, other: &Self) {
        self.obligors += other.obligors;
        self.defaults += other.defaults;
        self.weight += other.weight;
        self.weighted_defaults += other.weighted_defaults;
        self.risk.add(other.risk.total());
        self.exposure += other.exposure;
        self.loss += other.loss;
    }

    /// From the rows, their weight and that of their defaults, without a PD or an exposure.
    pub fn of([rows, weight, weighted_defaults]: [f64; 3]) -> Self {
        Self { obligors: rows as u64, weight, weighted_defaults, ..Self::default() }
    }

    pub fn total(tallies: &[Self]) -> Self {
        let mut total = Self::default();
        tallies.iter().for_each(|tally| total.add(tally));
        total
    }

    pub fn counts(&self) -> Counts {
        // `Portfolio::new` has checked each row and the total.
        Counts::new(self.obligors, self.defaults).unwrap_or_default()
    }

    /// The LGD, weighted by exposure.
    pub fn lgd(&self) -> f64 {
        if self.exposure > 0.0 { self.loss / self.exposure } else { 0.0 }
    }

    fn mean_risk(&self) -> f64 {
        if self.weight > 0.0 { self.risk.total() / self.weight } else { 0.0 }
    }
}

/// Whether a row is a loan or a group of them.
#[derive(Clone, Copy)]
pub(super) enum Outcomes<'a> {
    Loans(&'a [bool]),
    Counts(&'a [u64], &'a [u64]),
    /// Not known yet, with the obligors if a row is a group.
    Pending(Option<&'a [u64]>),
}

impl Outcomes<'_> {
    #[inline]
    pub fn of(self, row: usize) -> (u64, u64) {
        match self {
            Self::Loans(defaults) => (1, defaults[row].into()),
            Self::Counts(obligors, defaults) => (obligors[row], defaults[row]),
            Self::Pending(obligors) => (obligors.map_or(1, |obligors| obligors[row]), 0),
        }
    }
}

/// A period, a segment, both, or the whole file, with its tally for each grade from the safest.
#[derive(Debug, Clone)]
pub(super) struct Slice {
    pub scope: Scope,
    pub grades: Vec<Tally>,
}

impl Slice {
    pub fn total(&self) -> Tally {
        Tally::total(&self.grades)
    }

    pub fn counts(&self) -> Vec<Counts> {
        self.grades.iter().map(Tally::counts).collect()
    }
}

pub(super) struct Portfolio<'a> {
    pub table: &'a Table,
    pub outcomes: Outcomes<'a>,
    /// The rows' weights, without their ids.
    pub sampling: Sampling<'a>,
    pub pds: Option<&'a [f64]>,
    /// The column that ranks the rows.
    pub ranking: Option<(&'a [f64], Direction)>,
    /// From the safest. Without a grade column there are none, and slices have one tally.
    pub grades: Vec<String>,
    /// Each grade code's place among them.
    pub places: Vec<u16>,
    /// Whether each period's PDs or scores put the grades in that order, or the order was stated.
    pub periods_agree: bool,
    pub whole: Slice,
    pub periods: Vec<Slice>,
    pub segments: Vec<Slice>,
    /// By period, then segment, if the file has both.
    pub crossed: Vec<Slice>,
}

impl<'a> Portfolio<'a> {
    pub fn new(table: &'a Table, options: &PdValidation) -> Result<Self> {
        let (outcomes, pds) = (outcomes(table)?, table.numbers(Role::Pd));
        let sampling = crate::weights::weighted(table.rows(), table.numbers(Role::Weight), options.weights)?;
        if sampling.kind().is_some() && table.column(Role::Obligors).is_some() {
            return Err(Error::invalid(
                "weight",
                "counts take none; weights are for files with one row a loan",
            ));
        }
        let ranking = match (table.numbers(Role::Score), options.score_direction) {
            (Some(scores), Some(direction)) => Some((scores, direction)),
            (Some(_), None) => {
                return Err(Error::invalid(
                    "score",
                    "say which way it runs: --score-direction higher-is-riskier or higher-is-safer",
                ));
            }
            (None, _) => pds.map(|pds| (pds, Direction::HigherIsRiskier)),
        };
        let [periods, segments, grades] =
            [Role::Period, Role::Segment, Role::Grade].map(|role| names(table, role));
        let [p, s, g] = [periods, segments, grades].map(|names| names.len().max(1));
        check::at_most("distinct grades", g, 1000)?;
        check::at_most("pairs of period, segment or grade", (p + s) * g + p * s, MAX_SCOPES)?;
        check::at_most("periods × segments × grades", p * s * g, MAX_CELLS)?;
        let cells = sum_cells(
            table,
            (outcomes, &sampling),
            pds.map(|pds| (pds, Direction::HigherIsRiskier)).or(ranking),
            [p, s, g],
        );
        let by_code = |keep: &dyn Fn(usize, usize) -> bool| {
            let mut sums = vec![Tally::default(); g];
            for (_, cell) in cells.chunks(g).enumerate().filter(|(i, _)| keep(i / s, i % s)) {
                sums.iter_mut().zip(cell).for_each(|(sum, tally)| sum.add(tally));
            }
            sums
        };

        let all = by_code(&|_, _| true);
        let by_period: Vec<_> = (0..p).map(|i| by_code(&|period, _| period == i)).collect();
        let by_segment: Vec<_> = (0..s).map(|i| by_code(&|_, segment| segment == i)).collect();
        check::at_least("obligors", Tally::total(&all).obligors, 1)?;
        let mut order = options.grade_order.as_ref().unwrap_or(&GradeOrder::Ascending).arrange(grades)?;
        let mut periods_agree = true;
        match (&options.grade_order, ranking) {
            (None, Some(_)) => periods_agree = order_by_risk(&mut order, &all, &by_period),
            (None, None) if grades.is_empty() => {
                return Err(Error::invalid("pd", "the table needs a PD, a score or a grade"));
            }
            (None, None) => return Err(GradeOrder::missing()),
            (Some(_), _) => drop(required(Role::Grade, table.labels(Role::Grade))?),
        }
        let grades: Vec<String> = order.iter().map(|&code| grades[code].clone()).collect();
        order.resize(g, 0);
        let mut places = vec![0; g];
        order.iter().zip(0..).for_each(|(&code, place)| places[code] = place);

        let slice = |scope: Scope, sums: &[Tally]| Slice {
            scope,
            grades: order.iter().map(|&code| sums[code]).collect(),
        };
        let by = |role, names, sums: &[Vec<Tally>]| {
            let each = scopes(&Scope::default(), role, names).into_iter().zip(sums);
            each.map(|((_, scope), sums)| slice(scope, sums)).collect::<Vec<_>>()
        };
        let periods = by(Role::Period, periods, &by_period);
        let crossed = periods.iter().flat_map(|period| scopes(&period.scope, Role::Segment, segments));
        let crossed = crossed.zip(cells.chunks(g)).map(|((_, scope), cell)| slice(scope, cell)).collect();
        let segments = by(Role::Segment, segments, &by_segment);
        Ok(Self {
            table,
            outcomes,
            sampling,
            pds,
            ranking,
            grades,
            places,
            periods_agree,
            whole: slice(Scope::default(), &all),
            periods,
            segments,
            crossed,
        })
    }

    /// The rows' weights, with their ids if they have any.
    pub fn by_obligor(&self) -> Result<Sampling<'a>> {
        self.table.integers(Role::Id).into_iter().try_fold(self.sampling.clone(), Sampling::by_obligor)
    }

    pub fn has_outcomes(&self) -> bool {
        !matches!(self.outcomes, Outcomes::Pending(_))
    }

    /// Whether the rows have sampling weights, under which no test on counts holds.
    pub fn is_sampled(&self) -> bool {
        self.sampling.kind() == Some(WeightKind::Sampling)
    }

    /// How often each row occurs, if the rows have frequency weights.
    pub fn copies(&self) -> Option<&'a [f64]> {
        self.sampling.weights().filter(|_| !self.is_sampled())
    }

    /// Each loan's outcome, if the rows are loans.
    pub fn defaults(&self) -> Option<&'a [bool]> {
        if let Outcomes::Loans(defaults) = self.outcomes { Some(defaults) } else { None }
    }

    /// Each row's obligors and defaults, with its copies.
    pub fn counts_by_row(&self) -> (Vec<u64>, Vec<u64>) {
        let counts = |row: usize| {
            <[u64; 2]>::from(self.outcomes.of(row)).map(|count| count * self.sampling.copies(row) as u64)
        };
        (0..self.table.rows()).map(counts).map(|[obligors, defaults]| (obligors, defaults)).unzip()
    }

    /// What ranks the rows: their PD or score, or else their grade's place.
    pub fn scores(&self) -> (Cow<'a, [f64]>, Direction) {
        let grade = codes(self.table, Role::Grade);
        let by_grade = || (0..self.table.rows()).map(|row| f64::from(self.places[grade(row)])).collect();
        self.ranking.map_or_else(
            || (by_grade(), Direction::HigherIsRiskier),
            |(scores, direction)| (scores.into(), direction),
        )
    }

    /// The segments in the period that the summary is about.
    pub fn latest_segments(&self) -> &[Slice] {
        if self.periods.is_empty() {
            &self.segments
        } else {
            &self.crossed[self.crossed.len() - self.segments.len()..]
        }
    }

    /// The rows of that period.
    pub fn latest_rows(&self) -> Rows {
        let (period, last) = (codes(self.table, Role::Period), self.periods.len().saturating_sub(1));
        if last == 0 { Rows::ALL } else { Rows::such_that(self.table.rows(), |row| period(row) == last) }
    }

    /// Whether each row is one loan.
    pub fn has_loans(&self) -> bool {
        matches!(self.outcomes, Outcomes::Loans(_) | Outcomes::Pending(None))
    }

    /// What the summary is about: the latest period, or the whole file.
    pub fn focus(&self) -> &Slice {
        self.periods.last().unwrap_or(&self.whole)
    }

    /// " in 2024", or nothing.
    pub fn when(&self) -> String {
        crate::groups::when(&self.focus().scope)
    }

    /// The whole file, the periods and the segments, each set with the role that splits it.
    pub fn splits(&self) -> impl Iterator<Item = (Option<Role>, &[Slice])> {
        let all = [
            (None, std::slice::from_ref(&self.whole)),
            (Some(Role::Period), &self.periods),
            (Some(Role::Segment), &self.segments),
        ];
        all.into_iter().filter(|(_, slices)| !slices.is_empty())
    }

    pub fn grade_scopes(&self, within: &Scope) -> Vec<(String, Scope)> {
        scopes(within, Role::Grade, &self.grades)
    }

    /// A tally at its mean PD, if the file has PDs.
    pub fn grade(&self, tally: &Tally) -> Option<Grade> {
        let pd = Probability::new(tally.mean_risk().min(1.0)).ok().filter(|_| self.pds.is_some())?;
        Some(Grade::new(tally.counts(), pd))
    }

    /// A slice's grades that have obligors, if the file has grades and PDs.
    pub fn scale(&self, slice: &Slice) -> Option<Vec<Grade>> {
        self.grades.first()?;
        slice.grades.iter().filter(|tally| tally.obligors > 0).map(|tally| self.grade(tally)).collect()
    }
}

/// Orders grade codes by their risk within periods, as pooling across a recalibration can swap two.
/// A later period overrules an earlier one, and the result says whether none was overruled.
fn order_by_risk(order: &mut [usize], pooled: &[Tally], periods: &[Vec<Tally>]) -> bool {
    let arrange = |order: &mut [usize], tallies: &[Tally]| {
        let places: Vec<usize> =
            (0..order.len()).filter(|&place| tallies[order[place]].obligors > 0).collect();
        let before: Vec<usize> = places.iter().map(|&place| order[place]).collect();
        let mut after = before.clone();
        GradeOrder::by_risk(&mut after, |code| tallies[code].mean_risk());
        places.iter().zip(&after).for_each(|(&place, &code)| order[place] = code);
        after == before
    };
    GradeOrder::by_risk(order, |code| pooled[code].mean_risk());
    for tallies in periods {
        arrange(order, tallies);
    }
    periods.iter().all(|tallies| arrange(&mut order.to_vec(), tallies))
}

fn outcomes(table: &Table) -> Result<Outcomes<'_>> {
    let Some((obligors, defaults)) = table.integers(Role::Obligors).zip(table.integers(Role::Defaults))
    else {
        let obligors = table.integers(Role::Obligors);
        let total = obligors.into_iter().flatten().fold(0_u64, |total, &row| total.saturating_add(row));
        check::at_most("obligors", total, Counts::MAX_OBLIGORS)?;
        return Ok(table.flags(Role::Default).map_or(Outcomes::Pending(obligors), Outcomes::Loans));
    };
    required(Role::Grade, table.labels(Role::Grade))?;
    crate::groups::counts(table)?;
    Ok(Outcomes::Counts(obligors, defaults))
}

/// Sums the rows by period, segment and grade code, in fixed blocks so that threads change no bit.
fn sum_cells(
    table: &Table,
    (outcomes, sampling): (Outcomes, &Sampling),
    risk: Option<(&[f64], Direction)>,
    [p, s, g]: [usize; 3],
) -> Vec<Tally> {
    let [period, segment, grade] = [Role::Period, Role::Segment, Role::Grade].map(|role| codes(table, role));
    let (exposures, block) = (table.numbers(Role::Exposure), (100 * p * s * g).max(1 << 18));
    let lgds = table.numbers(Role::Lgd);
    let sum_block = |first: usize| {
        let mut cells = vec![Tally::default(); p * s * g];
        for row in first * block..table.rows().min((first + 1) * block) {
            let (cell, (obligors, defaults)) =
                (&mut cells[(period(row) * s + segment(row)) * g + grade(row)], outcomes.of(row));
            let (copies, weight) = (sampling.copies(row) as u64, sampling.weight(row));
            cell.obligors += copies * obligors;
            cell.defaults += copies * defaults;
            let size = weight * obligors as f64;
            if sampling.kind() == Some(WeightKind::Sampling) {
                (cell.weight, cell.weighted_defaults) =
                    (cell.weight + size, cell.weighted_defaults + weight * defaults as f64);
            }
            cell.risk.add(risk.map_or(0.0, |(values, direction)| size * direction.risk(values[row])));
            if let Some(exposures) = exposures {
                cell.exposure += weight * exposures[row];
                cell.loss += lgds.map_or(0.0, |lgds| weight * lgds[row] * exposures[row]);
            }
        }
        cells
    };
    let blocks = threads::map(0..table.rows().div_ceil(block), sum_block);
    let mut cells = vec![Tally::default(); p * s * g];
    blocks.iter().for_each(|block| cells.iter_mut().zip(block).for_each(|(cell, tally)| cell.add(tally)));
    if sampling.kind() != Some(WeightKind::Sampling) {
        cells.iter_mut().for_each(|cell| {
            (cell.weight, cell.weighted_defaults) = (cell.obligors as f64, cell.defaults as f64)
        });
    }
    cells
}
