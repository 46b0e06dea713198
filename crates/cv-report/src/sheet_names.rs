//! Names that Excel accepts for the sheets of one workbook.

use std::collections::HashSet;

/// Excel counts UTF-16 units.
const MAX_UNITS: usize = 31;

/// The names that are taken, in lower case, as Excel compares them.
pub(crate) struct SheetNames(HashSet<String>);

impl SheetNames {
    pub fn reserving(names: &[&str]) -> Self {
        // Excel keeps "History" for itself.
        Self(names.iter().chain(&["History"]).map(|name| folded(name)).collect())
    }

    /// A free name that is as near to the title as the rules allow.
    pub fn claim(&mut self, title: &str) -> String {
        let legal = title.replace(|c| crate::text::is_active(c) || "[]:*?/\\'".contains(c), " ");
        let legal = legal.split_whitespace().collect::<Vec<_>>().join(" ");
        let legal = if legal.is_empty() { "Sheet" } else { &legal };
        let numbered = |number: u64| {
            let ending = if number > 1 { format!(" ({number})") } else { String::new() };
            fitted(legal, MAX_UNITS - ending.len()) + &ending
        };
        (1..).map(numbered).find(|name| self.0.insert(folded(name))).unwrap_or_default()
    }
}

fn folded(name: &str) -> String {
    name.to_uppercase().to_lowercase()
}

/// Long names often differ only at the end, so the middle is what goes.
fn fitted(name: &str, units: usize) -> String {
    fn first(characters: impl Iterator<Item = char>, mut units: usize) -> Vec<char> {
        characters.map_while(|c| units.checked_sub(c.len_utf16()).map(|left| (units = left, c).1)).collect()
    }
    if name.encode_utf16().count() <= units {
        return name.to_owned();
    }
    let (head, tail) = (first(name.chars(), units - 9), first(name.chars().rev(), 8));
    head.into_iter().chain(['…']).chain(tail.into_iter().rev()).collect()
}
