//! A report in the making. Results are recorded first; tables, charts and the summary then look
//! them up, so every figure that a reader sees is also in the JSON.

mod layout;
mod recorder;

use std::collections::HashMap;

use cv_core::table::{Role, Table};
use cv_core::{Error, Result, check, threads};
use cv_report::{Finding, Report, Scope, Setting, SummaryLine, Verdict};

pub(crate) use self::layout::{Pick, categories};
pub(crate) use self::recorder::{Recorder, divergence};
use crate::policy::Levels;
use crate::words::counted;
use crate::{Policy, Term, groups};

pub(crate) struct Draft<'a> {
    pub policy: &'a Policy,
    pub levels: Levels,
    /// Whether rows have sampling weights or share obligors, so that conclusions rest on the robust results.
    pub is_robust: bool,
    report: Report,
    terms: &'static [Term],
    /// Each scope's ids, with the places of their results.
    index: HashMap<Scope, Vec<(&'static str, usize)>>,
}

impl<'a> Draft<'a> {
    pub fn new(
        mut report: Report,
        terms: &'static [Term],
        table: &Table,
        reference: Option<&Table>,
        policy: &'a Policy,
    ) -> Result<Self> {
        for (table, prefix) in [(Some(table), ""), (reference, "in the reference, ")] {
            let Some(table) = table else { continue };
            check::at_least("rows", table.rows(), 1)?;
            report.inputs.push(table.source.clone());
            report.warnings.extend(table.warnings.iter().map(|warning| format!("{prefix}{warning}")));
        }
        for related in &table.related {
            let purpose = related.source.purpose.as_deref().unwrap_or("further table");
            report.inputs.push(related.source.clone());
            report
                .warnings
                .extend(related.warnings.iter().map(|warning| format!("in the {purpose}, {warning}")));
        }
        let levels = policy.levels()?;
        report.settings.extend(policy.settings());
        Ok(Self { policy, levels, is_robust: false, report, terms, index: HashMap::new() })
    }

