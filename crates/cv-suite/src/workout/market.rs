//! The LGDs that credit spreads imply (Basel Committee 2005, section IV).

use std::collections::HashSet;

use cv_core::table::{Role, Table};
use cv_core::{Error, Probability, Result, moments};
use cv_lgd::cash_flows::implied_market_lgd;
use cv_report::{Scope, Verdict};

use crate::draft::{Draft, Pick};
use crate::groups::{id_name, largest, required};
use crate::words::{counted, percent};

const LISTED: usize = 100;

pub(super) fn report(draft: &mut Draft, table: &Table) -> Result<()> {
    let (spreads, pds) =
        (required(Role::Spread, table.numbers(Role::Spread))?, required(Role::Pd, table.numbers(Role::Pd))?);
    let (maturities, mut names, mut lgds) = (table.numbers(Role::Maturity), HashSet::new(), Vec::new());
    if maturities.is_none() {
        draft.warn("there is no column of maturities, so each bond is taken to run for one year");
    }
    for row in 0..table.rows() {
        let fault = |role: Role, reason: String| {
            Error::invalid(role.name(), format!("in data row {}, {reason}", row + 1))
        };
        if spreads[row] >= 1.0 {
            return Err(fault(
                Role::Spread,
                format!(
                    "{} is 100% or more; use --percent spread, or --derive for basis points",
                    spreads[row]
                ),
            ));
        }
        let name = id_name(table, row);
        if !names.insert(name.clone()) {
            return Err(fault(Role::Id, format!("{name} has a second row; keep one with --where")));
        }
        let lgd = implied_market_lgd(
            spreads[row],
            Probability::new(pds[row])?,
            maturities.map_or(1.0, |years| years[row]),
        );
        let lgd =
            lgd.map_err(|error| fault(Role::Spread, format!("{error}; leave the row out with --where")))?;
        draft.at(&Scope::default().with("id", name), 1).value("implied_market_lgd", Ok(lgd));
        lgds.push(lgd);
    }
    let mean = moments::mean(&lgds);
    draft.at(&Scope::default(), lgds.len() as u64).value("implied_market_lgd", Ok(mean));

    draft.section("Implied market LGD");
    let highest = largest((0..lgds.len()).collect(), LISTED, |row| lgds[row])
        .into_iter()
        .map(|row| id_name(table, row));
    let highest: Vec<_> = highest.map(|name| (name.clone(), Scope::default().with("id", name))).collect();
    Draft::headline(draft.table(
        "The highest LGDs",
        "Bond",
        &highest,
        &[("Implied LGD", "implied_market_lgd", Pick::Value)],
    ));
    let text = format!(
        "The spreads of {} imply a mean LGD of {}. Unless the PDs are risk-neutral, that counts the premia for risk and liquidity as loss.",
        counted(lgds.len(), "bond"),
        percent(mean),
    );
    draft.conclude("market LGD", Verdict::Info, text, &["implied_market_lgd"]);
    Ok(())
}
