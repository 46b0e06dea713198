//! What SAS's formats say of a number.

use super::variable::Unit;

const DAYS: &str = "DATE DAY DOWNAME JULDAY JULIAN MINGUO MONNAME MONTH MONYY NENGO QTR QTRR WEEKDATE WEEKDATX \
    WEEKDAY WEEKU WEEKV WEEKW WORDDATE WORDDATX YEAR YYMON B8601DA E8601DA IS8601DA EURDFDD EURDFDE EURDFMN \
    EURDFMY EURDFWDX EURDFWKX";
/// These take a letter for their separator.
const SEPARATED_DAYS: &str = "DDMMYY MMDDYY YYMMDD MMYY YYMM YYQ YYQR";
const SECONDS: &str = "DATETIME DATEAMPM MDYAMPM DTDATE DTMONYY DTWKDATX DTYEAR DTYYQC EURDFDT B8601DN B8601DT \
    B8601DX B8601DZ B8601LX E8601DN E8601DT E8601DX E8601DZ E8601LX IS8601DN IS8601DT IS8601DZ";

/// A format's name without its width and decimals.
pub(super) fn name(format: &str) -> String {
    format.trim().trim_end_matches(|c: char| c.is_ascii_digit() || c == '.').to_ascii_uppercase()
}

pub(super) fn unit(format: &str) -> Unit {
    let (name, is_in) = (name(format), |list: &str, name: &str| list.split(' ').any(|listed| listed == name));
    let stem = name.strip_suffix(['B', 'C', 'D', 'N', 'P', 'S']).unwrap_or(&name);
    if is_in(DAYS, &name)
        || is_in(SEPARATED_DAYS, &name)
        || is_in(SEPARATED_DAYS, stem)
        || name.starts_with("NLDATE")
    {
        Unit::Time(1.0)
    } else if is_in(SECONDS, &name) || name.starts_with("NLDATM") {
        Unit::Time(86_400.0)
    } else if is_in("PERCENT PERCENTN NLPCT NLPCTI NLPCTN NLPCTP", &name) {
        Unit::Share
    } else {
        Unit::Plain
    }
}
