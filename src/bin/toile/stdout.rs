//! Printing results to standard output.

use std::io::Write;

use crate::failure::{Failure, Outcome};

/// Prints a line. Unlike `println!`, this does not panic on a closed pipe.
pub fn print(text: &str) -> Outcome {
    match writeln!(std::io::stdout(), "{}", text.trim_end()) {
        Err(error) if error.kind() != std::io::ErrorKind::BrokenPipe => {
            Err(Failure::other(format!("cannot print: {error}")))
        }
        _ => Ok(()),
    }
}
