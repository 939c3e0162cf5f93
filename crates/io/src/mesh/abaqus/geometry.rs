//! `*NODE` and `*ELEMENT`.

use ferrocrete_elements::{Cell, CellShape, Point};

use super::{
    Reader,
    cards::{Card, Line},
    placement::Placement,
    types,
};
use crate::mesh::{
    Result,
    draft::{Element, dangling},
    error::quoted,
};

impl Reader {
    pub(super) fn add_nodes(&mut self, placement: &Placement, cards: &[&Card]) -> Result<()> {
        let offset = self.label_offset(cards);
        let mut system = Placement::default();
        for card in cards {
            if card.keyword == "SYSTEM" {
                system = Placement::of_system(card)?;
            } else if card.keyword == "NODE" {
                let to_cartesian = coordinates(card)?;
                let mut added = Vec::new();
                for line in &card.lines {
                    let mut fields = line.fields();
                    let label = line.label(fields.next().unwrap_or_default())?;
                    let mut next = || line.real(fields.next().unwrap_or_default());
                    let local = to_cartesian([next()?, next()?, next()?]);
                    let position = placement.apply(system.apply(local));
                    let earlier = self.scope().nodes.indices.get(&label).copied();
                    let shown = label.saturating_add(offset);
                    let index = self.draft.add_node(shown, position, earlier, &line.origin)?;
                    self.scope().nodes.indices.insert(label, index);
                    self.last_label = self.last_label.max(shown);
                    added.push(index);
                }
                if let Some(name) = card.get("NSET") {
                    self.scope().nodes.sets.extend(name, added);
                }
            }
        }
        Ok(())
    }

    /// What to add to the numbers of these nodes, so that they follow those of earlier instances.
    fn label_offset(&self, cards: &[&Card]) -> u64 {
        let lines = cards.iter().filter(|card| card.keyword == "NODE").flat_map(|card| &card.lines);
        let mut labels = lines.filter_map(|line| line.fields().next()?.parse::<u64>().ok());
        let may_clash = self.last_label > 0 && labels.any(|label| label <= self.last_label);
        if may_clash { self.last_label } else { 0 }
    }

    pub(super) fn add_elements(&mut self, card: &Card) -> Result<()> {
        let name = card.require("TYPE")?.to_uppercase();
        let shape = types::shape(&name).ok_or_else(|| {
            card.origin.error(format!("the Abaqus element type {} is unsupported", quoted(&name)))
        })?;
        let (count, first) = (shape.node_count(), self.draft.elements.len());
        let most = count + usize::from(types::may_be_oriented(&name));
        let mut lines = card.lines.iter();
        while let Some(line) = lines.next() {
            let mut entries = line.entries();
            let Some(label) = entries.next() else { continue };
            let label = line.label(label)?;
            let mut listed: Vec<&str> = entries.collect();
            let mut last = line;
            while listed.len() < count
                && is_continued(last)
                && let Some(next) = lines.next()
            {
                listed.extend(next.entries());
                last = next;
            }
            if !(count..=most).contains(&listed.len()) {
                let is_cut = listed.len() < count && lines.len() == 0;
                return Err(line.origin.error(format!(
                    "element {label} has {} nodes, but the type {name} has {count}{}",
                    listed.len(),
                    if is_cut { ": the file may be truncated" } else { "" }
                )));
            }
            let find = |node: &str| {
                let (scope, number) = self.locate(self.current(), node);
                let index = self.scopes[scope].nodes.indices.get(&line.label(number)?);
                index.copied().ok_or_else(|| line.origin.error(dangling(label, node)))
            };
            let nodes = (0..count).map(|node| find(listed[types::place(shape, node)]));
            let mut cell = Cell { shape, nodes: nodes.collect::<Result<_>>()? };
            if name == "B33H"
                && let Some(Ok(third)) = listed.get(2).map(|node| find(node))
                && self.is_middle(&cell, third)
            {
                cell.shape = CellShape::Line3;
                cell.nodes.push(third);
            }
            self.families.push(types::Family::of(&name, shape));
            let index = self.draft.elements.len();
            if self.scope().elements.indices.insert(label, index).is_some() {
                return Err(line.origin.error(format!("element {label} is defined twice")));
            }
            let origin = line.origin.clone();
            self.draft.elements.push(Element { cell, label, origin, surface: first as i64 });
        }
        if let Some(name) = card.get("ELSET") {
            let added = first..self.draft.elements.len();
            self.scope().elements.sets.extend(name, added);
        }
        Ok(())
    }

    /// meshio calls its lines of three nodes `B33H`, and lists the middle last. In Abaqus that node
    /// orients the section, which one on the line cannot do.
    fn is_middle(&self, line: &Cell, third: usize) -> bool {
        const ON_THE_LINE: f64 = 1e-4;
        let [from, to, third] =
            [line.nodes[0], line.nodes[1], third].map(|n| self.draft.nodes()[n]);
        let is_between = (third - from).dot(&(to - third)) > 0.0;
        let offset = (third - from).cross(&(to - from)).norm() / (to - from).norm_squared();
        self.is_from_meshio || (is_between && offset < ON_THE_LINE)
    }
}

/// Whether an element may go on below this line. CalculiX asks for no comma after a full line.
fn is_continued(line: &Line) -> bool {
    line.text.ends_with(',') || line.entries().count() >= 10
}

/// The map from a card's rectangular, cylindrical or spherical coordinates.
fn coordinates(card: &Card) -> Result<fn([f64; 3]) -> Point> {
    fn cylindrical([radius, degrees, z]: [f64; 3]) -> Point {
        let (sin, cos) = degrees.to_radians().sin_cos();
        Point::new(radius * cos, radius * sin, z)
    }
    match card.get("SYSTEM").unwrap_or("R") {
        "R" | "r" => Ok(Point::from),
        "C" | "c" => Ok(cylindrical),
        "S" | "s" => Ok(|[radius, degrees, elevation]| {
            let (sin, cos) = elevation.to_radians().sin_cos();
            cylindrical([radius * cos, degrees, radius * sin])
        }),
        other => Err(card.origin.error(format!("SYSTEM is R, C or S, not {}", quoted(other)))),
    }
}
