# Written by scripts/stubs.py.
# ruff: noqa

from collections.abc import Iterable, Mapping as _Mapping
from typing import Any, Literal

from . import calib, core, discrim, fli, ldp, lgd, lifetime, mrm, scorecard, vasicek
from ._errors import DataError
from ._errors import Error
from ._errors import InputError
from ._errors import InternalError
from ._errors import OutputError
from ._report import Report
from ._results import Result
from ._errors import UndefinedError
from ._errors import UsageError
from ._errors import ValidationWarning
from ._errors import VerdictError
from ._project import run_project
from ._types import Data, Path, Scalar

__all__ = [
    "DataError", "Error", "InputError", "InternalError", "OutputError", "Report", "Result", "UndefinedError",
    "UsageError", "ValidationWarning", "VerdictError", "run_project", "validate_pd", "validate_lgd",
    "validate_ldp", "validate_vasicek", "validate_capital", "validate_factors", "validate_slotting",
    "validate_benchmark", "validate_macro", "validate_scorecard", "validate_workout", "validate_migration",
    "validate_lifetime", "validate_ecl", "calib", "core", "discrim", "fli", "ldp", "lgd", "lifetime", "mrm",
    "scorecard", "vasicek",
]
__version__: str

def validate_pd(
    data: Data,
    *,
    reference: Data | None = None,
    rho: float | str | None = None,
    theta: float | str | None = None,
    score_direction: Literal["higher-is-riskier", "higher-is-safer"] | None = None,
    grade_order: Scalar | Iterable[Scalar] | None = None,
    asset_class: Scalar | None = None,
    lgd: float | str | None = None,
    weights: Literal["sampling", "frequency"] | None = None,
    search: Scalar | Iterable[Scalar] | None = None,
    cut_off: float | str | None = None,
    moves: Data | None = None,
    rounded: int | None = None,
    alternative_pd: float | str | None = None,
    alternative_rho: float | str | None = None,
    impacts: bool | None = None,
    required_return: float | str | None = None,
    elasticity: float | str | None = None,
    corrected_share: float | str | None = None,
    seed: int | None = None,
    thresholds: _Mapping[str, Scalar] | None = None,
    config: Path | None = None,
    where: Scalar | Iterable[Scalar] | None = None,
    derive: _Mapping[str, Scalar] | None = None,
    reference_where: Scalar | Iterable[Scalar] | None = None,
    reference_derive: _Mapping[str, Scalar] | None = None,
    write_sample: Path | None = None,
    cohorts: Literal["yearly", "quarterly", "monthly"] | None = None,
    records: Literal["snapshots", "changes"] | None = None,
    horizon: int | None = None,
    year_end: Scalar | None = None,
    default_events: Data | None = None,
    default_events_columns: _Mapping[str, Scalar] | None = None,
    default_events_sheet: Scalar | None = None,
    default_events_where: Scalar | Iterable[Scalar] | None = None,
    default_grade: Scalar | Iterable[Scalar] | None = None,
    withdrawn_grade: Scalar | Iterable[Scalar] | None = None,
    observed_until: Scalar | None = None,
    columns: _Mapping[str, Scalar] | None = None,
    reference_columns: _Mapping[str, Scalar] | None = None,
    extra_columns: _Mapping[str, Scalar] | None = None,
    sheet: Scalar | None = None,
    reference_sheet: Scalar | None = None,
    drop_missing: bool | None = None,
    percent: Scalar | Iterable[Scalar] | None = None,
    decimal: Literal["point", "comma"] | None = None,
    date_order: Literal["dmy", "mdy"] | None = None,
    serial_dates: Literal["excel", "sas"] | None = None,
    na: Scalar | Iterable[Scalar] | None = None,
    totals: Literal["drop", "keep"] | None = None,
    delimiter: Scalar | None = None,
    encoding: Scalar | None = None,
    previous: Path | None = None,
    model: _Mapping[str, Scalar] | None = None,
    comments: _Mapping[str, Scalar] | None = None,
    html: Path | None = None,
    docx: Path | None = None,
    xlsx: Path | None = None,
    json: Path | None = None,
    ecb: Path | None = None,
    verbose: bool | None = None,
    fail_on: Literal["amber", "red"] | None = None,
) -> Report:
    """Validate a PD model: discrimination, calibration, stability and the rating scale.

    Parameters
    ----------
    data
        A path, a data frame, a dict of columns, or anything with an Arrow stream. Its roles:
        Loans have default, and pd or score or grade; optional period, segment, exposure, lgd, id,
        challenger.
        Counts have grade, obligors, defaults, pd; optional period, segment, exposure, lgd.
        --column weight=NAME and --column group=NAME add weights and the groups for fairness.
        Named in the same way, outdated, transferred, deficient, overridden, technical_default and
        other_method are the ECB's flags.
        Without default or defaults, it measures stability, concentration and migration only.
        With --cohorts, records have id and period, and optionally in_default, default_date, cure_date.
    reference
        The development or an earlier sample, to compare with (pd, lgd, factors, scorecard)
    rho
        The asset correlation, for tests that allow for correlated defaults
    theta
        The systemic factor's autocorrelation, for the margin on the central tendency [default: 0]
    score_direction
        Which way the score runs
    grade_order
        The grades from the safest: a list such as A,B,C, or `ascending` or `descending` by name
        [default: by mean PD]
    asset_class
        The asset class, for the effect of underestimated PDs on RWA: corporate, mortgage, sme:SALES, …
    lgd
        One LGD for the effect on RWA, in place of a column
    weights
        What the column that --column weight=NAME gives means [default: sampling]
    search
        Search this column, alone and with the others named, for sub-populations whose PDs are too low
    cut_off
        The riskiest PD or score that is approved, to compare the groups of --column group=NAME
    moves
        Counted moves between grades, for a file without ids: period, from, to, obligors, and optionally
        default
    rounded
        The PDs or scores were rounded to this many significant digits; the AUC gets a bound on its
        error
    alternative_pd
        The factor on the PDs' odds in the alternative of the optimal test [default: 2]
    alternative_rho
        The asset correlation in that alternative [default: --rho]
    impacts
        Add what a weak ranking, and grades that do not differ, cost in RWA and in returns
    required_return
        The return that the bank prices for, after credit losses [default: 0.03]
    elasticity
        How readily overcharged customers leave [default: 500]
    corrected_share
        The share of the misranked obligors that a better model would put right [default: 0.2]
    seed
        The seed of anything simulated [default: 1]
    thresholds
        One of the policy's thresholds, such as p_red=0.001 or auc_amber=0.7
    config
        A TOML file that sets any of these options; `credit-validation config` prints one
    where
        Keep the rows where this SQL condition on the file's headers is true
    derive
        Compute a role by a SQL expression, such as "pd=pd_bp / 10000"
    reference_where
        The condition for the reference, in the place of --where; TRUE keeps every row
    reference_derive
        Compute a role of the reference, where that differs from the file
    write_sample
        Save the sample that was validated, as .csv or .parquet, with roles as headers
    cohorts
        Build cohorts from records with an id and a date, at the end of each year, quarter or month
    records
        A snapshot counts for its own month only, and a change until the obligor's next [default:
        snapshots]
    horizon
        The months in which a default counts [default: 12]
    year_end
        The day on which the year ends [default: 12-31]
    default_events
        A second table with id and default_date, and optionally cure_date
    default_events_columns
        Give a role to a column of the default events, where that differs from the file
    default_events_sheet
        The sheet of the default events
    default_events_where
        Keep the default events where this SQL condition is true
    default_grade
        A grade that means default; any other grade then shows a cure
    withdrawn_grade
        A grade that means not rated from then on
    observed_until
        The end of the outcome data [default: the latest date in the inputs]
    columns
        Give a role to a column; an empty NAME leaves the role unused
    reference_columns
        Give a role to a column of the reference, where that differs from the file
    extra_columns
        Give a role to a column of the further tables, such as those of --portfolio or --scenarios
    sheet
        The sheet of a workbook
    reference_sheet
        The sheet of the reference
    drop_missing
        Leave out rows with an empty or NA cell, and count them
    percent
        This role's column holds percentages without a % sign
    decimal
        The decimal mark, where 1,234 leaves it open
    date_order
        Day or month first, where 03/04/2024 leaves it open
    serial_dates
        Read a plain number in a column of dates as a count of days, as Excel or SAS and Stata count
        them
    na
        A text that marks a missing cell, in the place of NA, null, #N/A and the like; '' leaves only
        empty cells missing
    totals
        What to do with a row labelled "Total"
    delimiter
        The character between cells, if it is none of , ; | and tab
    encoding
        The code page, if it is none of UTF-8, UTF-16 and Windows-1252
    previous
        The previous report as JSON, to mark findings as new, continuing or closed
    model
        A fact for the cover, such as the model's name or owner; the ECB's template also takes country,
        lei, bank and id
    comments
        The validator's comment on the conclusion, on a finding by its id, or under a heading of its own
    html
        Write the report as one self-contained HTML file
    docx
        Write the report as a Word document
    xlsx
        Write the report as a workbook
    json
        Write every result as JSON; with -, print only that
    ecb
        Write the tables of the ECB's reporting instructions as a workbook
    verbose
        Print every table
    fail_on
        Fail if a line of the summary is this bad; the shell's exit status is then 1

    Returns
    -------
    Report
    """

