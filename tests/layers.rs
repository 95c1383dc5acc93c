//! Holds the architecture: a folder imports only from lower layers, and no import cycle joins files or folders.
//! Only paths are read, so a method call on a type from another file does not count as an import.

#[path = "layers/rules.rs"]
mod rules;
#[path = "layers/rust.rs"]
mod rust;
#[path = "layers/wgsl.rs"]
mod wgsl;

use std::path::Path;

use rules::Layer::{self, Acyclic, Independent};
use rules::{Sources, violations};

/// The top-level modules of `src`, lowest layer first. `src/bin` is a crate of its own, on the public API.
const RUST_LAYERS: &[Layer] = &[
    Acyclic(&["error", "tuning"]),
    Acyclic(&["pose", "handle", "settings", "fabric", "gpu"]),
    Acyclic(&["mesh", "compute"]),
    Acyclic(&["elements", "objects", "pattern", "animation"]),
    Independent(&[
        "forces",
        "solver",
        "collision",
        "bodies",
        "constraints",
        "character",
        "sewing",
        "particles",
        "output",
        "io",
    ]),
    Acyclic(&["step", "snapshot"]),
    Acyclic(&["world"]),
    Acyclic(&["scene"]),
];

/// The folders of `shaders`, lowest layer first.
const SHADER_LAYERS: &[Layer] = &[
    Acyclic(&["tuning"]),
    Acyclic(&["common"]),
    Independent(&["forces", "collision"]),
    Independent(&["solver", "constraints", "character", "sewing", "output"]),
    Independent(&["bodies", "particles", "view"]),
];

/// Reads every file with the extension under one of the project's folders.
fn read_sources(folder: &str, extension: &str) -> Sources {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join(folder);
    let (mut sources, mut folders) = (Sources::new(), vec![root.clone()]);
    while let Some(folder) = folders.pop() {
        for path in std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()) {
            if path.is_dir() {
                folders.push(path);
            } else if path.extension().is_some_and(|found| found == extension) {
                let name = path.strip_prefix(&root).unwrap().to_str().unwrap().replace('\\', "/");
                sources.insert(name, std::fs::read_to_string(path).unwrap());
            }
        }
    }
    sources
}

#[track_caller]
fn assert_layered(imports: &rules::Imports, layers: &[Layer]) {
    assert!(imports.values().any(|imported| !imported.is_empty()), "no import was found, so nothing was checked");
    let found = violations(imports, layers);
    assert!(found.is_empty(), "{} violation(s) of the layers in tests/layers.rs:\n{}", found.len(), found.join("\n"));
}

#[test]
fn rust_modules_keep_to_their_layers() {
    assert_layered(&rust::imports(&read_sources("src", "rs")), RUST_LAYERS);
}

#[test]
fn shaders_keep_to_their_layers() {
    assert_layered(&wgsl::imports(&read_sources("shaders", "wgsl")), SHADER_LAYERS);
}

/// The checker itself, on small projects with planted violations.
mod checker {
    use super::*;

    const LAYERS: &[Layer] = &[Acyclic(&["base", "util"]), Independent(&["left", "right"]), Acyclic(&["top"])];

    const CLEAN_CRATE: &[(&str, &str)] = &[
        ("lib.rs", "mod base; mod left; mod right; mod top; mod util; pub use {base::Point, top::Top};"),
        ("base/mod.rs", "mod line; mod point; pub use line::*; pub(crate) use point::Point; pub struct Shared;"),
        ("base/line.rs", "use super::Point; pub struct Line;"),
        ("base/point.rs", "pub struct Point;"),
        ("base/moved.rs", "use crate::Top; // Only a planted `#[path]` makes this file a module."),
        ("util.rs", "use crate::base::{self, Line as Edge}; pub fn help(_: base::Point) {}"),
        ("left/mod.rs", "mod inner; mod outer;"),
        ("left/inner/mod.rs", "pub mod a; pub mod b;"),
        ("left/inner/a.rs", "pub struct A;"),
        ("left/inner/b.rs", "pub struct B;"),
        ("left/outer/mod.rs", "pub mod c; pub mod d;"),
        ("left/outer/c.rs", "use super::super::inner::a::A; pub struct C;"),
        ("left/outer/d.rs", "pub struct D;"),
        ("right.rs", "use std::fmt; pub struct Right(crate::Point);"),
        ("top.rs", "pub struct Top(crate::right::Right);"),
    ];

