//! Plates and curved layered shells, with their reinforcement.

mod directors;
mod element;
mod fibres;
mod grid;
mod hosts;
mod kinematics;
mod layers;
mod measures;
mod resultants;
mod rotation;
mod surface;
#[cfg(test)]
mod tests;
mod tying;

use std::{collections::BTreeSet, sync::Arc};

use element::{Section, ShellElement};
use ferrocrete_materials::{Description, Material, StressState, require};
pub(crate) use fibres::{Fibre, FibreElement};
pub(crate) use hosts::{Host, ShellHosts};
pub use layers::Layers;
pub use resultants::{add_reinforcement_forces, shell_forces_along};
pub use rotation::Rotation as FiniteRotation;
use surface::Surface;

use crate::continuum::BandSettings;
use crate::{BandWidth, Block, Cell, ElementError, Formulation, Point, Vector, blocks, map_cells};

/// A Reissner-Mindlin plate or shell on triangles and quadrilaterals, linear or quadratic.
///
/// Each node has three displacements and three rotations, about the global axes. The strain at a
/// height z is **e** + z **κ**, and the material is sampled in [`Layers`]. The shear and membrane
/// strains are tied (MITC), so thin and curved shells do not lock.
///
/// The local z axis is the normal, from which the nodes are seen to run anticlockwise. The face
/// that it points to is the top. A positive moment stretches the top.
///
/// ```
/// use ferrocrete_elements::{Layers, Shell};
///
/// // Three layers are exact for an elastic material.
/// let deck = Shell::new(240.0)?.with_layers(Layers::Simpson(3))?;
/// # Ok::<(), ferrocrete_elements::ElementError>(())
/// ```
#[derive(Debug, Clone, PartialEq)]
pub struct Shell {
    thickness: f64,
    offset: f64,
    layers: Layers,
    axis: Vector,
    fold_angle: f64,
    has_layered_shear: bool,
    has_modes: bool,
    band: BandSettings,
    joints: BTreeSet<usize>,
}

impl Shell {
    /// The drilling modulus as a share of the shear modulus. It is small, as it would otherwise
    /// hold cracks shut.
    const DRILLING: f64 = 1e-4;

    /// A shell of this thickness, whose nodes lie in its mid-surface.
    ///
    /// # Errors
    /// If the thickness is not positive.
    pub fn new(thickness: f64) -> Result<Self, ElementError> {
        Ok(Self {
            thickness: require::positive("thickness", thickness)?,
            offset: 0.0,
            layers: Layers::default(),
            axis: Vector::x(),
            fold_angle: 20.0,
            has_layered_shear: false,
            has_modes: true,
            band: BandSettings::default(),
            joints: BTreeSet::new(),
        })
    }

    /// Sets the rule through the thickness. The default is 11 Simpson points.
    ///
    /// # Errors
    /// If there is no such rule.
    pub fn with_layers(self, layers: Layers) -> Result<Self, ElementError> {
        layers.across(self.thickness)?;
        Ok(Self { layers, ..self })
    }

    /// Puts the mid-surface this far above the nodes, as for a slab on top of its beams.
    ///
    /// # Errors
    /// If the offset is not finite.
    pub fn with_offset(self, offset: f64) -> Result<Self, ElementError> {
        Ok(Self { offset: require::finite("offset", offset)?, ..self })
    }

    /// Sets the direction whose projection on the shell is the local x axis. The default is the
    /// global x. Where it is normal to the shell, the next global axis stands in for it.
    ///
    /// # Errors
    /// If the vector has no direction.
    pub fn with_axis(self, axis: Vector) -> Result<Self, ElementError> {
        Ok(Self { axis: axis / require::positive("length of axis", axis.norm())?, ..self })
    }

    /// Cells whose normals differ by more than this angle at a node meet in a fold, and others are
    /// taken as one smooth surface. The default is 20 degrees.
    ///
    /// # Errors
    /// Unless the angle is from 0 to 60 degrees.
    pub fn with_fold_angle(self, degrees: f64) -> Result<Self, ElementError> {
        Ok(Self { fold_angle: require::between("fold_angle", degrees, 0.0, 60.0)?, ..self })
    }

