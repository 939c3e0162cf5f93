//! Space trusses on a lattice, whose solutions are chosen beforehand.

use approx::assert_relative_eq;

use super::*;
use crate::{LinearMethod, linear::LinearSettings};

/// Bars between all neighbours of a lattice, the diagonal ones too. `ground` gives the stiffness of
/// the springs at a node, and `bar` that of a bar from its ends.
fn truss(
    [nx, ny, nz]: [i32; 3],
    ground: impl Fn([i32; 3]) -> f64,
    bar: impl Fn([i32; 3], [i32; 3]) -> f64,
) -> SparseMatrix {
    let position = |node: i32| [node / (ny * nz), node / nz % ny, node % nz];
    let mut bars = Vec::new();
    for (a, step) in (0..nx * ny * nz).flat_map(|a| (14..27).map(move |step| (a, step))) {
        let (from, way) = (position(a), [step / 9 - 1, step / 3 % 3 - 1, step % 3 - 1]);
        let [x, y, z] = [0, 1, 2].map(|k| from[k] + way[k]);
        if (0..nx).contains(&x) && (0..ny).contains(&y) && (0..nz).contains(&z) {
            let ends = [a, (x * ny + y) * nz + z];
            let unknowns: [u32; 6] = std::array::from_fn(|k| 3 * ends[k / 3] as u32 + k as u32 % 3);
            bars.push((unknowns, way, bar(from, [x, y, z])));
        }
    }
    let groups: Vec<[u32; 6]> = bars.iter().map(|bar| bar.0).collect();
    let mut matrix = SparseMatrix::from_groups(3 * (nx * ny * nz) as usize, &groups).unwrap();
    for (unknowns, way, stiffness) in bars {
        let strain = |k: usize| f64::from(if k < 3 { -way[k] } else { way[k - 3] });
        for (i, j) in (0..6).flat_map(|i| (0..6).map(move |j| (i, j))) {
            let entry = stiffness * strain(i) * strain(j);
            matrix.add(unknowns[i] as usize, unknowns[j] as usize, entry).unwrap();
        }
    }
    (0..matrix.size()).for_each(|i| matrix.add(i, i, ground(position(i as i32 / 3))).unwrap());
    matrix.with_rigid_modes(|unknown| {
        let [x, y, z] = position(unknown as i32 / 3).map(f64::from);
        [[1.0, 0.0, 0.0, 0.0, z, -y], [0.0, 1.0, 0.0, -z, 0.0, x], [0.0, 0.0, 1.0, y, -x, 0.0]]
            [unknown % 3]
    })
}

fn cantilever(counts: [i32; 3]) -> SparseMatrix {
    truss(counts, |[x, ..]| f64::from(x == 0), |_, _| 1.0)
}

/// Solves for a known smooth solution, and returns what was found.
fn recover(solver: &mut dyn LinearSolver, matrix: &SparseMatrix) -> Vec<f64> {
    let expected: Vec<f64> = (0..matrix.size()).map(|i| (i as f64 * 1e-4).cos()).collect();
    let mut x = matrix.multiply(&expected);
    solver.factorise(matrix).unwrap();
    solver.solve(matrix, &mut x).unwrap();
    assert_relative_eq!(x[..], expected[..], epsilon = 1e-5);
    x
}

fn choice(method: LinearMethod, factor_memory: Option<usize>) -> Box<dyn LinearSolver> {
    LinearSettings { method, factor_memory, ..LinearSettings::default() }.solver(true)
}

#[test]
fn the_iterations_hardly_grow_with_the_size() {
    let [tiny, small, large] = [[1, 1, 1], [16, 5, 5], [64, 15, 15]].map(|counts| {
        let (matrix, mut solver) = (cantilever(counts), Multigrid::new());
        recover(&mut solver, &matrix);
        let iterations = solver.iterations();
        assert_eq!(solver.free_equation(&matrix), None);
        iterations
    });
    assert!(tiny == 1 && small < 25 && large < small + 8, "{tiny}, {small}, {large}");
}

