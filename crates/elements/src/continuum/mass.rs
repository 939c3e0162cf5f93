//! The consistent mass of a continuum element.

use nalgebra::DMatrix;

use super::Continuum;
use crate::axial::add_products;
use crate::mapping::Mapping;
use crate::{CellShape, Formulation, QuadraturePoint, quadrature};

/// ∫ Nᵀ N dV, in the first rows and columns of a matrix of this `size`.
pub(super) fn consistent(formulation: &Continuum, cell: &Mapping, size: usize) -> DMatrix<f64> {
    let mut matrix = DMatrix::zeros(size, size);
    for point in rule(cell.shape) {
        let frame = cell.frame(point.natural);
        let volume = point.weight * frame.measure() * formulation.thickness_at(&frame.position);
        let values = cell.shape.shape_values(point.natural);
        add_products(matrix.as_mut_slice(), size, &values, volume, formulation.dimension());
    }
    matrix
}

/// The rules of the stiffness are too coarse. This is a Gauss rule on a square or cube, collapsed
/// onto the triangle or tetrahedron of a shape that has one.
fn rule(shape: CellShape) -> Vec<QuadraturePoint> {
    let collapsed = match shape.linear() {
        CellShape::Tri3 | CellShape::Wedge6 => 2,
        CellShape::Tet4 => 3,
        _ => 0,
    };
    let cube = if shape.dimension() == 2 { CellShape::Quad4 } else { CellShape::Hex8 };
    let mut points = quadrature::of_degree(cube, if shape.is_quadratic() { 6 } else { 4 });
    for QuadraturePoint { natural, weight } in &mut points {
        let mut room = 1.0;
        for coordinate in &mut natural[..collapsed] {
            *weight *= room / 2.0;
            *coordinate = room * (*coordinate + 1.0) / 2.0;
            room -= *coordinate;
        }
    }
    points
}
