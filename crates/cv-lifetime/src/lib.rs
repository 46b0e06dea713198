//! IFRS 9 validation: rating migration, lifetime PD, staging and expected credit loss.
//!
//! | To | See |
//! |---|---|
//! | describe a rating scale, and put rating records in order | [`Scale`], [`RatingRecords`], [`Histories`] |
//! | estimate a migration matrix | [`Migration`], [`Histories::cohorts`], [`Histories::aalen_johansen`] |
//! | estimate a generator | [`Histories::durations`], [`TransitionMatrix::generator`] |
//! | check a published matrix, and find multi-year PDs | [`TransitionMatrix`], [`Generator::matrix`] |
//! | test a chain | [`homogeneity_test`], [`Histories::markov_test`] |
//! | describe loans by their age and exit | [`Loans`], [`LoanPanel`] |
//! | estimate cumulative default, with prepayment competing | [`LifeTable`], [`DefaultCurve`] |
//! | test the level of a predicted term structure | [`TermStructure`], [`LevelBacktest`] |
//! | measure the AUC and the Brier score at a horizon | [`Horizon`] |
//! | backtest staging | [`StagePanel`], [`StageRates`] |
//! | recompute the expected credit loss | [`Ecl`], [`ScenarioWeights`], [`Repayment`], [`reconcile`] |
//! | compare booked with realised loss | [`LossBacktest`] |
//!
//! [`Alternative::Greater`](cv_core::Alternative::Greater) means that defaults or losses exceed their prediction.
//! Every test and interval takes obligors as independent, so none allows for a credit cycle.
//!
//! ```
//! use cv_lifetime::{Exit, Loans, Prepayment};
//!
//! let exits = [Exit::Default, Exit::Prepaid, Exit::Open, Exit::Default];
//! let curve = Loans::new(&[1, 1, 2, 2], &exits)?.life_table().curve(Prepayment::Competing)?;
//! assert_eq!(curve.at(2)?.cumulative_default, 0.5);
//! # Ok::<(), cv_core::Error>(())
//! ```

mod ecl;
mod intervals;
mod migration;
mod rows;
mod survival;
mod term_structure;

pub use ecl::{
    Difference, Discounting, Ecl, LossBacktest, LossMethod, Reconciliation, Repayment, ScenarioWeights,
    Stage, StageMoves, StagePanel, StageRates, Timing, Warnings, reconcile,
};
pub use migration::{
    AfterDefault, ChainTest, Durations, Generator, GeneratorFit, Grouping, Histories, LifetimePd, Migration,
    NullDistribution, RatingRecords, RecordKind, Regularisation, Scale, SetAside, Spell, TransitionMatrix,
    Withdrawals, homogeneity_test,
};
pub use survival::{
    AgeCounts, Brier, CurvePoint, DefaultCurve, Exit, Horizon, Level, LevelBacktest, LevelMethod, LifeTable,
    LoanPanel, Loans, Prepayment,
};
pub use term_structure::TermStructure;
