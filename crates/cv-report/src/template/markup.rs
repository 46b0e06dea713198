//! The elements of an XML part, each with its place in the text, so that all else can be kept byte for byte.

use std::ops::Range;

use quick_xml::Reader;
use quick_xml::events::Event;

use crate::Error;

pub(super) struct Element<'a> {
    /// From its first character to its last.
    pub span: Range<usize>,
    /// With any prefix.
    pub name: String,
    /// As they are written, with their entities.
    pub attributes: Vec<(String, String)>,
    pub content: &'a str,
}

impl Element<'_> {
    /// An attribute, whatever its prefix.
    pub fn get(&self, key: &str) -> Option<&str> {
        self.attributes
            .iter()
            .find(|(name, _)| name.rsplit(':').next() == Some(key))
            .map(|(_, value)| value.as_str())
    }

    /// The element without the attribute `key`, with `extra` among its attributes, and with new content.
    pub fn rewritten(&self, key: &str, extra: &str, content: &str) -> String {
        let kept = self.attributes.iter().filter(|(name, _)| name != key);
        let kept: String =
            kept.map(|(name, value)| format!(" {name}=\"{}\"", value.replace('"', "&quot;"))).collect();
        format!("<{0}{kept}{extra}>{content}</{0}>", self.name)
    }

    /// The text of its `t` elements.
    pub fn text(&self) -> Result<String, Error> {
        Ok(elements(self.content, "t")?.iter().map(|run| run.content).collect())
    }
}

pub(super) fn damaged(cause: impl std::fmt::Display) -> Error {
    Error::Template(format!("it is no xlsx workbook, or a damaged one ({cause})"))
}

/// The outermost elements that have this local name.
pub(super) fn elements<'a>(xml: &'a str, name: &str) -> Result<Vec<Element<'a>>, Error> {
    // The reader does not count a byte order mark.
    let body = xml.trim_start_matches('\u{feff}');
    let (mut reader, mut found) = (Reader::from_str(body), Vec::new());
    let place = |position: u64| xml.len() - body.len() + position as usize;
    loop {
        let start = place(reader.buffer_position());
        let (tag, content) = match reader.read_event().map_err(damaged)? {
            Event::Empty(tag) if tag.local_name().as_ref() == name => (tag, 0..0),
            Event::Start(tag) if tag.local_name().as_ref() == name => {
                let content = reader.read_to_end(tag.name()).map_err(damaged)?;
                (tag, place(content.start)..place(content.end))
            }
            Event::Eof => return Ok(found),
            _ => continue,
        };
        let attributes = tag.attributes().map(|attribute| {
            attribute.map(|attribute| (attribute.key.as_ref().to_owned(), attribute.value.into_owned()))
        });
        found.push(Element {
            span: start..place(reader.buffer_position()),
            name: tag.name().as_ref().to_owned(),
            attributes: attributes.collect::<Result<_, _>>().map_err(damaged)?,
            content: xml.get(content).unwrap_or_default(),
        });
    }
}

/// The text with some places, which are in order, replaced.
pub(super) fn spliced(xml: &str, changes: impl IntoIterator<Item = (Range<usize>, String)>) -> String {
    let (mut text, mut done) = (String::with_capacity(xml.len()), 0);
    for (span, new) in changes {
        text += &xml[done..span.start];
        text += &new;
        done = span.end;
    }
    text + &xml[done..]
}
