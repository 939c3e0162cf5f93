//! Broyden's update of an inverse stiffness.

use super::{DEGENERATE, MEMORY, QuasiNewton, Renewal, Scheme, Start, Update};
use crate::{
    LinearError, Stiffness,
    vector::{add_scaled, dot, norm, scaled, sum_scaled},
};

impl Scheme {
    /// The tangent at the start of the step, with updates of rank one (Broyden 1965).
    ///
    /// With s a change of the unknowns and y the change of internal force that it caused,
    ///
    /// H ← H + (s − H y) sᵀ H / (s · H y).
    ///
    /// It is the only update that suits an unsymmetric stiffness. It starts afresh after 20 pairs.
    pub fn broyden() -> Self {
        Self::classical(Stiffness::Tangent, Renewal::EachStep, Update::Broyden)
    }
}

/// H as a product of factors I + p sᵀ on H₀, with p = (s − H y) / (s · H y).
#[derive(Debug, Default)]
pub(super) struct Broyden {
    factors: Vec<(Vec<f64>, Vec<f64>)>,
}

impl QuasiNewton for Broyden {
    fn clear(&mut self) {
        self.factors.clear();
    }

    fn update(&mut self, s: Vec<f64>, y: Vec<f64>, start: Start) -> Result<(), LinearError> {
        if self.factors.len() == MEMORY {
            self.clear();
        }
        let mut expected = y;
        self.apply(&mut expected, start)?;
        let denominator = dot(&s, &expected);
        if denominator.abs() > DEGENERATE * norm(&s) * norm(&expected) {
            self.factors.push((scaled(1.0 / denominator, &sum_scaled(&s, -1.0, &expected)), s));
        }
        Ok(())
    }

    fn apply(&self, v: &mut [f64], start: Start) -> Result<(), LinearError> {
        start(v)?;
        for (p, s) in &self.factors {
            add_scaled(v, dot(s, v), p);
        }
        Ok(())
    }
}
