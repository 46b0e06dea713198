//! Block designs against Djurovic 2025, §8, and statsmodels.

use calamine::{Reader, Xlsx};
use cv_core::regression::Factor;
use cv_scorecard::{BlockDesign, BlockModel, Model, Specification, Unseen};
use cv_testkit::{all_close, paper_data};

use crate::{all_printed, coded, loans, option, oracle, printed_fit, same_fit};

#[test]
fn three_blocks_agree_with_statsmodels() {
    let (factors, y) = loans();
    let blocks = [&[1, 3][..], &[2], &[4, 0]]
        .map(|block| block.iter().map(|&i| factors[i].clone()).collect::<Vec<_>>());
    for case in oracle().cases("blocks") {
        let fitted = coded(option(&case, "coding")).fit_blocks(&blocks, &y, option(&case, "design")).unwrap();
        assert_eq!(fitted.blocks.len(), 3);
        for (model, expected) in fitted.blocks.iter().chain([&fitted.combined]).zip(case.cases("fits")) {
            same_fit(&model.fit, &expected);
            all_close(
                &model.log_odds(&factors, Unseen::Refuse).unwrap()[..20],
                &expected.numbers("log_odds"),
                1e-9,
            );
        }
    }
}

/// The design fitted to the workbook, whose first block all three designs share, and the factors.
fn german(design: BlockDesign) -> (BlockModel, Vec<Factor>) {
    let mut book: Xlsx<_> = calamine::open_workbook(paper_data("german_blocks.xlsx")).unwrap();
    let (data, layout) = (book.worksheet_range("db").unwrap(), book.worksheet_range("blocks").unwrap());
    let column = |name: &str| -> Vec<String> {
        let at = data.headers().unwrap().iter().position(|header| header == name).unwrap();
        data.rows().skip(1).map(|row| row[at].to_string()).collect()
    };
    let blocks = ["1", "2"].map(|block| {
        let names = layout.rows().map(|row| [0, 1].map(|i| row[i].to_string())).filter(|row| row[1] == block);
        names.map(|[name, _]| Factor::from_labels(&name, &column(&name))).collect::<Vec<_>>()
    });
    let y: Vec<bool> = column("Creditability").iter().map(|flag| flag == "1").collect();
    let (fitted, factors) =
        (Specification::default().fit_blocks(&blocks, &y, design).unwrap(), blocks.concat());
    printed_fit(
        &fitted.blocks[0].fit,
        "-0.8560 -1.0292 -1.1127 -1.1202 -0.9451 -0.9362",
        "0.0733 0.1474 0.4566 0.3503 0.4108 0.2301",
    );
    first_rows(
        &fitted.blocks[0],
        &factors,
        "0.1890835 -1.8657478 -0.6275319 -1.7645730 -1.5177348 -1.9723970",
    );
    (fitted, factors)
}

#[track_caller]
fn first_rows(model: &Model, factors: &[Factor], figures: &str) {
    all_printed(&model.log_odds(factors, Unseen::Refuse).unwrap()[..6], figures);
}

#[test]
#[ignore = "needs CV_DATA"]
fn staged_as_in_8_1() {
    printed_fit(
        &german(BlockDesign::Staged).0.combined.fit,
        "-0.0102 -0.7931 -0.7184 -1.0230 -0.5171 -0.7689 -0.5847 -0.5302",
        "0.0840 0.1054 0.1564 0.2065 0.2323 0.1998 0.2784 0.2580",
    );
}

#[test]
#[ignore = "needs CV_DATA"]
fn embedded_as_in_8_2() {
    printed_fit(
        &german(BlockDesign::Embedded).0.combined.fit,
        "-0.1409 0.8308 -0.7892 -0.7193 -0.9934 -0.5773 -0.7580 -0.6073 -0.5371",
        "0.1278 0.1240 0.1043 0.1544 0.2047 0.2341 0.1979 0.2754 0.2544",
    );
}

#[test]
#[ignore = "needs CV_DATA"]
fn ensemble_as_in_8_3() {
    let (fitted, factors) = german(BlockDesign::Ensemble);
    printed_fit(
        &fitted.blocks[1].fit,
        "-0.8466 -0.8190 -0.7712 -0.8956 -0.9264 -0.7442 -0.7465 -0.6515",
        "0.0808 0.1020 0.1487 0.1954 0.2240 0.1926 0.2659 0.2438",
    );
    first_rows(
        &fitted.blocks[1],
        &factors,
        "-0.2893572 -0.6997119 -0.9388005 -0.6997119 -0.3807266 -0.3722147",
    );
    printed_fit(&fitted.combined.fit, "0.6171 0.7812 0.9365", "0.1338 0.1198 0.0777");
}
