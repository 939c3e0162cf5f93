//! How messages and results name a part of a section.

use std::fmt;

/// A region or a bar, by its index in the order of adding. It displays as a number from 1.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Part {
    /// An entry of [`Section::regions`](crate::Section::regions).
    Region(usize),
    /// An entry of [`Section::bars`](crate::Section::bars).
    Bar(usize),
}

impl fmt::Display for Part {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Region(index) => write!(f, "region {}", index + 1),
            Self::Bar(index) => write!(f, "bar {}", index + 1),
        }
    }
}
