//! The cash flows of defaulted facilities.

use std::fmt::Write;

use cv_core::Date;
use cv_core::simulate::Stream;

use crate::Result;

/// 240 defaults from 2018 to 2023, seen until the end of 2024. Those of 2020 recover less, and long workouts too.
pub fn files() -> Result<Vec<(&'static str, String)>> {
    let mut text = "id,segment,default_date,exposure,predicted,closed,date,cash_flow\n".to_owned();
    let (mut stream, end) = (Stream::new(23, 0), Date::new(2024, 12, 31)?.unix_days());
    for id in 0..240 {
        let year = 2018 + id / 40;
        let start = Date::new(year, 1, 1)?.unix_days() + stream.index(365) as i64;
        let (segment, predicted) = [("Secured", 0.3), ("Unsecured", 0.6)][stream.index(2)];
        let (exposure, payments) = ((11.0 + 0.7 * stream.normal()).exp().round(), 1 + stream.index(6));
        let mean = 1.2 - predicted - 0.03 * payments as f64 - if year == 2020 { 0.15 } else { 0.0 };
        let recovered = exposure * stream.beta(3.0 * mean, 3.0 * (1.0 - mean))?;
        let mut flows = vec![(start + 30, -0.02 * exposure)];
        for payment in 1..=payments as i64 {
            flows.push((start + 210 * payment + stream.index(60) as i64, recovered / payments as f64));
        }
        let closed = u8::from(flows.iter().all(|flow| flow.0 <= end));
        let facility = format!(
            "F{:03},{segment},{},{exposure},{predicted},{closed}",
            id + 1,
            Date::from_unix_days(start)?
        );
        for (day, amount) in flows.into_iter().filter(|flow| flow.0 <= end) {
            writeln!(text, "{facility},{},{amount:.2}", Date::from_unix_days(day)?)?;
        }
    }
    Ok(vec![("cash_flows.csv", text)])
}
