use cv_testkit::{Csv, close, fails, paper_data, printed, relative, seeded};
use cv_vasicek::AssetClass::{
    self, Corporate, OtherRetail, QualifyingRevolving, QualifyingTransactor, ResidentialMortgage, Sme,
    Sovereign,
};
use cv_vasicek::{Exposure, Irb, MaturityFloor, PdFloor, Scaling};
use proptest::prelude::*;

use crate::{oracle, p};

fn loan(class: AssetClass, pd: f64) -> Exposure {
    Exposure::new(class, p(pd), 0.45, 100.0).unwrap()
}

fn weight(exposure: Exposure) -> f64 {
    Irb::new().risk_weight(&exposure).unwrap()
}

#[test]
fn the_table_and_the_multiplier_of_djurovic_9_11() {
    let basis_points =
        [3, 5, 10, 25, 40, 50, 75, 100, 130, 150, 200, 250, 300, 400, 500, 600, 1000, 1500, 2000];
    let figures = "4.1491881 6.2302 10.6896 21.2975 29.9447 35.0792 46.4635 56.3989256 66.9950 73.4441 87.9350 \
                   100.6391 111.9876 131.6309 148.2221 162.5188 204.4105 235.7225 253.1188249";
    let book = basis_points.map(|bp| loan(ResidentialMortgage, f64::from(bp) / 1e4));
    book.iter().zip(figures.split(' ')).for_each(|(&loan, figure)| printed(100.0 * weight(loan), figure));
    // The paper searches multipliers in steps of 0.01, and marks a rise of 5% at 1.12.
    let multiplier = Irb::new().multiplier_for_change(&book, 0.05).unwrap();
    close(multiplier, 1.12, 0.01);
    close(Irb::new().rwa_by_multiplier(&book, &[multiplier]).unwrap()[0].change, 0.05, 1e-12);
    fails(Irb::new().multiplier_for_change(&book, 9.0), "none up to 1,000");
}

#[test]
#[ignore = "reads the papers' data"]
fn all_of_basel_2_annex_5() {
    let file = Csv::read(paper_data("basel2_risk_weights.csv"));
    let mut cells = 0;
    for column in &file.header[1..] {
        let (name, lgd) = column.split_once("_lgd").unwrap();
        let class = match name {
            "corp" => Corporate,
            "sme5m" => Sme(5.0),
            name => name.parse().unwrap(),
        };
        for (pd, figure) in file.numbers("pd_pct").into_iter().zip(file.numbers(column)) {
            let exposure =
                Exposure::new(class, p(pd / 100.0), lgd.parse::<f64>().unwrap() / 100.0, 1.0).unwrap();
            close(100.0 * weight(exposure), figure, 0.01);
            cells += 1;
        }
    }
    assert_eq!(cells, 152);
}

#[test]
fn the_other_classes_and_maturities_match_scipy() {
    for case in oracle().cases("risk_weights") {
        let class: AssetClass = case.text("class").parse().unwrap();
        assert_eq!(class.to_string(), case.text("class"));
        let exposure =
            Exposure::new(class, p(0.02), 0.4, 1.0).unwrap().maturity(case.number("maturity")).unwrap();
        relative(weight(exposure), case.number("weight"), 1e-13);
    }
    fails("shipping".parse::<AssetClass>(), "is none of corporate, sovereign");
}

#[test]
fn the_pole_of_the_maturity_adjustment_is_an_error() {
    for pd in [1e-300, 2.9e-6, 2.93e-6, 9.9e-6] {
        fails(Irb::new().risk_weight(&loan(Corporate, pd)), "apply a PD floor");
        fails(Irb::new().pd_floor(PdFloor::Basel3).rwa(&[loan(Corporate, pd), loan(Sovereign, pd)]), "pd[1]");
        assert!(weight(loan(OtherRetail, pd)) < 0.01);
    }
    assert_eq!(weight(loan(Sovereign, 0.0)), 0.0);
    let overnight = loan(Sovereign, 2e-5).maturity(0.01).unwrap();
    fails(
        Irb::new().maturity_floor(MaturityFloor::OneDay).risk_weight(&overnight),
        "positive maturity adjustment",
    );
}

#[test]
fn floors_scaling_and_default_apply_as_stated() {
    let strict = Irb::new().pd_floor(PdFloor::Basel3).scaling(Scaling::Basel2);
    for (class, floor) in
        [(Corporate, 5e-4), (QualifyingRevolving, 1e-3), (QualifyingTransactor, 5e-4), (Sovereign, 1e-4)]
    {
        relative(strict.risk_weight(&loan(class, 1e-4)).unwrap(), 1.06 * weight(loan(class, floor)), 1e-15);
    }
    close(weight(loan(Corporate, 0.3).defaulted(0.35).unwrap()), 1.25, 1e-14);
    assert_eq!(weight(loan(Corporate, 0.3).defaulted(0.5).unwrap()), 0.0);
    let at = |years: f64| loan(Corporate, 0.01).maturity(years).unwrap();
    assert_eq!((weight(at(30.0)), weight(at(0.5))), (weight(at(5.0)), weight(at(1.0))));

    let book = [at(30.0), loan(Sme(5.0), 1e-4), loan(Sme(9.0), 0.5).defaulted(0.35).unwrap()];
    let total = strict.rwa(&book).unwrap();
    assert_eq!(
        (total.pds_floored, total.maturities_bounded, total.by_class[1].count, total.exposure),
        (1, 1, 2, 300.0)
    );
    close(total.expected_loss, 0.45 + 0.0225 + 35.0, 1e-12);
    relative(total.rwa, book.iter().map(|loan| 100.0 * strict.risk_weight(loan).unwrap()).sum(), 1e-15);
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn no_weight_is_wild(exponent in -5.0..0.0, years in 0.0..40.0) {
        let weight = weight(loan(AssetClass::LargeFinancial, 10_f64.powf(exponent)).maturity(years).unwrap());
        prop_assert!((0.0..12.5 * 0.45).contains(&weight));
    }
}
