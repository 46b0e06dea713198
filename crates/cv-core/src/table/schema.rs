//! The columns that a validation asks of a file.

use super::Role;

/// One shape that a file may have, such as loan rows or counts by grade.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Form {
    /// The roles that make a file this form.
    pub required: Vec<Role>,
    /// The roles that are read if they are there.
    pub optional: Vec<Role>,
}

/// The forms that a validation accepts. A file takes the first whose required roles it has.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Schema {
    /// The forms, from the most preferred.
    pub forms: Vec<Form>,
    /// Whether every column without a role is a risk factor.
    pub factors: bool,
}

impl Schema {
    /// Adds a form.
    #[must_use]
    pub fn form(mut self, required: &[Role], optional: &[Role]) -> Self {
        self.forms.push(Form { required: required.to_vec(), optional: optional.to_vec() });
        self
    }

    /// Asks for every other column as a risk factor.
    #[must_use]
    pub fn with_factors(self) -> Self {
        Self { factors: true, ..self }
    }

    /// Whether any form has the role.
    pub fn has(&self, role: Role) -> bool {
        self.forms.iter().any(|form| form.required.contains(&role) || form.optional.contains(&role))
    }
}
