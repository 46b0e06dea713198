//! A scorecard as a SQL expression.

use cv_core::{Error, Result};

use crate::binning::Rule;
use crate::{Characteristic, Partition, Scorecard, Unseen};

impl Scorecard {
    /// A SQL expression for the score: a sum of one `CASE` for each factor, on the column of that name.
    /// `partitions` gives each factor's bins by its name.
    ///
    /// Fractions are written as doubles, so a database that has them gives the bits of [`Self::scores`].
    /// A missing value is `NULL`, NaN or an empty category. Under [`Unseen::Refuse`] an unseen value makes
    /// the score `NULL`.
    ///
    /// ```
    /// use cv_scorecard::{Binning, Rounding, Scale, Scorecard, Specification, Unseen, Values};
    ///
    /// let (age, defaulted) = (Values::Numbers(&[20.0, 20.0, 40.0, 40.0, 40.0]), [true, false, true, false, false]);
    /// let bins = Binning::default().min_rows(1).fit(age, &defaulted)?;
    /// let model = Specification::default().fit(&[bins.partition().factor("age", age)?], &defaulted)?;
    /// let card = Scorecard::new(&model, Scale::doubling(500.0, 1.0, 20.0)?, Rounding::Whole)?;
    /// assert!(card.to_sql(&[("age", bins.partition())], Unseen::Refuse)?.contains(r#"WHEN "age" < 40 THEN 500"#));
    /// # Ok::<(), cv_core::Error>(())
    /// ```
    ///
    /// # Errors
    /// If a factor has no partition.
    pub fn to_sql(&self, partitions: &[(&str, &Partition)], unseen: Unseen) -> Result<String> {
        let case = |factor: &Characteristic| {
            let absent = || Error::invalid("partitions", format!("none is called {}", factor.name));
            let (_, partition) =
                partitions.iter().find(|(name, _)| *name == factor.name).ok_or_else(absent)?;
            Ok(case(factor, partition, unseen))
        };
        Ok(self.characteristics().iter().map(case).collect::<Result<Vec<_>>>()?.join("\n+ "))
    }
}

fn case(factor: &Characteristic, partition: &Partition, unseen: Unseen) -> String {
    let (lookup, labels) = (factor.lookup(), partition.labels());
    let otherwise = match unseen {
        Unseen::Refuse => "NULL".to_owned(),
        Unseen::Neutral => number(lookup.stand.neutral),
        Unseen::Riskiest => number(lookup.stand.riskiest),
    };
    let points = |bin: Option<usize>| {
        bin.and_then(|bin| lookup.numbers.get(&*labels[bin]))
            .map_or(otherwise.clone(), |&points| number(points))
    };
    let column = quoted(&factor.name, '"');
    let (Rule::Numbers { missing, .. } | Rule::Categories { missing, .. }) = partition.rule();
    let missing = missing.then(|| labels.len() - 1);
    let mut branches = vec![(format!("{column} IS NULL"), missing)];
    let last = match partition.rule() {
        Rule::Numbers { cuts, special, unseen_special, .. } => {
            // Databases rank NaN above every number, and have no common test for it.
            branches.push((format!("LOWER(CAST({column} AS VARCHAR)) LIKE '%nan'"), missing));
            let ranges = cuts.as_ref().map_or(0, |cuts| cuts.len() + 1);
            let codes = special
                .iter()
                .zip((ranges..).map(Some))
                .chain(unseen_special.iter().map(|code| (code, None)));
            branches.extend(codes.map(|(&code, bin)| (format!("{column} = {}", number(code)), bin)));
            let below = |(bin, &cut)| (format!("{column} < {}", number(cut)), Some(bin));
            branches.extend(partition.cuts().iter().enumerate().map(below));
            ranges.checked_sub(1)
        }
        Rule::Categories { groups, .. } => {
            branches.push((format!("CAST({column} AS VARCHAR) = ''"), missing));
            for (bin, group) in groups.iter().enumerate() {
                let names: Vec<String> = group.iter().map(|name| quoted(name, '\'')).collect();
                branches.push((format!("CAST({column} AS VARCHAR) IN ({})", names.join(", ")), Some(bin)));
            }
            None
        }
    };
    let whens: String =
        branches.into_iter().map(|(test, bin)| format!("\n    WHEN {test} THEN {}", points(bin))).collect();
    format!("CASE{whens}\n    ELSE {}\n  END", points(last))
}

/// A fraction gets an exponent, without which SQL would read it as a decimal.
fn number(value: f64) -> String {
    match format!("{value:?}") {
        _ if value.fract() == 0.0 && value.abs() < 1e7 => format!("{value}"),
        text if text.contains('e') => text,
        text => text + "e0",
    }
}

fn quoted(text: &str, mark: char) -> String {
    format!("{mark}{}{mark}", text.replace(mark, &format!("{mark}{mark}")))
}
