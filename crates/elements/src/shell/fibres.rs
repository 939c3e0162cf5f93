//! The element of bars and grids in a shell.

use std::sync::Arc;

use ferrocrete_materials::{Stiffness, StressState};
use nalgebra::{DMatrix, Matrix1, Matrix3};

use super::hosts::Host;
use super::kinematics::Kinematics;
use super::measures::{Measure, Measures};
use crate::{Dof, Element, IntegrationPoint, Point, SectionForces, SectionResult, Vector};

/// A piece of bar at a point of a shell cell.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Fibre {
    pub natural: [f64; 2],
    /// The height above the mid-surface.
    pub height: f64,
    /// The vector along the piece, with its length.
    pub axis: Vector,
    pub area: f64,
}

/// Points that each take the normal strain **t** · **ε** · **t** from the strains of one cell.
#[derive(Debug)]
pub(crate) struct FibreElement {
    kinematics: Kinematics,
    fibres: Vec<Fibre>,
    /// For each fibre, the point of the mid-surface below it, and the local axes there.
    feet: Vec<(Point, Matrix3<f64>)>,
    offset: f64,
    band_width: f64,
}

impl FibreElement {
    pub fn new(host: &Host, fibres: Vec<Fibre>, band_width: f64) -> Self {
        let (surface, offset) = (Arc::clone(&host.surface), host.offset);
        let (mut measures, mut strains, mut feet) = (Measures::new(&surface), vec![], vec![]);
        for fibre in &fibres {
            let at = surface.sample(fibre.natural);
            let axes = at.axes(&host.axis);
            let (t, z) = (axes.tr_mul(&fibre.axis.normalize()), offset + fibre.height);
            let [xx, yy, xy] = [t.x * t.x, t.y * t.y, t.x * t.y];
            let weights = [xx, yy, xy, z * xx, z * yy, z * xy, t.y * t.z, t.z * t.x];
            strains.push(Measure::sum(&measures.at(fibre.natural, &axes), &weights));
            feet.push((at.position + at.normal * offset, axes));
        }
        let products = measures.products;
        Self {
            kinematics: Kinematics::new(surface, products, strains),
            fibres,
            feet,
            offset,
            band_width,
        }
    }

    fn weighted(&self, values: &[f64]) -> Vec<f64> {
        self.fibres.iter().zip(values).map(|(fibre, value)| fibre.volume() * value).collect()
    }

    fn volumes(&self) -> impl Iterator<Item = ([f64; 2], f64, f64)> {
        self.fibres.iter().map(|fibre| (fibre.natural, self.offset + fibre.height, fibre.volume()))
    }
}

impl Fibre {
    fn volume(&self) -> f64 {
        self.area * self.axis.norm()
    }
}

impl Element for FibreElement {
    fn stress_state(&self) -> StressState {
        StressState::Uniaxial
    }

    fn dofs(&self) -> Vec<Dof> {
        self.kinematics.surface.dofs()
    }

    fn point_count(&self) -> usize {
        self.fibres.len()
    }

    fn point(&self, point: usize) -> IntegrationPoint {
        let (fibre, (foot, axes)) = (&self.fibres[point], &self.feet[point]);
        IntegrationPoint::new(foot + axes.column(2) * fibre.height, fibre.volume())
            .along(fibre.axis)
    }

    fn strain_matrix(&self, point: usize) -> DMatrix<f64> {
        self.kinematics.linear().columns(point, 1).transpose()
    }

    fn band_width(&self, _point: usize, _normal: &Vector) -> Option<f64> {
        Some(self.band_width)
    }

    fn largest_band_width(&self) -> Option<f64> {
        Some(self.band_width)
    }

    fn body_forces(&self, force_per_volume: &Vector) -> Option<Vec<f64>> {
        Some(self.kinematics.surface.body_forces(self.volumes(), force_per_volume))
    }

    /// The fibres' share in the shell's forces, as if each were spread over a square.
    fn section_forces(&self, _displacements: &[f64], stresses: &[f64]) -> Vec<SectionResult> {
        let result =
            |((fibre, &(foot, axes)), stress): ((&Fibre, &(Point, Matrix3<f64>)), &f64)| {
                let (side, z) = (fibre.axis.norm(), fibre.height);
                let t = axes.tr_mul(&fibre.axis) / side;
                let [xx, yy, xy] = [t.x * t.x, t.y * t.y, t.x * t.y];
                let shares = [xx, yy, xy, z * xx, z * yy, z * xy, t.z * t.x, t.y * t.z];
                let forces = shares.map(|share| share * stress * fibre.area / side);
                SectionResult::new(foot, side * side, axes, SectionForces::Shell(forces))
            };
        self.fibres.iter().zip(&self.feet).zip(stresses).map(result).collect()
    }

    fn use_large_displacements(&mut self) -> bool {
        self.kinematics.is_large = true;
        true
    }

    fn geometric_stiffness(&self, stresses: &[f64]) -> Option<DMatrix<f64>> {
        Some(self.kinematics.geometric_stiffness(None, &self.weighted(stresses)))
    }

    fn mass(&self) -> Option<DMatrix<f64>> {
        Some(self.kinematics.surface.mass(self.volumes()))
    }

    fn strains(&self, displacements: &[f64], strains: &mut [f64]) {
        strains.copy_from_slice(self.kinematics.strains(displacements).as_slice());
    }

    fn add_forces(&self, displacements: &[f64], stresses: &[f64], forces: &mut [f64]) {
        self.kinematics.add_forces(displacements, &self.weighted(stresses), forces);
    }

    fn add_stiffness(&self, u: &[f64], _stresses: &[f64], moduli: &[f64], stiffness: &mut [f64]) {
        let moduli = self.weighted(moduli).into_iter().map(Matrix1::new);
        self.kinematics.add_stiffness(u, moduli, stiffness);
    }

    fn add_stress_stiffness(&self, u: &[f64], stresses: &[f64], kind: Stiffness, sum: &mut [f64]) {
        if self.kinematics.is_large {
            self.kinematics.add_stress_stiffness(u, &self.weighted(stresses), kind, sum);
        }
    }
}
