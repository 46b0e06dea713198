//! The papers' figures, through the commands.

use cv_testkit::{close, fails, paper_data, printed};
use serde_json::json;

use crate::{Desk, attempt, example, result, run, value};

/// Wehrspohn 2004, whose test has a power of 0.540 over these five years.
#[test]
fn an_asset_correlation_adds_the_optimal_test_and_two_approximations() {
    let desk = Desk::new();
    let history = |defaults: u32| {
        desk.file(
            "file.csv",
            "period,grade,pd,obligors,defaults",
            (2020..2025).map(|year| format!("{year},A,0.01,500,{defaults}")),
        )
    };
    // Doubling a PD of 1% multiplies its odds by 99/49.
    let options = json!({ "rho": 0.1, "alternative_pd": 99.0 / 49.0 });
    let report = run("pd", &history(5), options.clone());
    close(value(&report, "optimal_test_power", &[]), 0.540, 0.003);
    assert!(result(&report, "optimal_test", &[]).p_value > Some(0.05));

    let report = run("pd", &history(15), options);
    assert!(result(&report, "optimal_test", &[]).p_value < Some(0.01));
    // SciPy's norm.sf((√0.9·Φ⁻¹(0.03) − Φ⁻¹(0.01))/√0.1).
    close(
        result(&report, "vasicek_test", &[("period", "2024"), ("grade", "A")]).p_value.unwrap(),
        0.043248103794992596,
        1e-12,
    );
    fails(attempt("pd", &history(5), json!({ "theta": 0.3 })), "--theta needs --rho");
}

/// Djurovic 2025, §9.6.
#[test]
fn the_margin_on_the_central_tendency() {
    let desk = Desk::new();
    let file = desk.file(
        "file.csv",
        "period,grade,pd,obligors,defaults",
        (2015..2025).map(|year| format!("{year},A,0.05,10000000000,500000000")),
    );
    for (theta, error) in [(0.0, 0.0110127), (0.5, 0.0173193), (0.9, 0.0292685)] {
        let report = run("pd", &file, json!({ "rho": 0.1, "theta": theta, "alternative_pd": 1 }));
        close(result(&report, "central_tendency", &[]).std_error.unwrap(), error, 5e-8);
        close(value(&report, "central_tendency_margin", &[]), 1.6448536 * error, 1e-7);
    }
}

/// Djurovic 2025, §7.3, §7.5 and §7.6.
#[test]
fn the_cost_of_weaknesses() {
    let (desk, options) =
        (Desk::new(), json!({ "impacts": true, "lgd": 0.75, "asset_class": "qualifying_revolving" }));
    let scale = [
        "0.0241,170,3",
        "0.0937,118,10",
        "0.1786,274,47",
        "0.3194,100,45",
        "0.4822,91,43",
        "0.6277,196,122",
        "0.8704,51,44",
    ];
    let file = desk.file(
        "scale.csv",
        "grade,pd,obligors,defaults,exposure",
        scale.iter().zip(1..).map(|(row, grade)| format!("{grade},{row},100")),
    );
    let report = run("pd", &file, options.clone());
    close(value(&report, "merged_rwa_effect", &[]), 1115.47495 / 1105.30425 - 1.0, 1e-8);
    printed(value(&report, "realised_return", &[]), "0.0236373");

    let ranked = ["0.06,223,14", "0.13,191,24", "0.19,106,20", "0.36,230,82", "0.58,163,95", "0.75,87,65"];
    let file = desk.file(
        "ranked.csv",
        "grade,pd,obligors,defaults",
        ranked.iter().zip(1..).map(|(row, grade)| format!("{grade},{row}")),
    );
    close(value(&run("pd", &file, options), "ranking_rwa_effect", &[]), 1625.58 / 1730.1088 - 1.0, 3e-6);
    fails(attempt("pd", &file, json!({ "impacts": true })), "--lgd");
}

