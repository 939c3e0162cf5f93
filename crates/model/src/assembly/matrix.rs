//! Adding element matrices into the sparse one: K = Tᵀ (Σ Kₑ) T.

use ferrocrete_solvers::{LinearError, SparseMatrix};

use super::{Structure, equations::Equations, structure::Group};

/// Where the entries of each element's matrix go, found once for a stage.
#[derive(Debug, Default)]
pub(crate) struct Scatter {
    /// For each element, whether its unknowns are all either free or fixed.
    is_plain: Vec<bool>,
    /// The position among the matrix's values of each entry of the plain elements.
    positions: Vec<u32>,
}

/// An entry in the row or column of a fixed degree of freedom.
const NOWHERE: u32 = u32::MAX;

/// The matrix of zeros for these equations.
pub(crate) fn pattern(
    structure: &Structure,
    equations: &Equations,
) -> Result<SparseMatrix, LinearError> {
    let unknowns = |dofs: &[u32]| -> Vec<u32> {
        dofs.iter().flat_map(|&dof| equations.terms(dof as usize)).map(|term| term.0).collect()
    };
    let groups: Vec<Vec<u32>> =
        structure.groups().iter().flat_map(Group::elements).map(unknowns).collect();
    SparseMatrix::from_groups(equations.free().len(), &groups)
}

impl Scatter {
    pub(crate) fn new(structure: &Structure, equations: &Equations, matrix: &SparseMatrix) -> Self {
        let (mut is_plain, mut positions) = (Vec::new(), Vec::new());
        for dofs in structure.groups().iter().flat_map(Group::elements) {
            let unknown = |&dof: &u32| match equations.terms(dof as usize) {
                _ if equations.rate(dof as usize) != 0.0 => None,
                [] => Some(None),
                [(unknown, 1.0)] => Some(Some(*unknown as usize)),
                _ => None,
            };
            let unknowns: Option<Vec<Option<usize>>> = dofs.iter().map(unknown).collect();
            is_plain.push(unknowns.is_some());
            let unknowns = unknowns.unwrap_or_default();
            for &column in &unknowns {
                let position = |&row: &Option<usize>| Some(matrix.position(row?, column?)? as u32);
                positions.extend(unknowns.iter().map(|row| position(row).unwrap_or(NOWHERE)));
            }
        }
        Self { is_plain, positions }
    }

    /// A function that takes the matrices of each group in turn. It adds them to `matrix`, and
    /// takes the forces Tᵀ K ū of the prescribed displacements from `load`.
    pub(crate) fn assembler<'a>(
        &'a self,
        equations: &'a Equations,
        matrix: &'a mut SparseMatrix,
        load: &'a mut [f64],
    ) -> impl FnMut(&Group, &[f64]) + 'a {
        let (mut is_plain, mut positions) = (self.is_plain.iter(), &self.positions[..]);
        move |group, mut matrices| {
            for (dofs, &is_plain) in group.elements().zip(&mut is_plain) {
                let entries;
                (entries, matrices) = matrices.split_at(dofs.len().pow(2));
                if is_plain {
                    let own;
                    (own, positions) = positions.split_at(entries.len());
                    let values = matrix.values_mut();
                    for (&position, entry) in own.iter().zip(entries) {
                        if let Some(value) = values.get_mut(position as usize) {
                            *value += entry;
                        }
                    }
                } else {
                    add_restrained(equations, dofs, entries, matrix, load);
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
    for (&column_dof, entries) in dofs.iter().zip(entries.chunks_exact(dofs.len())) {
        for (&row_dof, entry) in dofs.iter().zip(entries) {
            for &(row, row_weight) in equations.terms(row_dof as usize) {
                load[row as usize] -= row_weight * entry * equations.rate(column_dof as usize);
                for &(column, column_weight) in equations.terms(column_dof as usize) {
                    if let Some(position) = matrix.position(row as usize, column as usize) {
                        matrix.values_mut()[position] += row_weight * entry * column_weight;
                    }
                }
            }
        }
    }
}
