//! Missing, constant, outlying and duplicated data, and factors that move together.

use cv_core::table::{Column, Kind, Role};
use cv_core::{Error, Result};
use cv_mrm::{Collinearity, duplicate_rows, outlier_share};
use cv_report::{Scope, Verdict};

use super::factor::{Factor, Sample};
use super::strength::Strength;
use crate::draft::Draft;
use crate::groups::{Rows, column, values};
use crate::weights;

/// The correlation from which a pair is named, and the variance inflation that is amber.
pub(super) const CLOSE: f64 = 0.8;
const INFLATED: f64 = 10.0;
/// With more factors than this, only the close pairs get a result of their own.
const MAX_PAIRED: usize = 40;
const MAX_FACTORS: usize = 500;

pub(super) fn outliers<'a>(factor: &Factor<'a>, sample: &Sample<'a>) -> Option<Result<f64>> {
    let Column::Numbers(numbers) = &column(sample.table, factor.name)?.1 else { return None };
    if factor.codes.is_empty() && !numbers.iter().fold(false, |any, number| any | number.is_nan()) {
        return Some(outlier_share(numbers));
    }
    let quantities: Vec<f64> = numbers.iter().copied().filter(|&number| factor.is_quantity(number)).collect();
    Some(outlier_share(&quantities))
}

pub(super) fn record<'a>(
    draft: &mut Draft,
    factor: &Factor<'a>,
    current: &Sample<'a>,
    base: Option<&Sample<'a>>,
    outliers: Option<Result<f64>>,
) {
    let own = Scope::default().with("factor", factor.name);
    for (sample, scope) in [(Some(current), own.clone()), (base, own.with("sample", "reference"))] {
        let Some((sample, Ok(column))) = sample.and_then(|sample| Some((sample, factor.of(sample)?))) else {
            continue;
        };
        let words = &factor.codes[factor.codes.len() - factor.words.len()..];
        let is_word =
            |row: usize| matches!(&*column, Column::Numbers(numbers) if words.contains(&numbers[row]));
        let terms = |row: usize| {
            [1.0, column.is_gap(row, Kind::Label).into(), is_word(row).into()]
                .map(|term| term * sample.sampling.weight(row))
        };
        let [all, missing, worded] = match (&*column, sample.sampling.weights(), words) {
            (Column::Numbers(numbers), None, []) => {
                [numbers.len(), numbers.iter().filter(|number| number.is_nan()).count(), 0]
                    .map(|rows| rows as f64)
            }
            _ => sample.sampling.totals(1, |_| 0, terms)[0],
        };
        let mut at = draft.at(&scope, sample.table.rows() as u64);
        at.value("missing_share", Ok(missing / all));
        if worded > 0.0 {
            at.value("word_share", Ok(worded / all)).method = Some(crate::words::listed(
                &factor.words.iter().map(|word| format!("{word:?}")).collect::<Vec<_>>(),
            ));
        }
        if scope == own {
            at.value("constant", Ok(is_constant(&column).into()));
            if let Some(outliers) = outliers.clone() {
                at.value("outlier_share", outliers).method =
                    sample.sampling.weights().map(|_| "a share of the rows, not of their weight".to_owned());
            }
        }
    }
}

fn is_constant(column: &Column) -> bool {
    match column {
        Column::Numbers(numbers) => {
            numbers.iter().all(|number| *number == numbers[0] || number.is_nan() && numbers[0].is_nan())
        }
        Column::Labels(labels) => labels.codes().iter().all(|code| *code == labels.codes()[0]),
        _ => false,
    }
}

/// Records the duplicates and the correlations, and returns the pairs from the closest.
pub(super) fn together<'a>(
    draft: &mut Draft,
    factors: Vec<(&Factor<'a>, &Strength)>,
    sample: &Sample<'a>,
) -> Result<Vec<(String, Scope)>> {
    let (table, rows) = (sample.table, sample.table.rows() as u64);
    let roles = table.columns().filter(|(role, _)| *role != Role::Weight).map(|column| column.1);
    let duplicates =
        duplicate_rows(&roles.chain(table.factors().iter().map(|factor| &factor.1)).collect::<Vec<_>>());
    draft.at(&Scope::default(), rows).value("duplicate_rows", duplicates.map(|rows| rows as f64));

    // A number counts as it is, and a category by its bin's weight of evidence.
    let mut coded: Vec<(&str, Coded)> = Vec::new();
    for (factor, strength) in &factors {
        match (column(table, factor.name).map(|factor| &factor.1), &strength.bins) {
            (Some(Column::Numbers(numbers)), _) => {
                coded.push((factor.name, Coded::Numbers(numbers, &factor.codes)))
            }
            (Some(own @ Column::Labels(labels)), Some(bins)) if strength.is_trusted() => {
                let Ok((_, bin)) = bins.partition.locator(values(own)?) else { continue };
                let mut woes = vec![0.0; labels.names().len()];
                Rows::ALL.each(table.rows(), |row| {
                    woes[usize::from(labels.codes()[row])] =
                        bins.evidence.bins.get(bin(row)).map_or(0.0, |bin| bin.woe)
                });
                coded.push((factor.name, Coded::Categories(labels.codes(), woes)));
            }
            _ => {}
        }
    }
    if coded.len() > MAX_FACTORS {
        draft.warn(format!("with more than {MAX_FACTORS} factors, their correlations are left out"));
    }
    let sampling = weights::weighted(table.rows(), sample.sampling.weights(), Default::default())?;
    let found = match Collinearity::new(
        coded.len(),
        #[inline(always)]
        |column, row| coded[column].1.at(row),
        &sampling,
    ) {
        Err(Error::TooFew { .. } | Error::TooMany { .. }) => return Ok(Vec::new()),
        Err(error) => {
            return Ok((draft.warn(format!("the correlations are left out, as {error}")), Vec::new()).1);
        }
        Ok(found) => found,
    };
    let mut pairs = Vec::new();
    for (i, ((name, _), inflation)) in coded.iter().zip(found.variance_inflation()).enumerate() {
        let (scope, varies) =
            (Scope::default().with("factor", name), |i: usize| found.correlations[i][i] > 0.0);
        let mut at = draft.at(&scope, rows);
        let finding = at.value("vif", inflation);
        finding.verdict = finding
            .value
            .map_or(finding.verdict, |vif| if vif >= INFLATED { Verdict::Amber } else { Verdict::Green });
        for (j, &correlation) in found.correlations[i].iter().enumerate().skip(i + 1) {
            if varies(i) && varies(j) && (coded.len() <= MAX_PAIRED || correlation.abs() >= CLOSE) {
                let scope = scope.with("with", coded[j].0);
                draft.at(&scope, rows).value("correlation", Ok(correlation));
                pairs.push((correlation.abs(), format!("{name} and {}", coded[j].0), scope));
            }
        }
    }
    pairs.sort_by(|a, b| b.0.total_cmp(&a.0));
    Ok(pairs.into_iter().map(|pair| (pair.1, pair.2)).collect())
}

enum Coded<'a> {
    /// With the codes that count as missing.
    Numbers(&'a [f64], &'a [f64]),
    Categories(&'a [u16], Vec<f64>),
}

impl Coded<'_> {
    #[inline(always)]
    fn at(&self, row: usize) -> f64 {
        match self {
            Self::Numbers(numbers, codes) if !codes.is_empty() && codes.contains(&numbers[row]) => f64::NAN,
            Self::Numbers(numbers, _) => numbers[row],
            Self::Categories(codes, woes) => woes[usize::from(codes[row])],
        }
    }
}
