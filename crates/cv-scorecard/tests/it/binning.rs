//! Bins against published cuts, scikit-learn's isotonic regression, and small cases.

use cv_core::simulate::Stream;
use cv_core::woe::EmptyBins;
use cv_core::{Counts, Significance};
use cv_scorecard::Values::{Categories, Numbers};
use cv_scorecard::{Binning, Bins, Coding, Merging, Trend, Unseen};
use cv_testkit::{Csv, Oracle, all_close, close, fails, on_threads, paper_data, printed, relative};

use crate::{all_printed, coded, expand, flags, oracle, p, unlimited};

fn options(run: &Oracle) -> Binning {
    let limited = unlimited().min_rows(run.count("least")).max_bins(run.count("most") as usize);
    match Significance::new(run.number("level")) {
        Ok(level) => limited.merging(Merging::Significant).significance(level),
        Err(_) => limited,
    }
}

fn counts(bins: &Bins) -> Vec<(u64, u64)> {
    bins.bins().iter().map(|bin| (bin.counts.obligors(), bin.counts.defaults())).collect()
}

#[test]
fn cuts_for_defaults_agree_with_scikit_learn_and_statsmodels() {
    for case in oracle().cases("binary") {
        let (x, y) = (case.numbers("x"), flags(&case.numbers("y")));
        for run in case.cases("runs") {
            assert_eq!(options(&run).fit(Numbers(&x), &y).unwrap().partition().cuts(), run.numbers("cuts"));
        }
    }
}

#[test]
fn cuts_for_a_continuous_target_agree_with_scikit_learn_and_scipy() {
    for case in oracle().cases("continuous") {
        let (x, y) = (case.numbers("x"), case.numbers("y"));
        for run in case.cases("runs") {
            let bins = options(&run).fit_continuous(Numbers(&x), &y).unwrap();
            assert_eq!(bins.partition().cuts(), run.numbers("cuts"));
        }
    }
}

#[test]
#[ignore = "needs CV_DATA"]
fn german_credit_gives_monobins_cuts_and_the_rating_scales_of_djurovic_9_19() {
    let data = Csv::read(paper_data("german_numeric.csv"));
    let y = data.flags("default");
    let significant = Binning::default().merging(Merging::Significant);
    let rating_scale = |binning: &Binning, cuts: [&[f64]; 3]| {
        let bin = |(name, cuts)| {
            let x = data.numbers(name);
            let bins = binning.fit(Numbers(&x), &y).unwrap();
            assert_eq!(bins.partition().cuts(), cuts, "{name}");
            bins.partition().factor(name, Numbers(&x)).unwrap()
        };
        let factors: Vec<_> = ["maturity", "age", "amount"].into_iter().zip(cuts).map(bin).collect();
        let model = coded(Coding::Dummy).fit(&factors, &y).unwrap();
        significant.fit(Numbers(&model.log_odds(&factors, Unseen::Refuse).unwrap()), &y).unwrap()
    };
    let amount = [3914.0, 6758.0];
    let scale = rating_scale(
        &Binning::default(),
        [&[8.0, 12.0, 16.0, 27.0, 36.0, 45.0], &[26.0, 30.0, 35.0], &amount],
    );
    assert_eq!(counts(&scale), [(73, 4), (181, 30), (208, 51), (335, 113), (128, 56), (75, 46)]);
    all_printed(scale.partition().cuts(), "-1.9637 -1.3642 -0.9815 -0.3044 0.0315");
    let scale = rating_scale(&significant, [&[8.0, 16.0, 36.0, 45.0], &[26.0, 35.0], &amount]);
    assert_eq!(counts(&scale), [(73, 4), (152, 23), (233, 58), (362, 123), (180, 92)]);
    all_printed(scale.partition().cuts(), "-1.9011 -1.5505 -1.0054 -0.2518");
}

#[test]
fn stated_cuts_give_the_weights_of_djurovic_9_24() {
    let (x, y) = expand(&[(4.0, 87, 9), (8.0, 344, 80), (35.9, 399, 129), (36.0, 100, 42), (72.0, 70, 40)]);
    let bins = Binning::default().max_bins(2).cuts(&[8.0, 16.0, 36.0, 45.0]).fit(Numbers(&x), &y).unwrap();
    let weights: Vec<f64> = bins.bins().iter().map(|bin| bin.woe).collect();
    all_printed(&weights, "1.3122 0.3466 -0.1087 -0.5245 -1.1350");
    assert_eq!(bins.partition().labels(), ["< 8", "[8, 16)", "[16, 36)", "[36, 45)", ">= 45"]);
    assert_eq!(bins.method(), "stated cuts");
}

