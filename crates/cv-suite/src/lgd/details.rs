//! What the ECB asks for beside each t-test, the tests by years in default, and that of direct EADs.

use cv_core::table::{Role, Table};
use cv_core::{Result, moments};
use cv_lgd::ecb::Parameter;
use cv_report::{Axis, Cell, Chart, Grid, Mark, Scope, Unit, Verdict};

use super::facilities::Facilities;
use super::pools;
use crate::draft::{Draft, Pick, categories};
use crate::groups::{Rows, codes, names, when};
use crate::process::is_flagged;
use crate::words::{amount, listed, p_is};

const QUANTILES: [(f64, &str); 9] = [
    (0.0, "Minimum"),
    (0.05, "5%"),
    (0.1, "10%"),
    (0.25, "25%"),
    (0.5, "Median"),
    (0.75, "75%"),
    (0.9, "90%"),
    (0.95, "95%"),
    (1.0, "Maximum"),
];
/// The years in default that the ECB asks for.
pub(super) const ECB_YEARS: [u64; 5] = [0, 1, 3, 5, 7];

/// The scopes of a portfolio and of its pools or bands.
pub(super) type Groups = Vec<(String, Scope)>;

/// Records the details of some facilities and of their pools or bands.
pub(super) fn record(draft: &mut Draft, facilities: &Facilities, parameter: Parameter) -> Result<Groups> {
    let groups = facilities.groups(pools::prescribed(facilities)?.is_by_pool())?;
    let groups =
        groups.iter().filter(|_| parameter != Parameter::Ead).map(|(name, group)| (name.as_str(), group));
    let all = std::iter::once(("Portfolio", facilities)).chain(groups);
    Ok(all.map(|(name, group)| (name.to_owned(), one(draft, group, parameter))).collect())
}

fn one(draft: &mut Draft, group: &Facilities, parameter: Parameter) -> Scope {
    let (mut at, column) = (draft.at(&group.scope, group.len()), |role| {
        group.table.numbers(role).map(|values| group.rows.of(values))
    });
    at.value("error_variance", group.sample().and_then(cv_lgd::error_variance));
    for (id, role) in
        [("mean_counterpart", Role::Counterpart), ("mean_without_downturn", Role::WithoutDownturn)]
    {
        at.optional(id, column(role).map(|values| moments::mean(&values)));
    }
    if let Some(undrawn) = column(Role::Undrawn) {
        let total = moments::sum(undrawn.iter().zip(&*group.realised).map(|(undrawn, ccf)| undrawn * ccf));
        at.value("weighted_realised", Ok(total / moments::sum(undrawn.iter().copied())));
    }
    if let Some(floored) = group.table.flags(Role::Floored).map(|flags| group.rows.of(flags)) {
        let raised: Vec<f64> =
            group.realised.iter().zip(&*floored).filter(|row| *row.1).map(|row| *row.0).collect();
        at.value("floored_share", Ok(raised.len() as f64 / floored.len() as f64));
        at.optional("floor", raised.into_iter().reduce(f64::max));
    }
    if parameter == Parameter::Ccf {
        let mut sorted = group.realised.to_vec();
        sorted.sort_unstable_by(f64::total_cmp);
        for (share, _) in QUANTILES {
            draft
                .at(&group.scope.with("quantile", share), group.len())
                .value("realised_quantile", Ok(moments::quantile_of_sorted(&sorted, share)));
        }
    }
    group.scope.clone()
}

/// The t-tests with all that the ECB reports of them.
pub(super) fn t_tests(draft: &mut Draft, title: String, groups: &Groups, parameter: Parameter) {
    let columns = [
        ("Facilities", "mean_predicted", Pick::Count),
        ("Mean predicted without downturn", "mean_without_downturn", Pick::Value),
        ("Mean predicted", "mean_predicted", Pick::Value),
        ("Mean realised", "mean_realised", Pick::Value),
        ("Variance", "error_variance", Pick::Value),
        ("t statistic", "t_test", Pick::Statistic),
        ("p-value", "t_test", Pick::Test),
        (
            if parameter == Parameter::Elbe { "Mean LGD in default" } else { "Mean ELBE" },
            "mean_counterpart",
            Pick::Value,
        ),
    ];
    draft.table(title, "Pool or band", groups, &columns);
}

