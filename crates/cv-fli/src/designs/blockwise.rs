//! Models built from blocks of predictors.

use std::fmt;

use cv_core::regression::{BlockDesign, Design};
use cv_core::{Error, Result, check};
use serde::{Deserialize, Serialize};

use crate::{Equation, Fit, Regression, columns};

/// A model fitted block by block.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct BlockwiseFit {
    /// How the blocks were joined.
    pub method: BlockDesign,
    /// The regression of each block, and last an ensemble's own. The prediction of the first block
    /// is called `block1`, and so on. Standard errors take such predictions as data.
    pub stages: Vec<Fit>,
    /// The whole model, in the design's columns.
    pub equation: Equation,
}

/// Fits `blocks` of predictors in turn, so that no regression has many (Djurovic 2025, §9.16).
///
/// Every stage has an intercept. Earlier blocks take what they share with later ones, so in the
/// staged and embedded designs the order is an expert choice.
///
/// ```
/// use cv_fli::{BlockDesign, Design, blockwise};
///
/// let design = Design::with_intercept(5)
///     .column("gdp", [2.0, 1.0, -1.0, 0.0, 3.0])?
///     .column("policy", [0.0, 0.0, 0.0, 1.0, 1.0])?;
/// let fit = blockwise(&design, &[3.0, 4.0, 6.0, 4.0, 1.0], &[&["gdp"], &["policy"]], BlockDesign::Staged)?;
/// assert_eq!(fit.equation.value("gdp")?, fit.stages[0].coefficients.values[1]);
/// # Ok::<(), cv_core::Error>(())
/// ```
///
/// # Errors
/// Without an intercept; unless each predictor is in exactly one block and no block is empty; and
/// as [`Regression::fit`] for each stage.
pub fn blockwise(
    design: &Design,
    target: &[f64],
    blocks: &[&[&str]],
    method: BlockDesign,
) -> Result<BlockwiseFit> {
    check_blocks(design, blocks)?;
    columns::check_rows(design, "target", target)?;
    let mut stages = Vec::new();
    // The model after each stage, as coefficients of the design's columns.
    let mut models: Vec<Vec<f64>> = Vec::new();
    let mut remainder = target.to_vec();
    for (b, block) in blocks.iter().enumerate() {
        let carried = if method == BlockDesign::Embedded { b.saturating_sub(1)..b } else { 0..0 };
        let (fit, mut model) = stage(design, &remainder, block, &models, carried)?;
        if method == BlockDesign::Staged {
            model
                .iter_mut()
                .zip(models.last().into_iter().flatten())
                .for_each(|(beta, before)| *beta += before);
            remainder.clone_from(&fit.residuals);
        }
        stages.push(fit);
        models.push(model);
    }
    if method == BlockDesign::Ensemble {
        let (fit, model) = stage(design, target, &[], &models, 0..blocks.len())?;
        stages.push(fit);
        models.push(model);
    }
    Ok(BlockwiseFit {
        method,
        stages,
        equation: Equation::new(design.names(), models.pop().unwrap_or_default())?,
    })
}

/// Regresses `target` on a block and on the predictions of the `carried` models, and gives the
/// result in the design's columns too.
fn stage(
    design: &Design,
    target: &[f64],
    block: &[&str],
    models: &[Vec<f64>],
    carried: std::ops::Range<usize>,
) -> Result<(Fit, Vec<f64>)> {
    let mut own = Design::with_intercept(design.rows());
    for &name in block {
        own = own.column(name, columns::named(design, name)?)?;
    }
    for b in carried.clone() {
        let prediction = Equation::new(design.names(), models[b].clone())?.predict(design)?;
        own = own.column(format!("block{}", b + 1), prediction)?;
    }
    let fit = Regression::new(&own, target).fit()?;
    let (direct, indirect) = fit.coefficients.values.split_at(1 + block.len());
    let mut model = vec![0.0; design.names().len()];
    for (name, &beta) in own.names().iter().zip(direct) {
        model[columns::position(design, name)?] = beta;
    }
    for (earlier, weight) in models[carried].iter().zip(indirect) {
        model.iter_mut().zip(earlier).for_each(|(beta, earlier)| *beta += weight * earlier);
    }
    Ok((fit, model))
}

fn check_blocks(design: &Design, blocks: &[&[&str]]) -> Result<()> {
    columns::check_intercept_and_predictor(design)?;
    blocks.iter().try_for_each(|block| check::at_least("predictors in a block", block.len(), 1))?;
    let listed = blocks.concat();
    listed.iter().try_for_each(|name| columns::position(design, name).map(drop))?;
    for (name, _) in columns::predictors(design) {
        let count = listed.iter().filter(|&&other| other == name).count();
        if count != 1 {
            return Err(Error::invalid(
                "blocks",
                format!("{name} is listed {count} times, but must be once"),
            ));
        }
    }
    Ok(())
}

impl fmt::Display for BlockwiseFit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}\n{} blocks", self.equation, self.method)
    }
}
