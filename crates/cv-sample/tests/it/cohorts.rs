//! The cohort rules.

use cv_core::Date;
use cv_core::table::{Column, Labels, Role, Table};
use cv_sample::{Cohorts, Frequency, RecordKind};
use cv_testkit::{fails, seeded};
use proptest::prelude::*;

/// A row's cohort, id, grade and outcome.
type Member = (String, u64, String, Option<bool>);

fn date(text: &str) -> Date {
    text.parse().unwrap()
}

/// Records of id, day and grade.
fn records(rows: &[(u64, impl AsRef<str>, &str)]) -> Table {
    let periods = Labels::from_values(&rows.iter().map(|row| row.1.as_ref()).collect::<Vec<_>>()).unwrap();
    let days = periods.names().iter().map(|name| date(name)).collect();
    let grades = Labels::from_values(&rows.iter().map(|row| row.2).collect::<Vec<_>>()).unwrap();
    let table = Table::new("records")
        .with(Role::Id, Column::Integers(rows.iter().map(|row| row.0).collect()))
        .unwrap();
    table
        .with(Role::Period, Column::Labels(periods.with_days(days).unwrap()))
        .unwrap()
        .with_gaps(Role::Grade, Column::Labels(grades))
        .unwrap()
}

fn events(rows: &[(u64, &str, &str)]) -> Table {
    let (starts, cures) = rows.iter().map(|row| (row.1.parse().ok(), row.2.parse().ok())).unzip();
    let table = Table::new("events")
        .with(Role::Id, Column::Integers(rows.iter().map(|row| row.0).collect()))
        .unwrap();
    table
        .with(Role::DefaultDate, Column::Dates(starts))
        .unwrap()
        .with(Role::CureDate, Column::Dates(cures))
        .unwrap()
}

/// The pending rows come last.
fn members(sample: &Table) -> Vec<Member> {
    let rows = |table: &Table| -> Vec<_> {
        let name = |role, row: usize| {
            table.labels(role).map(|labels| labels.names()[usize::from(labels.codes()[row])].clone()).unwrap()
        };
        let outcome = |row: usize| table.flags(Role::Default).map(|defaults| defaults[row]);
        (0..table.rows())
            .map(|row| {
                (
                    name(Role::Period, row),
                    table.integers(Role::Id).unwrap()[row],
                    name(Role::Grade, row),
                    outcome(row),
                )
            })
            .collect()
    };
    [rows(sample), sample.pending.as_deref().map(rows).unwrap_or_default()].concat()
}

#[test]
fn a_window_is_open_at_its_start_and_closed_at_its_end() {
    let snapshots: Vec<_> = (1..=6)
        .map(|id| (id, "2022-12-31", "A"))
        .chain([(1, "2023-12-29", "B"), (5, "2023-12-29", "B")])
        .collect();
    let mut events = events(&[
        (2, "2022-12-31", ""),
        (3, "2023-01-01", ""),
        (4, "2023-12-31", ""),
        (5, "2022-03-01", "2022-12-31"),
        (6, "2024-01-01", ""),
        (9, "2023-05-05", ""),
    ]);
    let sample = Cohorts::new(Frequency::Yearly).build(records(&snapshots), Some(&mut events)).unwrap();
    let found: Vec<_> = members(&sample).into_iter().map(|row| (row.1, row.3)).collect();
    assert_eq!(
        found,
        [
            (1, Some(false)),
            (3, Some(true)),
            (4, Some(true)),
            (5, Some(false)),
            (6, Some(false)),
            (1, None),
            (5, None)
        ]
    );
    assert_eq!(sample.source.steps.iter().map(|step| step.rows).collect::<Vec<_>>(), [8, 7, 5]);
    assert_eq!(events.source.steps[0].rows, 5);
    for words in [
        "1 default event with an id that is in no snapshot",
        "1 obligor with a default before the first rating",
        "cohort of 2023-12-31",
    ] {
        assert!(
            sample.warnings.iter().any(|warning| warning.contains(words)),
            "{words}: {:?}",
            sample.warnings
        );
    }
}

