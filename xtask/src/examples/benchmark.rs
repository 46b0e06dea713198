//! Internal and agency ratings, and a peer group.

use std::fmt::Write;

use cv_core::regression::logistic;
use cv_core::simulate::Stream;

use crate::Result;

const SCALE: [&str; 17] = [
    "AAA", "AA+", "AA", "AA-", "A+", "A", "A-", "BBB+", "BBB", "BBB-", "BB+", "BB", "BB-", "B+", "B", "B-",
    "CCC+",
];

pub fn files() -> Result<Vec<(&'static str, String)>> {
    Ok(vec![("ratings.csv", ratings()?), ("peers.csv", peers()?)])
}

/// 450 obligors in three segments. The bank rates real estate one notch too well, and the rest without bias.
fn ratings() -> Result<String> {
    let (mut text, mut stream) = ("id,segment,internal,external\n".to_owned(), Stream::new(21, 0));
    for id in 1..=450 {
        let (segment, bias) = [("Banks", 0.0), ("Corporates", 0.0), ("Real estate", -1.0)][id % 3];
        let risk = 8.0 + 2.6 * stream.normal();
        let [internal, external] = [bias, 0.0]
            .map(|bias| SCALE[(risk + bias + 0.8 * stream.normal()).round().clamp(0.0, 16.0) as usize]);
        writeln!(text, "C{id:03},{segment},{internal},{external}")?;
    }
    Ok(text)
}

/// Seven banks, each of which rates most of 80 obligors. The odds of default of Bank F are half the others'.
fn peers() -> Result<String> {
    let (mut text, mut stream) = ("id,rater,pd\n".to_owned(), Stream::new(22, 0));
    let biases = [0.05, -0.08, 0.1, 0.0, -0.03, -0.7, 0.07];
    for id in 1..=80 {
        let risk = -5.0 + stream.normal();
        for (bank, bias) in ('A'..).zip(biases) {
            if stream.uniform() < 0.8 {
                writeln!(text, "C{id:03},Bank {bank},{:.6}", logistic(risk + bias + 0.35 * stream.normal()))?;
            }
        }
    }
    Ok(text)
}
