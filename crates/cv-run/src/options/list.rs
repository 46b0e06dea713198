//! Every option. An entry here gives a flag, a configuration key, and a keyword in Python and R.

use std::collections::BTreeMap;
use std::path::PathBuf;

use cv_core::table::Role;
use cv_core::{Autocorrelation, Confidence, Correlation, Date, Direction, Probability};
use cv_io::{DateNumbers, DateOrder, Decimal, Totals};
use cv_report::Verdict;
use cv_sample::{Expression, Frequency, Records, YearEnd};
use cv_suite::{AssetClass, GradeOrder, Merging, Parameter, PdFloor, Scaling, WeightKind};
use serde_json::Value;

use super::declare::{options, plain};
use super::spec::OptionSpec;
use super::typed::{Codes, Data, Thresholds, Typed};
use crate::command::Command;

options! {
    "Validation" {
        /// The development or an earlier sample, to compare with (pd, lgd, factors)
        reference: Data, "FILE", r#""development.csv""#;
        /// The asset correlation
        rho: Correlation, "RHO", "0.12", [
            Pd: "The asset correlation, for tests that allow for correlated defaults",
            Ldp: "The asset correlation [default: 0.12]",
            Capital: "The asset correlation of the loss distribution [default: the regulatory one, as in the RWA]"
        ];
        /// The systemic factor's autocorrelation
        theta: Autocorrelation, "THETA", "0.3", [
            Ldp: "The systemic factor's autocorrelation [default: 0.3]",
            Vasicek: "The systemic factor's autocorrelation, for the correction of bias [default: 0]"
        ];
        /// Which way the score runs
        score_direction: Direction, "DIRECTION", r#""higher-is-safer""#, [Pd];
        /// The grades from the safest: a list such as A,B,C, or `ascending` or `descending` by name [default: by mean PD]
        grade_order: GradeOrder, "ORDER", r#"["AAA", "AA", "A", "BBB", "BB", "B", "CCC"]"#, [Pd, Ldp];
        /// One asset class for all rows: corporate, mortgage, sme:SALES, …
        asset_class: AssetClass, "CLASS", r#""mortgage""#, [
            Pd: "The asset class, for the effect of underestimated PDs on RWA: corporate, mortgage, sme:SALES, …",
            Capital: "One asset class for all rows, in place of a column: mortgage, sme:SALES, … [default: corporate]"
        ];
        /// One LGD for all rows, in place of a column
        lgd: Probability, "LGD", "0.45", [Pd: "One LGD for the effect on RWA, in place of a column", Capital];
        /// What was predicted [default: lgd]
        parameter: Parameter, "PARAMETER", r#""ccf""#, [Lgd];
        /// The level of the bounds [default: 0.75]
        confidence: Confidence, "LEVEL", "0.9", [Ldp];
        /// For how many years a cohort was followed [default: 1]
        years: u64, "N", "5", [Ldp];
        /// The lowest PD in the risk weights [default: none]
        pd_floor: PdFloor, "FLOOR", r#""basel3""#, [Capital];
        /// The factor on the risk weights: basel2 is 1.06 [default: none]
        scaling: Scaling, "FACTOR", r#""basel2""#, [Capital];
        /// Merge only bins that break the trend or are too small, or also neighbours that do not differ significantly [default: isotonic]
        merging: Merging, "RULE", r#""significant""#, [Factors];
        /// The most bins, besides those of missing and special values [default: 10]
        max_bins: u64, "N", "6", [Factors];
        /// A code that is no quantity, and gets a bin of its own: -999 in every factor, or age=999 in one
        special: Codes, "[FACTOR=]NUMBER", r#"[-999, "age=999"]"#, [Factors];
        /// What the column that --column weight=NAME gives means [default: sampling]
        weights: WeightKind, "KIND", r#""frequency""#, [Pd, Lgd, Factors];
        /// Search this column, alone and with the others named, for sub-populations whose PDs are too low
        search: Vec<String>, "COLUMN", r#"["region", "age"]"#, [Pd];
        /// The riskiest PD or score that is approved, to compare the groups of --column group=NAME
        cut_off: f64, "NUMBER", "0.05", [Pd];
        /// Counted moves between grades, for a file without ids: period, from, to, obligors, and optionally default
        moves: Data, "FILE", r#""moves.csv""#, [Pd];
        /// The PDs or scores were rounded to this many significant digits; the AUC gets a bound on its error
        rounded: u64, "DIGITS", "4", [Pd];
        /// The number of simulated draws
        draws: u64, "N", "10000", [
            Lgd: "The replicates of each bootstrap [default: 1000, and none beyond 200,000 rows]",
            Capital: "The simulated years [default: 100,000, falling to 2,000 for a million rows]"
        ];
        /// The seed of anything simulated [default: 1]
        seed: u64, "N", "1";
        /// One of the policy's thresholds, such as p_red=0.001 or auc_amber=0.7
        thresholds: Thresholds, "NAME=NUMBER", "{ p_red = 0.001 }";
        /// A TOML file that sets any of these options; `credit-validation config` prints one
        config: PathBuf, "FILE", "";
    }

    "Sample" {
        /// Keep the rows where this SQL condition on the file's headers is true
        r#where: Vec<Expression>, "EXPR", r#""segment = 'Retail' AND exposure > 0""#;
        /// Compute a role by a SQL expression, such as "pd=pd_bp / 10000"
        derive: BTreeMap<Role, Expression>, "ROLE=EXPR", r#"{ default = "status IN ('Charged Off', 'Default')" }"#;
        /// The condition for the reference, in the place of --where; TRUE keeps every row
        reference_where: Vec<Expression>, "EXPR", r#""year < 2020""#;
        /// Compute a role of the reference, where that differs from the file
        reference_derive: BTreeMap<Role, Expression>, "ROLE=EXPR", r#"{ default = "dpd >= 90" }"#;
        /// Save the sample that was validated, as .csv or .parquet, with roles as headers
        write_sample: PathBuf, "FILE", r#""sample.parquet""#;
    }

    "Cohorts" {
        /// Build cohorts from records with an id and a date, at the end of each year, quarter or month
        cohorts: Frequency, "FREQUENCY", r#""yearly""#, [Pd, Factors, Ldp, Vasicek];
        /// A snapshot counts for its own month only, and a change until the obligor's next [default: snapshots]
        records: Records, "KIND", r#""changes""#, [Pd, Factors, Ldp, Vasicek];
        /// The months in which a default counts [default: 12]
        horizon: u64, "MONTHS", "12", [Pd, Factors, Ldp, Vasicek];
        /// The day on which the year ends [default: 12-31]
        year_end: YearEnd, "MM-DD", r#""03-31""#, [Pd, Factors, Ldp, Vasicek];
        /// A second table with id and default_date, and optionally cure_date
        default_events: Data, "FILE", r#""defaults.csv""#, [Pd, Factors, Ldp, Vasicek];
        /// Give a role to a column of the default events, where that differs from the file
        default_events_columns: BTreeMap<Role, String>, "ROLE=NAME", r#"{ id = "customer" }"#, [Pd, Factors, Ldp, Vasicek];
        /// The sheet of the default events
        default_events_sheet: String, "NAME", r#""Defaults""#, [Pd, Factors, Ldp, Vasicek];
        /// Keep the default events where this SQL condition is true
        default_events_where: Vec<Expression>, "EXPR", r#""reason <> 'technical'""#, [Pd, Factors, Ldp, Vasicek];
        /// A grade that means default; any other grade then shows a cure
        default_grade: Vec<String>, "GRADE", r#""D""#, [Pd, Factors, Ldp, Vasicek];
        /// A grade that means not rated from then on
        withdrawn_grade: Vec<String>, "GRADE", r#""NR""#, [Pd, Factors, Ldp, Vasicek];
        /// The end of the outcome data [default: the latest date in the inputs]
        observed_until: Date, "DATE", r#""2024-12-31""#, [Pd, Factors, Ldp, Vasicek];
    }

    "Input" {
        /// Give a role to a column; an empty NAME leaves the role unused
        columns: BTreeMap<Role, String>, "ROLE=NAME", r#"{ default = "bad_12m", pd = "pd_final" }"#;
        /// Give a role to a column of the reference, where that differs from the file
        reference_columns: BTreeMap<Role, String>, "ROLE=NAME", r#"{ default = "bad" }"#;
        /// The sheet of a workbook
        sheet: String, "NAME", r#""2024""#;
        /// The sheet of the reference
        reference_sheet: String, "NAME", r#""Development""#;
        /// Leave out rows with an empty or NA cell, and count them
        drop_missing: bool, "", "true";
        /// This role's column holds percentages without a % sign
        percent: Vec<Role>, "ROLE", r#"["pd"]"#;
        /// The decimal mark, where 1,234 leaves it open
        decimal: Decimal, "MARK", r#""comma""#;
        /// Day or month first, where 03/04/2024 leaves it open
        date_order: DateOrder, "ORDER", r#""dmy""#;
        /// Read a plain number in a column of dates as a count of days, as Excel or SAS and Stata count them
        serial_dates: DateNumbers, "SYSTEM", r#""excel""#;
        /// A text that marks a missing cell, in the place of NA, null, #N/A and the like; '' leaves only empty cells missing
        na: Vec<String>, "TEXT", r#"["n/a", "-999"]"#;
        /// What to do with a row labelled "Total"
        totals: Totals, "ACTION", r#""drop""#;
        /// The character between cells, if it is none of , ; | and tab
        delimiter: char, "CHAR", r#""~""#;
        /// The code page, if it is none of UTF-8, UTF-16 and Windows-1252
        encoding: String, "LABEL", r#""windows-1250""#;
    }

    "Output" {
        /// Write the report as one self-contained HTML file
        html: PathBuf, "FILE", r#""report.html""#;
        /// Write the report as a workbook
        xlsx: PathBuf, "FILE", r#""report.xlsx""#;
        /// Write every result as JSON; with -, print only that
        json: PathBuf, "FILE|-", r#""report.json""#;
        /// Print every table
        verbose: bool, "", "true";
        /// Fail if a line of the summary is this bad; the shell's exit status is then 1
        fail_on: Verdict, "VERDICT", r#""red""#;
    }
}
