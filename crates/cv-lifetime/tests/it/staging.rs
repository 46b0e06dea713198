//! The backtest of staging.

use cv_core::{Alternative, Counts};
use cv_lifetime::{Stage, StageMoves, StagePanel, StageRates};
use cv_testkit::{close, fails, relative};

use crate::{level, oracle};

/// A loan's stages over five quarters, with a dot where it has no row.
const LOANS: [&str; 8] = ["11111", "12233", "113..", "2223.", "11...", "33123", "2.123", "..212"];

fn panel() -> StagePanel {
    let (mut ids, mut months, mut stages, mut flags) = (Vec::new(), Vec::new(), Vec::new(), Vec::new());
    for quarter in (0..5).rev() {
        for (loan, id) in LOANS.iter().zip(0..) {
            let Some(stage) = char::from(loan.as_bytes()[quarter]).to_digit(10) else { continue };
            // Odd loans show their default by the flag alone.
            let is_flagged = stage == 3 && id % 2 == 1;
            ids.push(id);
            months.push(24_000 + 3 * quarter as u32);
            stages.push(if is_flagged { Stage::One } else { Stage::new(stage.into()).unwrap() });
            flags.push(is_flagged);
        }
    }
    StagePanel::new(&ids, &months, &stages, Some(&flags)).unwrap()
}

fn rates(first: (u64, u64), second: (u64, u64)) -> StageRates {
    StageRates::new(Counts::new(first.0, first.1).unwrap(), Counts::new(second.0, second.1).unwrap())
}

#[test]
fn default_rates_follow_each_cohort() {
    let expected =
        [(24_000, rates((4, 1), (2, 0))), (24_003, rates((3, 1), (2, 2))), (24_006, rates((3, 2), (3, 2)))];
    assert_eq!(panel().default_rates(6).unwrap(), expected);
    assert_eq!(panel().pooled_rates(6).unwrap(), (vec![24_000, 24_006], rates((7, 3), (5, 2))));
    fails(panel().pooled_rates(13), "less than the horizon");
}

#[test]
fn warnings_run_from_the_entry_into_stage_2() {
    let warnings = panel().warnings();
    assert_eq!(
        (&warnings.months[..], warnings.cut_short, warnings.already_in_default),
        (&[0, 3, 3, 6, 9][..], 1, 1)
    );
    assert_eq!((warnings.mean_months().unwrap(), warnings.median_months().unwrap()), (5.25, 4.5));
    assert_eq!(warnings.straight_from_stage_1(level()).unwrap().value, 0.2);
}

#[test]
fn moves_count_those_that_left() {
    let periods = panel().moves();
    assert_eq!((periods.len(), periods[0].counts), (4, [[3, 1, 0, 0], [0, 1, 0, 1], [0, 0, 1, 0]]));
    let pooled = StageMoves::pooled(&periods);
    assert_eq!(pooled.counts, [[6, 4, 1, 1], [1, 3, 4, 1], [1, 0, 2, 2]]);
    assert_eq!(pooled.estimate(Stage::Three, Stage::One, level()).unwrap().value, 0.2);
}

#[test]
fn the_ratio_has_katzs_interval_and_rs_poisson_test() {
    let rates = rates((1200, 9), (150, 5));
    let reach = 1.959_963_984_540_054 * (1.0 / 5.0 - 1.0 / 150.0 + 1.0 / 9.0 - 1.0 / 1200.0_f64).sqrt();
    let ratio = rates.ratio(level()).unwrap();
    close(ratio.value, 40.0 / 9.0, 1e-14);
    relative(ratio.interval.lower, 40.0 / 9.0 / reach.exp(), 1e-14);
    relative(ratio.interval.upper, 40.0 / 9.0 * reach.exp(), 1e-14);
    relative(rates.test(Alternative::Greater).unwrap().p_value, oracle().number("stages"), 1e-13);
}

#[test]
fn without_defaults_in_stage_1_there_is_a_test_but_no_ratio() {
    let rates = rates((900, 0), (100, 3));
    fails(rates.ratio(level()), "Stage 1 has no defaults");
    relative(rates.test(Alternative::Greater).unwrap().p_value, 0.001, 1e-13);
}
