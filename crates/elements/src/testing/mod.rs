//! The property suite that every element must pass: the patch test, and those of rigid bodies.
//!
//! Enable the feature `testing` to run it on an element of your own.
//!
//! ```
//! use ferrocrete_elements::{CellShape, Continuum, testing::Suite};
//!
//! Suite::new(CellShape::Quad8).formulation(&Continuum::plane_stress(1.0)?)?;
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

#[cfg(test)]
mod fixtures;
mod mesh;
mod properties;
mod system;
#[cfg(test)]
mod tests;

use ferrocrete_materials::{Material, elastic::Elastic};
#[cfg(test)]
pub(crate) use fixtures::{PLANE, SOLID, xy};
pub(crate) use mesh::Mesh;
use properties::{Checker, Outcome};
pub(crate) use system::System;

use crate::{Block, CellShape, ElementError, Formulation, Hosts, Reinforcement};

pub(crate) const MODULUS: f64 = 1000.0;
pub(crate) const POISSON: f64 = 0.25;

pub(crate) fn elastic() -> Material {
    Elastic::new(MODULUS, POISSON).expect("both lie in their ranges").into()
}

/// What the suite asks of an element.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Property {
    /// The elements can be built on the patch, with a linear elastic material.
    Builds,
    /// A translation or a small rotation gives no forces.
    RigidBody,
    /// A linear field of displacements gives its strain at every point, and no force on an inner
    /// node or an internal unknown (Irons' patch test).
    Patch,
    /// The stiffness is symmetric, and is the derivative of the forces.
    Tangent,
    /// Only the motions of a rigid body take no energy. It is not asked of lines or reinforcement.
    NoSpuriousModes,
    /// If the elements offer large displacements, a rotation by a radian gives no forces.
    LargeRotation,
}

/// A property that an element does not have.
#[derive(Debug, Clone, PartialEq, thiserror::Error)]
#[error("{property:?} fails: {details}")]
#[non_exhaustive]
pub struct Violation {
    /// The property.
    pub property: Property,
    /// What was found.
    pub details: String,
}

/// The settings of the suite.
#[derive(Debug, Clone)]
pub struct Suite {
    mesh: Mesh,
    waived: Vec<Property>,
}

impl Suite {
    /// The length of the patch.
    const SIZE: usize = 2;

    /// A suite on a patch of distorted cells of this shape. The patch runs from 0 to 2 along each
    /// axis that the shape has.
    pub fn new(shape: CellShape) -> Self {
        let counts = [0, 1, 2].map(|axis| if axis < shape.dimension() { Self::SIZE } else { 1 });
        Self { mesh: Mesh::block(&[shape], counts, 0.2), waived: Vec::new() }
    }

    /// Leaves out a property that the element cannot have. The reason is for the reader of the test.
    pub fn waiving(mut self, property: Property, _reason: &str) -> Self {
        self.waived.push(property);
        self
    }

    /// Checks the elements of a formulation.
    ///
    /// # Errors
    /// The first property that they break.
    pub fn formulation(&self, formulation: &dyn Formulation) -> Result<(), Violation> {
        let build = || formulation.build(&self.mesh.nodes, &self.mesh.cells(), &elastic());
        self.run(&build, formulation.is_axisymmetric(), true)
    }

    /// Checks reinforcement that lies in the patch. A tendon is taken as bonded.
    ///
    /// # Errors
    /// The first property that it breaks.
    pub fn reinforcement(&self, reinforcement: &dyn Reinforcement) -> Result<(), Violation> {
        let build = || {
            let hosts = Hosts::new(&self.mesh.nodes, &self.mesh.cells(), false)?;
            let mut blocks = reinforcement.embed(&hosts, &elastic())?;
            for block in &mut blocks {
                let at_rest = vec![0.0; block.dofs().concat().len()];
                block.set_tendon_state(crate::TendonState::Bonded, &at_rest);
            }
            Ok(blocks)
        };
        self.run(&build, false, false)
    }

    fn run(
        &self,
        build: &dyn Fn() -> Result<Vec<Box<dyn Block>>, ElementError>,
        is_axisymmetric: bool,
        fills_the_patch: bool,
    ) -> Result<(), Violation> {
        let checker = Checker { mesh: &self.mesh, is_axisymmetric, fills_the_patch };
        let checks: [(Property, &dyn Fn(System) -> Outcome); 6] = [
            (Property::Builds, &|system| checker.builds(system)),
            (Property::RigidBody, &|system| checker.rigid_body(system)),
            (Property::Patch, &|system| checker.patch(system)),
            (Property::Tangent, &|system| checker.tangent(system)),
            (Property::NoSpuriousModes, &|system| checker.no_spurious_modes(system)),
            (Property::LargeRotation, &|system| checker.large_rotation(system)),
        ];
        for (property, check) in checks.into_iter().filter(|(p, _)| !self.waived.contains(p)) {
            let outcome = || check(System::new(&self.mesh, build()?));
            outcome().map_err(|finding| Violation { property, details: finding.to_string() })?;
        }
        Ok(())
    }
}
