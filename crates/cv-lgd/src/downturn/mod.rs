//! LGD as a function of the state of the economy (Djurovic 2025, §2).
//!
//! [`high_loss_lgd`] needs no model. The two models share the systemic factor of [`cv_core::one_factor`], in
//! which a negative factor is a bad year, and both take the periods as independent.
//!
//! ```
//! use cv_core::Probability;
//! use cv_lgd::downturn::FryeJacobs;
//!
//! let model = FryeJacobs::fit(&[0.01, 0.03, 0.02, 0.06], &[0.3, 0.45, 0.4, 0.5])?;
//! assert!(model.lgd_quantile(Probability::new(0.999)?)? > model.expected_lgd.get());
//! # Ok::<(), cv_core::Error>(())
//! ```

mod frye_jacobs;
mod high_loss;
mod sensitivity_bias;
mod tail_lgd;
mod vasicek_lgd;

pub use frye_jacobs::FryeJacobs;
pub use high_loss::{HighLoss, high_loss_lgd};
pub use tail_lgd::{LinearEconomy, TailComparison, TailLgd, tail_lgd};
pub use vasicek_lgd::{ParameterDistribution, VasicekLgd, implied_factors};
