//! What is wrong with a file, and where.

use std::fmt;

/// A file that cannot be used. It displays as `file:line:column: message`, above that line.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct InputError {
    file: String,
    message: String,
    line: Option<usize>,
    position: Option<Box<Position>>,
}

#[derive(Debug, Clone, PartialEq, Eq)]
struct Position {
    column: usize,
    /// The line, or the piece of a long line around the column.
    excerpt: String,
    /// The characters of the excerpt before the column.
    indent: usize,
}

impl InputError {
    /// The characters of a line that are shown on either side of the column.
    const CONTEXT: usize = 80;

    /// An error about a file as a whole.
    pub fn new(file: impl fmt::Display, message: impl fmt::Display) -> Self {
        Self { file: file.to_string(), message: message.to_string(), line: None, position: None }
    }

    /// Places the error on a line, counted from 1.
    pub fn on_line(self, line: usize) -> Self {
        Self { line: Some(line), position: None, ..self }
    }

    /// Places the error at a byte `offset` in the file's `text`.
    pub fn at(self, text: &str, offset: usize) -> Self {
        let (before, after) = text.split_at(text.floor_char_boundary(offset));
        let head = before.rsplit('\n').next().unwrap_or_default();
        let tail = after.split('\n').next().unwrap_or_default();
        let column = head.chars().count() + 1;
        let indent = Self::CONTEXT.min(column - 1);
        let shown = head.chars().skip(column - 1 - indent).chain(tail.chars().take(Self::CONTEXT));
        let excerpt = shown.map(|letter| if letter.is_control() { ' ' } else { letter }).collect();
        let line = before.matches('\n').count() + 1;
        let position = Some(Box::new(Position { column, excerpt, indent }));
        Self { line: Some(line), position, ..self }
    }

    /// The name of the file.
    pub fn file(&self) -> &str {
        &self.file
    }

    /// What is wrong.
    pub fn message(&self) -> &str {
        &self.message
    }

    /// The line, counted from 1, unless the error is about the whole file.
    pub fn line(&self) -> Option<usize> {
        self.line
    }

    /// The character in that line, counted from 1.
    pub fn column(&self) -> Option<usize> {
        self.position.as_ref().map(|position| position.column)
    }
}

impl fmt::Display for InputError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { file, message, line, position } = self;
        let Some(line) = line else {
            return write!(f, "{file}: {message}");
        };
        let Some(Position { column, excerpt, indent }) = position.as_deref() else {
            return write!(f, "{file}:{line}: {message}");
        };
        let label = format!("  line {line}");
        writeln!(f, "{file}:{line}:{column}: {message}\n{label} | {excerpt}")?;
        write!(f, "{:margin$} | {:indent$}^", "", "", margin = label.len())
    }
}

impl std::error::Error for InputError {}
