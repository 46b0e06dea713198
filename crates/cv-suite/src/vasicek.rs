//! The one-factor model, fitted to a history of default rates.

use cv_core::table::{Role, Schema, Table};
use cv_core::{Autocorrelation, Counts, Error, Probability, Result, check, moments};
use cv_report::{Axis, Chart, Finding, Mark, Report, Scope, Unit, Verdict};
use cv_vasicek::{Estimator, Vasicek, correct_bias, fit_counts, fit_rates};

use crate::draft::{Draft, Pick, categories, part};
use crate::groups::{self, codes, required, scopes};
use crate::validation::terms;
use crate::words::{counted, listed, number, percent};
use crate::{Policy, Term, Validation};

const TERMS: &[Term] = terms! {
    "default_rate", "Default rate", Percent: "A period's defaults over its obligors.";
    "long_run_default_rate", "Long-run default rate", Percent: "The mean of the periods' default rates.";
    "rho_direct_moments", "Asset correlation (direct moments)", Number: "The asset correlation that matches the variance of the default rates.";
    "rho_indirect_moments", "Asset correlation (indirect moments)", Number: "The asset correlation that matches the variance of their probits.";
    "rho_likelihood", "Asset correlation (maximum likelihood)", Number: "The most likely asset correlation of an infinite portfolio whose PD is the long-run default rate.";
    "rho_logistic_likelihood", "Asset correlation (logistic factors)", Number: "The most likely asset correlation if the factors are logistic.";
    "rho_bias_corrected", "Asset correlation (corrected for bias)", Number: "The true asset correlation at which indirect moments give their estimate on average, for this many periods and autocorrelation theta.";
    "rho_mixture", "Asset correlation (from the counts)", Number: "The most likely asset correlation once binomial noise is allowed for, with its profile interval; periods without defaults count too.";
    "pd_mixture", "PD from the counts", Percent: "The PD that goes with it, with its profile interval.";
    "systemic_factor", "Systemic factor", Number: "The state of the economy that a period's default rate implies, in standard deviations; negative in a bad year.";
    "default_rate_quantile", "Default rate at 99.9%", Percent: "The default rate that the fitted model exceeds once in a thousand periods.";
};

/// What asset correlation does a history of default rates imply, and how bad was each period?
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct VasicekValidation {
    /// The factor's autocorrelation, for the correction of bias; 0 by default.
    pub theta: Autocorrelation,
}

impl Default for VasicekValidation {
    fn default() -> Self {
        Self { theta: Autocorrelation::ZERO }
    }
}

impl Validation for VasicekValidation {
    fn schema(&self) -> Schema {
        Schema::default()
            .form(&[Role::Period, Role::Obligors, Role::Defaults], &[])
            .form(&[Role::Period, Role::DefaultRate], &[])
    }

    fn terms(&self) -> &'static [Term] {
        TERMS
    }

    fn run(&self, table: &Table, reference: Option<&Table>, policy: &Policy) -> Result<Report> {
        crate::validation::refuse(reference)?;
        let mut draft = Draft::new(Report::new("vasicek", "One-factor model"), TERMS, table, None, policy)?;
        draft.set("theta", Some(self.theta.get()));
        let history = History::new(&mut draft, table)?;
        let model = self.record(&mut draft, &history);
        lay_out(&mut draft, &history, model.as_ref().ok());
        conclude(&mut draft, &history);
        Ok(draft.finish())
    }
}

pub(crate) struct History {
    pub periods: Vec<(String, Scope)>,
    pub rates: Vec<f64>,
    counts: Option<Vec<Counts>>,
}

