//! The inner loops of continuum elements, with sizes that the compiler knows.
//!
//! **B** is never formed. A point keeps `R` rows of `N` numbers: the derivatives of the `N`
//! functions along each of the `D` axes and, where there is a zz strain in a plane element, N / r.
//! The stress has `C` components. Only these loops are compiled for each size, so one element type
//! serves every shape.

use ferrocrete_materials::StressState;

/// The loops for one number of functions in one stress state. Each takes the rows of all points.
#[derive(Debug)]
pub(super) struct Kernels {
    /// The number of rows that a point keeps.
    pub rows: usize,
    /// From the rows and the displacements, writes the strains.
    pub strains: fn(&[f64], &[f64], &mut [f64]),
    /// From the rows, the weights and the stresses, adds the forces.
    pub forces: Integral,
    /// From the rows, the weights and the moduli, adds the stiffness.
    pub stiffness: Integral,
}

type Integral = fn(&[f64], &[f64], &[f64], &mut [f64]);

impl Kernels {
    pub fn find(state: StressState, functions: usize) -> Option<&'static Self> {
        macro_rules! among {
            ($d:literal, $r:literal, $c:literal: $($n:literal)*) => {
                match functions {
                    $($n => Some(&Loops::<$d, $r, $c, $n>::KERNELS),)*
                    _ => None,
                }
            };
        }
        match state {
            StressState::PlaneStress => among!(2, 2, 3: 3 4 6 8 9),
            StressState::PlaneStrain | StressState::Axisymmetric => among!(2, 3, 4: 3 4 6 8 9),
            StressState::Solid => among!(3, 3, 6: 4 6 8 10 11 15 20 27),
            _ => None,
        }
    }
}

struct Loops<const D: usize, const R: usize, const C: usize, const N: usize>;

impl<const D: usize, const R: usize, const C: usize, const N: usize> Loops<D, R, C, N> {
    const KERNELS: Kernels = Kernels {
        rows: R,
        strains: Self::strains,
        forces: Self::forces,
        stiffness: Self::stiffness,
    };

    /// The strain to which a displacement along axis i contributes through row j, at `[i][j]`.
    const STRAIN: [[Option<usize>; 3]; 3] = match C {
        3 => [[Some(0), Some(2), None], [Some(2), Some(1), None], [None; 3]],
        4 => [[Some(0), Some(3), Some(2)], [Some(3), Some(1), None], [None; 3]],
        _ => {
            [[Some(0), Some(3), Some(5)], [Some(3), Some(1), Some(4)], [Some(5), Some(4), Some(2)]]
        }
    };

    #[inline(always)]
    fn points(rows: &[f64]) -> &[[[f64; N]; R]] {
        rows.as_chunks::<N>().0.as_chunks::<R>().0
    }

    fn strains(rows: &[f64], displacements: &[f64], strains: &mut [f64]) {
        let displacements = &displacements.as_chunks::<D>().0[..N];
        for (rows, strain) in Self::points(rows).iter().zip(strains.as_chunks_mut::<C>().0) {
            // Adding to −0 changes nothing, so the compiler drops the first addition.
            let mut gradient = [[-0.0; D]; R];
            for (a, displacement) in displacements.iter().enumerate() {
                for (along, row) in gradient.iter_mut().zip(rows) {
                    for (sum, u) in along.iter_mut().zip(displacement) {
                        *sum += row[a] * u;
                    }
                }
            }
            let mut sum = [-0.0; C];
            for (j, along) in gradient.iter().enumerate() {
                for (i, derivative) in along.iter().enumerate() {
                    if let Some(component) = Self::STRAIN[i][j] {
                        sum[component] += derivative;
                    }
                }
            }
            *strain = sum;
        }
    }

    /// Adds Bᵀ σ to forces that are stored axis by axis, so that the inner loop is contiguous.
    #[inline(always)]
    fn accumulate(rows: &[[f64; N]; R], stress: &[f64; C], forces: &mut [[f64; N]; D]) {
        for (i, forces) in forces.iter_mut().enumerate() {
            for (j, row) in rows.iter().enumerate() {
                if let Some(component) = Self::STRAIN[i][j] {
                    for (force, derivative) in forces.iter_mut().zip(row) {
                        *force += stress[component] * derivative;
                    }
                }
            }
        }
    }

    #[inline(always)]
    fn add_by_node(by_axis: &[[f64; N]; D], forces: &mut [f64]) {
        for (a, node) in forces.as_chunks_mut::<D>().0[..N].iter_mut().enumerate() {
            for (force, along) in node.iter_mut().zip(by_axis) {
                *force += along[a];
            }
        }
    }

    fn forces(rows: &[f64], weights: &[f64], stresses: &[f64], forces: &mut [f64]) {
        let mut sum = [[0.0; N]; D];
        let points = Self::points(rows).iter().zip(weights);
        for ((rows, weight), stress) in points.zip(stresses.as_chunks::<C>().0) {
            Self::accumulate(rows, &stress.map(|component| component * weight), &mut sum);
        }
        Self::add_by_node(&sum, forces);
    }

    /// The one loop that arithmetic limits, so it takes the widest vectors that the processor has.
    /// No operations are fused or reordered, and so its results are the same on all.
    fn stiffness(rows: &[f64], weights: &[f64], moduli: &[f64], stiffness: &mut [f64]) {
        let (points, moduli) = (Self::points(rows), moduli.as_chunks::<C>().0.as_chunks::<C>().0);
        pulp::Arch::new().dispatch(Columns::<D, R, C, N> { points, weights, moduli, stiffness });
    }

    /// A column holds the forces of the stresses that a unit displacement along `AXIS` causes.
    #[inline(always)]
    fn add_column<const AXIS: usize>(
        points: &[[[f64; N]; R]],
        weights: &[f64],
        moduli: &[[[f64; C]; C]],
        node: usize,
        columns: &mut [f64],
    ) {
        if AXIS >= D {
            return;
        }
        let mut sum = [[0.0; N]; D];
        for ((rows, weight), moduli) in points.iter().zip(weights).zip(moduli) {
            let mut stress = [-0.0; C];
            for (j, row) in rows.iter().enumerate() {
                if let Some(component) = Self::STRAIN[AXIS][j] {
                    for (stress, modulus) in stress.iter_mut().zip(&moduli[component]) {
                        *stress += modulus * (weight * row[node]);
                    }
                }
            }
            Self::accumulate(rows, &stress, &mut sum);
        }
        Self::add_by_node(&sum, &mut columns[AXIS * N * D..]);
    }
}

/// The stiffness loop as a task, which is compiled once for each set of vector instructions.
struct Columns<'a, const D: usize, const R: usize, const C: usize, const N: usize> {
    points: &'a [[[f64; N]; R]],
    weights: &'a [f64],
    moduli: &'a [[[f64; C]; C]],
    stiffness: &'a mut [f64],
}

impl<const D: usize, const R: usize, const C: usize, const N: usize> pulp::WithSimd
    for Columns<'_, D, R, C, N>
{
    type Output = ();

    #[inline(always)]
    fn with_simd<S: pulp::Simd>(self, _: S) {
        let Self { points, weights, moduli, stiffness } = self;
        for (node, columns) in stiffness.chunks_exact_mut(N * D * D).take(N).enumerate() {
            Loops::<D, R, C, N>::add_column::<0>(points, weights, moduli, node, columns);
            Loops::<D, R, C, N>::add_column::<1>(points, weights, moduli, node, columns);
            Loops::<D, R, C, N>::add_column::<2>(points, weights, moduli, node, columns);
        }
    }
}
