//! The properties of a concrete, from one strength.

mod properties;
mod rules;
#[cfg(test)]
mod tests;

pub use properties::{Concrete, ConcreteProperties};
pub use rules::Rules;
