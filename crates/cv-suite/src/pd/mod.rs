//! The validation of a PD model.

mod calibration;
mod challenger;
mod data_checks;
mod dependence;
mod discrimination;
mod ecb;
mod fairness;
mod histories;
mod impact;
mod layout;
mod migration;
mod one_factor;
mod over_time;
mod portfolio;
mod process;
mod rating_scale;
mod recalibration;
mod returns;
mod robust_level;
mod robust_ranking;
mod search;
mod segments;
mod stability;
mod summary;
mod terms;

use cv_core::sampling::WeightKind;
use cv_core::table::{Role, Schema, Table};
use cv_core::{Autocorrelation, Correlation, Direction, Probability, Result, check};
use cv_report::Report;
use cv_vasicek::AssetClass;

use self::dependence::Dependence;
use self::discrimination::Rankings;
use self::histories::Histories;
use self::portfolio::Portfolio;
pub use self::returns::Impacts;
use crate::draft::Draft;
use crate::{GradeOrder, Policy, Product, Term, Validation, pending, weights};

/// Does a PD model rank risk, and are its PDs at the right level?
///
/// It takes loan rows or counts by grade. The summary is about the latest period. Rows without outcomes
/// serve stability, concentration and migration only.
#[derive(Debug, Clone, Default, PartialEq)]
#[non_exhaustive]
pub struct PdValidation {
    /// The asset correlation. With it, the summary judges calibration by the correlated tests.
    pub rho: Option<Correlation>,
    /// Which way the `score` column runs. With it, the score is what ranks the loans.
    pub score_direction: Option<Direction>,
    /// The order of the grades; by default, that of their mean PD or score.
    pub grade_order: Option<GradeOrder>,
    /// The asset class. With it, an exposure and an LGD, the report has the effect on RWA.
    pub asset_class: Option<AssetClass>,
    /// One LGD for that effect, in place of a column.
    pub lgd: Option<Probability>,
    /// What the `weight` column means, if there is one.
    pub weights: WeightKind,
    /// The headers of the columns in which to search for sub-populations whose PDs are too low.
    pub search: Vec<String>,
    /// The riskiest PD or score that is approved. With a `group` column, the report compares the groups' approvals.
    pub cut_off: Option<f64>,
    /// The significant digits to which the PDs or scores were rounded. With it, the AUC gets a bound on its error.
    pub rounded: Option<u64>,
    /// The factor on the PDs' odds in the optimal test's alternative, 2 by default. The test needs `rho`.
    pub alternative_pd: Option<f64>,
    /// The asset correlation in that alternative; by default `rho`.
    pub alternative_rho: Option<Correlation>,
    /// The seed of that test where it is simulated, 1 by default.
    pub seed: Option<u64>,
    /// The systemic factor's autocorrelation, for the margin on the central tendency; 0 by default.
    pub theta: Option<Autocorrelation>,
    /// With these, the report has the cost of weaknesses in RWA and in returns.
    pub impacts: Option<Impacts>,
    /// The roles that the user has given to columns. A row that a named flag excludes may lack its rating.
    pub named_roles: Vec<Role>,
    /// Whether [`Validation::produce`] also gives the ECB's tables.
    pub ecb: bool,
}

impl PdValidation {
    /// The purpose of a [related](Table::related) table of counted moves, which gives migration without ids.
    pub const MOVES: &str = "moves";

    /// The columns to ask of that table. `period` is where a move starts, and `to` is empty for those who left.
    pub fn moves_schema() -> Schema {
        Schema::default()
            .form(&[Role::Period, Role::From, Role::To, Role::Obligors], &[Role::Default])
            .with_gaps(&[Role::To])
    }

    fn forms(&self, of_both: &[Role], of_loans: &[Role]) -> Schema {
        use Role::{Default, Defaults, Grade, Obligors, Pd, Score};
        let loans = |more: &[Role]| [of_both, of_loans, more].concat();
        let ranked = if self.score_direction.is_some() { loans(&[Grade, Score]) } else { loans(&[Grade]) };
        Schema::default()
            .form(&[Default, Pd], &ranked)
            .form(&[Default, Score], &loans(&[Grade, Pd]))
            .form(&[Default, Grade], &loans(&[]))
            .form(&[Grade, Obligors, Defaults], &[of_both, &[Pd]].concat())
            .form(&[Grade, Obligors], &[of_both, &[Pd]].concat())
            .form(&[Pd], &ranked)
            .form(&[Score], &loans(&[Grade, Pd]))
            .form(&[Grade], &loans(&[]))
            .with_outcome(Default)
            .with_optional(&[Role::Weight])
            .with_on_request(&[Role::Weight])
    }
}

impl Validation for PdValidation {
    fn schema(&self) -> Schema {
        let schema = self.forms(
            &[Role::Period, Role::Segment, Role::Exposure, Role::Lgd],
            &[Role::Id, Role::Challenger, Role::Group],
        );
        process::schema(schema, &self.named_roles)
            .with_on_request(&[Role::Group])
            .with_named_factors(&self.search)
    }

    fn reference_schema(&self) -> Option<Schema> {
        Some(self.forms(&[], &[Role::Id]).with_incidental(&[Role::Id]))
    }

