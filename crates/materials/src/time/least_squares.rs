//! Least squares without negative coefficients.

use nalgebra::{DMatrix, DVector};

/// The x ≥ 0 that minimises |A x − b|, by the active-set method of Lawson and Hanson (1974).
pub(super) fn non_negative(a: &DMatrix<f64>, b: &DVector<f64>) -> Vec<f64> {
    let (normal, right, size) = (a.tr_mul(a), a.tr_mul(b), a.ncols());
    let (mut x, mut is_free) = (DVector::zeros(size), vec![false; size]);
    for _ in 0..10 * size {
        let descent = &right - &normal * &x;
        let held = (0..size).filter(|&i| !is_free[i] && descent[i] > 1e-13 * right.amax());
        let Some(next) = held.max_by(|&i, &j| descent[i].total_cmp(&descent[j])) else { break };
        is_free[next] = true;
        while let Some(best) = solve_for_free(&normal, &right, &is_free) {
            // Go towards the best free values until the first of them reaches zero.
            let falling = (0..size).filter(|&i| is_free[i] && best[i] < 0.0);
            let first =
                falling.map(|i| (x[i] / (x[i] - best[i]), i)).min_by(|a, b| a.0.total_cmp(&b.0));
            x += (best - &x) * first.map_or(1.0, |(share, _)| share);
            let Some((_, blocked)) = first else { break };
            (x[blocked], is_free[blocked]) = (0.0, false);
        }
    }
    x.iter().map(|value| value.max(0.0)).collect()
}

fn solve_for_free(
    normal: &DMatrix<f64>,
    right: &DVector<f64>,
    is_free: &[bool],
) -> Option<DVector<f64>> {
    let entry = |i, j, value| if is_free[i] && is_free[j] { value } else { f64::from(i == j) };
    let right = right.map_with_location(|i, _, value| if is_free[i] { value } else { 0.0 });
    Some(normal.map_with_location(entry).cholesky()?.solve(&right))
}
