//! The slotting approach for specialised lending (ECB 2019, §2.10).

use std::collections::BTreeMap;

use cv_core::table::{Role, Schema, Table};
use cv_core::{Counts, Error, Probability, Result, moments};
use cv_lgd::ecb::{slot_test, tenor_check};
use cv_report::{Axis, Cell, Chart, Grid, Mark, Report, Scope, Unit, Verdict};

use crate::draft::{Draft, Pick, categories, part};
use crate::groups::{codes, names, required};
use crate::process::is_flagged;
use crate::validation::terms;
use crate::words::{counted, named, p_is, percent};
use crate::{EcbTables, Policy, Product, Term, Validation};

const TERMS: &[Term] = terms! {
    "defaults", "Defaults", Amount: "The customers that were not in default at the start of a year, and defaulted in it.";
    "expected_loss", "Expected loss", Percent: "The mean expected loss of the customers whose recovery was closed.";
    "default_rate", "Default rate", Percent: "The mean of the last five years' default rates, with its standard error.";
    "loss_rate", "Loss rate", Percent: "The mean loss rate of the closed recoveries, with its standard error.";
    "slot_test", "Slot back-test", Percent: "The default rate times the loss rate, with the ECB's z-test that it is not above the expected loss.";
    "observed_to_expected", "Realised / expected", Number: "That product over the expected loss.";
    "holm", "Holm test", Number: "A slot's p-value, raised so that the level holds for all slots together.";
    "short_loans", "Customers under 2.5 years", Amount: "The customers whose exposure-weighted remaining maturity was under 2.5 years at the start.";
    "extended", "Extended", Percent: "The share of them whose maturity was longer at the end.";
    "extended_still_short", "Extended, and still under 2.5 years", Percent: "The share of them that were extended and kept the lower risk weight.";
    "moves", "Migration", Amount: "The customers that moved from one slot to another, to another method, or out of the bank.";
};

const SLOTS: [&str; 5] = ["Strong", "Good", "Satisfactory", "Weak", "Default"];
const DEFAULTED: usize = 4;
const ENDS: [&str; 2] = ["Other method", "Relationship ended"];

/// Do the slots' expected losses cover the realised ones, are short loans rolled over, and how do customers move?
///
/// It takes a row for each facility at the start of each year, with its customer's `id` and its slot as the `grade`. The rows
/// at the end of the last year have no outcomes.
#[derive(Debug, Clone, Default, PartialEq)]
#[non_exhaustive]
pub struct SlottingValidation {}

impl SlottingValidation {
    /// The purpose of the [related](Table::related) table of the recoveries that were closed in the last year.
    pub const RECOVERIES: &str = "closed recoveries";

    /// The columns to ask of that table: the slot before the default, the loss rate, and the expected loss.
    pub fn recoveries_schema() -> Schema {
        Schema::default().form(&[Role::Grade, Role::Realised, Role::ExpectedLoss], &[])
    }
}

impl Validation for SlottingValidation {
    fn schema(&self) -> Schema {
        let optional = [Role::Maturity, Role::Exposure, Role::OtherMethod];
        Schema::default()
            .form(&[Role::Id, Role::Period, Role::Grade, Role::Default], &optional)
            .with_outcome(Role::Default)
    }

    fn terms(&self) -> &'static [Term] {
        TERMS
    }

    fn run(&self, table: &Table, reference: Option<&Table>, policy: &Policy) -> Result<Report> {
        Ok(self.produce(table, reference, policy)?.report)
    }

    fn produce(&self, table: &Table, reference: Option<&Table>, policy: &Policy) -> Result<Product> {
        crate::validation::refuse(reference)?;
        let mut draft =
            Draft::new(Report::new("slotting", "Slotting validation"), TERMS, table, None, policy)?;
        required(Role::Default, table.flags(Role::Default))?;
        crate::ecb::check_period(&mut draft, table);
        let (years, later) =
            (customers(table)?, table.pending.as_deref().map(customers).transpose()?.unwrap_or_default());
        backtest(&mut draft, &years[years.len().saturating_sub(5)..], table.related_for(Self::RECOVERIES))?;
        match years.last().zip(later.first()).or_else(|| years.last_chunk().map(|[start, end]| (start, end)))
        {
            Some((start, end)) => {
                tenors(&mut draft, start, end, table.column(Role::Maturity).is_some())?;
                migration(&mut draft, start, end);
            }
            None => draft.conclude(
                "migration",
                Verdict::Undefined,
                "Migration and the tenors are not tested, as they need two dates.",
                &[],
            ),
        }
        let report = draft.finish();
        Ok(Product {
            ecb: Some(EcbTables { sections: report.sections.clone(), ..EcbTables::default() }),
            ..report.into()
        })
    }
}

