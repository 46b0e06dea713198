//! A reader's options, as the rest of the crate sees them.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Deref;
use std::panic::AssertUnwindSafe;
use std::sync::Arc;
use std::sync::atomic::AtomicU64;

use cv_core::table::{Formula, Role};

use crate::markers::Markers;
use crate::options::{DateNumbers, DateOrder, Decimal, Missing, Totals};

#[derive(Debug, Clone, Default)]
pub(crate) struct Settings {
    pub columns: BTreeMap<Role, String>,
    pub derived: BTreeMap<Role, Expression>,
    pub filters: Vec<Expression>,
    pub percent: BTreeSet<Role>,
    pub sheet: Option<String>,
    pub delimiter: Option<char>,
    pub encoding: Option<String>,
    pub decimal: Option<Decimal>,
    pub date_order: Option<DateOrder>,
    pub date_numbers: Option<DateNumbers>,
    pub markers: Markers,
    pub missing: Missing,
    pub totals: Totals,
    pub keeps_id_texts: bool,
    pub progress: Arc<AtomicU64>,
}

impl Settings {
    pub fn formulas(&self) -> impl Iterator<Item = &Expression> {
        self.filters.iter().chain(self.derived.values())
    }
}

/// A formula, which is only ever read, so that a panic cannot leave it half changed.
#[derive(Debug, Clone)]
pub(crate) struct Expression(Arc<AssertUnwindSafe<Arc<dyn Formula>>>);

impl Expression {
    pub fn new(formula: Arc<dyn Formula>) -> Self {
        Self(Arc::new(AssertUnwindSafe(formula)))
    }
}

impl Deref for Expression {
    type Target = dyn Formula;

    fn deref(&self) -> &Self::Target {
        &*self.0.0
    }
}
