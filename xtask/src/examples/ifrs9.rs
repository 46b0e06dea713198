//! Rating changes, loans over their lives, and stages with their allowances.

use std::fmt::Write;

use cv_core::Date;
use cv_core::simulate::Stream;

use crate::Result;

pub fn files() -> Result<Vec<(&'static str, String)>> {
    Ok(vec![
        ("rating_changes.csv", rating_changes()?),
        ("loan_lives.csv", loan_lives()?),
        ("lifetime_pds.csv", lifetime_pds()?),
        ("stages.csv", stages()?),
        ("scenario_pds.csv", scenario_pds()?),
    ])
}

/// A Markov chain of 700 obligors from 2016 to 2024. In 2020 downgrades and defaults come three times as fast.
fn rating_changes() -> Result<String> {
    const STATES: [&str; 7] = ["AA", "A", "BBB", "BB", "B", "D", "NR"];
    const YEARLY: [[f64; 7]; 5] = [
        [0.0, 0.12, 0.02, 0.0, 0.0, 0.0, 0.03],
        [0.06, 0.0, 0.12, 0.02, 0.0, 0.001, 0.03],
        [0.01, 0.1, 0.0, 0.11, 0.02, 0.004, 0.03],
        [0.0, 0.02, 0.14, 0.0, 0.12, 0.02, 0.03],
        [0.0, 0.0, 0.03, 0.18, 0.0, 0.1, 0.03],
    ];
    let (mut text, mut stream) = ("id,date,rating\n".to_owned(), Stream::new(31, 0));
    let (start, end) = (Date::new(2016, 12, 31)?.unix_days(), Date::new(2024, 12, 31)?.unix_days());
    for id in 1..=700 {
        let first = start + if id > 500 { stream.index(2500) as i64 } else { 0 };
        let mut state = stream.index(5);
        writeln!(text, "C{id:03},{},{}", Date::from_unix_days(first)?, STATES[state])?;
        for day in first + 1..=end {
            let (Some(rates), date) = (YEARLY.get(state), Date::from_unix_days(day)?) else { break };
            let mut draw = 365.25 * stream.uniform();
            let is_reached = |&to: &usize| {
                draw -= rates[to] * if date.year() == 2020 && (state..6).contains(&to) { 3.0 } else { 1.0 };
                draw < 0.0
            };
            let moved = (0..7).find(is_reached);
            state = moved.unwrap_or(state);
            if moved.is_some() || day == end && id % 50 == 0 {
                writeln!(text, "C{id:03},{date},{}", STATES[state])?;
            }
        }
    }
    Ok(text)
}

/// Each grade's PD in a year.
const GRADES: [(&str, f64); 3] = [("A", 0.01), ("B", 0.03), ("C", 0.08)];

/// The conditional PD of a month, which peaks in the second year.
fn monthly_pd(yearly: f64, age: u32) -> f64 {
    yearly / 12.0 * [0.8, 1.3, 1.1, 0.9][(age as usize - 1) / 12]
}

/// 3,000 loans seen from 2022 to 2024, so that those of 2021 enter late. Grade B defaults at twice its PD.
fn loan_lives() -> Result<String> {
    let (mut text, mut stream) = ("vintage,segment,grade,entry,age,status\n".to_owned(), Stream::new(32, 0));
    for _ in 0..3000 {
        let (month, (grade, pd)) = (stream.index(48) as u32, GRADES[stream.index(3)]);
        let (entry, segment) = (12_u32.saturating_sub(month), ["Car", "Personal"][stream.index(2)]);
        let (mut age, mut status) = (entry, "open");
        while status == "open" && age < 48 - month {
            age += 1;
            if stream.uniform() < monthly_pd(pd, age) * if grade == "B" { 2.0 } else { 1.0 } {
                status = "default";
            } else if stream.uniform() < 0.012 {
                status = "prepaid";
            }
        }
        writeln!(text, "{},{segment},{grade},{entry},{age},{status}", 2021 + month / 12)?;
    }
    Ok(text)
}

