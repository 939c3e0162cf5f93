//! Symmetric tensors as vectors in the order (xx, yy, zz, xy, yz, zx).
//!
//! Strain vectors hold engineering shear strains, twice the tensor's, so that σ · ε is the work.

use nalgebra::{Matrix3, Matrix6, Vector3, Vector6};

/// The pair of axes that each Voigt component stands for.
pub const AXES: [(usize, usize); 6] = [(0, 0), (1, 1), (2, 2), (0, 1), (1, 2), (2, 0)];

/// The name of each Voigt component.
pub const NAMES: [&str; 6] = ["xx", "yy", "zz", "xy", "yz", "zx"];

/// The tensor of a stress vector.
pub fn stress_tensor(stress: &Vector6<f64>) -> Matrix3<f64> {
    let s = stress;
    Matrix3::new(s[0], s[3], s[5], s[3], s[1], s[4], s[5], s[4], s[2])
}

/// The tensor of a strain vector.
pub fn strain_tensor(strain: &Vector6<f64>) -> Matrix3<f64> {
    let e = strain;
    stress_tensor(&Vector6::new(e[0], e[1], e[2], e[3] / 2.0, e[4] / 2.0, e[5] / 2.0))
}

/// The vector of a stress tensor.
pub fn stress_vector(tensor: &Matrix3<f64>) -> Vector6<f64> {
    Vector6::from_fn(|component, _| tensor[AXES[component]])
}

/// The vector of a strain tensor.
pub fn strain_vector(tensor: &Matrix3<f64>) -> Vector6<f64> {
    Vector6::from_fn(|component, _| tensor[AXES[component]] * if component < 3 { 1.0 } else { 2.0 })
}

/// The matrix T that takes a strain into the local axes given as the rows of `frame`.
///
/// ε_local = T ε, σ = Tᵀ σ_local and D = Tᵀ D_local T.
pub fn strain_rotation(frame: &Matrix3<f64>) -> Matrix6<f64> {
    Matrix6::from_fn(|local, global| {
        let ((i, j), (k, l)) = (AXES[local], AXES[global]);
        let sum = frame[(i, k)] * frame[(j, l)] + frame[(i, l)] * frame[(j, k)];
        if i == j { sum / 2.0 } else { sum }
    })
}

/// The principal values of a symmetric tensor, largest first, and their axes as rows.
///
/// Uses Jacobi rotations, which keep orthogonal axes at repeated values, and leave an axis
/// that is already principal (z in plane problems) exactly where it is.
pub fn principal(tensor: &Matrix3<f64>) -> (Vector3<f64>, Matrix3<f64>) {
    const MAX_SWEEPS: usize = 12;
    let mut a = *tensor;
    let mut axes = Matrix3::<f64>::identity();
    let negligible = f64::EPSILON * a.amax();
    for _ in 0..MAX_SWEEPS {
        let mut rotated = false;
        for (p, q, r) in [(0, 1, 2), (1, 2, 0), (2, 0, 1)] {
            let coupling = a[(p, q)];
            if coupling.abs() <= negligible {
                continue;
            }
            rotated = true;
            let cotangent = (a[(q, q)] - a[(p, p)]) / (2.0 * coupling);
            let tan = cotangent.signum() / (cotangent.abs() + (cotangent * cotangent + 1.0).sqrt());
            let cos = 1.0 / (tan * tan + 1.0).sqrt();
            let turn = |x: f64, y: f64| (cos * (x - tan * y), cos * (tan * x + y));
            a[(p, p)] -= tan * coupling;
            a[(q, q)] += tan * coupling;
            (a[(p, q)], a[(q, p)]) = (0.0, 0.0);
            (a[(r, p)], a[(r, q)]) = turn(a[(r, p)], a[(r, q)]);
            (a[(p, r)], a[(q, r)]) = (a[(r, p)], a[(r, q)]);
            for k in 0..3 {
                (axes[(p, k)], axes[(q, k)]) = turn(axes[(p, k)], axes[(q, k)]);
            }
        }
        if !rotated {
            break;
        }
    }
    let mut values = a.diagonal();
    for (i, j) in [(0, 1), (1, 2), (0, 1)] {
        if values[i] < values[j] {
            values.swap_rows(i, j);
            axes.swap_rows(i, j);
        }
    }
    (values, axes)
}

#[cfg(test)]
mod tests {
    use approx::assert_relative_eq;
    use nalgebra::Rotation3;

    use super::*;

    fn frame() -> Matrix3<f64> {
        Rotation3::from_euler_angles(0.3, -1.1, 2.0).into_inner()
    }

    #[test]
    fn strain_rotation_equals_the_tensor_rule() {
        let strain = Vector6::new(1.0, -2.0, 0.5, 3.0, -0.7, 1.3);
        let by_tensor = strain_vector(&(frame() * strain_tensor(&strain) * frame().transpose()));
        assert_relative_eq!(strain_rotation(&frame()) * strain, by_tensor, epsilon = 1e-13);
    }

    #[test]
    fn principal_values_of_a_turned_diagonal_tensor_are_its_diagonal() {
        for diagonal in [[3.0, 1.0, -2.0], [2.0, 2.0, -1.0], [1.0, 1.0, 1.0], [0.0; 3]] {
            let expected = Vector3::from(diagonal);
            let tensor = frame().transpose() * Matrix3::from_diagonal(&expected) * frame();
            let (values, axes) = principal(&tensor);
            assert_relative_eq!(values, expected, epsilon = 1e-13);
            let local = axes * tensor * axes.transpose();
            assert_relative_eq!(local, Matrix3::from_diagonal(&expected), epsilon = 1e-13);
        }
    }
}
