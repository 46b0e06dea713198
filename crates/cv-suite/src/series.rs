//! Which of many curves a chart shows.

/// A chart has this many colours.
const MAX_SERIES: usize = 6;

/// All items if a chart can tell them apart, or else the first, the last, and some evenly between.
pub(crate) fn spread<T>(items: &[T]) -> impl Iterator<Item = &T> {
    let shown = items.len().min(MAX_SERIES);
    (0..shown).map(move |i| &items[i * (items.len() - 1) / (shown - 1).max(1)])
}
