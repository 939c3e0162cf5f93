//! One continuum element, with its gradients worked out once.

use ferrocrete_materials::{Stiffness, StressState};
use nalgebra::DMatrix;

use super::finite::{FinitePoint, tensile_part};
use super::{Continuum, band::Band, kernels::Kernels};
use crate::dof::translations;
use crate::mapping::{Frame, Mapping, coordinates};
use crate::{Cell, Dof, Element, Formulation, IntegrationPoint, Point, QuadraturePoint, Vector};

#[derive(Debug)]
pub(super) struct ContinuumElement {
    kernels: &'static Kernels,
    /// The weights of all points, and then their rows as the kernels read them.
    numbers: Box<[f64]>,
    point_count: usize,
    has_large_displacements: bool,
    /// Kept apart, so that the loops over a block's elements touch little memory.
    details: Box<Details>,
}

#[derive(Debug)]
struct Details {
    state: StressState,
    dimension: usize,
    dofs: Vec<Dof>,
    positions: Vec<Point>,
    /// The integral of each node's shape function.
    nodal_volumes: Vec<f64>,
    band: Band,
    /// For the mass, which needs a finer rule.
    source: (Continuum, Mapping),
}

impl ContinuumElement {
    /// The element, or what is wrong with the cell.
    pub fn new(
        formulation: &Continuum,
        nodes: &[Point],
        cell: &Cell,
        rule: &[QuadraturePoint],
    ) -> Result<Self, String> {
        let (shape, state, dimension) = (cell.shape, formulation.state, formulation.dimension());
        let (modes, axisymmetric) = (formulation.modes(shape), formulation.is_axisymmetric());
        let functions = shape.node_count() + modes;
        let kernels = Kernels::find(state, functions)
            .ok_or_else(|| format!("is of the shape {shape}, which has no element"))?;
        let mapping = Mapping::new(nodes, cell)?;
        mapping.check_continuum(axisymmetric)?;

        let (mut frames, mut weights, mut measure) = (Vec::new(), Vec::new(), 0.0);
        for point in rule {
            let frame = mapping.positive_measure(point.natural)?;
            if axisymmetric && frame.position.x <= 0.0 {
                return Err(format!("has a negative radius x at {}", coordinates(&frame.position)));
            }
            measure += point.weight * frame.measure();
            weights
                .push(point.weight * frame.measure() * formulation.thickness_at(&frame.position));
            frames.push(frame);
        }
        let modes: Vec<_> = (0..modes)
            .map(|axis| mode_gradients(axis, &mapping, rule, &frames, &weights))
            .collect();

        let mut numbers = weights.clone();
        let mut nodal_volumes = vec![0.0; shape.node_count()];
        for (index, (point, frame)) in rule.iter().zip(&frames).enumerate() {
            let to_gradient = frame.to_gradient();
            let mut columns = Vec::with_capacity(functions);
            for (function, volume) in shape.functions(point.natural).zip(&mut nodal_volumes) {
                *volume += function.value * weights[index];
                let mut column = to_gradient * function.gradient;
                if dimension == 2 {
                    column.z = if axisymmetric { function.value / frame.position.x } else { 0.0 };
                }
                columns.push(column);
            }
            columns.extend(modes.iter().map(|mode| mode[index]));
            for row in 0..kernels.rows {
                numbers.extend(columns.iter().map(|column| column[row]));
            }
        }

        let mut dofs = translations(&cell.nodes, dimension);
        dofs.resize(functions * dimension, Dof::Internal);
        let positions: Vec<_> = frames.iter().map(|frame| frame.position).collect();
        let radius = positions.iter().map(|position| position.x).fold(0.0, f64::max);
        let band = Band::new(formulation.band, &mapping, measure, radius);
        let source = (*formulation, mapping);
        let details =
            Box::new(Details { state, dimension, dofs, positions, nodal_volumes, band, source });
        Ok(Self {
            kernels,
            numbers: numbers.into(),
            point_count: rule.len(),
            has_large_displacements: false,
            details,
        })
    }

    fn weights_and_rows(&self) -> (&[f64], &[f64]) {
        self.numbers.split_at(self.point_count)
    }

    fn finite_points(&self) -> impl Iterator<Item = FinitePoint<'_>> {
        let (&Details { state, dimension, .. }, (weights, rows)) =
            (&*self.details, self.weights_and_rows());
        let functions = self.details.dofs.len() / dimension;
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

/// The gradient at each point of the incompatible mode 1 − ξ² along one natural axis.
///
/// After Taylor, Beresford and Wilson (1976) it is (j₀ / j) J₀⁻ᵀ ∂/∂ξ, with the Jacobian J₀ of the
/// centre. The patch test needs its mean to vanish. The weight 2πr of axisymmetry spoils that, so
/// the mean is taken off; and the modes have no hoop strain.
fn mode_gradients(
    axis: usize,
    mapping: &Mapping,
    rule: &[QuadraturePoint],
    frames: &[Frame],
    weights: &[f64],
) -> Vec<Vector> {
    let centre = mapping.frame([0.0; 3]);
    let mut direction: Vector = centre.to_gradient().column(axis) * centre.measure();
    direction.as_mut_slice()[mapping.shape.dimension()..].fill(0.0);
    let slopes = rule.iter().zip(frames).map(|(p, frame)| -2.0 * p.natural[axis] / frame.measure());
    let integral: f64 = slopes.clone().zip(weights).map(|(slope, weight)| slope * weight).sum();
    let mean = integral / weights.iter().sum::<f64>();
    slopes.map(|slope| direction * (slope - mean)).collect()
}

impl Element for ContinuumElement {
    fn stress_state(&self) -> StressState {
        self.details.state
    }

    fn dofs(&self) -> Vec<Dof> {
        self.details.dofs.clone()
    }

    fn point_count(&self) -> usize {
        self.point_count
    }

    fn point(&self, point: usize) -> IntegrationPoint {
        IntegrationPoint::new(self.details.positions[point], self.numbers[point])
    }

    fn strain_matrix(&self, point: usize) -> DMatrix<f64> {
        let (strains, dofs) = (self.details.state.components().len(), self.details.dofs.len());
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
        Some(self.details.band.width(&self.details.positions[point], normal))
    }

    fn largest_band_width(&self) -> Option<f64> {
        Some(self.details.band.largest())
    }

    fn body_forces(&self, force_per_volume: &Vector) -> Option<Vec<f64>> {
        let Details { dimension, dofs, nodal_volumes, .. } = &*self.details;
        let mut forces = crate::dof::nodal_forces(nodal_volumes, force_per_volume, *dimension);
        forces.resize(dofs.len(), 0.0);
        Some(forces)
    }

    fn strains(&self, displacements: &[f64], strains: &mut [f64]) {
        if self.has_large_displacements {
            let each = self
                .finite_points()
                .zip(strains.chunks_exact_mut(strains.len() / self.point_count));
            return each.for_each(|(point, strain)| point.strain(displacements, strain));
        }
        (self.kernels.strains)(self.weights_and_rows().1, displacements, strains);
    }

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
        let mut matrix = DMatrix::zeros(self.details.dofs.len(), self.details.dofs.len());
        for (point, stress) in self.finite_points_with(stresses) {
            point.add_stress_stiffness(&point.stress_tensor(stress), matrix.as_mut_slice());
        }
        Some(matrix)
    }

    /// Incompatible modes have no mass.
    fn mass(&self) -> Option<DMatrix<f64>> {
        let (formulation, cell) = &self.details.source;
        Some(super::mass::consistent(formulation, cell, self.details.dofs.len()))
    }
}
