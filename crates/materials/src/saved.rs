//! Histories on their way to a checkpoint and back, whatever their types and its format.

use std::fmt;

use serde::{Deserialize, Deserializer, Serialize, Serializer, de::Visitor};

use crate::MaterialError;

/// A history that is about to be written. Serialise it with any format of serde.
pub struct Saved<'a>(Box<dyn erased_serde::Serialize + 'a>);

impl<'a> Saved<'a> {
    /// Wraps a history, or a reference to one.
    pub fn new(history: impl Serialize + 'a) -> Self {
        Self(Box::new(history))
    }
}

impl Serialize for Saved<'_> {
    fn serialize<S: Serializer>(&self, to: S) -> Result<S::Ok, S::Error> {
        erased_serde::serialize(&*self.0, to)
    }
}

/// A history that is about to be read back.
///
/// ```
/// use ferrocrete_materials::Stored;
/// use serde::de::{IntoDeserializer, value};
///
/// let from: value::F64Deserializer<value::Error> = 2.5.into_deserializer();
/// assert_eq!(Stored::new(from).read(), Ok(2.5));
/// ```
pub struct Stored<'a, 'de>(Box<dyn erased_serde::Deserializer<'de> + 'a>);

impl<'a, 'de> Stored<'a, 'de> {
    /// The next value of a deserialiser.
    pub fn new(from: impl Deserializer<'de> + 'a) -> Self {
        Self(Box::new(<dyn erased_serde::Deserializer>::erase(from)))
    }

    /// Reads a history of a known type.
    ///
    /// # Errors
    /// If the data are of another type.
    pub fn read<T: Deserialize<'de>>(self) -> Result<T, MaterialError> {
        T::deserialize(self.0).map_err(misfit)
    }

    /// Reads a tuple of `length` parts one by one, for a history that holds those of
    /// [`MaterialPoints`](crate::MaterialPoints). A reference to those is a seed that restores them.
    ///
    /// # Errors
    /// If the data are no such tuple, or the visitor refuses them.
    pub fn read_tuple<V: Visitor<'de>>(
        self,
        length: usize,
        visitor: V,
    ) -> Result<V::Value, MaterialError> {
        self.0.deserialize_tuple(length, visitor).map_err(misfit)
    }

    /// As [`read_tuple`](Self::read_tuple), for a sequence of any length.
    ///
    /// # Errors
    /// If the data are no sequence, or the visitor refuses them.
    pub fn read_sequence<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, MaterialError> {
        self.0.deserialize_seq(visitor).map_err(misfit)
    }
}

fn misfit(error: erased_serde::Error) -> MaterialError {
    MaterialError::Restore(error.to_string())
}

impl fmt::Debug for Saved<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Saved").finish_non_exhaustive()
    }
}

impl fmt::Debug for Stored<'_, '_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Stored").finish_non_exhaustive()
    }
}
