//! The cost of weaknesses in RWA and in returns.

use cv_core::dist::{Beta, Continuous, Normal};
use cv_core::{Grade, Probability, Result, Significance};
use cv_mrm::*;
use cv_testkit::{Csv, close, fails, paper_data, printed, relative, seeded};
use proptest::prelude::*;

use crate::{counts, oracle, revolving_scale};

// Djurovic 2025, §7.3.
const OBLIGORS: [u64; 6] = [223, 191, 106, 230, 163, 87];
const DEFAULTS: [u64; 6] = [14, 24, 20, 82, 95, 65];

/// The IRB risk weight of revolving retail exposures at an LGD of 75%.
fn revolving(_: usize, pd: Probability) -> Result<f64> {
    let stressed =
        Normal.cdf((Normal.quantile(pd.get())? + 0.2 * Normal.quantile(0.999)?) / 0.96_f64.sqrt())?;
    Ok(12.5 * 0.75 * (stressed - pd.get()))
}

fn identity(_: usize, pd: Probability) -> Result<f64> {
    Ok(pd.get())
}

#[test]
fn ranking_matches_section_7_3() {
    let (grades, share) = (counts(&OBLIGORS, &DEFAULTS), Probability::new(0.2).unwrap());
    let exposures = OBLIGORS.map(|n| n as f64);
    let impact = ranking_impact(&grades, &exposures, share, Corrections::NearestFirst, revolving).unwrap();
    printed(impact.initial, "1730.1088");
    printed(impact.adjusted, "1625.58");
    let sizes = ["228.59", "199.82", "94.85", "225.91", "161.35", "89.48"];
    let pds = ["0.0546", "0.1035", "0.1800", "0.3433", "0.6380", "0.7742"];
    for ((grade, size), pd) in impact.grades.iter().zip(sizes).zip(pds) {
        printed(grade.adjusted_pd, pd);
        printed(grade.adjusted / revolving(0, Probability::new(grade.adjusted_pd).unwrap()).unwrap(), size);
    }
    // The paper's initial RWA comes from PDs rounded to four decimals.
    let rounded = [0.0628, 0.1257, 0.1887, 0.3565, 0.5828, 0.7471];
    printed(rwa_impact(&rounded, &rounded, &exposures, revolving).unwrap().initial, "1730.24");
}

#[test]
#[ignore = "reads CV_DATA"]
fn the_counts_of_section_7_3_are_those_of_its_data() {
    let file = Csv::read(paper_data("german_rated.csv"));
    let factor = cv_core::regression::Factor::from_labels("rating", &file.text("rating"));
    let table = WoeTable::new(&factor, &file.numbers("Creditability"), Default::default()).unwrap();
    let found: (Vec<u64>, Vec<u64>) =
        table.levels.iter().map(|level| (level.rows, level.defaults as u64)).unzip();
    assert_eq!(found, (OBLIGORS.to_vec(), DEFAULTS.to_vec()));
}

#[test]
fn correcting_everyone_gives_the_perfect_ranking() {
    for corrections in [Corrections::NearestFirst, Corrections::Proportional] {
        let all = Probability::new(1.0).unwrap();
        let impact =
            ranking_impact(&counts(&OBLIGORS, &DEFAULTS), &[1.0; 6], all, corrections, identity).unwrap();
        for (grade, pd) in impact.grades.iter().zip([0.0, 0.0, 0.0, 50.0 / 230.0, 1.0, 1.0]) {
            close(grade.adjusted_pd, pd, 1e-14);
        }
    }
}

#[test]
fn near_misses_are_used_up_before_the_rest_move_faster() {
    let grades = counts(&[20, 20, 20], &[5, 5, 10]);
    let pds = |share| {
        let share = Probability::new(share).unwrap();
        let impact = ranking_impact(&grades, &[1.0; 3], share, Corrections::NearestFirst, identity).unwrap();
        impact.grades.iter().map(|grade| grade.adjusted_pd).collect::<Vec<_>>()
    };
    // Of 25 misranked, 5 non-defaulters move from the second grade to the first at no gap.
    cv_testkit::all_close(&pds(0.2), &[5.0 / 25.0, 5.0 / 15.0, 0.5], 1e-14);
    cv_testkit::all_close(&pds(0.6), &[2.5 / 22.5, 2.5 / 17.5, 0.75], 1e-14);
}

