//! A mistake in an expression, and how it is pointed at.

/// The characters shown on each side of a mistake.
const CONTEXT: usize = 24;

#[derive(Debug)]
pub(super) struct Fault {
    /// The byte at which the mistake starts.
    at: usize,
    reason: String,
}

impl Fault {
    pub fn new(at: usize, reason: impl Into<String>) -> Self {
        Self { at, reason: reason.into() }
    }

    /// The reason, then the place: its number, and the text around it with an arrow before it.
    pub fn within(&self, text: &str) -> String {
        let (before, after) = text.split_at_checked(self.at).unwrap_or((text, ""));
        let place = before.chars().count();
        let dots = |is_cut: bool| if is_cut { "…" } else { "" };
        let shown: String = before
            .chars()
            .skip(place.saturating_sub(CONTEXT))
            .chain(['▶'])
            .chain(after.chars().take(CONTEXT))
            .collect();
        format!(
            "{} (at character {}: {}{}{})",
            self.reason,
            place + 1,
            dots(place > CONTEXT),
            shown.replace(char::is_whitespace, " "),
            dots(after.chars().nth(CONTEXT).is_some())
        )
    }
}
