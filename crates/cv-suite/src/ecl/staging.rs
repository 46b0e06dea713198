//! Whether Stage 2 holds the loans that go on to default.

use cv_core::table::{Labels, Role, Table};
use cv_core::{Alternative, Counts, Error, Result};
use cv_lifetime::{Stage, StageMoves, StagePanel, StageRates, Warnings};
use cv_report::Scope;

use super::stages::{self, STAGES};
use crate::draft::{Draft, part};
use crate::groups::{codes, id_name, names, scopes};
use crate::repeats::faulty_pair;

/// The classes of the months of warning, each with its highest.
const WARNINGS: [(&str, u32); 6] =
    [("None", 0), ("1–3", 3), ("4–6", 6), ("7–12", 12), ("13–24", 24), ("Over 24", u32::MAX)];

#[derive(Default)]
pub(super) struct Staging {
    /// The reporting dates; none if the file has no periods.
    pub dates: Vec<(String, Scope)>,
    /// The scope of the latest, or of the whole file.
    pub latest: Scope,
    /// The names of the dates whose default rates are pooled.
    pub pooled: Vec<String>,
    /// The least and the most months from one date to the next.
    pub gaps: Option<(u32, u32)>,
    pub warnings: Vec<(String, Scope)>,
}

pub(super) fn record(draft: &mut Draft, table: &Table, stages: &[Stage], horizon: u32) -> Result<Staging> {
    let dates = scopes(&Scope::default(), Role::Period, names(table, Role::Period));
    let mut staging = Staging {
        latest: dates.last().map(|date| date.1.clone()).unwrap_or_default(),
        dates,
        ..Staging::default()
    };
    shares(draft, table, stages, &staging);
    let (ids, outcomes) =
        (table.integers(Role::Id).filter(|_| staging.dates.len() > 1), table.flags(Role::Default));
    let Some(ids) = ids else {
        let counts = |stage: Stage| {
            let outcomes = outcomes.ok_or_else(|| {
                Error::undefined("the test", "it needs the same ids at several dates, or a column default that says which loans went on to default")
            })?;
            let own = || outcomes.iter().zip(stages).filter(move |row| *row.1 == stage);
            Counts::new(own().count() as u64, own().filter(|row| *row.0).count() as u64)
        };
        draft.repeated_ids(table, "each row counts as a loan");
        compare(draft, counts(Stage::One).and_then(|one| Ok(StageRates::new(one, counts(Stage::Two)?))));
        return Ok(staging);
    };
    if outcomes.is_some() {
        draft.warn("the column default is not used, as Stage 3 at a later date shows a default; if it marks the loans in default at each date, pass --column in_default=NAME");
    }
    let (of_dates, period) = (months(draft, table)?, codes(table, Role::Period));
    let months: Vec<u32> = (0..table.rows()).map(|row| of_dates[period(row)]).collect();
    let panel = StagePanel::new(ids, &months, stages, None).map_err(|error| {
        match faulty_pair(ids, &months, &|a, b| months[a] == months[b]) {
            Some([a, b]) => Error::invalid(
                "id",
                format!(
                    "the loan {} has two rows in one month, data rows {} and {}",
                    id_name(table, a),
                    a + 1,
                    b + 1
                ),
            ),
            None => error,
        }
    })?;
    let date = |month: u32| &staging.dates[panel.months().partition_point(|&other| other < month)];
    let gaps = || panel.months().windows(2).map(|pair| pair[1] - pair[0]);
    let pooled = match gaps().max().filter(|&gap| gap > horizon) {
        // A window with no date in it would show no default.
        Some(gap) => Err(Error::undefined(
            "the test",
            format!("reporting dates lie up to {gap} months apart, so --horizon must be at least that"),
        )),
        None => {
            panel
                .default_rates(horizon)?
                .into_iter()
                .for_each(|(month, rates)| default_rates(draft, &date(month).1, rates));
            panel.pooled_rates(horizon)
        }
    };
    staging.pooled = pooled.iter().flat_map(|pooled| &pooled.0).map(|&month| date(month).0.clone()).collect();
    compare(draft, pooled.map(|pooled| pooled.1));
    moves(draft, &StageMoves::pooled(&panel.moves()));
    staging.gaps = gaps().min().zip(gaps().max());
    staging.warnings = warnings(draft, &panel.warnings());
    Ok(staging)
}

