//! Beams and springs.
//!
//! A [`Beam`] is elastic with a [`Profile`], or made of the fibres of a cross-section. Either may
//! lie in a plane or in space, deform in shear, and have [`Release`]s.

mod between;
mod build;
mod chord;
mod cross_section;
mod element;
mod fibres;
mod field;
mod heating;
mod profile;
mod release;
mod span;
mod spring;
#[cfg(test)]
mod tests;

use std::sync::Arc;

pub(crate) use chord::spin_per_rotation;
use ferrocrete_materials::{Description, Law, Material, MaterialError, require};
use ferrocrete_sections::Section;
pub use profile::Profile;
pub use release::Release;
pub use spring::Spring;

use crate::{
    Block, Cell, Component, ElementError, Formulation, Point, Vector, blocks_with_points, map_cells,
};
use cross_section::CrossSection;
use fibres::FibrePoints;

/// Straight beam elements on lines of two nodes, whose sections stay plane.
///
/// The local x runs from the first node to the second. The local y is the height of the section,
/// and is **z** × **x** for the global z unless [`with_up`](Self::with_up) says otherwise; a beam
/// along the global z has the global y. Shear and torsion are elastic, and nothing warps, so **a
/// beam cannot fail in shear**.
///
/// The part's material gives the density and the shear modulus, and to an elastic beam its elastic
/// modulus. The manual's page `theory/beams.md` has the equations.
#[derive(Debug, Clone)]
pub struct Beam {
    profile: Profile,
    section: Option<Section>,
    is_planar: bool,
    is_force_based: bool,
    sections: Option<usize>,
    grid: Option<[usize; 2]>,
    shear_areas: Option<[f64; 2]>,
    up: Option<Vector>,
    angle: f64,
    releases: Vec<Release>,
    crack_spacing: Option<f64>,
    hinge_length: Option<f64>,
}

impl Beam {
    const MOST_SECTIONS: usize = 10;

    /// An elastic Euler-Bernoulli beam in space. Its nodal displacements are exact for any load.
    pub fn elastic(profile: Profile) -> Self {
        Self {
            profile,
            section: None,
            is_planar: false,
            is_force_based: false,
            sections: None,
            grid: None,
            shear_areas: None,
            up: None,
            angle: 0.0,
            releases: Vec::new(),
            crack_spacing: None,
            hinge_length: None,
        }
    }

    /// A force-based fibre beam in space (Spacone, Filippou and Taucer 1996), with the materials
    /// of the section. The nodes lie on its reference point, and its x is the local z.
    pub fn fibre(section: &Section) -> Self {
        let profile = Profile::of_properties(section, &section.gross_properties());
        Self { section: Some(section.clone()), is_force_based: true, ..Self::elastic(profile) }
    }

    /// Makes the curvature and the axial strain of a fibre beam linear along each element. It
    /// then needs several elements for a member, and short ones where hinges form.
    pub fn displacement_based(self) -> Self {
        Self { is_force_based: false, ..self }
    }

    /// Gives the nodes the unknowns x, y and rz only, for a plane model.
    pub fn planar(self) -> Self {
        Self { is_planar: true, ..self }
    }

    /// Makes it a Timoshenko beam, with 5/6 of the gross area in shear. That suits a rectangle.
    pub fn with_shear(self) -> Self {
        Self { shear_areas: Some([self.profile.gross_area * 5.0 / 6.0; 2]), ..self }
    }

    /// Makes it a Timoshenko beam, with these shear areas along the local y and z.
    ///
    /// # Errors
    /// Unless both are positive.
    pub fn with_shear_areas(self, [y, z]: [f64; 2]) -> Result<Self, ElementError> {
        let areas = [require::positive("shear_area", y)?, require::positive("shear_area", z)?];
        Ok(Self { shear_areas: Some(areas), ..self })
    }

    /// Sets Saint-Venant's J. A beam in space needs it, unless it is an elastic rectangle or circle.
    ///
    /// # Errors
    /// Unless it is positive.
    pub fn with_torsion_constant(mut self, constant: f64) -> Result<Self, ElementError> {
        self.profile.torsion_constant = Some(require::positive("torsion_constant", constant)?);
        Ok(self)
    }

