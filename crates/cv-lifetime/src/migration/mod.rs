//! Moves between rating grades.

mod aalen_johansen;
mod cohorts;
mod contingency;
mod counts;
mod durations;
mod embedding;
mod generator;
mod histories;
mod homogeneity;
mod logarithm;
mod markov;
mod matrix;
mod scale;

pub use contingency::{ChainTest, Grouping, NullDistribution};
pub use counts::Migration;
pub use durations::Durations;
pub use embedding::{GeneratorFit, Regularisation};
pub use generator::Generator;
pub use histories::{AfterDefault, Histories, RatingRecords, RecordKind, SetAside, Spell};
pub use homogeneity::homogeneity_test;
pub use matrix::{LifetimePd, TransitionMatrix};
pub use scale::{Scale, Withdrawals};
