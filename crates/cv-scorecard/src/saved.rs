//! The versioned JSON in which bins and scorecards are saved.

use cv_core::{Error, Result};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

/// The `version` field, which reads only as 1.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(try_from = "u64", into = "u64")]
pub(crate) struct Version;

impl From<Version> for u64 {
    fn from(_: Version) -> Self {
        1
    }
}

impl TryFrom<u64> for Version {
    type Error = String;

    fn try_from(found: u64) -> Result<Self, String> {
        let known = u64::from(Self);
        if found == known {
            Ok(Self)
        } else {
            Err(format!("version is {found}, but this release reads only version {known}"))
        }
    }
}

pub(crate) fn write(value: &impl Serialize) -> Result<String> {
    serde_json::to_string_pretty(value).map_err(invalid)
}

pub(crate) fn read<T: DeserializeOwned>(json: &str) -> Result<T> {
    #[derive(Deserialize)]
    struct Header {
        #[serde(rename = "version")]
        _version: Version,
    }
    // A later version is reported as such, whatever else has changed in it.
    serde_json::from_str::<Header>(json).map_err(invalid)?;
    serde_json::from_str(json).map_err(invalid)
}

fn invalid(error: serde_json::Error) -> Error {
    Error::invalid("json", error.to_string())
}
