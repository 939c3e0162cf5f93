//! Finding the cell that holds a point.

use rstar::primitives::{GeomWithData, Rectangle};
use rstar::{AABB, RTree};

use crate::mapping::{Mapping, bounding_box};
use crate::{Cell, Point};

/// A cell's box, with its index and its map.
type Entry = GeomWithData<Rectangle<[f64; 3]>, (usize, Mapping)>;

/// Where a point lies in a mesh.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Location {
    /// The index of the cell among those given to the locator.
    pub cell: usize,
    /// The natural coordinates in that cell.
    pub natural: [f64; 3],
    /// The value there of the shape function of each of the cell's nodes.
    pub shape_values: Vec<f64>,
}

/// A spatial index (an R-tree) over cells of any shape.
#[derive(Debug, Clone)]
pub struct Locator {
    tree: RTree<Entry>,
}

impl Locator {
    /// Indexes `cells`. One with missing nodes, or nodes that are not finite, holds no point.
    pub fn new(nodes: &[Point], cells: &[&Cell]) -> Self {
        let entry = |(index, cell): (usize, &&Cell)| {
            let mapping = Mapping::new(nodes, cell).ok().filter(|m| m.size().is_finite())?;
            Some(GeomWithData::new(Rectangle::from_aabb(mapping.bounds()), (index, mapping)))
        };
        Self { tree: RTree::bulk_load(cells.iter().enumerate().filter_map(entry).collect()) }
    }

    /// The first cell that holds the point, to within a millionth of its size.
    pub fn locate(&self, point: &Point) -> Option<Location> {
        if !point.iter().all(|x| x.is_finite()) {
            return None;
        }
        let (cell, mapping, natural) = self
            .near(AABB::from_point((*point).into()))
            .filter_map(|(cell, mapping)| Some((cell, mapping, mapping.find(point)?)))
            .min_by_key(|&(cell, ..)| cell)?;
        Some(Location { cell, natural, shape_values: mapping.shape.shape_values(natural) })
    }

    /// Like [`locate`](Self::locate), but a point may also lie up to `reach` above or below a
    /// surface cell. It then stands for its projection on the nearest one.
    pub fn locate_near(&self, point: &Point, reach: f64) -> Option<Location> {
        let projected = |(cell, mapping): (usize, &Mapping)| {
            let natural = mapping.inverse(point).filter(|_| mapping.shape.dimension() == 2)?;
            let height = (mapping.position(natural) - point).norm();
            // Over the edge between two facets, a point projects on neither.
            let beyond = mapping.shape.excess(natural).max(0.0) * mapping.size();
            let shape_values = mapping.shape.shape_values(natural);
            (height <= reach && beyond <= height)
                .then_some((height + beyond, Location { cell, natural, shape_values }))
        };
        self.locate(point).or_else(|| {
            let is_finite = (point.coords.sum() + reach).is_finite();
            let found =
                self.near(is_finite.then(|| bounding_box(&[*point], reach))?).filter_map(projected);
            found.min_by(|a, b| a.0.total_cmp(&b.0).then(a.1.cell.cmp(&b.1.cell))).map(|(_, at)| at)
        })
    }

    /// The cells whose boxes meet a box, with their indices.
    pub(crate) fn near(&self, bounds: AABB<[f64; 3]>) -> impl Iterator<Item = (usize, &Mapping)> {
        self.tree.locate_in_envelope_intersecting(bounds).map(|entry| (entry.data.0, &entry.data.1))
    }
}
