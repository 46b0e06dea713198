//! What each record says of its obligor.

use cv_core::table::{Column, Kind, Labels, Role, Table};
use cv_core::{Date, Error, Result, check};

use super::rules::Cohorts;

/// The roles that rate an obligor.
const RATINGS: [Role; 3] = [Role::Grade, Role::Pd, Role::Score];

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Rating {
    Live,
    Default,
    Withdrawn,
    Absent,
}

pub(super) struct Columns<'a> {
    pub ids: &'a [u64],
    /// Each record's index among `days`, which ascend.
    pub periods: &'a [u16],
    pub days: &'a [Date],
    pub default_dates: Option<&'a [Option<Date>]>,
    pub cure_dates: Option<&'a [Option<Date>]>,
    in_default: Option<&'a [bool]>,
    /// Each record's grade, and what each grade means.
    grades: Option<(&'a [u16], Vec<Rating>)>,
    /// A grade tells of a cure only if another tells of default.
    grades_cure: bool,
    /// The PD and the score.
    figures: Vec<&'a [f64]>,
    /// The columns of the sample that have a gap in some record.
    gapped: Vec<(Role, &'a Column)>,
}

impl<'a> Columns<'a> {
    /// `has_other_signs` says whether anything but a grade shows defaults.
    pub fn new(
        rules: &Cohorts,
        records: &'a Table,
        has_other_signs: bool,
        warnings: &mut Vec<String>,
    ) -> Result<Self> {
        let needed = |role: Role| Error::invalid(role.name(), "cohorts need this column");
        check::at_least("records", records.rows(), 1)?;
        check::at_most("records", records.rows(), Cohorts::MAX_ROWS)?;
        let ids = records.integers(Role::Id).ok_or_else(|| needed(Role::Id))?;
        let periods = records.labels(Role::Period).ok_or_else(|| needed(Role::Period))?;
        let days = periods.days().ok_or_else(|| {
            let first = periods.names().first().map_or("", String::as_str);
            let advice = "if it counts days, pass --serial-dates excel or sas";
            Error::invalid(
                "period",
                format!("cohorts need dates or months, but it holds {first:?}; {advice}"),
            )
        })?;
        let grades = records.labels(Role::Grade);
        if grades.is_none() && !(rules.default_grades.is_empty() && rules.withdrawn_grades.is_empty()) {
            return Err(needed(Role::Grade));
        }
        let grades = (grades
            .map(|grades| Ok((grades.codes(), meanings(rules, grades, has_other_signs, warnings)?))))
        .transpose()?;
        let is_gapped = |&(role, column): &(Role, &Column)| {
            role.kind() != Kind::Date && (0..records.rows()).any(|row| column.is_gap(row, role.kind()))
        };
        Ok(Self {
            ids,
            periods: periods.codes(),
            days,
            default_dates: records.dates(Role::DefaultDate),
            cure_dates: records.dates(Role::CureDate),
            in_default: records.flags(Role::InDefault),
            grades,
            grades_cure: !rules.default_grades.is_empty(),
            figures: RATINGS.iter().filter_map(|&role| records.numbers(role)).collect(),
            gapped: records
                .columns()
                .filter(|(role, _)| ![Role::Id, Role::Period].contains(role))
                .filter(is_gapped)
                .collect(),
        })
    }

    /// Records without any column that rates, as those of risk factors, are all live.
    #[inline]
    pub fn rating(&self, row: usize) -> Rating {
        match self.grades.as_ref().map(|(codes, meanings)| meanings[usize::from(codes[row])]) {
            None if self.figures.is_empty() => Rating::Live,
            None | Some(Rating::Absent) if self.figures.iter().any(|figures| !figures[row].is_nan()) => {
                Rating::Live
            }
            rating => rating.unwrap_or(Rating::Absent),
        }
    }

    /// Whether the record shows the obligor in default; none if it does not say.
    #[inline]
    pub fn shows_default(&self, row: usize) -> Option<bool> {
        let by_grade = match self.grades.as_ref().map(|(codes, meanings)| meanings[usize::from(codes[row])]) {
            Some(Rating::Default) => Some(true),
            Some(Rating::Live) if self.grades_cure => Some(false),
            _ => None,
        };
        by_grade.max(self.in_default.map(|flags| flags[row]))
    }

    /// The roles in which a record has a gap, each as the bit of its place in [`Role::ALL`].
    #[inline]
    pub fn gaps(&self, row: usize) -> u128 {
        const { assert!(Role::ALL.len() <= u128::BITS as usize) };
        self.gapped
            .iter()
            .map(|&(role, column)| u128::from(column.is_gap(row, role.kind())) << role as u32)
            .sum()
    }
}

/// What each grade means. A stated grade that no record has is an error if the defaults depend on it.
fn meanings(
    rules: &Cohorts,
    grades: &Labels,
    has_other_signs: bool,
    warnings: &mut Vec<String>,
) -> Result<Vec<Rating>> {
    let names = grades.names();
    let mut meanings: Vec<Rating> =
        names.iter().map(|name| if name.is_empty() { Rating::Absent } else { Rating::Live }).collect();
    let shown: Vec<&str> =
        names.iter().map(String::as_str).filter(|name| !name.is_empty()).take(30).collect();
    for (stated, meaning, flag) in [
        (&rules.default_grades, Rating::Default, "--default-grade"),
        (&rules.withdrawn_grades, Rating::Withdrawn, "--withdrawn-grade"),
    ] {
        let listed = stated
            .iter()
            .flat_map(|list| if names.contains(list) { vec![&list[..]] } else { list.split(',').collect() });
        for grade in listed.map(str::trim) {
            match names.iter().position(|name| name == grade) {
                Some(code) if meanings[code] == Rating::Default && meaning == Rating::Withdrawn => {
                    return Err(Error::invalid(
                        "grade",
                        format!("{grade:?} cannot mean both default and withdrawn"),
                    ));
                }
                Some(code) => meanings[code] = meaning,
                None => warnings.push(format!("no record has the grade {grade:?} that {flag} names")),
            }
        }
    }
    if !has_other_signs && !meanings.contains(&Rating::Default) {
        let (stated, shown) = (rules.default_grades.join(", "), shown.join(", "));
        return Err(Error::invalid(
            "--default-grade",
            format!("no record has the grade {stated}; the grades are {shown}"),
        ));
    }
    Ok(meanings)
}
