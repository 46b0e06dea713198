//! The backtest where facilities have sampling weights or share obligors.

use cv_core::table::Table;
use cv_core::{Alternative, Result};
use cv_lgd::ecb::Parameter;
use cv_lgd::{robust_mean_error, robust_spearman, robust_squared_error};
use cv_report::Scope;

use super::facilities::{Facilities, File};
use super::pools::{Pools, has_pools};
use super::workbench::METRICS;
use super::{is_sampled, layout, summary};
use crate::draft::{Draft, part};
use crate::weights;

const UNWEIGHTED: &[&str] =
    &["gauc", "sign_test", "spearman_test", "regression_test", "concentration_ratio", "clar"];

/// The whole backtest of a file with sampling weights.
pub(super) fn backtest(
    draft: &mut Draft,
    table: &Table,
    reference: Option<&Table>,
    parameter: Parameter,
) -> Result<()> {
    let (file, reference) = (File::new(table)?, reference.map(Facilities::reference).transpose()?);
    draft.is_robust = true;
    file.whole.check_units(draft, parameter, "")?;
    let pools = record(draft, &file, reference.as_ref(), parameter)?;
    for facilities in file.all() {
        weights::lack(draft, &facilities.scope, facilities.len(), &METRICS.map(|metric| metric.1));
        weights::lack(draft, &facilities.scope, facilities.len(), UNWEIGHTED);
    }
    layout::lay_out(draft, &file, reference.as_ref(), &pools, parameter)?;
    summary::conclude(draft, &file, &pools, parameter, false);
    Ok(())
}

/// Records the robust tests, and returns the latest period's pools.
pub(super) fn record(
    draft: &mut Draft,
    file: &File,
    reference: Option<&Facilities>,
    parameter: Parameter,
) -> Result<Pools> {
    let (has_pools, mut shown) = (has_pools(file), Pools::of(file));
    let squared =
        |facilities: &Facilities| robust_squared_error(facilities.sample()?, &facilities.drawn().sampling()?);
    let initial = reference.map(squared);
    if let (Some((reference, initial)), None) =
        (reference.zip(initial.as_ref()), draft.get("rmse", &Scope::reference()))
    {
        draft
            .at(&reference.scope, reference.len())
            .value("rmse", part(initial, |squared| Ok(squared.value.sqrt())));
    }
    for facilities in file.all() {
        level(draft, facilities, parameter)?;
        let (sample, drawn) = (facilities.sample()?, facilities.drawn());
        let ranking = robust_spearman(sample, &drawn.sampling()?);
        let mut at = draft.at(&facilities.scope, facilities.len());
        let finding = at.proof(
            "spearman_test_robust",
            part(&ranking, |rho| rho.test("Spearman's correlation", 0.0, Alternative::Greater)),
        );
        finding.value = finding.p_value.and(ranking.as_ref().ok()).map(|rho| rho.value);
        if is_sampled(facilities.table) {
            let (weights, weighed) =
                (drawn.weighted()?.weights().unwrap_or_default().to_vec(), |weights: &[f64]| {
                    cv_lgd::weighted_errors(sample, weights)
                });
            let errors = weighed(&weights);
            at.value("spearman", ranking.map(|rho| rho.value));
            at.value("rmse", part(&errors, |errors| Ok(errors.rmse)));
            at.value("mae", part(&errors, |errors| Ok(errors.mae)));
            if let Some(exposures) = facilities.exposures() {
                let amounts: Vec<f64> =
                    exposures.iter().zip(&weights).map(|(exposure, weight)| exposure * weight).collect();
                super::measures::in_money(&mut at, sample, &amounts);
            }
        }
    }
    for facilities in file.over_time() {
        if let Some(initial) = &initial {
            let change = squared(facilities).and_then(|now| part(initial, |initial| Ok(now.minus(initial))));
            let test = change.and_then(|change| {
                change.test("the change in the mean squared error", 0.0, Alternative::Greater)
            });
            draft.at(&facilities.scope, facilities.len()).test("squared_error_test_robust", test);
        }
        // Amounts do not fall into the bands, which are shares.
        let groups =
            if has_pools || parameter != Parameter::Ead { facilities.groups(has_pools)? } else { Vec::new() };
        groups.iter().try_for_each(|(_, group)| level(draft, group, parameter))?;
        draft.adjust("holm_robust", groups.iter().map(|(_, group)| ("t_test_robust", group.scope.clone())));
        shown.groups = groups.into_iter().map(|(name, group)| (name, group.scope)).collect();
    }
    Ok(shown)
}

fn level(draft: &mut Draft, facilities: &Facilities, parameter: Parameter) -> Result<()> {
    let (drawn, scope) = (facilities.drawn(), &facilities.scope);
    let sampling = drawn.sampling()?;
    let error = robust_mean_error(facilities.sample()?, &sampling);
    let mut at = draft.at(scope, facilities.len());
    let finding = at.test(
        "t_test_robust",
        part(&error, |error| {
            error.test("the mean of realised minus predicted", 0.0, parameter.alternative())
        }),
    );
    if let (Ok(error), Some(_)) = (error, finding.p_value) {
        (finding.value, finding.std_error) = (Some(error.value), error.std_error);
    }
    if is_sampled(facilities.table) {
        at.value("mean_predicted", sampling.mean(&facilities.predicted).map(|mean| mean.value));
        at.value("mean_realised", sampling.mean(&facilities.realised).map(|mean| mean.value));
        draft.copy("t_test_robust", "t_test", scope);
    }
    Ok(())
}
