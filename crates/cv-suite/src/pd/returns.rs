//! What a weak ranking, and grades that do not differ, cost in RWA and in returns (Djurovic 2025, §7.3 to §7.6).

use cv_core::table::Role;
use cv_core::{Counts, Error, Grade, Probability, Result};
use cv_mrm::{Corrections, Pricing, merge_grades, ranking_impact, rwa_impact};
use cv_report::{Axis, Chart, Mark, Scope, Unit};
use cv_vasicek::{Exposure, Irb};

use super::PdValidation;
use super::portfolio::{Portfolio, Tally};
use crate::draft::{Draft, Pick, part};
use crate::words::percent;

/// Standard deviations of the bank's error in the log-odds.
const SCORE_ERRORS: [f64; 5] = [0.01, 0.1, 0.5, 1.0, 2.0];

/// The assumptions under which the cost of a rating system's weaknesses is computed.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Impacts {
    /// The return that the bank prices for, after credit losses; 0.03 by default.
    pub required_return: f64,
    /// How readily overcharged customers leave; 500 by default.
    pub elasticity: f64,
    /// The share of the misranked obligors that a better model would put right; 0.2 by default.
    pub corrected_share: f64,
}

impl Default for Impacts {
    fn default() -> Self {
        Self { required_return: 0.03, elasticity: 500.0, corrected_share: 0.2 }
    }
}

pub(super) fn report(
    draft: &mut Draft,
    portfolio: &Portfolio,
    options: &PdValidation,
    impacts: Impacts,
) -> Result<()> {
    let (focus, has) = (portfolio.focus(), |role| portfolio.table.column(role).is_some());
    let grades = portfolio.scale(focus).filter(|_| portfolio.has_outcomes() && !portfolio.is_sampled());
    let lgd =
        options.lgd.map(f64::from).or((has(Role::Lgd) && has(Role::Exposure)).then(|| focus.total().lgd()));
    let Some((grades, lgd)) = grades.zip(lgd) else {
        return Err(Error::invalid(
            "--impacts",
            "they need grades, PDs and defaults without sampling weights, and --lgd or columns of LGDs and exposures",
        ));
    };
    let (pricing, share) = (
        Pricing::new(impacts.required_return, lgd, impacts.elasticity)?,
        Probability::new(impacts.corrected_share)?,
    );
    for (name, value) in [
        ("required_return", impacts.required_return),
        ("elasticity", impacts.elasticity),
        ("corrected_share", share.get()),
    ] {
        draft.set(name, Some(value));
    }
    let (scope, n, exact) = (&focus.scope, focus.total().obligors, vec![0.0; grades.len()]);
    let (pds, sizes): (Vec<f64>, Vec<f64>) =
        grades.iter().map(|grade| (grade.pd.get(), grade.counts.obligors() as f64)).unzip();
    let errors: Vec<(String, Scope)> =
        SCORE_ERRORS.iter().map(|error| (error.to_string(), scope.with("score_error", error))).collect();
    for ((_, scope), error) in errors.iter().zip(SCORE_ERRORS) {
        let (earned, mut at) =
            (pricing.expected_return(&pds, &sizes, &vec![error; pds.len()]), draft.at(scope, n));
        at.value("expected_return", part(&earned, |earned| Ok(earned.value)));
        at.value("customers_retained", earned.map(|earned| earned.retained));
    }
    let (merged, mut at) = (merge_grades(&grades, draft.levels.significance), draft.at(scope, n));
    at.value("distinct_grades", part(&merged, |merged| Ok(merged.grades.len() as f64)));
    at.value("realised_return", pricing.realised_return(&grades, &exact).map(|earned| earned.value));
    let blurred = part(&merged, |merged| {
        merged
            .score_errors
            .clone()
            .ok_or_else(|| Error::undefined("the return", "a merged grade has a PD of 0 or 1"))
    });
    at.value(
        "merged_return",
        blurred.and_then(|errors| pricing.realised_return(&grades, &errors)).map(|earned| earned.value),
    );
    if let Some(class) = options.asset_class {
        let tallies: Vec<&Tally> = focus.grades.iter().filter(|tally| tally.obligors > 0).collect();
        let exposures =
            if has(Role::Exposure) { tallies.iter().map(|tally| tally.exposure).collect() } else { sizes };
        let weight = |i: usize, pd| {
            Irb::new().risk_weight(&Exposure::new(
                class,
                pd,
                options.lgd.map_or(tallies[i].lgd(), f64::from),
                1.0,
            )?)
        };
        let counts: Vec<Counts> = grades.iter().map(|grade: &Grade| grade.counts).collect();
        at.value(
            "merged_rwa_effect",
            part(&merged, |merged| rwa_impact(&pds, &merged.pds, &exposures, weight)?.relative_change()),
        );
        at.value(
            "ranking_rwa_effect",
            ranking_impact(&counts, &exposures, share, Corrections::NearestFirst, weight)
                .and_then(|impact| impact.relative_change()),
        );
    }

    draft.section("The cost of weaknesses");
    draft.text(format!(
        "The bank is taken to price each loan for a return of {} after expected losses, at an LGD of {}. A customer who is overcharged leaves with a chance that grows with the elasticity, here {}.",
        percent(impacts.required_return), percent(lgd), impacts.elasticity
    ));
    let chart = Chart::new(
        "Return by the error of the ratings",
        Axis::Linear("Error in the log-odds".into(), Unit::Number),
        Axis::Linear("Return".into(), Unit::Percent),
    );
    draft.chart(chart.with("Expected return", Mark::Line, draft.curve("expected_return", &errors)));
    let columns = [
        ("Expected return", "expected_return", Pick::Value),
        ("Customers who stay", "customers_retained", Pick::Value),
    ];
    draft.table("What a more exact rating would earn", "Error in the log-odds", &errors, &columns);
    let ids =
        ["distinct_grades", "realised_return", "merged_return", "merged_rwa_effect", "ranking_rwa_effect"];
    Draft::headline(draft.list(format!("The cost of weaknesses{}", portfolio.when()), scope, &ids));
    if options.asset_class.is_none() {
        draft.text("The effects on RWA need the asset class.");
    }
    Ok(())
}
