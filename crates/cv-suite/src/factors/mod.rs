//! Risk factors: their strength, their stability and their quality.

mod factor;
mod layout;
mod quality;
mod shift;
mod strength;
mod summary;
mod terms;

use cv_core::sampling::WeightKind;
use cv_core::table::{Role, Schema, Table};
use cv_core::{Error, Result, check, threads};
use cv_report::{Report, Scope};
use cv_scorecard::{Binning, Merging};

use self::factor::{Factor, Sample};
use self::shift::Shift;
use self::strength::{SMOOTHING, Strength};
use crate::draft::Draft;
use crate::groups::Rows;
use crate::weights::{self, Drawn};
use crate::words::listed;
use crate::{Policy, Term, Validation, pending};

/// How well does each risk factor separate defaults, has its distribution moved, and is its data sound?
///
/// Rows without outcomes serve stability and data quality only.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct FactorsValidation {
    /// Whether neighbouring bins must differ significantly, at the policy's amber level; by default not.
    pub merging: Merging,
    /// The most bins, besides those of missing and special values; 10 by default.
    pub max_bins: usize,
    /// Numbers that are codes, such as −999, and get a bin each.
    pub special_values: Vec<f64>,
    /// Numbers that are codes in the named factor only.
    pub special_by_factor: Vec<(String, f64)>,
    /// What the `weight` column means, if there is one.
    pub weights: WeightKind,
}

impl Default for FactorsValidation {
    fn default() -> Self {
        Self {
            merging: Merging::default(),
            max_bins: 10,
            special_values: Vec::new(),
            special_by_factor: Vec::new(),
            weights: WeightKind::default(),
        }
    }
}

/// A factor whose results are recorded.
struct Recorded {
    name: String,
    scope: Scope,
    /// Its bins by outcome, if it has any; otherwise those that its stability was measured on.
    bins: Vec<(String, Scope)>,
}

impl Validation for FactorsValidation {
    fn schema(&self) -> Schema {
        let optional = [Role::Id, Role::Period, Role::Weight];
        let forms = Schema::default().form(&[Role::Default], &optional).form(&[], &optional);
        forms.with_factors().with_outcome(Role::Default).with_on_request(&[Role::Weight])
    }

    fn reference_schema(&self) -> Option<Schema> {
        Some(self.schema())
    }

