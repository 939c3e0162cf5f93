//! The numbering of all degrees of freedom, supported or not.

use std::collections::HashMap;

use ferrocrete_elements::{Component, Dof, SlipNode, Vector};

use super::{
    Owner,
    turns::{Turn, Turning},
};
use crate::{Mesh, Place, error::Problem};

/// Gives each degree of freedom its place in the vectors of the whole structure.
///
/// Those vectors hold a rotation θ as the length θ ℓ, and a moment M as the force M / ℓ, for one
/// [lever](Self::lever) ℓ. Norms, arc lengths and pivots then do not depend on the units.
#[derive(Debug)]
pub(crate) struct DofTable {
    of_node: Vec<Vec<(Component, u32)>>,
    shared: HashMap<(Option<Owner>, usize), u32>,
    /// The nodes of bars that slip, each with its degree of freedom unless it is anchored.
    slips: Vec<(SlipNode, Option<usize>)>,
    interior: HashMap<Dof, u32>,
    /// The rotations of bodies whose nodes have none. They are shared unknowns of no owner.
    turns: Vec<Turn>,
    /// For each degree of freedom its node and component, or a node nearby.
    places: Vec<(usize, Option<Component>)>,
    lever: f64,
    /// The position of each node from the middle of the mesh, in levers.
    arms: Vec<Vector>,
}

impl DofTable {
    pub(crate) fn new(mesh: &Mesh) -> Self {
        let of_node = vec![Vec::new(); mesh.nodes().len()];
        let lever = if mesh.size().is_normal() { 0.1 * mesh.size() } else { 1.0 };
        let (min, max) = mesh.bounds();
        let middle = min + (max - min) / 2.0;
        Self {
            arms: mesh.nodes().iter().map(|node| (node - middle) / lever).collect(),
            of_node,
            shared: HashMap::new(),
            interior: HashMap::new(),
            slips: Vec::new(),
            turns: Vec::new(),
            places: Vec::new(),
            lever,
        }
    }

    /// A tenth of the model's size: about the depth of a member, whatever the mesh.
    pub(crate) fn lever(&self) -> f64 {
        self.lever
    }

    /// What turns a stored displacement into a true one, and a true force into a stored one.
    pub(crate) fn scale(&self, dof: usize) -> f64 {
        if self.is_rotation(dof) { 1.0 / self.lever } else { 1.0 }
    }

    pub(crate) fn is_rotation(&self, dof: usize) -> bool {
        self.component(dof).is_some_and(Component::is_rotation)
    }

    /// The stored value of a degree of freedom in each rigid translation and rotation.
    pub(crate) fn rigid_modes(&self, dof: usize) -> [f64; 6] {
        let (node, Some(component)) = self.places[dof] else { return [0.0; 6] };
        let unit =
            |axes: [Component; 3]| Vector::from(axes.map(|axis| f64::from(axis == component)));
        let along = unit(Component::TRANSLATIONS);
        let about = self.arms[node].cross(&along) + unit(Component::ROTATIONS);
        [along.x, along.y, along.z, about.x, about.y, about.z]
    }

    /// The numbers of one element's unknowns. Those not met before get new ones.
    pub(crate) fn number(
        &mut self,
        owner: Option<Owner>,
        dofs: &[Dof],
    ) -> Result<Vec<u32>, Problem> {
        let mut nearby = 0;
        let number = |&dof: &Dof| {
            let new = self.places.len() as u32;
            let (number, component) = match dof {
                Dof::Nodal(node, component) => {
                    let known = self.get(node, component);
                    let list = self
                        .of_node
                        .get_mut(node)
                        .ok_or_else(|| format!("there is no node of index {node}"))?;
                    list.extend(known.is_none().then_some((component, new)));
                    nearby = node;
                    (known.map_or(new, |known| known as u32), Some(component))
                }
                Dof::Shared(key) => (*self.shared.entry((owner, key)).or_insert(new), None),
                Dof::Interior(..) => (*self.interior.entry(dof).or_insert(new), None),
                _ => (new, None),
            };
            self.places.extend((number == new).then_some((nearby, component)));
            Ok(number)
        };
        dofs.iter().map(number).collect()
    }

