//! The validation of a PD model.

mod calibration;
mod challenger;
mod data_checks;
mod discrimination;
mod histories;
mod impact;
mod layout;
mod migration;
mod over_time;
mod portfolio;
mod rating_scale;
mod stability;
mod summary;
mod terms;

use cv_core::table::{Role, Schema, Table};
use cv_core::{Correlation, Direction, Probability, Result};
use cv_report::Report;
use cv_vasicek::AssetClass;

use self::histories::Histories;
use self::portfolio::Portfolio;
use crate::draft::Draft;
use crate::{GradeOrder, Policy, Term, Validation, pending};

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
}

impl PdValidation {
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
    }
}

impl Validation for PdValidation {
    fn schema(&self) -> Schema {
        self.forms(&[Role::Period, Role::Segment, Role::Exposure, Role::Lgd], &[Role::Id, Role::Challenger])
    }

    fn reference_schema(&self) -> Option<Schema> {
        Some(self.forms(&[], &[]))
    }

    fn terms(&self) -> &'static [Term] {
        terms::TERMS
    }

    fn run(&self, table: &Table, reference: Option<&Table>, policy: &Policy) -> Result<Report> {
        let mut draft =
            Draft::new(Report::new("pd", "PD model validation"), self.terms(), table, reference, policy)?;
        draft.set("rho", self.rho.map(Correlation::get));
        draft.set("score_direction", self.score_direction.map(|direction| direction.to_string()));
        draft.set("grade_order", self.grade_order.as_ref().map(GradeOrder::to_string));
        draft.set("asset_class", self.asset_class.map(|class| class.to_string()));
        draft.set("lgd", self.lgd.map(Probability::get));
        crate::groups::check_lgds(table, self.lgd)?;
        let portfolio = Portfolio::new(table, self)?;
        let reference = reference.map(|table| Portfolio::new(table, self)).transpose()?;

        let everyone = pending::everyone(table)?;
        let monitored = table.pending.as_ref().map(|_| Portfolio::new(&everyone, self)).transpose()?;
        let monitored = monitored.as_ref().unwrap_or(&portfolio);

        let follow = || Histories::new(monitored, table.flags(Role::Default).unwrap_or_default());
        let histories = if portfolio.has_outcomes() {
            let initial = reference.as_ref().filter(|reference| reference.has_outcomes());
            let curves = discrimination::record(&mut draft, &portfolio, initial);
            challenger::record(&mut draft, &portfolio, self.score_direction)?;
            // Much of the calibration runs on one thread.
            let (histories, ()) =
                rayon::join(follow, || calibration::record(&mut draft, &portfolio, self.rho));
            over_time::record(&mut draft, &portfolio);
            layout::lay_out(&mut draft, &portfolio, &curves);
            summary::conclude(&mut draft, &portfolio);
            rating_scale::report(&mut draft, &portfolio);
            histories
        } else {
            follow()
        };
        data_checks::warn(&mut draft, &portfolio, histories.as_ref());
        pending::conclude(&mut draft, table, portfolio.has_outcomes(), "discrimination and calibration are");
        stability::report(&mut draft, monitored, reference.as_ref(), self.grade_order.as_ref());
        let known = if portfolio.has_outcomes() { portfolio.periods.len() } else { 0 };
        histories
            .iter()
            .try_for_each(|histories| migration::report(&mut draft, monitored, histories, known))?;
        impact::report(&mut draft, &portfolio, self);
        Ok(draft.finish())
    }
}