def validate_lgd(
    data: Data,
    *,
    reference: Data | None = None,
    parameter: Literal["lgd", "ccf", "ead", "elbe", "lgd-in-default"] | None = None,
    weights: Literal["sampling", "frequency"] | None = None,
    default_rates: Data | None = None,
    portfolio: Data | None = None,
    draws: int | None = None,
    seed: int | None = None,
    thresholds: _Mapping[str, Scalar] | None = None,
    config: Path | None = None,
    where: Scalar | Iterable[Scalar] | None = None,
    derive: _Mapping[str, Scalar] | None = None,
    reference_where: Scalar | Iterable[Scalar] | None = None,
    reference_derive: _Mapping[str, Scalar] | None = None,
    write_sample: Path | None = None,
    columns: _Mapping[str, Scalar] | None = None,
    reference_columns: _Mapping[str, Scalar] | None = None,
    extra_columns: _Mapping[str, Scalar] | None = None,
    sheet: Scalar | None = None,
    reference_sheet: Scalar | None = None,
    drop_missing: bool | None = None,
    percent: Scalar | Iterable[Scalar] | None = None,
    decimal: Literal["point", "comma"] | None = None,
    date_order: Literal["dmy", "mdy"] | None = None,
    serial_dates: Literal["excel", "sas"] | None = None,
    na: Scalar | Iterable[Scalar] | None = None,
    totals: Literal["drop", "keep"] | None = None,
    delimiter: Scalar | None = None,
    encoding: Scalar | None = None,
    previous: Path | None = None,
    model: _Mapping[str, Scalar] | None = None,
    comments: _Mapping[str, Scalar] | None = None,
    html: Path | None = None,
    docx: Path | None = None,
    xlsx: Path | None = None,
    json: Path | None = None,
    ecb: Path | None = None,
    ecb_template: Path | None = None,
    ecb_cells: _Mapping[str, Scalar] | None = None,
    verbose: bool | None = None,
    fail_on: Literal["amber", "red"] | None = None,
) -> Report:
    """Backtest an LGD, CCF, EAD or ELBE model.

    Parameters
    ----------
    data
        A path, a data frame, a dict of columns, or anything with an Arrow stream. Its roles:
        predicted, realised; optional pool, period, segment, exposure, id.
        --column weight=NAME adds weights.
        Named in the same way, deficient, outlier and missing_estimate leave rows out. An LGD may also
        have without_downturn;
        an ELBE or LGD in default, years_in_default and counterpart; and a CCF, direct_ead, floored and
        undrawn.
        Without realised, it measures stability and concentration only.
    reference
        The development or an earlier sample, to compare with (pd, lgd, factors, scorecard)
    parameter
        What was predicted [default: lgd]
    weights
        What the column that --column weight=NAME gives means [default: sampling]
    default_rates
        Each period's default rate, or its obligors and defaults, which adds the downturn models
    portfolio
        The performing facilities at the start and the end of the year: period, predicted; optional
        pool, missing_estimate, exposure, collateralisation, usage, undrawn, drawn, direct_ead
    draws
        The replicates of each bootstrap [default: 1000, and none beyond 200,000 rows]
    seed
        The seed of anything simulated [default: 1]
    thresholds
        One of the policy's thresholds, such as p_red=0.001 or auc_amber=0.7
    config
        A TOML file that sets any of these options; `credit-validation config` prints one
    where
        Keep the rows where this SQL condition on the file's headers is true
    derive
        Compute a role by a SQL expression, such as "pd=pd_bp / 10000"
    reference_where
        The condition for the reference, in the place of --where; TRUE keeps every row
    reference_derive
        Compute a role of the reference, where that differs from the file
    write_sample
        Save the sample that was validated, as .csv or .parquet, with roles as headers
    columns
        Give a role to a column; an empty NAME leaves the role unused
    reference_columns
        Give a role to a column of the reference, where that differs from the file
    extra_columns
        Give a role to a column of the further tables, such as those of --portfolio or --scenarios
    sheet
        The sheet of a workbook
    reference_sheet
        The sheet of the reference
    drop_missing
        Leave out rows with an empty or NA cell, and count them
    percent
        This role's column holds percentages without a % sign
    decimal
        The decimal mark, where 1,234 leaves it open
    date_order
        Day or month first, where 03/04/2024 leaves it open
    serial_dates
        Read a plain number in a column of dates as a count of days, as Excel or SAS and Stata count
        them
    na
        A text that marks a missing cell, in the place of NA, null, #N/A and the like; '' leaves only
        empty cells missing
    totals
        What to do with a row labelled "Total"
    delimiter
        The character between cells, if it is none of , ; | and tab
    encoding
        The code page, if it is none of UTF-8, UTF-16 and Windows-1252
    previous
        The previous report as JSON, to mark findings as new, continuing or closed
    model
        A fact for the cover, such as the model's name or owner; the ECB's template also takes country,
        lei, bank and id
    comments
        The validator's comment on the conclusion, on a finding by its id, or under a heading of its own
    html
        Write the report as one self-contained HTML file
    docx
        Write the report as a Word document
    xlsx
        Write the report as a workbook
    json
        Write every result as JSON; with -, print only that
    ecb
        Write the tables of the ECB's reporting instructions as a workbook
    ecb_template
        The ECB's LGD template; --ecb then writes a filled copy of it
    ecb_cells
        A cell of that template that the bank fills in itself, such as 1.1!G7=No
    verbose
        Print every table
    fail_on
        Fail if a line of the summary is this bad; the shell's exit status is then 1

    Returns
    -------
    Report
    """

def validate_ldp(
    data: Data,
    *,
    reference: Data | None = None,
    rho: float | str | None = None,
    theta: float | str | None = None,
    grade_order: Scalar | Iterable[Scalar] | None = None,
    confidence: float | str | None = None,
    years: int | None = None,
    seed: int | None = None,
    thresholds: _Mapping[str, Scalar] | None = None,
    config: Path | None = None,
    where: Scalar | Iterable[Scalar] | None = None,
    derive: _Mapping[str, Scalar] | None = None,
    reference_where: Scalar | Iterable[Scalar] | None = None,
    reference_derive: _Mapping[str, Scalar] | None = None,
    write_sample: Path | None = None,
    cohorts: Literal["yearly", "quarterly", "monthly"] | None = None,
    records: Literal["snapshots", "changes"] | None = None,
    horizon: int | None = None,
    year_end: Scalar | None = None,
    default_events: Data | None = None,
    default_events_columns: _Mapping[str, Scalar] | None = None,
    default_events_sheet: Scalar | None = None,
    default_events_where: Scalar | Iterable[Scalar] | None = None,
    default_grade: Scalar | Iterable[Scalar] | None = None,
    withdrawn_grade: Scalar | Iterable[Scalar] | None = None,
    observed_until: Scalar | None = None,
    columns: _Mapping[str, Scalar] | None = None,
    reference_columns: _Mapping[str, Scalar] | None = None,
    extra_columns: _Mapping[str, Scalar] | None = None,
    sheet: Scalar | None = None,
    reference_sheet: Scalar | None = None,
    drop_missing: bool | None = None,
    percent: Scalar | Iterable[Scalar] | None = None,
    decimal: Literal["point", "comma"] | None = None,
    date_order: Literal["dmy", "mdy"] | None = None,
    serial_dates: Literal["excel", "sas"] | None = None,
    na: Scalar | Iterable[Scalar] | None = None,
    totals: Literal["drop", "keep"] | None = None,
    delimiter: Scalar | None = None,
    encoding: Scalar | None = None,
    previous: Path | None = None,
    model: _Mapping[str, Scalar] | None = None,
    comments: _Mapping[str, Scalar] | None = None,
    html: Path | None = None,
    docx: Path | None = None,
    xlsx: Path | None = None,
    json: Path | None = None,
    verbose: bool | None = None,
    fail_on: Literal["amber", "red"] | None = None,
) -> Report:
    """Bound the PDs of a portfolio with few defaults.

    Parameters
    ----------
    data
        A path, a data frame, a dict of columns, or anything with an Arrow stream. Its roles:
        grade, obligors, defaults; optional period, pd.
        With period the file is a panel, counted each year. Without, it is a cohort followed for
        --years.
    reference
        The development or an earlier sample, to compare with (pd, lgd, factors, scorecard)
    rho
        The asset correlation [default: 0.12]
    theta
        The systemic factor's autocorrelation [default: 0.3]
    grade_order
        The grades from the safest: a list such as A,B,C, or `ascending` or `descending` by name
        [default: by mean PD]
    confidence
        The level of the bounds [default: 0.75]
    years
        For how many years a cohort was followed [default: 1]
    seed
        The seed of anything simulated [default: 1]
    thresholds
        One of the policy's thresholds, such as p_red=0.001 or auc_amber=0.7
    config
        A TOML file that sets any of these options; `credit-validation config` prints one
    where
        Keep the rows where this SQL condition on the file's headers is true
    derive
        Compute a role by a SQL expression, such as "pd=pd_bp / 10000"
    reference_where
        The condition for the reference, in the place of --where; TRUE keeps every row
    reference_derive
        Compute a role of the reference, where that differs from the file
    write_sample
        Save the sample that was validated, as .csv or .parquet, with roles as headers
    cohorts
        Build cohorts from records with an id and a date, at the end of each year, quarter or month
    records
        A snapshot counts for its own month only, and a change until the obligor's next [default:
        snapshots]
    horizon
        The months in which a default counts [default: 12]
    year_end
        The day on which the year ends [default: 12-31]
    default_events
        A second table with id and default_date, and optionally cure_date
    default_events_columns
        Give a role to a column of the default events, where that differs from the file
    default_events_sheet
        The sheet of the default events
    default_events_where
        Keep the default events where this SQL condition is true
    default_grade
        A grade that means default; any other grade then shows a cure
    withdrawn_grade
        A grade that means not rated from then on
    observed_until
        The end of the outcome data [default: the latest date in the inputs]
    columns
        Give a role to a column; an empty NAME leaves the role unused
    reference_columns
        Give a role to a column of the reference, where that differs from the file
    extra_columns
        Give a role to a column of the further tables, such as those of --portfolio or --scenarios
    sheet
        The sheet of a workbook
    reference_sheet
        The sheet of the reference
    drop_missing
        Leave out rows with an empty or NA cell, and count them
    percent
        This role's column holds percentages without a % sign
    decimal
        The decimal mark, where 1,234 leaves it open
    date_order
        Day or month first, where 03/04/2024 leaves it open
    serial_dates
        Read a plain number in a column of dates as a count of days, as Excel or SAS and Stata count
        them
    na
        A text that marks a missing cell, in the place of NA, null, #N/A and the like; '' leaves only
        empty cells missing
    totals
        What to do with a row labelled "Total"
    delimiter
        The character between cells, if it is none of , ; | and tab
    encoding
        The code page, if it is none of UTF-8, UTF-16 and Windows-1252
    previous
        The previous report as JSON, to mark findings as new, continuing or closed
    model
        A fact for the cover, such as the model's name or owner; the ECB's template also takes country,
        lei, bank and id
    comments
        The validator's comment on the conclusion, on a finding by its id, or under a heading of its own
    html
        Write the report as one self-contained HTML file
    docx
        Write the report as a Word document
    xlsx
        Write the report as a workbook
    json
        Write every result as JSON; with -, print only that
    verbose
        Print every table
    fail_on
        Fail if a line of the summary is this bad; the shell's exit status is then 1

    Returns
    -------
    Report
    """

