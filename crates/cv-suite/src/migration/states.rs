//! Which names are grades, which mean default, and which a withdrawn rating.

use std::collections::HashMap;

use cv_core::table::Role;
use cv_core::{Error, Result, check};
use cv_lifetime::{Scale, Withdrawals};
use cv_report::Scope;

use super::MigrationValidation;
use crate::GradeOrder;
use crate::draft::Draft;
use crate::grade_order::is_agency_scale;
use crate::groups::scopes;
use crate::words::listed;

const DEFAULTS: [&str; 3] = ["default", "defaulted", "def"];
const AGENCY_DEFAULTS: [&str; 3] = ["d", "sd", "rd"];
const WITHDRAWALS: [&str; 5] = ["nr", "wr", "wd", "withdrawn", "not rated"];

pub(super) struct States {
    pub scale: Scale,
    /// From the safest.
    pub grades: Vec<String>,
    default: Option<String>,
    withdrawn: Option<String>,
    codes: HashMap<String, u16>,
}

/// What the form of the file adds to its names.
#[derive(Default)]
pub(super) struct Hints<'a> {
    /// Whether a flag or a date shows defaults.
    pub has_other_defaults: bool,
    /// Whether an obligor can go missing, and so be withdrawn.
    pub has_absences: bool,
    /// Whether the names already run from the safest.
    pub is_ordered: bool,
    /// A matrix's last state, if nobody leaves it.
    pub absorbing: Option<&'a String>,
}

pub(super) fn is_withdrawal(name: &str, options: &MigrationValidation) -> bool {
    match &options.withdrawn_grades[..] {
        _ if name.is_empty() => true,
        [] => WITHDRAWALS.contains(&name.to_lowercase().as_str()),
        stated => is_stated(stated, name),
    }
}

/// A stated text may also list several grades between commas.
fn is_stated(stated: &[String], name: &str) -> bool {
    stated.iter().any(|list| list == name || list.split(',').any(|grade| grade.trim() == name))
}

impl States {
    /// `names` are distinct, and an empty one stands for no rating.
    pub fn new(
        draft: &mut Draft,
        names: &[String],
        hints: &Hints,
        options: &MigrationValidation,
    ) -> Result<Self> {
        let (withdrawn, rated): (Vec<String>, Vec<String>) =
            names.iter().cloned().partition(|name| is_withdrawal(name, options));
        if let Some(both) = withdrawn.iter().find(|name| is_stated(&options.default_grades, name)) {
            return Err(Error::invalid("grade", format!("{both:?} cannot mean both default and withdrawn")));
        }
        let defaults = defaults(draft, &rated, hints, options)?;
        let live: Vec<String> = rated.into_iter().filter(|name| !defaults.contains(name)).collect();
        check::at_least("grades besides default", live.len(), 1)?;
        check::at_most("grades", live.len(), Scale::MAX_GRADES)?;
        let order = options.grade_order.as_ref().or((!hints.is_ordered).then_some(&GradeOrder::Ascending));
        let grades: Vec<String> = match order {
            Some(order) => order.arrange(&live)?.into_iter().map(|i| live[i].clone()).collect(),
            None => live,
        };
        if options.grade_order.is_none() && !hints.is_ordered && grades.len() > 1 && !is_agency_scale(&grades)
        {
            let (first, last) = (&grades[0], &grades[grades.len() - 1]);
            draft.warn(format!(
                "the grades are taken to run by name from {first}, the safest, to {last}; if they do not, pass --grade-order"
            ));
        }
        let named: Vec<String> = withdrawn.iter().filter(|name| !name.is_empty()).cloned().collect();
        if named.is_empty() && !options.withdrawn_grades.is_empty() {
            draft.warn(format!(
                "no row has the grade {} that --withdrawn-grade names",
                listed(&options.withdrawn_grades)
            ));
        } else if options.withdrawn_grades.is_empty() && !named.is_empty() {
            draft.warn(format!(
                "{} is taken as a withdrawn rating; --withdrawn-grade names another",
                named.join(" or ")
            ));
        }
        let has_withdrawals = !withdrawn.is_empty() || hints.has_absences;
        let withdrawals = if has_withdrawals { options.withdrawals } else { Withdrawals::Censored };
        let scale = Scale::new(grades.len(), withdrawals)?;
        let mut codes: HashMap<String, u16> = grades.iter().cloned().zip(0..).collect();
        codes.extend(defaults.iter().map(|name| (name.clone(), scale.default_state() as u16)));
        codes.extend(withdrawn.iter().map(|name| (name.clone(), scale.withdrawn_state() as u16)));
        draft.set("grade_order", Some(grades.clone()));
        draft.set("default_grade", Some(defaults.clone()).filter(|names| !names.is_empty()));
        draft.set("withdrawn_grade", Some(named.clone()).filter(|names| !names.is_empty()));
        draft.set("withdrawals", has_withdrawals.then(|| withdrawals.to_string()));
        let name = |names: &[String], otherwise: &str| match names {
            [only] => only.clone(),
            _ if grades.iter().any(|grade| grade == otherwise) => format!("{otherwise} (state)"),
            _ => otherwise.to_owned(),
        };
        let default = (!defaults.is_empty() || hints.has_other_defaults).then(|| name(&defaults, "Default"));
        let withdrawn = has_withdrawals.then(|| name(&named, "Withdrawn"));
        Ok(Self { scale, grades, default, withdrawn, codes })
    }

