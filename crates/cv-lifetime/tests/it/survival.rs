//! Curves of cumulative default, and scores at a horizon.

use cv_core::Direction::{HigherIsRiskier, HigherIsSafer};
use cv_lifetime::Exit::{Default, Open, Prepaid};
use cv_lifetime::{CurvePoint, DefaultCurve, Exit, LevelBacktest, LoanPanel, Loans, Migration, Prepayment};
use cv_testkit::{all_close, close, fails, picked, seeded};
use proptest::prelude::*;

use crate::{level, oracle, scale};

struct Book {
    entries: Vec<u32>,
    ages: Vec<u32>,
    exits: Vec<Exit>,
    pds: Vec<f64>,
}

impl Book {
    fn load() -> Self {
        let loans = oracle().at("loans");
        let whole = |key| loans.numbers(key).iter().map(|&value| value as u32).collect::<Vec<u32>>();
        let exits = whole("exit").iter().map(|&code| [Open, Default, Prepaid][code as usize]).collect();
        Self { entries: whole("entry"), ages: whole("age"), exits, pds: loans.numbers("pd") }
    }

    fn loans(&self) -> Loans<'_> {
        Loans::new(&self.ages, &self.exits).unwrap()
    }

    fn late(&self) -> Loans<'_> {
        self.loans().entering(&self.entries).unwrap()
    }
}

fn column(curve: &DefaultCurve, value: fn(&CurvePoint) -> f64) -> Vec<f64> {
    curve.points.iter().map(value).collect()
}

#[test]
fn curves_match_survfit_cuminc_and_etm() {
    let (book, expected) = (Book::load(), oracle().at("curves"));
    let matches =
        |curve: &DefaultCurve, key, value| all_close(&column(curve, value), &expected.numbers(key), 1e-14);
    let curve = book.loans().life_table().curve(Prepayment::Competing).unwrap();
    matches(&curve, "default", |point| point.cumulative_default);
    matches(&curve, "cuminc", |point| point.cumulative_default);
    matches(&curve, "prepaid", |point| point.cumulative_prepaid);
    matches(&curve, "std_error", |point| point.std_error);
    let curve = book.late().life_table().curve(Prepayment::Competing).unwrap();
    matches(&curve, "at_risk", |point| point.counts.at_risk as f64);
    matches(&curve, "late", |point| point.cumulative_default);
    matches(&curve, "late_error", |point| point.std_error);
    let curve = book.late().life_table().curve(Prepayment::Censored).unwrap();
    matches(&curve, "kaplan_meier", |point| point.cumulative_default);
    matches(&curve, "greenwood", |point| point.std_error);
}

#[test]
fn the_observed_hazards_predict_the_observed_curve() {
    for prepayment in [Prepayment::Competing, Prepayment::Censored] {
        let curve = Book::load().late().life_table().after(3).curve(prepayment).unwrap();
        let hazards = column(&curve, |point| point.counts.defaults as f64 / point.counts.at_risk as f64);
        let predicted = curve.predicted(&[vec![0.9; 3], hazards].concat()).unwrap();
        all_close(&predicted, &column(&curve, |point| point.cumulative_default), 1e-15);
    }
}

#[test]
fn a_curve_stops_where_nobody_is_at_risk() {
    let table =
        Loans::new(&[2, 6, 6], &[Open, Default, Open]).unwrap().entering(&[1, 4, 4]).unwrap().life_table();
    let curve = table.curve(Prepayment::Competing).unwrap();
    assert_eq!((curve.start, curve.points.len(), curve.gap), (1, 1, Some(3)));
    fails(curve.at(6), "does not cover age 6");
    let later = table.after(2).curve(Prepayment::Competing).unwrap();
    assert_eq!((later.start, later.gap, later.at(6).unwrap().cumulative_default), (4, None, 0.5));
}

#[test]
fn scores_match_risk_regression() {
    let book = Book::load();
    for case in oracle().cases("scores") {
        let horizon = book.loans().horizon(case.count("horizon") as u32).unwrap();
        close(horizon.auc(&book.pds, HigherIsRiskier).unwrap(), case.number("auc"), 1e-14);
        close(horizon.auc(&book.pds, HigherIsSafer).unwrap(), 1.0 - case.number("auc"), 1e-14);
        let brier = horizon.brier(&book.pds).unwrap();
        all_close(&[brier.value, brier.reference], &[case.number("brier"), case.number("reference")], 1e-14);
    }
}

#[test]
fn standard_errors_match_numerical_derivatives() {
    let book = Book::load();
    for (key, loans) in [("jackknife", book.loans()), ("jackknife_late", book.late())] {
        for case in oracle().cases(key) {
            let horizon = loans.horizon(case.count("horizon") as u32).unwrap();
            let auc = horizon.auc_estimate(&book.pds, HigherIsRiskier, level()).unwrap();
            let brier = horizon.brier(&book.pds).unwrap();
            all_close(&[auc.value, brier.value], &case.numbers("values"), 1e-14);
            all_close(&[auc.std_error, brier.std_error], &case.numbers("errors"), 1e-14);
        }
    }
}