    /// Turns the local y as near to `up` as it can go. Elements along `up` keep the standard axes.
    ///
    /// # Errors
    /// If the vector has no direction.
    pub fn with_up(self, up: Vector) -> Result<Self, ElementError> {
        Ok(Self { up: Some(up / require::positive("length of up", up.norm())?), ..self })
    }

    /// Turns the section about the local x by a further angle, in degrees.
    ///
    /// # Errors
    /// Unless it is finite.
    pub fn with_angle(self, degrees: f64) -> Result<Self, ElementError> {
        Ok(Self { angle: require::finite("angle", degrees)?, ..self })
    }

    /// Adds a release.
    ///
    /// # Errors
    /// If it releases nothing, or a shear force.
    pub fn with_release(mut self, release: Release) -> Result<Self, ElementError> {
        let is_shear = |component: &Component| matches!(component, Component::Y | Component::Z);
        if release.components.is_empty() || release.components.iter().any(is_shear) {
            return Err(refusal("release", "it must free some of x, rx, ry and rz"));
        }
        self.releases.push(release);
        Ok(self)
    }

    /// Sets the number of sections along each element: Lobatto points if it is force-based, and
    /// otherwise Gauss points. By default the rule follows from its length, or has 2 points.
    ///
    /// # Errors
    /// Unless it is from 3 to 10, or from 2 if the beam is displacement-based.
    pub fn with_sections(self, count: usize) -> Result<Self, ElementError> {
        let fewest = if self.is_force_based { 3.0 } else { 2.0 };
        require::between("sections", count as f64, fewest, Self::MOST_SECTIONS as f64)?;
        Ok(Self { sections: Some(count), ..self })
    }

    /// Cuts the section into `columns` × `rows` fibres. The default is 1 × 30 in a plane, and
    /// 12 × 12 in space.
    ///
    /// # Errors
    /// Unless both are at most 200, with at least 1 column and 2 rows.
    pub fn with_fibres(self, columns: usize, rows: usize) -> Result<Self, ElementError> {
        require::between("columns of fibres", columns as f64, 1.0, 200.0)?;
        require::between("rows of fibres", rows as f64, 2.0, 200.0)?;
        Ok(Self { grid: Some([columns, rows]), ..self })
    }

    /// Sets the length over which each crack of a section with bars is smeared. The default is
    /// half the depth, or less if a law would snap back over that length. Without bars, a crack
    /// opens in the length that one section stands for.
    ///
    /// # Errors
    /// Unless it is positive.
    pub fn with_crack_spacing(self, spacing: f64) -> Result<Self, ElementError> {
        Ok(Self { crack_spacing: Some(require::positive("crack_spacing", spacing)?), ..self })
    }

    /// Sets the length over which a material that is only a curve falls in compression. The
    /// default is the depth. Laws with a crushing energy do not use it.
    ///
    /// # Errors
    /// Unless it is positive.
    pub fn with_hinge_length(self, length: f64) -> Result<Self, ElementError> {
        Ok(Self { hinge_length: Some(require::positive("hinge_length", length)?), ..self })
    }

    /// How far from its nodes a tendon may lie, and the number of axes along which they move.
    pub(crate) fn room(&self) -> (f64, usize) {
        let Profile { area, inertia_z, sideways, centroid: [y, z], .. } = self.profile;
        let inertia = inertia_z + sideways.unwrap_or_default()[0];
        ((12.0 * inertia / area).sqrt() + y.hypot(z), if self.is_planar { 2 } else { 3 })
    }

    /// How far from its nodes the box round its outline reaches, if that is known.
    pub(crate) fn extent(&self) -> Option<f64> {
        let [y, z] = self.profile.bounds?.map(|[low, high]| high.max(-low));
        Some(if self.is_planar { y } else { y.hypot(z) })
    }

    fn depth(&self) -> f64 {
        self.profile.depth(self.is_planar)
    }