#[test]
fn merging_matches_section_7_5() {
    let grades = revolving_scale();
    let pds: Vec<f64> = grades.iter().map(|grade| grade.pd.get()).collect();
    let merged = merge_grades(&grades, Significance::default()).unwrap();
    let impact = rwa_impact(&pds, &merged.pds, &[100.0; 7], revolving).unwrap();
    printed(impact.initial, "1105.30425");
    printed(impact.adjusted, "1115.47495");
    printed(impact.relative_change().unwrap(), "0.0092");
}

#[test]
fn only_underestimated_grades_are_raised() {
    let grades = Grade::from_columns(&[100, 100, 0], &[5, 5, 0], &[0.02, 0.1, 0.3]).unwrap();
    let impact =
        underestimation_impact(&grades, &[100.0, 200.0, 10.0], |i, pd| Ok((i + 1) as f64 * pd.get()))
            .unwrap();
    close(impact.initial, 2.0 + 40.0 + 9.0, 1e-13);
    close(impact.adjusted, 5.0 + 40.0 + 9.0, 1e-13);
    fails(underestimation_impact(&grades, &[1.0; 3], |_, _| Ok(f64::NAN)), "the risk weight is NaN");
}

#[test]
fn returns_match_quadrature_in_scipy() {
    for case in oracle().cases("pricing") {
        let pricing = Pricing::new(0.03, 0.45, case.number("elasticity")).unwrap();
        let earned = pricing.expected_return(&[case.number("pd")], &[3.0], &[case.number("error")]).unwrap();
        close(earned.value, case.number("value"), 1e-12);
        close(earned.retained, case.number("retained"), 1e-11);
    }
}

#[test]
fn returns_match_section_7_4() {
    let beta = Beta::new(0.7, 37.6).unwrap();
    let pds: Vec<f64> = (0..1000).map(|i| beta.quantile((f64::from(i) + 0.5) / 1000.0).unwrap()).collect();
    let pricing = Pricing::new(0.03, 0.45, 500.0).unwrap();
    let earned = |error| pricing.expected_return(&pds, &[1.0; 1000], &[error; 1000]).unwrap().value;
    // The paper's figures are simulated, with a number of draws that it does not give.
    for (error, paper, gain) in
        [(2.0, 0.0253, 0.0), (0.5, 0.0284, 31.05), (0.1, 0.0298, 44.85), (0.01, 0.03, 46.7)]
    {
        close(earned(error), paper, 3e-4);
        close(1e4 * (earned(error) - earned(2.0)), gain, 3.0);
    }
}

#[test]
fn returns_match_section_7_6() {
    let (grades, pricing) = (revolving_scale(), Pricing::new(0.03, 0.75, 500.0).unwrap());
    let errors = merge_grades(&grades, Significance::default()).unwrap().score_errors.unwrap();
    printed(errors[3], "0.343");
    assert_eq!(errors, [0.0, 0.0, 0.0, errors[3], errors[3], 0.0, 0.0]);
    let expected = pricing.realised_return(&grades, &[0.0; 7]).unwrap().value;
    printed(expected, "0.0236373");
    let earned = pricing.realised_return(&grades, &errors).unwrap().value;
    close(earned, oracle().number("merged_return"), 1e-12);
    // The paper's mean of 1,000 draws has a standard error of 1.3 basis points.
    close(earned, 0.0234349, 4.0 * 1.3e-4);
}

proptest! {
    #![proptest_config(seeded(100))]

    #[test]
    fn better_ranking_moves_obligors_and_loses_none(
        rows in prop::collection::vec((1..50_u64, 0..50_u64), 1..9), share in 0.0..1.0,
    ) {
        let (obligors, defaults): (Vec<u64>, Vec<u64>) = rows.iter().map(|&(good, bad)| (good + bad, bad)).unzip();
        let exposures: Vec<f64> = obligors.iter().map(|&n| n as f64).collect();
        let (grades, share) = (counts(&obligors, &defaults), Probability::new(share).unwrap());
        let weights: [fn(usize, Probability) -> Result<f64>; 2] = [identity, |_, _| Ok(1.0)];
        for weight in weights {
            let impact = ranking_impact(&grades, &exposures, share, Corrections::NearestFirst, weight).unwrap();
            relative(impact.adjusted, impact.initial, 1e-13);
        }
    }

    #[test]
    fn true_pds_earn_the_rate(pd in 0.0..1.0, lgd in 0.0..0.99, rate in 0.0..0.2) {
        let earned = Pricing::new(rate, lgd, 500.0).unwrap().expected_return(&[pd], &[1.0], &[0.0]).unwrap();
        close(earned.value, rate, 1e-13);
    }
}
