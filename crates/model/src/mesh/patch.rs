//! Structured meshes of a line, a rectangle or a cuboid.

use std::{fmt, sync::Arc};

use ferrocrete_elements::{Cell, CellShape, Point, Vector};

use super::{Axis, Mesh, Selection, invalid};
use crate::{Item, ModelError, error::Blame, memory};

/// A structured piece of mesh: a lattice along the axes, less any holes, then mapped into place.
#[derive(Clone)]
pub struct Patch {
    axes: Vec<Axis>,
    shape: CellShape,
    holes: Vec<Selection>,
    maps: Vec<Arc<dyn Fn(Point) -> Point + Send + Sync>>,
}

/// A cell within one box of the lattice: the image of its natural origin and axes, in halves
/// of the box.
type Piece = (Vector, [Vector; 3]);

impl Patch {
    const MAX_BOXES: f64 = 2e7;

    /// Two-node cells along x.
    pub fn line(x: Axis) -> Self {
        Self::new(vec![x], CellShape::Line2)
    }

    /// A straight member of `count` equal two-node cells, for beams or trusses.
    ///
    /// # Errors
    /// If it has no length, or the count is out of range.
    pub fn member(from: Point, to: Point, count: usize) -> Result<Self, ModelError> {
        if !(to - from).norm().is_normal() {
            return Err(invalid("the ends of a member must be two different points"));
        }
        Ok(Self::line(Axis::equal(0.0, 1.0, count)?).mapped(move |p| from + (to - from) * p.x))
    }

    /// Four-node cells in the plane z = 0.
    pub fn rectangle(x: Axis, y: Axis) -> Self {
        Self::new(vec![x, y], CellShape::Quad4)
    }

    /// Eight-node bricks.
    pub fn cuboid(x: Axis, y: Axis, z: Axis) -> Self {
        Self::new(vec![x, y, z], CellShape::Hex8)
    }

    fn new(axes: Vec<Axis>, shape: CellShape) -> Self {
        Self { axes, shape, holes: Vec::new(), maps: Vec::new() }
    }

    /// Uses another shape of the same dimension. Each box of the lattice becomes two triangles,
    /// two wedges or six tetrahedra.
    pub fn with_shape(self, shape: CellShape) -> Self {
        Self { shape, ..self }
    }

    /// Leaves out the cells whose centres lie in `hole`, before any mapping.
    pub fn without(mut self, hole: Selection) -> Self {
        self.holes.push(hole);
        self
    }

    /// Moves every node by `map`, after any earlier maps. It must not mirror a cuboid.
    pub fn mapped(mut self, map: impl Fn(Point) -> Point + Send + Sync + 'static) -> Self {
        self.maps.push(Arc::new(map));
        self
    }

    /// Turns the patch anticlockwise about the z axis.
    pub fn rotated(self, degrees: f64) -> Self {
        let rotation =
            nalgebra::Rotation3::from_axis_angle(&Vector::z_axis(), degrees.to_radians());
        self.mapped(move |point| rotation * point)
    }

    /// Moves the patch.
    pub fn translated(self, offset: Vector) -> Self {
        self.mapped(move |point| point + offset)
    }

    /// Bends the patch round the z axis: x becomes the radius, and y the angle in degrees.
    pub fn cylindrical(self) -> Self {
        self.mapped(|point| {
            let (sin, cos) = point.y.to_radians().sin_cos();
            Point::new(point.x * cos, point.x * sin, point.z)
        })
    }

