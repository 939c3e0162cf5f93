//! `*NSET` and `*ELSET`, and the names that sets and surfaces get in the mesh.

use std::collections::BTreeMap;

use super::{
    Reader,
    cards::{Card, Line, unquoted},
    surfaces::Member,
};
use crate::mesh::{Result, error::quoted};

/// An instance or the assembly, each of which has its own numbers and names.
#[derive(Default)]
pub(super) struct Scope {
    pub name: String,
    pub nodes: Items,
    pub elements: Items,
    pub surfaces: Sets<Member>,
}

/// The nodes or the elements of a scope.
#[derive(Default)]
pub(super) struct Items {
    /// The index in the mesh for each number in the file.
    pub indices: BTreeMap<u64, usize>,
    pub sets: Sets,
}

/// By its name in capitals, each set's first spelling and its members.
pub(super) struct Sets<T = usize>(BTreeMap<String, (String, Vec<T>)>);

impl<T> Default for Sets<T> {
    fn default() -> Self {
        Self(BTreeMap::new())
    }
}

impl<T> Sets<T> {
    pub fn extend(&mut self, name: &str, members: impl IntoIterator<Item = T>) {
        let set = self.0.entry(name.to_uppercase()).or_insert_with(|| (name.into(), Vec::new()));
        set.1.extend(members);
    }

    fn get(&self, name: &str) -> Option<&[T]> {
        self.0.get(&name.to_uppercase()).map(|(_, members)| &members[..])
    }
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Kind {
    Node,
    Element,
}

impl Kind {
    fn of(self, scope: &Scope) -> &Items {
        if self == Self::Node { &scope.nodes } else { &scope.elements }
    }

    fn name(self) -> &'static str {
        if self == Self::Node { "node" } else { "element" }
    }
}

