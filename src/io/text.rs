//! Decodes text files: UTF-8 with or without a byte order mark, UTF-16 or Latin-1, with any line ends.

use std::path::Path;

use super::source::FileSource;
use crate::error::{Place, Result};

const MAX_TOML_BYTES: u64 = 32 << 20;

/// Reads a scene, fabric or pattern file. Outside quotes, a non-breaking space, as pasted from a web page,
/// becomes a plain space.
pub(crate) fn read_toml_text(files: &FileSource, path: &Path, named_at: &Place) -> Result<String> {
    let text = as_text(&files.read_limited(path, MAX_TOML_BYTES, named_at)?, path)?;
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

/// Decodes a file that must be text, and refuses a binary one.
pub(super) fn as_text(bytes: &[u8], path: &Path) -> Result<String> {
    let text = decode(bytes);
    if text.contains('\0') {
        return Err(Place::whole(path.display()).error("this is not a text file; save it as UTF-8 text"));
    }
    Ok(text)
}

/// Detects the encoding, decodes, and turns every line end into `\n`.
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
