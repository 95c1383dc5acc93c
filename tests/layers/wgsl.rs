//! Finds the imports between shaders, from their `//#import folder/file` lines.

use crate::rules::{Imports, Sources};

pub fn imports(sources: &Sources) -> Imports {
    let imported = |text: &str| {
        let names = text.lines().filter_map(|line| line.trim_start().strip_prefix("//#import "));
        names.map(|name| format!("{}.wgsl", name.trim())).collect()
    };
    sources.iter().map(|(file, text)| (file.clone(), imported(text))).collect()
}
