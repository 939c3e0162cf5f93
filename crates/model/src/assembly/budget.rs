//! The memory that an analysis will need, estimated before its elements are built.

use std::collections::BTreeMap;

use ferrocrete_elements::{
    Block, Cell, CellShape, Component, Dof, ElementError, Hosts, PointResult, SectionResult,
};

use crate::{
    Item, Mesh, Model, ModelError, Part, Rebar,
    error::{Blame, Problem},
    memory::{self, Bytes},
};

/// The program itself, and its buffers.
const PROGRAM: f64 = 20e6;
/// For each entry of the matrix: its value and its row.
const MATRIX: f64 = 12.0;
/// For each entry of the matrix: the levels of the iterative solver, while they are set up.
const MULTIGRID: f64 = 11.0;
/// For each beam: the matrices of its strains.
const BEAM_MATRICES: f64 = 2500.0;
/// For each beam: its nine sections, at the peak, at the end, and on their way to a file.
const BEAM_SECTIONS: f64 = 27.0 * size_of::<SectionResult>() as f64;

/// Bytes, by what they are for.
#[derive(Debug, Default, Clone, Copy)]
struct Budget {
    elements: f64,
    /// The states that are kept for output, and for a checkpoint.
    results: f64,
    /// A count, of the stiffness matrix.
    entries: f64,
}

/// The memory that a model may take, and what it needs so far.
#[derive(Debug)]
pub(crate) struct Allowance {
    /// The bytes, and who allows them.
    limit: Option<(f64, &'static str)>,
    need: Budget,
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

impl Allowance {
    /// # Errors
    /// If the parts do not fit, even without the factor of a direct solver.
    pub(crate) fn new(model: &Model) -> Result<Self, ModelError> {
        let given = model.memory_limit().map(|limit| (limit as f64, "its `memory_limit` is"));
        let limit =
            given.or(memory::of_machine().map(|limit| (limit as f64, "this process may use only")));
        let own = Self { limit, need: limit.map(|_| Budget::of(model)).unwrap_or_default() };
        own.check(own.need, "Use a coarser mesh or symmetry").blame(Item::Model)?;
        Ok(own)
    }

    /// The bytes that are left for the factor of a direct solver.
    pub(crate) fn room_for_a_factor(&self) -> usize {
        let room = |limit: f64| limit - self.need.total() + MULTIGRID * self.need.entries;
        self.limit.map_or(usize::MAX, |(limit, _)| room(limit) as usize)
    }

    /// The blocks of some reinforcement. Of many bars, a few are embedded first to see if all fit.
    ///
    /// # Errors
    /// If they do not. The inner error is that of embedding them.
    pub(super) fn embed(
        &mut self,
        rebar: &Rebar,
        hosts: &Hosts,
    ) -> Result<Result<Vec<Box<dyn Block>>, ElementError>, Problem> {
        const REMEDY: &str = "Let one bar of their total area stand for many, give bars that slip a \
                              longer `element_length`";
        if let Some((few, weight)) = rebar.layout.sample().filter(|_| self.limit.is_some())
            && let Ok(blocks) = few.embed(hosts, &rebar.material)
        {
            self.check(self.need.with(Budget::of_bars(&blocks), weight), REMEDY)?;
        }
        let blocks = rebar.layout.embed(hosts, &rebar.material);
        if let (Ok(blocks), Some(_)) = (&blocks, self.limit) {
            self.need = self.need.with(Budget::of_bars(blocks), 1.0);
            self.check(self.need, REMEDY)?;
        }
        Ok(blocks)
    }

    fn check(&self, need: Budget, remedy: &str) -> Result<(), Problem> {
        let Some((limit, source)) = self.limit.filter(|limit| need.total() > limit.0) else {
            return Ok(());
        };
        Err(format!(
            "the analysis needs about {} of memory ({} for elements, {} for equations, {} for \
             results), but {source} {}. {remedy}, or allow more",
            Bytes(need.total()),
            Bytes(need.elements),
            Bytes((MATRIX + MULTIGRID) * need.entries),
            Bytes(need.results),
            Bytes(limit)
        ))
    }
}

impl Budget {
    fn with(self, other: Self, count: f64) -> Self {
        Self {
            elements: self.elements + count * other.elements,
            results: self.results + count * other.results,
            entries: self.entries + count * other.entries,
        }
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
                total = total.with(each, count);
            }
        }
        total
    }

    fn of_element(mesh: &Mesh, part: &Part, cell: &Cell, originals: f64) -> Option<Self> {
        let block = part.formulation.build(mesh.nodes(), &[cell], &part.material).ok()?.pop()?;
        let mut own = Self::of_block(&*block, originals, own_share(cell.shape))?;
        if part.formulation.as_beam().is_some() {
            own.elements += BEAM_MATRICES;
            own.results += BEAM_SECTIONS;
        }
        Some(own)
    }

    /// Bars share no geometry, and add entries only by their slips. Some blocks stand for all.
    fn of_bars(blocks: &[Box<dyn Block>]) -> Self {
        const LOOKED_AT: usize = 16;
        let some: Vec<_> = blocks.iter().step_by(blocks.len().div_ceil(LOOKED_AT).max(1)).collect();
        /// Measured: the lists that are made while bars are cut and written add two fifths.
        const ON_THE_WAY: f64 = 1.4;
        let weight = ON_THE_WAY * blocks.len() as f64 / some.len() as f64;
        let each = some.into_iter().filter_map(|block| Self::of_block(&**block, 1.0, 0.0));
        each.fold(Self::default(), |sum, own| sum.with(own, weight))
    }

    /// `originals` is the share of its elements that have a geometry of their own, and `shared`
    /// that of their entries between nodes which no other element has.
    fn of_block(block: &dyn Block, originals: f64, shared: f64) -> Option<Self> {
        let (elements, results) = (block.dofs(), block.results());
        let (count, own) = (elements.len() as f64, elements.last()?);
        let nodal = own.iter().filter(|dof| matches!(dof, Dof::Nodal(..))).count() as f64;
        let nodes = own.iter().filter(|dof| matches!(dof, Dof::Nodal(_, Component::X))).count();
        let values: usize = results.iter().map(|at| at.stress_state.components().len()).sum();
        let dofs = own.len() as f64;
        let (points, fields) = (results.len() as f64 / count, 16.0 * values as f64 / count);
        // A checkpoint holds the strains and stresses, and then the histories.
        let saved = rmp_serde::to_vec(&block.save()).ok()?.len() as f64;
        let (saved, history) =
            (saved / count, ((saved - 30.0) / count - 9.0 / 8.0 * fields).max(0.0));
        let state = points * size_of::<PointResult>() as f64;
        let geometry = 8.0 * points * (dofs + 4.0) + 100.0 * nodes as f64 + 350.0;
        let each = Self {
            elements: originals * geometry + 2.0 * fields + 3.0 * history + 70.0 * dofs,
            // Beyond a peak, that is kept too, and a checkpoint holds both.
            results: if history > 8.0 * points { 2.0 * state + 5.0 * saved } else { state },
            entries: dofs * dofs - (1.0 - shared) * nodal * nodal,
        };
        Some(Self::default().with(each, count))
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
