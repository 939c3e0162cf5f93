//! Ageing Kelvin and Maxwell chains, fitted to a compliance function.
//!
//! Compliances are relative to 1/E of the law at 28 days, and moduli to E.

use nalgebra::{DMatrix, DVector};

use super::least_squares::non_negative;

/// The springs and dashpots that stand in for the history of the stress.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Chain {
    /// Units in series, fitted to the compliance: J = 1/E(t′) + Σ Aᵢ(t′) (1 − exp(−(t − t′)/τᵢ)).
    #[default]
    Kelvin,
    /// Units in parallel, fitted to the relaxation function that follows from the compliance:
    /// R = Σ Eᵢ(t′) exp(−(t − t′)/τᵢ) (Bažant and Wu 1974).
    Maxwell,
}

/// The number of units. Their times τ go from 0.003 to 100,000 days in half decades, but the last
/// of a Maxwell chain is a bare spring.
pub(super) const UNITS: usize = 16;

/// J(t, t′).
pub(super) type Compliance<'a> = &'a dyn Fn(f64, f64) -> f64;

/// A chain's coefficients at a series of ages.
#[derive(Debug, Clone)]
pub(super) struct FittedChain {
    kind: Chain,
    /// Aᵢ, or Eᵢ as shares of their sum.
    table: Vec<Vec<f64>>,
}

/// The exponential update of one time step, which is exact if the stress (for a Maxwell chain, the
/// strain) changes at a constant rate.
///
/// Each unit has a history hᵢ, in units of stress. With p = Σ releaseᵢ hᵢ,
///
/// E Δε = compliance Δσ + p,  hᵢ ← decayᵢ hᵢ + gainᵢ (Δσ + feedback p).
#[derive(Debug, Clone, Default)]
pub(super) struct ChainStep {
    pub(super) compliance: f64,
    pub(super) release: [f64; UNITS],
    pub(super) decay: [f64; UNITS],
    pub(super) gain: [f64; UNITS],
    pub(super) feedback: f64,
}

impl Chain {
    fn time(self, unit: usize) -> f64 {
        let is_spring = self == Self::Maxwell && unit == UNITS - 1;
        if is_spring { f64::INFINITY } else { 10f64.powf((unit as f64 - 5.0) / 2.0) }
    }
}

impl FittedChain {
    /// The table starts at this age, and has eight ages to each of six decades.
    pub(super) const YOUNGEST: f64 = 0.25;
    const PER_DECADE: f64 = 8.0;
    const AGES: usize = 49;

    pub(super) fn new(kind: Chain, compliance: Compliance) -> Self {
        let age = |row: usize| Self::YOUNGEST * 10f64.powf(row as f64 / Self::PER_DECADE);
        let fit = match kind {
            Chain::Kelvin => fit_kelvin,
            Chain::Maxwell => fit_maxwell,
        };
        Self { kind, table: (0..Self::AGES).map(|row| fit(compliance, age(row))).collect() }
    }

    /// The step of this `duration` about a `mid_age`, at which the modulus is `modulus`.
    pub(super) fn step(&self, mid_age: f64, duration: f64, modulus: f64) -> ChainStep {
        let place = Self::PER_DECADE * (mid_age / Self::YOUNGEST).log10().max(0.0);
        let row = (place as usize).min(Self::AGES - 2);
        let share = (place - row as f64).min(1.0);
        let mut step = ChainStep::default();
        let mut sum = 0.0;
        for unit in 0..UNITS {
            let value = (1.0 - share) * self.table[row][unit] + share * self.table[row + 1][unit];
            let x = duration / self.kind.time(unit);
            step.release[unit] = -(-x).exp_m1();
            step.decay[unit] = 1.0 - step.release[unit];
            step.gain[unit] = value * if x > 0.0 { step.release[unit] / x } else { 1.0 };
            sum += value;
        }
        let gains: f64 = step.gain.iter().sum();
        match self.kind {
            Chain::Kelvin => step.compliance = 1.0 / modulus + sum - gains,
            Chain::Maxwell => {
                step.compliance = 1.0 / (modulus * gains);
                step.release = step.release.map(|release| release * step.compliance);
                step.gain = step.gain.map(|gain| gain / gains);
                step.feedback = 1.0 / step.compliance;
            }
        }
        step
    }
}

/// Zero, then ten durations to a decade from 10^`first` days to 140 years.
fn durations(first: i32) -> Vec<f64> {
    let rest = (10 * first..=47).map(|tenths| 10f64.powf(f64::from(tenths) / 10.0));
    std::iter::once(0.0).chain(rest).collect()
}

fn fit_kelvin(compliance: Compliance, age: f64) -> Vec<f64> {
    let durations = durations(-2);
    let values: Vec<f64> = durations.iter().map(|d| compliance(age + d, age)).collect();
    // Dividing each row by J fits relative errors.
    let unit =
        |row: usize, unit| -(-durations[row] / Chain::Kelvin.time(unit)).exp_m1() / values[row];
    let creep = DVector::from_fn(values.len(), |row, _| 1.0 - values[0] / values[row]);
    non_negative(&DMatrix::from_fn(values.len(), UNITS, unit), &creep)
}

fn fit_maxwell(compliance: Compliance, age: f64) -> Vec<f64> {
    let durations = durations(-4);
    let stresses = relaxation(compliance, age, &durations);
    // The first row makes the moduli add up to the elastic one. Those up to 0.01 days only start
    // the integration.
    let weight = |row: usize| if row == 0 { 30.0 } else { f64::from(durations[row] > 0.009) };
    let unit = |row: usize, unit| weight(row) * (-durations[row] / Chain::Maxwell.time(unit)).exp();
    let wanted =
        DVector::from_fn(durations.len(), |row, _| weight(row) * stresses[row] / stresses[0]);
    let moduli = non_negative(&DMatrix::from_fn(durations.len(), UNITS, unit), &wanted);
    let sum: f64 = moduli.iter().sum();
    moduli.iter().map(|modulus| modulus / sum).collect()
}

/// The stress under a unit strain from `age` on, from Σ J Δσ = 1.
///
/// J is averaged over each interval at two Gauss points. The trapezoidal rule would miss half of
/// the creep within the last interval, where J rises very steeply.
fn relaxation(compliance: Compliance, age: f64, durations: &[f64]) -> Vec<f64> {
    let (mut changes, mut stresses) = (Vec::<f64>::new(), Vec::new());
    for (now, duration) in durations.iter().enumerate() {
        let weight = |i: usize| {
            let (from, to) = (durations[i.saturating_sub(1)], durations[i]);
            let at = |x: f64| compliance(age + duration, age + from.midpoint(to) + x * (to - from));
            at(-1.0 / 12f64.sqrt()).midpoint(at(1.0 / 12f64.sqrt()))
        };
        let strain: f64 = changes.iter().enumerate().map(|(i, change)| weight(i) * change).sum();
        changes.push((1.0 - strain) / weight(now));
        stresses.push(changes.iter().sum());
    }
    stresses
}
