//! A section cut into fibres, for laws with history and for beam elements.

use ferrocrete_materials::{History, Material, MaterialPoints, StressState, require, search};
use nalgebra::{Matrix3, Vector3};

use crate::error::{Result, count};
use crate::geometry::bounds;
use crate::integration::lever;
use crate::material::Band;
use crate::plane::Axis;
use crate::{CurvePoint, Forces, Part, Point, Section, SectionError, SectionMaterial, StrainPlane};

/// An area with one strain: that of the section at its position, plus its prestrain.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Fibre {
    /// The centroid, in the coordinates of the section (not from its reference point).
    pub position: Point,
    /// The area. It is negative for concrete that a bar displaces.
    pub area: f64,
    /// The law.
    pub material: Material,
    /// The strain that it has when the section has none, from prestress or from a later stage.
    pub prestrain: f64,
    /// The part that it belongs to. Fibres of one part are adjacent, and share their material.
    pub part: Part,
}

impl Section {
    /// The cells of a grid of `columns` × `rows` over the section, each cut to every region, and
    /// then the bars. One column gives layers. Areas and first moments are exact.
    ///
    /// # Errors
    /// Unless both counts are from 1 to 2000.
    pub fn fibres(&self, columns: usize, rows: usize) -> Result<Vec<Fibre>> {
        let counts = [count("columns", columns, 1, 2000)?, count("rows", rows, 1, 2000)?];
        let [low, high] = bounds(self.regions().iter().flat_map(|r| r.polygon.outline()).copied());
        let cell = [0, 1].map(|axis| (high[axis] - low[axis]) / counts[axis] as f64);
        let slice = |polygon: &crate::Polygon, axis: usize, index: usize| {
            let start = low[axis] + cell[axis] * index as f64;
            polygon.clipped(&|p| p[axis] - start).clipped(&|p| start + cell[axis] - p[axis])
        };
        let mut fibres = Vec::new();
        for (index, region) in self.regions().iter().enumerate() {
            let (material, part) = (Material::from(region.material.clone()), Part::Region(index));
            let mut add = |position, area| {
                let (material, prestrain) = (material.clone(), 0.0 - region.datum.at(position));
                fibres.push(Fibre { position, area, material, prestrain, part });
            };
            for row in 0..rows {
                let layer = slice(&region.polygon, 1, row);
                for column in 0..columns {
                    let corner = [low[0] + cell[0] * column as f64, low[1] + cell[1] * row as f64];
                    let moments = slice(&layer, 0, column).moments(corner);
                    if moments.area > 1e-10 * cell[0] * cell[1] {
                        add(moments.properties(corner).centroid, moments.area);
                    }
                }
            }
            let displacing =
                |bar: &&crate::Bar| self.parts.bars_displace && bar.host == Some(index);
            self.bars().iter().filter(displacing).for_each(|bar| add(bar.position, -bar.area));
        }
        fibres.extend(self.bars().iter().enumerate().map(|(index, bar)| Fibre {
            position: bar.position,
            area: bar.area,
            material: bar.material.clone().into(),
            prestrain: bar.prestrain - bar.datum,
            part: Part::Bar(index),
        }));
        Ok(fibres)
    }

    /// The material of a part, if there is such a part.
    pub fn material(&self, part: Part) -> Option<&SectionMaterial> {
        match part {
            Part::Region(index) => self.regions().get(index).map(|region| &region.material),
            Part::Bar(index) => self.bars().get(index).map(|bar| &bar.material),
        }
    }
}

/// The [fibres](Section::fibres) of a section with their histories, for unloading and cycles.
///
/// Strain limits do not apply here: each law decides for itself how it fails.
#[derive(Debug)]
pub struct FibreSection {
    fibres: Vec<Fibre>,
    /// For each part: its number of fibres, their histories and their band width.
    groups: Vec<(usize, Box<dyn MaterialPoints>, Band)>,
    /// The strains, stresses and tangents of the last update.
    buffers: [Vec<f64>; 3],
    accepted: StrainPlane,
    trial: StrainPlane,
    centre: Point,
    size: f64,
    force_scale: f64,
}

