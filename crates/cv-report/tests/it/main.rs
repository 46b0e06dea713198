//! Every form of a report that a caller filled with awkward figures.
#![allow(clippy::unwrap_used)]

use cv_report::*;
use cv_testkit::awkward_columns;

const UNITS: [Unit; 4] = [Unit::Number, Unit::Percent, Unit::Amount, Unit::PValue];

fn section(values: &[f64], unit: Unit) -> Section {
    let mut grid = Grid::new("Grid", &["Figure"]);
    grid.rows = values.iter().map(|&value| vec![Cell::Figure(value, unit)]).collect();
    let mut section = Section::new("Section");
    section.blocks.push(Block::Grid(grid));
    section.blocks.push(Block::HeatMap(HeatMap::new("Map", vec![], vec![("Row".into(), values.to_vec())])));
    for axis in [
        Axis::Linear("Axis".into(), unit),
        Axis::Logarithmic("Axis".into(), unit),
        Axis::Categories("Axis".into(), vec![]),
    ] {
        for mark in [Mark::Line, Mark::Guide, Mark::Dots, Mark::Bars] {
            let points =
                values.iter().flat_map(|&value| [(value, value, None), (0.5, 0.5, Some((-value, value)))]);
            let chart = Chart::new("Chart", axis.clone(), axis.clone()).with("Series", mark, points);
            section.blocks.push(Block::Chart(chart));
        }
    }
    section
}

fn shows_a_non_number(text: &str) -> bool {
    text.split(|c: char| !c.is_alphabetic()).any(|word| word == "NaN" || word == "inf")
}

#[test]
fn every_form_is_written_and_shows_only_numbers() {
    for values in awkward_columns() {
        for unit in UNITS {
            let mut report = Report::new("test", "Test");
            report.sections.push(section(&values, unit));
            report.summary.push(SummaryLine::new("", Verdict::Info, "", &[]));
            let scope = |row: usize| Scope::default().with("row", row);
            let findings = values.iter().enumerate().map(|(row, &x)| Finding::value("x", scope(row), 0, x));
            report.results.extend(findings);
            report.results.push(Finding::undefined("mean", Scope::default(), u64::MAX, ""));

            assert!(!values.iter().any(|&value| shows_a_non_number(&unit.format(value))), "{values:?}");
            assert!(!shows_a_non_number(&report.to_html().unwrap()), "{values:?}");
            assert!(!shows_a_non_number(&report.to_terminal(Detail::Full, Style::Plain)), "{values:?}");
            assert!(report.to_xlsx().unwrap().starts_with(b"PK"));
            let reopened = Report::from_json(&report.to_json().unwrap()).unwrap();
            assert_eq!(reopened.results, report.results);
            assert!(reopened.find("mean", &[]).is_some() && reopened.find("", &[("", "")]).is_none());
        }
    }
}
