//! The equation s″ = J τ(s), and its four modes of solution.

use super::{PullOutError, PulledBar};
use ferrocrete_materials::search::{minimum, root};
use ferrocrete_materials::{interface::BondCurve, require};

/// A bar that is bonded over a length, and pulled at one end.
///
/// With x from the free end, s″ = J τ(s), J = P (1/(E A) + 1/(Ec Ac)) and s′(0) = 0. The force is
/// N = P s′/J. The bond follows its curve and never unloads. Any consistent units.
///
/// The equation is integrated from the free end, by the Runge-Kutta-Nyström method. Under a power
/// rise the free end rests until the [`onset`](Self::onset), and the solution starts as s = K xⁿ.
#[derive(Debug, Clone, PartialEq)]
pub struct PullOut {
    bar: PulledBar,
    curve: BondCurve,
    length: f64,
    /// J.
    factor: f64,
    steps: usize,
}

/// One state of a [`PullOut`].
#[derive(Debug, Clone, Copy, Default, PartialEq)]
#[non_exhaustive]
pub struct PullOutState {
    /// The slip of the free end.
    pub free_end_slip: f64,
    /// The slip of the loaded end.
    pub loaded_end_slip: f64,
    /// The force in the bar.
    pub force: f64,
    /// The length that slips, from the loaded end.
    pub active_length: f64,
    /// Whether the force is more than the bar's own strength allows.
    pub breaks_bar: bool,
}

/// The values at one point along the bond.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct ProfilePoint {
    /// The distance from the free end.
    pub distance: f64,
    /// The slip.
    pub slip: f64,
    /// The bond stress.
    pub bond_stress: f64,
    /// The strain of the bar.
    pub strain: f64,
    /// The force in the bar.
    pub force: f64,
}

/// s and s′.
type Slip = (f64, f64);

impl PullOut {
    /// The most zones of transfer in a bond of finite slope. The free end slips by e to the minus this.
    const LONGEST: f64 = 500.0;

    /// A pull-out with this bonded length.
    ///
    /// # Errors
    /// If the length is not positive, or is hundreds of times that which carries the force.
    pub fn new(bar: PulledBar, curve: BondCurve, length: f64) -> Result<Self, PullOutError> {
        require::positive("length", length)?;
        let factor = bar.section.perimeter() * bar.compliance();
        let stiffness = curve.power_rise().map_or(curve.slope(0.0), |r| r.strength / r.peak_slip);
        let zones = length * (factor * stiffness).sqrt();
        if zones > Self::LONGEST {
            return Err(PullOutError::TooLong(zones));
        }
        Ok(Self { bar, curve, length, factor, steps: 100.max((30.0 * zones) as usize) })
    }

    /// Mode A: the state in which the free end starts to slip. Unless the curve starts with an
    /// infinite slope, that is the unloaded one.
    pub fn onset(&self) -> PullOutState {
        self.state(0.0, self.length)
    }

    /// Mode B: the state at a slip of the free end.
    ///
    /// # Errors
    /// If the slip is negative.
    pub fn at_free_end_slip(&self, slip: f64) -> Result<PullOutState, PullOutError> {
        Ok(self.state(require::non_negative("slip", slip)?, self.length))
    }

    /// Modes C and D: the state at a slip of the loaded end, before and after the onset. Where a
    /// long bond snaps back, it is the first that has this slip.
    ///
    /// # Errors
    /// If the slip is negative.
    pub fn at_loaded_end_slip(&self, slip: f64) -> Result<PullOutState, PullOutError> {
        if require::non_negative("slip", slip)? == 0.0 {
            return Ok(PullOutState::default());
        }
        let excess = |free, length| (self.integrate(free, length).0 / slip).ln();
        let at_onset = excess(0.0, self.length);
        if at_onset >= 0.0 {
            let search = &mut |log: f64| excess(0.0, log.exp());
            let (long, short) = (self.length.ln(), self.length.ln() - 50.0);
            let short = (short, search(short).max(-1e3));
            let active = root(search, short, (long, at_onset), 1e-9).0.exp();
            let force = self.bar.force_of(self.curve.energy(slip));
            return Ok(self.gathered(0.0, slip, force, active));
        }

        // The search is in the logarithm, as the free end of a long bond barely moves.
        let search = &mut |log: f64| excess(slip * log.exp(), self.length);
        let least = if self.curve.power_rise().is_some() { -40.0 } else { -1.2 * Self::LONGEST };
        let mut low = (least, search(least));
        for share in [1e-4_f64, 0.01, 0.1, 0.3, 0.6, 1.0] {
            if low.1 >= 0.0 {
                break;
            }
            let high = (share.ln(), search(share.ln()));
            low = if high.1 < 0.0 { high } else { (root(search, low, high, 1e-10).0, 0.0) };
        }
        Ok(PullOutState { loaded_end_slip: slip, ..self.state(slip * low.0.exp(), self.length) })
    }

