use cv_core::table::{Role, Schema};
use cv_io::Reader;
use cv_testkit::{Csv, fails, paper_data};

use crate::{labels, read, read_as, read_with, warns};

#[test]
fn synonyms_are_found_in_any_case_and_recorded() {
    let table = read(" RATING ,Default_Flag,EAD,Year\nA,0,5,2024\n").unwrap();
    let taken: Vec<(Role, &str)> =
        table.source.columns.iter().map(|(&role, name)| (role, &name[..])).collect();
    let expected = [
        (Role::Period, "Year"),
        (Role::Grade, "RATING"),
        (Role::Default, "Default_Flag"),
        (Role::Exposure, "EAD"),
    ];
    assert_eq!(taken, expected);
}

#[test]
fn two_candidates_are_both_named() {
    let file = "grade,rating,default\nA,B,0\n";
    fails(read(file), "both \"grade\" and \"rating\" could be `grade`");
    let table = read_with(&Reader::default().column(Role::Grade, "rating"), file).unwrap();
    assert_eq!(table.labels(Role::Grade).unwrap().names(), ["B"]);
    assert!(
        read_with(&Reader::default().column(Role::Grade, ""), file).unwrap().labels(Role::Grade).is_none()
    );
}

#[test]
fn a_missing_column_lists_those_there_are() {
    fails(read("pd,bad\n0.1,0\n"), "--column default=NAME");
    fails(read("pd,bad\n0.1,0\n"), "\"pd\", \"bad\"");
    fails(
        read_with(&Reader::default().column(Role::Default, "dflt"), "pd,bad\n0.1,0\n"),
        "no column is called \"dflt\"",
    );
}

#[test]
fn lines_count_from_the_top_of_the_file() {
    fails(
        read("Loans, as of December\r\n\r\ngrade,pd,default\r\n\"two\r\nlines\",0.1,0\r\nB,x,0\r\n"),
        "line 6,",
    );
}

fn loans_or_counts() -> Schema {
    Schema::default()
        .form(&[Role::Default, Role::Pd], &[Role::Grade, Role::Segment, Role::Weight])
        .form(&[Role::Grade, Role::Obligors, Role::Defaults], &[Role::Pd])
        .with_on_request(&[Role::Weight])
}

fn taken(file: &str) -> Vec<String> {
    let table = read_as(&loans_or_counts(), file).unwrap();
    table.source.columns.iter().map(|(role, header)| format!("{role}={header}")).collect()
}

#[test]
fn headers_are_read_as_people_write_them() {
    assert_eq!(
        taken("ratings,default_flag,predicted_pd\nA,0,0.1\n"),
        ["grade=ratings", "pd=predicted_pd", "default=default_flag"]
    );
    assert_eq!(
        taken("ratings,PD,N,D\nA,0.1,382,33\n"),
        ["grade=ratings", "pd=PD", "obligors=N", "defaults=D"]
    );
}

#[test]
fn a_new_synonym_changes_no_file_that_ran_before() {
    assert_eq!(taken("ratings,rating,pd,default\nA,B,0.1,0\n")[0], "grade=rating");
    let table = read_as(&loans_or_counts(), "ratings,pd,default\nA,0.1,0\n,0.2,1\n").unwrap();
    assert_eq!((table.rows(), table.column(Role::Grade)), (2, None));
    warns(&table, "column \"ratings\" is not used as `grade`");
}

#[test]
fn an_error_proposes_the_nearest_form() {
    fails(
        read_as(&loans_or_counts(), "rating,predicted_pd,realised_pd,count\nA,0.1,0.08,50\n"),
        "add --column obligors=count --derive \"defaults=ROUND(realised_pd * count)\"",
    );
    fails(
        read_as(
            &Schema::default().form(&[Role::Predicted, Role::Realised], &[]),
            "realised_outcome,predicted_outcome\n1,1\n",
        ),
        "add --column predicted=predicted_outcome --column realised=realised_outcome",
    );
    fails(
        read_as(&loans_or_counts(), "realised_outcome,predicted_outcome\n1,0.5\n"),
        "add --column default=realised_outcome --column pd=predicted_outcome",
    );
}

#[test]
fn unused_columns_that_look_like_a_role_are_named() {
    let table =
        read_as(&loans_or_counts(), "pd,default,Internal Rating,risk_weight,note\n0.1,0,A,1,x\n").unwrap();
    let advice = "column \"Internal Rating\" is not used; if it holds the role `grade`, add --column \"grade=Internal Rating\"";
    assert_eq!(table.warnings, [advice]);
}

#[test]
fn a_weight_is_used_only_when_named() {
    for header in ["weight", "sample_weight"] {
        let file = format!("pd,default,{header}\n0.1,0,10\n0.2,1,1\n");
        let table = read_as(&loans_or_counts(), &file).unwrap();
        assert_eq!(table.column(Role::Weight), None);
        warns(&table, &format!("add --column weight={header}"));
        let table = Reader::default()
            .column(Role::Weight, header)
            .read("f", file.as_bytes(), &loans_or_counts())
            .unwrap();
        assert_eq!((table.numbers(Role::Weight).unwrap(), table.warnings.len()), (&[10.0, 1.0][..], 0));
    }
}

#[test]
#[ignore = "needs CV_DATA"]
fn meliora_s_files_are_read_as_stored() {
    for name in ["meliora_pd.csv", "meliora_counts.csv"] {
        let table = Reader::default().open(paper_data(name), &loans_or_counts()).unwrap();
        assert_eq!(labels(&table, Role::Grade), Csv::read(paper_data(name)).text("ratings"));
    }
}
