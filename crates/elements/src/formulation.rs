//! From the cells of a mesh to elements.

use std::fmt::Debug;

use ferrocrete_materials::{Description, Material};

use crate::{Block, Cell, ElementError, Point};

/// A kind of element with its section properties, such as plane stress of a given thickness.
///
/// For an element of your own, implement [`Element`](crate::Element), and return
/// [`blocks`](crate::blocks) of it from here.
pub trait Formulation: Debug + Send + Sync + 'static {
    /// One element for each cell, in blocks. `nodes` holds the positions of the whole mesh.
    ///
    /// # Errors
    /// If a cell has the wrong shape or is degenerate, or the material does not suit.
    fn build(
        &self,
        nodes: &[Point],
        cells: &[&Cell],
        material: &Material,
    ) -> Result<Vec<Box<dyn Block>>, ElementError>;

    /// The formulation's name and parameters, for reports.
    fn describe(&self) -> Description {
        Description::new(std::any::type_name::<Self>())
    }

    /// What turns a measure of a cell's side into an area: the thickness of a plane element, the
    /// circumference of an axisymmetric one, and 1 for a solid.
    fn thickness_at(&self, _position: &Point) -> f64 {
        1.0
    }

    /// The shell, if this is one. Its cells can then be loaded on their faces, and hold grids.
    fn as_shell(&self) -> Option<&crate::Shell> {
        None
    }

    /// The beam, if this is one. Its cells can then hold tendons.
    fn as_beam(&self) -> Option<&crate::beam::Beam> {
        None
    }

    /// For an interface, the nodes of the other face of each cell.
    fn opposite_nodes(&self) -> &[Vec<usize>] {
        &[]
    }

    /// Settings that have no effect on these cells, in words for the user.
    fn warnings(&self, _cells: &[&Cell]) -> Vec<String> {
        Vec::new()
    }

    /// Whether x is a radius and y the axis of a body of revolution.
    fn is_axisymmetric(&self) -> bool {
        false
    }
}
