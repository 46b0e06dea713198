//! Risk factors, one at a time.

mod layout;
mod measures;
mod summary;

use cv_core::table::{Role, Schema, Table};
use cv_core::{Error, Result, check};
use cv_report::{Report, Scope};
use cv_scorecard::{Binning, Merging};
use rayon::prelude::*;

use self::measures::{Measures, SMOOTHING, Sample};
use crate::draft::Draft;
use crate::groups::required;
use crate::validation::terms;
use crate::words::listed;
use crate::{Policy, Term, Validation};

const TERMS: &[Term] = terms! {
    "information_value", "Information value", Number: "How far the bins set defaults apart from non-defaults; below 0.02 is commonly read as none.";
    "auc", "AUC", Number: "The chance that a default lies in a riskier bin than a non-default, with the bins ranked as they were fitted.";
    "auc_by_value", "AUC by value", Number: "The chance that a default has a higher value than a non-default, without missing and special values; below 0.5 if high values are safe.";
    "missing_share", "Missing", Percent: "The share of rows without a value.";
    "psi", "PSI", Number: "How far the shares of the bins have moved from the reference's.";
    "psi_by_decile", "PSI by decile", Number: "The same over the reference's deciles, without missing and special values; it sees a shift within a bin.";
    "woe", "Weight of evidence", Number: "The logarithm of a bin's share of non-defaults over its share of defaults; positive in a safe bin.";
    "default_rate", "Default rate", Percent: "A bin's defaults over its rows.";
    "share", "Share", Percent: "A bin's share of the rows.";
    "base_share", "Reference's share", Percent: "Its share of the reference's rows.";
    "psi_contribution", "Part of the PSI", Number: "What a bin adds to the PSI.";
};

/// How well does each risk factor separate defaults, and has its distribution moved?
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct FactorsValidation {
    /// Whether neighbouring bins must differ significantly, at the policy's amber level; by default not.
    pub merging: Merging,
    /// The most bins, besides those of missing and special values; 10 by default.
    pub max_bins: usize,
    /// Numbers that are codes, such as −999, and get a bin each.
    pub special_values: Vec<f64>,
}

impl Default for FactorsValidation {
    fn default() -> Self {
        Self { merging: Merging::default(), max_bins: 10, special_values: Vec::new() }
    }
}

/// A factor whose results are recorded.
struct Recorded {
    name: String,
    scope: Scope,
    bins: Vec<(String, Scope)>,
}

impl Validation for FactorsValidation {
    fn schema(&self) -> Schema {
        Schema::default().form(&[Role::Default], &[Role::Id, Role::Period]).with_factors()
    }

    fn reference_schema(&self) -> Option<Schema> {
        Some(self.schema())
    }

    fn terms(&self) -> &'static [Term] {
        TERMS
    }

    fn run(&self, table: &Table, reference: Option<&Table>, policy: &Policy) -> Result<Report> {
        let mut draft = Draft::new(Report::new("factors", "Risk factors"), TERMS, table, reference, policy)?;
        let binning = self.binning(&mut draft)?;
        let current = samples(table)?;
        let base = reference.map(samples).transpose()?;
        if let Some(base) = &base {
            warn_of_unmatched(&mut draft, &current, base);
        }
        draft.repeated_ids(table, "each counts as an obligor");
        let measure = |sample: &Sample| {
            let alike = base.iter().flatten().filter(|other| other.is_called(sample.name));
            let base = alike.min_by_key(|other| other.name != sample.name);
            Measures::new(sample, base, &binning, &self.special_values, draft.levels.confidence)
        };
        let measures: Vec<Measures> = current.par_iter().map(measure).collect();
        let mut factors: Vec<Recorded> =
            measures.into_iter().map(|factor| factor.record(&mut draft)).collect();

        let strength = |factor: &Recorded| draft.value("information_value", &factor.scope).unwrap_or(-1.0);
        factors.sort_by(|a, b| strength(b).total_cmp(&strength(a)));
        layout::lay_out(&mut draft, &factors);
        summary::conclude(&mut draft, &factors);
        Ok(draft.finish())
    }
}

impl FactorsValidation {
    fn binning(&self, draft: &mut Draft) -> Result<Binning> {
        check::that("max_bins", self.max_bins as f64, self.max_bins > 0, "at least 1")?;
        check::all_finite("special_values", &self.special_values)?;
        let special: Vec<String> = self.special_values.iter().map(f64::to_string).collect();
        draft.set("merging", Some(self.merging.to_string()));
        draft.set("max_bins", Some(self.max_bins as u64));
        draft.set("special_values", (!special.is_empty()).then_some(special));
        let binning = Binning::default().merging(self.merging).significance(draft.levels.significance);
        Ok(binning.max_bins(self.max_bins).special_values(&self.special_values).empty_bins(SMOOTHING))
    }
}

fn samples(table: &Table) -> Result<Vec<Sample<'_>>> {
    let defaulted = required(Role::Default, table.flags(Role::Default))?;
    if table.factors().is_empty() {
        return Err(Error::invalid("factors", format!("{} has no column without a role", table.source.path)));
    }
    Ok(table.factors().iter().map(|(name, column)| Sample { name, column, defaulted }).collect())
}

fn warn_of_unmatched(draft: &mut Draft, current: &[Sample], base: &[Sample]) {
    for (these, those, words) in [
        (current, base, "not in the reference, so binned on the file itself and without a PSI"),
        (base, current, "only in the reference, so left out"),
    ] {
        let alone = these.iter().filter(|this| !those.iter().any(|that| that.is_called(this.name)));
        let names: Vec<String> = alone.map(|sample| sample.name.to_owned()).collect();
        if !names.is_empty() {
            draft.warn(format!("{words}: {}", listed(&names)));
        }
    }
}
