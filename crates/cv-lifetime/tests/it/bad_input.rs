//! Bad input gets an error that names its cause, and extreme input gets no panic and no NaN.

use cv_core::Alternative::TwoSided;
use cv_core::Direction::HigherIsRiskier;
use cv_lifetime::Exit::{Default, Open, Prepaid};
use cv_lifetime::{
    Discounting, Ecl, Generator, Grouping, LevelBacktest, LevelMethod, LoanPanel, Loans, LossBacktest,
    LossMethod, Migration, NullDistribution, Prepayment, RatingRecords, RecordKind, Regularisation,
    Repayment, Scale, Stage, StagePanel, TermStructure, Timing, TransitionMatrix, Withdrawals,
    homogeneity_test, reconcile,
};
use cv_testkit::{awkward_columns, fails, finite_or_error};

use crate::{level, scale};

#[test]
fn faulty_matrices_are_named() {
    fails(Scale::new(0, Withdrawals::Censored), "too few grades");
    fails(TransitionMatrix::new(&[[1.0]], scale(1)), "a row has 1 cells");
    fails(TransitionMatrix::new(&[vec![0.9, 0.1], vec![1.0]], scale(1)), "row 1 has 1 cells");
    fails(TransitionMatrix::new(&[[0.9, 0.1, 0.0]], scale(2)), "there are 1 rows");
    fails(TransitionMatrix::new(&[[90.0, 10.0]], scale(1)), "in row 0, cells[0] is 90");
    fails(TransitionMatrix::new(&[[0.9, 0.1], [0.2, 0.8]], scale(1)), "default must be absorbing");
    fails(Generator::new(&[[0.1, -0.1], [0.0, 0.0]], scale(1)), "no intensity");
    fails(Generator::new(&[[-0.2, 0.1], [0.0, 0.0]], scale(1)), "too far from 0");
    fails(Migration::from_pairs(&[0, 3], &[0, 0], scale(1)), "from[1] is 3");
    fails(Migration::from_counts(&[[u64::MAX; 2]], scale(1)), "too many obligors");
    let empty = Migration::from_pairs(&[], &[], scale(1)).unwrap();
    fails(empty.matrix(), "no obligor");
    fails(empty.estimate(1, 0, level()), "other than default");
    fails(
        homogeneity_test(&[empty.clone(), empty], Grouping::States, NullDistribution::ExactMoments),
        "no grade has enough",
    );
}

#[test]
fn faulty_records_and_windows_are_named() {
    fails(RatingRecords::new(&[], &[], &[], scale(1)).histories(), "too few records");
    fails(RatingRecords::new(&[1], &[f64::NAN], &[0], scale(1)).histories(), "times[0] is NaN");
    let records = RatingRecords::new(&[1, 1], &[0.0, 2.0], &[0, 1], scale(1));
    fails(records.observed_until(-1.0).histories(), "observed_until");
    let histories = records.histories().unwrap();
    fails(histories.cohorts(&[0.0, 3.0]), "after the observation ends");
    fails(histories.cohorts(&[1.0, 1.0]), "date 1 is not after date 0");
    fails(histories.durations(1.0, 1.0), "after the start");
    fails(histories.aalen_johansen(-2.0, -1.0), "no obligor is observed");
    fails(
        histories.markov_test(&[0.0, 1.0], Grouping::Directions, NullDistribution::ExactMoments),
        "too few cohort dates",
    );
}

#[test]
fn faulty_loans_are_named_by_row() {
    let loans = Loans::new(&[5, 3], &[Open, Default]).unwrap();
    fails(loans.entering(&[0, 4]), "the loan in row 1 exits at age 3, before it enters at age 4");
    fails(loans.entering(&[5, 3]), "row 1 enters and exits (default) at age 3");
    fails(loans.life_tables(&[0, 2], 2), "groups[1] is 2");
    fails(loans.horizon(6), "no loan is at risk at age 6");
    fails(loans.horizon(2).unwrap().auc(&[0.1, 0.2], HigherIsRiskier), "no defaults");
    fails(Loans::new(&[0], &[Prepaid]), "no period at risk");
    fails(Loans::new(&[1, u32::MAX], &[Open; 2]), "ages[1]");
    fails(Loans::new(&[0], &[Open]).unwrap().life_table().curve(Prepayment::Competing), "no loan is at risk");
    fails(
        LoanPanel::new(&[1, 2, 1], &[1, 1, 1], &[Default, Open, Open]),
        "rows 0 and 2 are both of one loan at age 1",
    );
    fails(LoanPanel::new(&[1, 1], &[3, 1], &[Open; 2]), "row 0 skips from age 1 to age 3");
    fails(LoanPanel::new(&[1], &[0], &[Open]), "ages[0] is 0");
    fails(StagePanel::new(&[1, 2, 1], &[4; 3], &[Stage::One; 3], None), "rows 0 and 2 are both of one loan");
    fails(Stage::new(4), "1, 2 or 3");
}

