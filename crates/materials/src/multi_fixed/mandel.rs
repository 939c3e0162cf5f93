//! Symmetric tensors in an orthonormal basis, with `N` = 3 in plane stress and 6 in a solid.
//!
//! Shear components carry a factor √2, so stress and strain are vectors of one kind. That lets
//! the model be written once for both cases.

use std::f64::consts::{FRAC_1_SQRT_2, SQRT_2};

use nalgebra::{Matrix3, SMatrix, SVector, Vector3, Vector6};

use crate::voigt;

pub(super) type Tensor<const N: usize> = SVector<f64, N>;
pub(super) type Operator<const N: usize> = SMatrix<f64, N, N>;

/// The number of axes along which there is stress.
pub(super) const fn dimension<const N: usize>() -> usize {
    if N == 3 { 2 } else { 3 }
}

/// The place of a component in the full Voigt order.
const fn place<const N: usize>(component: usize) -> usize {
    if N == 3 && component == 2 { 3 } else { component }
}

/// The factors from a Voigt strain to a tensor, and from a tensor to a Voigt stress.
pub(super) fn voigt_factors<const N: usize>() -> Tensor<N> {
    Tensor::from_fn(|i, _| if i < dimension::<N>() { 1.0 } else { FRAC_1_SQRT_2 })
}

/// The components in use of a stored tensor.
pub(super) fn load<const N: usize>(stored: &Vector6<f64>) -> Tensor<N> {
    Tensor::from_fn(|i, _| stored[place::<N>(i)])
}

/// All six components, for storage.
pub(super) fn store<const N: usize>(tensor: &Tensor<N>) -> Vector6<f64> {
    let mut stored = Vector6::zeros();
    (0..N).for_each(|i| stored[place::<N>(i)] = tensor[i]);
    stored
}

/// The symmetric part of a ⊗ b. Its product with a stress is the traction a · σ b.
pub(super) fn dyad<const N: usize>(a: &Vector3<f64>, b: &Vector3<f64>) -> Tensor<N> {
    Tensor::from_fn(|component, _| match voigt::AXES[place::<N>(component)] {
        (i, j) if i == j => a[i] * b[i],
        (i, j) => (a[i] * b[j] + a[j] * b[i]) / SQRT_2,
    })
}

/// The isotropic tensor of unit norm.
pub(super) fn isotropic<const N: usize>() -> Tensor<N> {
    let entry = (dimension::<N>() as f64).sqrt().recip();
    Tensor::from_fn(|i, _| if i < dimension::<N>() { entry } else { 0.0 })
}

/// The component of a tensor along [`isotropic`], and the rest.
pub(super) fn split<const N: usize>(tensor: &Tensor<N>) -> (f64, Tensor<N>) {
    let spherical = isotropic::<N>().dot(tensor);
    (spherical, tensor - isotropic::<N>() * spherical)
}

/// The principal values, largest first, and their axes. In plane stress the last is along z.
pub(super) fn principal<const N: usize>(tensor: &Tensor<N>) -> ([f64; 3], [Vector3<f64>; 3]) {
    let components = store(&tensor.component_mul(&voigt_factors()));
    let mut matrix: Matrix3<f64> = voigt::stress_tensor(&components);
    if N == 3 {
        // Below both principal values of the plane, so that z is sorted last.
        matrix[(2, 2)] = -2.0 * tensor.norm() - f64::MIN_POSITIVE;
    }
    let (values, axes) = voigt::principal(&matrix);
    (values.into(), [0, 1, 2].map(|i| axes.row(i).transpose()))
}

/// The largest principal value and its axis, if the value exceeds `limit`.
pub(super) fn largest_above<const N: usize>(
    tensor: &Tensor<N>,
    limit: f64,
) -> Option<(f64, Vector3<f64>)> {
    let axes = dimension::<N>() as f64;
    let (spherical, rest) = split(tensor);
    let upper_bound = (spherical + (axes - 1.0).sqrt() * rest.norm()) / axes.sqrt();
    if upper_bound <= limit {
        return None;
    }
    let (values, axes) = principal(tensor);
    (values[0] > limit).then_some((values[0], axes[0]))
}
