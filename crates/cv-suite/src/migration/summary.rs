//! What the moves show.

use cv_lifetime::Withdrawals;
use cv_report::{Scope, Verdict};

use super::MigrationValidation;
use super::estimates::cell;
use super::observed::{Observed, Period};
use crate::draft::Draft;
use crate::words::{agreeing, amount, counted, listed, number, p_is, percent};

/// A generator is of no use if it misses a row of its matrix by this much on average.
const POOR_FIT: f64 = 0.05;

pub(super) fn conclude(draft: &mut Draft, observed: &Observed, options: &MigrationValidation) {
    matrix(draft, observed, options);
    pds(draft, observed, options);
    homogeneity(draft, observed);
    markov(draft, observed);
    factors(draft, observed, options);
    generator(draft, observed);
}

/// The lowest and the highest of some figures, with what they belong to.
fn extremes<T: Copy>(figures: impl Iterator<Item = (f64, T)>) -> Option<[(f64, T); 2]> {
    let figures: Vec<(f64, T)> = figures.collect();
    let order = |a: &&(f64, T), b: &&(f64, T)| a.0.total_cmp(&b.0);
    Some([*figures.iter().min_by(order)?, *figures.iter().max_by(order)?])
}

/// "period 3", or "the period from 2019-12-31" for a cohort.
fn period_name(observed: &Observed, period: &Period) -> String {
    format!("{} {}", if observed.paths.is_some() { "the period from" } else { "period" }, period.name)
}

fn matrix(draft: &mut Draft, observed: &Observed, options: &MigrationValidation) {
    let (whole, states, periods) = (Scope::default(), &observed.states, observed.pooled().count());
    let mut text = match (observed.whole.total(), periods) {
        (0, 0 | 1) => format!("The matrix has {}.", counted(states.grades.len(), "grade")),
        (0, _) => format!("The matrix is the plain mean of {}.", counted(periods, "period")),
        (total, 0 | 1) => format!("The matrix rests on {}.", counted(total, "obligor")),
        (total, _) => {
            format!("The matrix pools {} of {}.", counted(total, "observation"), counted(periods, "period"))
        }
    };
    let stayed = states
        .grades
        .iter()
        .filter_map(|grade| Some((draft.value("migration", &cell(&whole, grade, grade))?, grade)));
    if let Some([low, high]) = extremes(stayed) {
        let range = match low.1 == high.1 {
            true => format!("is {}", percent(low.0)),
            false => runs_from(low, high),
        };
        text +=
            &format!(" The share that keeps its grade over {} {range}.", counted(options.horizon, "month"));
    }
    if let Some(share) = draft.value("withdrawn_share", &whole) {
        let treatment = match states.scale.withdrawals() {
            Withdrawals::Censored => "are left out of their periods",
            _ => "count as a state of their own",
        };
        text += &format!(" Withdrawn ratings, {} of all, {treatment}.", percent(share));
    }
    let unseen: Vec<String> =
        observed.whole.matrix.unobserved().iter().map(|&grade| states.grades[grade].clone()).collect();
    if !unseen.is_empty() {
        text += &format!(
            " No obligor was followed from {} {}.",
            agreeing(unseen.len(), "grade", "grades"),
            listed(&unseen)
        );
    }
    draft.conclude("matrix", Verdict::Info, text, &["migration"]);
}

fn pds(draft: &mut Draft, observed: &Observed, options: &MigrationValidation) {
    const AREA: &str = "multi-year PDs";
    if observed.states.default_name().is_none() {
        let text = "No state means default, so there are no PDs. If one does, name it with --default-grade.";
        return draft.conclude(AREA, Verdict::Undefined, text, &[]);
    }
    let scopes = observed.states.grade_scopes();
    let at = |year: u32| {
        let pds = scopes.iter().filter_map(|(grade, scope)| {
            Some((draft.value("cumulative_pd", &scope.with("years", year))?, grade))
        });
        Some((year, extremes(pds)?))
    };
    let (verdict, text) = match (1..=options.years.min(5)).rev().chain(6..=options.years).find_map(at) {
        None => (
            Verdict::Undefined,
            "The matrix gives no PD over a whole number of years up to --years.".to_owned(),
        ),
        Some((_, [_, (0.0, _)])) => {
            (Verdict::Info, "No grade leads to default in this matrix, so every PD is 0.".to_owned())
        }
        Some((year, [low, high])) => {
            let range = match low.1 == high.1 {
                true => format!("is {} in grade {}", percent(low.0), low.1),
                false => runs_from(low, high),
            };
            (
                Verdict::Info,
                format!(
                    "If the matrix holds in every period, the PD over {} {range}.",
                    counted(year, "year")
                ),
            )
        }
    };
    draft.conclude(AREA, verdict, text, &["cumulative_pd"]);
}

fn homogeneity(draft: &mut Draft, observed: &Observed) {
    draft.conclude_from("time homogeneity", &Scope::default(), &["homogeneity_test", "downgrade_rate"], |draft, test| {
        let p = p_is(test.p_value?);
        let rates = observed.pooled().filter_map(|period| Some((draft.value("downgrade_rate", &period.scope())?, period)));
        let [low, high] = extremes(rates)?.map(|(rate, period)| format!("{} in {}", percent(rate), period_name(observed, period)));
        let range = format!("The share downgraded or defaulted runs from {low} to {high}.");
        let grades = observed.states.grade_scopes();
        let clearest = draft.by_adjusted_p("homogeneity_test", &grades).first()?.1;
        let text = match test.verdict {
            Verdict::Green => format!("There is no evidence that the chances of moving differ between the periods ({p}). {range}"),
            _ => format!(
                "The chances of moving differ between the periods ({p}), most clearly in grade {clearest}. {range} A credit cycle can cause this. The pooled matrix is an average, and needs adjusting before it forecasts a given period."
            ),
        };
        Some((test.verdict, text))
    });
}

