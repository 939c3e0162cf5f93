//! A slab on an inner column.

use super::{MemberError, Smeared, proportionate, refinement};
use crate::{materials::require, prelude::*};

/// A round slab on an inner column, with no shear reinforcement, held on a ring and punched.
///
/// The model is axisymmetric, with x as the radius and y from the face that the column is on.
/// For a square column, take the circle of equal area: the shear gathers at the corners, so not
/// all of the perimeter works.
#[derive(Debug, Clone)]
pub struct SlabColumn {
    thickness: f64,
    column_radius: f64,
    support_radius: f64,
    radius: f64,
    concrete: Material,
    meshes: Vec<(f64, Smeared)>,
    refinement: f64,
}

impl SlabColumn {
    /// Elements over the thickness.
    const DIVISIONS: f64 = 10.0;
    /// An axisymmetric mesh cannot find their spacing, which sets the energy that they dissipate.
    const RADIAL_CRACKS: usize = 96;

    /// A slab with no reinforcement yet, which ends a third of its thickness beyond the supports.
    ///
    /// # Errors
    /// Unless the sizes are positive, and the supports lie beyond the column by 0.2
    /// to 50 times the thickness.
    pub fn new(
        thickness: f64,
        column_radius: f64,
        support_radius: f64,
        concrete: impl Into<Material>,
    ) -> Result<Self, MemberError> {
        let scale = ("the thickness", require::positive("thickness", thickness)?);
        proportionate("column_radius", column_radius, [0.05, 20.0], scale)?;
        let clear_span = support_radius - column_radius;
        proportionate("distance from the column to the supports", clear_span, [0.2, 50.0], scale)?;
        Ok(Self {
            thickness,
            column_radius,
            support_radius,
            radius: support_radius + thickness / 3.0,
            concrete: concrete.into(),
            meshes: Vec::new(),
            refinement: 1.0,
        })
    }

    /// Sets the radius of the slab. For a square one take the inscribed circle, which has about
    /// the same yield-line load if the corners can lift.
    ///
    /// # Errors
    /// Unless it is from 1 to 5 times that of the supports.
    pub fn with_radius(self, radius: f64) -> Result<Self, MemberError> {
        proportionate("radius", radius, [1.0, 5.0], ("the support radius", self.support_radius))?;
        Ok(Self { radius, ..self })
    }

    /// Adds a mesh at this depth from the column's face. In each direction, its area per unit
    /// width is `ratio` times that depth.
    ///
    /// # Errors
    /// Unless the mesh lies in the slab, and the ratio is from 0 to 0.2.
    pub fn with_mesh(
        mut self,
        depth: f64,
        ratio: f64,
        steel: impl Into<Material>,
    ) -> Result<Self, MemberError> {
        proportionate("depth", depth, [0.01, 1.0], ("the thickness", self.thickness))?;
        self.meshes.extend(Smeared::new("ratio", ratio, steel)?.map(|bars| (depth, bars)));
        Ok(self)
    }

    /// Divides the size of the elements by this factor.
    ///
    /// # Errors
    /// Unless it is from 0.25 to 16.
    pub fn with_refinement(self, factor: f64) -> Result<Self, MemberError> {
        Ok(Self { refinement: refinement(factor)?, ..self })
    }

    /// The model, with one stage that runs to failure.
    ///
    /// # Errors
    /// If the mesh would be too large.
    pub fn model(&self) -> Result<Model, MemberError> {
        let (thickness, column, radius) = (self.thickness, self.column_radius, self.radius);
        let size = thickness / (Self::DIVISIONS * self.refinement);
        let stub = thickness / 2.0;
        let patch =
            Patch::rectangle(self.radii(size)?, Axis::sized(&[-stub, 0.0, thickness], size)?);
        let beside = Selection::within(xy(column, -stub), xy(radius, 0.0));
        let mut model = Model::new(Mesh::from_patch("slab", &patch.without(beside))?);
        let slab = Selection::within(xy(0.0, 0.0), xy(radius, thickness));
        let body = Continuum::axisymmetric().with_radial_cracks(Self::RADIAL_CRACKS)?;
        model.add_part("slab", slab, body, self.concrete.clone())?;
        let below = Selection::within(xy(0.0, -stub), xy(column, 0.0));
        model.add_part("column", below, Continuum::axisymmetric(), Elastic::new(30_000.0, 0.2)?)?;

        for (depth, bars) in &self.meshes {
            let (line, area) = ([xy(0.0, *depth), xy(radius, *depth)], bars.ratio * depth);
            for (name, grid) in
                [("radial", Grid::meridional(line, area)?), ("ring", Grid::hoop(line, area)?)]
            {
                model.add_reinforcement(
                    format!("{name} bars at {depth}"),
                    grid,
                    bars.steel.clone(),
                );
            }
        }

        let reach = (thickness / 4.0).min(radius - self.support_radius).max(size / 10.0);
        let edge = |offset: f64| xy((self.support_radius + offset).min(radius), thickness);
        model.add_support(Support::fixed(Selection::x(0.0), [X]));
        model.add_support(Support::fixed(Plate::between(edge(-reach), edge(reach)), [Y]));
        let jack = Load::displacement(Plate::on(Selection::y(-stub)), Y, 1.0);
        model.add_stage(Stage::new("load").with_load(jack).to_failure());
        Ok(model)
    }

    /// Mesh lines that are `size` apart as far as a punching cone reaches, and then spread out.
    fn radii(&self, size: f64) -> Result<Axis, MemberError> {
        let cone = self.column_radius + 2.0 * self.thickness;
        let mut breaks = vec![0.0, self.column_radius];
        let mut counts = vec![(self.column_radius / size).ceil() as usize];
        let mut line = self.column_radius;
        loop {
            let step = size * (1.0 + 2.0 * (line - cone).max(0.0) / self.thickness).min(3.0);
            line += step;
            counts.push(1);
            if line + step / 2.0 > self.radius {
                breaks.push(self.radius);
                return Ok(Axis::divided(&breaks, &counts)?);
            }
            breaks.push(line);
        }
    }
}
