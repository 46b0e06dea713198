//! All that is settled before the first row of a file is read, and shared by the threads that read it.

use std::sync::atomic::AtomicBool;

use crate::error::Error;
use crate::header::Layout;
use crate::hints::Hints;
use crate::markers::Markers;
use crate::options::Decimal;
use crate::settings::Settings;

pub(crate) struct Plan<'a> {
    pub settings: &'a Settings,
    pub layout: Layout,
    pub markers: Markers,
    pub hints: Hints,
    /// The decimal mark that the format suggests where no cell shows one.
    pub usual: Option<Decimal>,
    /// The parts of a folder, each with the rows before it. Lines are numbered through all of them.
    pub parts: Vec<(u64, String)>,
    /// By slot: whether a risk factor is known to have too many values to be categories. It only saves time.
    pub is_continuous: Vec<AtomicBool>,
}

impl<'a> Plan<'a> {
    /// For delimited text.
    pub fn of_text(settings: &'a Settings, layout: Layout, usual: Option<Decimal>) -> Self {
        let is_continuous = layout.slots.iter().map(|_| AtomicBool::new(false)).collect();
        let (markers, hints) = (settings.markers.clone(), Hints::new(&layout));
        Self { settings, layout, markers, hints, usual, parts: Vec::new(), is_continuous }
    }

    /// For a format whose cells have types.
    pub fn typed(settings: &'a Settings, layout: Layout) -> Self {
        Self { markers: settings.markers.typed(), ..Self::of_text(settings, layout, Some(Decimal::Point)) }
    }

    fn part(&self, line: u64) -> Option<(u64, &str)> {
        self.parts.iter().rfind(|(before, _)| *before < line).map(|(before, name)| (line - before, &name[..]))
    }

    /// Moves an error from a line of the folder to the row of its part.
    pub fn locate(&self, error: Error) -> Error {
        match error.line.and_then(|line| self.part(line)) {
            Some((line, name)) if error.path.is_empty() => Error { line: Some(line), ..error }.in_file(name),
            _ => error,
        }
    }

    /// A line in words.
    pub fn place(&self, line: u64) -> String {
        self.part(line).map_or(format!("line {line}"), |(line, name)| format!("line {line} of {name}"))
    }
}
