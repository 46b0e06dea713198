//! Which column takes which role.

use cv_core::table::{Form, Kind, Role, Schema};

use crate::error::{Result, quote};
use crate::{Error, Reader, limits};

/// The columns to read from rows under one header.
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Layout {
    pub width: usize,
    /// The columns in which a row of totals could have its label unnoticed: the first, the id, and
    /// those that are not read.
    pub watched: Vec<usize>,
    pub slots: Vec<Slot>,
}

#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Slot {
    pub index: usize,
    pub header: String,
    /// None for a risk factor.
    pub role: Option<Role>,
    pub percent: bool,
}

/// The headers that take a role without being told, as [`key`] spells them.
fn synonyms(role: Role) -> &'static [&'static str] {
    match role {
        Role::Id => &[
            "loanid",
            "obligorid",
            "customerid",
            "clientid",
            "borrowerid",
            "accountid",
            "facilityid",
            "contractid",
        ],
        Role::Period => &[
            "year",
            "date",
            "quarter",
            "month",
            "snapshot",
            "snapshotdate",
            "referencedate",
            "reportingdate",
            "observationdate",
        ],
        Role::Grade => &["rating", "ratinggrade", "ratingclass", "riskgrade"],
        Role::Pool => &["lgdpool", "ccfpool"],
        Role::AssetClass => &["exposureclass"],
        Role::Pd => &["probabilityofdefault", "predictedpd", "estimatedpd"],
        Role::Score => &["creditscore"],
        Role::Challenger => &["challengerpd", "pdchallenger", "challengerscore"],
        Role::Default => &["defaultflag", "defaulted", "isdefault", "defaultindicator", "badflag"],
        Role::Obligors => &["no", "n", "customers", "borrowers", "nobligors", "numberofobligors"],
        Role::Defaults => &["nb", "ndefaults", "numberofdefaults"],
        Role::DefaultRate => &["odr", "dr", "observeddefaultrate"],
        Role::Predicted => &["estimated", "predictedlgd", "estimatedlgd", "lgdpredicted", "lgdestimated"],
        Role::Realised => {
            &["realized", "observed", "actual", "realisedlgd", "realizedlgd", "lgdrealised", "lgdrealized"]
        }
        Role::Exposure => &["ead", "exposureatdefault"],
        Role::Lgd => &["lossgivendefault"],
        _ => &[],
    }
}

/// A header's letters and digits in lower case, and whether it ends in a mark of percentages.
fn key(header: &str) -> (String, bool) {
    let lower = header.to_lowercase().replace('%', " percent ");
    let mut words: Vec<&str> =
        lower.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty()).collect();
    let percent = words.len() > 1 && words.pop_if(|word| matches!(*word, "percent" | "pct")).is_some();
    words.pop_if(|word| percent && *word == "in");
    (words.concat(), percent)
}

impl Reader {
    /// The columns that could take a role.
    fn candidates(&self, role: Role, header: &[String], keys: &[String]) -> Vec<usize> {
        let stated = |name: &str| {
            let exact: Vec<usize> =
                (0..header.len()).filter(|&i| header[i] == name.trim() && !name.is_empty()).collect();
            let loose = key(name).0;
            if exact.is_empty() && !loose.is_empty() {
                (0..keys.len()).filter(|&i| keys[i] == loose).collect()
            } else {
                exact
            }
        };
        if let Some(name) = self.columns.get(&role) {
            return stated(name);
        }
        let own = role.name().replace('_', "");
        let named = (0..keys.len()).filter(|&i| keys[i] == own || synonyms(role).contains(&keys[i].as_str()));
        named.filter(|i| !self.columns.values().any(|name| stated(name).contains(i))).collect()
    }

    /// How much a row looks like the header: the roles that it names, then its filled cells.
    pub(crate) fn likeness(&self, row: &[String], schema: &Schema) -> (usize, usize) {
        let keys: Vec<String> = row.iter().map(|cell| key(cell).0).collect();
        let named = Role::ALL
            .iter()
            .filter(|&&role| schema.has(role) && !self.candidates(role, row, &keys).is_empty());
        (named.count(), row.iter().filter(|cell| !cell.is_empty()).count())
    }