#[derive(Default)]
struct Customer {
    slot: usize,
    has_defaulted: bool,
    has_other_method: bool,
    exposure: f64,
    /// The sum of maturity × exposure.
    weighted_maturity: f64,
}

/// A period's name, and its customers by id.
type Year = (String, BTreeMap<u64, Customer>);

/// Each row's slot, from 0.
fn slots(table: &Table) -> Result<impl Fn(usize) -> usize> {
    let slot = |name: &String| {
        let word = name.to_lowercase().replace("slot", "").replace("category", "");
        let found = SLOTS.iter().zip(1..).position(|(own, number)| {
            own.eq_ignore_ascii_case(word.trim()) || word.trim() == format!("{number}")
        });
        found.ok_or_else(|| {
            Error::invalid(
                "grade",
                format!(
                    "{name:?} in {} is no slot; they are 1 to 5, or {}",
                    table.source.path,
                    SLOTS.join(", ")
                ),
            )
        })
    };
    let (slots, code) = (
        required(Role::Grade, table.labels(Role::Grade))?
            .names()
            .iter()
            .map(slot)
            .collect::<Result<Vec<_>>>()?,
        codes(table, Role::Grade),
    );
    Ok(move |row| slots[code(row)])
}

fn customers(table: &Table) -> Result<Vec<Year>> {
    required(Role::Period, table.labels(Role::Period))?;
    let (ids, period, slot) =
        (required(Role::Id, table.integers(Role::Id))?, codes(table, Role::Period), slots(table)?);
    let mut years: Vec<Year> =
        names(table, Role::Period).iter().map(|name| (name.clone(), BTreeMap::new())).collect();
    for (row, &id) in ids.iter().enumerate() {
        let customer = years[period(row)]
            .1
            .entry(id)
            .or_insert_with(|| Customer { slot: slot(row), ..Customer::default() });
        if customer.slot != slot(row) {
            return Err(Error::invalid(
                "grade",
                format!(
                    "{} has two slots in one period; give each slotted unit an id of its own",
                    crate::groups::id_name(table, row)
                ),
            ));
        }
        let exposure = table.numbers(Role::Exposure).map_or(1.0, |exposures| exposures[row]);
        customer.has_defaulted |= is_flagged(table, Role::Default, row);
        customer.has_other_method |= is_flagged(table, Role::OtherMethod, row);
        customer.exposure += exposure;
        customer.weighted_maturity +=
            table.numbers(Role::Maturity).map_or(0.0, |maturities| exposure * maturities[row]);
    }
    Ok(years)
}

