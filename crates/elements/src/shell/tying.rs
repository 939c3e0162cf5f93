//! Mixed interpolation of tensorial components (MITC): the strains that would lock are sampled at
//! tying points, and interpolated from there.

use std::sync::LazyLock;

use nalgebra::{DMatrix, Matrix3xX, Vector3};

use crate::CellShape;

/// One sample: **a** · **ε** · **b** of the membrane strain, or **a** · **γ** of the transverse
/// shear. The point and the directions are in natural coordinates (r, s).
#[derive(Debug, Clone, Copy)]
pub(super) struct Tie {
    pub at: [f64; 2],
    pub a: [f64; 2],
    pub b: [f64; 2],
}

/// Fields with the components (rr, ss, rs) of a membrane strain, or (r, s, unused) of a shear.
type Basis = fn(f64, f64) -> Vec<[f64; 3]>;

/// A strain field that is fixed by its samples.
#[derive(Debug)]
pub(super) struct Tying {
    pub ties: Vec<Tie>,
    basis: Basis,
    /// From the samples to the amplitudes of the basis.
    amplitudes: DMatrix<f64>,
}

const R: [f64; 2] = [1.0, 0.0];
const S: [f64; 2] = [0.0, 1.0];
/// Along the third edge of a triangle.
const Q: [f64; 2] = [-1.0, 1.0];
const GAUSS_2: [f64; 2] = [-0.577_350_269_189_625_8, 0.577_350_269_189_625_8];
const GAUSS_3: [f64; 3] = [-0.774_596_669_241_483_4, 0.0, 0.774_596_669_241_483_4];
/// The two Gauss points of an edge from 0 to 1.
const EDGE: [f64; 2] = [0.5 + 0.5 * GAUSS_2[0], 0.5 + 0.5 * GAUSS_2[1]];

impl Tying {
    /// The tying of the membrane strains. Linear cells need none.
    pub fn membrane(shape: CellShape) -> Option<&'static Self> {
        static QUADRILATERAL: LazyLock<Tying> = LazyLock::new(mitc9_membrane);
        static TRIANGLE: LazyLock<Tying> = LazyLock::new(mitc6_membrane);
        match shape {
            CellShape::Quad8 | CellShape::Quad9 => Some(&QUADRILATERAL),
            CellShape::Tri6 => Some(&TRIANGLE),
            _ => None,
        }
    }

    /// The tying of the transverse shear strains.
    pub fn shear(shape: CellShape) -> &'static Self {
        static ALL: LazyLock<[Tying; 4]> =
            LazyLock::new(|| [mitc3_shear(), mitc7_shear(), mitc4_shear(), mitc9_shear()]);
        match shape {
            CellShape::Tri3 => &ALL[0],
            CellShape::Tri6 => &ALL[1],
            CellShape::Quad4 => &ALL[2],
            _ => &ALL[3],
        }
    }

    /// The components at a point, with a column for a unit value of each sample.
    pub fn weights(&self, [r, s]: [f64; 2]) -> Matrix3xX<f64> {
        let fields: Vec<_> = (self.basis)(r, s).into_iter().map(Vector3::from).collect();
        Matrix3xX::from_columns(&fields) * &self.amplitudes
    }

    /// The field of the basis that takes the value of every sample.
    fn through(ties: Vec<Tie>, basis: Basis, sample: fn(&Tie, [f64; 3]) -> f64) -> Self {
        let samples = DMatrix::from_fn(ties.len(), ties.len(), |tie, field| {
            sample(&ties[tie], basis(ties[tie].at[0], ties[tie].at[1])[field])
        });
        let amplitudes = samples.try_inverse().expect("the tying points fix the field");
        Self { ties, basis, amplitudes }
    }
}

fn along(a: [f64; 2], at: [f64; 2]) -> Tie {
    Tie { at, a, b: a }
}

fn of_tensor(Tie { a, b, .. }: &Tie, [rr, ss, rs]: [f64; 3]) -> f64 {
    a[0] * b[0] * rr + a[1] * b[1] * ss + (a[0] * b[1] + a[1] * b[0]) * rs
}

fn of_vector(Tie { a, .. }: &Tie, [r, s, _]: [f64; 3]) -> f64 {
    a[0] * r + a[1] * s
}

