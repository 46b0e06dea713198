//! Where the figures go in the ECB's LGD template, version 1.31.

use std::collections::BTreeMap;

use cv_core::table::Role;
use cv_core::{Date, Error, Result};
use cv_lgd::ecb::Segmentation;
use cv_report::{Block, Cell, Grid, Report, Scope, Section, Template, Unit};

use super::application::{self, Application};
use super::ecb::{Backtest, Ranking, counts};
use super::facilities::Facilities;
use crate::EcbTables;
use crate::draft::{Draft, Pick};

type Cells = BTreeMap<&'static str, BTreeMap<String, Cell>>;

/// Cells, and how their text begins in the one layout that we know.
const LANDMARKS: &[(&str, &str, &str)] = &[
    ("1.0", "F3", "1.31"),
    ("1.0", "B2", "LGD 1.0"),
    ("1.0", "B17", "End of relevant"),
    ("1.2", "B11", "160"),
    ("2.0", "B10", "201"),
    ("2.0", "B21", "212"),
    ("2.0", "W7", "200"),
    ("2.1", "B9", "201"),
    ("2.1", "B28", "220"),
    ("2.1", "AF6", "290"),
    ("3.0", "B7", "100"),
    ("3.0", "L6", "090"),
    ("4.1", "B7", "100"),
    ("4.1", "E6", "020"),
    ("4.2", "B9", "201"),
    ("4.2", "M6", "100"),
    ("4.2", "B33", "300"),
];

/// The cells that the bank may have to fill in itself, with what they hold.
const ASKED: &[(&str, &str, &str)] = &[
    ("1.0", "C5 C7 C9 C11 C13", "Country, LEI, bank, model id and model name"),
    ("1.0", "C15 C17", "The start and the end of the observation period"),
    (
        "1.1",
        "G6 G7 G8 G9",
        "The assessment that the validator has confirmed, and the three questions on the model",
    ),
    ("1.1", "I6 I7 I8 I9 I14 I15 I16 I17", "Comments, where the template asks for one"),
    (
        "1.1",
        "E14 F14 G14 H14 E15 F15 G15 H15 E16 F16 G16 H16 E17 F17 G17 H17",
        "References to the bank's own report",
    ),
    ("1.2", "D7 E7 D8 E8", "RWEA and EAD at both dates"),
    ("1.2", "D9 E9", "The number of grades or pools, unless the model is continuous"),
    ("1.2", "D10 E10", "The number of facilities, which --portfolio would fill"),
    ("1.2", "D12 E12", "When the estimates were made"),
    ("3.0", "D7 G7 H7 K7 L7", "The initial gAUC and its test, which --reference would fill"),
    ("3.0", "I7 J7", "The first and the last day of the initial sample"),
    ("4.1", "D7 E7", "Missing estimates, which --portfolio would fill"),
    ("4.2", "D9 E33", "The distribution from row 9 down and its PSI, which --portfolio would fill"),
    ("4.3", "D7 E7 D8 E8 D9 E9 D10 E10 D11 E11 D15", "Open defaults, and the time in default"),
];

/// The letters of a column, from 0.
fn letters(column: usize) -> String {
    let letter = |index: usize| char::from(b'A' + index as u8);
    (column / 26).checked_sub(1).map(letter).into_iter().chain([letter(column % 26)]).collect()
}

/// Puts cells side by side, from column D.
fn put(
    cells: &mut Cells,
    sheet: &'static str,
    row: usize,
    skip: usize,
    values: impl IntoIterator<Item = Cell>,
) {
    cells.entry(sheet).or_default().extend(
        values.into_iter().zip(3 + skip..).map(|(cell, column)| (format!("{}{row}", letters(column)), cell)),
    );
}

fn count(count: impl TryInto<u64>) -> Cell {
    Cell::Figure(count.try_into().unwrap_or(u64::MAX) as f64, Unit::Amount)
}

/// A day as Excel counts it.
fn day(date: Date) -> Cell {
    Cell::Figure((date.unix_days() + 25_569) as f64, Unit::Amount)
}

/// The first and the last day of some periods, if they are known to be whole years.
fn years(facilities: &Facilities, last_only: bool) -> Option<[Date; 2]> {
    let periods = facilities.table.labels(Role::Period)?;
    let (days, is_yearly) = (periods.days()?, periods.names().iter().all(|name| name.len() == 4));
    let (first, last) = (if last_only { days.last()? } else { days.first()? }, days.last()?);
    Some([Date::from_unix_days(first.add_months(-12).ok()?.unix_days() + 1).ok()?, *last])
        .filter(|_| is_yearly)
}