fn backtest(draft: &mut Draft, years: &[Year], recoveries: Option<&Table>) -> Result<()> {
    let mut closed = Vec::new();
    if let Some(table) = recoveries {
        let (slot, losses, expected) = (
            slots(table)?,
            required(Role::Realised, table.numbers(Role::Realised))?,
            required(Role::ExpectedLoss, table.numbers(Role::ExpectedLoss))?,
        );
        closed.extend((0..table.rows()).map(|row| (slot(row), losses[row], expected[row])));
        if let Some(row) = closed.iter().position(|case| case.0 == DEFAULTED) {
            return Err(Error::invalid(
                "grade",
                format!(
                    "data row {} of the recoveries is in the slot of defaults, and must have the slot before the default",
                    row + 1
                ),
            ));
        }
    }
    if years.len() < 5 {
        draft.warn(format!(
            "the ECB's test takes five years of default rates, and the file has {}",
            years.len()
        ));
    }
    let whole = Scope::default();
    let rows: Vec<(String, Scope)> = SLOTS[..DEFAULTED]
        .iter()
        .map(|&name| (name.to_owned(), whole.with("grade", name)))
        .chain([("Portfolio".to_owned(), whole.clone())])
        .collect();
    let mut history = Vec::new();
    for (place, (name, scope)) in rows.iter().enumerate() {
        let is_in = |slot: usize| slot < DEFAULTED && (slot == place || place == DEFAULTED);
        let mut counts = Vec::new();
        for (year, customers) in years {
            let members = || customers.values().filter(|customer| is_in(customer.slot));
            let own = Counts::new(
                members().count() as u64,
                members().filter(|customer| customer.has_defaulted).count() as u64,
            )?;
            draft
                .at(&scope.with("period", year), own.obligors())
                .value("defaults", Ok(own.defaults() as f64));
            history.push((format!("{name}, {year}"), scope.with("period", year)));
            counts.extend(Some(own).filter(|own| own.obligors() > 0));
        }
        let (losses, expected): (Vec<f64>, Vec<f64>) =
            closed.iter().filter(|case| is_in(case.0)).map(|case| (case.1, case.2)).unzip();
        let (mut at, expected) = (draft.at(scope, losses.len() as u64), moments::mean(&expected));
        let slot = match losses.len() {
            0 | 1 => Err(Error::undefined(
                "the test",
                if recoveries.is_some() {
                    "it needs two closed recoveries"
                } else {
                    "it needs the closed recoveries (--recoveries)"
                },
            )),
            _ => slot_test(&counts, &losses, Probability::new(expected.min(1.0))?),
        };
        let test = at.test("slot_test", part(&slot, |slot| Ok(slot.test.clone())));
        let Ok(slot) = slot else { continue };
        (test.value, test.std_error) = (Some(slot.realised_loss), Some(slot.variance.sqrt()));
        test.reason = (counts.len() < years.len())
            .then(|| "the years in which the slot was empty are left out".to_owned());
        at.value("expected_loss", Ok(expected));
        at.value("default_rate", Ok(slot.default_rate)).std_error = Some(slot.default_rate_variance.sqrt());
        at.value("loss_rate", Ok(slot.loss_rate)).std_error = Some(slot.loss_rate_variance.sqrt());
        at.value("observed_to_expected", Ok(slot.realised_loss / expected));
    }
    draft.holm(rows[..DEFAULTED].iter().map(|(_, scope)| ("slot_test", scope.clone())));

    draft.section("2.10.1 Slot back-testing");
    let chart = Chart::new(
        "Expected and realised loss",
        categories("Slot", &rows),
        Axis::Linear("Share of the exposure".into(), Unit::Percent),
    );
    draft.chart(chart.with("Expected", Mark::Bars, draft.points("expected_loss", &rows)).with(
        "Realised",
        Mark::Bars,
        draft.points("slot_test", &rows),
    ));
    let columns = [
        ("Closed recoveries", "slot_test", Pick::Count),
        ("Default rate", "default_rate", Pick::Value),
        ("Loss rate", "loss_rate", Pick::Value),
        ("Realised loss", "slot_test", Pick::Value),
        ("Expected loss", "expected_loss", Pick::Value),
        ("p-value", "slot_test", Pick::Test),
    ];
    Draft::headline(draft.table("Realised against expected loss", "Slot", &rows, &columns));
    let columns = [
        ("Variance of the default rate", "default_rate", Pick::Variance),
        ("Variance of the loss rate", "loss_rate", Pick::Variance),
        ("Variance of the realised loss", "slot_test", Pick::Variance),
        ("Z", "slot_test", Pick::Statistic),
        ("Holm p", "holm", Pick::Test),
    ];
    draft.text("For the portfolio, the ECB takes the expected loss of those who defaulted. They come mostly from weak slots, so that test is lenient.");
    draft.table("The parts of the test", "Slot", &rows, &columns);
    draft.table(
        "Customers and defaults by year",
        "Slot and year",
        &history,
        &[("Customers", "defaults", Pick::Count), ("Defaults", "defaults", Pick::Value)],
    );

    draft.conclude_from("level", &whole, &["slot_test"], |draft, test| {
        let words = if test.verdict > Verdict::Green { "The expected loss is too low" } else { "There is no evidence that the expected loss is too low" };
        let (realised, expected, cases) = (percent(test.value?), percent(draft.value("expected_loss", &whole)?), test.n);
        Some((test.verdict, format!("The realised loss is {realised} against {expected} expected, from {cases} closed recoveries. {words} (z-test, {}).", p_is(test.p_value?))))
    });
    let tested = draft.by_adjusted_p("holm", &rows);
    if let Some(&(smallest, ..)) = tested.first() {
        let failing: Vec<String> = tested
            .iter()
            .filter(|test| test.0 < draft.policy.p_amber)
            .map(|test| test.1.to_owned())
            .collect();
        let text = match failing.len() {
            0 => format!(
                "The expected loss is not significantly too low in the {} that could be tested",
                counted(tested.len(), "slot")
            ),
            _ => format!("The expected loss is too low in the {}", named("slot", &failing)),
        };
        draft.conclude(
            "slots",
            draft.policy.judge_p(smallest),
            format!("{text} (Holm, {}).", p_is(smallest)),
            &["holm"],
        );
    }
    Ok(())
}

