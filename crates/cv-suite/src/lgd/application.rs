//! The performing facilities to which the model is applied, at the start and the end of the year (ECB 2019, §2.6.4 and §2.9.5).

use cv_core::table::{Role, Schema, Table};
use cv_core::{Date, Error, Result, moments};
use cv_lgd::ecb::{Parameter, Segmentation};
use cv_report::{Axis, Chart, Mark, Scope, Unit, Verdict};

use crate::draft::{Draft, Pick, categories};
use crate::groups::{codes, names, required};
use crate::process::is_flagged;
use crate::words::{amount, number, percent};

pub(super) fn schema() -> Schema {
    use Role::{
        Collateralisation, DirectEad, Drawn, Exposure, MissingEstimate, Period, Pool, Predicted, Undrawn,
        Usage,
    };
    let optional = [Pool, MissingEstimate, Exposure, Collateralisation, Usage, Undrawn, Drawn, DirectEad];
    Schema::default().form(&[Period, Predicted], &optional).with_gaps(&[Predicted, Pool])
}

pub(super) struct Application {
    /// The start and the end, by name.
    pub dates: [(String, Scope); 2],
    pub days: Option<[Date; 2]>,
    pub by_pool: bool,
    /// The pools from the lowest estimate, each with its mean estimate; or all twelve bands.
    pub groups: Vec<(String, f64)>,
}

impl Application {
    /// A group's scope at the start or the end.
    pub fn scope(&self, date: usize, group: &str) -> Scope {
        self.dates[date].1.with(if self.by_pool { "pool" } else { "bin" }, group)
    }

    fn scopes(&self, date: usize) -> Vec<(String, Scope)> {
        self.groups.iter().map(|(name, _)| (name.clone(), self.scope(date, name))).collect()
    }
}

pub(super) fn whole() -> Scope {
    Scope::default().with("sample", "portfolio")
}

