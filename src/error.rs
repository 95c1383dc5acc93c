//! The one error type, and the checks that most inputs share.

use std::fmt::Display;

/// A result whose error is Toile's [`Error`].
pub type Result<T> = std::result::Result<T, Error>;

/// Why a call failed. A call that fails leaves the world as it was.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A value that makes no sense, such as a negative density or an index past the last vertex.
    #[error("`{name}` {cause}")]
    #[non_exhaustive]
    Invalid {
        /// The field or argument.
        name: &'static str,
        /// What is wrong with it, and what would be right.
        cause: String,
    },
    /// A fault in a scene, fabric or mesh file.
    #[error("{origin}{}: {cause}", line.map(|line| format!(":{line}")).unwrap_or_default())]
    #[non_exhaustive]
    Input {
        /// The file, built-in scene or override that holds the fault.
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

/// Refuses NaN too, since it lies in no range.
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

pub(crate) fn check_vector(name: &'static str, vector: [f32; 3], limit: f32, unit: &str) -> Result<()> {
    vector.iter().try_for_each(|&value| check_range(name, value, -limit, limit, unit))
}
