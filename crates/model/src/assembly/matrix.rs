//! Adding element matrices into the sparse one: K = Tᵀ (Σ Kₑ) T.

use ferrocrete_solvers::{LinearError, SparseMatrix};
use rayon::prelude::*;

use super::{Structure, equations::Equations, structure::Group};

/// Where the entries of each element's matrix go, found once for a stage.
#[derive(Debug, Default)]
pub(crate) struct Scatter {
    groups: Vec<Places>,
}

/// The places of one group's entries, by square tiles such as those of a pair of nodes.
#[derive(Debug, Default)]
struct Places {
    /// The width of each element's tiles, or 0 if one of its unknowns is neither free nor fixed.
    widths: Vec<u8>,
    /// For each column of tiles, the distance among the matrix's values from one of its columns to
    /// the next, and then the position of each tile's first entry. For an element without tiles,
    /// the position of each pair of its unknowns' terms.
    positions: Vec<u32>,
}

/// A tile in the rows or columns of fixed degrees of freedom.
const NOWHERE: u32 = u32::MAX;

/// The matrix of zeros for these equations.
pub(crate) fn pattern(
    structure: &Structure,
    equations: &Equations,
) -> Result<SparseMatrix, LinearError> {
    pattern_with(structure, equations, &[])
}

/// The same, with entries among the unknowns of each of some `more` groups.
pub(super) fn pattern_with(
    structure: &Structure,
    equations: &Equations,
    more: &[Vec<u32>],
) -> Result<SparseMatrix, LinearError> {
    let (mut unknowns, mut ends) = (Vec::new(), vec![0]);
    for dofs in structure.groups().iter().flat_map(Group::elements) {
        for &dof in dofs {
            unknowns.extend(equations.terms(dof as usize).iter().map(|term| term.0));
        }
        ends.push(unknowns.len());
    }
    let groups = ends.windows(2).map(|ends| &unknowns[ends[0]..ends[1]]);
    let groups: Vec<&[u32]> = groups.chain(more.iter().map(Vec::as_slice)).collect();
    let matrix = SparseMatrix::from_groups(equations.free().len(), &groups)?;
    Ok(matrix.with_rigid_modes(|unknown| structure.dofs.rigid_modes(equations.free()[unknown])))
}

impl Scatter {
    /// With fewer groups, waking the threads costs more than they save.
    const GROUPS_FOR_A_TASK: usize = 32;

    pub(crate) fn new(structure: &Structure, equations: &Equations, matrix: &SparseMatrix) -> Self {
        let is_like_next: Vec<bool> =
            (0..matrix.size()).map(|column| matrix.have_one_pattern(column, column + 1)).collect();
        let groups = structure.groups().par_iter().with_min_len(Self::GROUPS_FOR_A_TASK);
        let places = |group| Places::new(group, equations, matrix, &is_like_next);
        Self { groups: groups.map(places).collect() }
    }

    /// A function that takes the matrices of each group in turn. It adds them to `matrix`, and
    /// takes the forces Tᵀ K ū of the prescribed displacements from `load`.
    pub(crate) fn assembler<'a>(
        &'a self,
        equations: &'a Equations,
        matrix: &'a mut SparseMatrix,
        load: &'a mut [f64],
    ) -> impl FnMut(&Group, &[f64]) + Send + 'a {
        let mut groups = self.groups.iter();
        move |group, mut matrices| {
            let Some(Places { widths, positions }) = groups.next() else { return };
            let mut positions = &positions[..];
            for (dofs, width) in group.elements().zip(widths) {
                let entries;
                (entries, matrices) = matrices.split_at(dofs.len().pow(2));
                let size = dofs.len();
                match width {
                    0 => {
                        let (values, mut next) = (matrix.values_mut(), positions.iter());
                        for_each_term(equations, dofs, entries, load, |_, _, term| {
                            if let Some(value) =
                                next.next().and_then(|&at| values.get_mut(at as usize))
                            {
                                *value += term;
                            }
                        });
                        positions = next.as_slice();
                    }
                    1 => add_tiles::<1>(&mut positions, size, entries, matrix.values_mut()),
                    2 => add_tiles::<2>(&mut positions, size, entries, matrix.values_mut()),
                    _ => add_tiles::<3>(&mut positions, size, entries, matrix.values_mut()),
                }
            }
        }
    }
}

