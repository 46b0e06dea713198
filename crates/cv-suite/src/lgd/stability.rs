//! Have the predictions moved, and are they crowded into few pools? It needs no outcomes.

use cv_core::Result;
use cv_core::table::{Role, Table};
use cv_lgd::ecb::Parameter;
use cv_report::{Scope, Verdict};

use super::facilities::{Facilities, File};
use super::pools::prescribed;
use crate::draft::{Draft, Pick};
use crate::groups::when;
use crate::stability;
use crate::words::number;

pub(super) fn report(
    draft: &mut Draft,
    table: &Table,
    reference: Option<&Table>,
    parameter: Parameter,
) -> Result<()> {
    let (file, reference) = (File::new(table)?, reference.map(Facilities::reference).transpose()?);
    let base = reference.as_ref().or(file.periods.first().filter(|_| file.periods.len() > 1));
    let period = base.and_then(|base| base.scope.get(Role::Period.name()));
    let (base_name, focus) = (period.unwrap_or("the reference"), &file.focus().scope);
    draft.section("Stability");
    // Against its own first period, only the file's later periods are compared.
    for (facilities, base) in
        file.over_time().skip(if reference.is_some() { 0 } else { 2 }).zip(base.iter().cycle())
    {
        let (heading, bins) = psi(draft, facilities, base, parameter)?;
        if facilities.scope == *focus {
            let title = format!("Facilities{}, against {base_name}", when(focus));
            stability::lay_out(draft, &title, heading, &bins, period.unwrap_or("Reference"));
        }
    }
    let mut rows = Vec::new();
    for facilities in file.periods.iter().chain([&file.whole]) {
        let (by_pool, drawn) = (prescribed(facilities)?.is_by_pool(), facilities.drawn());
        if by_pool || parameter != Parameter::Ead {
            let sizes: Vec<f64> = sizes(facilities, by_pool)?.iter().map(|group| group.2).collect();
            draft.at(&facilities.scope, facilities.len()).value("hhi", cv_mrm::hhi(&sizes));
        }
        if draft.get("mean_predicted", &facilities.scope).is_none() {
            let mean = drawn.weighted()?.mean(&facilities.predicted).map(|mean| mean.value);
            draft.at(&facilities.scope, facilities.len()).value("mean_predicted", mean);
        }
        rows.push((
            facilities.scope.get(Role::Period.name()).unwrap_or("All").to_owned(),
            facilities.scope.clone(),
        ));
    }
    let columns = [
        ("Facilities", "mean_predicted", Pick::Count),
        ("Mean predicted", "mean_predicted", Pick::Value),
        ("PSI", "psi", Pick::Value),
        ("Shift by chance p", "psi_test", Pick::PValue),
        ("HHI", "hhi", Pick::Value),
    ];
    let is_alone = draft.get("mean_realised", &Scope::default()).is_none();
    draft
        .table("Stability and concentration", "Period", &rows, &columns)
        .into_iter()
        .for_each(|grid| grid.is_headline = is_alone);
    stability::conclude(draft, focus, base_name);
    if is_alone {
        if base.is_none() {
            stability::lacks_base(draft);
        }
        draft.conclude_from("concentration", focus, &["hhi"], |_, finding| {
            let index = number(finding.value?);
            Some((
                Verdict::Info,
                format!("The Herfindahl-Hirschman index is {index}, where 1 is a single pool or band."),
            ))
        });
    }
    Ok(())
}

fn sizes(facilities: &Facilities, by_pool: bool) -> Result<Vec<stability::Size>> {
    let size = |(name, group): (String, Facilities)| {
        let weight = group
            .table
            .numbers(Role::Weight)
            .map(|weights| cv_core::moments::sum(group.rows.of(weights).iter().copied()));
        (name, group.len(), weight.unwrap_or(group.len() as f64))
    };
    Ok(facilities.groups(by_pool)?.into_iter().map(size).collect())
}

/// Records the index, and returns what its bins are called and their scopes.
fn psi(
    draft: &mut Draft,
    facilities: &Facilities,
    base: &Facilities,
    parameter: Parameter,
) -> Result<(&'static str, Vec<(String, Scope)>)> {
    let by_pool = prescribed(facilities)?.is_by_pool() && prescribed(base)?.is_by_pool();
    let (heading, key) = if by_pool { ("Pool", "pool") } else { ("Band", "bin") };
    let psi = match (by_pool, parameter) {
        (false, Parameter::Ead) => stability::of_values(
            (&facilities.predicted, &facilities.drawn().weighted()?),
            (&base.predicted, &base.drawn().weighted()?),
        ),
        _ => stability::of_sizes(&sizes(facilities, by_pool)?, &sizes(base, by_pool)?),
    };
    stability::test(draft, &facilities.scope, facilities.len(), &psi);
    Ok((heading, stability::record(draft, &facilities.scope, facilities.len(), key, psi)))
}
