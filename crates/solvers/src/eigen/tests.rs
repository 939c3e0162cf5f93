use std::f64::consts::PI;

use approx::assert_relative_eq;

use super::*;
use crate::LinearSolver;

/// Separate chains of `n` nodes between two walls, on unit springs, and a diagonal matrix.
fn chains(copies: u32, n: u32, diagonal: impl Fn(usize) -> f64) -> [SparseMatrix; 2] {
    let pairs: Vec<_> = (1..copies * n).filter(|i| i % n > 0).map(|i| [i - 1, i]).collect();
    let mut stiffness = SparseMatrix::from_groups((copies * n) as usize, &pairs).unwrap();
    let mut other = stiffness.clone();
    for [i, j] in pairs.iter().flat_map(|&[i, j]| [[i, j], [j, i]]) {
        stiffness.add(i as usize, j as usize, -1.0).unwrap();
    }
    for i in 0..other.size() {
        stiffness.add(i, i, 2.0).unwrap();
        other.add(i, i, diagonal(i)).unwrap();
    }
    [stiffness, other]
}

fn factorised(matrix: &SparseMatrix) -> Cholesky {
    let mut solver = Cholesky::new();
    solver.factorise(matrix).unwrap();
    solver
}

/// The closed form for unit masses.
fn of_chain(n: u32, mode: usize) -> f64 {
    4.0 * (PI * mode as f64 / (2.0 * f64::from(n + 1))).sin().powi(2)
}

#[test]
fn repeated_eigenvalues_are_all_found() {
    for n in [1, 2, 150] {
        let [stiffness, mass] = chains(3, n, |_| 1.0);
        let modes = lowest_modes(&factorised(&stiffness), &mass, 7).unwrap();
        assert_eq!(modes.len(), mass.size().min(7));
        for (index, mode) in modes.iter().enumerate() {
            assert_relative_eq!(mode.value, of_chain(n, index / 3 + 1), max_relative = 1e-10);
            assert_relative_eq!(mode.value * mass.energy(&mode.vector), 1.0, epsilon = 1e-9);
        }
    }
}

#[test]
fn negative_and_infinite_eigenvalues_are_left_out() {
    let values = |diagonal: fn(usize) -> f64| -> Vec<f64> {
        let [stiffness, other] = chains(2, 99, diagonal);
        let modes = lowest_modes(&factorised(&stiffness), &other, 2).unwrap();
        modes.iter().map(|mode| mode.value).collect()
    };
    let mixed = values(|i| if i < 99 { -100.0 } else { 1.0 });
    assert_relative_eq!(mixed[..], [of_chain(99, 1), of_chain(99, 2)][..], max_relative = 1e-9);
    // One mass between two runs of 50 springs.
    assert_relative_eq!(values(|i| f64::from(i == 49))[..], [2.0 / 50.0][..], epsilon = 1e-12);
    assert!(values(|_| -1.0).is_empty() && values(|_| 0.0).is_empty());
}

#[test]
fn many_columns_recover_a_known_solution() {
    for n in [1, 40] {
        let [stiffness, _] = chains(2, n, |_| 0.0);
        let expected: Vec<f64> = (0..10 * n).map(|i| f64::from(i).cos()).collect();
        let (mut values, solver) =
            (stiffness.multiply_columns(&expected, 5), factorised(&stiffness));
        solver.solve_columns(&mut values, 5).unwrap();
        assert_relative_eq!(values[..], expected[..], epsilon = 1e-10);
        assert!(solver.solve_columns(&mut values, 4).is_err());
    }
}
