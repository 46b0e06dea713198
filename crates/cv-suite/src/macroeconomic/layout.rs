//! The charts and tables of a forward-looking model.

use cv_report::{Axis, Cell, Chart, Grid, Mark, Point, Scope, Unit};

use super::diagnostics::{RESIDUAL_TESTS, of_test};
use super::model::Model;
use super::scenarios::Scenarios;
use crate::draft::{Draft, Pick, categories};
use crate::groups::of_factor;

/// How many past periods the chart of the scenarios shows.
const RECENT: usize = 16;

pub(super) fn lay_out(
    draft: &mut Draft,
    model: &Model,
    rivals: &[(String, Scope)],
    scenarios: Option<&Scenarios>,
) {
    fit(draft, model);
    assumptions(draft, model);
    out_of_time(draft, model, rivals);
    scenarios.into_iter().for_each(|scenarios| forecasts(draft, model, scenarios));
}

fn target_axis(model: &Model) -> Axis {
    Axis::Linear(model.name.clone(), Unit::Number)
}

fn fit(draft: &mut Draft, model: &Model) {
    draft.section("Model");
    let chart = Chart::new("Observed and fitted", categories("Period", &model.periods), target_axis(model));
    let series =
        [("Observed", "observed"), ("Fitted", "fitted"), ("Forecast out of time", "out_of_time_forecast")];
    draft.chart(
        series
            .into_iter()
            .fold(chart, |chart, (name, id)| chart.with(name, Mark::Line, draft.points(id, &model.periods))),
    );
    let headings = ["Term", "Coefficient", "Interval", "p-value", "Expected sign", "Sign", "Standardised"];
    let mut grid = Grid::new(format!("The regression of {}", model.name), &headings);
    let coefficients = model.coefficients();
    for (name, scope) in &coefficients {
        let [value, interval, p] =
            [Pick::Value, Pick::Interval, Pick::PValue].map(|pick| draft.cell("coefficient", scope, pick));
        let [expected, verdict] = match model.signed().find(|term| term.name == *name) {
            Some(term) => [term.sign.to_string().into(), Cell::Verdict(draft.verdict("sign", scope))],
            None => [Cell::Empty, Cell::Empty],
        };
        let standardised = draft.cell("standardised_coefficient", scope, Pick::Value);
        grid.rows.push(vec![name.into(), value, interval, p, expected, verdict, standardised]);
    }
    Draft::headline(draft.grid(grid));
    draft.explain_ids(&["coefficient", "standardised_coefficient"]);
    draft.list(
        "Fit",
        &Scope::default(),
        &["r_squared", "adjusted_r_squared", "residual_std_error", "f_test"],
    );
    let columns = [
        ("Standardised", "standardised_coefficient", Pick::Value),
        ("Part of the mean", "level_importance", Pick::Value),
        ("Variance inflation", "variance_inflation", Pick::Value),
    ];
    draft.table("Importance of the predictors", "Term", &coefficients, &columns);
}

fn assumptions(draft: &mut Draft, model: &Model) {
    let whole = Scope::default();
    draft.section("Assumptions");
    let chart = Chart::new(
        "Residuals",
        categories("Period", &model.periods),
        Axis::Linear("Residual".into(), Unit::Number),
    );
    draft.chart(chart.with("Residual", Mark::Bars, draft.points("residual", &model.periods)));
    let mut grid =
        Grid::new("Tests of the residuals", &["Assumption", "Test", "Statistic", "p-value", "Adjusted p"]);
    let ids = [&RESIDUAL_TESTS[..], &["jarque_bera"]].concat();
    let names = [
        ("No carry-over to the next period", "Durbin-Watson"),
        ("No autocorrelation", "Breusch-Godfrey"),
        ("Equal variance", "Breusch-Pagan"),
        ("Normality", "Jarque-Bera"),
    ];
    for (id, (assumption, test)) in ids.iter().zip(names).filter(|(id, _)| draft.get(id, &whole).is_some()) {
        let tests =
            [draft.cell(id, &whole, Pick::PValue), draft.cell("residuals_holm", &of_test(id), Pick::Test)];
        grid.rows.push(
            [assumption.into(), test.into(), draft.cell(id, &whole, Pick::Statistic)]
                .into_iter()
                .chain(tests)
                .collect(),
        );
    }
    draft.grid(grid);
    draft.explain_ids(&ids);
    let series: Vec<_> = model.series().map(|(name, _)| (name.clone(), of_factor(name))).collect();
    let columns = [
        ("Statistic", "adf", Pick::Value),
        ("MacKinnon's p", "adf", Pick::PValue),
        ("Fuller's p", "adf_fuller", Pick::Test),
    ];
    draft.table("Is each series stationary?", "Series", &series, &columns);
    draft.list("Unit roots in the model as a whole", &whole, &["adf_power", "engle_granger"]);
}

fn out_of_time(draft: &mut Draft, model: &Model, rivals: &[(String, Scope)]) {
    let whole = Scope::default();
    draft.section("Other designs");
    let designs = [&[("The model".to_owned(), whole.clone())], rivals].concat();
    let columns =
        [("Error", "out_of_time_rmse", Pick::Value), ("Mean error", "out_of_time_bias", Pick::Value)];
    draft.table(format!("Forecasts of the last {} periods", model.held_out), "Design", &designs, &columns);
    draft.list("The model out of time", &whole, &["chow_forecast", "naive_rmse"]);
    let mut terms = model.coefficients();
    if draft.get("component_coefficient", &of_factor(&model.terms[0].name)).is_some() {
        let columns = [
            ("The model", "coefficient", Pick::Value),
            ("First component", "component_coefficient", Pick::Value),
        ];
        draft.table(
            "Coefficients beside those by the first principal component",
            "Term",
            &terms[1..],
            &columns,
        );
    }
    terms.truncate(1);
    terms.push(("The index".into(), of_factor(cv_fli::IndexFit::INDEX)));
    terms.extend(model.series().skip(1).map(|(name, _)| (name.clone(), of_factor(name))));
    let columns = [
        ("Coefficient", "index_coefficient", Pick::Value),
        ("Interval", "index_coefficient", Pick::Interval),
    ];
    draft.table("The regression on the supervised index", "Term", &terms, &columns);
}

fn forecasts(draft: &mut Draft, model: &Model, scenarios: &Scenarios) {
    draft.section("Scenarios");
    let (past, future) =
        (&model.periods[model.periods.len().saturating_sub(RECENT)..], scenarios.scopes(None));
    let ahead = |points: Vec<Point>| points.into_iter().map(|point| (point.x + past.len() as f64, point.y));
    let mut chart = Chart::new(
        "Forecasts by scenario",
        categories("Period", &[past, &future].concat()),
        target_axis(model),
    );
    chart = chart.with("Observed", Mark::Line, draft.points("observed", past));
    let mark = if future.len() > 1 { Mark::Line } else { Mark::Dots };
    for name in &scenarios.names {
        chart = chart.with(name, mark, ahead(draft.points("forecast", &scenarios.scopes(Some(name)))));
    }
    draft.chart(chart.with("Weighted", Mark::Guide, ahead(draft.points("weighted_forecast", &future))));
    for name in &scenarios.names {
        let columns = [("Forecast", "forecast", Pick::Value), ("Interval", "forecast", Pick::Interval)];
        draft.table(format!("Scenario {name}"), "Period", &scenarios.scopes(Some(name)), &columns);
    }
    draft.table(
        "All scenarios by their weights",
        "Period",
        &future,
        &[("Forecast", "weighted_forecast", Pick::Value)],
    );
}
