//! Elements of no thickness between two faces: joints, bearings and discrete cracks.

mod element;
mod rule;
#[cfg(test)]
mod tests;

use element::InterfaceElement;
use ferrocrete_materials::{Description, Material, require};
use nalgebra::Matrix3;

use crate::mapping::{Frame, Mapping, TOLERANCE, coordinates};
use crate::{Block, Cell, ElementError, Formulation, LineRule, Point, Vector, blocks, map_cells};

/// A kind of interface element: a point, a line or a surface, of the order of its cells.
///
/// With **R** the rows (normal, first tangent, second tangent) and Nₐ the functions of the cell,
/// the jump is (opening, slips) = **R** Σ Nₐ (**u**ₐ′ − **u**ₐ), where a′ is the node opposite a.
/// The normal points towards the opposite face: to the right of a line in the xy plane, and by the
/// right-hand rule on a surface. Displacements are small: nodes keep their partners.
///
/// The default rule is Lobatto's, with a point at each node. It uncouples the pairs of nodes, and
/// so avoids the oscillation of tractions that Gauss points give a stiff interface.
#[derive(Debug, Clone, PartialEq)]
pub struct Interface {
    kind: Kind,
    rule: LineRule,
    count: Option<usize>,
}

#[derive(Debug, Clone, Copy, PartialEq)]
enum Kind {
    Point { area: f64, normal: Vector, is_planar: bool },
    Line { thickness: f64 },
    Axisymmetric,
    LineInSpace { width: f64, normal: Vector },
    Surface,
}

/// An [`Interface`] whose cells know their opposite nodes. Get it from [`Interface::facing`].
#[derive(Debug, Clone, PartialEq)]
pub struct FacingInterface {
    interface: Interface,
    opposite: Vec<Vec<usize>>,
}

impl Interface {
    /// A link between two nodes in space, which stands for an `area` with this normal.
    ///
    /// # Errors
    /// Unless the area is positive, and the normal has a length.
    pub fn point(area: f64, normal: Vector) -> Result<Self, ElementError> {
        let area = require::positive("area", area)?;
        Ok(Self::of(Kind::Point { area, normal: unit(normal)?, is_planar: false }))
    }

    /// As [`point`](Self::point), between nodes that move in the xy plane only.
    ///
    /// # Errors
    /// As for [`point`](Self::point), and if the normal leaves the plane.
    pub fn planar_point(area: f64, normal: Vector) -> Result<Self, ElementError> {
        require::that("normal", normal.z, normal.z == 0.0, "0 along z in a plane model")?;
        let area = require::positive("area", area)?;
        Ok(Self::of(Kind::Point { area, normal: unit(normal)?, is_planar: true }))
    }

    /// A line in a plane model. For bond, the thickness is the bonded perimeter.
    ///
    /// # Errors
    /// Unless the thickness is positive.
    pub fn line(thickness: f64) -> Result<Self, ElementError> {
        Ok(Self::of(Kind::Line { thickness: require::positive("thickness", thickness)? }))
    }

    /// A line in an axisymmetric model, which stands for its whole surface of revolution.
    pub fn axisymmetric() -> Self {
        Self::of(Kind::Axisymmetric)
    }

    /// A line in space, which stands for a ribbon of this width. The part of `normal` that is
    /// square to the line is the ribbon's normal.
    ///
    /// # Errors
    /// Unless the width is positive, and the normal has a length.
    pub fn line_in_space(width: f64, normal: Vector) -> Result<Self, ElementError> {
        let width = require::positive("width", width)?;
        Ok(Self::of(Kind::LineInSpace { width, normal: unit(normal)? }))
    }

    /// A surface between solids.
    pub fn surface() -> Self {
        Self::of(Kind::Surface)
    }

    fn of(kind: Kind) -> Self {
        Self { kind, rule: LineRule::Lobatto, count: None }
    }

    /// Chooses the family of rules. On triangles, Lobatto and Newton-Cotes both mean the corners,
    /// and in a quadratic one also the middles of the edges and the centre.
    pub fn with_rule(self, rule: LineRule) -> Self {
        Self { rule, ..self }
    }

    /// Sets the number of points along a line, and along each axis of a quadrilateral. The default
    /// is the least that holds every node: 2 in linear cells, and 3 in quadratic ones.
    pub fn with_points(self, count: usize) -> Self {
        Self { count: Some(count), ..self }
    }

    /// The dimension of its cells.
    pub fn dimension(&self) -> usize {
        match self.kind {
            Kind::Point { .. } => 0,
            Kind::Line { .. } | Kind::Axisymmetric | Kind::LineInSpace { .. } => 1,
            Kind::Surface => 2,
        }
    }

    /// The number of axes along which its nodes move.
    pub fn axes(&self) -> usize {
        match self.kind {
            Kind::Point { is_planar: true, .. } | Kind::Line { .. } | Kind::Axisymmetric => 2,
            _ => 3,
        }
    }

