//! The tables of the ECB's reporting instructions.

use std::collections::BTreeMap;

use cv_report::{Block, Cell, Grid, Report, Section, Unit, assessment_in_words};

/// A parameter's tables, in the order of the instructions.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct EcbTables {
    pub(crate) sections: Vec<Section>,
    /// The same figures by their sheet and cell in the template, which only the LGD has.
    pub(crate) cells: BTreeMap<&'static str, BTreeMap<String, Cell>>,
}

impl EcbTables {
    /// The sections of a workbook: the general information of a report that has been assessed, then the tables.
    pub fn sections(&self, report: &Report) -> Vec<Section> {
        let mut grid = Grid::new(&report.title, &["Item", "Value"]);
        grid.rows.extend(
            report
                .model
                .iter()
                .map(|(key, value)| vec![format!("Model: {}", key.replace('_', " ")).into(), value.into()]),
        );
        for step in report.assessment.into_iter() {
            grid.rows.push(vec![
                "Proposed assessment, for the validator to confirm".into(),
                Cell::Figure(step.into(), Unit::Amount),
            ]);
            grid.rows.push(vec!["Its meaning".into(), assessment_in_words(step).into()]);
        }
        grid.rows.extend(
            report
                .inputs
                .iter()
                .map(|input| vec![format!("SHA-256 of {}", input.path).into(), (&input.sha256).into()]),
        );
        let notes = [
            "These tables follow the ECB's Instructions for reporting the validation results of internal models (February 2019), by their paragraphs. They are not the ECB's template.",
            "The bank supplies the rest of paragraph 2.4: material changes, the references to its own report, and the RWEA, EAD and defaulted exposure at both dates.",
        ];
        let mut general = Section::new("2.4 General information");
        general.blocks.push(Block::Grid(grid));
        general.blocks.extend(
            notes
                .map(str::to_owned)
                .into_iter()
                .chain(report.warnings.iter().map(|warning| format!("Note: {warning}.")))
                .map(Block::Text),
        );
        std::iter::once(general).chain(self.sections.iter().cloned()).collect()
    }
}

/// Warns if the latest period is not the year that the ECB asks for.
pub(crate) fn check_period(draft: &mut crate::draft::Draft, table: &cv_core::table::Table) {
    let days =
        table.labels(cv_core::table::Role::Period).and_then(|periods| periods.days()).unwrap_or_default();
    let gap = days
        .last_chunk()
        .map(|[before, last]: &[cv_core::Date; 2]| last.month_number() - before.month_number());
    if let Some(months) = table.horizon.or(gap).filter(|&months| months < 12 || table.horizon > Some(12)) {
        draft.warn(format!("the ECB's observation period is one year, but its tables here are about the latest period, of {}", crate::words::counted(months, "month")));
    }
}

/// The error of a sample that has sampling weights.
pub(crate) fn unweighted() -> cv_core::Error {
    cv_core::Error::invalid(
        "weight",
        "the ECB's statistics count every case, and have no form for sampling weights",
    )
}