pub(super) fn distribution(draft: &mut Draft, groups: &Groups) {
    let when = groups.first().map_or(String::new(), |portfolio| when(&portfolio.1));
    let headings: Vec<&str> =
        ["Pool or band"].into_iter().chain(QUANTILES.map(|quantile| quantile.1)).collect();
    let mut grid = Grid::new(format!("Quantiles of the realised CCF{when}"), &headings);
    for (name, scope) in groups {
        let cells = QUANTILES
            .map(|(share, _)| draft.cell("realised_quantile", &scope.with("quantile", share), Pick::Value));
        grid.rows.push(std::iter::once(Cell::from(name)).chain(cells).collect());
    }
    draft.grid(grid);
    let columns = [
        ("Mean by undrawn amount", "weighted_realised", Pick::Value),
        ("Share floored", "floored_share", Pick::Value),
        ("Floor", "floor", Pick::Value),
    ];
    draft.table(format!("Floors and weighted means{when}"), "Pool or band", groups, &columns);
}

/// The rows of the summary's period that meet a condition.
fn such<'a>(
    table: &'a Table,
    period: &Scope,
    scope: Scope,
    condition: impl Fn(usize) -> bool,
) -> Result<Option<Facilities<'a>>> {
    let (code, wanted) = (
        codes(table, Role::Period),
        names(table, Role::Period).iter().position(|name| Some(name.as_str()) == period.get("period")),
    );
    let rows = Rows::such_that(table.rows(), |row| {
        wanted.is_none_or(|wanted| code(row) == wanted) && condition(row)
    });
    Ok(Some(Facilities::new(table, scope, rows)?).filter(|facilities| facilities.len() > 0))
}

/// Tests the estimates at each time after the default, and returns each time's groups.
pub(super) fn by_years(
    draft: &mut Draft,
    table: &Table,
    period: &Scope,
    parameter: Parameter,
) -> Result<Vec<(u64, Groups)>> {
    let Some(years) = table.integers(Role::YearsInDefault) else { return Ok(Vec::new()) };
    let (times, mut found) = (years.iter().copied().collect::<std::collections::BTreeSet<u64>>(), Vec::new());
    cv_core::check::at_most("distinct years in default", times.len(), 100)?;
    for time in times {
        let Some(facilities) =
            such(table, period, period.with("years_in_default", time), |row| years[row] == time)?
        else {
            continue;
        };
        let (sample, mut at) = (facilities.sample()?, draft.at(&facilities.scope, facilities.len()));
        at.value("mean_predicted", Ok(sample.mean_predicted()));
        at.value("mean_realised", Ok(sample.mean_realised()));
        let test = at.test("t_test", cv_lgd::t_test(sample, parameter.alternative()));
        test.value = test.p_value.map(|_| sample.mean_realised() - sample.mean_predicted());
        pools::t_tests(draft, &facilities, parameter)?;
        found.push((time, record(draft, &facilities, parameter)?));
    }
    let rows: Groups = found.iter().map(|(time, groups)| (time.to_string(), groups[0].1.clone())).collect();
    draft.adjust("years_holm", rows.iter().map(|(_, scope)| ("t_test", scope.clone())));

    draft.section("Years in default");
    let chart = Chart::new(
        format!("Predicted and realised by years in default{}", when(period)),
        categories("Years in default", &rows),
        Axis::Linear("Mean".into(), Unit::Percent),
    );
    draft.chart(chart.with("Predicted", Mark::Bars, draft.points("mean_predicted", &rows)).with(
        "Realised",
        Mark::Bars,
        draft.points("mean_realised", &rows),
    ));
    for (time, groups) in &found {
        t_tests(draft, after(*time), groups, parameter);
    }
    let tested = draft.by_adjusted_p("years_holm", &rows);
    if let Some(&(smallest, ..)) = tested.first() {
        let mut failing: Vec<String> = tested
            .iter()
            .filter(|test| test.0 < draft.policy.p_amber)
            .map(|test| test.1.to_owned())
            .collect();
        failing.sort_by_key(|time| time.parse::<u64>().ok());
        let fault = if parameter == Parameter::Elbe { "biased" } else { "too low" };
        let text = match failing.len() {
            0 => format!(
                "There is no evidence that the estimates are {fault} at any time after the default (Holm, {}).",
                p_is(smallest)
            ),
            _ => format!(
                "The estimates are {fault} after {} years in default (Holm, {}).",
                listed(&failing),
                p_is(smallest)
            ),
        };
        draft.conclude("years in default", draft.policy.judge_p(smallest), text, &["years_holm"]);
    }
    Ok(found)
}

