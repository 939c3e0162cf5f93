//! Points between the nodes of beams and trusses.

use ferrocrete_elements::{Component, Point, SpanLoad, Vector};

use super::{
    Owner, Resolver, Row, Structure,
    loading::FixedEndForces,
    rows::{shares_of, unit_components},
};
use crate::{Direction, Target, error::Problem};

/// A sum of displacements or rotations, some of which lie within beam elements.
#[derive(Debug, Default)]
pub(crate) struct Movement {
    /// Those that the nodes alone give.
    pub(crate) row: Row,
    points: Vec<BeamPoint>,
}

#[derive(Debug)]
struct BeamPoint {
    /// The part, and the element in it.
    key: (usize, usize),
    /// The group, and the element in that.
    place: (usize, usize),
    at: f64,
    /// The weights of its displacement and its rotation.
    weights: [Vector; 2],
}

/// A cell of two nodes that passes through a point.
struct Line {
    key: (usize, usize),
    nodes: [usize; 2],
    at: f64,
}

impl Resolver<'_> {
    /// Why no support, displacement or control can act at a point that is in no plane or solid cell.
    pub(super) fn not_in_a_cell(&self, point: &Point) -> Problem {
        let (shown, nodes) = (self.shown(point), self.model.mesh().nodes());
        match self.line_through(point) {
            Some(Line { nodes: [from, to], .. }) => format!(
                "the point {shown} lies between the nodes at {} and {} of a member. Only a force \
                 on a beam, or a monitor of movement, can act there: make it one of the member's \
                 `points`",
                self.shown(&nodes[from]),
                self.shown(&nodes[to])
            ),
            None => format!("the point {shown} lies in no part"),
        }
    }

    fn line_through(&self, point: &Point) -> Option<Line> {
        let mesh = self.model.mesh();
        let parts = self.model.parts().iter().enumerate();
        let parts = parts.filter(|(index, _)| self.has(Owner::Part(*index)));
        let mut cells = parts.flat_map(|(index, part)| {
            part.cells.iter().enumerate().map(move |(number, &cell)| ((index, number), cell))
        });
        cells.find_map(|(key, cell)| {
            let [from, to] = mesh.cells()[cell].nodes[..] else { return None };
            let (start, span) = (mesh.nodes()[from], mesh.nodes()[to] - mesh.nodes()[from]);
            let at = (point - start).dot(&span) / span.norm_squared();
            let is_on =
                (0.0..=1.0).contains(&at) && (start + span * at - point).norm() <= mesh.tolerance();
            is_on.then_some(Line { key, nodes: [from, to], at })
        })
    }
}

impl Movement {
    /// Σ factor × the mean movement of a target.
    pub(crate) fn new(
        resolver: &Resolver,
        structure: &Structure,
        terms: &[(f64, &Target)],
        direction: Direction,
    ) -> Result<Self, Problem> {
        let mut sum = Self::default();
        for &(factor, target) in terms {
            match (resolver.resolve(target, direction), target) {
                (Ok(resolved), _) => sum.row.0.extend(resolved.mean().scaled(factor).0),
                (Err(problem), Target::Point(point)) if resolver.weights(target).is_err() => {
                    let is_between = resolver.used_nodes(&crate::Selection::at(*point)).is_err();
                    let line =
                        resolver.line_through(point).filter(|_| is_between).ok_or(problem)?;
                    sum.add_on_line(resolver, structure, line, (direction, factor))?;
                }
                (Err(problem), _) => return Err(problem),
            }
        }
        Ok(sum)
    }

    fn add_on_line(
        &mut self,
        resolver: &Resolver,
        structure: &Structure,
        Line { key, nodes, at }: Line,
        (direction, factor): (Direction, f64),
    ) -> Result<(), Problem> {
        let (components, part) = (unit_components(direction)?, &resolver.model.parts()[key.0]);
        let groups = structure.groups().iter().enumerate();
        let own = groups.filter(|(_, group)| group.owner == Some(Owner::Part(key.0)));
        let mut places =
            own.flat_map(|(index, own)| (0..own.elements().count()).map(move |e| (index, e)));
        let Some(place) = places.nth(key.1).filter(|_| part.formulation.as_beam().is_some()) else {
            // A truss stays straight.
            let shares = nodes.into_iter().zip([factor * (1.0 - at), factor * at]);
            self.row.0.extend(resolver.row(shares, &components)?.0);
            return Ok(());
        };
        let in_plane = [Component::X, Component::Y, Component::Rz];
        if resolver.dofs.get(nodes[0], Component::Z).is_none()
            && let Some((axis, _)) = components.iter().find(|own| !in_plane.contains(&own.0))
        {
            return Err(format!("the plane beams of {:?} have no {axis}", part.name));
        }
        let takes_time = resolver.model.stages().iter().any(|stage| stage.changes.until.is_some());
        if takes_time && !std::ptr::eq(part.material.instantaneous(), &part.material) {
            return Err(format!(
                "it lies between two nodes of {:?}, whose creep is followed only at the nodes: make \
                 its point one of the member's `points`",
                part.name
            ));
        }
        let axes = [Component::TRANSLATIONS, Component::ROTATIONS];
        let weights = axes.map(|axes| shares_of(&components, axes) * factor);
        self.points.push(BeamPoint { key, place, at, weights });
        Ok(())
    }

    /// Whether the row is all of it.
    pub(crate) fn is_nodal(&self) -> bool {
        self.points.is_empty()
    }

    /// Its value for the stored `displacement` of each degree of freedom, but for the loads
    /// within its elements.
    pub(crate) fn read(&self, structure: &Structure, displacement: impl Fn(usize) -> f64) -> f64 {
        let at_nodes: f64 = self.row.0.iter().map(|&(dof, by)| by * displacement(dof)).sum();
        self.points.iter().fold(at_nodes, |sum, at| sum + at.read(structure, &displacement, &[]))
    }

    /// What those loads add.
    pub(crate) fn sag(&self, structure: &Structure, spans: &FixedEndForces) -> f64 {
        self.points.iter().map(|at| at.read(structure, &|_| 0.0, spans.loads(at.key))).sum()
    }
}

impl BeamPoint {
    fn read(
        &self,
        structure: &Structure,
        displacement: &dyn Fn(usize) -> f64,
        loads: &[SpanLoad],
    ) -> f64 {
        let (group, element) = (&structure.groups()[self.place.0], self.place.1);
        let dofs = group.elements().nth(element).into_iter().flatten().map(|&dof| dof as usize);
        let own: Vec<f64> = dofs.map(|dof| displacement(dof) * structure.dofs.scale(dof)).collect();
        let motion = group.block.span_motion(element, self.at, &own, loads).into_iter().flatten();
        motion.zip(&self.weights).map(|(value, weights)| value.dot(weights)).sum()
    }
}
