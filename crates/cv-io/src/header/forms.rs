//! Chooses the form of a file.

use cv_core::table::{Form, Role};

use super::advice;
use super::headers::{Headers, roles};
use crate::error::{Error, Result, quote};
use crate::number;

/// The first form that the header fits: with outcomes before without, and by first synonyms before second.
pub(super) fn choose<'a>(headers: &Headers<'a>) -> Result<&'a Form> {
    let settings = headers.settings;
    let named =
        settings.columns.iter().filter(|&(&role, name)| !name.is_empty() && !headers.is_derived(role));
    if let Some((role, name)) = named.clone().find(|&(&role, _)| headers.first(role).is_empty()) {
        return Err(Error::new(format!(
            "no column is called {} (--column {role}); {}",
            quote(name),
            headers.listing()
        )));
    }
    let stated: Vec<Role> = named.map(|(role, _)| role).chain(settings.derived.keys()).copied().collect();
    let forms = headers
        .schema
        .forms
        .iter()
        .filter(|form| stated.iter().all(|&role| roles(form).any(|own| own == role)));
    let (without, with): (Vec<&Form>, Vec<&Form>) = forms.partition(|form| headers.lacks_outcome(form));
    if let Some(form) = fitting(headers, &with) {
        return Ok(form);
    }
    let is_waived = settings.columns.iter().any(|(&role, name)| name.is_empty() && headers.is_outcome(role));
    let fallback =
        fitting(headers, &without).filter(|form| !form.required.is_empty() || has_factors(headers, form));
    let suspect = fallback.and_then(|form| advice::possible_outcome(headers, form));
    if let Some(form) = fallback.filter(|_| is_waived || suspect.is_none()) {
        return Ok(form);
    }
    let wanted = if with.is_empty() || is_waived && without.iter().any(|form| !form.required.is_empty()) {
        without
    } else {
        with
    };
    Err(advice::no_form(headers, &wanted, suspect))
}

fn fitting<'a>(headers: &Headers, forms: &[&'a Form]) -> Option<&'a Form> {
    let by = |found: &dyn Fn(Role, &Form) -> Vec<usize>| {
        let fits = |form: &&Form| {
            form.required.iter().all(|&role| headers.is_derived(role) || !found(role, form).is_empty())
        };
        forms.iter().copied().find(fits)
    };
    by(&|role, _| headers.first(role)).or_else(|| by(&|role, form| headers.second(role, form)))
}

/// Whether a form that requires no role has something to run on. A row of numbers is no header.
fn has_factors(headers: &Headers, form: &Form) -> bool {
    let is_word = |&i: &usize| number::parse(headers.cells[i].as_bytes(), false).is_none();
    let unused = headers.unused(form);
    headers.schema.factors && 2 * unused.iter().filter(|i| is_word(i)).count() > unused.len()
}