    /// Gives the roles of the first form that the header fits.
    pub(crate) fn layout(&self, header: &[String], schema: &Schema) -> Result<Layout> {
        if header.len() > limits::COLUMNS {
            return Err(Error::too_many("columns", limits::COLUMNS));
        }
        let keys: Vec<String> = header.iter().map(|cell| key(cell).0).collect();
        let found = |role: Role| self.candidates(role, header, &keys);
        let stated: Vec<Role> =
            self.columns.iter().filter(|(_, name)| !name.is_empty()).map(|(&role, _)| role).collect();
        if let Some(role) = stated.iter().find(|&&role| found(role).is_empty()) {
            return Err(Error::new(format!(
                "no column is called {} (--column {role}); {}",
                quote(&self.columns[role]),
                listing(header)
            )));
        }
        let roles = |form: &Form| [&form.required[..], &form.optional].concat();
        let lacks = |form: &Form| -> Vec<Role> {
            form.required.iter().copied().filter(|&role| found(role).is_empty()).collect()
        };
        let forms = schema.forms.iter().filter(|form| stated.iter().all(|role| roles(form).contains(role)));
        let Some(form) =
            forms.min_by_key(|form| (lacks(form).len(), lacks(form).len() == form.required.len()))
        else {
            return Err(Error::new(format!("the roles given with --column do not fit: {}", needs(schema))));
        };
        if let Some(role) = lacks(form).first() {
            let (needs, listing) = (needs(schema), listing(header));
            return Err(Error::new(format!(
                "no column for `{role}`; name it with --column {role}=NAME. Here {needs}; {listing}"
            )));
        }

        let mut slots = Vec::new();
        for role in roles(form) {
            match found(role)[..] {
                [] => {}
                [index] => {
                    let scalable =
                        matches!(role.kind(), Kind::Number | Kind::NonNegative | Kind::Probability);
                    let percent = scalable
                        && (key(&header[index]).1
                            || header[index].contains('%')
                            || self.percent.contains(&role));
                    slots.push(Slot { index, header: header[index].clone(), role: Some(role), percent });
                }
                [a, b, ..] => {
                    let (a, b) = (quote(&header[a]), quote(&header[b]));
                    let remedy = if a == b {
                        "rename one".to_owned()
                    } else {
                        format!("choose with --column {role}=NAME")
                    };
                    return Err(Error::new(format!("both {a} and {b} could be `{role}`; {remedy}")));
                }
            }
        }
        if schema.factors {
            let free = (0..header.len())
                .filter(|&i| !header[i].is_empty() && slots.iter().all(|slot| slot.index != i));
            slots.extend(
                free.map(|index| Slot { index, header: header[index].clone(), role: None, percent: false })
                    .collect::<Vec<_>>(),
            );
        }
        let named = |cell: &String| !cell.is_empty();
        let (width, first) =
            (header.iter().rposition(named).map_or(0, |last| last + 1), header.iter().position(named));
        let mut watched = vec![true; width];
        for slot in slots.iter().filter(|slot| slot.role != Some(Role::Id) && Some(slot.index) != first) {
            watched[slot.index] = false;
        }
        Ok(Layout { width, watched: (0..width).filter(|&index| watched[index]).collect(), slots })
    }
}

fn needs(schema: &Schema) -> String {
    let form = |form: &Form| form.required.iter().map(|role| role.name()).collect::<Vec<_>>().join(" + ");
    format!("a file needs {}", schema.forms.iter().map(form).collect::<Vec<_>>().join(", or "))
}

fn listing(header: &[String]) -> String {
    let names: Vec<String> = header.iter().filter(|cell| !cell.is_empty()).map(|cell| quote(cell)).collect();
    let more = if names.len() > 30 { format!(" and {} more", names.len() - 30) } else { String::new() };
    format!(
        "this one has {}{more}",
        if names.is_empty() { "no header".to_owned() } else { names[..names.len().min(30)].join(", ") }
    )
}

/// The likeliest header among candidates; the first, if several are as likely.
pub(crate) fn likeliest<T>(candidates: impl IntoIterator<Item = ((usize, usize), T)>) -> Option<T> {
    candidates.into_iter().min_by_key(|(likeness, _)| std::cmp::Reverse(*likeness)).map(|(_, best)| best)
}
