//! A scorecard: built from risk factors or opened from a file, then tested on rows that it has not seen.

mod build;
mod card;
mod columns;
mod layout;
mod performance;
mod refit;
mod samples;
mod shift;
mod summary;
mod terms;
mod third_party;

use std::borrow::Cow;
use std::collections::BTreeMap;

use cv_core::table::{Role, Schema, Table};
use cv_core::{Direction, Error, Result};
use cv_report::Report;
use cv_scorecard::{BlockDesign, Coding, Criterion, Merging, Rounding, Unseen};

use self::card::Card;
use self::performance::Scored;
use self::refit::Refit;
use self::samples::Samples;
pub use self::shift::Transfer;
use crate::draft::Draft;
use crate::{Policy, Product, Term, Validation};

/// Can the model be rebuilt, does the rebuilt one beat it on held-out rows, and how far has it shifted?
///
/// With a reference, the scorecard is fitted to that and tested on the file. [`Validation::produce`] gives
/// the file's rows with their scores, and the texts [`Self::JSON`] and [`Self::SQL`].
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct ScorecardValidation {
    /// The JSON of a saved scorecard, to apply in the place of building one.
    pub saved: Option<String>,
    /// The factors that the scorecard must have. By default they are selected step by step from all.
    pub predictors: Vec<String>,
    /// The factors in blocks, which are fitted in turn.
    pub blocks: Vec<Vec<String>>,
    /// How the blocks are joined; by default staged.
    pub block_design: BlockDesign,
    /// What decides a step of the selection; by default the marginal information value.
    pub criterion: Criterion,
    /// How factors enter the regression; by default as weights of evidence.
    pub coding: Coding,
    /// Whether the factors are binned already, so that each distinct value is a bin.
    pub binned: bool,
    /// Whether neighbouring bins must differ significantly; by default not.
    pub merging: Merging,
    /// The most bins of a factor, besides those of missing and special values; 10 by default.
    pub max_bins: usize,
    /// Numbers that are codes, such as −999, and get a bin each.
    pub special_values: Vec<f64>,
    /// Numbers that are codes in the named factor only.
    pub special_by_factor: Vec<(String, f64)>,
    /// The share of the obligors that is kept out of the fit, to whole percent; 0.3 by default.
    pub hold_out: f64,
    /// The score at the base odds; 600 by default.
    pub base_score: f64,
    /// The non-defaults to one default at that score; 50 by default.
    pub base_odds: f64,
    /// The points that double the odds; 20 by default.
    pub points_to_double: f64,
    /// Whether points are rounded; by default to whole numbers.
    pub rounding: Rounding,
    /// The points of a value that the fit never saw; by default neutral ones, with a warning.
    pub unseen: Unseen,
    /// Which end of the bank's `score` is the risky one.
    pub score_direction: Option<Direction>,
    /// A change of the population, whose effect on the coefficients is computed.
    pub transfer: Option<Transfer>,
    /// How often to refit the model to its own predictions; by default never.
    pub rebuilds: usize,
    /// The header of a parent's or guarantor's score, whose effect beside the `score` is estimated.
    pub third_party: Option<String>,
}

impl Default for ScorecardValidation {
    fn default() -> Self {
        Self {
            saved: None,
            predictors: Vec::new(),
            blocks: Vec::new(),
            block_design: BlockDesign::Staged,
            criterion: Criterion::default(),
            coding: Coding::default(),
            binned: false,
            merging: Merging::default(),
            max_bins: 10,
            special_values: Vec::new(),
            special_by_factor: Vec::new(),
            hold_out: 0.3,
            base_score: 600.0,
            base_odds: 50.0,
            points_to_double: 20.0,
            rounding: Rounding::Whole,
            unseen: Unseen::Neutral,
            score_direction: None,
            transfer: None,
            rebuilds: 0,
            third_party: None,
        }
    }
}

impl Validation for ScorecardValidation {
    fn schema(&self) -> Schema {
        // The grade and the challenger have roles only so that no model's output becomes a factor.
        let optional = [Role::Id, Role::Period, Role::Pd, Role::Score, Role::Grade, Role::Challenger];
        let forms = Schema::default().form(&[Role::Default], &optional).form(&[], &optional);
        let saved = self.saved.as_deref().and_then(|json| Card::open(json).ok());
        let named = saved.map_or_else(|| self.stated_factors(), |card| card.factor_names());
        let schema =
            forms.with_factors().with_outcome(Role::Default).with_gaps(&[Role::Grade, Role::Challenger]);
        schema.with_named_factors(&named).with_named_factors(self.third_party.as_slice())
    }

