//! The order of grades, which is never taken from the outcomes.

use std::cmp::Ordering;
use std::fmt;
use std::str::FromStr;

use cv_core::table::Labels;
use cv_core::{Error, Result};

/// How grades run from the safest to the riskiest.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub enum GradeOrder {
    /// By name: 1, 2, … 10; R01, R02, …; or an agency's AAA, AA+, … C.
    Ascending,
    /// The reverse.
    Descending,
    /// As listed, the safest first. The list may hold grades that the file lacks.
    Listed(Vec<String>),
}

impl GradeOrder {
    /// Sorts grades by their mean PD or score. Those that agree to twelve digits keep their order.
    pub(crate) fn by_risk(order: &mut [usize], risk: impl Fn(usize) -> f64) {
        order.sort_by_cached_key(|&i| {
            cv_core::ranks::to_key(format!("{:.11e}", risk(i)).parse().unwrap_or(0.0))
        });
    }

    pub(crate) fn missing() -> Error {
        let remedy = "--grade-order ascending, descending, or a list such as A,B,C";
        Error::invalid("grade", format!("without a PD or a score, state the order from the safest: {remedy}"))
    }

    /// The indices of `names`, from the safest.
    pub(crate) fn arrange(&self, names: &[String]) -> Result<Vec<usize>> {
        let mut order: Vec<usize> = (0..names.len()).collect();
        if let Self::Listed(list) = self {
            if let Some(twice) = list.iter().enumerate().find(|&(i, name)| list[..i].contains(name)) {
                return Err(Error::invalid(
                    "--grade-order",
                    format!("it lists the grade {:?} twice", twice.1),
                ));
            }
            let unlisted =
                |name| Error::invalid("--grade-order", format!("it does not list the grade {name:?}"));
            let place = |name| list.iter().position(|listed| listed == name).ok_or_else(|| unlisted(name));
            let places = names.iter().map(place).collect::<Result<Vec<_>>>()?;
            order.sort_by_key(|&i| places[i]);
            return Ok(order);
        }
        let notches: Option<Vec<_>> = names.iter().map(|name| agency_notch(name)).collect();
        let by_notch = |a: usize, b: usize| {
            notches.as_ref().map_or(Ordering::Equal, |notches| notches[a].cmp(&notches[b]))
        };
        order.sort_by(|&a, &b| by_notch(a, b).then_with(|| Labels::natural_order(&names[a], &names[b])));
        if *self == Self::Descending {
            order.reverse();
        }
        Ok(order)
    }
}

/// A grade's class on the scales of the rating agencies, and the place of its modifier.
pub(crate) fn agency_notch(name: &str) -> Option<(usize, usize)> {
    let name = name.to_uppercase();
    let letters = name.trim_end_matches(['+', '-', '1', '2', '3']);
    let class = ["AAA", "AA", "A", "BBB BAA", "BB BA", "B", "CCC CAA CCC/C", "CC CA", "C", "SD RD D"];
    let class =
        class.iter().position(|spellings| spellings.split(' ').any(|spelling| spelling == letters))?;
    Some((class, ["+", "1", "", "2", "-", "3"].iter().position(|&notch| notch == &name[letters.len()..])?))
}

/// Whether all names are an agency's. A, B, C and D alone may be anyone's.
pub(crate) fn is_agency_scale<'a>(names: impl IntoIterator<Item = &'a String>) -> bool {
    let classes: Option<Vec<_>> = names.into_iter().map(|name| Some(agency_notch(name)?.0)).collect();
    classes.is_some_and(|classes| classes.iter().any(|class| [0, 1, 3, 4, 6].contains(class)))
}

impl FromStr for GradeOrder {
    type Err = Error;

    /// Reads `ascending`, `descending`, or grades between commas.
    fn from_str(text: &str) -> Result<Self> {
        Ok(match text.trim() {
            "" => return Err(Error::invalid("--grade-order", "it is empty")),
            "ascending" => Self::Ascending,
            "descending" => Self::Descending,
            list => Self::Listed(list.split(',').map(|name| name.trim().to_owned()).collect()),
        })
    }
}

impl fmt::Display for GradeOrder {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Ascending => f.pad("ascending"),
            Self::Descending => f.pad("descending"),
            Self::Listed(names) => f.pad(&names.join(",")),
        }
    }
}
