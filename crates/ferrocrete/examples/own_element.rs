//! An element of your own: the constant-strain triangle, checked by the property suite and run in
//! an analysis. It gives only its kinematics, and so works with every law.

use ferrocrete::{
    elements::{
        Block, Cell, Dof, Element, ElementError, Formulation, IntegrationPoint, blocks, map_cells,
        testing::Suite,
    },
    materials::StressState,
    nalgebra::DMatrix,
    prelude::*,
};

/// One element.
#[derive(Debug)]
struct Triangle {
    nodes: [usize; 3],
    corners: [Point; 3],
    area: f64,
    thickness: f64,
}

impl Element for Triangle {
    fn stress_state(&self) -> StressState {
        StressState::PlaneStress
    }

    fn dofs(&self) -> Vec<Dof> {
        self.nodes.iter().flat_map(|&node| [Dof::Nodal(node, X), Dof::Nodal(node, Y)]).collect()
    }

    fn point_count(&self) -> usize {
        1
    }

    fn point(&self, _: usize) -> IntegrationPoint {
        let centre: Vector = self.corners.iter().map(|corner| corner.coords / 3.0).sum();
        IntegrationPoint::new(centre.into(), self.area * self.thickness)
    }

    /// The rows are εxx, εyy and γxy. A node's gradient is normal to the side that faces it.
    fn strain_matrix(&self, _: usize) -> DMatrix<f64> {
        let mut b = DMatrix::zeros(3, 6);
        for a in 0..3 {
            let side = (self.corners[(a + 2) % 3] - self.corners[(a + 1) % 3]) / (2.0 * self.area);
            (b[(0, 2 * a)], b[(2, 2 * a + 1)]) = (-side.y, -side.y);
            (b[(1, 2 * a + 1)], b[(2, 2 * a)]) = (side.x, side.x);
        }
        b
    }

    /// Softening laws need these two.
    fn band_width(&self, _: usize, _normal: &Vector) -> Option<f64> {
        self.largest_band_width()
    }

    fn largest_band_width(&self) -> Option<f64> {
        Some((2.0 * self.area).sqrt())
    }
}

/// What a part is given: it makes an element of each cell.
#[derive(Debug)]
struct Triangles {
    thickness: f64,
}

impl Formulation for Triangles {
    fn build(
        &self,
        nodes: &[Point],
        cells: &[&Cell],
        material: &Material,
    ) -> Result<Vec<Box<dyn Block>>, ElementError> {
        let elements = map_cells(cells, |cell| {
            let (CellShape::Tri3, &[a, b, c]) = (cell.shape, &cell.nodes[..]) else {
                return Err("is not a triangle of three nodes".into());
            };
            let corners = [nodes[a], nodes[b], nodes[c]];
            let area = (corners[1] - corners[0]).cross(&(corners[2] - corners[0])).z / 2.0;
            if area <= 0.0 {
                return Err("is inverted".into());
            }
            Ok(Triangle { nodes: [a, b, c], corners, area, thickness: self.thickness })
        })?;
        blocks(elements, material)
    }

    fn thickness_at(&self, _: &Point) -> f64 {
        self.thickness
    }
}

/// The load that cracks a reinforced cantilever of 600 × 200 × 100 mm and bends it by 1 mm.
fn load(formulation: impl Formulation) -> Result<f64, Box<dyn std::error::Error>> {
    let patch = Patch::rectangle(Axis::equal(0.0, 600.0, 12)?, Axis::equal(0.0, 200.0, 4)?);
    let mut model = Model::new(Mesh::from_patch("beam", &patch.with_shape(CellShape::Tri3))?);
    model.add_part("concrete", "beam", formulation, Concrete::from_mean_strength(30.0)?)?;
    let bar = Bar::straight(xy(0.0, 170.0), xy(600.0, 170.0), 100.0)?;
    model.add_reinforcement("bar", bar, Steel::new(200e3, 500.0)?);
    model.add_support(Support::fixed(Selection::x(0.0), [X, Y]));
    model.add_stage(Stage::new("load").with_load(Load::displacement(Selection::x(600.0), Y, -1.0)));
    Ok(model.run()?.peak_load())
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    Suite::new(CellShape::Tri3).formulation(&Triangles { thickness: 100.0 })?;

    // The library's triangle is the same element, if it takes the same band width.
    let own = load(Triangles { thickness: 100.0 })?;
    let band_width = ferrocrete::elements::BandWidth::Rots;
    let library = load(Continuum::plane_stress(100.0)?.with_band_width(band_width)?)?;
    println!("{:.2} kN, and {:.2} kN with the library's triangles", own / 1e3, library / 1e3);
    assert!((own / library - 1.0).abs() < 0.02);
    Ok(())
}
