//! The tables and charts of discrimination, calibration, periods and segments.

use cv_core::Curve;
use cv_core::table::Role;
use cv_report::{Axis, Chart, Mark, Scope, Unit};

use super::calibration::BANDS;
use super::discrimination::Curves;
use super::portfolio::Portfolio;
use crate::draft::{Draft, Pick, categories};
use crate::groups::{names, scopes};
use crate::words::percent;

const COUNTS: [(&str, &str, Pick); 5] = [
    ("Obligors", "defaults", Pick::Count),
    ("Weighted obligors", "obligors", Pick::Value),
    ("Defaults", "defaults", Pick::Value),
    ("Mean PD", "mean_pd", Pick::Value),
    ("Default rate", "default_rate", Pick::Value),
];

pub(super) fn lay_out(draft: &mut Draft, portfolio: &Portfolio, curves: &Curves) {
    discrimination(draft, portfolio, curves);
    calibration(draft, portfolio);
    periods(draft, portfolio);
    segments(draft, portfolio);
}

/// A robust result's id if conclusions rest on those. On simple rows it would only repeat another.
fn robust(draft: &Draft, id: &'static str) -> &'static str {
    if draft.is_robust { id } else { "" }
}

fn discrimination(draft: &mut Draft, portfolio: &Portfolio, curves: &Curves) {
    let (focus, when) = (portfolio.focus(), portfolio.when());
    draft.section("Discrimination");
    if !curves.is_empty() {
        let chart = |title: &str, x: &str, pick: fn(&(&str, Curve, Curve)) -> Curve| {
            let axis = |title: &str| Axis::Linear(title.into(), Unit::Percent);
            let chart = Chart::new(format!("{title}{when}"), axis(x), axis("Share of defaulters"));
            let chart = curves
                .iter()
                .fold(chart, |chart, sample| chart.with(sample.0, Mark::Line, pick(sample).points));
            chart.with("Chance", Mark::Guide, [(0.0, 0.0), (1.0, 1.0)])
        };
        draft.chart(chart("ROC curve", "Share of non-defaulters, riskiest first", |sample| sample.1.clone()));
        let perfect =
            [(0.0, 0.0), (draft.value("default_rate", &focus.scope).unwrap_or(0.0), 1.0), (1.0, 1.0)];
        draft.chart(
            chart("CAP curve", "Share of all obligors, riskiest first", |sample| sample.2.clone()).with(
                "Perfect",
                Mark::Guide,
                perfect,
            ),
        );
    }
    let measures = [
        if portfolio.is_sampled() { "" } else { "auc" },
        robust(draft, "auc_robust"),
        "auc_by_grade",
        "accuracy_ratio",
        "auc_rounding_bound",
        robust(draft, "ranking_robust"),
        "mann_whitney",
        "ks",
        "pietra",
        "bayesian_error_rate",
        "cier",
        "information_value",
    ];
    draft.list(
        format!("Measures{when}"),
        &focus.scope,
        &[&measures[..], &["auc_change", "auc_change_delong", "auc_change_robust"]].concat(),
    );
    draft.list("The reference sample", &Scope::reference(), &measures[..4]);
    draft.list(
        format!("Against the challenger{when}"),
        &focus.scope,
        &["auc_challenger", "delong", "delong_robust", "redelmeier"],
    );
}

fn calibration(draft: &mut Draft, portfolio: &Portfolio) {
    let (scope, when) = (&portfolio.focus().scope, portfolio.when());
    draft.section("Calibration");
    if portfolio.pds.is_none() {
        draft.text("The file has no PDs, so their level is not tested.");
    }
    let (key, rows) = match portfolio.grades.is_empty() {
        true => ("PD decile", (1..=BANDS).map(|band| (band.to_string(), scope.with("bin", band))).collect()),
        false => ("Grade", portfolio.grade_scopes(scope)),
    };
    let rows: Vec<(String, Scope)> =
        rows.into_iter().filter(|(_, scope)| draft.get("defaults", scope).is_some()).collect();
    let by = if portfolio.grades.is_empty() { "by PD decile" } else { "by grade" };
    draft.chart(rates(draft, format!("Predicted and observed default rates {by}{when}"), key, &rows));
    let ratios = rows
        .iter()
        .enumerate()
        .filter_map(|(i, (_, scope))| Some((i as f64, draft.get("defaults", scope)?.n as f64)));
    let sizes = Chart::new(
        format!("Obligors {by}{when}"),
        categories(key, &rows),
        Axis::Linear("Obligors".into(), Unit::Amount),
    );
    draft.chart(sizes.with("Obligors", Mark::Bars, ratios));

    let miss = ("Observed / expected", "observed_to_expected", Pick::Value);
    let is_correlated = rows.iter().any(|(_, scope)| draft.get("correlated_binomial", scope).is_some());
    let (test, reach) = match is_correlated {
        _ if draft.is_robust => (("Robust p", "calibration_robust"), "detectable_pd_robust"),
        true => (("Correlated binomial p", "correlated_binomial"), "detectable_pd_correlated"),
        false => (("Jeffreys p", "jeffreys"), "detectable_pd"),
    };
    let first = rows.first().map_or(scope, |row| &row.1);
    let reach = draft.first_of(&[reach, "detectable_pd_correlated", "detectable_pd"], first);
    let tests = [miss, (test.0, test.1, Pick::Test), ("Detectable rate", reach, Pick::Value)];
    let rate = draft.first_of(&["default_rate_robust", "default_rate"], first);
    draft
        .table(format!("Defaults {by}{when}"), key, &rows, &[&COUNTS[..], &tests].concat())
        .into_iter()
        .for_each(|grid| grid.is_headline = true);
    let more = [
        ("Default rate from", rate, Pick::Lower),
        ("to", rate, Pick::Upper),
        ("Effective obligors", "effective_obligors", Pick::Value),
        ("Binomial p", "binomial", Pick::Test),
        ("z-score p", "z_score", Pick::Test),
        ("Jeffreys p", if test.1 != "jeffreys" { "jeffreys" } else { "" }, Pick::Test),
        ("Holm p", if draft.is_robust { "holm_robust" } else { "holm" }, Pick::Test),
        (
            "Conservatism p",
            super::calibration::conservatism_id(draft, &portfolio.focus().scope),
            Pick::PValue,
        ),
    ];
    draft.table(format!("{} intervals and further tests{when}", draft.levels.confidence), key, &rows, &more);
    let portfolio_tests = [
        "mean_pd",
        "default_rate",
        "default_rate_robust",
        "effective_obligors",
        robust(draft, "calibration_robust"),
        "conservatism_robust",
        "detectable_pd_robust",
        "detectable_pd",
        "jeffreys",
        "binomial",
        "z_score",
        "correlated_portfolio",
        "conservatism",
        "correlated_conservatism",
        "hosmer_lemeshow",
        "underestimation_hosmer_lemeshow",
        "spiegelhalter",
        "brier",
        "brier_skill",
        "calibration_intercept",
        "calibration_slope",
    ];
    draft.list(format!("The portfolio{when}"), scope, &portfolio_tests);
    if portfolio.pds.is_some() {
        draft.text(format!(
            "A green light is only as strong as its detectable rate: a true default rate below that has less than {} chance of being found.",
            percent(draft.levels.power.get()).replace(".00", ""),
        ));
    }
}

/// Mean PDs and default rates, on a logarithmic axis if the PDs span a wide range.
fn rates(draft: &Draft, title: String, key: &str, rows: &[(String, Scope)]) -> Chart {
    let predicted = draft.points("mean_pd", rows);
    let (low, high) =
        predicted.iter().fold((1.0_f64, 0.0_f64), |(low, high), point| (low.min(point.y), high.max(point.y)));
    let y = if low > 0.0 && high > 30.0 * low { Axis::Logarithmic } else { Axis::Linear }(
        "Default rate".into(),
        Unit::Percent,
    );
    let observed = format!("Observed, with {} interval", draft.levels.confidence);
    Chart::new(title, categories(key, rows), y).with("Mean PD", Mark::Line, predicted).with(
        observed,
        Mark::Dots,
        draft.points("default_rate", rows),
    )
}

/// The charts and the table of periods or of segments.
fn slices(draft: &mut Draft, portfolio: &Portfolio, role: Role, key: &str) -> bool {
    let mut rows = scopes(&Scope::default(), role, names(portfolio.table, role));
    if rows.is_empty() {
        return false;
    }
    draft.section(&format!("{key}s"));
    let pooled = if role == Role::Segment && portfolio.periods.len() > 1 { ", periods pooled" } else { "" };
    let mut level = rates(draft, format!("Default rate by {role}{pooled}"), key, &rows);
    // Segments have no order for a line to follow.
    level.series.iter_mut().filter(|_| role == Role::Segment).for_each(|series| series.mark = Mark::Dots);
    draft.chart(level);
    let auc = Chart::new(
        format!("AUC by {role}{pooled}"),
        categories(key, &rows),
        Axis::Linear("AUC".into(), Unit::Number),
    );
    let auc = auc.with(
        format!("Model, with {} interval", draft.levels.confidence),
        Mark::Dots,
        draft.points("auc", &rows),
    );
    draft.chart(auc.with("Challenger", Mark::Dots, draft.points("auc_challenger", &rows)));
    rows.push(("All".into(), Scope::default()));
    // Tests that take rows as independent would contradict the summary, so the JSON alone has them.
    let classical = |id: &'static str| if draft.is_robust { "" } else { id };
    let tests = [
        ("Robust p", robust(draft, "calibration_robust"), Pick::Test),
        ("Jeffreys p", classical("jeffreys"), Pick::Test),
        ("Correlated p", classical("correlated_portfolio"), Pick::Test),
        ("Hosmer-Lemeshow p", classical("hosmer_lemeshow"), Pick::Test),
        ("AUC", "auc", Pick::Value),
        ("Weak ranking, Holm p", "segment_ranking_holm", Pick::Test),
        ("PDs too low, Holm p", "segment_level_holm", Pick::Test),
        (
            "AUC change p",
            draft.first_of(&["auc_change_robust", "auc_change"], &portfolio.focus().scope),
            Pick::Test,
        ),
        ("Challenger AUC", "auc_challenger", Pick::Value),
    ];
    draft.table(format!("By {role}{pooled}"), key, &rows, &[&COUNTS[..], &tests].concat());
    true
}

fn periods(draft: &mut Draft, portfolio: &Portfolio) {
    if !slices(draft, portfolio, Role::Period, "Period") {
        return;
    }
    let whole = Scope::default();
    let segments = scopes(&whole, Role::Segment, names(portfolio.table, Role::Segment));
    let named = |kind: &'static str| move |(name, scope): (String, Scope)| (format!("{kind} {name}"), scope);
    let mut rows = vec![("Portfolio".to_owned(), whole.clone())];
    rows.extend(
        segments
            .into_iter()
            .map(named("Segment"))
            .chain(portfolio.grade_scopes(&whole).into_iter().map(named("Grade"))),
    );
    let columns = [
        ("Periods", "long_run_default_rate", Pick::Count),
        ("Long-run default rate", "long_run_default_rate", Pick::Value),
        ("Without overlap", "long_run_default_rate_disjoint", Pick::Value),
        ("Mean PD", "long_run_pd", Pick::Value),
        ("Long-run test p", "long_run_test", Pick::Test),
        ("Normal test p without overlap", "normal_test_disjoint", Pick::Test),
        ("Normal test p, Student's t", "normal_test_t", Pick::Test),
        ("Normal test p", "normal_test", Pick::Test),
        ("Traffic lights p", "traffic_lights", Pick::Test),
    ];
    draft.table("Across the periods", "", &rows, &columns);
    draft.list(
        "Further results across the periods",
        &whole,
        &["auc_pooled", "auc_trend", "overlap_difference"],
    );
}

fn segments(draft: &mut Draft, portfolio: &Portfolio) {
    if slices(draft, portfolio, Role::Segment, "Segment") && portfolio.periods.len() > 1 {
        let rows = scopes(&portfolio.focus().scope, Role::Segment, names(portfolio.table, Role::Segment));
        let tests = [
            ("Observed / expected", "observed_to_expected", Pick::Value),
            if draft.is_robust {
                ("Robust p", "calibration_robust", Pick::Test)
            } else {
                ("Jeffreys p", "jeffreys", Pick::Test)
            },
            ("PDs too low, Holm p", "segment_level_holm", Pick::Test),
            ("Detectable rate", if portfolio.is_sampled() { "" } else { "detectable_pd" }, Pick::Value),
        ];
        draft.table(
            format!("By segment{}", portfolio.when()),
            "Segment",
            &rows,
            &[&COUNTS[..], &tests].concat(),
        );
    }
}