    /// Passes the transverse shear to the law, which must be three-dimensional, so that cracks can
    /// incline. By default the layers are in plane stress and the transverse shear stays elastic.
    pub fn with_layered_shear(self) -> Self {
        Self { has_layered_shear: true, ..self }
    }

    /// Takes the incompatible modes from the membrane of 4-node cells, which is then too stiff
    /// when it bends in its plane.
    pub fn without_incompatible_modes(self) -> Self {
        Self { has_modes: false, ..self }
    }

    /// Sets the rule for the crack band width. The default is [`BandWidth::Govindjee`].
    ///
    /// # Errors
    /// If a given width is not positive.
    pub fn with_band_width(self, rule: BandWidth) -> Result<Self, ElementError> {
        Ok(Self { band: self.band.with_rule(rule)?, ..self })
    }

    /// Scales the band width. See [`Continuum::with_band_factor`](crate::Continuum::with_band_factor).
    ///
    /// # Errors
    /// If the factor is not positive.
    pub fn with_band_factor(self, factor: f64) -> Result<Self, ElementError> {
        Ok(Self { band: self.band.with_factor(factor)?, ..self })
    }

    /// Ties the rotation about the normal firmly to the membrane in the cells at these nodes, so
    /// that they can take a moment about it (Hughes and Brezzi 1989). A model does this by itself
    /// wherever a beam joins the shell.
    pub fn with_joints(mut self, nodes: impl IntoIterator<Item = usize>) -> Self {
        self.joints.extend(nodes);
        self
    }

    /// The thickness.
    pub fn thickness(&self) -> f64 {
        self.thickness
    }

    /// How far from the surface of its nodes the shell may extend, with room for its curvature.
    pub fn reach(&self) -> f64 {
        self.thickness + self.offset.abs()
    }

    fn surfaces(
        &self,
        nodes: &[Point],
        cells: &[&Cell],
    ) -> Result<Vec<Arc<Surface>>, ElementError> {
        let mappings = map_cells(cells, |cell| Surface::mapping(nodes, cell))?;
        let directors = directors::directors(cells, &mappings, self.fold_angle.to_radians())?;
        let each = mappings.into_iter().zip(cells).zip(directors);
        Ok(each
            .map(|((mapping, cell), directors)| {
                Arc::new(Surface::new(mapping, cell, directors, self.has_modes))
            })
            .collect())
    }
}

impl dyn Formulation {
    /// The shell, if this is one. Its cells can then be loaded on their faces, and hold grids.
    pub fn as_shell(&self) -> Option<&Shell> {
        (self as &dyn std::any::Any).downcast_ref()
    }
}

impl Formulation for Shell {
    fn has_top_face(&self) -> bool {
        true
    }

    fn build(
        &self,
        nodes: &[Point],
        cells: &[&Cell],
        material: &Material,
    ) -> Result<Vec<Box<dyn Block>>, ElementError> {
        let material = if self.has_layered_shear {
            material.clone()
        } else {
            material.with_elastic_shear()?
        };
        let shear_modulus = material.elastic_stiffness(StressState::ShellLayer)?[(2, 2)];
        let section = Arc::new(Section {
            layers: self.layers.across(self.thickness)?,
            offset: self.offset,
            axis: self.axis,
            band: self.band,
        });
        let element = |(surface, cell): (Arc<Surface>, &&Cell)| {
            let is_joint = cell.nodes.iter().any(|node| self.joints.contains(node));
            let share = if is_joint { 1.0 } else { Self::DRILLING };
            ShellElement::new(surface, section.clone(), share * shear_modulus * self.thickness)
        };
        blocks(self.surfaces(nodes, cells)?.into_iter().zip(cells).map(element), &material)
    }

    fn describe(&self) -> Description {
        Description::new("Shell")
            .with("thickness", self.thickness)
            .with("offset", self.offset)
            .with("layers", format_args!("{:?}", self.layers))
            .with("local x", crate::mapping::coordinates(&self.axis.into()))
            .with("transverse shear", if self.has_layered_shear { "layered" } else { "elastic" })
            .with("incompatible modes", if self.has_modes { "yes" } else { "no" })
            .with("fold angle", self.fold_angle)
            .with("crack band width", format_args!("{:?}", self.band.rule))
            .with("crack band factor", self.band.factor)
    }

    fn thickness_at(&self, _position: &Point) -> f64 {
        self.thickness
    }
}
