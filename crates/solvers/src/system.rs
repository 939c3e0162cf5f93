//! The equations that a solver works on.

use serde::{Deserialize, Serialize};

use crate::SparseMatrix;

/// Why a system cannot be evaluated at some state. The solver tries a shorter step.
pub type SystemError = Box<dyn std::error::Error + Send + Sync>;

/// Which matrix K ≈ −∂r/∂u a scheme iterates with.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Stiffness {
    /// The exact derivative. It may be unsymmetric or indefinite.
    Tangent,
    /// A symmetric positive definite matrix that is as close to the tangent as that allows.
    PositiveDefinite,
    /// The symmetric positive definite stiffness of unloading.
    Secant,
    /// The stiffness before any loading.
    Elastic,
}

/// A move between the histories of a path-dependent system.
///
/// An evaluation integrates from the *base* history to the *trial* one. The *accepted* history
/// is that of the last finished step.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum History {
    /// The trial history becomes the base, within a step that may still be taken back.
    Advance,
    /// The trial history becomes the base and the accepted one: the step is finished.
    Accept,
    /// The accepted history becomes the base and the trial one: the step is taken back.
    Revert,
}

/// A state's place on the load-displacement curve, and the size of its forces.
#[derive(Debug, Clone, Copy, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Balance {
    /// The displacement that the load works on.
    pub displacement: f64,
    /// The growing load: applied, or the reaction to a prescribed displacement.
    pub load: f64,
    /// The force that a residual is compared with.
    pub force_scale: f64,
}

impl Balance {
    /// A point of the curve, whose load is also the force scale.
    pub fn new(displacement: f64, load: f64) -> Self {
        Self { displacement, load, force_scale: load.abs() }
    }

    /// Raises the force scale to that of other forces that act, such as held loads.
    pub fn with_force_scale(self, force_scale: f64) -> Self {
        Self { force_scale: self.force_scale.max(force_scale), ..self }
    }
}

/// Equations r(u, λ) = 0: external minus internal forces, for unknowns u and a load factor λ.
///
/// Prescribed displacements are not among the unknowns; the system sets them from λ.
pub trait System {
    /// The number of unknowns.
    fn size(&self) -> usize;

    /// A matrix of zeros with a place for every entry of the stiffness. The default is dense.
    fn pattern(&self) -> SparseMatrix {
        SparseMatrix::dense(self.size())
    }

    /// Updates the trial history to (`unknowns`, `factor`), and writes the residual.
    ///
    /// # Errors
    /// If the state cannot be evaluated.
    fn residual(
        &mut self,
        unknowns: &[f64],
        factor: f64,
        residual: &mut [f64],
    ) -> Result<Balance, SystemError>;

    /// Adds the stiffness K to `matrix`, and writes q = ∂r/∂λ to `load`. Both arrive as zeros.
    ///
    /// With prescribed displacements λ ū, q includes −K ū for the same kind of K.
    ///
    /// # Errors
    /// If the state cannot be evaluated.
    fn linearise(
        &mut self,
        unknowns: &[f64],
        factor: f64,
        kind: Stiffness,
        matrix: &mut SparseMatrix,
        load: &mut [f64],
    ) -> Result<(), SystemError>;

    /// The [residual](Self::residual) straight after [`linearise`](Self::linearise) at the same
    /// point. A system that found its forces on the way need not find them again.
    ///
    /// # Errors
    /// If the state cannot be evaluated.
    fn linearised_residual(
        &mut self,
        unknowns: &[f64],
        factor: f64,
        residual: &mut [f64],
    ) -> Result<Balance, SystemError> {
        self.residual(unknowns, factor, residual)
    }

    /// Moves the histories. A system without history does nothing.
    fn history(&mut self, _action: History) {}

    /// Whether the trial history may end a step. If not, the solver advances it and finds
    /// equilibrium again at the same point of the path.
    fn is_settled(&self) -> bool {
        true
    }

    /// A measure of the force, in the accepted state, in the parts that take over when others
    /// break. The [`PeakRule`](crate::PeakRule) waits while it grows. The default is to have none.
    fn reserve_force(&self) -> f64 {
        0.0
    }

    /// For sequentially linear analysis: the largest ratio of stress to strength at any point, in
    /// the state last evaluated. It must be convex along straight lines in (u, λ).
    fn utilisation(&self) -> f64 {
        0.0
    }

    /// For sequentially linear analysis: moves the trial history of the one point with that
    /// ratio to its next, lower stiffness.
    fn weaken(&mut self) {}
}
