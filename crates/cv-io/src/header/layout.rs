//! The columns to read from the rows under one header.

use cv_core::table::{Form, Kind, Role, Schema};

use super::headers::{Headers, roles};
use super::{advice, forms, names};
use crate::error::{Error, Result, quote};
use crate::limits;
use crate::settings::{Expression, Settings};

#[derive(Debug, Default)]
pub(crate) struct Layout {
    pub width: usize,
    /// The columns in which a row of totals could have its label unnoticed: the first, the id, and
    /// those that are not read.
    pub watched: Vec<usize>,
    /// The roles, and then the risk factors.
    pub slots: Vec<Slot>,
    /// The columns that the schema names as risk factors.
    pub named_factors: Vec<usize>,
    pub filters: Vec<Bound>,
    /// The columns that formulas read.
    pub inputs: Vec<Input>,
    /// Whether the form is one without outcomes.
    pub lacks_outcome: bool,
    /// Whether the other columns make a form, should the outcome be missing on every row.
    pub stands_without_outcome: bool,
    pub warnings: Vec<String>,
}

/// A column of the table.
#[derive(Debug)]
pub(crate) struct Slot {
    pub origin: Origin,
    /// The header, or the text of the formula.
    pub header: String,
    /// None for a risk factor.
    pub role: Option<Role>,
    pub percent: bool,
    pub lack: Lack,
}

#[derive(Debug)]
pub(crate) enum Origin {
    Column(usize),
    Derived(Bound),
}

/// What a missing cell means.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Lack {
    /// The row is refused or left out.
    Fault,
    Gap,
    /// The outcome may not be known yet, which shows only at the end of the file.
    Outcome,
    /// The column was taken by a second synonym, and is given up.
    Unfit,
}

/// A formula, and the place in [`Layout::inputs`] of each of its headers.
#[derive(Debug)]
pub(crate) struct Bound {
    pub formula: Expression,
    pub inputs: Vec<usize>,
}

#[derive(Debug)]
pub(crate) struct Input {
    pub index: usize,
    pub header: String,
    /// Whether the header marks percentages.
    pub percent: bool,
    /// The kind of the role that the column also has.
    pub kind: Option<Kind>,
}

impl Slot {
    fn factor(headers: &Headers, index: usize) -> Self {
        let header = headers.cells[index].clone();
        Self { origin: Origin::Column(index), header, role: None, percent: false, lack: Lack::Gap }
    }

    pub fn index(&self) -> Option<usize> {
        if let Origin::Column(index) = self.origin { Some(index) } else { None }
    }

    pub fn kind(&self) -> Option<Kind> {
        self.role.map(Role::kind)
    }

    /// Whether its numbers may be written as percentages.
    pub fn is_scalable(&self) -> bool {
        matches!(self.kind(), Some(Kind::Number | Kind::NonNegative | Kind::Probability))
    }
}

impl Layout {
    /// Gives the roles of the first form that the header fits.
    pub fn new(settings: &Settings, schema: &Schema, header: &[String]) -> Result<Self> {
        if header.len() > limits::COLUMNS {
            return Err(Error::too_many("columns", limits::COLUMNS));
        }
        let (headers, mut layout) = (Headers::new(settings, schema, header), Self::default());
        layout.filters =
            settings.filters.iter().map(|filter| layout.bind(&headers, filter)).collect::<Result<_>>()?;
        let form = forms::choose(&headers)?;
        for role in roles(form) {
            layout.add_role(&headers, form, role)?;
        }
        let taken: Vec<Role> = layout.slots.iter().filter_map(|slot| slot.role).collect();
        layout.warnings.extend(advice::unused_columns(&headers, form, &taken));
        if schema.factors || schema.matrix && form.required.is_empty() {
            layout.add_factors(&headers);
        }
        let has_factors = layout.slots.len() > taken.len();
        let stands = |form: &Form| {
            form.required.iter().all(|role| taken.contains(role))
                && (has_factors || !form.required.is_empty())
        };
        layout.stands_without_outcome =
            schema.forms.iter().any(|form| headers.lacks_outcome(form) && stands(form));
        layout.lacks_outcome = headers.lacks_outcome(form);

        let named = headers.matching(|_| true);
        layout.width = named.last().map_or(0, |last| last + 1);
        let mut watched = vec![true; layout.width];
        for slot in layout.slots.iter().filter(|slot| slot.role != Some(Role::Id)) {
            slot.index().into_iter().for_each(|index| watched[index] = Some(&index) == named.first());
        }
        layout.watched = (0..layout.width).filter(|&index| watched[index]).collect();
        for name in &schema.named_factors {
            layout.add_named_factor(&headers, name)?;
        }
        for input in &mut layout.inputs {
            input.kind =
                layout.slots.iter().find(|slot| slot.index() == Some(input.index)).and_then(Slot::kind);
        }
        Ok(layout)
    }

    /// The columns of the file that give a role or a factor, or that a formula reads, in order.
    pub fn needed(&self) -> Vec<usize> {
        let inputs = self.inputs.iter().map(|input| input.index);
        let needed: std::collections::BTreeSet<usize> =
            self.slots.iter().filter_map(Slot::index).chain(inputs).collect();
        needed.into_iter().collect()
    }

