//! Which sheet to read.

use calamine::{Reader as _, SheetVisible};
use cv_core::table::Schema;

use super::book::{Book, each_row};
use crate::cell::Cell;
use crate::error::{Error, Result, list, quote};
use crate::header::{self, Layout, Likeness};
use crate::limits;
use crate::settings::Settings;

struct Candidate {
    name: String,
    is_hidden: bool,
    likeness: Likeness,
    header_row: u64,
    layout: Result<Layout>,
}

/// The sheet to read, the row of its header, and its columns.
pub(super) fn choose(settings: &Settings, book: &mut Book, schema: &Schema) -> Result<(String, u64, Layout)> {
    let (all, plain) = (book.sheets_metadata().to_vec(), |name: &str| name.trim().to_lowercase());
    let mut candidates = Vec::new();
    for sheet in all
        .iter()
        .filter(|sheet| settings.sheet.as_ref().is_none_or(|wanted| plain(wanted) == plain(&sheet.name)))
    {
        let (mut rows, mut lines) = (Vec::new(), Vec::new());
        each_row(book, &sheet.name, |line, cells| {
            rows.push(cells.iter().map(Cell::text).collect());
            lines.push(line);
            Ok(rows.len() <= limits::ROWS_ABOVE_HEADER)
        })?;
        candidates.extend(header::find(settings, schema, &rows).map(|(likeness, row)| Candidate {
            name: sheet.name.clone(),
            is_hidden: sheet.visible != SheetVisible::Visible && settings.sheet.is_none(),
            likeness,
            header_row: lines[row],
            layout: Layout::new(settings, schema, &rows[row]),
        }));
    }
    // A hidden sheet is often an old copy, so it is read unasked only if no visible one comes near.
    let prefers_visible =
        candidates.iter().any(|sheet| !sheet.is_hidden && (sheet.likeness.named > 0 || sheet.has_outcome()));
    let prefers_visible =
        prefers_visible || !candidates.iter().any(|sheet| sheet.is_hidden && sheet.has_outcome());
    let (passed, candidates): (Vec<_>, Vec<_>) =
        candidates.into_iter().partition(|sheet| sheet.is_hidden && prefers_visible);
    let passed: Vec<&str> =
        passed.iter().filter(|sheet| sheet.layout.is_ok()).map(|sheet| &sheet.name[..]).collect();
    let aside = (!passed.is_empty()).then(|| {
        format!(
            "the columns are also on the hidden {} {}, which --sheet can choose",
            if passed.len() == 1 { "sheet" } else { "sheets" },
            list(&passed)
        )
    });
    let with_aside = |error: Error| Error {
        reason: [error.reason.clone()].into_iter().chain(aside.clone()).collect::<Vec<_>>().join("; "),
        ..error
    };

    let Candidate { name, is_hidden, header_row, layout, .. } =
        best(candidates)?.ok_or_else(|| match &settings.sheet {
            Some(wanted) => Error::new(format!(
                "no sheet with cells is called {}; the sheets are {}",
                quote(wanted),
                list(all.iter().map(|sheet| &sheet.name))
            )),
            None => with_aside(Error::new("every visible sheet is empty")),
        })?;
    let on_sheet = |error: Error| {
        if all.len() > 1 {
            Error { reason: format!("on sheet {}: {}", quote(&name), error.reason), ..error }
        } else {
            error
        }
    };
    let mut layout = layout.map_err(on_sheet).map_err(with_aside)?;
    layout.warnings.extend(aside.map(|aside| format!("sheet {} was read; {aside}", quote(&name))));
    layout.warnings.extend(is_hidden.then(|| {
        format!("sheet {} is hidden, and was read because no visible one has the columns", quote(&name))
    }));
    Ok((name, header_row, layout))
}

impl Candidate {
    fn has_outcome(&self) -> bool {
        self.layout.as_ref().is_ok_and(|layout| !layout.lacks_outcome)
    }
}

/// The one sheet that fits, or else the likeliest. Almost any sheet may fit a form without outcomes, so
/// that counts only among the likeliest.
fn best(mut candidates: Vec<Candidate>) -> Result<Option<Candidate>> {
    let most_named = candidates.iter().map(|sheet| sheet.likeness.named).max();
    if candidates.iter().any(Candidate::has_outcome) {
        candidates.retain(Candidate::has_outcome);
    } else {
        candidates.retain(|sheet| Some(sheet.likeness.named) == most_named);
    }
    let fitting: Vec<&str> =
        candidates.iter().filter(|sheet| sheet.layout.is_ok()).map(|sheet| &sheet.name[..]).collect();
    if fitting.len() > 1 {
        return Err(Error::new(format!(
            "the sheets {} all have the columns; choose one with --sheet",
            list(fitting)
        )));
    }
    Ok(header::likeliest(candidates.into_iter().map(|sheet| (sheet.likeness, sheet))).map(|(_, sheet)| sheet))
}
