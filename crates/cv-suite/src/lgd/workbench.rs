//! Loterman's metrics, each with its test and that test's power.

use cv_core::Result;
use cv_core::simulate::Simulation;
use cv_lgd::ecb::Parameter;
use cv_lgd::{Metric, Period, Workbench};
use cv_report::Scope;

use super::facilities::{Facilities, File};
use crate::draft::{Draft, outcome};
use crate::words::counted;

/// Each metric's id and its heading in the traffic-light table. The first twelve have a test.
pub(super) const METRICS: [(Metric, &str, &str); 14] = [
    (Metric::MeanError, "t_test", "t-test"),
    (Metric::WilcoxonRatio, "wilcoxon", "Wilcoxon"),
    (Metric::ErrorVariance, "f_test", "F-test"),
    (Metric::AnsariBradleyRatio, "ansari_bradley", "Ansari-Bradley"),
    (Metric::Rmse, "rmse", "RMSE"),
    (Metric::Mae, "mae", "MAE"),
    (Metric::Auroc, "auroc", "AUROC"),
    (Metric::Aorec, "aorec", "AOREC"),
    (Metric::RSquared, "r_squared", "R²"),
    (Metric::Pearson, "pearson", "Pearson"),
    (Metric::Spearman, "spearman", "Spearman"),
    (Metric::Kendall, "kendall", "Kendall"),
    (Metric::RelativeSquaredError, "relative_squared_error", "Relative squared error"),
    (Metric::RelativeAbsoluteError, "relative_absolute_error", "Relative absolute error"),
];

pub(super) fn record(
    draft: &mut Draft,
    file: &File,
    reference: Option<&Facilities>,
    parameter: Parameter,
    simulation: Option<Simulation>,
) -> Result<()> {
    let alone = Workbench::new().alternative(parameter.alternative()).power(Some(draft.levels.significance));
    let alone = simulation.into_iter().fold(alone, Workbench::simulation);
    let against =
        reference.map(Facilities::sample).transpose()?.into_iter().fold(alone, Workbench::reference);
    // The reference is no yardstick for one segment of the file.
    let segments: Vec<_> = file.segments.iter().collect();
    for (workbench, groups) in [(against, file.over_time().collect()), (alone, segments)] {
        let samples = groups.iter().map(|group| Ok(("", group.sample()?))).collect::<Result<Vec<_>>>()?;
        let backtest = workbench.run(samples);
        groups
            .iter()
            .zip(&backtest.periods)
            .for_each(|(group, period)| record_one(draft, &group.scope, period));
        backtest.reference.iter().for_each(|period| record_one(draft, &Scope::reference(), period));
    }
    Ok(())
}

fn record_one(draft: &mut Draft, scope: &Scope, period: &Period) {
    let mut at = draft.at(scope, period.observations);
    for (metric, id, _) in METRICS {
        let Some(found) = period.assessment(metric) else { continue };
        let finding = match (&found.test, metric) {
            (Some(Ok(test)), _) => at.test(id, Ok(test.clone())),
            (Some(Err(reason)), _) if METRICS[..4].iter().any(|classical| classical.0 == metric) => {
                at.test(id, outcome(Err(reason.clone())))
            }
            // Without a test, the variance is no result under the name of one.
            (None, Metric::MeanError | Metric::WilcoxonRatio) => continue,
            (None, Metric::ErrorVariance | Metric::AnsariBradleyRatio) => continue,
            (test, _) => {
                let finding = at.value(id, outcome(found.value.clone()));
                finding.reason = finding.reason.take().or_else(|| test.clone()?.err());
                finding
            }
        };
        if finding.p_value.is_some() {
            finding.value = found.value.clone().ok();
            finding.power = found.power.clone().and_then(|power| Some(power.ok()?.value));
        }
        if let (Some(method), undefined @ 1..) = (&mut finding.method, found.undefined_power_replicates) {
            *method += &format!("; power leaves out {}", counted(undefined, "undefined replicate"));
        }
    }
    if let Some(neutral) = period.neutral_ansari_bradley_ratio.filter(|_| *scope != Scope::reference()) {
        at.value("ansari_bradley_neutral", Ok(neutral));
    }
}
