//! What is wrong, or may be, with how the cells of a model meet and what its supports select.

use std::collections::{BTreeSet, HashMap};

use ferrocrete_elements::Cell;

use super::{Region, Resolver};
use crate::{
    Item, Mesh, Model, ModelError, Plate, Selection, Target, definition::ConstraintKind,
    error::Shown,
};

impl Resolver<'_> {
    /// The warnings of the mesh and its selections.
    ///
    /// # Errors
    /// If plane cells fold over.
    pub(crate) fn check_mesh(&self) -> Result<Vec<String>, ModelError> {
        let model = self.model;
        refuse_folds(model)?;
        let mut warnings = model.mesh().warnings().to_vec();
        warnings.extend(unjoined_nodes(model));
        for (index, support) in model.supports().iter().enumerate() {
            let doubts = self.doubts_on(support.target()).into_iter();
            warnings.extend(doubts.map(|doubt| format!("{}: {doubt}", Item::Support(index))));
        }
        for (index, constraint) in model.constraints().iter().enumerate() {
            let targets = targets(&constraint.0);
            let doubts = targets.iter().flat_map(|target| self.doubts_on(target));
            warnings.extend(doubts.map(|doubt| format!("{}: {doubt}", Item::Constraint(index))));
        }
        Ok(warnings)
    }

    /// Where a target may not be what was meant. Its errors show where it is used.
    pub(crate) fn doubts_on(&self, target: &Target) -> Vec<String> {
        match target {
            Target::Nodes(nodes) => nodes.doubts_on_nodes(self.model.mesh()),
            Target::Plate(Plate { sides, limits: None, .. }) => {
                self.integrate_over(Region::of(sides), |_| Ok(())).unwrap_or_default()
            }
            _ => Vec::new(),
        }
    }
}

fn targets(constraint: &ConstraintKind) -> Vec<Target> {
    match constraint {
        ConstraintKind::Linear(terms) => terms.iter().map(|term| term.1.clone()).collect(),
        ConstraintKind::Equal(nodes, _) | ConstraintKind::Rigid(nodes) => {
            vec![nodes.clone().into()]
        }
    }
}

fn refuse_folds(model: &Model) -> Result<(), ModelError> {
    let mesh = model.mesh();
    let parts = model
        .parts()
        .iter()
        .enumerate()
        .filter(|(_, part)| mesh.is_plane_part(&part.cells, &*part.formulation));
    let cells = parts.flat_map(|(index, part)| part.cells.iter().map(move |&cell| (cell, index)));
    mesh.fold(cells).map_or(Ok(()), |(place, part)| {
        let problem = format!(
            "its mesh folds over: two cells lie on the same side of their edge at {}",
            Shown(&place)
        );
        Err(ModelError::new(Item::Part(part), problem))
    })
}

/// Warnings on cells that touch without sharing their nodes, unless something else joins them.
fn unjoined_nodes(model: &Model) -> Vec<String> {
    let mesh = model.mesh();
    let bodies = model.parts().iter().filter(|part| part.formulation.opposite_nodes().is_empty());
    let bodies: BTreeSet<usize> = bodies.flat_map(|part| &part.cells).copied().collect();
    let bodies: Vec<usize> = bodies.into_iter().filter(|&cell| cell < mesh.cells().len()).collect();
    let (mut coincident, mut hanging) =
        (mesh.coincident_nodes(&bodies), mesh.hanging_nodes(&bodies));
    if coincident.is_empty() && hanging.is_empty() {
        return Vec::new();
    }
    let (links, is_meant) = (links(model), mesh.unjoined());
    let of = |node: &usize| links.get(node).map_or(&[][..], Vec::as_slice);
    coincident.retain(|nodes| {
        let is_linked = |node: &usize| {
            let mut others = nodes.iter().filter(|&other| other != node);
            others.any(|other| {
                mesh.original(*node) == mesh.original(*other)
                    || of(node).iter().any(|link| of(other).contains(link))
            })
        };
        !nodes.iter().any(|&node| is_meant[node]) && !nodes.iter().all(is_linked)
    });
    hanging.retain(|node| !is_meant[*node] && of(node).is_empty());

    let (labels, set) = (mesh.node_labels(), Mesh::UNJOINED);
    let among = |count: usize| match count {
        1 => String::new(),
        _ => format!(
            ", and likewise in {} more place{}",
            count - 1,
            if count > 2 { "s" } else { "" }
        ),
    };
    let apart = coincident.first().map(|nodes| {
        format!(
            "nodes {} and {} both lie at {} but are not joined{}: the cells can part there. Merge \
             them in the mesh, or put them in a set named {set:?} if that is meant, as at a notch",
            labels[nodes[0]],
            labels[nodes[nodes.len() - 1]],
            Shown(&mesh.nodes()[nodes[0]]),
            among(coincident.len())
        )
    });
    let loose = hanging.first().map(|&node| {
        format!(
            "node {} at {} lies on a cell that has no node there, so it is not joined to it{}. \
             Give both the same nodes, or put it in a set named {set:?} if that is meant",
            labels[node],
            Shown(&mesh.nodes()[node]),
            among(hanging.len())
        )
    });
    apart.into_iter().chain(loose).collect()
}

/// For each node, the numbers of the constraints, interfaces and cells without length that hold it.
fn links(model: &Model) -> HashMap<usize, Vec<usize>> {
    let (mesh, mut groups) = (model.mesh(), Vec::<Vec<usize>>::new());
    let tolerance = mesh.tolerance();
    for part in model.parts() {
        let cells = || part.cells.iter().filter_map(|&cell| mesh.cells().get(cell));
        for (face, opposite) in cells().zip(part.formulation.opposite_nodes()) {
            groups.extend(face.nodes.iter().zip(opposite).map(|(&near, &far)| vec![near, far]));
        }
        for Cell { nodes, .. } in cells() {
            for (index, &first) in nodes.iter().enumerate() {
                let is_there = |other: &&usize| {
                    (mesh.nodes()[first] - mesh.nodes()[**other]).norm() <= tolerance
                };
                groups.extend(nodes[..index].iter().filter(is_there).map(|&n| vec![first, n]));
            }
        }
    }
    for constraint in model.constraints() {
        let nodes = |target: Target| match target {
            Target::Nodes(nodes) => nodes.some_nodes(mesh).ok(),
            Target::Point(point) => Selection::at(point).some_nodes(mesh).ok(),
            Target::Plate(Plate { limits: Some((a, b)), .. }) => {
                Selection::within(a, b).some_nodes(mesh).ok()
            }
            Target::Plate(plate) => plate.sides.some_nodes(mesh).ok(),
            _ => None,
        };
        groups.push(targets(&constraint.0).into_iter().filter_map(nodes).flatten().collect());
    }
    let mut links: HashMap<usize, Vec<usize>> = HashMap::new();
    for (number, nodes) in groups.into_iter().enumerate() {
        nodes.into_iter().for_each(|node| links.entry(node).or_default().push(number));
    }
    links
}