def validate_vasicek(
    data: Data,
    *,
    reference: Data | None = None,
    theta: float | str | None = None,
    seed: int | None = None,
    thresholds: _Mapping[str, Scalar] | None = None,
    config: Path | None = None,
    where: Scalar | Iterable[Scalar] | None = None,
    derive: _Mapping[str, Scalar] | None = None,
    reference_where: Scalar | Iterable[Scalar] | None = None,
    reference_derive: _Mapping[str, Scalar] | None = None,
    write_sample: Path | None = None,
    cohorts: Literal["yearly", "quarterly", "monthly"] | None = None,
    records: Literal["snapshots", "changes"] | None = None,
    horizon: int | None = None,
    year_end: Scalar | None = None,
    default_events: Data | None = None,
    default_events_columns: _Mapping[str, Scalar] | None = None,
    default_events_sheet: Scalar | None = None,
    default_events_where: Scalar | Iterable[Scalar] | None = None,
    default_grade: Scalar | Iterable[Scalar] | None = None,
    withdrawn_grade: Scalar | Iterable[Scalar] | None = None,
    observed_until: Scalar | None = None,
    columns: _Mapping[str, Scalar] | None = None,
    reference_columns: _Mapping[str, Scalar] | None = None,
    extra_columns: _Mapping[str, Scalar] | None = None,
    sheet: Scalar | None = None,
    reference_sheet: Scalar | None = None,
    drop_missing: bool | None = None,
    percent: Scalar | Iterable[Scalar] | None = None,
    decimal: Literal["point", "comma"] | None = None,
    date_order: Literal["dmy", "mdy"] | None = None,
    serial_dates: Literal["excel", "sas"] | None = None,
    na: Scalar | Iterable[Scalar] | None = None,
    totals: Literal["drop", "keep"] | None = None,
    delimiter: Scalar | None = None,
    encoding: Scalar | None = None,
    previous: Path | None = None,
    model: _Mapping[str, Scalar] | None = None,
    comments: _Mapping[str, Scalar] | None = None,
    html: Path | None = None,
    docx: Path | None = None,
    xlsx: Path | None = None,
    json: Path | None = None,
    verbose: bool | None = None,
    fail_on: Literal["amber", "red"] | None = None,
) -> Report:
    """Fit the one-factor model to a history of default rates.

    Parameters
    ----------
    data
        A path, a data frame, a dict of columns, or anything with an Arrow stream. Its roles:
        period, and default_rate or obligors with defaults.
    reference
        The development or an earlier sample, to compare with (pd, lgd, factors, scorecard)
    theta
        The systemic factor's autocorrelation, for the correction of bias [default: 0]
    seed
        The seed of anything simulated [default: 1]
    thresholds
        One of the policy's thresholds, such as p_red=0.001 or auc_amber=0.7
    config
        A TOML file that sets any of these options; `credit-validation config` prints one
    where
        Keep the rows where this SQL condition on the file's headers is true
    derive
        Compute a role by a SQL expression, such as "pd=pd_bp / 10000"
    reference_where
        The condition for the reference, in the place of --where; TRUE keeps every row
    reference_derive
        Compute a role of the reference, where that differs from the file
    write_sample
        Save the sample that was validated, as .csv or .parquet, with roles as headers
    cohorts
        Build cohorts from records with an id and a date, at the end of each year, quarter or month
    records
        A snapshot counts for its own month only, and a change until the obligor's next [default:
        snapshots]
    horizon
        The months in which a default counts [default: 12]
    year_end
        The day on which the year ends [default: 12-31]
    default_events
        A second table with id and default_date, and optionally cure_date
    default_events_columns
        Give a role to a column of the default events, where that differs from the file
    default_events_sheet
        The sheet of the default events
    default_events_where
        Keep the default events where this SQL condition is true
    default_grade
        A grade that means default; any other grade then shows a cure
    withdrawn_grade
        A grade that means not rated from then on
    observed_until
        The end of the outcome data [default: the latest date in the inputs]
    columns
        Give a role to a column; an empty NAME leaves the role unused
    reference_columns
        Give a role to a column of the reference, where that differs from the file
    extra_columns
        Give a role to a column of the further tables, such as those of --portfolio or --scenarios
    sheet
        The sheet of a workbook
    reference_sheet
        The sheet of the reference
    drop_missing
        Leave out rows with an empty or NA cell, and count them
    percent
        This role's column holds percentages without a % sign
    decimal
        The decimal mark, where 1,234 leaves it open
    date_order
        Day or month first, where 03/04/2024 leaves it open
    serial_dates
        Read a plain number in a column of dates as a count of days, as Excel or SAS and Stata count
        them
    na
        A text that marks a missing cell, in the place of NA, null, #N/A and the like; '' leaves only
        empty cells missing
    totals
        What to do with a row labelled "Total"
    delimiter
        The character between cells, if it is none of , ; | and tab
    encoding
        The code page, if it is none of UTF-8, UTF-16 and Windows-1252
    previous
        The previous report as JSON, to mark findings as new, continuing or closed
    model
        A fact for the cover, such as the model's name or owner; the ECB's template also takes country,
        lei, bank and id
    comments
        The validator's comment on the conclusion, on a finding by its id, or under a heading of its own
    html
        Write the report as one self-contained HTML file
    docx
        Write the report as a Word document
    xlsx
        Write the report as a workbook
    json
        Write every result as JSON; with -, print only that
    verbose
        Print every table
    fail_on
        Fail if a line of the summary is this bad; the shell's exit status is then 1

    Returns
    -------
    Report
    """

def validate_capital(
    data: Data,
    *,
    reference: Data | None = None,
    rho: float | str | None = None,
    asset_class: Scalar | None = None,
    lgd: float | str | None = None,
    pd_floor: Literal["none", "basel2", "basel3"] | None = None,
    scaling: Literal["none", "basel2"] | None = None,
    name_share: Scalar | Iterable[Scalar] | None = None,
    draws: int | None = None,
    seed: int | None = None,
    thresholds: _Mapping[str, Scalar] | None = None,
    config: Path | None = None,
    where: Scalar | Iterable[Scalar] | None = None,
    derive: _Mapping[str, Scalar] | None = None,
    reference_where: Scalar | Iterable[Scalar] | None = None,
    reference_derive: _Mapping[str, Scalar] | None = None,
    write_sample: Path | None = None,
    columns: _Mapping[str, Scalar] | None = None,
    reference_columns: _Mapping[str, Scalar] | None = None,
    extra_columns: _Mapping[str, Scalar] | None = None,
    sheet: Scalar | None = None,
    reference_sheet: Scalar | None = None,
    drop_missing: bool | None = None,
    percent: Scalar | Iterable[Scalar] | None = None,
    decimal: Literal["point", "comma"] | None = None,
    date_order: Literal["dmy", "mdy"] | None = None,
    serial_dates: Literal["excel", "sas"] | None = None,
    na: Scalar | Iterable[Scalar] | None = None,
    totals: Literal["drop", "keep"] | None = None,
    delimiter: Scalar | None = None,
    encoding: Scalar | None = None,
    previous: Path | None = None,
    model: _Mapping[str, Scalar] | None = None,
    comments: _Mapping[str, Scalar] | None = None,
    html: Path | None = None,
    docx: Path | None = None,
    xlsx: Path | None = None,
    json: Path | None = None,
    verbose: bool | None = None,
    fail_on: Literal["amber", "red"] | None = None,
) -> Report:
    """Compute IRB risk-weighted assets, and the tail loss with name concentration.

    Parameters
    ----------
    data
        A path, a data frame, a dict of columns, or anything with an Arrow stream. Its roles:
        pd, exposure; optional lgd, maturity, asset_class, id, period. Each row is one name.
        --column elbe=NAME gives the expected loss of the rows in default, whose pd is 1.
    reference
        The development or an earlier sample, to compare with (pd, lgd, factors, scorecard)
    rho
        The asset correlation of the loss distribution [default: the regulatory one, as in the RWA]
    asset_class
        One asset class for all rows, in place of a column: mortgage, sme:SALES, … [default: corporate]
    lgd
        One LGD for all rows, in place of a column
    pd_floor
        The lowest PD in the risk weights [default: none]
    scaling
        The factor on the risk weights: basel2 is 1.06 [default: none]
    name_share
        Also give the loss if only names with at least these shares of the exposure default singly
    draws
        The simulated years [default: 100,000, falling to 2,000 for a million rows]
    seed
        The seed of anything simulated [default: 1]
    thresholds
        One of the policy's thresholds, such as p_red=0.001 or auc_amber=0.7
    config
        A TOML file that sets any of these options; `credit-validation config` prints one
    where
        Keep the rows where this SQL condition on the file's headers is true
    derive
        Compute a role by a SQL expression, such as "pd=pd_bp / 10000"
    reference_where
        The condition for the reference, in the place of --where; TRUE keeps every row
    reference_derive
        Compute a role of the reference, where that differs from the file
    write_sample
        Save the sample that was validated, as .csv or .parquet, with roles as headers
    columns
        Give a role to a column; an empty NAME leaves the role unused
    reference_columns
        Give a role to a column of the reference, where that differs from the file
    extra_columns
        Give a role to a column of the further tables, such as those of --portfolio or --scenarios
    sheet
        The sheet of a workbook
    reference_sheet
        The sheet of the reference
    drop_missing
        Leave out rows with an empty or NA cell, and count them
    percent
        This role's column holds percentages without a % sign
    decimal
        The decimal mark, where 1,234 leaves it open
    date_order
        Day or month first, where 03/04/2024 leaves it open
    serial_dates
        Read a plain number in a column of dates as a count of days, as Excel or SAS and Stata count
        them
    na
        A text that marks a missing cell, in the place of NA, null, #N/A and the like; '' leaves only
        empty cells missing
    totals
        What to do with a row labelled "Total"
    delimiter
        The character between cells, if it is none of , ; | and tab
    encoding
        The code page, if it is none of UTF-8, UTF-16 and Windows-1252
    previous
        The previous report as JSON, to mark findings as new, continuing or closed
    model
        A fact for the cover, such as the model's name or owner; the ECB's template also takes country,
        lei, bank and id
    comments
        The validator's comment on the conclusion, on a finding by its id, or under a heading of its own
    html
        Write the report as one self-contained HTML file
    docx
        Write the report as a Word document
    xlsx
        Write the report as a workbook
    json
        Write every result as JSON; with -, print only that
    verbose
        Print every table
    fail_on
        Fail if a line of the summary is this bad; the shell's exit status is then 1

    Returns
    -------
    Report
    """

