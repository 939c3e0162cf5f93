//! Beams and springs.

mod span;

pub use span::{SpanEffect, SpanLoad};
