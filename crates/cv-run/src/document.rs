//! What a job adds to a validation's report: the validator's words, the findings, and the ECB's tables.

use cv_report::{Report, Template};
use cv_suite::{EcbTables, Policy, Term};

use crate::error::{Error, Result};
use crate::files;
use crate::options::Options;

const MAX_REPORT_BYTES: u64 = 1 << 31;
const MAX_TEMPLATE_BYTES: u64 = 1 << 26;

/// The files that the document needs. They are opened first, so that a wrong one costs no work.
pub(crate) struct Document<'a> {
    options: &'a Options,
    previous: Option<Report>,
    template: Option<Template>,
}

impl<'a> Document<'a> {
    pub fn open(options: &'a Options) -> Result<Self> {
        let previous = options.previous.as_deref().map(|path| {
            Report::from_json(&files::text(path, MAX_REPORT_BYTES)?)
                .map_err(|error| files::fault(path, error))
        });
        let template = options.ecb.as_ref().and(options.ecb_template.as_deref());
        let template = template.map(|path| {
            Template::open(files::bytes(path, MAX_TEMPLATE_BYTES)?).map_err(|error| files::fault(path, error))
        });
        Ok(Self { options, previous: previous.transpose()?, template: template.transpose()? })
    }

    pub fn complete(&self, report: &mut Report, terms: &[Term], policy: &Policy) -> Result<()> {
        report.model = self.options.model.clone().unwrap_or_default();
        report.comments = self.options.comments.clone().unwrap_or_default();
        report.settings.extend(
            self.options
                .previous
                .iter()
                .map(|path| ("previous".to_owned(), path.display().to_string().into())),
        );
        Ok(cv_suite::assess(report, self.previous.as_ref(), terms, policy)?)
    }

    /// The workbook of the option `ecb`. With a template, the report gains the list of the cells left empty.
    pub fn ecb(self, tables: &EcbTables, report: &mut Report) -> Result<Vec<u8>> {
        let bytes = match self.template {
            None => cv_report::workbook(&tables.sections(report)),
            Some(mut template) => {
                let left = tables.fill(
                    &mut template,
                    report,
                    &self.options.ecb_cells.clone().unwrap_or_default(),
                )?;
                report.sections.push(left);
                template.save()
            }
        };
        bytes.map_err(|error| Error::Output(error.to_string()))
    }
}
