use cv_report::Verdict::{Amber, Green, Info, Red, Undefined};
use cv_suite::{BenchmarkValidation, Validation};
use cv_testkit::{close, fails, paper_data, printed, relative};

use crate::common::*;

fn ordered(order: &str) -> BenchmarkValidation {
    options!(BenchmarkValidation { grade_order: Some(order.parse().unwrap()) })
}

fn deviation(validation: &BenchmarkValidation, pairs: &str) -> cv_core::Result<f64> {
    let report = run(validation, &format!("internal,external\n{}\n", pairs.replace(' ', "\n")))?;
    Ok(value(&report, "mean_deviation", &[]))
}

/// SciPy's `kendalltau`, `somersd` and `binomtest`.
#[test]
fn the_example_matches_scipy() {
    let report = run(&BenchmarkValidation::default(), &example("ratings.csv")).unwrap();
    close(value(&report, "kendall", &[]), 0.7858617053229686, 1e-14);
    close(value(&report, "somers_d", &[]), 0.787424852462633, 1e-14);
    close(value(&report, "mean_deviation", &[]), -0.42, 1e-15);
    close(value(&report, "tendency", &[("side", "optimistic")]), 208.0 / 450.0, 1e-15);
    relative(p_value(&report, "tendency_test", &[]), 1.3166654262801815e-9, 1e-10);
    relative(
        p_value(&report, "tendency_holm", &[("segment", "Real estate")]),
        3.0 * 5.628535767511063e-18,
        1e-10,
    );
    relative(
        p_value(&report, "tendency_holm", &[("segment", "Corporates")]),
        2.0 * 0.16223939014403305,
        1e-10,
    );
    says(&report, "optimism", Red, "It is more often optimistic");
    says(&report, "segments", Red, "in Real estate (");
}

/// Djurovic 2025, §4.4 and §4.5.
#[test]
#[ignore = "needs CV_DATA"]
fn the_notes_figures() {
    let validation = ordered("ascending");
    let table = reader().open(paper_data("internal_external_ratings.csv"), &validation.schema()).unwrap();
    let report = run_on(&validation, &table).unwrap();
    let mean = find(&report, "mean_deviation", &[]);
    close(mean.value.unwrap(), 0.387, 1e-15);
    assert_eq!((mean.lower, mean.upper), (Some(0.265), Some(0.509)));
    let worse = find(&report, "tendency", &[("side", "pessimistic")]);
    assert_eq!(worse.value, Some(0.478));
    printed(worse.lower.unwrap(), "0.4404176");
    printed(worse.upper.unwrap(), "0.5158332");
    says(&report, "optimism", Green, "no evidence");
    says(&report, "deviation", Info, "the more pessimistic");
}

#[test]
fn a_grade_that_nobody_has_still_counts_as_a_notch() {
    let letters = BenchmarkValidation::default();
    assert_eq!(deviation(&letters, "BBB+,Baa1 BB-,Baa3"), Ok(1.5));
    assert_eq!(deviation(&letters, "AAA,BB AAA,AAA"), Ok(-2.0));
    assert_eq!(deviation(&letters, "CC,CCC-"), Ok(1.0));
    assert_eq!(deviation(&ordered("ascending"), "R1,R9 R1,R1"), Ok(-4.0));
    assert_eq!(deviation(&ordered("descending"), "1,9 1,1"), Ok(4.0));
    assert_eq!(deviation(&ordered("good,fair,poor"), "poor,good"), Ok(2.0));
    // These letters are a bank's own, and no agency's A and B.
    assert_eq!(deviation(&ordered("ascending"), "B,A A,A"), Ok(0.5));
}

#[test]
fn unknown_grades_and_directions_are_refused() {
    let letters = BenchmarkValidation::default();
    fails(deviation(&letters, "1,2 2,2"), "--grade-order ascending");
    fails(deviation(&letters, "AA,NR BB,BB"), "lacks \"NR\"; leave out unrated obligors with --where");
    fails(deviation(&ordered("ascending"), "1,AA 2,BB"), "--master-scale");
    fails(deviation(&ordered("ascending"), "1,NR 2,2 3,1"), "\"NR\" has no place");
    fails(deviation(&ordered("ascending"), "R1,G1 R2,G2"), "no grade in common");
    fails(deviation(&ordered("ascending"), "1,500"), "499 notches");
    fails(deviation(&ordered("A,B"), "A,C"), "does not list the grade \"C\"");
}

