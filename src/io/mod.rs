//! Reads users' files.

mod gltf;
mod mesh_file;
mod obj;
mod ply;
mod polygons;
mod stl;
mod text;
mod triangulate;

pub(crate) use gltf::Gltf;
pub(crate) use mesh_file::{MeshFile, Selection};
use polygons::Polygons;
pub(crate) use text::{find_file, read_bytes, read_text};

use std::path::Path;

use crate::error::Error;

/// Of the names that an error lists.
const MOST_CHOICES: usize = 200;

/// Where in a user's input something stands.
#[derive(Clone, Debug)]
pub(crate) struct Place {
    pub origin: std::sync::Arc<str>,
    pub line: Option<usize>,
}

impl Place {
    pub fn whole(origin: impl std::fmt::Display) -> Self {
        Self { origin: origin.to_string().into(), line: None }
    }

    pub fn on_line(&self, line: usize) -> Self {
        Self { origin: self.origin.clone(), line: Some(line) }
    }

    pub fn error(&self, cause: impl std::fmt::Display) -> Error {
        Error::Input { origin: self.origin.to_string(), line: self.line, cause: cause.to_string() }
    }

    pub fn warning(&self, cause: impl std::fmt::Display) -> String {
        self.error(cause).to_string()
    }
}

pub(crate) fn has_extension(path: &Path, extension: &str) -> bool {
    path.extension().is_some_and(|found| found.eq_ignore_ascii_case(extension))
}

/// Ends a message about an unknown name with the nearest known one, if any is near, and all of them.
pub(crate) fn suggest<'a>(name: &str, known: impl IntoIterator<Item = &'a str>) -> String {
    let mut seen = std::collections::HashSet::new();
    let known: Vec<_> = known.into_iter().filter(|name| seen.insert(*name)).collect();
    let distance = |other: &str| strsim::damerau_levenshtein(&name.to_lowercase(), &other.to_lowercase());
    let is_near = |other: &&&str| 2 * distance(other) <= other.len();
    let nearest = known.iter().min_by_key(|other| distance(other)).filter(is_near);
    let nearest = nearest.or_else(|| {
        known.iter().find(|other| name.len() > 2 && other.to_lowercase().starts_with(&name.to_lowercase()))
    });
    let mut choices = known[..known.len().min(MOST_CHOICES)].join(", ");
    if known.len() > MOST_CHOICES {
        choices += &format!(" and {} more", known.len() - MOST_CHOICES);
    }
    match nearest {
        Some(nearest) => format!("did you mean `{nearest}`? The choices are: {choices}"),
        None if known.is_empty() => "there are none".into(),
        None => format!("the choices are: {choices}"),
    }
}
