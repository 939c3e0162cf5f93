//! What a path reports of each step.

/// One accepted step.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Step {
    /// The load factor λ.
    pub factor: f64,
    /// The displacement that the load works on.
    pub displacement: f64,
    /// The load.
    pub load: f64,
    /// The Euclidean norm of the out-of-balance forces.
    pub residual: f64,
    /// The largest residual that counts as equilibrium.
    pub tolerance: f64,
    /// The iterations, counting the predictor, and those of attempts that were taken back.
    pub iterations: usize,
    /// The factorisations, counted likewise.
    pub factorisations: usize,
    /// The iterations of an iterative linear solver, counted likewise.
    pub linear_iterations: usize,
    /// The share of the path's length, or of the way to its stop rule, that is done.
    pub progress: f64,
}

impl Step {
    /// Whether the residual is within the tolerance. With the default solver it always is.
    pub fn is_converged(&self) -> bool {
        self.residual <= self.tolerance
    }
}
