//! Charts as data.

use crate::{Cell, Grid, Unit};

/// A chart of series on two axes.
#[derive(Debug, Clone, PartialEq, serde::Serialize, serde::Deserialize)]
#[non_exhaustive]
pub struct Chart {
    /// The caption.
    pub title: String,
    /// The horizontal axis.
    pub x: Axis,
    /// The vertical axis.
    pub y: Axis,
    /// What is drawn, from the back.
    pub series: Vec<Series>,
}

impl Chart {
    /// A chart without series.
    pub fn new(title: impl Into<String>, x: Axis, y: Axis) -> Self {
        Self { title: title.into(), x, y, series: Vec::new() }
    }

    /// Adds a series.
    #[must_use]
    pub fn with(
        mut self,
        name: impl Into<String>,
        mark: Mark,
        points: impl IntoIterator<Item = impl Into<Point>>,
    ) -> Self {
        self.series.push(Series {
            name: name.into(),
            mark,
            points: points.into_iter().map(Into::into).collect(),
        });
        self
    }
}

/// An axis, with its title.
#[derive(Debug, Clone, PartialEq, serde::Serialize, serde::Deserialize)]
#[non_exhaustive]
pub enum Axis {
    /// Evenly spaced figures.
    Linear(String, Unit),
    /// Evenly spaced powers of ten. Figures of 0 get a tick of their own at its foot.
    Logarithmic(String, Unit),
    /// Names at the positions 0, 1, 2, …
    Categories(String, Vec<String>),
}

/// Points that are drawn alike.
#[derive(Debug, Clone, PartialEq, serde::Serialize, serde::Deserialize)]
#[non_exhaustive]
pub struct Series {
    /// Its name in the legend.
    pub name: String,
    /// How it is drawn.
    pub mark: Mark,
    /// Its points.
    pub points: Vec<Point>,
}

/// How a series is drawn.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, serde::Serialize, serde::Deserialize)]
#[non_exhaustive]
pub enum Mark {
    /// A line through the points.
    Line,
    /// A dashed grey line, to compare with.
    Guide,
    /// A dot at each point, with its interval.
    Dots,
    /// A bar up to each point.
    Bars,
}

/// A point, perhaps with an interval for y.
#[derive(Debug, Clone, Copy, PartialEq, serde::Serialize, serde::Deserialize)]
#[non_exhaustive]
pub struct Point {
    /// Its place on the horizontal axis.
    pub x: f64,
    /// Its place on the vertical axis.
    pub y: f64,
    /// The ends of the interval.
    pub interval: Option<(f64, f64)>,
}

impl From<(f64, f64)> for Point {
    fn from((x, y): (f64, f64)) -> Self {
        Self { x, y, interval: None }
    }
}

impl From<(f64, f64, Option<(f64, f64)>)> for Point {
    fn from((x, y, interval): (f64, f64, Option<(f64, f64)>)) -> Self {
        Self { x, y, interval }
    }
}

/// A matrix of shares, shaded by size.
#[derive(Debug, Clone, PartialEq, serde::Serialize, serde::Deserialize)]
#[non_exhaustive]
pub struct HeatMap {
    /// The caption.
    pub title: String,
    /// The columns' names.
    pub columns: Vec<String>,
    /// Each row's name and figures. NaN leaves a cell empty.
    #[serde(deserialize_with = "null_as_nan")]
    pub rows: Vec<(String, Vec<f64>)>,
    /// If the figures are plain numbers and not shares: the sizes at which the shade is lightest and darkest.
    pub scale: Option<(f64, f64)>,
}

impl HeatMap {
    /// A heat map.
    pub fn new(title: impl Into<String>, columns: Vec<String>, rows: Vec<(String, Vec<f64>)>) -> Self {
        Self { title: title.into(), columns, rows, scale: None }
    }

    /// Shows plain numbers, shaded by their size from `lightest` to `darkest`.
    #[must_use]
    pub fn scaled(self, lightest: f64, darkest: f64) -> Self {
        Self { scale: Some((lightest, darkest)), ..self }
    }

    /// How dark a figure's cell is, from 0 to 1. The root keeps small shares visible beside the diagonal.
    pub(crate) fn depth(&self, figure: f64) -> f64 {
        let depth = self
            .scale
            .map_or(figure.sqrt(), |(lightest, darkest)| (figure.abs() - lightest) / (darkest - lightest));
        if depth > 0.0 { depth.min(1.0) } else { 0.0 }
    }

    /// A figure as its cell shows it: a share in percent, without the sign.
    pub(crate) fn shown(&self, figure: f64) -> String {
        match (self.scale, 100.0 * figure) {
            (Some(_), _) if figure.is_finite() => format!("{figure:.2}"),
            (None, percent) if !percent.is_finite() => Unit::Percent.format(figure),
            (None, percent) if percent > 0.0 => format!("{percent:.1}"),
            _ => String::new(),
        }
    }

    pub(crate) fn grid(&self) -> Grid {
        let cell = |&figure: &f64| match self.scale {
            Some(_) if figure.is_nan() => Cell::Empty,
            Some(_) => Cell::Figure(figure, Unit::Number),
            None => Cell::Figure(figure, Unit::Percent),
        };
        let rows = self
            .rows
            .iter()
            .map(|(name, figures)| [name.into()].into_iter().chain(figures.iter().map(cell)).collect());
        Grid {
            rows: rows.collect(),
            ..Grid::new(
                &self.title,
                &[""].into_iter().chain(self.columns.iter().map(String::as_str)).collect::<Vec<_>>(),
            )
        }
    }
}

/// JSON writes NaN as null.
fn null_as_nan<'de, D: serde::Deserializer<'de>>(
    deserializer: D,
) -> Result<Vec<(String, Vec<f64>)>, D::Error> {
    let rows: Vec<(String, Vec<Option<f64>>)> = serde::Deserialize::deserialize(deserializer)?;
    Ok(rows
        .into_iter()
        .map(|(name, figures)| (name, figures.into_iter().map(|figure| figure.unwrap_or(f64::NAN)).collect()))
        .collect())
}
