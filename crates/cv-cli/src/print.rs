//! Standard output and standard error.

use std::io::{self, IsTerminal, Write};

use cv_report::{Style, printable};
use cv_run::Error;

/// Colours, if a person is looking and has not declined them.
pub fn style() -> Style {
    let is_coloured =
        io::stdout().is_terminal() && std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty());
    if is_coloured { Style::Coloured } else { Style::Plain }
}

/// Prints to standard output. A reader that has left, as `head` does, is no error.
pub fn text(text: &str) -> Result<(), Error> {
    let mut out = io::stdout().lock();
    match out.write_all(text.as_bytes()).and_then(|()| out.flush()) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            Err(Error::Output(format!("standard output: {error}")))
        }
        _ => Ok(()),
    }
}

/// Prints a warning or an error. If standard error is closed, there is nowhere left to say so.
pub fn remark(kind: &str, text: &str) {
    let _ = writeln!(io::stderr(), "{kind}: {}", printable(text));
}