#[test]
fn threads_change_no_bit() {
    let matrix = cantilever([60, 12, 12]);
    let [one, three] = [1, 3].map(|threads| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        pool.install(|| recover(&mut Multigrid::new(), &matrix))
    });
    assert!(one == three);
}

#[test]
fn a_scalar_field_needs_no_modes() {
    let pairs: Vec<[u32; 2]> = (0..5999).map(|i| [i, i + 1]).collect();
    let mut matrix = SparseMatrix::from_groups(6000, &pairs).unwrap();
    for i in 0..6000 {
        matrix.add(i, i, 2.0).unwrap();
        let _ = (matrix.add(i, i + 1, -1.0), matrix.add(i + 1, i, -1.0));
    }
    let mut solver = Multigrid::new();
    recover(&mut solver, &matrix);
    assert!(solver.iterations() < 25);
}

#[test]
fn a_body_that_floats_or_hangs_on_a_hinge_is_found() {
    let floating = truss([20, 9, 9], |_| 0.0, |_, _| 1.0);
    // From x = 10 on, it is held only along one line.
    let is_cut = |a: [i32; 3], b: [i32; 3]| a[0] == 9 && b[0] == 10 && b[2] != 0;
    let hinged = truss([20, 9, 9], |[x, ..]| f64::from(x == 0), |a, b| f64::from(!is_cut(a, b)));
    for (matrix, first_free) in [(floating, 0), (hinged, 3 * 10 * 81)] {
        let mut solver = choice(LinearMethod::Iterative, None);
        solver.factorise(&matrix).unwrap();
        assert!(solver.free_equation(&matrix).is_some_and(|equation| equation >= first_free));
    }
}

/// Bars whose stiffnesses are scattered over ten decades.
fn hopeless() -> SparseMatrix {
    let number = |[x, y, z]: [i32; 3]| (81 * x + 9 * y + z) as usize;
    let bar = |a, b| 1e10_f64.powf(scattered(2000 * number(a) + number(b)).powi(9).abs());
    truss([14, 9, 9], |[x, ..]| f64::from(x == 0), bar)
}

#[test]
fn the_direct_solver_takes_over_after_a_stall() {
    let matrix = hopeless();
    let forces: Vec<f64> = (0..matrix.size()).map(scattered).collect();
    let solve = |solver: &mut dyn LinearSolver| {
        let mut x = forces.clone();
        solver.factorise(&matrix)?;
        solver.solve(&matrix, &mut x).map(|()| x)
    };
    assert!(matches!(solve(&mut Multigrid::new()), Err(LinearError::Stalled { .. })));
    let direct = solve(&mut crate::Cholesky::new()).unwrap();
    assert_eq!(solve(&mut *choice(LinearMethod::Iterative, None)).unwrap(), direct);
    let message = solve(&mut *choice(LinearMethod::Iterative, Some(1000))).unwrap_err().to_string();
    assert!(message.contains("stalled") && message.contains("GB"), "{message}");
}

#[test]
fn the_choice_follows_shape_and_memory() {
    let is_iterated = |counts, memory| {
        let mut solver = choice(LinearMethod::Automatic, memory);
        recover(&mut *solver, &cantilever(counts));
        solver.iterations() > 0
    };
    assert!(is_iterated([22, 22, 22], None));
    assert!(!is_iterated([150, 5, 5], None) && !is_iterated([6, 6, 6], None));
    assert!(is_iterated([6, 6, 6], Some(1000)));
    let refused = choice(LinearMethod::Direct, Some(1000)).factorise(&cantilever([6, 6, 6]));
    assert!(matches!(refused, Err(LinearError::Memory { bytes }) if bytes > 1000));
}

#[test]
fn an_indefinite_tangent_goes_to_the_direct_solver() {
    let matrix =
        truss([16, 5, 5], |[x, ..]| if x == 15 { -0.3 } else { f64::from(x == 0) }, |_, _| 1.0);
    let settings = LinearSettings { method: LinearMethod::Iterative, ..LinearSettings::default() };
    recover(&mut *settings.solver(false), &matrix);
    recover(&mut *settings.solver(false), &cantilever([16, 5, 5]));
}