def validate_factors(
    data: Data,
    *,
    reference: Data | None = None,
    merging: Literal["isotonic", "significant"] | None = None,
    max_bins: int | None = None,
    special: Scalar | Iterable[Scalar] | None = None,
    weights: Literal["sampling", "frequency"] | None = None,
    seed: int | None = None,
    thresholds: _Mapping[str, Scalar] | None = None,
    config: Path | None = None,
    where: Scalar | Iterable[Scalar] | None = None,
    derive: _Mapping[str, Scalar] | None = None,
    reference_where: Scalar | Iterable[Scalar] | None = None,
    reference_derive: _Mapping[str, Scalar] | None = None,
    write_sample: Path | None = None,
    cohorts: Literal["yearly", "quarterly", "monthly"] | None = None,
    records: Literal["snapshots", "changes"] | None = None,
    horizon: int | None = None,
    year_end: Scalar | None = None,
    default_events: Data | None = None,
    default_events_columns: _Mapping[str, Scalar] | None = None,
    default_events_sheet: Scalar | None = None,
    default_events_where: Scalar | Iterable[Scalar] | None = None,
    default_grade: Scalar | Iterable[Scalar] | None = None,
    withdrawn_grade: Scalar | Iterable[Scalar] | None = None,
    observed_until: Scalar | None = None,
    columns: _Mapping[str, Scalar] | None = None,
    reference_columns: _Mapping[str, Scalar] | None = None,
    extra_columns: _Mapping[str, Scalar] | None = None,
    sheet: Scalar | None = None,
    reference_sheet: Scalar | None = None,
    drop_missing: bool | None = None,
    percent: Scalar | Iterable[Scalar] | None = None,
    decimal: Literal["point", "comma"] | None = None,
    date_order: Literal["dmy", "mdy"] | None = None,
    serial_dates: Literal["excel", "sas"] | None = None,
    na: Scalar | Iterable[Scalar] | None = None,
    totals: Literal["drop", "keep"] | None = None,
    delimiter: Scalar | None = None,
    encoding: Scalar | None = None,
    previous: Path | None = None,
    model: _Mapping[str, Scalar] | None = None,
    comments: _Mapping[str, Scalar] | None = None,
    html: Path | None = None,
    docx: Path | None = None,
    xlsx: Path | None = None,
    json: Path | None = None,
    verbose: bool | None = None,
    fail_on: Literal["amber", "red"] | None = None,
) -> Report:
    """Bin each risk factor, and measure its strength and stability.

    Parameters
    ----------
    data
        A path, a data frame, a dict of columns, or anything with an Arrow stream. Its roles:
        default; optional id and period. Every other column is a risk factor.
        --column weight=NAME adds weights.
        Without default, it measures stability and data quality only.
    reference
        The development or an earlier sample, to compare with (pd, lgd, factors, scorecard)
    merging
        Merge only bins that break the trend or are too small, or also neighbours that do not differ
        significantly [default: isotonic]
    max_bins
        The most bins, besides those of missing and special values [default: 10]
    special
        A code that is no quantity, and gets a bin of its own: -999 in every factor, or age=999 in one
    weights
        What the column that --column weight=NAME gives means [default: sampling]
    seed
        The seed of anything simulated [default: 1]
    thresholds
        One of the policy's thresholds, such as p_red=0.001 or auc_amber=0.7
    config
        A TOML file that sets any of these options; `credit-validation config` prints one
    where
        Keep the rows where this SQL condition on the file's headers is true
    derive
        Compute a role by a SQL expression, such as "pd=pd_bp / 10000"
    reference_where
        The condition for the reference, in the place of --where; TRUE keeps every row
    reference_derive
        Compute a role of the reference, where that differs from the file
    write_sample
        Save the sample that was validated, as .csv or .parquet, with roles as headers
    cohorts
        Build cohorts from records with an id and a date, at the end of each year, quarter or month
    records
        A snapshot counts for its own month only, and a change until the obligor's next [default:
        snapshots]
    horizon
        The months in which a default counts [default: 12]
    year_end
        The day on which the year ends [default: 12-31]
    default_events
        A second table with id and default_date, and optionally cure_date
    default_events_columns
        Give a role to a column of the default events, where that differs from the file
    default_events_sheet
        The sheet of the default events
    default_events_where
        Keep the default events where this SQL condition is true
    default_grade
        A grade that means default; any other grade then shows a cure
    withdrawn_grade
        A grade that means not rated from then on
    observed_until
        The end of the outcome data [default: the latest date in the inputs]
    columns
        Give a role to a column; an empty NAME leaves the role unused
    reference_columns
        Give a role to a column of the reference, where that differs from the file
    extra_columns
        Give a role to a column of the further tables, such as those of --portfolio or --scenarios
    sheet
        The sheet of a workbook
    reference_sheet
        The sheet of the reference
    drop_missing
        Leave out rows with an empty or NA cell, and count them
    percent
        This role's column holds percentages without a % sign
    decimal
        The decimal mark, where 1,234 leaves it open
    date_order
        Day or month first, where 03/04/2024 leaves it open
    serial_dates
        Read a plain number in a column of dates as a count of days, as Excel or SAS and Stata count
        them
    na
        A text that marks a missing cell, in the place of NA, null, #N/A and the like; '' leaves only
        empty cells missing
    totals
        What to do with a row labelled "Total"
    delimiter
        The character between cells, if it is none of , ; | and tab
    encoding
        The code page, if it is none of UTF-8, UTF-16 and Windows-1252
    previous
        The previous report as JSON, to mark findings as new, continuing or closed
    model
        A fact for the cover, such as the model's name or owner; the ECB's template also takes country,
        lei, bank and id
    comments
        The validator's comment on the conclusion, on a finding by its id, or under a heading of its own
    html
        Write the report as one self-contained HTML file
    docx
        Write the report as a Word document
    xlsx
        Write the report as a workbook
    json
        Write every result as JSON; with -, print only that
    verbose
        Print every table
    fail_on
        Fail if a line of the summary is this bad; the shell's exit status is then 1

    Returns
    -------
    Report
    """

def validate_slotting(
    data: Data,
    *,
    reference: Data | None = None,
    recoveries: Data | None = None,
    seed: int | None = None,
    thresholds: _Mapping[str, Scalar] | None = None,
    config: Path | None = None,
    where: Scalar | Iterable[Scalar] | None = None,
    derive: _Mapping[str, Scalar] | None = None,
    reference_where: Scalar | Iterable[Scalar] | None = None,
    reference_derive: _Mapping[str, Scalar] | None = None,
    write_sample: Path | None = None,
    columns: _Mapping[str, Scalar] | None = None,
    reference_columns: _Mapping[str, Scalar] | None = None,
    extra_columns: _Mapping[str, Scalar] | None = None,
    sheet: Scalar | None = None,
    reference_sheet: Scalar | None = None,
    drop_missing: bool | None = None,
    percent: Scalar | Iterable[Scalar] | None = None,
    decimal: Literal["point", "comma"] | None = None,
    date_order: Literal["dmy", "mdy"] | None = None,
    serial_dates: Literal["excel", "sas"] | None = None,
    na: Scalar | Iterable[Scalar] | None = None,
    totals: Literal["drop", "keep"] | None = None,
    delimiter: Scalar | None = None,
    encoding: Scalar | None = None,
    previous: Path | None = None,
    model: _Mapping[str, Scalar] | None = None,
    comments: _Mapping[str, Scalar] | None = None,
    html: Path | None = None,
    docx: Path | None = None,
    xlsx: Path | None = None,
    json: Path | None = None,
    ecb: Path | None = None,
    verbose: bool | None = None,
    fail_on: Literal["amber", "red"] | None = None,
) -> Report:
    """Backtest the slots of specialised lending, and check tenors and migration.

    Parameters
    ----------
    data
        A path, a data frame, a dict of columns, or anything with an Arrow stream. Its roles:
        id, period, grade (the slot, 1 to 5), default; optional maturity, exposure, other_method.
        The rows at the end of the last year leave default empty. The recoveries have grade, realised,
        expected_loss.
    reference
        The development or an earlier sample, to compare with (pd, lgd, factors, scorecard)
    recoveries
        The recoveries that were closed in the last year: grade, realised, expected_loss
    seed
        The seed of anything simulated [default: 1]
    thresholds
        One of the policy's thresholds, such as p_red=0.001 or auc_amber=0.7
    config
        A TOML file that sets any of these options; `credit-validation config` prints one
    where
        Keep the rows where this SQL condition on the file's headers is true
    derive
        Compute a role by a SQL expression, such as "pd=pd_bp / 10000"
    reference_where
        The condition for the reference, in the place of --where; TRUE keeps every row
    reference_derive
        Compute a role of the reference, where that differs from the file
    write_sample
        Save the sample that was validated, as .csv or .parquet, with roles as headers
    columns
        Give a role to a column; an empty NAME leaves the role unused
    reference_columns
        Give a role to a column of the reference, where that differs from the file
    extra_columns
        Give a role to a column of the further tables, such as those of --portfolio or --scenarios
    sheet
        The sheet of a workbook
    reference_sheet
        The sheet of the reference
    drop_missing
        Leave out rows with an empty or NA cell, and count them
    percent
        This role's column holds percentages without a % sign
    decimal
        The decimal mark, where 1,234 leaves it open
    date_order
        Day or month first, where 03/04/2024 leaves it open
    serial_dates
        Read a plain number in a column of dates as a count of days, as Excel or SAS and Stata count
        them
    na
        A text that marks a missing cell, in the place of NA, null, #N/A and the like; '' leaves only
        empty cells missing
    totals
        What to do with a row labelled "Total"
    delimiter
        The character between cells, if it is none of , ; | and tab
    encoding
        The code page, if it is none of UTF-8, UTF-16 and Windows-1252
    previous
        The previous report as JSON, to mark findings as new, continuing or closed
    model
        A fact for the cover, such as the model's name or owner; the ECB's template also takes country,
        lei, bank and id
    comments
        The validator's comment on the conclusion, on a finding by its id, or under a heading of its own
    html
        Write the report as one self-contained HTML file
    docx
        Write the report as a Word document
    xlsx
        Write the report as a workbook
    json
        Write every result as JSON; with -, print only that
    ecb
        Write the tables of the ECB's reporting instructions as a workbook
    verbose
        Print every table
    fail_on
        Fail if a line of the summary is this bad; the shell's exit status is then 1

    Returns
    -------
    Report
    """

