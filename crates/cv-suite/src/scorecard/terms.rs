//! The results of `scorecard`.

use crate::Term;
use crate::validation::terms;

pub(super) const TERMS: &[Term] = terms! {
    "points", "Points", Number: "What a bin adds to the score; more points are safer.";
    "default_rate", "Default rate", Percent: "The share of the rows that defaulted.";
    "woe", "Weight of evidence", Number: "The logarithm of the bin's share of the non-defaults over its share of the defaults; positive in a safe bin.";
    "information_value", "Information value", Number: "How far the factor's bins separate defaults from non-defaults, on the rows that they were fitted to.";
    "points_range", "Range of points", Number: "The factor's most points less its fewest.";
    "coefficient", "Coefficient", Number: "The term's coefficient on the log-odds of default. Its interval takes the bins and the selection as given, and so is too narrow.";
    "selection_step", "Step of the selection", Number: "The marginal information value and the test by which the factor entered or left. The p-value does not allow for the search.";
    "auc", "AUC", Number: "The chance that a defaulter has a worse score than a non-defaulter. Its interval allows for repeated obligors.";
    "ranking", "Test of ranking", Number: "The test that the scorecard ranks no better than chance; a small p-value shows that it does.";
    "mean_pd", "Mean PD", Percent: "The mean of the PDs that the scores stand for.";
    "auc_bank", "AUC of the bank's model", Number: "The AUC of the file's own PD or score, on the same rows.";
    "delong", "Gain over the bank's model", Number: "The scorecard's AUC less that of the bank's model, with DeLong's one-sided test; a small p-value shows that the scorecard ranks better.";
    "kendall", "Agreement with the bank's model", Number: "Kendall's τ-b between the two: 1 if they order all obligors alike.";
    "psi", "PSI", Number: "The population stability index: how far the shares of the bins have moved since the development sample.";
    "share", "Share", Percent: "The bin's share of the file.";
    "base_share", "Share in the reference", Percent: "The bin's share of the reference.";
    "psi_contribution", "Part of the PSI", Number: "What the bin adds to the index.";
    "refitted_points", "Points after a refit", Number: "The bin's points if the same bins are fitted to the file's outcomes.";
    "refit_shift", "Mean change of the score", Number: "The mean number of points, up or down, by which that refit changes a row's score.";
    "dummy_coefficient", "Coefficient as a dummy", Number: "The bin's log-odds of default against the factor's first bin, in a model of dummies.";
    "coefficient_shift", "Shift of the coefficient", Number: "The new less the old coefficient, once the model is refitted to the changed population.";
    "coefficient_shift_first_order", "Shift to first order", Number: "The same by Forrest's approximation, without a refit.";
    "woe_drift", "Drift of the weights of evidence", Number: "The largest change in a weight of evidence of the factor once the model is rebuilt on its own predictions. A stable method shows none.";
    "third_party_support", "Support", Percent: "The share of the gap in log-odds by which a stronger third party lifts the obligor.";
    "third_party_drag", "Drag", Percent: "The share of the gap in log-odds by which a weaker third party pulls the obligor down.";
};
