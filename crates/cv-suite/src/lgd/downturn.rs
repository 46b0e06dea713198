//! How high the LGD would be in a downturn (Djurovic 2025, §2; Basel Committee 2005, §IV).

use cv_core::one_factor::fit_likelihood;
use cv_core::table::{Role, Schema, Table};
use cv_core::{Error, Probability, Result, moments};
use cv_lgd::downturn::{VasicekLgd, high_loss_lgd, implied_factors, tail_lgd};
use cv_lgd::ecb::Parameter;
use cv_report::{Axis, Chart, Mark, Scope, Unit, Verdict};

use super::facilities::File;
use crate::draft::{Draft, Pick, part};
use crate::vasicek::History;
use crate::words::{counted, listed, percent};

const MIN_PERIODS: usize = 5;
const METHODS: [(&str, &str); 4] = [
    ("high_loss", "The mean of the worst fifth of the periods"),
    ("frye_jacobs", "Frye-Jacobs function, at 99.9%"),
    ("regression", "Regression on the default rate, at 99.9%"),
    ("vasicek", "Vasicek LGD model, at 99.9%"),
];

pub(super) fn schema() -> Schema {
    crate::Validation::schema(&crate::VasicekValidation::default())
}

pub(super) fn report(
    draft: &mut Draft,
    table: &Table,
    default_rates: &Table,
    parameter: Parameter,
) -> Result<()> {
    let fault = |reason: String| Error::invalid("--default-rates", reason);
    if parameter != Parameter::Lgd || table.column(Role::Realised).is_none() || super::is_sampled(table) {
        return Err(fault("the downturn models need realised LGDs without sampling weights".into()));
    }
    let (file, history) = (File::new(table)?, History::new(draft, default_rates)?);
    if file.periods.len() < MIN_PERIODS {
        return Err(fault(format!(
            "the downturn models need at least {MIN_PERIODS} periods of default, and the file has {}",
            file.periods.len()
        )));
    }
    let place = |scope: &Scope| history.periods.iter().position(|period| period.1 == *scope);
    let lacking: Vec<String> = file
        .periods
        .iter()
        .filter(|period| place(&period.scope).is_none())
        .filter_map(|period| Some(period.scope.get("period")?.to_owned()))
        .collect();
    if !lacking.is_empty() {
        return Err(fault(format!("it has no default rate for {}", listed(&lacking))));
    }
    if history.periods.len() > file.periods.len() {
        draft.warn(format!(
            "the downturn models leave out the default rates of {} without realised LGDs",
            counted(history.periods.len() - file.periods.len(), "period")
        ));
    }
    let rates: Vec<f64> =
        file.periods.iter().filter_map(|period| Some(history.rates[place(&period.scope)?])).collect();
    let realised: Vec<&[f64]> = file.periods.iter().map(|period| &*period.realised).collect();
    let lgds: Vec<f64> = realised.iter().map(|lgds| moments::mean(lgds)).collect();
    let (level, losses): (_, Vec<f64>) =
        (Probability::new(0.999)?, rates.iter().zip(&lgds).map(|(rate, lgd)| rate * lgd).collect());

    let (tail, defaults) = (tail_lgd(&rates, &lgds, level), fit_likelihood(&rates));
    let factors = part(&defaults, |&defaults| implied_factors(&rates, defaults));
    let model = part(&factors, |factors| VasicekLgd::fit(factors, &lgds));
    let stressed = part(&model, |model| {
        model.conditional_lgd(part(&defaults, |defaults| {
            defaults.implied_factor(Probability::new(defaults.rate_quantile(level))?)
        })?)
    });
    let (whole, n) = (Scope::default(), rates.len() as u64);
    let values = [
        high_loss_lgd(&realised, &losses, rates.len().div_ceil(5)).map(|worst| worst.lgd),
        part(&tail, |tail| Ok(tail.frye_jacobs)),
        part(&tail, |tail| Ok(tail.regression)),
        stressed,
    ];
    let rows: Vec<(String, Scope)> =
        METHODS.iter().map(|&(key, name)| (name.to_owned(), whole.with("method", key))).collect();
    for ((_, scope), value) in rows.iter().zip(values) {
        draft.at(scope, n).value("downturn_lgd", value);
    }
    let mut at = draft.at(&whole, n);
    at.value("downturn_default_rate", tail.map(|tail| tail.default_rate));
    at.value("recovery_mean", part(&model, |model| Ok(model.mu)));
    at.value("recovery_std_dev", part(&model, |model| Ok(model.sigma)));
    at.value("recovery_sensitivity", part(&model, |model| Ok(model.q.get())));
    at.value(
        "recovery_sensitivity_corrected",
        part(&model, |model| Ok(model.bias_corrected(&factors?)?.q.get())),
    );

    draft.section("Downturn");
    let chart = Chart::new(
        "Realised LGD against the default rate",
        Axis::Linear("Default rate".into(), Unit::Percent),
        Axis::Linear("Mean realised LGD".into(), Unit::Percent),
    );
    draft.chart(chart.with("Periods", Mark::Dots, rates.iter().copied().zip(lgds)));
    draft.table("The LGD in a downturn", "Method", &rows, &[("Downturn LGD", "downturn_lgd", Pick::Value)]);
    draft.list(
        "The fitted models",
        &whole,
        &[
            "downturn_default_rate",
            "recovery_mean",
            "recovery_std_dev",
            "recovery_sensitivity",
            "recovery_sensitivity_corrected",
        ],
    );
    draft.text("The periods must be those in which the facilities defaulted. These figures show how the LGD moves with the cycle; they are not the downturn estimate that the EBA's guidelines prescribe.");
    let tails: Vec<f64> =
        rows[1..].iter().filter_map(|(_, scope)| draft.value("downturn_lgd", scope)).collect();
    if let Some((worst, all)) =
        draft.value("downturn_lgd", &rows[0].1).zip(draft.value("mean_realised", &whole))
    {
        let range = tails.iter().copied().reduce(f64::min).zip(tails.iter().copied().reduce(f64::max));
        let range = range.map_or(String::new(), |(low, high)| {
            format!(" For one period in a thousand, the models give {} to {}.", percent(low), percent(high))
        });
        let text = format!(
            "By the worst fifth of {}, the downturn LGD is {}, against {} in all.{range}",
            counted(n, "period"),
            percent(worst),
            percent(all)
        );
        draft.conclude("downturn", Verdict::Info, text, &["downturn_lgd"]);
    }
    Ok(())
}
