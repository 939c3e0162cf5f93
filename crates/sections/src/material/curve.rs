//! A stress-strain curve as a row of branches, each of which can be integrated along an edge.

use std::{fmt, sync::Arc};

/// The stress and the tangent modulus at a strain.
pub(crate) type Formula = dyn Fn(f64) -> (f64, f64) + Send + Sync;

/// The nodes and weights of five-point Gauss quadrature on [0, 1].
const GAUSS: [(f64, f64); 5] = [
    (0.046_910_077_030_668_004, 0.118_463_442_528_094_54),
    (0.230_765_344_947_158_45, 0.239_314_335_249_683_23),
    (0.5, 0.284_444_444_444_444_44),
    (0.769_234_655_052_841_6, 0.239_314_335_249_683_23),
    (0.953_089_922_969_332, 0.118_463_442_528_094_54),
];

#[derive(Clone)]
pub(crate) enum Branch {
    /// σ = 0.
    Slack,
    /// σ = c₀ + c₁ e + c₂ e², with e = ε − `start`.
    Parabola { start: f64, c: [f64; 3] },
    /// σ = −`strength` (1 − zⁿ), with z = 1 + ε / `peak_strain`.
    Power { strength: f64, peak_strain: f64, n: f64 },
    /// Any formula that is smooth enough for Gauss quadrature.
    Smooth(Arc<Formula>),
}

impl Branch {
    pub fn line(start: f64, stress: f64, slope: f64) -> Self {
        match (stress, slope) {
            (0.0, 0.0) => Self::Slack,
            _ => Self::Parabola { start, c: [stress, slope, 0.0] },
        }
    }

    #[inline]
    pub fn response(&self, strain: f64) -> (f64, f64) {
        match *self {
            Self::Slack => (0.0, 0.0),
            Self::Parabola { start, c } => {
                let e = strain - start;
                (c[0] + e * (c[1] + e * c[2]), c[1] + 2.0 * e * c[2])
            }
            Self::Power { strength, peak_strain, n } => {
                let z = (1.0 + strain / peak_strain).max(0.0);
                let power = z.powf(n - 1.0);
                (strength * (power * z - 1.0), n * strength / peak_strain * power)
            }
            Self::Smooth(ref formula) => formula(strain),
        }
    }

    /// ∫ sᵏ σ ds and, if `TANGENT`, ∫ sᵏ Et ds, for k = 0 to 3, where the strain runs linearly
    /// from `from` at s = 0 to `to` at s = 1.
    #[inline]
    pub fn moments<const TANGENT: bool>(&self, from: f64, to: f64) -> [[f64; 4]; 2] {
        match *self {
            Self::Parabola { c, .. } => {
                let ((stress, tangent), rise) = (self.response(from), to - from);
                [
                    polynomial_moments([stress, tangent * rise, c[2] * rise * rise]),
                    polynomial_moments([tangent, 2.0 * c[2] * rise, 0.0]),
                ]
            }
            Self::Power { strength, peak_strain, n } => {
                let [a, b] = [from, to].map(|strain| (1.0 + strain / peak_strain).max(0.0));
                // The closed form cancels where z hardly changes, and there Gauss is exact enough.
                if (b - a).abs() <= 0.1 * a.max(b) {
                    return self.quadrature(from, to);
                }
                let (powers, unit) = (power_moments(a, b, n), polynomial_moments([1.0, 0.0, 0.0]));
                let tangents = if TANGENT { power_moments(a, b, n - 1.0) } else { [0.0; 4] };
                [
                    std::array::from_fn(|k| strength * (powers[k] - unit[k])),
                    tangents.map(|moment| n * strength / peak_strain * moment),
                ]
            }
            _ => self.quadrature(from, to),
        }
    }

    fn quadrature(&self, from: f64, to: f64) -> [[f64; 4]; 2] {
        let mut sums = [[0.0; 4]; 2];
        for (s, weight) in GAUSS {
            let (stress, tangent) = self.response(from + s * (to - from));
            for (k, power) in [1.0, s, s * s, s * s * s].into_iter().enumerate() {
                sums[0][k] += weight * power * stress;
                sums[1][k] += weight * power * tangent;
            }
        }
        sums
    }
}

