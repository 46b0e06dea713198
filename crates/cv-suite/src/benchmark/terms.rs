//! The results of `benchmark`.

use crate::Term;
use crate::validation::terms;

pub(super) const TERMS: &[Term] = terms! {
    "kendall", "Kendall's τ-b", Number: "How alike the two ratings order the obligors: 1 if they always agree, 0 if they are unrelated.";
    "somers_d", "Somers' D", Number: "The same among the pairs of obligors that the benchmark tells apart.";
    "mean_deviation", "Mean deviation", Number: "The mean number of notches by which the bank's rating is riskier; negative where the bank is optimistic.";
    "mean_absolute_deviation", "Mean distance", Number: "The mean number of notches between the two ratings, in either direction.";
    "within_one_notch", "Within one notch", Percent: "The share of obligors whose two ratings are at most one notch apart.";
    "tendency", "Tendency", Percent: "The share of obligors that the bank rates better than the benchmark (optimistic), the same (neutral) or worse (pessimistic). The three intervals hold together.";
    "tendency_test", "Test of optimism", Number: "The exact sign test that the bank's rating is no more often better than worse; a small p-value shows optimism.";
    "tendency_holm", "Test of optimism, adjusted", Number: "The same test, adjusted for the number of segments or raters.";
    "deviation_share", "Share of obligors", Percent: "The share of obligors with this deviation.";
    "challenger_difference", "Somers' D less the challenger's", Number: "How much closer the bank's ratings come to the benchmark's order than the challenger's PDs do; a small p-value shows that the challenger is closer.";
    "mean_pd", "Mean PD", Percent: "The mean of the bank's own PDs.";
    "mapped_mean_pd", "Mean PD on the master scale", Percent: "The mean PD once each obligor has that of its grade on the master scale.";
    "information_lost", "Information lost", Percent: "The share of what the PDs say about default that is lost where different PDs get one grade.";
    "peer_deviation", "Deviation from the peers", Number: "The mean by which the log-odds of a rater's PD exceed the median of the other raters'; negative where it is optimistic.";
    "peer_kendall", "Agreement with the peers", Number: "Kendall's τ-b between a rater's PDs and the median of the others'.";
    "peer_distance", "Distance from the group", Number: "How far a rater's deviation lies from the raters' median one, in robust standard deviations; beyond 3.5 it stands out.";
};
