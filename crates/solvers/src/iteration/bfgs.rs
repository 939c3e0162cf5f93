//! The BFGS update of an inverse stiffness, in limited memory.

use std::collections::VecDeque;

use crate::{
    LinearError,
    vector::{add_scaled, dot, norm},
};

/// Corrections to a factorised matrix H₀ (Matthies and Strang 1979; Nocedal 1980).
///
/// With s a change of the unknowns and y the change of internal force that it caused,
///
/// H ← V H Vᵀ + s sᵀ / (s · y),  V = I − s yᵀ / (s · y),
///
/// so that H y = s. H is never formed. It stays positive definite, because pairs with
/// s · y ≤ 0, which met softening, are left out.
#[derive(Debug, Default)]
pub(crate) struct Bfgs {
    pairs: VecDeque<Pair>,
}

#[derive(Debug)]
struct Pair {
    s: Vec<f64>,
    y: Vec<f64>,
    curvature: f64,
}

impl Bfgs {
    const MEMORY: usize = 20;

    pub(crate) fn clear(&mut self) {
        self.pairs.clear();
    }

    pub(crate) fn update(&mut self, s: Vec<f64>, y: Vec<f64>) {
        let curvature = dot(&s, &y);
        if curvature > 1e-10 * norm(&s) * norm(&y) {
            if self.pairs.len() == Self::MEMORY {
                self.pairs.pop_front();
            }
            self.pairs.push_back(Pair { s, y, curvature });
        }
    }

    /// Replaces v by H v, given a way to apply H₀.
    pub(crate) fn apply(
        &self,
        v: &mut [f64],
        start: impl FnOnce(&mut [f64]) -> Result<(), LinearError>,
    ) -> Result<(), LinearError> {
        let mut shares = [0.0; Self::MEMORY];
        for (pair, share) in self.pairs.iter().zip(&mut shares).rev() {
            *share = dot(&pair.s, v) / pair.curvature;
            add_scaled(v, -*share, &pair.y);
        }
        start(v)?;
        for (pair, share) in self.pairs.iter().zip(shares) {
            let returned = dot(&pair.y, v) / pair.curvature;
            add_scaled(v, share - returned, &pair.s);
        }
        Ok(())
    }
}
