//! The paragraphs, fields and drawings of a document.

use super::{RELATIONS, WORD, chart, table};
use crate::text::{printable, shortened, xml};
use crate::{Block, Grid};

/// The width between the margins of an A4 page, in twentieths of a point.
pub(super) const WIDTH: usize = 9638;
const DRAWING: &str = "http://schemas.openxmlformats.org/drawingml/2006";

#[derive(Default)]
pub(super) struct Body {
    text: String,
    charts: Vec<String>,
    chapters: usize,
    tables: usize,
}

/// A run of text, in which a line break stays one.
pub(super) fn run(properties: &str, text: &str) -> String {
    let lines: Vec<String> = text
        .lines()
        .map(|line| format!(r#"<w:t xml:space="preserve">{}</w:t>"#, xml(&printable(line))))
        .collect();
    format!("<w:r><w:rPr>{properties}</w:rPr>{}</w:r>", lines.join("<w:br/>"))
}

fn mark(kind: &str) -> String {
    format!(r#"<w:r><w:fldChar w:fldCharType="{kind}"/></w:r>"#)
}

fn open_field(instruction: &str) -> String {
    format!(
        r#"{}<w:r><w:instrText xml:space="preserve"> {instruction} </w:instrText></w:r>{}"#,
        mark("begin"),
        mark("separate")
    )
}

fn field(instruction: &str, shown: &str) -> String {
    open_field(instruction) + &run("", shown) + &mark("end")
}

fn styled(style: &str, content: &str) -> String {
    format!(r#"<w:p><w:pPr><w:pStyle w:val="{style}"/></w:pPr>{content}</w:p>"#)
}

/// `name` has been escaped.
pub(super) fn footer(name: &str) -> String {
    let content =
        format!(r#"<w:r><w:t xml:space="preserve">{name}</w:t><w:tab/></w:r>{}"#, field("PAGE", "1"));
    format!("<w:ftr {WORD}>{}</w:ftr>", styled("Footer", &content))
}

impl Body {
    pub fn paragraph(&mut self, style: &str, text: &str) {
        self.text += &styled(style, &run("", text));
    }

    pub fn term(&mut self, name: &str, meaning: &str) {
        self.text += &styled(
            "Normal",
            &(run(r#"<w:rStyle w:val="Strong"/>"#, &format!("{name}: ")) + &run("", meaning)),
        );
    }

    /// The table of contents, with an entry for each chapter to come.
    pub fn contents(&mut self, titles: &[&str]) {
        self.paragraph("TOCHeading", "Contents");
        for (title, number) in titles.iter().zip(1..) {
            let start = if number == 1 { open_field(r#"TOC \o "1-1" \h \z"#) } else { String::new() };
            let end = if number == titles.len() { mark("end") } else { String::new() };
            // Only a word processor knows the pages. It adds their numbers when it updates the field.
            let (place, title) = (run("", &number.to_string()), run("", &shortened(title, 200)));
            let entry = format!(
                r#"<w:hyperlink w:anchor="_Toc{number}">{place}<w:r><w:tab/></w:r>{title}</w:hyperlink>"#
            );
            self.text += &styled("TOC1", &(start + &entry + &end));
        }
    }

    pub fn chapter(&mut self, title: &str) {
        self.chapters += 1;
        let (number, page) = (self.chapters, if self.chapters == 1 { "<w:pageBreakBefore/>" } else { "" });
        self.text += &format!(
            r#"<w:p><w:pPr><w:pStyle w:val="Heading1"/>{page}</w:pPr><w:bookmarkStart w:id="{number}" w:name="_Toc{number}"/>{}<w:bookmarkEnd w:id="{number}"/></w:p>"#,
            run("", &shortened(title, 200))
        );
    }

    fn caption(&mut self, kind: &str, number: usize, title: &str) {
        let number = field(&format!(r"SEQ {kind} \* ARABIC"), &number.to_string());
        self.text += &styled(
            "Caption",
            &(run("", &format!("{kind} ")) + &number + &run("", &format!(". {}", shortened(title, 200)))),
        );
    }

    pub fn block(&mut self, block: &Block) {
        match block {
            Block::Text(text) => self.paragraph("Normal", text),
            Block::Heading(text) => self.paragraph("Heading2", text),
            Block::Grid(grid) => self.grid(grid, table::of_grid(grid)),
            Block::HeatMap(map) => {
                let grid = map.grid();
                match table::of_heat_map(map) {
                    Some(table) => self.grid(&grid, table),
                    None => self.paragraph(
                        "Note",
                        &format!("{}: this is too wide for the page, and is in the workbook.", map.title),
                    ),
                }
            }
            Block::Chart(chart) => {
                self.charts.push(chart::part(chart));
                let (number, title) = (self.charts.len(), xml(&shortened(&chart.title, 200)));
                self.caption("Figure", number, &chart.title);
                let drawing = format!(
                    r#"<w:r><w:drawing><wp:inline xmlns:wp="{DRAWING}/wordprocessingDrawing"><wp:extent cx="5400000" cy="2500000"/><wp:docPr id="{number}" name="Figure {number}" descr="{title}"/><a:graphic xmlns:a="{DRAWING}/main"><a:graphicData uri="{DRAWING}/chart"><c:chart xmlns:c="{DRAWING}/chart" r:id="chart{number}"/></a:graphicData></a:graphic></wp:inline></w:drawing></w:r>"#
                );
                self.text += &styled("Figure", &drawing);
            }
        }
    }

    fn grid(&mut self, grid: &Grid, table: String) {
        self.tables += 1;
        self.caption("Table", self.tables, &grid.title);
        self.text += &table;
        // A paragraph must follow, or Word joins the table to the next.
        self.paragraph("Note", &grid.notes().join(" "));
    }

    /// The main part, and the charts' parts.
    pub fn finish(self) -> (String, Vec<String>) {
        let page = r#"<w:sectPr><w:footerReference w:type="default" r:id="footer"/><w:pgSz w:w="11906" w:h="16838"/><w:pgMar w:top="1134" w:right="1134" w:bottom="1247" w:left="1134" w:header="567" w:footer="567" w:gutter="0"/><w:titlePg/></w:sectPr>"#;
        (
            format!(
                r#"<w:document {WORD} xmlns:r="{RELATIONS}"><w:body>{}{page}</w:body></w:document>"#,
                self.text
            ),
            self.charts,
        )
    }
}
