//! Text as people save it: UTF-8 with or without a mark, UTF-16 or Latin-1, with any line ends.

use std::path::Path;

use super::Place;
use crate::error::Result;

/// A file that cannot be opened is blamed on the place that names it.
pub(crate) fn read_bytes(path: &Path, named_at: &Place) -> Result<Vec<u8>> {
    // A device or a pipe might never end.
    let is_special = path.metadata().is_ok_and(|found| !found.is_file());
    let bytes = if is_special { Err(std::io::Error::other("it is not a file")) } else { std::fs::read(path) };
    bytes.map_err(|error| named_at.error(format!("cannot read {}: {error}; check the path", path.display())))
}

pub(crate) fn read_text(path: &Path, named_at: &Place) -> Result<String> {
    let text = decode(&read_bytes(path, named_at)?);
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
