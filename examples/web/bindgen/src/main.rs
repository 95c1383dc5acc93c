//! Writes the JavaScript module of a `.wasm` file into a folder. The `wasm-bindgen` command would take far longer to build.

use std::error::Error;

use wasm_bindgen_cli_support::Bindgen;

fn main() -> Result<(), Box<dyn Error>> {
    let [_, wasm, folder] = &Vec::from_iter(std::env::args())[..] else { return Err("usage: WASM FOLDER".into()) };
    Ok(Bindgen::new()
        .input_path(wasm)
        .out_name("toile_web")
        .web(true)?
        .omit_default_module_path(false)
        .generate(folder)?)
}