#[test]
fn duplicates_are_counted_and_the_unrated_get_a_rate_of_their_own() {
    let snapshots = [
        (1, "2022-12-31", "A"),
        (2, "2022-12-31", ""),
        (3, "2022-12-31", ""),
        (1, "2022-12-31", "B"),
        (2, "2023-12-31", "D"),
    ];
    let sample = Cohorts::new(Frequency::Yearly).default_grade("D").build(records(&snapshots), None).unwrap();
    assert_eq!(members(&sample), [("2022-12-31".into(), 1, "B".into(), Some(false))]);
    assert!(sample.warnings[0].contains("1 duplicate snapshot"));
    assert!(sample.source.steps.iter().any(|step| step.step.contains("their default rate is 50%: 1 of 2")));
}

#[test]
fn the_year_end_and_the_horizon_move_the_windows() {
    let changes =
        [(1, "2019-05-01", "A"), (1, "2020-08-31", "D"), (2, "2019-05-01", "A"), (2, "2020-09-01", "D")];
    let rules = Cohorts::new(Frequency::Yearly)
        .records(RecordKind::Changes)
        .default_grade("D")
        .year_end("02-28".parse().unwrap())
        .horizon(6);
    let sample = rules.build(records(&changes), None).unwrap();
    assert_eq!(
        members(&sample),
        [("2020-02-29".into(), 1, "A".into(), Some(true)), ("2020-02-29".into(), 2, "A".into(), Some(false))]
    );
    let open = rules.observed_until(date("2020-08-30")).build(records(&changes), None).unwrap();
    assert!(open.flags(Role::Default).is_none() && open.rows() == 2);
}

#[test]
fn what_cannot_give_cohorts_is_refused() {
    let (rules, one) =
        (Cohorts::new(Frequency::Yearly), || records(&[(1, "2022-06-30", "A"), (1, "2023-06-30", "D")]));
    fails(rules.build(one(), None), "nothing shows when obligors defaulted");
    fails(
        rules.clone().default_grade("X").build(one(), None),
        "no record has the grade X; the grades are A, D",
    );
    fails(rules.clone().default_grade("D").build(one(), None), "a snapshot counts only in its own month");
    fails(rules.clone().default_grade("D").horizon(0).build(one(), None), "from 1 to 600 months");
    let ages = records(&[(1, "0202-06-30", "A"), (1, "2023-06-30", "D")]);
    fails(rules.clone().default_grade("D").build(ages, None), "the dates run from 0202-06-30");
    let exposures = one().with_gaps(Role::Exposure, Column::Numbers(vec![f64::NAN, 1.0])).unwrap();
    fails(
        rules.records(RecordKind::Changes).default_grade("D").build(exposures, None),
        r#"lack a value in "exposure""#,
    );
}

fn day(step: i64) -> Date {
    Date::from_unix_days(18_262 + 23 * step).unwrap()
}

/// The rules read word for word, one obligor and quarter at a time.
fn by_definition(rows: &[(u64, String, &str)], records: RecordKind) -> Vec<Member> {
    let holds = |id: u64, until: Date| {
        rows.iter().filter(|row| row.0 == id && date(&row.1) <= until).max_by_key(|row| &row.1)
    };
    let mut members = Vec::new();
    for (t, id) in (0..10)
        .flat_map(|quarter| (1..=8).map(move |id| (date("2020-03-31").add_months(3 * quarter).unwrap(), id)))
    {
        let end = t.add_months(12).unwrap();
        let record = holds(id, t)
            .filter(|row| records == RecordKind::Changes || date(&row.1).month_number() == t.month_number());
        let defaults = (0..=40)
            .map(day)
            .any(|day| day > t && day <= end && holds(id, day).is_some_and(|row| row.2 == "D"));
        if let Some((.., grade @ ("A" | "B"))) = record {
            members.push((t.to_string(), id, (*grade).to_owned(), (end <= day(40)).then_some(defaults)));
        }
    }
    members
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn cohorts_follow_their_definition(
        rows in prop::collection::vec((1..6_u64, 0..40_i64, prop::sample::select(vec!["A", "B", "D", "NR"])), 0..30),
        kind in prop::sample::select(vec![RecordKind::Changes, RecordKind::Snapshots]),
    ) {
        let rows = rows.into_iter().chain([(7, 3, "A"), (8, 40, "D"), (8, 0, "NR")]);
        let rows: Vec<_> = rows.map(|(id, step, grade)| (id, day(step).to_string(), grade)).collect();
        let rules = Cohorts::new(Frequency::Quarterly).default_grade("D").withdrawn_grade("NR").records(kind);
        let mut found = members(&rules.build(records(&rows), None).unwrap());
        found.sort();
        prop_assert_eq!(found, by_definition(&rows, kind));
    }
}