def validate_benchmark(
    data: Data,
    *,
    reference: Data | None = None,
    grade_order: Scalar | Iterable[Scalar] | None = None,
    master_scale: Data | None = None,
    matching: Literal["nearest-log-pd", "nearest-pd", "round-up"] | None = None,
    seed: int | None = None,
    thresholds: _Mapping[str, Scalar] | None = None,
    config: Path | None = None,
    where: Scalar | Iterable[Scalar] | None = None,
    derive: _Mapping[str, Scalar] | None = None,
    reference_where: Scalar | Iterable[Scalar] | None = None,
    reference_derive: _Mapping[str, Scalar] | None = None,
    write_sample: Path | None = None,
    columns: _Mapping[str, Scalar] | None = None,
    reference_columns: _Mapping[str, Scalar] | None = None,
    extra_columns: _Mapping[str, Scalar] | None = None,
    sheet: Scalar | None = None,
    reference_sheet: Scalar | None = None,
    drop_missing: bool | None = None,
    percent: Scalar | Iterable[Scalar] | None = None,
    decimal: Literal["point", "comma"] | None = None,
    date_order: Literal["dmy", "mdy"] | None = None,
    serial_dates: Literal["excel", "sas"] | None = None,
    na: Scalar | Iterable[Scalar] | None = None,
    totals: Literal["drop", "keep"] | None = None,
    delimiter: Scalar | None = None,
    encoding: Scalar | None = None,
    previous: Path | None = None,
    model: _Mapping[str, Scalar] | None = None,
    comments: _Mapping[str, Scalar] | None = None,
    html: Path | None = None,
    docx: Path | None = None,
    xlsx: Path | None = None,
    json: Path | None = None,
    verbose: bool | None = None,
    fail_on: Literal["amber", "red"] | None = None,
) -> Report:
    """Compare ratings with an agency's or a peer's.

    Parameters
    ----------
    data
        A path, a data frame, a dict of columns, or anything with an Arrow stream. Its roles:
        internal, external; or pd, external with --master-scale; optional id, period, segment, rater,
        challenger.
        A peer group has id, rater, pd; optional period.
    reference
        The development or an earlier sample, to compare with (pd, lgd, factors, scorecard)
    grade_order
        The scale that both ratings share, from the safest grade; an agency's letters need none
    master_scale
        A table of grade and pd, by which the bank's PDs get the benchmark's grades
    matching
        The grade for a PD that lies between two [default: nearest-log-pd]
    seed
        The seed of anything simulated [default: 1]
    thresholds
        One of the policy's thresholds, such as p_red=0.001 or auc_amber=0.7
    config
        A TOML file that sets any of these options; `credit-validation config` prints one
    where
        Keep the rows where this SQL condition on the file's headers is true
    derive
        Compute a role by a SQL expression, such as "pd=pd_bp / 10000"
    reference_where
        The condition for the reference, in the place of --where; TRUE keeps every row
    reference_derive
        Compute a role of the reference, where that differs from the file
    write_sample
        Save the sample that was validated, as .csv or .parquet, with roles as headers
    columns
        Give a role to a column; an empty NAME leaves the role unused
    reference_columns
        Give a role to a column of the reference, where that differs from the file
    extra_columns
        Give a role to a column of the further tables, such as those of --portfolio or --scenarios
    sheet
        The sheet of a workbook
    reference_sheet
        The sheet of the reference
    drop_missing
        Leave out rows with an empty or NA cell, and count them
    percent
        This role's column holds percentages without a % sign
    decimal
        The decimal mark, where 1,234 leaves it open
    date_order
        Day or month first, where 03/04/2024 leaves it open
    serial_dates
        Read a plain number in a column of dates as a count of days, as Excel or SAS and Stata count
        them
    na
        A text that marks a missing cell, in the place of NA, null, #N/A and the like; '' leaves only
        empty cells missing
    totals
        What to do with a row labelled "Total"
    delimiter
        The character between cells, if it is none of , ; | and tab
    encoding
        The code page, if it is none of UTF-8, UTF-16 and Windows-1252
    previous
        The previous report as JSON, to mark findings as new, continuing or closed
    model
        A fact for the cover, such as the model's name or owner; the ECB's template also takes country,
        lei, bank and id
    comments
        The validator's comment on the conclusion, on a finding by its id, or under a heading of its own
    html
        Write the report as one self-contained HTML file
    docx
        Write the report as a Word document
    xlsx
        Write the report as a workbook
    json
        Write every result as JSON; with -, print only that
    verbose
        Print every table
    fail_on
        Fail if a line of the summary is this bad; the shell's exit status is then 1

    Returns
    -------
    Report
    """

def validate_macro(
    data: Data,
    *,
    reference: Data | None = None,
    seed: int | None = None,
    thresholds: _Mapping[str, Scalar] | None = None,
    config: Path | None = None,
    target: Scalar | None = None,
    predictors: Scalar | Iterable[Scalar] | None = None,
    signs: _Mapping[str, Scalar] | None = None,
    lags: _Mapping[str, Scalar] | None = None,
    autoregressive: int | None = None,
    link: Literal["identity", "logit", "probit"] | None = None,
    newey_west: int | None = None,
    hold_out_periods: int | None = None,
    max_lag: int | None = None,
    scenarios: Data | None = None,
    where: Scalar | Iterable[Scalar] | None = None,
    derive: _Mapping[str, Scalar] | None = None,
    reference_where: Scalar | Iterable[Scalar] | None = None,
    reference_derive: _Mapping[str, Scalar] | None = None,
    write_sample: Path | None = None,
    columns: _Mapping[str, Scalar] | None = None,
    reference_columns: _Mapping[str, Scalar] | None = None,
    extra_columns: _Mapping[str, Scalar] | None = None,
    sheet: Scalar | None = None,
    reference_sheet: Scalar | None = None,
    drop_missing: bool | None = None,
    percent: Scalar | Iterable[Scalar] | None = None,
    decimal: Literal["point", "comma"] | None = None,
    date_order: Literal["dmy", "mdy"] | None = None,
    serial_dates: Literal["excel", "sas"] | None = None,
    na: Scalar | Iterable[Scalar] | None = None,
    totals: Literal["drop", "keep"] | None = None,
    delimiter: Scalar | None = None,
    encoding: Scalar | None = None,
    previous: Path | None = None,
    model: _Mapping[str, Scalar] | None = None,
    comments: _Mapping[str, Scalar] | None = None,
    html: Path | None = None,
    docx: Path | None = None,
    xlsx: Path | None = None,
    json: Path | None = None,
    verbose: bool | None = None,
    fail_on: Literal["amber", "red"] | None = None,
) -> Report:
    """Test a forward-looking regression, and forecast it under scenarios.

    Parameters
    ----------
    data
        A path, a data frame, a dict of columns, or anything with an Arrow stream. Its roles:
        One row for each period; optional period. --target and --predictors name the other columns.
        The scenarios have scenario and the predictors; optional period, weight.
    reference
        The development or an earlier sample, to compare with (pd, lgd, factors, scorecard)
    seed
        The seed of anything simulated [default: 1]
    thresholds
        One of the policy's thresholds, such as p_red=0.001 or auc_amber=0.7
    config
        A TOML file that sets any of these options; `credit-validation config` prints one
    target
        The column of the rate that the model explains
    predictors
        The columns that explain it
    signs
        The sign that a predictor's coefficient should have: positive or negative
    lags
        The periods by which a predictor leads the target; repeat it for several [default: 0]
    autoregressive
        How many of the target's own earlier values the model has [default: 0]
    link
        The scale on which the target is modelled [default: identity]
    newey_west
        Use Newey and West's standard errors, with so many lags
    hold_out_periods
        The last periods to forecast from the others [default: a fifth, and at most 12]
    max_lag
        The longest lag that the rival supervised index tries [default: 2]
    scenarios
        Future paths of the predictors, by scenario
    where
        Keep the rows where this SQL condition on the file's headers is true
    derive
        Compute a role by a SQL expression, such as "pd=pd_bp / 10000"
    reference_where
        The condition for the reference, in the place of --where; TRUE keeps every row
    reference_derive
        Compute a role of the reference, where that differs from the file
    write_sample
        Save the sample that was validated, as .csv or .parquet, with roles as headers
    columns
        Give a role to a column; an empty NAME leaves the role unused
    reference_columns
        Give a role to a column of the reference, where that differs from the file
    extra_columns
        Give a role to a column of the further tables, such as those of --portfolio or --scenarios
    sheet
        The sheet of a workbook
    reference_sheet
        The sheet of the reference
    drop_missing
        Leave out rows with an empty or NA cell, and count them
    percent
        This role's column holds percentages without a % sign
    decimal
        The decimal mark, where 1,234 leaves it open
    date_order
        Day or month first, where 03/04/2024 leaves it open
    serial_dates
        Read a plain number in a column of dates as a count of days, as Excel or SAS and Stata count
        them
    na
        A text that marks a missing cell, in the place of NA, null, #N/A and the like; '' leaves only
        empty cells missing
    totals
        What to do with a row labelled "Total"
    delimiter
        The character between cells, if it is none of , ; | and tab
    encoding
        The code page, if it is none of UTF-8, UTF-16 and Windows-1252
    previous
        The previous report as JSON, to mark findings as new, continuing or closed
    model
        A fact for the cover, such as the model's name or owner; the ECB's template also takes country,
        lei, bank and id
    comments
        The validator's comment on the conclusion, on a finding by its id, or under a heading of its own
    html
        Write the report as one self-contained HTML file
    docx
        Write the report as a Word document
    xlsx
        Write the report as a workbook
    json
        Write every result as JSON; with -, print only that
    verbose
        Print every table
    fail_on
        Fail if a line of the summary is this bad; the shell's exit status is then 1

    Returns
    -------
    Report
    """

