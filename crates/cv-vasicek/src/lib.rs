//! The one-factor model of credit risk: fitting, optimal tests, transition matrices and capital.
//!
//! An obligor defaults when √ρ·Z + √(1 − ρ)·ε < Φ⁻¹(PD). **A negative factor Z is a bad year.**
//!
//! | To | See |
//! |---|---|
//! | describe default rates or counts | [`Vasicek`], [`DefaultCount`] |
//! | estimate the PD and ρ | [`fit_rates`], [`fit_counts`] |
//! | measure or remove an estimator's bias | [`compare_estimators`], [`correct_bias`], [`correct_bias_by_simulation`] |
//! | move PDs along the cycle | [`point_in_time`], [`through_the_cycle`], [`Vasicek::implied_factors`] |
//! | shift a transition matrix, fit its factor, or project lifetime PDs | [`TransitionMatrix`] |
//! | test PD, correlation and model at once | [`OptimalTest`], [`AssetValueModel`], [`PortfolioModel`] |
//! | see how a rating philosophy moves pooled PDs | [`RatingDynamics`] |
//! | compute risk weights and RWA | [`Irb`] |
//! | measure tail loss and name concentration | [`Loans`] |
//!
//! ```
//! use cv_vasicek::{Estimator, fit_rates};
//!
//! let rates = [0.012, 0.019, 0.041, 0.026, 0.009, 0.015];
//! let model = fit_rates(&rates, Estimator::IndirectMoments)?;
//! let factors = model.implied_factors(&rates)?;
//! assert!(factors[2] < -1.5, "the third year was a bad one");
//! # Ok::<(), cv_core::Error>(())
//! ```

mod bias;
mod cycle;
mod default_count;
mod distribution;
mod estimators;
mod factor_integral;
mod irb;
mod link;
mod loss;
mod mixture_fit;
mod optimal;
mod rating_dynamics;
mod transition;

pub use bias::{Performance, compare_estimators, correct_bias, correct_bias_by_simulation};
pub use cycle::{point_in_time, through_the_cycle};
pub use default_count::DefaultCount;
pub use distribution::Vasicek;
pub use estimators::{Estimator, fit_rates};
pub use irb::{AssetClass, ClassRwa, Exposure, Irb, MaturityFloor, PdFloor, Rwa, RwaChange, Scaling};
pub use link::Link;
pub use loss::{Loans, LossPoint, TailRisk};
pub use mixture_fit::{MixtureFit, fit_counts};
pub use optimal::{AssetValueModel, ByPeriod, Decision, OptimalTest, Portfolio, PortfolioModel, Rule};
pub use rating_dynamics::{Bucket, RatingDynamics};
#[allow(deprecated)]
pub use transition::Migrations;
pub use transition::{CycleFit, FactorFit, LifetimePd, Migration, TransitionMatrix};