#[test]
fn a_stated_cut_parts_a_stretch_without_defaults() {
    let (x, y) = expand(&[(1.0, 2, 1), (2.0, 3, 0), (3.0, 4, 0), (4.0, 2, 1)]);
    assert_eq!(counts(&unlimited().cuts(&[2.5]).fit(Numbers(&x), &y).unwrap()), [(5, 1), (6, 1)]);
}

#[test]
fn a_special_value_has_one_weight_in_the_table_and_when_applied() {
    let (x, y) = expand(&[(1.0, 90, 10), (-999.0, 20, 10)]);
    let bins = Binning::default().special_values(&[-999.0, -1.0]).fit(Numbers(&x), &y).unwrap();
    printed(bins.bins()[1].woe, "-1.504077");
    // (8/9 − 1/2)·ln(16/9) + (1/9 − 1/2)·ln(2/9) = (7/18)·ln 8.
    cv_testkit::close(bins.information_value(), 7.0 / 18.0 * 8f64.ln(), 1e-15);
    printed(bins.woe(Numbers(&[-999.0]), Unseen::Refuse).unwrap()[0], "-1.504077");
    fails(bins.woe(Numbers(&[5.0, -1.0]), Unseen::Refuse), "= -1, at index 1 of values, was not in the fit");
}

#[test]
fn missing_values_keep_their_bin_and_need_a_rule_if_one_sided() {
    let (x, y) = expand(&[(1.0, 50, 5), (2.0, 50, 20), (f64::NAN, 3, 0)]);
    fails(Binning::default().fit(Numbers(&x), &y), "the bin (missing) has no defaults");
    let bins = Binning::default().empty_bins(EmptyBins::Add(0.5)).fit(Numbers(&x), &y).unwrap();
    assert_eq!(counts(&bins), [(50, 5), (50, 20), (3, 0)]);
    assert!(bins.bins()[2].smoothed);
    close(bins.bins()[2].woe, ((3.5 / 78.5) / (0.5 / 25.5_f64)).ln(), 1e-15);
}

#[test]
fn a_value_on_a_cut_is_placed_alike_when_fitting_applying_and_reopening() {
    let (x, y) = expand(&[(0.3, 50, 5), (0.1 * 3.0, 50, 20)]);
    let bins = Bins::from_json(&Binning::default().fit(Numbers(&x), &y).unwrap().to_json().unwrap()).unwrap();
    assert_eq!(bins.partition().labels(), ["< 0.30000000000000004", ">= 0.30000000000000004"]);
    assert_eq!(bins.partition().factor("x", Numbers(&[0.3, 0.1 * 3.0])).unwrap().codes(), [0, 1]);
}

#[test]
fn limits_are_met_exactly_and_a_stated_trend_holds() {
    let (x, y) = expand(&[(1.0, 7, 1), (2.0, 43, 10), (3.0, 50, 39)]);
    let cuts = |binning: Binning| binning.fit(Numbers(&x), &y).unwrap().partition().cuts().to_vec();
    assert_eq!(cuts(unlimited().min_share(p(0.07))), [2.0, 3.0]);
    assert_eq!(cuts(unlimited().min_share(p(0.071))), [3.0]);
    assert_eq!(cuts(unlimited().min_default_share(p(0.02))), [2.0, 3.0]);
    assert_eq!(cuts(unlimited().min_default_share(p(0.021))), [3.0]);
    assert_eq!(cuts(unlimited().min_defaults(11)), [3.0]);
    assert!(cuts(unlimited().min_defaults(12)).is_empty());
    assert!(cuts(unlimited().trend(Trend::Decreasing)).is_empty());
    assert_eq!(unlimited().fit(Numbers(&x), &y).unwrap().method(), "increasing, isotonic");
}

#[test]
fn categories_merge_with_those_of_like_risk_and_unseen_ones_are_treated_as_stated() {
    let names = ["car", "home", "boat", "tv", "", "yacht"].map(String::from);
    let (codes, y) = expand(&[(0, 100, 30), (1, 100, 10), (2, 100, 32), (3, 4, 1), (4, 10, 5)]);
    let fit = |binning: Binning| binning.fit(Categories(&names, &codes), &y).unwrap();
    assert_eq!(fit(Binning::default()).partition().labels(), ["home", "car, tv", "boat", "(missing)"]);
    let bins = fit(Binning::default().merging(Merging::Significant));
    assert_eq!(bins.partition().groups(), [vec!["home"], vec!["boat", "car", "tv"]]);

    let new = Categories(&names, &[1, 5]);
    let (home, missing) = ((9.0 * 78.0 / 236.0_f64).ln(), (78.0 / 236.0_f64).ln());
    all_close(&bins.woe(new, Unseen::Neutral).unwrap(), &[home, 0.0], 1e-15);
    all_close(&bins.woe(new, Unseen::Riskiest).unwrap(), &[home, missing], 1e-15);
    fails(bins.woe(new, Unseen::Refuse), "yacht, at index 1");
    let seen = bins.partition().count_defaults(new, &[false, true]).unwrap();
    assert_eq!((&*seen.labels[3], seen.counts[3], seen.fitted), ("yacht", Counts::new(1, 1).unwrap(), 3));
}

