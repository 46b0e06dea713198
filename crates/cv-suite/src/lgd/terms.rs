//! The results of an LGD validation.

use crate::Term;
use crate::validation::terms;

pub(super) const TERMS: &[Term] = terms! {
    "mean_predicted", "Mean predicted", Number: "The prediction, averaged by number of facilities.";
    "mean_realised", "Mean realised", Number: "The outcome, averaged by number of facilities.";
    "t_test", "t-test", Number: "The mean of realised minus predicted, with the ECB's test that it is not above 0 (for ELBE, that it is 0).";
    "wilcoxon", "Wilcoxon test", Number: "The negative errors' share of the ranks, with the test that errors do not lean above 0; skewed errors move it even when their mean is 0.";
    "sign_test", "Sign test", Number: "Tests that no more than half of the outcomes exceed their prediction.";
    "holm", "Holm test", Number: "A pool's t-test p-value, raised so that the level holds for all pools together.";
    "f_test", "F-test", Number: "The variance of the errors, with the test that it is not above the reference's, which takes errors as normal.";
    "ansari_bradley", "Ansari-Bradley test", Number: "The sample's share of the rank scores, low for wide errors, with the test that errors are no more dispersed than in the reference.";
    "ansari_bradley_neutral", "Neutral Ansari-Bradley share", Number: "The share that equal dispersion would give, which is ½ only for samples of equal size.";
    "squared_error_test", "Test of the squared errors", Number: "Welch's test that their mean is not above the reference's, which needs no resampling but some hundreds of rows.";
    "rmse", "RMSE", Number: "The root mean squared error; like the next seven, its p-value is that of a bootstrap test that it is no worse than in the reference.";
    "mae", "MAE", Number: "The mean absolute error.";
    "auroc", "AUROC", Number: "How well predictions tell outcomes above the reference's mean from the rest; 0.5 is chance.";
    "aorec", "AOREC", Number: "The area over the REC curve of squared errors, which is their mean.";
    "r_squared", "R²", Number: "The share of the outcomes' variance that the predictions explain; below 0, the sample's mean does better.";
    "pearson", "Pearson's r", Number: "The linear correlation of prediction and outcome.";
    "spearman", "Spearman's ρ", Number: "The correlation of their ranks.";
    "kendall", "Kendall's τ-b", Number: "Pairs ranked alike minus pairs ranked apart, as a share that allows for ties.";
    "relative_squared_error", "Relative squared error", Number: "Squared errors over those of predicting the reference's mean; below 1, the model does better.";
    "relative_absolute_error", "Relative absolute error", Number: "The same with absolute errors.";
    "regression_intercept", "Regression intercept", Number: "The intercept of outcomes on predictions, which should be 0.";
    "regression_slope", "Regression slope", Number: "The slope of outcomes on predictions, which should be 1.";
    "regression_test", "Regression test", Number: "The F-test of intercept 0 and slope 1, which rejects for conservative predictions too.";
    "spearman_test", "Spearman test", Number: "Tests that the model ranks no better than chance, so here a small p-value is green.";
    "gauc", "Generalised AUC", Number: "The ECB's measure of ranking, on the pools or on its 12 segments; 0.5 is chance and 1 is perfect.";
    "gauc_change", "Change in gAUC", Number: "The gAUC minus the reference's, with the ECB's test that it has not fallen, which takes the reference as exact.";
    "concentration_ratio", "Concentration ratio", Number: "The share of a perfect ranking's gain over chance on the concentration curve.";
    "clar", "Cumulative accuracy ratio", Number: "How far the facilities with the highest predictions are those with the highest outcomes (CLAR); 1 is perfect.";
    "loss_shortfall", "Loss shortfall", Percent: "The share of the realised loss, in money, that was not predicted.";
    "weighted_mean_error", "Mean error by exposure", Number: "The mean of realised minus predicted, weighted by exposure.";
    "weighted_mae", "MAE by exposure", Number: "The mean absolute error, weighted by exposure.";
    "weighted_rmse", "RMSE by exposure", Number: "The root mean squared error, weighted by exposure.";
    "heterogeneity", "Heterogeneity", Number: "Welch's test that a pool's outcomes are no higher than those of the pool below, so here a small p-value is green.";
    "homogeneity", "Homogeneity", Number: "Tests that a pool's mean outcome is the same in every segment.";
    "hhi", "Herfindahl-Hirschman index", Number: "The sum of the squared shares of the pools, or else of the ECB's twelve bands; 1 if one holds every facility.";
    "psi", "Stability index", Number: "How far the shares of the pools have moved from the reference, or else from the first period (PSI).";
    "psi_contribution", "Part of the stability index", Number: "One pool's term of the PSI.";
    "share", "Share", Percent: "A bin's share of the sample under review.";
    "base_share", "Earlier share", Percent: "A bin's share of the reference, or else of the first period.";
};
