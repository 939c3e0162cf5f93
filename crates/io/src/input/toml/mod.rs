//! Walking a TOML document so that every error has a line, and no key goes unread.
//!
//! A reader asks a [`Table`] for the keys that apply. When it returns, any other key is an error.
//! Serde is not used, since its tagged enums and flattened structs lose the positions.

mod slips;
mod table;
mod value;

use std::{fmt::Display, path::Path};

pub(crate) use table::Table;
use toml::de::{DeTable, DeValue};
pub(crate) use value::Value;

use super::{InputError, Text};

pub(crate) type Result<T> = std::result::Result<T, InputError>;

/// The names that a `type` key can have, each with the reader of the other keys.
pub(crate) type Registry<T> = [(&'static str, fn(&Table) -> Result<T>)];

/// The text of a TOML file, and the name that errors call it by.
#[derive(Debug, Clone)]
pub(crate) struct Document {
    pub(crate) name: String,
    pub(crate) text: String,
    /// What to check, if its encoding had to be guessed.
    pub(crate) warning: Option<String>,
}

impl Document {
    /// The largest file, in bytes.
    const LIMIT: u64 = 64 << 20;

    /// Reads a file, in any encoding.
    pub(crate) fn open(path: &Path) -> Result<Self> {
        let Text { content, warning } = Text::read(path, Self::LIMIT)?;
        Ok(Self { name: path.display().to_string(), text: content, warning })
    }

    /// Takes text with any line ends.
    pub(crate) fn parse(name: &str, text: &str) -> Result<Self> {
        let Text { content, warning } = Text::decode(name, text.as_bytes())?;
        Ok(Self { name: name.into(), text: content, warning })
    }

    /// Parses the text, checks that its `format` is from 1 to `newest`, and reads the rest.
    pub(crate) fn read<T>(
        &self,
        newest: usize,
        read: impl FnOnce(&Table) -> Result<T>,
    ) -> Result<T> {
        let root = DeTable::parse(&self.text).map_err(|error| {
            let offset = error.span().map(|span| span.start);
            self.error(offset, slips::explain(&self.text, offset.unwrap_or(0), error.message()))
        })?;
        let root = DeValue::Table(root.into_inner());
        Value { document: self, key: "", offset: None, content: &root }.table(|table| {
            let Some(format) = table.get("format") else {
                let advice = format!("begin the file with the line `format = {newest}`");
                return Err(table.error(format!("the format's version is missing: {advice}")));
            };
            match format.count()? {
                0 => Err(format.error("format versions start at 1")),
                version if version > newest => Err(format.error(format!(
                    "the file has format {version}, but this ferrocrete reads formats up to \
                     {newest}: use a newer ferrocrete"
                ))),
                _ => read(table),
            }
        })
    }

    /// An error at a byte offset, or about the whole file.
    pub(crate) fn error(&self, offset: Option<usize>, message: impl Display) -> InputError {
        let error = InputError::new(&self.name, message);
        match offset {
            Some(offset) => error.at(&self.text, offset),
            None => error,
        }
    }
}
