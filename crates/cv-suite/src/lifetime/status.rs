//! How each row ends.

use cv_core::table::{Role, Table};
use cv_core::{Error, Result};
use cv_lifetime::Exit;

use crate::draft::Draft;
use crate::groups::required;

const WORDS: [(Exit, &str); 3] = [
    (Exit::Open, "0 open current active performing censored"),
    (Exit::Default, "1 default defaulted chargedoff writtenoff"),
    (Exit::Prepaid, "2 prepaid prepay prepayment repaid paid paidoff fullypaid matured"),
];

pub(super) fn exits(draft: &mut Draft, table: &Table) -> Result<Vec<Exit>> {
    if let (None, Some(flags)) = (table.column(Role::Status), table.flags(Role::Default)) {
        draft.warn(
            "the file has no status, so a loan that was prepaid counts as censored, which raises the curves",
        );
        return Ok(flags.iter().map(|&flag| if flag { Exit::Default } else { Exit::Open }).collect());
    }
    let labels = required(Role::Status, table.labels(Role::Status))?;
    let exit = |name: &String| {
        let key: String = name.to_lowercase().chars().filter(|c| !" _".contains(*c)).collect();
        let key = if key.starts_with('-') { key } else { key.replace('-', "") };
        WORDS
            .iter()
            .find(|(_, words)| words.split(' ').any(|word| word == key))
            .map(|known| known.0)
            .ok_or_else(|| {
                let remedy = r#"translate it with --derive "status=CASE WHEN … THEN 'default' … END""#;
                Error::invalid("status", format!("{name:?} is none of default, prepaid and open; {remedy}"))
            })
    };
    let exits = labels.names().iter().map(exit).collect::<Result<Vec<Exit>>>()?;
    if labels.names().iter().any(|name| name.parse::<u8>().is_ok()) {
        draft.warn("the status 0 is taken as open, 1 as default and 2 as prepaid");
    }
    Ok(labels.codes().iter().map(|&code| exits[usize::from(code)]).collect())
}
