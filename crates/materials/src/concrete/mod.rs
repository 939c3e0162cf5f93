//! The properties of a concrete, from one strength.

mod properties;
mod rules;
mod strengths;
#[cfg(test)]
mod tests;

pub(crate) use properties::strength_class;
pub use properties::{Concrete, ConcreteProperties};
pub use rules::Rules;
pub use strengths::Strengths;