/// The month of each reporting date. Numbered periods are as long as their header says, or else months.
fn months(draft: &mut Draft, table: &Table) -> Result<Vec<u32>> {
    let names = names(table, Role::Period);
    if let Some(days) = table.labels(Role::Period).and_then(Labels::days) {
        if let Some(pair) = days.windows(2).find(|pair| pair[0].month_number() == pair[1].month_number()) {
            let rule = "the backtest of staging needs at most one reporting date a month";
            return Err(Error::invalid(
                "period",
                format!("{} and {} are in one month, but {rule}", pair[0], pair[1]),
            ));
        }
        return Ok(days.iter().map(|day| day.month_number()).collect());
    }
    let header =
        table.source.columns.get(&Role::Period).map_or(String::new(), |header| header.to_lowercase());
    let (unit, length) = [("quarter", 3), ("year", 12)]
        .into_iter()
        .find(|(unit, _)| header.contains(unit))
        .unwrap_or(("month", 1));
    draft.warn(format!(
        "the periods are numbered, and each is taken to last a {unit}; if they do not, give dates"
    ));
    let month = |name: &String| {
        name.trim_start_matches(|c: char| !c.is_ascii_digit()).parse::<u32>().ok()?.checked_mul(length)
    };
    let months = names
        .iter()
        .map(month)
        .collect::<Option<Vec<u32>>>()
        .filter(|months| months.is_sorted_by(|a, b| a < b));
    months.ok_or_else(|| {
        Error::invalid("period", "the backtest of staging needs dates, or periods that are numbered in order")
    })
}

/// Each date's loans by stage, and those of Stage 2 that only their arrears put there.
fn shares(draft: &mut Draft, table: &Table, stages: &[Stage], staging: &Staging) {
    let (period, arrears) = (codes(table, Role::Period), table.flags(Role::ArrearsOnly));
    let mut counts = vec![([0_u64; 3], 0_u64); staging.dates.len().max(1)];
    for (row, &stage) in stages.iter().enumerate() {
        counts[period(row)].0[stage as usize] += 1;
        counts[period(row)].1 += u64::from(stage == Stage::Two && arrears.is_some_and(|flags| flags[row]));
    }
    for (i, (loans, in_arrears)) in counts.into_iter().enumerate() {
        let (scope, all) = (staging.dates.get(i).map_or(&staging.latest, |date| &date.1), loans.iter().sum());
        for stage in STAGES {
            draft.at(&stages::scope(scope, stage), all).share("stage_share", loans[stage as usize]);
        }
        if arrears.is_some() && loans[1] > 0 {
            draft.at(scope, loans[1]).share("arrears_only_share", in_arrears);
        }
    }
}

fn default_rates(draft: &mut Draft, within: &Scope, rates: StageRates) {
    for (stage, counts) in [(Stage::One, rates.stage_1), (Stage::Two, rates.stage_2)] {
        if counts.obligors() > 0 {
            draft
                .at(&stages::scope(within, stage), counts.obligors())
                .share("default_rate", counts.defaults());
        }
    }
}

fn compare(draft: &mut Draft, rates: Result<StageRates>) {
    let (whole, confidence) = (Scope::default(), draft.levels.confidence);
    let mut at = draft
        .at(&whole, rates.as_ref().map_or(0, |rates| rates.stage_1.obligors() + rates.stage_2.obligors()));
    at.proof("stage_test", part(&rates, |rates| rates.test(Alternative::Greater)));
    if let Ok(rates) = rates {
        at.estimate("stage_ratio", rates.ratio(confidence));
        at.test("stage_reversal_test", rates.test(Alternative::Less));
        default_rates(draft, &whole, rates);
    }
}

fn moves(draft: &mut Draft, moves: &StageMoves) {
    for from in STAGES.into_iter().filter(|&from| moves.loans(from) > 0) {
        let (counts, loans) = (moves.counts[from as usize], moves.loans(from));
        for to in STAGES {
            draft.at(&stages::move_scope(from, to), loans).share("stage_move", counts[to as usize]);
        }
        draft.at(&stages::scope(&Scope::default(), from), loans).share("stage_exit", counts[3]);
    }
}

fn warnings(draft: &mut Draft, warnings: &Warnings) -> Vec<(String, Scope)> {
    let (whole, confidence, defaults) =
        (Scope::default(), draft.levels.confidence, warnings.months.len() as u64);
    draft.at(&whole, defaults).estimate("straight_from_stage_1", warnings.straight_from_stage_1(confidence));
    let mut at = draft.at(&whole, defaults - warnings.unwarned());
    at.value("median_warning", warnings.median_months());
    at.value("mean_warning", warnings.mean_months());
    at.value("warnings_cut_short", Ok(warnings.cut_short as f64));
    let mut shorter = 0;
    let class = |&(name, highest): &(&str, u32)| {
        let (scope, within) =
            (whole.with("months", name), warnings.months.partition_point(|&months| months <= highest));
        draft
            .at(&scope, defaults)
            .share("warning_share", (within - std::mem::replace(&mut shorter, within)) as u64);
        (name.to_owned(), scope)
    };
    WARNINGS.iter().filter(|_| defaults > 0).map(class).collect()
}
