//! A report of your own, printed as HTML.

use cv_report::{Axis, Block, Chart, Mark, Report, Section, SummaryLine, Unit, Verdict};

fn main() -> Result<(), cv_report::Error> {
    let years = Axis::Categories("Year".into(), ["2022", "2023", "2024"].map(String::from).into());
    let chart = Chart::new("Overrides", years, Axis::Linear("Share of ratings".into(), Unit::Percent));
    let mut section = Section::new("Overrides");
    section.blocks.push(Block::Chart(chart.with(
        "Overridden",
        Mark::Bars,
        [(0.0, 0.04), (1.0, 0.06), (2.0, 0.11)],
    )));

    let mut report = Report::new("overrides", "Rating process");
    report.summary.push(SummaryLine::new("overrides", Verdict::Amber, "Overrides have passed 10%.", &[]));
    report.sections.push(section);
    println!("{}", report.to_html()?);
    Ok(())
}
