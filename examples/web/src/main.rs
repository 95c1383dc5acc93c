//! The gallery as a web page: the command's window and renderer, on WebGPU.

mod compilation;
#[path = "../../../src/bin/toile/description.rs"]
mod description;
mod page;
// Some of the renderer serves only `toile bake`.
#[allow(dead_code, unused_imports)]
#[path = "../../../src/bin/toile/view/mod.rs"]
mod view;
mod window;

fn main() {
    wasm_bindgen_futures::spawn_local(page::start());
}
