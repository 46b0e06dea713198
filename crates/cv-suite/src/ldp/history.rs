//! A file of counts as a cohort or as a panel.

use cv_core::table::{Role, Table};
use cv_core::{Counts, Error, Result, check, moments};
use cv_ldp::{Cohort, Dependence, Forrest, Panel};

use super::LdpValidation;
use crate::GradeOrder;
use crate::draft::Draft;
use crate::groups::{self, codes, names, required};
use crate::words::counted;

const MAX_GRADES: u64 = 100;

pub(super) struct History {
    /// From the safest, each with its counts over all periods.
    pub grades: Vec<(String, Counts)>,
    /// The bank's own, by grade.
    pub pds: Option<Vec<f64>>,
    pub cohort: Cohort,
    pub panel: Option<Panel>,
}

impl History {
    pub fn new(draft: &mut Draft, table: &Table, options: &LdpValidation) -> Result<Self> {
        let (labels, periods) =
            (required(Role::Grade, table.labels(Role::Grade))?, names(table, Role::Period));
        check::at_most("distinct grades", labels.names().len(), MAX_GRADES)?;
        let (counts, period) = (groups::counts(table)?, codes(table, Role::Period));
        let mut rows = vec![Vec::new(); labels.names().len()];
        labels.codes().iter().enumerate().for_each(|(row, &code)| rows[usize::from(code)].push(row));
        let cells: std::collections::HashSet<_> =
            labels.codes().iter().enumerate().map(|(row, code)| (code, period(row))).collect();
        if cells.len() < counts.len() {
            let hint = if periods.is_empty() {
                "; if they are years, name that column with --column period=NAME"
            } else {
                " and period"
            };
            draft.warn(format!("several rows were added up for one grade{hint}"));
        }
        let pds = table
            .numbers(Role::Pd)
            .map(|pds| rows.iter().map(|rows| mean_pd(rows, pds, &counts)).collect::<Vec<_>>());

        let mut order =
            options.grade_order.as_ref().unwrap_or(&GradeOrder::Ascending).arrange(labels.names())?;
        match (&options.grade_order, &pds) {
            (Some(_), _) => {}
            (None, Some(pds)) => GradeOrder::by_risk(&mut order, |code| pds[code]),
            (None, None) if order.is_sorted_by_key(|&code| rows[code].first()) => {
                if let [first, .., last] = order[..] {
                    let [first, last] = [first, last].map(|code| &labels.names()[code]);
                    draft.warn(format!("the grades are taken as listed, from {first} (safest) to {last}; --grade-order states another order"));
                }
            }
            (None, None) => return Err(GradeOrder::missing()),
        }

        let total = |rows: &[usize], keep: &dyn Fn(usize) -> bool| {
            Counts::total(rows.iter().filter(|&&row| keep(row)).map(|&row| counts[row]))
        };
        let totals = order.iter().map(|&code| total(&rows[code], &|_| true)).collect::<Result<Vec<_>>>()?;
        let panel = match (periods, options.years) {
            ([], _) => None,
            (_, Some(_)) => {
                return Err(Error::invalid(
                    "--years",
                    "the file has periods, so it is a panel and they are its years",
                ));
            }
            (_, None) => {
                check::at_most("periods", periods.len(), 100)?;
                let by_period = |&code: &usize| {
                    (0..periods.len()).map(|year| total(&rows[code], &|row| period(row) == year)).collect()
                };
                Some(Panel::new(&order.iter().map(by_period).collect::<Result<Vec<Vec<Counts>>>>()?)?)
            }
        };
        let year = |name: &String| {
            name.split(|c: char| !c.is_ascii_digit()).find_map(|digits| digits.parse::<u64>().ok())
        };
        if !periods.windows(2).all(|pair| year(&pair[0]).zip(year(&pair[1])).is_some_and(|(a, b)| a + 1 == b))
        {
            draft.warn(format!(
                "the {} do not look like consecutive years, but are taken as such",
                counted(periods.len(), "period")
            ));
        }
        Ok(Self {
            cohort: panel.as_ref().map_or_else(
                || Cohort::new(&totals, options.years.unwrap_or(1)),
                |panel| Ok(panel.to_cohort()),
            )?,
            panel,
            pds: pds.map(|pds| order.iter().map(|&code| pds[code]).collect()),
            grades: order.iter().map(|&code| labels.names()[code].clone()).zip(totals).collect(),
        })
    }

    pub fn forrest(&self, dependence: Dependence) -> Result<Forrest> {
        self.panel.as_ref().map_or_else(
            || Forrest::of_cohort(&self.cohort, dependence),
            |panel| Forrest::of_panel(panel, dependence),
        )
    }

    /// A cohort's obligors, or a panel's obligor-years.
    pub fn obligors(&self) -> u64 {
        self.grades.iter().map(|grade| grade.1.obligors()).sum()
    }
}

/// By number of obligors, or if the grade has none, of rows.
fn mean_pd(rows: &[usize], pds: &[f64], counts: &[Counts]) -> f64 {
    let is_empty = rows.iter().all(|&row| counts[row].obligors() == 0);
    let weight = |row: usize| if is_empty { 1.0 } else { counts[row].obligors() as f64 };
    let total = rows.iter().map(|&row| weight(row)).sum::<f64>().max(1.0);
    (moments::sum(rows.iter().map(|&row| weight(row) * pds[row])) / total).min(1.0)
}
