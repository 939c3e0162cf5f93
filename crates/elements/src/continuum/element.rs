//! One continuum element: a form in its place.

use std::{ops::Range, sync::Arc};

use ferrocrete_materials::{Stiffness, StressState};
use nalgebra::DMatrix;

use super::finite::{FinitePoint, tensile_part};
use super::{form::Form, kernels::Kernels};
use crate::dof::translations;
use crate::{Dof, Element, IntegrationPoint, Vector};

/// What the loops over a block's elements read is copied from the form, to touch little memory.
#[derive(Debug)]
pub(super) struct ContinuumElement {
    kernels: &'static Kernels,
    /// The numbers of the forms of neighbouring elements, side by side, and the place of its own.
    numbers: (Arc<[f64]>, Range<usize>),
    point_count: usize,
    largest_band_width: f64,
    has_large_displacements: bool,
    form: Arc<Form>,
    place: Box<Place>,
}

#[derive(Debug)]
pub(super) struct Place {
    pub nodes: Vec<usize>,
    /// From the form's cell to this one.
    pub shift: Vector,
}

impl ContinuumElement {
    /// `numbers` are those that the form was made with.
    pub fn new(form: Arc<Form>, place: Place, numbers: Arc<[f64]>) -> Self {
        Self {
            kernels: form.kernels,
            numbers: (numbers, form.numbers.clone()),
            point_count: form.positions.len(),
            largest_band_width: form.band.largest(),
            has_large_displacements: false,
            form,
            place: Box::new(place),
        }
    }

    fn size(&self) -> usize {
        self.form.functions * self.form.formulation.dimension()
    }

    #[inline]
    fn weights_and_rows(&self) -> (&[f64], &[f64]) {
        self.numbers.0[self.numbers.1.clone()].split_at(self.point_count)
    }

    fn finite_points(&self) -> impl Iterator<Item = FinitePoint<'_>> {
        let (&Form { formulation, functions, .. }, (weights, rows)) =
            (&*self.form, self.weights_and_rows());
        let (state, dimension) = (formulation.state, formulation.dimension());
        let each = weights.iter().zip(rows.chunks_exact(rows.len() / self.point_count));
        each.map(move |(&weight, rows)| FinitePoint { state, dimension, functions, weight, rows })
    }

    /// Each point with its share of an array over all points.
    fn finite_points_with<'a>(
        &'a self,
        values: &'a [f64],
    ) -> impl Iterator<Item = (FinitePoint<'a>, &'a [f64])> {
        self.finite_points().zip(values.chunks_exact(values.len() / self.point_count))
    }
}

impl Element for ContinuumElement {
    fn stress_state(&self) -> StressState {
        self.form.formulation.state
    }

    fn dofs(&self) -> Vec<Dof> {
        let mut dofs = translations(&self.place.nodes, self.form.formulation.dimension());
        dofs.resize(self.size(), Dof::Internal);
        dofs
    }

    fn point_count(&self) -> usize {
        self.point_count
    }

    fn point(&self, point: usize) -> IntegrationPoint {
        let position = self.form.positions[point] + self.place.shift;
        IntegrationPoint::new(position, self.weights_and_rows().0[point])
    }

    fn strain_matrix(&self, point: usize) -> DMatrix<f64> {
        let (strains, dofs) = (self.form.formulation.state.components().len(), self.size());
        let rows = self.weights_and_rows().1;
        let rows = &rows[point * rows.len() / self.point_count..];
        let (mut matrix, mut unit) = (vec![0.0; strains * dofs], vec![0.0; dofs]);
        for (dof, column) in matrix.chunks_exact_mut(strains).enumerate() {
            unit[dof] = 1.0;
            (self.kernels.strains)(rows, &unit, column);
            unit[dof] = 0.0;
        }
        DMatrix::from_vec(strains, dofs, matrix)
    }

    fn band_width(&self, point: usize, normal: &Vector) -> Option<f64> {
        Some(self.form.band.width(&self.form.positions[point], normal))
    }

    #[inline]
    fn largest_band_width(&self) -> Option<f64> {
        Some(self.largest_band_width)
    }

    fn body_forces(&self, force_per_volume: &Vector) -> Option<Vec<f64>> {
        let (volumes, dimension) = (&self.form.nodal_volumes, self.form.formulation.dimension());
        let mut forces = crate::dof::nodal_forces(volumes, force_per_volume, dimension);
        forces.resize(self.size(), 0.0);
        Some(forces)
    }

    fn stiffness_class(&self) -> Option<usize> {
        (!self.has_large_displacements).then_some(Arc::as_ptr(&self.form).addr())
    }

    #[inline]
    fn strains(&self, displacements: &[f64], strains: &mut [f64]) {
        if self.has_large_displacements {
            let each = self
                .finite_points()
                .zip(strains.chunks_exact_mut(strains.len() / self.point_count));
            return each.for_each(|(point, strain)| point.strain(displacements, strain));
        }
        (self.kernels.strains)(self.weights_and_rows().1, displacements, strains);
    }

    #[inline]
    fn add_forces(&self, u: &[f64], stresses: &[f64], forces: &mut [f64]) {
        if self.has_large_displacements {
            let each = self.finite_points_with(stresses);
            return each.for_each(|(point, stress)| point.add_forces(u, stress, forces));
        }
        let (weights, rows) = self.weights_and_rows();
        (self.kernels.forces)(rows, weights, stresses, forces);
    }

    fn add_stiffness(&self, u: &[f64], _stresses: &[f64], moduli: &[f64], stiffness: &mut [f64]) {
        if self.has_large_displacements {
            let each = self.finite_points_with(moduli);
            return each.for_each(|(point, d)| point.add_material_stiffness(u, d, stiffness));
        }
        let (weights, rows) = self.weights_and_rows();
        (self.kernels.stiffness)(rows, weights, moduli, stiffness);
    }

    fn use_large_displacements(&mut self) -> bool {
        self.has_large_displacements = true;
        true
    }

    fn add_stress_stiffness(
        &self,
        _: &[f64],
        stresses: &[f64],
        kind: Stiffness,
        matrix: &mut [f64],
    ) {
        if self.has_large_displacements {
            for (point, stress) in self.finite_points_with(stresses) {
                let stress = point.stress_tensor(stress);
                let stress =
                    if kind == Stiffness::Tangent { stress } else { tensile_part(&stress) };
                point.add_stress_stiffness(&stress, matrix);
            }
        }
    }

    fn geometric_stiffness(&self, stresses: &[f64]) -> Option<DMatrix<f64>> {
        let mut matrix = DMatrix::zeros(self.size(), self.size());
        for (point, stress) in self.finite_points_with(stresses) {
            point.add_stress_stiffness(&point.stress_tensor(stress), matrix.as_mut_slice());
        }
        Some(matrix)
    }

    /// Incompatible modes have no mass.
    fn mass(&self) -> Option<DMatrix<f64>> {
        Some(super::mass::consistent(&self.form.formulation, &self.form.mapping, self.size()))
    }
}
