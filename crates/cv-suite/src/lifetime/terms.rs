//! The results of `lifetime`.

use crate::Term;
use crate::validation::terms;

pub(super) const TERMS: &[Term] = terms! {
    "cumulative_default", "Cumulative default", Percent: "The share of the loans that default by this age (Aalen-Johansen). It allows for loans that are seen for part of their lives. Its interval takes loans as independent, and leaves out the cycle.";
    "cumulative_prepaid", "Cumulative prepayment", Percent: "The share of the loans that are repaid by this age, early or at maturity.";
    "conditional_default", "Default rate of the period", Percent: "The share of the loans at risk in this period of age that defaulted in it.";
    "defaults", "Defaults", Amount: "The loans that were seen to default.";
    "prepayments", "Prepayments", Amount: "The loans that were seen to be repaid.";
    "predicted_default", "Predicted cumulative default", Percent: "The curve that the term structure implies for the loans at risk, with prepayment as in the observed curve.";
    "predicted_conditional", "Predicted default rate of the period", Percent: "The mean conditional PD of the loans at risk in this period of age.";
    "tested_defaults", "Defaults tested", Amount: "The defaults in the periods that the term structure covers.";
    "expected_defaults", "Expected defaults", Number: "The sum of the conditional PDs over the loans and periods at risk.";
    "level_test", "Defaults over expected", Number: "The observed over the expected defaults, with a two-sided test that the PDs are right. It takes defaults as independent, so a good or a bad year can fail it.";
    "holm", "Adjusted p-value", Number: "The p-value of one age or group, adjusted by Holm's method for all the ages and groups that were tested.";
    "time_auc", "Time-dependent AUC", Number: "The chance that a loan that defaults by this age was ranked as riskier than one that does not. Loans are weighted to make up for those not followed so long.";
    "time_brier", "Time-dependent Brier score", Number: "The mean squared difference between the cumulative PD and whether the loan defaulted by this age, weighted alike. Lower is better.";
    "reference_brier", "Brier score without a model", Number: "The Brier score of giving every loan the observed cumulative default.";
};
