//! How far the two ratings of each obligor agree, in the whole file and in its parts.

use cv_core::ranks::{Association, Concordance};
use cv_core::table::{Role, Table};
use cv_core::{Alternative, Direction, Error, Estimate, Result};
use cv_discrim::shadow_rating_difference;
use cv_ldp::{Deviation, RatingPairs, TendencyTest};
use cv_report::{Scope, Verdict};

use super::scale::Ratings;
use crate::draft::{Draft, part};
use crate::groups::{Rows, names, scopes};

pub(super) const SIDES: [&str; 3] = ["optimistic", "neutral", "pessimistic"];
const REPEATED: &str = "some obligors have several rows; keep one each with --where";
const POOLED: &str = "the periods may share obligors";

/// The parts of the file that have results.
pub(super) struct Slices {
    /// The latest period, or the whole file if it has only one.
    pub focus: Scope,
    pub rows: Rows,
    pub periods: Vec<(String, Scope)>,
    /// The segments and the raters within the focus, where there are several.
    pub splits: Vec<(Role, Vec<(String, Scope)>)>,
    /// Each deviation of the focus, from the most optimistic.
    pub deviations: Vec<(String, Scope)>,
}

pub(super) fn record(draft: &mut Draft, table: &Table, ratings: &Ratings) -> Result<Slices> {
    let (mut focus, mut rows, mut periods) = (Scope::default(), Rows::ALL, Vec::new());
    let is_pooled = names(table, Role::Period).len() > 1;
    let mut pairs = compare(
        draft,
        ratings,
        &focus,
        &rows,
        if is_pooled { Some(POOLED) } else { dependence(table, &rows) },
    )?;
    if is_pooled {
        periods = scopes(&focus, Role::Period, names(table, Role::Period));
        for ((_, scope), own) in periods.iter().zip(Rows::by(table.labels(Role::Period))) {
            if own.len(0) > 0 {
                pairs = compare(draft, ratings, scope, &own, dependence(table, &own))?;
                (focus, rows) = (scope.clone(), own);
            }
        }
    }
    let mut splits = Vec::new();
    for role in [Role::Segment, Role::Rater].into_iter().filter(|&role| names(table, role).len() > 1) {
        let parts = scopes(&focus, role, names(table, role));
        for ((_, scope), own) in parts.iter().zip(rows.split(table.labels(role))) {
            if own.len(0) > 0 {
                compare(draft, ratings, scope, &own, dependence(table, &own))?;
            }
        }
        draft.adjust("tendency_holm", parts.iter().map(|(_, scope)| ("tendency_test", scope.clone())));
        splits.push((role, parts));
    }
    challenge(draft, table, ratings, &focus, &rows)?;
    let deviations = spread(draft, &focus, &pairs);
    Ok(Slices { focus, rows, periods, splits, deviations })
}

/// Why some rows are not independent obligors, if they are not.
fn dependence(table: &Table, rows: &Rows) -> Option<&'static str> {
    let mut ids = rows.of(table.integers(Role::Id)?).into_owned();
    cv_core::ranks::sort_keys(&mut ids);
    ids.windows(2).any(|pair| pair[0] == pair[1] && pair[0] != 0).then_some(REPEATED)
}

