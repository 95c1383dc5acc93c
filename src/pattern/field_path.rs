//! The path to a field of a pattern's definition. One set of checks uses it to name either a line of a file or a
//! field that a host filled in.

use std::fmt::{self, Display};

use crate::error::{Error, Place, Result};

#[derive(Clone, Copy)]
pub(crate) enum PathStep {
    Field(&'static str),
    Index(usize),
}

impl Display for PathStep {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Field(name) => write!(out, ".{name}"),
            Self::Index(index) => write!(out, "[{index}]"),
        }
    }
}

#[derive(Clone)]
pub(crate) struct FieldPath<'a> {
    steps: Vec<PathStep>,
    locate: &'a dyn Fn(&[PathStep]) -> Place,
}

impl<'a> FieldPath<'a> {
    /// The empty path. `locate` turns the steps of a longer path into the place that an error names.
    pub fn root(locate: &'a dyn Fn(&[PathStep]) -> Place) -> Self {
        Self { steps: Vec::new(), locate }
    }

    pub fn field(&self, name: &'static str) -> Self {
        self.then(PathStep::Field(name))
    }

    pub fn index(&self, index: usize) -> Self {
        self.then(PathStep::Index(index))
    }

    fn then(&self, step: PathStep) -> Self {
        Self { steps: [&self.steps[..], &[step]].concat(), locate: self.locate }
    }

    pub fn place(&self) -> Place {
        (self.locate)(&self.steps)
    }

    pub fn error(&self, cause: impl Display) -> Error {
        self.place().error(cause)
    }

    /// Gives a failed check a place: the field under this path that the check names.
    pub fn locate<T>(&self, result: Result<T>) -> Result<T> {
        result.map_err(|error| match error {
            Error::Invalid { name, .. } => self.field(name).error(error),
            Error::TooLarge(_) => self.error(error),
            located => located,
        })
    }
}
