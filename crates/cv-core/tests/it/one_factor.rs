//! The one-factor model against mpmath and the published fits.

use cv_core::dist::special::bivariate_normal_excess;
use cv_core::one_factor::{OneFactor, fit_direct_moments, fit_indirect_moments, fit_likelihood};
use cv_core::{Correlation, Counts, Probability};
use cv_testkit::{Oracle, awkward_columns, close, fails, finite_or_error, printed, relative};

#[test]
fn the_integrals_hold_to_ten_million_obligors() {
    for case in Oracle::load("core").cases("mixed_binomial") {
        let model = OneFactor::new(
            Probability::new(case.number("pd")).unwrap(),
            Correlation::new(case.number("rho")).unwrap(),
        );
        let (n, k) = (case.count("n"), case.count("k"));
        let at_least = model.at_least(Counts::new(n, k).unwrap()).unwrap();
        relative(at_least, case.number("at_least"), 1e-9);
        close(model.at_most(Counts::new(n, k - 1).unwrap()).unwrap(), 1.0 - at_least, 1e-11);
        close(model.ln_probability(Counts::new(n, k).unwrap()).unwrap(), case.number("ln_pmf"), 1e-8);
    }
    for case in Oracle::load("core").cases("bivariate") {
        let excess = bivariate_normal_excess(case.number("h"), case.number("k"), case.number("r"));
        relative(excess.unwrap(), case.number("excess"), 1e-11);
    }
}

/// The default rates of Djurovic 2025, §2.2; the fits were recomputed with SciPy.
#[test]
fn fits() {
    let rates = [
        0.1024, 0.1130, 0.0546, 0.0295, 0.0508, 0.0236, 0.0350, 0.0285, 0.0118, 0.0260, 0.0298, 0.0251,
        0.0802, 0.0124, 0.0272, 0.0493, 0.0301, 0.1204, 0.0093, 0.0291,
    ];
    let model = fit_likelihood(&rates).unwrap();
    printed(model.pd.get(), "0.044405");
    printed(model.rho.get(), "0.0964472");
    printed(model.implied_factor(Probability::new(rates[0]).unwrap()).unwrap(), "-1.598443");
    printed(fit_indirect_moments(&rates).unwrap().rho.get(), "0.1004611");
    printed(fit_direct_moments(&rates).unwrap().rho.get(), "0.1092361");
    fails(fit_likelihood(&[0.01, 0.0]), "binomial-mixture");
    for rates in awkward_columns() {
        [fit_likelihood, fit_indirect_moments, fit_direct_moments]
            .into_iter()
            .for_each(|fit| finite_or_error(fit(&rates)));
    }
}
