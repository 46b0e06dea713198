//! Portfolios on which a careless report would mislead.

use cv_report::{Report, SummaryLine, Verdict};
use cv_testkit::{close, relative};

use crate::{Desk, whole};

const COUNTS: &str = "grade,obligors,defaults,pd\n";

fn line<'a>(report: &'a Report, area: &str) -> &'a SummaryLine {
    report.summary.iter().find(|line| line.area == area).unwrap()
}

#[track_caller]
fn warns(report: &Report, words: &str) {
    assert!(report.warnings.iter().any(|warning| warning.contains(words)), "{:?}", report.warnings);
}

fn rows(header: &str, count: usize, row: impl Fn(usize) -> String) -> String {
    (0..count).fold(format!("{header}\n"), |text, i| text + &row(i) + "\n")
}

#[test]
fn an_empty_grade_counts_in_the_concentration() {
    let desk = Desk::with("file", format!("{COUNTS}4,200,4,0.02\n5,400,9,0.03\n6,200,9,0.04\n"));
    desk.write("all", rows(COUNTS.trim(), 8, |i| format!("{},100,2,0.0{}", i + 1, i + 1)));
    for option in ["--reference all", "--grade-order 1,2,3,4,5,6,7,8"] {
        let index = whole(&desk.report(&format!("pd file {option}")), "ecb_herfindahl").value.unwrap();
        relative(index, 1.0 + 0.375_f64.ln() / 8_f64.ln(), 1e-14);
    }
}

#[test]
fn a_recalibration_does_not_swap_grades() {
    let file = "2023,A,1000,10,0.01\n2023,B,4000,60,0.015\n2024,A,4000,80,0.02\n2024,B,900,35,0.03\n";
    let report = Desk::with("file", format!("period,{COUNTS}{file}")).report("pd file");
    let pairs = 35.0 * 3920.0 + (35.0 * 865.0 + 80.0 * 3920.0) / 2.0;
    let auc = report.find("auc_by_grade", &[("period", "2024")]).unwrap().value.unwrap();
    relative(auc, pairs / (115.0 * 4785.0), 1e-14);
    assert!(report.warnings.is_empty());
    let swapped = file.replace("0.015", "0.005");
    warns(
        &Desk::with("file", format!("period,{COUNTS}{swapped}")).report("pd file"),
        "order the grades differently",
    );
}

#[test]
fn one_default_is_no_reversal_and_a_slow_fall_is_one() {
    let report = Desk::with("file", format!("{COUNTS}A,100,1,0.001\nB,2000,1,0.002\n")).report("pd file");
    let p_value = report.find("reversal", &[("from", "A"), ("to", "B")]).unwrap().p_value.unwrap();
    relative(p_value, 1.0 - (2000.0 * 1999.0) / (2100.0 * 2099.0), 1e-12);
    assert_eq!(line(&report, "rating scale").verdict, Verdict::Green);

    let falling = format!("{COUNTS}B,1000,60,0.02\nC,1000,48,0.03\nD,1000,37,0.04\nE,1000,27,0.05\n");
    assert_eq!(line(&Desk::with("file", falling).report("pd file"), "rating scale").verdict, Verdict::Red);
}

#[test]
fn a_good_year_is_no_conservatism_under_correlation() {
    let desk = Desk::with("file", format!("{COUNTS}A,5000,35,0.01\nB,5000,80,0.02\n"));
    let says_so = |arguments| line(&desk.report(arguments), "calibration").text.contains("conservative");
    assert!(says_so("pd file") && !says_so("pd file --rho 0.12"));
}

#[test]
fn loans_do_not_outrank_their_own_counts() {
    let loan =
        |i: usize| format!("{},{},{}", i / 50, 0.001 * (i + 1) as f64, u8::from(matches!(i, 49 | 98 | 99)));
    let desk = Desk::with("loans", rows("grade,pd,default", 100, loan));
    desk.write("counts", format!("{COUNTS}0,50,1,0.0255\n1,50,2,0.0755\n"));
    close(whole(&desk.report("pd loans --reference counts"), "auc_change_delong").value.unwrap(), 0.0, 1e-15);
}

#[test]
fn capital_that_falls_or_looks_like_percentages_is_named() {
    let desk =
        Desk::with("file", "grade,obligors,defaults,pd,exposure\nA,1000,10,0.01,1000\nB,2,2,0.2,500\n");
    warns(&desk.report("pd file --asset-class corporate --lgd 0.45"), "lowers the RWA of B");
    Desk::with("file", "pd,exposure,lgd\n0.01,100,45\n").refuses("capital file", "--percent lgd");
}

#[test]
fn a_bias_counts_as_growing_errors_without_the_bootstrap() {
    let losses = |bias: f64| {
        rows("predicted,realised", 400, |i| format!("0.4,{}", 0.3 + bias + 0.02 * (i % 11) as f64))
    };
    let desk = Desk::with("file", losses(0.2));
    desk.write("before", losses(0.0));
    let report = desk.report("lgd file --reference before --draws 10");
    assert_eq!(line(&report, "errors").verdict, Verdict::Red);
    warns(&report, "so few draws");
}

#[test]
fn a_pool_of_total_losses_is_not_passed_over() {
    let facility =
        |i: usize| if i < 12 { "C,0.7,1".into() } else { format!("A,0.3,{}", 0.2 + 0.1 * (i % 3) as f64) };
    let report = Desk::with("file", rows("pool,predicted,realised", 42, facility)).report("lgd file");
    assert!(
        line(&report, "pools").verdict == Verdict::Amber && line(&report, "pools").text.contains("pool C")
    );
}

