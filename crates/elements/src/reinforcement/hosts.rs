//! The cells that reinforcement is embedded in.

use super::{invalid, tendon::Carriers};
use crate::axial::AxialElement;
use crate::beam::Beam;
use crate::mapping::{Mapping, coordinates};
use crate::shell::ShellHosts;
use crate::{Cell, ElementError, Locator, Point, Shell, map_cells};

/// Plane, axisymmetric or solid cells, and shells, indexed once for any amount of reinforcement.
#[derive(Debug, Clone)]
pub struct Hosts {
    pub(super) locator: Locator,
    pub(super) mappings: Vec<Mapping>,
    pub(super) nodes: Vec<Vec<usize>>,
    dimension: usize,
    axisymmetric: bool,
    pub(super) has_interfaces: bool,
    pub(crate) shells: ShellHosts,
    pub(super) carriers: Carriers,
}

impl Hosts {
    /// Indexes `cells`. `nodes` holds the positions of the whole mesh.
    ///
    /// # Errors
    /// If there are no cells, they are not all plane or all solid, or one is inverted.
    pub fn new(nodes: &[Point], cells: &[&Cell], axisymmetric: bool) -> Result<Self, ElementError> {
        let first = cells.first().ok_or_else(|| invalid("reinforcement needs cells to lie in"))?;
        let dimension = if axisymmetric { 2 } else { first.shape.dimension().max(2) };
        let mapping = |cell: &Cell| {
            if cell.shape.dimension() != dimension {
                return Err(format!(
                    "is of the shape {}, but these hosts of reinforcement must all be {}",
                    cell.shape,
                    if dimension == 2 { "plane" } else { "solid" }
                ));
            }
            let mapping = Mapping::new(nodes, cell)?;
            mapping.check_continuum(axisymmetric).map(|()| mapping)
        };
        Ok(Self {
            mappings: map_cells(cells, mapping)?,
            locator: Locator::new(nodes, cells),
            nodes: cells.iter().map(|cell| cell.nodes.clone()).collect(),
            dimension,
            axisymmetric,
            has_interfaces: false,
            shells: ShellHosts::default(),
            carriers: Carriers::default(),
        })
    }

    /// Hosts with no cells yet, for a structure that has only [shells](Self::add_shell).
    pub fn empty() -> Self {
        let (locator, shells) = (Locator::new(&[], &[]), ShellHosts::default());
        Self {
            locator,
            mappings: Vec::new(),
            nodes: Vec::new(),
            dimension: 3,
            axisymmetric: false,
            has_interfaces: false,
            shells,
            carriers: Carriers::default(),
        }
    }

    /// Adds the cells of one shell part, each with its index in the mesh. They hold a
    /// [`ShellGrid`](crate::ShellGrid), and any [`Bar`](crate::Bar) that stays between their faces.
    ///
    /// # Errors
    /// If a cell cannot be a shell.
    pub fn add_shell(
        &mut self,
        shell: &Shell,
        nodes: &[Point],
        cells: &[(usize, &Cell)],
    ) -> Result<(), ElementError> {
        cells.iter().for_each(|(_, cell)| self.carriers.add(nodes, cell, (shell.reach(), None), 3));
        self.shells.add(shell, nodes, cells)
    }

    /// Adds one cell of a beam. It holds a [`Tendon`](crate::Tendon), but no other reinforcement.
    pub fn add_beam(&mut self, beam: &Beam, nodes: &[Point], cell: &Cell) {
        let (reach, dimension) = beam.room();
        self.carriers.add(nodes, cell, (reach, beam.extent()), dimension);
    }

    /// Says that interfaces part the cells, so that a bar with perfect bond must not cross from one
    /// cell to another that is not joined to it.
    pub fn note_interfaces(&mut self) {
        self.has_interfaces = true;
    }

    /// 2 for plane and axisymmetric hosts, and 3 for solids.
    pub fn dimension(&self) -> usize {
        self.dimension
    }

    /// Whether x is a radius and y the axis of a body of revolution.
    pub fn is_axisymmetric(&self) -> bool {
        self.axisymmetric
    }

    /// An element on the nodes of a host, with no points yet.
    pub(super) fn element(&self, cell: usize) -> AxialElement {
        AxialElement::new(&self.nodes[cell], self.dimension)
    }

    /// The natural coordinates of a point that is known to belong to a host.
    pub(super) fn natural(&self, cell: usize, point: &Point) -> Result<[f64; 3], ElementError> {
        self.mappings.get(cell).and_then(|mapping| mapping.inverse(point)).ok_or_else(|| {
            let reason =
                format!("is too distorted to hold reinforcement at {}", coordinates(point));
            ElementError::Cell { cell, reason }
        })
    }

    pub(super) fn require_axisymmetric(&self, what: &str) -> Result<(), ElementError> {
        if self.axisymmetric {
            Ok(())
        } else {
            Err(invalid(format!("{what} needs axisymmetric hosts")))
        }
    }
}
