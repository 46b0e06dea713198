//! The regression of defaults on coded factors.

use std::fmt;

use cv_core::regression::{Coded, Design, Encoding, Factor};
use cv_core::woe::{EmptyBins, Evidence};
use cv_core::{Counts, Error, Result, check, moments, threads};
use serde::{Deserialize, Serialize};

use super::{Level, Model, Term};
use crate::Unseen;
use crate::sample::{self, Sample};

/// The most levels of a factor under dummy coding.
const MAX_DUMMIES: u64 = 500;

cv_core::worded_enum! {
    /// How a factor enters a regression.
    #[derive(Default)]
    Coding {
        /// One column, of each level's weight of evidence. A sound factor's coefficient is near −1.
        #[default]
        Woe => "WoE",
        /// A 0/1 column for each level but the first, which its coefficient compares it with.
        Dummy => "dummy",
        /// The same model, with coefficients that compare neighbouring levels (Djurovic 2025, §9.22).
        NestedDummy => "nested dummy",
    }
}

/// How a logistic model of binned factors is fitted.
///
/// | Option | Default | Purpose |
/// |---|---|---|
/// | [`coding`](Self::coding) | WoE | how factors become columns |
/// | [`empty_bins`](Self::empty_bins) | refuse | the WoE of a level with one outcome only |
#[derive(Debug, Clone, Copy, Default, PartialEq, Serialize, Deserialize)]
#[must_use]
pub struct Specification {
    pub(crate) coding: Coding,
    pub(crate) empty_bins: EmptyBins,
}

/// How the log-odds of earlier blocks enter a regression.
#[derive(Clone, Copy)]
pub(super) enum Earlier<'a> {
    /// With the coefficient 1.
    Offset(&'a Model),
    /// As columns, named for their blocks, of which `first` is the first's number.
    Columns { models: &'a [Model], first: usize },
}

impl Earlier<'_> {
    pub const NONE: Self = Self::Columns { models: &[], first: 1 };
}

impl Specification {
    /// How factors become columns.
    pub fn coding(self, coding: Coding) -> Self {
        Self { coding, ..self }
    }

    /// The weight of evidence of a level with only defaults, or none. Dummies cannot be smoothed.
    pub fn empty_bins(self, empty_bins: EmptyBins) -> Self {
        Self { empty_bins, ..self }
    }

    /// Fits the model by maximum likelihood, taking rows as independent. Levels without rows are
    /// left out. Standard errors take the bins and the weights of evidence as given, so they are
    /// too small where those come from the same rows.
    ///
    /// # Errors
    /// If there is no factor, lengths differ, a name or level occurs twice, all outcomes are the
    /// same, or a factor has one level, or more than 500 as dummies. If a level has one outcome
    /// only, unless [`Self::empty_bins`] allows it. If columns are [collinear](Error::Collinear),
    /// [separate](Error::Separation) the outcomes or outnumber the rows.
    ///
    /// ```
    /// use cv_core::regression::Factor;
    /// use cv_scorecard::{Coding, Specification};
    ///
    /// let home = Factor::from_labels("home", &["own", "own", "own", "rent", "rent"]);
    /// let defaulted = [true, false, false, true, false];
    /// let model = Specification::default().coding(Coding::Dummy).fit(&[home], &defaulted)?;
    /// assert_eq!(model.fit.coefficients.names, ["intercept", "home=rent"]);
    /// assert!((model.fit.coefficients.values[1] - 2_f64.ln()).abs() < 1e-12);
    /// # Ok::<(), cv_core::Error>(())
    /// ```
    pub fn fit(&self, factors: &[Factor], defaulted: &[bool]) -> Result<Model> {
        self.fit_sample(&Sample::new(factors, defaulted)?)
    }

    pub(crate) fn fit_sample(&self, sample: &Sample) -> Result<Model> {
        self.fit_block(sample, &sample.factors, Earlier::NONE)
    }