fn compare(
    draft: &mut Draft,
    ratings: &Ratings,
    scope: &Scope,
    rows: &Rows,
    dependence: Option<&str>,
) -> Result<RatingPairs> {
    let (internal, external) = (rows.of(&ratings.internal.notches), rows.of(&ratings.external.notches));
    let pairs = RatingPairs::new(&internal, &external, Direction::HigherIsRiskier)?;
    let (n, confidence) = (pairs.obligors(), draft.levels.confidence);
    let independent = dependence.map_or(Ok(()), |reason| Err(Error::undefined("the interval", reason)));
    let parted = |estimate: Result<Estimate>| {
        (part(&estimate, |estimate| Ok(estimate.value)), independent.clone().and(estimate))
    };

    let concordance = Concordance::from_table(&cross_table(&internal, &external));
    let mut at = draft.at(scope, n);
    for (id, measure) in
        [("kendall", Association::KendallTauB), ("somers_d", Association::SomersOverPairsUntiedInY)]
    {
        let (value, estimate) = parted(part(&concordance, |pairs| pairs.estimate(measure, confidence)));
        at.value_or_estimate(id, value, estimate);
    }
    for (id, deviation) in
        [("mean_deviation", Deviation::Signed), ("mean_absolute_deviation", Deviation::Absolute)]
    {
        let (value, estimate) = parted(pairs.mean_deviation(deviation, confidence));
        at.value_or_estimate(id, value, estimate);
    }
    let near: u64 = pairs.deviations().iter().filter(|class| class.0.abs() <= 1).map(|class| class.1).sum();
    at.value("within_one_notch", Ok(near as f64 / n as f64));
    let test = at.test(
        "tendency_test",
        independent.clone().and(pairs.tendency_test(Alternative::Greater, TendencyTest::Sign)),
    );
    // A part is judged with its family.
    if test.verdict != Verdict::Undefined && scope.get("segment").or(scope.get("rater")).is_some() {
        test.verdict = Verdict::Info;
    }
    let tendency = pairs.tendency(confidence)?;
    for (side, share) in SIDES.into_iter().zip([tendency.optimistic, tendency.neutral, tendency.pessimistic])
    {
        let mut at = draft.at(&scope.with("side", side), n);
        match independent {
            Ok(()) => at.bounded("tendency", Ok((share.value, share.interval))),
            Err(_) => at.value("tendency", Ok(share.value)),
        };
    }
    Ok(pairs)
}

/// The obligors by internal notch (rows) and external notch (columns).
pub(super) fn cross_table(internal: &[u32], external: &[u32]) -> Vec<Vec<u64>> {
    let size = |notches: &[u32]| notches.iter().max().map_or(0, |&last| last as usize + 1);
    let mut table = vec![vec![0; size(external)]; size(internal)];
    internal.iter().zip(external).for_each(|(&row, &column)| table[row as usize][column as usize] += 1);
    table
}

fn spread(draft: &mut Draft, scope: &Scope, pairs: &RatingPairs) -> Vec<(String, Scope)> {
    let (classes, n) = (pairs.deviations(), pairs.obligors());
    let range = classes.first().map_or(0, |class| class.0)..=classes.last().map_or(0, |class| class.0);
    let record = |deviation: i64| {
        let count = classes.iter().find(|class| class.0 == deviation).map_or(0, |class| class.1);
        let scope = scope.with("deviation", deviation);
        draft.at(&scope, count).value("deviation_share", Ok(count as f64 / n as f64));
        (deviation.to_string(), scope)
    };
    range.map(record).collect()
}

/// Does another model come closer to the benchmark's order (Basel Committee 2005, section III)?
fn challenge(draft: &mut Draft, table: &Table, ratings: &Ratings, scope: &Scope, rows: &Rows) -> Result<()> {
    let Some(challenger) = table.numbers(Role::Challenger) else { return Ok(()) };
    if let Some(row) = challenger.iter().position(|pd| !(0.0..=1.0).contains(pd)) {
        let remedy = "give PDs, with --percent challenger if they are percentages";
        return Err(Error::invalid(
            "challenger",
            format!("{} in data row {} is no PD; {remedy}", challenger[row], row + 1),
        ));
    }
    let [internal, external] = [&ratings.internal, &ratings.external]
        .map(|rating| rows.of(&rating.notches).iter().copied().map(f64::from).collect::<Vec<_>>());
    // Ties count against a rating, so the bank's PDs stand in for its grades where the file has them.
    let own = table.numbers(Role::Pd).map_or(internal, |pds| rows.of(pds).into_owned());
    let (measure, confidence) = (Association::SomersOverPairsUntiedInY, draft.levels.confidence);
    let difference = match dependence(table, rows) {
        Some(reason) => Err(Error::undefined("the test", reason)),
        None => shadow_rating_difference(
            &own,
            &rows.of(challenger),
            &external,
            measure,
            Alternative::Less,
            confidence,
        ),
    };
    let difference = difference.map(|difference| (difference.estimate, difference.test));
    draft.at(scope, external.len() as u64).tested_estimate("challenger_difference", difference);
    Ok(())
}
