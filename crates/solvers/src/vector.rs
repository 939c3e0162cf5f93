//! The few operations on long vectors that the iterations need.

/// a · b, summed in a fixed order that the compiler can vectorise.
#[inline]
pub(crate) fn dot(a: &[f64], b: &[f64]) -> f64 {
    let ((a_chunks, a_rest), (b_chunks, b_rest)) = (a.as_chunks::<4>(), b.as_chunks::<4>());
    let mut sums = [0.0; 4];
    for (a, b) in a_chunks.iter().zip(b_chunks) {
        for lane in 0..4 {
            sums[lane] += a[lane] * b[lane];
        }
    }
    let rest: f64 = a_rest.iter().zip(b_rest).map(|(a, b)| a * b).sum();
    (sums[0] + sums[2]) + (sums[1] + sums[3]) + rest
}

/// The Euclidean norm.
pub(crate) fn norm(a: &[f64]) -> f64 {
    dot(a, a).sqrt()
}

/// y += scale x.
#[inline]
pub(crate) fn add_scaled(y: &mut [f64], scale: f64, x: &[f64]) {
    for (y, x) in y.iter_mut().zip(x) {
        *y += scale * x;
    }
}

/// a + scale b.
pub(crate) fn sum_scaled(a: &[f64], scale: f64, b: &[f64]) -> Vec<f64> {
    a.iter().zip(b).map(|(a, b)| a + scale * b).collect()
}

/// scale a.
pub(crate) fn scaled(scale: f64, a: &[f64]) -> Vec<f64> {
    a.iter().map(|a| scale * a).collect()
}

/// The index of the entry of largest magnitude.
pub(crate) fn largest(a: &[f64]) -> Option<usize> {
    (0..a.len()).max_by(|&i, &j| a[i].abs().total_cmp(&a[j].abs()))
}