pub(super) fn cells(
    draft: &Draft,
    test: &Backtest,
    classes: &Segmentation,
    ranking: &Ranking,
) -> Result<Cells> {
    let (mut cells, by_pool, table) = (Cells::new(), classes.is_by_pool(), counts(classes)?);
    // The sheet that does not apply must be empty, and so must the other's unused rows.
    for (sheet, rows, skip, width) in
        [("2.0", 8..=8, 1, 19), ("2.0", 10..=21, 1, 19), ("2.1", 7..=7, 1, 28), ("2.1", 9..=28, 0, 29)]
    {
        rows.for_each(|row| put(&mut cells, sheet, row, skip, vec![Cell::Empty; width]));
    }
    let (sheet, top, width, key) = if by_pool { ("2.1", 7, 21, "pool") } else { ("2.0", 8, 12, "bin") };
    if table.len() > 20 {
        return Err(Error::invalid(
            "pool",
            format!(
                "the portfolio has {} pools, so the ECB wants its twelve bands; leave them unused with --column pool=",
                table.len()
            ),
        ));
    }
    let figures = |scope: &Scope, counts: &[u64], estimate: Option<f64>| -> Vec<Cell> {
        let (n, cell) = (counts.iter().sum::<u64>(), |id, pick| draft.cell(id, scope, pick));
        let without_downturn =
            if *scope == test.focus.scope { cell("mean_without_downturn", Pick::Value) } else { Cell::Empty };
        if n == 0 {
            return vec![
                count(0),
                Cell::Empty,
                estimate.map_or(Cell::Empty, |estimate| Cell::Figure(estimate, Unit::Number)),
            ];
        }
        let mut row = vec![
            count(n),
            without_downturn,
            cell("mean_predicted", Pick::Value),
            cell("mean_realised", Pick::Value),
        ];
        row.extend((0..width).map(|class| counts.get(class).map_or(Cell::Empty, |&cases| count(cases))));
        row.extend([
            cell("error_variance", Pick::Value),
            cell("t_test", Pick::Statistic),
            cell("t_test", Pick::PValue),
        ]);
        row
    };
    let totals: Vec<u64> =
        (0..table[0].len()).map(|class| table.iter().map(|row| row[class]).sum()).collect();
    put(&mut cells, sheet, top, 1, figures(&test.focus.scope, &totals, None));
    for (((name, estimate), counts), row) in classes.groups().zip(&table).zip(top + 2..) {
        put(&mut cells, sheet, row, 0, by_pool.then(|| name.into()));
        put(&mut cells, sheet, row, 1, figures(&test.focus.scope.with(key, name), counts, estimate));
    }

    let approach = if by_pool {
        "Less than or equal to 20 facility grades or pools"
    } else {
        "More than 20 facility grades or pools (including continuous LGD models)"
    };
    put(&mut cells, "1.2", 11, 0, [approach.into(), approach.into()]);
    if by_pool {
        put(&mut cells, "1.2", 9, 0, [count(table.len()), count(table.len())]);
    }
    let known = ranking.iter().map(|figure| figure.1.clone()).zip([0, 1, 2, 3, 4, 7, 8]);
    // The bank may have typed in an initial gAUC of its own.
    known
        .filter(|(cell, column)| *cell != Cell::Empty || (1..5).contains(column))
        .for_each(|(cell, column)| put(&mut cells, "3.0", 7, column, [cell]));
    put(
        &mut cells,
        "3.0",
        7,
        5,
        test.reference.and_then(|reference| years(reference, false)).into_iter().flatten().map(day),
    );
    let observed =
        test.application.and_then(|application| application.days).or_else(|| years(test.focus, true));
    cells.entry("1.0").or_default().extend(
        ["C15".to_owned(), "C17".to_owned()].into_iter().zip(observed.into_iter().flatten().map(day)),
    );
    test.application.into_iter().for_each(|application| portfolio(&mut cells, draft, application, classes));
    Ok(cells)
}

fn portfolio(cells: &mut Cells, draft: &Draft, application: &Application, classes: &Segmentation) {
    let at = |date: usize, id| draft.cell(id, &application.dates[date].1, Pick::Value);
    put(cells, "1.2", 10, 0, [at(0, "portfolio_facilities"), at(1, "portfolio_facilities")]);
    put(cells, "4.1", 7, 0, [at(0, "portfolio_facilities"), at(0, "portfolio_missing")]);
    (9..=28).for_each(|row| put(cells, "4.2", row, 0, vec![Cell::Empty; 10]));
    for ((name, _), row) in classes.groups().zip(9..) {
        for date in 0..2 {
            let scope = application.scope(date, name);
            let figures = ["portfolio_predicted", "collateralisation", "portfolio_exposure"]
                .map(|id| draft.cell(id, &scope, Pick::Value));
            let facilities =
                count(draft.get("portfolio_facilities", &scope).map_or(0, |facilities| facilities.n));
            put(cells, "4.2", row, 5 * date, [name.into(), facilities].into_iter().chain(figures));
        }
    }
    put(cells, "4.2", 33, 1, [draft.cell("portfolio_psi", &application::whole(), Pick::Value)]);
}

