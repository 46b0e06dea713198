//! Rebuild and challenge a scorecard: binning, factor selection, block designs and points.
//!
//! A weight of evidence (WoE) is positive in a safe bin, log-odds are those of default, and more
//! points are safer.
//!
//! | To | See |
//! |---|---|
//! | bin a risk factor, or test it for a U shape | [`Binning`] |
//! | apply or save fitted bins | [`Bins`], [`MeanBins`], [`Partition`], [`Unseen`] |
//! | regress defaults on binned factors | [`Specification`], [`Model`] |
//! | fit factors in blocks | [`Specification::fit_blocks`] |
//! | measure what a factor would add | [`marginal_information`] |
//! | select factors | [`Stepwise`] |
//! | measure performance out of sample | [`Folds`] |
//! | allow for a parent or guarantor | [`ThirdPartySupport`] |
//! | turn a model into points | [`Scale`], [`Scorecard`] |
//!
//! ```
//! use cv_scorecard::{Binning, Rounding, Scale, Scorecard, Specification, Unseen, Values};
//!
//! let arrears: Vec<f64> = (0..300).map(|i| f64::from(i / 100)).collect();
//! let defaulted: Vec<bool> = (0..300).map(|i| i % 100 < [5, 20, 50][i / 100]).collect();
//! let bins = Binning::default().fit(Values::Numbers(&arrears), &defaulted)?;
//! let factors = [bins.partition().factor("arrears", Values::Numbers(&arrears))?];
//! let model = Specification::default().fit(&factors, &defaulted)?;
//! let card = Scorecard::new(&model, Scale::doubling(600.0, 4.0, 20.0)?, Rounding::Whole)?;
//! let scores = card.scores(&factors, Unseen::Refuse)?;
//! assert_eq!([scores[100], scores[200]], [600.0, 560.0], "odds of 4 to 1, and evens");
//! # Ok::<(), cv_core::Error>(())
//! ```

mod binning;
mod cross_validation;
mod lookup;
mod marginal_information;
mod model;
mod sample;
mod saved;
mod scale;
mod scorecard;
mod sql;
mod stepwise;
mod third_party;
mod unseen;

pub use binning::{
    Bin, Binning, Bins, HeldOut, Knot, MeanBin, MeanBins, Merging, Occupancy, Partition, SortedFactor,
    SplineTest, Trend, UShape, Values, WeightedBins,
};
pub use cross_validation::{CrossValidation, Folds, Performance};
pub use cv_core::regression::BlockDesign;
pub use marginal_information::{MarginalBin, MarginalInformation, marginal_information};
pub use model::{BlockModel, Coding, Level, Model, Specification, Term};
pub use scale::Scale;
pub use scorecard::{Attribute, Characteristic, Rounding, Scorecard};
pub use stepwise::{Action, Criterion, LeftOut, Selection, Step, Stepwise};
pub use third_party::{Stronger, ThirdPartySupport};
pub use unseen::Unseen;