    fn grid(&self) -> [usize; 2] {
        self.grid.unwrap_or(if self.is_planar { [1, 30] } else { [12, 12] })
    }

    fn crack_spacing(&self) -> f64 {
        self.crack_spacing.unwrap_or(self.depth() / 2.0)
    }

    fn hinge_length(&self) -> f64 {
        self.hinge_length.unwrap_or(self.depth())
    }
}

fn refusal(name: &'static str, reason: impl Into<String>) -> ElementError {
    MaterialError::Invalid { name, reason: reason.into() }.into()
}

impl dyn Formulation {
    /// The beam, if this is one. Its cells can then hold tendons.
    pub fn as_beam(&self) -> Option<&Beam> {
        (self as &dyn std::any::Any).downcast_ref()
    }
}

impl Formulation for Beam {
    fn build(
        &self,
        nodes: &[Point],
        cells: &[&Cell],
        material: &Material,
    ) -> Result<Vec<Box<dyn Block>>, ElementError> {
        if self.is_planar
            && (self.angle.to_radians().sin().abs() > 1e-9 || self.up.is_some_and(|up| up.z != 0.0))
        {
            return Err(refusal("orientation", "the height of a plane beam must lie in its plane"));
        }
        let section = Arc::new(CrossSection::new(self, material)?);
        let elements = map_cells(cells, |cell| self.element(&section, nodes, cell))?;
        for release in &self.releases {
            let frees = |[a, b]: [usize; 2]| {
                release.frees(&nodes[a], &nodes[b]) || release.frees(&nodes[b], &nodes[a])
            };
            if !elements.iter().any(|element| frees(element.nodes)) {
                return Err(refusal("release", format!("no element has an end for {release}")));
            }
        }
        blocks_with_points(elements, &|_, count| Ok(Box::new(FibrePoints::new(&section, count)?)))
    }

    fn describe(&self) -> Description {
        let kind = match (&self.section, self.is_force_based) {
            (None, _) => "Elastic beam",
            (Some(_), true) => "Force-based fibre beam",
            (Some(_), false) => "Displacement-based fibre beam",
        };
        let (profile, place) =
            (&self.profile, if self.is_planar { "in a plane" } else { "in space" });
        let in_space = |value: Option<f64>| value.filter(|_| !self.is_planar);
        let numbers = [
            ("area", Some(profile.area)),
            ("inertia z", Some(profile.inertia_z)),
            ("inertia y", in_space(profile.sideways.map(|[inertia, _]| inertia))),
            ("torsion constant", in_space(profile.torsion_constant)),
            ("shear area y", self.shear_areas.map(|areas| areas[0])),
            ("shear area z", in_space(self.shear_areas.map(|areas| areas[1]))),
            ("angle", (self.angle != 0.0).then_some(self.angle)),
            ("sections", self.sections.map(|count| count as f64)),
            ("crack spacing", self.crack_spacing),
            ("hinge length", self.section.as_ref().map(|_| self.hinge_length())),
        ];
        let mut all = Description::new(format!("{kind} {place}"));
        for (name, value) in numbers {
            all = value.into_iter().fold(all, |all, value| all.with(name, value as f32));
        }
        all =
            self.up.iter().fold(all, |all, up| all.with("up", format_args!("{:?}", up.as_slice())));
        all = self.releases.iter().fold(all, |all, release| all.with("release", release));
        let Some(section) = &self.section else { return all };
        let [columns, rows] = self.grid();
        all = all.with("fibres", format_args!("{columns} × {rows}"));
        let regions = section.regions().iter().map(|region| region.material());
        let mut laws: Vec<Description> = Vec::new();
        for law in regions.chain(section.bars().iter().map(|bar| bar.material())).map(Law::describe)
        {
            if !laws.contains(&law) {
                let values = law.parameters.iter().map(|(name, value)| format!("{name} {value}"));
                all = all.with(&law.name, values.collect::<Vec<_>>().join("; "));
                laws.push(law);
            }
        }
        all
    }
}
