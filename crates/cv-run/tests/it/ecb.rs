//! The ECB's further statistics, on files small enough to count by hand.

use cv_report::Verdict;
use cv_testkit::{close, fails};
use serde_json::json;

use crate::{Desk, attempt, example, line, result, run, value};

#[test]
fn flags_exclude_customers_in_the_ecbs_order_and_a_technical_default_is_none() {
    let desk = Desk::new();
    let lines = [
        "A,0.1,1,1,1,0,0,0",
        "B,0.3,0,1,0,0,1,0",
        "A,0.1,1,0,1,0,0,0",
        ",,1,0,0,1,0,0",
        "A,0.1,1,0,0,0,0,1",
        "A,0.1,0,0,0,0,1,0",
        "A,0.1,0,0,0,0,0,0",
        "B,0.3,1,0,0,0,1,0",
        "B,0.3,0,0,0,0,0,0",
        "B,0.3,1,0,0,0,0,0",
    ];
    let file = desk.file("file.csv", "grade,pd,default,old,parent,fault,manual,error", lines);
    let columns = json!({ "outdated": "old", "transferred": "parent", "deficient": "fault", "overridden": "manual", "technical_default": "error" });
    let report = run("pd", &file, json!({ "columns": columns, "ecb": desk.path("ecb.xlsx") }));
    for (flag, share) in [
        ("outdated", 0.2),
        ("transferred", 0.1),
        ("deficient", 0.1),
        ("overridden", 2.0 / 6.0),
        ("technical_default", 1.0 / 6.0),
    ] {
        assert_eq!(value(&report, "flagged_share", &[("flag", flag)]), share, "{flag}");
    }
    assert_eq!(
        ["flagged_mean_pd", "flagged_defaults"].map(|id| value(&report, id, &[("flag", "outdated")])),
        [0.2, 1.0]
    );
    assert_eq!((result(&report, "defaults", &[]).n, value(&report, "defaults", &[])), (6, 2.0));
    assert_eq!(report.inputs[0].steps.iter().map(|step| step.rows).collect::<Vec<_>>(), [10, 8, 7, 6, 6]);
    fails(
        attempt("pd", &file, json!({ "columns": { "outdated": "old" } })),
        "data row 4 has none, and no flag excludes it",
    );
}

#[test]
fn the_elbe_is_tested_at_each_time_in_default() {
    let desk = Desk::new();
    let lines = [
        "0,0.3,0.2,0.5",
        "0,0.3,0.4,0.5",
        "0,0.3,0.3,0.2",
        "1,0.5,0.1,0.6",
        "1,0.5,0.2,0.6",
        "1,0.5,0.3,0.9",
    ];
    let file = desk.file("file.csv", "years,predicted,realised,other", lines);
    let options = |parameter| json!({ "parameter": parameter, "columns": { "years_in_default": "years", "counterpart": "other" }, "ecb": desk.path("ecb.xlsx") });
    let (elbe, later) = (run("lgd", &file, options("elbe")), [("years_in_default", "1")]);
    // The errors −0.4, −0.3 and −0.2 give t = −3√3, and with two degrees of freedom P(|T| > t) = 1 − t/√(2 + t²).
    let two_sided = 1.0 - (27.0_f64 / 29.0).sqrt();
    close(result(&elbe, "t_test", &later).p_value.unwrap(), two_sided, 1e-12);
    close(value(&elbe, "mean_counterpart", &later), 0.7, 1e-15);
    assert_eq!(result(&elbe, "t_test", &[]).n, 3);
    close(
        result(&run("lgd", &file, options("lgd-in-default")), "t_test", &later).p_value.unwrap(),
        1.0 - two_sided / 2.0,
        1e-12,
    );
    fails(
        attempt("lgd", &file, json!({ "parameter": "elbe", "ecb": desk.path("ecb.xlsx") })),
        "years_in_default",
    );

    let columns = json!({ "predicted": "elbe", "years_in_default": "years" });
    let report = run("lgd", &example("elbe"), json!({ "parameter": "elbe", "columns": columns, "draws": 2 }));
    assert_eq!(report.findings.unwrap()[0].title, "The ELBE estimates are too low after 3 years in default");
}

#[test]
fn a_ccf_has_its_distribution_and_direct_eads_are_tested_apart() {
    let desk = Desk::new();
    let lines = [
        "0.5,0,100,floored",
        "0.5,0.2,100,",
        "0.5,0.6,200,",
        "0.5,1,600,",
        "0.5,40,1,outlier",
        ",0.3,10,missing",
        "100,110,0,direct",
        "200,230,0,direct",
    ];
    let derive = json!({ "floored": "COALESCE(kind, '') = 'floored'", "outlier": "COALESCE(kind, '') = 'outlier'", "missing_estimate": "predicted IS NULL", "direct_ead": "COALESCE(kind, '') = 'direct'" });
    let options = json!({ "parameter": "ccf", "derive": derive, "columns": { "undrawn": "undrawn" }, "ecb": desk.path("ecb.xlsx") });
    let report = run("lgd", &desk.file("file.csv", "predicted,realised,undrawn,kind", lines), options);
    for (flag, share) in [("outlier", 0.125), ("missing_estimate", 0.125), ("direct_ead", 2.0 / 6.0)] {
        assert_eq!(value(&report, "flagged_share", &[("flag", flag)]), share);
    }
    for (quantile, expected) in [("0", 0.0), ("0.25", 0.15), ("0.5", 0.4), ("0.9", 0.88), ("1", 1.0)] {
        close(value(&report, "realised_quantile", &[("quantile", quantile)]), expected, 1e-15);
    }
    close(value(&report, "weighted_realised", &[]), 0.74, 1e-15);
    assert_eq!([value(&report, "floored_share", &[]), value(&report, "floor", &[])], [0.25, 0.0]);
    // The errors 10 and 30 give t = 2 with one degree of freedom.
    close(
        result(&report, "direct_ead_test", &[("flag", "direct_ead")]).p_value.unwrap(),
        0.5 - 2_f64.atan() / std::f64::consts::PI,
        1e-12,
    );
}

