//! One beam element, whose integration points are the fibres of its sections.

use std::sync::Arc;

use ferrocrete_materials::{Stiffness, StressState, voigt};
use nalgebra::{DMatrix, DMatrixViewMut, DVector, DVectorView, DVectorViewMut, Matrix3, Matrix3xX};

use super::chord::{Chord, Motion};
use super::cross_section::CrossSection;
use super::fibres::Role;
use super::field::Field;
use super::span;
use crate::{
    Component, Dof, Element, IntegrationPoint, Point, PointResult, SectionForces, SectionResult,
    SpanEffect, SpanLoad, Vector, quadrature,
};

/// A place where the section is integrated.
#[derive(Debug)]
pub(super) struct Station {
    /// Its share of the length from the first node, and the share that it stands for.
    pub at: f64,
    pub weight: f64,
    /// [`Field::strains`] there.
    pub rows: Matrix3xX<f64>,
}

/// Its unknowns **u** are some of the nodes' twelve, and then the modes of its field. They give
/// the deformations **d** through the chord, and all strains are linear in those.
#[derive(Debug)]
pub(super) struct BeamElement {
    pub section: Arc<CrossSection>,
    pub nodes: [usize; 2],
    pub start: Point,
    pub chord: Chord,
    /// Where each nodal unknown stands in a [`Motion`].
    pub slots: Vec<usize>,
    pub field: Field,
    pub stations: Vec<Station>,
    /// The end that is free to slide along the axis, and the one that is free to twist.
    pub loose_ends: [Option<usize>; 2],
    pub is_force_based: bool,
    /// The stiffness of **d** in shear and torsion.
    pub elastic: DMatrix<f64>,
    /// [`Field::bowing`], if displacements are large.
    pub bowing: Option<DMatrix<f64>>,
}

impl BeamElement {
    pub fn size(&self) -> usize {
        self.slots.len() + self.field.modes.len()
    }

    fn motion(&self, u: &[f64]) -> Motion {
        let mut motion = Motion::zeros();
        self.slots.iter().zip(u).for_each(|(&slot, &value)| motion[slot] = value);
        motion
    }

    /// **d** and ∂**d**/∂**u** in the moved position, without the bowing.
    fn on_chord(&self, u: &[f64]) -> (DVector<f64>, DMatrix<f64>) {
        let (nodal, modes) = (self.slots.len(), self.field.modes.len());
        let (values, rates) = self.chord.deform(&self.motion(u));
        let jacobian = DMatrix::from_fn(6 + modes, nodal + modes, |row, column| {
            match self.slots.get(column) {
                Some(&slot) if row < 6 => rates[(row, slot)],
                _ => f64::from(row >= 6 && row - 6 + nodal == column),
            }
        });
        (DVector::from_iterator(6 + modes, values.iter().chain(&u[nodal..]).copied()), jacobian)
    }

    /// ∂**d**/∂**u** at rest.
    pub fn jacobian(&self) -> DMatrix<f64> {
        self.on_chord(&vec![0.0; self.size()]).1
    }

    /// **d** and ∂**d**/∂**u**.
    pub fn deformations(&self, u: &[f64]) -> (DVector<f64>, DMatrix<f64>) {
        let Some(bowing) = &self.bowing else {
            let jacobian = self.jacobian();
            return (&jacobian * DVectorView::from(u), jacobian);
        };
        let (mut d, mut jacobian) = self.on_chord(u);
        let rate = bowing * &d;
        d[0] += 0.5 * rate.dot(&d);
        let first = jacobian.row(0) + rate.tr_mul(&jacobian);
        jacobian.set_row(0, &first);
        (d, jacobian)
    }

