//! The measures and tests beyond Loterman's, which need no reference.

use cv_core::{Alternative, Result};
use cv_lgd::{
    Sample, SpearmanMethod, concentration, cumulative_accuracy, regression_test, sign_test, spearman_test,
};

use super::facilities::Facilities;
use crate::draft::{Draft, Recorder, part};

pub(super) fn record(draft: &mut Draft, facilities: &Facilities, side: Alternative) -> Result<()> {
    let (sample, exposures) = (facilities.sample()?, facilities.exposures());
    let mut at = draft.at(&facilities.scope, facilities.len());
    at.value("mean_predicted", Ok(sample.mean_predicted()));
    at.value("mean_realised", Ok(sample.mean_realised()));
    // Losses are skewed, so a model with the right mean misses the median: no verdict.
    at.unjudged("sign_test", sign_test(sample, side));
    at.proof("spearman_test", spearman_test(sample, Alternative::Greater, SpearmanMethod::Auto));
    let line = regression_test(sample);
    at.value("regression_intercept", part(&line, |line| Ok(line.intercept)));
    at.value("regression_slope", part(&line, |line| Ok(line.slope)));
    at.test("regression_test", line.map(|line| line.f));
    at.value("concentration_ratio", concentration(sample, None).map(|curves| curves.accuracy_ratio));
    at.value("clar", cumulative_accuracy(sample).map(|accuracy| accuracy.ratio));
    exposures.iter().for_each(|exposures| in_money(&mut at, sample, exposures));
    Ok(())
}

pub(super) fn in_money(at: &mut Recorder, sample: Sample, exposures: &[f64]) {
    let errors = cv_lgd::weighted_errors(sample, exposures);
    at.value("loss_shortfall", cv_lgd::loss_shortfall(sample, exposures));
    at.value("weighted_mean_error", part(&errors, |errors| Ok(errors.mean_error)));
    at.value("weighted_mae", part(&errors, |errors| Ok(errors.mae)));
    at.value("weighted_rmse", part(&errors, |errors| Ok(errors.rmse)));
}