impl History {
    pub fn new(draft: &mut Draft, table: &Table) -> Result<Self> {
        let names = required(Role::Period, table.labels(Role::Period))?.names();
        let (period, mut rows) = (codes(table, Role::Period), vec![Vec::new(); names.len()]);
        (0..table.rows()).for_each(|row| rows[period(row)].push(row));
        let periods = scopes(&Scope::default(), Role::Period, names);
        let odd = |test: fn(usize) -> bool| -> Vec<String> {
            names
                .iter()
                .zip(&rows)
                .filter(|(_, rows)| test(rows.len()))
                .map(|(name, _)| name.clone())
                .collect()
        };
        let (empty, repeated) = (odd(|rows| rows == 0), odd(|rows| rows > 1));
        if !empty.is_empty() {
            return Err(Error::invalid("period", format!("{} without a row", listed(&empty))));
        }
        if table.integers(Role::Obligors).is_none() {
            let rates = required(Role::DefaultRate, table.numbers(Role::DefaultRate))?;
            if !repeated.is_empty() {
                let reason = "on several rows, and rates cannot be added; give obligors and defaults";
                return Err(Error::invalid("period", format!("{} {reason}", listed(&repeated))));
            }
            return Ok(Self {
                periods,
                rates: rows.iter().map(|rows| rates[rows[0]]).collect(),
                counts: None,
            });
        }
        if !repeated.is_empty() {
            draft
                .warn(format!("{} with several rows, which are added up", counted(repeated.len(), "period")));
        }
        let by_row = groups::counts(table)?;
        let total = |rows: &Vec<usize>| Counts::total(rows.iter().map(|&row| by_row[row]));
        let counts = rows.iter().map(total).collect::<Result<Vec<_>>>()?;
        let rate = |(counts, name): (&Counts, &String)| {
            counts.rate().map_err(|_| Error::invalid("obligors", format!("the period {name} has none")))
        };
        let rates = counts.iter().zip(names).map(rate).collect::<Result<_>>()?;
        Ok(Self { periods, rates, counts: Some(counts) })
    }

    /// The fit to the rates, which says by name the periods that rule it out.
    fn fit(&self, estimator: Estimator) -> Result<Vasicek> {
        let is_extreme = |&(_, &rate): &(_, &f64)| rate == 0.0 || rate == 1.0;
        let extreme = self.periods.iter().zip(&self.rates).filter(is_extreme);
        let extreme: Vec<String> = extreme.map(|((name, _), _)| name.clone()).collect();
        fit_rates(&self.rates, estimator).map_err(|error| match extreme.is_empty() {
            true => error,
            false => Error::undefined(
                "the fit",
                format!(
                    "the default rate is 0 or 1 in {}; the estimate from the counts allows that, given obligors and defaults",
                    listed(&extreme)
                ),
            ),
        })
    }
}

impl VasicekValidation {
    /// Records every result, and returns the model behind the factors.
    fn record(&self, draft: &mut Draft, history: &History) -> Result<Vasicek> {
        let (periods, confidence) = (history.rates.len(), draft.levels.confidence);
        let mut at = draft.at(&Scope::default(), periods as u64);
        at.value("long_run_default_rate", Ok(moments::mean(&history.rates)));
        for (id, estimator) in [
            ("rho_direct_moments", Estimator::DirectMoments),
            ("rho_indirect_moments", Estimator::IndirectMoments),
            ("rho_likelihood", Estimator::Likelihood),
            ("rho_logistic_likelihood", Estimator::LogisticLikelihood),
        ] {
            at.value(id, history.fit(estimator).map(|model| model.rho.get()));
        }
        let corrected = history
            .fit(Estimator::IndirectMoments)
            .and_then(|fit| correct_bias(fit.rho, periods, self.theta));
        at.value("rho_bias_corrected", corrected.map(f64::from));

        let (mut model, mut method) =
            (history.fit(Estimator::Likelihood), "at the maximum likelihood estimate");
        if let Some(counts) = &history.counts {
            let fit = fit_counts(counts, confidence);
            let rho = part(&fit, |fit| Ok((fit.model.rho.get(), fit.rho_interval)));
            let pd = part(&fit, |fit| Ok((fit.model.pd.get(), fit.pd_interval)));
            for (id, estimate) in [("rho_mixture", rho), ("pd_mixture", pd)] {
                at.bounded(id, estimate).method = Some("profile likelihood".into());
            }
            if let (Err(_), Ok(fit)) = (&model, fit) {
                (model, method) = (Ok(fit.model), "at the estimate from the counts");
            }
        }
        let noted = |finding: &mut Finding| finding.method = finding.value.map(|_| method.to_owned());
        noted(at.value(
            "default_rate_quantile",
            part(&model, |model| Ok(model.quantile(Probability::new(0.999)?))),
        ));
        for (i, ((_, scope), &rate)) in history.periods.iter().zip(&history.rates).enumerate() {
            let mut at = draft.at(scope, history.counts.as_ref().map_or(1, |counts| counts[i].obligors()));
            at.value("default_rate", Ok(rate));
            let factor = match check::open_probability("rate", rate) {
                Ok(_) => part(&model, |model| Ok(model.implied_factors(&[rate])?[0])),
                Err(_) => {
                    Err(Error::undefined("the factor", "no finite factor gives a default rate of 0 or 1"))
                }
            };
            noted(at.value("systemic_factor", factor));
        }
        model
    }
}

