//! The configuration file.

use std::collections::BTreeMap;
use std::io::Read;
use std::path::Path;

use cv_core::Direction;
use cv_core::table::Role;
use cv_suite::{GradeOrder, Policy};
use serde::Deserialize;
use serde::de::{Deserializer, Error};

use crate::Result;

pub const DEFAULT: &str = include_str!("default.toml");
const VERSION: i64 = 1;
const MAX_BYTES: u64 = 1 << 20;

#[derive(Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Config {
    version: i64,
    pub seed: Option<u64>,
    #[serde(deserialize_with = "grade_order")]
    pub grade_order: Option<GradeOrder>,
    #[serde(deserialize_with = "direction")]
    pub score_direction: Option<Direction>,
    pub columns: BTreeMap<Role, String>,
    pub thresholds: Policy,
}

impl Config {
    pub fn open(path: &Path) -> Result<Self> {
        let read = || -> Result<Self> {
            let mut bytes = Vec::new();
            std::fs::File::open(path)?.take(MAX_BYTES + 1).read_to_end(&mut bytes)?;
            if bytes.len() as u64 > MAX_BYTES {
                return Err(format!("more than the limit of {MAX_BYTES} bytes").into());
            }
            Self::parse(str::from_utf8(&bytes).map_err(|_| "TOML must be saved as UTF-8")?)
        };
        read().map_err(|error| format!("{}: {error}", path.display()).into())
    }

    fn parse(text: &str) -> Result<Self> {
        let worded = |error: toml::de::Error| {
            let line = error
                .span()
                .map_or(1, |span| text.bytes().take(span.start).filter(|&byte| byte == b'\n').count() + 1);
            format!("line {line}: {}", error.message())
        };
        // The version comes first: a later one may have keys that this one would call unknown.
        match text.parse::<toml::Table>().map_err(worded)?.get("version").and_then(toml::Value::as_integer) {
            Some(VERSION) => Ok(toml::from_str(text).map_err(worded)?),
            Some(other) => {
                Err(format!("it has version {other}, but this program reads version {VERSION}").into())
            }
            None => Err(format!("it must start with `version = {VERSION}`").into()),
        }
    }
}

fn grade_order<'de, D: Deserializer<'de>>(
    deserializer: D,
) -> std::result::Result<Option<GradeOrder>, D::Error> {
    let name = |value: &toml::Value| value.as_str().map_or_else(|| value.to_string(), str::to_owned);
    match toml::Value::deserialize(deserializer)? {
        toml::Value::Array(names) => Ok(Some(GradeOrder::Listed(names.iter().map(name).collect()))),
        other => name(&other).parse().map(Some).map_err(D::Error::custom),
    }
}

fn direction<'de, D: Deserializer<'de>>(deserializer: D) -> std::result::Result<Option<Direction>, D::Error> {
    crate::args::choice(crate::commands::DIRECTIONS, &String::deserialize(deserializer)?)
        .map(Some)
        .map_err(D::Error::custom)
}
