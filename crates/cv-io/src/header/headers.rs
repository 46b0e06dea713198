//! A row read as a header: the columns that each role or name could mean.

use cv_core::table::{Form, Role, Schema};

use super::names;
use crate::error::list;
use crate::settings::Settings;

pub(super) struct Headers<'a> {
    pub settings: &'a Settings,
    pub schema: &'a Schema,
    pub cells: &'a [String],
    pub keys: Vec<String>,
}

pub(super) fn roles(form: &Form) -> impl Iterator<Item = Role> {
    form.required.iter().chain(&form.optional).copied()
}

impl<'a> Headers<'a> {
    pub fn new(settings: &'a Settings, schema: &'a Schema, cells: &'a [String]) -> Self {
        Self { settings, schema, cells, keys: cells.iter().map(|cell| names::key(cell)).collect() }
    }

    pub fn matching(&self, is_match: impl Fn(usize) -> bool) -> Vec<usize> {
        (0..self.cells.len()).filter(|&i| !self.cells[i].is_empty() && is_match(i)).collect()
    }

    /// The columns with a name that the user gave: exactly, or else but for case and punctuation.
    pub fn called(&self, name: &str) -> Vec<usize> {
        let (exact, loose) = (self.matching(|i| self.cells[i] == name.trim()), names::key(name));
        if exact.is_empty() && !loose.is_empty() { self.matching(|i| self.keys[i] == loose) } else { exact }
    }

    /// Whether the user said what gives a role, or that nothing does.
    pub fn is_stated(&self, role: Role) -> bool {
        self.settings.columns.contains_key(&role) || self.is_derived(role)
    }

    pub fn is_derived(&self, role: Role) -> bool {
        self.settings.derived.contains_key(&role)
    }

    /// The columns that could take a role as stated, by its name, or by a first synonym.
    pub fn first(&self, role: Role) -> Vec<usize> {
        match self.settings.columns.get(&role) {
            Some(name) if !self.is_derived(role) => self.called(name),
            _ => self.unasked(role, names::is_first),
        }
    }

    /// As [`Self::first`], or else the columns with a second synonym that no other role of the form takes.
    pub fn second(&self, role: Role, form: &Form) -> Vec<usize> {
        let mut found = self.first(role);
        if found.is_empty() {
            found = self.unasked(role, names::is_second);
            found.retain(|i| !roles(form).any(|other| self.first(other).contains(i)));
        }
        found
    }

    pub fn unasked(&self, role: Role, is_name: fn(Role, &str) -> bool) -> Vec<usize> {
        if self.is_stated(role) || self.schema.on_request.contains(&role) {
            return Vec::new();
        }
        let is_taken = |i| self.settings.columns.values().any(|name| self.called(name).contains(&i));
        self.matching(|i| is_name(role, &self.keys[i]) && !is_taken(i))
    }

    /// The columns that a derived role reads.
    pub fn read_by(&self, role: Role) -> Vec<usize> {
        let names = self.settings.derived.get(&role).map_or(&[][..], |formula| formula.headers());
        names.iter().flat_map(|name| self.called(name)).collect()
    }

    /// The named columns that give no role of a form.
    pub fn unused(&self, form: &Form) -> Vec<usize> {
        let used = |role| [self.second(role, form), self.read_by(role)].concat();
        let used: Vec<usize> = roles(form).flat_map(used).collect();
        self.matching(|i| !used.contains(&i))
    }

    /// Whether a role holds the schema's outcome, for a loan or summed over a group.
    pub fn is_outcome(&self, role: Role) -> bool {
        let sums_defaults = matches!(role, Role::Defaults | Role::DefaultRate);
        self.schema
            .outcome
            .is_some_and(|outcome| role == outcome || outcome == Role::Default && sums_defaults)
    }

    pub fn lacks_outcome(&self, form: &Form) -> bool {
        self.schema.outcome.is_some() && !form.required.iter().any(|&role| self.is_outcome(role))
    }

    pub fn listing(&self) -> String {
        let names = list(self.cells.iter().filter(|cell| !cell.is_empty()));
        format!("this one has {}", if names.is_empty() { "no header" } else { &names })
    }
}
