//! Regulatory capital, and the loss that it should cover.

use cv_core::simulate::Simulation;
use cv_core::table::{Role, Schema, Table};
use cv_core::{Confidence, Correlation, Error, Probability, Result};
use cv_report::{Axis, Chart, Finding, Mark, Report, Scope, Unit, Verdict};
use cv_vasicek::{AssetClass, Exposure, Irb, Loans, Rwa, TailRisk};

use crate::draft::{Draft, Pick, categories, part};
use crate::groups::{codes, names, required};
use crate::validation::terms;
use crate::words::{amount, counted, percent};
use crate::{Policy, Term, Validation};

const TERMS: &[Term] = terms! {
    "exposure", "Exposure", Amount: "The sum of the exposures at default.";
    "rwa", "Risk-weighted assets", Amount: "Exposure times the IRB risk weight, with the regulatory correlation.";
    "risk_weight", "Mean risk weight", Percent: "Risk-weighted assets over exposure.";
    "expected_loss", "Expected loss", Amount: "The sum of PD × LGD × exposure, with any PD floor; in default, the ELBE takes the place of the LGD.";
    "loss_quantile", "Loss at 99.9%", Amount: "The one-year default loss that is exceeded once in a thousand years, with name concentration and before expected loss is subtracted.";
    "credit_var", "Credit VaR", Amount: "That loss minus the expected loss, without a PD floor.";
    "granular_loss_quantile", "Granular loss at 99.9%", Amount: "The same quantile if every name were infinitely small, as the IRB formula assumes.";
    "concentration_add_on", "Concentration add-on", Amount: "The loss quantile minus the granular one.";
    "expected_shortfall", "Expected shortfall", Amount: "The mean loss in the worst 0.1% of years.";
    "partial_loss_quantile", "Loss at 99.9%, large names only", Amount: "The loss quantile if only the names with at least this share of the exposure default singly, and the rest are granular.";
    "names_simulated", "Names that default singly", Amount: "The number of names that reach that share.";
};

/// What capital does the IRB formula ask for, and what does name concentration add?
///
/// Each row is one name.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct CapitalValidation {
    /// One LGD for all rows, in place of a column.
    pub lgd: Option<Probability>,
    /// One asset class for all rows, in place of a column. Without either, corporate.
    pub asset_class: Option<AssetClass>,
    /// The asset correlation of the loss distribution; by default, each row's regulatory one.
    pub rho: Option<Correlation>,
    /// The options of the risk weights.
    pub irb: Irb,
    /// The simulated years; by default 100,000, falling to 2,000 for a million rows.
    pub draws: Option<u64>,
    /// The simulation's seed, 1 by default.
    pub seed: u64,
    /// The shares of the exposure from which a name defaults singly in the partial-portfolio approach; by default none.
    pub name_shares: Vec<Probability>,
}

impl Default for CapitalValidation {
    fn default() -> Self {
        Self {
            lgd: None,
            asset_class: None,
            rho: None,
            irb: Irb::new(),
            draws: None,
            seed: 1,
            name_shares: Vec::new(),
        }
    }
}

impl Validation for CapitalValidation {
    fn schema(&self) -> Schema {
        let optional = [Role::Lgd, Role::Maturity, Role::AssetClass, Role::Id, Role::Period, Role::Elbe];
        let schema = Schema::default().form(&[Role::Pd, Role::Exposure], &optional);
        schema.with_on_request(&[Role::Elbe]).with_gaps(&[Role::Elbe])
    }

