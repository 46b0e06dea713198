//! Fairness, representativeness and collinearity, against fairlearn, SciPy and statsmodels.

use cv_core::sampling::{Sampling, WeightKind};
use cv_core::woe::EmptyBins;
use cv_mrm::{Collinearity, Cuts, Distance, Fairness, psi};
use cv_testkit::{Sampled, all_close, close, fails, picked, relative};

fn weighted(weights: &[f64]) -> Sampling<'_> {
    Sampling::independent(weights.len()).weighted(weights, WeightKind::Sampling).unwrap()
}

#[test]
fn the_gaps_are_fairlearns() {
    let loans = Sampled::load();
    let approved: Vec<bool> = loans.pds.iter().map(|&pd| pd <= 0.15).collect();
    let found =
        Fairness::new(&approved, &loans.defaults, &loans.codes("group"), &weighted(&loans.weights)).unwrap();
    let gaps = [
        found.approval_gap(),
        found.approval_ratio(),
        found.equal_opportunity_gap(),
        found.equalised_odds_gap(),
    ];
    all_close(&gaps.map(Result::unwrap), &loans.oracle.numbers("fairness"), 1e-14);
    fails(Fairness::new(&[true], &[false], &[0], &Sampling::independent(1)), "too few groups");
}

#[test]
fn the_distances_and_the_test_of_homogeneity_are_scipys() {
    let loans = Sampled::load();
    let (first, rest): (Vec<usize>, Vec<usize>) =
        (0..loans.ids.len()).partition(|&row| loans.codes("period")[row] == 0);
    let [(a, u), (b, v)] =
        [first, rest].map(|rows| (picked(&loans.numbers("rival"), &rows), picked(&loans.weights, &rows)));
    close(
        Distance::new((&a, &weighted(&u)), (&b, &weighted(&v))).unwrap().wasserstein,
        loans.oracle.number("wasserstein"),
        1e-14,
    );
    let plain =
        Distance::new((&a, &Sampling::independent(a.len())), (&b, &Sampling::independent(b.len()))).unwrap();
    close(plain.kolmogorov_smirnov, loans.oracle.number("two_sample_ks"), 1e-15);
    let index = psi(&[40, 25, 20, 15], &[90, 40, 45, 60], EmptyBins::Refuse).unwrap();
    relative(
        index.homogeneity_test([100.0, 235.0]).unwrap().p_value,
        loans.oracle.at("homogeneity").number("p"),
        1e-12,
    );
    relative(
        index.chi_squared_test([100.0, 235.0]).unwrap().statistic,
        index.value * 23_500.0 / 335.0,
        1e-15,
    );
}

#[test]
fn correlations_and_their_inflation_are_those_of_statsmodels() {
    let loans = Sampled::load();
    let mut columns = ["pd", "rival", "predicted", "realised"].map(|name| loans.numbers(name)).to_vec();
    let found = |columns: &[Vec<f64>]| {
        Collinearity::new(
            columns.len(),
            |column, row| columns[column][row],
            &Sampling::independent(loans.ids.len()),
        )
        .unwrap()
    };
    all_close(&found(&columns).correlations.concat(), &loans.oracle.matrix("correlations").concat(), 1e-14);
    all_close(
        &found(&columns).variance_inflation().into_iter().map(Result::unwrap).collect::<Vec<_>>(),
        &loans.oracle.numbers("vif"),
        1e-11,
    );
    columns.extend([
        columns[0].iter().zip(&columns[1]).map(|(a, b)| a - b).collect(),
        vec![0.1; loans.ids.len()],
    ]);
    let is_defined: Vec<bool> = found(&columns).variance_inflation().iter().map(Result::is_ok).collect();
    assert_eq!(is_defined, [false, false, true, true, false, false]);
}

#[test]
fn whole_weights_give_the_cuts_of_the_repeated_values() {
    let loans = Sampled::load();
    let (copies, rows) = loans.repeated();
    for (column, bins) in ["pd", "rival", "group", "default"]
        .into_iter()
        .flat_map(|column| [2, 7, 10, 100].map(|bins| (loans.numbers(column), bins)))
    {
        assert_eq!(
            Cuts::weighted_quantiles(&column, &copies, bins).unwrap(),
            Cuts::quantiles(&picked(&column, &rows), bins).unwrap()
        );
    }
}
