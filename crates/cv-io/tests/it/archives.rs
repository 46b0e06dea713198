use std::io::{Cursor, Write};

use cv_core::table::Role;
use cv_testkit::fails;
use zip::write::SimpleFileOptions;

use crate::read;

const FILE: &[u8] = b"pd,default\n0.1,0\n0.2,1\n";

fn zipped(files: &[(&str, &[u8])]) -> Vec<u8> {
    let mut zip = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, content) in files {
        zip.start_file(*name, SimpleFileOptions::default()).unwrap();
        zip.write_all(content).unwrap();
    }
    zip.finish().unwrap().into_inner()
}

fn zstd(bytes: &[u8]) -> Vec<u8> {
    zstd::encode_all(bytes, 0).unwrap()
}

#[test]
fn zip_and_zstd_are_unpacked() {
    for packed in [
        zipped(&[("loans.csv", FILE)]),
        zipped(&[("__MACOSX/._loans.csv", b"\0\x05"), ("data/loans.csv", FILE)]),
        zstd(FILE),
        [zstd(&FILE[..14]), zstd(&FILE[14..])].concat(),
        zipped(&[("loans.csv.zst", &zstd(FILE))]),
    ] {
        assert_eq!(read(packed).unwrap().numbers(Role::Pd).unwrap(), [0.1, 0.2]);
    }
}

#[test]
fn an_archive_must_hold_one_file() {
    fails(read(zipped(&[("a.csv", FILE), ("b.csv", FILE)])), "several files (\"a.csv\", \"b.csv\")");
    fails(read(zipped(&[])), "empty zip archive");
    fails(read((0..5).fold(FILE.to_vec(), |bytes, _| zstd(&bytes))), "limit of 3 layers");
}

#[test]
fn a_cut_or_altered_archive_gives_no_rows() {
    let rows: String = (0..100_000).map(|i| format!("{i},0\n")).collect();
    let file = format!("score,default\n{rows}");
    for packed in [zstd(file.as_bytes()), zipped(&[("loans.csv", file.as_bytes())])] {
        assert_eq!(read(&packed).unwrap().rows(), 100_000);
        for kept in [20, packed.len() / 2, packed.len() - 1] {
            fails(read(&packed[..kept]), "cut short");
        }
    }
    let mut packed = zipped(&[("loans.csv", FILE)]);
    // The checksum in the archive's directory.
    let entry = packed.windows(4).position(|mark| mark == b"PK\x01\x02").unwrap();
    packed[entry + 16] ^= 1;
    fails(read(packed), "damaged");
}

#[test]
fn other_formats_are_named() {
    for (start, name) in [
        (&b"BZh91AY&SY\0"[..], "bzip2"),
        (b"\xfd7zXZ\0\0", "with xz"),
        (b"7z\xbc\xaf\x27\x1c\0", "7z archive"),
        (b"$FL2@(#)", "SPSS"),
        (b"**COMPRESSED** ", "CPORT"),
    ] {
        fails(read(start), name);
    }
}
