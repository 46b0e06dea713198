//! The model that the options describe, checked and fitted.

use cv_core::table::{Role, Table};
use cv_core::{Error, Result, check};
use cv_fli::{Covariance, Design, Dynamic, DynamicFit, Link, Sign, lagged};
use cv_report::Scope;

use super::MacroValidation;
use super::history::{self, listing, series};
use crate::draft::Draft;
use crate::groups::{of_factor, scopes};
use crate::words::{counted, listed};

/// The periods that a fit needs beyond one for each coefficient.
pub(super) const SPARE_PERIODS: usize = 5;
const MAX_PERIODS: u64 = 10_000;

pub(super) struct Model<'a> {
    pub options: &'a MacroValidation,
    /// The target's header.
    pub name: String,
    pub target: Vec<f64>,
    /// The predictors without lags, over all periods.
    pub indicators: Design,
    pub terms: Vec<Predictor>,
    pub periods: Vec<(String, Scope)>,
    /// The month in which each period ends, if they are of the calendar.
    pub months: Vec<u32>,
    /// The regression's own columns and target: lagged, and on the link's scale.
    pub design: Design,
    pub scores: Vec<f64>,
    pub fit: DynamicFit,
    pub held_out: usize,
}

/// An indicator at one lag.
pub(super) struct Predictor {
    pub column: String,
    pub lag: usize,
    pub sign: Sign,
    /// The name of its coefficient.
    pub name: String,
}

impl<'a> Model<'a> {
    pub fn new(draft: &mut Draft, table: &Table, options: &'a MacroValidation) -> Result<Self> {
        let unnamed = |flag, what: &str| {
            Error::invalid(flag, format!("name {what} of {}; {}", table.source.path, listing(table)))
        };
        let name = options
            .target
            .as_ref()
            .ok_or_else(|| unnamed("--target", "the rate that the model explains among the columns"))?;
        if options.predictors.is_empty() {
            return Err(unnamed("--predictors", "the model's indicators among the columns"));
        }
        check::at_most("periods", table.rows(), MAX_PERIODS)?;
        let (rows, periods) = history::in_order(table, (0..table.rows()).collect())?;
        if table.column(Role::Period).is_none() {
            draft.warn(
                "there is no column of periods, so the rows are taken in their order, the earliest first",
            );
        }
        let (name, target) = series(table, "--target", name, &rows)?;
        let mut indicators = Design::with_intercept(rows.len());
        for predictor in &options.predictors {
            let (header, values) = series(table, "--predictors", predictor, &rows)?;
            if header == name || indicators.names().contains(&header) {
                let advice = "--lags gives a predictor several lags, and --autoregressive the target its own";
                return Err(Error::invalid(
                    "--predictors",
                    format!("{header:?} is in the model already; {advice}"),
                ));
            }
            indicators = indicators.column(header, values)?;
        }
        check_size(options, rows.len())?;
        let terms = predictors(options, &indicators)?;
        if let Some(i) =
            target.iter().position(|&rate| options.link != Link::Identity && !(rate > 0.0 && rate < 1.0))
        {
            let reason = format!(
                "{name} is {} in period {}, but the {} needs rates between 0 and 1",
                target[i], periods[i], options.link
            );
            return Err(Error::invalid("--link", reason));
        }
        let dynamic = dynamic(options, &indicators, &target, &terms);
        let ((design, scores), fit) = (dynamic.data()?, dynamic.fit().map_err(with_remedy)?);
        let held_out = held_out(options, &fit)?;
        settings(draft, options, &name, &terms, held_out);
        let (periods, months) =
            (scopes(&Scope::default(), Role::Period, &periods), history::months(table, &rows));
        Ok(Self { options, name, target, indicators, terms, periods, months, design, scores, fit, held_out })
    }

    pub fn dynamic(&self) -> Dynamic<'_> {
        dynamic(self.options, &self.indicators, &self.target, &self.terms)
    }

    /// The predictors at their lags without the target's own, which is shorter by the longest lag.
    pub fn lagged(&self) -> Result<Design> {
        lagged(
            &self.indicators,
            &Vec::from_iter(self.terms.iter().map(|term| (term.column.as_str(), term.lag))),
        )
    }

    /// The regression's columns, the intercept first.
    pub fn coefficients(&self) -> Vec<(String, Scope)> {
        self.design.names().iter().map(|name| (name.clone(), of_factor(name))).collect()
    }

    /// The target and then each indicator.
    pub fn series(&self) -> impl Iterator<Item = (&String, &Vec<f64>)> {
        [(&self.name, &self.target)].into_iter().chain(history::predictors(&self.indicators))
    }

    pub fn signed(&self) -> impl Iterator<Item = &Predictor> {
        self.terms.iter().filter(|term| term.sign != Sign::Either)
    }

    pub fn rows(&self) -> u64 {
        self.scores.len() as u64
    }
}

