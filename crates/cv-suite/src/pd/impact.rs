//! What underestimated PDs hide in risk-weighted assets.

use cv_core::table::Role;
use cv_core::{Grade, Probability, Result};
use cv_mrm::underestimation_impact;
use cv_report::{Axis, Chart, Mark, Unit, Verdict};
use cv_vasicek::{AssetClass, Exposure, Irb};

use super::PdValidation;
use super::portfolio::{Portfolio, Slice};
use crate::draft::{Draft, Pick, categories, part};
use crate::words::{amount, listed, percent};

pub(super) fn report(draft: &mut Draft, portfolio: &Portfolio, options: &PdValidation) {
    let has = |role| portfolio.table.column(role).is_some();
    let needs = [
        ("outcomes", portfolio.has_outcomes()),
        ("rows without sampling weights", !portfolio.is_sampled()),
        ("a grade", has(Role::Grade)),
        ("a PD", has(Role::Pd)),
        ("an exposure", has(Role::Exposure)),
        ("an LGD (a column, or --lgd)", has(Role::Lgd) || options.lgd.is_some()),
        ("--asset-class", options.asset_class.is_some()),
    ];
    let lacks: Vec<String> = needs.iter().filter(|need| !need.1).map(|need| need.0.to_owned()).collect();
    let Some(class) = options.asset_class.filter(|_| lacks.is_empty()) else {
        if options.impacts.is_none() && (options.asset_class.is_some() || options.lgd.is_some()) {
            draft.warn(format!("the effect on RWA is left out, as it also needs {}", listed(&lacks)));
        }
        return;
    };
    crate::capital::warn_of_sales(draft, &[class]);
    draft.overridden(portfolio.table, Role::Lgd, options.lgd.is_some());
    let (focus, when) = (portfolio.focus(), portfolio.when());
    for slice in std::iter::once(&portfolio.whole).chain(portfolio.periods.last()) {
        record(draft, portfolio, slice, class, options.lgd);
    }

    draft.section("Effect on RWA");
    let mut rows = portfolio.grade_scopes(&focus.scope);
    let falls =
        rows.iter().filter(|(_, scope)| draft.value("rwa_adjusted", scope) < draft.value("rwa", scope));
    let falls: Vec<String> = falls.map(|(name, _)| name.clone()).collect();
    if !falls.is_empty() {
        draft.warn(format!("raising the PD lowers the RWA of {}: at so high a default rate the loss counts as expected, which RWA leaves out", listed(&falls)));
    }
    let chart = Chart::new(
        format!("RWA by grade{when}"),
        categories("Grade", &rows),
        Axis::Linear("RWA".into(), Unit::Amount),
    );
    let chart = chart.with("At the PDs", Mark::Bars, draft.points("rwa", &rows));
    draft.chart(chart.with(
        "At the default rate, where higher",
        Mark::Bars,
        draft.points("rwa_adjusted", &rows),
    ));
    rows.push(("All".into(), focus.scope.clone()));
    let columns = [
        ("RWA", "rwa", Pick::Value),
        ("Adjusted RWA", "rwa_adjusted", Pick::Value),
        ("Change", "rwa_effect", Pick::Value),
    ];
    draft.table(format!("RWA by grade{when}"), "Grade", &rows, &columns);
    draft.text("Each grade is weighted at its mean PD and its exposure-weighted LGD, with a maturity of 2.5 years and no PD floor. Every default rate above its PD counts, significant or not.");
    draft.conclude_from("effect on RWA", &focus.scope, &["rwa_effect"], |draft, finding| {
        let [before, after] = ["rwa", "rwa_adjusted"].map(|id| draft.value(id, &focus.scope).map(amount));
        let text = format!(
            "Raising each PD that is below its default rate takes RWA from {} to {} ({}).",
            before?,
            after?,
            percent(finding.value?)
        );
        Some((Verdict::Info, text))
    });
}

fn record(
    draft: &mut Draft,
    portfolio: &Portfolio,
    slice: &Slice,
    class: AssetClass,
    lgd: Option<Probability>,
) {
    let filled = portfolio
        .grade_scopes(&slice.scope)
        .into_iter()
        .zip(&slice.grades)
        .filter(|(_, tally)| tally.obligors > 0);
    let (scopes, tallies): (Vec<_>, Vec<&_>) = filled.unzip();
    let grades: Vec<Grade> = portfolio.scale(slice).unwrap_or_default();
    let exposures: Vec<f64> = tallies.iter().map(|tally| tally.exposure).collect();
    let risk_weight = |i: usize, pd| -> Result<f64> {
        Irb::new().risk_weight(&Exposure::new(class, pd, lgd.map_or(tallies[i].lgd(), f64::from), 1.0)?)
    };
    let impact = underestimation_impact(&grades, &exposures, risk_weight);
    let mut at = draft.at(&slice.scope, slice.total().obligors);
    at.value("rwa", part(&impact, |impact| Ok(impact.initial)));
    at.value("rwa_adjusted", part(&impact, |impact| Ok(impact.adjusted)));
    at.value("rwa_effect", part(&impact, |impact| impact.relative_change()));
    for (((_, scope), tally), grade) in
        scopes.iter().zip(&tallies).zip(impact.iter().flat_map(|impact| &impact.grades))
    {
        let mut at = draft.at(scope, tally.obligors);
        at.value("rwa", Ok(grade.initial));
        at.value("rwa_adjusted", Ok(grade.adjusted));
    }
}
