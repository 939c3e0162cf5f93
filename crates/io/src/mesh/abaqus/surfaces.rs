//! `*SURFACE`: the faces of elements, or nodes.

use std::{cell::LazyCell, collections::HashMap};

use ferrocrete_elements::Cell;
use ferrocrete_model::Face;

use super::{Reader, cards::Card, sets::Kind, types::Family};
use crate::mesh::{Result, error::quoted};

/// What a surface lists.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Member {
    Node(usize),
    Face(usize, Face),
    /// An element without the label of a face.
    Element(usize),
}

/// The name of a surface, its nodes, and its faces with their elements.
type Surface = (String, Vec<usize>, Vec<(usize, Face)>);

impl Reader {
    pub(super) fn add_surface(&mut self, card: &Card) -> Result<()> {
        /// In members of a set: the nodes of the sides of one element.
        const COST_OF_A_FACE: usize = 32;
        let name = card.require("NAME")?;
        let is_derived = card.get("COMBINE").or(card.get("CROP")).is_some();
        let kind = match card.get("TYPE").unwrap_or("ELEMENT").to_uppercase().as_str() {
            "ELEMENT" if !is_derived => Kind::Element,
            "NODE" if !is_derived => Kind::Node,
            _ => {
                let problem = "is left out: it lists neither faces nor nodes";
                self.draft
                    .warn(card.origin.error(format!("the surface {} {problem}", quoted(name))));
                return Ok(());
            }
        };
        let mut all = Vec::new();
        for line in &card.lines {
            let mut entries = line.entries();
            let Some(entry) = entries.next() else { continue };
            let members = self.members(kind, self.current(), entry, line)?;
            if kind == Kind::Node {
                all.extend(members.into_iter().map(Member::Node));
                continue;
            }
            self.draft.allowance.spend(COST_OF_A_FACE * members.len(), &line.origin)?;
            let Some(label) = entries.next().map(str::to_uppercase) else {
                all.extend(members.into_iter().map(Member::Element));
                continue;
            };
            for index in members {
                let element = &self.draft.elements[index];
                let shape = element.cell.shape;
                let face = self.families[index].face(shape, &label).ok_or_else(|| {
                    let (number, label) = (element.label, quoted(&label));
                    line.origin.error(format!("element {number} ({shape}) has no face {label}"))
                })?;
                all.push(Member::Face(index, face));
            }
        }
        self.scope().surfaces.extend(name, all);
        Ok(())
    }

    /// Without a label, a solid or a plane element stands for its sides that no other element
    /// shares, and any other element for itself.
    pub(super) fn resolve_surfaces(&self, surfaces: Vec<(String, Vec<Member>)>) -> Vec<Surface> {
        let cell = |element: usize| &self.draft.elements[element].cell;
        let count = self.draft.elements.len();
        // Gmsh writes the faces of solids, and surfaces in space, as plane elements.
        let highest = (0..count).map(|element| cell(element).shape.dimension()).max();
        let is_body = |&element: &usize| {
            let Cell { shape, nodes } = cell(element);
            let height = |node: &usize| self.draft.nodes()[*node].z;
            let is_level = || nodes.iter().all(|node| height(node) == height(&nodes[0]));
            self.families[element] == Family::Continuum
                && Some(shape.dimension()) == highest
                && (shape.dimension() == 3 || is_level())
        };
        let uses = LazyCell::new(|| {
            let mut uses: HashMap<Vec<usize>, usize> = HashMap::new();
            for side in (0..count).filter(is_body).flat_map(|element| cell(element).sides()) {
                *uses.entry(corners(side)).or_default() += 1;
            }
            uses
        });
        let resolve = |(name, mut members): (String, Vec<Member>)| {
            members.sort_unstable();
            members.dedup();
            let (mut nodes, mut faces) = (Vec::new(), Vec::new());
            for member in members {
                match member {
                    Member::Node(node) => nodes.push(node),
                    Member::Face(element, face) => faces.push((element, face)),
                    Member::Element(element) if is_body(&element) => {
                        let sides = cell(element).sides().into_iter().map(corners).enumerate();
                        let exposed = sides.filter(|(_, corners)| uses[corners] == 1);
                        faces.extend(exposed.map(|(index, _)| (element, Face::Side(index))));
                    }
                    Member::Element(element) => faces.push((element, Face::Top)),
                }
            }
            for &(element, face) in &faces {
                let Cell { shape, nodes: own } = cell(element);
                match face {
                    Face::Side(index) => {
                        nodes.extend(shape.sides()[index].1.iter().map(|&n| own[n]))
                    }
                    _ => nodes.extend(own),
                }
            }
            (name, nodes, faces)
        };
        surfaces.into_iter().map(resolve).collect()
    }
}

fn corners(mut side: Cell) -> Vec<usize> {
    side.nodes.truncate(side.shape.corner_count());
    side.nodes.sort_unstable();
    side.nodes
}
