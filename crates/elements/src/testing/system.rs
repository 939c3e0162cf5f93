//! A dense assembly of blocks.

use std::collections::BTreeMap;

use ferrocrete_materials::{Clock, History, Stiffness};
use nalgebra::{DMatrix, DMatrixView, DVector};

use super::Mesh;
use crate::{Block, Dof, ElementError, Point, PointResult};

/// Blocks with numbered unknowns.
pub struct System {
    pub blocks: Vec<Box<dyn Block>>,
    /// The position and axis of each unknown; `None` for an internal one.
    pub unknowns: Vec<Option<(Point, usize)>>,
    /// The unknowns of each element of each block.
    numbers: Vec<Vec<Vec<usize>>>,
}

impl System {
    pub fn new(mesh: &Mesh, blocks: Vec<Box<dyn Block>>) -> Self {
        let (mut unknowns, mut known) = (Vec::new(), BTreeMap::new());
        let mut number = |dof: &Dof| {
            let mut add = |unknown| {
                unknowns.push(unknown);
                unknowns.len() - 1
            };
            match *dof {
                Dof::Nodal(node, axis) => *known
                    .entry(*dof)
                    .or_insert_with(|| add(Some((mesh.nodes[node], axis as usize)))),
                Dof::Shared(_) => *known.entry(*dof).or_insert_with(|| add(None)),
                _ => add(None),
            }
        };
        let mut element = |dofs: &Vec<Dof>| dofs.iter().map(&mut number).collect();
        let numbers =
            blocks.iter().map(|block| block.dofs().iter().map(&mut element).collect()).collect();
        Self { blocks, unknowns, numbers }
    }

    /// Accepts these displacements, and gives the forces and the stiffness.
    pub fn try_evaluate(
        &mut self,
        displacements: &DVector<f64>,
    ) -> Result<(DVector<f64>, DMatrix<f64>), ElementError> {
        let size = self.unknowns.len();
        let (mut forces, mut stiffness) = (DVector::zeros(size), DMatrix::zeros(size, size));
        for (block, elements) in self.blocks.iter_mut().zip(&self.numbers) {
            let u: Vec<_> = elements.concat().iter().map(|&number| displacements[number]).collect();
            let n = elements[0].len();
            let (mut f, mut k) = (vec![0.0; u.len()], vec![0.0; u.len() * n]);
            block.update(&u, Clock::default(), &mut f, Some((Stiffness::Tangent, &mut k)))?;
            block.history(History::Accept);
            for ((numbers, f), k) in elements.iter().zip(f.chunks(n)).zip(k.chunks(n * n)) {
                let k = DMatrixView::from_slice(k, n, n);
                for (i, &row) in numbers.iter().enumerate() {
                    forces[row] += f[i];
                    for (j, &column) in numbers.iter().enumerate() {
                        stiffness[(row, column)] += k[(i, j)];
                    }
                }
            }
        }
        Ok((forces, stiffness))
    }

    pub fn results(&self) -> Vec<PointResult> {
        self.blocks.iter().flat_map(|block| block.results()).collect()
    }
}
