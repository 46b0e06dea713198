//! Upper bounds on the PDs of a low-default portfolio.

mod history;
mod layout;

use cv_core::table::{Role, Schema, Table};
use cv_core::{Autocorrelation, Confidence, Correlation, Result, threads};
use cv_ldp::{Dependence, Forrest, Pooling, benjamin_cathcart_ryan, pluto_tasche, portfolio_bound};
use cv_report::{Report, Scope, Verdict};

use self::history::History;
use crate::draft::{Draft, part};
use crate::validation::terms;
use crate::words::{counted, listed, percent};
use crate::{GradeOrder, Policy, Term, Validation};

const TERMS: &[Term] = terms! {
    "defaults", "Defaults", Amount: "The defaults in all years, among a cohort's obligors or a panel's obligor-years.";
    "mean_pd", "The bank's PD", Percent: "The file's own PD, averaged by number of obligors.";
    "pluto_tasche", "Pluto-Tasche bound", Percent: "The highest one-year PD that the defaults leave plausible, for a grade pooled with all riskier ones.";
    "pluto_tasche_scaled", "Pluto-Tasche, scaled", Percent: "The grades' bounds, scaled so that their mean is the portfolio's bound.";
    "bcr", "Benjamin-Cathcart-Ryan", Percent: "The upper bound on the portfolio's one-year PD; for a grade, the bank's PD scaled up until the mean reaches it.";
    "bcr_factor", "Scaling factor", Number: "The factor that raises the bank's PDs to that bound, or 1 if they reach it.";
    "forrest", "Forrest bound", Percent: "The upper end of the two-sided likelihood interval, so stricter than the other bounds at one level; a grade is pooled with all riskier ones.";
    "forrest_estimate", "Most likely PD", Percent: "The one-year PD that makes the defaults most likely, with Forrest's interval; a grade is pooled with all riskier ones.";
};

/// How high can the PDs of a portfolio with few defaults be?
///
/// It takes counts by grade: with periods a panel that is counted each year, and without them a
/// cohort. `None` stands for the default of an option.
#[derive(Debug, Clone, Default, PartialEq)]
#[non_exhaustive]
pub struct LdpValidation {
    /// The asset correlation, 0.12 by default.
    pub rho: Option<Correlation>,
    /// The factor's autocorrelation, 0.3 by default.
    pub theta: Option<Autocorrelation>,
    /// The level of the bounds, 75% by default.
    pub confidence: Option<Confidence>,
    /// The years for which a cohort was followed, 1 by default.
    pub years: Option<u64>,
    /// The order of the grades. By default it is that of their PDs, or without PDs that of the
    /// rows, if the grades' names ascend with it.
    pub grade_order: Option<GradeOrder>,
}

impl Validation for LdpValidation {
    fn schema(&self) -> Schema {
        Schema::default().form(&[Role::Grade, Role::Obligors, Role::Defaults], &[Role::Period, Role::Pd])
    }

    fn terms(&self) -> &'static [Term] {
        TERMS
    }

    fn run(&self, table: &Table, reference: Option<&Table>, policy: &Policy) -> Result<Report> {
        crate::validation::refuse(reference)?;
        let mut draft = Draft::new(Report::new("ldp", "Low-default portfolio"), TERMS, table, None, policy)?;
        let rho = self.rho.map_or(Correlation::new(0.12), Ok)?;
        let theta = self.theta.map_or(Autocorrelation::new(0.3), Ok)?;
        let (dependence, confidence) =
            (Dependence::new(rho, theta), self.confidence.map_or(Confidence::new(0.75), Ok)?);
        let history = History::new(&mut draft, table, self)?;
        draft.set("rho", Some(rho.get()));
        draft.set("theta", Some(theta.get()));
        draft.set("confidence", Some(confidence.get()));
        draft.set("years", Some(history.cohort.years()));
        draft
            .set("grade_order", Some(history.grades.iter().map(|grade| grade.0.clone()).collect::<Vec<_>>()));

        let forrest = history.forrest(dependence);
        let grades = bounds(&mut draft, &history, dependence, confidence);
        likelihood(&mut draft, &history, &grades, &forrest, confidence);
        let sensitivities = sensitivities(&mut draft, &history, &forrest, dependence, confidence)?;
        layout::lay_out(&mut draft, &history, &grades, forrest.as_ref().ok(), confidence, &sensitivities);
        conclude(&mut draft, &history, confidence);
        Ok(draft.finish())
    }
}