#[test]
fn amounts_have_no_gauc_without_pools() {
    let desk = Desk::with("file", "predicted,realised\n0.1,0.2\n0.5,0.4\n0.9,0.8\n");
    assert!(desk.report("lgd file").find("gauc", &[]).is_some());
    assert!(desk.report("lgd file --parameter ead").find("gauc", &[]).is_none());
}

#[test]
fn rows_that_are_not_distinct_names_of_one_date_are_reported() {
    let file = |ids: usize, years: usize| {
        let row = |i: usize| format!("{},{},0.01,100,0.4", i % ids, 2020 + i * years / 6);
        Desk::with("file", rows("id,year,pd,exposure,lgd", 6, row))
    };
    warns(&file(4, 1).report("capital file"), "2 rows with a repeated id within a period");
    assert!(file(6, 1).report("capital file").warnings.is_empty());
    assert_eq!(
        file(3, 2).report("capital file").warnings,
        ["the rows of 2 periods are added up as one portfolio"]
    );
}

#[test]
fn an_unknown_asset_class_is_named_with_its_first_row() {
    let class = |i: usize| format!("{},0.01,100,0.4", ["bank", "ships", "aircraft"][i % 3]);
    let desk = Desk::with("file", rows("asset_class,pd,exposure,lgd", 6, class));
    desk.refuses("capital file", "in data row 2, asset class: \"ships\" is none of");
    assert_eq!(whole(&desk.report("capital file --asset-class bank"), "exposure").value, Some(600.0));
}

#[test]
fn a_factor_that_gives_the_outcome_away_is_named() {
    let applicant = |i: usize| {
        let (arrears, income) =
            (if (70..110).contains(&i) { "Y" } else { "N" }, if i > 996 { "." } else { "5" });
        format!("{},{},{arrears},{income},{}", i.min(998), u8::from(i < 80), u8::from(i < 100))
    };
    let report =
        Desk::with("file", rows("id,late,arrears,income,default", 1000, applicant)).report("factors file");
    relative(report.find("auc", &[("factor", "late")]).unwrap().value.unwrap(), 0.9, 1e-14);
    for words in ["all 80 rows of late", "arrears sets apart a group", "1 row with a repeated id"] {
        warns(&report, words);
    }
    // Three rows and no default: half a default and 4.5 others are added.
    let woe = report.find("woe", &[("factor", "income"), ("bin", "(missing)")]).unwrap().value.unwrap();
    relative(woe, (7.5_f64 / 904.5 / (0.5 / 100.5)).ln(), 1e-14);
}

#[test]
fn factors_match_their_reference_by_name_and_truth() {
    let file = |yes: &'static str, no| {
        rows("x,X,owner,default", 400, |i| {
            format!("{i},{},{},{}", 1000 - i, [yes, no][i % 2], u8::from(i % 10 == 0))
        })
    };
    let desk = Desk::with("file", file("True", "False"));
    desk.write("before", file("TRUE", "false"));
    let report = desk.report("factors file --reference before");
    for factor in ["x", "X", "owner"] {
        assert_eq!(report.find("psi", &[("factor", factor)]).unwrap().value, Some(0.0), "{factor}");
    }
}

#[test]
fn a_total_is_seen_in_any_column_and_a_firm_of_that_name_is_not_one() {
    let file = |name: &str| format!("nr,name,pd,exposure\n1,A,0.01,100\n2,B,0.02,100\n3,{name},0.015,200\n");
    for label in
        ["Total", "Total (all grades)", "Total portfolio", "Grand total:", "Retail Total", "2024 Total"]
    {
        Desk::with("file", file(label)).refuses("capital file --lgd 0.4", "--totals drop");
    }
    assert_eq!(
        Desk::with("file", file("Total Petrol SA")).report("capital file --lgd 0.4").inputs[0].rows,
        3
    );
}

#[test]
fn rows_that_are_added_or_respelled_keep_their_meaning() {
    let years = "Jahr,grade,obligors,defaults\n1,A,100,0\n1,B,100,1\n2,A,100,0\n2,B,100,0\n";
    warns(&Desk::with("file", years).report("ldp file"), "--column period=NAME");
    let months = Desk::with("file", "period,default_rate\n2020.01,0.01\n2020.09,0.03\n2020.1,0.02\n");
    assert_eq!(whole(&months.report("vasicek file"), "rho_likelihood").n, 3);
}

#[test]
fn obligors_are_followed_in_any_order_of_rows() {
    // Of every ten in grade 1, one defaults, one leaves, two fall to grade 2 and six stay.
    let first = (0..20_000).map(|id| format!("{id},2023,1,0.1,{}", u8::from(id % 10 == 0)));
    let second = (0..20_000)
        .filter(|id| id % 10 > 1)
        .map(|id| format!("{id},2024,{0},0.{0},0", 1 + u8::from(id % 10 < 4)));
    let all: Vec<String> = first.chain(second).collect();
    for step in [1, 7919] {
        let file = rows("id,period,grade,pd,default", all.len(), |i| all[i * step % all.len()].clone());
        let report = Desk::with("file", file).report("pd file");
        let share = |to| report.find("migration", &[("from", "1"), ("to", to)]).unwrap().value.unwrap();
        assert_eq!([share("1"), share("2")], [0.6, 0.2]);
        warns(&report, "16,000 ids repeated across periods");
    }
}