    /// Each station with its share of an array over all points.
    fn by_station<'a>(
        &'a self,
        values: &'a [f64],
    ) -> impl Iterator<Item = (&'a Station, &'a [f64])> {
        self.stations.iter().zip(values.chunks_exact(self.section.fibres.len()))
    }

    /// The forces that work on **d**.
    fn basic_forces(&self, d: &DVector<f64>, stresses: &[f64]) -> DVector<f64> {
        self.by_station(stresses).fold(&self.elastic * d, |mut sum, (station, stresses)| {
            let weight = station.weight * self.chord.length;
            sum.gemv_tr(1.0, &station.rows, &(self.section.resultants(stresses) * weight), 1.0);
            sum
        })
    }

    /// Σ qₖ ∂²dₖ/∂u² for the basic forces **q**.
    fn stress_stiffness(&self, u: &[f64], q: &DVector<f64>, bowing: &DMatrix<f64>) -> DMatrix<f64> {
        let (d, jacobian) = self.on_chord(u);
        let on_chord = (q + bowing * d * q[0]).fixed_rows::<6>(0).into();
        let turning = self.chord.turning_stiffness(&self.motion(u), &on_chord, &self.slots);
        let mut matrix = jacobian.tr_mul(&(bowing * &jacobian)) * q[0];
        for (column, &b) in self.slots.iter().enumerate() {
            for (row, &a) in self.slots.iter().enumerate() {
                matrix[(row, column)] += turning[(a, b)];
            }
        }
        matrix
    }

    /// The matrix that gives the displacement of the chord at a share `r` of the length, or with
    /// an `offset` of 3 its rotation.
    pub fn interpolation(&self, r: f64, offset: usize) -> Matrix3xX<f64> {
        let mut matrix = Matrix3xX::zeros(self.size());
        for (column, &slot) in self.slots.iter().enumerate() {
            if (offset..offset + 3).contains(&(slot % 6)) {
                matrix[(slot % 3, column)] = if slot < 6 { 1.0 - r } else { r };
            }
        }
        matrix
    }

    /// The local axes, which turn with the beam if displacements are large.
    pub fn axes(&self, u: &[f64]) -> Matrix3<f64> {
        match self.bowing {
            Some(_) => self.chord.moved_axes(&self.motion(u)),
            None => self.chord.axes,
        }
    }

    fn position(&self, r: f64) -> Point {
        self.start + self.chord.axes.column(0) * (r * self.chord.length)
    }
}

impl Element for BeamElement {
    fn stress_state(&self) -> StressState {
        StressState::Uniaxial
    }

    fn dofs(&self) -> Vec<Dof> {
        let components = [Component::TRANSLATIONS, Component::ROTATIONS].concat();
        let nodal =
            self.slots.iter().map(|slot| Dof::Nodal(self.nodes[slot / 6], components[slot % 6]));
        nodal.chain(self.field.modes.iter().map(|_| Dof::Internal)).collect()
    }

    fn point_count(&self) -> usize {
        self.stations.len() * self.section.fibres.len()
    }

    fn point(&self, point: usize) -> IntegrationPoint {
        let (fibres, axes) = (&self.section.fibres, &self.chord.axes);
        let (station, fibre) =
            (&self.stations[point / fibres.len()], &fibres[point % fibres.len()]);
        let offset = axes * Vector::new(0.0, -fibre.lever.y, -fibre.lever.z);
        let length = station.weight * self.chord.length;
        let point = IntegrationPoint::new(self.position(station.at) + offset, fibre.area * length);
        if fibre.role == Role::Bar { point.along(axes.column(0) * length) } else { point }
    }

    fn strain_matrix(&self, point: usize) -> DMatrix<f64> {
        let fibres = &self.section.fibres;
        let row =
            fibres[point % fibres.len()].lever.tr_mul(&self.stations[point / fibres.len()].rows);
        DMatrix::from_row_slice(1, self.size(), (row * self.jacobian()).as_slice())
    }

    /// A curvature that is linear gathers in half of the element, whatever the rule.
    fn band_width(&self, point: usize, _: &Vector) -> Option<f64> {
        let weight = self.stations[point / self.section.fibres.len()].weight;
        Some(self.chord.length * if self.is_force_based { weight } else { 0.5 })
    }

    fn largest_band_width(&self) -> Option<f64> {
        let middle = || self.band_width(self.point_count() / 2, &Vector::x());
        let is_elastic = self.section.fibres[0].role == Role::Equivalent;
        self.section.crack_spacing.or_else(middle).filter(|_| !is_elastic)
    }

    fn body_forces(&self, force_per_volume: &Vector) -> Option<Vec<f64>> {
        Some(self.span_effect(&SpanLoad::Body(*force_per_volume))?.forces)
    }

    fn span_effect(&self, load: &SpanLoad) -> Option<SpanEffect> {
        span::effect(self, load)
    }

    fn span_motion(&self, at: f64, u: &[f64], loads: &[SpanLoad]) -> Option<[Vector; 2]> {
        Some(super::between::motion(self, at, u, loads))
    }

    fn strains(&self, displacements: &[f64], strains: &mut [f64]) {
        let (d, fibres) = (self.deformations(displacements).0, &self.section.fibres);
        for (station, strains) in self.stations.iter().zip(strains.chunks_exact_mut(fibres.len())) {
            let plane = &station.rows * &d;
            for (strain, fibre) in strains.iter_mut().zip(fibres) {
                *strain = match fibre.role {
                    Role::Twist => d[5],
                    _ => fibre.lever.dot(&plane),
                };
            }
        }
    }

    fn add_forces(&self, displacements: &[f64], stresses: &[f64], forces: &mut [f64]) {
        let (d, jacobian) = self.deformations(displacements);
        DVectorViewMut::from(forces).gemv_tr(1.0, &jacobian, &self.basic_forces(&d, stresses), 1.0);
    }