#[test]
fn the_verdicts_claim_no_more_than_the_pairs_show() {
    let report = |rows: &str| run(&ordered("ascending"), &format!("internal,external\n{rows}")).unwrap();
    says(&report("1,1\n2,2\n"), "optimism", Info, "the same for every obligor");
    says(&report("1,1\n1,2\n"), "agreement", Undefined, "Not tested");
    says(&report("1,1\n1,2\n2,1\n2,2\n"), "agreement", Amber, "do not show");
    says(&report(&"1,3\n2,2\n3,1\n".repeat(5)), "agreement", Red, "opposite directions");
    // Five of five is 1/32.
    let five = report(&"1,2\n".repeat(5));
    close(p_value(&five, "tendency_test", &[]), 1.0 / 32.0, 1e-15);
    says(&five, "optimism", Amber, "It is more often");
}

#[test]
fn an_obligor_counts_once() {
    let rows = "id,period,internal,external\n1,2023,1,2\n2,2023,1,2\n1,2024,2,1\n2,2024,1,2\n";
    let report = run(&ordered("ascending"), rows).unwrap();
    assert_eq!(find(&report, "tendency_test", &[]).verdict, Undefined);
    assert_eq!(find(&report, "mean_deviation", &[]).lower, None);
    close(p_value(&report, "tendency_test", &[("period", "2024")]), 0.75, 1e-15);
    says(&report, "optimism", Green, "50.00%");

    let rows = "id,rater,internal,external\n1,X,1,2\n2,X,1,2\n1,Y,1,1\n2,Y,1,2\n";
    let report = run(&ordered("ascending"), rows).unwrap();
    says(&report, "optimism", Undefined, "several rows");
    close(p_value(&report, "tendency_holm", &[("rater", "X")]), 0.5, 1e-15);
}

#[test]
fn pds_are_mapped_to_a_master_scale() {
    let validation = BenchmarkValidation::default();
    let on = |scale: &str| {
        let table = read("pd,external\n0.0019,A\n0.0021,A\n0.03,B\n", &validation.schema());
        let scale = read(scale, &BenchmarkValidation::master_scale_schema());
        run_on(&validation, &related(table, BenchmarkValidation::MASTER_SCALE, scale))
    };
    // The geometric middle of A and B is 0.002.
    let report = on("grade,pd\nC,0.016\nA,0.001\nB,0.004\n").unwrap();
    close(value(&report, "mean_deviation", &[]), 2.0 / 3.0, 1e-15);
    close(value(&report, "mapped_mean_pd", &[]), 0.007, 1e-15);
    fails(on("grade,pd\nA,0.001\n"), "lacks the external grade \"B\"");
    fails(on("grade,pd\nA,0.001\nB,0.001\n"), "a PD of its own");
    fails(run(&validation, "pd,external\n0.1,A\n"), "--master-scale");
}

#[test]
fn a_challenger_that_follows_the_benchmark_is_found() {
    let row = |i: u32| format!("{},{},0.{}\n", 1 + (i % 5 + i % 3) / 2, 1 + i % 5, 1 + i % 5);
    let rows: String = (0..150).map(row).collect();
    let report = run(&ordered("ascending"), &format!("internal,external,challenger\n{rows}")).unwrap();
    // The challenger's own Somers' D is 1.
    close(value(&report, "challenger_difference", &[]), value(&report, "somers_d", &[]) - 1.0, 1e-14);
    says(&report, "challenger", Red, "The challenger follows");
    fails(run(&ordered("ascending"), "internal,external,challenger\n1,1,600\n"), "--percent challenger");
}

#[test]
fn the_optimistic_peer_stands_out() {
    let validation = BenchmarkValidation::default();
    let report = run(&validation, &example("peers.csv")).unwrap();
    // pandas: the mean gap to the median of the others' log-odds.
    close(value(&report, "peer_deviation", &[("rater", "Bank F")]), -0.6421300311811539, 1e-14);
    says(&report, "outliers", Info, "Bank F (optimistic) stands out");
    fails(run(&validation, "id,rater,pd\nx,A,0.1\nx,A,0.2\n"), "gives x a second PD");
    fails(run(&validation, "id,rater,pd\nx,A,0.1\nx,B,0\n"), "data row 2 has no log-odds");
    fails(run(&validation, "id,rater,pd\nx,A,0.1\ny,B,0.1\n"), "no obligor has two raters");
}
