//! Makes a user's names safe for each format, and for the file system.

use std::collections::{HashMap, HashSet};

/// The most bytes of a user's name in a file's name, which file systems limit to 255.
const MAX_FILE_NAME_BYTES: usize = 100;

/// Names that differ from each other.
#[derive(Default)]
pub(super) struct UniqueNames {
    taken: HashSet<String>,
    /// The last suffix of each stem.
    suffixes: HashMap<String, u32>,
    ignores_case: bool,
}

impl UniqueNames {
    /// For files, as some file systems ignore case.
    pub fn ignoring_case() -> Self {
        Self { ignores_case: true, ..Self::default() }
    }

    /// `stem`, with a suffix such as `_1` if it is taken.
    pub fn claim(&mut self, stem: &str) -> String {
        let key = |name: &str| if self.ignores_case { name.to_lowercase() } else { name.to_owned() };
        let (mut name, suffix) = (stem.to_owned(), self.suffixes.entry(key(stem)).or_default());
        while !self.taken.insert(key(&name)) {
            *suffix += 1;
            name = format!("{stem}_{suffix}");
        }
        name
    }
}

/// A USD prim's name must be an identifier.
pub(super) fn identifier(name: &str) -> String {
    let prefix = if name.is_empty() || name.starts_with(|c: char| c.is_ascii_digit()) { "_" } else { "" };
    format!("{prefix}{}", name.replace(|c: char| !c.is_ascii_alphanumeric(), "_"))
}

/// In OBJ and MTL a line break ends a name, `#` starts a comment, and `\` continues a line.
pub(super) fn obj_name(name: &str) -> String {
    let name = name.replace(|c: char| c.is_control() || (c.is_whitespace() && c != ' ') || c == '#' || c == '\\', "_");
    Some(name.trim()).filter(|name| !name.is_empty()).unwrap_or("_").into()
}

/// A part of a file's name that leads out of no folder, and needs no quoting in MTL or USD. It has no full stop.
pub(super) fn file_name_part(name: &str) -> String {
    let safe = name.replace(|c: char| !c.is_alphanumeric() && c != '-', "_");
    safe[..safe.floor_char_boundary(MAX_FILE_NAME_BYTES)].into()
}

/// The start of the names of a cache's side files. A leading `-` would read as an MTL option, and `.` would hide the file.
pub(super) fn file_stem(name: &str) -> String {
    let stem = name.split('.').map(file_name_part).collect::<Vec<_>>().join(".").replace("..", "_");
    let stem = stem[..stem.floor_char_boundary(MAX_FILE_NAME_BYTES)].trim_end_matches('.');
    if stem.is_empty() || stem.starts_with(['-', '.']) { format!("_{stem}") } else { stem.into() }
}
