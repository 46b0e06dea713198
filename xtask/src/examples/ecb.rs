//! The files behind the ECB's further statistics.

use std::fmt::Write;

use cv_core::simulate::Stream;

use crate::Result;

const POOLS: [(&str, f64); 5] = [("P1", 0.1), ("P2", 0.22), ("P3", 0.35), ("P4", 0.5), ("P5", 0.7)];

pub fn files() -> Result<Vec<(&'static str, String)>> {
    let (slots, recoveries) = slotting()?;
    Ok(vec![
        ("slots.csv", slots),
        ("recoveries.csv", recoveries),
        ("lgd_portfolio.csv", portfolio()?),
        ("elbe.csv", elbe()?),
        ("ccf.csv", ccf()?),
    ])
}

/// 600 projects at each of six year ends, whose slots' expected losses are right.
fn slotting() -> Result<(String, String)> {
    const SLOTS: [(f64, f64); 4] = [(0.01, 0.004), (0.02, 0.008), (0.07, 0.028), (0.2, 0.08)];
    let (mut text, mut closed) =
        ("id,period,slot,maturity,exposure,default\n".to_owned(), "slot,realised,expected_loss\n".to_owned());
    let (mut stream, mut next_id, mut book) = (Stream::new(31, 0), 0, Vec::<(u32, usize, f64)>::new());
    for year in 2019..=2024 {
        while book.len() < 600 {
            next_id += 1;
            book.push((next_id, [0, 0, 1, 1, 1, 2, 2, 3][stream.index(8)], 1.0 + 9.0 * stream.uniform()));
        }
        let mut later = Vec::new();
        for (id, slot, maturity) in book {
            let defaulted = stream.uniform() < SLOTS[slot].0;
            let outcome = if year < 2024 { u8::from(defaulted).to_string() } else { String::new() };
            writeln!(
                text,
                "{id},{year}-12-31,{},{maturity:.2},{},{outcome}",
                slot + 1,
                1000 * (1 + id % 40)
            )?;
            if defaulted && year < 2022 && stream.index(2) == 0 {
                writeln!(closed, "{},{:.3},{}", slot + 1, stream.beta(1.2, 1.8)?, SLOTS[slot].1)?;
            }
            let maturity = maturity - 1.0
                + if maturity < 2.5 && stream.index(5) == 0 { 1.2 + 2.0 * stream.uniform() } else { 0.0 };
            let slot = (slot + [0, 1, 1, 1, 1, 1, 1, 1, 1, 2][stream.index(10)]).clamp(1, 4) - 1;
            later.extend((!defaulted && maturity > 0.0).then_some((id, slot, maturity)));
        }
        book = later;
    }
    Ok((text, closed))
}

/// The performing facilities of the pools of `lgd.csv`, of which one in fifty has no estimate.
fn portfolio() -> Result<String> {
    let (mut text, mut stream) =
        ("period,pool,predicted,collateralisation,exposure\n".to_owned(), Stream::new(32, 0));
    for (date, facilities) in [("2023-12-31", 900), ("2024-12-31", 960)] {
        for _ in 0..facilities {
            let (pool, predicted) = POOLS[stream.index(5)];
            let estimate = if stream.index(50) == 0 { ",".to_owned() } else { format!("{pool},{predicted}") };
            writeln!(
                text,
                "{date},{estimate},{:.2},{:.0}",
                2.0 * (0.8 - predicted) * stream.uniform(),
                (10.5 + stream.normal()).exp()
            )?;
        }
    }
    Ok(text)
}

/// 400 closed workouts at each time in default that they reached. After three years the ELBE is ten points too low.
fn elbe() -> Result<String> {
    let (mut text, mut stream) =
        ("id,years,pool,elbe,lgd_in_default,realised\n".to_owned(), Stream::new(33, 0));
    for id in 1..=400 {
        let ((pool, first), length) = (POOLS[stream.index(4)], stream.index(9));
        for years in [0, 1, 3, 5, 7].into_iter().filter(|&years| years <= length) {
            let elbe = first + 0.03 * years as f64;
            let mean = elbe + if years == 3 { 0.1 } else { 0.0 };
            writeln!(
                text,
                "{id},{years},{pool},{elbe:.2},{:.2},{:.4}",
                elbe + 0.12,
                stream.beta(3.0 * mean, 3.0 * (1.0 - mean))?
            )?;
        }
    }
    Ok(text)
}

/// 500 defaulted credit lines whose CCFs are right. A tenth were fully drawn, and have an EAD as their estimate.
fn ccf() -> Result<String> {
    let (mut text, mut stream) =
        ("pool,predicted,realised,undrawn,treatment\n".to_owned(), Stream::new(34, 0));
    for _ in 0..500 {
        let ((pool, ccf), limit) = (POOLS[1 + stream.index(4)], (9.0 + stream.normal()).exp());
        let realised = ccf + 0.2 * stream.normal();
        match stream.index(50) {
            0 => writeln!(text, "{pool},{ccf},{:.2},{:.0},outlier", 20.0 + realised, limit / 1000.0),
            1..=5 => writeln!(
                text,
                "{pool},{:.0},{:.0},0,direct",
                1.05 * limit,
                limit * (1.03 + 0.05 * stream.normal())
            ),
            _ => writeln!(
                text,
                "{pool},{ccf},{:.4},{:.0},{}",
                realised.max(0.0),
                limit / 2.0,
                if realised < 0.0 { "floored" } else { "none" }
            ),
        }?;
    }
    Ok(text)
}
