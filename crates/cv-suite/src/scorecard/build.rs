//! From risk factors to points: binning, selection, the regression and its scale.

use cv_core::regression::{Coefficients, Factor};
use cv_core::table::{Column, Role, Table};
use cv_core::woe::EmptyBins;
use cv_core::{Error, Probability, Result, check, threads};
use cv_report::Scope;
use cv_scorecard::{
    Action, Binning, Bins, Coding, Model, Scale, Scorecard, Selection, Specification, Stepwise,
};

use super::ScorecardValidation;
use super::card::Card;
use super::columns::{self, in_natural_order, named};
use crate::draft::{Draft, reason};
use crate::groups::{of_factor, values};
use crate::words::{listed, number};

const SMOOTHING: EmptyBins = EmptyBins::AddInProportion(0.5);
/// The most distinct values of a factor that is said to be binned.
const MAX_LEVELS: usize = 100;
/// An honest risk factor hardly reaches this information value.
const SUSPECT_INFORMATION: f64 = 3.0;

/// How a scorecard came about.
#[derive(Default)]
pub(super) struct Built {
    pub candidates: usize,
    pub steps: Vec<(String, Scope)>,
    /// Each candidate that is not in the scorecard, and why.
    pub left_out: Vec<(String, String)>,
    pub coefficients: Vec<(String, Scope)>,
    /// The factors whose weights of evidence count the wrong way.
    pub reversed: Vec<String>,
    /// The scores of the rows that it was fitted to.
    pub scores: Vec<f64>,
}

/// There is no card if no factor qualifies.
pub(super) fn build(
    draft: &mut Draft,
    table: &Table,
    options: &ScorecardValidation,
) -> Result<(Option<Card>, Built)> {
    let defaults = outcomes(table)?;
    let scale = scale(draft, options)?;
    let (candidates, is_stated) = (candidates(draft, table, options)?, !options.stated_factors().is_empty());
    let binning = binning(draft, table, options)?;
    let bin = |(name, column): &&(String, Column)| {
        let bins = of_column(&binning, name, column, options)?.fit(values(column)?, defaults)?;
        if bins.bins().len() < 2 {
            return Err(Error::undefined("the bins", "all its rows fall in one bin"));
        }
        Ok((ordered(columns::binned(table, name, &bins)?, &bins, options), bins))
    };
    let mut built = Built { candidates: candidates.len(), ..Built::default() };
    let (mut factors, mut bins) = (Vec::new(), Vec::new());
    for ((name, _), binned) in candidates.iter().zip(threads::map(&candidates, bin)) {
        match binned {
            Ok((factor, own)) => {
                record_strength(draft, name, &own, table.rows());
                factors.push(factor);
                bins.push((name.clone(), own));
            }
            Err(error) if is_stated => {
                let remedy = "leave it out, or give its bins and --binned";
                return Err(Error::invalid(
                    "--predictors",
                    format!("{name:?} cannot be binned: {}; {remedy}", reason(&error)),
                ));
            }
            Err(error) => built.left_out.push((name.clone(), reason(&error))),
        }
    }
    if factors.is_empty() {
        return Ok((None, built));
    }
    let model = match is_stated {
        true => fit(&factors, defaults, options).map_err(with_remedy)?,
        false => {
            draft.set("criterion", Some(options.criterion.to_string()));
            let stepwise =
                Stepwise::default().criterion(options.criterion).significance(draft.levels.significance);
            let selection = stepwise.specification(specification(options)).select(&factors, defaults)?;
            record_steps(draft, &selection, table.rows(), &mut built);
            selection.model
        }
    };
    if model.terms.is_empty() {
        return Ok((None, built));
    }
    record_coefficients(draft, &model.fit.coefficients, table.rows(), &mut built);
    // More evidence of safety must lower the log-odds of default, in whichever block the factor is.
    let is_reversed = |term: &&cv_scorecard::Term| {
        term.levels.iter().any(|level| level.woe.is_some_and(|woe| woe * level.effect > 0.0))
    };
    built.reversed = model.terms.iter().filter(is_reversed).map(|term| term.name.clone()).collect();
    let bins =
        model.terms.iter().filter_map(|term| bins.iter().find(|own| own.0 == term.name).cloned()).collect();
    let points = Scorecard::new(&model, scale, options.rounding)?;
    built.scores = points.scores(&factors, options.unseen)?;
    Ok((Some(Card::new(points, bins)?), built))
}