    /// The patch as a mesh of its own. Its nodes are not yet merged where a map joins them.
    pub(super) fn generate(&self) -> Result<Mesh, ModelError> {
        let (lattice, shape, dimension) = (self.axes.len(), self.shape, self.shape.dimension());
        if dimension != lattice {
            return Err(invalid(format!(
                "{shape} cells need {dimension} axes, but the patch has {lattice}"
            )));
        }
        let boxes: f64 = self.axes.iter().map(|axis| axis.divisions() as f64).product();
        if boxes > Self::MAX_BOXES {
            return Err(invalid(format!(
                "the patch has {boxes} cells; the limit is {}",
                Self::MAX_BOXES
            )));
        }
        memory::check_mesh(boxes * self.pieces().len() as f64, shape).blame(Item::Mesh)?;
        let mut mesh = self.lattice()?;
        for hole in &self.holes {
            let mut is_kept = vec![true; mesh.cells.len()];
            for cell in hole
                .some_cells(&mesh)
                .map_err(|problem| format!("a hole: {problem}"))
                .blame(Item::Mesh)?
            {
                is_kept[cell] = false;
            }
            let mut is_kept = is_kept.into_iter();
            mesh.cells.retain(|_| is_kept.next() == Some(true));
        }
        for node in &mut mesh.nodes {
            *node = self.maps.iter().fold(*node, |point, map| map(point));
        }
        Ok(mesh)
    }

    fn lattice(&self) -> Result<Mesh, ModelError> {
        let [nx, ny, nz] = [0, 1, 2].map(|axis| self.axes.get(axis).map_or(1, Axis::divisions));
        // The nodes lie on a lattice of whole boxes, or of halves in quadratic cells.
        let steps = if self.shape.is_quadratic() { 2 } else { 1 };
        let offsets = |(origin, axes): Piece| -> Vec<[usize; 3]> {
            let in_halves = |natural: &[f64; 3]| {
                origin + (0..self.axes.len()).map(|k| axes[k] * natural[k]).sum::<Vector>()
            };
            let each = self.shape.reference_nodes().iter().map(in_halves);
            each.map(|halves| [0, 1, 2].map(|k| halves[k].round() as usize * steps / 2)).collect()
        };
        let pieces: Vec<_> = self.pieces().into_iter().map(offsets).collect();
        let counts = [0, 1, 2].map(|k| self.axes.get(k).map_or(1, |a| steps * a.divisions() + 1));
        let mut node_at: Vec<Option<u32>> = vec![None; counts.iter().product()];
        let mut mesh = Mesh::new();
        for index in 0..nx * ny * nz {
            let corner = [index / (ny * nz), index / nz % ny, index % nz];
            for offsets in &pieces {
                let mut nodes = Vec::with_capacity(offsets.len());
                for offset in offsets {
                    let at = [0, 1, 2].map(|k| steps * corner[k] + offset[k]);
                    let known = &mut node_at[(at[0] * counts[1] + at[1]) * counts[2] + at[2]];
                    let coordinate =
                        |k: usize| self.axes.get(k).map_or(0.0, |a| a.at_half(2 * at[k] / steps));
                    let node = match *known {
                        Some(node) => node as usize,
                        None => mesh.add_node([0, 1, 2].map(coordinate).into())?,
                    };
                    *known = Some(node as u32);
                    nodes.push(node);
                }
                mesh.add_cell(Cell { shape: self.shape, nodes })?;
            }
        }
        Ok(mesh)
    }

    fn pieces(&self) -> Vec<Piece> {
        let [x, y, z] = [Vector::x(), Vector::y(), Vector::z()];
        let triangles = |origin: Vector| {
            vec![(origin, [2.0 * x, 2.0 * (x + y), z]), (origin, [2.0 * (x + y), 2.0 * y, z])]
        };
        match self.shape {
            CellShape::Tri3 | CellShape::Tri6 => triangles(Vector::zeros()),
            CellShape::Wedge6 | CellShape::Wedge15 => triangles(z),
            // One for each walk along the edges to the far corner (Kuhn), so that faces match.
            CellShape::Tet4 | CellShape::Tet10 => [(x, y), (y, z), (z, x)]
                .into_iter()
                .flat_map(|(a, b)| [[a, a + b, x + y + z], [a + b, b, x + y + z]])
                .map(|edges| (Vector::zeros(), edges.map(|edge| 2.0 * edge)))
                .collect(),
            _ => vec![([x, y, z][..self.axes.len()].iter().sum(), [x, y, z])],
        }
    }
}

impl fmt::Debug for Patch {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Patch")
            .field("axes", &self.axes)
            .field("shape", &self.shape)
            .field("holes", &self.holes)
            .finish_non_exhaustive()
    }
}
