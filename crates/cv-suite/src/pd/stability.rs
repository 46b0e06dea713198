//! Has the population moved, and is it crowded into few grades?

use cv_core::table::Role;
use cv_mrm::{ecb_herfindahl, ecb_herfindahl_test, hhi};
use cv_report::{Axis, Chart, Mark, Scope, Unit, Verdict};

use super::portfolio::{Portfolio, Slice, Tally};
use crate::draft::{Draft, Pick, categories};
use crate::groups::{Rows, names, scopes};
use crate::weights::Drawn;
use crate::words::{number, p_is};
use crate::{GradeOrder, stability};

pub(super) fn report(
    draft: &mut Draft,
    portfolio: &Portfolio,
    reference: Option<&Portfolio>,
    order: Option<&GradeOrder>,
) {
    let first = portfolio.periods.first().filter(|_| portfolio.periods.len() > 1);
    let base =
        reference.map(|reference| (reference, &reference.whole)).or(first.map(|first| (portfolio, first)));
    let base_name = match reference {
        Some(_) => "the reference",
        None => names(portfolio.table, Role::Period).first().map_or("", String::as_str),
    };
    // Against its own first period, only the file's later periods are compared.
    let slices = std::iter::once(&portfolio.whole).chain(&portfolio.periods);
    let compared: Vec<&Slice> = slices.skip(if reference.is_some() { 0 } else { 2 }).collect();

    draft.section("Stability and concentration");
    if let Some(base) = base {
        shift(draft, portfolio, &compared, base, base_name);
    }
    if !portfolio.grades.is_empty() {
        let base = base.filter(|base| !base.0.grades.is_empty());
        let scale = scale_size(portfolio, reference, order);
        let base_scale = reference.map_or(scale, |reference| scale_size(reference, Some(portfolio), order));
        concentration(draft, portfolio, scale, &compared, base.map(|base| by_number(base.1, base_scale)));
        if let Some(reference) = reference.filter(|_| base.is_some()) {
            indices(draft, reference, base_scale, &reference.whole, &Scope::reference());
        }
    }
    if !portfolio.has_outcomes() {
        population(draft, portfolio);
    }
    lay_out(draft, portfolio);
    let focus = &portfolio.focus().scope;
    stability::conclude(draft, focus, base_name);
    if base.is_none() && !portfolio.has_outcomes() {
        stability::lacks_base(draft);
        draft.conclude_from("concentration", focus, &["ecb_herfindahl"], |_, finding| {
            let scale = "0 is equal grades and 1 is a single grade";
            Some((
                Verdict::Info,
                format!("The Herfindahl index is {}, where {scale}.", number(finding.value?)),
            ))
        });
    }
    draft.conclude_from(
        "concentration",
        focus,
        &["ecb_herfindahl_test", "ecb_herfindahl"],
        |draft, finding| {
            let words = if finding.p_value? < draft.policy.p_amber { "a" } else { "no" };
            let (index, p) = (number(draft.value("ecb_herfindahl", focus)?), p_is(finding.p_value?));
            Some((
                finding.verdict,
                format!("Herfindahl index {index}: {words} significant rise on {base_name} (ECB test, {p})."),
            ))
        },
    );
}

/// The obligors and mean PDs of the periods and grades that have no outcomes, and so no other table.
fn population(draft: &mut Draft, portfolio: &Portfolio) {
    let focus = portfolio.focus();
    let grades = portfolio.grade_scopes(&focus.scope);
    let slices = std::iter::once(&portfolio.whole)
        .chain(&portfolio.periods)
        .map(|slice| (&slice.scope, slice.total()));
    for (scope, tally) in slices.chain(grades.iter().map(|grade| &grade.1).zip(focus.grades.iter().copied()))
    {
        if tally.obligors > 0
            && draft.get("obligors", scope).is_none()
            && (draft.get("defaults", scope).is_none() || *scope != Scope::default())
        {
            draft.at(scope, tally.obligors).value("obligors", Ok(tally.weight));
        }
        if let Some(grade) =
            portfolio.grade(&tally).filter(|_| tally.obligors > 0 && draft.get("mean_pd", scope).is_none())
        {
            draft.at(scope, tally.obligors).value("mean_pd", Ok(grade.pd.get()));
        }
    }
    let columns = [("Obligors", "obligors", Pick::Value), ("Mean PD", "mean_pd", Pick::Value)];
    let is_alone = draft.get("defaults", &Scope::default()).is_none();
    let rows = [grades, vec![("All".into(), focus.scope.clone())]].concat();
    let grid = draft.table(format!("The population{}", portfolio.when()), "Grade", &rows, &columns);
    grid.into_iter().for_each(|grid| grid.is_headline = is_alone);
}

