//! The rows that a scorecard is fitted to, those that it is tested on, and the rows with their scores.

use std::borrow::Cow;

use cv_core::sampling::WeightKind;
use cv_core::table::{Column, Labels, Role, Table};
use cv_core::{Error, Result};
use cv_scorecard::Unseen;

use super::ScorecardValidation;
use super::card::Card;
use super::performance::Scored;
use crate::draft::Draft;
use crate::groups::Rows;
use crate::weights::Drawn;
use crate::words::counted;

const FOLDS: u8 = 100;

pub(super) struct Samples<'a> {
    /// The rows of the fit. For a saved scorecard, the reference if there is one.
    pub development: Option<Cow<'a, Table>>,
    /// The rows that took no part in it.
    pub test: Option<Cow<'a, Table>>,
    /// Which rows of the file those are, if it was split.
    pub held_out: Option<Vec<bool>>,
    /// Whether the test rows are another sample, which may have drifted, and no random part of the same.
    pub is_later: bool,
}

impl<'a> Samples<'a> {
    pub fn new(
        draft: &mut Draft,
        table: &'a Table,
        reference: Option<&'a Table>,
        options: &ScorecardValidation,
    ) -> Result<Self> {
        if options.saved.is_some() || reference.is_some() {
            let development = reference.map(Cow::Borrowed);
            return Ok(Self {
                development,
                test: Some(Cow::Borrowed(table)),
                held_out: None,
                is_later: true,
            });
        }
        if !(0.0..=0.9).contains(&options.hold_out) {
            return Err(Error::invalid(
                "--hold-out",
                format!("{} is no share from 0 to 0.9", options.hold_out),
            ));
        }
        if let Some(pending) = &table.pending {
            draft.warn(format!(
                "{} without an outcome are scored, but neither fitted nor tested",
                counted(pending.rows(), "row")
            ));
        }
        let percent = (options.hold_out * 100.0).round() as u32;
        draft.set("hold_out", Some(f64::from(percent) / 100.0));
        let (Some(defaults), 1..) = (table.flags(Role::Default), percent) else {
            return Ok(Self {
                development: Some(Cow::Borrowed(table)),
                test: None,
                held_out: None,
                is_later: false,
            });
        };
        let folds = Drawn::new(table, WeightKind::Sampling, &Rows::ALL).sampling()?.folds(FOLDS, defaults)?;
        // The chosen folds are spread evenly, since a few defaults fill only a run of neighbouring ones.
        let held_out: Vec<bool> =
            folds.into_iter().map(|fold| u32::from(fold) * percent % 100 < percent).collect();
        let part = |is_held: bool| {
            let rows = held_out.iter().zip(0..).filter(|row| *row.0 == is_held).map(|row| row.1);
            table.select(&rows.collect::<Vec<u32>>()).map(|part| Some(Cow::Owned(part)))
        };
        let (development, test) = (part(false)?, part(true)?.filter(|test: &Cow<Table>| test.rows() > 0));
        Ok(Self { development, test, held_out: Some(held_out), is_later: false })
    }
}

/// The file's rows with the scorecard's score and PD. The bank's PD becomes the challenger, for `pd` to compare.
pub(super) fn scored(table: &Table, card: &Card, unseen: Unseen, held_out: Option<&[bool]>) -> Result<Table> {
    let scores = Scored::new(card, table, unseen)?.scores;
    let mut sample = table.clone();
    let (bank, _, _) = (sample.take(Role::Pd), sample.take(Role::Grade), sample.take(Role::Challenger));
    sample = sample
        .with(Role::Pd, Column::Numbers(card.pds(&scores)?))?
        .with(Role::Score, Column::Numbers(scores))?;
    if let Some(bank) = bank {
        sample = sample.with(Role::Challenger, bank)?;
    }
    if let Some(held_out) = held_out {
        let parts = Labels::new(
            vec!["development".into(), "held out".into()],
            held_out.iter().map(|&is| is.into()).collect(),
        )?;
        sample = sample.with(Role::Segment, Column::Labels(parts))?;
    }
    if let Some(pending) = &table.pending {
        let all = held_out.map(|_| vec![true; pending.rows()]);
        sample.pending = Some(scored(pending, card, unseen, all.as_deref())?.into());
    }
    Ok(sample)
}
