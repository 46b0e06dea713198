//! The PDs by grade that would have fitted, for a model whose calibration has failed.

use cv_calib::{Rescaling, quasi_moment_matching, rescale, van_der_burgt};
use cv_core::Probability;
use cv_report::{Axis, Chart, Mark, Unit};

use super::portfolio::Portfolio;
use super::robust_ranking::by_grade;
use crate::draft::{Draft, Pick, categories, part};
use crate::words::percent;

pub(super) fn report(draft: &mut Draft, portfolio: &Portfolio) {
    let (focus, when) = (portfolio.focus(), portfolio.when());
    let filled = portfolio
        .grade_scopes(&focus.scope)
        .into_iter()
        .zip(&focus.grades)
        .filter(|(_, tally)| tally.obligors > 0);
    let (grades, tallies): (Vec<_>, Vec<_>) = filled.unzip::<_, &super::portfolio::Tally, _, _>();
    let pds: Vec<f64> = tallies.iter().filter_map(|tally| Some(portfolio.grade(tally)?.pd.get())).collect();
    let rate = draft.value("default_rate", &focus.scope).and_then(|rate| Probability::new(rate).ok());
    let Some(rate) = rate.filter(|_| !pds.is_empty()) else { return };
    let (sizes, survivors): (Vec<f64>, Vec<f64>) =
        tallies.iter().map(|tally| (tally.weight, (tally.weight - tally.weighted_defaults).max(0.0))).unzip();
    let ratio = by_grade(focus).map(|roc| roc.accuracy_ratio());
    let curves = [
        ("pd_shifted", "Shift in log-odds", rescale(&pds, &sizes, rate, Rescaling::LogOddsShift)),
        (
            "pd_quasi_moment_matching",
            "Quasi moment matching",
            part(&ratio, |&ratio| Ok(quasi_moment_matching(&sizes, &survivors, rate, ratio)?.pds)),
        ),
        (
            "pd_van_der_burgt",
            "Van der Burgt",
            part(&ratio, |&ratio| Ok(van_der_burgt(&sizes, rate, ratio)?.pds)),
        ),
    ];
    for (i, ((_, scope), tally)) in grades.iter().zip(&tallies).enumerate() {
        for (id, _, pds) in &curves {
            draft.at(scope, tally.obligors).value(id, part(pds, |pds| Ok(pds[i])));
        }
    }

    draft.section("Recalibration");
    draft.text(format!(
        "These PDs would have matched the default rate of {}{when}. The shift keeps the scale's shape, and the two curves also match the accuracy ratio of the grades. They show the size of the correction. PDs for use must rest on the long-run default rate, with a margin of conservatism.",
        percent(rate.get())
    ));
    let chart = Chart::new(
        format!("Recalibrated PDs{when}"),
        categories("Grade", &grades),
        Axis::Logarithmic("PD".into(), Unit::Percent),
    );
    let chart = chart.with("The model's PD", Mark::Dots, draft.points("mean_pd", &grades));
    draft.chart(
        curves
            .iter()
            .fold(chart, |chart, (id, name, _)| chart.with(*name, Mark::Line, draft.points(id, &grades))),
    );
    let own = [("Mean PD", "mean_pd", Pick::Value), ("Default rate", "default_rate", Pick::Value)];
    let columns: Vec<_> =
        own.into_iter().chain(curves.iter().map(|(id, name, _)| (*name, *id, Pick::Value))).collect();
    draft.table(format!("Recalibrated PDs by grade{when}"), "Grade", &grades, &columns);
}
