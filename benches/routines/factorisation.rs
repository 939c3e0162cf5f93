//! The linear solvers, on matrices with the patterns of plane and solid meshes.

use criterion::Criterion;
use ferrocrete::solvers::{Cholesky, Gmres, Ldlt, LinearSolver, SparseMatrix};

use crate::Outcome;

type Maker = fn() -> Box<dyn LinearSolver>;

pub fn measure(criterion: &mut Criterion) -> Outcome {
    let solvers: [(&str, Maker); 3] = [
        ("Cholesky", || Box::new(Cholesky::new())),
        ("LDLT", || Box::new(Ldlt::new())),
        ("GMRES", || Box::new(Gmres::new(Ldlt::new()))),
    ];
    for (mesh, matrix) in [("plane", lattice(&[161, 16])?), ("solid", lattice(&[24, 8, 8])?)] {
        let load: Vec<f64> = (0..matrix.size()).map(|i| (i as f64).cos()).collect();
        for (name, make) in solvers {
            let mut solver = make();
            solver.factorise(&matrix)?;
            solver.solve(&matrix, &mut load.clone())?;
            let mut group = criterion.benchmark_group(format!("factorisation/{name}/{mesh}"));
            group.bench_function("first", |bencher| bencher.iter(|| make().factorise(&matrix)));
            group.bench_function("again", |bencher| bencher.iter(|| solver.factorise(&matrix)));
            group.bench_function("solve", |bencher| {
                bencher.iter(|| solver.solve(&matrix, &mut load.clone()))
            });
        }
    }
    Ok(())
}

/// A positive definite matrix with the pattern of linear cells, this many along each axis.
fn lattice(counts: &[u32]) -> Outcome<SparseMatrix> {
    let (mut cells, mut nodes) = (vec![vec![0]], 1);
    for &count in counts {
        let extruded = |cell: &Vec<u32>, layer: u32| -> Vec<u32> {
            cell.iter().flat_map(|node| [layer, layer + 1].map(|at| node + at * nodes)).collect()
        };
        cells = (0..count).flat_map(|at| cells.iter().map(move |c| extruded(c, at))).collect();
        nodes *= count + 1;
    }
    let axes = counts.len() as u32;
    let dofs = |cell: &Vec<u32>| cell.iter().flat_map(|n| n * axes..(n + 1) * axes).collect();
    let groups: Vec<Vec<u32>> = cells.iter().map(dofs).collect();
    let mut matrix = SparseMatrix::from_groups((nodes * axes) as usize, &groups)?;
    for group in &groups {
        for (&row, &column) in group.iter().flat_map(|i| group.iter().map(move |j| (i, j))) {
            let entry = if row == column { group.len() as f64 } else { -1.0 };
            matrix.add(row as usize, column as usize, entry)?;
        }
    }
    Ok(matrix)
}
