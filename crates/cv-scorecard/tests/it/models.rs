//! Codings and cross-validation.

use cv_core::regression::{Factor, logit};
use cv_core::woe::EmptyBins;
use cv_scorecard::{Coding, Folds, Performance, Specification, Unseen};
use cv_testkit::{all_close, close, on_threads};

use crate::{coded, expand, factor, loans, option, oracle, same_fit};

#[test]
fn every_coding_agrees_with_statsmodels() {
    let (mut factors, y) = loans();
    for case in oracle().cases("models") {
        let model = coded(option(&case, "coding")).fit(&factors, &y).unwrap();
        same_fit(&model.fit, &case);
        factors.reverse();
        all_close(&model.log_odds(&factors, Unseen::Refuse).unwrap()[..20], &case.numbers("log_odds"), 1e-9);
        factors.reverse();
    }
}

#[test]
fn coefficients_of_one_factor_are_as_djurovic_9_22_derives() {
    let (codes, y) = expand(&[(0, 100, 10), (1, 80, 20), (2, 50, 25)]);
    let [a, b, c] = [0.1, 0.25, 0.5].map(logit);
    let fit = |coding| coded(coding).fit(&[factor("x", codes.clone())], &y).unwrap().fit.coefficients.values;
    all_close(&fit(Coding::NestedDummy), &[a, b - a, c - b], 1e-12);
    all_close(&fit(Coding::Dummy), &[a, b - a, c - a], 1e-12);
    all_close(&fit(Coding::Woe), &[logit(55.0 / 230.0), -1.0], 1e-12);
}

#[test]
fn levels_are_matched_by_label_and_one_without_rows_is_unseen() {
    let (codes, y) = expand(&[(1, 100, 10), (3, 50, 25)]);
    let model = coded(Coding::Dummy).fit(&[factor("x", codes)], &y).unwrap();
    assert_eq!(model.fit.coefficients.names, ["intercept", "x=3"]);
    let new = [Factor::from_labels("x", &["3", "2", "1"])];
    let safe = logit(0.1);
    all_close(&model.log_odds(&new, Unseen::Neutral).unwrap(), &[0.0, safe * 2.0 / 3.0, safe], 1e-12);
    all_close(&model.pds(&new, Unseen::Riskiest).unwrap(), &[0.5, 0.5, 0.1], 1e-12);
}

#[test]
fn smoothing_gives_a_level_without_defaults_a_weight() {
    let (codes, y) = expand(&[(0, 10, 0), (1, 100, 10), (2, 50, 25)]);
    let model =
        Specification::default().empty_bins(EmptyBins::Add(0.5)).fit(&[factor("x", codes)], &y).unwrap();
    close(model.terms[0].levels[0].woe.unwrap(), (21.0 * 35.5 / 125.5_f64).ln(), 1e-15);
}

#[test]
fn patterns_stay_apart_when_their_number_could_overflow() {
    let (mut factors, y) = loans();
    // Six factors of 2¹⁶ levels, most of them without rows, allow 2⁹⁶ patterns.
    let levels: Vec<String> = (0..1 << 16).map(|level| level.to_string()).collect();
    factors.iter_mut().for_each(|f| *f = Factor::new(f.name(), levels.clone(), f.codes().to_vec()).unwrap());
    same_fit(&Specification::default().fit(&factors, &y).unwrap().fit, &oracle().cases("models")[0]);
}

#[test]
fn cross_validation_agrees_with_scikit_learn() {
    let ((factors, y), case) = (loans(), oracle().at("cross_validation"));
    let folds = Folds::stated(&y, &(0..y.len()).map(|row| row % 7).collect::<Vec<_>>()).unwrap();
    let result = folds.validate(&factors[1..4], Specification::default(), Unseen::Refuse).unwrap();
    let scores = |of: &Performance| [of.auc, of.brier, of.log_loss.unwrap()];
    all_close(
        &result.folds.iter().flat_map(scores).collect::<Vec<_>>(),
        &case.matrix("folds").concat(),
        1e-10,
    );
    all_close(&scores(&result.overall), &case.numbers("overall"), 1e-10);
    all_close(&result.pds[..20], &case.numbers("pds"), 1e-10);
}

#[test]
fn stratified_folds_are_even_and_follow_the_seed_alone() {
    let (factors, y) = loans();
    let run = |seed| {
        Folds::stratified(&y, 7, seed)
            .unwrap()
            .validate(&factors, Specification::default(), Unseen::Refuse)
            .unwrap()
    };
    let result = on_threads(1, || run(1));
    assert_eq!(result, on_threads(3, || run(1)));
    assert_ne!(result.pds, run(2).pds);
    for fold in &result.folds {
        assert!((fold.counts.obligors() * 7).abs_diff(900) < 7);
        assert!((fold.counts.defaults() * 7).abs_diff(result.overall.counts.defaults()) < 7);
    }
}

#[test]
fn an_inverted_and_certain_model_shows_it() {
    let folds = Folds::stated(&[true, false, true, false], &[0, 0, 1, 1]).unwrap();
    let overall = folds.validate_with(|_, _| Ok(vec![0.0, 1.0])).unwrap().overall;
    assert_eq!((overall.auc, overall.brier, overall.log_loss), (0.0, 1.0, None));
}