def validate_scorecard(
    data: Data,
    *,
    reference: Data | None = None,
    score_direction: Literal["higher-is-riskier", "higher-is-safer"] | None = None,
    merging: Literal["isotonic", "significant"] | None = None,
    max_bins: int | None = None,
    special: Scalar | Iterable[Scalar] | None = None,
    seed: int | None = None,
    thresholds: _Mapping[str, Scalar] | None = None,
    config: Path | None = None,
    predictors: Scalar | Iterable[Scalar] | None = None,
    apply: Path | None = None,
    block: Scalar | Iterable[Scalar] | None = None,
    block_design: Literal["staged", "embedded", "ensemble"] | None = None,
    criterion: Literal["marginal-information", "likelihood-ratio", "wald"] | None = None,
    coding: Literal["woe", "dummy", "nested-dummy"] | None = None,
    binned: bool | None = None,
    hold_out: float | str | None = None,
    base_score: float | str | None = None,
    base_odds: float | str | None = None,
    points_to_double: float | str | None = None,
    rounding: Literal["whole", "exact"] | None = None,
    unseen: Literal["neutral", "riskiest", "refuse"] | None = None,
    transfer: Scalar | None = None,
    rebuilds: int | None = None,
    third_party: Scalar | None = None,
    where: Scalar | Iterable[Scalar] | None = None,
    derive: _Mapping[str, Scalar] | None = None,
    reference_where: Scalar | Iterable[Scalar] | None = None,
    reference_derive: _Mapping[str, Scalar] | None = None,
    write_sample: Path | None = None,
    columns: _Mapping[str, Scalar] | None = None,
    reference_columns: _Mapping[str, Scalar] | None = None,
    extra_columns: _Mapping[str, Scalar] | None = None,
    sheet: Scalar | None = None,
    reference_sheet: Scalar | None = None,
    drop_missing: bool | None = None,
    percent: Scalar | Iterable[Scalar] | None = None,
    decimal: Literal["point", "comma"] | None = None,
    date_order: Literal["dmy", "mdy"] | None = None,
    serial_dates: Literal["excel", "sas"] | None = None,
    na: Scalar | Iterable[Scalar] | None = None,
    totals: Literal["drop", "keep"] | None = None,
    delimiter: Scalar | None = None,
    encoding: Scalar | None = None,
    previous: Path | None = None,
    model: _Mapping[str, Scalar] | None = None,
    comments: _Mapping[str, Scalar] | None = None,
    html: Path | None = None,
    docx: Path | None = None,
    xlsx: Path | None = None,
    json: Path | None = None,
    save_scorecard: Path | None = None,
    sql: Path | None = None,
    verbose: bool | None = None,
    fail_on: Literal["amber", "red"] | None = None,
) -> Report:
    """Rebuild a scorecard, test it on held-out rows, and save or apply it.

    Parameters
    ----------
    data
        A path, a data frame, a dict of columns, or anything with an Arrow stream. Its roles:
        default; optional id, period, and the bank's pd or score. Every other column is a risk factor.
    reference
        The development or an earlier sample, to compare with (pd, lgd, factors, scorecard)
    score_direction
        Which way the score runs
    merging
        Merge only bins that break the trend or are too small, or also neighbours that do not differ
        significantly [default: isotonic]
    max_bins
        The most bins, besides those of missing and special values [default: 10]
    special
        A code that is no quantity, and gets a bin of its own: -999 in every factor, or age=999 in one
    seed
        The seed of anything simulated [default: 1]
    thresholds
        One of the policy's thresholds, such as p_red=0.001 or auc_amber=0.7
    config
        A TOML file that sets any of these options; `credit-validation config` prints one
    predictors
        The risk factors, all of which are kept [default: selected step by step]
    apply
        Apply this saved scorecard, in place of building one
    block
        A block of risk factors; give two or more, which are fitted in turn
    block_design
        How the blocks are joined [default: staged]
    criterion
        What decides a step of the selection [default: marginal-information]
    coding
        How factors enter the regression [default: woe]
    binned
        The factors are binned already, so that each distinct value is a bin
    hold_out
        The share of the obligors that is kept out of the fit [default: 0.3]
    base_score
        The score at the base odds [default: 600]
    base_odds
        The non-defaults to one default at that score [default: 50]
    points_to_double
        The points that double the odds [default: 20]
    rounding
        Whether points are rounded [default: whole]
    unseen
        The points of a value that the fit never saw [default: neutral]
    transfer
        Show how the coefficients would shift if the bin of TO grew by this share at the cost of FROM's
    rebuilds
        Refit the model so often to its own predictions, to show how far it drifts [default: 0]
    third_party
        The column of a parent's or guarantor's score, whose effect beside the score is estimated
    where
        Keep the rows where this SQL condition on the file's headers is true
    derive
        Compute a role by a SQL expression, such as "pd=pd_bp / 10000"
    reference_where
        The condition for the reference, in the place of --where; TRUE keeps every row
    reference_derive
        Compute a role of the reference, where that differs from the file
    write_sample
        Save the sample that was validated, as .csv or .parquet, with roles as headers
    columns
        Give a role to a column; an empty NAME leaves the role unused
    reference_columns
        Give a role to a column of the reference, where that differs from the file
    extra_columns
        Give a role to a column of the further tables, such as those of --portfolio or --scenarios
    sheet
        The sheet of a workbook
    reference_sheet
        The sheet of the reference
    drop_missing
        Leave out rows with an empty or NA cell, and count them
    percent
        This role's column holds percentages without a % sign
    decimal
        The decimal mark, where 1,234 leaves it open
    date_order
        Day or month first, where 03/04/2024 leaves it open
    serial_dates
        Read a plain number in a column of dates as a count of days, as Excel or SAS and Stata count
        them
    na
        A text that marks a missing cell, in the place of NA, null, #N/A and the like; '' leaves only
        empty cells missing
    totals
        What to do with a row labelled "Total"
    delimiter
        The character between cells, if it is none of , ; | and tab
    encoding
        The code page, if it is none of UTF-8, UTF-16 and Windows-1252
    previous
        The previous report as JSON, to mark findings as new, continuing or closed
    model
        A fact for the cover, such as the model's name or owner; the ECB's template also takes country,
        lei, bank and id
    comments
        The validator's comment on the conclusion, on a finding by its id, or under a heading of its own
    html
        Write the report as one self-contained HTML file
    docx
        Write the report as a Word document
    xlsx
        Write the report as a workbook
    json
        Write every result as JSON; with -, print only that
    save_scorecard
        Save the scorecard as JSON, for --apply
    sql
        Save the scorecard as a SQL query
    verbose
        Print every table
    fail_on
        Fail if a line of the summary is this bad; the shell's exit status is then 1

    Returns
    -------
    Report
    """

