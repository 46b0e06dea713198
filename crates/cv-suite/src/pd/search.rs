//! The search for sub-populations whose PDs are too low.

use cv_calib::SubgroupSearch;
use cv_core::{Error, Result};
use cv_report::Verdict;

use super::portfolio::Portfolio;
use crate::draft::{Draft, Pick};
use crate::weights::Drawn;
use crate::words::{counted, listed, p_is};

pub(super) fn report(
    draft: &mut Draft,
    portfolio: &Portfolio,
    headers: &[String],
    has_rho: bool,
) -> Result<()> {
    if headers.is_empty() {
        return Ok(());
    }
    let (table, focus, rows) = (portfolio.table, portfolio.focus(), portfolio.latest_rows());
    let (pds, defaults) = (portfolio.pds.zip(portfolio.defaults()))
        .ok_or_else(|| Error::invalid("--search", "it needs one row a loan, with a PD and an outcome"))?;
    let columns = table
        .factors()
        .iter()
        .map(|(name, column)| Ok((name.as_str(), rows.select(column)?)))
        .collect::<Result<Vec<_>>>()?;
    let columns: Vec<_> = columns.iter().map(|(name, column)| (*name, &**column)).collect();
    // A shared factor moves every group's defaults together, so the groups are then held to the portfolio's level.
    let ratio = draft
        .value("observed_to_expected", &focus.scope)
        .filter(|_| has_rho)
        .map_or(1.0, |ratio| ratio.max(1.0));
    let pds: Vec<f64> = rows.of(pds).iter().map(|pd| (pd * ratio).min(1.0)).collect();
    let drawn = Drawn::new(table, portfolio.sampling.kind().unwrap_or_default(), &rows);
    let search = SubgroupSearch::new(
        &pds,
        &rows.of(defaults),
        &drawn.sampling()?,
        &columns,
        draft.levels.significance,
    )?;

    let (policy, all) = (draft.policy, counted(search.tested, "sub-population"));
    let mut record = |id, scope: &cv_report::Scope, n, value, p| {
        let mut at = draft.at(scope, n);
        let finding = at.value(id, value);
        (finding.p_value, finding.verdict, finding.method) =
            (Some(p), policy.judge_p(p), Some(format!("Bonferroni, over {all}")));
    };
    record(
        "subgroup_search",
        &focus.scope,
        focus.total().obligors,
        Ok(search.found.len() as f64),
        search.p_value,
    );
    let found: Vec<_> = search
        .found
        .iter()
        .map(|found| (found.condition.clone(), focus.scope.with("subgroup", &found.condition)))
        .collect();
    for (subgroup, (_, scope)) in search.found.iter().zip(&found) {
        record("subgroup", scope, subgroup.rows, Ok(subgroup.level.default_rate), subgroup.p_value);
    }
    for (subgroup, (_, scope)) in search.found.iter().zip(&found) {
        draft.at(scope, subgroup.rows).value("mean_pd", Ok(subgroup.level.mean_pd / ratio));
    }

    draft.section("Weak sub-populations");
    let names = listed(&columns.iter().map(|column| column.0.to_owned()).collect::<Vec<_>>());
    draft.text(format!(
        "The search tested {all}{}: the categories and ranges of {names}, alone and in pairs. Its p-values allow for that number.{}",
        portfolio.when(),
        if ratio > 1.0 { " As defaults are taken to share a factor, each is compared with the level of the whole portfolio." } else { "" }
    ));
    let columns = [
        ("Obligors", "subgroup", Pick::Count),
        ("Mean PD", "mean_pd", Pick::Value),
        ("Default rate", "subgroup", Pick::Value),
        ("Adjusted p", "subgroup", Pick::Test),
    ];
    draft.table(format!("Where the PDs are too low{}", portfolio.when()), "Sub-population", &found, &columns);
    let (verdict, p) = (policy.judge_p(search.p_value), p_is(search.p_value));
    let conditions: Vec<String> = found.iter().take(3).map(|found| found.0.clone()).collect();
    let text = match verdict {
        Verdict::Green => {
            format!("The PDs are not significantly too low in any of {all}, allowing for their number ({p}).")
        }
        _ => format!(
            "The PDs are too low where {} (allowing for {all}, {p}).",
            conditions.join("; and where ")
        ),
    };
    draft.conclude("search", verdict, text, &["subgroup_search"]);
    Ok(())
}
