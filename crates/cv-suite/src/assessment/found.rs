//! A cause with its signs, and the finding that words it.

use cv_report::Deficiency;

use super::causes::Cause;
use super::evidence::Sign;
use crate::Policy;
use crate::words::{listed, percent};

pub(super) struct Found<'a> {
    pub cause: Cause<'a>,
    pub title: String,
    /// Where it is and how large, if the lines do not say so.
    pub lead: String,
    pub signs: Vec<Sign<'a>>,
    pub size: Size,
}

/// The severity that an effect would have if it were certain, and the sentence that says why.
#[derive(Default, PartialEq, PartialOrd)]
pub(super) struct Size(pub u8, pub String);

impl Size {
    fn of(effect: f64, major: f64, severe: f64) -> u8 {
        2 + u8::from(effect >= major) + u8::from(effect >= severe)
    }

    pub fn of_rwa(effect: f64, policy: &Policy, words: String) -> Self {
        Self(Self::of(effect, policy.rwa_major, policy.rwa_severe), words)
    }

    /// `what` is the forecast, such as "the defaults expected in the whole portfolio".
    pub fn of_miss(miss: f64, what: &str, policy: &Policy) -> Self {
        Self(
            Self::of(miss, policy.miss_major, policy.miss_severe),
            format!("The gap is {} of {what}.", percent(miss)),
        )
    }

    pub fn of_fall(fall: f64, policy: &Policy) -> Self {
        Self(Self::of(fall, policy.auc_fall_major, policy.auc_fall_severe), String::new())
    }

    pub fn max(self, other: Self) -> Self {
        if other.0 > self.0 { other } else { self }
    }
}

impl<'a> Found<'a> {
    /// The cause, if one of its signs is strong. They are then ordered from the strongest.
    pub fn new(cause: Cause<'a>, signs: impl IntoIterator<Item = Option<Sign<'a>>>) -> Option<Self> {
        Self::of_signs(cause, signs.into_iter().flatten().collect())
    }

    fn of_signs(cause: Cause<'a>, mut signs: Vec<Sign<'a>>) -> Option<Self> {
        signs.sort_by(|a, b| {
            b.is_strong.cmp(&a.is_strong).then(a.p.unwrap_or(0.0).total_cmp(&b.p.unwrap_or(0.0)))
        });
        signs.first().filter(|sign| sign.is_strong)?;
        Some(Self { title: cause.title.to_owned(), cause, lead: String::new(), signs, size: Size::default() })
    }

    pub fn has_strong(&self, area: &str) -> bool {
        self.signs.iter().any(|sign| sign.is_strong && sign.line.area == area)
    }

    pub fn worded(&self, policy: &Policy) -> Deficiency {
        let first = &self.signs[0];
        let is_certain =
            self.signs.iter().any(|sign| sign.is_strong && sign.p.is_none_or(|p| p < policy.p_major));
        let mut others: Vec<String> = self
            .signs
            .iter()
            .filter(|sign| sign.line != first.line)
            .map(|sign| format!("“{}”", sign.line.area))
            .collect();
        others.dedup();
        let sentences = [
            self.lead.clone(),
            first.line.text.clone(),
            match others.len() {
                0 => String::new(),
                1 => format!("The summary's line on {} shows the same weakness.", others[0]),
                _ => format!("The summary's lines on {} show the same weakness.", listed(&others)),
            },
            self.size.1.clone(),
            if self.size.0 > 2 && !is_certain {
                format!(
                    "Its size alone would make it more than minor, but that needs a p-value below {}.",
                    policy.p_major
                )
            } else {
                String::new()
            },
            self.cause.next.to_owned(),
        ];
        let text: Vec<String> = sentences.into_iter().filter(|sentence| !sentence.is_empty()).collect();
        let mut ids: Vec<String> = Vec::new();
        for id in self.signs.iter().flat_map(|sign| &sign.ids) {
            if !id.is_empty() && ids.iter().all(|known| known != id) {
                ids.push((*id).to_owned());
            }
        }
        let (id, severity) =
            (self.cause.id.replace(' ', "_"), if is_certain { self.size.0.max(2) } else { 2 });
        Deficiency::new(&id, self.cause.area, severity, &self.title, text.join(" "), ids)
    }
}