def validate_workout(
    data: Data,
    *,
    reference: Data | None = None,
    discount_rate: float | str | None = None,
    censoring: Literal["none", "at-zero", "at-zero-and-one"] | None = None,
    open_recovery: float | str | None = None,
    recovery_delay: float | str | None = None,
    seed: int | None = None,
    thresholds: _Mapping[str, Scalar] | None = None,
    config: Path | None = None,
    where: Scalar | Iterable[Scalar] | None = None,
    derive: _Mapping[str, Scalar] | None = None,
    reference_where: Scalar | Iterable[Scalar] | None = None,
    reference_derive: _Mapping[str, Scalar] | None = None,
    write_sample: Path | None = None,
    columns: _Mapping[str, Scalar] | None = None,
    reference_columns: _Mapping[str, Scalar] | None = None,
    extra_columns: _Mapping[str, Scalar] | None = None,
    sheet: Scalar | None = None,
    reference_sheet: Scalar | None = None,
    drop_missing: bool | None = None,
    percent: Scalar | Iterable[Scalar] | None = None,
    decimal: Literal["point", "comma"] | None = None,
    date_order: Literal["dmy", "mdy"] | None = None,
    serial_dates: Literal["excel", "sas"] | None = None,
    na: Scalar | Iterable[Scalar] | None = None,
    totals: Literal["drop", "keep"] | None = None,
    delimiter: Scalar | None = None,
    encoding: Scalar | None = None,
    previous: Path | None = None,
    model: _Mapping[str, Scalar] | None = None,
    comments: _Mapping[str, Scalar] | None = None,
    html: Path | None = None,
    docx: Path | None = None,
    xlsx: Path | None = None,
    json: Path | None = None,
    verbose: bool | None = None,
    fail_on: Literal["amber", "red"] | None = None,
) -> Report:
    """Compute realised LGDs from cash flows.

    Parameters
    ----------
    data
        A path, a data frame, a dict of columns, or anything with an Arrow stream. Its roles:
        id, default_date, exposure, date, cash_flow; optional closed, eir, segment, pool, predicted.
        A file of spread and pd, with optional id and maturity, gets the implied market LGD.
    reference
        The development or an earlier sample, to compare with (pd, lgd, factors, scorecard)
    discount_rate
        The discount rate a year, in place of the column eir
    censoring
        The limits put on a realised LGD [default: none]
    open_recovery
        Complete each open case: this share of its unrecovered exposure still comes in
    recovery_delay
        The years from the file's last date to that recovery [default: 1]
    seed
        The seed of anything simulated [default: 1]
    thresholds
        One of the policy's thresholds, such as p_red=0.001 or auc_amber=0.7
    config
        A TOML file that sets any of these options; `credit-validation config` prints one
    where
        Keep the rows where this SQL condition on the file's headers is true
    derive
        Compute a role by a SQL expression, such as "pd=pd_bp / 10000"
    reference_where
        The condition for the reference, in the place of --where; TRUE keeps every row
    reference_derive
        Compute a role of the reference, where that differs from the file
    write_sample
        Save the sample that was validated, as .csv or .parquet, with roles as headers
    columns
        Give a role to a column; an empty NAME leaves the role unused
    reference_columns
        Give a role to a column of the reference, where that differs from the file
    extra_columns
        Give a role to a column of the further tables, such as those of --portfolio or --scenarios
    sheet
        The sheet of a workbook
    reference_sheet
        The sheet of the reference
    drop_missing
        Leave out rows with an empty or NA cell, and count them
    percent
        This role's column holds percentages without a % sign
    decimal
        The decimal mark, where 1,234 leaves it open
    date_order
        Day or month first, where 03/04/2024 leaves it open
    serial_dates
        Read a plain number in a column of dates as a count of days, as Excel or SAS and Stata count
        them
    na
        A text that marks a missing cell, in the place of NA, null, #N/A and the like; '' leaves only
        empty cells missing
    totals
        What to do with a row labelled "Total"
    delimiter
        The character between cells, if it is none of , ; | and tab
    encoding
        The code page, if it is none of UTF-8, UTF-16 and Windows-1252
    previous
        The previous report as JSON, to mark findings as new, continuing or closed
    model
        A fact for the cover, such as the model's name or owner; the ECB's template also takes country,
        lei, bank and id
    comments
        The validator's comment on the conclusion, on a finding by its id, or under a heading of its own
    html
        Write the report as one self-contained HTML file
    docx
        Write the report as a Word document
    xlsx
        Write the report as a workbook
    json
        Write every result as JSON; with -, print only that
    verbose
        Print every table
    fail_on
        Fail if a line of the summary is this bad; the shell's exit status is then 1

    Returns
    -------
    Report
    """

def validate_migration(
    data: Data,
    *,
    reference: Data | None = None,
    rho: float | str | None = None,
    grade_order: Scalar | Iterable[Scalar] | None = None,
    years: int | None = None,
    withdrawals: Literal["censored", "state"] | None = None,
    after_default: Literal["new-history", "ignored"] | None = None,
    regularisation: Literal["weighted", "diagonal"] | None = None,
    no_generator: bool | None = None,
    seed: int | None = None,
    thresholds: _Mapping[str, Scalar] | None = None,
    config: Path | None = None,
    where: Scalar | Iterable[Scalar] | None = None,
    derive: _Mapping[str, Scalar] | None = None,
    reference_where: Scalar | Iterable[Scalar] | None = None,
    reference_derive: _Mapping[str, Scalar] | None = None,
    write_sample: Path | None = None,
    cohorts: Literal["yearly", "quarterly", "monthly"] | None = None,
    records: Literal["snapshots", "changes"] | None = None,
    horizon: int | None = None,
    year_end: Scalar | None = None,
    default_events: Data | None = None,
    default_events_columns: _Mapping[str, Scalar] | None = None,
    default_events_sheet: Scalar | None = None,
    default_events_where: Scalar | Iterable[Scalar] | None = None,
    default_grade: Scalar | Iterable[Scalar] | None = None,
    withdrawn_grade: Scalar | Iterable[Scalar] | None = None,
    observed_until: Scalar | None = None,
    columns: _Mapping[str, Scalar] | None = None,
    reference_columns: _Mapping[str, Scalar] | None = None,
    extra_columns: _Mapping[str, Scalar] | None = None,
    sheet: Scalar | None = None,
    reference_sheet: Scalar | None = None,
    drop_missing: bool | None = None,
    percent: Scalar | Iterable[Scalar] | None = None,
    decimal: Literal["point", "comma"] | None = None,
    date_order: Literal["dmy", "mdy"] | None = None,
    serial_dates: Literal["excel", "sas"] | None = None,
    na: Scalar | Iterable[Scalar] | None = None,
    totals: Literal["drop", "keep"] | None = None,
    delimiter: Scalar | None = None,
    encoding: Scalar | None = None,
    previous: Path | None = None,
    model: _Mapping[str, Scalar] | None = None,
    comments: _Mapping[str, Scalar] | None = None,
    html: Path | None = None,
    docx: Path | None = None,
    xlsx: Path | None = None,
    json: Path | None = None,
    verbose: bool | None = None,
    fail_on: Literal["amber", "red"] | None = None,
) -> Report:
    """Estimate rating migration and multi-year PDs, and test the Markov chain.

    Parameters
    ----------
    data
        A path, a data frame, a dict of columns, or anything with an Arrow stream. Its roles:
        Records have id, period, grade; optional in_default, default_date, cure_date.
        Pairs have from, to; optional period, obligors, default. A matrix has a column for each state.
    reference
        The development or an earlier sample, to compare with (pd, lgd, factors, scorecard)
    rho
        The asset correlation for the systemic factors [default: the one that gives them a variance of
        1]
    grade_order
        The grades from the safest [default: an agency's order, or else by name]
    years
        The longest horizon of the multi-year PDs [default: 10]
    withdrawals
        Censor withdrawn ratings, or keep them as a state [default: censored]
    after_default
        Whether a grade after a default starts a new history, or is ignored [default: new-history]
    regularisation
        How negative intensities are removed from a matrix's logarithm [default: weighted]
    no_generator
        Leave out the generator, for a matrix that has no real logarithm
    seed
        The seed of anything simulated [default: 1]
    thresholds
        One of the policy's thresholds, such as p_red=0.001 or auc_amber=0.7
    config
        A TOML file that sets any of these options; `credit-validation config` prints one
    where
        Keep the rows where this SQL condition on the file's headers is true
    derive
        Compute a role by a SQL expression, such as "pd=pd_bp / 10000"
    reference_where
        The condition for the reference, in the place of --where; TRUE keeps every row
    reference_derive
        Compute a role of the reference, where that differs from the file
    write_sample
        Save the sample that was validated, as .csv or .parquet, with roles as headers
    cohorts
        Build cohorts from records with an id and a date, at the end of each year, quarter or month
    records
        Whether the records are snapshots or changes [default: as they look]
    horizon
        The months that one matrix spans [default: 12]
    year_end
        The day on which the year ends [default: 12-31]
    default_events
        A second table with id and default_date, and optionally cure_date
    default_events_columns
        Give a role to a column of the default events, where that differs from the file
    default_events_sheet
        The sheet of the default events
    default_events_where
        Keep the default events where this SQL condition is true
    default_grade
        A grade that means default; any other grade then shows a cure
    withdrawn_grade
        A grade that means not rated from then on
    observed_until
        The end of the outcome data [default: the latest date in the inputs]
    columns
        Give a role to a column; an empty NAME leaves the role unused
    reference_columns
        Give a role to a column of the reference, where that differs from the file
    extra_columns
        Give a role to a column of the further tables, such as those of --portfolio or --scenarios
    sheet
        The sheet of a workbook
    reference_sheet
        The sheet of the reference
    drop_missing
        Leave out rows with an empty or NA cell, and count them
    percent
        This role's column holds percentages without a % sign
    decimal
        The decimal mark, where 1,234 leaves it open
    date_order
        Day or month first, where 03/04/2024 leaves it open
    serial_dates
        Read a plain number in a column of dates as a count of days, as Excel or SAS and Stata count
        them
    na
        A text that marks a missing cell, in the place of NA, null, #N/A and the like; '' leaves only
        empty cells missing
    totals
        What to do with a row labelled "Total"
    delimiter
        The character between cells, if it is none of , ; | and tab
    encoding
        The code page, if it is none of UTF-8, UTF-16 and Windows-1252
    previous
        The previous report as JSON, to mark findings as new, continuing or closed
    model
        A fact for the cover, such as the model's name or owner; the ECB's template also takes country,
        lei, bank and id
    comments
        The validator's comment on the conclusion, on a finding by its id, or under a heading of its own
    html
        Write the report as one self-contained HTML file
    docx
        Write the report as a Word document
    xlsx
        Write the report as a workbook
    json
        Write every result as JSON; with -, print only that
    verbose
        Print every table
    fail_on
        Fail if a line of the summary is this bad; the shell's exit status is then 1

    Returns
    -------
    Report
    """