    /// The code of one of the names that the states were made from.
    pub fn code(&self, name: &str) -> u16 {
        self.codes[name]
    }

    pub fn default_name(&self) -> Option<&str> {
        self.default.as_deref()
    }

    /// The states that a matrix has a column for, with their names.
    pub fn columns(&self) -> Vec<(usize, &str)> {
        let others = [self.default.as_deref(), self.withdrawn.as_deref()];
        let names = self.grades.iter().map(|grade| Some(grade.as_str())).chain(others);
        names.take(self.scale.states()).enumerate().filter_map(|(state, name)| Some((state, name?))).collect()
    }

    /// Those that it has a row for.
    pub fn rows(&self) -> Vec<(usize, &str)> {
        self.columns().into_iter().filter(|&(state, _)| state != self.scale.default_state()).collect()
    }

    pub fn grade_scopes(&self) -> Vec<(String, Scope)> {
        scopes(&Scope::default(), Role::Grade, &self.grades)
    }
}

/// The names that mean default.
fn defaults(
    draft: &mut Draft,
    rated: &[String],
    hints: &Hints,
    options: &MigrationValidation,
) -> Result<Vec<String>> {
    let such_that = |is_default: &dyn Fn(&str) -> bool| -> Vec<String> {
        rated.iter().filter(|name| is_default(name)).cloned().collect()
    };
    if !options.default_grades.is_empty() {
        let found = such_that(&|name| is_stated(&options.default_grades, name));
        if found.is_empty() && !hints.has_other_defaults {
            let (stated, known) =
                (options.default_grades.join(", "), rated[..rated.len().min(30)].join(", "));
            return Err(Error::invalid(
                "--default-grade",
                format!("no row has the grade {stated}; the grades are {known}"),
            ));
        }
        return Ok(found);
    }
    let is_among = |name: &str, list: [&str; 3]| list.contains(&name.to_lowercase().as_str());
    let is_agency = is_agency_scale(rated.iter().filter(|name| !is_among(name, DEFAULTS)));
    let mut found =
        such_that(&|name| is_among(name, DEFAULTS) || is_agency && is_among(name, AGENCY_DEFAULTS));
    if found.is_empty() {
        found.extend(hints.absorbing.cloned());
    }
    if found.iter().any(|name| !is_among(name, DEFAULTS)) {
        draft
            .warn(format!("{} is taken as default; --default-grade names another state", found.join(" or ")));
    }
    Ok(found)
}