fn lay_out(draft: &mut Draft, history: &History, model: Option<&Vasicek>) {
    draft.section("Fitted model");
    if let Some(model) = model {
        let mut sorted = history.rates.clone();
        sorted.sort_by(f64::total_cmp);
        let last = Probability::new(0.995).map_or(0.0, |p| model.quantile(p)).max(sorted[sorted.len() - 1]);
        let grid = (1..=200).filter_map(|i| Probability::new(last * f64::from(i) / 200.0).ok());
        let rate = || Axis::Linear("Default rate".into(), Unit::Percent);
        let density = grid.clone().filter_map(|rate| Some((rate.get(), model.density(rate).ok()?)));
        let chart = Chart::new("Fitted density", rate(), Axis::Linear("Density".into(), Unit::Number));
        draft.chart(chart.with("Fitted", Mark::Line, density).with(
            "Periods",
            Mark::Dots,
            sorted.iter().map(|&rate| (rate, 0.0)),
        ));
        let observed =
            sorted.iter().zip(0..).map(|(&rate, i)| (rate, (f64::from(i) + 0.5) / sorted.len() as f64));
        let share = Axis::Linear("Share of periods at or below".into(), Unit::Percent);
        let chart = Chart::new("Fitted and observed distribution", rate(), share);
        let fitted = grid.map(|rate| (rate.get(), model.cdf(rate)));
        draft.chart(chart.with("Fitted", Mark::Line, fitted).with("Periods", Mark::Dots, observed));
    }
    let ids: Vec<&str> = TERMS.iter().map(|term| term.id).collect();
    draft.list("Estimates", &Scope::default(), &ids).into_iter().for_each(|grid| grid.is_headline = true);
    if history.counts.is_some() {
        draft.text("The estimates from rates take binomial noise for systemic risk, so on a small portfolio they exceed the estimate from the counts.");
    }

    draft.section("Periods");
    for (id, title, unit, mark) in [
        ("default_rate", "Default rate", Unit::Percent, Mark::Line),
        ("systemic_factor", "Systemic factor", Unit::Number, Mark::Bars),
    ] {
        let (x, y) = (categories("Period", &history.periods), Axis::Linear(title.into(), unit));
        draft.chart(Chart::new(format!("{title} by period"), x, y).with(
            title,
            mark,
            draft.points(id, &history.periods),
        ));
    }
    let columns = [
        ("Obligors", if history.counts.is_some() { "default_rate" } else { "" }, Pick::Count),
        ("Default rate", "default_rate", Pick::Value),
        ("Systemic factor", "systemic_factor", Pick::Value),
    ];
    draft.table("By period", "Period", &history.periods, &columns);
}

fn conclude(draft: &mut Draft, history: &History) {
    let whole = Scope::default();
    let id = if draft.value("rho_mixture", &whole).is_some() { "rho_mixture" } else { "rho_likelihood" };
    draft.conclude_from("correlation", &whole, &[id], |draft, finding| {
        let interval = finding.lower.zip(finding.upper);
        let interval =
            interval.map_or(String::new(), |(lower, upper)| format!(" ({lower:.3} to {upper:.3})"));
        let text = format!(
            "The asset correlation is {}{interval}, estimated from the {} of {} with a mean default rate of {}.",
            number(finding.value?),
            if id == "rho_mixture" { "counts" } else { "rates" },
            counted(finding.n, "period"),
            percent(draft.value("long_run_default_rate", &whole)?),
        );
        Some((Verdict::Info, text))
    });
    let factors = history
        .periods
        .iter()
        .filter_map(|(name, scope)| Some((draft.value("systemic_factor", scope)?, name)));
    if let Some((factor, name)) = factors.min_by(|a, b| a.0.total_cmp(&b.0)) {
        let used = [
            ("rho_likelihood", "the maximum likelihood estimate from the rates"),
            ("rho_mixture", "the estimate from the counts"),
        ];
        let used = used.iter().find_map(|(id, name)| Some((draft.value(id, &whole)?, name)));
        let tail = draft.value("default_rate_quantile", &whole).zip(used).map_or(String::new(), |(rate, (rho, name))| {
            format!(" At an asset correlation of {}, {name}, one period in a thousand would see a default rate above {}.", number(rho), percent(rate))
        });
        let text = format!(
            "The worst period was {name}, with a systemic factor of {factor:.2} standard deviations.{tail}"
        );
        draft.conclude("cycle", Verdict::Info, text, &["systemic_factor", "default_rate_quantile"]);
    }
}
