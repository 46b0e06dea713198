//! A zip archive that holds one file of data.

use std::io::Cursor;

use zip::ZipArchive;

use crate::error::{Error, Result, list};
use crate::stream::Content;

pub(crate) struct Archive<'a>(ZipArchive<Cursor<&'a [u8]>>);

impl<'a> Archive<'a> {
    /// None for a workbook, which is a zip archive too.
    pub fn new(bytes: &'a [u8]) -> Result<Option<Self>> {
        let damaged = |_| Error::new("this zip archive or workbook is damaged or cut short");
        let archive = ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
        let parts = ["[Content_Types].xml", "xl/workbook.xml", "content.xml"];
        let is_workbook = parts.iter().any(|part| archive.index_for_name(part).is_some());
        Ok((!is_workbook).then_some(Self(archive)))
    }

    pub fn only_file(&mut self) -> Result<Content<'_>> {
        let mut files = Vec::new();
        for i in 0..self.0.len() {
            let entry = self.0.by_index_raw(i).map_err(Error::new)?;
            let name = entry.name().map_err(Error::new)?.into_owned();
            // A Mac adds files of its own.
            let is_aside = name.starts_with("__MACOSX/") || name.ends_with(".DS_Store");
            if !entry.is_dir() && !is_aside {
                files.push((i, name, entry.encrypted()));
            }
        }
        match files[..] {
            [] => Err(Error::new("the zip archive holds no file")),
            [(_, _, true)] => Err(Error::new("the zip archive is locked by a password; unpack it first")),
            [(i, _, false)] => {
                let unread =
                    |error| Error::new(format!("the zip archive cannot be read ({error}); unpack it first"));
                Ok(Box::new(self.0.by_index(i).map_err(unread)?))
            }
            _ => {
                let names = list(files.iter().map(|file| &file.1));
                Err(Error::new(format!(
                    "the zip archive holds several files ({names}); unpack the one to read"
                )))
            }
        }
    }
}
