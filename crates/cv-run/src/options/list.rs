//! Every option. An entry here gives a flag, a configuration key, and a keyword in Python and R.

use std::collections::BTreeMap;
use std::path::PathBuf;

use cv_core::table::Role;
use cv_core::{Autocorrelation, Confidence, Correlation, Date, Direction, Probability};
use cv_io::{DateNumbers, DateOrder, Decimal, Totals};
use cv_report::Verdict;
use cv_sample::{Expression, Frequency, RecordKind, YearEnd};
use cv_suite::{
    AfterDefault, AssetClass, BlockDesign, Censoring, Coding, Criterion, GradeOrder, Link, Matching, Merging,
    Parameter, PdFloor, PdKind, Prepayment, Regularisation, Repayment, Rounding, Scaling, Sign, Timing,
    Transfer, Unseen, WeightKind, Withdrawals,
};
use serde_json::Value;

use super::declare::{options, plain};
use super::lists::{Codes, List, Pairs, Thresholds};
use super::spec::OptionSpec;
use super::typed::{Data, Typed};
use crate::command::Command;

options! {
    "Validation" {
        /// The development or an earlier sample, to compare with (pd, lgd, factors, scorecard)
        reference: Data, "FILE", r#""development.csv""#;
        /// The asset correlation
        rho: Correlation, "RHO", "0.12", [
            Pd: "The asset correlation, for tests that allow for correlated defaults",
            Ldp: "The asset correlation [default: 0.12]",
            Migration: "The asset correlation for the systemic factors [default: the one that gives them a variance of 1]",
            Capital: "The asset correlation of the loss distribution [default: the regulatory one, as in the RWA]"
        ];
        /// The systemic factor's autocorrelation
        theta: Autocorrelation, "THETA", "0.3", [
            Ldp: "The systemic factor's autocorrelation [default: 0.3]",
            Pd: "The systemic factor's autocorrelation, for the margin on the central tendency [default: 0]",
            Vasicek: "The systemic factor's autocorrelation, for the correction of bias [default: 0]"
        ];
        /// Which way the score runs
        score_direction: Direction, "DIRECTION", r#""higher-is-safer""#, [Pd, Scorecard, Lifetime];
        /// The grades from the safest: a list such as A,B,C, or `ascending` or `descending` by name [default: by mean PD]
        grade_order: GradeOrder, "ORDER", r#"["AAA", "AA", "A", "BBB", "BB", "B", "CCC"]"#, [Pd, Ldp, Migration: "The grades from the safest [default: an agency's order, or else by name]", Benchmark: "The scale that both ratings share, from the safest grade; an agency's letters need none"];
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
        years: u64, "N", "5", [Ldp, Migration: "The longest horizon of the multi-year PDs [default: 10]"];
        /// The lowest PD in the risk weights [default: none]
        pd_floor: PdFloor, "FLOOR", r#""basel3""#, [Capital];
        /// The factor on the risk weights: basel2 is 1.06 [default: none]
        scaling: Scaling, "FACTOR", r#""basel2""#, [Capital];
        /// Merge only bins that break the trend or are too small, or also neighbours that do not differ significantly [default: isotonic]
        merging: Merging, "RULE", r#""significant""#, [Factors, Scorecard];
        /// The most bins, besides those of missing and special values [default: 10]
        max_bins: u64, "N", "6", [Factors, Scorecard];
        /// A code that is no quantity, and gets a bin of its own: -999 in every factor, or age=999 in one
        special: Codes, "[FACTOR=]NUMBER", r#"[-999, "age=999"]"#, [Factors, Scorecard];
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
        /// The factor on the PDs' odds in the alternative of the optimal test [default: 2]
        alternative_pd: f64, "FACTOR", "1.5", [Pd];
        /// The asset correlation in that alternative [default: --rho]
        alternative_rho: Correlation, "RHO", "0.2", [Pd];
        /// Add what a weak ranking, and grades that do not differ, cost in RWA and in returns
        impacts: bool, "", "true", [Pd];
        /// The return that the bank prices for, after credit losses [default: 0.03]
        required_return: f64, "RATE", "0.05", [Pd];
        /// How readily overcharged customers leave [default: 500]
        elasticity: f64, "NUMBER", "100", [Pd];
        /// The share of the misranked obligors that a better model would put right [default: 0.2]
        corrected_share: Probability, "SHARE", "0.1", [Pd];
        /// Each period's default rate, or its obligors and defaults, which adds the downturn models
        default_rates: Data, "FILE", r#""history.csv""#, [Lgd];
        /// Also give the loss if only names with at least these shares of the exposure default singly
        name_share: List<Probability>, "SHARE,SHARE", "[0.001, 0.01]", [Capital];
        /// The performing facilities at the start and the end of the year: period, predicted; optional pool, missing_estimate, exposure, collateralisation, usage, undrawn, drawn, direct_ead
        portfolio: Data, "FILE", r#""portfolio.csv""#, [Lgd];
        /// The recoveries that were closed in the last year: grade, realised, expected_loss
        recoveries: Data, "FILE", r#""closed.csv""#, [Slotting];
        /// A table of grade and pd, by which the bank's PDs get the benchmark's grades
        master_scale: Data, "FILE", r#""scale.csv""#, [Benchmark];
        /// The grade for a PD that lies between two [default: nearest-log-pd]
        matching: Matching, "RULE", r#""round-up""#, [Benchmark];
        /// The discount rate a year, in place of the column eir
        discount_rate: f64, "RATE", "0.05", [Workout, Ecl];
        /// The limits put on a realised LGD [default: none]
        censoring: Censoring, "RULE", r#""at-zero""#, [Workout];
        /// Complete each open case: this share of its unrecovered exposure still comes in
        open_recovery: Probability, "SHARE", "0.2", [Workout];
        /// The years from the file's last date to that recovery [default: 1]
        recovery_delay: f64, "YEARS", "2", [Workout];
        /// Censor withdrawn ratings, or keep them as a state [default: censored]
        withdrawals: Withdrawals, "RULE", r#""state""#, [Migration];
        /// Whether a grade after a default starts a new history, or is ignored [default: new-history]
        after_default: AfterDefault, "RULE", r#""ignored""#, [Migration];
        /// How negative intensities are removed from a matrix's logarithm [default: weighted]
        regularisation: Regularisation, "RULE", r#""diagonal""#, [Migration];
        /// Leave out the generator, for a matrix that has no real logarithm
        no_generator: bool, "", "true", [Migration];
        /// The bank's PDs by age
        term_structure: Data, "FILE", r#""lifetime_pds.csv""#, [Lifetime, Ecl];
        /// What those PDs are [default: as their header says]
        pd_kind: PdKind, "KIND", r#""cumulative""#, [Lifetime, Ecl];
        /// Whether prepayment competes with default, or censors the loan [default: competing]
        prepayment: Prepayment, "RULE", r#""censored""#, [Lifetime];
        /// The ages for the tables, the AUC and the Brier score [default: up to five, evenly spaced]
        at_ages: List<u64>, "N,N", "[12, 24, 36]", [Lifetime];
        /// The periods of the term structure in a year: 1, 4 or 12
        periods_per_year: u64, "N", "12", [Ecl];
        /// When in its period a loss is discounted from [default: end]
        timing: Timing, "WHEN", r#""middle""#, [Ecl];
        /// How the exposure runs off [default: bullet]
        repayment: Repayment, "PLAN", r#""annuity""#, [Ecl];
        /// The share of the booked ECL by which the recomputed one may differ [default: 0.01]
        tolerance: f64, "SHARE", "0.02", [Ecl];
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

    "Model" {
        /// The column of the rate that the model explains
        target: String, "NAME", r#""default_rate""#, [Macro];
        /// The columns that explain it
        predictors: List<String>, "A,B", r#"["gdp", "unemployment"]"#, [Macro, Scorecard: "The risk factors, all of which are kept [default: selected step by step]"];
        /// The sign that a predictor's coefficient should have: positive or negative
        signs: Pairs<Sign>, "NAME=SIGN", r#"{ gdp = "negative" }"#, [Macro];
        /// The periods by which a predictor leads the target; repeat it for several [default: 0]
        lags: Pairs<u64>, "NAME=N", "{ gdp = [1, 2] }", [Macro];
        /// How many of the target's own earlier values the model has [default: 0]
        autoregressive: u64, "N", "1", [Macro];
        /// The scale on which the target is modelled [default: identity]
        link: Link, "LINK", r#""logit""#, [Macro];
        /// Use Newey and West's standard errors, with so many lags
        newey_west: u64, "LAGS", "4", [Macro];
        /// The last periods to forecast from the others [default: a fifth, and at most 12]
        hold_out_periods: u64, "N", "8", [Macro];
        /// The longest lag that the rival supervised index tries [default: 2]
        max_lag: u64, "N", "4", [Macro];
        /// Future paths of the predictors, by scenario
        scenarios: Data, "FILE", r#""scenarios.csv""#, [Macro];
        /// Apply this saved scorecard, in place of building one
        apply: PathBuf, "FILE", r#""card.json""#, [Scorecard];
        /// A block of risk factors; give two or more, which are fitted in turn
        block: Vec<List<String>>, "A,B", r#"[["age", "income"], ["arrears"]]"#, [Scorecard];
        /// How the blocks are joined [default: staged]
        block_design: BlockDesign, "DESIGN", r#""embedded""#, [Scorecard];
        /// What decides a step of the selection [default: marginal-information]
        criterion: Criterion, "RULE", r#""wald""#, [Scorecard];
        /// How factors enter the regression [default: woe]
        coding: Coding, "CODING", r#""dummy""#, [Scorecard];
        /// The factors are binned already, so that each distinct value is a bin
        binned: bool, "", "true", [Scorecard];
        /// The share of the obligors that is kept out of the fit [default: 0.3]
        hold_out: f64, "SHARE", "0.2", [Scorecard];
        /// The score at the base odds [default: 600]
        base_score: f64, "POINTS", "500", [Scorecard];
        /// The non-defaults to one default at that score [default: 50]
        base_odds: f64, "ODDS", "20", [Scorecard];
        /// The points that double the odds [default: 20]
        points_to_double: f64, "POINTS", "40", [Scorecard];
        /// Whether points are rounded [default: whole]
        rounding: Rounding, "RULE", r#""exact""#, [Scorecard];
        /// The points of a value that the fit never saw [default: neutral]
        unseen: Unseen, "RULE", r#""riskiest""#, [Scorecard];
        /// Show how the coefficients would shift if the bin of TO grew by this share at the cost of FROM's
        transfer: Transfer, "FACTOR:FROM:TO:GROWTH", r#""housing:own:rent:0.4""#, [Scorecard];
        /// Refit the model so often to its own predictions, to show how far it drifts [default: 0]
        rebuilds: u64, "N", "10", [Scorecard];
        /// The column of a parent's or guarantor's score, whose effect beside the score is estimated
        third_party: String, "NAME", r#""parent_score""#, [Scorecard];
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
        cohorts: Frequency, "FREQUENCY", r#""yearly""#, [Pd, Factors, Ldp, Vasicek, Migration];
        /// A snapshot counts for its own month only, and a change until the obligor's next [default: snapshots]
        records: RecordKind, "KIND", r#""changes""#, [Pd, Factors, Ldp, Vasicek, Migration: "Whether the records are snapshots or changes [default: as they look]"];
        /// The months in which a default counts [default: 12]
        horizon: u64, "MONTHS", "12", [Pd, Factors, Ldp, Vasicek, Ecl, Migration: "The months that one matrix spans [default: 12]"];
        /// The day on which the year ends [default: 12-31]
        year_end: YearEnd, "MM-DD", r#""03-31""#, [Pd, Factors, Ldp, Vasicek, Migration];
        /// A second table with id and default_date, and optionally cure_date
        default_events: Data, "FILE", r#""defaults.csv""#, [Pd, Factors, Ldp, Vasicek, Migration];
        /// Give a role to a column of the default events, where that differs from the file
        default_events_columns: BTreeMap<Role, String>, "ROLE=NAME", r#"{ id = "customer" }"#, [Pd, Factors, Ldp, Vasicek, Migration];
        /// The sheet of the default events
        default_events_sheet: String, "NAME", r#""Defaults""#, [Pd, Factors, Ldp, Vasicek, Migration];
        /// Keep the default events where this SQL condition is true
        default_events_where: Vec<Expression>, "EXPR", r#""reason <> 'technical'""#, [Pd, Factors, Ldp, Vasicek, Migration];
        /// A grade that means default; any other grade then shows a cure
        default_grade: Vec<String>, "GRADE", r#""D""#, [Pd, Factors, Ldp, Vasicek, Migration];
        /// A grade that means not rated from then on
        withdrawn_grade: Vec<String>, "GRADE", r#""NR""#, [Pd, Factors, Ldp, Vasicek, Migration];
        /// The end of the outcome data [default: the latest date in the inputs]
        observed_until: Date, "DATE", r#""2024-12-31""#, [Pd, Factors, Ldp, Vasicek, Migration];
    }

    "Input" {
        /// Give a role to a column; an empty NAME leaves the role unused
        columns: BTreeMap<Role, String>, "ROLE=NAME", r#"{ default = "bad_12m", pd = "pd_final" }"#;
        /// Give a role to a column of the reference, where that differs from the file
        reference_columns: BTreeMap<Role, String>, "ROLE=NAME", r#"{ default = "bad" }"#;
        /// Give a role to a column of the further tables, such as those of --portfolio or --scenarios
        extra_columns: BTreeMap<Role, String>, "ROLE=NAME", r#"{ predicted = "lgd_est" }"#;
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

    "Document" {
        /// The previous report as JSON, to mark findings as new, continuing or closed
        previous: PathBuf, "FILE", r#""last_year.json""#;
        /// A fact for the cover, such as the model's name or owner; the ECB's template also takes country, lei, bank and id
        model: BTreeMap<String, String>, "KEY=TEXT", r#"{ name = "Retail PD", owner = "Credit Risk Modelling" }"#;
        /// The validator's comment on the conclusion, on a finding by its id, or under a heading of its own
        comments: BTreeMap<String, String>, "KEY=TEXT", r#"{ conclusion = "We confirm the assessment." }"#;
    }

    "Output" {
        /// Write the report as one self-contained HTML file
        html: PathBuf, "FILE", r#""report.html""#;
        /// Write the report as a Word document
        docx: PathBuf, "FILE", r#""report.docx""#;
        /// Write the report as a workbook
        xlsx: PathBuf, "FILE", r#""report.xlsx""#;
        /// Write every result as JSON; with -, print only that
        json: PathBuf, "FILE|-", r#""report.json""#;
        /// Write the tables of the ECB's reporting instructions as a workbook
        ecb: PathBuf, "FILE", r#""ecb.xlsx""#, [Pd, Lgd, Slotting];
        /// The ECB's LGD template; --ecb then writes a filled copy of it
        ecb_template: PathBuf, "FILE", r#""template.xlsx""#, [Lgd];
        /// A cell of that template that the bank fills in itself, such as 1.1!G7=No
        ecb_cells: BTreeMap<String, String>, "CELL=VALUE", r#"{ "1.1!G7" = "No" }"#, [Lgd];
        /// Save the scorecard as JSON, for --apply
        save_scorecard: PathBuf, "FILE", r#""card.json""#, [Scorecard];
        /// Save the scorecard as a SQL query
        sql: PathBuf, "FILE", r#""card.sql""#, [Scorecard];
        /// Print every table
        verbose: bool, "", "true";
        /// Fail if a line of the summary is this bad; the shell's exit status is then 1
        fail_on: Verdict, "VERDICT", r#""red""#;
    }
}
