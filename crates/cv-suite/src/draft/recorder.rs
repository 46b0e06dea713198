//! Turns the methods' results into findings.

use cv_calib::{IntervalMethod, rate_estimate};
use cv_core::sampling::Mean;
use cv_core::woe::Evidence;
use cv_core::{Counts, Estimate, Interval, Result, TestResult, check};
use cv_report::{Finding, Scope, Verdict};

use super::{Draft, reason};

pub(crate) struct Recorder<'d, 'a> {
    pub(super) draft: &'d mut Draft<'a>,
    pub(super) scope: Scope,
    pub(super) n: u64,
}

impl Recorder<'_, '_> {
    /// Records what `make` makes of a result, or that it is undefined.
    pub fn add<T>(
        &mut self,
        id: &'static str,
        result: Result<T>,
        make: impl FnOnce(&str, Scope, u64, &T) -> Finding,
    ) -> &mut Finding {
        let finding = match result {
            Ok(result) => make(id, self.scope.clone(), self.n, &result),
            Err(error) => Finding::undefined(id, self.scope.clone(), self.n, reason(&error)),
        };
        self.draft.record(id, finding)
    }

    /// Records a result of the caller's own making, in the scope that it has.
    pub fn finding(&mut self, id: &'static str, finding: Finding) -> &mut Finding {
        self.draft.record(id, finding)
    }

    pub fn value(&mut self, id: &'static str, value: Result<f64>) -> &mut Finding {
        self.add(id, value.and_then(|value| check::computed(id, value)), |id, scope, n, &value| {
            Finding::value(id, scope, n, value)
        })
    }

    /// A value, if the data have what it needs.
    pub fn optional(&mut self, id: &'static str, value: Option<f64>) {
        if let Some(value) = value {
            self.value(id, Ok(value));
        }
    }

    pub fn estimate(&mut self, id: &'static str, estimate: Result<Estimate>) -> &mut Finding {
        self.add(id, estimate, Finding::estimate)
    }

    /// An estimate, or where the sample allows no interval the value alone, with the reason.
    pub fn value_or_estimate(
        &mut self,
        id: &'static str,
        value: Result<f64>,
        estimate: Result<Estimate>,
    ) -> &mut Finding {
        match (value, estimate) {
            (Ok(value), Err(error)) => {
                let finding = self.value(id, Ok(value));
                finding.reason = Some(error.to_string());
                finding
            }
            (_, estimate) => self.estimate(id, estimate),
        }
    }

    /// A mean with Student's interval, if the sample allows one.
    pub fn mean(&mut self, id: &'static str, mean: Result<Mean>) -> &mut Finding {
        let estimate =
            mean.clone().and_then(|mean| mean.estimate("the interval", self.draft.levels.confidence));
        self.value_or_estimate(id, mean.map(|mean| mean.value), estimate)
    }

    /// A share of some obligors with its exact interval.
    pub fn share(&mut self, id: &'static str, part: u64) -> &mut Finding {
        let (counts, confidence) = (Counts::new(self.n, part), self.draft.levels.confidence);
        self.estimate(
            id,
            counts.and_then(|counts| rate_estimate(counts, confidence, IntervalMethod::ClopperPearson)),
        )
    }

    /// A value with an interval but no standard error.
    pub fn bounded(&mut self, id: &'static str, result: Result<(f64, Interval)>) -> &mut Finding {
        self.add(id, result, |id, scope, n, (value, interval)| {
            let mut finding = Finding::value(id, scope, n, *value);
            (finding.lower, finding.upper) = (Some(interval.lower), Some(interval.upper));
            finding
        })
    }

    /// A test that gets no verdict.
    pub fn unjudged(&mut self, id: &'static str, test: Result<TestResult>) -> &mut Finding {
        self.add(id, test, Finding::test)
    }

    /// A test whose rejection is a weakness.
    pub fn test(&mut self, id: &'static str, test: Result<TestResult>) -> &mut Finding {
        let policy = self.draft.policy;
        let finding = self.unjudged(id, test);
        finding.verdict = finding.p_value.map_or(finding.verdict, |p| policy.judge_p(p));
        finding
    }

    /// A test whose rejection is what the model should show. Failing to show it is amber.
    pub fn proof(&mut self, id: &'static str, test: Result<TestResult>) -> &mut Finding {
        let finding = self.test(id, test);
        finding.verdict = match finding.verdict {
            Verdict::Green => Verdict::Amber,
            Verdict::Amber | Verdict::Red => Verdict::Green,
            other => other,
        };
        finding
    }

    /// A value, judged by the smallest of a family's p-values once it is adjusted for their number.
    pub fn smallest_adjusted(&mut self, id: &'static str, value: Result<f64>, p_values: &[f64]) {
        let (policy, adjusted) = (self.draft.policy, cv_calib::holm(p_values).unwrap_or_default());
        let finding = self.value(id, value);
        if let Some(p) = adjusted.into_iter().reduce(f64::min).filter(|_| finding.value.is_some()) {
            (finding.p_value, finding.verdict) = (Some(p), policy.judge_p(p));
            finding.method = Some(format!("Holm, over {} tests", p_values.len()));
        }
    }

    /// A test together with the estimate that it is about.
    pub fn tested_estimate(
        &mut self,
        id: &'static str,
        result: Result<(Estimate, TestResult)>,
    ) -> &mut Finding {
        let estimate = result.as_ref().ok().map(|(estimate, _)| estimate.clone());
        let finding = self.test(id, result.map(|(_, test)| test));
        if let Some(Estimate { value, std_error, interval, .. }) = estimate {
            (finding.value, finding.std_error) = (Some(value), Some(std_error));
            (finding.lower, finding.upper) = (Some(interval.lower), Some(interval.upper));
        }
        finding
    }
}

/// An information value or a stability index, which says so if it smoothed an empty bin.
pub(crate) fn divergence(id: &str, scope: Scope, n: u64, evidence: &Evidence) -> Finding {
    let mut finding = Finding::value(id, scope, n, evidence.divergence);
    finding.method = evidence.bins.iter().any(|bin| bin.smoothed).then(|| evidence.empty_bins.to_string());
    finding
}
