//! The memory that an analysis will need, estimated before its elements are built.

use std::collections::BTreeMap;

use ferrocrete_elements::{Cell, CellShape, Dof, PointResult};

use crate::{
    Item, Mesh, Model, ModelError, Part,
    memory::{self, Bytes},
};

/// The program itself, and its buffers.
const PROGRAM: f64 = 20e6;
/// For each entry of the matrix: its value and its row.
const MATRIX: f64 = 12.0;
/// For each entry of the matrix: the levels of the iterative solver, while they are set up.
const MULTIGRID: f64 = 11.0;

/// Bytes, by what they are for.
#[derive(Debug, Default, Clone, Copy)]
pub(crate) struct Budget {
    elements: f64,
    /// The states that are kept for output, and for a checkpoint.
    results: f64,
    /// A count, of the stiffness matrix.
    entries: f64,
}

impl Model {
    /// About how many bytes an analysis needs at least: with the iterative linear solver, and
    /// with result files. The direct solver's factor comes on top, if there is room for it.
    ///
    /// It builds one element of each shape in each part, and leaves out the reinforcement.
    pub fn estimated_memory(&self) -> u64 {
        Budget::of(self).total() as u64
    }
}

impl Budget {
    /// The bytes that are left for the factor of a direct solver.
    ///
    /// # Errors
    /// If the model does not fit even without one.
    pub(crate) fn room_for_a_factor(model: &Model) -> Result<usize, ModelError> {
        let Some(limit) = model.memory_limit().or_else(memory::of_machine) else {
            return Ok(usize::MAX);
        };
        let (budget, limit) = (Self::of(model), limit as f64);
        if budget.total() <= limit {
            return Ok((limit - budget.total() + MULTIGRID * budget.entries) as usize);
        }
        let source = match model.memory_limit() {
            Some(_) => "its `memory_limit` is",
            None => "this process may use only",
        };
        let problem = format!(
            "the analysis needs about {} of memory ({} for elements, {} for equations, {} for \
             results), but {source} {}. Use a coarser mesh or symmetry, or allow more",
            Bytes(budget.total()),
            Bytes(budget.elements),
            Bytes((MATRIX + MULTIGRID) * budget.entries),
            Bytes(budget.results),
            Bytes(limit)
        );
        Err(ModelError::new(Item::Model, problem))
    }

    fn total(&self) -> f64 {
        PROGRAM + self.elements + self.results + (MATRIX + MULTIGRID) * self.entries
    }

    fn of(model: &Model) -> Self {
        let (mesh, mut total) = (model.mesh(), Self::default());
        for part in model.parts() {
            let cells: Vec<&Cell> =
                part.cells.iter().filter_map(|&i| mesh.cells().get(i)).collect();
            let originals = share_of_originals(mesh, &cells);
            let mut shapes: BTreeMap<CellShape, (&Cell, f64)> = BTreeMap::new();
            for cell in cells {
                shapes.entry(cell.shape).or_insert((cell, 0.0)).1 += 1.0;
            }
            for (cell, count) in shapes.into_values() {
                // What is wrong with an element is told when all of them are built.
                let each = Self::of_element(mesh, part, cell, originals).unwrap_or_default();
                total.elements += count * each.elements;
                total.results += count * each.results;
                total.entries += count * each.entries;
            }
        }
        total
    }

    fn of_element(mesh: &Mesh, part: &Part, cell: &Cell, originals: f64) -> Option<Self> {
        let block = part.formulation.build(mesh.nodes(), &[cell], &part.material).ok()?.pop()?;
        let dofs = block.dofs().pop()?;
        let nodal = dofs.iter().filter(|dof| matches!(dof, Dof::Nodal(..))).count() as f64;
        let (dofs, results) = (dofs.len() as f64, block.results());
        let values: usize = results.iter().map(|at| at.stress_state.components().len()).sum();
        let (points, fields) = (results.len() as f64, 16.0 * values as f64);
        // A checkpoint holds the strains and stresses, and then the histories.
        let saved = rmp_serde::to_vec(&block.save()).ok()?.len() as f64;
        let history = (saved - 9.0 / 8.0 * fields - 30.0).max(0.0);
        let state = points * size_of::<PointResult>() as f64;
        let geometry = 8.0 * points * (dofs + 4.0) + 100.0 * cell.nodes.len() as f64 + 350.0;
        Some(Self {
            elements: originals * geometry + 2.0 * fields + 3.0 * history + 70.0 * dofs,
            // Beyond a peak, that is kept too, and a checkpoint holds both.
            results: if history > 8.0 * points { 2.0 * state + 5.0 * saved } else { state },
            entries: dofs * dofs - (1.0 - own_share(cell.shape)) * nodal * nodal,
        })
    }
}

/// About what share of the cells needs a geometry of its own, not being a copy of one just before.
fn share_of_originals(mesh: &Mesh, cells: &[&Cell]) -> f64 {
    const RECENT: usize = 6;
    let edge =
        |cell: &Cell| mesh.nodes()[cell.nodes[cell.nodes.len() - 1]] - mesh.nodes()[cell.nodes[0]];
    let is_original = |run: &&[&Cell]| {
        let own = edge(run[RECENT]);
        run[..RECENT].iter().all(|other| (edge(other) - own).norm() > 1e-12 * own.norm())
    };
    cells.windows(RECENT + 1).filter(is_original).count() as f64 / cells.len().max(1) as f64
}

/// The entries that a cell adds to the matrix of a regular mesh, as a share of its own matrix.
fn own_share(shape: CellShape) -> f64 {
    match shape {
        CellShape::Tet4 => 0.16,
        CellShape::Wedge6 => 0.29,
        CellShape::Tet10 | CellShape::Tri3 => 0.39,
        CellShape::Hex8 => 0.43,
        CellShape::Wedge15 | CellShape::Quad4 | CellShape::Hex20 => 0.57,
        _ => 0.72,
    }
}
