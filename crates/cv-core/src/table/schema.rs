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
    /// Whether that holds only in a form that requires no role, which is then a matrix with a column for each state.
    pub matrix: bool,
    /// The headers of columns to read as risk factors, whatever roles they also have.
    pub named_factors: Vec<String>,
    /// The roles that take a column only when told which. A column that looks like one gets a warning.
    pub on_request: Vec<Role>,
    /// The roles whose missing cells are kept as gaps; see [`Table::with_gaps`](super::Table::with_gaps).
    pub gaps: Vec<Role>,
    /// The roles that only serve warnings. They may have gaps, and two candidates leave them unused.
    pub incidental: Vec<Role>,
    /// The outcome. The latest periods may lack it on every row, and a form may lack it altogether.
    pub outcome: Option<Role>,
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

    /// Takes a file that fits no form so far as a [matrix](Self::matrix), whose rows these roles may name.
    #[must_use]
    pub fn or_matrix(self, optional: &[Role]) -> Self {
        Self { matrix: true, ..self.form(&[], optional) }
    }

    /// Adds to [`Self::named_factors`].
    #[must_use]
    pub fn with_named_factors(mut self, headers: &[String]) -> Self {
        self.named_factors.extend_from_slice(headers);
        self
    }

    /// Adds optional roles to every form.
    #[must_use]
    pub fn with_optional(mut self, roles: &[Role]) -> Self {
        for form in &mut self.forms {
            let is_new = |role: &&Role| !form.required.contains(role) && !form.optional.contains(role);
            form.optional.extend(roles.iter().filter(is_new).collect::<Vec<_>>());
        }
        self
    }

    /// Adds roles to [`Self::on_request`].
    #[must_use]
    pub fn with_on_request(mut self, roles: &[Role]) -> Self {
        self.on_request.extend(roles);
        self
    }

    /// Adds roles to [`Self::gaps`].
    #[must_use]
    pub fn with_gaps(mut self, roles: &[Role]) -> Self {
        self.gaps.extend(roles);
        self
    }

    /// Adds roles to [`Self::incidental`].
    #[must_use]
    pub fn with_incidental(mut self, roles: &[Role]) -> Self {
        self.incidental.extend(roles);
        self
    }

    /// Sets [`Self::outcome`].
    #[must_use]
    pub fn with_outcome(self, role: Role) -> Self {
        Self { outcome: Some(role), ..self }
    }

    /// Whether any form has the role.
    pub fn has(&self, role: Role) -> bool {
        self.forms.iter().any(|form| form.required.contains(&role) || form.optional.contains(&role))
    }
}
