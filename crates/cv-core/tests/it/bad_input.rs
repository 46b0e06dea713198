//! Degenerate input gives an error or a finite answer.

use cv_core::one_factor::{OneFactor, fit_direct_moments, fit_indirect_moments, fit_likelihood};
use cv_core::ranks::{Association, Concordance};
use cv_core::regression::{Design, Factor, LeastSquares};
use cv_core::simulate::{Simulation, Stream};
use cv_core::table::Labels;
use cv_core::woe::EmptyBins;
use cv_core::{Autocorrelation, Confidence, Correlation, Counts, Curve, Grade, Probability};
use cv_testkit::{awkward_columns, finite_or_error};

const SIZES: [u64; 5] = [0, 1, 50, Counts::MAX_OBLIGORS, u64::MAX];

fn numbers() -> impl Iterator<Item = f64> {
    [f64::NAN, f64::INFINITY, f64::MIN, f64::MAX, -1.0, 0.0, 5e-324, 0.3, 1.0 - 1e-16, 1.0].into_iter()
}

fn all_counts() -> impl Iterator<Item = Counts> {
    SIZES.into_iter().flat_map(|obligors| SIZES.map(|defaults| Counts::new(obligors, defaults))).flatten()
}

#[test]
fn the_one_factor_model() {
    for rates in awkward_columns() {
        for fit in [fit_direct_moments, fit_indirect_moments, fit_likelihood] {
            finite_or_error(fit(&rates));
        }
    }
    for pd in numbers().flat_map(Probability::new) {
        for model in numbers().flat_map(Correlation::new).map(|rho| OneFactor::new(pd, rho)) {
            numbers().for_each(|factor| finite_or_error(model.conditional_pd(factor)));
            for counts in all_counts() {
                finite_or_error(model.at_most(counts));
                finite_or_error(model.ln_probability(counts));
            }
        }
    }
}

#[test]
fn draws() {
    let mut stream = Stream::new(Simulation::new(2, u64::MAX).unwrap().fork(u64::MAX).seed(), u64::MAX);
    numbers().for_each(|shape| finite_or_error(stream.gamma(shape)));
    for theta in numbers().flat_map(Autocorrelation::new) {
        for mut path in awkward_columns() {
            stream.autoregressive(theta, &mut path);
            assert!(path.iter().all(|value| value.is_finite()));
        }
    }
    for n in SIZES {
        for p in numbers().flat_map(Probability::new) {
            assert!(stream.binomial(n, p).map_or(n > Counts::MAX_OBLIGORS, |successes| successes <= n));
        }
        for weights in awkward_columns() {
            let mut counts = [0; 6];
            let dealt = stream.multinomial(n, &weights, &mut counts);
            assert!(dealt.is_err() || counts.iter().sum::<u64>() == n);
        }
    }
}

#[test]
fn columns_and_tables() {
    for column in awkward_columns() {
        let labels: Vec<String> = column.iter().map(f64::to_string).collect();
        assert_eq!(Labels::from_values(&labels).unwrap().codes().len(), column.len());
        let factor = Factor::from_labels("factor", &labels);
        numbers().for_each(|add| finite_or_error(factor.evidence(&column, EmptyBins::Add(add))));
        let design = Design::without_intercept(column.len()).column("x", &column[..]);
        finite_or_error(design.and_then(|design| LeastSquares::new(&design, &column).fit()));
        let curve = Curve::new(column.iter().map(|&value| (value, value)).collect());
        for points in [0, 1, 3, usize::MAX] {
            assert!(curve.thinned(points).points.len() <= points.max(2));
        }
        SIZES.into_iter().for_each(|n| finite_or_error(Grade::from_columns(&[n; 6], &[1; 6], &column)));
    }
    all_counts().for_each(|counts| finite_or_error(Counts::total([counts; 2]).and_then(Counts::rate)));
    for n in SIZES {
        for table in
            [vec![], vec![vec![]], vec![vec![n]], vec![vec![n], vec![]], vec![vec![n, 1], vec![1, n]]]
        {
            let pairs = Concordance::from_table(&table);
            finite_or_error(
                pairs.and_then(|pairs| pairs.estimate(Association::KendallTauB, Confidence::default())),
            );
        }
    }
}
