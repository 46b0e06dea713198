//! The bank's PD for each loan and period.

use std::collections::HashMap;

use cv_core::table::{Role, Table};
use cv_core::{Error, Result};
use cv_lifetime::{Exit, LevelBacktest, LifeTable, Prepayment, TermStructure};

use super::LifetimeValidation;
use super::book::Book;
use crate::PdKind;
use crate::draft::Draft;
use crate::groups::required;
use crate::term_structures::{Curves, PURPOSE};

pub(super) enum Prediction {
    /// From a term structure: the curves, and the one that each loan takes.
    Curves { kind: PdKind, curves: Vec<TermStructure>, places: Vec<usize> },
    /// From the file: each period at risk as its loan, its age and its conditional PD.
    Rows(Vec<(usize, u32, f64)>),
}

impl Prediction {
    pub fn new(draft: &mut Draft, book: &Book, options: &LifetimeValidation) -> Result<Option<Self>> {
        let table = book.table;
        if let Some(terms) = table.related_for(PURPOSE) {
            if table.column(Role::Pd).is_some() {
                draft.warn("the term structure takes the place of the file's own column pd");
            }
            return Self::of_curves(draft, book, terms, options).map(Some);
        }
        let Some((ages, pds)) = book.panel.as_ref().zip(table.numbers(Role::Pd)) else { return Ok(None) };
        if let Some(kind) = PdKind::of(table, options.pd_kind).filter(|&kind| kind != PdKind::Conditional) {
            let reason = format!(
                "a PD on each period's row must be conditional, but these are {kind}; give them as a --term-structure with the column id"
            );
            return Err(Error::invalid("pd", reason));
        }
        draft.set("pd_kind", Some(PdKind::Conditional.to_string()));
        let ids = required(Role::Id, table.integers(Role::Id))?;
        let loans: HashMap<u64, usize> = book.rows.iter().map(|&row| ids[row as usize]).zip(0..).collect();
        let period = |row: usize| {
            let loan = *loans.get(&ids[row])?;
            (1..=book.ages[loan]).contains(&ages[row]).then_some((loan, ages[row], pds[row]))
        };
        Ok(Some(Self::Rows((0..table.rows()).filter_map(period).collect())))
    }

    fn of_curves(
        draft: &mut Draft,
        book: &Book,
        terms: &Table,
        options: &LifetimeValidation,
    ) -> Result<Self> {
        let given = Curves::new(terms, options.pd_kind)?;
        draft.set("pd_kind", Some(given.kind.to_string()));
        let of_rows = given.places(book.table)?;
        let place = |&row: &u32| of_rows[row as usize].ok_or_else(|| given.missing(book.table, row as usize));
        let places = book.rows.iter().map(place).collect::<Result<Vec<usize>>>()?;
        let mut curves =
            given.rows.iter().map(|curve| given.structure(&curve[0])).collect::<Result<Vec<_>>>()?;
        if given.kind == PdKind::Incidence {
            let (mut members, all) = (vec![Vec::new(); curves.len()], book.loans()?.life_table());
            places.iter().enumerate().for_each(|(loan, &place)| members[place].push(loan));
            for (curve, loans) in curves.iter_mut().zip(members).filter(|(_, loans)| !loans.is_empty()) {
                // One loan says nothing of a rate of prepayment.
                let own = if given.keys == [Role::Id] { None } else { Some(book.life_table(&loans)?) };
                *curve = with_prepayment(curve, own.as_ref().unwrap_or(&all)).map_err(|_| {
                    let name = given.name_in(book.table, book.rows[loans[0]] as usize);
                    Error::invalid(PURPOSE, format!("{name} is an incidence, which needs its loans' prepayments from age 1; give conditional PDs instead"))
                })?;
            }
        }
        Ok(Self::Curves { kind: given.kind, curves, places })
    }

    /// The backtest of each of `count` groups, given each loan's.
    pub fn backtests(&self, book: &Book, groups: &[u16], count: usize) -> Result<Vec<LevelBacktest>> {
        match self {
            Self::Curves { curves, places, .. } => {
                let mut loans: Vec<usize> = (0..places.len()).collect();
                loans.sort_by_key(|&loan| (groups[loan], places[loan]));
                let mut tables = vec![Vec::new(); count];
                for alike in loans.chunk_by(|&a, &b| (groups[a], places[a]) == (groups[b], places[b])) {
                    tables[usize::from(groups[alike[0]])]
                        .push((book.life_table(alike)?, &curves[places[alike[0]]]));
                }
                tables
                    .iter()
                    .map(|own| LevelBacktest::from_curves(own.iter().map(|(table, curve)| (table, *curve))))
                    .collect()
            }
            Self::Rows(periods) => {
                let mut columns: Vec<(Vec<u32>, Vec<f64>, Vec<bool>)> = vec![Default::default(); count];
                for &(loan, age, pd) in periods {
                    let defaulted = age == book.ages[loan] && book.exits[loan] == Exit::Default;
                    columns[usize::from(groups[loan])].extend([(age, pd, defaulted)]);
                }
                columns
                    .iter()
                    .map(|(ages, pds, defaulted)| LevelBacktest::from_rows(ages, pds, defaulted))
                    .collect()
            }
        }
    }
}

/// An incidence with the conditional PDs that it implies at the observed prepayments, for as long as those are known.
fn with_prepayment(curve: &TermStructure, table: &LifeTable) -> Result<TermStructure> {
    let observed = table.curve(Prepayment::Competing)?;
    observed.at(1)?;
    let prepaid = observed.points.iter().map(|point| point.cumulative_prepaid);
    // A period's own prepayments do not bear on its PD, so those of the last need only leave room for it.
    let (mut defaulted, mut repaid) = (Vec::new(), Vec::new());
    for (&default, prepaid) in curve.cumulative.iter().zip(prepaid) {
        let before = repaid.last().copied().unwrap_or(0.0);
        if default + before > 1.0 {
            break;
        }
        defaulted.push(default);
        repaid.push(prepaid.min(1.0 - default).max(before));
    }
    TermStructure::from_incidence(&defaulted, &repaid)
}
