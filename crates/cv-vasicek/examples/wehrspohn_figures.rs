//! Draws Figures 1 to 6 of Wehrspohn (2004): the power of the optimal test at the 5% level.
//!
//! `cargo run --release -p cv-vasicek --example wehrspohn_figures -- FOLDER`

use std::error::Error;
use std::fmt::Write;
use std::path::PathBuf;

use cv_core::{Correlation, Probability, Significance};
use cv_vasicek::{AssetValueModel, OptimalTest, Portfolio};
use rayon::prelude::*;

const COLOURS: [&str; 6] = ["#0072b2", "#e69f00", "#009e73", "#cc79a7", "#d55e00", "#000000"];

/// The one parameter in which the alternative departs from the hypothesis.
struct Departure {
    parameter: &'static str,
    values: &'static [f64],
    axis_end: f64,
    model: fn(f64) -> cv_core::Result<AssetValueModel>,
}

const DEPARTURES: [Departure; 3] = [
    Departure {
        parameter: "default probability",
        values: &[
            0.0005, 0.002, 0.0035, 0.005, 0.0065, 0.008, 0.01, 0.0125, 0.015, 0.0175, 0.02, 0.025, 0.03,
        ],
        axis_end: 0.03,
        model: |pd| gaussian(pd, 0.1),
    },
    Departure {
        parameter: "asset correlation",
        // An infinite portfolio has no density at 0.
        values: &[0.0001, 0.01, 0.02, 0.04, 0.06, 0.08, 0.1, 0.125, 0.15, 0.2, 0.25, 0.3],
        axis_end: 0.3,
        model: |rho| gaussian(0.01, rho),
    },
    Departure {
        parameter: "shape δ of the asset returns",
        values: &[0.5, 1.0, 1.5, 2.0, 3.0, 4.0, 6.0, 8.0, 12.0, 20.0],
        axis_end: 20.0,
        model: |shape| {
            AssetValueModel::normal_inverse_gaussian(
                &[Probability::new(0.01)?],
                Correlation::new(0.1)?,
                shape,
            )
        },
    },
];

fn main() -> Result<(), Box<dyn Error>> {
    let folder = PathBuf::from(std::env::args_os().nth(1).ok_or("name the folder for the figures")?);
    std::fs::create_dir_all(&folder)?;
    let (mut sizes, mut histories) = (Vec::new(), Vec::new());
    for obligors in [50, 100, 250, 500, 1000] {
        sizes.push((format!("n = {obligors}"), Portfolio::constant(obligors, 5)?));
    }
    sizes.push(("n = ∞".to_owned(), Portfolio::infinite(5)?));
    for periods in [1, 3, 5, 10, 15] {
        histories.push((format!("T = {periods}"), Portfolio::constant(500, periods)?));
    }
    let families = [("5 periods", &sizes), ("500 obligors", &histories)];
    for (number, (departure, (fixed, curves))) in
        (1..).zip(DEPARTURES.iter().flat_map(|d| families.map(|family| (d, family))))
    {
        let path = folder.join(format!("figure_{number}.svg"));
        std::fs::write(
            &path,
            chart(&format!("Figure {number}: power at the 5% level, {fixed}"), departure, curves)?,
        )?;
        println!("{}", path.display());
    }
    Ok(())
}

fn gaussian(pd: f64, rho: f64) -> cv_core::Result<AssetValueModel> {
    AssetValueModel::gaussian(&[Probability::new(pd)?], Correlation::new(rho)?)
}

fn power(alternative: &AssetValueModel, portfolio: &Portfolio) -> cv_core::Result<f64> {
    let (hypothesis, alpha) = (gaussian(0.01, 0.1)?, Significance::default());
    if *alternative == hypothesis {
        return Ok(alpha.get());
    }
    Ok(OptimalTest::new(&hypothesis, alternative, portfolio, alpha)?.rule().power)
}

fn chart(
    title: &str,
    departure: &Departure,
    curves: &[(String, Portfolio)],
) -> Result<String, Box<dyn Error>> {
    let (x, y) = (|value: f64| 60.0 + 480.0 * value / departure.axis_end, |power: f64| 340.0 - 300.0 * power);
    let mut svg = format!(
        "<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 640 400' font-family='sans-serif' font-size='13' \
         text-anchor='middle'>\n<rect width='640' height='400' fill='white'/>\n\
         <text x='300' y='22' font-weight='bold'>{title}</text>\n<text x='300' y='385'>{} under the alternative</text>\n",
        departure.parameter
    );
    for tick in 0..=5 {
        let share = f64::from(tick) / 5.0;
        let value = (1000.0 * share * departure.axis_end).round() / 1000.0;
        writeln!(svg, "<path d='M60 {:.1}h480M{:.1} 40v300' stroke='#ddd'/>", y(share), x(value))?;
        writeln!(svg, "<text x='36' y='{:.1}'>{}%</text>", y(share) + 4.0, 20 * tick)?;
        writeln!(svg, "<text x='{:.1}' y='360'>{value}</text>", x(value))?;
    }
    for (i, ((label, portfolio), colour)) in curves.iter().zip(COLOURS).enumerate() {
        let point = |&value: &f64| {
            Ok(format!("{:.1},{:.1}", x(value), y(power(&(departure.model)(value)?, portfolio)?)))
        };
        let points = departure.values.par_iter().map(point).collect::<cv_core::Result<Vec<_>>>()?.join(" ");
        writeln!(svg, "<polyline points='{points}' fill='none' stroke='{colour}' stroke-width='2'/>")?;
        writeln!(
            svg,
            "<text x='555' y='{}' text-anchor='start' fill='{colour}'>{label}</text>",
            60 + 20 * i
        )?;
    }
    Ok(svg + "</svg>\n")
}
