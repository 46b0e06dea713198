//! The results of `migration`.

use crate::Term;
use crate::validation::terms;

pub(super) const TERMS: &[Term] = terms! {
    "migration", "Migration", Percent: "The share of a grade's obligors at the start of a period that stood in a given state at its end. Its interval takes obligors as independent, and leaves out the cycle.";
    "withdrawn_share", "Withdrawn", Percent: "The share of the obligors whose rating was withdrawn, or that had left, by the end of the period.";
    "upper_bandwidth", "Bandwidth of downgrades", Number: "How far the downgraded obligors moved, as a share of the farthest possible.";
    "lower_bandwidth", "Bandwidth of upgrades", Number: "How far the upgraded obligors moved, as a share of the farthest possible.";
    "cumulative_pd", "Multi-year PD", Percent: "The chance of default within so many years, if the same matrix applies in every period, whatever an obligor did before.";
    "generator_pd", "Multi-year PD from the generator", Percent: "The same from the generator, which gives a safe grade a PD above 0 even if none of its obligors defaulted.";
    "aalen_johansen", "Aalen-Johansen matrix", Percent: "The chance of a move over the whole observation, or within one period. It uses every dated move, and lets the intensities change in time.";
    "generator", "Generator", Number: "The yearly intensity of a move: the moves over the years spent in the grade where moves are dated, and otherwise the adjusted logarithm of the matrix.";
    "matrix_generator", "Generator of the matrix", Number: "The adjusted logarithm of the cohort matrix, beside a generator from durations.";
    "years_at_risk", "Years in the grade", Amount: "The time that all obligors together spent in the grade.";
    "negative_intensities", "Negative intensities", Amount: "The cells of the matrix's logarithm that were below 0, and were set to 0.";
    "generator_distance", "Distance from the matrix", Number: "The sum of the absolute differences between the matrix and the one that its adjusted logarithm implies.";
    "upgrade_rate", "Upgraded", Percent: "The share of a period's obligors that ended it in a better grade, withdrawn ratings aside.";
    "downgrade_rate", "Downgraded or defaulted", Percent: "The share that ended it in a worse grade or in default.";
    "default_rate", "Defaulted", Percent: "The share that defaulted within it.";
    "homogeneity_test", "Test of time homogeneity", Number: "Pearson's test that each grade's chances of moving up, staying and moving down are the same in every period. A credit cycle is enough to reject that.";
    "homogeneity_adjusted", "Time homogeneity of a grade", Number: "The same test within one grade, adjusted for the number of grades by Holm's method.";
    "markov_test", "Test of the Markov property", Number: "Pearson's test that, within a grade, the direction of the next move does not depend on that of the last.";
    "markov_adjusted", "Markov property of a grade", Number: "The same test within one grade, adjusted for the number of grades by Holm's method.";
    "down_after_downgrade", "Down after a downgrade", Percent: "The share that moved down or defaulted, of those that had come down into the grade in the period before.";
    "down_after_no_move", "Down after no move", Percent: "The same share, of those that had stayed in the grade.";
    "down_after_upgrade", "Down after an upgrade", Percent: "The same share, of those that had come up into it.";
    "systemic_factor", "Systemic factor", Number: "The state of the economy that best shifts the average matrix into the period's, in standard deviations. It is negative in a bad period.";
    "rho", "Asset correlation", Number: "The correlation that gives the systemic factors a variance of 1. Sampling noise raises it where obligors are few.";
};
