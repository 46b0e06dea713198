//! Are a credit model's PDs at the right level?
//!
//! | To | See |
//! |---|---|
//! | test one grade, defaults independent | [`binomial`], [`jeffreys`], [`z_score`] |
//! | test one grade, defaults correlated | [`correlated_binomial`], [`vasicek_asymptotic`], [`moment_matched`] |
//! | know what such a test can detect | [`Power`], [`GradeTest::critical_defaults`] |
//! | test a rating scale | [`hosmer_lemeshow`], [`underestimation_hosmer_lemeshow`], [`underestimation_z`], [`correlated_portfolio`], [`holm`] |
//! | test loan-level PDs | [`Brier`], [`redelmeier`], [`CalibrationLine`], [`quantile_groups`] |
//! | test across periods | [`normal_test`], [`TrafficLights`], [`Scenario`] |
//! | allow for weights, repeated obligors and overlapping windows | [`Level`], [`overlap_difference`], [`weighted_brier`] |
//! | search for weak sub-populations | [`SubgroupSearch`] |
//! | bound a default rate | [`rate_estimate`], [`quantile_interval`], [`CentralTendency`] |
//! | recalibrate | [`long_run_rate`], [`rescale`], [`quasi_moment_matching`], [`van_der_burgt`] |
//!
//! [`Alternative::Greater`](cv_core::Alternative::Greater) means that defaults exceed the PD, so
//! that the model underestimates risk.
//!
//! ```
//! use cv_calib::{GradeTest, Power};
//! use cv_core::{Alternative, Counts, Probability};
//!
//! let pd = Probability::new(0.0966)?;
//! let test = cv_calib::jeffreys(Counts::new(99, 15)?, pd, Alternative::Greater)?;
//! assert!(test.p_value < 0.05);
//!
//! // With 99 obligors, the test finds a true PD of 15% only about half the time.
//! let power = Power::new(GradeTest::Jeffreys, pd).at(99, Probability::new(0.15)?)?;
//! assert!((0.5..0.55).contains(&power));
//! # Ok::<(), cv_core::Error>(())
//! ```

mod brier;
mod calibration_line;
mod central_tendency;
mod correlated;
mod grade_test;
mod holm;
mod hosmer_lemeshow;
mod independent;
mod intervals;
mod loans;
mod normal_test;
mod pd_curve;
mod power;
mod redelmeier;
mod rescale;
mod robust;
mod scenario;
mod traffic_lights;
mod underestimation;

pub use brier::{Brier, BrierDecomposition, brier_decomposition};
pub use calibration_line::CalibrationLine;
pub use central_tendency::{CentralTendency, long_run_rate};
pub use correlated::{
    approximate_critical_defaults, approximate_true_size, correlated_binomial, correlated_portfolio,
    default_correlation, moment_matched, vasicek_asymptotic,
};
pub use grade_test::GradeTest;
pub use holm::holm;
pub use hosmer_lemeshow::{SampleRole, hosmer_lemeshow, quantile_groups};
pub use independent::{TwoSided, binomial, binomial_two_sided, jeffreys, z_score};
pub use intervals::{IntervalMethod, quantile_interval, rate_estimate};
pub use loans::portfolio;
pub use normal_test::{NormalTestForm, normal_test, normal_test_of_levels};
pub use pd_curve::{PdCurve, quasi_moment_matching, van_der_burgt};
pub use power::Power;
pub use redelmeier::{redelmeier, redelmeier_repeated};
pub use rescale::{Rescaling, rescale};
pub use robust::{Level, Subgroup, SubgroupSearch, overlap_difference, quantile_cuts, weighted_brier};
pub use scenario::{PeriodTest, Rejections, Scenario};
pub use traffic_lights::{Colour, ColourCounts, TieRule, TrafficLights};
pub use underestimation::{NullDistribution, underestimation_hosmer_lemeshow, underestimation_z};