/// The rows' bins in each of a card's factors, as the regression takes them.
pub(super) fn for_regression(
    card: &Card,
    factors: Vec<Factor>,
    options: &ScorecardValidation,
) -> Vec<Factor> {
    factors.into_iter().zip(card.bins()).map(|(factor, (_, bins))| ordered(factor, bins, options)).collect()
}

fn ordered(factor: Factor, bins: &Bins, options: &ScorecardValidation) -> Factor {
    if options.binned && !bins.partition().groups().is_empty() { in_natural_order(factor) } else { factor }
}

/// The regression on all these factors, in the blocks of the options if they have any.
pub(super) fn fit(factors: &[Factor], defaults: &[bool], options: &ScorecardValidation) -> Result<Model> {
    if options.blocks.is_empty() {
        return specification(options).fit(factors, defaults);
    }
    let mut rest = factors;
    let blocks: Vec<&[Factor]> =
        options.blocks.iter().filter_map(|block| rest.split_off(..block.len())).collect();
    Ok(specification(options).fit_blocks(&blocks, defaults, options.block_design)?.combined)
}

fn specification(options: &ScorecardValidation) -> Specification {
    Specification::default().coding(options.coding).empty_bins(SMOOTHING)
}

fn outcomes(table: &Table) -> Result<&[bool]> {
    let path = &table.source.path;
    let defaults = table.flags(Role::Default).ok_or_else(|| {
        let remedy =
            "name the column with --column default=NAME, or score the rows with --apply SCORECARD.json";
        Error::invalid("default", format!("{path} has no outcomes to fit a scorecard to; {remedy}"))
    })?;
    match [(true, "defaults"), (false, "non-defaults")]
        .into_iter()
        .find(|(outcome, _)| !defaults.contains(outcome))
    {
        Some((_, lacking)) => Err(Error::invalid(
            "default",
            format!("the rows of {path} that are to be fitted have no {lacking}"),
        )),
        None => Ok(defaults),
    }
}

fn scale(draft: &mut Draft, options: &ScorecardValidation) -> Result<Scale> {
    draft.set("coding", Some(options.coding.to_string()));
    draft.set("rounding", Some(options.rounding.to_string()));
    draft.set("base_score", Some(check::finite("--base-score", options.base_score)?));
    draft.set("base_odds", Some(check::positive("--base-odds", options.base_odds)?));
    draft.set("points_to_double", Some(check::positive("--points-to-double", options.points_to_double)?));
    Scale::doubling(options.base_score, options.base_odds, options.points_to_double)
}

fn candidates<'a>(
    draft: &mut Draft,
    table: &'a Table,
    options: &ScorecardValidation,
) -> Result<Vec<&'a (String, Column)>> {
    if !options.blocks.is_empty() && (options.blocks.len() < 2 || !options.predictors.is_empty()) {
        return Err(Error::invalid("--block", "give two blocks or more, and no --predictors beside them"));
    }
    let stated = options.stated_factors();
    let mut candidates = stated.iter().map(|name| named(table, name)).collect::<Result<Vec<_>>>()?;
    if stated.is_empty() {
        let third_party = options.third_party.as_ref().and_then(|name| named(table, name).ok());
        candidates.extend(
            table.factors().iter().filter(|factor| third_party.is_none_or(|other| other.0 != factor.0)),
        );
    }
    if candidates.is_empty() {
        return Err(Error::invalid("factors", format!("{} has no column without a role", table.source.path)));
    }
    let worded: Vec<String> =
        candidates.iter().map(|factor| factor.0.clone()).filter(|name| table.words(name).is_some()).collect();
    if !worded.is_empty() {
        draft.warn(format!("words among the numbers of {} count as missing values", listed(&worded)));
    }
    draft.set("predictors", (!options.predictors.is_empty()).then(|| options.predictors.clone()));
    if !options.blocks.is_empty() {
        draft.set("blocks", Some(Vec::from_iter(options.blocks.iter().map(|block| block.join(",")))));
        draft.set("block_design", Some(options.block_design.to_string()));
    }
    Ok(candidates)
}

