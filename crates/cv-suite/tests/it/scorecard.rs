use cv_core::Direction;
use cv_core::table::{Role, Table};
use cv_report::Report;
use cv_report::Verdict::{Green, Info, Red, Undefined};
use cv_suite::{BlockDesign, Coding, Policy, Product, Rounding, ScorecardValidation, Unseen, Validation};
use cv_testkit::{all_close, close, fails, on_threads, paper_data, printed};

use crate::common::*;

/// Bin a has odds of 4 and bin b of 1, so that they lie two doublings apart.
fn two_bins() -> String {
    format!(
        "x,default\n{}{}{}{}",
        "a,0\n".repeat(80),
        "a,1\n".repeat(20),
        "b,0\n".repeat(50),
        "b,1\n".repeat(50)
    )
}

fn on_all_rows() -> ScorecardValidation {
    options!(ScorecardValidation { hold_out: 0.0, base_odds: 1.0, rounding: Rounding::Exact })
}

fn produce(validation: &ScorecardValidation, text: &str) -> cv_core::Result<Product> {
    let product = validation.produce(&read(text, &validation.schema()), None, &Policy::default())?;
    check(validation, &product.report);
    Ok(product)
}

fn applying(product: &Product) -> ScorecardValidation {
    options!(ScorecardValidation { saved: Some(product.texts[ScorecardValidation::JSON].clone()) })
}

fn scores(product: &Product) -> &[f64] {
    product.sample.as_ref().unwrap().numbers(Role::Score).unwrap()
}

#[test]
fn one_factor_reproduces_its_bins_odds() {
    let product = produce(&on_all_rows(), &two_bins()).unwrap();
    close(value(&product.report, "points", &[("factor", "x"), ("bin", "a")]), 640.0, 1e-9);
    close(value(&product.report, "points", &[("factor", "x"), ("bin", "b")]), 600.0, 1e-9);
    close(product.sample.as_ref().unwrap().numbers(Role::Pd).unwrap()[0], 0.2, 1e-12);
    says(&product.report, "discrimination", Undefined, "no rows are held out");
    assert!(product.texts[ScorecardValidation::SQL].contains("IN ('a')"));
}

#[test]
fn the_rebuilt_model_beats_one_that_lacks_a_factor() {
    let validation = ScorecardValidation::default();
    let product = produce(&validation, &example("borrowers.csv")).unwrap();
    says(&product.report, "challenger", Red, "The scorecard ranks better");
    says(&product.report, "discrimination", Green, "On 1,500 held-out rows");

    // Both AUCs by counting pairs among the rows that the sample marks as held out.
    let sample = product.sample.as_ref().unwrap();
    let (defaults, parts) = (sample.flags(Role::Default).unwrap(), sample.labels(Role::Segment).unwrap());
    for (id, role, sign) in [("auc", Role::Score, -1.0), ("auc_bank", Role::Challenger, 1.0)] {
        let risks = |default| {
            let rows = (0..sample.rows()).filter(|&row| parts.codes()[row] == 1 && defaults[row] == default);
            Vec::from_iter(rows.map(|row| sign * sample.numbers(role).unwrap()[row]))
        };
        let (bad, good) = (risks(true), risks(false));
        let pairs =
            bad.iter().flat_map(|a| good.iter().map(move |b| f64::from(a > b) + 0.5 * f64::from(a == b)));
        close(value(&product.report, id, &[]), pairs.sum::<f64>() / (bad.len() * good.len()) as f64, 1e-13);
    }
    assert_eq!(
        on_threads(1, || produce(&validation, &example("borrowers.csv"))).unwrap().report,
        product.report
    );
}

#[test]
fn an_obligors_rows_are_held_out_together() {
    let rows: String =
        (0..600).map(|i| format!("{},{},{}\n", i / 3, i % 2, u8::from(i % 4 == 1 || i % 20 == 0))).collect();
    let product = produce(&ScorecardValidation::default(), &format!("id,x,default\n{rows}")).unwrap();
    let parts = product.sample.as_ref().unwrap().labels(Role::Segment).unwrap().codes();
    assert!(parts.chunks(3).all(|rows| rows == [rows[0]; 3]) && parts.contains(&0) && parts.contains(&1));
}

