//! What the expected credit loss of each loan is computed from.

use cv_core::table::{Role, Table};
use cv_core::{Error, Result, check};
use cv_lifetime::{Discounting, Ecl, Loans, Stage};

use super::EclValidation;
use crate::draft::Draft;
use crate::groups::check_lgds;
use crate::term_structures::{Curves, PURPOSE};
use crate::words::counted;

/// Yearly curves are seldom longer than this, and monthly ones never shorter.
const YEARS_UNASKED: usize = 11;
/// A maturity that was rounded may pass the end of a period by this share of one.
const SLACK: f64 = 0.01;

pub(super) struct Inputs<'a> {
    table: &'a Table,
    pub curves: Curves<'a>,
    /// The marginal PDs of each curve and scenario.
    marginals: Vec<Vec<Vec<f64>>>,
    places: Vec<Option<usize>>,
    pub periods_per_year: u32,
    options: &'a EclValidation,
}

impl<'a> Inputs<'a> {
    /// `terms` may be the table of loans itself.
    pub fn new(
        draft: &mut Draft,
        table: &'a Table,
        terms: &'a Table,
        options: &'a EclValidation,
    ) -> Result<Self> {
        let curves = Curves::new(terms, options.pd_kind)?;
        for role in [Role::Lgd, Role::Exposure] {
            if table.column(role).is_none() && terms.column(role).is_none() {
                return Err(Error::invalid(
                    role.name(),
                    "recomputing the ECL needs this column, in the file or in the term structure",
                ));
            } else if table.column(role).is_some()
                && terms.column(role).is_some()
                && !std::ptr::eq(table, terms)
            {
                draft.warn(format!("the {role} of the term structure takes the place of the file's own, for each loan that has a curve"));
            }
        }
        if terms.column(Role::Exposure).is_some() && curves.keys != [Role::Id] {
            return Err(Error::invalid("exposure", "a term structure can give it only with the column id"));
        }
        check_lgds(table, None).and(check_lgds(terms, None))?;
        let rates = match (&options.discount_rate, table.numbers(Role::Eir)) {
            (Some(rate), _) => std::slice::from_ref(rate),
            (None, Some(rates)) => rates,
            (None, None) => {
                return Err(Error::invalid(
                    "eir",
                    "recomputing the ECL needs this column, or --discount-rate",
                ));
            }
        };
        if let Some(rate) = rates.iter().find(|&&rate| !(rate > -1.0 && rate <= 1.0)) {
            let remedy = "write 5% as 0.05, or say that the column holds percentages with --percent eir";
            return Err(Error::invalid(
                "eir",
                format!("{rate} is no rate from -100% to 100% a year; {remedy}"),
            ));
        }
        if options.discount_rate.is_some() && table.column(Role::Eir).is_some() {
            draft.warn("--discount-rate takes the place of the file's own column eir");
        }
        let of_curve =
            |curve: &Vec<Vec<usize>>| curve.iter().map(|rows| Ok(curves.structure(rows)?.marginal)).collect();
        let marginals = curves.rows.iter().map(of_curve).collect::<Result<Vec<Vec<Vec<f64>>>>>()?;
        let periods_per_year = periods_per_year(draft, &curves, options.periods_per_year)?;
        draft.set("pd_kind", Some(curves.kind.to_string()));
        draft.set("periods_per_year", Some(u64::from(periods_per_year)));
        draft.set("discount_rate", options.discount_rate);
        draft.set("timing", Some(options.timing.to_string()));
        draft.set("repayment", terms.column(Role::Exposure).is_none().then(|| options.repayment.to_string()));
        Ok(Self { table, places: curves.places(table)?, curves, marginals, periods_per_year, options })
    }

    /// The periods that a loan has left, if the file has maturities.
    pub fn periods_left(&self, row: usize) -> Option<f64> {
        Some(self.table.numbers(Role::Maturity)?[row] * f64::from(self.periods_per_year))
    }

    pub fn is_rounded_up(&self, row: usize) -> bool {
        self.periods_left(row).is_some_and(|periods| (periods - periods.round().max(1.0)).abs() > SLACK)
    }

    /// The loss of the loan in a row, in one scenario.
    pub fn ecl(&self, row: usize, stage: Stage, scenario: usize) -> Result<Ecl> {
        let (table, options, place) = (self.table, self.options, self.places[row]);
        let rate =
            options.discount_rate.or(table.numbers(Role::Eir).map(|rates| rates[row])).unwrap_or_default();
        let discounting = Discounting::new(rate, self.periods_per_year, options.timing)?;
        let own = |role: Role| {
            table.numbers(role).map(|values| values[row]).ok_or_else(|| self.curves.missing(table, row))
        };
        let Some(place) = place else {
            // A loan in default needs no PD.
            return match stage {
                Stage::Three => Ecl::new(&[0.0], &[own(Role::Lgd)?], &[own(Role::Exposure)?], discounting),
                _ => Err(self.curves.missing(table, row)),
            };
        };
        let (rows, marginal) = (&self.curves.rows[place][scenario], &self.marginals[place][scenario]);
        let life = self
            .periods_left(row)
            .map_or(marginal.len(), |periods| (periods - SLACK).ceil().max(1.0) as usize);
        let needed = match stage {
            Stage::One => life.min(self.periods_per_year as usize),
            Stage::Two => life,
            _ => 1,
        };
        if needed > marginal.len() || life > Loans::MAX_AGE as usize {
            let (name, has, left) =
                (self.curves.name_in(table, row), counted(marginal.len(), "period"), counted(life, "period"));
            let reason = format!(
                "{name} has {has}, but the loan in data row {} has {left} left; a maturity is in years",
                row + 1
            );
            return Err(Error::invalid(PURPOSE, reason));
        }
        let by_period = |role: Role| {
            self.curves
                .table
                .numbers(role)
                .map(|values| Vec::from_iter(rows[..needed].iter().map(|&row| values[row])))
        };
        let lgds = by_period(Role::Lgd).map_or_else(|| Ok::<_, Error>(vec![own(Role::Lgd)?]), Ok)?;
        let exposures = by_period(Role::Exposure).map_or_else(
            || options.repayment.exposures(own(Role::Exposure)?, life as u32, discounting),
            Ok,
        )?;
        Ecl::new(&marginal[..needed], &lgds, &exposures[..needed], discounting)
    }
}

fn periods_per_year(draft: &mut Draft, curves: &Curves, stated: Option<u32>) -> Result<u32> {
    if let Some(periods) = stated {
        check::that("--periods-per-year", periods.into(), (1..=366).contains(&periods), "from 1 to 366")?;
        return Ok(periods);
    }
    let header =
        curves.table.source.columns.get(&Role::Age).map_or(String::new(), |header| header.to_lowercase());
    if let Some((_, periods)) =
        [("month", 12), ("quarter", 4), ("year", 1)].into_iter().find(|(word, _)| header.contains(word))
    {
        return Ok(periods);
    }
    let longest = curves.rows.iter().flatten().map(Vec::len).max().unwrap_or(0);
    if longest > YEARS_UNASKED {
        let reason =
            format!("the term structure has {longest} periods; say whether a year has 1, 4 or 12 of them");
        return Err(Error::invalid("--periods-per-year", reason));
    }
    draft.warn(
        "the periods of the term structure are taken as years; if they are not, pass --periods-per-year",
    );
    Ok(1)
}
