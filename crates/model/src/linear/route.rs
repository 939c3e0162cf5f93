//! The line that a vehicle follows, and the points on it where its front axle stops.

use std::collections::{BTreeMap, BTreeSet};

use ferrocrete_elements::{Cell, Point, Vector};
use ferrocrete_materials::require;

use super::plan::MOST_CASES;
use crate::{
    Mesh, Selection,
    error::{Problem, Shown},
};

/// The path of a vehicle. Beyond its ends it goes straight on.
#[derive(Debug, Clone)]
pub struct Route {
    line: Line,
    spacing: Spacing,
    start: Option<Point>,
    is_reversed: bool,
}

#[derive(Debug, Clone)]
enum Line {
    Points(Vec<Point>),
    Mesh(Selection),
}

/// Where along a [`Route`] the front axle stops. It always does at both ends.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
#[non_exhaustive]
pub enum Spacing {
    /// At the ends of each cell or edge, or at the points that were given.
    #[default]
    Divisions,
    /// At multiples of this distance from the start.
    Distance(f64),
    /// At multiples of this share of the length, which is above 0 and at most 1.
    Ratio(f64),
}

impl Route {
    /// Straight pieces from point to point.
    pub fn through(points: impl Into<Vec<Point>>) -> Self {
        Self::new(Line::Points(points.into()))
    }

    /// The line cells between the selected nodes or, if there are none, the edges of other cells.
    /// They must form one chain. It starts at the end whose cell comes first in the mesh.
    pub fn along(nodes: impl Into<Selection>) -> Self {
        Self::new(Line::Mesh(nodes.into()))
    }

    fn new(line: Line) -> Self {
        Self { line, spacing: Spacing::default(), start: None, is_reversed: false }
    }

    /// Sets where the front axle stops.
    pub fn with_spacing(self, spacing: Spacing) -> Self {
        Self { spacing, ..self }
    }

    /// Makes this end the start.
    pub fn starting_at(self, end: Point) -> Self {
        Self { start: Some(end), ..self }
    }

    /// Swaps the start and the end. The vehicle is turned round, and still drives forwards.
    pub fn reversed(self) -> Self {
        Self { is_reversed: !self.is_reversed, ..self }
    }

    pub(super) fn on(&self, mesh: &Mesh) -> Result<Track, Problem> {
        let mut points = match &self.line {
            Line::Points(points) => points.clone(),
            Line::Mesh(nodes) => chain(mesh, nodes)?,
        };
        if points.iter().any(|point| !point.coords.norm().is_finite()) {
            return Err("the points of its path must be finite".into());
        }
        let is_near = |a: &Point, b: &Point| (a - b).norm() <= mesh.tolerance();
        points.dedup_by(|a, b| is_near(a, b));
        let [first, .., last] = points[..] else {
            return Err("its path needs two different points".into());
        };
        let starts_at_last = match self.start {
            Some(start) if !is_near(&start, &first) && !is_near(&start, &last) => {
                let [start, first, last] = [&start, &first, &last].map(Shown);
                return Err(format!("its path ends at {first} and {last}, but not at {start}"));
            }
            start => start.is_some_and(|start| !is_near(&start, &first)),
        };
        if starts_at_last != self.is_reversed {
            points.reverse();
        }
        let mut distances = vec![0.0];
        for ends in points.windows(2) {
            distances.push(distances[distances.len() - 1] + (ends[1] - ends[0]).norm());
        }
        Ok(Track { points, distances, spacing: self.spacing })
    }
}

/// A route in a mesh, in the direction of travel.
pub(super) struct Track {
    points: Vec<Point>,
    distances: Vec<f64>,
    spacing: Spacing,
}

impl Track {
    pub(super) fn length(&self) -> f64 {
        self.distances[self.distances.len() - 1]
    }

    /// The distances from the start at which the front axle stops.
    pub(super) fn stops(&self) -> Result<Vec<f64>, Problem> {
        let step = match self.spacing {
            Spacing::Divisions => return Ok(self.distances.clone()),
            Spacing::Distance(distance) => require::positive("distance", distance),
            Spacing::Ratio(r) => require::that(
                "ratio",
                r,
                r > 0.0 && r <= 1.0,
                format_args!("above 0 and at most 1"),
            )
            .map(|ratio| ratio * self.length()),
        };
        let step = step.map_err(|error| error.to_string())?;
        let count = (self.length() / step).ceil().max(1.0);
        if count > MOST_CASES as f64 {
            return Err(format!("it would stop more than {MOST_CASES} times"));
        }
        Ok((0..count as u32).map(|k| f64::from(k) * step).chain([self.length()]).collect())
    }

    /// The point at a distance from the start, and the direction of travel there.
    pub(super) fn at(&self, distance: f64) -> (Point, Vector) {
        let passed = self.distances.partition_point(|other| *other <= distance);
        let piece = passed.clamp(1, self.points.len() - 1) - 1;
        let tangent = (self.points[piece + 1] - self.points[piece]).normalize();
        (self.points[piece] + tangent * (distance - self.distances[piece]), tangent)
    }

    /// The sharpest bend, in degrees, and its place.
    pub(super) fn sharpest_bend(&self) -> Option<(f64, Point)> {
        let bend = |p: &[Point]| ((p[1] - p[0]).angle(&(p[2] - p[1])).to_degrees(), p[1]);
        self.points.windows(3).map(bend).max_by(|a, b| a.0.total_cmp(&b.0))
    }
}

/// The points of the one chain of lines between the selected nodes.
fn chain(mesh: &Mesh, selection: &Selection) -> Result<Vec<Point>, Problem> {
    let selected = selection.some_nodes(mesh)?;
    let has = |node: &usize| selected.binary_search(node).is_ok();
    let is_link = |cell: &Cell| cell.shape.dimension() == 1 && cell.nodes.iter().all(has);
    let mut cells = mesh.cells().to_vec();
    while !cells.is_empty() && !cells.iter().any(is_link) {
        let wider = cells.iter().filter(|c| c.shape.dimension() > 1 && c.nodes.iter().any(has));
        cells = wider.flat_map(Cell::sides).collect();
    }
    cells.retain(is_link);

    let mut neighbours: BTreeMap<usize, BTreeSet<usize>> = BTreeMap::new();
    for cell in &cells {
        neighbours.entry(cell.nodes[0]).or_default().insert(cell.nodes[1]);
        neighbours.entry(cell.nodes[1]).or_default().insert(cell.nodes[0]);
    }
    let place = |node: &usize| Shown(&mesh.nodes()[*node]);
    if let Some((node, _)) = neighbours.iter().find(|(_, others)| others.len() > 2) {
        return Err(format!("its path branches at {}", place(node)));
    }
    let mut ends = cells.iter().flat_map(|cell| &cell.nodes[..2]);
    let Some(&start) = ends.find(|node| neighbours[node].len() == 1) else {
        return Err(format!("no chain of lines or edges with two ends is selected by {selection}"));
    };
    let (mut nodes, mut next) = (Vec::new(), Some(start));
    while let Some(node) = next {
        nodes.push(node);
        let others = neighbours.remove(&node).unwrap_or_default();
        next = others.into_iter().find(|other| neighbours.contains_key(other));
    }
    if !neighbours.is_empty() {
        return Err(format!("its path is broken at {}", place(&nodes[nodes.len() - 1])));
    }
    Ok(nodes.into_iter().map(|node| mesh.nodes()[node]).collect())
}