/// Records the counts and the two methods for cohorts, and returns the grades' scopes.
fn bounds(
    draft: &mut Draft,
    history: &History,
    dependence: Dependence,
    confidence: Confidence,
) -> Vec<(String, Scope)> {
    let prudent = pluto_tasche(&history.cohort, dependence, confidence);
    let scaled = part(&prudent, |prudent| prudent.scaled_to_portfolio_bound());
    let raised =
        history.pds.as_ref().map(|pds| benjamin_cathcart_ryan(&history.cohort, pds, dependence, confidence));
    let bound = part(&prudent, |prudent| Ok(prudent.bounds[0]));
    let mut at = draft.at(&Scope::default(), history.obligors());
    at.value("defaults", Ok(history.cohort.portfolio().defaults() as f64));
    at.value("pluto_tasche", bound.clone());
    at.value("bcr", bound);
    if let Some(raised) = &raised {
        at.value("mean_pd", part(raised, |raised| Ok(raised.portfolio_pd)));
        let factor = at.value("bcr_factor", part(raised, |raised| Ok(raised.scaled.factor)));
        factor.verdict = factor
            .value
            .map_or(factor.verdict, |factor| if factor > 1.0 { Verdict::Amber } else { Verdict::Green });
    }
    let mut grades = Vec::new();
    for (i, (name, counts)) in history.grades.iter().enumerate() {
        let scope = Scope::default().with(Role::Grade.name(), name);
        let mut at = draft.at(&scope, counts.obligors());
        at.value("defaults", Ok(counts.defaults() as f64));
        at.value("pluto_tasche", part(&prudent, |prudent| Ok(prudent.bounds[i])));
        at.value("pluto_tasche_scaled", part(&scaled, |scaled| Ok(scaled.pds[i])));
        if let Some((pds, raised)) = history.pds.as_ref().zip(raised.as_ref()) {
            at.value("mean_pd", Ok(pds[i]));
            at.value("bcr", part(raised, |raised| Ok(raised.scaled.pds[i])));
        }
        grades.push((name.clone(), scope));
    }
    let inverted: Vec<String> =
        prudent.iter().flat_map(|prudent| &prudent.inversions).map(|&i| grades[i].0.clone()).collect();
    if !inverted.is_empty() {
        draft.warn(format!(
            "the Pluto-Tasche bounds are not monotone: a safer grade has a higher one than {}",
            listed(&inverted)
        ));
    }
    let pools = history.cohort.pools().into_iter().zip(&grades);
    let lost: Vec<String> =
        pools.filter(|(pool, _)| pool.non_defaults() == 0).map(|(_, grade)| grade.0.clone()).collect();
    if !lost.is_empty() {
        draft.warn(format!(
            "the Pluto-Tasche bound of {} is 100%, which says only that no PD can be ruled out: the method follows one cohort, and that has as many defaults there as obligors. {}",
            crate::words::named("grade", &lost),
            if history.panel.is_some() { "Read Forrest's bound, which counts each year's obligors" } else { "Merge it with a safer grade" }
        ));
    }
    grades
}

fn likelihood(
    draft: &mut Draft,
    history: &History,
    grades: &[(String, Scope)],
    forrest: &Result<Forrest>,
    confidence: Confidence,
) {
    let by_grade = match forrest {
        Ok(forrest) => forrest.by_grade(Pooling::WithWorseGrades),
        Err(error) => vec![Err(error.clone()); grades.len()],
    };
    let estimate = |fit: &Result<Forrest>| part(fit, |fit| Ok((fit.estimate(), fit.interval(confidence)?)));
    // The safest grade with all riskier ones is the portfolio.
    let mut estimates = threads::map(&by_grade, estimate);
    estimates.insert(0, estimates[0].clone());
    let scopes = grades
        .iter()
        .zip(&history.grades)
        .map(|((_, scope), (_, counts))| (scope.clone(), counts.obligors()));
    for ((scope, n), estimate) in
        [(Scope::default(), history.obligors())].into_iter().chain(scopes).zip(estimates)
    {
        let mut at = draft.at(&scope, n);
        at.value("forrest", part(&estimate, |(_, interval)| Ok(interval.upper)));
        at.bounded("forrest_estimate", estimate);
    }
}

