//! What can go wrong in a law, and checks for its parameters.

use ferrocrete_codes::brief;

use crate::StressState;

/// An invalid parameter, or an update that has no answer.
#[derive(Debug, Clone, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum MaterialError {
    /// A parameter lies outside its range.
    #[error("`{name}` is {}, but must be {allowed}", brief(*value))]
    OutOfRange {
        /// The parameter's name.
        name: &'static str,
        /// The value given.
        value: f64,
        /// The allowed range, in words.
        allowed: String,
    },
    /// A parameter is unusable for a reason other than its range.
    #[error("`{name}`: {reason}")]
    Invalid {
        /// The parameter's name.
        name: &'static str,
        /// What is wrong, and what to do about it.
        reason: String,
    },
    /// The law cannot be used in this stress state.
    #[error("{law} cannot be used in {state}")]
    Unsupported {
        /// The law's name.
        law: String,
        /// The stress state asked for.
        state: StressState,
    },
    /// The law needs something that its context does not hold.
    #[error("the law needs a {0}, but its context has none")]
    MissingContext(&'static str),
    /// An iteration inside the law failed. A smaller strain increment usually helps.
    #[error("the {0} did not converge")]
    NoConvergence(&'static str),
    /// The strain or the stress is NaN or infinite.
    #[error("the strain or stress is not finite")]
    NotFinite,
    /// Stored history does not fit the law.
    #[error("stored material history does not fit: {0}")]
    Restore(String),
}

/// Range checks that return the value, or an error that names it. All reject NaN and infinity.
pub mod require {
    use super::{MaterialError, brief};

    /// The value, if it is finite and `holds`. `allowed` states the range for the message.
    pub fn that(
        name: &'static str,
        value: f64,
        holds: bool,
        allowed: impl std::fmt::Display,
    ) -> Result<f64, MaterialError> {
        if holds && value.is_finite() {
            return Ok(value);
        }
        Err(MaterialError::OutOfRange { name, value, allowed: allowed.to_string() })
    }

    /// A number that is written out only if there is an error.
    fn shown(value: f64) -> impl std::fmt::Display {
        std::fmt::from_fn(move |f| f.write_str(&brief(value)))
    }

    /// Any finite value.
    pub fn finite(name: &'static str, value: f64) -> Result<f64, MaterialError> {
        that(name, value, true, "a finite number")
    }

    /// A value above zero.
    pub fn positive(name: &'static str, value: f64) -> Result<f64, MaterialError> {
        that(name, value, value > 0.0, "a finite number above 0")
    }

    /// A value of zero or more.
    pub fn non_negative(name: &'static str, value: f64) -> Result<f64, MaterialError> {
        that(name, value, value >= 0.0, "a finite number, 0 or more")
    }

    /// A value from `low` to `high`, ends included.
    pub fn between(
        name: &'static str,
        value: f64,
        low: f64,
        high: f64,
    ) -> Result<f64, MaterialError> {
        that(
            name,
            value,
            (low..=high).contains(&value),
            format_args!("from {} to {}", shown(low), shown(high)),
        )
    }

    /// A value above `low` and below `high`.
    pub fn strictly_between(
        name: &'static str,
        value: f64,
        low: f64,
        high: f64,
    ) -> Result<f64, MaterialError> {
        that(
            name,
            value,
            low < value && value < high,
            format_args!("above {} and below {}", shown(low), shown(high)),
        )
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn extreme_numbers_are_shown_briefly() {
        let error = super::require::between("x", 1e300, 1e-40, 0.1 + 0.2).unwrap_err();
        assert_eq!(error.to_string(), "`x` is 1e300, but must be from 1e-40 to 0.3");
    }
}
