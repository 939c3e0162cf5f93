//! Stiffening the matrix of an iteration that crawls.

/// The share of the elastic stiffness that is added to the positive definite one.
///
/// That matrix is soft wherever a point flows or a crack is open. If a correction unloads such
/// points or closes such cracks, they are stiff, and the line search can take only a sliver of it.
/// The share grows while that happens, and shrinks once corrections are taken whole, as the damping
/// of Levenberg (1944) and Marquardt (1963) does. It changes the way, and not the equilibrium.
pub(super) struct Damping {
    share: f64,
    /// The iterations that the attempt makes without.
    patience: usize,
    iterations: usize,
    /// The iterations that have been damped.
    damped: usize,
    /// The sum of the logarithms of the latest lengths.
    log_lengths: f64,
}

impl Damping {
    /// The iterations between two changes of the share.
    const ROUND: usize = 10;
    /// Most attempts with a law that softens gradually have converged by then.
    const PATIENCE: usize = 50;
    const LEAST: f64 = 1e-2;
    /// The factor by which the share changes.
    const CHANGE: f64 = 10.0;
    /// The geometric mean of the lengths below which the share grows, and above which it shrinks.
    const LENGTHS: (f64, f64) = (0.3, 0.9);
    /// So many damped iterations are a long way.
    const LONG: usize = 100;

    /// `is_brittle` says that stresses jump, which leaves many cracks free to close at once.
    pub(super) fn new(is_brittle: bool) -> Self {
        let patience = if is_brittle { Self::ROUND } else { Self::PATIENCE };
        Self { share: 0.0, patience, iterations: 0, damped: 0, log_lengths: 0.0 }
    }

    /// Notes the length that the line search took, and returns the share for the next matrix.
    pub(super) fn after(&mut self, length: f64) -> f64 {
        self.iterations += 1;
        self.damped += usize::from(self.share > 0.0);
        self.log_lengths += length.ln();
        if self.iterations.is_multiple_of(Self::ROUND) {
            let mean = (std::mem::take(&mut self.log_lengths) / Self::ROUND as f64).exp();
            if mean < Self::LENGTHS.0 && self.iterations >= self.patience {
                self.share = (self.share * Self::CHANGE).clamp(Self::LEAST, 1.0);
            } else if mean > Self::LENGTHS.1 {
                let is_least = self.share < 2.0 * Self::LEAST;
                self.share = if is_least { 0.0 } else { self.share / Self::CHANGE };
            }
        }
        self.share
    }

    /// Whether the attempt has crawled for long.
    pub(super) fn has_lasted(&self) -> bool {
        self.damped >= Self::LONG
    }
}
