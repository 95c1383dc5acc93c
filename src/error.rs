//! The error type, the place in an input that an error names, and the checks that most inputs share.

use std::fmt::Display;

/// A result whose error is Toile's [`Error`].
pub type Result<T> = std::result::Result<T, Error>;

/// Why a call failed. A call that fails leaves the world as it was.
#[derive(Clone, Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A value that makes no sense, such as a negative density or an index past the last vertex.
    #[error("`{name}` {cause}")]
    #[non_exhaustive]
    Invalid {
        /// The field or argument.
        name: &'static str,
        /// What is wrong with the value, and what would be right.
        cause: String,
    },
    /// A fault in a scene, fabric, pattern or mesh.
    #[error("{origin}{}: {cause}", line.map(|line| format!(":{line}")).unwrap_or_default())]
    #[non_exhaustive]
    Input {
        /// The file, built-in scene, override or part of a `PatternDef` that holds the fault.
        origin: String,
        /// The line, counted from 1.
        line: Option<usize>,
        /// What is wrong, and how to mend it.
        cause: String,
    },
    /// A handle whose cloth, pin or collider was removed, or belongs to another world.
    #[error("this {0} was removed, or belongs to another world")]
    StaleHandle(&'static str),
    /// A cloth's buffers were asked for before any step had filled them.
    #[error("this cloth has no vertex buffers yet; call `step` first (a step of 0 s will do)")]
    NotStepped,
    /// More than the device's limits, or Toile's own, can hold.
    #[error("{0}")]
    TooLarge(String),
    /// There is no adapter that runs compute shaders, or none by the name asked for.
    #[error("{0}")]
    NoAdapter(String),
    /// The device refused a request, or was lost.
    #[error("the graphics device failed: {0}")]
    Device(String),
}

impl Error {
    pub(crate) fn invalid(name: &'static str, cause: impl Into<String>) -> Self {
        let cause = cause.into();
        Self::Invalid { name, cause }
    }
}

/// Refuses a value outside `low..=high`, and NaN.
pub(crate) fn check_range<T>(name: &'static str, value: T, low: T, high: T, unit: &str) -> Result<()>
where
    T: PartialOrd + Display,
{
    if value >= low && value <= high {
        return Ok(());
    }
    let cause = format!("is {value}, but must be from {low} to {high} {unit}");
    Err(Error::invalid(name, cause.trim_end()))
}

/// Refuses a vector with a component outside `±limit`, or NaN.
pub(crate) fn check_vector(name: &'static str, vector: [f32; 3], limit: f32, unit: &str) -> Result<()> {
    vector.iter().try_for_each(|&value| check_range(name, value, -limit, limit, unit))
}

/// A location in a user's input: a file or other origin, and a line if one is known.
#[cfg(feature = "scene")]
#[derive(Clone, Debug)]
pub(crate) struct Place {
    pub origin: std::sync::Arc<str>,
    pub line: Option<usize>,
}

#[cfg(feature = "scene")]
impl Place {
    pub fn whole(origin: impl Display) -> Self {
        Self { origin: origin.to_string().into(), line: None }
    }

    pub fn on_line(&self, line: usize) -> Self {
        Self { origin: self.origin.clone(), line: Some(line) }
    }

    pub fn error(&self, cause: impl Display) -> Error {
        Error::Input { origin: self.origin.to_string(), line: self.line, cause: cause.to_string() }
    }

    pub fn warning(&self, cause: impl Display) -> String {
        self.error(cause).to_string()
    }
}

/// The end of a message about an unknown name: the closest known name by edit distance, if one is close, and
/// the list of known names.
#[cfg(feature = "scene")]
pub(crate) fn suggest<'a>(name: &str, known: impl IntoIterator<Item = &'a str>) -> String {
    const MAX_CHOICES: usize = 200;
    let mut seen = std::collections::HashSet::new();
    let known: Vec<_> = known.into_iter().filter(|name| seen.insert(*name)).collect();
    let distance = |other: &str| strsim::damerau_levenshtein(&name.to_lowercase(), &other.to_lowercase());
    let is_near = |other: &&&str| 2 * distance(other) <= other.len();
    let nearest = known.iter().min_by_key(|other| distance(other)).filter(is_near);
    let nearest = nearest.or_else(|| {
        known.iter().find(|other| name.len() > 2 && other.to_lowercase().starts_with(&name.to_lowercase()))
    });
    let mut choices = known[..known.len().min(MAX_CHOICES)].join(", ");
    if known.len() > MAX_CHOICES {
        choices += &format!(" and {} more", known.len() - MAX_CHOICES);
    }
    match nearest {
        Some(nearest) => format!("did you mean `{nearest}`? The choices are: {choices}"),
        None if known.is_empty() => "there are none".into(),
        None => format!("the choices are: {choices}"),
    }
}