fn lifetime_pds() -> Result<String> {
    let mut text = "grade,age,pd\n".to_owned();
    for (grade, pd) in GRADES {
        let mut alive = 1.0;
        for age in 1..=48 {
            alive *= 1.0 - monthly_pd(pd, age);
            writeln!(text, "{grade},{age},{:.6}", 1.0 - alive)?;
        }
    }
    Ok(text)
}

/// Each scenario's weight, and its factor on the PDs.
const SCENARIOS: [(&str, f64, f64); 3] = [("Base", 0.6, 0.9), ("Upside", 0.15, 0.6), ("Downside", 0.25, 1.5)];
/// The yearly PDs of Stage 1's two grades, and of Stage 2's.
const STAGED: [(&str, f64); 3] = [("A", 0.01), ("B", 0.03), ("C", 0.25)];

fn scenario_pds() -> Result<String> {
    let mut text = "scenario,weight,grade,age,pd\n".to_owned();
    for (scenario, weight, factor) in SCENARIOS {
        for (grade, pd) in STAGED {
            for year in 1..=5 {
                writeln!(
                    text,
                    "{scenario},{weight},{grade},{year},{:.8}",
                    1.0 - (1.0 - factor * pd).powi(year)
                )?;
            }
        }
    }
    Ok(text)
}

/// 500 loans at nine quarter ends. At the last, every third loan of Stage 2 is booked at its 12-month loss. The
/// loans of Stage 1 at the end of 2023 have the loss of the year that followed.
fn stages() -> Result<String> {
    let mut text = "id,date,stage,arrears_only,grade,exposure,lgd,eir,maturity,ecl,loss\n".to_owned();
    let mut stream = Stream::new(33, 0);
    for id in 1..=500 {
        let exposure = 100.0 * (6.0 + 0.5 * stream.normal()).exp().round();
        let (lgd, eir) = ([0.25, 0.45][stream.index(2)], [0.04, 0.06_f64][stream.index(2)]);
        let (years, own) = (2 + stream.index(4) as i32, stream.index(2));
        // A place among `STAGED`, or 3 in default.
        let mut path = vec![if stream.index(10) == 0 { 2 } else { own }];
        for quarter in 0..8 {
            path.push(match (path[quarter], stream.uniform()) {
                (3, _) => 3,
                (2, draw) if draw < 0.08 => 3,
                (2, draw) if draw > 0.88 => own,
                (2, _) => 2,
                (grade, draw) if draw < STAGED[grade].1 / 8.0 => 3,
                (grade, draw) if draw > 1.0 - 1.2 * STAGED[grade].1 => 2,
                (grade, _) => grade,
            });
        }
        for (quarter, &state) in path.iter().enumerate() {
            let (stage, (grade, pd)) = (state.max(1), STAGED.get(state).copied().unwrap_or(("D", 1.0)));
            let covered = if stage == 1 || quarter == 8 && id % 3 == 0 { 1 } else { years };
            let discounted = |&(_, weight, factor): &(&str, f64, f64)| {
                let year = |t| factor * pd * (1.0 - factor * pd).powi(t - 1) / (1.0 + eir).powi(t);
                weight * (1..=covered).map(year).sum::<f64>()
            };
            let ecl = lgd * exposure * if stage == 3 { 1.0 } else { SCENARIOS.iter().map(discounted).sum() };
            let loss =
                (quarter == 4 && stage == 1).then(|| f64::from(path[8] == 3) * lgd * exposure / (1.0 + eir));
            writeln!(
                text,
                "L{id:03},{},{stage},{},{grade},{exposure},{lgd},{eir},{years},{ecl:.2},{}",
                Date::new(2022, 12, 31)?.add_months(3 * quarter as i32)?,
                u8::from(stage == 2 && id % 5 == 0),
                loss.map_or(String::new(), |loss| format!("{loss:.0}")),
            )?;
        }
    }
    Ok(text)
}
