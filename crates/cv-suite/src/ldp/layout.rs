//! The tables and charts of a low-default portfolio.

use cv_core::Confidence;
use cv_ldp::Forrest;
use cv_report::{Axis, Chart, Mark, Scope, Unit};

use super::history::History;
use crate::draft::{Draft, Pick, categories};
use crate::words::counted;

/// What the file was taken for.
pub(super) fn description(history: &History) -> String {
    let (counts, years) = (history.cohort.portfolio(), counted(history.cohort.years(), "year"));
    let (obligors, defaults) = (counted(counts.obligors(), "obligor"), counted(counts.defaults(), "default"));
    match history.panel {
        Some(_) => format!(
            "A panel of {} with {defaults} over {years}. Pluto-Tasche and BCR take it as a cohort of {obligors} with all these defaults.",
            counted(history.obligors(), "obligor-year")
        ),
        None => format!("A cohort of {obligors} with {defaults} within {years}."),
    }
}

pub(super) fn lay_out(
    draft: &mut Draft,
    history: &History,
    grades: &[(String, Scope)],
    forrest: Option<&Forrest>,
    confidence: Confidence,
    [by_rho, by_confidence]: &[Vec<(String, Scope)>; 2],
) {
    draft.section("Bounds");
    let chart = Chart::new(
        format!("Bounds at {confidence} by grade"),
        categories("Grade", grades),
        Axis::Logarithmic("One-year PD".into(), Unit::Percent),
    );
    let series = [
        ("Pluto-Tasche", "pluto_tasche", Mark::Line),
        ("Forrest", "forrest", Mark::Line),
        ("BCR", "bcr", Mark::Line),
        ("The bank's PD", "mean_pd", Mark::Dots),
    ];
    draft.chart(
        series
            .into_iter()
            .fold(chart, |chart, (name, id, mark)| chart.with(name, mark, draft.points(id, grades))),
    );
    forrest
        .and_then(|forrest| likelihood_curve(forrest, confidence))
        .into_iter()
        .for_each(|chart| draft.chart(chart));
    let columns = [
        (if history.panel.is_some() { "Obligor-years" } else { "Obligors" }, "defaults", Pick::Count),
        ("Defaults", "defaults", Pick::Value),
        ("The bank's PD", "mean_pd", Pick::Value),
        ("Pluto-Tasche", "pluto_tasche", Pick::Value),
        ("Scaled", "pluto_tasche_scaled", Pick::Value),
        ("BCR", "bcr", Pick::Value),
        ("Forrest", "forrest", Pick::Value),
        ("Most likely", "forrest_estimate", Pick::Value),
    ];
    let rows = [grades, &[("All".into(), Scope::default())]].concat();
    draft
        .table(format!("One-year PDs at {confidence}"), "Grade", &rows, &columns)
        .into_iter()
        .for_each(|grid| grid.is_headline = true);
    draft.list("The portfolio", &Scope::default(), &["bcr", "bcr_factor", "forrest_estimate"]);

    draft.section("Sensitivity");
    for (key, rows) in [("Asset correlation", by_rho), ("Confidence level", by_confidence)] {
        let title = format!("The portfolio's bound by {}", key.to_lowercase());
        let points = |id| -> Vec<(f64, f64)> {
            rows.iter()
                .filter_map(|(name, scope)| Some((name.parse().ok()?, draft.value(id, scope)?)))
                .collect()
        };
        let chart = Chart::new(
            &title,
            Axis::Linear(key.into(), Unit::Number),
            Axis::Linear("One-year PD".into(), Unit::Percent),
        );
        draft.chart(chart.with("Pluto-Tasche and BCR", Mark::Line, points("bcr")).with(
            "Forrest",
            Mark::Line,
            points("forrest"),
        ));
        draft.table(
            title,
            key,
            rows,
            &[("Pluto-Tasche and BCR", "bcr", Pick::Value), ("Forrest", "forrest", Pick::Value)],
        );
    }
}

fn likelihood_curve(forrest: &Forrest, confidence: Confidence) -> Option<Chart> {
    let last = (2.5 * forrest.upper_bound(confidence).ok()?).min(1.0);
    let pds: Vec<f64> = (0..=48).map(|i| last * (f64::from(i) / 48.0).powf(1.5)).collect();
    let curve = forrest.curve(&pds).ok()?.into_iter().map(|point| (point.pd, point.ratio));
    let cut = (-forrest.cut_point(confidence).ok()? / 2.0).exp();
    let (x, y) = (
        Axis::Linear("One-year PD".into(), Unit::Percent),
        Axis::Linear("Share of the greatest likelihood".into(), Unit::Percent),
    );
    let chart =
        Chart::new("Forrest's likelihood for the portfolio", x, y).with("Likelihood", Mark::Line, curve);
    Some(chart.with(format!("Cut point at {confidence}"), Mark::Guide, [(0.0, cut), (last, cut)]))
}
