//! One layered shell element.
//!
//! The strain matrix is that of the section, at each station of the surface. The layers only add
//! a short sum to each station, so an element costs little more than its material.

use std::sync::Arc;

use ferrocrete_materials::{Stiffness, StressState};
use nalgebra::{DMatrix, Matrix3, SMatrix, SVector, Vector5};

use super::kinematics::Kinematics;
use super::layers::Layer;
use super::measures::{Measures, SECTION_STRAINS};
use super::surface::{Station, Surface};
use crate::continuum::{Band, BandSettings};
use crate::mapping::Mapping;
use crate::{
    Dof, Element, IntegrationPoint, Point, PointResult, SectionForces, SectionResult, Vector,
};

type Resultants = SVector<f64, SECTION_STRAINS>;
type SectionModuli = SMatrix<f64, SECTION_STRAINS, SECTION_STRAINS>;

/// The number of strains of a layer: xx, yy, xy, yz and zx.
const LAYER_STRAINS: usize = 5;
/// The place of the drilling strain among those of the section.
const DRILLING: usize = 8;

/// What the elements of a part have in common.
#[derive(Debug)]
pub(super) struct Section {
    pub layers: Vec<Layer>,
    /// The height of the mid-surface above the nodes.
    pub offset: f64,
    pub axis: Vector,
    pub band: BandSettings,
}

impl Section {
    /// The strains of a layer, from those of the section.
    fn strain(&self, layer: &Layer, of: &[f64]) -> [f64; LAYER_STRAINS] {
        let (z, f) = (self.offset + layer.height, layer.shear);
        [of[0] + z * of[3], of[1] + z * of[4], of[2] + z * of[5], f * of[6], f * of[7]]
    }

    /// The transpose of [`Self::strain`].
    fn spread(&self, layer: &Layer, stress: &[f64]) -> Resultants {
        let (z, f, s) = (self.offset + layer.height, layer.shear, stress);
        [s[0], s[1], s[2], z * s[0], z * s[1], z * s[2], f * s[3], f * s[4], 0.0].into()
    }

    /// The forces that do work on the section's strains.
    fn resultants(&self, stresses: &[f64]) -> Resultants {
        let layers = self.layers.iter().zip(stresses.chunks_exact(LAYER_STRAINS));
        layers.map(|(layer, stress)| self.spread(layer, stress) * layer.thickness).sum()
    }

    /// The matrices A, B and D of the laminate, with the shear and its coupling.
    fn moduli(&self, moduli: &[f64]) -> SectionModuli {
        let mut sum = SectionModuli::zeros();
        for (layer, d) in self.layers.iter().zip(moduli.chunks_exact(LAYER_STRAINS.pow(2))) {
            let (z, f) = (self.offset + layer.height, layer.shear);
            for (j, column) in d.chunks_exact(LAYER_STRAINS).enumerate() {
                let column = self.spread(layer, column) * layer.thickness;
                if j < 3 {
                    sum.column_mut(j).axpy(1.0, &column, 1.0);
                }
                sum.column_mut(j + 3).axpy(if j < 3 { z } else { f }, &column, 1.0);
            }
        }
        sum
    }
}

#[derive(Debug)]
pub(super) struct ShellElement {
    kinematics: Kinematics,
    stations: Vec<Station>,
    section: Arc<Section>,
    /// The drilling modulus times the thickness.
    drilling: f64,
    band: Band,
}

impl ShellElement {
    pub fn new(surface: Arc<Surface>, section: Arc<Section>, drilling: f64) -> Self {
        let stations = surface.stations(&section.axis);
        let mut measures = Measures::new(&surface);
        let strains = stations.iter().flat_map(|at| measures.at(at.natural, &at.axes)).collect();
        let products = measures.products;

        let centre = surface.centre();
        let axes = centre.axes(&section.axis);
        let flattened =
            |point: &Point| axes.tr_mul(&(point - centre.position)).xy().push(0.0).into();
        let points = surface.mapping.points.iter().map(flattened).collect();
        let area = stations.iter().map(|station| station.area).sum();
        let band = Band::new(section.band, &Mapping { shape: surface.shape(), points }, area, 0.0);
        Self {
            kinematics: Kinematics::new(surface, products, strains),
            stations,
            section,
            drilling,
            band,
        }
    }

    /// The number of strains at one station.
    fn values(&self) -> usize {
        self.section.layers.len() * LAYER_STRAINS
    }

    fn place(&self, point: usize) -> (usize, &Layer) {
        let layers = &self.section.layers;
        (point / layers.len(), &layers[point % layers.len()])
    }

    /// The resultants of all stations, times their areas. The drilling one needs `displacements`.
    fn weighted_resultants(&self, displacements: Option<&[f64]>, stresses: &[f64]) -> Vec<f64> {
        let drilling =
            displacements.map(|u| self.kinematics.some_strains(u, DRILLING, SECTION_STRAINS));
        let mut all = Vec::with_capacity(self.stations.len() * SECTION_STRAINS);
        for (index, stresses) in stresses.chunks_exact(self.values()).enumerate() {
            let mut resultants = self.section.resultants(stresses);
            resultants[DRILLING] = drilling.as_ref().map_or(0.0, |of| self.drilling * of[index]);
            all.extend((resultants * self.stations[index].area).iter());
        }
        all
    }

    fn thickness(&self) -> f64 {
        self.section.layers.iter().map(|layer| layer.thickness).sum()
    }

    fn position(&self, station: &Station, height: f64) -> Point {
        station.position + station.axes.column(2) * (self.section.offset + height)
    }
}