    fn terms(&self) -> &'static [Term] {
        TERMS
    }

    fn run(&self, table: &Table, reference: Option<&Table>, policy: &Policy) -> Result<Report> {
        crate::validation::refuse(reference)?;
        let report = Report::new("capital", "Capital and concentration");
        let mut draft = Draft::new(report, TERMS, table, None, policy)?;
        let draws = self.draws.unwrap_or((2_000_000_000 / table.rows() as u64).clamp(2000, 100_000));
        let simulation = Simulation::new(draws, self.seed)?;
        let book = self.book(&mut draft, table)?;
        draft.repeated_ids(table, "each row defaults on its own, so the concentration is understated");
        if let periods @ 2.. = names(table, Role::Period).len() {
            draft.warn(format!("the rows of {periods} periods are added up as one portfolio"));
        }
        draft.set("rho", self.rho.map(Correlation::get));
        draft.set("irb", Some(self.irb.to_string()));
        draft.set("draws", Some(draws));
        draft.set("seed", Some(self.seed));

        let rwa = self.irb.rwa(&book.exposures)?;
        let loans = Loans::new(book.pds, book.amounts, &book.lgds, &book.rhos)?;
        let confidence = Confidence::new(0.999)?;
        let tail = loans.tail_risk(confidence, simulation);
        let classes = record_rwa(&mut draft, table, &rwa);
        let mut at = draft.at(&Scope::default(), table.rows() as u64);
        at.add("loss_quantile", part(&tail, |tail| Ok(tail.quantile)), Finding::simulated);
        at.add("credit_var", part(&tail, |tail| Ok(tail.credit_var)), Finding::simulated);
        at.value("granular_loss_quantile", Ok(loans.granular_quantile(confidence)));
        at.add("concentration_add_on", part(&tail, |tail| Ok(tail.concentration_add_on)), Finding::simulated);
        at.add("expected_shortfall", part(&tail, |tail| Ok(tail.expected_shortfall)), Finding::simulated);

        lay_out(&mut draft, classes, tail.as_ref().ok());
        self.partial(&mut draft, &loans, confidence, simulation)?;
        conclude(&mut draft);
        Ok(draft.finish())
    }
}

struct Book<'a> {
    exposures: Vec<Exposure>,
    pds: &'a [f64],
    amounts: &'a [f64],
    lgds: Vec<f64>,
    rhos: Vec<f64>,
}

impl CapitalValidation {
    /// The partial-portfolio approach (Djurovic 2025, §5.1).
    fn partial(
        &self,
        draft: &mut Draft,
        loans: &Loans,
        confidence: Confidence,
        simulation: Simulation,
    ) -> Result<()> {
        let mut shares: Vec<f64> = self.name_shares.iter().map(|share| share.get()).collect();
        shares.sort_by(f64::total_cmp);
        shares.dedup();
        if shares.is_empty() {
            return Ok(());
        }
        let rows: Vec<(String, Scope)> = shares
            .iter()
            .map(|&share| (percent(share), Scope::default().with("name_share", share)))
            .collect();
        let names = draft.get("exposure", &Scope::default()).map_or(0, |all| all.n);
        for ((_, scope), tail) in rows.iter().zip(loans.threshold_sweep(&shares, confidence, simulation)?) {
            let mut at = draft.at(scope, names);
            at.add("partial_loss_quantile", Ok(tail.quantile), Finding::simulated);
            at.value("names_simulated", Ok(tail.names_simulated as f64));
        }
        draft.section("Large names");
        let chart = Chart::new(
            "The loss at 99.9% by the size from which names count",
            categories("Share of the exposure", &rows),
            Axis::Linear("Loss".into(), Unit::Amount),
        );
        draft.chart(chart.with("Loss at 99.9%", Mark::Line, draft.points("partial_loss_quantile", &rows)));
        let columns = [
            ("Names", "names_simulated", Pick::Value),
            ("Loss at 99.9%", "partial_loss_quantile", Pick::Value),
        ];
        Draft::headline(draft.table(
            "If only the large names default singly",
            "From this share",
            &rows,
            &columns,
        ));
        Ok(())
    }