/// ∫ sᵏ (p₀ + p₁ s + p₂ s²) ds over [0, 1].
#[inline]
fn polynomial_moments(p: [f64; 3]) -> [f64; 4] {
    const INVERSE: [f64; 6] = [1.0, 0.5, 1.0 / 3.0, 0.25, 0.2, 1.0 / 6.0];
    std::array::from_fn(|k| p[0] * INVERSE[k] + p[1] * INVERSE[k + 1] + p[2] * INVERSE[k + 2])
}

/// Jₖ = ∫ sᵏ zⁿ ds over [0, 1], with z running from a to b. Integration by parts gives
/// (n + k + 1) (b − a) Jₖ = bⁿ⁺¹ − k a Jₖ₋₁.
fn power_moments(a: f64, b: f64, n: f64) -> [f64; 4] {
    let end = b.powf(n + 1.0);
    let mut moments = [(end - a.powf(n + 1.0)) / ((n + 1.0) * (b - a)); 4];
    for k in 1..4 {
        moments[k] = (end - k as f64 * a * moments[k - 1]) / ((n + k as f64 + 1.0) * (b - a));
    }
    moments
}

/// Branch i holds from breakpoint i − 1, exclusive, to breakpoint i, inclusive. So concrete has
/// its compressive modulus at zero strain.
#[derive(Clone)]
pub(crate) struct Curve {
    pub breakpoints: Vec<f64>,
    pub branches: Vec<Branch>,
}

impl Curve {
    /// One branch for all strains.
    pub fn new(branch: Branch) -> Self {
        Self { breakpoints: Vec::new(), branches: vec![branch] }
    }

    /// Follows `branch` above `strain`.
    pub fn then(mut self, strain: f64, branch: Branch) -> Self {
        self.breakpoints.push(strain);
        self.branches.push(branch);
        self
    }

    /// Follows `formula` above the first of `strains`, with a new branch at each of the others.
    pub fn then_smooth(self, strains: impl Iterator<Item = f64>, formula: Arc<Formula>) -> Self {
        strains.fold(self, |curve, strain| curve.then(strain, Branch::Smooth(formula.clone())))
    }

    /// Follows straight lines through `[strain, stress]` points, and then holds the last stress.
    /// A jump becomes a steep ramp, which keeps the resultants continuous.
    pub fn then_lines(mut self, points: &[[f64; 2]]) -> Self {
        let [mut strain, mut stress] = points[0];
        for pair in points.windows(2).filter(|pair| pair[0] != pair[1]) {
            let [next, next_stress] = pair[1];
            let next = if next > strain { next } else { strain + 1e-6 * strain.abs().max(1e-4) };
            let slope = (next_stress - stress) / (next - strain);
            self = self.then(strain, Branch::line(strain, stress, slope));
            [strain, stress] = [next, next_stress];
        }
        self.then(strain, Branch::line(strain, stress, 0.0))
    }

    /// Straight lines through the points, level beyond both ends.
    pub fn polyline(points: &[[f64; 2]]) -> Self {
        Self::new(Branch::line(0.0, points[0][1], 0.0)).then_lines(points)
    }

    #[inline]
    pub fn index(&self, strain: f64) -> usize {
        self.breakpoints.partition_point(|&breakpoint| breakpoint < strain)
    }

    #[inline]
    pub fn response(&self, strain: f64) -> (f64, f64) {
        self.branches[self.index(strain)].response(strain)
    }

    /// Whether the stress falls anywhere as the strain rises.
    pub fn softens(&self) -> bool {
        self.breakpoints.windows(2).zip(&self.branches[1..]).any(|(ends, branch)| {
            GAUSS.iter().any(|(s, _)| branch.response(ends[0] + s * (ends[1] - ends[0])).1 < 0.0)
        })
    }
}

impl fmt::Debug for Curve {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        // A checkpoint knows a formula by its stresses.
        let sum: f64 = self.breakpoints.iter().map(|&strain| self.response(strain).0.abs()).sum();
        write!(f, "Curve of {} branches, whose stresses sum to {sum:.5e}", self.branches.len())
    }
}
