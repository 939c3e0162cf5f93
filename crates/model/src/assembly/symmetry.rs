//! Reinforcement that a plane of symmetry does not hold.

use ferrocrete_elements::{Component, Point, Vector};

use super::{
    Resolver,
    rows::{shares_of, unit_components},
};
use crate::{
    Direction, Item, Load, Support, Target,
    definition::{Bearing, ConstraintKind, SupportKind},
};

/// A bar that meets a plane at a smaller sine runs along it, and not through it.
const LEAST_SINE: f64 = 0.25;

/// A point of a plane, and its unit normal.
type Plane = (Point, Vector);

impl Resolver<'_> {
    /// A warning for each reinforcement that loses its stress towards a plane of symmetry. A
    /// support holds only the concrete.
    pub(super) fn loose_ends_at_symmetry(&self) -> Vec<String> {
        let (model, mut planes, mut warnings) = (self.model, None, Vec::new());
        for rebar in model.reinforcement() {
            for (end, tangent) in rebar.layout.loose_ends() {
                let is_on = |(_, (point, normal)): &&(Item, Plane)| {
                    (end - point).dot(normal).abs() <= model.mesh().tolerance()
                        && tangent.dot(normal).abs() >= LEAST_SINE
                };
                let planes = planes.get_or_insert_with(|| self.planes_of_symmetry());
                let found = planes.iter().find(is_on).filter(|_| !self.acts_on_bar_at(&end));
                let Some((support, _)) = found else { continue };
                let (name, end) = (&rebar.name, self.shown(&end));
                warnings.push(match rebar.layout.as_tendon() {
                    Some(tendon) => format!(
                        "{name}: the tendon's losses count from its end at {end}, which lies on \
                         the plane of symmetry of {support}. Name only its other end in `{}`",
                        if tendon.is_pretensioned() { "free_ends" } else { "jacks" }
                    ),
                    None => format!(
                        "{name}: a bar that slips ends free at {end}, on the plane of symmetry of \
                         {support}, and pulls out there. Name that end in `anchored`: \"start\", \
                         \"end\" or \"both\""
                    ),
                });
                break;
            }
        }
        warnings
    }

    fn planes_of_symmetry(&self) -> Vec<(Item, Plane)> {
        let supports = (0..).map(Item::Support).zip(self.model.supports());
        let planes =
            |(item, support)| self.mirrors(support).into_iter().map(move |own| (item, own));
        supports.flat_map(planes).collect()
    }

    /// The planes that bound the whole mesh, on which the support holds every node across the
    /// plane, and lets it slide.
    fn mirrors(&self, support: &Support) -> Vec<Plane> {
        let SupportKind::Fixed(directions) = &support.kind else { return Vec::new() };
        let may_tilt =
            matches!(&support.target, Target::Plate(own) if own.bearing != Bearing::Guided);
        let groups = self.weights(&support.target).unwrap_or_default();
        let mut held: Vec<usize> = groups.iter().flatten().map(|term| term.0).collect();
        held.sort_unstable();
        let Some(&first) = held.first().filter(|_| !may_tilt) else { return Vec::new() };
        let (turns, moves): (Vec<Direction>, Vec<_>) =
            directions.iter().partition(|direction| direction.is_rotation());
        let is_hinge = turns.is_empty() && self.own_rotations(&held).is_some();
        if is_hinge || moves.len() >= self.translations(first).iter().flatten().count() {
            return Vec::new();
        }
        let (nodes, tolerance) = (self.model.mesh().nodes(), self.model.mesh().tolerance());
        let is_mirror = |normal: &Vector| {
            let used = (0..nodes.len()).filter(|&node| self.dofs.is_used(node));
            let heights = used.map(|node| (node, (nodes[node] - nodes[first]).dot(normal)));
            let (on, off): (Vec<_>, Vec<_>) = heights.partition(|own| own.1.abs() <= tolerance);
            on.iter().map(|own| own.0).eq(held.iter().copied())
                && off.windows(2).all(|pair| pair[0].1 * pair[1].1 > 0.0)
        };
        let components = moves.into_iter().filter_map(|direction| unit_components(direction).ok());
        let normals = components.map(|own| shares_of(&own, Component::TRANSLATIONS));
        normals.filter(is_mirror).map(|normal| (nodes[first], normal)).collect()
    }

    /// Whether a support, a constraint or a load acts on the bar itself.
    fn acts_on_bar_at(&self, end: &Point) -> bool {
        let model = self.model;
        let loads = model.stages().iter().flat_map(|stage| stage.loads()).filter_map(Load::target);
        let tied = model.constraints().iter().flat_map(|constraint| match &constraint.0 {
            ConstraintKind::Linear(terms) => &terms[..],
            _ => &[],
        });
        let supported = model.supports().iter().map(Support::target);
        supported.chain(loads).chain(tied.map(|term| &term.1)).any(|target| {
            matches!(target, Target::Bar(at) | Target::Slip(at)
                if (at - end).norm() <= model.mesh().tolerance())
        })
    }
}