fn markov(draft: &mut Draft, observed: &Observed) {
    let (whole, grades) = (Scope::default(), observed.states.grade_scopes());
    draft.conclude_from("Markov property", &whole, &["markov_test"], |draft, test| {
        let p = p_is(test.p_value?);
        if test.verdict == Verdict::Green {
            return Some((
                test.verdict,
                format!("There is no evidence that an obligor's next move depends on its last ({p})."),
            ));
        }
        let mut text = format!(
            "An obligor's next move depends on its last ({p}), which the multi-year PDs assume it does not."
        );
        if let Some(&(_, grade, scope)) = draft.by_adjusted_p("markov_test", &grades).first() {
            let pasts = [
                ("down_after_downgrade", "after a downgrade"),
                ("down_after_no_move", "after no move"),
                ("down_after_upgrade", "after an upgrade"),
            ];
            let share =
                |&(id, past): &(&str, &str)| Some(format!("{} {past}", percent(draft.value(id, scope)?)));
            let shares = listed(&pasts.iter().filter_map(share).collect::<Vec<_>>());
            text += &format!(" It shows most in grade {grade}, where the share that moves down is {shares}.");
        }
        // The test assumes homogeneity, so it cannot be strong evidence where that fails.
        if draft.verdict("homogeneity_test", &whole) > Verdict::Green {
            return Some((
                Verdict::Amber,
                text + " The periods also differ, which alone can give this result.",
            ));
        }
        Some((test.verdict, text))
    });
}

fn factors(draft: &mut Draft, observed: &Observed, options: &MigrationValidation) {
    const AREA: &str = "systemic factor";
    let whole = Scope::default();
    let factors = observed
        .pooled()
        .filter_map(|period| Some((draft.value("systemic_factor", &period.scope())?, period)));
    let Some(([worst, best], rho)) =
        extremes(factors).zip(options.rho.map(|rho| rho.get()).or(draft.value("rho", &whole)))
    else {
        if let Some(reason) = draft.get("rho", &whole).and_then(|rho| rho.reason.clone()) {
            let text = format!(
                "The asset correlation could not be fitted: {reason}. With --rho, each period gets its factor."
            );
            draft.conclude(AREA, Verdict::Undefined, text, &["rho"]);
        }
        return;
    };
    let named =
        |(factor, period): (f64, &Period)| format!("{factor:+.2} in {}", period_name(observed, period));
    let range = match worst.1.name == best.1.name {
        true => format!("is {}, where below 0 is worse than average", named(worst)),
        false => format!("runs from {}, the worst, to {}", named(worst), named(best)),
    };
    let origin = if options.rho.is_some() { "the stated" } else { "a fitted" };
    let mut text = format!("At {origin} asset correlation of {}, the systemic factor {range}.", number(rho));
    if draft.verdict("homogeneity_test", &whole) == Verdict::Green {
        text += " The periods do not differ significantly, so this may be noise.";
    }
    draft.conclude(AREA, Verdict::Info, text, &["systemic_factor"]);
}

fn generator(draft: &mut Draft, observed: &Observed) {
    let whole = Scope::default();
    let Some(distance) = draft.get("generator_distance", &whole) else { return };
    let of_matrix = match (distance.value, draft.value("negative_intensities", &whole)) {
        (Some(_), Some(0.0)) => "The logarithm of the matrix is a valid generator as it stands.".to_owned(),
        (Some(distance), Some(cells)) => format!(
            "The logarithm of the matrix has {} below 0. Once that is repaired, the matrix that it implies differs from this one by {:.2} percentage points, summed over all cells.{}",
            counted(cells as u64, "rate"),
            100.0 * distance,
            if distance > POOR_FIT * observed.states.grades.len() as f64 {
                " That is too far for the logarithm to be of use."
            } else {
                ""
            },
        ),
        _ => format!(
            "The matrix has no generator, because {}.",
            distance.reason.as_deref().unwrap_or_default()
        ),
    };
    let stays = observed
        .states
        .rows()
        .into_iter()
        .filter_map(|(_, name)| draft.get("years_at_risk", &whole.with("grade", name)));
    let (moves, years) =
        stays.fold((0, 0.0), |sum, stay| (sum.0 + stay.n, sum.1 + stay.value.unwrap_or(0.0)));
    let (verdict, text) = if years > 0.0 {
        (
            Verdict::Info,
            format!(
                "The generator rests on {} in {} obligor-years. {of_matrix}",
                counted(moves, "dated move"),
                amount(years.round())
            ),
        )
    } else {
        (if distance.value.is_some() { Verdict::Info } else { Verdict::Undefined }, of_matrix)
    };
    draft.conclude("generator", verdict, text, &["generator", "generator_distance"]);
}

/// The range of a share over the grades.
fn runs_from(low: (f64, &String), high: (f64, &String)) -> String {
    format!("runs from {} in grade {} to {} in grade {}", percent(low.0), low.1, percent(high.0), high.1)
}