pub(super) fn after(years: u64) -> String {
    if years == 0 {
        "At the time of default".to_owned()
    } else {
        format!("After {} in default", crate::words::counted(years, "year"))
    }
}

/// Tests the facilities whose EAD is estimated directly: all of them, or those that are flagged.
pub(super) fn direct_ead(
    draft: &mut Draft,
    table: &Table,
    period: &Scope,
    parameter: Parameter,
) -> Result<()> {
    let is_direct = |row| parameter == Parameter::Ead || is_flagged(table, Role::DirectEad, row);
    let Some(direct) = such(table, period, period.clone(), is_direct)? else { return Ok(()) };
    let (sample, mut at) = (direct.sample()?, draft.at(&period.with("flag", Role::DirectEad), direct.len()));
    let [predicted, drawn] =
        [&direct.predicted, &direct.realised].map(|amounts| moments::sum(amounts.iter().copied()));
    at.value("total_predicted", Ok(predicted));
    at.value("total_drawn", Ok(drawn));
    at.value("error_variance", cv_lgd::error_variance(sample));
    let test = at.test("direct_ead_test", cv_lgd::t_test(sample, Parameter::Ead.alternative()));
    test.value = test.p_value.map(|_| sample.mean_realised() - sample.mean_predicted());
    if parameter == Parameter::Ead {
        return Ok(());
    }
    draft.section("Direct EAD estimates");
    direct_table(draft, period);
    draft.conclude_from(
        "direct EAD",
        &period.with("flag", Role::DirectEad),
        &["direct_ead_test"],
        |_, test| {
            let words = if test.verdict > Verdict::Green {
                "the estimates are too low"
            } else {
                "there is no evidence that the estimates are too low"
            };
            let facts = format!(
                "On {} facilities with a direct EAD, {} was drawn against {} estimated",
                test.n,
                amount(drawn),
                amount(predicted)
            );
            Some((test.verdict, format!("{facts}: {words} (t-test, {}).", p_is(test.p_value?))))
        },
    );
    Ok(())
}

pub(super) fn direct_table(draft: &mut Draft, period: &Scope) -> bool {
    let columns = [
        ("Facilities", "total_predicted", Pick::Count),
        ("Total estimated EAD", "total_predicted", Pick::Value),
        ("Total drawn at default", "total_drawn", Pick::Value),
        ("Variance", "error_variance", Pick::Value),
        ("t statistic", "direct_ead_test", Pick::Statistic),
        ("p-value", "direct_ead_test", Pick::Test),
    ];
    draft
        .table(
            format!("Direct EAD estimates{}", when(period)),
            "",
            &[("Portfolio".into(), period.with("flag", Role::DirectEad))],
            &columns,
        )
        .is_some()
}