#[test]
fn a_saved_scorecard_gives_the_same_scores() {
    let built =
        produce(&options!(ScorecardValidation { rounding: Rounding::Exact }), &example("borrowers.csv"))
            .unwrap();
    let applied = produce(&applying(&built), &example("borrowers.csv")).unwrap();
    assert_eq!((scores(&applied), &applied.texts), (scores(&built), &built.texts));
}

#[test]
fn new_rows_need_no_outcomes_and_unseen_values_are_counted() {
    let mut validation = applying(&produce(&on_all_rows(), &two_bins()).unwrap());
    let product = produce(&validation, "x\nb\nc\n").unwrap();
    // Without evidence a row has the odds of the whole sample.
    all_close(scores(&product), &[600.0, 600.0 + 20.0 * (130.0_f64 / 70.0).log2()], 1e-9);
    warns(&product.report, "neutral points in x (1 row)");
    says(&product.report, "discrimination", Undefined, "no outcomes");
    validation.unseen = Unseen::Refuse;
    fails(produce(&validation, "x\nb\nc\n"), "never saw c in x");
}

#[test]
fn a_later_sample_shows_the_shift() {
    let validation = on_all_rows();
    let later = format!(
        "x,default\n{}{}{}{}",
        "a,0\n".repeat(16),
        "a,1\n".repeat(4),
        "b,0\n".repeat(120),
        "b,1\n".repeat(60)
    );
    let [table, reference] = [later, two_bins()].map(|text| read(&text, &validation.schema()));
    let report = validation.run(&table, Some(&reference), &Policy::default()).unwrap();
    check(&validation, &report);
    close(value(&report, "psi", &[("factor", "x")]), 0.4 * 9.0_f64.ln(), 1e-14);
    close(value(&report, "psi", &[]), 0.4 * 9.0_f64.ln(), 1e-14);
    // The odds of b have doubled, and it holds nine rows in ten.
    close(value(&report, "refitted_points", &[("factor", "x"), ("bin", "b")]), 620.0, 1e-8);
    close(value(&report, "refit_shift", &[]), 18.0, 1e-8);
    says(&report, "factor stability", Red, "x has shifted");
}

#[test]
fn bad_input_is_refused_by_name() {
    let stated = |names| options!(ScorecardValidation { predictors: strings(names), hold_out: 0.0 });
    let twins: String = two_bins().lines().skip(1).map(|row| format!("{},{row},1\n", &row[..1])).collect();
    let twins = format!("y,x,default,one\n{twins}");
    fails(run(&stated("x,y"), &twins), "collinear columns");
    fails(run(&stated("x,one"), &twins), "\"one\" cannot be binned");
    fails(run(&on_all_rows(), "x,default\na,0\nb,0\n"), "no defaults");
    fails(run(&on_all_rows(), "x\na\nb\n"), "no outcomes");
    fails(run(&options!(ScorecardValidation { hold_out: 30.0 }), &twins), "--hold-out");
    fails(run(&options!(ScorecardValidation { saved: Some("{}".into()) }), &twins), "no scorecard");
    let numeric = produce(&on_all_rows(), &two_bins().replace("a,", "1,").replace("b,", "2,")).unwrap();
    fails(run(&applying(&numeric), &two_bins()), "holds text");
    let noise = run(&on_all_rows(), &format!("x,default\n{}", "a,0\na,1\nb,0\nb,1\n".repeat(50))).unwrap();
    says(&noise, "scorecard", Undefined, "No factor");
}

fn of_notes(file: &str, validation: &ScorecardValidation) -> Report {
    let reader = reader().column(Role::Default, "Creditability");
    let table: Table = reader.open(paper_data(file), &validation.schema()).unwrap();
    run_on(validation, &table).unwrap()
}