#[test]
fn the_aucs_interval_is_students_on_the_logit_or_newcombes() {
    let estimate = |cases: &[f64], controls: &[f64]| {
        let exits = [vec![Default; cases.len()], vec![Open; controls.len()]].concat();
        let ages = vec![1; exits.len()];
        let horizon = Loans::new(&ages, &exits).unwrap().horizon(1).unwrap();
        horizon.auc_estimate(&[cases, controls].concat(), HigherIsRiskier, level()).unwrap()
    };
    // Half of 40 cases rank above all controls and half tie with them, so each placement is 0.75 ± 0.25.
    // R's qt(0.975, 39) is 2.02269092003676.
    let many = estimate(&[0.0, 1.0].repeat(20), &[0.0; 50]).interval;
    let reach = 2.022_690_920_036_76 * 0.25 / 40_f64.sqrt() / (0.75 * 0.25);
    let logits = [many.lower, many.upper].map(|end| (end / (1.0 - end)).ln());
    all_close(&logits, &[3_f64.ln() - reach, 3_f64.ln() + reach], 1e-13);
    // With three cases above seven controls, the lower end is z of Hanley and McNeil's errors from 1.
    let few = estimate(&[1.0; 3], &[0.0; 7]).interval;
    let t = few.lower;
    let variance = (t * (1.0 - t) + 4.0 * (t / (2.0 - t) + 2.0 * t * t / (1.0 + t) - 2.0 * t * t)) / 21.0;
    all_close(&[(1.0 - t) / variance.sqrt(), few.upper], &[1.959_963_984_540_054, 1.0], 1e-13);
}

#[test]
fn a_panel_gives_the_same_loans_and_backtest() {
    let book = Book::load();
    // Rows in descending order of age, with one more after each default.
    let rows: Vec<(u32, usize)> =
        (1..=21).rev().flat_map(|age| (0..book.ages.len()).map(move |loan| (age, loan))).collect();
    let is_kept = |&(age, loan): &(u32, usize)| {
        age > book.entries[loan] && age <= book.ages[loan] + u32::from(book.exits[loan] == Default)
    };
    let (ages, owners): (Vec<u32>, Vec<usize>) = rows.into_iter().filter(is_kept).unzip();
    let exit = |(&age, &loan): (&u32, &usize)| if age >= book.ages[loan] { book.exits[loan] } else { Open };
    let exits: Vec<Exit> = ages.iter().zip(&owners).map(exit).collect();
    let panel =
        LoanPanel::new(&owners.iter().map(|&loan| loan as u64).collect::<Vec<_>>(), &ages, &exits).unwrap();
    assert_eq!(panel.loans().life_table(), book.late().life_table());
    assert_eq!(panel.set_aside(), book.exits.iter().filter(|&&exit| exit == Default).count() as u64);
    assert!(
        panel.first_rows().iter().all(|&row| ages[row as usize] == book.entries[owners[row as usize]] + 1)
    );
    let by_loan = LevelBacktest::from_loans(&book.late(), |loan, _| book.pds[loan]).unwrap();
    assert_eq!(panel.backtest(&picked(&book.pds, &owners)).unwrap().by_age(), by_loan.by_age());
}

fn exits() -> impl Strategy<Value = Exit> {
    prop::sample::select(vec![Open, Default, Prepaid])
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn without_censoring_the_interval_is_clopper_pearsons(loans in prop::collection::vec((1..=4_u32, exits()), 1..30)) {
        let (ages, exits): (Vec<u32>, Vec<Exit>) = loans.iter().map(|&(age, exit)| (if exit == Open { 4 } else { age }, exit)).unzip();
        let curve = Loans::new(&ages, &exits).unwrap().life_table().curve(Prepayment::Competing).unwrap();
        let actual = curve.estimate(curve.points.len() as u32, level()).unwrap();
        let defaults = exits.iter().filter(|&&exit| exit == Default).count() as u64;
        let moves = Migration::from_counts(&[[ages.len() as u64 - defaults, defaults]], scale(1)).unwrap();
        let [actual, expected] = [actual, moves.estimate(0, 1, level()).unwrap()]
            .map(|estimate| [estimate.value, estimate.std_error, estimate.interval.lower, estimate.interval.upper]);
        all_close(&actual, &expected, 1e-13);
    }

    #[test]
    fn groups_get_their_own_tables_and_intervals_hold_their_values(
        loans in prop::collection::vec((0..3_u32, 0..5_u32, exits(), 0..2_u16), 1..25),
    ) {
        let entries: Vec<u32> = loans.iter().map(|loan| loan.0).collect();
        let ages: Vec<u32> = loans.iter().map(|loan| loan.0 + loan.1 + u32::from(loan.2 != Open)).collect();
        let (exits, groups): (Vec<Exit>, Vec<u16>) = loans.iter().map(|loan| (loan.2, loan.3)).unzip();
        let tables = Loans::new(&ages, &exits).unwrap().entering(&entries).unwrap().life_tables(&groups, 2).unwrap();
        for (table, group) in tables.iter().zip(0..) {
            for counts in &table.ages {
                let at_risk = (0..ages.len()).filter(|&i| groups[i] == group && (entries[i] + 1..=ages[i]).contains(&counts.age));
                prop_assert_eq!(at_risk.clone().count() as u64, counts.at_risk);
                prop_assert_eq!(at_risk.filter(|&i| ages[i] == counts.age && exits[i] == Open).count() as u64, counts.censored);
            }
            let Ok(curve) = table.curve(Prepayment::Competing) else { continue };
            for point in &curve.points {
                close(point.cumulative_default + point.cumulative_prepaid + point.survival, 1.0, 1e-15);
                prop_assert!(curve.estimate(point.counts.age, level()).unwrap().interval.contains(point.cumulative_default));
            }
        }
    }
}