    fn bind(&mut self, headers: &Headers, formula: &Expression) -> Result<Bound> {
        let mut inputs = Vec::new();
        for (i, name) in formula.headers().iter().enumerate() {
            let index = match headers.called(name)[..] {
                [] => return Err(Error::new(formula.unknown(i, names::nearest(name, headers.cells)))),
                // `pd < 1` on a column "PD (%)" would keep the PDs below 1%.
                [index] if names::is_percent(&headers.cells[index]) && !names::is_percent(name) => {
                    let (name, header) = (quote(name), quote(&headers.cells[index]));
                    return Err(Error::new(format!(
                        "no column is called {name} in {}; write {header} in full, and mind that 2.5 under it counts as 2.5 in an expression",
                        quote(formula.text())
                    )));
                }
                [index] => index,
                [a, b, ..] => {
                    let (a, b, text) =
                        (quote(&headers.cells[a]), quote(&headers.cells[b]), quote(formula.text()));
                    let remedy = if a == b { "rename one" } else { "write the header exactly" };
                    return Err(Error::new(format!(
                        "both {a} and {b} could be {} in {text}; {remedy}",
                        quote(name)
                    )));
                }
            };
            let known = self.inputs.iter().position(|input| input.index == index);
            inputs.push(known.unwrap_or(self.inputs.len()));
            if known.is_none() {
                let header = headers.cells[index].clone();
                self.inputs.push(Input { index, percent: names::is_percent(&header), header, kind: None });
            }
        }
        Ok(Bound { formula: formula.clone(), inputs })
    }

    fn add_role(&mut self, headers: &Headers, form: &Form, role: Role) -> Result<()> {
        let (settings, schema) = (headers.settings, headers.schema);
        let is_optional = !form.required.contains(&role);
        // A file that needs no grades must still run if the column that a second synonym finds is unfit.
        let is_tried = is_optional
            && role == Role::Grade
            && !schema.factors
            && !headers.is_derived(role)
            && headers.first(role).is_empty();
        let found = if is_optional && !is_tried { headers.first(role) } else { headers.second(role, form) };
        let (origin, header) = match (settings.derived.get(&role), &found[..]) {
            (Some(formula), _) => (Origin::Derived(self.bind(headers, formula)?), formula.text()),
            (None, []) => return Ok(()),
            (None, &[index]) => (Origin::Column(index), headers.cells[index].as_str()),
            (None, &[a, b, ..]) => {
                let (a, b) = (quote(&headers.cells[a]), quote(&headers.cells[b]));
                let both = format!("both {a} and {b} could be `{role}`");
                let remedy = if a == b {
                    "rename one".to_owned()
                } else {
                    format!("choose with --column {role}=NAME")
                };
                if !(is_tried || is_optional && schema.incidental.contains(&role) && !headers.is_stated(role))
                {
                    return Err(Error::new(format!("{both}; {remedy}")));
                }
                self.warnings.push(format!("{both}, so neither is used; {remedy}"));
                return Ok(());
            }
        };
        let has_gaps = role.kind() != Kind::Flag
            && role.kind() != Kind::Count
            && (schema.gaps.contains(&role) || schema.incidental.contains(&role));
        // Pending rows lack one column, and a label or an id has no value to stand in meanwhile.
        let may_be_pending = headers.is_outcome(role)
            && !matches!(role.kind(), Kind::Label | Kind::Period | Kind::Id | Kind::Date)
            && self.slots.iter().all(|slot| slot.lack != Lack::Outcome);
        let lack = match () {
            () if has_gaps => Lack::Gap,
            () if is_tried => Lack::Unfit,
            () if may_be_pending => Lack::Outcome,
            () => Lack::Fault,
        };
        let mut slot = Slot { origin, header: header.to_owned(), role: Some(role), percent: false, lack };
        let is_marked = slot.index().is_some() && names::is_percent(header);
        slot.percent = slot.is_scalable() && (is_marked || settings.percent.contains(&role));
        self.slots.push(slot);
        Ok(())
    }

    fn add_factors(&mut self, headers: &Headers) {
        let mut taken: Vec<usize> = self.slots.iter().filter_map(Slot::index).collect();
        for &role in headers.settings.derived.keys() {
            taken.extend(headers.matching(|i| names::is_own(role, &headers.keys[i])));
            // What an outcome is made of would predict it perfectly.
            if matches!(role, Role::Default | Role::DefaultDate | Role::CureDate) || headers.is_outcome(role)
            {
                taken.extend(headers.read_by(role));
                taken.extend(headers.matching(|i| names::is_first(role, &headers.keys[i])));
            }
        }
        self.slots
            .extend(headers.matching(|i| !taken.contains(&i)).into_iter().map(|i| Slot::factor(headers, i)));
    }

    /// Reads a column as a risk factor, whatever else it is.
    fn add_named_factor(&mut self, headers: &Headers, name: &str) -> Result<()> {
        let index = match headers.called(name)[..] {
            [index] => index,
            [] => {
                let nearest = names::nearest(name, headers.cells);
                let advice =
                    nearest.map_or(headers.listing(), |header| format!("did you mean {}?", quote(header)));
                return Err(Error::new(format!("no column is called {}; {advice}", quote(name))));
            }
            _ => return Err(Error::new(format!("several columns could be {}; rename one", quote(name)))),
        };
        self.named_factors.push(index);
        if !self.slots.iter().any(|slot| slot.role.is_none() && slot.index() == Some(index)) {
            self.slots.push(Slot::factor(headers, index));
        }
        Ok(())
    }
}