/// Djurovic 2025, §2.2.
#[test]
fn the_downturn_models() {
    let desk = Desk::new();
    let rates = [
        1024, 1130, 546, 295, 508, 236, 350, 285, 118, 260, 298, 251, 802, 124, 272, 493, 301, 1204, 93, 291,
    ];
    let lgds = [
        2567, 8602, 7873, 1369, 8859, 1189, 3993, 277, 568, 1833, 7202, 6871, 3832, 2953, 3627, 6349, 2993,
        4890, 1677, 3594,
    ];
    let history = |years| {
        desk.file(
            "rates.csv",
            "period,default_rate",
            rates.iter().zip(2001..).take(years).map(|(rate, year)| format!("{year},0.{rate:04}")),
        )
    };
    let file = desk.file(
        "lgds.csv",
        "period,predicted,realised",
        lgds.iter().zip(2001..).map(|(lgd, year)| format!("{year},0.4,0.{lgd:04}")),
    );
    let report = run("lgd", &file, json!({ "default_rates": history(20), "draws": 2 }));
    for (id, figure) in [
        ("recovery_mean", "0.592931"),
        ("recovery_std_dev", "0.264380"),
        ("recovery_sensitivity", "0.249150"),
    ] {
        printed(value(&report, id, &[]), figure);
    }
    close(
        value(&report, "downturn_lgd", &[("method", "vasicek")]),
        1.0 - 0.592931 + 0.264380 * 0.249150_f64.sqrt() * 3.0902323,
        3e-6,
    );
    // The four highest products of rate and LGD are those of the second, third, fifth and eighteenth year.
    close(
        value(&report, "downturn_lgd", &[("method", "high_loss")]),
        (0.8602 + 0.7873 + 0.8859 + 0.4890) / 4.0,
        1e-15,
    );
    fails(
        attempt("lgd", &file, json!({ "default_rates": history(19), "draws": 2 })),
        "no default rate for 2020",
    );
    fails(
        attempt("lgd", &example("lgd"), json!({ "default_rates": history(20), "draws": 2 })),
        "at least 5 periods",
    );
}

/// Djurovic 2025, §5.1, §4.5 and §9.15.
#[test]
#[ignore = "reads CV_DATA"]
fn the_notes_data_through_the_commands() {
    let report = run(
        "capital",
        &paper_data("concentration_portfolio.csv"),
        json!({ "lgd": 0.3, "rho": 0.05, "name_share": "0,1", "draws": 20000 }),
    );
    printed(value(&report, "partial_loss_quantile", &[("name_share", "1")]), "9269063.76");
    close(value(&report, "partial_loss_quantile", &[("name_share", "0")]), 10.23e6, 0.21e6);

    let report =
        run("benchmark", &paper_data("internal_external_ratings.csv"), json!({ "grade_order": "ascending" }));
    close(value(&report, "mean_deviation", &[]), 0.387, 1e-15);
    let report = run(
        "macro",
        &paper_data("macro_importance.csv"),
        json!({ "target": "odr", "predictors": "gdp,unemployment", "signs": "gdp=negative,unemployment=positive" }),
    );
    printed(value(&report, "coefficient", &[("factor", "gdp")]), "-0.2586861");
}

#[test]
fn a_saved_scorecard_gives_the_same_scores_and_workouts_feed_the_backtest() {
    let desk = Desk::new();
    let [card, sql, first, second, realised] =
        ["card.json", "card.sql", "first.csv", "second.csv", "realised.csv"].map(|name| desk.path(name));
    run(
        "scorecard",
        &example("borrowers"),
        json!({ "save_scorecard": card, "sql": sql, "write_sample": first }),
    );
    run("scorecard", &example("borrowers"), json!({ "apply": card, "write_sample": second }));
    assert_eq!(cv_testkit::Csv::read(first).numbers("score"), cv_testkit::Csv::read(second).numbers("score"));
    assert!(std::fs::read_to_string(sql).unwrap().contains("CASE"));

    let workout =
        run("workout", &example("cash_flows"), json!({ "discount_rate": "5%", "write_sample": realised }));
    close(
        value(&run("lgd", &realised, json!({ "draws": 2 })), "mean_realised", &[]),
        value(&workout, "mean_lgd", &[]),
        1e-14,
    );
    assert!(workout.find("realised_lgd", &[("id", "F001")]).is_some());
}
