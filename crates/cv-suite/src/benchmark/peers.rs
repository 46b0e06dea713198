//! The PDs that several banks give the same obligors (Basel Committee 2005, section VI).

use std::collections::HashSet;

use cv_core::regression::logit;
use cv_core::table::{Role, Table};
use cv_core::{Error, Result};
use cv_ldp::peer_group;
use cv_report::{Axis, Chart, Mark, Scope, Unit, Verdict};

use crate::draft::{Draft, Pick, categories};
use crate::groups::{Rows, id_name, names, required, scopes, when};
use crate::words::{agreeing, counted, listed, number};

pub(super) fn report(draft: &mut Draft, table: &Table) -> Result<()> {
    let (raters, ids) =
        (required(Role::Rater, table.labels(Role::Rater))?, required(Role::Id, table.integers(Role::Id))?);
    let pds = required(Role::Pd, table.numbers(Role::Pd))?;
    let (focus, rows) = match names(table, Role::Period) {
        [_, .., latest] => {
            (Scope::default().with("period", latest), Rows::labelled(table, Role::Period, latest))
        }
        _ => (Scope::default(), Rows::ALL),
    };
    check(table, &rows, raters.codes(), ids, pds)?;
    let log_odds: Vec<f64> = rows.of(pds).iter().map(|&pd| logit(pd)).collect();
    let peers = peer_group(&rows.of(raters.codes()), &rows.of(ids), &log_odds, draft.levels.confidence)?;
    let (scopes, mut outliers) = (scopes(&focus, Role::Rater, raters.names()), Vec::new());
    for peer in &peers {
        let (name, scope) = &scopes[usize::from(peer.rater)];
        let lacking = |reason| Error::undefined("the comparison", reason);
        let mut at = draft.at(scope, peer.shared);
        at.estimate(
            "peer_deviation",
            peer.deviation.clone().ok_or_else(|| lacking("it shares fewer than two obligors")),
        );
        at.value("peer_kendall", peer.kendall.ok_or_else(|| lacking("its PDs or the others' do not vary")));
        at.value("peer_distance", peer.robust_z.ok_or_else(|| lacking("it needs five raters that differ")));
        let side = if peer.robust_z.is_some_and(|z| z < 0.0) { "optimistic" } else { "pessimistic" };
        outliers.extend(peer.is_outlier.then(|| format!("{name} ({side})")));
    }
    lay_out(draft, &scopes);
    conclude(draft, &focus, &scopes, &outliers);
    Ok(())
}

fn check(table: &Table, rows: &Rows, raters: &[u16], ids: &[u64], pds: &[f64]) -> Result<()> {
    let (mut seen, mut extreme, mut repeated) = (HashSet::new(), None, None);
    rows.each(table.rows(), |row| {
        extreme = extreme.or((pds[row] == 0.0 || pds[row] == 1.0).then_some(row));
        repeated = repeated.or((!seen.insert((ids[row], raters[row]))).then_some(row));
    });
    if let Some(row) = extreme {
        let reason = format!(
            "{} in data row {} has no log-odds; leave out such obligors with --where",
            pds[row],
            row + 1
        );
        return Err(Error::invalid("pd", reason));
    }
    repeated.map_or(Ok(()), |row| {
        let reason = format!(
            "data row {} gives {} a second PD from the same rater; keep one with --where",
            row + 1,
            id_name(table, row)
        );
        Err(Error::invalid("rater", reason))
    })
}

fn lay_out(draft: &mut Draft, raters: &[(String, Scope)]) {
    draft.section("Peer group");
    let y = Axis::Linear("Log-odds above the others' median".into(), Unit::Number);
    let chart = Chart::new("Each rater against its peers", categories("Rater", raters), y);
    let chart = chart.with("No deviation", Mark::Guide, [(0.0, 0.0), (raters.len() as f64 - 1.0, 0.0)]);
    draft.chart(chart.with("Mean deviation", Mark::Dots, draft.points("peer_deviation", raters)));
    let columns = [
        ("Shared obligors", "peer_deviation", Pick::Count),
        ("Mean deviation", "peer_deviation", Pick::Value),
        ("Interval", "peer_deviation", Pick::Interval),
        ("Kendall's τ-b", "peer_kendall", Pick::Value),
        ("Distance from the group", "peer_distance", Pick::Value),
    ];
    Draft::headline(draft.table("By rater", "Rater", raters, &columns));
}

/// The limit on the distance is a convention and no test, so nothing is judged.
fn conclude(draft: &mut Draft, focus: &Scope, raters: &[(String, Scope)], outliers: &[String]) {
    let deviations: Vec<_> = raters
        .iter()
        .filter_map(|(name, scope)| Some((draft.value("peer_deviation", scope)?, name)))
        .collect();
    let order = |a: &&(f64, &String), b: &&(f64, &String)| a.0.total_cmp(&b.0);
    if let Some(((low, lowest), (high, highest))) =
        deviations.iter().min_by(order).zip(deviations.iter().max_by(order))
    {
        let text = format!(
            "Among {}{}, the odds of default run from {} times the others' ({lowest}) to {} times ({highest}).",
            counted(deviations.len(), "rater"),
            when(focus),
            number(low.exp()),
            number(high.exp()),
        );
        draft.conclude("peers", Verdict::Info, text, &["peer_deviation"]);
    }
    let (verdict, text) = match outliers {
        [] if raters.iter().all(|(_, scope)| draft.value("peer_distance", scope).is_none()) => (
            Verdict::Undefined,
            "Not tested: it takes five raters that differ to tell an outlier.".to_owned(),
        ),
        [] => (Verdict::Info, "No rater stands out from the group.".to_owned()),
        _ => {
            let stand = agreeing(outliers.len(), "stands", "stand");
            (
                Verdict::Info,
                format!(
                    "{} {stand} out from the group. That shows a difference, and not who is right.",
                    listed(outliers)
                ),
            )
        }
    };
    draft.conclude("outliers", verdict, text, &["peer_distance"]);
}
