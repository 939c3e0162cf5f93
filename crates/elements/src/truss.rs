//! Bars that carry only an axial force.

use ferrocrete_materials::{Description, Material, require};

use crate::axial::AxialElement;
use crate::mapping::{Mapping, TOLERANCE, coordinates};
use crate::{Block, Cell, ElementError, Formulation, Point, Vector, blocks, map_cells, quadrature};

/// Truss elements on lines of two or three nodes, with one or two Gauss points.
///
/// The strain is **t** · d**u**/ds along the unit tangent **t**, and the crack band width is the
/// element's length. No node has any stiffness across the line, the middle one included, but
/// for what tension gives it at large displacements. The strain is then Green's.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Truss {
    area: f64,
    dimension: usize,
}

impl Truss {
    /// A truss in space, with this area of cross-section.
    ///
    /// # Errors
    /// If the area is not positive.
    pub fn new(area: f64) -> Result<Self, ElementError> {
        Ok(Self { area: require::positive("area", area)?, dimension: 3 })
    }

    /// Gives the nodes unknowns along x and y only, for a plane model.
    pub fn planar(self) -> Self {
        Self { dimension: 2, ..self }
    }

    fn element(&self, nodes: &[Point], cell: &Cell) -> Result<AxialElement, String> {
        if cell.shape.dimension() != 1 {
            return Err(format!("is of the shape {}, but a truss needs a line", cell.shape));
        }
        let line = Mapping::new(nodes, cell)?;
        let size = line.size();
        let off_plane = line.points.iter().find(|point| point.z.abs() > TOLERANCE * size);
        if let Some(point) = off_plane.filter(|_| self.dimension == 2) {
            return Err(format!("leaves the plane z = 0 at {}", coordinates(point)));
        }
        let tangent = |natural| Vector::from(line.frame(natural).jacobian.column(0));
        let chord = line.points[1] - line.points[0];
        let folds = [-1.0, 1.0].iter().any(|&end| tangent([end, 0.0, 0.0]).dot(&chord) < 0.0);
        if folds || chord.norm() <= 1e-12 * line.points[0].coords.amax() {
            let place = coordinates(&line.points[0]);
            return Err(format!("has no length, or folds back on itself, near {place}"));
        }
        let with_points = |count| {
            let mut element = AxialElement::new(&cell.nodes, self.dimension);
            for point in quadrature::gauss(count) {
                element.push(
                    &line,
                    point.natural,
                    tangent(point.natural) * point.weight,
                    self.area,
                );
            }
            element
        };
        Ok(with_points(cell.nodes.len() - 1).with_mass_of(with_points(cell.nodes.len())))
    }
}

impl Formulation for Truss {
    fn build(
        &self,
        nodes: &[Point],
        cells: &[&Cell],
        material: &Material,
    ) -> Result<Vec<Box<dyn Block>>, ElementError> {
        blocks(map_cells(cells, |cell| self.element(nodes, cell))?, material)
    }

    fn describe(&self) -> Description {
        Description::new(if self.dimension == 2 { "Plane truss" } else { "Truss" })
            .with("area", self.area)
    }
}

#[cfg(test)]
mod tests {
    use approx::assert_relative_eq;

    use super::*;
    use crate::CellShape::{Line2, Line3, Tri3};
    use crate::testing::{MODULUS, Mesh, elastic};

    #[test]
    fn a_truss_has_the_stiffness_ea_over_l_and_none_against_rigid_motion() {
        let truss = Truss::new(2.0).unwrap();
        for (truss, half) in
            [(truss, Vector::new(1.0, 2.0, 2.0)), (truss.planar(), Vector::new(1.8, 2.4, 0.0))]
        {
            for shape in [Line2, Line3] {
                // The middle node lies off the centre.
                let mesh =
                    Mesh::single(shape).mapped(|p| (half * (p.x + 0.1 * (1.0 - p.x * p.x))).into());
                let mut system = mesh.system(&truss);
                assert_eq!(system.unknowns.len(), shape.node_count() * truss.dimension);
                let stretch = system.field(|point| point.coords / 6.0);
                let (forces, stiffness) = system.evaluate(&stretch);
                let ends = system.field(|p| half / 3.0 * (p.coords.dot(&half) / 8.99).trunc());
                assert_relative_eq!(forces, ends * MODULUS * 2.0 / 6.0, epsilon = 1e-10);
                assert_relative_eq!(&stiffness * stretch, forces, epsilon = 1e-10);
                let rigid = system.field(|point| Vector::x() + Vector::z().cross(&point.coords));
                assert!(system.evaluate(&rigid).0.amax() < 1e-10);
                assert_relative_eq!(
                    system.blocks[0].largest_band_width().unwrap(),
                    6.0,
                    epsilon = 1e-12
                );
            }
        }
    }

    #[test]
    fn unusable_cells_are_rejected() {
        let truss = Truss::new(1.0).unwrap().planar();
        let line = |shape, map: fn(Point) -> Point| Mesh::single(shape).mapped(map);
        let folded = line(Line3, |p| if p.x == 0.0 { p + Vector::x() * 0.9 } else { p });
        for mesh in
            [Mesh::single(Tri3), line(Line2, |p| p * 0.0), line(Line2, |p| p + Vector::z()), folded]
        {
            let result = truss.build(&mesh.nodes, &mesh.cells(), &elastic());
            assert!(matches!(result, Err(ElementError::Cell { cell: 0, .. })));
        }
    }
}