impl Element for ShellElement {
    fn stress_state(&self) -> StressState {
        StressState::ShellLayer
    }

    fn dofs(&self) -> Vec<Dof> {
        self.kinematics.surface.dofs()
    }

    fn point_count(&self) -> usize {
        self.stations.len() * self.section.layers.len()
    }

    fn point(&self, point: usize) -> IntegrationPoint {
        let (station, layer) = self.place(point);
        let station = &self.stations[station];
        IntegrationPoint::new(self.position(station, layer.height), station.area * layer.thickness)
    }

    fn strain_matrix(&self, point: usize) -> DMatrix<f64> {
        let (station, layer) = self.place(point);
        let section = self.kinematics.linear().columns(station * SECTION_STRAINS, SECTION_STRAINS);
        let of_unknown =
            |row: Resultants| Vector5::from(self.section.strain(layer, row.as_slice()));
        let columns = section
            .row_iter()
            .map(|row| of_unknown(Resultants::from_iterator(row.iter().copied())));
        DMatrix::from_iterator(LAYER_STRAINS, section.nrows(), columns.flat_map(|c| c.data.0[0]))
    }

    fn band_width(&self, _point: usize, normal: &Vector) -> Option<f64> {
        Some(self.band.width(&Point::origin(), normal))
    }

    fn largest_band_width(&self) -> Option<f64> {
        Some(self.band.largest())
    }

    fn body_forces(&self, force_per_volume: &Vector) -> Option<Vec<f64>> {
        let points = self
            .stations
            .iter()
            .map(|station| (station.natural, self.section.offset, station.area * self.thickness()));
        Some(self.kinematics.surface.body_forces(points, force_per_volume))
    }

    fn section_forces(&self, _displacements: &[f64], stresses: &[f64]) -> Vec<SectionResult> {
        let result = |(station, stresses): (&Station, &[f64])| {
            let r = self.section.resultants(stresses);
            let moment = |k: usize| r[k + 3] - self.section.offset * r[k];
            let forces = [r[0], r[1], r[2], moment(0), moment(1), moment(2), r[7], r[6]];
            let position = self.position(station, 0.0);
            SectionResult::new(position, station.area, station.axes, SectionForces::Shell(forces))
        };
        self.stations.iter().zip(stresses.chunks_exact(self.values())).map(result).collect()
    }

    fn use_large_displacements(&mut self) -> bool {
        self.kinematics.is_large = true;
        true
    }

    fn geometric_stiffness(&self, stresses: &[f64]) -> Option<DMatrix<f64>> {
        Some(self.kinematics.geometric_stiffness(None, &self.weighted_resultants(None, stresses)))
    }

    fn mass(&self) -> Option<DMatrix<f64>> {
        // Two Gauss points through the thickness give the rotary inertia.
        let (surface, thickness) = (&self.kinematics.surface, self.thickness());
        let heights = [-1.0, 1.0].map(|side| self.section.offset + side * thickness / 12f64.sqrt());
        let points = self.stations.iter().flat_map(|station| {
            heights.map(|height| (station.natural, height, station.area * thickness / 2.0))
        });
        Some(surface.mass(points))
    }

    fn strains(&self, displacements: &[f64], strains: &mut [f64]) {
        let sections = self.kinematics.strains(displacements);
        let sections = sections.as_slice().chunks_exact(SECTION_STRAINS);
        for (section, strains) in sections.zip(strains.chunks_exact_mut(self.values())) {
            for (layer, strain) in self.section.layers.iter().zip(strains.as_chunks_mut().0) {
                *strain = self.section.strain(layer, section);
            }
        }
    }

    fn add_forces(&self, displacements: &[f64], stresses: &[f64], forces: &mut [f64]) {
        let resultants = self.weighted_resultants(Some(displacements), stresses);
        self.kinematics.add_forces(displacements, &resultants, forces);
    }

    fn add_stiffness(&self, u: &[f64], _stresses: &[f64], moduli: &[f64], stiffness: &mut [f64]) {
        let moduli = moduli.chunks_exact(self.values() * LAYER_STRAINS);
        let sections = self.stations.iter().zip(moduli).map(|(station, moduli)| {
            let mut section = self.section.moduli(moduli);
            section[(DRILLING, DRILLING)] = self.drilling;
            section * station.area
        });
        self.kinematics.add_stiffness(u, sections, stiffness);
    }

    fn add_stress_stiffness(&self, u: &[f64], stresses: &[f64], kind: Stiffness, sum: &mut [f64]) {
        if self.kinematics.is_large {
            let resultants = self.weighted_resultants(Some(u), stresses);
            self.kinematics.add_stress_stiffness(u, &resultants, kind, sum);
        }
    }

    /// Turns the stress, the strain and the cracks from the lamina's axes to the global ones.
    fn present(&self, point: usize, mut result: PointResult) -> Option<PointResult> {
        let axes = self.stations[self.place(point).0].axes;
        for (values, shear) in [(&mut result.stress, 1.0), (&mut result.strain, 2.0)] {
            let [xy, yz, zx] = [3, 4, 5].map(|k| values[k] / shear);
            let local = Matrix3::new(values[0], xy, zx, xy, values[1], yz, zx, yz, values[2]);
            let t = axes * local * axes.transpose();
            *values = [t.m11, t.m22, t.m33, shear * t.m12, shear * t.m23, shear * t.m31].into();
        }
        for crack in &mut result.condition.cracks {
            crack.normal = axes * crack.normal;
        }
        Some(result)
    }
}