    fn terms(&self) -> &'static [Term] {
        terms::TERMS
    }

    fn run(&self, table: &Table, reference: Option<&Table>, policy: &Policy) -> Result<Report> {
        Ok(self.produce(table, reference, policy)?.report)
    }

    fn produce(&self, table: &Table, reference: Option<&Table>, policy: &Policy) -> Result<Product> {
        let (read, reference) = (
            weights::checked(table, self.weights)?,
            reference.map(|table| weights::checked(table, self.weights)).transpose()?,
        );
        let sample = process::sample(&read)?;
        let (table, reference) = (&*sample, reference.as_deref());
        let mut draft =
            Draft::new(Report::new("pd", "PD model validation"), self.terms(), table, reference, policy)?;
        draft.set("rho", self.rho.map(Correlation::get));
        draft.set("score_direction", self.score_direction.map(|direction| direction.to_string()));
        draft.set("grade_order", self.grade_order.as_ref().map(GradeOrder::to_string));
        draft.set("asset_class", self.asset_class.map(|class| class.to_string()));
        draft.set("lgd", self.lgd.map(Probability::get));
        draft.set("search", (!self.search.is_empty()).then(|| self.search.clone()));
        draft.set("cut_off", self.cut_off.map(|cut_off| check::finite("cut_off", cut_off)).transpose()?);
        draft.set("rounded", self.rounded);
        weights::note(&mut draft, table, self.weights);
        crate::groups::check_lgds(table, self.lgd)?;
        let portfolio = Portfolio::new(table, self)?;
        let reference = reference.map(|table| Portfolio::new(table, self)).transpose()?;

        let everyone = pending::everyone(table)?;
        let monitored = table.pending.as_ref().map(|_| Portfolio::new(&everyone, self)).transpose()?;
        // Sorting takes the most memory, so it comes before the obligors are kept.
        let is_ranked = portfolio.has_outcomes() && !portfolio.is_sampled();
        let rankings = if is_ranked { discrimination::rank(&portfolio) } else { Rankings::new() };
        let (sampling, known) = (portfolio.by_obligor()?, table.flags(Role::Default).unwrap_or_default());
        let histories = match &monitored {
            Some(monitored) => Histories::new(monitored, &monitored.by_obligor()?, known),
            None => Histories::new(&portfolio, &sampling, known),
        };
        let monitored = monitored.as_ref().unwrap_or(&portfolio);

        if portfolio.has_outcomes() {
            let initial = reference.as_ref().filter(|reference| reference.has_outcomes());
            let dependence = Dependence::new(&portfolio, sampling, histories.as_ref());
            self.backtest(&mut draft, (&portfolio, rankings), initial, &dependence)?;
        }
        data_checks::warn(&mut draft, &portfolio, histories.as_ref());
        pending::conclude(&mut draft, table, portfolio.has_outcomes(), "discrimination and calibration are");
        stability::report(&mut draft, monitored, reference.as_ref(), self.grade_order.as_ref());
        let known = if portfolio.has_outcomes() { portfolio.periods.len() } else { 0 };
        let counted =
            table.related_for(Self::MOVES).map(|moves| Histories::of_moves(monitored, moves)).transpose()?;
        let histories = counted.or(histories);
        histories
            .iter()
            .try_for_each(|histories| migration::report(&mut draft, monitored, histories, known))?;
        crate::process::report(
            &mut draft,
            &read,
            &portfolio.focus().scope,
            process::EXCLUDING,
            process::OTHERS,
        );
        impact::report(&mut draft, &portfolio, self);
        self.impacts
            .into_iter()
            .try_for_each(|impacts| returns::report(&mut draft, &portfolio, self, impacts))?;
        if portfolio.is_sampled() {
            weights::conclude(&mut draft, "The ECB's tests on counts, Hosmer-Lemeshow and migration");
        }
        let ecb = self
            .ecb
            .then(|| ecb::tables(&mut draft, &portfolio, monitored, histories.as_ref()))
            .transpose()?;
        let sample = if let std::borrow::Cow::Owned(sample) = &sample { Some(sample.clone()) } else { None };
        Ok(Product { ecb, sample, ..draft.finish().into() })
    }
}

impl PdValidation {
    /// Everything that needs outcomes.
    fn backtest(
        &self,
        draft: &mut Draft,
        (portfolio, rankings): (&Portfolio, Rankings),
        reference: Option<&Portfolio>,
        dependence: &Dependence,
    ) -> Result<()> {
        // Much of the classical work runs on one thread.
        let classical = || {
            let found = discrimination::record(draft, (portfolio, &rankings), reference, self.rounded);
            if !portfolio.is_sampled() {
                calibration::record(draft, portfolio, self.rho);
            }
            found
        };
        let ((mut curves, mut aucs), robust) =
            rayon::join(classical, || robust_ranking::by_obligor(portfolio, dependence, &rankings));
        drop(rankings);
        aucs.extend(robust?);
        draft.is_robust = !dependence.sampling.is_simple();
        robust_ranking::record(draft, (portfolio, dependence), reference, &mut aucs, &mut curves)?;
        challenger::record(draft, (portfolio, dependence), self.score_direction)?;
        let (levels, long_runs) = robust_level::record(draft, portfolio, dependence, self.rho)?;
        over_time::record(draft, portfolio, dependence, (&levels, &long_runs), &aucs);
        segments::record(draft, portfolio, &levels, &aucs);

        layout::lay_out(draft, portfolio, &curves);
        summary::conclude(draft, portfolio, dependence);
        if draft.has_failed(&["calibration", "grades"]) {
            recalibration::report(draft, portfolio);
        }
        search::report(draft, portfolio, &self.search, self.rho.is_some())?;
        fairness::report(draft, portfolio, self.cut_off)?;
        rating_scale::report(draft, portfolio, dependence, &levels);
        one_factor::report(draft, portfolio, dependence, self)
    }
}
