//! Both ratings as notches of one scale.

use std::collections::{BTreeMap, BTreeSet};

use cv_core::table::{Labels, Role, Table};
use cv_core::{Error, Result};
use cv_ldp::map_to_master;
use cv_report::Scope;

use super::BenchmarkValidation;
use crate::GradeOrder;
use crate::draft::Draft;
use crate::grade_order::{agency_notch, is_agency_scale};
use crate::groups::required;
use crate::words::listed;

/// The most notches between the ends of a scale.
const MAX_NOTCHES: u32 = 100;
const LIST: &str = "list the scale from the safest grade with --grade-order A,B,C";
const UNRATED: &str = "leave out unrated obligors with --where";

pub(super) struct Ratings {
    pub internal: Rating,
    pub external: Rating,
}

pub(super) struct Rating {
    /// Each row's notch; a higher one is riskier.
    pub notches: Vec<u32>,
    /// The name of each notch that occurs.
    pub names: BTreeMap<u32, String>,
}

/// The notch of each name.
type Scale<'a> = BTreeMap<&'a str, u32>;

impl Rating {
    fn new(labels: &Labels, scale: &Scale) -> Self {
        let of_code: Vec<u32> = labels.names().iter().map(|name| scale[name.as_str()]).collect();
        Self {
            notches: labels.codes().iter().map(|&code| of_code[usize::from(code)]).collect(),
            names: of_code.iter().copied().zip(labels.names().iter().cloned()).collect(),
        }
    }
}

impl Ratings {
    pub fn new(draft: &mut Draft, table: &Table, options: &BenchmarkValidation) -> Result<Self> {
        let external = required(Role::External, table.labels(Role::External))?;
        if let Some(master) = table.related_for(BenchmarkValidation::MASTER_SCALE) {
            return Self::mapped(draft, table, external, master, options);
        }
        let internal = table.labels(Role::Internal).ok_or_else(|| {
            let remedy = "name it with --column internal=NAME, or map the PDs with --master-scale FILE";
            Error::invalid("internal", format!("no column holds the bank's grade; {remedy}"))
        })?;
        let mut scale =
            common_scale(draft, [internal.names(), external.names()], options.grade_order.as_ref())?;
        let lowest = scale.values().copied().min().unwrap_or(0);
        let span = scale.values().copied().max().unwrap_or(0) - lowest;
        if span > MAX_NOTCHES {
            let reason = format!("the grades span {span} notches, where the limit is {MAX_NOTCHES}; {LIST}");
            return Err(Error::invalid("grade", reason));
        }
        let is_reversed = options.grade_order == Some(GradeOrder::Descending);
        for notch in scale.values_mut() {
            *notch = if is_reversed { span - (*notch - lowest) } else { *notch - lowest };
        }
        draft.set("grade_order", options.grade_order.as_ref().map(ToString::to_string));
        Ok(Self { internal: Rating::new(internal, &scale), external: Rating::new(external, &scale) })
    }

    /// The bank's PDs on the benchmark's master scale.
    fn mapped(
        draft: &mut Draft,
        table: &Table,
        external: &Labels,
        master: &Table,
        options: &BenchmarkValidation,
    ) -> Result<Self> {
        let fault = |reason: String| Error::invalid("--master-scale", reason);
        let pds =
            table.numbers(Role::Pd).ok_or_else(|| fault("it needs a column of the bank's PDs".into()))?;
        let grades = required(Role::Grade, master.labels(Role::Grade))?;
        let names = grades.codes().iter().map(|&code| grades.names()[usize::from(code)].as_str());
        let mut steps: Vec<(&str, f64)> =
            names.zip(required(Role::Pd, master.numbers(Role::Pd))?.to_vec()).collect();
        steps.sort_by(|a, b| a.1.total_cmp(&b.1));
        let scale: Scale = steps.iter().map(|step| step.0).zip(0..).collect();
        if scale.len() < steps.len() || steps.windows(2).any(|pair| pair[0].1 == pair[1].1) {
            return Err(fault("each grade must have one row, and a PD of its own".into()));
        }
        cv_core::check::at_most("grades on the master scale", steps.len(), u64::from(MAX_NOTCHES) + 1)?;
        if let Some(unknown) = external.names().iter().find(|name| !scale.contains_key(name.as_str())) {
            return Err(fault(format!("it lacks the external grade {unknown:?}; add it, or {UNRATED}")));
        }
        let master_pds: Vec<f64> = steps.iter().map(|step| step.1).collect();
        let mapping = map_to_master(pds, &vec![1; pds.len()], &master_pds, options.matching)?;
        draft.set("matching", Some(options.matching.to_string()));
        if table.column(Role::Internal).is_some() {
            draft.warn("the PDs on the master scale take the place of the file's internal grades");
        }
        let mut at = draft.at(&Scope::default(), pds.len() as u64);
        at.value("mean_pd", Ok(mapping.mean_pd));
        at.value("mapped_mean_pd", Ok(mapping.mapped_mean_pd));
        at.value("information_lost", mapping.share_lost());
        let used: BTreeSet<usize> = mapping.master_grades.iter().copied().collect();
        let internal = Rating {
            notches: mapping.master_grades.iter().map(|&grade| grade as u32).collect(),
            names: used.into_iter().map(|grade| (grade as u32, steps[grade].0.to_owned())).collect(),
        };
        Ok(Self { internal, external: Rating::new(external, &scale) })
    }

