//! A TOML table that remembers which keys were asked for.

use std::{
    cell::{Cell, RefCell},
    fmt::Display,
};

use super::{Registry, Result, Value};
use crate::input::{InputError, spelling};

/// A table that is being read. See [`Value::table`].
pub(crate) struct Table<'a> {
    /// The table itself, or the bare name that stands for a table with no parameters.
    value: Value<'a>,
    asked: RefCell<Vec<&'static str>>,
    kind: Cell<Option<&'a str>>,
}

impl<'a> Table<'a> {
    pub(super) fn new(value: Value<'a>) -> Self {
        Self { value, asked: RefCell::default(), kind: Cell::default() }
    }

    /// The table's first byte.
    pub(crate) fn offset(&self) -> Option<usize> {
        self.value.offset
    }

    /// An error at the table's header.
    pub(crate) fn error(&self, message: impl Display) -> InputError {
        self.value.error(message)
    }

    /// Places the library's error at the key that it names in backticks, or else at the header.
    pub(crate) fn check<T>(&self, result: std::result::Result<T, impl Display>) -> Result<T> {
        result.map_err(|error| {
            let message = error.to_string();
            let named = message.split('`').nth(1).and_then(|key| self.find(key));
            named.unwrap_or(self.value).error(message)
        })
    }

    /// The value of an optional key.
    pub(crate) fn get(&self, key: &'static str) -> Option<Value<'a>> {
        let mut asked = self.asked.borrow_mut();
        if !asked.contains(&key) {
            asked.push(key);
        }
        self.find(key)
    }

    /// The value of a key that has been read already. Asking here makes no key a known one.
    pub(crate) fn if_read(&self, key: &'static str) -> Option<Value<'a>> {
        self.find(key).filter(|_| self.asked.borrow().contains(&key))
    }

    /// The value of a key that must be there.
    pub(crate) fn require(&self, key: &'static str) -> Result<Value<'a>> {
        self.get(key).ok_or_else(|| self.missing(&[key]))
    }

    /// A number that must be there.
    pub(crate) fn number(&self, key: &'static str) -> Result<f64> {
        self.require(key)?.number()
    }

    /// The value of an optional key, as `read` makes it.
    pub(crate) fn optional<T>(
        &self,
        key: &'static str,
        read: impl FnOnce(Value<'a>) -> Result<T>,
    ) -> Result<Option<T>> {
        self.get(key).map(read).transpose()
    }

    /// A switch that is off unless given.
    pub(crate) fn flag(&self, key: &'static str) -> Result<bool> {
        Ok(self.optional(key, Value::flag)?.unwrap_or(false))
    }

    /// Passes the number of an optional key to a setter of the library.
    pub(crate) fn set<T, E: Display>(
        &self,
        key: &'static str,
        target: T,
        setter: impl FnOnce(T, f64) -> std::result::Result<T, E>,
    ) -> Result<T> {
        match self.get(key) {
            Some(value) => value.check(setter(target, value.number()?)),
            None => Ok(target),
        }
    }

    /// Passes the option that an optional key names to a setter of the library.
    pub(crate) fn set_choice<T, C: Clone>(
        &self,
        key: &'static str,
        options: &[(&str, C)],
        target: T,
        setter: impl FnOnce(T, C) -> T,
    ) -> Result<T> {
        match self.get(key) {
            Some(value) => Ok(setter(target, value.choice(options)?)),
            None => Ok(target),
        }
    }

    /// Passes the [variant](Value::variant) of an optional key to a setter of the library.
    pub(crate) fn set_variant<T, V, E: Display>(
        &self,
        key: &'static str,
        registry: &Registry<V>,
        target: T,
        setter: impl FnOnce(T, V) -> std::result::Result<T, E>,
    ) -> Result<T> {
        match self.get(key) {
            Some(value) => value.check(setter(target, value.variant(registry)?)),
            None => Ok(target),
        }
    }

    /// The value of whichever of these keys is there. They exclude each other.
    pub(crate) fn at_most_one(&self, keys: &[&'static str]) -> Result<Option<Value<'a>>> {
        let mut given: Vec<Value> = keys.iter().filter_map(|key| self.get(key)).collect();
        given.sort_by_key(|value| value.offset);
        match given[..] {
            [first, second, ..] => {
                Err(second.error(format!("give `{}` or `{}`, not both", first.key, second.key)))
            }
            _ => Ok(given.pop()),
        }
    }

    /// As [`at_most_one`](Self::at_most_one), but one must be there.
    pub(crate) fn one_of(&self, keys: &[&'static str]) -> Result<Value<'a>> {
        self.at_most_one(keys)?.ok_or_else(|| self.missing(keys))
    }

    /// The option that the key `type` names.
    pub(crate) fn kind<T: Clone>(&self, options: &[(&str, T)]) -> Result<T> {
        let names: Vec<&str> = options.iter().map(|(name, _)| *name).collect();
        let Some(value) = self.get("type") else {
            let names = spelling::alternatives(&names);
            return Err(self.error(format!("`type` is missing; it can be {names}")));
        };
        self.kind.set(Some(value.text()?));
        value.choice(options)
    }

    /// Reads each table of an optional list, `[[key]]`.
    pub(crate) fn each<T>(
        &self,
        key: &'static str,
        mut read: impl FnMut(&Table<'a>) -> Result<T>,
    ) -> Result<Vec<T>> {
        match self.get(key) {
            Some(list) if list.is_list() => list.list(|item| item.table(&mut read)),
            Some(other) => Err(other.expected("a list of tables, each headed in double brackets,")),
            None => Ok(Vec::new()),
        }
    }

    pub(super) fn refuse_other_keys(&self) -> Result<()> {
        let Some(&(offset, key)) = self.unread().first() else {
            return Ok(());
        };
        let context = self.kind.get().map_or(String::new(), |kind| format!(" for type {kind:?}"));
        let hint = spelling::hint(key, &self.asked.borrow());
        Err(self
            .value
            .document
            .error(Some(offset), format!("unknown key `{key}`{context}; {hint}")))
    }

    fn find(&self, key: &str) -> Option<Value<'a>> {
        let (key, value) = self.value.content.as_table()?.get_key_value(key)?;
        Some(self.value.child(key.get_ref(), value))
    }

    /// The offset and name of each key that has not been asked for, in the order of the file.
    fn unread(&self) -> Vec<(usize, &'a str)> {
        let keys = self.value.content.as_table().into_iter().flat_map(|table| table.keys());
        let mut unread: Vec<(usize, &str)> = keys
            .map(|key| (key.span().start, key.get_ref().as_ref()))
            .filter(|(_, key)| !self.asked.borrow().contains(key))
            .collect();
        unread.sort_unstable();
        unread
    }

    /// The error for want of one of `keys`. It points at a misspelling, if there is one.
    fn missing(&self, keys: &[&str]) -> InputError {
        for (offset, key) in self.unread() {
            if let Some(meant) = spelling::nearest(key, keys) {
                let message = format!("unknown key `{key}`; did you mean `{meant}`?");
                return self.value.document.error(Some(offset), message);
            }
        }
        let missing = format!("{} is missing", spelling::alternatives(keys));
        match self.value.content.as_str() {
            Some(name) => {
                self.error(format!("{missing}: write {{ type = {name:?}, {} = ... }}", keys[0]))
            }
            None => self.error(missing),
        }
    }
}
