//! The geometry of a continuum element, worked out once for all cells that are copies of it.

use std::ops::Range;

use super::{Continuum, band::Band, kernels::Kernels};
use crate::mapping::{Frame, Mapping, coordinates, extent};
use crate::{Formulation, Point, QuadraturePoint, Vector};

/// All about an element that a translation leaves alone. Positions are those of its first cell.
#[derive(Debug)]
pub(super) struct Form {
    pub formulation: Continuum,
    pub mapping: Mapping,
    pub kernels: &'static Kernels,
    /// The place of the weights of all points, and then of their rows as the kernels read them.
    pub numbers: Range<usize>,
    /// The number of shape functions and incompatible modes.
    pub functions: usize,
    pub positions: Vec<Point>,
    /// The integral of each node's shape function.
    pub nodal_volumes: Vec<f64>,
    pub band: Band,
    /// The distance within which the nodes of a copy must lie.
    round_off: f64,
}

impl Form {
    /// The form, whose weights and rows are added to `numbers`, or what is wrong with the cell.
    pub fn new(
        formulation: &Continuum,
        mapping: Mapping,
        rule: &[QuadraturePoint],
        numbers: &mut Vec<f64>,
    ) -> Result<Self, String> {
        let (shape, state, dimension) = (mapping.shape, formulation.state, formulation.dimension());
        let (modes, axisymmetric) = (formulation.modes(shape), formulation.is_axisymmetric());
        let functions = shape.node_count() + modes;
        let kernels = Kernels::find(state, functions)
            .ok_or_else(|| format!("is of the shape {shape}, which has no element"))?;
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

        let start = numbers.len();
        numbers.extend(&weights);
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

        let positions: Vec<_> = frames.iter().map(|frame| frame.position).collect();
        let radius = positions.iter().map(|position| position.x).fold(0.0, f64::max);
        Ok(Self {
            formulation: *formulation,
            kernels,
            numbers: start..numbers.len(),
            functions,
            positions,
            nodal_volumes,
            band: Band::new(formulation.band, &mapping, measure, radius),
            round_off: 1e-13 * extent(&mapping.points),
            mapping,
        })
    }

    /// The translation that takes this form to `cell`, if there is one that changes nothing else.
    pub fn shift_to(&self, cell: &Mapping) -> Option<Vector> {
        let shift = cell.points[0] - self.mapping.points[0];
        let mut pairs = self.mapping.points.iter().zip(&cell.points);
        let is_copy = cell.shape == self.mapping.shape
            && (shift.x == 0.0 || !self.formulation.is_axisymmetric())
            && (shift.z == 0.0 || self.formulation.dimension() == 3)
            && pairs.all(|(from, to)| (to - from - shift).norm() <= self.round_off);
        is_copy.then_some(shift)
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
