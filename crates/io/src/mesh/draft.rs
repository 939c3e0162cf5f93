//! A mesh while it is being read, whatever the format.

use std::collections::BTreeMap;

use ferrocrete_elements::{Cell, Point};
use ferrocrete_model::{Face, Mesh, ModelError};

use super::{Format, ImportedMesh, MeshFileError, Result, error::Origin, orientation};

/// A cell with its place in the file.
pub(super) struct Element {
    pub cell: Cell,
    pub label: u64,
    pub origin: Origin,
    /// The surface that it was meshed with. Plane cells that share it must not fold over.
    pub surface: i64,
}

/// What has been read so far.
pub(super) struct Draft {
    /// The nodes alone. Cells join them once they are checked.
    mesh: Mesh,
    pub elements: Vec<Element>,
    /// How often a node or an element was listed again.
    pub repeated_nodes: usize,
    pub repeated_elements: usize,
    pub node_sets: BTreeMap<String, Vec<usize>>,
    pub cell_sets: BTreeMap<String, Vec<usize>>,
    pub side_sets: BTreeMap<String, Vec<(usize, Face)>>,
    pub allowance: Allowance,
    warnings: Vec<String>,
}

impl Draft {
    const MOST_WARNINGS: usize = 50;

    pub fn new(allowance: Allowance) -> Self {
        Self {
            mesh: Mesh::new(),
            elements: Vec::new(),
            repeated_nodes: 0,
            repeated_elements: 0,
            node_sets: BTreeMap::new(),
            cell_sets: BTreeMap::new(),
            side_sets: BTreeMap::new(),
            allowance,
            warnings: Vec::new(),
        }
    }

    /// Adds a node and returns its index. One that was listed `earlier` must not have moved.
    pub fn add_node(
        &mut self,
        label: u64,
        position: Point,
        earlier: Option<usize>,
        origin: &Origin,
    ) -> Result<usize> {
        match earlier {
            None => {
                self.mesh.add_labelled_node(label, position).map_err(|e| origin.error(e.problem))
            }
            Some(index) if self.mesh.nodes()[index] == position => {
                self.repeated_nodes += 1;
                Ok(index)
            }
            Some(_) => Err(origin.error(format!("node {label} is defined twice, in two places"))),
        }
    }

    pub fn nodes(&self) -> &[Point] {
        self.mesh.nodes()
    }

    pub fn warn(&mut self, warning: impl ToString) {
        match self.warnings.len() {
            count if count < Self::MOST_WARNINGS => self.warnings.push(warning.to_string()),
            Self::MOST_WARNINGS => self.warnings.push("further warnings are left out".into()),
            _ => {}
        }
    }

    pub fn finish(mut self, file: &str, format: Format) -> Result<ImportedMesh> {
        if self.elements.is_empty() {
            let problem = "has no elements: it is truncated, or was saved before meshing";
            return Err(MeshFileError::new(file, problem));
        }
        self.warnings.extend(orientation::check(self.mesh.nodes(), &self.elements)?);
        let Self { mut mesh, elements, node_sets, cell_sets, side_sets, warnings, .. } = self;
        let invalid = |error: ModelError| MeshFileError::new(file, error.problem);
        for element in elements {
            mesh.add_cell(element.cell).map_err(invalid)?;
        }
        for (name, nodes) in node_sets {
            mesh.add_node_set(name, &nodes).map_err(invalid)?;
        }
        for (name, cells) in cell_sets {
            mesh.add_cell_set(name, &cells).map_err(invalid)?;
        }
        for (name, sides) in side_sets {
            mesh.add_side_set(name, &sides).map_err(invalid)?;
        }
        let node_count = mesh.nodes().len() + self.repeated_nodes;
        let element_count = mesh.cells().len() + self.repeated_elements;
        Ok(ImportedMesh { mesh, format, node_count, element_count, warnings })
    }
}

/// A limit on what a file may repeat by reference: instances, includes and members of sets.
/// It keeps time and memory in proportion to the file's size.
pub(super) struct Allowance(usize);

impl Allowance {
    const BASE: usize = 1 << 26;
    const FOR_EACH_BYTE: usize = 16;

    pub fn new(bytes: usize) -> Self {
        let mut allowance = Self(Self::BASE);
        allowance.grant(bytes);
        allowance
    }

    /// Allows for more bytes of input.
    pub fn grant(&mut self, bytes: usize) {
        self.0 = self.0.saturating_add(bytes.saturating_mul(Self::FOR_EACH_BYTE));
    }

    /// Accounts for so many members of sets, or bytes that are read again.
    pub fn spend(&mut self, amount: usize, origin: &Origin) -> Result<()> {
        self.0 = self.0.checked_sub(amount).ok_or_else(|| {
            origin.error("sets, instances or includes expand out of all proportion to the file")
        })?;
        Ok(())
    }
}

/// The message for a node number that leads nowhere.
pub(super) fn dangling(element: u64, node: impl std::fmt::Display) -> String {
    format!("element {element} refers to node {node}, which is not defined")
}
