//! The synthetic example files. `testdata/examples/README.md` says what is true of each.

mod benchmark;
mod ecb;
mod ifrs9;
mod macroeconomic;
mod scorecard;
mod workout;

use std::fmt::Write;

use cv_core::one_factor::OneFactor;
use cv_core::regression::{logistic, logit};
use cv_core::simulate::Stream;
use cv_core::{Autocorrelation, Correlation, Date, Probability};

use crate::Result;

pub fn all() -> Result<Vec<(&'static str, String)>> {
    let (snapshots, events) = snapshots()?;
    let files = vec![
        ("snapshots.csv", snapshots),
        ("default_events.csv", events),
        ("loans.csv", loans()?),
        ("lgd.csv", lgd(1, 2021..=2024, 300)?),
        ("lgd_reference.csv", lgd(2, 2020..=2020, 800)?),
        ("default_history.csv", default_history()?),
        ("exposures.csv", exposures()?),
        ("applications.csv", applications(1, 0.0)?),
        ("applications_reference.csv", applications(2, 6.0)?),
    ];
    Ok([
        files,
        benchmark::files()?,
        ecb::files()?,
        ifrs9::files()?,
        macroeconomic::files()?,
        scorecard::files()?,
        workout::files()?,
    ]
    .concat())
}

const GRADES: [(&str, f64); 8] = [
    ("R1", 0.001),
    ("R2", 0.002),
    ("R3", 0.004),
    ("R4", 0.008),
    ("R5", 0.015),
    ("R6", 0.03),
    ("R7", 0.06),
    ("R8", 0.12),
];

/// Quarterly snapshots of 1,200 obligors, whose PDs are right, and their defaults, of which a third are cured.
fn snapshots() -> Result<(String, String)> {
    let mut snapshots = "customer_id,date,segment,rating,pd\n".to_owned();
    let (mut events, mut stream) = ("customer_id,default_date,cure_date\n".to_owned(), Stream::new(9, 0));
    // Each obligor's id, its risk, and the day until which it is in default.
    let (mut book, mut next_id): (Vec<(u32, f64, i64)>, u32) = (Vec::new(), 1000);
    for quarter in 0..=12 {
        let date = Date::new(2021, 12, 31)?.add_months(3 * quarter)?;
        while book.len() < 1200 {
            next_id += 1;
            book.push((next_id, 0.5 + stream.normal(), 0));
        }
        for (id, risk, until) in &mut book {
            let (grade, pd) = GRADES[(3.5 + 1.55 * *risk).clamp(0.0, 7.0) as usize];
            writeln!(
                snapshots,
                "C{id},{date},{},{grade},{pd}",
                ["Retail", "Retail", "SME"][*id as usize % 3]
            )?;
            if quarter < 12 && *until <= date.unix_days() && stream.uniform() < 1.0 - (1.0 - pd).powf(0.25) {
                let start = Date::from_unix_days(date.unix_days() + 1 + stream.index(89) as i64)?;
                let cure =
                    Some(start.add_months(6)?).filter(|cure| stream.index(3) == 0 && cure.year() < 2025);
                writeln!(events, "C{id},{start},{}", cure.map_or(String::new(), |cure| cure.to_string()))?;
                *until = cure.map_or(i64::MAX, Date::unix_days);
            }
            *risk = 0.5 + 0.99 * (*risk - 0.5) + 0.14 * stream.normal();
        }
        book.retain(|obligor| stream.uniform() > if obligor.2 == i64::MAX { 0.3 } else { 0.01 });
    }
    // Real extracts seldom match in full.
    events += "C0007,2023-05-17,\n";
    Ok((snapshots, events))
}

/// A panel of 5,000 loans a year, in which grade R5 defaults at twice its PD.
fn loans() -> Result<String> {
    let mut text = "id,period,segment,grade,pd,challenger,exposure,default\n".to_owned();
    let (mut stream, mut next_id) = (Stream::new(1, 0), 0);
    let mut book: Vec<(u32, &str, f64, f64)> = Vec::new();
    for year in 2021..=2024 {
        while book.len() < 5000 {
            next_id += 1;
            let (segment, risk, size) =
                [("Retail", -0.2, 9.5), ("Retail", -0.2, 9.5), ("SME", 0.4, 11.5), ("Corporate", -0.3, 13.0)]
                    [stream.index(4)];
            book.push((next_id, segment, risk + stream.normal(), (size + 0.8 * stream.normal()).exp()));
        }
        let mut survivors = Vec::new();
        for (id, segment, risk, exposure) in book {
            let (grade, pd) = GRADES[(3.5 + 1.55 * risk).clamp(0.0, 7.0) as usize];
            let default = stream.uniform() < if grade == "R5" { 2.0 * pd } else { pd };
            let challenger = logistic(logit(pd) + 0.9 * stream.normal());
            writeln!(
                text,
                "{id},{year},{segment},{grade},{pd},{challenger:.4},{exposure:.0},{}",
                u8::from(default)
            )?;
            if !default && stream.uniform() > 0.1 {
                survivors.push((id, segment, 0.92 * risk + 0.39 * stream.normal(), exposure));
            }
        }
        book = survivors;
    }
    Ok(text)
}