    /// The state of the largest force.
    ///
    /// # Errors
    /// If the bond curve is linear.
    pub fn peak(&self) -> Result<PullOutState, PullOutError> {
        const SAMPLES: i32 = 16;
        let (peak_slip, _) = self.curve.peak().ok_or(PullOutError::NoPeak)?;
        let state = |sample: f64| {
            self.state(peak_slip * (sample / f64::from(SAMPLES)).powi(2), self.length)
        };
        let samples = (1..=SAMPLES).map(f64::from).map(|sample| (sample, -state(sample).force));
        let best = samples.fold((0.0, 0.0), |best, next| if next.1 < best.1 { next } else { best });
        let search = &mut |sample| -state(sample).force;
        let refined = minimum(search, best.0 - 1.0, best.0 + 1.0, f64::NEG_INFINITY);
        Ok(state(if refined.1 < best.1 { refined.0 } else { best.0 }))
    }

    /// The whole curve of force against slip, until the free end has slipped by `last_slip`. It
    /// follows a snap-back too.
    ///
    /// # Errors
    /// Unless the slip is positive.
    pub fn curve(&self, last_slip: f64) -> Result<Vec<PullOutState>, PullOutError> {
        const POINTS: u32 = 60;
        require::positive("last_slip", last_slip)?;
        let shares = (0..POINTS).map(|index| f64::from(index) / f64::from(POINTS));
        let first_slip = 1e-3 * self.curve.peak().map_or(last_slip, |peak| peak.0.min(last_slip));
        let rise = self.at_free_end_slip(first_slip)?.loaded_end_slip;
        let rising = shares.clone().map(|share| self.at_loaded_end_slip(rise * share * share));
        let sliding = shares.chain([1.0]).map(|share| {
            self.at_free_end_slip(first_slip + (last_slip - first_slip) * share.powi(3))
        });
        rising.chain(sliding).collect()
    }

    /// The values in a state at 101 evenly spaced points, from the free end to the loaded one.
    pub fn profile(&self, state: &PullOutState) -> Vec<ProfilePoint> {
        let point = |index: u32| {
            let distance = self.length * f64::from(index) / 100.0;
            let active = (distance - self.length + state.active_length).max(0.0);
            let (slip, slope) = self.integrate(state.free_end_slip, active);
            let force = slope / self.bar.compliance();
            let strain = force / (self.bar.modulus * self.bar.section.area());
            ProfilePoint { distance, slip, bond_stress: self.curve.stress(slip), strain, force }
        };
        (0..=100).map(point).collect()
    }

    fn state(&self, free_end_slip: f64, length: f64) -> PullOutState {
        let (slip, slope) = self.integrate(free_end_slip, length);
        self.gathered(free_end_slip, slip, slope / self.bar.compliance(), length)
    }

    fn gathered(&self, free: f64, loaded: f64, force: f64, active_length: f64) -> PullOutState {
        let breaks_bar = self.bar.breaks_under(force);
        PullOutState {
            free_end_slip: free,
            loaded_end_slip: loaded,
            force,
            active_length,
            breaks_bar,
        }
    }

    /// s and s′ at a distance from the point where the force is zero.
    fn integrate(&self, free_end_slip: f64, length: f64) -> Slip {
        let (start, mut slip) = match self.curve.power_rise() {
            Some(rise) if free_end_slip == 0.0 => {
                // s = sₘ (x/xₘ)ⁿ solves the equation up to the peak; so does s = 0, which is not wanted.
                let n = 2.0 / (1.0 - rise.exponent);
                let reach = (n * (n - 1.0) * rise.peak_slip / (self.factor * rise.strength)).sqrt();
                let x = length.min(reach);
                let secant = rise.peak_slip / reach * (x / reach).powf(n - 1.0);
                (x, (secant * x, n * secant))
            }
            _ => (0.0, (free_end_slip, 0.0)),
        };
        if start < length {
            // The steps grow from the start, where a power rise bends the solution most.
            let unit = (length - start) / (self.steps * self.steps) as f64;
            for step in 0..self.steps {
                slip = self.step(slip, unit * (2 * step + 1) as f64);
            }
        }
        slip
    }

    /// One step of the Runge-Kutta-Nyström method. Its two middle stages are the same here.
    fn step(&self, (s, v): Slip, h: f64) -> Slip {
        let stage = |slip| h / 2.0 * self.factor * self.curve.stress(slip);
        let k1 = stage(s);
        let k2 = stage(s + h / 2.0 * (v + k1 / 2.0));
        let k4 = stage(s + h * (v + k2));
        (s + h * (v + (k1 + 2.0 * k2) / 3.0), v + (k1 + 4.0 * k2 + k4) / 3.0)
    }
}
