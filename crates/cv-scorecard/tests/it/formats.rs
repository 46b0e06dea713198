//! Files of version 1 must open in every later release.

use cv_core::regression::Factor;
use cv_core::woe::EmptyBins;
use cv_scorecard::Values::{Categories, Numbers};
use cv_scorecard::{Bins, MeanBins, Rounding, Scorecard, Unseen};
use cv_testkit::{all_close, close, fails, testdata};
use serde_json::Value;

fn file(name: &str) -> String {
    std::fs::read_to_string(testdata(&format!("formats/{name}_1.json"))).unwrap()
}

/// Asserts that saving again loses and changes nothing.
#[track_caller]
fn whole(name: &str, saved: cv_core::Result<String>) {
    let parse = |json: &str| serde_json::from_str::<Value>(json).unwrap();
    assert_eq!(parse(&saved.unwrap()), parse(&file(name)));
}

#[test]
fn bins_open_whole() {
    let bins = Bins::from_json(&file("bins")).unwrap();
    whole("bins", bins.to_json());
    assert_eq!((bins.method(), bins.empty_bins()), ("increasing, isotonic", EmptyBins::Add(0.5)));
    // The odds in each bin, against 199.5 to 55.5 in all.
    let weights = [9.0, 4.0, 1.0, 1.0, 9.0].map(|odds| (odds * 55.5 / 199.5_f64).ln());
    all_close(
        &bins.woe(Numbers(&[0.3, 0.1 * 3.0, 12.0, -999.0, f64::NAN]), Unseen::Refuse).unwrap(),
        &weights,
        1e-15,
    );
    fails(bins.woe(Numbers(&[-1.0]), Unseen::Refuse), "was not in the fit");
}

#[test]
fn mean_bins_of_categories_open_whole() {
    let bins = MeanBins::from_json(&file("mean_bins")).unwrap();
    whole("mean_bins", bins.to_json());
    let names = ["", "car", "flat", "boat"].map(String::from);
    all_close(
        &bins.means(Categories(&names, &[0, 1, 2, 3]), Unseen::Neutral).unwrap(),
        &[0.9, 0.5, 0.2, 0.36],
        1e-15,
    );
}

#[test]
fn a_scorecard_opens_whole() {
    let card = Scorecard::from_json(&file("scorecard")).unwrap();
    whole("scorecard", card.to_json());
    assert_eq!(card.rounding(), Rounding::Whole);
    close(card.scale().pd(600.0).unwrap().get(), 1.0 / 51.0, 1e-15);
    let rows =
        [Factor::from_labels("home", &["own", "boat"]), Factor::from_labels("months", &[">= 12", "< 12"])];
    assert_eq!(card.scores(&rows, Unseen::Neutral).unwrap(), [271.0 + 240.0, 256.0 + 280.0]);
}

#[test]
fn a_later_version_is_named_whatever_else_has_changed() {
    let (later, words) =
        (r#"{"bins": 3, "version": 2}"#, "version is 2, but this release reads only version 1");
    fails(Bins::from_json(later), words);
    fails(MeanBins::from_json(later), words);
    fails(Scorecard::from_json(later), words);
}

#[test]
fn damaged_files_are_refused() {
    for (old, new, words) in [
        ("\"version\": 1,", "", "missing field `version`"),
        ("12.0", "0.1", "must rise"),
        ("12.0", "13.0", "do not follow"),
        ("\"defaults\": 10", "\"defaults\": 11", "do not follow"),
        ("\"missing\": true", "\"missing\": false", "bins has 5 values"),
    ] {
        fails(Bins::from_json(&file("bins").replace(old, new)), words);
    }
    for (old, new, words) in [
        ("271.0", "271.5", "whole"),
        ("\"rent\"", "\"own\"", "occurs twice"),
        ("\"months\"", "\"home\"", "occurs twice"),
        ("\"factor\": ", "\"factor\": -", "above 0"),
    ] {
        fails(Scorecard::from_json(&file("scorecard").replace(old, new)), words);
    }
    fails(
        MeanBins::from_json(&file("mean_bins").replace("\"rows\": 1,", "\"rows\": 0,")),
        "needs its label, rows",
    );
    fails(MeanBins::from_json(&file("bins")), "missing field");
    let json = file("bins");
    (0..json.trim_end().len()).for_each(|end| fails(Bins::from_json(&json[..end]), "json"));
}
