use cv_core::dist::{Beta, Binomial, ChiSquared, Continuous, FisherF, Normal, StudentT};
use cv_core::{Probability, Result};
use cv_testkit::{Csv, close, fails, relative, seeded, testdata};
use proptest::prelude::*;

fn evaluate(distribution: impl Continuous, function: &str, x: f64) -> Result<f64> {
    match function {
        "cdf" => distribution.cdf(x),
        "sf" => distribution.sf(x),
        "quantile" => distribution.quantile(x),
        other => panic!("unknown function {other}"),
    }
}

#[test]
fn every_row_of_the_mpmath_grid_holds() -> Result<()> {
    let grid = Csv::read(testdata("distribution_grid.csv"));
    let (families, functions) = (grid.text("distribution"), grid.text("function"));
    let [a, b, x, expected] = ["a", "b", "x", "value"].map(|column| grid.numbers(column));
    assert_eq!(expected.len(), 2686);
    for i in 0..expected.len() {
        let (function, a, b, x) = (functions[i].as_str(), a[i], b[i], x[i]);
        let actual = match families[i].as_str() {
            "normal" => evaluate(Normal, function, x)?,
            "beta" => evaluate(Beta::new(a, b)?, function, x)?,
            "chi_squared" => evaluate(ChiSquared::new(a)?, function, x)?,
            "student_t" => evaluate(StudentT::new(a)?, function, x)?,
            "fisher_f" => evaluate(FisherF::new(a, b)?, function, x)?,
            _ => Binomial::new(a as u64, Probability::new(b)?)?.sf(x as u64),
        };
        let scale = if expected[i].abs() < 1e-290 { 1e-280 } else { expected[i].abs() };
        assert!(
            (actual - expected[i]).abs() <= 1e-9 * scale,
            "line {}: {actual:e} for {:e}",
            i + 2,
            expected[i]
        );
    }
    Ok(())
}

#[test]
fn far_tail_binomial_quantile() -> Result<()> {
    let defaults = Binomial::new(5000, Probability::new(1e-4)?)?;
    assert_eq!(defaults.upper_quantile(Probability::new(1e-20)?), 17);
    assert_eq!(defaults.quantile(Probability::new(1.0)?), 5000);
    Ok(())
}

#[test]
fn binomial_terms_sum_to_the_tail_at_ten_million() -> Result<()> {
    let defaults = Binomial::new(10_000_000, Probability::new(0.3)?)?;
    relative((3_002_000..3_020_000).map(|k| defaults.pmf(k)).sum(), defaults.at_least(3_002_000), 1e-11);
    Ok(())
}

#[test]
fn edges_are_exact_and_nan_is_refused() -> Result<()> {
    assert_eq!(Normal.tails(f64::INFINITY)?, (1.0, 0.0));
    assert_eq!(Beta::new(2.0, 3.0)?.quantile(1.0)?, 1.0);
    assert_eq!(Binomial::new(7, Probability::new(0.0)?)?.pmf(0), 1.0);
    assert_eq!(Binomial::new(7, Probability::new(1.0)?)?.pmf(3), 0.0);
    // The Cauchy tail is 1/(πt).
    relative(StudentT::new(1.0)?.sf(1e200)?, 1e-200 / std::f64::consts::PI, 1e-12);
    fails(Normal.cdf(f64::NAN), "x is NaN");
    fails(Normal.quantile(1.0), "undefined");
    fails(StudentT::new(0.0), "degrees of freedom");
    Ok(())
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn a_quantile_inverts_its_tail(a in -0.3..8_f64, b in -0.3..8_f64, p in -12.0..-0.3_f64) {
        let (a, b, p) = (10_f64.powf(a), 10_f64.powf(b), 10_f64.powf(p));
        let (beta, f, t) = (Beta::new(a.min(b), a.max(b))?, FisherF::new(a, b)?, StudentT::new(a)?);
        relative(beta.cdf(beta.quantile(p)?)?, p, 1e-8);
        relative(f.sf(f.upper_quantile(p)?)?, p, 1e-8);
        relative(t.cdf(t.quantile(p)?)?, p, 1e-8);
    }

    #[test]
    fn tails_exist_over_the_whole_parameter_range(a in -10.0..13_f64, b in -10.0..13_f64, x in -320.0..308_f64) {
        let (a, b, x) = (10_f64.powf(a), 10_f64.powf(b), 10_f64.powf(x));
        for x in [x, 1.0, a, a / (a + b)] {
            let (chi, f) = (ChiSquared::new(a)?.tails(x)?, FisherF::new(a, b)?.tails(x)?);
            for (lower, upper) in [Beta::new(a, b)?.tails(x)?, chi, f, StudentT::new(a)?.tails(x)?] {
                close(lower + upper, 1.0, 1e-12);
            }
        }
    }
}
