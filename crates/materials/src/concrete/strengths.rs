//! What any law of concrete says about its strength.

use ferrocrete_codes::{Caveat, concrete::characteristic_strength};

/// The strengths of the concrete that a law stands for. They choose its behaviour in fire, and
/// give the warning about weak concrete. Get them from [`Concrete`](super::Concrete::strengths).
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Strengths {
    /// The stress at which the law cracks, in its own units. It is infinite if it never does.
    pub(crate) tensile: f64,
    /// The mean strength in MPa, if the units are known.
    pub(crate) mean: Option<f64>,
    /// The characteristic strength in MPa, if that is what was given.
    pub(crate) class: Option<f64>,
}

impl Strengths {
    /// The characteristic strength fck in MPa, if the units are known.
    pub fn class(&self) -> Option<f64> {
        self.class.or(self.mean.map(characteristic_strength))
    }

    /// A warning if the strength that was given, mean or characteristic, is below 12 MPa.
    pub fn warning(&self) -> Option<String> {
        Caveat::of_strength(self.class.or(self.mean)?).map(|caveat| caveat.to_string())
    }

    /// The same, for a law that cracks at this stress.
    pub(crate) fn cracking_at(self, tensile: f64) -> Self {
        Self { tensile, ..self }
    }
}
