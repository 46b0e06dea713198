//! Tells formats apart by their first bytes.

use crate::error::{Error, Result};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Format {
    Text,
    Gzip,
    Zstd,
    /// An xlsx or ods workbook, or an archive.
    Zip,
    Xls,
    Parquet,
    ArrowFile,
    ArrowStream,
    Sas,
    Xport,
    Stata,
}

const SAS: &[u8] = b"\0\0\0\0\0\0\0\0\0\0\0\0\xc2\xea\x81";

/// What is not read, and what to do about it.
const OTHERS: &[(&[u8], &str)] = &[
    (b"\xfd7zXZ\0", "is compressed with xz; unpack it, or compress it with gzip, zip or zstd"),
    (b"\x04\x22\x4d\x18", "is compressed with lz4; unpack it, or compress it with gzip, zip or zstd"),
    (b"\x1f\x9d", "is compressed with Unix compress; unpack it, or compress it with gzip, zip or zstd"),
    (b"7z\xbc\xaf\x27\x1c", "is a 7z archive; unpack it first"),
    (b"Rar!\x1a\x07", "is a RAR archive; unpack it first"),
    (b"PK\x05\x06", "is an empty zip archive"),
    (b"$FL2@", "is in the format of SPSS; save it as Stata data or CSV"),
    (b"$FL3@", "is in the format of SPSS; save it as Stata data or CSV"),
    (b"FEA1\0", "is in version 1 of Feather; save it in version 2"),
    (b"Obj\x01", "is in the format of Avro; save it as Parquet or CSV"),
    (b"SQLite format 3\0", "is an SQLite database; export a table as CSV"),
    (b"X\n\0\0\0", "is in R's own format; save it as Parquet or CSV"),
    (b"RDX3\n", "is in R's own format; save it as Parquet or CSV"),
    (b"**COMPRESSED**", "was written by SAS's PROC CPORT; save it as sas7bdat, or with the XPORT engine"),
];

impl Format {
    /// Fails on a format that is known and not read.
    pub fn of(head: &[u8]) -> Result<Self> {
        let is_binary = head.iter().any(|&byte| byte < b'\t');
        let other = match head {
            [b'B', b'Z', b'h', _, b'1', b'A', b'Y', ..] => {
                Some("is compressed with bzip2; unpack it, or compress it with gzip, zip or zstd")
            }
            [b'O', b'R', b'C', ..] if is_binary => Some("is in the format of ORC; save it as Parquet or CSV"),
            _ if is_binary && head.get(257..262) == Some(b"ustar") => {
                Some("is a tar archive; unpack it first")
            }
            _ => OTHERS.iter().find(|(start, _)| head.starts_with(start)).map(|other| other.1),
        };
        Ok(match (head, other) {
            (_, Some(reason)) => return Err(Error::new(format!("this file {reason}"))),
            ([0x1f, 0x8b, ..], _) => Self::Gzip,
            ([0x28, 0xb5, 0x2f, 0xfd, ..] | [0x50..=0x5f, 0x2a, 0x4d, 0x18, ..], _) => Self::Zstd,
            ([b'P', b'K', 3, 4, ..], _) => Self::Zip,
            ([0xd0, 0xcf, 0x11, 0xe0, ..], _) => Self::Xls,
            ([0xff, 0xff, 0xff, 0xff, ..], _) if is_binary => Self::ArrowStream,
            // Up to Stata 12: the release, the byte order, the type of file and a spare byte.
            ([102..=115, 0..=2, 1, 0, ..], _) => Self::Stata,
            _ if head.starts_with(b"PAR1") && is_binary => Self::Parquet,
            _ if head.starts_with(b"ARROW1\0\0") => Self::ArrowFile,
            _ if head.starts_with(SAS) => Self::Sas,
            _ if head.starts_with(b"HEADER RECORD*******LIB") => Self::Xport,
            _ if head.starts_with(b"<stata_dta>") => Self::Stata,
            _ => Self::Text,
        })
    }
}