    fn reference_schema(&self) -> Option<Schema> {
        Some(Self { third_party: None, ..self.clone() }.schema())
    }

    fn terms(&self) -> &'static [Term] {
        terms::TERMS
    }

    fn run(&self, table: &Table, reference: Option<&Table>, policy: &Policy) -> Result<Report> {
        Ok(self.report(table, reference, policy)?.0)
    }

    fn produce(&self, table: &Table, reference: Option<&Table>, policy: &Policy) -> Result<Product> {
        let (report, Some((card, held_out))) = self.report(table, reference, policy)? else {
            return Err(Error::invalid("factors", "there is no scorecard to save, and the report says why"));
        };
        let texts = BTreeMap::from([(Self::JSON, card.to_json()?), (Self::SQL, card.to_sql(self.unseen)?)]);
        Ok(Product {
            report,
            sample: Some(samples::scored(table, &card, self.unseen, held_out.as_deref())?),
            texts,
            ecb: None,
        })
    }
}

/// A scorecard, and which rows of the file were kept out of its fit if only some were.
type Made = (Card, Option<Vec<bool>>);

impl ScorecardValidation {
    /// The name of the text that [`Self::saved`] reads back.
    pub const JSON: &str = "scorecard";
    /// The name of the text that gives the same scores in a database.
    pub const SQL: &str = "sql";

    fn stated_factors(&self) -> Vec<String> {
        [self.predictors.clone(), self.blocks.concat()].concat()
    }

    fn report(
        &self,
        table: &Table,
        reference: Option<&Table>,
        policy: &Policy,
    ) -> Result<(Report, Option<Made>)> {
        let mut draft =
            Draft::new(Report::new("scorecard", "Scorecard"), self.terms(), table, reference, policy)?;
        if let Some(column) = &self.third_party {
            third_party::report(&mut draft, table, column, self.score_direction)?;
            if table.factors().len() == 1 && self.saved.is_none() {
                return Ok((draft.finish(), None));
            }
        }
        let samples = Samples::new(&mut draft, table, reference, self)?;
        let (card, built) = match (&self.saved, samples.development.as_deref()) {
            (None, Some(development)) => {
                let (card, built) = build::build(&mut draft, development, self)?;
                (card, Some(built))
            }
            (saved, _) => (Some(self.opened(saved.as_deref().unwrap_or_default())?), None),
        };
        let Some(card) = card else {
            built.iter().for_each(|built| layout::selection(&mut draft, built));
            summary::nothing_selected(&mut draft);
            return Ok((draft.finish(), None));
        };
        draft.set("unseen", Some(self.unseen.to_string()));
        card.record(&mut draft);
        let earlier = match (&built, &samples.development) {
            (Some(built), _) => Some(Cow::Borrowed(&built.scores[..])),
            (None, Some(table)) => Some(Scored::checked(&mut draft, &card, table, self)?.scores.into()),
            (None, None) => None,
        };
        let later = samples
            .test
            .as_deref()
            .map(|table| Scored::checked(&mut draft, &card, table, self))
            .transpose()?;
        let scores = (&samples, earlier.as_deref(), later.as_ref());
        let (curves, refit) = rayon::join(
            || performance::record(&mut draft, &card, scores, self),
            || Refit::new(&card, &samples, later.as_ref()?, self),
        );
        let (curves, shifts) = (curves?, shift::record(&mut draft, &card, scores, refit, self)?);
        layout::lay_out(&mut draft, &card, built.as_ref(), curves, &shifts);
        summary::conclude(&mut draft, &card, built.as_ref(), &samples, &shifts, self);
        Ok((draft.finish(), Some((card, samples.held_out))))
    }

    fn opened(&self, json: &str) -> Result<Card> {
        if !self.stated_factors().is_empty() {
            return Err(Error::invalid(
                "--apply",
                "a saved scorecard has its own factors, so leave out --predictors and --block",
            ));
        }
        Card::open(json)
    }
}
