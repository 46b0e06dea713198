//! The causes behind a PD model's amber and red lines.

use cv_report::Verdict;

use super::causes::{Cause, population_shift};
use super::evidence::{Evidence, Sign};
use super::found::{Found, Size};
use crate::words::{amount, named, percent};

pub(super) fn causes<'a>(evidence: &Evidence<'a>) -> Vec<Found<'a>> {
    let (mut ranking, mut level) = (ranking(evidence), level(evidence));
    if let Some(ranking) = &mut ranking {
        // Where the ranking fails, safe grades default too often although the level is right.
        let echo = level.take_if(|level| {
            !["calibration", "segments", "across periods"].iter().any(|area| level.has_strong(area))
        });
        let echoes = echo
            .into_iter()
            .flat_map(|echo| echo.signs)
            .filter(|sign| ["grades", "shape", "search"].contains(&sign.line.area.as_str()));
        ranking.signs.extend(
            echoes
                .chain(["rating scale", "challenger"].iter().filter_map(|area| evidence.sign(area)))
                .map(|sign| Sign { is_strong: false, ..sign }),
        );
    }
    [level, ranking, population_shift(evidence)].into_iter().flatten().collect()
}

/// The defaults of some parts of the latest period, and the number that their PDs expect.
fn tally(evidence: &Evidence, parts: &[(&str, &str)]) -> Option<[f64; 2]> {
    let of = |part: &[(&str, &str)]| {
        let defaults = evidence.of_part("defaults", part)?;
        let weighted = evidence.report.find("obligors", &defaults.scope.iter().collect::<Vec<_>>());
        let obligors = weighted.and_then(|weighted| weighted.value).unwrap_or(defaults.n as f64);
        Some([defaults.value?, obligors * evidence.of_part("mean_pd", part)?.value?])
    };
    match parts {
        [] => of(&[]),
        _ => parts
            .iter()
            .try_fold([0.0; 2], |sum, part| of(&[*part]).map(|own| [sum[0] + own[0], sum[1] + own[1]])),
    }
}

fn level<'a>(evidence: &Evidence<'a>) -> Option<Found<'a>> {
    let signs =
        ["calibration", "grades", "shape", "across periods", "search"].map(|area| evidence.sign(area));
    let signs = signs.into_iter().chain([evidence.sign_by("segments", "segment_level_holm")]);
    let mut found = Found::new(Cause::named("pd", "pd_too_low"), signs)?;
    let [defaults, expected] = tally(evidence, &[])?;
    let against = |[defaults, expected]: [f64; 2]| {
        format!(
            "{} defaults where the PDs expected {}",
            amount(defaults.round()),
            if expected < 100.0 { format!("{expected:.1}") } else { amount(expected.round()) }
        )
    };

    // The part that shows the excess most strongly is named, if the excess lies mostly there.
    let is_general = found.has_strong("calibration") || found.has_strong("across periods");
    let mut excess = if found.has_strong("calibration") { defaults - expected } else { 0.0 };
    let by_part =
        found.signs.iter().filter(|sign| ["segments", "grades", "shape"].contains(&sign.line.area.as_str()));
    let local = by_part.map(|sign| evidence.failing(&sign.ids)).find_map(|parts| {
        let (own, kind) = (tally(evidence, &parts)?, parts.first()?.0);
        let rest = [defaults - own[0], expected - own[1]];
        // Any general excess shows first in the grades that expect most of the defaults.
        let is_large = rest[1] > if kind == "segment" { 1e-9 } else { 0.5 } * expected;
        let is_local = is_large && 2.0 * (rest[0] / rest[1] - 1.0) < own[0] / own[1] - 1.0;
        let names: Vec<String> = parts.iter().map(|part| part.1.to_owned()).collect();
        (is_local || !is_general).then(|| (named(&kind.replace("bin", "PD decile"), &names), own, rest))
    });
    let mut is_named = local.is_some();
    if let Some((place, own, rest)) = local {
        found.title = format!("The PDs are too low in {place}");
        found.lead = format!("The excess{} lies in {place}, with {}.", evidence.when(), against(own));
        found.lead.extend((rest[1] > 1e-9 * expected).then(|| format!(" The rest had {}.", against(rest))));
        excess = excess.max(own[0] - own[1]);
    }
    let subgroup = evidence.latest("subgroup").into_iter().next().filter(|_| found.has_strong("search"));
    if let Some((subgroup, condition)) =
        subgroup.and_then(|subgroup| Some((subgroup, subgroup.scope.get("subgroup")?)))
    {
        let pd = evidence.of_part("mean_pd", &[("subgroup", condition)]).and_then(|pd| pd.value);
        excess = excess.max(subgroup.value.zip(pd).map_or(0.0, |(rate, pd)| subgroup.n as f64 * (rate - pd)));
        if !is_named && !found.has_strong("calibration") {
            (found.title, is_named) = (format!("The PDs are too low where {condition}"), true);
        }
    }
    if !is_named && found.has_strong("calibration") {
        found.lead = format!("There were {}{}.", against([defaults, expected]), evidence.when());
    }

    let policy = evidence.policy;
    found.size = match evidence.value("rwa_effect") {
        _ if excess <= 0.0 => Size::default(),
        Some(effect) => Size::of_rwa(
            effect,
            policy,
            format!(
                "Raising each grade's PD to its default rate, where that is higher, would change RWA by {}.",
                percent(effect)
            ),
        ),
        None if expected > 0.0 => Size::of_miss(
            excess / expected,
            "the defaults expected in the whole portfolio, and its effect on RWA is not known",
            policy,
        ),
        None => Size(4, String::new()),
    };
    let long_run = evidence
        .report
        .find("long_run_default_rate", &[])
        .and_then(|rate| rate.value)
        .zip(evidence.value("long_run_pd"));
    if let Some((rate, pd)) =
        long_run.filter(|long_run| found.has_strong("across periods") && long_run.1 > 0.0)
    {
        found.size = found.size.max(Size::of_miss(rate / pd - 1.0, "the long-run PD", policy));
    }
    if !evidence.report.settings.contains_key("rho") && !found.has_strong("across periods") && !is_named {
        found.size.1 += " The test takes defaults as independent, so one bad year can cause this; an asset correlation would allow for that.";
    }
    // A group whose PDs are too low is the same weakness, unless the approvals differ too.
    found.signs.extend(
        evidence
            .sign_by("fairness", "group_calibration_holm")
            .map(|sign| Sign { is_strong: false, ..sign })
            .filter(|_| found.has_strong("search")),
    );
    Some(found)
}

