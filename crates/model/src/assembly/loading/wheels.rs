//! Point loads that may land anywhere on some cells, or beside them.

use ferrocrete_elements::{Cell, Locator, Point, SpanLoad, Vector};

use super::CaseForces;
use crate::{
    Selection,
    assembly::{Owner, Resolver, Structure, rows::components_of, shells, structure::Group},
    error::Problem,
};

/// The cells that a vehicle loads, indexed once for all its positions.
pub(crate) struct Roadway<'a, 'model> {
    resolver: &'a Resolver<'model>,
    bodies: Vec<&'a Cell>,
    locator: Locator,
    beams: Vec<Span<'a>>,
    tolerance: f64,
}

/// A beam element.
struct Span<'a> {
    /// Its part, and its index there.
    key: (usize, usize),
    /// Its group, and its index there.
    place: (&'a Group, usize),
    dofs: &'a [u32],
    ends: [Point; 2],
}

impl<'a, 'model> Roadway<'a, 'model> {
    pub(crate) fn new(
        cells: &Selection,
        resolver: &'a Resolver<'model>,
        structure: &'a Structure,
    ) -> Result<Self, Problem> {
        let mesh = resolver.model.mesh();
        let (selected, mut bodies, mut beams) = (cells.some_cells(mesh)?, Vec::new(), Vec::new());
        for (index, part) in resolver.model.parts().iter().enumerate() {
            let groups = structure.groups.iter().filter(|g| g.owner == Some(Owner::Part(index)));
            let elements = groups.flat_map(|g| g.elements().enumerate().map(move |e| (g, e)));
            for (number, (cell, (group, (element, dofs)))) in
                part.cells.iter().zip(elements).enumerate()
            {
                let Ok(_) = selected.binary_search(cell) else { continue };
                let cell = &mesh.cells()[*cell];
                if cell.shape.dimension() > 1 {
                    bodies.push(cell);
                } else if group
                    .block
                    .span_effect(element, &SpanLoad::Body(Vector::zeros()))
                    .is_some()
                {
                    let ends = [0, 1].map(|end| mesh.nodes()[cell.nodes[end]]);
                    beams.push(Span { key: (index, number), place: (group, element), dofs, ends });
                }
            }
        }
        let locator = Locator::new(mesh.nodes(), &bodies);
        Ok(Self { resolver, bodies, locator, beams, tolerance: mesh.tolerance() })
    }

    /// Adds the nodal forces of a force at a point, and returns whether that lies on the cells.
    pub(crate) fn load(
        &self,
        (point, force): &(Point, Vector),
        case: &mut CaseForces,
    ) -> Result<bool, Problem> {
        if let Some(at) = self.locator.locate_near(point, shells::reach(self.resolver.model)) {
            let shares = self.bodies[at.cell].nodes.iter().copied().zip(at.shape_values);
            case.nodal.0.extend(self.resolver.row(shares, &components_of(force))?.0);
            return Ok(true);
        }
        let on_beam = |beam| Some((beam, self.share_along(beam, point)?));
        let Some((beam, at)) = self.beams.iter().find_map(on_beam) else { return Ok(false) };
        let (group, element) = beam.place;
        let effect = group.block.span_effect(element, &SpanLoad::Point { at, force: *force });
        let effect = effect.ok_or("its loads act out of the plane of the beams")?;
        for (&dof, force) in beam.dofs.iter().zip(effect.forces) {
            case.nodal.0.push((dof as usize, force * self.resolver.dofs.scale(dof as usize)));
        }
        case.spans.add_element(beam.key, &effect.section_forces, 1.0);
        Ok(true)
    }

    /// Where a point lies on a beam, from 0 to 1. Round-off does not take it off a node.
    fn share_along(&self, beam: &Span, point: &Point) -> Option<f64> {
        let [from, to] = beam.ends;
        let between =
            ((point - from).dot(&(to - from)) / (to - from).norm_squared()).clamp(0.0, 1.0);
        let is_there = |at: &f64| (from.lerp(&to, *at) - point).norm() <= self.tolerance;
        [0.0, 1.0, between].into_iter().find(is_there)
    }
}
