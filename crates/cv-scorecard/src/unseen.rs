//! What becomes of a value that a fit never saw.

use std::collections::HashSet;

use cv_core::regression::Factor;
use cv_core::{Error, Result};

cv_core::worded_enum! {
    /// The treatment of a category, a special value or a missing value that had no rows in the fit.
    #[derive(Default)]
    Unseen {
        /// Fail, and name the value.
        #[default]
        Refuse => "refused",
        /// No evidence either way: a weight of evidence of 0, or else the fitted rows' mean.
        Neutral => "neutral",
        /// As the riskiest fitted bin.
        Riskiest => "as the riskiest bin",
    }
}

/// The numbers that can stand in for a level that was not fitted.
pub(crate) struct Stand {
    pub neutral: f64,
    pub riskiest: f64,
}

impl Unseen {
    /// Each level's number, where one that was not fitted has none.
    pub(crate) fn fill(self, factor: &Factor, numbers: &[Option<f64>], stand: &Stand) -> Result<Vec<f64>> {
        if self == Self::Refuse
            && let Some(first) = numbers.iter().position(Option::is_none)
            && factor.used(first).iter().any(|&code| numbers[code].is_none())
            && let Some(row) = factor.codes().iter().position(|&code| numbers[code].is_none())
        {
            let (level, name) = (&factor.levels()[factor.codes()[row]], factor.name());
            return Err(Error::invalid(
                "unseen",
                format!("{level}, at index {row} of {name}, was not in the fit"),
            ));
        }
        let other = if self == Self::Riskiest { stand.riskiest } else { stand.neutral };
        Ok(numbers.iter().map(|number| number.unwrap_or(other)).collect())
    }
}

/// Names are matched by their text, so none may occur twice.
pub(crate) fn check_distinct<'a>(
    argument: &'static str,
    names: impl IntoIterator<Item = &'a str>,
) -> Result<()> {
    let mut seen = HashSet::new();
    let repeated = names.into_iter().find(|&name| !seen.insert(name));
    repeated.map_or(Ok(()), |name| Err(Error::invalid(argument, format!("{name:?} occurs twice"))))
}
