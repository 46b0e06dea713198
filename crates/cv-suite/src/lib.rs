//! Whole validations: a table and a policy in, a report out.
//!
//! This crate chooses the methods, judges their results and lays them out. It reads no file and
//! holds no formula.
//!
//! | To validate | See |
//! |---|---|
//! | a PD model | [`PdValidation`] |
//!
//! ```
//! use cv_core::table::{Column, Role, Table};
//! use cv_suite::{PdValidation, Policy, Validation};
//!
//! let loans = Table::new("loans")
//!     .with(Role::Pd, Column::Numbers(vec![0.1, 0.2, 0.3, 0.4]))?
//!     .with(Role::Default, Column::Flags(vec![false, true, false, true]))?;
//! let report = PdValidation::default().run(&loans, None, &Policy::default())?;
//! assert_eq!(report.find("auc", &[]).and_then(|auc| auc.value), Some(0.75));
//! # Ok::<(), cv_core::Error>(())
//! ```

mod draft;
mod grade_order;
mod groups;
mod pd;
mod policy;
mod validation;
mod words;

pub use grade_order::GradeOrder;
pub use pd::PdValidation;
pub use policy::Policy;
pub use validation::{Term, Validation};