    /// The formulation for cells that are one face. `opposite` holds, for each of them in turn,
    /// the node of the other face at each of its own. At the tip of a crack that is the node itself.
    pub fn facing(self, opposite: Vec<Vec<usize>>) -> FacingInterface {
        FacingInterface { interface: self, opposite }
    }

    /// What turns the measure of a cell into an area.
    fn width_at(&self, position: &Point) -> f64 {
        match self.kind {
            Kind::Point { area: width, .. }
            | Kind::Line { thickness: width }
            | Kind::LineInSpace { width, .. } => width,
            Kind::Axisymmetric => std::f64::consts::TAU * position.x.max(0.0),
            Kind::Surface => 1.0,
        }
    }

    /// The rows of **R**, unless the normal lies along the line or the cell is degenerate.
    fn rotation(&self, frame: &Frame) -> Option<Matrix3<f64>> {
        let along = frame.jacobian.column(0).try_normalize(0.0)?;
        let (normal, tangent) = match self.kind {
            Kind::Point { normal, .. } => {
                (normal, Vector::z().cross(&normal).try_normalize(TOLERANCE).unwrap_or(along))
            }
            Kind::Line { .. } | Kind::Axisymmetric => (along.cross(&Vector::z()), along),
            Kind::LineInSpace { normal, .. } => (normal - along * along.dot(&normal), along),
            Kind::Surface => (frame.jacobian.column(2).into(), along),
        };
        let normal = normal.try_normalize(TOLERANCE)?;
        Some(Matrix3::from_columns(&[normal, tangent, normal.cross(&tangent)]).transpose())
    }

    /// The element on a cell, or what is wrong with it, as the rest of a sentence.
    fn element(
        &self,
        nodes: &[Point],
        cell: &Cell,
        opposite: &[usize],
    ) -> Result<InterfaceElement, String> {
        if cell.shape.dimension() != self.dimension() {
            let wanted = ["vertices", "lines", "surfaces"][self.dimension()];
            return Err(format!(
                "is of the shape {}, but this interface needs {wanted}",
                cell.shape
            ));
        }
        let face = Mapping::new(nodes, cell)?;
        let other = Mapping::new(nodes, &Cell { shape: cell.shape, nodes: opposite.to_vec() })?;
        let points = face.points.iter().zip(&other.points).map(|(a, b)| nalgebra::center(a, b));
        let middle = Mapping { shape: cell.shape, points: points.collect() };
        let leaves_plane = |point: &&Point| point.z.abs() > TOLERANCE * middle.size();
        if let Some(point) = middle.points.iter().find(leaves_plane).filter(|_| self.axes() == 2) {
            return Err(format!("leaves the plane z = 0 at {}", coordinates(point)));
        }
        let mut element = InterfaceElement::new(&cell.nodes, opposite, self.axes())
            .ok_or("is its own opposite face, and so can never open")?;
        for point in rule::points(cell.shape, self.rule, self.count)? {
            let frame = middle.frame(point.natural);
            let rotation = self.rotation(&frame).ok_or_else(|| {
                format!("has no normal across itself near {}", coordinates(&frame.position))
            })?;
            let area = point.weight * frame.measure().abs() * self.width_at(&frame.position);
            element.push(frame.position, area, rotation, &cell.shape.shape_values(point.natural));
        }
        Ok(element)
    }
}

fn unit(normal: Vector) -> Result<Vector, ElementError> {
    Ok(normal / require::positive("length of normal", normal.norm())?)
}

impl Formulation for FacingInterface {
    fn build(
        &self,
        nodes: &[Point],
        cells: &[&Cell],
        material: &Material,
    ) -> Result<Vec<Box<dyn Block>>, ElementError> {
        let mut opposite = self.opposite.iter();
        let element = |cell: &Cell| {
            self.interface.element(nodes, cell, opposite.next().ok_or("has no opposite nodes")?)
        };
        blocks(map_cells(cells, element)?, material)
    }

    fn describe(&self) -> Description {
        let Interface { kind, rule, count } = self.interface;
        let direction = |normal: Vector| coordinates(&normal.into());
        let description = match kind {
            Kind::Point { area, normal, .. } => {
                let description = Description::new("Point interface").with("area", area);
                return description.with("normal", direction(normal));
            }
            Kind::Line { thickness } => {
                Description::new("Line interface").with("thickness", thickness)
            }
            Kind::Axisymmetric => Description::new("Axisymmetric interface"),
            Kind::LineInSpace { width, normal } => Description::new("Line interface in space")
                .with("width", width)
                .with("normal", direction(normal)),
            Kind::Surface => Description::new("Surface interface"),
        };
        let description = description.with("rule", format_args!("{rule:?}"));
        count.into_iter().fold(description, |description, count| description.with("points", count))
    }

    fn thickness_at(&self, position: &Point) -> f64 {
        self.interface.width_at(position)
    }

    fn is_axisymmetric(&self) -> bool {
        self.interface.kind == Kind::Axisymmetric
    }

    fn opposite_nodes(&self) -> &[Vec<usize>] {
        &self.opposite
    }
}