/// `by_pool` says whether the backtest is by pool, which the ECB's tables must match.
pub(super) fn report(
    draft: &mut Draft,
    table: &Table,
    by_pool: bool,
    parameter: Parameter,
) -> Result<Application> {
    let fault = |reason: String| Error::invalid("--portfolio", reason);
    if ![Parameter::Lgd, Parameter::Ccf].contains(&parameter) {
        return Err(fault(format!("it is for LGD and CCF models, and not for the {parameter}")));
    }
    let (periods, predicted) = (
        required(Role::Period, table.labels(Role::Period))?,
        required(Role::Predicted, table.numbers(Role::Predicted))?,
    );
    let dates: &[String; 2] = periods.names().try_into().map_err(|_| {
        fault(format!(
            "it must have two periods, the start and the end of the year, but has {}",
            periods.names().len()
        ))
    })?;
    if by_pool && table.labels(Role::Pool).is_none() {
        return Err(fault("the backtest is by pool, so the portfolio needs a column of pools too".into()));
    }
    let (names, pool) = (
        if by_pool { names(table, Role::Pool).to_vec() } else { Segmentation::standard_labels() },
        codes(table, Role::Pool),
    );
    let (mut rows, mut missing, mut direct) =
        (vec![[Vec::new(), Vec::new()]; names.len()], [0_usize; 2], [Vec::new(), Vec::new()]);
    for (row, date) in periods.codes().iter().map(|&date| usize::from(date)).enumerate() {
        if predicted[row].is_nan() || is_flagged(table, Role::MissingEstimate, row) {
            missing[date] += 1;
        } else if is_flagged(table, Role::DirectEad, row) {
            direct[date].push(row);
        } else if by_pool && names[pool(row)].is_empty() {
            return Err(fault(format!("data row {} has an estimate but no pool", row + 1)));
        } else {
            rows[if by_pool { pool(row) } else { Segmentation::standard_segment(predicted[row]) }][date]
                .push(row);
        }
    }
    let total = |role, rows: &[usize]| {
        table.numbers(role).map(|values| moments::sum(rows.iter().map(|&row| values[row])))
    };
    let estimate = |rows: &[Vec<usize>; 2]| {
        total(Role::Predicted, &rows.concat()).unwrap_or_default() / (rows[0].len() + rows[1].len()) as f64
    };
    let mut groups: Vec<_> =
        names.into_iter().zip(&rows).map(|(name, rows)| ((name, estimate(rows)), rows)).collect();
    if by_pool {
        groups.retain(|group| !group.0.1.is_nan());
        groups.sort_by(|a, b| a.0.1.total_cmp(&b.0.1));
    }
    let (groups, rows): (Vec<_>, Vec<&[Vec<usize>; 2]>) = groups.into_iter().unzip();
    let dates = dates.clone().map(|name| (name.clone(), whole().with("period", name)));
    let application =
        Application { dates, days: periods.days().and_then(|days| days.try_into().ok()), by_pool, groups };

    let sizes = [0, 1].map(|date| rows.iter().map(|rows| rows[date].len() as u64).collect::<Vec<_>>());
    for date in 0..2 {
        let (all, scope) = (
            sizes[date].iter().sum::<u64>() + (missing[date] + direct[date].len()) as u64,
            &application.dates[date].1,
        );
        let mut at = draft.at(scope, all);
        at.value("portfolio_facilities", Ok(all as f64));
        at.value("portfolio_missing", Ok(missing[date] as f64));
        at.value("portfolio_missing_share", Ok(missing[date] as f64 / all as f64));
        let mut at = draft.at(&scope.with("flag", Role::DirectEad), direct[date].len() as u64);
        for (id, role) in [
            ("total_predicted", Role::Predicted),
            ("total_drawn", Role::Drawn),
            ("portfolio_exposure", Role::Exposure),
        ] {
            at.optional(id, total(role, &direct[date]).filter(|_| !direct[date].is_empty()));
        }
        for ((_, scope), rows) in application.scopes(date).iter().zip(rows.iter().map(|rows| &rows[date])) {
            let (mut at, n) = (draft.at(scope, rows.len() as u64), rows.len() as f64);
            at.value("portfolio_facilities", Ok(n));
            let means = [
                ("portfolio_predicted", Role::Predicted),
                ("collateralisation", Role::Collateralisation),
                ("mean_usage", Role::Usage),
                ("mean_undrawn", Role::Undrawn),
            ];
            for (id, role, over) in means
                .map(|(id, role)| (id, role, n))
                .into_iter()
                .chain([("portfolio_exposure", Role::Exposure, 1.0)])
                .filter(|_| n > 0.0)
            {
                at.optional(id, total(role, rows).map(|total| total / over));
            }
        }
    }
    draft
        .at(&whole(), sizes[1].iter().sum())
        .value("portfolio_psi", cv_lgd::ecb::stability_index(&sizes[1], &sizes[0]));

    draft.section("Application portfolio");
    let chart = Chart::new(
        "Facilities at the start and the end",
        categories("Pool or band", &application.scopes(0)),
        Axis::Linear("Facilities".into(), Unit::Amount),
    );
    draft.chart((0..2).fold(chart, |chart, date| {
        chart.with(
            &application.dates[date].0,
            Mark::Bars,
            draft.points("portfolio_facilities", &application.scopes(date)),
        )
    }));
    assignment(draft, &application);
    distribution(draft, &application);
    direct_table(draft, &application);
    let one_sided =
        sizes[0].iter().zip(&sizes[1]).filter(|(start, end)| (**start == 0) != (**end == 0)).count();
    draft.conclude_from("portfolio", &whole(), &["portfolio_psi", "portfolio_missing_share"], |draft, psi| {
        let (start, scope) = &application.dates[0];
        let (all, missing) = (amount(draft.value("portfolio_facilities", scope)?), percent(draft.value("portfolio_missing_share", scope)?));
        let unseen = if one_sided > 0 { format!(" It leaves out {}, empty at one date.", crate::words::counted(one_sided, if by_pool { "pool" } else { "band" })) } else { String::new() };
        let verdict = draft.policy.judge_psi(psi.value?);
        let text = format!("Of {all} performing facilities at {start}, {missing} lacked an estimate. Over the year the estimates have a PSI of {}.{unseen}", number(psi.value?));
        Some((if one_sided > 0 && verdict == Verdict::Green { Verdict::Info } else { verdict }, text))
    });
    Ok(application)
}

pub(super) fn assignment(draft: &mut Draft, application: &Application) {
    let columns = [
        ("Facilities", "portfolio_facilities", Pick::Value),
        ("Missing estimates", "portfolio_missing", Pick::Value),
        ("Share", "portfolio_missing_share", Pick::Value),
    ];
    draft.table("Missing estimates in the portfolio", "Date", &application.dates, &columns);
}

pub(super) fn distribution(draft: &mut Draft, application: &Application) {
    let columns = [
        ("Facilities", "portfolio_facilities"),
        ("Mean estimate", "portfolio_predicted"),
        ("Mean collateralisation", "collateralisation"),
        ("Mean usage", "mean_usage"),
        ("Mean undrawn amount", "mean_undrawn"),
        ("Original exposure", "portfolio_exposure"),
    ];
    for date in 0..2 {
        let title = format!("The portfolio at {}", application.dates[date].0);
        draft.table(
            title,
            "Pool or band",
            &application.scopes(date),
            &columns.map(|(name, id)| (name, id, Pick::Value)),
        );
    }
    draft.list("The shift over the year", &whole(), &["portfolio_psi"]);
}

pub(super) fn direct_table(draft: &mut Draft, application: &Application) -> bool {
    let rows = application.dates.clone().map(|(name, scope)| (name, scope.with("flag", Role::DirectEad)));
    let columns = [
        ("Facilities", "total_predicted", Pick::Count),
        ("Total estimated EAD", "total_predicted", Pick::Value),
        ("Total drawn", "total_drawn", Pick::Value),
        ("Original exposure", "portfolio_exposure", Pick::Value),
    ];
    draft.table("Direct EAD estimates in the portfolio", "Date", &rows, &columns).is_some()
}
