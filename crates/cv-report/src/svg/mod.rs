//! Charts as inline SVG with hover titles. The page's style sheet colours them.

mod scale;

use std::fmt::{self, Write};

use self::scale::Scale;
use crate::text::escaped;
use crate::{Axis, Chart, Mark, Point, Series};

const WIDTH: f64 = 520.0;
const HEIGHT: f64 = 330.0;
/// A longer series is thinned evenly, which keeps the page small.
const MAX_POINTS: usize = 500;

pub(crate) struct Svg<'a>(pub &'a Chart);

impl fmt::Display for Svg<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let chart = self.0;
        let points = || chart.series.iter().flat_map(|series| &series.points);
        let bars = chart.series.iter().filter(|series| series.mark == Mark::Bars).count();
        let x = Scale::new(&chart.x, points().map(|point| point.x), 62.0, WIDTH - 18.0);
        let ticks = x.ticks();
        let longest = ticks.iter().map(|(_, label)| label.chars().count()).max().unwrap_or(0) as f64;
        let slanted = 7.0 * longest * ticks.len() as f64 > x.to - x.from;
        let floor = HEIGHT - 42.0 - if slanted { 3.6 * longest } else { 0.0 };
        // On a logarithmic axis an interval's lower end would stretch the scale without bound.
        let is_log = matches!(chart.y, Axis::Logarithmic(..));
        let ends = |p: &Point| {
            p.interval.map_or([p.y; 3], |(lower, upper)| [p.y, if is_log { p.y } else { lower }, upper])
        };
        let legend = legend(&chart.series, x.from);
        let top = 32.0 + legend.last().map_or(0.0, |place| place.1).min(floor / 2.0);
        let y = Scale::new(&chart.y, points().flat_map(ends).chain((bars > 0).then_some(0.0)), floor, top);

        write!(
            f,
            r#"<svg viewBox="0 0 {WIDTH} {HEIGHT}" role="img" aria-label="{}">"#,
            escaped(&chart.title)
        )?;
        for (at, label) in y.ticks() {
            write!(f, r#"<path class="rule" d="M{} {at:.1}H{}"/>"#, x.from, x.to)?;
            text(f, (x.from - 6.0, at + 4.0), "end", 0, &label)?;
        }
        for (at, label) in ticks {
            write!(f, r#"<path class="axis" d="M{at:.1} {floor}v4"/>"#)?;
            text(
                f,
                (at, floor + 16.0),
                if slanted { "end" } else { "middle" },
                if slanted { -35 } else { 0 },
                &label,
            )?;
        }
        write!(f, r#"<path class="axis" d="M{} {floor}H{}"/>"#, x.from, x.to)?;
        text(f, ((x.from + x.to) / 2.0, HEIGHT - 6.0), "middle", 0, x.title())?;
        text(f, (12.0, (y.from + y.to) / 2.0), "middle", -90, y.title())?;

        let (mut colours, mut bar) = ((0..6).cycle(), 0);
        // Dots that share categories stand side by side, so that their intervals do not hide each other.
        let is_dodged =
            |series: &Series| series.mark == Mark::Dots && matches!(chart.x, Axis::Categories(..));
        let mut dodge = -2.5 * (chart.series.iter().filter(|series| is_dodged(series)).count() as f64 + 1.0);
        for (series, (left, down)) in chart.series.iter().zip(legend) {
            let class = if series.mark == Mark::Guide {
                "guide".to_owned()
            } else {
                format!("s{}", colours.next().unwrap_or(0))
            };
            write!(f, r#"<g class="{class}"><g transform="translate(0 {down})">"#)?;
            key(f, series, left)?;
            f.write_str("</g>")?;
            dodge += if is_dodged(series) { 5.0 } else { 0.0 };
            Plot { x: &x, y: &y, series, shift: if is_dodged(series) { dodge } else { 0.0 } }
                .draw(f, bar, bars)?;
            bar += usize::from(series.mark == Mark::Bars);
            f.write_str("</g>")?;
        }
        f.write_str("</svg>")
    }
}

/// Where each series' key starts, and how far below the first line it lies.
fn legend(series: &[Series], from: f64) -> Vec<(f64, f64)> {
    let place = |next: &mut (f64, f64), series: &Series| {
        let width = 24.0 + 5.8 * series.name.chars().count() as f64;
        if next.0 > from && next.0 + width > WIDTH {
            *next = (from, next.1 + 14.0);
        }
        Some(std::mem::replace(next, (next.0 + width + 14.0, next.1)))
    };
    series.iter().scan((from, 0.0), place).collect()
}

fn text(f: &mut impl Write, (x, y): (f64, f64), anchor: &str, angle: i32, words: &str) -> fmt::Result {
    write!(
        f,
        r#"<text transform="translate({x:.1} {y:.1})rotate({angle})" text-anchor="{anchor}">{}</text>"#,
        escaped(words)
    )
}

fn key(f: &mut impl Write, series: &Series, at: f64) -> fmt::Result {
    match series.mark {
        Mark::Dots => write!(f, r#"<circle cx="{:.1}" cy="12" r="3.5"/>"#, at + 12.0),
        Mark::Bars => write!(f, r#"<rect x="{:.1}" y="7" width="10" height="10"/>"#, at + 6.0),
        Mark::Line | Mark::Guide => write!(f, r#"<path class="line" d="M{at:.1} 12h16"/>"#),
    }?;
    text(f, (at + 21.0, 16.0), "start", 0, &series.name)
}

struct Plot<'a> {
    x: &'a Scale<'a>,
    y: &'a Scale<'a>,
    series: &'a Series,
    /// In pixels, to the right.
    shift: f64,
}

impl Plot<'_> {
    /// Draws the series; if it has bars, as the `bar`-th of `bars` side by side.
    fn draw(&self, f: &mut impl Write, bar: usize, bars: usize) -> fmt::Result {
        let Self { x, y, series, shift } = self;
        let (all, stride) = (&series.points, series.points.len().div_ceil(MAX_POINTS).max(1));
        let kept = all
            .iter()
            .enumerate()
            .filter(|(i, p)| (i % stride == 0 || i + 1 == all.len()) && p.x.is_finite() && p.y.is_finite());
        let points: Vec<(f64, f64, &Point)> =
            kept.map(|(_, p)| (x.pixel(p.x) + shift, y.pixel(p.y), p)).collect();
        if matches!(series.mark, Mark::Line | Mark::Guide) {
            f.write_str(r#"<polyline class="line" points=""#)?;
            points.iter().try_for_each(|(x, y, _)| write!(f, "{x:.1},{y:.1} "))?;
            return write!(f, r#""><title>{}</title></polyline>"#, escaped(&series.name));
        }
        let gap = points
            .windows(2)
            .map(|pair| (pair[1].0 - pair[0].0).abs())
            .filter(|&gap| gap > 0.0)
            .fold(70.0, f64::min);
        let (width, radius) = (0.8 * gap / bars.max(1) as f64, if points.len() > 100 { 2.0 } else { 3.5 });
        for (px, py, point) in points {
            let range =
                point.interval.map(|(lower, upper)| format!(" ({} to {})", y.name(lower), y.name(upper)));
            let title = escaped(&format!(
                "{}, {}: {}{}",
                series.name,
                x.name(point.x),
                y.name(point.y),
                range.unwrap_or_default()
            ));
            if let Some((lower, upper)) = point.interval.filter(|ends| !ends.0.is_nan() && !ends.1.is_nan()) {
                write!(
                    f,
                    r#"<path class="range" d="M{px:.1} {:.1}V{:.1}"/>"#,
                    y.pixel(lower),
                    y.pixel(upper)
                )?;
            }
            if series.mark == Mark::Dots {
                write!(
                    f,
                    r#"<circle cx="{px:.1}" cy="{py:.1}" r="{radius}"><title>{title}</title></circle>"#
                )?;
            } else {
                let (left, base) = (px + width * (bar as f64 - bars as f64 / 2.0), y.pixel(0.0));
                let (top, height) = (py.min(base), (py - base).abs());
                write!(
                    f,
                    r#"<rect x="{left:.1}" y="{top:.1}" width="{width:.1}" height="{height:.1}"><title>{title}</title></rect>"#
                )?;
            }
        }
        Ok(())
    }
}