fn binning(draft: &mut Draft, table: &Table, options: &ScorecardValidation) -> Result<Binning> {
    check::that("--max-bins", options.max_bins as f64, options.max_bins > 1, "at least 2")?;
    check::all_finite("--special", &options.special_values)?;
    for (name, code) in &options.special_by_factor {
        check::finite("--special", *code)?;
        if !matches!(named(table, name), Ok((_, Column::Numbers(_)))) {
            return Err(Error::invalid("--special", format!("{name:?} is no factor that holds numbers")));
        }
    }
    let own = options.special_by_factor.iter().map(|(name, code)| format!("{name}={code}"));
    let special: Vec<String> = options.special_values.iter().map(f64::to_string).chain(own).collect();
    draft.set("special_values", (!special.is_empty()).then_some(special));
    let binning = Binning::default().empty_bins(if options.coding == Coding::Woe {
        SMOOTHING
    } else {
        EmptyBins::Refuse
    });
    if options.binned {
        draft.set("bins", Some("as in the file"));
        let none = Probability::new(0.0)?;
        return Ok(binning.min_share(none).min_rows(1).min_default_share(none).max_bins(MAX_LEVELS));
    }
    draft.set("merging", Some(options.merging.to_string()));
    draft.set("max_bins", Some(options.max_bins as u64));
    Ok(binning.merging(options.merging).significance(draft.levels.significance).max_bins(options.max_bins))
}

/// The binning with one factor's codes, and its values as the cuts if it is binned already.
fn of_column(
    binning: &Binning,
    name: &str,
    column: &Column,
    options: &ScorecardValidation,
) -> Result<Binning> {
    let own = options.special_by_factor.iter().filter(|own| own.0.to_lowercase() == name.to_lowercase());
    let codes: Vec<f64> = options.special_values.iter().copied().chain(own.map(|own| own.1)).collect();
    let binning = binning.clone().special_values(&codes);
    let too_many = || {
        Error::undefined("the bins", format!("it has more than {MAX_LEVELS} values, and so is not binned"))
    };
    match column {
        Column::Numbers(numbers) if options.binned => {
            let mut levels: Vec<f64> = Vec::new();
            for &number in numbers.iter().filter(|number| !number.is_nan() && !codes.contains(number)) {
                levels.extend((!levels.contains(&number)).then_some(number));
                if levels.len() > MAX_LEVELS {
                    return Err(too_many());
                }
            }
            levels.sort_by(f64::total_cmp);
            Ok(binning.cuts(levels.get(1..).unwrap_or_default()))
        }
        Column::Labels(labels) if options.binned && labels.names().len() > MAX_LEVELS => Err(too_many()),
        _ => Ok(binning),
    }
}

fn with_remedy(error: Error) -> Error {
    match error {
        Error::Collinear { .. } | Error::Separation { .. } => {
            Error::invalid("--predictors", format!("{error}; leave one of these factors out"))
        }
        other => other,
    }
}

fn record_strength(draft: &mut Draft, name: &str, bins: &Bins, rows: usize) {
    let information = bins.information_value();
    draft.at(&of_factor(name), rows as u64).value("information_value", Ok(information));
    if information > SUSPECT_INFORMATION {
        draft.warn(format!(
            "{name} has an information value of {}; check that it was known before the outcome",
            number(information)
        ));
    }
}

fn record_steps(draft: &mut Draft, selection: &Selection, rows: usize, built: &mut Built) {
    for (step, place) in selection.steps.iter().zip(1..) {
        let scope = of_factor(&step.factor).with("step", place);
        draft.at(&scope, rows as u64).unjudged("selection_step", Ok(step.test.clone())).value =
            step.marginal_information;
        let verb = if step.action == Action::Added { "enters" } else { "leaves" };
        built.steps.push((format!("{place}. {} {verb}", step.factor), scope));
    }
    built.left_out.extend(selection.left_out.iter().map(|left| (left.factor.clone(), left.reason.clone())));
}

fn record_coefficients(draft: &mut Draft, coefficients: &Coefficients, rows: usize, built: &mut Built) {
    let confidence = draft.levels.confidence;
    for name in &coefficients.names {
        draft
            .at(&of_factor(name), rows as u64)
            .estimate("coefficient", coefficients.estimate(name, confidence));
        built.coefficients.push((name.clone(), of_factor(name)));
    }
}
