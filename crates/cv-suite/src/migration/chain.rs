//! Whether one Markov chain serves every period and obligor, and each period's systemic factor.

use cv_core::{Error, Result};
use cv_lifetime::{
    ChainTest, Grouping, Migration, NullDistribution, Scale, TransitionMatrix, Withdrawals, homogeneity_test,
};
use cv_report::Scope;

use super::MigrationValidation;
use super::observed::{Observed, Paths, Period};
use crate::draft::{Draft, part};

/// Fewer factors than this say too little of their variance.
const PERIODS_FOR_RHO: usize = 3;

pub(super) fn record(draft: &mut Draft, observed: &Observed, options: &MigrationValidation) -> Result<()> {
    for period in &observed.periods {
        directions(draft, observed, period);
    }
    let counts: Option<Vec<Migration>> =
        observed.pooled().map(|period| period.moves.counts.clone()).collect();
    let homogeneity = match counts {
        _ if observed.pooled().count() < 2 => Err(lack("it needs the moves of at least two periods")),
        None => Err(lack("it needs a column with the obligors of each row")),
        Some(counts) => homogeneity_test(&counts, Grouping::Directions, NullDistribution::ExactMoments),
    };
    test(draft, ["homogeneity_test", "homogeneity_adjusted"], observed, homogeneity);
    let markov = match &observed.paths {
        None => Err(lack("it needs rating records with ids and dates")),
        Some(paths) if paths.dates.len() < 3 => Err(lack("it needs two periods in a row")),
        Some(paths) => {
            momentum(draft, observed, paths)?;
            paths.histories.markov_test(&paths.dates, Grouping::Directions, NullDistribution::ExactMoments)
        }
    };
    test(draft, ["markov_test", "markov_adjusted"], observed, markov);
    factors(draft, observed, options)
}

fn lack(reason: &str) -> Error {
    Error::undefined("the result", reason)
}

fn directions(draft: &mut Draft, observed: &Observed, period: &Period) {
    let Some(counts) = &period.moves.counts else { return };
    let (mut up, mut down, mut defaults, mut all) = (0, 0, 0, 0);
    for (grade, row) in counts.rated_rows().into_iter().enumerate() {
        up += row[..grade].iter().sum::<u64>();
        down += row[grade + 1..].iter().sum::<u64>();
        defaults += row[row.len() - 1];
        all += row.iter().sum::<u64>();
    }
    let mut at = draft.at(&period.scope(), all);
    at.share("upgrade_rate", up);
    at.share("downgrade_rate", down);
    if observed.states.default_name().is_some() {
        at.share("default_rate", defaults);
    }
}

/// Records a test overall and for each grade, and the grades' p-values once adjusted for their number.
fn test(draft: &mut Draft, [id, adjusted]: [&'static str; 2], observed: &Observed, test: Result<ChainTest>) {
    draft
        .at(&Scope::default(), observed.whole.total())
        .test(id, part(&test, |test| Ok(test.overall.clone())));
    let scopes = observed.states.grade_scopes();
    for (grade, own) in test.into_iter().flat_map(|test| test.grades).enumerate() {
        if let Some(own) = own {
            draft.at(&scopes[grade].1, observed.whole.obligors(grade)).unjudged(id, Ok(own));
        }
    }
    draft.adjust(adjusted, scopes.into_iter().map(|(_, scope)| (id, scope)));
}

/// The share of each grade that moved down, by the move that had brought its obligors there.
fn momentum(draft: &mut Draft, observed: &Observed, paths: &Paths) -> Result<()> {
    let tables = paths.histories.successive_moves(&paths.dates, Grouping::Directions)?;
    for ((_, scope), table) in observed.states.grade_scopes().iter().zip(tables) {
        for (id, row) in
            ["down_after_downgrade", "down_after_no_move", "down_after_upgrade"].into_iter().zip(table)
        {
            if let obligors @ 1.. = row.iter().sum() {
                draft.at(scope, obligors).share(id, row[2]);
            }
        }
    }
    Ok(())
}

fn factors(draft: &mut Draft, observed: &Observed, options: &MigrationValidation) -> Result<()> {
    let periods: Vec<&Period> = observed.pooled().collect();
    if periods.len() < 2 && observed.long_run.is_none() {
        return Ok(());
    }
    let grades = observed.states.grades.len();
    // The one-factor model has no withdrawn state.
    let rated = |matrix: &TransitionMatrix| {
        TransitionMatrix::new(&matrix.rows()[..grades], Scale::new(grades, Withdrawals::Censored)?)
    };
    let average = rated(observed.long_run.as_ref().unwrap_or(&observed.whole.matrix))?;
    let average = cv_vasicek::TransitionMatrix::new(&average.rows()[..grades])?;
    let migrations = |period: &&Period| {
        let obligors = match &period.moves.counts {
            Some(counts) => counts.rated_rows().iter().map(|row| row.iter().sum()).collect(),
            None => vec![1; grades],
        };
        cv_vasicek::Migration::from_rates(&obligors, &rated(&period.moves.matrix)?.rows()[..grades])
    };
    let series: Vec<Result<_>> = periods.iter().map(migrations).collect();
    draft.set("rho", options.rho.map(|rho| rho.get()));
    let rho = options.rho.map_or_else(
        || {
            let rho = match series.iter().cloned().collect::<Result<Vec<_>>>() {
                _ if series.len() < PERIODS_FOR_RHO => Err(lack("there are fewer than three periods")),
                series => series.and_then(|series| Ok(average.fit_cycle(&series)?.rho)),
            };
            draft.at(&Scope::default(), series.len() as u64).value("rho", part(&rho, |rho| Ok(rho.get())));
            rho
        },
        Ok,
    );
    let Ok(rho) = rho else { return Ok(()) };
    for (period, moves) in periods.iter().zip(series) {
        let factor = moves.and_then(|moves| Ok(average.fit_factor(&moves, rho)?.factor));
        draft.at(&period.scope(), period.moves.total()).value("systemic_factor", factor);
    }
    Ok(())
}
