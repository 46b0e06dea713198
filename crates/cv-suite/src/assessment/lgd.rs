//! The causes behind the amber and red lines of an LGD, CCF, EAD or ELBE model.

use cv_report::{Scope, Verdict};

use super::causes::{Cause, population_shift};
use super::evidence::{Evidence, Sign};
use super::found::{Found, Size};
use crate::words::{named, percent};

pub(super) fn causes<'a>(evidence: &Evidence<'a>) -> Vec<Found<'a>> {
    let mut found: Vec<Found> = [level(evidence), ranking(evidence)].into_iter().flatten().collect();
    // A bias and a weaker ranking both make the errors larger.
    if let Some(first) = found.first_mut() {
        first.signs.extend(evidence.sign("errors").map(|sign| Sign { is_strong: false, ..sign }));
    }
    found.extend(population_shift(evidence));
    found
}

fn level<'a>(evidence: &Evidence<'a>) -> Option<Found<'a>> {
    let cause = Cause::named("lgd", "estimates_biased");
    let mut found = Found::new(cause, cause.lines.iter().map(|area| evidence.sign(area)))?;
    let parameter = evidence.report.settings.get("parameter").map_or("LGD".to_owned(), ToString::to_string);
    let totals = |part: &[(&str, &str)]| {
        let (predicted, realised) =
            (evidence.of_part("mean_predicted", part)?, evidence.of_part("mean_realised", part)?);
        Some([realised.value? - predicted.value?, predicted.value?].map(|mean| mean * realised.n as f64))
    };
    let [mut gap, predicted] = totals(&[])?;
    let (mut place, mut base) = (String::new(), predicted);
    if !found.has_strong("level") {
        let parts = evidence.failing(&found.signs[0].ids);
        let sums = parts
            .iter()
            .filter_map(|part| totals(&[*part]))
            .fold([0.0; 2], |sum, own| [sum[0] + own[0], sum[1] + own[1]]);
        let names: Vec<String> = parts.iter().map(|part| part.1.to_owned()).collect();
        gap = sums[0];
        place = match found.signs[0].line.area.as_str() {
            "pools" => format!(" in {}", named("pool", &names)),
            "bands" => format!(" in the {}", named("band", &names)),
            "years in default" => {
                base = sums[1];
                format!(" after {} years in default", crate::words::listed(&names))
            }
            _ => " where the EAD is estimated directly".to_owned(),
        };
    }
    found.title =
        format!("The {parameter} estimates are too {}{place}", if gap < 0.0 { "high" } else { "low" });
    let miss = (gap / base).abs();
    found.size = match parameter.as_str() {
        _ if !miss.is_finite() || miss == 0.0 => Size::default(),
        "LGD" | "EAD" => {
            let words = format!(
                "RWA is proportional to the {parameter}, so on facilities like these it would be about {} higher.",
                percent(miss)
            );
            Size::of_rwa(miss, evidence.policy, words)
        }
        _ => Size::of_miss(miss, "the estimates, and its effect on RWA is not known", evidence.policy),
    };
    Some(found)
}

fn ranking<'a>(evidence: &Evidence<'a>) -> Option<Found<'a>> {
    let (line, now) = (evidence.judged("ranking")?, evidence.headline("gauc"));
    let upper = now.and_then(|gauc| gauc.upper);
    // Losses are harder to rank than defaults, so half of the margin over chance is asked for.
    let is_void = line.verdict == Verdict::Amber
        && upper.is_some_and(|upper| upper < evidence.policy.auc_weak.midpoint(0.5));
    let breach = evidence.breach("ranking").filter(|_| is_void || line.verdict == Verdict::Red);
    // The ECB's test takes the reference's gAUC as exact, so a finding also needs the two intervals to lie apart.
    let initial = evidence
        .report
        .results
        .iter()
        .find(|result| result.id == "gauc" && result.scope == Scope::reference());
    let is_apart = upper.zip(initial.and_then(|gauc| gauc.lower)).is_some_and(|(upper, lower)| upper < lower);
    let change =
        evidence.sign("change in gAUC").map(|sign| Sign { is_strong: sign.is_strong && is_apart, ..sign });
    let mut found = Found::new(Cause::named("lgd", "weak_ranking"), [breach.clone(), change])?;
    found.title = "The model ranks the outcomes poorly".into();
    if let Some((change, now)) = evidence
        .value("gauc_change")
        .zip(now.and_then(|gauc| gauc.value))
        .filter(|_| found.has_strong("change in gAUC"))
    {
        found.title = "The model ranks the outcomes less well than it did".into();
        found.lead = format!("The gAUC has fallen by {:.3}, to {now:.3}{}.", -change, evidence.when());
        found.size = Size::of_fall(-change, evidence.policy);
    }
    if breach.is_some() {
        found.size = found.size.max(Size(if is_void { 3 } else { 4 }, String::new()));
    }
    Some(found)
}
