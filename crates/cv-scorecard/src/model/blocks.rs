//! Staged, embedded and ensemble block designs.

use std::fmt;

use cv_core::regression::{BlockDesign, Factor};
use cv_core::{Error, Result, check};
use serde::{Deserialize, Serialize};

use super::specification::Earlier;
use super::{Model, Specification};
use crate::sample::Sample;

/// The models of a block design.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct BlockModel {
    /// The design.
    pub design: BlockDesign,
    /// A model for each block: in an ensemble of that block alone, else of all blocks up to it.
    pub blocks: Vec<Model>,
    /// The model of all factors.
    pub combined: Model,
}

impl Specification {
    /// Fits blocks of factors in the order given, all on the same rows. Where a block's log-odds
    /// are a column, its name is `block_1`, `block_2` and so on. Standard errors take earlier
    /// blocks as known.
    ///
    /// # Errors
    /// With fewer than two blocks, an empty block or a factor in two, and as [`Self::fit`].
    ///
    /// ```
    /// use cv_core::regression::Factor;
    /// use cv_scorecard::{BlockDesign, Specification};
    ///
    /// let digit = |name, place: usize| {
    ///     Factor::new(name, vec!["no".into(), "yes".into()], (0..400).map(|i| i / place % 2).collect())
    /// };
    /// let defaulted: Vec<bool> = (0..400).map(|i| i % 100 < [10, 20, 25, 40][i / 100]).collect();
    /// let blocks = [[digit("arrears", 200)?], [digit("tenant", 100)?]];
    /// let model = Specification::default().fit_blocks(&blocks, &defaulted, BlockDesign::Embedded)?;
    /// assert_eq!(model.combined.fit.coefficients.names, ["intercept", "block_1", "tenant"]);
    /// # Ok::<(), cv_core::Error>(())
    /// ```
    pub fn fit_blocks(
        &self,
        blocks: &[impl AsRef<[Factor]>],
        defaulted: &[bool],
        design: BlockDesign,
    ) -> Result<BlockModel> {
        check::at_least("blocks", blocks.len(), 2)?;
        if let Some(empty) = blocks.iter().position(|block| block.as_ref().is_empty()) {
            return Err(Error::invalid("blocks", format!("the one at index {empty} has no factors")));
        }
        let sample = Sample::new(blocks.iter().flat_map(AsRef::as_ref), defaulted)?;
        let (mut models, mut start) = (Vec::<Model>::new(), 0);
        for (done, block) in blocks.iter().enumerate() {
            let earlier = match (design, models.last()) {
                (BlockDesign::Staged, Some(last)) => Earlier::Offset(last),
                (BlockDesign::Embedded, Some(_)) => {
                    Earlier::Columns { models: &models[done - 1..], first: done }
                }
                _ => Earlier::NONE,
            };
            let end = start + block.as_ref().len();
            models.push(self.fit_block(&sample, &sample.factors[start..end], earlier)?);
            start = end;
        }
        let combined = match design {
            BlockDesign::Ensemble => {
                self.fit_block(&sample, &[], Earlier::Columns { models: &models, first: 1 })?
            }
            _ => models[blocks.len() - 1].clone(),
        };
        Ok(BlockModel { design, blocks: models, combined })
    }
}

impl fmt::Display for BlockModel {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} blocks, {}", self.design, self.combined.specification)?;
        for (model, number) in self.blocks.iter().zip(1..) {
            write!(f, "\nblock {number}\n{}", model.fit)?;
        }
        if self.design == BlockDesign::Ensemble {
            write!(f, "\ncombined\n{}", self.combined.fit)?;
        }
        Ok(())
    }
}