fn as_binned(predictors: &str) -> ScorecardValidation {
    options!(ScorecardValidation { predictors: strings(predictors), binned: true, hold_out: 0.0 })
}

fn values(report: &Report, id: &str) -> Vec<f64> {
    report.results.iter().filter(|result| result.id == id).map(|result| result.value.unwrap()).collect()
}

/// Djurovic 2025, §9.24 and §7.1.
#[test]
#[ignore = "needs CV_DATA"]
fn the_notes_points_and_shifts() {
    let mut validation = as_binned("Account_Balance,Maturity");
    validation.transfer = "Account_Balance:04:01:0.4".parse().ok();
    let report = of_notes("german_model_shift.csv", &validation);
    assert_eq!(values(&report, "points"), [232, 244, 267, 289, 293, 266, 253, 241, 224].map(f64::from));
    all_close(&values(&report, "coefficient"), &[-0.8470, -0.9913, -0.9774], 5e-5);
    let refit = [-0.0157966, -0.0055888, 0.0052486, -0.0042209, 0.0048428, 0.0165172, 0.0150324, 0.0923093];
    all_close(&values(&report, "coefficient_shift"), &refit, 5e-8);
    printed(values(&report, "coefficient_shift_first_order")[7], "0.0958778");
    validation.coding = Coding::Dummy;
    let dummies = [-1.3234, -0.5064, -1.0873, -2.0194, 0.9783, 1.4282, 1.8817, 2.4041];
    all_close(&values(&of_notes("german_model_shift.csv", &validation), "coefficient"), &dummies, 5e-5);
}

/// §7.2, where the first weight of evidence of maturity goes from 1.31 to 1.23.
#[test]
#[ignore = "needs CV_DATA"]
fn the_notes_replication() {
    let mut validation = as_binned("Maturity,Amount,Age");
    validation.rebuilds = 1;
    let report = of_notes("german_woe_3_factors.csv", &validation);
    all_close(&values(&report, "coefficient"), &[-0.85, -0.83, -0.49, -1.05], 0.005);
    close(value(&report, "woe_drift", &[("factor", "Maturity")]), 1.31 - 1.23, 0.01);
}

/// §8.1 and §8.3.
#[test]
#[ignore = "needs CV_DATA"]
fn the_notes_blocks() {
    let blocks = [
        "Duration,Installment,Gender_Marital_Status,Guarantors,Age",
        "Account_Balance,Payment_Status,Purpose,Credit_Amount,Savings,Employment,Available_Asset",
    ];
    let mut validation =
        options!(ScorecardValidation { blocks: blocks.map(strings).to_vec(), binned: true, hold_out: 0.0 });
    let staged = [-0.0102, -0.7931, -0.7184, -1.0230, -0.5171, -0.7689, -0.5847, -0.5302];
    all_close(&values(&of_notes("german_blocks.xlsx", &validation), "coefficient"), &staged, 5e-5);
    validation.block_design = BlockDesign::Ensemble;
    all_close(
        &values(&of_notes("german_blocks.xlsx", &validation), "coefficient"),
        &[0.6171, 0.7812, 0.9365],
        5e-5,
    );
}

/// §9.12.
#[test]
#[ignore = "needs CV_DATA"]
fn the_notes_third_parties() {
    let validation = options!(ScorecardValidation {
        third_party: Some("gr_score".into()),
        score_direction: Some(Direction::HigherIsSafer)
    });
    let reader = reader().column(Role::Score, "ss_score");
    let report = run_on(
        &validation,
        &reader.open(paper_data("third_party_scores.csv"), &validation.schema()).unwrap(),
    )
    .unwrap();
    printed(value(&report, "third_party_support", &[]), "0.6962442");
    printed(value(&report, "third_party_drag", &[]), "0.7640715");
    says(&report, "third parties", Info, "69.62%");
}
