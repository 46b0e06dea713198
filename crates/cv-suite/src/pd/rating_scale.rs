//! Do the grades differ from each other, in the right order, and is each alike within?

use cv_calib::Level;
use cv_core::{Alternative, Counts, Result, TestResult};
use cv_mrm::{HeterogeneityTest, PowerMethod, SegmentTest, heterogeneity, heterogeneity_power, homogeneity};
use cv_report::{Axis, Chart, Mark, Scope, Unit, Verdict};

use super::dependence::Dependence;
use super::portfolio::{Portfolio, Slice};
use super::robust_level::Levels;
use crate::draft::{Draft, Pick, categories};
use crate::words::{counted, p_is};

/// How many riskier grades each is compared with.
const REACH: usize = 30;

pub(super) fn report(draft: &mut Draft, portfolio: &Portfolio, dependence: &Dependence, levels: &Levels) {
    if portfolio.grades.len() < 2 {
        return;
    }
    let (focus, when, mut pairs) = (portfolio.focus(), portfolio.when(), Vec::new());
    if portfolio.is_sampled() {
        crate::weights::lack(draft, &focus.scope, focus.total().obligors, &["monotonicity", "heterogeneity"]);
    } else {
        pairs = record(draft, portfolio, &portfolio.whole, &portfolio.segments);
        if !portfolio.periods.is_empty() {
            pairs = record(draft, portfolio, focus, portfolio.latest_segments());
        }
    }
    let is_simple = dependence.is_simple(&focus.scope);
    if !is_simple {
        let levels: Vec<&Level> =
            portfolio.grade_scopes(&focus.scope).iter().filter_map(|(_, scope)| levels.get(scope)).collect();
        let reversed = levels.windows(2).filter(|pair| pair[1].default_rate < pair[0].default_rate).count();
        let counts: Vec<Counts> = levels.iter().filter_map(|level| level.effective_counts().ok()).collect();
        draft.at(&focus.scope, focus.total().obligors).smallest_adjusted(
            "monotonicity_robust",
            Ok(reversed as f64),
            &reversals(&counts),
        );
    }

    draft.section("Rating scale");
    let grades = portfolio.grade_scopes(&focus.scope);
    let power = pairs
        .iter()
        .enumerate()
        .filter_map(|(i, (_, scope))| Some((i as f64, draft.get("heterogeneity", scope)?.power?)));
    let chart = Chart::new(
        format!("Chance of telling neighbouring grades apart{when}"),
        categories("Grades", &pairs),
        Axis::Linear("Power".into(), Unit::Percent),
    );
    draft.chart(chart.with("If the PDs are right", Mark::Bars, power));
    let segments = portfolio.segments.iter().filter_map(|segment| segment.scope.get("segment"));
    let chart = Chart::new(
        format!("Default rate by grade and segment{when}"),
        categories("Grade", &grades),
        Axis::Linear("Default rate".into(), Unit::Percent),
    );
    let by_segment = segments.take(6).fold(chart, |chart, name| {
        let rates = draft.points("default_rate", &portfolio.grade_scopes(&focus.scope.with("segment", name)));
        chart.with(name, Mark::Dots, rates)
    });
    draft.chart(by_segment);
    let columns = [
        ("Heterogeneity p", "heterogeneity", Pick::Test),
        ("Power", "heterogeneity", Pick::Power),
        ("Reversal p", "reversal", Pick::Test),
    ];
    draft.table(format!("Neighbouring grades{when}"), "Grades", &pairs, &columns);
    draft.list(
        format!("The order of the grades{when}"),
        &focus.scope,
        &["monotonicity", "monotonicity_robust"],
    );
    draft.table(
        format!("Each grade across the segments{when}"),
        "Grade",
        &grades,
        &[("Homogeneity p", "homogeneity", Pick::Test)],
    );

    draft.conclude_from(
        "rating scale",
        &focus.scope,
        if is_simple { &["monotonicity", "heterogeneity"] } else { &["monotonicity_robust"] },
        |draft, finding| {
            let apart = pairs
                .iter()
                .filter(|(_, scope)| draft.verdict("heterogeneity", scope) == Verdict::Green)
                .count();
            let words = if finding.verdict > Verdict::Green {
                "A riskier grade defaults significantly less"
            } else {
                "No grades are significantly out of order"
            };
            let (p, pairs) = (p_is(finding.p_value?), counted(pairs.len(), "neighbouring pair"));
            let apart = if is_simple {
                format!("; the defaults tell apart {apart} of {pairs}")
            } else {
                String::new()
            };
            Some((finding.verdict, format!("{words} (Holm, {p}){apart}.")))
        },
    );
}

fn reversal(safer: Counts, riskier: Counts) -> Result<TestResult> {
    heterogeneity(&[safer, riskier], Alternative::Less, HeterogeneityTest::Fisher).swap_remove(0)
}

/// The p-values of all near pairs, as a fall over several grades need not show between any two neighbours.
fn reversals(counts: &[Counts]) -> Vec<f64> {
    let near = (0..counts.len()).flat_map(|i| (i + 1..counts.len()).take(REACH).map(move |j| (i, j)));
    near.filter_map(|(i, j)| Some(reversal(counts[i], counts[j]).ok()?.p_value)).collect()
}

/// Records one slice's tests, and returns the scopes of its pairs of grades.
fn record(
    draft: &mut Draft,
    portfolio: &Portfolio,
    slice: &Slice,
    segments: &[Slice],
) -> Vec<(String, Scope)> {
    let filled: Vec<usize> = (0..slice.grades.len()).filter(|&i| slice.grades[i].obligors > 0).collect();
    let counts: Vec<Counts> = filled.iter().map(|&i| slice.grades[i].counts()).collect();
    let rises = heterogeneity(&counts, Alternative::Greater, HeterogeneityTest::TwoProportions);
    let powers = portfolio.scale(slice).map_or(Vec::new(), |scale| {
        heterogeneity_power(&scale, draft.levels.significance, PowerMethod::Exact)
    });

    let mut pairs = Vec::new();
    for (i, rise) in rises.into_iter().enumerate() {
        let [from, to] = [i, i + 1].map(|i| &portfolio.grades[filled[i]]);
        let scope = slice.scope.with("from", from).with("to", to);
        let mut at = draft.at(&scope, counts[i].obligors() + counts[i + 1].obligors());
        let finding = at.proof("heterogeneity", rise);
        finding.power = powers.get(i).and_then(|power| power.clone().ok());
        at.test("reversal", reversal(counts[i], counts[i + 1]));
        pairs.push((format!("{from} and {to}"), scope));
    }
    if !pairs.is_empty() {
        let reversed = cv_mrm::reversals(&counts).map(|reversals| reversals.len() as f64);
        draft.at(&slice.scope, slice.total().obligors).smallest_adjusted(
            "monotonicity",
            reversed,
            &reversals(&counts),
        );
    }

    for (i, (_, scope)) in
        portfolio.grade_scopes(&slice.scope).iter().enumerate().filter(|_| segments.len() > 1)
    {
        if slice.grades[i].obligors > 0 {
            let counts: Vec<Counts> = segments.iter().map(|segment| segment.grades[i].counts()).collect();
            let test: Result<_> = homogeneity(&counts, SegmentTest::Auto);
            draft.at(scope, slice.grades[i].obligors).test("homogeneity", test);
        }
    }
    pairs
}