    fn terms(&self) -> &'static [Term] {
        terms::TERMS
    }

    fn run(&self, table: &Table, reference: Option<&Table>, policy: &Policy) -> Result<Report> {
        let (table, reference) = (
            weights::written_out(table, self.weights)?,
            reference.map(|table| weights::written_out(table, self.weights)).transpose()?,
        );
        let (table, reference) = (&*table, reference.as_deref());
        let mut draft =
            Draft::new(Report::new("factors", "Risk factors"), self.terms(), table, reference, policy)?;
        let binning = self.binning(&mut draft, table)?;
        weights::note(&mut draft, table, self.weights);
        let everyone = pending::everyone(table)?;
        let own = Drawn::new(table, WeightKind::Sampling, &Rows::ALL);
        let drawn = [table.pending.as_ref().map(|_| &*everyone), reference]
            .map(|table| table.map(|table| (table, Drawn::new(table, WeightKind::Sampling, &Rows::ALL))));
        let [everyone, base] = drawn
            .each_ref()
            .map(|drawn| drawn.as_ref().map(|(table, drawn)| Sample::new(table, drawn)).transpose());
        let (observed, everyone, base) = (Sample::new(table, &own)?, everyone?, base?);
        let (everyone, base) = (everyone.as_ref().unwrap_or(&observed), base.as_ref());
        base.iter().for_each(|base| warn_of_unmatched(&mut draft, table, base.table));
        draft
            .repeated_ids(table, "an obligor's rows are held out together, and the intervals allow for them");

        let confidence = draft.levels.confidence;
        let measure = |i: usize| {
            let name = &table.factors()[i].0;
            let factor = Factor::new(name, self.codes(name), [Some(everyone), base]);
            (
                Strength::new(&factor, &observed, base, &binning, confidence),
                Shift::new(&factor, everyone, base),
                quality::outliers(&factor, everyone),
                factor,
            )
        };
        let measured = threads::map(0..table.factors().len(), measure);
        let mut factors = Vec::new();
        for (strength, shift, outliers, factor) in &measured {
            let scope = Scope::default().with("factor", factor.name);
            let by_outcome = strength.record(&mut draft, factor.name, &scope);
            let bins = shift.record(&mut draft, &scope, by_outcome, strength.psi());
            quality::record(&mut draft, factor, everyone, base, outliers.clone());
            factors.push(Recorded { name: factor.name.to_owned(), scope, bins });
        }
        shift::overall(&mut draft, &factors, measured.iter().map(|found| &found.1), everyone, base)?;
        let pairs = quality::together(
            &mut draft,
            measured.iter().map(|found| (&found.3, &found.0)).collect(),
            &observed,
        )?;

        let strength = |factor: &Recorded| {
            ["information_value_cv", "information_value"].map(|id| draft.value(id, &factor.scope))
        };
        factors.sort_by(|a, b| strength(b).partial_cmp(&strength(a)).unwrap_or(std::cmp::Ordering::Equal));
        layout::lay_out(&mut draft, &factors, &pairs, everyone.table);
        summary::strength(&mut draft, &factors);
        pending::conclude(&mut draft, table, observed.defaults.is_some(), "the factors' strength is");
        summary::conclude(&mut draft, &factors, &pairs, everyone.table, base.is_some());
        Ok(draft.finish())
    }
}

impl FactorsValidation {
    fn binning(&self, draft: &mut Draft, table: &Table) -> Result<Binning> {
        check::that("max_bins", self.max_bins as f64, self.max_bins > 0, "at least 1")?;
        check::all_finite("special_values", &self.special_values)?;
        for (name, code) in &self.special_by_factor {
            check::finite("special_values", *code)?;
            if !matches!(crate::groups::column(table, name), Some((_, cv_core::table::Column::Numbers(_)))) {
                let names: Vec<String> = table.factors().iter().map(|factor| factor.0.clone()).collect();
                return Err(Error::invalid(
                    "--special",
                    format!("{name:?} is no factor that holds numbers; the factors are {}", names.join(", ")),
                ));
            }
        }
        let named = self.special_by_factor.iter().map(|(name, code)| format!("{name}={code}"));
        let special: Vec<String> = self.special_values.iter().map(f64::to_string).chain(named).collect();
        draft.set("merging", Some(self.merging.to_string()));
        draft.set("max_bins", Some(self.max_bins as u64));
        draft.set("special_values", (!special.is_empty()).then_some(special));
        let binning = Binning::default().merging(self.merging).significance(draft.levels.significance);
        Ok(binning.max_bins(self.max_bins).empty_bins(SMOOTHING))
    }

    /// The codes of one factor.
    fn codes(&self, factor: &str) -> Vec<f64> {
        let own =
            self.special_by_factor.iter().filter(|(name, _)| name.to_lowercase() == factor.to_lowercase());
        self.special_values.iter().copied().chain(own.map(|own| own.1)).collect()
    }
}

fn warn_of_unmatched(draft: &mut Draft, current: &Table, base: &Table) {
    for (these, those, words) in [
        (current, base, "not in the reference, so binned on the file itself and without a PSI"),
        (base, current, "only in the reference, so left out"),
    ] {
        let names = these.factors().iter().map(|factor| factor.0.clone());
        let names: Vec<String> = names.filter(|name| crate::groups::column(those, name).is_none()).collect();
        if !names.is_empty() {
            draft.warn(format!("{words}: {}", listed(&names)));
        }
    }
}
