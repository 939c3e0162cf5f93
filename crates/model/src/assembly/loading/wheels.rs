//! Point loads that may land anywhere on some cells, or beside them.

use std::collections::HashMap;

use ferrocrete_elements::{Cell, Locator, Point, SpanLoad, Vector};

use super::CaseForces;
use crate::{
    Selection,
    assembly::{Owner, Resolver, Structure, rows::components_of, shells, structure::Group},
    error::Problem,
    mesh::{Covered, Reading, Side},
};

/// The cells that a vehicle loads, indexed once for all its positions.
pub(crate) struct Roadway<'a, 'model> {
    resolver: &'a Resolver<'model>,
    /// Each with its index in the mesh.
    bodies: Vec<(usize, &'a Cell)>,
    /// What is selected of the beams and shells, by their index. Other cells count as a whole.
    covered: HashMap<usize, Covered>,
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
    cell: usize,
    ends: [Point; 2],
}

impl<'a, 'model> Roadway<'a, 'model> {
    pub(crate) fn new(
        cells: &Selection,
        resolver: &'a Resolver<'model>,
        structure: &'a Structure,
    ) -> Result<Self, Problem> {
        let mesh = resolver.model.mesh();
        let is_thin = |cell: &&usize| {
            resolver.is_shell(**cell) || mesh.cells()[**cell].shape.dimension() == 1
        };
        let (thin, thick): (Vec<&usize>, Vec<&usize>) = resolver.part_of.keys().partition(is_thin);
        let sides = thin.iter().map(|&&cell| Side::from((cell, mesh.cells()[cell].clone())));
        let cover = cells.cover(mesh, sides.collect(), Reading::Cells)?;
        let mut selected = match cells.some_cells(mesh) {
            Err(_) if !cover.sides.is_empty() && cover.miss.is_none() => Vec::new(),
            by_centres => by_centres?,
        };
        let covered: HashMap<_, _> =
            cover.sides.into_iter().map(|own| (own.side.owners[0], own)).collect();
        // A plane that covers no beam or shell may still hold their centres.
        selected.retain(|cell| covered.is_empty() || thick.binary_search(&cell).is_ok());
        let (mut bodies, mut beams) = (Vec::new(), Vec::new());
        for (index, part) in resolver.model.parts().iter().enumerate() {
            let groups = structure.groups.iter().filter(|g| g.owner == Some(Owner::Part(index)));
            let elements = groups.flat_map(|g| g.elements().enumerate().map(move |e| (g, e)));
            for (number, (cell, (group, (element, dofs)))) in
                part.cells.iter().zip(elements).enumerate()
            {
                if selected.binary_search(cell).is_err() && !covered.contains_key(cell) {
                    continue;
                }
                let (key, index, cell) = ((index, number), *cell, &mesh.cells()[*cell]);
                if cell.shape.dimension() > 1 {
                    bodies.push((index, cell));
                } else if group
                    .block
                    .span_effect(element, &SpanLoad::Body(Vector::zeros()))
                    .is_some()
                {
                    let ends = [0, 1].map(|end| mesh.nodes()[cell.nodes[end]]);
                    beams.push(Span { key, place: (group, element), dofs, cell: index, ends });
                }
            }
        }
        let locator = Locator::new(mesh.nodes(), &Vec::from_iter(bodies.iter().map(|own| own.1)));
        Ok(Self { resolver, bodies, covered, locator, beams, tolerance: mesh.tolerance() })
    }

    /// Adds the nodal forces of a force at a point, and returns whether that lies on the cells.
    pub(crate) fn load(
        &self,
        (point, force): &(Point, Vector),
        case: &mut CaseForces,
    ) -> Result<bool, Problem> {
        let is_selected = |cell: usize| {
            self.covered.get(&cell).is_none_or(|own| own.holds(point, self.tolerance))
        };
        if let Some(at) = self.locator.locate_near(point, shells::reach(self.resolver.model))
            && is_selected(self.bodies[at.cell].0)
        {
            let shares = self.bodies[at.cell].1.nodes.iter().copied().zip(at.shape_values);
            case.nodal.0.extend(self.resolver.row(shares, &components_of(force))?.0);
            return Ok(true);
        }
        let on_beam = |beam| Some((beam, self.share_along(beam, point)?));
        let Some((beam, at)) =
            self.beams.iter().filter_map(on_beam).find(|on| is_selected(on.0.cell))
        else {
            return Ok(false);
        };
        let (group, element) = beam.place;
        let load = SpanLoad::Point { at, force: *force };
        let effect = group.block.span_effect(element, &load);
        let effect = effect.ok_or("its loads act out of the plane of the beams")?;
        for (&dof, force) in beam.dofs.iter().zip(effect.forces) {
            case.nodal.0.push((dof as usize, force * self.resolver.dofs.scale(dof as usize)));
        }
        case.spans.add_load(beam.key, load, &effect.section_forces);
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
