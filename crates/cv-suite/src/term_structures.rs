//! A table of the bank's PDs by age, and the curve that each loan takes from it.

use std::collections::HashMap;

use cv_core::table::{Role, Table};
use cv_core::{Error, Result};
use cv_lifetime::TermStructure;

use crate::groups::{codes, id_name, names, required};
use crate::words::listed;

pub(crate) const PURPOSE: &str = "term structure";
const KEYS: [Role; 3] = [Role::Grade, Role::Segment, Role::Vintage];

cv_core::worded_enum! {
    /// What the PDs of a term structure are.
    PdKind {
        /// The chance of default in a period, for a loan that reaches it.
        Conditional => "conditional",
        /// The chance of default in a period, seen from the start, if no loan is prepaid.
        Marginal => "marginal",
        /// The chance of default by the end of a period, if no loan is prepaid.
        Cumulative => "cumulative",
        /// The share of the loans that default by the end of a period, while others are prepaid.
        Incidence => "incidence",
    }
}

impl PdKind {
    /// The stated kind, or else the one that the header of a table's PDs names.
    pub(crate) fn of(table: &Table, stated: Option<Self>) -> Option<Self> {
        let header =
            table.source.columns.get(&Role::Pd).map_or(String::new(), |header| header.to_lowercase());
        let words = [
            ("unconditional", Self::Marginal),
            ("incidence", Self::Incidence),
            ("cum", Self::Cumulative),
            ("marginal", Self::Marginal),
            ("conditional", Self::Conditional),
            ("hazard", Self::Conditional),
        ];
        let is_header = !table.source.derived.contains(&Role::Pd);
        stated.or(words.into_iter().find(|(word, _)| is_header && header.contains(word)).map(|named| named.1))
    }
}

pub(crate) struct Curves<'a> {
    pub table: &'a Table,
    pub kind: PdKind,
    /// The roles that choose a loan's curve: its id, or else its labels.
    pub keys: Vec<Role>,
    /// For each curve and scenario, the rows of the ages 1, 2 and so on.
    pub rows: Vec<Vec<Vec<usize>>>,
    pds: &'a [f64],
    places: HashMap<u64, usize>,
}

impl<'a> Curves<'a> {
    pub fn new(table: &'a Table, stated: Option<PdKind>) -> Result<Self> {
        let kind = PdKind::of(table, stated).ok_or_else(|| {
            Error::invalid(
                "--pd-kind",
                "say whether the PDs of the term structure are cumulative, marginal or conditional",
            )
        })?;
        let (ages, pds) =
            (required(Role::Age, table.integers(Role::Age))?, required(Role::Pd, table.numbers(Role::Pd))?);
        let keys = match table.column(Role::Id) {
            Some(_) => vec![Role::Id],
            None => KEYS.into_iter().filter(|&role| table.column(role).is_some()).collect(),
        };
        let mut curves = Self { table, kind, keys, rows: Vec::new(), pds, places: HashMap::new() };
        let (key, scenario, scenarios) =
            (curves.keys_of(table)?, codes(table, Role::Scenario), names(table, Role::Scenario));
        // A curve may spell out that nothing has defaulted at age 0.
        for row in (0..table.rows()).filter(|&row| ages[row] > 0 || pds[row] > 0.0) {
            let place = *curves.places.entry(key[row].unwrap_or_default()).or_insert(curves.rows.len());
            if place == curves.rows.len() {
                curves.rows.push(vec![Vec::new(); scenarios.len().max(1)]);
            }
            curves.rows[place][scenario(row)].push(row);
        }
        curves.rows.iter_mut().flatten().for_each(|rows| rows.sort_by_key(|&row| ages[row]));
        for curve in &curves.rows {
            if let Some((lacking, &row)) =
                curve.iter().position(Vec::is_empty).zip(curve.iter().flatten().next())
            {
                let reason =
                    format!("{} lacks the scenario {}", curves.name_in(table, row), scenarios[lacking]);
                return Err(Error::invalid(PURPOSE, reason));
            }
            let mut rows = curve.iter().flat_map(|rows| rows.iter().zip(1..));
            if let Some((&row, due)) = rows.find(|&(&row, due)| ages[row] != due) {
                let fault = match ages[row] {
                    0 => "has a PD at age 0, but the first period ends at age 1".to_owned(),
                    age if age < due => format!("has the age {age} twice"),
                    _ => format!("lacks the age {due}; it needs a row for each period from 1"),
                };
                return Err(Error::invalid(PURPOSE, format!("{} {fault}", curves.name(row))));
            }
        }
        Ok(curves)
    }

    /// Each row's key in the codes of the term structure; none if that lacks one of its labels.
    fn keys_of(&self, loans: &Table) -> Result<Vec<Option<u64>>> {
        let mut keys = vec![Some(0); loans.rows()];
        for &role in &self.keys {
            if loans.column(role).is_none() {
                return Err(Error::invalid(
                    role.name(),
                    "the term structure has this column, so the file needs it too",
                ));
            } else if let Some(ids) = loans.integers(role) {
                return Ok(ids.iter().copied().map(Some).collect());
            }
            let known: HashMap<&String, u64> = names(self.table, role).iter().zip(0..).collect();
            let own: Vec<Option<u64>> =
                names(loans, role).iter().map(|name| known.get(name).copied()).collect();
            let code = codes(loans, role);
            for (row, key) in keys.iter_mut().enumerate() {
                *key = key.zip(own[code(row)]).map(|(key, code)| key << 16 | code);
            }
        }
        Ok(keys)
    }

    /// The curve of each row of a table of loans, where it has one.
    pub fn places(&self, loans: &Table) -> Result<Vec<Option<usize>>> {
        Ok(self.keys_of(loans)?.into_iter().map(|key| self.places.get(&key?).copied()).collect())
    }

    pub fn missing(&self, loans: &Table, row: usize) -> Error {
        Error::invalid(
            PURPOSE,
            format!("it lacks {}, which data row {} of the file needs", self.name_in(loans, row), row + 1),
        )
    }

    /// Such as "the curve of grade B and segment Retail".
    pub fn name_in(&self, table: &Table, row: usize) -> String {
        let part = |&role: &Role| match role {
            Role::Id => format!("the loan {}", id_name(table, row)),
            _ => format!("{role} {}", names(table, role)[codes(table, role)(row)]),
        };
        let parts: Vec<String> = self.keys.iter().map(part).collect();
        if parts.is_empty() { "the curve".to_owned() } else { format!("the curve of {}", listed(&parts)) }
    }

    fn name(&self, row: usize) -> String {
        let scenario = names(self.table, Role::Scenario).get(codes(self.table, Role::Scenario)(row));
        self.name_in(self.table, row)
            + &scenario.map_or(String::new(), |name| format!(" in the scenario {name}"))
    }

    /// One curve's PDs. Those of an incidence are taken as cumulative, which leaves its marginal PDs right.
    pub fn structure(&self, rows: &[usize]) -> Result<TermStructure> {
        let pds: Vec<f64> = rows.iter().map(|&row| self.pds[row]).collect();
        let structure = match self.kind {
            PdKind::Conditional => TermStructure::from_conditional(&pds),
            PdKind::Marginal => TermStructure::from_marginal(&pds),
            PdKind::Cumulative | PdKind::Incidence => TermStructure::from_cumulative(&pds),
        };
        structure.map_err(|error| {
            let cause =
                if let Error::Invalid { reason, .. } = &error { reason.clone() } else { error.to_string() };
            Error::invalid(PURPOSE, format!("in {}, {cause}; check --pd-kind", self.name(rows[0])))
        })
    }
}