impl EcbTables {
    /// Fills the ECB's LGD template, and returns a section that lists the cells left for the user.
    ///
    /// The report's `model` gives the `country`, `lei`, `bank`, `id` and `name`. `stated` has further cells by their
    /// places, such as `1.1!G7`; a number or a date as `2024-12-31` is entered as one.
    ///
    /// # Errors
    /// If these are not an LGD model's tables, the template is not of version 1.31, or a stated cell is not the user's to fill.
    pub fn fill(
        &self,
        template: &mut Template,
        report: &Report,
        stated: &BTreeMap<String, String>,
    ) -> Result<Section> {
        let fault = |reason: String| Error::invalid("--ecb-template", reason);
        if self.cells.is_empty() {
            return Err(fault(
                "only the ECB's template for the LGD is known; without a template, --ecb writes the tables"
                    .into(),
            ));
        }
        let unknown = |reason: String| {
            fault(format!(
                "{reason}, so it is not the ECB's LGD template of version 1.31, the only layout that is known"
            ))
        };
        for same in LANDMARKS.chunk_by(|a, b| a.0 == b.0) {
            let values = template.values(same[0].0).map_err(|error| unknown(error.to_string()))?;
            if let Some((sheet, place, text)) = same
                .iter()
                .find(|(_, place, text)| values.get(*place).is_none_or(|found| !found.starts_with(text)))
            {
                return Err(unknown(format!("{sheet}!{place} does not say {text:?}")));
            }
        }
        let mut cells = self.cells.clone();
        let facts =
            ["country", "lei", "bank", "id", "name"].into_iter().zip(["C5", "C7", "C9", "C11", "C13"]);
        cells
            .entry("1.0")
            .or_default()
            .extend(facts.filter_map(|(key, place)| Some((place.to_owned(), report.model.get(key)?.into()))));
        let downturn = [if self.cells.get("2.1").is_some_and(|pools| pools["E7"] != Cell::Empty) {
            ("2.1", "F7")
        } else {
            ("2.0", "F8")
        }];
        let downturn = downturn.map(|(sheet, place)| {
            (sheet, place, "The mean estimate without downturn, if the model can separate it")
        });
        let asked = || ASKED.iter().chain(&downturn);
        for (name, value) in stated {
            let known = name.split_once('!').and_then(|(sheet, place)| {
                Some((
                    asked().find(|asked| asked.0 == sheet && asked.1.split(' ').any(|own| own == place))?.0,
                    place,
                ))
            });
            let (sheet, place) = known.ok_or_else(|| {
                Error::invalid(
                    "--ecb-cells",
                    format!("{name} is none of the cells that are left to the user, such as 1.1!G7"),
                )
            })?;
            let number = value.parse().ok().filter(|number: &f64| {
                number.is_finite() && number.to_string() == *value || value.contains('.')
            });
            let cell = number
                .map(|number| Cell::Figure(number, Unit::Number))
                .or_else(|| value.parse().ok().map(day));
            cells.entry(sheet).or_default().insert(place.to_owned(), cell.unwrap_or_else(|| value.into()));
        }
        // Setting nothing there still drops its stored verdicts on the other sheets, which would be stale.
        cells.insert("Index", BTreeMap::new());
        for (sheet, cells) in cells {
            template.set(sheet, cells).map_err(|error| unknown(error.to_string()))?;
        }

        let mut grid = Grid::new(
            "Cells of the ECB's template that are still empty",
            &["Sheet", "Cells", "What they hold"],
        );
        for &(sheet, places, meaning) in asked() {
            let values = template.values(sheet).map_err(|error| unknown(error.to_string()))?;
            let empty: Vec<&str> = places.split(' ').filter(|place| !values.contains_key(*place)).collect();
            grid.rows.extend(
                empty.chunks(12).map(|some| vec![sheet.into(), some.join(" ").into(), meaning.into()]),
            );
        }
        grid.is_headline = true;
        let mut section = Section::new("The ECB's template");
        section.blocks.push(Block::Text("The template also checks its own file name, which must be LEI_LGD_ModelID_DDMMYYYY_1.xlsx, with the last day of the period.".into()));
        section.blocks.extend((!grid.rows.is_empty()).then_some(Block::Grid(grid)));
        Ok(section)
    }
}