    fn book<'a>(&self, draft: &mut Draft, table: &'a Table) -> Result<Book<'a>> {
        let pds = required(Role::Pd, table.numbers(Role::Pd))?;
        let amounts = required(Role::Exposure, table.numbers(Role::Exposure))?;
        crate::groups::check_lgds(table, self.lgd)?;
        let lgds = match (self.lgd, table.numbers(Role::Lgd)) {
            (Some(lgd), _) => vec![lgd.get(); pds.len()],
            (None, Some(lgds)) => lgds.to_vec(),
            (None, None) => {
                return Err(Error::invalid("lgd", "no column has this role, so give one with --lgd"));
            }
        };
        let mut classes = if self.asset_class.is_none() { named_classes(table)? } else { Vec::new() };
        if classes.is_empty() {
            let class = self.asset_class.unwrap_or(AssetClass::Corporate);
            draft.set("asset_class", Some(class.to_string()));
            classes = vec![class; names(table, Role::AssetClass).len().max(1)];
        }
        warn_of_sales(draft, &classes);
        draft.set("lgd", self.lgd.map(Probability::get));
        draft.overridden(table, Role::Lgd, self.lgd.is_some());
        draft.overridden(table, Role::AssetClass, self.asset_class.is_some());
        let maturities = table.numbers(Role::Maturity);
        draft.set("maturity", maturities.is_none().then_some(2.5));

        let (class, mut book) = (
            codes(table, Role::AssetClass),
            Book { exposures: Vec::new(), pds, amounts, lgds, rhos: Vec::new() },
        );
        let in_default =
            |exposure: Exposure, row: usize| match table.numbers(Role::Elbe).filter(|_| pds[row] == 1.0) {
                Some(elbes) if elbes[row].is_nan() => {
                    Err(Error::invalid("elbe", "it is missing, but the PD is 1"))
                }
                Some(elbes) if elbes[row] > 2.0 => Err(Error::invalid(
                    "elbe",
                    format!("{} is above 200%; if it is a percentage, pass --percent elbe", elbes[row]),
                )),
                Some(elbes) => exposure.defaulted(elbes[row]),
                None => Ok(exposure),
            };
        for row in 0..pds.len() {
            let (class, pd) = (classes[class(row)], Probability::new(pds[row])?);
            let exposure = Exposure::new(class, pd, book.lgds[row], amounts[row])
                .and_then(|exposure| maturities.map_or(Ok(exposure), |years| exposure.maturity(years[row])))
                .and_then(|exposure| in_default(exposure, row))
                .and_then(|exposure| {
                    self.irb
                        .risk_weight(&exposure)
                        .map(|_| exposure)
                        .map_err(|error| advised(error, class, table))
                })
                .map_err(|error| in_row(row, &error))?;
            book.exposures.push(exposure);
            book.rhos.push(self.rho.map_or_else(|| class.correlation(pd), Ok)?.get());
        }
        if let (rows @ 1.., None) = (pds.iter().filter(|&&pd| pd == 1.0).count(), table.column(Role::Elbe)) {
            let treatment = "already in default: the LGD is all expected loss, and the risk weight is 0; \
                             if the bank estimates that loss itself, name its column with --column elbe=NAME";
            draft.warn(format!("{} with a PD of 1, {treatment}", counted(rows, "row")));
        }
        Ok(book)
    }
}

/// Adds what would help to an error that asks for a higher PD. No floor applies to sovereigns.
fn advised(error: Error, class: AssetClass, table: &Table) -> Error {
    let header = table.source.columns.get(&Role::Pd).map_or("pd", String::as_str);
    let advice = match class {
        AssetClass::Sovereign => {
            let least = if table.source.in_percent.contains(&Role::Pd) { "0.01" } else { "0.0001" };
            format!(
                "--pd-floor spares sovereigns, so state your own, as in --derive 'pd=GREATEST(\"{header}\", {least})'"
            )
        }
        _ => "--pd-floor basel3 or basel2 applies one".to_owned(),
    };
    Error::invalid("risk weight", format!("{error}; {advice}"))
}

/// Of sales beyond the SMEs' limit, which are most likely in euros.
pub(crate) fn warn_of_sales(draft: &mut Draft, classes: &[AssetClass]) {
    let sales = classes
        .iter()
        .filter_map(|class| if let AssetClass::Sme(sales) = *class { Some(sales) } else { None });
    if let Some(sales) = sales.filter(|&sales| sales > 50.0).reduce(f64::max) {
        draft.warn(format!(
            "sme:{sales} counts as a plain corporate, as sales are in millions of euros and an SME has at most 50; \
             for sales of 25 million, write sme:25"
        ));
    }
}

/// The class that each label of the column stands for.
fn named_classes(table: &Table) -> Result<Vec<AssetClass>> {
    let (labels, code) = (names(table, Role::AssetClass), codes(table, Role::AssetClass));
    let parsed: Vec<Result<AssetClass>> = labels.iter().map(|label| label.parse()).collect();
    match (0..table.rows()).find_map(|row| Some((row, parsed.get(code(row))?.as_ref().err()?))) {
        Some((row, error)) => Err(in_row(row, error)),
        None => parsed.into_iter().collect(),
    }
}

fn in_row(row: usize, error: &Error) -> Error {
    Error::invalid("exposure", format!("in data row {}, {error}", row + 1))
}

