//! Sensible small models from a seed: beams, walls and frames of every concrete law and element.
//!
//! Each must end with a verdict, and at a cost like that of the others.

mod frame;
mod member;

use std::{fmt, ops::ControlFlow};

use ferrocrete::{
    io::ModelFile,
    model::{Results, StepResult},
    solvers::{Iteration, Observer},
};

use crate::Outcome;

/// No model may take more than this multiple of the median work.
pub const LARGEST_RATIO: f64 = 20.0;

/// The concrete laws that iterate: a name, and the keys that choose it.
///
/// `drucker_prager` alone is left out, since it does not crack. So is the saw-tooth law, which is
/// for sequentially linear analysis.
const LAWS: [(&str, &str); 13] = [
    ("concrete", r#"type = "concrete""#),
    ("fixed", r#"type = "total_strain_crack", orientation = "fixed""#),
    ("rotating", r#"type = "total_strain_crack", orientation = "rotating""#),
    (
        "fibre_concrete",
        r#"type = "fibre_concrete", residual_strength_1 = 2, residual_strength_3 = 1.5"#,
    ),
    ("multi_fixed_crack", r#"type = "multi_fixed_crack""#),
    ("rankine", r#"type = "rankine""#),
    ("rankine_drucker_prager", r#"type = "rankine_drucker_prager""#),
    ("rankine_von_mises", r#"type = "rankine_von_mises""#),
    ("rankine_mohr_coulomb", r#"type = "rankine_mohr_coulomb""#),
    ("ottosen", r#"type = "ottosen""#),
    ("ottosen_machado", r#"type = "ottosen", variant = "machado""#),
    ("kotsovos", r#"type = "kotsovos""#),
    ("secant_cracking", r#"type = "secant_cracking", second_failure = true"#),
];

/// The model file that a seed stands for. The seed also picks the law, in turn.
pub fn model_file(seed: u64) -> String {
    let mut dice = Dice(seed);
    let (law, keys) = LAWS[(seed % LAWS.len() as u64) as usize];
    let materials = Materials {
        law,
        keys,
        concrete_strength: dice.between(20.0, 65.0).round(),
        yield_strength: dice.pick(&[420.0, 500.0, 550.0]),
    };
    let suits_fibres = !matches!(law, "kotsovos" | "secant_cracking");
    let body = match dice.pick(&["beam", "beam", "beam", "wall", "wall", "frame"]) {
        "frame" if suits_fibres => frame::portal(&mut dice, &materials),
        "wall" => member::wall(&mut dice, &materials),
        _ => member::beam(&mut dice, &materials),
    };
    format!("format = 1\n{body}{materials}")
}

/// The concrete and the steel of a model.
struct Materials {
    law: &'static str,
    keys: &'static str,
    concrete_strength: f64,
    yield_strength: f64,
}

impl fmt::Display for Materials {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { keys, concrete_strength, yield_strength, .. } = self;
        let ultimate_strength = (1.15 * yield_strength).round();
        writeln!(
            f,
            r#"[materials]
concrete = {{ {keys}, mean_strength = {concrete_strength}, density = 2.5e-9 }}
steel = {{ type = "steel", modulus = 200e3, yield_strength = {yield_strength}, ultimate_strength = {ultimate_strength}, ultimate_strain = 0.075 }}
elastic = {{ type = "elastic", modulus = 35e3, poisson_ratio = 0.2 }}"#
        )
    }
}

/// The SplitMix64 generator (Steele, Lea and Flood 2014), whose numbers no dependency can change.
struct Dice(u64);

impl Dice {
    fn between(&mut self, low: f64, high: f64) -> f64 {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let mut bits = (self.0 ^ (self.0 >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        bits = (bits ^ (bits >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
        low + (high - low) * ((bits ^ (bits >> 31)) >> 11) as f64 / (1u64 << 53) as f64
    }

    fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.between(0.0, choices.len() as f64) as usize]
    }

    fn flip(&mut self) -> bool {
        self.pick(&[false, true])
    }
}

/// The analysis of one seed.
#[derive(Debug)]
pub struct Run(pub Results);

impl Run {
    /// A run is stopped after this many iterations, so that a stall fails a test and does not hang it.
    const PATIENCE: usize = 40_000;

    /// Analyses the model of this seed.
    ///
    /// # Errors
    /// If the model is refused.
    pub fn of(seed: u64) -> Outcome<Self> {
        let file = ModelFile::parse(&model_file(seed))?;
        let (mut analysis, mut patience) = (file.analysis()?, Patience(Self::PATIENCE));
        while analysis.step_with(&mut patience).is_some() {}
        Ok(Self(analysis.finish()))
    }

    /// Whether it ended with a result, and with every step in equilibrium.
    pub fn has_verdict(&self) -> bool {
        self.0.stop_reason().is_success() && self.0.unconverged_steps() == 0
    }

    /// Its iterations times its material points: a cost that does not depend on the machine.
    pub fn work(&self) -> f64 {
        (self.0.iterations() * self.0.last_snapshot().points().count()) as f64
    }
}

/// Stops a run after so many iterations.
struct Patience(usize);

impl Observer<StepResult> for Patience {
    fn iteration(&mut self, _: &Iteration) -> ControlFlow<()> {
        self.0 = self.0.saturating_sub(1);
        if self.0 == 0 { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    }
}

/// The median of some costs, and the largest as a multiple of it.
pub fn median_and_largest_ratio(costs: &[f64]) -> (f64, f64) {
    let mut sorted = costs.to_vec();
    sorted.sort_by(f64::total_cmp);
    let median = sorted.get(sorted.len() / 2).copied().unwrap_or(f64::NAN);
    (median, sorted.last().map_or(f64::NAN, |largest| largest / median))
}
