//! The stress resultants of beams and shells.

use nalgebra::Matrix3;

use crate::Point;

/// The section forces at one place in a beam or shell.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct SectionResult {
    /// The index of its element: in the block, or in the part once a model has gathered it.
    pub element: usize,
    /// Where it lies in the undeformed structure.
    pub position: Point,
    /// The length of beam, or the area of shell, that it stands for.
    pub weight: f64,
    /// The local axes x, y and z, as columns. x runs along a beam, and z is normal to a shell.
    pub axes: Matrix3<f64>,
    /// The forces, in those axes.
    pub forces: SectionForces,
}

impl SectionResult {
    /// A result of element 0. The block that holds the element numbers it.
    pub fn new(position: Point, weight: f64, axes: Matrix3<f64>, forces: SectionForces) -> Self {
        Self { element: 0, position, weight, axes, forces }
    }
}

/// Stresses summed over a section, in local axes.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub enum SectionForces {
    /// N, V_y, V_z, T, M_y, M_z: the force and moment that the part ahead exerts on the part
    /// behind, by the right-hand rule. Tension is positive; M_z is positive with tension at −y,
    /// and M_y with tension at +z.
    Beam([f64; 6]),
    /// n_xx, n_yy, n_xy, m_xx, m_yy, m_xy, v_x, v_y for a unit of width: n = ∫ σ dz,
    /// m = ∫ σ z dz and v = ∫ τ dz.
    Shell([f64; 8]),
}

impl SectionForces {
    /// The components.
    pub fn values(&self) -> &[f64] {
        match self {
            Self::Beam(values) => values,
            Self::Shell(values) => values,
        }
    }

    /// The name of each component, and the power of length by which its unit differs from a force.
    pub fn components(&self) -> &'static [(&'static str, i32)] {
        match self {
            Self::Beam(_) => &[("N", 0), ("Vy", 0), ("Vz", 0), ("T", 1), ("My", 1), ("Mz", 1)],
            Self::Shell(_) => &[
                ("nxx", -1),
                ("nyy", -1),
                ("nxy", -1),
                ("mxx", 0),
                ("myy", 0),
                ("mxy", 0),
                ("vx", -1),
                ("vy", -1),
            ],
        }
    }

    /// The component of this name, such as `"Mz"` or `"mxx"`, if this kind of section has one.
    pub fn get(&self, name: &str) -> Option<f64> {
        let index = self.components().iter().position(|(known, _)| *known == name)?;
        Some(self.values()[index])
    }
}
