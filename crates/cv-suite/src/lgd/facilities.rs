//! A file of defaulted facilities, by period and by segment.

use std::borrow::Cow;

use cv_core::Result;
use cv_core::sampling::WeightKind;
use cv_core::table::{Labels, Role, Table};
use cv_lgd::Sample;
use cv_lgd::ecb::{Parameter, Segmentation};
use cv_report::Scope;

use crate::draft::Draft;
use crate::groups::{Rows, names, required, scopes};
use crate::weights::Drawn;
use crate::words::number;

/// The facilities of one scope.
pub(super) struct Facilities<'a> {
    pub scope: Scope,
    pub table: &'a Table,
    pub rows: Rows,
    pub predicted: Cow<'a, [f64]>,
    pub realised: Cow<'a, [f64]>,
}

impl<'a> Facilities<'a> {
    pub fn new(table: &'a Table, scope: Scope, rows: Rows) -> Result<Self> {
        let column = |role| required(role, table.numbers(role)).map(|column| rows.of(column));
        let predicted = column(Role::Predicted)?;
        // Stability groups the facilities by prediction alone, and it is all that runs without outcomes.
        let realised = column(Role::Realised).unwrap_or_else(|_| predicted.clone());
        Ok(Self { scope, table, rows, predicted, realised })
    }

    pub fn reference(table: &'a Table) -> Result<Self> {
        Self::new(table, Scope::reference(), Rows::ALL)
    }

    pub fn len(&self) -> u64 {
        self.predicted.len() as u64
    }

    pub fn sample(&self) -> Result<Sample<'_>> {
        Sample::new(&self.predicted, &self.realised)
    }

    /// Their weights, which are sampling weights, and their ids.
    pub fn drawn(&self) -> Drawn<'a> {
        Drawn::new(self.table, WeightKind::Sampling, &self.rows)
    }

    /// Those of them in each of their pools, or of the ECB's twelve bands, from the lowest prediction.
    pub fn groups(&self, by_pool: bool) -> Result<Vec<(String, Self)>> {
        let bands;
        let (key, labels) = match self.table.labels(Role::Pool).filter(|_| by_pool) {
            Some(pools) => ("pool", pools),
            None => {
                let codes = required(Role::Predicted, self.table.numbers(Role::Predicted))?
                    .iter()
                    .map(|&value| Segmentation::standard_segment(value) as u16);
                bands = Labels::new(Segmentation::standard_labels(), codes.collect())?;
                ("bin", &bands)
            }
        };
        let filled =
            labels.names().iter().zip(self.rows.split(Some(labels))).filter(|(_, rows)| rows.len(0) > 0);
        let group = |(name, rows): (&String, Rows)| {
            Ok((name.clone(), Self::new(self.table, self.scope.with(key, name), rows)?))
        };
        let mut groups = filled.map(group).collect::<Result<Vec<_>>>()?;
        groups.sort_by(|a, b| a.0.cmp(&b.0));
        groups.sort_by_cached_key(|group| cv_core::ranks::to_key(cv_core::moments::mean(&group.1.predicted)));
        Ok(groups)
    }

    pub fn exposures(&self) -> Option<Cow<'a, [f64]>> {
        Some(self.rows.of(self.table.numbers(Role::Exposure)?))
    }

    /// Each facility's label in a role.
    pub fn labels(&self, role: Role) -> Option<Vec<&'a str>> {
        let labels = self.table.labels(role)?;
        let codes = self.rows.of(labels.codes());
        Some(codes.iter().map(|&code| labels.names()[usize::from(code)].as_str()).collect())
    }

    /// Warns of what looks like percentages without their sign.
    pub fn check_units(&self, draft: &mut Draft, parameter: Parameter, prefix: &str) -> Result<()> {
        let sample = self.sample()?;
        let (predicted, realised) = (sample.mean_predicted(), sample.mean_realised());
        let (low, high) = (predicted.abs().min(realised.abs()), predicted.abs().max(realised.abs()));
        if high > 20.0 * low || (parameter != Parameter::Ead && high > 5.0) {
            draft.warn(format!(
                "{prefix}the mean predicted {parameter} is {} and the mean realised one {}: check the units \
                 (--percent reads a column as percentages, --parameter ead as amounts)",
                number(predicted),
                number(realised),
            ));
        }
        Ok(())
    }
}

pub(super) struct File<'a> {
    pub whole: Facilities<'a>,
    pub periods: Vec<Facilities<'a>>,
    pub segments: Vec<Facilities<'a>>,
}

impl<'a> File<'a> {
    pub fn new(table: &'a Table) -> Result<Self> {
        let by = |role| -> Result<Vec<_>> {
            let scopes = scopes(&Scope::default(), role, names(table, role));
            let groups = scopes.into_iter().zip(Rows::by(table.labels(role)));
            let mut groups = groups
                .map(|((_, scope), rows)| Facilities::new(table, scope, rows))
                .collect::<Result<Vec<_>>>()?;
            groups.retain(|group| group.len() > 0);
            Ok(groups)
        };
        let whole = Facilities::new(table, Scope::default(), Rows::ALL)?;
        Ok(Self { whole, periods: by(Role::Period)?, segments: by(Role::Segment)? })
    }

    /// What the summary is about: the latest period, or the whole file.
    pub fn focus(&self) -> &Facilities<'a> {
        self.periods.last().unwrap_or(&self.whole)
    }

    /// The whole file and each period.
    pub fn over_time(&self) -> impl Iterator<Item = &Facilities<'a>> {
        std::iter::once(&self.whole).chain(&self.periods)
    }

    pub fn all(&self) -> impl Iterator<Item = &Facilities<'a>> {
        self.over_time().chain(&self.segments)
    }
}