#[test]
fn the_application_portfolio_counts_missing_estimates_and_leaves_them_out_of_the_psi() {
    let desk = Desk::new();
    let lines = [
        "2023,P1,0.1",
        "2023,P2,0.22",
        "2023,,",
        "2024,P1,0.1",
        "2024,P1,0.1",
        "2024,P1,0.1",
        "2024,P2,0.22",
    ];
    let portfolio = desk.file("live.csv", "period,pool,lgd_est", lines);
    let report = run(
        "lgd",
        &example("lgd"),
        json!({ "portfolio": portfolio, "extra_columns": { "predicted": "lgd_est" }, "draws": 2 }),
    );
    assert_eq!(
        value(&report, "portfolio_missing_share", &[("sample", "portfolio"), ("period", "2023")]),
        1.0 / 3.0
    );
    close(value(&report, "portfolio_psi", &[("sample", "portfolio")]), 0.25 * 3_f64.ln(), 1e-15);
    fails(attempt("lgd", &example("lgd"), json!({ "portfolio": example("lgd"), "draws": 2 })), "two periods");
}

#[test]
fn slots_are_backtested_and_their_customers_followed() {
    let desk = Desk::new();
    let history = (2019..2023).flat_map(|year| {
        (0..50).map(move |id| format!("{},{year},Good,5,1,{}", 100 * year + id, u8::from(id < 2)))
    });
    // The first customer's facilities average 2 years, and are extended to 2.25.
    let start = [
        "1,2023,2,1,300,0",
        "1,2023,2,5,100,0",
        "2,2023,2,2,1,0",
        "3,2023,2,1,1,1",
        "4,2023,2,3,1,0",
        "5,2023,5,4,1,0",
    ];
    let end = ["1,2024,2,2.25,1,", "2,2024,3,4,1,", "5,2024,4,3,1,"];
    let file = desk.file(
        "slots.csv",
        "id,period,slot,maturity,exposure,default",
        history.chain(start.into_iter().chain(end).map(String::from)),
    );
    let closed = desk.file("closed.csv", "slot,realised,expected_loss", ["2,0.2,0.008", "2,0.6,0.004"]);
    let report = run("slotting", &file, json!({ "recoveries": closed, "ecb": desk.path("ecb.xlsx") }));

    let (rate, loss, b) = ((4.0 * 0.04 + 0.25) / 5.0_f64, 0.4_f64, 0.04);
    let a = rate * (1.0 - rate) * (4.0 / 50.0 + 0.25) / 25.0;
    let z = (rate * loss - 0.006) / (a * b + rate * rate * b + loss * loss * a).sqrt();
    close(result(&report, "slot_test", &[("grade", "Good")]).statistic.unwrap(), z, 1e-12);
    assert_eq!(result(&report, "slot_test", &[("grade", "Weak")]).verdict, Verdict::Undefined);
    assert_eq!(
        ["short_loans", "extended", "extended_still_short"].map(|id| value(&report, id, &[])),
        [3.0, 2.0 / 3.0, 1.0 / 3.0]
    );
    for (from, to) in [
        ("Good", "Good"),
        ("Good", "Satisfactory"),
        ("Good", "Default"),
        ("Good", "Relationship ended"),
        ("Default", "Weak"),
    ] {
        assert_eq!(value(&report, "moves", &[("from", from), ("to", to)]), 1.0);
    }
    assert_eq!(line(&run("slotting", &file, json!({})), "level").verdict, Verdict::Undefined);
    fails(attempt("slotting", &example("loans"), json!({})), "is no slot");
}

#[test]
fn what_the_tables_cannot_be_made_of_is_refused() {
    let desk = Desk::new();
    let (ecb, other) = (desk.path("ecb.xlsx"), desk.path("other.xlsx"));
    run("vasicek", &example("default_history"), json!({ "xlsx": other }));
    for (options, words) in [
        (json!({ "ecb_template": other }), "--ecb-template needs --ecb"),
        (json!({ "ecb": ecb, "ecb_template": other, "draws": 2 }), "not the ECB's LGD template"),
        (json!({ "ecb": ecb, "ecb_template": example("lgd") }), "no xlsx workbook"),
        (json!({ "ecb": other, "ecb_template": other }), "would overwrite"),
        (
            json!({ "ecb": ecb, "ecb_template": other, "parameter": "ccf", "draws": 2 }),
            "only the ECB's template for the LGD",
        ),
        (json!({ "ecb": ecb, "columns": { "weight": "exposure" } }), "sampling weights"),
    ] {
        fails(attempt("lgd", &example("lgd"), options), words);
    }
    fails(attempt("pd", &example("loans"), json!({ "ecb": ecb, "columns": { "grade": "" } })), "need grades");
    assert!(!ecb.exists());
}