impl FibreSection {
    /// Unloaded fibres on a grid of `columns` × `rows`.
    ///
    /// # Errors
    /// Unless both counts are from 1 to 2000.
    pub fn new(section: &Section, columns: usize, rows: usize) -> Result<Self> {
        let fibres = section.fibres(columns, rows)?;
        let mut groups = Vec::new();
        for group in fibres.chunk_by(|a, b| a.part == b.part) {
            let points = group[0].material.points(StressState::Uniaxial, group.len())?;
            let band = section.material(group[0].part).and_then(|material| material.band_width);
            groups.push((group.len(), points, Band(band)));
        }
        let unstrained = StrainPlane::default().about(section.reference);
        Ok(Self {
            buffers: std::array::from_fn(|_| vec![0.0; fibres.len()]),
            fibres,
            groups,
            accepted: unstrained,
            trial: unstrained,
            centre: section.centre,
            size: section.size,
            force_scale: section.force_scale,
        })
    }

    /// The fibres.
    pub fn fibres(&self) -> &[Fibre] {
        &self.fibres
    }

    /// The stress of each fibre at the last update.
    pub fn stresses(&self) -> &[f64] {
        &self.buffers[1]
    }

    /// The resultants and the [tangent stiffness](Section::stiffness) at a plane, reached from the
    /// accepted history. That history stays as it is.
    ///
    /// # Errors
    /// If the plane is not finite, or a law fails.
    pub fn update(&mut self, plane: &StrainPlane) -> Result<(Forces, Matrix3<f64>)> {
        self.trial = plane.checked()?.about(self.accepted.origin);
        let [strains, stresses, tangents] = &mut self.buffers;
        for (strain, fibre) in strains.iter_mut().zip(&self.fibres) {
            *strain = plane.at(fibre.position) + fibre.prestrain;
        }
        let mut at = 0..0;
        for (count, points, band) in &mut self.groups {
            at = at.end..at.end + *count;
            let (stresses, tangents) = (&mut stresses[at.clone()], &mut tangents[at.clone()]);
            band.update(&mut **points, &strains[at.clone()], stresses, tangents)?;
        }
        let (mut forces, mut stiffness) = (Vector3::zeros(), Matrix3::zeros());
        for (index, fibre) in self.fibres.iter().enumerate() {
            let lever = lever(fibre.position, self.trial.origin);
            forces += lever * (fibre.area * stresses[index]);
            stiffness += lever * lever.transpose() * (fibre.area * tangents[index]);
        }
        Ok((Forces::from_vector(forces), stiffness))
    }

    /// Keeps the history of the last update.
    pub fn accept(&mut self) {
        self.accepted = self.trial;
        self.groups.iter_mut().for_each(|(_, points, _)| points.history(History::Accept));
    }

    /// Goes in one step to a curvature of either sign, with the neutral axis at `angle`, finds
    /// axial equilibrium and accepts that state.
    ///
    /// # Errors
    /// If a law fails, or the axial force cannot be held. The history then stays as it was.
    pub fn bend(&mut self, axial: f64, angle: f64, curvature: f64) -> Result<CurvePoint> {
        require::finite("axial force", axial)?;
        let (axis, centre, last) = (Axis::new(angle)?, self.centre, self.accepted);
        let plane = |strain| axis.plane(centre, strain, curvature);
        let change = plane(0.0).checked()?.since(&last).curvature();
        let (steps, tolerance) =
            ([0.02 * change * self.size + 1e-8, 1.3], 1e-11 * self.force_scale);
        let mut failure = None;
        let mut excess = |strain| match self.update(&plane(strain)) {
            Ok((forces, _)) => forces.axial - axial,
            // A zero ends the search at once.
            Err(error) => {
                failure = Some(error);
                0.0
            }
        };
        let found =
            search::rising_root(&mut excess, last.at(centre), steps, [-1.0, 1.0], tolerance);
        if let Some(error) = failure {
            return Err(error);
        }
        let strain = found.ok_or(SectionError::NoConvergence("axial equilibrium of the fibres"))?;
        let (forces, _) = self.update(&plane(strain))?;
        self.accept();
        Ok(CurvePoint::new(axis, curvature, self.accepted, forces))
    }
}
