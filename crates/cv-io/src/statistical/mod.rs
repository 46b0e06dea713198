//! The files of SAS and Stata, which store a row at a time.

mod sas;
mod sas_formats;
mod stata;
mod variable;
mod xport;

use cv_core::table::{Schema, Table};

use self::variable::Dataset;
use crate::error::{Error, Result};
use crate::format::Format;
use crate::header::Layout;
use crate::hints::Hints;
use crate::plan::Plan;
use crate::rows::Rows;
use crate::settings::Settings;
use crate::stored::Stored;
use crate::{limits, stream};

pub(crate) fn read(settings: &Settings, format: Format, stored: Stored, schema: &Schema) -> Result<Table> {
    let encoding = stream::encoding(settings.encoding.as_deref())?;
    match format {
        Format::Sas => gather(settings, &sas::Sas::open(stored)?, schema),
        Format::Stata => gather(settings, &stata::Stata::open(&stored, encoding)?, schema),
        _ => gather(settings, &xport::Xport::open(&stored, encoding)?, schema),
    }
}

fn gather(settings: &Settings, data: &dyn Dataset, schema: &Schema) -> Result<Table> {
    let header: Vec<String> = data.variables().iter().map(|variable| variable.name.clone()).collect();
    let mut plan = Plan::typed(settings, Layout::new(settings, schema, &header)?);
    let needed = plan.layout.needed();
    plan.layout.warnings.extend(data.warning(&needed));
    if plan.hints.are_wanted() {
        let mut left = Hints::ROWS;
        data.scan(&needed, &mut |cells| {
            plan.hints.see(cells);
            left -= 1;
            Ok(left > 0)
        })?;
    }
    let (mut rows, mut line) = (Rows::new(&plan), 0);
    data.scan(&needed, &mut |cells| {
        line += 1;
        if line > limits::ROWS {
            return Err(Error::too_many("rows", limits::ROWS));
        }
        rows.push(&cells[..plan.layout.width], line).map(|()| true)
    })?;
    if line != data.rows() {
        return Err(Error::new(format!(
            "the file says that it has {} rows, but {line} were found; is it cut short?",
            data.rows()
        )));
    }
    rows.finish()
}
