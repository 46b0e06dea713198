//! A regression of a default or loss rate on the economy, as IFRS 9 and stress tests use it.

mod diagnostics;
mod fit;
mod history;
mod layout;
mod model;
mod rivals;
mod scenarios;
mod summary;
mod terms;

use cv_core::Result;
use cv_core::table::{Role, Schema, Table};
use cv_fli::{Link, Sign};
use cv_report::Report;

use self::model::Model;
use crate::draft::Draft;
use crate::{Policy, Term, Validation};

/// Is the forward-looking model sound, and what does it forecast?
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct MacroValidation {
    /// The header of the rate that the model explains.
    pub target: Option<String>,
    /// The headers of the indicators that explain it.
    pub predictors: Vec<String>,
    /// The sign that a predictor's coefficient should have.
    pub signs: Vec<(String, Sign)>,
    /// The periods by which a predictor leads the target; 0 unless stated. A predictor may have several.
    pub lags: Vec<(String, usize)>,
    /// How many of the target's own earlier values the model has; none by default.
    pub autoregressive: usize,
    /// The scale on which the target is modelled; by default its own.
    pub link: Link,
    /// The lags of Newey and West's standard errors; by default they are the classical ones.
    pub newey_west: Option<usize>,
    /// The last periods to forecast from the others; by default a fifth, and at most 12. With 0 there is no such test.
    pub hold_out_periods: Option<usize>,
    /// The longest lag that the rival supervised index tries; 2 by default.
    pub max_lag: usize,
    /// The seed of the simulated power of the unit-root test; 1 by default.
    pub seed: u64,
}

impl Default for MacroValidation {
    fn default() -> Self {
        Self {
            target: None,
            predictors: Vec::new(),
            signs: Vec::new(),
            lags: Vec::new(),
            autoregressive: 0,
            link: Link::default(),
            newey_west: None,
            hold_out_periods: None,
            max_lag: 2,
            seed: 1,
        }
    }
}

impl MacroValidation {
    /// The purpose of the related table that holds the predictors' future paths.
    pub const SCENARIOS: &str = "scenarios";

    /// The columns of that table.
    pub fn scenarios_schema(&self) -> Schema {
        let schema = Schema::default().form(&[Role::Scenario], &[Role::Period, Role::Weight]);
        schema.with_named_factors(&self.predictors)
    }
}

impl Validation for MacroValidation {
    fn schema(&self) -> Schema {
        // Reading every column lets an error list those that could be named.
        let schema = Schema::default().form(&[], &[Role::Period]).with_factors();
        schema.with_named_factors(self.target.as_slice()).with_named_factors(&self.predictors)
    }

    fn terms(&self) -> &'static [Term] {
        terms::TERMS
    }

    fn run(&self, table: &Table, reference: Option<&Table>, policy: &Policy) -> Result<Report> {
        crate::validation::refuse(reference)?;
        let mut draft =
            Draft::new(Report::new("macro", "Forward-looking model"), self.terms(), table, None, policy)?;
        let model = Model::new(&mut draft, table, self)?;
        fit::record(&mut draft, &model)?;
        diagnostics::residuals(&mut draft, &model);
        diagnostics::unit_roots(&mut draft, &model, self.seed)?;
        rivals::out_of_time(&mut draft, &model);
        let rivals = rivals::record(&mut draft, &model);
        let scenarios = table
            .related_for(Self::SCENARIOS)
            .map(|paths| scenarios::record(&mut draft, &model, paths))
            .transpose()?;
        layout::lay_out(&mut draft, &model, &rivals, scenarios.as_ref());
        summary::conclude(&mut draft, &model, &rivals, scenarios.as_ref());
        Ok(draft.finish())
    }
}