#[test]
fn mean_bins_hold_means_and_deviations() {
    let (x, y) = ([1.0, 1.0, 2.0, 2.0, f64::NAN], [0.1, 0.3, 0.6, 1.0, 0.5]);
    let bins = unlimited().special_values(&[9.0]).fit_continuous(Numbers(&x), &y).unwrap();
    close(bins.bins()[1].std_dev.unwrap(), 0.08_f64.sqrt(), 1e-15);
    assert_eq!(bins.bins()[2].std_dev, None);
    all_close(&bins.means(Numbers(&[0.0, 9.0]), Unseen::Neutral).unwrap(), &[0.2, 0.5], 1e-15);
    all_close(&bins.means(Numbers(&[9.0, f64::NAN]), Unseen::Riskiest).unwrap(), &[0.8, 0.5], 1e-15);
}

#[test]
fn rounding_does_not_part_equal_means() {
    let bins =
        unlimited().trend(Trend::Increasing).fit_continuous(Numbers(&[1.0, 2.0, 2.0]), &[0.15, 0.1, 0.2]);
    assert_eq!(bins.unwrap().bins().len(), 1);
}

#[test]
fn the_u_shape_agrees_with_scipy() {
    let case = oracle().at("u_shape");
    let (x, y) = (case.numbers("x"), flags(&case.numbers("y")));
    let binning = Binning::default().trend(Trend::UShaped);
    let shape = binning.u_shape_test(&x, &y).unwrap();
    assert_eq!(
        (shape.turning_point, shape.candidates as u64),
        (case.number("point"), case.count("candidates"))
    );
    all_close(&shape.arms, &case.numbers("arms"), 1e-12);
    relative(shape.test.p_value, case.number("p") * case.number("candidates"), 1e-10);
    let stated = binning.clone().turning_point(shape.turning_point).u_shape_test(&x, &y).unwrap();
    relative(stated.test.p_value, case.number("p"), 1e-10);
    let bins = binning.min_rows(40).fit(Numbers(&x), &y).unwrap();
    assert_eq!(bins.partition().cuts(), case.numbers("cuts"));

    let survived: Vec<bool> = y.iter().map(|flag| !flag).collect();
    let inverted = Binning::default().trend(Trend::InvertedU);
    relative(inverted.u_shape_test(&x, &survived).unwrap().test.p_value, shape.test.p_value, 1e-10);
    assert_eq!(inverted.u_shape_test(&x, &y).unwrap().test.p_value, 1.0);
}

#[test]
fn the_u_shape_test_keeps_its_size_when_one_arm_is_flat() {
    let x: Vec<f64> = (0..600).map(f64::from).collect();
    let rejects = |&seed: &u64| {
        let mut stream = Stream::new(seed, 0);
        let y: Vec<bool> = x.iter().map(|x| stream.uniform() < 0.2 + (x - 300.0).max(0.0) / 500.0).collect();
        Binning::default().trend(Trend::UShaped).u_shape_test(&x, &y).unwrap().test.p_value <= 0.05
    };
    assert!((0..400).filter(rejects).count() <= 20);
}

#[test]
fn many_rows_give_the_same_bins_on_any_number_of_threads_and_by_either_path() {
    let mut stream = Stream::new(1, 0);
    let x: Vec<f64> = (0..150_000).map(|i| if i % 50 == 0 { f64::NAN } else { stream.normal() }).collect();
    let y: Vec<bool> = x.iter().map(|x| stream.uniform() < 0.03 * x.max(-2.0).exp()).collect();
    let binning = Binning::default().min_default_share(p(0.0)).max_bins(100);
    let bins = on_threads(1, || binning.fit(Numbers(&x), &y).unwrap());
    assert_eq!(bins, on_threads(3, || binning.fit(Numbers(&x), &y).unwrap()));
    let target: Vec<f64> = y.iter().map(|&flag| flag.into()).collect();
    assert_eq!(binning.fit_continuous(Numbers(&x), &target).unwrap().partition(), bins.partition());
    let recounted = bins.partition().count_defaults(Numbers(&x), &y).unwrap().counts;
    assert!(recounted.len() > 10 && recounted.into_iter().eq(bins.bins().iter().map(|bin| bin.counts)));
}
