//! From the cells of a mesh to elements.

use std::{any::Any, fmt::Debug};

use ferrocrete_materials::{Description, Material};

use crate::{Block, Cell, ElementError, Point};

/// A kind of element with its section properties, such as plane stress of a given thickness.
///
/// For an element of your own, implement [`Element`](crate::Element), and return
/// [`blocks`](crate::blocks) of it from here.
pub trait Formulation: Any + Debug + Send + Sync {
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

    /// Whether the order of a surface cell's nodes marks its top face, as in a shell. If not, a
    /// model turns plane cells so that they run anticlockwise.
    fn has_top_face(&self) -> bool {
        false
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

/// What `make` gives for each cell. It refuses one with the rest of a sentence, such as "is inverted".
///
/// # Errors
/// [`ElementError::Cell`], for the first cell that is refused.
pub fn map_cells<T>(
    cells: &[&Cell],
    mut make: impl FnMut(&Cell) -> Result<T, String>,
) -> Result<Vec<T>, ElementError> {
    let numbered = |(index, cell): (usize, &&Cell)| {
        make(cell).map_err(|reason| ElementError::Cell { cell: index, reason })
    };
    cells.iter().enumerate().map(numbered).collect()
}
