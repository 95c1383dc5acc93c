//! The command's error type: a message and an exit status.

use std::fmt::Display;
use std::path::Path;
use std::process::ExitCode;

pub type Outcome<T = ()> = Result<T, Failure>;

#[derive(Debug)]
pub struct Failure {
    message: String,
    status: u8,
}

impl Failure {
    /// An error in the user's files or arguments: exit status 2.
    pub fn bad_input(message: impl Display) -> Self {
        Self { message: message.to_string(), status: 2 }
    }

    /// Any other error: exit status 1.
    pub fn other(message: impl Display) -> Self {
        Self { message: message.to_string(), status: 1 }
    }

    pub fn writing(path: &Path, error: impl Display) -> Self {
        Self::other(format!("cannot write {}: {error}", path.display()))
    }

    pub fn report(&self) -> ExitCode {
        eprintln!("error: {}", self.message);
        ExitCode::from(self.status)
    }
}

impl From<toile::Error> for Failure {
    fn from(error: toile::Error) -> Self {
        use toile::Error::{Input, Invalid, TooLarge};
        if matches!(error, Input { .. } | Invalid { .. } | TooLarge(_)) {
            Self::bad_input(error)
        } else {
            Self::other(error)
        }
    }
}
