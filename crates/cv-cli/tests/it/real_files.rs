//! The data sets of Djurovic 2025, against values computed independently with SciPy.

use cv_report::Report;
use cv_testkit::{close, paper_data, printed};

use crate::{command_in, report, whole};

fn run(arguments: &str) -> Report {
    report(&mut command_in(&paper_data(""), arguments))
}

#[test]
#[ignore = "needs CV_DATA"]
fn pd_files_need_no_flag() {
    for (file, figures) in [
        (
            "pd_development",
            "0.8096214286 0.0142709898 0.8068119048 0.0137774377 0.1572583668 0.4981637065 1.6425925522 5 0.8960512611",
        ),
        (
            "pd_current",
            "0.8283055696 0.0127754940 0.8195008174 0.0124881435 0.1434910211 0.8778249043 5.6759784337 5 0.3390347160",
        ),
    ] {
        let report = run(&format!("pd {file}.csv"));
        let [auc, by_grade, brier, jeffreys, fit] =
            ["auc", "auc_by_grade", "brier", "jeffreys", "hosmer_lemeshow"].map(|id| whole(&report, id));
        let found = [
            auc.value,
            auc.std_error,
            by_grade.value,
            by_grade.std_error,
            brier.value,
            jeffreys.p_value,
            fit.statistic,
            fit.df,
            fit.p_value,
        ];
        found.iter().zip(figures.split(' ')).for_each(|(found, figure)| printed(found.unwrap(), figure));
    }
}

#[test]
#[ignore = "needs CV_DATA"]
fn single_figures() {
    let lgd = "lgd lgd_predicted_realised.csv --column predicted=LGD_P --column realised=LGD_R";
    for (arguments, figures) in [
        ("pd german_rated.csv --column default=Creditability", &[("auc", "0.7941904762")][..]),
        ("pd pd_current.csv --reference pd_development.csv", &[("psi", "0.0062483434")]),
        (
            lgd,
            &[
                ("rmse", "0.2704063281"),
                ("spearman", "0.6260667253"),
                ("kendall", "0.4653604456"),
                ("gauc", "0.7744550913"),
            ],
        ),
    ] {
        let report = run(arguments);
        figures.iter().for_each(|(id, figure)| printed(whole(&report, id).value.unwrap(), figure));
    }
    let report = run(lgd);
    printed(whole(&report, "gauc").std_error.unwrap(), "0.0093818987");
    close(whole(&report, "t_test").p_value.unwrap(), 0.5, 1e-9);
}

#[test]
#[ignore = "needs CV_DATA"]
fn a_rating_scale_runs_as_counts() {
    let report = run("pd rating_scale.csv");
    let first = report.find("default_rate", &[("grade", "RG1")]).unwrap();
    assert_eq!((first.n, first.value), (1500, Some(0.004)));
}

#[test]
#[ignore = "needs CV_DATA"]
fn concentration_adds_to_the_tail_loss() {
    let report = run("capital concentration_portfolio.csv --lgd 0.3 --rho 0.05");
    printed(whole(&report, "expected_loss").value.unwrap(), "3244841.21");
    printed(whole(&report, "granular_loss_quantile").value.unwrap(), "9269063.76");
    let loss = whole(&report, "loss_quantile");
    close(loss.value.unwrap(), 10.23e6, 4.0 * loss.mc_error.unwrap().hypot(0.07e6));
}

#[test]
#[ignore = "needs CV_DATA"]
fn factors_are_binned_where_monobin_bins_them() {
    for (merging, bins) in [
        ("isotonic", &["< 26", "[26, 30)", "[30, 35)", ">= 35"][..]),
        ("significant", &["< 26", "[26, 35)", ">= 35"]),
    ] {
        let report = run(&format!("factors german_numeric.csv --merging {merging}"));
        let of_age = report
            .results
            .iter()
            .filter(|result| result.id == "woe" && result.scope.get("factor") == Some("age"));
        assert_eq!(of_age.map(|result| result.scope.get("bin").unwrap()).collect::<Vec<_>>(), bins);
    }
}

#[test]
#[ignore = "needs CV_DATA"]
fn a_workbook_that_lacks_its_drawing_opens() {
    assert!(run("factors german_blocks.xlsx --column default=Creditability").inputs[0].rows > 100);
}

/// `cv-suite` holds their figures to other tools; this is about finding the columns.
#[test]
#[ignore = "needs CV_DATA"]
fn migration_files_need_no_flag() {
    for file in ["rating_history", "meliora_moves", "transition_matrices", "jlt_matrix"] {
        let report = run(&format!("migration {file}.csv"));
        assert!(report.results.iter().any(|result| result.id == "migration"), "{file}");
    }
}