    fn add_stiffness(&self, u: &[f64], _stresses: &[f64], moduli: &[f64], stiffness: &mut [f64]) {
        let mut basic = self.elastic.clone();
        for (station, moduli) in self.by_station(moduli) {
            let fibres = self.section.fibres.iter().zip(moduli);
            let section: Matrix3<f64> = fibres
                .map(|(f, modulus)| f.lever * (f.lever.transpose() * (f.area * modulus)))
                .sum();
            let weight = station.weight * self.chord.length;
            for (mut column, strains) in basic.column_iter_mut().zip(station.rows.column_iter()) {
                column.gemv_tr(weight, &station.rows, &(section * strains), 1.0);
            }
        }
        let jacobian = self.deformations(u).1;
        let mut stiffness = DMatrixViewMut::from_slice(stiffness, u.len(), u.len());
        stiffness.gemm_tr(1.0, &jacobian, &(basic * &jacobian), 1.0);
    }

    fn use_large_displacements(&mut self) -> bool {
        self.bowing = Some(self.field.bowing());
        true
    }

    fn add_stress_stiffness(
        &self,
        u: &[f64],
        stresses: &[f64],
        kind: Stiffness,
        stiffness: &mut [f64],
    ) {
        let Some(bowing) = &self.bowing else { return };
        let q = self.basic_forces(&self.deformations(u).0, stresses);
        let mut stiffness = DMatrixViewMut::from_slice(stiffness, u.len(), u.len());
        if kind == Stiffness::Tangent {
            stiffness += self.stress_stiffness(u, &q, bowing);
        } else if q[0] > 0.0 {
            // The stiffness of a taut string.
            let (jacobian, shift) =
                (self.on_chord(u).1, self.interpolation(1.0, 0) - self.interpolation(0.0, 0));
            let across = shift.tr_mul(&shift) - jacobian.row(0).tr_mul(&jacobian.row(0));
            stiffness +=
                (across / self.chord.length + jacobian.tr_mul(&(bowing * &jacobian))) * q[0];
        }
    }

    fn geometric_stiffness(&self, stresses: &[f64]) -> Option<DMatrix<f64>> {
        let q = self.basic_forces(&DVector::zeros(self.elastic.nrows()), stresses);
        Some(self.stress_stiffness(&vec![0.0; self.size()], &q, &self.field.bowing()))
    }

    /// The mass lies on the axis, and has rotary inertia only about it.
    fn mass(&self) -> Option<DMatrix<f64>> {
        let (jacobian, axes) = (self.jacobian(), &self.chord.axes);
        let mut mass = DMatrix::zeros(self.size(), self.size());
        for point in quadrature::gauss(4) {
            let (r, length) =
                ((point.natural[0] + 1.0) / 2.0, point.weight * self.chord.length / 2.0);
            let moves = self.interpolation(r, 0)
                + axes.columns(1, 2) * self.field.deflections(r) * &jacobian;
            let twists = axes.column(0).tr_mul(&self.interpolation(r, 3));
            mass += moves.tr_mul(&moves) * (self.section.gross_area * length);
            mass += twists.tr_mul(&twists) * (self.section.polar_inertia * length);
        }
        Some(mass)
    }

    fn section_forces(&self, displacements: &[f64], stresses: &[f64]) -> Vec<SectionResult> {
        let resultants = self.by_station(stresses).map(|(station, stresses)| {
            (station.at, station.weight, self.section.resultants(stresses))
        });
        let (line, length) = (span::Line::fitted(resultants), self.chord.length);
        let torque = self.elastic[(5, 5)] * stresses[stresses.len() - 1];
        let axes = self.axes(displacements);
        let result = |(r, weight): (f64, f64)| {
            let mut forces = line.section_forces(r, length);
            forces[3] = torque;
            SectionResult::new(self.position(r), weight * length, axes, SectionForces::Beam(forces))
        };
        span::output_stations().map(result).collect()
    }

    fn present(&self, point: usize, mut result: PointResult) -> Option<PointResult> {
        let along = Vector::from(self.chord.axes.column(0));
        result.condition.cracks.iter_mut().for_each(|crack| crack.normal = along);
        let fibre = &self.section.fibres[point % self.section.fibres.len()];
        result.strain[0] += fibre.prestrain;
        match fibre.role {
            Role::Equivalent | Role::Twist => return None,
            Role::Bar => {}
            Role::Region => {
                let direction = along * along.transpose();
                result.stress = voigt::stress_vector(&(direction * result.stress[0]));
                result.strain = voigt::strain_vector(&(direction * result.strain[0]));
            }
        }
        Some(result)
    }
}