    /// The violations of the clean crate after `code` is appended to `file`.
    fn planted(file: &str, code: &str) -> Vec<String> {
        let mut sources: Sources = CLEAN_CRATE.iter().map(|&(name, text)| (name.into(), text.into())).collect();
        *sources.get_mut(file).unwrap() += code;
        violations(&rust::imports(&sources), LAYERS)
    }

    #[test]
    fn finds_each_planted_violation() {
        for (file, code, expected) in [
            ("left/inner/a.rs", "use crate::top::Top;", "left/inner/a.rs imports top.rs, of a higher layer"),
            ("left/inner/a.rs", "use crate::{Point, Top as T};", "imports top.rs, of a higher layer"),
            ("left/inner/a.rs", "fn f() { dbg!(crate::Top::new()); }", "imports top.rs, of a higher layer"),
            ("left/inner/a.rs", "mod m { use super::super::super::super::top::*; }", "imports top.rs"),
            ("left/mod.rs", "pub use crate::right::Right;", "left/mod.rs imports right.rs, of an independent"),
            ("base/point.rs", "use super::Line;", "files: base/line.rs -> base/point.rs -> base/line.rs"),
            ("base/point.rs", "use crate::util::help;", "folders: base -> util -> base"),
            ("left/inner/b.rs", "use crate::left::outer::d::D;", "folders: left/inner -> left/outer -> left/inner"),
            ("lib.rs", "#[path = \"base/moved.rs\"] pub mod moved;", "base/moved.rs imports top.rs"),
            ("lib.rs", "mod extra {}", "`extra` has no layer"),
        ] {
            let found = planted(file, code);
            assert!(found.iter().any(|violation| violation.contains(expected)), "{code}: {found:?}");
        }
    }

    #[test]
    fn finds_a_cycle_through_an_item_of_a_mod_file() {
        let sources = |body: &str| {
            let parent = format!("mod child; pub use child::Child; pub struct Shared{body};");
            let files = [("lib.rs", "mod base;"), ("base/mod.rs", &parent), ("base/child.rs", "use super::Shared;")];
            files.iter().map(|&(name, text)| (name.into(), text.into())).collect()
        };
        let [unused, used] = ["", "(Child)"].map(|body| violations(&rust::imports(&sources(body)), LAYERS));
        assert!(unused.is_empty(), "{unused:?}");
        assert!(used[0].contains("files: base/child.rs -> base/mod.rs -> base/child.rs"), "{used:?}");
    }

    #[test]
    fn ignores_comments_strings_and_tests() {
        for code in [
            "",
            "// use crate::Top;\n /* crate::Top */ /// [`crate::Top`]\n const TEXT: &str = \"crate::Top\";",
            "#[cfg(test)] mod tests { use crate::Top; }",
            "#[cfg(all(test, unix))] mod tests;",
            "#[cfg(test)] use crate::Top;",
        ] {
            assert_eq!(planted("base/point.rs", code), [""; 0], "{code}");
        }
    }

    #[test]
    fn finds_planted_violations_in_shaders() {
        let check = |base: &str| {
            let files = [("base/math.wgsl", base), ("top/kernel.wgsl", "//#import base/math\nfn main() {}")];
            violations(&wgsl::imports(&files.iter().map(|&(name, text)| (name.into(), text.into())).collect()), LAYERS)
        };
        assert_eq!(check("// See top/kernel."), [""; 0]);
        let found = check("//#import top/kernel").join("\n");
        assert!(found.contains("of a higher layer") && found.contains("cycle of files"), "{found}");
    }
}
