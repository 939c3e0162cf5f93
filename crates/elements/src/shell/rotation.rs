//! A finite rotation, given by its vector θ, with two derivatives.

use nalgebra::Matrix3;

use crate::Vector;

/// R = I + c₁ Θ + c₂ Θ², where Θ v = θ × v (Rodrigues).
#[derive(Debug, Clone, Copy)]
pub struct Rotation {
    vector: Vector,
    /// Stumpff's functions cₖ = Σ (−θ²)ⁿ / (2n + k)!: cos θ, sin θ / θ, and so on.
    c: [f64; 7],
}

impl Rotation {
    /// The rotation by |θ| about θ.
    pub fn new(vector: Vector) -> Self {
        const INVERSE_FACTORIALS: [f64; 7] =
            [1.0, 1.0, 0.5, 1.0 / 6.0, 1.0 / 24.0, 1.0 / 120.0, 1.0 / 720.0];
        let (square, mut c) = (vector.norm_squared(), [0.0; 7]);
        // cₖ = 1 / k! − θ² cₖ₊₂ keeps its digits downwards for small angles, and upwards for large.
        if square < 1.0 {
            for k in [5, 6] {
                let ratio = |n: usize| square / ((2 * n + k) * (2 * n + k - 1)) as f64;
                c[k] =
                    (1..8).rev().fold(1.0, |sum, n| 1.0 - ratio(n) * sum) * INVERSE_FACTORIALS[k];
            }
            for k in (0..5).rev() {
                c[k] = INVERSE_FACTORIALS[k] - square * c[k + 2];
            }
        } else {
            let angle = square.sqrt();
            (c[0], c[1]) = (angle.cos(), angle.sin() / angle);
            for k in 2..7 {
                c[k] = (INVERSE_FACTORIALS[k - 2] - c[k - 2]) / square;
            }
        }
        Self { vector, c }
    }

    /// R − I.
    pub fn change(&self) -> Matrix3<f64> {
        let cross = self.vector.cross_matrix();
        cross * self.c[1] + cross * cross * self.c[2]
    }

    /// The matrix J for which a change δθ turns the body further by the small rotation J δθ.
    pub fn spin(&self) -> Matrix3<f64> {
        let cross = self.vector.cross_matrix();
        Matrix3::identity() + cross * self.c[2] + cross * cross * self.c[3]
    }

    /// The second derivative by θ of Σ f · R v, given A = Σ f vᵀ.
    ///
    /// That sum is c₀ tr A + c₁ θ · m + c₂ θᵀ A θ, with m = Σ v × f.
    pub fn hessian(&self, a: &Matrix3<f64>) -> Matrix3<f64> {
        let (theta, c) = (self.vector, self.c);
        // Twice the derivative of cₖ by θ², and the same again.
        let first = |k: usize| k as f64 * c[k + 2] - c[k + 1];
        let second = |k: usize| k as f64 * first(k + 2) - first(k + 1);
        let m = Vector::new(a.m32 - a.m23, a.m13 - a.m31, a.m21 - a.m12);
        let symmetric = a + a.transpose();
        let factors = [a.trace(), theta.dot(&m), theta.dot(&(a * theta))];
        let weighted = |of: &dyn Fn(usize) -> f64| (0..3).map(|k| of(k) * factors[k]).sum::<f64>();
        let mixed = (m * first(1) + symmetric * theta * first(2)) * theta.transpose();
        Matrix3::identity() * weighted(&first)
            + theta * theta.transpose() * weighted(&second)
            + mixed
            + mixed.transpose()
            + symmetric * c[2]
    }
}
