//! Files as people name and save them. Text is UTF-8 with or without a mark, UTF-16 or Latin-1, with any line ends.

use std::ffi::OsStr;
use std::fmt::Display;
use std::path::{Path, PathBuf};

use super::Place;
use crate::error::Result;

const MOST_BYTES: u64 = 2 << 30;
/// Of a scene, fabric or pattern.
const MOST_TOML_BYTES: u64 = 32 << 20;

/// A path as written on any system: with backslashes, or in another letter case than the file's.
pub(crate) fn find_file(folder: &Path, written: &str) -> PathBuf {
    let as_written = folder.join(written);
    if as_written.exists() {
        return as_written;
    }
    // In double quotes, TOML has read the `\n` of `sub\new.obj` as a line end.
    let escapes =
        [('\\', "/"), ('\x08', "/b"), ('\x1b', "/e"), ('\x0c', "/f"), ('\n', "/n"), ('\r', "/r"), ('\t', "/t")];
    let written = escapes.iter().fold(written.to_owned(), |path, (escape, meant)| path.replace(*escape, meant));
    Path::new(&written).iter().fold(folder.into(), |folder: PathBuf, name| {
        let lowered = |name: &OsStr| name.to_string_lossy().to_lowercase();
        let entries = Path::new(".").join(&folder).read_dir().into_iter().flatten().flatten();
        let alike: Vec<_> =
            entries.map(|entry| entry.file_name()).filter(|own| lowered(own) == lowered(name)).collect();
        folder.join(if let [only] = &alike[..] { only } else { name })
    })
}

/// A file that cannot be opened is blamed on the place that names it.
pub(crate) fn read_bytes(path: &Path, named_at: &Place) -> Result<Vec<u8>> {
    read_at_most(path, MOST_BYTES, named_at)
}

fn read_at_most(path: &Path, most: u64, named_at: &Place) -> Result<Vec<u8>> {
    let refusal = |cause: &dyn Display| named_at.error(format!("cannot read {}: {cause}", path.display()));
    match path.metadata() {
        // A device or a pipe might never end.
        Ok(found) if !found.is_file() => Err(refusal(&"it is not a file; check the path")),
        Ok(found) if found.len() > most => {
            Err(refusal(&format!("it is over the limit of {} MiB; use a smaller file", most >> 20)))
        }
        _ => std::fs::read(path).map_err(|error| refusal(&format!("{error}; check the path"))),
    }
}

/// Of a TOML file. A space that does not break, as pasted from a web page, is a plain one outside quotes.
pub(crate) fn read_text(path: &Path, named_at: &Place) -> Result<String> {
    let text = as_text(&read_at_most(path, MOST_TOML_BYTES, named_at)?, path)?;
    let mut quote = None;
    let plain = |letter: char| {
        quote = match (quote, letter) {
            (_, '\n') => None,
            (None, '"' | '\'') => Some(letter),
            _ => quote.filter(|&open| open != letter),
        };
        if letter == '\u{a0}' && quote.is_none() { ' ' } else { letter }
    };
    Ok(text.chars().map(plain).collect())
}

pub(super) fn as_text(bytes: &[u8], path: &Path) -> Result<String> {
    let text = decode(bytes);
    if text.contains('\0') {
        return Err(Place::whole(path.display()).error("this is not a text file; save it as UTF-8 text"));
    }
    Ok(text)
}

/// Every line of the result ends in `\n` alone.
pub(super) fn decode(bytes: &[u8]) -> String {
    let utf16 = |unit: fn([u8; 2]) -> u16| {
        let units: Vec<u16> = bytes.as_chunks().0.iter().copied().map(unit).collect();
        String::from_utf16_lossy(&units)
    };
    let text = match bytes {
        [0xff, 0xfe, ..] | [1..=255, 0, ..] => utf16(u16::from_le_bytes),
        [0xfe, 0xff, ..] | [0, 1..=255, ..] => utf16(u16::from_be_bytes),
        _ => match std::str::from_utf8(bytes) {
            Ok(text) => text.to_owned(),
            Err(_) => bytes.strip_prefix(b"\xef\xbb\xbf").unwrap_or(bytes).iter().copied().map(char::from).collect(),
        },
    };
    // DOS tools may end a file with Ctrl-Z.
    let text = text.trim_start_matches('\u{feff}').trim_end_matches('\u{1a}');
    text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace('\r', "\n")
}

#[cfg(test)]
mod tests {
    use super::decode;

    #[test]
    fn every_encoding_and_line_end_gives_the_same_text() {
        let text = "o étoffe\nv 0 1 2\n";
        let marked = format!("\u{feff}{text}");
        let forms: [Vec<u8>; 7] = [
            marked.clone().into(),
            text.replace('\n', "\r\n").into(),
            text.replace('\n', "\r").into(),
            text.chars().map(|letter| letter as u8).collect(),
            marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
            text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        ];
        for form in forms {
            assert_eq!(decode(&form), text);
        }
    }
}
