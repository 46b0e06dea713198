//! Unpacks a file, and hands it to the reader of its format.

use std::fs::File;
use std::path::Path;

use cv_core::table::{Schema, Table};

use crate::archive::Archive;
use crate::error::{Error, Result};
use crate::format::Format;
use crate::settings::Settings;
#[cfg(any(feature = "arrow", feature = "statistical"))]
use crate::stored::{self, Stored};
use crate::stream::{self, Content, Stream, Unpacked};
use crate::{text, workbook};

/// The most layers of compression.
const LAYERS: usize = 3;

pub(crate) fn open(settings: &Settings, path: &Path, schema: &Schema) -> Result<Table> {
    if path.is_dir() {
        refuse_sheet(settings)?;
        #[cfg(feature = "parquet")]
        return crate::parquet::open_folder(settings, path, schema);
        #[cfg(not(feature = "parquet"))]
        return Err(Error::new("this is a folder, and the feature `parquet` is off"));
    }
    let (head, content) = stream::peek(Box::new(File::open(path).map_err(Error::new)?))?;
    let is_stored = matches!(
        Format::of(&head)?,
        Format::Parquet | Format::ArrowFile | Format::Sas | Format::Xport | Format::Stata
    );
    if !(is_stored && path.is_file()) {
        return read(settings, content, schema);
    }
    #[cfg(any(feature = "arrow", feature = "statistical"))]
    {
        refuse_sheet(settings)?;
        let decode = || read_stored(settings, Format::of(&head)?, Stored::File(path), schema);
        let (mut table, hashes) = stored::hashing(&[path], &settings.progress, decode)?;
        table.source.sha256 = hashes.concat();
        Ok(table)
    }
    #[cfg(not(any(feature = "arrow", feature = "statistical")))]
    Err(feature_is_off(Format::of(&head)?))
}

pub(crate) fn read(settings: &Settings, input: Content, schema: &Schema) -> Result<Table> {
    let mut stream = Stream::new(input, &settings.progress);
    let mut table = unpack(settings, Box::new(&mut stream), schema, 0)?;
    table.source.sha256 = stream.sha256(|| true)?;
    Ok(table)
}

fn unpack(settings: &Settings, content: Content, schema: &Schema, layers: usize) -> Result<Table> {
    if layers > LAYERS {
        return Err(Error::too_many("layers of compression", LAYERS));
    }
    let (head, content) = stream::peek(content)?;
    let format = Format::of(&head)?;
    let inner = |content: Content| unpack(settings, Box::new(Unpacked(content)), schema, layers + 1);
    if !matches!(format, Format::Gzip | Format::Zstd | Format::Zip | Format::Xls) {
        refuse_sheet(settings)?;
    }
    match format {
        Format::Gzip => inner(Box::new(flate2::read::MultiGzDecoder::new(content))),
        Format::Zstd => inner(Box::new(zstd::Decoder::new(content).map_err(Error::new)?)),
        Format::Zip => {
            let bytes = stream::whole(content)?;
            match Archive::new(&bytes)? {
                Some(mut archive) => inner(archive.only_file()?),
                None => workbook::read(settings, &bytes, schema),
            }
        }
        Format::Xls => workbook::read(settings, &stream::whole(content)?, schema),
        Format::Text => {
            text::read(settings, stream::decoded(head, content, settings.encoding.as_deref())?, schema)
        }
        #[cfg(feature = "arrow")]
        Format::ArrowStream => crate::arrow::read_stream(settings, content, schema),
        #[cfg(any(feature = "arrow", feature = "statistical"))]
        _ => read_stored(settings, format, Stored::Bytes(stream::whole(content)?), schema),
        #[cfg(not(any(feature = "arrow", feature = "statistical")))]
        _ => Err(feature_is_off(format)),
    }
}

#[cfg(any(feature = "arrow", feature = "statistical"))]
fn read_stored(settings: &Settings, format: Format, stored: Stored, schema: &Schema) -> Result<Table> {
    crate::error::guarded(|| match format {
        #[cfg(feature = "parquet")]
        Format::Parquet => crate::parquet::read(settings, stored, schema),
        #[cfg(feature = "arrow")]
        Format::ArrowFile => crate::arrow::read_file(settings, &stored, schema),
        #[cfg(feature = "statistical")]
        Format::Sas | Format::Xport | Format::Stata => {
            crate::statistical::read(settings, format, stored, schema)
        }
        _ => Err(feature_is_off(format)),
    })
}

fn feature_is_off(format: Format) -> Error {
    let (name, feature) = match format {
        Format::Parquet => ("a Parquet", "parquet"),
        Format::ArrowFile | Format::ArrowStream => ("an Arrow", "arrow"),
        Format::Stata => ("a Stata", "statistical"),
        _ => ("a SAS", "statistical"),
    };
    Error::new(format!("this is {name} file, and the feature `{feature}` is off"))
}

pub(crate) fn refuse_sheet(settings: &Settings) -> Result<()> {
    if settings.sheet.is_some() {
        Err(Error::new("--sheet was given, but this is no workbook"))
    } else {
        Ok(())
    }
}