impl Places {
    fn new(
        group: &Group,
        equations: &Equations,
        matrix: &SparseMatrix,
        is_like_next: &[bool],
    ) -> Self {
        let unknown = |&dof: &u32| match equations.terms(dof as usize) {
            _ if equations.rate(dof as usize) != 0.0 => None,
            [] => Some(None),
            [(unknown, 1.0)] => Some(Some(*unknown as usize)),
            _ => None,
        };
        let share_a_tile = |pair: &[Option<usize>]| match *pair {
            [Some(a), Some(b)] => b == a + 1 && is_like_next[a],
            _ => pair == [None, None],
        };
        let (mut places, mut unknowns) = (Self::default(), Vec::new());
        for dofs in group.elements() {
            unknowns.clear();
            unknowns.extend(dofs.iter().map_while(unknown));
            if unknowns.len() < dofs.len() || dofs.is_empty() {
                places.widths.push(0);
                let terms =
                    |&dof: &u32| equations.terms(dof as usize).iter().map(|term| term.0 as usize);
                for column in dofs.iter().flat_map(terms) {
                    let position =
                        |row| matrix.position(row, column).map_or(NOWHERE, |at| at as u32);
                    places.positions.extend(dofs.iter().flat_map(terms).map(position));
                }
                continue;
            }
            let fits = |&width: &usize| {
                unknowns.len().is_multiple_of(width)
                    && unknowns.chunks(width).all(|tile| tile.windows(2).all(share_a_tile))
            };
            let width = [3, 2].into_iter().find(fits).unwrap_or(1);
            places.widths.push(width as u8);
            for &column in unknowns.iter().step_by(width) {
                let starts = matrix.column_starts();
                places.positions.push(column.map_or(0, |at| starts[at + 1] - starts[at]));
                let position = |&row: &Option<usize>| Some(matrix.position(row?, column?)? as u32);
                let rows = unknowns.iter().step_by(width);
                places.positions.extend(rows.map(|row| position(row).unwrap_or(NOWHERE)));
            }
        }
        places.positions.shrink_to_fit();
        places
    }
}

/// Adds an element's matrix in tiles of W × W, and takes their positions off the front.
fn add_tiles<const W: usize>(
    positions: &mut &[u32],
    size: usize,
    entries: &[f64],
    values: &mut [f64],
) {
    for columns in entries.chunks_exact(W * size) {
        let Some([distance, tiles @ ..]) = positions.split_off(..=size / W) else { return };
        for (k, column) in columns.chunks_exact(size).enumerate() {
            let values = &mut values[k * *distance as usize..];
            for (&position, entries) in tiles.iter().zip(column.as_chunks::<W>().0) {
                if let Some(values) = values.get_mut(position as usize..position as usize + W) {
                    values.iter_mut().zip(entries).for_each(|(value, entry)| *value += entry);
                }
            }
        }
    }
}

/// The general case: an element with a degree of freedom that is driven or follows others.
pub(super) fn add_restrained(
    equations: &Equations,
    dofs: &[u32],
    entries: &[f64],
    matrix: &mut SparseMatrix,
    load: &mut [f64],
) {
    for_each_term(equations, dofs, entries, load, |row, column, term| {
        if let Some(position) = matrix.position(row as usize, column as usize) {
            matrix.values_mut()[position] += term;
        }
    });
}

/// Hands each term of Tᵀ Kₑ T to `add` with its row and column, and takes Tᵀ Kₑ ū from `load`.
fn for_each_term(
    equations: &Equations,
    dofs: &[u32],
    entries: &[f64],
    load: &mut [f64],
    mut add: impl FnMut(u32, u32, f64),
) {
    let terms = |(index, &dof): (usize, &u32)| {
        equations.terms(dof as usize).iter().map(move |&(row, weight)| (index, row, weight))
    };
    let rows: Vec<_> = dofs.iter().enumerate().flat_map(terms).collect();
    for (&dof, entries) in dofs.iter().zip(entries.chunks_exact(dofs.len())) {
        let (columns, rate) = (equations.terms(dof as usize), equations.rate(dof as usize));
        if rate != 0.0 {
            for &(index, row, weight) in &rows {
                load[row as usize] -= weight * entries[index] * rate;
            }
        }
        for &(column, column_weight) in columns {
            for &(index, row, weight) in &rows {
                add(row, column, weight * entries[index] * column_weight);
            }
        }
    }
}