/// Records the regulatory figures, and returns the classes' scopes.
fn record_rwa(draft: &mut Draft, table: &Table, all: &Rwa) -> Vec<(String, Scope)> {
    let mut record = |scope: &Scope, n, [exposure, rwa, expected_loss]: [f64; 3]| {
        let mut at = draft.at(scope, n);
        at.value("exposure", Ok(exposure));
        at.value("rwa", Ok(rwa));
        let weight = (exposure > 0.0).then(|| rwa / exposure);
        at.value("risk_weight", weight.ok_or_else(|| Error::undefined("the risk weight", "no exposure")));
        at.value("expected_loss", Ok(expected_loss));
    };
    record(&Scope::default(), table.rows() as u64, [all.exposure, all.rwa, all.expected_loss]);
    let mut classes = Vec::new();
    for class in &all.by_class {
        let scope = Scope::default().with(Role::AssetClass.name(), &class.class);
        record(&scope, class.count, [class.exposure, class.rwa, class.expected_loss]);
        classes.push((class.class.clone(), scope));
    }
    for (rows, what) in [
        (all.pds_floored, "a PD raised to the floor"),
        (all.maturities_bounded, "a maturity held to the regulatory range"),
    ] {
        if rows > 0 {
            draft.warn(format!("{} with {what}, in the risk weights only", counted(rows, "row")));
        }
    }
    classes
}

fn lay_out(draft: &mut Draft, mut classes: Vec<(String, Scope)>, tail: Option<&TailRisk>) {
    draft.section("Risk-weighted assets");
    for (id, title, unit) in
        [("rwa", "RWA", Unit::Amount), ("risk_weight", "Mean risk weight", Unit::Percent)]
    {
        let (x, y) = (categories("Asset class", &classes), Axis::Linear(title.into(), unit));
        draft.chart(Chart::new(format!("{title} by asset class"), x, y).with(
            title,
            Mark::Bars,
            draft.points(id, &classes),
        ));
    }
    classes.extend((classes.len() > 1).then(|| ("All".into(), Scope::default())));
    let columns = [
        ("Names", "rwa", Pick::Count),
        ("Exposure", "exposure", Pick::Value),
        ("Risk weight", "risk_weight", Pick::Value),
        ("RWA", "rwa", Pick::Value),
        ("Expected loss", "expected_loss", Pick::Value),
    ];
    draft
        .table("By asset class", "Class", &classes, &columns)
        .into_iter()
        .for_each(|grid| grid.is_headline = true);

    draft.section("Loss distribution");
    if let Some(tail) = tail {
        let (loss, points) = (|| Axis::Linear("Loss".into(), Unit::Amount), &tail.distribution);
        let chart = Chart::new(
            "Distribution of the one-year loss",
            loss(),
            Axis::Linear("Chance".into(), Unit::Percent),
        );
        draft.chart(chart.with(
            "Chance of each band",
            Mark::Bars,
            points.iter().map(|point| (point.loss, point.probability)),
        ));
        let beyond =
            points.iter().filter(|point| point.exceedance > 0.0).map(|point| (point.loss, point.exceedance));
        let chart = Chart::new(
            "The tail",
            loss(),
            Axis::Logarithmic("Chance of a greater loss".into(), Unit::Percent),
        );
        draft.chart(
            chart
                .with("Every name", Mark::Line, beyond)
                .with("Loss at 99.9%", Mark::Dots, [(tail.quantile.value, 0.001)])
                .with("If granular", Mark::Dots, [(tail.granular_quantile, 0.001)]),
        );
    }
    let ids: Vec<&str> = TERMS[3..].iter().map(|term| term.id).collect();
    draft
        .list("The one-year loss", &Scope::default(), &ids)
        .into_iter()
        .for_each(|grid| grid.is_headline = true);
}

fn conclude(draft: &mut Draft) {
    let whole = Scope::default();
    draft.conclude_from("capital", &whole, &["rwa", "expected_loss"], |draft, finding| {
        let [exposure, loss] = ["exposure", "expected_loss"].map(|id| draft.value(id, &whole).map(amount));
        let weight = draft
            .value("risk_weight", &whole)
            .map_or(String::new(), |weight| format!(", a mean weight of {}", percent(weight)));
        let rwa = amount(finding.value?);
        Some((
            Verdict::Info,
            format!("RWA of {rwa} on an exposure of {}{weight}. The expected loss is {}.", exposure?, loss?),
        ))
    });
    draft.conclude_from(
        "concentration",
        &whole,
        &["loss_quantile", "granular_loss_quantile"],
        |draft, finding| {
            let text = format!(
                "The 99.9% loss is {} (Monte Carlo error {}), against {} if no name were large.",
                amount(finding.value?),
                amount(finding.mc_error?),
                amount(draft.value("granular_loss_quantile", &whole)?),
            );
            Some((Verdict::Info, text))
        },
    );
}
