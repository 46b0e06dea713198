//! The results of a validation of risk factors.

use crate::Term;
use crate::validation::terms;

pub(super) const TERMS: &[Term] = terms! {
    "information_value_cv", "Information value, held out", Number: "The information value on rows that the bins were not fitted to. It is about 0 for noise, and may be negative; below 0.02 is commonly read as none.";
    "auc_cv", "AUC, held out", Number: "The AUC on rows that the bins were not fitted to; 0.5 is chance.";
    "information_value", "Information value", Number: "How far the bins set defaults apart from non-defaults. On the rows that the bins came from, it flatters a factor with many values.";
    "auc", "AUC", Number: "The chance that a default lies in a riskier bin than a non-default, with the bins ranked as they were fitted.";
    "auc_by_value", "AUC before binning", Number: "The chance that a default has a higher value than a non-default, without missing and special values; below 0.5 if high values are safe.";
    "missing_share", "Missing", Percent: "The share of rows without a value.";
    "word_share", "Words among numbers", Percent: "The share of rows that hold a word in a column of numbers. Each word has a bin of its own.";
    "outlier_share", "Outliers", Percent: "The share of values that lie more than three interquartile ranges outside the quartiles.";
    "constant", "Constant", Amount: "1 if every row has the same value, and otherwise 0.";
    "duplicate_rows", "Duplicate rows", Amount: "The rows that repeat an earlier one in every column that was read.";
    "correlation", "Correlation", Number: "Pearson's correlation of two factors. A missing or special value counts as the mean, and a category as its weight of evidence.";
    "vif", "Variance inflation", Number: "How many times the other factors inflate the variance of this one's coefficient in a linear model; 10 or more is amber.";
    "psi", "PSI", Number: "How far the shares of the bins have moved from the reference's. By period, the bins are the deciles or largest categories of the reference, or else of the first period.";
    "psi_by_decile", "PSI by decile", Number: "The same over the reference's deciles, without missing and special values; it sees a shift within a bin.";
    "psi_test", "Test of the PSI", Number: "The PSI over the reference's deciles or categories and its missing and special values, with Yurdakul and Naranjo's test that both samples come from one population.";
    "representativeness", "Representativeness", Number: "The χ² test that the file and the reference have the same shares in those bins.";
    "holm", "Holm test", Number: "That p-value, raised so that the level holds for all factors together. On large samples a harmless difference is significant too, so read it with the PSI.";
    "ks", "Kolmogorov-Smirnov", Number: "The widest gap between the distribution functions of the file and the reference.";
    "wasserstein", "Wasserstein distance", Number: "How far the average value must move, in the factor's unit, to turn the reference into the file.";
    "sample_classifier", "Telling the samples apart", Number: "The held-out AUC of a classifier that tries to tell the file from the reference by all factors, with the test that it does no better than chance. A significant AUC is amber from 0.55 and red from 0.65.";
    "woe", "Weight of evidence", Number: "The logarithm of a bin's share of non-defaults over its share of defaults; positive in a safe bin.";
    "default_rate", "Default rate", Percent: "A bin's defaults over its rows.";
    "share", "Share", Percent: "A bin's share of the rows.";
    "base_share", "Reference's share", Percent: "Its share of the reference's rows.";
    "psi_contribution", "Part of the PSI", Number: "What a bin adds to the PSI.";
};
