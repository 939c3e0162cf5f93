//! Reducing a rule of many points on a plane to a few of them (Carathéodory's theorem).
//!
//! Among m + 1 points there is always a change of the weights that leaves m integrals as they
//! are. Following it until the first weight reaches zero removes a point, and keeps the others
//! positive.

use nalgebra::DVector;

use crate::{Point, Vector};

/// At most one point for each monomial up to `degree`, with weights that give those monomials the
/// same integrals as `samples`. The points lie in a plane with this unit `normal`.
pub(super) fn thin(
    samples: Vec<(Point, f64)>,
    normal: &Vector,
    degree: usize,
) -> Vec<(Point, f64)> {
    let powers: Vec<_> =
        (0..=degree as i32).flat_map(|sum| (0..=sum).map(move |i| (i, sum - i))).collect();
    if samples.len() <= powers.len() {
        return samples;
    }
    let area: f64 = samples.iter().map(|(_, weight)| weight).sum();
    let centroid =
        Point::from(samples.iter().map(|(p, weight)| p.coords * *weight).sum::<Vector>() / area);
    if degree == 0 {
        return vec![(centroid, area)];
    }
    let first = normal.cross(&Vector::ith(normal.iamin(), 1.0)).normalize();
    let second = normal.cross(&first);
    let mut kept = Vec::new();
    for sample in samples {
        kept.push(sample);
        if kept.len() <= powers.len() {
            continue;
        }
        let monomial = |&(i, j): &(i32, i32)| {
            let offsets = kept.iter().map(|(point, _)| point - centroid);
            let values =
                offsets.map(|offset| offset.dot(&first).powi(i) * offset.dot(&second).powi(j));
            DVector::from_iterator(kept.len(), values)
        };
        // Its entries add up to zero, so some are positive.
        let change = orthogonal_to(powers.iter().map(monomial), kept.len());
        let falling = kept.iter().zip(&change).filter(|(_, change)| **change > 0.0);
        let step =
            falling.map(|((_, weight), change)| weight / change).fold(f64::INFINITY, f64::min);
        for ((_, weight), change) in kept.iter_mut().zip(&change) {
            *weight -= step * change;
        }
        kept.retain(|(_, weight)| *weight > 1e-14 * area);
    }
    kept
}

/// A vector orthogonal to fewer than `size` others, by Gram and Schmidt's method.
fn orthogonal_to(vectors: impl Iterator<Item = DVector<f64>>, size: usize) -> DVector<f64> {
    let remainder = |mut vector: DVector<f64>, basis: &[DVector<f64>]| {
        // The second pass removes the round-off of the first.
        for unit in basis.iter().chain(basis) {
            vector.axpy(-unit.dot(&vector), unit, 1.0);
        }
        vector
    };
    let mut basis = Vec::new();
    for vector in vectors {
        let negligible = 1e-13 * vector.norm();
        basis.extend(remainder(vector, &basis).try_normalize(negligible));
    }
    let spanned =
        DVector::from_fn(size, |axis, _| basis.iter().map(|unit| unit[axis].powi(2)).sum::<f64>());
    let least_spanned = spanned.imin();
    remainder(DVector::from_fn(size, |axis, _| f64::from(axis == least_spanned)), &basis)
}
