//! How far weights of evidence drift when a model is rebuilt on its own predictions, by number of
//! factors and of rebuilds (Djurovic 2025, §7.2). The data are synthetic.

use cv_core::regression::Factor;
use cv_core::simulate::Stream;
use cv_mrm::{Coding, replicate};

fn main() -> cv_core::Result<()> {
    let mut stream = Stream::new(1, 0);
    let risks: Vec<f64> = (0..2000).map(|_| stream.normal()).collect();
    let target: Vec<f64> = risks.iter().map(|risk| f64::from(risk + stream.normal() > 1.0)).collect();
    let factor = |number: u32| {
        let level = |risk: &f64| ((risk + 1.5 * stream.normal()).round().clamp(-2.0, 2.0) + 2.0).to_string();
        Factor::from_labels(format!("factor {number}"), &risks.iter().map(level).collect::<Vec<_>>())
    };
    let factors: Vec<Factor> = (1..=8).map(factor).collect();

    println!("The largest change in the first factor's WoE after 1 to 5 rebuilds");
    for (coding, count) in [Coding::Dummy, Coding::Woe].into_iter().flat_map(|c| [2, 4, 8].map(|n| (c, n))) {
        let builds = replicate(&factors[..count], &target, 5, coding)?;
        print!("{coding:>18}, {count} factors:");
        for build in &builds[1..] {
            let levels = build.tables[0].levels.iter().zip(&builds[0].tables[0].levels);
            print!(" {:.4}", levels.map(|(new, old)| (new.woe - old.woe).abs()).fold(0.0, f64::max));
        }
        println!();
    }
    Ok(())
}
