//! Vasicek's one-factor model of correlated defaults.
//!
//! An obligor defaults when √ρ·Z + √(1 − ρ)·ε < Φ⁻¹(PD), where the systemic factor Z and its own
//! ε are independent standard normals. **A negative factor is a bad year**, in every crate.
//!
//! ```
//! use cv_core::one_factor::OneFactor;
//! use cv_core::{Correlation, Counts, Probability};
//!
//! let model = OneFactor::new(Probability::new(0.01)?, Correlation::new(0.12)?);
//! assert!(model.conditional_pd(-2.0)? > 0.04);
//! assert!(model.at_least(Counts::new(1000, 20)?)? > 0.1);
//! # Ok::<(), cv_core::Error>(())
//! ```

mod defaults;
mod fit;
mod model;

pub use fit::{fit_direct_moments, fit_indirect_moments, fit_likelihood};
pub use model::OneFactor;