/// Records the portfolio's bounds at other values of ρ and of the level, and returns the two sets of scopes.
fn sensitivities(
    draft: &mut Draft,
    history: &History,
    forrest: &Result<Forrest>,
    dependence: Dependence,
    confidence: Confidence,
) -> Result<[Vec<(String, Scope)>; 2]> {
    let (own, known) =
        ((dependence, confidence), ["bcr", "forrest"].map(|id| draft.value(id, &Scope::default())));
    let mut vary =
        |key: &str, mut values: Vec<f64>, case: &(dyn Fn(f64) -> Result<(Dependence, Confidence)> + Sync)| {
            values.sort_by(f64::total_cmp);
            values.dedup();
            let bound = |&value: &f64| {
                let (dependence, confidence) = case(value)?;
                if let ([Some(bcr), Some(forrest)], true) = (known, (dependence, confidence) == own) {
                    return Ok((Ok(bcr), Ok(forrest)));
                }
                let fit = if dependence == own.0 { forrest.clone() } else { history.forrest(dependence) };
                let forrest = fit.and_then(|fit| fit.upper_bound(confidence));
                Ok((portfolio_bound(&history.cohort, dependence, confidence), forrest))
            };
            let bounds = threads::map(&values, bound).into_iter().collect::<Result<Vec<_>>>()?;
            let record = |(value, (bcr, forrest)): (f64, (_, _))| {
                let scope = Scope::default().with(key, value);
                let mut at = draft.at(&scope, history.obligors());
                at.value("bcr", bcr);
                at.value("forrest", forrest);
                (value.to_string(), scope)
            };
            Ok(values.iter().copied().zip(bounds).map(record).collect()) as Result<Vec<_>>
        };
    let by_rho = |rho| Ok((Dependence::new(Correlation::new(rho)?, dependence.theta), confidence));
    Ok([
        vary("rho", vec![0.0, 0.06, 0.12, 0.18, 0.24, dependence.rho.get()], &by_rho)?,
        vary("confidence", vec![0.5, 0.75, 0.9, 0.95, 0.99, confidence.get()], &|level| {
            Ok((dependence, Confidence::new(level)?))
        })?,
    ])
}

fn conclude(draft: &mut Draft, history: &History, confidence: Confidence) {
    let whole = Scope::default();
    draft.conclude("data", Verdict::Info, layout::description(history), &["defaults"]);
    draft.conclude_from("bound", &whole, &["bcr", "pluto_tasche"], |_, finding| {
        let text = format!(
            "At {confidence} confidence the portfolio's one-year PD is at most {} (Pluto-Tasche and BCR).",
            percent(finding.value?)
        );
        Some((Verdict::Info, text))
    });
    draft.conclude_from("likelihood", &whole, &["forrest_estimate", "forrest"], |_, finding| {
        let [pd, lower, upper] = [finding.value?, finding.lower?, finding.upper?].map(percent);
        Some((
            Verdict::Info,
            format!("The most likely PD is {pd}, in an interval from {lower} to {upper} (Forrest)."),
        ))
    });
    draft.conclude_from("own PDs", &whole, &["bcr_factor"], |draft, finding| {
        let below = history.grades.iter().filter(|(name, _)| {
            let scope = whole.with(Role::Grade.name(), name);
            draft.value("mean_pd", &scope) < draft.value("pluto_tasche", &scope)
        });
        let words = match finding.value? {
            factor if factor > 1.0 => format!("is below the bound, and BCR raises all PDs {factor:.2} times"),
            _ => "reaches the bound".to_owned(),
        };
        let (pd, below) = (percent(draft.value("mean_pd", &whole)?), counted(below.count(), "grade"));
        Some((
            finding.verdict,
            format!("The bank's mean PD of {pd} {words}. Its PD is below the Pluto-Tasche bound in {below}."),
        ))
    });
}
