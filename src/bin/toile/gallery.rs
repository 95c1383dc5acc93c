//! `toile scenes`: lists or prints the built-in scenes.

use toile::Scene;

use crate::description::describe;
use crate::failure::{Failure, Outcome};
use crate::stdout::print;

pub fn run(name: Option<&str>) -> Outcome {
    let Some(name) = name else {
        return Scene::BUILT_IN.iter().try_for_each(|(name, text)| print(&format!("{name:<18}{}", describe(text))));
    };
    match Scene::BUILT_IN.iter().find(|(known, _)| known.eq_ignore_ascii_case(name)) {
        Some((_, text)) => print(text),
        None => {
            let names: Vec<_> = Scene::BUILT_IN.iter().map(|(name, _)| *name).collect();
            Err(Failure::bad_input(format!(
                "there is no built-in scene `{name}`; the choices are: {}",
                names.join(", ")
            )))
        }
    }
}
