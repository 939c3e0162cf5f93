//! Small dense matrices, stored row by row.

pub(super) type Block<const R: usize, const C: usize> = [[f64; C]; R];

/// The number of rigid-body modes, and so of unknowns for each aggregate.
pub(super) const MODES: usize = 6;

#[inline(always)]
pub(super) fn transposed<const R: usize, const C: usize>(a: &Block<R, C>) -> Block<C, R> {
    std::array::from_fn(|i| std::array::from_fn(|j| a[j][i]))
}

/// sum += A B.
#[inline(always)]
pub(super) fn add_product<const R: usize, const K: usize, const C: usize>(
    sum: &mut Block<R, C>,
    a: &Block<R, K>,
    b: &Block<K, C>,
) {
    for (sum, row) in sum.iter_mut().zip(a) {
        add_transposed_times(sum, b, row);
    }
}

/// A B.
#[inline(always)]
pub(super) fn product<const R: usize, const K: usize, const C: usize>(
    a: &Block<R, K>,
    b: &Block<K, C>,
) -> Block<R, C> {
    let mut sum = [[0.0; C]; R];
    add_product(&mut sum, a, b);
    sum
}

/// sum += Aᵀ x.
#[inline(always)]
pub(super) fn add_transposed_times<const R: usize, const C: usize>(
    sum: &mut [f64; C],
    a: &Block<R, C>,
    x: &[f64; R],
) {
    let mut total = *sum;
    for (row, x) in a.iter().zip(x) {
        for (total, a) in total.iter_mut().zip(row) {
            *total += a * x;
        }
    }
    *sum = total;
}

/// Σ A x over these pairs. The sums along the rows come last, so that the loop is vectorised.
#[inline(always)]
pub(super) fn sum_of_products<'a, const R: usize, const C: usize>(
    pairs: impl Iterator<Item = (&'a Block<R, C>, &'a [f64; C])>,
) -> [f64; R] {
    let mut sums = [[0.0; C]; R];
    for (a, x) in pairs {
        for (sums, row) in sums.iter_mut().zip(a) {
            for k in 0..C {
                sums[k] += row[k] * x[k];
            }
        }
    }
    sums.map(|row| row.iter().sum())
}

/// The sum of the squares of all entries.
pub(super) fn squared_norm<const N: usize>(a: &Block<N, N>) -> f64 {
    a.as_flattened().iter().map(|a| a * a).sum()
}

/// The lower triangular G⁻¹ with G Gᵀ = A, or the row of a pivot that is not positive.
pub(super) fn inverse_root<const N: usize>(a: &Block<N, N>) -> Result<Block<N, N>, usize> {
    let (mut root, mut inverse) = ([[0.0; N]; N], [[0.0; N]; N]);
    for i in 0..N {
        for j in 0..=i {
            let rest = a[i][j] - (0..j).map(|k| root[i][k] * root[j][k]).sum::<f64>();
            root[i][j] = if j < i { rest / root[j][j] } else { rest.sqrt() };
        }
        if !root[i][i].is_normal() {
            return Err(i);
        }
        inverse[i] = std::array::from_fn(|j| {
            let known: f64 = (j..i).map(|k| root[i][k] * inverse[k][j]).sum();
            (f64::from(i == j) - known) / root[i][i]
        });
    }
    Ok(inverse)
}

/// Replaces X by Gᵀ X, given the lower triangular G⁻¹.
pub(super) fn times_root<const N: usize, const C: usize>(
    inverse: &Block<N, N>,
    x: &mut Block<N, C>,
) {
    for i in (0..N).rev() {
        x[i] = std::array::from_fn(|column| {
            let known: f64 = (i + 1..N).map(|k| inverse[k][i] * x[k][column]).sum();
            (x[i][column] - known) / inverse[i][i]
        });
    }
}
