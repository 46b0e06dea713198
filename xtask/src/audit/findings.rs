//! How often sound models get a finding, and how often a planted fault gets the one that names it.

use cv_core::one_factor::OneFactor;
use cv_core::regression::{logistic, logit};
use cv_core::simulate::{Simulation, Stream};
use cv_core::table::{Column, Labels, Role, Table};
use cv_core::{Correlation, Probability, Result};
use cv_report::Deficiency;
use cv_suite::{LgdValidation, PdValidation, Policy, Validation, assess};

use super::study::Audit;

const PORTFOLIOS: u64 = 1000;
const SEGMENTS: [&str; 4] = ["Corporate", "Mortgage", "Retail", "SME"];

#[derive(Clone, Copy, PartialEq)]
enum Fault {
    None,
    /// The SME segment's PDs are a third too low.
    Segment,
    /// In the last year, half of the obligors default as a random other one would.
    Collapse,
    /// In the last year, the obligors are riskier by 0.6 standard deviations, and their PDs know it.
    Shift,
}

#[derive(Clone, Copy)]
struct Design {
    name: &'static str,
    obligors: usize,
    years: u16,
    has_grades: bool,
    rho: f64,
}

const PANEL: Design = Design {
    name: "20,000 obligors followed for 3 years, 4 segments, 8 grades",
    obligors: 20_000,
    years: 3,
    has_grades: true,
    rho: 0.0,
};
const ONE_YEAR: Design = Design { name: "20,000 obligors in one year, with a reference", years: 1, ..PANEL };
const SMALL: Design = Design {
    name: "1,000 obligors for 5 years, without grades",
    obligors: 1000,
    years: 5,
    has_grades: false,
    rho: 0.0,
};
const CYCLE: Design = Design {
    name: "5,000 obligors for 5 years, at a stated asset correlation of 0.05",
    obligors: 5000,
    years: 5,
    has_grades: true,
    rho: 0.05,
};

fn labels(names: impl Iterator<Item = impl ToString>, codes: Vec<u16>) -> Result<Column> {
    Labels::new(names.map(|name| name.to_string()).collect(), codes).map(Column::Labels)
}

fn loans(stream: &mut Stream, design: Design, fault: Fault) -> Result<Table> {
    let (mut risks, mut rows): (Vec<f64>, _) =
        ((0..design.obligors).map(|_| stream.normal()).collect(), Vec::new());
    let rated = |risk: f64| {
        let grade = (4.0 + 1.6 * risk).clamp(0.0, 7.0).floor();
        (grade as u16, logistic(if design.has_grades { 0.7 * grade - 6.4 } else { 1.1 * risk - 3.9 }))
    };
    for year in 0..design.years {
        let (factor, is) = (stream.normal(), |own: Fault| fault == own && year + 1 == design.years);
        for (id, risk) in risks.iter_mut().enumerate() {
            let (grade, pd) = rated(*risk + if is(Fault::Shift) { 0.6 } else { 0.0 });
            let truth = match fault {
                Fault::Segment if id % 4 == 3 => (1.5 * pd).min(1.0),
                _ if is(Fault::Collapse) && stream.index(2) == 0 => rated(stream.normal()).1,
                _ => pd,
            };
            let truth = OneFactor::new(Probability::new(truth)?, Correlation::new(design.rho)?)
                .conditional_pd(factor)?;
            rows.push((
                id as u64 + 1,
                year,
                grade,
                pd,
                logistic(logit(pd) + 0.3 * stream.normal()),
                stream.uniform() < truth,
            ));
            *risk = 0.9 * *risk + 0.19_f64.sqrt() * stream.normal();
        }
    }
    let table = Table::new("loans")
        .with(Role::Id, Column::Integers(rows.iter().map(|row| row.0).collect()))?
        .with(Role::Period, labels(2020..2020 + design.years, rows.iter().map(|row| row.1).collect())?)?
        .with(
            Role::Segment,
            labels(SEGMENTS.iter(), rows.iter().map(|row| (row.0 - 1) as u16 % 4).collect())?,
        )?
        .with(Role::Pd, Column::Numbers(rows.iter().map(|row| row.3).collect()))?
        .with(Role::Challenger, Column::Numbers(rows.iter().map(|row| row.4).collect()))?
        .with(Role::Default, Column::Flags(rows.iter().map(|row| row.5).collect()))?;
    if design.has_grades {
        table.with(Role::Grade, labels(1..=8, rows.iter().map(|row| row.2).collect())?)
    } else {
        Ok(table)
    }
}