/// Workouts in five pools, whose losses are five points higher in 2024.
fn lgd(seed: u64, years: std::ops::RangeInclusive<u32>, a_year: usize) -> Result<String> {
    let (mut text, mut stream) =
        ("period,segment,pool,exposure,predicted,realised\n".to_owned(), Stream::new(seed, 1));
    for year in years.flat_map(|year| std::iter::repeat_n(year, a_year)) {
        let (pool, predicted) =
            [("P1", 0.1), ("P2", 0.22), ("P3", 0.35), ("P4", 0.5), ("P5", 0.7)][stream.index(5)];
        let mean = predicted + if year == 2024 { 0.05 } else { 0.0 };
        let (segment, exposure) = (["Retail", "SME"][stream.index(2)], (10.5 + stream.normal()).exp());
        writeln!(
            text,
            "{year},{segment},{pool},{exposure:.0},{predicted},{:.4}",
            stream.beta(2.5 * mean, 2.5 * (1.0 - mean))?
        )?;
    }
    Ok(text)
}

/// Twenty-five years at a PD of 2% and an asset correlation of 0.08.
fn default_history() -> Result<String> {
    let (mut text, mut stream, mut factors) =
        ("period,obligors,defaults\n".to_owned(), Stream::new(1, 2), [0.0; 25]);
    stream.autoregressive(Autocorrelation::new(0.3)?, &mut factors);
    let model = OneFactor::new(Probability::new(0.02)?, Correlation::new(0.08)?);
    for (year, factor) in (2000..).zip(factors) {
        let obligors = 4000 + 80 * (year - 2000);
        writeln!(
            text,
            "{year},{obligors},{}",
            stream.binomial(obligors, Probability::new(model.conditional_pd(factor)?)?)?
        )?;
    }
    Ok(text)
}

/// A book of 600 exposures, a few of them large.
fn exposures() -> Result<String> {
    let (mut text, mut stream) = ("asset_class,pd,lgd,maturity,exposure\n".to_owned(), Stream::new(1, 3));
    for _ in 0..600 {
        let classes = [
            ("corporate", 0.45, 13.5),
            ("bank", 0.45, 13.0),
            ("mortgage", 0.15, 12.2),
            ("other_retail", 0.6, 10.5),
        ];
        let (class, lgd, size) = classes[[0, 0, 1, 2, 2, 2, 3, 3][stream.index(8)]];
        let (pd, maturity) = (GRADES[stream.index(4) + stream.index(4)].1, 1 + stream.index(5));
        writeln!(text, "{class},{pd},{lgd},{maturity},{:.0}", (size + 1.1 * stream.normal()).exp())?;
    }
    Ok(text)
}

/// Applicants whose age, utilisation and housing bear on default, and whose region does not.
fn applications(seed: u64, years_older: f64) -> Result<String> {
    let (mut text, mut stream) =
        ("age,income,utilisation,housing,region,default\n".to_owned(), Stream::new(seed, 4));
    for _ in 0..3000 {
        let (age, wealth, used) =
            (20.0 + years_older + 45.0 * stream.beta(2.0, 3.0)?, stream.normal(), stream.beta(1.2, 2.0)?);
        let (housing, effect) =
            [("own", -0.4), ("own", -0.4), ("rent", 0.3), ("family", 0.1)][stream.index(4)];
        let default = stream.uniform() < logistic(-2.3 - 0.03 * age - 0.3 * wealth + 2.6 * used + effect);
        let income = if stream.uniform() < 0.08 {
            String::new()
        } else {
            format!("{:.0}", (10.6 + 0.45 * wealth).exp())
        };
        let region = ["north", "south", "east", "west"][stream.index(4)];
        writeln!(text, "{age:.0},{income},{used:.2},{housing},{region},{}", u8::from(default))?;
    }
    Ok(text)
}
