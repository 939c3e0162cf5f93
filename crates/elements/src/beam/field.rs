//! The strains along a beam, as linear forms in its deformations and its own unknowns.

use nalgebra::{DMatrix, Matrix3xX, Matrix6xX};

use crate::quadrature::legendre;

/// An unknown that belongs to one beam. Each is scaled as a length.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Mode {
    /// Takes the place of one of the chord's deformations, at a released end.
    Release(usize),
    /// The shear strain along y (0) or z (1), which is constant.
    Shear(usize),
    /// A Legendre polynomial of this degree, in the axial strain (0) or a curvature (1 or 2).
    Legendre { strain: usize, degree: usize },
}

/// The columns of its matrices are the six deformations of the chord, and then the modes.
///
/// The axis deflects from the chord by the cubic that has the end slopes φ₁ and φ₂, so at r = x/L
///
/// w″ = ((6 r − 4) φ₁ + (6 r − 2) φ₂) / L + Σ αₖ Pₖ(2 r − 1),  ε₀ = e / L + Σ βₖ Pₖ(2 r − 1).
///
/// The polynomials Pₖ, from degree 2 and 1, change neither the end slopes nor the elongation.
#[derive(Debug, Clone)]
pub(super) struct Field {
    length: f64,
    /// What turns a mode's length into a rotation.
    lever: f64,
    pub modes: Vec<Mode>,
    /// The elongation e, the slopes φ₁ and φ₂ along y and then along z, and the twist.
    pub basic: Matrix6xX<f64>,
}

impl Field {
    pub fn new(length: f64, lever: f64, modes: Vec<Mode>, is_free_to_twist: bool) -> Self {
        let mut basic = Matrix6xX::identity(6 + modes.len());
        basic[(5, 5)] = if is_free_to_twist { 0.0 } else { 1.0 };
        for (column, mode) in (6..).zip(&modes) {
            match *mode {
                Mode::Release(row) => {
                    basic[(row, row)] = 0.0;
                    basic[(row, column)] = if row == 0 { 1.0 } else { 1.0 / lever };
                }
                // The axis slopes by the rotation of the section plus the shear strain.
                Mode::Shear(plane) => {
                    basic.view_mut((1 + 2 * plane, column), (2, 1)).fill(1.0 / length)
                }
                Mode::Legendre { .. } => {}
            }
        }
        Self { length, lever, modes, basic }
    }

    /// ε₀, w_y″ and w_z″ at a share `r` of the length.
    pub fn strains(&self, r: f64) -> Matrix3xX<f64> {
        let mut rows = Matrix3xX::zeros(self.basic.ncols());
        rows.set_row(0, &self.basic.row(0));
        for plane in 0..2 {
            let [first, second] = [1, 2].map(|end| self.basic.row(end + 2 * plane));
            rows.set_row(1 + plane, &(first * (6.0 * r - 4.0) + second * (6.0 * r - 2.0)));
        }
        for (column, mode) in (6..).zip(&self.modes) {
            if let Mode::Legendre { strain, degree } = *mode {
                let scale = if strain == 0 { 1.0 } else { 1.0 / self.lever };
                rows[(strain, column)] = scale * legendre(degree, 2.0 * r - 1.0).0;
            }
        }
        rows / self.length
    }

    /// The deflections from the chord along y and z, without the polynomials.
    pub fn deflections(&self, r: f64) -> DMatrix<f64> {
        let shapes = [r * (1.0 - r).powi(2), -r * r * (1.0 - r)].map(|shape| shape * self.length);
        DMatrix::from_fn(2, self.basic.ncols(), |plane, column| {
            shapes[0] * self.basic[(1 + 2 * plane, column)]
                + shapes[1] * self.basic[(2 + 2 * plane, column)]
        })
    }

    /// G in ½ dᵀ G d = ½ ∫ w′² dx, by which the bent axis is longer than its chord.
    pub fn bowing(&self) -> DMatrix<f64> {
        let mut form = nalgebra::Matrix6::zeros();
        for first in [1, 3] {
            form.fixed_view_mut::<2, 2>(first, first).copy_from_slice(&[4.0, -1.0, -1.0, 4.0]);
        }
        self.basic.tr_mul(&(form * &self.basic)) * (self.length / 30.0)
    }

    /// The elastic stiffness in shear and torsion, from G A_y, G A_z and G J.
    pub fn elastic_stiffness(&self, shear: [f64; 2], torsion: f64) -> DMatrix<f64> {
        let twist = self.basic.row(5);
        let mut matrix = twist.tr_mul(&twist) * (torsion / self.length);
        for (index, mode) in (6..).zip(&self.modes) {
            if let Mode::Shear(plane) = *mode {
                matrix[(index, index)] += shear[plane] / self.length;
            }
        }
        matrix
    }
}
