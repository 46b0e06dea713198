//! The outline that the HTML page, the Word document and the workbook share: the conclusion, then the
//! [body](Report::body), then the inputs and settings.

use std::borrow::Cow;

use cv_core::table::Source;

use crate::assessment::assessment_in_words;
use crate::text::capitalised;
use crate::{Block, Cell, Grid, Report, Section, Unit, Verdict};

/// The key of the validator's comment on the whole.
const CONCLUSION: &str = "conclusion";

pub(crate) const LIGHTS: &str = "Green means that there is no evidence of a weakness, which on thin data is no proof of strength. \
    Amber means some evidence, and red strong evidence, by the thresholds under “Inputs and settings”. Info is not judged.";

impl Report {
    /// The model's name if it has one, and otherwise the title.
    pub(crate) fn heading(&self) -> &str {
        self.model.get("name").unwrap_or(&self.title)
    }

    /// The model's other facts, each with its label.
    pub(crate) fn facts(&self) -> Vec<(String, &str)> {
        let facts = self.model.iter().filter(|(key, _)| *key != "name");
        facts.map(|(key, value)| (capitalised(&key.replace('_', " ")), value.as_str())).collect()
    }

    /// The proposed assessment in a sentence; none if the report has not been assessed.
    pub(crate) fn proposal(&self) -> Option<String> {
        let open = self.findings.as_ref()?.iter().filter(|finding| finding.is_open());
        let titles: Vec<String> =
            open.map(|finding| format!(" {} ({}).", finding.title, finding.weight())).collect();
        let step = match self.assessment {
            Some(step) => format!("The proposed assessment is {step} on the ECB's scale of 1 to 4: {}.", assessment_in_words(step)),
            None if titles.is_empty() && self.verdict() < Verdict::Green => return None,
            None => "No assessment is proposed, as this report does not test a model's predictions against outcomes.".to_owned(),
        };
        Some(step + &titles.concat())
    }

    /// A sentence on the amber and red lines that are part of no open finding.
    fn warnings_without_finding(&self) -> Option<String> {
        let shown: Vec<&String> = self
            .findings
            .as_ref()?
            .iter()
            .filter(|finding| finding.is_open())
            .flat_map(|finding| &finding.based_on)
            .collect();
        let is_shown = |id: &String| shown.iter().any(|shown| shown.starts_with(id.as_str()));
        let alone = self
            .summary
            .iter()
            .filter(|line| line.verdict > Verdict::Green && !line.based_on.iter().any(is_shown));
        let alone: Vec<String> = alone.map(|line| format!("{} ({})", line.area, line.verdict)).collect();
        (!alone.is_empty()).then(|| format!("These lines of the summary fall short of the policy's evidence for a finding, and should be watched: {}.", alone.join(", ")))
    }

    /// The paragraphs that open the conclusion.
    pub(crate) fn opinion(&self) -> Vec<String> {
        let caveat = "This is a proposal, made by the policy's rules from the statistical tests alone. It is for the validator to confirm.";
        let comment =
            self.comments.get(CONCLUSION).map(|comment| format!("The validator's comment: {comment}"));
        [self.proposal(), self.assessment.map(|_| caveat.to_owned()), comment].into_iter().flatten().collect()
    }

    pub(crate) fn summary_grid(&self) -> Grid {
        let mut grid = Grid::new("The tests at a glance", &["Area", "Verdict", "Conclusion"]);
        grid.rows = self
            .summary
            .iter()
            .map(|line| {
                vec![capitalised(&line.area).into(), Cell::Verdict(line.verdict), (&line.text).into()]
            })
            .collect();
        grid
    }

