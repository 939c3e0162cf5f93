//! The kinematics of one element.

use std::fmt::Debug;

use ferrocrete_materials::{Stiffness, StressState};
use nalgebra::{DMatrix, DMatrixView, DMatrixViewMut, DVectorView, DVectorViewMut};

use crate::{
    Dof, IntegrationPoint, PointResult, SectionResult, SpanEffect, SpanLoad, TendonState, Vector,
};

/// An element that samples a material at integration points.
///
/// With **u** its unknowns and **B** the strain matrix of a point of weight w:
///
/// ε = B u,  f = Σ w Bᵀ σ,  K = Σ w Bᵀ D B.
///
/// The three are provided from [`strain_matrix`](Self::strain_matrix). Override them for speed,
/// or for strains that are not linear in **u**. Strains, stresses and moduli D are flat arrays,
/// point after point, and matrices are stored column by column.
pub trait Element: Debug + Send + Sync + 'static {
    /// The components of the strain at each point.
    fn stress_state(&self) -> StressState;

    /// The unknowns, in the order of **u**.
    fn dofs(&self) -> Vec<Dof>;

    /// The number of integration points.
    fn point_count(&self) -> usize;

    /// An integration point, for `point` below the count.
    fn point(&self, point: usize) -> IntegrationPoint;

    /// The matrix **B** of a point, with a row for each strain and a column for each unknown.
    fn strain_matrix(&self, point: usize) -> DMatrix<f64>;

    /// The width over which a crack with this unit normal is smeared. Softening laws need one.
    fn band_width(&self, _point: usize, _normal: &Vector) -> Option<f64> {
        None
    }

    /// A cheap upper bound of the band width over all points and directions.
    fn largest_band_width(&self) -> Option<f64> {
        None
    }

    /// The nodal forces equivalent to a uniform force per unit volume, or `None` if the element
    /// cannot carry one.
    fn body_forces(&self, _force_per_volume: &Vector) -> Option<Vec<f64>> {
        None
    }

    /// The section forces of a beam or shell.
    fn section_forces(&self, _displacements: &[f64], _stresses: &[f64]) -> Vec<SectionResult> {
        Vec::new()
    }

    /// What a load between the ends of a beam does, or `None` if the element is no beam.
    fn span_effect(&self, _load: &SpanLoad) -> Option<SpanEffect> {
        None
    }

    /// The displacement and the rotation of a beam at a share of its length, under the loads
    /// between its ends. It is `None` if the element is no beam.
    fn span_motion(
        &self,
        _at: f64,
        _displacements: &[f64],
        _loads: &[SpanLoad],
    ) -> Option<[Vector; 2]> {
        None
    }

    /// The result of a point as users see it: turned into global axes, say, or left out.
    fn present(&self, _point: usize, result: PointResult) -> Option<PointResult> {
        Some(result)
    }

    /// For a piece of a tendon, changes how it is joined to its host.
    fn set_tendon_state(&mut self, _state: TendonState) {}

    /// For a piece of a tendon, the stress that stressing leaves at a point.
    fn initial_stress(&self, _point: usize) -> f64 {
        0.0
    }

    /// Makes the element find equilibrium in its deformed shape, and returns whether it can.
    fn use_large_displacements(&mut self) -> bool {
        false
    }

    /// With large displacements, adds the stiffness that the stresses give in the deformed shape.
    /// Unless the `kind` is the tangent, add only a positive part of it: that of tension.
    fn add_stress_stiffness(
        &self,
        _displacements: &[f64],
        _stresses: &[f64],
        _kind: Stiffness,
        _stiffness: &mut [f64],
    ) {
    }

    /// The stiffness that these stresses add in the undeformed shape, if the element has one.
    fn geometric_stiffness(&self, _stresses: &[f64]) -> Option<DMatrix<f64>> {
        None
    }

    /// The consistent mass matrix for a density of 1, if the element has one.
    fn mass(&self) -> Option<DMatrix<f64>> {
        None
    }

    /// A number that is shared by elements with one and the same stiffness matrix under the same
    /// moduli, whatever their displacements and stresses. A block then works that matrix out once,
    /// and keeps it while they stay elastic. `None` if the matrix depends on more than the moduli.
    fn stiffness_class(&self) -> Option<usize> {
        None
    }

    /// Writes the strains of all points.
    fn strains(&self, displacements: &[f64], strains: &mut [f64]) {
        let n = self.stress_state().components().len();
        for (point, strain) in strains.chunks_exact_mut(n).enumerate() {
            let b = self.strain_matrix(point);
            DVectorViewMut::from(strain).copy_from(&(b * DVectorView::from(displacements)));
        }
    }

    /// Adds the internal forces to `forces`.
    fn add_forces(&self, _displacements: &[f64], stresses: &[f64], forces: &mut [f64]) {
        let n = self.stress_state().components().len();
        let mut forces = DVectorViewMut::from(forces);
        for (point, stress) in stresses.chunks_exact(n).enumerate() {
            let b = self.strain_matrix(point);
            forces += b.transpose() * DVectorView::from(stress) * self.point(point).weight;
        }
    }

    /// Adds the stiffness matrix to `stiffness`. The moduli need not be symmetric.
    fn add_stiffness(
        &self,
        displacements: &[f64],
        _stresses: &[f64],
        moduli: &[f64],
        stiffness: &mut [f64],
    ) {
        let (n, size) = (self.stress_state().components().len(), displacements.len());
        let mut stiffness = DMatrixViewMut::from_slice(stiffness, size, size);
        for (point, d) in moduli.chunks_exact(n * n).enumerate() {
            let b = self.strain_matrix(point);
            let d = DMatrixView::from_slice(d, n, n);
            stiffness += b.transpose() * d * &b * self.point(point).weight;
        }
    }
}