    /// Regresses on earlier blocks and on some of the sample's factors.
    pub(super) fn fit_block(&self, sample: &Sample, factors: &[Factor], earlier: Earlier) -> Result<Model> {
        let log_odds = |model: &Model| model.log_odds(&sample.factors, Unseen::Refuse);
        let mut design = Design::with_intercept(sample.tallies.len());
        let mut offset = None;
        match earlier {
            Earlier::Offset(model) => offset = Some(log_odds(model)?),
            Earlier::Columns { models, first } => {
                for (model, number) in models.iter().zip(first..) {
                    design = design.column(format!("block_{number}"), log_odds(model)?)?;
                }
            }
        }
        let (mut coded, mut columns, first) = (Vec::new(), Vec::new(), design.columns().len());
        for (factor, counts) in factors.iter().zip(threads::map(factors, |factor| sample.counts(factor))) {
            let (start, counts) = (first + columns.len(), counts?);
            let evidence = self.evidence(factor, &counts)?;
            match (&evidence, self.coding) {
                (Some(evidence), _) => columns.push(Coded::woe(factor, evidence)?),
                (None, Coding::NestedDummy) => columns.extend(Coded::dummies(factor, Encoding::NestedDummy)),
                (None, _) => columns.extend(Coded::dummies(factor, Encoding::Dummy)),
            }
            coded.push((factor, counts, evidence, start..first + columns.len()));
        }

        let fit = sample.regress(design, &columns, offset.as_deref())?;
        let betas = fit.coefficients.values.clone();
        let mut model = Model { specification: *self, fit, intercept: betas[0], terms: Vec::new() };
        match earlier {
            Earlier::Offset(earlier) => model.absorb(earlier, 1.0),
            Earlier::Columns { models, .. } => {
                models.iter().zip(&betas[1..]).for_each(|(earlier, &beta)| model.absorb(earlier, beta));
            }
        }
        for (factor, counts, evidence, columns) in coded {
            model.terms.push(self.term(factor, &counts, evidence.as_ref(), &betas[columns]));
        }
        Ok(model)
    }

    /// The weights of evidence, if the coding uses them. Refuses a factor that it cannot code.
    fn evidence(&self, factor: &Factor, counts: &[Counts]) -> Result<Option<Evidence>> {
        sample::check_varies("the regression", factor)?;
        if self.coding == Coding::Woe {
            return sample::evidence(factor, counts, self.empty_bins).map(Some);
        }
        if let Some(level) = sample::one_sided(counts) {
            return Err(Error::Separation {
                columns: vec![format!("{}={}", factor.name(), factor.levels()[level])],
            });
        }
        check::at_most("levels of one factor for dummies", counts.len(), MAX_DUMMIES).map(|()| None)
    }

    /// A factor's effects, from the coefficients of its columns.
    fn term(&self, factor: &Factor, counts: &[Counts], evidence: Option<&Evidence>, betas: &[f64]) -> Term {
        let level = |(i, label): (usize, &String)| {
            let woe = evidence.map(|evidence| evidence.bins[i].woe);
            let effect = match (woe, self.coding) {
                (Some(woe), _) => woe * betas[0],
                (None, _) if i == 0 => 0.0,
                (None, Coding::NestedDummy) => betas[..i].iter().sum(),
                (None, _) => betas[i - 1],
            };
            Level { label: label.clone(), counts: counts[i], woe, effect }
        };
        let levels: Vec<Level> = factor.levels().iter().enumerate().map(level).collect();
        let rows: f64 = counts.iter().map(|c| c.obligors() as f64).sum();
        let mean = moments::sum(levels.iter().map(|l| l.counts.obligors() as f64 / rows * l.effect));
        Term { name: factor.name().to_owned(), levels, neutral: if evidence.is_some() { 0.0 } else { mean } }
    }
}

impl fmt::Display for Specification {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.coding {
            Coding::Woe => write!(f, "WoE coding, {}", self.empty_bins),
            coding => write!(f, "{coding} coding"),
        }
    }
}
