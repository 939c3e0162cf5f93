//! What can be wrong with the input of a formula, and checks for it.

/// Input that a formula cannot be applied to.
#[derive(Debug, Clone, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum CodeError {
    /// A number lies outside its range.
    #[error("`{name}` is {}, but must be {allowed}", brief(*value))]
    OutOfRange {
        /// The argument's name.
        name: &'static str,
        /// The value given.
        value: f64,
        /// The allowed range, in words.
        allowed: String,
    },
    /// An argument is unusable for a reason other than its range.
    #[error("`{name}`: {reason}")]
    Invalid {
        /// The argument's name.
        name: &'static str,
        /// What is wrong, and what to do about it.
        reason: &'static str,
    },
}

/// A number as the messages show it: to ten digits, and with an exponent if it is very large or small.
///
/// ```
/// let shown = [1e300, -2.5e-9, 0.1 + 0.2, 30e9, f64::NAN].map(ferrocrete_codes::brief);
/// assert_eq!(shown, ["1e300", "-2.5e-9", "0.3", "30000000000", "NaN"]);
/// ```
pub fn brief(value: f64) -> String {
    let rounded = format!("{value:.9e}").parse().ok().filter(|rounded: &f64| rounded.is_finite());
    let value = rounded.unwrap_or(value);
    let is_plain = value == 0.0 || (1e-6..1e13).contains(&value.abs());
    if is_plain { value.to_string() } else { format!("{value:e}") }
}

pub(crate) type Result<T> = std::result::Result<T, CodeError>;

/// Checks that return the value, or an error that names it. All reject NaN and infinity.
pub(crate) mod require {
    use super::{CodeError, Result};

    pub fn that(
        name: &'static str,
        value: f64,
        holds: bool,
        allowed: impl std::fmt::Display,
    ) -> Result<f64> {
        let error = || CodeError::OutOfRange { name, value, allowed: allowed.to_string() };
        (holds && value.is_finite()).then_some(value).ok_or_else(error)
    }

    pub fn valid(name: &'static str, holds: bool, reason: &'static str) -> Result<()> {
        holds.then_some(()).ok_or(CodeError::Invalid { name, reason })
    }

    /// The bound is far beyond any structure, and keeps products of arguments from overflowing.
    pub fn finite(name: &'static str, value: f64) -> Result<f64> {
        that(name, value, value.abs() < 1e30, "a number of magnitude below 1e30")
    }

    pub fn positive(name: &'static str, value: f64) -> Result<f64> {
        that(name, finite(name, value)?, value > 1e-30, "above 0")
    }

    pub fn non_negative(name: &'static str, value: f64) -> Result<f64> {
        that(name, finite(name, value)?, value >= 0.0, "0 or more")
    }

    pub fn between(name: &'static str, value: f64, low: f64, high: f64) -> Result<f64> {
        that(name, value, (low..=high).contains(&value), format_args!("from {low} to {high}"))
    }

    fn megapascals(name: &'static str, value: f64, low: f64, high: f64) -> Result<f64> {
        let hint = if value > 1e3 * high { " (the value looks like pascals)" } else { "" };
        let holds = (low..=high).contains(&value);
        that(name, value, holds, format_args!("from {low} to {high} MPa{hint}"))
    }

    pub fn concrete_strength(value: f64) -> Result<f64> {
        megapascals("concrete_strength", value, 1.0, 200.0)
    }

    pub fn yield_strength(value: f64) -> Result<f64> {
        megapascals("yield_strength", value, 50.0, 5000.0)
    }

    pub fn modulus(name: &'static str, value: f64) -> Result<f64> {
        megapascals(name, value, 1e3, 1e6)
    }

    /// The size effect makes the unit matter, so a depth in metres must not pass.
    pub fn effective_depth(value: f64) -> Result<f64> {
        that("effective_depth", value, (10.0..=1e5).contains(&value), "from 10 to 100000 mm")
    }
}
