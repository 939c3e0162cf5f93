//! Crisfield's secant-Newton method.

use super::{Renewal, Scheme, Update};
use crate::Stiffness;

impl Scheme {
    /// The BFGS update of the step's first matrix by the latest iteration alone (Crisfield 1991).
    ///
    /// With s the last correction, y the change of internal force that it caused, z = H₀ r,
    /// w = H₀ y and c = (s · r) / (s · y), that is
    ///
    /// du = z − c w + (c − (y · z − c y · w) / (s · y)) s.
    pub fn crisfield() -> Self {
        Self::classical(Stiffness::PositiveDefinite, Renewal::EachStep, Update::Bfgs { memory: 1 })
    }
}

#[cfg(test)]
mod tests {
    use approx::assert_relative_eq;

    use super::*;
    use crate::vector::dot;

    #[test]
    fn one_remembered_pair_gives_crisfields_formula() {
        let inverse = |v: &[f64]| vec![0.5 * v[0], 0.25 * v[1], 2.0 * v[2]];
        let mut start = |v: &mut [f64]| {
            v.copy_from_slice(&inverse(v));
            Ok(())
        };
        let (s, y, r) = ([1.0, 0.5, -0.2], [1.5, 1.0, 0.1], [0.3, -0.7, 0.9]);
        let mut updates = Scheme::crisfield().updates();
        updates.update(vec![1.0, 1.0, 1.0], vec![3.0, 1.0, 2.0], &mut start).unwrap();
        updates.update(s.to_vec(), y.to_vec(), &mut start).unwrap();
        let mut du = r;
        updates.apply(&mut du, &mut start).unwrap();

        let (z, w, c) = (inverse(&r), inverse(&y), dot(&s, &r) / dot(&s, &y));
        let along_s = c - (dot(&y, &z) - c * dot(&y, &w)) / dot(&s, &y);
        for i in 0..3 {
            assert_relative_eq!(du[i], z[i] - c * w[i] + along_s * s[i], epsilon = 1e-14);
        }
    }
}
