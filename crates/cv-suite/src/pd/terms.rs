//! The results of a PD validation.

use crate::Term;
use crate::validation::terms;

pub(super) const TERMS: &[Term] = terms! {
    "auc", "AUC", Number: "The chance that a defaulter ranks as riskier than a non-defaulter, by PD or score where there is one; 0.5 is chance and 1 is perfect.";
    "auc_by_grade", "AUC by grade", Number: "The AUC when obligors are ranked by grade alone, as the ECB reports it.";
    "auc_pooled", "AUC, periods pooled", Number: "The AUC by grade over all periods, each grade replaced by its rank within its period, as the ECB pools them.";
    "accuracy_ratio", "Accuracy ratio", Number: "The Gini coefficient, 2·AUC − 1: the share of a perfect model's gain over chance.";
    "mann_whitney", "Mann-Whitney test", Number: "Tests that the model ranks no better than chance, so here a small p-value is green.";
    "ks", "Kolmogorov-Smirnov", Number: "The widest gap between the shares of defaulters and of non-defaulters that one cut-off catches.";
    "pietra", "Pietra index", Number: "The Kolmogorov-Smirnov statistic times √2/4.";
    "bayesian_error_rate", "Bayesian error rate", Percent: "The smallest share of wrong decisions that a cut-off reaches at the sample's default rate.";
    "cier", "Entropy ratio", Number: "The share of the uncertainty about default that knowing the grade removes (CIER).";
    "information_value", "Information value", Number: "How far apart defaulters and non-defaulters lie over the grades.";
    "auc_change", "Change in AUC", Number: "The AUC minus the reference's, with the ECB's test that it has not fallen, which takes the reference as exact.";
    "auc_change_delong", "Change in AUC, both errors", Number: "The change in `auc`, with DeLong's test that it has not fallen, which allows for the error of both samples.";
    "auc_challenger", "Challenger's AUC", Number: "The AUC of the challenger on the same loans.";
    "delong", "DeLong test", Number: "The model's AUC minus the challenger's, with the paired two-sided test that they are equal.";
    "redelmeier", "Redelmeier test", Number: "Tests two-sidedly that model and challenger have the same Brier score; above 0, the model errs more.";
    "defaults", "Defaults", Amount: "The obligors that defaulted.";
    "default_rate", "Default rate", Percent: "Defaults over obligors, with the Jeffreys interval.";
    "mean_pd", "Mean PD", Percent: "The forecast, averaged by number of obligors.";
    "observed_to_expected", "Observed / expected", Number: "Defaults over the number that the PDs expect: the size of a miss.";
    "jeffreys", "Jeffreys test", Number: "The ECB's test that defaults do not exceed the mean PD; it takes defaults as independent.";
    "binomial", "Binomial test", Number: "The exact chance of this many defaults or more if the mean PD is right and defaults are independent.";
    "z_score", "z-score test", Number: "The normal approximation to the binomial test, which rejects too often where few defaults are expected.";
    "conservatism", "Conservatism", Number: "The exact chance of this few defaults or fewer, so a small p-value shows a PD that is too high.";
    "detectable_pd", "Detectable rate", Percent: "The smallest true default rate that the Jeffreys test would flag with the policy's power, 80% by default.";
    "correlated_binomial", "Correlated binomial test", Number: "The exact chance of this many defaults or more if the PD is right and defaults share a factor with correlation rho.";
    "detectable_pd_correlated", "Detectable rate with correlation", Percent: "The smallest true PD that the correlated binomial test would flag with the policy's power.";
    "correlated_portfolio", "Correlated portfolio test", Number: "The chance of this many defaults or more over all grades, if their PDs are right and they share one factor.";
    "holm", "Holm test", Number: "A grade's Jeffreys or correlated p-value, raised so that the level holds for all grades together.";
    "hosmer_lemeshow", "Hosmer-Lemeshow test", Number: "Tests that all grades' PDs are right, and rejects for conservative ones too.";
    "underestimation_hosmer_lemeshow", "Hosmer-Lemeshow, underestimation only", Number: "Tests that no grade's PD is too low, counting only the grades with excess defaults.";
    "spiegelhalter", "Spiegelhalter test", Number: "Tests two-sidedly that the Brier score is what it would be if every PD were right.";
    "brier", "Brier score", Number: "The mean squared difference between PD and outcome.";
    "brier_skill", "Brier skill", Number: "The share by which the Brier score beats giving everyone the sample's default rate.";
    "calibration_intercept", "Calibration intercept", Number: "The shift in log-odds that would fit the outcomes, tested against 0; above 0, the PDs are too low.";
    "calibration_slope", "Calibration slope", Number: "The slope of the outcomes on the PDs' log-odds, tested against 1; below 1, the PDs are too far apart.";
    "long_run_default_rate", "Long-run default rate", Percent: "The mean of the periods' default rates.";
    "normal_test", "Normal test", Number: "The Basel Committee's test that default rates do not exceed the PDs over the periods; on few periods it rejects too often.";
    "normal_test_t", "Normal test with Student's t", Number: "The normal test read against Student's t, which suits few periods; it allows correlation within a period.";
    "traffic_lights", "Traffic-lights test", Number: "Colours each period by its z-score, and tests that the colours are no worse than right PDs would give.";
};
