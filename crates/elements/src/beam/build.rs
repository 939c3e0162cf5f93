//! From a cell to a beam element: its axes, its sections and its unknowns.

use std::sync::Arc;

use nalgebra::{Matrix3, Rotation3};

use super::Beam;
use super::chord::Chord;
use super::cross_section::CrossSection;
use super::element::{BeamElement, Station};
use super::field::{Field, Mode};
use crate::mapping::{Mapping, TOLERANCE, coordinates};
use crate::quadrature::{gauss, lobatto};
use crate::{Cell, CellShape, Component, Point, QuadraturePoint, Vector};

impl Beam {
    pub(super) fn element(
        &self,
        section: &Arc<CrossSection>,
        nodes: &[Point],
        cell: &Cell,
    ) -> Result<BeamElement, String> {
        if cell.shape != CellShape::Line2 {
            return Err(format!(
                "is of the shape {}, but a beam needs a line of two nodes",
                cell.shape
            ));
        }
        let ends = Mapping::new(nodes, cell)?.points;
        let length = (ends[1] - ends[0]).norm();
        if length <= 1e-12 * ends[0].coords.amax() {
            return Err(format!("has no length, near {}", coordinates(&ends[0])));
        }
        if let Some(end) =
            ends.iter().find(|end| self.is_planar && end.z.abs() > TOLERANCE * length)
        {
            return Err(format!("leaves the plane z = 0 at {}", coordinates(end)));
        }
        let is_released = |end: usize, component| {
            let mut here = self.releases.iter().filter(|r| r.frees(&ends[end], &ends[1 - end]));
            here.any(|release| release.components.contains(&component))
        };
        let rotations = &Component::ROTATIONS[if self.is_planar { 2 } else { 0 }..];
        let is_kept = |slot: &usize| {
            let exists = !self.is_planar || [0, 1, 5].contains(&(slot % 6));
            exists && (slot % 6 < 3 || !rotations.iter().all(|&axis| is_released(slot / 6, axis)))
        };
        let at_either_end = |component| is_released(0, component) || is_released(1, component);

        let rule = self.rule(length);
        let mut modes = self.strain_modes(rule.len());
        modes.extend(at_either_end(Component::X).then_some(Mode::Release(0)));
        for (plane, axis) in
            [Component::Rz, Component::Ry].into_iter().enumerate().take(self.planes())
        {
            let released = (0..2).filter(|&end| is_released(end, axis));
            modes.extend(released.map(|end| Mode::Release(1 + 2 * plane + end)));
        }
        let field = Field::new(length, self.depth(), modes, at_either_end(Component::Rx));
        let station = |point: &QuadraturePoint| {
            let at = (point.natural[0] + 1.0) / 2.0;
            Station { at, weight: point.weight / 2.0, rows: field.strains(at) }
        };
        Ok(BeamElement {
            section: section.clone(),
            nodes: [cell.nodes[0], cell.nodes[1]],
            start: ends[0],
            chord: Chord { length, axes: self.local_axes((ends[1] - ends[0]) / length) },
            slots: (0..12).filter(is_kept).collect(),
            stations: rule.iter().map(station).collect(),
            loose_ends: [Component::X, Component::Rx]
                .map(|component| (0..2).find(|&end| is_released(end, component))),
            is_force_based: self.is_force_based,
            elastic: field.elastic_stiffness(
                section.shear_stiffness.unwrap_or_default(),
                section.torsional_stiffness,
            ),
            field,
            bowing: None,
        })
    }

    fn planes(&self) -> usize {
        if self.is_planar { 1 } else { 2 }
    }

    /// Unless the count is given, the force-based rule whose end sections stand for a length nearest
    /// to a sixth of the depth. Softening then meets much the same band on any mesh. In elements
    /// shorter than they are deep, only the rules of Gauss have weights so large.
    fn rule(&self, length: f64) -> Vec<QuadraturePoint> {
        match (self.is_force_based, self.sections) {
            (false, count) => gauss(count.unwrap_or(2)),
            (true, Some(count)) => lobatto(count),
            (true, None) => {
                let misfit = |rule: &[QuadraturePoint]| {
                    (3.0 * rule[0].weight * length / self.depth()).ln().abs()
                };
                let rules =
                    [gauss(2), gauss(3)].into_iter().chain((3..=Self::MOST_SECTIONS).map(lobatto));
                rules.min_by(|a, b| misfit(a).total_cmp(&misfit(b))).unwrap_or_default()
            }
        }
    }

    /// With a mode for each further section, every section can strain by itself, and equilibrium
    /// of the modes makes N constant and the moments linear: that is the force-based element.
    fn strain_modes(&self, sections: usize) -> Vec<Mode> {
        // A centroid that lies off the axis, or leaves it by cracking, needs a linear axial strain.
        let is_centred = self.section.is_none() && self.profile.centroid == [0.0; 2];
        let degrees = match self.is_force_based {
            true => sections,
            false => 2 - usize::from(is_centred),
        };
        let mut modes = Vec::new();
        for strain in 0..=self.planes() {
            let lowest = if strain == 0 { 1 } else { 2 };
            modes.extend((lowest..degrees).map(|degree| Mode::Legendre { strain, degree }));
        }
        modes.extend((0..self.planes()).filter(|_| self.shear_areas.is_some()).map(Mode::Shear));
        modes
    }

    fn local_axes(&self, x: Vector) -> Matrix3<f64> {
        let across = |vector: Vector| (vector - x * x.dot(&vector)).try_normalize(1e-6);
        let standard = Vector::z().cross(&x).try_normalize(1e-6).or_else(|| across(Vector::y()));
        let y = self.up.and_then(across).or(standard).unwrap_or_default();
        Rotation3::new(x * self.angle.to_radians()) * Matrix3::from_columns(&[x, y, x.cross(&y)])
    }
}
