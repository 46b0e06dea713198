//! Borrowers with their risk factors and the bank's PD.

use std::fmt::Write;

use cv_core::regression::logistic;
use cv_core::simulate::Stream;

use crate::Result;

/// 5,000 borrowers. Utilisation, arrears, age and housing bear on default, and region does not. The bank's PD
/// leaves out the arrears.
pub fn files() -> Result<Vec<(&'static str, String)>> {
    let (mut text, mut stream) =
        ("id,utilisation,arrears,age,housing,region,pd,default\n".to_owned(), Stream::new(25, 0));
    for id in 1..=5000 {
        let (utilisation, age) = (stream.beta(1.5, 2.0)?, 20 + stream.index(55));
        let arrears = [0.0, 0.0, 0.0, 0.0, 0.0, 1.0, 1.0, 2.0][stream.index(8)];
        let (housing, effect) = [("own", -0.4), ("mortgage", -0.1), ("rent", 0.4)][stream.index(3)];
        let region = ["North", "East", "South", "West"][stream.index(4)];
        let known = -2.7 + 2.6 * utilisation - 0.025 * (age - 20) as f64 + effect;
        let default = stream.uniform() < logistic(known + 0.9 * (arrears - 0.75));
        let age = if stream.index(25) == 0 { String::new() } else { age.to_string() };
        writeln!(
            text,
            "{id},{utilisation:.3},{arrears},{age},{housing},{region},{:.4},{}",
            logistic(known),
            u8::from(default)
        )?;
    }
    Ok(vec![("borrowers.csv", text)])
}
