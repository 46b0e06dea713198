//! The observed curves, of all loans and of each grade, segment and vintage.

use cv_core::table::Role;
use cv_core::{Error, Result};
use cv_lifetime::{DefaultCurve, LifeTable, Prepayment};
use cv_report::Scope;

use super::LifetimeValidation;
use super::book::Book;
use crate::draft::Draft;
use crate::groups::names;
use crate::words::{counted, listed};

/// Beyond this many points in all, the groups' curves have results at the key ages alone.
const MAX_POINTS: usize = 10_000;
/// The usual distances between key ages, whether periods are years, quarters, months or days.
const STEPS: [u32; 12] = [1, 2, 4, 6, 12, 24, 60, 120, 365, 730, 1825, 7300];
const KEY_AGES: u32 = 5;

pub(super) struct Curves {
    pub whole: Group,
    pub splits: Vec<(Role, Vec<Group>)>,
    /// The highest age at which a loan is at risk, which lies beyond the curve if that has a gap.
    pub oldest: u32,
    /// The ages that tables show.
    pub key_ages: Vec<u32>,
}

pub(super) struct Group {
    /// Its label's code and name.
    pub code: usize,
    pub name: String,
    pub scope: Scope,
    pub curve: DefaultCurve,
}

impl Group {
    pub fn at(&self, age: u32) -> Scope {
        self.scope.with("age", age)
    }

    /// The scope of each age of its curve, under that age's name.
    pub fn ages(&self) -> Vec<(String, Scope)> {
        self.curve
            .points
            .iter()
            .map(|point| (point.counts.age.to_string(), self.at(point.counts.age)))
            .collect()
    }

    /// Its name, with the age that its curve starts from if that is not 0.
    pub fn title(&self) -> String {
        match self.curve.start {
            0 => self.name.clone(),
            start => format!("{} (from age {start})", self.name),
        }
    }
}

pub(super) fn record(draft: &mut Draft, book: &Book, options: &LifetimeValidation) -> Result<Curves> {
    let (loans, prepayment) = (book.loans()?, options.prepayment);
    let group = |code: usize, name: &str, scope: Scope, table: &LifeTable| {
        Some(Group { code, name: name.to_owned(), scope, curve: table.curve(prepayment).ok()? })
    };
    let table = loans.life_table();
    let whole = group(0, "All loans", Scope::default(), &table)
        .ok_or_else(|| Error::invalid("age", "no loan has a period at risk"))?;
    let key_ages = key_ages(draft, &whole.curve, &options.at_ages)?;
    draft.set("prepayment", Some(prepayment.to_string()));
    draft.set("at_ages", Some(key_ages.iter().map(u32::to_string).collect::<Vec<_>>()));
    points(draft, &whole, |_| true);
    totals(draft, &whole.scope, &table);
    for counts in whole.curve.points.iter().map(|point| point.counts) {
        draft.at(&whole.at(counts.age), counts.at_risk).share("conditional_default", counts.defaults);
    }
    let mut splits = Vec::new();
    for role in [Role::Grade, Role::Segment, Role::Vintage]
        .into_iter()
        .filter(|&role| names(book.table, role).len() > 1)
    {
        let (names, mut groups) = (names(book.table, role), Vec::new());
        let is_small = names.len() * whole.curve.points.len() <= MAX_POINTS;
        for (code, table) in loans.life_tables(&book.groups(Some(role)), names.len())?.iter().enumerate() {
            let Some(group) = group(code, &names[code], whole.scope.with(role.name(), &names[code]), table)
            else {
                continue;
            };
            points(draft, &group, |age| is_small || key_ages.contains(&age));
            totals(draft, &group.scope, table);
            groups.push(group);
        }
        splits.push((role, groups));
    }
    let groups = splits
        .iter()
        .flat_map(|(role, groups)| groups.iter().map(move |group| (format!("{role} {}", group.name), group)));
    let broken = [("all loans".to_owned(), &whole)].into_iter().chain(groups);
    let broken: Vec<String> =
        broken.filter_map(|(name, group)| Some(format!("{name} at age {}", group.curve.gap?))).collect();
    if !broken.is_empty() {
        draft.warn(format!(
            "a curve stops where no loan is at risk, although older loans are: that of {}",
            listed(&broken)
        ));
    }
    Ok(Curves { whole, splits, oldest: table.ages.len() as u32, key_ages })
}

/// The last age with at least a twentieth of the most loans at risk.
pub(super) fn reach(curve: &DefaultCurve) -> u32 {
    let most = curve.points.iter().map(|point| point.counts.at_risk).max().unwrap_or(0);
    curve
        .points
        .iter()
        .rfind(|point| 20 * point.counts.at_risk >= most)
        .map_or(curve.start, |point| point.counts.age)
}

/// The stated ages, or some round ones up to where the loans at risk thin out.
fn key_ages(draft: &mut Draft, curve: &DefaultCurve, stated: &[u32]) -> Result<Vec<u32>> {
    let (first, last) = (curve.start + 1, curve.start + curve.points.len() as u32);
    if !stated.is_empty() {
        let (mut ages, beyond): (Vec<u32>, Vec<u32>) =
            stated.iter().partition(|age| (first..=last).contains(age));
        if ages.is_empty() {
            return Err(Error::invalid(
                "--at-ages",
                format!("the loans are observed from age {first} to age {last} only"),
            ));
        } else if !beyond.is_empty() {
            draft.warn(format!(
                "the loans are observed from age {first} to age {last}, which leaves out {} of --at-ages",
                counted(beyond.len(), "age")
            ));
        }
        ages.sort_unstable();
        ages.dedup();
        return Ok(ages);
    }
    let reach = reach(curve);
    let step = STEPS.into_iter().find(|step| reach / step - curve.start / step <= KEY_AGES).unwrap_or(reach);
    let ages: Vec<u32> = (first..=reach).filter(|age| age.is_multiple_of(step)).collect();
    Ok(if ages.is_empty() { vec![reach] } else { ages })
}

fn points(draft: &mut Draft, group: &Group, is_wanted: impl Fn(u32) -> bool) {
    let (curve, confidence) = (&group.curve, draft.levels.confidence);
    for point in curve.points.iter().filter(|point| is_wanted(point.counts.age)) {
        let mut at = draft.at(&group.at(point.counts.age), point.counts.at_risk);
        let result = at.estimate("cumulative_default", curve.estimate(point.counts.age, confidence));
        if let Some(method) = result.method.as_mut().filter(|_| curve.start > 0) {
            *method += &format!(", for a loan open at age {}", curve.start);
        }
        if curve.prepayment == Prepayment::Competing && group.scope == Scope::default() {
            at.value("cumulative_prepaid", Ok(point.cumulative_prepaid));
        }
    }
}

fn totals(draft: &mut Draft, scope: &Scope, table: &LifeTable) {
    let sums = table
        .ages
        .iter()
        .fold([0; 3], |sums, at| [sums[0] + at.defaults, sums[1] + at.prepaid, sums[2] + at.censored]);
    let mut at = draft.at(scope, sums.iter().sum());
    at.value("defaults", Ok(sums[0] as f64));
    at.value("prepayments", Ok(sums[1] as f64));
}
