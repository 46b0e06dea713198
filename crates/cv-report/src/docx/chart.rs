//! A chart as Word's own kind, with its figures in it.

use crate::text::{shortened, xml};
use crate::{Axis, Chart, Mark, Point, Series, Unit};

const COLOURS: [&str; 6] = ["1F5FA0", "D9731A", "2E8B57", "8E4BA8", "B82222", "5B6770"];
const MAX_POINTS: usize = 500;

pub(super) fn part(chart: &Chart) -> String {
    let names = if let Axis::Categories(_, names) = &chart.x {
        Some(&names[..names.len().min(MAX_POINTS)])
    } else {
        None
    };
    let is_bar = |series: &Series| names.is_some() && series.mark == Mark::Bars;
    let all = |bars: bool| -> String {
        let chosen = chart.series.iter().enumerate().filter(|(_, own)| is_bar(own) == bars);
        chosen
            .map(|(number, own)| series(number, own, names, matches!(chart.y, Axis::Logarithmic(..))))
            .collect()
    };
    let plot = |kind: &str, before: &str, series: String, after: &str| match series.is_empty() {
        true => String::new(),
        false => format!(
            r#"<c:{kind}>{before}<c:varyColors val="0"/>{series}{after}<c:axId val="1"/><c:axId val="2"/></c:{kind}>"#
        ),
    };
    let plots = match names {
        Some(_) => {
            plot(
                "barChart",
                r#"<c:barDir val="col"/><c:grouping val="clustered"/>"#,
                all(true),
                r#"<c:gapWidth val="60"/>"#,
            ) + &plot("lineChart", r#"<c:grouping val="standard"/>"#, all(false), r#"<c:marker val="1"/>"#)
        }
        None => plot("scatterChart", r#"<c:scatterStyle val="lineMarker"/>"#, all(false), ""),
    };
    let points = || chart.series.iter().flat_map(|series| &series.points);
    let dots =
        chart.series.iter().filter(|series| series.mark == Mark::Dots).flat_map(|series| &series.points);
    let reach =
        dots.filter_map(|point| Some(point.interval?.1)).filter(|end| end.is_finite()).fold(0.0, f64::max);
    let axes = axis(1, &chart.x, points().map(|point| point.x).collect(), 0.0, names.is_some())
        + &axis(2, &chart.y, points().map(|point| point.y).collect(), reach, names.is_some());
    format!(
        r#"<c:chartSpace xmlns:c="http://schemas.openxmlformats.org/drawingml/2006/chart" xmlns:a="http://schemas.openxmlformats.org/drawingml/2006/main"><c:roundedCorners val="0"/><c:chart><c:autoTitleDeleted val="1"/><c:plotArea><c:layout/>{plots}{axes}</c:plotArea><c:legend><c:legendPos val="t"/><c:overlay val="0"/></c:legend><c:plotVisOnly val="1"/><c:dispBlanksAs val="gap"/></c:chart><c:spPr><a:noFill/><a:ln><a:noFill/></a:ln></c:spPr><c:txPr><a:bodyPr/><a:p><a:pPr><a:defRPr sz="800"/></a:pPr><a:endParaRPr lang="en-GB"/></a:p></c:txPr></c:chartSpace>"#
    )
}

/// Values with gaps. `cells` names where they would stand in a sheet, which readers use to tell lists apart.
fn cached(
    kind: &str,
    cells: (usize, usize),
    values: impl ExactSizeIterator<Item = Option<String>>,
) -> String {
    let (count, row) = (values.len(), 10 * cells.0 + cells.1 + 1);
    let points: String = values
        .enumerate()
        .filter_map(|(i, value)| Some(format!(r#"<c:pt idx="{i}"><c:v>{}</c:v></c:pt>"#, value?)))
        .collect();
    let (first, format) =
        (row * MAX_POINTS, if kind == "num" { "<c:formatCode>General</c:formatCode>" } else { "" });
    let last = first + count.max(1) - 1;
    format!(
        r#"<c:{kind}Ref><c:f>Data!$A${first}:$A${last}</c:f><c:{kind}Cache>{format}<c:ptCount val="{count}"/>{points}</c:{kind}Cache></c:{kind}Ref>"#
    )
}

fn fill(colour: &str) -> String {
    format!(r#"<a:solidFill><a:srgbClr val="{colour}"/></a:solidFill>"#)
}

fn series(number: usize, series: &Series, names: Option<&[String]>, is_logarithmic: bool) -> String {
    let drawn = series
        .points
        .iter()
        .filter(|point| point.x.is_finite() && point.y.is_finite() && (point.y > 0.0 || !is_logarithmic));
    let points: Vec<Option<&Point>> = match names {
        Some(names) => drawn.fold(vec![None; names.len()], |mut places, point| {
            places.get_mut(point.x as usize).into_iter().for_each(|place| *place = Some(point));
            places
        }),
        None => drawn.step_by(series.points.len().div_ceil(MAX_POINTS).max(1)).map(Some).collect(),
    };
    let numbers = |list: usize, of: &dyn Fn(&Point) -> f64| {
        cached(
            "num",
            (number, list),
            points.iter().map(|point| point.map(|point| format!("{:e}", of(point)))),
        )
    };
    let (colour, unmarked) =
        (fill(COLOURS[number % COLOURS.len()]), r#"<c:marker><c:symbol val="none"/></c:marker>"#);
    let look = match series.mark {
        Mark::Bars if names.is_some() => format!(r#"<c:spPr>{colour}</c:spPr><c:invertIfNegative val="0"/>"#),
        Mark::Dots => format!(
            r#"<c:spPr>{colour}<a:ln w="19050"><a:noFill/></a:ln></c:spPr><c:marker><c:symbol val="circle"/><c:size val="{}"/><c:spPr>{colour}<a:ln><a:noFill/></a:ln></c:spPr></c:marker>"#,
            if points.len() > 100 { 2 } else { 5 }
        ),
        Mark::Guide => format!(
            r#"<c:spPr><a:ln w="9525">{}<a:prstDash val="dash"/></a:ln></c:spPr>{unmarked}"#,
            fill("8A949C")
        ),
        _ => format!(r#"<c:spPr><a:ln w="19050">{colour}</a:ln></c:spPr>{unmarked}"#),
    };
    let reach = |list, end: fn((f64, f64)) -> f64| {
        numbers(list, &|point| point.interval.map_or(0.0, |interval| (end(interval) - point.y).abs()))
    };
    let intervals = match series.mark == Mark::Dots
        && series.points.iter().any(|point| point.interval.is_some())
    {
        true => format!(
            r#"<c:errBars><c:errDir val="y"/><c:errBarType val="both"/><c:errValType val="cust"/><c:noEndCap val="1"/><c:plus>{}</c:plus><c:minus>{}</c:minus><c:spPr><a:ln w="9525">{colour}</a:ln></c:spPr></c:errBars>"#,
            reach(3, |interval| interval.1),
            reach(4, |interval| interval.0)
        ),
        false => String::new(),
    };
    let values = numbers(2, &|point| point.y);
    let data = match names {
        Some(names) => format!(
            "<c:cat>{}</c:cat><c:val>{values}</c:val>",
            cached("str", (0, 1), names.iter().map(|name| Some(xml(&shortened(name, 24)))))
        ),
        None => format!("<c:xVal>{}</c:xVal><c:yVal>{values}</c:yVal>", numbers(1, &|point| point.x)),
    };
    let straight = if series.mark == Mark::Bars && names.is_some() { "" } else { r#"<c:smooth val="0"/>"# };
    let name = cached("str", (number, 0), [Some(xml(&shortened(&series.name, 60)))].into_iter());
    format!(
        r#"<c:ser><c:idx val="{number}"/><c:order val="{number}"/><c:tx>{name}</c:tx>{look}{intervals}{data}{straight}</c:ser>"#
    )
}

/// `reach` is the highest end of an interval, which a reader's own scaling may cut off.
fn axis(id: u8, axis: &Axis, values: Vec<f64>, reach: f64, has_categories: bool) -> String {
    let (low, high) = values.iter().fold((f64::MAX, 0.0_f64), |(low, high), &value| {
        (if value > 0.0 { low.min(value) } else { low }, high.max(value))
    });
    let (kind, title, unit, scale) = match axis {
        Axis::Categories(title, _) => ("catAx", title, Unit::Number, ""),
        Axis::Linear(title, unit) => ("valAx", title, *unit, ""),
        Axis::Logarithmic(title, unit) => ("valAx", title, *unit, r#"<c:logBase val="10"/>"#),
    };
    let format = match (unit, if scale.is_empty() { high / 10.0 } else { low / 10.0 }) {
        (Unit::Percent, 0.02..) => "0%",
        (Unit::Percent, 0.002..) => "0.0%",
        (Unit::Percent, 0.0001..) => "0.00%",
        (Unit::Percent, _) => "0.000%",
        (Unit::Amount, _) => "#,##0",
        _ => "General",
    };
    let step = 10_f64.powf(if scale.is_empty() { reach.log10().floor() } else { reach.log10().ceil() });
    let top = match reach > high {
        true => format!(r#"<c:max val="{:e}"/>"#, (reach / step).ceil() * step),
        false if unit == Unit::Percent && (high - 1.0).abs() < 1e-9 => r#"<c:max val="1"/>"#.to_owned(),
        false => String::new(),
    };
    let line = |colour| format!(r#"<c:spPr><a:ln w="6350">{}</a:ln></c:spPr>"#, fill(colour));
    let (side, grid, turn) = if id == 1 {
        ("b", String::new(), 0)
    } else {
        ("l", format!("<c:majorGridlines>{}</c:majorGridlines>", line("E3E7EB")), -5_400_000)
    };
    let between = if kind == "catAx" {
        String::new()
    } else {
        format!(r#"<c:crossBetween val="{}"/>"#, if has_categories { "between" } else { "midCat" })
    };
    // Bars grow from 0, and everything else is read from the edge.
    let crosses = if id == 1 && has_categories { "autoZero" } else { "min" };
    format!(
        r#"<c:{kind}><c:axId val="{id}"/><c:scaling>{scale}<c:orientation val="minMax"/>{top}</c:scaling><c:delete val="0"/><c:axPos val="{side}"/>{grid}<c:title><c:tx><c:rich><a:bodyPr rot="{turn}"/><a:p><a:r><a:rPr lang="en-GB" sz="800" b="0"/><a:t>{}</a:t></a:r></a:p></c:rich></c:tx><c:overlay val="0"/></c:title><c:numFmt formatCode="{format}" sourceLinked="0"/><c:majorTickMark val="none"/><c:minorTickMark val="none"/><c:tickLblPos val="low"/>{}<c:crossAx val="{}"/><c:crosses val="{crosses}"/>{between}</c:{kind}>"#,
        xml(&shortened(title, 80)),
        line("8A949C"),
        3 - id
    )
}