fn shift(
    draft: &mut Draft,
    portfolio: &Portfolio,
    compared: &[&Slice],
    (earlier, base): (&Portfolio, &Slice),
    base_name: &str,
) {
    let by_grade = !portfolio.grades.is_empty() && !earlier.grades.is_empty();
    let sizes = |portfolio: &Portfolio, slice: &Slice| -> Vec<stability::Size> {
        portfolio
            .grades
            .iter()
            .zip(&slice.grades)
            .map(|(name, tally)| (name.clone(), tally.obligors, tally.weight))
            .collect()
    };
    let column = [Role::Pd, Role::Score].into_iter().find(|&role| {
        [portfolio, earlier].iter().all(|of| of.has_loans() && of.table.numbers(role).is_some())
    });
    let column = column.filter(|_| !by_grade);
    if !by_grade && column.is_none() {
        return draft.warn(
            "the reference shares no grade, PD or score column with the file, so stability is not measured",
        );
    }
    let periods = Rows::by(portfolio.table.labels(Role::Period).filter(|_| !by_grade));
    let rows = |slice: &Slice| {
        portfolio
            .periods
            .iter()
            .position(|period| period.scope == slice.scope)
            .map_or(&Rows::ALL, |i| &periods[i])
    };
    for slice in compared {
        let columns = column.and_then(|role| portfolio.table.numbers(role).zip(earlier.table.numbers(role)));
        let (psi, key, heading) = match columns {
            Some((now, before)) => {
                let [own, other] = [(portfolio, rows(slice)), (earlier, rows(base))]
                    .map(|(of, rows)| Drawn::new(of.table, of.sampling.kind().unwrap_or_default(), rows));
                let psi = own.weighted().and_then(|own| {
                    stability::of_values(
                        (&rows(slice).of(now), &own),
                        (&rows(base).of(before), &other.weighted()?),
                    )
                });
                (psi, "bin", "Decile")
            }
            None => (stability::of_sizes(&sizes(portfolio, slice), &sizes(earlier, base)), "grade", "Grade"),
        };
        stability::test(draft, &slice.scope, slice.total().obligors, &psi);
        let bins = stability::record(draft, &slice.scope, slice.total().obligors, key, psi);
        if slice.scope == portfolio.focus().scope {
            let title =
                format!("Obligors by {}{}, against {base_name}", heading.to_lowercase(), portfolio.when());
            stability::lay_out(
                draft,
                &title,
                heading,
                &bins,
                if base.scope.get("period").is_some() { base_name } else { "Reference" },
            );
        }
    }
}

/// The number of grades on a sample's scale. An empty one counts in the ECB's index, and has no row.
fn scale_size(own: &Portfolio, other: Option<&Portfolio>, order: Option<&GradeOrder>) -> usize {
    if let Some(GradeOrder::Listed(names)) = order {
        return names.len();
    }
    let others = other.map_or(&[][..], |other| &other.grades);
    let lacking = others.iter().filter(|grade| !own.grades.contains(grade)).count();
    // A sample that shares no grade is on another scale.
    own.grades.len() + if lacking < others.len() { lacking } else { 0 }
}

fn on_scale(slice: &Slice, scale: usize, amount: fn(&Tally) -> f64) -> Vec<f64> {
    slice.grades.iter().map(amount).chain(std::iter::repeat(0.0)).take(scale).collect()
}

fn by_number(slice: &Slice, scale: usize) -> Vec<f64> {
    on_scale(slice, scale, |tally| tally.weight)
}

fn concentration(
    draft: &mut Draft,
    portfolio: &Portfolio,
    scale: usize,
    compared: &[&Slice],
    base: Option<Vec<f64>>,
) {
    portfolio
        .splits()
        .flat_map(|split| split.1)
        .for_each(|slice| indices(draft, portfolio, scale, slice, &slice.scope));
    for (slice, base) in compared.iter().zip(base.iter().cycle()) {
        let test = ecb_herfindahl_test(&by_number(slice, scale), base);
        draft.at(&slice.scope, slice.total().obligors).test("ecb_herfindahl_test", test);
    }
}

fn indices(draft: &mut Draft, portfolio: &Portfolio, scale: usize, slice: &Slice, scope: &Scope) {
    let (mut at, sizes) = (draft.at(scope, slice.total().obligors), by_number(slice, scale));
    at.value("hhi", hhi(&sizes));
    at.value("ecb_herfindahl", ecb_herfindahl(&sizes)).method = Some(format!("over {scale} grades"));
    if portfolio.table.numbers(Role::Exposure).is_some() {
        at.value("ecb_herfindahl_exposure", ecb_herfindahl(&on_scale(slice, scale, |tally| tally.exposure)));
    }
}

fn lay_out(draft: &mut Draft, portfolio: &Portfolio) {
    let mut rows = vec![("Reference".to_owned(), Scope::reference())];
    rows.extend(scopes(&Scope::default(), Role::Period, names(portfolio.table, Role::Period)));
    rows.retain(|(_, scope)| ["hhi", "psi", "obligors"].iter().any(|id| draft.get(id, scope).is_some()));
    if portfolio.periods.len() > 1 {
        let chart = Chart::new(
            "Concentration by period",
            categories("Period", &rows),
            Axis::Linear("ECB Herfindahl index".into(), Unit::Number),
        );
        let chart = chart.with("By number", Mark::Bars, draft.points("ecb_herfindahl", &rows));
        draft.chart(chart.with("By exposure", Mark::Bars, draft.points("ecb_herfindahl_exposure", &rows)));
    }
    rows.push(("All".into(), Scope::default()));
    let columns = [
        ("Obligors", if portfolio.has_outcomes() { "" } else { "obligors" }, Pick::Value),
        ("Mean PD", if portfolio.has_outcomes() { "" } else { "mean_pd" }, Pick::Value),
        ("PSI", "psi", Pick::Value),
        ("Shift by chance p", "psi_test", Pick::PValue),
        ("HHI", "hhi", Pick::Value),
        ("ECB index", "ecb_herfindahl", Pick::Value),
        ("ECB index by exposure", "ecb_herfindahl_exposure", Pick::Value),
        ("Rise in concentration p", "ecb_herfindahl_test", Pick::Test),
    ];
    draft.table("Stability and concentration", "Sample", &rows, &columns);
}