fn ranking<'a>(evidence: &Evidence<'a>) -> Option<Found<'a>> {
    let (policy, line) = (evidence.policy, evidence.line("discrimination")?);
    let auc = evidence.headline(line.based_on.first()?);
    let is_weak = auc.and_then(|auc| auc.upper).is_some_and(|upper| upper < policy.auc_weak);
    let is_below_floor = auc.is_some_and(|auc| auc.verdict > Verdict::Green);
    let beats_chance = auc.and_then(|auc| auc.lower).is_some_and(|lower| lower > 0.5);
    let breach = evidence
        .breach("discrimination")
        .filter(|_| is_weak || is_below_floor || line.verdict == Verdict::Red);
    // The ECB's test takes the reference's AUC as exact, and so rejects too often for a finding.
    let change = ["auc_change_robust", "auc_change_delong"]
        .into_iter()
        .find(|id| evidence.headline(id).is_some())
        .unwrap_or("auc_change");
    let signs = [
        breach.clone(),
        evidence.sign_by("change in AUC", change),
        evidence.sign_by("trend", "auc_trend"),
        evidence.sign_by("segments", "segment_ranking_holm"),
    ];
    let mut found = Found::new(Cause::named("pd", "weak_ranking"), signs)?;

    let mut periods = evidence
        .all("auc")
        .filter(|auc| auc.scope.iter().map(|part| part.0).eq(["period"]))
        .filter_map(|auc| auc.value);
    let over_time = periods
        .next()
        .zip(periods.next_back())
        .map(|(first, last)| first - last)
        .filter(|_| found.has_strong("trend"));
    let fall = evidence
        .value(change)
        .filter(|_| found.has_strong("change in AUC"))
        .map(|change| -change)
        .into_iter()
        .chain(over_time)
        .reduce(f64::max);
    if let Some((fall, now)) = fall.zip(evidence.value("auc")) {
        found.title = "The model ranks risk less well than it did".into();
        found.lead = format!("The AUC has fallen by {fall:.3}, to {now:.3}{}.", evidence.when());
        found.size = Size::of_fall(fall, policy);
    } else if breach.is_none() {
        let segments = evidence.failing(&["segment_ranking_holm"]);
        found.title = format!(
            "The model ranks risk poorly in {}",
            named("segment", &segments.iter().map(|part| part.1.to_owned()).collect::<Vec<_>>())
        );
        let is_weak = |part: &(&str, &str)| {
            evidence
                .report
                .find("auc", &[*part])
                .and_then(|auc| auc.upper)
                .is_some_and(|upper| upper < policy.auc_weak)
        };
        found.size.0 = 2 + u8::from(segments.iter().any(is_weak));
    }
    if breach.is_some() {
        if is_below_floor && !is_weak && fall.is_none() {
            found.title = "The AUC is below the policy's floor".into();
        }
        let words = if is_weak {
            format!("The AUC's whole interval lies below {}.", policy.auc_weak)
        } else {
            String::new()
        };
        let is_void = is_weak && !beats_chance || auc.and_then(|auc| auc.value) == Some(0.5);
        found.size = found.size.max(Size(
            if is_void { 4 } else { 2 + u8::from(is_weak || line.verdict == Verdict::Red) },
            words,
        ));
    }
    Some(found)
}
