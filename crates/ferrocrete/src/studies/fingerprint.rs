//! What tells one study from another.

use std::fmt::{self, Write};

use serde::{Deserialize, Serialize};

/// A checksum of each aspect of a study that its results depend on.
#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Fingerprint(Vec<(String, u32)>);

impl Fingerprint {
    /// The first aspect in which two studies differ, in words.
    pub fn difference<'a>(&'a self, other: &'a Self) -> Option<&'a str> {
        let only_in = |one: &'a Self, other: &Self| {
            one.0.iter().find(|mark| !other.0.contains(mark)).map(|(aspect, _)| aspect.as_str())
        };
        only_in(self, other).or_else(|| only_in(other, self))
    }

    /// Adds an aspect that consists of these `items`. `Debug` shows every digit of a number.
    pub(super) fn note(&mut self, aspect: &str, items: impl IntoIterator<Item = impl fmt::Debug>) {
        let mut sum = Checksum::default();
        for item in items {
            // A checksum takes any text.
            let _ = write!(sum, "{item:?}");
        }
        self.0.push((aspect.into(), sum.0.finalize()));
    }
}

#[derive(Default)]
struct Checksum(crc32fast::Hasher);

impl Write for Checksum {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        self.0.update(text.as_bytes());
        Ok(())
    }
}
