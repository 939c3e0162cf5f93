//! Small numerical tools that need no allocation.

use super::state::MAX_CRACKS;

/// The largest number of unknowns: an opening and two slips for each crack.
pub(super) const CAPACITY: usize = 3 * MAX_CRACKS;

/// One value for each unknown.
pub(super) type Values = [f64; CAPACITY];

/// LU factors of a matrix whose size is known only at run time. Rows are not exchanged, so for
/// a symmetric matrix the signs of the pivots are those of the eigenvalues.
pub(super) struct Factors {
    entries: [f64; CAPACITY * CAPACITY],
    size: usize,
}

impl Factors {
    pub(super) fn new() -> Self {
        Self { entries: [0.0; CAPACITY * CAPACITY], size: 0 }
    }

    /// Factorises the matrix of the given entries, with each pivot passed through `adjust`.
    pub(super) fn factorise(
        &mut self,
        size: usize,
        entry: impl Fn(usize, usize) -> f64,
        mut adjust: impl FnMut(f64) -> f64,
    ) {
        self.size = size;
        let a = &mut self.entries;
        for i in 0..size {
            for j in 0..size {
                let known: f64 = (0..i.min(j)).map(|k| a[i * size + k] * a[k * size + j]).sum();
                let rest = entry(i, j) - known;
                a[i * size + j] = match j.cmp(&i) {
                    std::cmp::Ordering::Less => rest / a[j * size + j],
                    std::cmp::Ordering::Equal => adjust(rest),
                    std::cmp::Ordering::Greater => rest,
                };
            }
        }
    }

    /// Replaces a right-hand side with the solution.
    pub(super) fn solve(&self, x: &mut Values) {
        let (a, size) = (&self.entries, self.size);
        for i in 0..size {
            x[i] -= (0..i).map(|k| a[i * size + k] * x[k]).sum::<f64>();
        }
        for i in (0..size).rev() {
            x[i] -= (i + 1..size).map(|k| a[i * size + k] * x[k]).sum::<f64>();
            x[i] /= a[i * size + i];
        }
    }
}

/// Finds where a function that is positive at zero turns negative, by Newton's method inside a
/// bracket. `at` gives the value, the slope, and a by-product that is returned for the root.
pub(super) fn falling_root<T>(start: f64, tolerance: f64, at: impl Fn(f64) -> (f64, f64, T)) -> T {
    const MAX_ITERATIONS: usize = 300;
    /// From here on every other step bisects, which ends any cycle around a kink.
    const PATIENCE: usize = 12;
    let (mut x, mut low, mut high) = (start, 0.0, f64::INFINITY);
    for iteration in 0..MAX_ITERATIONS {
        let (value, slope, result) = at(x);
        *(if value > 0.0 { &mut low } else { &mut high }) = x;
        let newton = x - value / slope;
        let resolution = 4.0 * f64::EPSILON * x;
        if value.abs() <= tolerance || (newton - x).abs() <= resolution || high - low <= resolution
        {
            return result;
        }
        let trusted = iteration < PATIENCE || iteration % 2 == 0;
        x = if trusted && low < newton && newton < high.min(4.0 * x) {
            newton
        } else {
            f64::min((low + high) / 2.0, 4.0 * x)
        };
    }
    at(x).2
}
