//! The validation report, and its forms.
//!
//! A [`Report`] holds a flat list of [`Finding`]s for programs, and [`Section`]s of tables and
//! charts for people. It computes and judges nothing. Users' text is inert in every form.
//!
//! | Form | Method |
//! |---|---|
//! | terminal | [`Report::to_terminal`] |
//! | one self-contained HTML file | [`Report::to_html`] |
//! | JSON | [`Report::to_json`], [`Report::from_json`] |
//! | Word document | [`Report::to_docx`] |
//! | one page over many reports | [`overview`] |
//! | workbook | [`Report::to_xlsx`], [`workbook`] |
//! | someone else's workbook, filled in | [`Template`] |
//!
//! ```
//! use cv_report::{Finding, Report, Scope};
//!
//! let mut report = Report::new("pd", "PD model validation");
//! report.results.push(Finding::value("auc", Scope::default().with("period", "2024"), 1200, 0.83));
//! let saved = Report::from_json(&report.to_json()?)?;
//! assert_eq!(saved.find("auc", &[("period", "2024")]).and_then(|auc| auc.value), Some(0.83));
//! # Ok::<(), cv_report::Error>(())
//! ```

mod assessment;
mod chart;
mod docx;
mod error;
mod finding;
mod html;
mod outline;
mod overview;
mod report;
mod section;
mod sheet_names;
mod svg;
mod template;
mod terminal;
mod text;
mod xlsx;

pub use assessment::{Compared, Comparison, Deficiency, Status, Untested, assessment_in_words};
pub use chart::{Axis, Chart, HeatMap, Mark, Point, Series};
pub use error::Error;
pub use finding::{Finding, Scope, Verdict};
pub use overview::{Entry, overview};
pub use report::{Report, Setting, SummaryLine};
pub use section::{Block, Cell, Grid, Section, Unit};
pub use template::Template;
pub use terminal::{Detail, Style};
pub use text::printable;
pub use xlsx::workbook;
