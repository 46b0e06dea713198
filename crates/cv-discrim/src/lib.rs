//! Does a credit model rank risk?
//!
//! | To | See |
//! |---|---|
//! | measure ranking, from scores or from counts by grade | [`Roc`]: curves, AUC, accuracy ratio, Kolmogorov-Smirnov |
//! | show that the model ranks at all | [`Roc::mann_whitney`], [`Roc::ks_test`] |
//! | compare two models on the same obligors | [`delong_paired`] |
//! | compare two samples | [`delong_independent`], [`Roc::ecb_test`] |
//! | allow for weights, repeated obligors or few defaults | [`WeightedRoc`], [`RobustAuc`], [`delong_robust`] |
//! | plan a sample | [`auc_interval_width_bound`] |
//! | measure what the grades tell | [`entropy`], [`information_value`], [`grade_profile`] |
//! | judge a cut-off | [`Confusion`] |
//! | compare with another rating | [`Concordance`], [`shadow_rating_difference`] |
//!
//! ```
//! use cv_core::{Confidence, Direction};
//! use cv_discrim::{AucVariance, Roc};
//!
//! let pds = [0.01, 0.02, 0.02, 0.05, 0.10, 0.20];
//! let defaults = [false, false, true, false, true, true];
//! let roc = Roc::from_scores(&pds, &defaults, Direction::HigherIsRiskier)?;
//! assert_eq!(roc.auc(), 7.5 / 9.0);
//! println!("{}", roc.auc_estimate(Confidence::default(), AucVariance::DeLong)?);
//! # Ok::<(), cv_core::Error>(())
//! ```

mod auc;
mod bootstrap;
mod confusion;
mod curves;
mod delong;
mod difference;
mod entropy;
mod error_rate;
mod grade_profile;
mod kolmogorov_smirnov;
mod placements;
mod roc;
mod shadow;
mod sorted;
mod steps;
mod weighted;

pub use auc::{AucVariance, auc_interval_width_bound};
pub use bootstrap::Measure;
pub use confusion::Confusion;
pub use cv_core::ranks::{Association, Concordance};
pub use delong::{delong_independent, delong_paired};
pub use difference::Difference;
pub use entropy::{Entropy, entropy, information_value};
pub use error_rate::{Density, smoothed_error_rate};
pub use grade_profile::{GradeRisk, grade_profile};
pub use roc::Roc;
pub use shadow::shadow_rating_difference;
pub use weighted::{RobustAuc, WeightedRoc, delong_robust, delong_robust_by_group};
