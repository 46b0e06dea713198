//! The commands, and what each tells its users.

use std::fmt;
use std::str::FromStr;

use serde::{Deserialize, Serialize};

use crate::error::Error;

macro_rules! commands {
    ($($command:ident $name:literal $about:literal $roles:literal [$($example:literal),*];)*) => {
        /// A kind of validation.
        #[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
        #[non_exhaustive]
        pub enum Command {
            $(#[doc = $about] #[serde(rename = $name)] $command,)*
        }

        impl Command {
            /// Every command.
            pub const ALL: &[Self] = &[$(Self::$command),*];

            /// Its name at the shell, and after `validate_` in Python and R.
            pub const fn name(self) -> &'static str {
                match self { $(Self::$command => $name,)* }
            }

            /// What it does, in one line.
            pub const fn about(self) -> &'static str {
                match self { $(Self::$command => $about,)* }
            }

            /// The columns that it reads, in a few lines.
            pub const fn roles(self) -> &'static str {
                match self { $(Self::$command => $roles,)* }
            }

            /// Some ways to call it, as the arguments after its name.
            pub const fn examples(self) -> &'static [&'static str] {
                match self { $(Self::$command => &[$($example),*],)* }
            }
        }
    };
}

commands! {
    Pd "pd" "Validate a PD model: discrimination, calibration, stability and the rating scale"
    "Loans have default, and pd or score or grade; optional period, segment, exposure, lgd, id, challenger.\n\
     Counts have grade, obligors, defaults, pd; optional period, segment, exposure, lgd.\n\
     --column weight=NAME and --column group=NAME add weights and the groups for fairness.\n\
     Named in the same way, outdated, transferred, deficient, overridden, technical_default and other_method are the ECB's flags.\n\
     Without default or defaults, it measures stability, concentration and migration only.\n\
     With --cohorts, records have id and period, and optionally in_default, default_date, cure_date."
    [
        "loans.csv --html report.html",
        "loans.csv --docx report.docx --previous last_year.json --ecb ecb.xlsx",
        "2024.xlsx --reference development.csv --rho 0.12 --fail-on red",
        "loans.csv --column default=bad --score-direction higher-is-safer",
        "snapshots.csv --cohorts yearly --default-events defaults.csv --where \"segment = 'Retail'\""
    ];

    Lgd "lgd" "Backtest an LGD, CCF, EAD or ELBE model"
    "predicted, realised; optional pool, period, segment, exposure, id.\n\
     --column weight=NAME adds weights.\n\
     Named in the same way, deficient, outlier and missing_estimate leave rows out. An LGD may also have without_downturn;\n\
     an ELBE or LGD in default, years_in_default and counterpart; and a CCF, direct_ead, floored and undrawn.\n\
     Without realised, it measures stability and concentration only."
    [
        "workouts.csv --reference development.csv --html report.html",
        "limits.xlsx --parameter ccf --column predicted=CCF_P --column realised=CCF_R"
    ];

    Ldp "ldp" "Bound the PDs of a portfolio with few defaults"
    "grade, obligors, defaults; optional period, pd.\n\
     With period the file is a panel, counted each year. Without, it is a cohort followed for --years."
    ["panel.csv --html report.html", "cohort.csv --years 5 --rho 0.2 --confidence 0.9 --grade-order A,B,C"];

    Vasicek "vasicek" "Fit the one-factor model to a history of default rates"
    "period, and default_rate or obligors with defaults."
    ["history.csv --html report.html", "history.xlsx --column default_rate=ODF --theta 0.3"];

    Capital "capital" "Compute IRB risk-weighted assets, and the tail loss with name concentration"
    "pd, exposure; optional lgd, maturity, asset_class, id, period. Each row is one name.\n\
     --column elbe=NAME gives the expected loss of the rows in default, whose pd is 1."
    ["exposures.csv --html report.html", "exposures.csv --lgd 0.45 --asset-class sme:25 --pd-floor basel3"];

    Factors "factors" "Bin each risk factor, and measure its strength and stability"
    "default; optional id and period. Every other column is a risk factor.\n\
     --column weight=NAME adds weights.\n\
     Without default, it measures stability and data quality only."
    ["applications.csv --html report.html", "2024.csv --reference development.csv --special=-999"];

    Slotting "slotting" "Backtest the slots of specialised lending, and check tenors and migration"
    "id, period, grade (the slot, 1 to 5), default; optional maturity, exposure, other_method.\n\
     The rows at the end of the last year leave default empty. The recoveries have grade, realised, expected_loss."
    ["slots.csv --recoveries closed.csv --ecb ecb.xlsx"];

    Benchmark "benchmark" "Compare ratings with an agency's or a peer's"
    "internal, external; or pd, external with --master-scale; optional id, period, segment, rater, challenger.\n\
     A peer group has id, rater, pd; optional period."
    ["ratings.csv --html report.html", "shadow.csv --master-scale scale.csv"];

    Macro "macro" "Test a forward-looking regression, and forecast it under scenarios"
    "One row for each period; optional period. --target and --predictors name the other columns.\n\
     The scenarios have scenario and the predictors; optional period, weight."
    ["economy.csv --target default_rate --predictors gdp,unemployment --signs gdp=negative --scenarios scenarios.csv"];

    Scorecard "scorecard" "Rebuild a scorecard, test it on held-out rows, and save or apply it"
    "default; optional id, period, and the bank's pd or score. Every other column is a risk factor."
    ["borrowers.csv --save-scorecard card.json --sql card.sql", "new.csv --apply card.json --write-sample scored.csv"];

    Workout "workout" "Compute realised LGDs from cash flows"
    "id, default_date, exposure, date, cash_flow; optional closed, eir, segment, pool, predicted.\n\
     A file of spread and pd, with optional id and maturity, gets the implied market LGD."
    ["cash_flows.csv --discount-rate 0.05 --write-sample realised.csv"];

    Migration "migration" "Estimate rating migration and multi-year PDs, and test the Markov chain"
    "Records have id, period, grade; optional in_default, default_date, cure_date.\n\
     Pairs have from, to; optional period, obligors, default. A matrix has a column for each state."
    ["rating_changes.csv --html report.html", "matrix.csv --years 5"];

    Lifetime "lifetime" "Estimate cumulative default by age, and test a lifetime PD term structure"
    "age, and status (default, prepaid or open) or default; optional id, entry, grade, segment, vintage, pd, score.\n\
     The term structure has age, pd; optional id, grade, segment, vintage."
    ["loan_lives.csv --term-structure lifetime_pds.csv --pd-kind cumulative"];

    Ecl "ecl" "Backtest IFRS 9 staging, recompute the expected credit loss, and compare it with losses"
    "Staging needs id, period, stage; the ECL needs stage, exposure, lgd, eir; losses need ecl, loss.\n\
     The term structure has age, pd; optional id, grade, segment, scenario, weight, lgd, exposure."
    ["stages.csv --term-structure scenario_pds.csv --pd-kind cumulative"];
}

impl fmt::Display for Command {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

impl FromStr for Command {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        Self::ALL.iter().copied().find(|command| command.name() == name).ok_or_else(|| {
            let names: Vec<&str> = Self::ALL.iter().map(|command| command.name()).collect();
            Error::usage(format!("{name:?} is no command; the commands are {}", names.join(", ")))
        })
    }
}