/// Dvorkin and Bathe (1984): the shear along each edge, at its middle.
fn mitc4_shear() -> Tying {
    let ties = [-1.0, 1.0].map(|side| [along(R, [0.0, side]), along(S, [side, 0.0])]).concat();
    let basis = |r, s| vec![[1.0, 0.0, 0.0], [s, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, r, 0.0]];
    Tying::through(ties, basis, of_vector)
}

/// Bucalem and Bathe (1993): each component is linear along its own direction, and quadratic
/// across it.
fn mitc9_ties() -> Vec<Tie> {
    let pairs = GAUSS_2.into_iter().flat_map(|a| GAUSS_3.map(|b| (a, b)));
    pairs.flat_map(|(a, b)| [along(R, [a, b]), along(S, [b, a])]).collect()
}

fn mitc9_basis(r: f64, s: f64) -> Vec<[f64; 3]> {
    let terms = |a: f64, b: f64| [1.0, b, b * b, a, a * b, a * b * b];
    [terms(r, s).map(|term| [term, 0.0, 0.0]), terms(s, r).map(|term| [0.0, term, 0.0])].concat()
}

fn mitc9_shear() -> Tying {
    Tying::through(mitc9_ties(), mitc9_basis, of_vector)
}

/// The in-plane shear is bilinear.
fn mitc9_membrane() -> Tying {
    let mut ties = mitc9_ties();
    ties.extend(GAUSS_2.into_iter().flat_map(|r| GAUSS_2.map(|s| Tie { at: [r, s], a: R, b: S })));
    let basis = |r, s| {
        let mut fields = mitc9_basis(r, s);
        fields.extend([1.0, r, s, r * s].map(|term| [0.0, 0.0, term]));
        fields
    };
    Tying::through(ties, basis, of_tensor)
}

/// MITC3+ of Lee, Lee and Bathe (2014): a constant shear from three inner points, which the
/// bubble can relieve, and a twisting field from three points close to the centre.
fn mitc3_shear() -> Tying {
    const CLOSE: f64 = 1e-4;
    let (third, sixth) = (1.0 / 3.0, 1.0 / 6.0);
    let (ahead, behind) = (third + CLOSE, third - 2.0 * CLOSE);
    let ties = vec![
        along([1.0, -0.5], [4.0 * sixth, sixth]),
        along([-0.5, 1.0], [sixth, 4.0 * sixth]),
        along([1.0, 1.0], [sixth, sixth]),
        along([1.0, -1.0], [ahead, ahead]),
        along(R, [ahead, behind]),
        along(S, [behind, ahead]),
    ];
    #[rustfmt::skip]
    let amplitudes = DMatrix::from_row_slice(3, 6, &[
        2.0 * third, 0.0, third, 0.0, 0.0, 0.0,
        0.0, 2.0 * third, third, 0.0, 0.0, 0.0,
        0.0, 0.0, 0.0, 1.0, -1.0, 1.0,
    ]);
    let basis = |r, s| vec![[1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [s - 1.0 / 3.0, 1.0 / 3.0 - r, 0.0]];
    Tying { ties, basis, amplitudes }
}

/// The strain along each edge of a triangle, at its two Gauss points.
fn edge_ties() -> Vec<Tie> {
    EDGE.map(|x| [along(R, [x, 0.0]), along(S, [0.0, x]), along(Q, [x, 1.0 - x])]).concat()
}

/// MITC6 of Lee and Bathe (2004): the strain along each edge's direction is linear.
fn mitc6_membrane() -> Tying {
    let (near, far) = (EDGE[0], GAUSS_2[1]);
    let mut ties = edge_ties();
    ties.extend([along(R, [near, far]), along(S, [far, near]), along(Q, [near, near])]);
    let basis = |r, s| [1.0, r, s].map(|x| [[x, 0.0, 0.0], [0.0, x, 0.0], [0.0, 0.0, x]]).concat();
    Tying::through(ties, basis, of_tensor)
}

/// The rotated Raviart-Thomas field of MITC7 (Bathe, Brezzi and Cho 1989), tied at the edges and
/// the centre.
fn mitc7_shear() -> Tying {
    let mut ties = edge_ties();
    ties.extend([R, S].map(|direction| along(direction, [1.0 / 3.0; 2])));
    let basis = |r: f64, s: f64| {
        let mut fields = [1.0, r, s].map(|x| [[x, 0.0, 0.0], [0.0, x, 0.0]]).concat();
        fields.extend([r, s].map(|x| [x * s, -x * r, 0.0]));
        fields
    };
    Tying::through(ties, basis, of_vector)
}