    /// The notches by which the bank's rating is the riskier one.
    pub fn deviation(&self, row: usize) -> i64 {
        i64::from(self.internal.notches[row]) - i64::from(self.external.notches[row])
    }
}

/// Places the names by what they say, so that a grade which no obligor has still counts as a notch.
fn common_scale<'a>(
    draft: &mut Draft,
    columns: [&'a [String]; 2],
    order: Option<&GradeOrder>,
) -> Result<Scale<'a>> {
    let all = || columns.into_iter().flatten();
    if let Some(order @ GradeOrder::Listed(list)) = order {
        order.arrange(&[])?;
        let place = |name: &'a String| {
            let unlisted = format!("it does not list the grade {name:?}; add it, or {UNRATED}");
            let place = list.iter().position(|listed| listed == name);
            Ok((name.as_str(), place.ok_or_else(|| Error::invalid("--grade-order", unlisted))? as u32))
        };
        return all().map(place).collect();
    }
    if is_agency_scale(all().filter(|name| agency_notch(name).is_some())) {
        return by_letters(columns);
    }
    if order.is_none() {
        let remedy = "--grade-order ascending, descending, or a list such as A,B,C";
        return Err(Error::invalid(
            "grade",
            format!("state the order of the scale from the safest: {remedy}"),
        ));
    }
    if let Some(scale) = by_numbers(columns)? {
        return Ok(scale);
    }
    if columns[0].iter().all(|name| !columns[1].contains(name)) {
        return Err(Error::invalid(
            "grade",
            format!("the two ratings have no grade in common; {LIST}, or give --master-scale"),
        ));
    }
    let names: Vec<&String> = all().collect::<BTreeSet<_>>().into_iter().collect();
    let sorted =
        GradeOrder::Ascending.arrange(&names.iter().map(|&name| name.clone()).collect::<Vec<_>>())?;
    let scale: Vec<&str> = sorted.into_iter().map(|i| names[i].as_str()).collect();
    draft.warn(format!(
        "notches are counted along the grades that occur ({}); if the scale has others, {LIST}",
        scale.join(", ")
    ));
    Ok(scale.into_iter().zip(0..).collect())
}

/// The agencies' common scale, on which BBB+ and Baa1 are one notch; without any modifier, its letter classes.
fn by_letters(columns: [&[String]; 2]) -> Result<Scale<'_>> {
    const PLAIN: usize = 2;
    let all = || columns.into_iter().flatten();
    let unknown: BTreeSet<String> =
        all().filter(|name| agency_notch(name).is_none()).map(|name| format!("{name:?}")).collect();
    if !unknown.is_empty() {
        let unknown = listed(&Vec::from_iter(unknown));
        let remedy = format!("{UNRATED}, {LIST}, or give --master-scale");
        return Err(Error::invalid(
            "grade",
            format!("the agencies' scale, which the other grades are on, lacks {unknown}; {remedy}"),
        ));
    }
    let places: Vec<_> = all().filter_map(|name| Some((name.as_str(), agency_notch(name)?))).collect();
    let has_modifiers = places.iter().any(|(_, place)| place.1 != PLAIN);
    let notch = |(class, modifier): (usize, usize)| match class {
        1..=6 if has_modifiers => 3 * class - 2 + modifier / 2,
        7.. if has_modifiers => class + 12,
        _ => class,
    };
    Ok(places.into_iter().map(|(name, place)| (name, notch(place) as u32)).collect())
}

/// Names such as 7, R07 or "07 [0.2, 0.8)", if the first number of each tells it from the others.
fn by_numbers<'a>(columns: [&'a [String]; 2]) -> Result<Option<Scale<'a>>> {
    let split = |name: &'a String| {
        let (prefix, rest) = name.split_at(name.find(|c: char| c.is_ascii_digit())?);
        let number = rest.split(|c: char| !c.is_ascii_digit()).next()?.parse::<u32>().ok()?;
        Some((prefix, number))
    };
    let all = || columns.into_iter().flatten();
    let prefixes: BTreeSet<&str> = all().filter_map(split).map(|parts| parts.0).collect();
    let others: BTreeSet<&String> = all().filter(|name| split(name).is_none()).collect();
    if let Some(other) = others.first().filter(|_| 2 * others.len() < all().count() && prefixes.len() == 1) {
        return Err(Error::invalid(
            "grade",
            format!("{other:?} has no place among the numbered grades; {UNRATED}, or {LIST}"),
        ));
    }
    let is_distinct =
        |names: &&'a [String]| names.iter().map(split).collect::<BTreeSet<_>>().len() == names.len();
    let is_numbered = others.is_empty() && prefixes.len() == 1 && columns.iter().all(is_distinct);
    Ok(is_numbered.then(|| all().filter_map(|name| Some((name.as_str(), split(name)?.1))).collect()))
}