def validate_lifetime(
    data: Data,
    *,
    reference: Data | None = None,
    score_direction: Literal["higher-is-riskier", "higher-is-safer"] | None = None,
    term_structure: Data | None = None,
    pd_kind: Literal["conditional", "marginal", "cumulative", "incidence"] | None = None,
    prepayment: Literal["competing", "censored"] | None = None,
    at_ages: Scalar | Iterable[Scalar] | None = None,
    seed: int | None = None,
    thresholds: _Mapping[str, Scalar] | None = None,
    config: Path | None = None,
    where: Scalar | Iterable[Scalar] | None = None,
    derive: _Mapping[str, Scalar] | None = None,
    reference_where: Scalar | Iterable[Scalar] | None = None,
    reference_derive: _Mapping[str, Scalar] | None = None,
    write_sample: Path | None = None,
    columns: _Mapping[str, Scalar] | None = None,
    reference_columns: _Mapping[str, Scalar] | None = None,
    extra_columns: _Mapping[str, Scalar] | None = None,
    sheet: Scalar | None = None,
    reference_sheet: Scalar | None = None,
    drop_missing: bool | None = None,
    percent: Scalar | Iterable[Scalar] | None = None,
    decimal: Literal["point", "comma"] | None = None,
    date_order: Literal["dmy", "mdy"] | None = None,
    serial_dates: Literal["excel", "sas"] | None = None,
    na: Scalar | Iterable[Scalar] | None = None,
    totals: Literal["drop", "keep"] | None = None,
    delimiter: Scalar | None = None,
    encoding: Scalar | None = None,
    previous: Path | None = None,
    model: _Mapping[str, Scalar] | None = None,
    comments: _Mapping[str, Scalar] | None = None,
    html: Path | None = None,
    docx: Path | None = None,
    xlsx: Path | None = None,
    json: Path | None = None,
    verbose: bool | None = None,
    fail_on: Literal["amber", "red"] | None = None,
) -> Report:
    """Estimate cumulative default by age, and test a lifetime PD term structure.

    Parameters
    ----------
    data
        A path, a data frame, a dict of columns, or anything with an Arrow stream. Its roles:
        age, and status (default, prepaid or open) or default; optional id, entry, grade, segment,
        vintage, pd, score.
        The term structure has age, pd; optional id, grade, segment, vintage.
    reference
        The development or an earlier sample, to compare with (pd, lgd, factors, scorecard)
    score_direction
        Which way the score runs
    term_structure
        The bank's PDs by age
    pd_kind
        What those PDs are [default: as their header says]
    prepayment
        Whether prepayment competes with default, or censors the loan [default: competing]
    at_ages
        The ages for the tables, the AUC and the Brier score [default: up to five, evenly spaced]
    seed
        The seed of anything simulated [default: 1]
    thresholds
        One of the policy's thresholds, such as p_red=0.001 or auc_amber=0.7
    config
        A TOML file that sets any of these options; `credit-validation config` prints one
    where
        Keep the rows where this SQL condition on the file's headers is true
    derive
        Compute a role by a SQL expression, such as "pd=pd_bp / 10000"
    reference_where
        The condition for the reference, in the place of --where; TRUE keeps every row
    reference_derive
        Compute a role of the reference, where that differs from the file
    write_sample
        Save the sample that was validated, as .csv or .parquet, with roles as headers
    columns
        Give a role to a column; an empty NAME leaves the role unused
    reference_columns
        Give a role to a column of the reference, where that differs from the file
    extra_columns
        Give a role to a column of the further tables, such as those of --portfolio or --scenarios
    sheet
        The sheet of a workbook
    reference_sheet
        The sheet of the reference
    drop_missing
        Leave out rows with an empty or NA cell, and count them
    percent
        This role's column holds percentages without a % sign
    decimal
        The decimal mark, where 1,234 leaves it open
    date_order
        Day or month first, where 03/04/2024 leaves it open
    serial_dates
        Read a plain number in a column of dates as a count of days, as Excel or SAS and Stata count
        them
    na
        A text that marks a missing cell, in the place of NA, null, #N/A and the like; '' leaves only
        empty cells missing
    totals
        What to do with a row labelled "Total"
    delimiter
        The character between cells, if it is none of , ; | and tab
    encoding
        The code page, if it is none of UTF-8, UTF-16 and Windows-1252
    previous
        The previous report as JSON, to mark findings as new, continuing or closed
    model
        A fact for the cover, such as the model's name or owner; the ECB's template also takes country,
        lei, bank and id
    comments
        The validator's comment on the conclusion, on a finding by its id, or under a heading of its own
    html
        Write the report as one self-contained HTML file
    docx
        Write the report as a Word document
    xlsx
        Write the report as a workbook
    json
        Write every result as JSON; with -, print only that
    verbose
        Print every table
    fail_on
        Fail if a line of the summary is this bad; the shell's exit status is then 1

    Returns
    -------
    Report
    """

def validate_ecl(
    data: Data,
    *,
    reference: Data | None = None,
    discount_rate: float | str | None = None,
    term_structure: Data | None = None,
    pd_kind: Literal["conditional", "marginal", "cumulative", "incidence"] | None = None,
    periods_per_year: int | None = None,
    timing: Literal["end", "middle"] | None = None,
    repayment: Literal["bullet", "linear", "annuity"] | None = None,
    tolerance: float | str | None = None,
    seed: int | None = None,
    thresholds: _Mapping[str, Scalar] | None = None,
    config: Path | None = None,
    where: Scalar | Iterable[Scalar] | None = None,
    derive: _Mapping[str, Scalar] | None = None,
    reference_where: Scalar | Iterable[Scalar] | None = None,
    reference_derive: _Mapping[str, Scalar] | None = None,
    write_sample: Path | None = None,
    horizon: int | None = None,
    columns: _Mapping[str, Scalar] | None = None,
    reference_columns: _Mapping[str, Scalar] | None = None,
    extra_columns: _Mapping[str, Scalar] | None = None,
    sheet: Scalar | None = None,
    reference_sheet: Scalar | None = None,
    drop_missing: bool | None = None,
    percent: Scalar | Iterable[Scalar] | None = None,
    decimal: Literal["point", "comma"] | None = None,
    date_order: Literal["dmy", "mdy"] | None = None,
    serial_dates: Literal["excel", "sas"] | None = None,
    na: Scalar | Iterable[Scalar] | None = None,
    totals: Literal["drop", "keep"] | None = None,
    delimiter: Scalar | None = None,
    encoding: Scalar | None = None,
    previous: Path | None = None,
    model: _Mapping[str, Scalar] | None = None,
    comments: _Mapping[str, Scalar] | None = None,
    html: Path | None = None,
    docx: Path | None = None,
    xlsx: Path | None = None,
    json: Path | None = None,
    verbose: bool | None = None,
    fail_on: Literal["amber", "red"] | None = None,
) -> Report:
    """Backtest IFRS 9 staging, recompute the expected credit loss, and compare it with losses.

    Parameters
    ----------
    data
        A path, a data frame, a dict of columns, or anything with an Arrow stream. Its roles:
        Staging needs id, period, stage; the ECL needs stage, exposure, lgd, eir; losses need ecl, loss.
        The term structure has age, pd; optional id, grade, segment, scenario, weight, lgd, exposure.
    reference
        The development or an earlier sample, to compare with (pd, lgd, factors, scorecard)
    discount_rate
        The discount rate a year, in place of the column eir
    term_structure
        The bank's PDs by age
    pd_kind
        What those PDs are [default: as their header says]
    periods_per_year
        The periods of the term structure in a year: 1, 4 or 12
    timing
        When in its period a loss is discounted from [default: end]
    repayment
        How the exposure runs off [default: bullet]
    tolerance
        The share of the booked ECL by which the recomputed one may differ [default: 0.01]
    seed
        The seed of anything simulated [default: 1]
    thresholds
        One of the policy's thresholds, such as p_red=0.001 or auc_amber=0.7
    config
        A TOML file that sets any of these options; `credit-validation config` prints one
    where
        Keep the rows where this SQL condition on the file's headers is true
    derive
        Compute a role by a SQL expression, such as "pd=pd_bp / 10000"
    reference_where
        The condition for the reference, in the place of --where; TRUE keeps every row
    reference_derive
        Compute a role of the reference, where that differs from the file
    write_sample
        Save the sample that was validated, as .csv or .parquet, with roles as headers
    horizon
        The months in which a default counts [default: 12]
    columns
        Give a role to a column; an empty NAME leaves the role unused
    reference_columns
        Give a role to a column of the reference, where that differs from the file
    extra_columns
        Give a role to a column of the further tables, such as those of --portfolio or --scenarios
    sheet
        The sheet of a workbook
    reference_sheet
        The sheet of the reference
    drop_missing
        Leave out rows with an empty or NA cell, and count them
    percent
        This role's column holds percentages without a % sign
    decimal
        The decimal mark, where 1,234 leaves it open
    date_order
        Day or month first, where 03/04/2024 leaves it open
    serial_dates
        Read a plain number in a column of dates as a count of days, as Excel or SAS and Stata count
        them
    na
        A text that marks a missing cell, in the place of NA, null, #N/A and the like; '' leaves only
        empty cells missing
    totals
        What to do with a row labelled "Total"
    delimiter
        The character between cells, if it is none of , ; | and tab
    encoding
        The code page, if it is none of UTF-8, UTF-16 and Windows-1252
    previous
        The previous report as JSON, to mark findings as new, continuing or closed
    model
        A fact for the cover, such as the model's name or owner; the ECB's template also takes country,
        lei, bank and id
    comments
        The validator's comment on the conclusion, on a finding by its id, or under a heading of its own
    html
        Write the report as one self-contained HTML file
    docx
        Write the report as a Word document
    xlsx
        Write the report as a workbook
    json
        Write every result as JSON; with -, print only that
    verbose
        Print every table
    fail_on
        Fail if a line of the summary is this bad; the shell's exit status is then 1

    Returns
    -------
    Report
    """
