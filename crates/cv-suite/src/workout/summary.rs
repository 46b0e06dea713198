//! What the cash flows show. Nothing is judged: `lgd` tests the estimates against these outcomes.

use cv_report::{Scope, Unit, Verdict};

use super::WorkoutValidation;
use super::realised::Groups;
use crate::draft::Draft;
use crate::words::{agreeing, amount, counted, figure, number, percent};

pub(super) fn conclude(draft: &mut Draft, options: &WorkoutValidation, groups: &Groups) {
    let whole = Scope::default();
    draft.conclude_from("realised LGD", &whole, &["mean_lgd", "exposure_weighted_lgd"], |draft, mean| {
        if mean.n == 0 {
            return Some((Verdict::Undefined, "No workout has ended, so there is no realised LGD.".into()));
        }
        let text = format!(
            "The mean realised LGD of {} is {}. Weighted by exposure it is {}.",
            counted(mean.n, if options.open_recovery.is_some() { "workout" } else { "closed workout" }),
            figure(mean, Unit::Percent)?,
            percent(draft.value("exposure_weighted_lgd", &whole)?),
        );
        Some((Verdict::Info, text))
    });
    draft.conclude_from("open cases", &whole, &["mean_lgd_so_far", "open_share"], |draft, so_far| {
        let open = (draft.value("open_share", &whole)? * so_far.n as f64).round();
        let treatment = match options.open_recovery {
            Some(share) => format!("Each is assumed to recover {} of what it still owes.", percent(share.get())),
            None => "An open case is left out of the mean and of the saved sample. Long workouts tend to lose more, so the mean may be too low.".into(),
        };
        let text = format!(
            "Of {}, {} {} open. {treatment} If they recover nothing more, the mean of all is {}.",
            counted(so_far.n, "workout"),
            amount(open),
            agreeing(open as usize, "is", "are"),
            percent(so_far.value?),
        );
        Some((Verdict::Info, text))
    });
    if let [Some(plain), Some(higher)] =
        ["undiscounted_lgd", "lgd_at_higher_rate"].map(|id| draft.value(id, &whole).map(percent))
    {
        let rate = options
            .discount_rate
            .map_or("each facility's own rate".into(), |rate| format!("{} a year", percent(rate)));
        let length = draft.value("workout_years", &whole);
        let length = length.map_or(String::new(), |years| {
            format!(" A closed workout took {} years on average.", number(years))
        });
        let text = format!(
            "Flows are discounted at {rate}. The mean would be {plain} without discounting, and {higher} at one point more.{length}"
        );
        draft.conclude("discounting", Verdict::Info, text, &["undiscounted_lgd", "lgd_at_higher_rate"]);
    }
    let years: Vec<_> = groups
        .years
        .iter()
        .filter_map(|(name, scope)| {
            Some((draft.value("mean_lgd", scope)?, name, draft.get("mean_lgd", scope)?.n))
        })
        .collect();
    let worst = years.iter().max_by(|a, b| a.0.total_cmp(&b.0)).filter(|_| years.len() > 1);
    if let Some(((lgd, year, n), mean)) = worst.zip(draft.value("mean_of_years", &whole)) {
        let text = format!(
            "The defaults of {year} lost most: {}, from {}. The mean of the {} is {}.",
            percent(*lgd),
            counted(*n, "workout"),
            counted(years.len(), "year"),
            percent(mean),
        );
        draft.conclude("years", Verdict::Info, text, &["mean_lgd", "mean_of_years"]);
    }
}