    /// The findings, the comparison with the previous report, the data preparation, and then the results.
    pub(crate) fn body(&self) -> Vec<Cow<'_, Section>> {
        let front = [self.findings_section(), self.comparison(), self.preparation()]
            .into_iter()
            .filter(|section| !section.blocks.is_empty());
        front.map(Cow::Owned).chain(self.sections.iter().map(Cow::Borrowed)).collect()
    }

    fn findings_section(&self) -> Section {
        let (mut section, findings) =
            (Section::new("Findings"), self.findings.as_deref().unwrap_or_default());
        if findings.is_empty() && self.assessment.is_some() {
            section.blocks.push(Block::Text("The tests give no finding.".into()));
        }
        section.blocks.extend(self.warnings_without_finding().map(Block::Text));
        for (finding, number) in findings.iter().zip(1..) {
            let status =
                if self.previous.is_some() { format!(", {}", finding.status) } else { String::new() };
            section.blocks.push(Block::Heading(format!(
                "Finding {number}: {} (severity {}, {}{status})",
                finding.title,
                finding.severity,
                finding.weight()
            )));
            section.blocks.push(Block::Text(finding.text.clone()));
            section.blocks.extend(
                self.comments
                    .get(&finding.id)
                    .map(|comment| Block::Text(format!("The validator's comment: {comment}"))),
            );
        }
        let is_other = |(key, _): &(&String, &String)| {
            *key != CONCLUSION && findings.iter().all(|finding| finding.id != **key)
        };
        let others: Vec<_> = self.comments.iter().filter(is_other).collect();
        section
            .blocks
            .extend((!others.is_empty()).then(|| Block::Heading("The validator's further comments".into())));
        section.blocks.extend(others.iter().map(|(key, comment)| {
            Block::Text(format!("{}: {comment}", capitalised(&key.replace('_', " "))))
        }));
        if !self.untested.is_empty() {
            let mut grid = Grid::new("What was not tested", &["Area", "Why"]);
            grid.rows = self
                .untested
                .iter()
                .map(|untested| vec![capitalised(&untested.area).into(), (&untested.reason).into()])
                .collect();
            section.blocks.push(Block::Grid(grid));
        }
        section
    }

    fn comparison(&self) -> Section {
        let mut section = Section::new("Since the previous report");
        let Some(previous) = &self.previous else { return section };
        let [then, now] = [("Previous report", 0), ("This report", 1)].map(|(name, i)| {
            previous.periods[i].as_ref().map_or(name.to_owned(), |period| format!("{name} ({period})"))
        });
        let mut grid = Grid::new("The main figures side by side", &["Figure", &then, &now]);
        let row = |name: &str, values: [Option<f64>; 2], unit| {
            [
                vec![name.into()],
                values.map(|value| value.map_or(Cell::Empty, |value| Cell::Figure(value, unit))).to_vec(),
            ]
            .concat()
        };
        let assessments = [previous.assessment, self.assessment].map(|step| step.map(f64::from));
        grid.rows.extend(
            assessments
                .iter()
                .any(Option::is_some)
                .then(|| row("Proposed assessment", assessments, Unit::Amount)),
        );
        grid.rows.extend(
            previous
                .figures
                .iter()
                .map(|figure| row(&figure.name, [figure.previous, figure.current], figure.unit)),
        );
        section.blocks.push(Block::Grid(grid));
        section
    }

    fn preparation(&self) -> Section {
        let steps = self.inputs.iter().filter(|input| !input.steps.is_empty()).map(steps).map(Block::Grid);
        Section { blocks: steps.collect(), ..Section::new("Data preparation") }
    }

    /// Each input with its hash and its columns, then the settings.
    pub(crate) fn inputs_and_settings(&self) -> Vec<Grid> {
        let grid = |title: String, facts: Vec<(String, String)>| {
            let rows = facts
                .into_iter()
                .filter(|fact| !fact.1.is_empty())
                .map(|(name, value)| vec![name.into(), value.into()])
                .collect();
            Grid { rows, ..Grid::new(title, &["Item", "Value"]) }
        };
        let input = |input: &Source| {
            let [used, left_out] = [input.rows, input.excluded].map(|rows| Unit::Amount.format(rows as f64));
            let facts = [
                ("File", input.path.clone()),
                ("Sheet", input.sheet.clone().unwrap_or_default()),
                ("SHA-256", input.sha256.clone()),
                ("Rows", format!("{used} used, and {left_out} left out while reading")),
            ];
            let columns = input.columns.iter().map(|(role, header)| {
                (format!("Column for the {}", role.name().replace('_', " ")), header.clone())
            });
            let title = format!("The {}", input.purpose.as_deref().unwrap_or("file under review"));
            grid(
                title,
                facts.into_iter().map(|(name, value)| (name.to_owned(), value)).chain(columns).collect(),
            )
        };
        let settings = self.settings.iter().map(|(name, value)| (name.clone(), value.to_string())).collect();
        let title = format!(
            "The settings, by their keys in the configuration (credit-validation {}, command {})",
            self.version, self.command
        );
        self.inputs.iter().map(input).chain([grid(title, settings)]).collect()
    }
}

fn steps(input: &Source) -> Grid {
    let title = format!("From {} to the {}", input.path, input.purpose.as_deref().unwrap_or("sample"));
    let (mut grid, mut before) = (Grid::new(title, &["Step", "Change", "Rows"]), None);
    for step in &input.steps {
        let rows = step.rows as f64;
        let change =
            before.replace(rows).map_or(Cell::Empty, |before| Cell::Figure(rows - before, Unit::Amount));
        grid.rows.push(vec![(&step.step).into(), change, Cell::Figure(rows, Unit::Amount)]);
    }
    if input.steps.len() == 1 {
        grid.columns.remove(1);
        grid.rows[0].remove(1);
    }
    grid
}
