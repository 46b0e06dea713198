//! The results of `ecl`.

use crate::Term;
use crate::validation::terms;

pub(super) const TERMS: &[Term] = terms! {
    "stage_share", "Share of the loans", Percent: "The share of a date's loans that are in the stage.";
    "arrears_only_share", "In Stage 2 by arrears alone", Percent: "The share of Stage 2 that only the backstop of days past due put there.";
    "default_rate", "Default rate", Percent: "The share of a stage's loans that defaulted within the horizon. A loan that left stays in the denominator.";
    "stage_ratio", "Ratio of the default rates", Number: "Stage 2's default rate over Stage 1's, on dates whose horizons do not overlap.";
    "stage_test", "Test that Stage 2 is riskier", Number: "A small p-value shows that Stage 2 defaults more often than Stage 1, as it should.";
    "stage_reversal_test", "Test that Stage 2 is safer", Number: "A small p-value shows that Stage 2 defaults less often than Stage 1.";
    "straight_from_stage_1", "Defaults straight from Stage 1", Percent: "The share of the defaults whose loan was in Stage 1 at the reporting date before. It grows with the time between the dates.";
    "median_warning", "Median months of warning", Number: "The median time from entering Stage 2 to the default, among the defaults that came from Stage 2.";
    "mean_warning", "Mean months of warning", Number: "The mean of the same times.";
    "warnings_cut_short", "Warnings that may have been longer", Amount: "The defaults whose loan was in Stage 2 from its first row on.";
    "warning_share", "Share of the defaults", Percent: "The share of the defaults that had so many months of warning.";
    "stage_move", "Move between stages", Percent: "The share of a stage's loans that stood in a given stage at the next reporting date.";
    "stage_exit", "Left", Percent: "The share of a stage's loans that had no row at the next reporting date.";
    "recomputed_ecl", "Recomputed ECL", Amount: "Marginal PD times LGD times exposure, discounted at the effective interest rate and weighted over the scenarios. It covers 12 months in Stage 1 and the remaining life in Stage 2. In Stage 3 it is LGD times exposure.";
    "booked_ecl", "Booked ECL", Amount: "The allowance in the file.";
    "ecl_difference", "Difference", Amount: "The recomputed less the booked ECL, so it is above 0 where too little is booked.";
    "relative_difference", "Relative difference", Percent: "The difference as a share of the booked ECL.";
    "gross_difference", "Gross difference", Amount: "The sum of the loans' differences without their signs, so that errors do not cancel.";
    "scenario_weight", "Weight", Percent: "The probability given to the scenario.";
    "expected_loss", "Allowance", Amount: "The ECL that was booked for the loans whose losses are known.";
    "realised_loss", "Realised loss", Amount: "What those loans then lost.";
    "loss_ratio", "Realised over booked loss", Number: "The realised loss over the allowance. Its interval takes loans as independent, and leaves out the cycle.";
    "loss_test", "Test of the allowance", Number: "The test that the mean loss equals the allowance. Without exposures it looks only for an allowance that is too low.";
    "holm", "Adjusted p-value", Number: "The p-value of the test of the allowance, adjusted by Holm's method for testing each stage and their total.";
};
