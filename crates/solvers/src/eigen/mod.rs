//! The lowest modes of K φ = λ B φ, by block Lanczos iteration with thick restarts.
//!
//! With K = L Lᵀ the problem is A y = μ y for the symmetric A = L⁻¹ B L⁻ᵀ, and μ = 1 / λ. The
//! wanted modes are then the outermost, B may be singular or indefinite, and K is never multiplied.

mod jacobi;
#[cfg(test)]
mod tests;

use crate::{
    Cholesky, LinearError, SparseMatrix,
    vector::{add_scaled, dot, norm, scaled, sum_scaled},
};

/// A solution of K φ = λ B φ.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Eigenpair {
    /// λ.
    pub value: f64,
    /// φ, scaled so that φ · K φ = 1.
    pub vector: Vec<f64>,
}

/// The residual of a mode, as a share of its μ. The error of μ is about its square.
const TOLERANCE: f64 = 1e-7;
/// Beside the μ of largest magnitude, this share is taken as zero.
const ZERO: f64 = 1e-11;
/// A mode whose μ is not positive after so many iterations is taken not to exist.
const PATIENCE: usize = 80;
const MOST_ITERATIONS: usize = 500;

/// The `count` lowest positive eigenvalues of K φ = λ B φ in rising order, or as many as there are.
///
/// `stiffness` has factorised K, and the symmetric B is a mass or minus a geometric stiffness.
/// The block is wider than `count`, so a repeated eigenvalue is found as often as it occurs.
///
/// # Errors
/// If the factorisation is not of B's size, B is not finite, or the iteration does not converge.
pub fn lowest_modes(
    stiffness: &Cholesky,
    other: &SparseMatrix,
    count: usize,
) -> Result<Vec<Eigenpair>, LinearError> {
    if other.values().iter().any(|value| !value.is_finite()) {
        return Err(LinearError::Other("the second matrix is not finite".into()));
    }
    let (size, count) = (other.size(), count.min(other.size()));
    let width = (count + 3).min(size);
    let mut space = Space { stiffness, other, basis: Vec::new(), projection: Vec::new() };
    let (mut directions, mut radius) = (scattered(size, width), 0.0_f64);
    for iteration in 0..MOST_ITERATIONS {
        let has_grown = space.extend(directions)?;
        let pairs = jacobi::eigenpairs(space.projection.clone());
        radius = pairs.iter().fold(radius, |most, pair| pair.0.abs().max(most));
        let is_full = pairs.len() + width > (5 * width).max(40);
        let kept = pairs.iter().take(if is_full { 2 * width } else { width });
        let best: Vec<Member> = kept.map(|(_, shares)| space.combine(shares)).collect();

        let (mut is_done, mut found) = (true, 0);
        directions = Vec::new();
        for (index, (member, &(value, _))) in best.iter().zip(&pairs).take(width).enumerate() {
            let residual = sum_scaled(&member.image, -value, &member.vector);
            let is_converged = norm(&residual) <= TOLERANCE * value.abs() + 0.01 * ZERO * radius;
            if index < count {
                let exists = value > ZERO * radius;
                found += usize::from(exists);
                is_done &= is_converged || (!exists && iteration >= PATIENCE);
            }
            directions.extend((!is_converged).then_some(residual));
        }
        // A space that cannot grow is invariant, and its pairs are exact.
        if is_done || !has_grown {
            let mode = |(member, pair): (Member, &(f64, _))| {
                let (mut halfway, mut vector) = (member.vector, vec![0.0; size]);
                stiffness.backward(&mut halfway, &mut vector, 1)?;
                Ok(Eigenpair { value: 1.0 / pair.0, vector })
            };
            return best.into_iter().zip(&pairs).take(found).map(mode).collect();
        }
        if is_full {
            (space.basis, space.projection) = (Vec::new(), Vec::new());
            best.into_iter().for_each(|member| space.push(member));
        }
    }
    Err(LinearError::Other(format!("the modes had not settled after {MOST_ITERATIONS} iterations")))
}

/// A vector y, and A y.
struct Member {
    vector: Vec<f64>,
    image: Vec<f64>,
}

/// An orthonormal basis V, and Vᵀ A V.
struct Space<'a> {
    stiffness: &'a Cholesky,
    other: &'a SparseMatrix,
    basis: Vec<Member>,
    projection: Vec<Vec<f64>>,
}

impl Space<'_> {
    /// Adds what is new in the `directions`, and returns whether there was anything.
    fn extend(&mut self, directions: Vec<Vec<f64>>) -> Result<bool, LinearError> {
        let mut new: Vec<Vec<f64>> = Vec::new();
        for mut direction in directions {
            let length = norm(&direction);
            // A second pass takes out the round-off of the first.
            for _ in 0..2 {
                for known in self.basis.iter().map(|member| &member.vector).chain(&new) {
                    let share = dot(known, &direction);
                    add_scaled(&mut direction, -share, known);
                }
            }
            let rest = norm(&direction);
            new.extend((rest > 1e-8 * length).then(|| scaled(1.0 / rest, &direction)));
        }
        let width = new.len();
        let mut rows: Vec<f64> =
            (0..self.other.size()).flat_map(|i| new.iter().map(move |y| y[i])).collect();
        let mut shapes = vec![0.0; rows.len()];
        self.stiffness.backward(&mut rows, &mut shapes, width)?;
        let images = self.stiffness.forward(&self.other.multiply_columns(&shapes, width), width)?;
        for (column, vector) in new.into_iter().enumerate() {
            let image = images.iter().skip(column).step_by(width).copied().collect();
            self.push(Member { vector, image });
        }
        Ok(width > 0)
    }

    fn push(&mut self, member: Member) {
        let vectors = self.basis.iter().chain([&member]);
        let row: Vec<f64> = vectors.map(|known| dot(&known.vector, &member.image)).collect();
        self.projection.iter_mut().zip(&row).for_each(|(earlier, entry)| earlier.push(*entry));
        self.projection.push(row);
        self.basis.push(member);
    }

    fn combine(&self, shares: &[f64]) -> Member {
        let zeros = vec![0.0; self.other.size()];
        let mut sum = Member { vector: zeros.clone(), image: zeros };
        for (member, &share) in self.basis.iter().zip(shares) {
            add_scaled(&mut sum.vector, share, &member.vector);
            add_scaled(&mut sum.image, share, &member.image);
        }
        sum
    }
}

/// Vectors with no symmetry, from a linear congruential series: the same in every run.
fn scattered(size: usize, count: usize) -> Vec<Vec<f64>> {
    let mut state = 1_u64;
    let mut next = || {
        state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        (state >> 11) as f64 / (1_u64 << 53) as f64 - 0.5
    };
    (0..count).map(|_| (0..size).map(|_| next()).collect()).collect()
}