fn findings(
    validation: &dyn Validation,
    table: &Table,
    reference: Option<&Table>,
) -> Result<Vec<Deficiency>> {
    let mut report = validation.run(table, reference, &Policy::default())?;
    assess(&mut report, None, validation.terms(), &Policy::default())?;
    Ok(report.findings.unwrap_or_default())
}

fn pd(stream: &mut Stream, design: Design, fault: Fault) -> Result<Vec<Deficiency>> {
    let mut validation = PdValidation::default();
    validation.rho = Some(Correlation::new(design.rho)?).filter(|rho| rho.get() > 0.0);
    let reference = (design.years == 1).then(|| loans(stream, design, Fault::None)).transpose()?;
    findings(&validation, &loans(stream, design, fault)?, reference.as_ref())
}

fn lgd(stream: &mut Stream) -> Result<Vec<Deficiency>> {
    let mut sample = || {
        let pools: Vec<u16> = (0..600).map(|_| stream.index(5) as u16).collect();
        let predicted: Vec<f64> = pools.iter().map(|&pool| 0.1 + 0.15 * f64::from(pool)).collect();
        let realised = predicted
            .iter()
            .map(|mean| stream.beta(1.5 * mean, 1.5 * (1.0 - mean)))
            .collect::<Result<_>>()?;
        Table::new("workouts")
            .with(Role::Pool, labels(1..=5, pools)?)?
            .with(Role::Predicted, Column::Numbers(predicted))?
            .with(Role::Realised, Column::Numbers(realised))
    };
    let mut validation = LgdValidation::default();
    validation.draws = Some(199);
    findings(&validation, &sample()?, Some(&sample()?))
}

type Drawn = Vec<Vec<Deficiency>>;

fn share(all: &Drawn, is: impl Fn(&[Deficiency]) -> bool) -> f64 {
    100.0 * all.iter().filter(|findings| is(findings)).count() as f64 / all.len() as f64
}

pub fn studies(audit: &mut Audit) -> Result<()> {
    let mut seeds = 1..;
    let mut draw =
        |portfolios, one: &(dyn Fn(&mut Stream) -> Result<Vec<Deficiency>> + Sync)| -> Result<Drawn> {
            Simulation::new(portfolios, seeds.next().unwrap_or(0))?.run(one).into_iter().collect()
        };
    let mut sound = Vec::new();
    for design in [ONE_YEAR, PANEL, SMALL, CYCLE] {
        sound.push((design.name, draw(PORTFOLIOS, &|stream| pd(stream, design, Fault::None))?));
    }
    sound.push(("LGDs of 600 workouts in 5 pools, with a reference", draw(PORTFOLIOS, &lgd)?));
    audit.tables += "\n| 1,000 sound portfolios | Any finding | Severity 3 or 4 |\n|---|--:|--:|\n";
    for (name, all) in sound {
        let (any, major) = (
            share(&all, |findings| !findings.is_empty()),
            share(&all, |findings| findings.iter().any(|finding| finding.severity > 2)),
        );
        audit.tables += &format!("| {name} | {any:.1}% | {major:.1}% |\n");
        audit.failures.extend(
            (any > 10.0 || major > 2.0)
                .then(|| format!("{name}: {any}% have a finding, and {major}% a major one")),
        );
    }
    audit.tables += "\n| Planted fault, in 200 portfolios | Sample | The finding names it | It is the only one |\n|---|---|--:|--:|\n";
    for (fault, name, id, words) in [
        (Fault::Segment, "PDs a third too low in a quarter of the obligors", "pd_too_low", "segment SME"),
        (Fault::Collapse, "Half of the obligors ranked at random", "weak_ranking", ""),
        (Fault::Shift, "A shift of 0.6 standard deviations", "population_shift", ""),
    ] {
        for (design, sample) in [(ONE_YEAR, "one year, with a reference"), (PANEL, "three years")] {
            let all = draw(PORTFOLIOS / 5, &|stream| pd(stream, design, fault))?;
            let is_named = |findings: &[Deficiency]| {
                findings.iter().any(|finding| finding.id == id && finding.title.contains(words))
            };
            let (named, alone) =
                (share(&all, is_named), share(&all, |findings| is_named(findings) && findings.len() == 1));
            audit.tables += &format!("| {name} | {sample} | {named:.1}% | {alone:.1}% |\n");
            audit.failures.extend((named < 90.0).then(|| format!("{name}, {sample}: named in {named}%")));
        }
    }
    Ok(())
}
