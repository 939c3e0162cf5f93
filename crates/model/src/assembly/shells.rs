//! What shells need of the model round them: joints, hosts of reinforcement, and loaded sides.

use ferrocrete_elements::{
    Cell, CellShape, Dof, ElementError, Hosts, SectionForces, SectionResult, Shell, SideSample,
    Vector, add_reinforcement_forces,
};

use super::{Owner, Resolver, rows::BoundarySample};
use crate::{Model, Part};

fn cells<'a>(model: &'a Model, part: &'a Part) -> impl Iterator<Item = (usize, &'a Cell)> {
    part.cells.iter().filter_map(|&index| Some((index, model.mesh().cells().get(index)?)))
}

/// The part's shell, if it is one, made to take moments about its normal where beams join it.
pub(super) fn joined(model: &Model, part: &Part) -> Option<Shell> {
    let shell = part.formulation.as_shell()?.clone();
    let all = model.parts().iter().flat_map(|part| cells(model, part));
    let lines = all.filter(|(_, cell)| cell.shape.dimension() == 1);
    Some(shell.with_joints(lines.flat_map(|(_, cell)| cell.nodes.iter().copied())))
}

/// How far above or below the nodes of a shell a point may lie, and still be taken as on it.
pub(super) fn reach(model: &Model) -> f64 {
    let shells = model.parts().iter().filter_map(|part| part.formulation.as_shell());
    shells.map(Shell::reach).fold(0.0, f64::max)
}

/// The cells that can hold reinforcement: the shells, the beams, and the others of the highest dimension.
pub(super) fn hosts<'a>(
    model: &'a Model,
    parts: impl Iterator<Item = &'a Part>,
    is_axisymmetric: bool,
) -> Result<Hosts, ElementError> {
    let nodes = model.mesh().nodes();
    let (shells, others): (Vec<&Part>, Vec<&Part>) =
        parts.partition(|part| part.formulation.as_shell().is_some());
    let mut bodies: Vec<&Cell> =
        others.iter().flat_map(|part| cells(model, part)).map(|(_, cell)| cell).collect();
    let highest = bodies.iter().map(|cell| cell.shape.dimension()).max();
    bodies.retain(|cell| Some(cell.shape.dimension()) == highest);
    let beams: Vec<_> =
        others.iter().filter_map(|part| Some((part, part.formulation.as_beam()?))).collect();
    let mut hosts = match highest {
        None | Some(0 | 1) if !shells.is_empty() || !beams.is_empty() => Hosts::empty(),
        _ => Hosts::new(nodes, &bodies, is_axisymmetric)?,
    };
    for (part, beam) in beams {
        cells(model, part).for_each(|(_, cell)| hosts.add_beam(beam, nodes, cell));
    }
    for part in shells {
        if let Some(shell) = part.formulation.as_shell() {
            hosts.add_shell(shell, nodes, &cells(model, part).collect::<Vec<_>>())?;
        }
    }
    Ok(hosts)
}

/// The section forces of a part, with the share of any reinforcement in its shells. `bare` gives
/// those of each of the `owners` by itself.
pub(super) fn with_reinforcement(
    owner: Owner,
    owners: &[Owner],
    bare: impl Fn(Owner) -> Vec<SectionResult>,
) -> Vec<SectionResult> {
    let own = bare(owner);
    let is_part = |owner: &&Owner| matches!(owner, Owner::Part(_));
    let is_shell = own.first().is_some_and(|at| matches!(at.forces, SectionForces::Shell(_)));
    if !is_shell || !is_part(&&owner) || owners.iter().all(|other| is_part(&other)) {
        return own;
    }
    // The other parts take their shares too, which would otherwise fall to this one.
    let others = owners.iter().filter(is_part).filter(|&&other| other != owner);
    let mut parts: Vec<_> = std::iter::once(own).chain(others.map(|&other| bare(other))).collect();
    let shares = owners.iter().filter(|other| !is_part(other)).flat_map(|&other| bare(other));
    add_reinforcement_forces(&mut parts, &shares.collect::<Vec<_>>());
    parts.swap_remove(0)
}

impl Resolver<'_> {
    pub(super) fn is_shell(&self, cell: usize) -> bool {
        self.model.parts()[self.part_of[&cell]].formulation.as_shell().is_some()
    }

    /// A sample of a side of `cell`, with the thickness and the normal that go with it.
    pub(super) fn boundary_sample<'s>(
        &self,
        cell: usize,
        side: &'s Cell,
        mut sample: SideSample,
    ) -> BoundarySample<'s> {
        let formulation = &self.model.parts()[self.part_of[&cell]].formulation;
        let mut thickness = formulation.thickness_at(&sample.position);
        if self.is_shell(cell) && side.shape.dimension() == 2 {
            thickness = 1.0;
        } else if self.is_shell(cell) {
            // The normal of an edge lies in the shell, and points away from the cell.
            let mesh = self.model.mesh();
            let natural = [sample.shape_values[1] - sample.shape_values[0], 0.0, 0.0];
            let slopes = side.shape.shape_derivatives(natural).into_iter().zip(&side.nodes);
            let tangent: Vector =
                slopes.map(|(slope, &node)| mesh.nodes()[node].coords * slope.x).sum();
            let outwards = sample.position - mesh.cells()[cell].centre(mesh.nodes());
            sample.normal = tangent.cross(&outwards).cross(&tangent).normalize();
        }
        BoundarySample { side, sample, thickness, is_whole: true }
    }

    /// Adds the share of a `force` that the inner node of an 8-node shell takes, if the sample lies
    /// on one.
    pub(super) fn load_inner_node(&self, at: &BoundarySample, force: Vector, forces: &mut [f64]) {
        if at.side.shape != CellShape::Quad8 {
            return;
        }
        let values = &at.sample.shape_values;
        let bubble = (values[4] + values[6]) * (values[5] + values[7]);
        let cell = [0, 1, 2].map(|corner| at.side.nodes[corner] as u32);
        for (axis, force) in (0..).zip(&force) {
            if let Some(dof) = self.dofs.interior(Dof::Interior(cell, axis)) {
                forces[dof] += bubble * force;
            }
        }
    }
}
