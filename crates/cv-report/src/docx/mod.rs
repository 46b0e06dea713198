//! The report as a Word document. Users' text is only ever the content of a run, so it stays text.

mod body;
mod chart;
mod table;

use std::io::{Cursor, Write};

use zip::ZipWriter;
use zip::write::SimpleFileOptions;

use self::body::Body;
use crate::outline::LIGHTS;
use crate::text::{capitalised, printable, xml};
use crate::{Block, Error, Report};

const DECLARATION: &str = r#"<?xml version="1.0" encoding="UTF-8" standalone="yes"?>"#;
const WORD: &str = r#"xmlns:w="http://schemas.openxmlformats.org/wordprocessingml/2006/main""#;
const RELATIONS: &str = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
const APPENDICES: [&str; 2] = ["Appendix: methods", "Appendix: inputs and settings"];

impl Report {
    /// The docx file: a cover, the contents, the conclusion, the findings, the data preparation, the results,
    /// and appendices on the methods and the inputs. Its charts are Word's own, so they can be restyled.
    ///
    /// # Errors
    /// If the archive cannot be written, which no report causes.
    pub fn to_docx(&self) -> Result<Vec<u8>, Error> {
        let (mut body, sections) = (Body::default(), self.body());
        self.cover(&mut body);
        let titles = ["Conclusion"]
            .into_iter()
            .chain(sections.iter().map(|section| section.title.as_str()))
            .chain(APPENDICES);
        body.contents(&titles.collect::<Vec<_>>());

        body.chapter("Conclusion");
        self.opinion().iter().for_each(|paragraph| body.paragraph("Normal", paragraph));
        body.block(&Block::Grid(self.summary_grid()));
        body.paragraph("Note", LIGHTS);
        if !self.warnings.is_empty() {
            body.paragraph("Heading2", "Notes on the data");
            self.warnings
                .iter()
                .for_each(|warning| body.paragraph("ListBullet", &(capitalised(warning) + ".")));
        }
        for section in &sections {
            body.chapter(&section.title);
            section.blocks.iter().for_each(|block| body.block(block));
        }
        body.chapter(APPENDICES[0]);
        for section in self.sections.iter().filter(|section| !section.glossary.is_empty()) {
            body.paragraph("Heading2", &section.title);
            section.glossary.iter().for_each(|(name, meaning)| body.term(name, meaning));
        }
        body.chapter(APPENDICES[1]);
        self.inputs_and_settings().into_iter().for_each(|grid| body.block(&Block::Grid(grid)));
        self.package(body).map_err(Error::render)
    }

    fn cover(&self, body: &mut Body) {
        body.paragraph("Title", self.heading());
        body.paragraph(
            "Subtitle",
            if self.heading() == self.title { "Validation report" } else { &self.title },
        );
        self.facts().iter().for_each(|(label, value)| body.term(label, value));
        for input in &self.inputs {
            body.term(&capitalised(input.purpose.as_deref().unwrap_or("data")), &input.path);
        }
        self.proposal().iter().for_each(|proposal| body.paragraph("Proposal", proposal));
    }

    fn package(&self, body: Body) -> zip::result::ZipResult<Vec<u8>> {
        let (document, charts) = body.finish();
        let own = ["styles", "numbering", "settings", "footer"]
            .map(|part| (format!("{part}.xml"), part, format!("wordprocessingml.{part}")));
        let drawn = (1..=charts.len())
            .map(|number| (format!("charts/chart{number}.xml"), "chart", "drawingml.chart".to_owned()));
        let (mut types, mut links) = (String::new(), String::new());
        for (path, kind, content) in own.into_iter().chain(drawn) {
            let id = path.trim_start_matches("charts/").trim_end_matches(".xml");
            types += &format!(
                r#"<Override PartName="/word/{path}" ContentType="application/vnd.openxmlformats-officedocument.{content}+xml"/>"#
            );
            links += &format!(r#"<Relationship Id="{id}" Type="{RELATIONS}/{kind}" Target="{path}"/>"#);
        }
        let linked = |links: &str| {
            format!(
                r#"<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships">{links}</Relationships>"#
            )
        };
        let name = xml(&printable(self.heading()));
        let parts = [
            (
                "[Content_Types].xml",
                include_str!("../../templates/docx/types.xml").replace("</Types>", &(types + "</Types>")),
            ),
            ("_rels/.rels", linked(include_str!("../../templates/docx/root.xml"))),
            (
                "docProps/core.xml",
                include_str!("../../templates/docx/core.xml")
                    .replace("</dc:title>", &format!("{name}</dc:title>")),
            ),
            ("word/_rels/document.xml.rels", linked(&links)),
            ("word/document.xml", document),
            ("word/styles.xml", include_str!("../../templates/docx/styles.xml").to_owned()),
            ("word/numbering.xml", include_str!("../../templates/docx/numbering.xml").to_owned()),
            // Only Word can know its page numbers, so it is asked to fill in the contents.
            ("word/settings.xml", include_str!("../../templates/docx/settings.xml").to_owned()),
            ("word/footer.xml", body::footer(&name)),
        ];
        let charts = charts
            .into_iter()
            .zip(1..)
            .map(|(chart, number)| (format!("word/charts/chart{number}.xml"), chart));
        let mut archive = ZipWriter::new(Cursor::new(Vec::new()));
        for (path, text) in parts.into_iter().map(|(path, text)| (path.to_owned(), text)).chain(charts) {
            // A fixed time, so that the same report gives the same bytes.
            archive.start_file(
                path,
                SimpleFileOptions::default().last_modified_time(zip::DateTime::default()),
            )?;
            write!(archive, "{DECLARATION}\n{text}")?;
        }
        Ok(archive.finish()?.into_inner())
    }
}
