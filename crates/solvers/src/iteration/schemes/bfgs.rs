//! The BFGS update of an inverse stiffness, in limited memory.

use std::collections::VecDeque;

use super::{DEGENERATE, MEMORY, QuasiNewton, Renewal, Scheme, Start, Update};
use crate::{
    LinearError, Stiffness,
    vector::{add_scaled, dot, norm},
};

impl Scheme {
    /// The positive definite stiffness at the start of the step, with updates of rank two
    /// (Matthies and Strang 1979; Nocedal 1980).
    ///
    /// With s a change of the unknowns and y the change of internal force that it caused,
    ///
    /// H ← V H Vᵀ + s sᵀ / (s · y),  V = I − s yᵀ / (s · y),
    ///
    /// so that H y = s. H is never formed, and the last 20 pairs are kept. It stays positive
    /// definite, because pairs with s · y ≤ 0, which met softening, are left out.
    pub fn bfgs() -> Self {
        let update = Update::Bfgs { memory: MEMORY };
        Self::classical(Stiffness::PositiveDefinite, Renewal::EachStep, update)
    }
}

#[derive(Debug)]
pub(super) struct Bfgs {
    pairs: VecDeque<Pair>,
    memory: usize,
}

#[derive(Debug)]
struct Pair {
    s: Vec<f64>,
    y: Vec<f64>,
    curvature: f64,
}

impl Bfgs {
    pub(super) fn new(memory: usize) -> Self {
        Self { pairs: VecDeque::new(), memory }
    }
}

impl QuasiNewton for Bfgs {
    fn clear(&mut self) {
        self.pairs.clear();
    }

    fn update(&mut self, s: Vec<f64>, y: Vec<f64>, _: Start) -> Result<(), LinearError> {
        let curvature = dot(&s, &y);
        if curvature > DEGENERATE * norm(&s) * norm(&y) {
            if self.pairs.len() == self.memory {
                self.pairs.pop_front();
            }
            self.pairs.push_back(Pair { s, y, curvature });
        }
        Ok(())
    }

    fn apply(&self, v: &mut [f64], start: Start) -> Result<(), LinearError> {
        let mut shares = [0.0; MEMORY];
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
