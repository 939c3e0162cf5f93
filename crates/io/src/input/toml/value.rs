//! One value of a TOML document, with its place.

use std::{
    fmt::Display,
    ops::RangeInclusive,
    path::{Path, PathBuf},
};

use toml::{Spanned, de::DeValue};

use super::{Document, Registry, Result, Table};
use crate::input::{InputError, spelling};

/// A value, which knows its key and its place for errors.
#[derive(Clone, Copy)]
pub(crate) struct Value<'a> {
    pub(super) document: &'a Document,
    /// Its key, or that of the list which holds it.
    pub(crate) key: &'a str,
    /// Its first byte, or `None` for the whole document.
    pub(crate) offset: Option<usize>,
    pub(super) content: &'a DeValue<'a>,
}

impl<'a> Value<'a> {
    /// The magnitudes of numbers other than zero. Beyond them, products of a few would overflow.
    const MAGNITUDES: RangeInclusive<f64> = 1e-40..=1e30;

    pub(super) fn child(self, key: &'a str, value: &'a Spanned<DeValue<'a>>) -> Self {
        Self { key, offset: Some(value.span().start), content: value.get_ref(), ..self }
    }

    /// An error at this value.
    pub(crate) fn error(self, message: impl Display) -> InputError {
        self.document.error(self.offset, message)
    }

    /// Places the library's error, if there is one, at this value.
    pub(crate) fn check<T>(self, result: std::result::Result<T, impl Display>) -> Result<T> {
        result.map_err(|error| self.error(error))
    }

    /// An error that says what should stand here.
    pub(crate) fn expected(self, wanted: &str) -> InputError {
        let found = match self.content {
            DeValue::String(text) => {
                format!("the text {:?}", &text[..text.floor_char_boundary(60)])
            }
            DeValue::Integer(number) => number.to_string(),
            DeValue::Float(number) => number.to_string(),
            DeValue::Boolean(flag) => flag.to_string(),
            DeValue::Datetime(_) => "a date".into(),
            DeValue::Array(items) => format!("a list of {}", items.len()),
            DeValue::Table(_) => "a table".into(),
        };
        self.error(format!("`{}` needs {wanted} here, not {found}", self.key))
    }

    pub(crate) fn is_number(self) -> bool {
        self.content.is_integer() || self.content.is_float()
    }

    pub(crate) fn is_text(self) -> bool {
        self.content.is_str()
    }

    pub(crate) fn is_flag(self) -> bool {
        self.content.is_bool()
    }

    pub(crate) fn is_list(self) -> bool {
        self.content.is_array()
    }

    /// The first item, if this is a list that has one.
    pub(crate) fn first(self) -> Option<Self> {
        Some(self.child(self.key, self.content.as_array()?.first()?))
    }

    /// A number, which may be `inf` or `-inf`.
    pub(crate) fn bound(self) -> Result<f64> {
        let number = match self.content {
            DeValue::Integer(number) => {
                i128::from_str_radix(number.as_str(), number.radix()).ok().map(|n| n as f64)
            }
            DeValue::Float(number) => number.as_str().parse().ok(),
            _ => None,
        };
        match number.filter(|number| !number.is_nan()) {
            None => Err(self.expected("a number")),
            Some(x) if x == 0.0 || x.is_infinite() || Self::MAGNITUDES.contains(&x.abs()) => Ok(x),
            Some(_) => Err(self.expected("0, or a magnitude from 1e-40 to 1e30,")),
        }
    }

    /// A finite number, written as an integer or a real.
    pub(crate) fn number(self) -> Result<f64> {
        let number = self.bound()?;
        if number.is_finite() { Ok(number) } else { Err(self.expected("a finite number")) }
    }

    /// A number above zero.
    pub(crate) fn positive(self) -> Result<f64> {
        let number = self.number()?;
        if number > 0.0 { Ok(number) } else { Err(self.expected("a number above 0")) }
    }

    /// A whole number from zero up.
    pub(crate) fn count(self) -> Result<usize> {
        match self.number() {
            Ok(number) if (0.0..1e15).contains(&number) && number.fract() == 0.0 => {
                Ok(number as usize)
            }
            _ => Err(self.expected("a whole number from 0 up")),
        }
    }