#[test]
fn faulty_curves_and_amounts_are_named() {
    fails(TermStructure::from_cumulative(&[0.2, 0.1]), "falls from 0.2 to 0.1 in period 2");
    fails(TermStructure::from_marginal(&[0.5, 0.75]), "sum to 1.25");
    fails(TermStructure::from_incidence(&[0.5], &[0.6]), "together exceed 1");
    fails(Discounting::new(-1.0, 12, Timing::End), "rate is -1");
    let discounting = Discounting::new(0.05, 1, Timing::End).unwrap();
    fails(Ecl::new(&[0.1; 3], &[0.4; 2], &[1.0], discounting), "lgd has 2 values, but marginal has 3");
    fails(Ecl::new(&[0.1], &[0.4], &[-1.0], discounting), "ead[0] is -1");
    fails(
        LossBacktest::new(&[0.0; 2], &[1.0; 2]).unwrap().ratio(level(), LossMethod::Gamma),
        "no loss is expected",
    );
}

#[test]
fn awkward_columns_give_numbers_or_errors() {
    let exits = [Default, Open, Prepaid, Default, Open, Open];
    let horizon = Loans::new(&[1, 1, 2, 2, 2, 3], &exits).unwrap().horizon(2).unwrap();
    for x in awkward_columns() {
        finite_or_error(TermStructure::from_conditional(&x).and_then(|curve| curve.subdivided(4)));
        finite_or_error(TermStructure::from_marginal(&x));
        finite_or_error(TermStructure::from_incidence(&x, &x));
        finite_or_error(horizon.auc_estimate(&x, HigherIsRiskier, level()));
        finite_or_error(horizon.brier(&x));
        for (copies, method) in
            [(1, LevelMethod::Normal), (1, LevelMethod::PoissonBinomial), (99, LevelMethod::PoissonBinomial)]
        {
            let defaulted = exits.map(|exit| exit == Default).repeat(copies);
            let backtest = LevelBacktest::from_rows(&vec![1; 6 * copies], &x.repeat(copies), &defaulted);
            finite_or_error(backtest.and_then(|backtest| backtest.test(TwoSided, method)));
        }
        for kind in [RecordKind::Changes, RecordKind::Snapshots] {
            let records =
                RatingRecords::new(&[1, 1, 1, 2, 2, 2], &x, &[0, 1, 2, 1, 3, 0], scale(2)).kind(kind);
            let Ok(histories) = records.histories() else { continue };
            let (start, end) = histories.window();
            finite_or_error(histories.aalen_johansen(start, end));
            finite_or_error(
                histories.durations(start, end).and_then(|durations| durations.generator()?.matrix(1.0)),
            );
            finite_or_error(
                histories.durations(start, end).and_then(|durations| durations.intensity(0, 1, level())),
            );
        }
        for &value in &x {
            let matrix = TransitionMatrix::new(&[[0.9, 0.1, 0.0], [0.1, 0.8, 0.1]], scale(2)).unwrap();
            finite_or_error(matrix.generator(value, Regularisation::Weighted));
            finite_or_error(matrix.generator(1.0, Regularisation::Diagonal).unwrap().generator.matrix(value));
            finite_or_error(
                TransitionMatrix::new(&[[value, 1.0 - value]], scale(1))
                    .and_then(|matrix| matrix.generator(1.0, Regularisation::Weighted)),
            );
            let Ok(discounting) = Discounting::new(value, 12, Timing::Middle) else { continue };
            finite_or_error(Ecl::new(&[0.1; 6], &x, &x, discounting));
            finite_or_error(Repayment::Annuity.exposures(value, 5, discounting));
        }
        for y in awkward_columns() {
            finite_or_error(reconcile(&x, &y, 3));
            let Ok(backtest) = LossBacktest::with_exposures(&x, &y, &y) else { continue };
            for method in [LossMethod::Gamma, LossMethod::Normal] {
                finite_or_error(backtest.ratio(level(), method));
                finite_or_error(backtest.test(TwoSided, method));
            }
        }
    }
}
