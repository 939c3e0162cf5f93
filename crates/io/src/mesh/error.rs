//! What is wrong with a mesh file, and where.

use std::{fmt, rc::Rc};

/// A mesh file that cannot be used. It displays as `file, line 7: message`.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct MeshFileError {
    file: String,
    position: Option<Position>,
    message: String,
}

/// A place in a mesh file.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Position {
    /// A line of a text file, counted from 1.
    Line(usize),
    /// A byte of a binary file, counted from 0.
    Byte(usize),
}

impl MeshFileError {
    pub(super) fn new(file: impl fmt::Display, message: impl fmt::Display) -> Self {
        Self { file: file.to_string(), position: None, message: message.to_string() }
    }

    /// The name of the file, which may be an included one.
    pub fn file(&self) -> &str {
        &self.file
    }

    /// The place, unless the error is about the whole file.
    pub fn position(&self) -> Option<Position> {
        self.position
    }

    /// What is wrong.
    pub fn message(&self) -> &str {
        &self.message
    }
}

impl fmt::Display for MeshFileError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { file, position, message } = self;
        match position {
            Some(Position::Line(line)) => write!(f, "{file}, line {line}: {message}"),
            Some(Position::Byte(byte)) => write!(f, "{file}, byte {byte}: {message}"),
            None => write!(f, "{file}: {message}"),
        }
    }
}

impl std::error::Error for MeshFileError {}

/// Where something was read.
#[derive(Debug, Clone)]
pub(super) struct Origin {
    pub file: Rc<str>,
    pub position: Position,
}

impl Origin {
    pub fn error(&self, message: impl fmt::Display) -> MeshFileError {
        MeshFileError { position: Some(self.position), ..MeshFileError::new(&self.file, message) }
    }
}

/// A piece of a file as messages quote it: escaped, and cut short.
pub(super) fn quoted(text: &str) -> String {
    let shown = &text[..text.floor_char_boundary(60)];
    format!("{shown:?}{}", if shown.len() < text.len() { "…" } else { "" })
}