impl Reader {
    /// The scope that an entry such as `Beam-1.7` refers to, and the rest of the entry.
    pub(super) fn locate<'a>(&self, scope: usize, entry: &'a str) -> (usize, &'a str) {
        let qualified = entry.split_once('.').and_then(|(instance, rest)| {
            Some((*self.instances.get(&unquoted(instance).to_uppercase())?, rest))
        });
        qualified.unwrap_or((scope, entry))
    }

    /// The members that an entry stands for: one by its number, or a set by its name.
    pub(super) fn members(
        &mut self,
        kind: Kind,
        scope: usize,
        entry: &str,
        line: &Line,
    ) -> Result<Vec<usize>> {
        let (scope, name) = self.locate(scope, entry);
        let (items, noun) = (kind.of(&self.scopes[scope]), kind.name());
        if let Ok(label) = name.parse::<i128>() {
            // meshio writes Gmsh's signed boundary tags as a set of elements.
            let index = label.try_into().ok().and_then(|label| items.indices.get(&label)).copied();
            // Some programs fill up the last line with zeros.
            if index.is_none() && label != 0 {
                let problem = format!("{noun} {entry} is not defined, and is left out of its set");
                self.draft.warn(line.origin.error(problem));
            }
            return Ok(Vec::from_iter(index));
        }
        let members = items.sets.get(&unquoted(name)).ok_or_else(|| {
            line.origin.error(format!("no {noun} set {} is defined above", quoted(entry)))
        })?;
        self.draft.allowance.spend(members.len(), &line.origin)?;
        Ok(members.to_vec())
    }

    /// The members of a range: first, last and step. Numbers that do not exist are passed over.
    fn generate(&mut self, kind: Kind, scope: usize, line: &Line) -> Result<Vec<usize>> {
        let numbers = line.entries().map(|entry| line.label(entry));
        let (first, last, step) = match numbers.collect::<Result<Vec<_>>>()?[..] {
            [] => return Ok(Vec::new()),
            [first, last] if first <= last => (first, last, 1),
            [first, last, step] if first <= last => (first, last, step.max(1)),
            _ => {
                return Err(
                    line.expected("a first number, a higher last one and a step", &line.text)
                );
            }
        };
        let indices = &kind.of(&self.scopes[scope]).indices;
        // Either the numbers of the range or those that exist may be far fewer.
        let steps = usize::try_from((last - first) / step).unwrap_or(usize::MAX);
        self.draft.allowance.spend(steps.min(indices.len()), &line.origin)?;
        Ok(if steps < indices.len() {
            (0..=steps as u64).filter_map(|k| indices.get(&(first + k * step))).copied().collect()
        } else {
            let is_hit = |(label, _): &(&u64, _)| (*label - first).is_multiple_of(step);
            indices.range(first..=last).filter(is_hit).map(|(_, &index)| index).collect()
        })
    }

    pub(super) fn add_set(&mut self, kind: Kind, card: &Card) -> Result<()> {
        let name = card.require(&card.keyword)?;
        let scope = match card.get("INSTANCE") {
            Some(instance) => *self.instances.get(&instance.to_uppercase()).ok_or_else(|| {
                card.origin.error(format!("there is no instance {}", quoted(instance)))
            })?,
            None => self.current(),
        };
        let is_generated = card.get("GENERATE").is_some();
        let mut members = Vec::new();
        if let (Kind::Node, Some(elements)) = (kind, card.get("ELSET")) {
            let line = Line { text: String::new(), origin: card.origin.clone() };
            for element in self.members(Kind::Element, scope, elements, &line)? {
                let nodes = &self.draft.elements[element].cell.nodes;
                self.draft.allowance.spend(nodes.len(), &line.origin)?;
                members.extend(nodes);
            }
        }
        for line in &card.lines {
            if is_generated {
                members.extend(self.generate(kind, scope, line)?);
                continue;
            }
            for entry in line.entries() {
                members.extend(self.members(kind, scope, entry, line)?);
            }
        }
        members.sort_unstable();
        members.dedup();
        let Scope { nodes, elements, .. } = self.scope();
        if kind == Kind::Node { nodes } else { elements }.sets.extend(name, members);
        Ok(())
    }

    /// Hands the sets to the mesh. A surface becomes a set of its faces, and one of their nodes.
    pub(super) fn publish_sets(&mut self) {
        let elements = self.merged(|scope| &scope.elements.sets);
        let mut nodes = self.merged(|scope| &scope.nodes.sets);
        let surfaces = self.merged(|scope| &scope.surfaces).0.into_values();
        for (name, own_nodes, faces) in self.resolve_surfaces(surfaces.collect()) {
            let is_taken = nodes.get(&name).or(elements.get(&name)).is_some();
            let name = if is_taken { format!("{name} surface") } else { name };
            nodes.extend(&name, own_nodes);
            if !faces.is_empty() {
                self.draft.side_sets.entry(name).or_default().extend(faces);
            }
        }
        self.draft.node_sets = nodes.0.into_values().collect();
        self.draft.cell_sets = elements.0.into_values().collect();
        let instances = &self.scopes[..self.current()];
        for instance in instances.iter().filter(|_| instances.len() > 1) {
            let cells = || instance.elements.indices.values().copied().collect();
            self.draft.cell_sets.entry(instance.name.clone()).or_insert_with(cells);
        }
    }

    /// The sets of the assembly, and those of the instances. One of the latter is named
    /// `instance.set` where `set` alone could mean more; `set` then unites all instances.
    fn merged<T: Copy>(&self, sets: fn(&Scope) -> &Sets<T>) -> Sets<T> {
        let (instances, assembly) =
            (&self.scopes[..self.current()], sets(&self.scopes[self.current()]));
        let mut merged = Sets(assembly.0.clone());
        for instance in instances {
            for (name, members) in sets(instance).0.values() {
                let is_hidden = assembly.get(name).is_some();
                if is_hidden || instances.len() > 1 {
                    merged.extend(&format!("{}.{name}", instance.name), members.iter().copied());
                }
                if !is_hidden {
                    merged.extend(name, members.iter().copied());
                }
            }
        }
        merged
    }
}