fn tenors(draft: &mut Draft, start: &Year, end: &Year, has_maturities: bool) -> Result<()> {
    if !has_maturities {
        draft.conclude("tenors", Verdict::Undefined, "Not tested: the file has no maturities.", &[]);
        return Ok(());
    }
    let maturity = |customer: &Customer| {
        (customer.exposure > 0.0).then(|| customer.weighted_maturity / customer.exposure)
    };
    let pairs: Vec<_> = start
        .1
        .iter()
        .filter_map(|(id, customer)| Some((maturity(customer)?, end.1.get(id).and_then(maturity))))
        .collect();
    if pairs.len() < start.1.len() {
        draft.warn(format!(
            "the tenor check leaves out {} without exposure",
            counted(start.1.len() - pairs.len(), "customer")
        ));
    }
    let (tenors, whole) = (tenor_check(&pairs)?, Scope::default());
    draft.at(&whole, pairs.len() as u64).value("short_loans", Ok(tenors.short as f64));
    let mut at = draft.at(&whole, tenors.short);
    at.share("extended", tenors.extended);
    at.share("extended_still_short", tenors.still_short);
    draft.section("2.10.2 Loan tenor check");
    let counts = [
        ("Under 2.5 years at the start (N)", tenors.short),
        ("Of those, extended (M₁)", tenors.extended),
        ("Of those, still under 2.5 years (M₂)", tenors.still_short),
    ];
    draft.facts(
        format!("Customers from {} to {}", start.0, end.0),
        counts.map(|(name, count)| (name, Cell::Figure(count as f64, Unit::Amount))),
    );
    draft.list("Their shares", &whole, &["extended", "extended_still_short"]);
    let text = format!(
        "Of {} with under 2.5 years to go, {} were extended, and {} of those are still under 2.5 years.",
        counted(tenors.short, "customer"),
        tenors.extended,
        tenors.still_short
    );
    draft.conclude("tenors", Verdict::Info, text, &["extended", "extended_still_short"]);
    Ok(())
}

fn migration(draft: &mut Draft, start: &Year, end: &Year) {
    let (mut moves, ends) = ([[0_u64; 7]; 5], [&SLOTS[..], &ENDS].concat());
    for (id, customer) in &start.1 {
        let to = match end.1.get(id) {
            _ if customer.has_defaulted && customer.slot < DEFAULTED => DEFAULTED,
            Some(later) if !customer.has_other_method => later.slot,
            _ if customer.slot == DEFAULTED => DEFAULTED,
            _ => 6 - usize::from(customer.has_other_method),
        };
        moves[customer.slot][to] += 1;
    }
    draft.section("2.10.3 Migration");
    let mut grid = Grid::new(
        format!("Customers from {} to {}", start.0, end.0),
        &[&["Slot at the start"][..], &ends].concat(),
    );
    for (from, row) in SLOTS.iter().zip(&moves) {
        for (to, &count) in ends.iter().zip(row) {
            draft
                .at(&Scope::default().with("from", from).with("to", to), row.iter().sum())
                .value("moves", Ok(count as f64));
        }
        grid.rows.push(
            std::iter::once(Cell::from(*from))
                .chain(row.map(|count| Cell::Figure(count as f64, Unit::Amount)))
                .collect(),
        );
    }
    draft.grid(grid);
    let moved = |is: fn(usize, usize) -> bool| {
        (0..5)
            .flat_map(|from| (0..5).filter(move |&to| is(from, to)).map(move |to| moves[from][to]))
            .sum::<u64>()
    };
    let text = format!(
        "From {} to {}, {} of {} moved to a worse slot and {} to a better one.",
        start.0,
        end.0,
        moved(|from, to| to > from),
        counted(start.1.len(), "customer"),
        moved(|from, to| to < from)
    );
    draft.conclude("migration", Verdict::Info, text, &["moves"]);
}