fn dynamic<'a>(
    options: &MacroValidation,
    indicators: &'a Design,
    target: &'a [f64],
    terms: &[Predictor],
) -> Dynamic<'a> {
    let covariance = options.newey_west.map_or(Covariance::Classical, |lags| Covariance::NeweyWest { lags });
    let model = Dynamic::new(indicators, target).autoregressive(options.autoregressive).link(options.link);
    terms.iter().fold(model.covariance(covariance), |model, term| model.term(&term.column, term.lag))
}

fn is_same(a: &str, b: &str) -> bool {
    a.trim().to_lowercase() == b.trim().to_lowercase()
}

fn check_size(options: &MacroValidation, periods: usize) -> Result<()> {
    let lost = options.lags.iter().map(|lag| lag.1).fold(options.autoregressive, usize::max);
    let lags = |name: &String| options.lags.iter().filter(|lag| is_same(&lag.0, name)).count().max(1);
    let coefficients =
        options.autoregressive.saturating_add(1 + options.predictors.iter().map(lags).sum::<usize>());
    let needed = coefficients.saturating_add(lost).saturating_add(SPARE_PERIODS);
    if periods >= needed {
        return Ok(());
    }
    let lost = if lost > 0 { format!(" and lags of up to {lost}") } else { String::new() };
    let need = format!("{}{lost} need at least {needed}", counted(coefficients, "coefficient"));
    Err(Error::invalid(
        "--predictors",
        format!("too few periods: there are {periods}, but {need}; use fewer predictors or shorter lags"),
    ))
}

fn predictors(options: &MacroValidation, indicators: &Design) -> Result<Vec<Predictor>> {
    let columns = &indicators.names()[1..];
    let signs = options.signs.iter().map(|sign| ("--signs", &sign.0));
    let mut stated = signs.chain(options.lags.iter().map(|lag| ("--lags", &lag.0)));
    if let Some((flag, name)) = stated.find(|(_, name)| !columns.iter().any(|column| is_same(column, name))) {
        return Err(Error::invalid(
            flag,
            format!("{name:?} is none of the predictors {}", columns.join(", ")),
        ));
    }
    let mut terms = Vec::new();
    for column in columns {
        let mut signs = options.signs.iter().filter(|sign| is_same(&sign.0, column)).map(|sign| sign.1);
        let sign = signs.next().unwrap_or(Sign::Either);
        if signs.any(|other| other != sign) {
            return Err(Error::invalid("--signs", format!("{column:?} has two different signs")));
        }
        let mut lags: Vec<usize> =
            options.lags.iter().filter(|lag| is_same(&lag.0, column)).map(|lag| lag.1).collect();
        lags.extend(lags.is_empty().then_some(0));
        lags.sort_unstable();
        lags.dedup();
        for lag in lags {
            let name = lagged(indicators, &[(column, lag)])?.names()[1].clone();
            terms.push(Predictor { column: column.clone(), lag, sign, name });
        }
    }
    Ok(terms)
}

fn with_remedy(error: Error) -> Error {
    let Error::Collinear { columns } = error else { return error };
    let reason = format!(
        "{} are collinear, so their effects cannot be told apart; leave one predictor out",
        listed(&columns)
    );
    Error::invalid("--predictors", reason)
}

fn held_out(options: &MacroValidation, fit: &DynamicFit) -> Result<usize> {
    let most = (fit.fit.residual_df as usize).saturating_sub(SPARE_PERIODS);
    match options.hold_out_periods {
        None => Ok((fit.fit.fitted.len() / 5).min(12).min(most)),
        Some(periods) if periods <= most => Ok(periods),
        Some(periods) => Err(Error::invalid(
            "--hold-out-periods",
            format!("{periods} would leave too few periods to fit; the most is {most}"),
        )),
    }
}

fn settings(
    draft: &mut Draft,
    options: &MacroValidation,
    target: &str,
    terms: &[Predictor],
    held_out: usize,
) {
    let signs = terms
        .iter()
        .filter(|term| term.sign != Sign::Either)
        .map(|term| format!("{}={}", term.name, term.sign));
    draft.set("target", Some(target));
    draft.set("predictors", Some(Vec::from_iter(terms.iter().map(|term| term.name.clone()))));
    draft.set("signs", Some(Vec::from_iter(signs)).filter(|signs| !signs.is_empty()));
    draft.set("autoregressive", Some(options.autoregressive as u64));
    draft.set("link", Some(options.link.to_string()));
    draft.set("newey_west", options.newey_west.map(|lags| lags as u64));
    draft.set("hold_out_periods", Some(held_out as u64));
    draft.set("max_lag", Some(options.max_lag as u64));
}
