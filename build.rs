//! Resolves the `//#import folder/file` lines of the shaders, and writes one WGSL source for each kernel.
//!
//! A kernel is a file that no other file imports. Each import is pasted once, before the file that names it.
//! The import `tuning/shared` has no file: it is generated from `src/tuning/shared.rs`.

use std::collections::{BTreeMap, BTreeSet};
use std::error::Error;
use std::fs;
use std::path::Path;

#[path = "src/tuning/shared.rs"]
mod shared;

/// Shader text by name, which is the path under `shaders` without `.wgsl`.
type Shaders = BTreeMap<String, String>;

fn read_folder(folder: &Path, prefix: &str, shaders: &mut Shaders) -> std::io::Result<()> {
    for entry in fs::read_dir(folder)? {
        let entry = entry?;
        let name = format!("{prefix}{}", entry.file_name().to_string_lossy());
        if entry.path().is_dir() {
            read_folder(&entry.path(), &format!("{name}/"), shaders)?;
        } else if let Some(name) = name.strip_suffix(".wgsl") {
            shaders.insert(name.to_owned(), fs::read_to_string(entry.path())?);
        }
    }
    Ok(())
}

/// The text of `tuning/shared`: the numbers that Rust also uses, as abstract floats.
fn shared_constants() -> String {
    let constants = [
        ("GUST_PERIOD", shared::GUST_PERIOD),
        ("MAX_COORDINATE", shared::MAX_COORDINATE.into()),
        ("ATMOSPHERIC_PRESSURE", shared::ATMOSPHERIC_PRESSURE.into()),
        ("IMPULSE_STEPS", shared::IMPULSE_STEPS),
    ];
    constants.map(|(name, value)| format!("const {name} = {value:?};\n")).concat()
}

fn imports(text: &str) -> impl Iterator<Item = &str> {
    text.lines().filter_map(|line| line.strip_prefix("//#import ")).map(str::trim)
}

/// Appends the last file of `chain` to `order`, after its imports. Each file of `chain` imports the next.
fn visit<'a>(shaders: &'a Shaders, chain: &[&'a str], order: &mut Vec<&'a str>) -> Result<(), String> {
    let name = chain[chain.len() - 1];
    for import in imports(&shaders[name]) {
        if !shaders.contains_key(import) {
            return Err(format!("shaders/{name}.wgsl imports {import}, but there is no shaders/{import}.wgsl"));
        }
        if chain.contains(&import) {
            return Err(format!("shaders import each other in a cycle: {} -> {import}", chain.join(" -> ")));
        }
        if !order.contains(&import) {
            visit(shaders, &[chain, &[import]].concat(), order)?;
        }
    }
    order.push(name);
    Ok(())
}

fn main() -> Result<(), Box<dyn Error>> {
    println!("cargo::rerun-if-changed=shaders");
    let mut shaders = Shaders::from([("tuning/shared".to_owned(), shared_constants())]);
    read_folder(Path::new("shaders"), "", &mut shaders)?;
    let imported: BTreeSet<_> = shaders.values().flat_map(|text| imports(text)).collect();
    let out = Path::new(&std::env::var("OUT_DIR")?).to_owned();
    for name in shaders.keys() {
        let mut order = Vec::new();
        visit(&shaders, &[name], &mut order)?;
        if !imported.contains(name.as_str()) {
            // Comments are dropped, so that a search of the source for an override's name finds only its uses.
            let lines = order.iter().flat_map(|&file| shaders[file].lines());
            let code: Vec<_> = lines.filter(|line| !line.trim_start().starts_with("//")).collect();
            let path = out.join(format!("{name}.wgsl"));
            fs::create_dir_all(path.parent().unwrap_or(&out))?;
            fs::write(path, code.join("\n"))?;
        }
    }
    Ok(())
}
