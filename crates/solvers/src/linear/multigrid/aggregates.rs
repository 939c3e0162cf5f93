//! Gathering strongly coupled neighbours into aggregates, each of which moves as a rigid body.

use super::{
    block::{self, Block, MODES},
    operator::Operator,
};
use crate::{
    linear::pattern::Lists,
    threads,
    vector::{add_scaled, dot, norm},
};

/// The aggregate of a row that is in none.
pub(super) const NONE: u32 = u32::MAX;

/// The tentative prolongation T: the rigid-body modes U, cut into aggregates as U = T R.
pub(super) struct Aggregates<const B: usize> {
    /// The aggregate of each row.
    pub(super) of_row: Vec<u32>,
    /// The one block of T in each row. The columns of an aggregate are orthonormal or zero.
    pub(super) bases: Vec<Block<B, MODES>>,
    /// The rows of R, which are the modes of the next level: as many for each aggregate as it has
    /// independent motions.
    pub(super) coarse_modes: Vec<Vec<[f64; MODES]>>,
}

impl<const B: usize> Aggregates<B> {
    pub(super) fn new(operator: &Operator<B>, modes: &[[f64; MODES]]) -> Self {
        let layout = &*operator.layout;
        // Enhanced strains and slips take no part in a rigid motion, and are left to the sweeps.
        let moves = |row| modes[layout.equations(row)].as_flattened().iter().any(|&u| u != 0.0);
        let moves: Vec<bool> = (0..layout.len()).map(moves).collect();
        let (of_row, count) = gather(&strong_neighbours(operator, &moves), &layout.walk);
        let members = Lists::from_pairs(count, || {
            of_row.iter().copied().zip(0..).filter(|&(aggregate, _)| aggregate != NONE)
        });

        let factors = threads::map((0..count).map(|aggregate| members.get(aggregate)), |rows| {
            let mut columns = [(); MODES].map(|()| Vec::with_capacity(B * rows.len()));
            for entries in rows.iter().flat_map(|&row| operator.scale_modes(modes, row as usize)) {
                columns.iter_mut().zip(entries).for_each(|(column, entry)| column.push(entry));
            }
            (orthonormalise(&mut columns), columns, rows)
        });
        let mut bases = vec![[[0.0; MODES]; B]; layout.len()];
        let mut coarse_modes = Vec::with_capacity(count);
        for (triangle, columns, rows) in factors {
            for (k, column) in columns[..triangle.len()].iter().enumerate() {
                for (&row, entries) in rows.iter().zip(column.as_chunks::<B>().0) {
                    (0..B).for_each(|i| bases[row as usize][i][k] = entries[i]);
                }
            }
            coarse_modes.push(triangle);
        }
        Self { of_row, bases, coarse_modes }
    }
}

/// For each row the neighbours whose coupling is not small beside the strongest ones of both.
fn strong_neighbours<const B: usize>(operator: &Operator<B>, moves: &[bool]) -> Lists {
    const SHARE: f32 = 0.2;
    let lower = &operator.layout.lower;
    let strengths = threads::map(operator.layout.pieces.clone(), |rows| {
        let blocks = operator.lower[lower.span(&rows)].iter();
        blocks.map(|block| block::squared_norm(block).sqrt() as f32).collect::<Vec<_>>()
    });
    let strengths = strengths.concat();
    let couplings = || {
        let rows = (0..lower.len()).filter(|&i| moves[i]);
        let each = rows.flat_map(|i| lower.range(i).map(move |place| (i, place)));
        each.map(|(i, place)| (i, lower.items[place] as usize, strengths[place]))
            .filter(|&(_, j, _)| moves[j])
    };
    let mut strongest = vec![0.0_f32; lower.len()];
    couplings().for_each(|(i, j, strength)| {
        strongest[i] = strongest[i].max(strength);
        strongest[j] = strongest[j].max(strength);
    });
    Lists::from_pairs(lower.len(), || {
        couplings()
            .filter(|&(i, j, strength)| strength > SHARE * strongest[i].min(strongest[j]))
            .flat_map(|(i, j, _)| [(i as u32, j as u32), (j as u32, i as u32)])
    })
}

/// Each row's aggregate, and their number. A row whose neighbours are all free founds one with
/// them; the others then join the one that holds most of their neighbours.
fn gather(neighbours: &Lists, walk: &[u32]) -> (Vec<u32>, usize) {
    let (mut founded, mut count) = (vec![NONE; neighbours.len()], 0);
    for &row in walk {
        let others = neighbours.get(row as usize);
        let members = others.iter().chain([&row]);
        if !others.is_empty() && members.clone().all(|&row| founded[row as usize] == NONE) {
            members.for_each(|&row| founded[row as usize] = count);
            count += 1;
        }
    }
    let mut near = Vec::new();
    let joined = |row: usize| {
        if founded[row] != NONE {
            return founded[row];
        }
        near.clear();
        near.extend(neighbours.get(row).iter().map(|&other| founded[other as usize]));
        near.retain(|&aggregate| aggregate != NONE);
        near.sort_unstable();
        near.chunk_by(u32::eq).max_by_key(|run| run.len()).map_or(NONE, |run| run[0])
    };
    ((0..neighbours.len()).map(joined).collect(), count as usize)
}

/// Modified Gram–Schmidt: moves an orthonormal basis Q of the columns U to their front, and returns
/// the rows of R in U = Q R.
fn orthonormalise(columns: &mut [Vec<f64>; MODES]) -> Vec<[f64; MODES]> {
    const DEPENDENT: f64 = 1e-9;
    let mut triangle: Vec<[f64; MODES]> = Vec::new();
    for mode in 0..MODES {
        let mut column = std::mem::take(&mut columns[mode]);
        let whole = norm(&column);
        for (basis, row) in columns.iter().zip(&mut triangle) {
            row[mode] = dot(basis, &column);
            add_scaled(&mut column, -row[mode], basis);
        }
        let rest = norm(&column);
        if rest > DEPENDENT * whole {
            column.iter_mut().for_each(|entry| *entry /= rest);
            columns[triangle.len()] = column;
            triangle.push(std::array::from_fn(|k| if k == mode { rest } else { 0.0 }));
        }
    }
    triangle
}
