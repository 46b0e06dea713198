//! What a finished report shows, looked up by area and by id.

use cv_report::{Finding, Report, SummaryLine, Verdict};

use crate::Policy;

pub(super) struct Evidence<'a> {
    pub report: &'a Report,
    pub policy: &'a Policy,
    /// The latest period that has outcomes, or else the latest.
    pub period: Option<&'a str>,
}

/// An amber or red line of the summary.
#[derive(Clone)]
pub(super) struct Sign<'a> {
    pub line: &'a SummaryLine,
    /// The results that show it.
    pub ids: Vec<&'a str>,
    pub p: Option<f64>,
    /// Whether it would make a finding alone.
    pub is_strong: bool,
}

fn period(result: &Finding) -> Option<&str> {
    result.scope.get("period")
}

impl<'a> Evidence<'a> {
    pub fn new(report: &'a Report, policy: &'a Policy) -> Self {
        let ids: &[&str] = match report.command.as_str() {
            "pd" => &["defaults", "obligors"],
            "lgd" => &["mean_realised", "mean_predicted"],
            "benchmark" => &["kendall"],
            _ => &[],
        };
        let undated = Self { report, policy, period: None };
        Self { period: ids.iter().find_map(|id| undated.all(id).rev().find_map(period)), ..undated }
    }

    pub fn line(&self, area: &str) -> Option<&'a SummaryLine> {
        self.report.summary.iter().find(|line| line.area == area)
    }

    /// The line, if it is green, amber or red.
    pub fn judged(&self, area: &str) -> Option<&'a SummaryLine> {
        self.line(area).filter(|line| line.verdict >= Verdict::Green)
    }

    pub fn all(&self, id: &str) -> impl DoubleEndedIterator<Item = &'a Finding> {
        self.report.results.iter().filter(move |result| {
            result.id == id && !matches!(result.scope.get("sample"), Some("reference" | "portfolio"))
        })
    }

    /// The widest results of an id in the last period that it has, which are those that the summary is about.
    pub fn latest(&self, id: &str) -> Vec<&'a Finding> {
        let last = self.all(id).rev().find_map(period);
        let mut results: Vec<&Finding> = self.all(id).filter(|result| period(result) == last).collect();
        let widest = results.iter().map(|result| result.scope.iter().len()).min();
        results.retain(|result| Some(result.scope.iter().len()) == widest);
        results
    }

    /// " in 2024", or nothing.
    pub fn when(&self) -> String {
        self.period.map_or(String::new(), |name| {
            crate::groups::when(&cv_report::Scope::default().with("period", name))
        })
    }

    /// The result on a part of that period, or else of all periods.
    pub fn of_part(&self, id: &str, part: &[(&str, &str)]) -> Option<&'a Finding> {
        let within = self.period.and_then(|name| self.report.find(id, &[part, &[("period", name)]].concat()));
        within.or_else(|| self.report.find(id, part))
    }

    pub fn headline(&self, id: &str) -> Option<&'a Finding> {
        self.of_part(id, &[])
    }

    pub fn value(&self, id: &str) -> Option<f64> {
        self.headline(id)?.value
    }

    /// The parts, such as grades, in which a test is amber or red, each as the key and the value of its scope.
    pub fn failing(&self, ids: &[&str]) -> Vec<(&'a str, &'a str)> {
        let failing =
            ids.iter().flat_map(|id| self.latest(id)).filter(|result| result.verdict > Verdict::Green);
        failing.filter_map(|result| result.scope.iter().find(|part| part.0 != "period")).collect()
    }

    /// A line as a sign, by its first result.
    pub fn sign(&self, area: &str) -> Option<Sign<'a>> {
        let line = self.line(area).filter(|line| line.verdict > Verdict::Green)?;
        let first = line.based_on.first().map_or("", String::as_str);
        self.sign_by(area, first).or(Some(Sign { line, ids: vec![first], p: None, is_strong: false }))
    }

    /// A line as a sign, if this test agrees with it.
    pub fn sign_by(&self, area: &str, id: &'a str) -> Option<Sign<'a>> {
        let line = self.line(area).filter(|line| line.verdict > Verdict::Green)?;
        let p = self
            .latest(id)
            .iter()
            .filter(|result| result.verdict > Verdict::Green)
            .filter_map(|result| result.p_value)
            .reduce(f64::min)?;
        Some(Sign { line, ids: vec![id], p: Some(p), is_strong: p < self.policy.p_finding })
    }

    /// A line that breaks a limit, so that no p-value decides.
    pub fn breach(&self, area: &str) -> Option<Sign<'a>> {
        let line = self.line(area)?;
        Some(Sign { line, ids: line.based_on.iter().map(String::as_str).collect(), p: None, is_strong: true })
    }
}
