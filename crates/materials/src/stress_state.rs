//! The stress states in which an element can ask for a law.

use std::fmt;

use nalgebra::Vector6;

/// Which strain components an element supplies, and what holds for the others.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum StressState {
    /// (xx); all other stresses vanish.
    Uniaxial,
    /// (xx, yy, xy); σzz vanishes.
    PlaneStress,
    /// (xx, yy, zz, xy), with εzz = 0 supplied by the element.
    PlaneStrain,
    /// (xx, yy, zz, xy): radial, axial, hoop and shear.
    Axisymmetric,
    /// (xx, xy, zx) in a beam along x; the stresses across the section vanish.
    BeamFibre,
    /// (xx, yy, xy, yz, zx) in a lamina normal to z; σzz vanishes.
    ShellLayer,
    /// All six components.
    Solid,
    /// The opening and two slips of an [`InterfaceLaw`](crate::InterfaceLaw).
    Interface,
}

impl StressState {
    /// The place of each supplied component in the full Voigt vector.
    #[inline]
    pub fn components(self) -> &'static [usize] {
        match self {
            Self::Uniaxial => &[0],
            Self::PlaneStress => &[0, 1, 3],
            Self::PlaneStrain | Self::Axisymmetric => &[0, 1, 2, 3],
            Self::BeamFibre | Self::Interface => &[0, 3, 5],
            Self::ShellLayer => &[0, 1, 3, 4, 5],
            Self::Solid => &[0, 1, 2, 3, 4, 5],
        }
    }

    /// The full Voigt vector of the supplied components, with zeros for the others.
    #[inline]
    pub fn expand(self, values: &[f64]) -> Vector6<f64> {
        match (self, values) {
            // The usual states are written out, so that the vector is built in registers.
            (Self::PlaneStress, &[xx, yy, xy]) => Vector6::new(xx, yy, 0.0, xy, 0.0, 0.0),
            (Self::Solid, &[xx, yy, zz, xy, yz, zx]) => Vector6::new(xx, yy, zz, xy, yz, zx),
            _ => {
                let mut full = Vector6::zeros();
                for (&component, &value) in self.components().iter().zip(values) {
                    full[component] = value;
                }
                full
            }
        }
    }
}

impl fmt::Display for StressState {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Uniaxial => "uniaxial stress",
            Self::PlaneStress => "plane stress",
            Self::PlaneStrain => "plane strain",
            Self::Axisymmetric => "axisymmetry",
            Self::BeamFibre => "a beam fibre",
            Self::ShellLayer => "a shell layer",
            Self::Solid => "a solid",
            Self::Interface => "an interface",
        })
    }
}
