//! Weights and repeated obligors, against R's survey and SciPy.

use cv_core::Alternative;
use cv_core::sampling::{Sampling, WeightKind};
use cv_lgd::{Sample, robust_mean_error, robust_spearman, t_test};
use cv_testkit::{Sampled, all_close, close, picked, relative};

#[test]
fn the_mean_error_is_that_of_a_survey() {
    let loans = Sampled::load();
    let (predicted, realised, r) =
        (loans.numbers("predicted"), loans.numbers("realised"), loans.oracle.at("r"));
    let sample = Sample::new(&predicted, &realised).unwrap();
    let error = robust_mean_error(sample, &loans.sampling()).unwrap();
    all_close(&[error.value, error.std_error.unwrap()], &[r.number("error"), r.number("error_se")], 1e-14);
    close(
        robust_spearman(sample, &Sampling::independent(predicted.len())).unwrap().value,
        loans.oracle.number("spearman"),
        1e-14,
    );

    let (copies, rows) = loans.repeated();
    let counted = Sampling::independent(copies.len()).weighted(&copies, WeightKind::Frequency).unwrap();
    let repeated = t_test(
        Sample::new(&picked(&predicted, &rows), &picked(&realised, &rows)).unwrap(),
        Alternative::Greater,
    )
    .unwrap();
    relative(
        robust_mean_error(sample, &counted).unwrap().test("", 0.0, Alternative::Greater).unwrap().p_value,
        repeated.p_value,
        1e-11,
    );
}

#[test]
fn the_spread_of_spearmans_correlation_is_taken_around_zero() {
    // The products of the standardised ranks are 1.8, −0.2, −0.2 and 1.8, each 1 away from their mean.
    let sample = Sample::new(&[1.0, 2.0, 3.0, 4.0], &[1.0, 3.0, 2.0, 4.0]).unwrap();
    let rho = robust_spearman(sample, &Sampling::independent(4)).unwrap();
    all_close(&[rho.value, rho.std_error.unwrap().powi(2)], &[0.8, 4.0 / 12.0 + 0.64 / 4.0], 1e-14);
}
