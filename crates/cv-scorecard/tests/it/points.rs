//! Scaling against Djurovic 2025, §9.24.

use cv_core::regression::Factor;
use cv_scorecard::{BlockDesign, Coding, Model, Rounding, Scale, Scorecard, Unseen};
use cv_testkit::{Csv, all_close, close, paper_data, printed};

use crate::{CODINGS, all_printed, coded, factor, loans, p, printed_fit};

fn usual() -> Scale {
    Scale::doubling(600.0, 50.0, 20.0).unwrap()
}

#[test]
fn the_printed_scale() {
    printed(usual().factor(), "28.85");
    printed(usual().offset(), "487.12");
}

/// The model of the paper's data, its whole points, and the scores of the 19 patterns that it lists.
fn german(coding: Coding, scale: Scale) -> (Model, Vec<f64>, Vec<f64>) {
    let data = Csv::read(paper_data("german_model_shift.csv"));
    let factors = ["Account_Balance", "Maturity"].map(|name| Factor::from_labels(name, &data.text(name)));
    let model = coded(coding).fit(&factors, &data.flags("Creditability")).unwrap();
    let card = Scorecard::new(&model, scale, Rounding::Whole).unwrap();
    let points = card.characteristics().iter().flat_map(|c| &c.attributes).map(|a| a.points).collect();
    let rows = [
        (&factors[0], [0, 0, 1, 0, 3, 1, 1, 1, 3, 2, 2, 3, 3, 3, 2, 1, 2, 0, 0]),
        (&factors[1], [2, 1, 1, 0, 2, 2, 4, 3, 1, 3, 2, 3, 4, 0, 1, 0, 0, 4, 3]),
    ];
    let rows = rows.map(|(f, codes)| Factor::new(f.name(), f.levels().to_vec(), codes.to_vec()).unwrap());
    (model, points, card.scores(&rows, Unseen::Refuse).unwrap())
}

#[test]
#[ignore = "needs CV_DATA"]
fn the_printed_woe_scorecard() {
    let (model, points, scores) = german(Coding::Woe, usual());
    printed_fit(&model.fit, "-0.8470 -0.9913 -0.9774", "0.0774 0.0976 0.1489");
    assert_eq!(points, [232, 244, 267, 289, 293, 266, 253, 241, 224].map(f64::from));
    all_printed(&scores, "485 498 510 525 542 497 468 485 555 508 520 530 513 582 533 537 560 456 473");
}

#[test]
#[ignore = "needs CV_DATA"]
fn the_printed_dummy_scorecard() {
    let (model, points, scores) = german(Coding::Dummy, Scale::new(0.0, 10_000.0).unwrap());
    printed_fit(
        &model.fit,
        "-1.3234 -0.5064 -1.0873 -2.0194 0.9783 1.4282 1.8817 2.4041",
        "0.3720 0.1809 0.3332 0.2029 0.3873 0.3809 0.4248 0.4491",
    );
    assert_eq!(points, [6617, 11681, 17490, 26811, 6617, -3166, -7665, -12200, -17424].map(f64::from));
    all_printed(
        &scores,
        "-1048 3451 8515 13234 19146 4016 -5743 -519 23645 5290 9825 14611 9387 33428 14324 18298 \
         24107 -10807 -5583",
    );
}

#[test]
fn points_sum_to_the_score_of_every_coding_and_design() {
    let (factors, y) = loans();
    let mut with_unseen = factors.clone();
    with_unseen[1] = factor("1", (0..900).map(|row| row % 5));
    for specification in CODINGS.map(coded) {
        let designs = [BlockDesign::Staged, BlockDesign::Embedded, BlockDesign::Ensemble];
        let blocks = designs
            .map(|d| specification.fit_blocks(&[&factors[..2], &factors[2..]], &y, d).unwrap().combined);
        for model in blocks.iter().chain([&specification.fit(&factors, &y).unwrap()]) {
            for unseen in [Unseen::Neutral, Unseen::Riskiest] {
                let pds = model.pds(&with_unseen, unseen).unwrap();
                let scores: Vec<f64> = pds.iter().map(|&pd| usual().score(p(pd)).unwrap()).collect();
                let sums = |rounding| {
                    Scorecard::new(model, usual(), rounding).unwrap().scores(&with_unseen, unseen).unwrap()
                };
                all_close(&sums(Rounding::Exact), &scores, 1e-11);
                all_close(&sums(Rounding::Whole), &scores, 0.5 * 6.0);
                close(usual().pd(scores[0]).unwrap().get(), pds[0], 1e-14);
            }
        }
    }
}
