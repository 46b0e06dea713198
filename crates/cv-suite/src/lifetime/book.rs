//! One row a loan, from either form of the file.

use std::collections::HashMap;

use cv_core::table::{Role, Table};
use cv_core::{Error, Result, check};
use cv_lifetime::{Exit, LifeTable, LoanPanel, Loans};
use rayon::prelude::*;

use super::status;
use crate::draft::Draft;
use crate::groups::{codes, id_name, required};
use crate::repeats::faulty_pair;
use crate::words::counted;

pub(super) struct Book<'a> {
    pub table: &'a Table,
    /// The row that has each loan's grade, segment and vintage, which is its first.
    pub rows: Vec<u32>,
    pub entries: Vec<u32>,
    pub ages: Vec<u32>,
    pub exits: Vec<Exit>,
    /// The age of each row of the file, if that has a row for each loan and period.
    pub panel: Option<Vec<u32>>,
}

impl<'a> Book<'a> {
    pub fn new(draft: &mut Draft, table: &'a Table) -> Result<Self> {
        let (exits, ids) = (status::exits(draft, table)?, table.integers(Role::Id));
        let ages = match whole_periods(table, Role::Age)? {
            Some(ages) => ages,
            None => since_first_row(draft, table)?,
        };
        let entries = whole_periods(table, Role::Entry)?;
        for row in 0..table.rows() {
            let (entry, age) = (entries.as_ref().map_or(0, |entries| entries[row]), ages[row]);
            let fault = match () {
                () if age < entry => format!("exits at age {age}, before it enters at age {entry}"),
                () if age == entry && exits[row] != Exit::Open => format!(
                    "has the status {} at age {age}, at which it enters, so it has no period at risk; what happens in a loan's first period has the age 1",
                    exits[row]
                ),
                () => continue,
            };
            let role = if entries.is_some() { Role::Entry } else { Role::Age };
            return Err(Error::invalid(role.name(), format!("the loan in data row {} {fault}", row + 1)));
        }
        if let Some(ids) = ids.filter(|ids| has_repeats(ids)) {
            if entries.is_some() {
                draft.warn("the column entry is not used, since each loan enters with its first row");
            }
            return Self::of_panel(draft, table, ids, ages, &exits);
        }
        let entries = entries.unwrap_or_else(|| vec![0; ages.len()]);
        if let unseen @ 1.. = ages.iter().zip(&entries).filter(|(age, entry)| age == entry).count() {
            draft.warn(format!(
                "the curves leave out {} with no period at risk yet",
                counted(unseen, "open loan")
            ));
        }
        Ok(Self { table, rows: (0..ages.len() as u32).collect(), entries, ages, exits, panel: None })
    }

    fn of_panel(
        draft: &mut Draft,
        table: &'a Table,
        ids: &[u64],
        ages: Vec<u32>,
        exits: &[Exit],
    ) -> Result<Self> {
        // A row of age 0 shows a loan as it was made, and is no period at risk.
        let kept: Vec<usize> = (0..ids.len()).filter(|&row| ages[row] > 0).collect();
        check::at_least("rows with an age above 0", kept.len(), 1)?;
        let (own_ids, own_ages) = (
            Vec::from_iter(kept.iter().map(|&row| ids[row])),
            Vec::from_iter(kept.iter().map(|&row| ages[row])),
        );
        let own_exits: Vec<Exit> = kept.iter().map(|&row| exits[row]).collect();
        let panel = LoanPanel::new(&own_ids, &own_ages, &own_exits).map_err(|error| {
            let is_faulty = |a: usize, b: usize| {
                own_ages[b] == own_ages[a] || own_ages[b] > own_ages[a] + 1 && own_exits[a] == Exit::Open
            };
            let Some([a, b]) = faulty_pair(&own_ids, &own_ages, &is_faulty).map(|pair| pair.map(|i| kept[i]))
            else {
                return error;
            };
            let fault = match ages[a] == ages[b] {
                true => format!("has two rows of age {}", ages[a]),
                false => format!("skips from age {} to age {}", ages[a], ages[b]),
            };
            let rule = "where ids repeat, a loan needs one row for each period of its age";
            Error::invalid(
                "age",
                format!(
                    "the loan {} {fault}, in data rows {} and {}; {rule}",
                    id_name(table, a),
                    a + 1,
                    b + 1
                ),
            )
        })?;
        for (count, cause) in [
            ((ids.len() - kept.len()) as u64, "of age 0"),
            (panel.set_aside(), "after a loan's default or prepayment"),
        ] {
            if count > 0 {
                draft.warn(format!("the curves leave out {} {cause}", counted(count, "row")));
            }
        }
        let (entries, last_ages, exits) = panel.loans().iter().collect();
        let rows = panel.first_rows().iter().map(|&i| kept[i as usize] as u32).collect();
        Ok(Self { table, rows, entries, ages: last_ages, exits, panel: Some(ages) })
    }

    pub fn loans(&self) -> Result<Loans<'_>> {
        Loans::new(&self.ages, &self.exits)?.entering(&self.entries)
    }

    /// Each loan's label, or 0 without a role.
    pub fn groups(&self, role: Option<Role>) -> Vec<u16> {
        let codes = role.and_then(|role| self.table.labels(role)).map(|labels| labels.codes());
        self.rows.iter().map(|&row| codes.map_or(0, |codes| codes[row as usize])).collect()
    }

    /// Each loan's value in a column of the file.
    pub fn column(&self, values: &[f64]) -> Vec<f64> {
        self.rows.iter().map(|&row| values[row as usize]).collect()
    }

    /// The life table of some loans.
    pub fn life_table(&self, loans: &[usize]) -> Result<LifeTable> {
        let (entries, ages, exits): (Vec<_>, Vec<_>, Vec<_>) =
            loans.iter().map(|&loan| (self.entries[loan], self.ages[loan], self.exits[loan])).collect();
        Ok(Loans::new(&ages, &exits)?.entering(&entries)?.life_table())
    }
}

fn has_repeats(ids: &[u64]) -> bool {
    let mut ids = ids.to_vec();
    ids.par_sort_unstable();
    ids.windows(2).any(|pair| pair[0] == pair[1])
}

fn whole_periods(table: &Table, role: Role) -> Result<Option<Vec<u32>>> {
    let Some(ages) = table.integers(role) else { return Ok(None) };
    if let Some(row) = ages.iter().position(|&age| age > Loans::MAX_AGE.into()) {
        let reason =
            format!("data row {} has {}, but the limit is {} periods", row + 1, ages[row], Loans::MAX_AGE);
        return Err(Error::invalid(role.name(), reason));
    }
    Ok(Some(ages.iter().map(|&age| age as u32).collect()))
}

/// Ages that count the file's periods from each loan's first.
fn since_first_row(draft: &mut Draft, table: &Table) -> Result<Vec<u32>> {
    let ids = required(Role::Age, table.integers(Role::Id).filter(|_| table.column(Role::Period).is_some()))?;
    if !has_repeats(ids) {
        return Err(Error::invalid(
            "age",
            "a file with one row a loan needs this column; name it with --column age=NAME",
        ));
    }
    let (period, mut firsts) = (codes(table, Role::Period), HashMap::new());
    for (row, &id) in ids.iter().enumerate() {
        let first = firsts.entry(id).or_insert(usize::MAX);
        *first = period(row).min(*first);
    }
    draft
        .warn("the file has no age, so each loan's first row counts as its age 1, even if the loan is older");
    Ok(ids.iter().enumerate().map(|(row, id)| (period(row) - firsts[id] + 1) as u32).collect())
}