    /// Records results about `n` observations in a scope.
    pub fn at<'d>(&'d mut self, scope: &Scope, n: u64) -> Recorder<'d, 'a> {
        Recorder { draft: self, scope: scope.clone(), n }
    }

    fn record(&mut self, id: &'static str, finding: Finding) -> &mut Finding {
        debug_assert!(self.terms.iter().any(|term| term.id == id), "{id} has no term");
        debug_assert!(
            self.place(id, &finding.scope).is_none(),
            "{id} is recorded twice for {}",
            finding.scope
        );
        self.index.entry(finding.scope.clone()).or_default().push((id, self.report.results.len()));
        self.report.results.push_mut(finding)
    }

    /// Records each item's results on all threads, and in the order of the items. `record` sees only its own results.
    pub fn in_parallel<T: Sync>(&mut self, items: &[T], record: impl Fn(&mut Self, &T) + Sync) {
        // In batches, so that the parts' memory is used again.
        for batch in items.chunks(16 * rayon::current_num_threads()) {
            let part = |item: &T| {
                let mut part = Self { report: Report::new("", ""), index: HashMap::new(), ..*self };
                record(&mut part, item);
                part
            };
            for mut part in threads::map(batch, part) {
                let first = self.report.results.len();
                for (scope, places) in part.index {
                    self.index
                        .entry(scope)
                        .or_default()
                        .extend(places.iter().map(|&(id, place)| (id, first + place)));
                }
                self.report.results.append(&mut part.report.results);
                self.report.warnings.append(&mut part.report.warnings);
            }
        }
    }

    fn place(&self, id: &str, scope: &Scope) -> Option<usize> {
        self.index.get(scope)?.iter().rfind(|known| known.0 == id).map(|known| known.1)
    }

    pub fn get(&self, id: &str, scope: &Scope) -> Option<&Finding> {
        self.report.results.get(self.place(id, scope)?)
    }

    pub fn value(&self, id: &str, scope: &Scope) -> Option<f64> {
        self.get(id, scope)?.value
    }

    /// A result's value that is largest in size among some named scopes, with the name.
    pub fn largest(&self, id: &str, scopes: &[(String, Scope)]) -> Option<(f64, String)> {
        let values = scopes.iter().filter_map(|(name, scope)| Some((self.value(id, scope)?, name.clone())));
        values.max_by(|a, b| a.0.abs().total_cmp(&b.0.abs()))
    }

    pub fn p_value(&self, id: &str, scope: &Scope) -> Option<f64> {
        self.get(id, scope)?.p_value
    }

    /// The first of some ids that the scope has a result for, or else the last.
    pub fn first_of<'i>(&self, ids: &[&'i str], scope: &Scope) -> &'i str {
        ids.iter().find(|id| self.get(id, scope).is_some()).or(ids.last()).copied().unwrap_or_default()
    }

    pub fn verdict(&self, id: &str, scope: &Scope) -> Verdict {
        self.get(id, scope).map_or(Verdict::Undefined, |finding| finding.verdict)
    }

    /// Turns an amber or red result green, and says why.
    pub fn excuse(&mut self, id: &str, scope: &Scope, reason: &str) {
        let place = self.place(id, scope);
        if let Some(finding) = place
            .map(|place| &mut self.report.results[place])
            .filter(|finding| finding.verdict > Verdict::Green)
        {
            (finding.verdict, finding.reason) = (Verdict::Green, Some(reason.to_owned()));
        }
    }

    /// Records a result again under another id, as its robust form is on independent rows.
    pub fn copy(&mut self, from: &str, id: &'static str, scope: &Scope) -> Option<&mut Finding> {
        let mut finding = self.get(from, scope)?.clone();
        finding.id = id.to_owned();
        Some(self.record(id, finding))
    }

    /// Records as `holm` the p-values of a family of tests, adjusted for their number.
    pub fn holm(&mut self, family: impl IntoIterator<Item = (&'static str, Scope)>) {
        self.adjust("holm", family);
    }

    /// The same under any id.
    pub fn adjust(&mut self, id: &'static str, family: impl IntoIterator<Item = (&'static str, Scope)>) {
        let found = family.into_iter().filter_map(|(id, scope)| self.get(id, &scope).cloned());
        let tests: Vec<Finding> = found.filter(|finding| finding.p_value.is_some()).collect();
        let p_values: Vec<f64> = tests.iter().filter_map(|test| test.p_value).collect();
        for (mut test, p) in tests.into_iter().zip(cv_calib::holm(&p_values).unwrap_or_default()) {
            test.method = Some(format!("{}, adjusted for {} tests", test.id, p_values.len()));
            (test.id, test.p_value, test.verdict) = (id.into(), Some(p), self.policy.judge_p(p));
            self.record(id, test);
        }
    }

    /// The named scopes that have an adjusted result, from its smallest p-value.
    pub fn by_adjusted_p<'s>(
        &self,
        id: &str,
        scopes: &'s [(String, Scope)],
    ) -> Vec<(f64, &'s str, &'s Scope)> {
        let tested =
            scopes.iter().filter_map(|(name, scope)| Some((self.p_value(id, scope)?, &name[..], scope)));
        let mut tested: Vec<_> = tested.collect();
        tested.sort_by(|a, b| a.0.total_cmp(&b.0));
        tested
    }

    pub fn set(&mut self, name: &str, value: Option<impl Into<Setting>>) {
        self.report.settings.extend(value.map(|value| (name.to_owned(), value.into())));
    }

    pub fn warn(&mut self, warning: impl Into<String>) {
        self.report.warnings.push(warning.into());
    }

    /// Warns if an option takes the place of a column.
    pub fn overridden(&mut self, table: &Table, role: Role, is_set: bool) {
        if is_set && table.column(role).is_some() {
            self.warn(format!(
                "--{} takes the place of the file's own column",
                role.name().replace('_', "-")
            ));
        }
    }

    /// Warns if an id has several rows in one period, and says what follows from that.
    pub fn repeated_ids(&mut self, table: &Table, consequence: &str) {
        if let rows @ 1.. = groups::repeats(table) {
            self.warn(format!("{} with a repeated id within a period; {consequence}", counted(rows, "row")));
        }
    }

    pub fn conclude(&mut self, area: &str, verdict: Verdict, text: impl Into<String>, based_on: &[&str]) {
        self.report.summary.push(SummaryLine::new(area, verdict, text, based_on));
    }

    /// Concludes from the first of `based_on`, or says why it is undefined. It says nothing if
    /// that result is absent.
    pub fn conclude_from(
        &mut self,
        area: &str,
        scope: &Scope,
        based_on: &[&str],
        say: impl FnOnce(&Self, &Finding) -> Option<(Verdict, String)>,
    ) {
        let Some(finding) = self.get(based_on[0], scope) else { return };
        let undefined = || {
            (
                Verdict::Undefined,
                format!("Not tested: {}.", finding.reason.as_deref().unwrap_or("too little data")),
            )
        };
        let (verdict, text) = say(self, finding).unwrap_or_else(undefined);
        self.conclude(area, verdict, text, based_on);
    }

    /// Whether the summary has an amber or red line about any of these areas.
    pub fn has_failed(&self, areas: &[&str]) -> bool {
        self.report
            .summary
            .iter()
            .any(|line| areas.contains(&line.area.as_str()) && line.verdict > Verdict::Green)
    }

    pub fn finish(mut self) -> Report {
        self.report.sections.retain(|section| !section.blocks.is_empty());
        self.report
    }
}

/// Why a statistic is undefined, without its name.
pub(crate) fn reason(error: &Error) -> String {
    match error {
        Error::Undefined { reason, .. } => reason.clone(),
        other => other.to_string(),
    }
}

/// A part of a result that may have failed as a whole.
pub(crate) fn part<T, U>(whole: &Result<T>, get: impl FnOnce(&T) -> Result<U>) -> Result<U> {
    get(whole.as_ref().map_err(Error::clone)?)
}

/// A result that a method gave in words if it failed.
pub(crate) fn outcome<T>(outcome: Result<T, String>) -> Result<T> {
    outcome.map_err(|reason| Error::undefined("the result", reason))
}
