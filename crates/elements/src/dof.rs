//! Degrees of freedom.

use std::fmt;

use crate::Vector;

/// What a nodal unknown stands for.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Component {
    /// Displacement along x.
    X,
    /// Displacement along y.
    Y,
    /// Displacement along z.
    Z,
    /// Rotation about x.
    Rx,
    /// Rotation about y.
    Ry,
    /// Rotation about z.
    Rz,
}

impl Component {
    /// The three displacements, in the order of the axes.
    pub const TRANSLATIONS: [Self; 3] = [Self::X, Self::Y, Self::Z];
    /// The three rotations, in the order of the axes.
    pub const ROTATIONS: [Self; 3] = [Self::Rx, Self::Ry, Self::Rz];

    /// Whether it is one of the rotations.
    pub fn is_rotation(self) -> bool {
        Self::ROTATIONS.contains(&self)
    }
}

impl fmt::Display for Component {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::X => "x",
            Self::Y => "y",
            Self::Z => "z",
            Self::Rx => "rx",
            Self::Ry => "ry",
            Self::Rz => "rz",
        })
    }
}

/// One unknown of an element.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Dof {
    /// A component at a node of the mesh.
    Nodal(usize, Component),
    /// An unknown that belongs to this element alone, such as the amplitude of an enhanced strain
    /// mode. The solver treats it like any other, so elements need no iteration of their own.
    /// Scale it as a length, so that its force can share a norm with the nodal ones.
    Internal,
    /// An unknown that is shared, by its number, among the elements of one part or bar, such as
    /// the slip of a bar.
    Shared(usize),
    /// A numbered unknown inside the cell with these first three nodes, which the reinforcement in
    /// the cell shares. Scale it as a length.
    Interior([u32; 3], u8),
}

/// The displacements of some nodes along the first `dimension` axes, node by node.
pub(crate) fn translations(nodes: &[usize], dimension: usize) -> Vec<Dof> {
    let axes = &Component::TRANSLATIONS[..dimension];
    nodes.iter().flat_map(|&node| axes.iter().map(move |&axis| Dof::Nodal(node, axis))).collect()
}

/// The forces on nodes that stand for these volumes, in the order of [`translations`].
pub(crate) fn nodal_forces(volumes: &[f64], per_volume: &Vector, dimension: usize) -> Vec<f64> {
    let components = &per_volume.as_slice()[..dimension];
    volumes.iter().flat_map(|volume| components.iter().map(move |force| force * volume)).collect()
}
