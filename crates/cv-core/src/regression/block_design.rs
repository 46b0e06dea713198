//! The ways of joining blocks of predictors.

crate::worded_enum! {
    /// How blocks of predictors are joined (Djurovic 2025, §8).
    BlockDesign {
        /// Each block explains what the earlier ones left, and their coefficients stay as they are.
        Staged => "staged",
        /// Each block is fitted with the prediction so far as one more predictor, which rescales it.
        Embedded => "embedded",
        /// Each block is fitted alone, and a last regression weighs their predictions.
        Ensemble => "ensemble",
    }
}
