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
from ._types import Data, Path, Scalar

__all__ = [
    "DataError", "Error", "InputError", "InternalError", "OutputError", "Report", "Result", "UndefinedError",
    "UsageError", "ValidationWarning", "VerdictError", "validate_pd", "validate_lgd", "validate_ldp",
    "validate_vasicek", "validate_capital", "validate_factors", "calib", "core", "discrim", "fli", "ldp",
    "lgd", "lifetime", "mrm", "scorecard", "vasicek",
]
__version__: str

def validate_pd(
    data: Data,
    *,
    reference: Data | None = None,
    rho: float | str | None = None,
    score_direction: Literal["higher-is-riskier", "higher-is-safer"] | None = None,
    grade_order: Scalar | Iterable[Scalar] | None = None,
    asset_class: Scalar | None = None,
    lgd: float | str | None = None,
    weights: Literal["sampling", "frequency"] | None = None,
    search: Scalar | Iterable[Scalar] | None = None,
    cut_off: float | str | None = None,
    moves: Data | None = None,
    rounded: int | None = None,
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
    html: Path | None = None,
    xlsx: Path | None = None,
    json: Path | None = None,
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
        Without default or defaults, it measures stability, concentration and migration only.
        With --cohorts, records have id and period, and optionally in_default, default_date, cure_date.
    reference
        The development or an earlier sample, to compare with (pd, lgd, factors)
    rho
        The asset correlation, for tests that allow for correlated defaults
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
    html
        Write the report as one self-contained HTML file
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

def validate_lgd(
    data: Data,
    *,
    reference: Data | None = None,
    parameter: Literal["lgd", "ccf", "ead", "elbe"] | None = None,
    weights: Literal["sampling", "frequency"] | None = None,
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
    html: Path | None = None,
    xlsx: Path | None = None,
    json: Path | None = None,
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
        Without realised, it measures stability and concentration only.
    reference
        The development or an earlier sample, to compare with (pd, lgd, factors)
    parameter
        What was predicted [default: lgd]
    weights
        What the column that --column weight=NAME gives means [default: sampling]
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
    html
        Write the report as one self-contained HTML file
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
    html: Path | None = None,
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
        The development or an earlier sample, to compare with (pd, lgd, factors)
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
    html
        Write the report as one self-contained HTML file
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
    html: Path | None = None,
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
        The development or an earlier sample, to compare with (pd, lgd, factors)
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
    html
        Write the report as one self-contained HTML file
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
    html: Path | None = None,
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
        The development or an earlier sample, to compare with (pd, lgd, factors)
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
    html
        Write the report as one self-contained HTML file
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
    html: Path | None = None,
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
        The development or an earlier sample, to compare with (pd, lgd, factors)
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
    html
        Write the report as one self-contained HTML file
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