    pub(crate) fn text(self) -> Result<&'a str> {
        self.content.as_str().ok_or_else(|| self.expected("text in quotes"))
    }

    /// The path of a file, relative to a `folder`. One written on Windows serves everywhere.
    pub(crate) fn path(self, folder: &Path) -> Result<PathBuf> {
        let text = self.text()?;
        if text.contains(char::is_control) {
            let advice = "write a path with / in place of \\, or in single quotes";
            return Err(self.error(format!("a backslash in double quotes is an escape: {advice}")));
        }
        Ok(folder.join(text.replace('\\', std::path::MAIN_SEPARATOR_STR)))
    }

    pub(crate) fn flag(self) -> Result<bool> {
        self.content.as_bool().ok_or_else(|| self.expected("true or false"))
    }

    /// Each item of a list, as `read` makes it.
    pub(crate) fn list<T>(self, read: impl FnMut(Self) -> Result<T>) -> Result<Vec<T>> {
        let items = self.content.as_array().ok_or_else(|| self.expected("a list in [ ]"))?;
        items.iter().map(|item| self.child(self.key, item)).map(read).collect()
    }

    /// A list of exactly `N` items. `wanted` describes it for the error.
    pub(crate) fn array<T, const N: usize>(
        self,
        wanted: &str,
        read: impl FnMut(Self) -> Result<T>,
    ) -> Result<[T; N]> {
        if self.content.as_array().is_none_or(|items| items.len() != N) {
            return Err(self.expected(wanted));
        }
        self.list(read)?.try_into().map_err(|_| self.expected(wanted))
    }

    /// The points of a curve, `[[x, y], ...]`.
    pub(crate) fn pairs(self) -> Result<Vec<(f64, f64)>> {
        self.list(|pair| Ok(pair.array::<_, 2>("a pair of numbers", Self::number)?.into()))
    }

    /// The option that this text names.
    pub(crate) fn choice<T: Clone>(self, options: &[(&str, T)]) -> Result<T> {
        let word = self.text()?;
        let found = options.iter().find(|(name, _)| *name == word);
        found.map(|(_, option)| option.clone()).ok_or_else(|| {
            let names: Vec<&str> = options.iter().map(|(name, _)| *name).collect();
            self.error(format!(
                "`{}` cannot be {word:?}; {}",
                self.key,
                spelling::hint(word, &names)
            ))
        })
    }

    /// Reads a table. A key that `read` does not ask for is an error.
    pub(crate) fn table<T>(self, read: impl FnOnce(&Table<'a>) -> Result<T>) -> Result<T> {
        if !self.content.is_table() {
            return Err(self.expected("a table"));
        }
        let table = Table::new(self);
        let made = read(&table)?;
        table.refuse_other_keys()?;
        Ok(made)
    }

    /// The entries of a table whose keys are the user's own names, in the order of the file.
    pub(crate) fn named_entries(self) -> Result<Vec<Self>> {
        let table = self.content.as_table().ok_or_else(|| self.expected("a table of names"))?;
        let mut entries: Vec<Self> =
            table.iter().map(|(key, value)| self.child(key.get_ref(), value)).collect();
        entries.sort_by_key(|entry| entry.offset);
        Ok(entries)
    }

    /// An option that may have parameters: `"name"`, or `{ type = "name", ... }`.
    pub(crate) fn variant<T>(self, registry: &Registry<T>) -> Result<T> {
        self.variant_with(registry, |read, table| read(table))
    }

    /// As [`variant`](Self::variant), for options that need more than their table to be read.
    pub(crate) fn variant_with<O: Clone, T>(
        self,
        options: &[(&str, O)],
        read: impl FnOnce(O, &Table<'a>) -> Result<T>,
    ) -> Result<T> {
        if self.content.is_table() {
            self.table(|table| read(table.kind(options)?, table))
        } else {
            read(self.choice(options)?, &Table::new(self))
        }
    }
}
