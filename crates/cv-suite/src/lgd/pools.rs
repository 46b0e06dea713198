//! The ECB's tests by pool, or without pools by its twelve segments.

use cv_core::table::Role;
use cv_core::{Alternative, Probability, Result};
use cv_lgd::ecb::{Parameter, Segmentation};
use cv_mrm::{PoolTest, pool_heterogeneity, pool_homogeneity};
use cv_report::Scope;

use super::facilities::{Facilities, File};
use crate::draft::{Draft, outcome, part};
use crate::groups::names;

/// The scopes that the latest period's tables show.
#[derive(Default)]
pub(super) struct Pools {
    /// What the groups are called.
    pub heading: &'static str,
    pub groups: Vec<(String, Scope)>,
    pub pairs: Vec<(String, Scope)>,
}

impl Pools {
    /// None yet, under the heading that the file's groups will have.
    pub fn of(file: &File) -> Self {
        Self { heading: if has_pools(file) { "Pool" } else { "Band" }, ..Self::default() }
    }
}

pub(super) fn has_pools(file: &File) -> bool {
    file.whole.table.labels(Role::Pool).is_some()
}

pub(super) fn record(
    draft: &mut Draft,
    file: &File,
    reference: Option<&Facilities>,
    parameter: Parameter,
) -> Result<Pools> {
    let (has_pools, mut shown) = (has_pools(file), Pools::of(file));
    for facilities in file.all().chain(reference) {
        gauc(draft, facilities, None, parameter)?;
    }
    for facilities in file.over_time() {
        let is_focus = facilities.scope == file.focus().scope;
        if let Some(reference) = reference {
            gauc(draft, facilities, Some(reference), parameter)?;
            let test =
                cv_lgd::squared_error_test(facilities.sample()?, reference.sample()?, Alternative::Greater);
            draft.at(&facilities.scope, facilities.len()).test("squared_error_test", test);
        }
        // Amounts do not fall into the segments, which are shares.
        let groups = if has_pools || parameter != Parameter::Ead {
            t_tests(draft, facilities, parameter)?
        } else {
            Vec::new()
        };
        let pairs = if has_pools && (is_focus || facilities.scope == file.whole.scope) {
            differences(draft, facilities, &groups)
        } else {
            Vec::new()
        };
        if is_focus {
            (shown.groups, shown.pairs) = (groups, pairs);
        }
    }
    Ok(shown)
}

pub(super) fn prescribed(facilities: &Facilities) -> Result<Segmentation> {
    Segmentation::prescribed(facilities.sample()?, facilities.labels(Role::Pool).as_deref())
}

/// Both samples on their pools, or if either has none or too many, on the twelve segments.
fn alike(facilities: &Facilities, other: &Facilities) -> Result<[Segmentation; 2]> {
    let both = [prescribed(facilities)?, prescribed(other)?];
    if both.iter().all(Segmentation::is_by_pool) {
        return Ok(both);
    }
    Ok([facilities.sample()?, other.sample()?].map(Segmentation::standard))
}

/// Records the gAUC, or given a reference its change.
fn gauc(
    draft: &mut Draft,
    facilities: &Facilities,
    reference: Option<&Facilities>,
    parameter: Parameter,
) -> Result<()> {
    // Amounts do not fall into the segments, which are shares.
    if parameter == Parameter::Ead {
        for sample in std::iter::once(facilities).chain(reference) {
            if !prescribed(sample)?.is_by_pool() {
                return Ok(());
            }
        }
    }
    let confidence = draft.levels.confidence;
    let mut at = draft.at(&facilities.scope, facilities.len());
    let Some(reference) = reference else {
        at.estimate("gauc", prescribed(facilities)?.gauc(confidence));
        return Ok(());
    };
    let [current, initial] = alike(facilities, reference)?;
    let initial = initial.gauc(confidence).map(|gauc| gauc.value);
    let finding =
        at.test("gauc_change", part(&initial, |&initial| current.gauc_test(Probability::new(initial)?)));
    finding.value = part(&initial, |initial| Ok(current.gauc(confidence)?.value - initial))
        .ok()
        .filter(|_| finding.p_value.is_some());
    Ok(())
}

/// Records each group's t-test, and returns their scopes from the lowest prediction.
pub(super) fn t_tests(
    draft: &mut Draft,
    facilities: &Facilities,
    parameter: Parameter,
) -> Result<Vec<(String, Scope)>> {
    let mut by = |key: &str, segmentation: Segmentation| -> Result<Vec<(String, Scope)>> {
        let mut groups = Vec::new();
        for group in segmentation.t_tests(parameter)? {
            let scope = facilities.scope.with(key, &group.label);
            let mut at = draft.at(&scope, group.observations);
            at.value("mean_predicted", Ok(group.mean_predicted));
            at.value("mean_realised", Ok(group.mean_realised));
            let finding = at.test("t_test", outcome(group.test));
            finding.value = finding.p_value.map(|_| group.mean_realised - group.mean_predicted);
            groups.push((group.label, scope));
        }
        draft.holm(groups.iter().map(|(_, scope)| ("t_test", scope.clone())));
        Ok(groups)
    };
    let (sample, pools) = (facilities.sample()?, facilities.labels(Role::Pool));
    let by_pool = pools.map(|pools| by("pool", Segmentation::by_pool(sample, &pools)?)).transpose()?;
    let is_standard = parameter != Parameter::Ead && !prescribed(facilities)?.is_by_pool();
    let by_band = is_standard.then(|| by("bin", Segmentation::standard(sample))).transpose()?;
    Ok(by_pool.or(by_band).unwrap_or_default())
}

/// Records how neighbouring pools differ and whether segments do within one, and returns the pairs' scopes.
fn differences(
    draft: &mut Draft,
    facilities: &Facilities,
    pools: &[(String, Scope)],
) -> Vec<(String, Scope)> {
    let table = facilities.table;
    let by_code = facilities.rows.split(table.labels(Role::Pool));
    let realised = table.numbers(Role::Realised).unwrap_or_default();
    let code = |name: &String| names(table, Role::Pool).iter().position(|pool| pool == name);
    let rows: Vec<_> = pools.iter().filter_map(|(name, _)| Some(&by_code[code(name)?])).collect();
    let values: Vec<_> = rows.iter().map(|rows| rows.of(realised)).collect();
    for (((_, scope), rows), values) in
        pools.iter().zip(&rows).zip(&values).filter(|_| names(table, Role::Segment).len() > 1)
    {
        let segments: Vec<_> =
            rows.split(table.labels(Role::Segment)).iter().map(|rows| rows.of(realised)).collect();
        draft.at(scope, values.len() as u64).test("homogeneity", pool_homogeneity(&segments));
    }
    let tests = pool_heterogeneity(&values, Alternative::Greater, PoolTest::Welch);
    let pair = |(i, test)| {
        let [from, to]: [&String; 2] = [i, i + 1].map(|i: usize| &pools[i].0);
        let scope = facilities.scope.with("from", from).with("to", to);
        draft.at(&scope, (values[i].len() + values[i + 1].len()) as u64).proof("heterogeneity", test);
        (format!("{from} and {to}"), scope)
    };
    tests.into_iter().enumerate().map(pair).collect()
}