    /// Notes where the slips of `owner` lie, once its elements are numbered.
    pub(crate) fn place_slips(&mut self, owner: Owner, nodes: Vec<SlipNode>) {
        let dof = |node: &SlipNode| Some(*self.shared.get(&(Some(owner), node.unknown?))? as usize);
        self.slips.extend(nodes.into_iter().map(|node| (node, dof(&node))));
    }

    pub(crate) fn slips(&self) -> &[(SlipNode, Option<usize>)] {
        &self.slips
    }

    /// Gives something that can turn its unknowns, unless it has them.
    pub(super) fn add_turn(&mut self, of: Turning) {
        if self.turns.iter().all(|turn| turn.of != of) {
            let dofs = [0, 1, 2].map(|axis| {
                let dof = Some(self.places.len()).filter(|_| !of.fit.rows[axis].0.is_empty())?;
                self.places.push((of.nodes[0], Some(Component::ROTATIONS[axis])));
                self.shared.insert((None, dof), dof as u32);
                Some(dof)
            });
            self.turns.push(Turn { of, dofs });
        }
    }

    pub(super) fn turns(&self) -> &[Turn] {
        &self.turns
    }

    /// What a support's spring calls a translation or a rotation.
    pub(super) fn name(&self, dof: usize) -> Option<Dof> {
        let (node, component) = (self.places[dof].0, self.places[dof].1?);
        let is_nodal = self.get(node, component) == Some(dof);
        Some(if is_nodal { Dof::Nodal(node, component) } else { Dof::Shared(dof) })
    }

    pub(crate) fn count(&self) -> usize {
        self.places.len()
    }

    pub(crate) fn get(&self, node: usize, component: Component) -> Option<usize> {
        let found = self.of_node.get(node)?.iter().find(|(known, _)| *known == component);
        found.map(|&(_, dof)| dof as usize)
    }

    /// The number of an unknown inside a cell, if there is such a one.
    pub(crate) fn interior(&self, dof: Dof) -> Option<usize> {
        self.interior.get(&dof).map(|&number| number as usize)
    }

    /// Whether any element uses the node.
    pub(crate) fn is_used(&self, node: usize) -> bool {
        !self.of_node[node].is_empty()
    }

    /// The component of a degree of freedom at a node; `None` for one inside elements.
    pub(crate) fn component(&self, dof: usize) -> Option<Component> {
        self.places[dof].1
    }

    /// The node of a degree of freedom, or one nearby.
    pub(crate) fn node(&self, dof: usize) -> usize {
        self.places[dof].0
    }

    pub(crate) fn place(&self, dof: usize, mesh: &Mesh) -> Place {
        let (node, component) = self.places[dof];
        let is_in_space = mesh.nodes().iter().any(|node| node.z != 0.0);
        Place {
            node,
            label: mesh.node_labels()[node],
            position: mesh.nodes()[node],
            is_in_space,
            component,
        }
    }

    /// The translations, or forces, in `values` as one vector for each node.
    pub(crate) fn nodal_vectors(&self, values: &[f64]) -> Vec<Vector> {
        self.gathered(Component::TRANSLATIONS, values, 1.0)
    }

    /// The rotations in `displacements`, as one vector for each node.
    pub(crate) fn nodal_rotations(&self, displacements: &[f64]) -> Vec<Vector> {
        self.gathered(Component::ROTATIONS, displacements, 1.0 / self.lever)
    }

    /// The moments in `forces`, as one vector for each node. Those on a body are at its first.
    pub(crate) fn nodal_moments(&self, forces: &[f64]) -> Vec<Vector> {
        let mut moments = self.gathered(Component::ROTATIONS, forces, self.lever);
        for Turn { of, dofs } in &self.turns {
            moments[of.nodes[0]] +=
                Vector::from(dofs.map(|dof| dof.map_or(0.0, |dof| self.lever * forces[dof])));
        }
        moments
    }

    fn gathered(&self, axes: [Component; 3], values: &[f64], scale: f64) -> Vec<Vector> {
        let at =
            |node| axes.map(|axis| self.get(node, axis).map_or(0.0, |dof| scale * values[dof]));
        (0..self.of_node.len()).map(|node| at(node).into()).collect()
    }
}
