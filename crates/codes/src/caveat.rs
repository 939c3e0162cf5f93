//! Input that a formula takes, although it was not made for it.

use std::fmt;

use crate::brief;
use crate::concrete::WEAKEST_CLASS;

/// A reason to doubt a result. Show it to whoever uses that result.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub enum Caveat {
    /// The concrete has this strength in MPa, which is below that of the codes' weakest class.
    WeakConcrete(f64),
    /// The strain εx at mid-depth has this value, at which the bars have yielded.
    YieldedInShear(f64),
    /// The creep of Eurocode 2 is used at this temperature in °C, which is above its range.
    HotCreep(f64),
}

impl Caveat {
    /// The caveat about a concrete of this mean or characteristic strength in MPa, if it is weak.
    pub fn of_strength(strength: f64) -> Option<Self> {
        (strength < WEAKEST_CLASS).then_some(Self::WeakConcrete(strength))
    }
}

impl fmt::Display for Caveat {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::WeakConcrete(strength) => write!(
                f,
                "a concrete of {} MPa is below {WEAKEST_CLASS} MPa, the weakest that the formulas \
                 were made for: they are extrapolated, so check its stiffness, tensile strength \
                 and bond by tests",
                brief((strength * 100.0).round() / 100.0)
            ),
            Self::YieldedInShear(strain) => write!(
                f,
                "the strain at mid-depth is {strain:.4}, beyond the range of the shear formulas: \
                 the bars have yielded, so check the section in bending"
            ),
            Self::HotCreep(celsius) => write!(
                f,
                "the creep and shrinkage of Eurocode 2 hold up to 40 °C, and are too small at \
                 {celsius} °C: use a Model Code, which has terms for heat"
            ),
        }
    }
}
