//! How a command fails, and with which exit status.

use std::{fmt, process::ExitCode};

/// A message for standard error, and an exit status.
#[derive(Debug)]
pub struct Failure {
    message: String,
    status: u8,
}

impl Failure {
    /// The work was begun, but could not be completed: status 1.
    pub fn incomplete(message: impl fmt::Display) -> Self {
        Self { message: message.to_string(), status: 1 }
    }

    /// A file or an argument is unusable: status 2.
    pub fn bad_input(message: impl fmt::Display) -> Self {
        Self { message: message.to_string(), status: 2 }
    }

    pub fn status(&self) -> ExitCode {
        self.status.into()
    }
}

impl fmt::Display for Failure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}
