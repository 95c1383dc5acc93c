//! Reads a JSON file.

use std::path::Path;

use serde_json::Value;

use super::source::FileSource;
use super::text::as_text;
use crate::error::{Place, Result};

const MAX_JSON_BYTES: u64 = 256 << 20;

/// `expected` says what the file should be, as in "a U3M material is". A file that cannot be read is reported at `named_at`.
pub(super) fn read_json(files: &FileSource, path: &Path, named_at: &Place, expected: &str) -> Result<Value> {
    let text = as_text(&files.read_limited(path, MAX_JSON_BYTES, named_at)?, path)?;
    serde_json::from_str(&text).map_err(|error| {
        let place = Place::whole(path.display()).on_line(error.line().max(1));
        place.error(format!("this is not valid JSON, as {expected}: {error}; export it again"))
    })
}
