//! The patterns of `LIKE`: `%` is any text, and `_` any one character.

#[derive(Debug, Clone, PartialEq)]
pub(super) struct Pattern {
    pieces: Vec<Piece>,
    ignores_case: bool,
}

#[derive(Debug, Clone, Copy, PartialEq)]
enum Piece {
    Any,
    One,
    Exactly(char),
}

impl Pattern {
    /// The pattern of `LIKE`, in which `escape` makes the next character stand for itself.
    pub fn new(text: &str, escape: Option<char>) -> Self {
        let (mut characters, mut pieces) = (text.chars(), Vec::new());
        while let Some(c) = characters.next() {
            pieces.push(match c {
                _ if Some(c) == escape => Piece::Exactly(characters.next().unwrap_or(c)),
                '%' => Piece::Any,
                '_' => Piece::One,
                _ => Piece::Exactly(c),
            });
        }
        Self { pieces, ignores_case: false }
    }

    /// The same for `ILIKE`.
    pub fn ignoring_case(self) -> Self {
        Self { ignores_case: true, ..self }
    }

    pub fn matches(&self, text: &str) -> bool {
        let same = |a: char, b: char| a == b || self.ignores_case && a.to_lowercase().eq(b.to_lowercase());
        // Only the latest `%` ever needs another try, so the time is at most the product of the lengths.
        let (mut piece, mut rest, mut retry) = (0, text.chars(), None);
        loop {
            let mut after = rest.clone();
            match (self.pieces.get(piece), after.next()) {
                (None, None) => return true,
                (Some(Piece::Any), _) => {
                    piece += 1;
                    retry = Some((piece, rest.clone()));
                }
                (Some(Piece::One), Some(_)) => (piece, rest) = (piece + 1, after),
                (Some(&Piece::Exactly(wanted)), Some(c)) if same(wanted, c) => {
                    (piece, rest) = (piece + 1, after)
                }
                _ => {
                    let Some((next, from)) = &mut retry else { return false };
                    if from.next().is_none() {
                        return false;
                    }
                    (piece, rest) = (*next, from.clone());
                }
            }
        }
    }
}
