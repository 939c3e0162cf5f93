//! Beams and walls on bricks with the Kotsovos model, all built by one set of rules.
//!
//! The rules and the results are in `docs/validation/kotsovos.md`.

mod beams;
pub mod sensitivity;
mod walls;

use ferrocrete::{materials::kotsovos::EventTiming, prelude::*, solvers::StopRule};

/// A model, or why it could not be built.
pub type Built<T = Model> = crate::Outcome<T>;

/// An analysis ends, at the latest, at this share of the span or height.
const LARGEST_DRIFT: f64 = 0.02;

/// The choices in which the specimens' models can differ from the default ones.
#[derive(Debug, Clone, Copy, Default)]
pub struct Rules {
    /// When cracks change the stress.
    pub timing: EventTiming,
    /// Whether the walls have the hoops of their edge zones.
    pub has_hoops: bool,
}

impl Rules {
    /// The events as Engen et al. time them.
    pub const PUBLISHED: Self = Self { timing: EventTiming::Immediate, has_hoops: false };

    fn concrete(self, strength: f64) -> Built<Kotsovos> {
        Ok(Kotsovos::new(strength)?.with_event_timing(self.timing))
    }
}

/// A model of a laboratory test, and the load that the test reached.
#[derive(Debug, Clone)]
pub struct Specimen {
    /// The name in the test report.
    pub name: &'static str,
    /// The measured peak load, in N. No model knows of it.
    pub measured: f64,
    /// The model without its last stage.
    model: Model,
    jack: Jack,
}

/// Where a specimen is loaded to failure.
#[derive(Debug, Clone)]
struct Jack {
    plate: Plate,
    direction: Component,
    /// The span or the height, with the sign of the load.
    reach: f64,
}

impl Specimen {
    /// The model under a growing displacement, with the default solver.
    pub fn pushed(&self, steps: Steps) -> Model {
        let Jack { plate, direction, reach } = self.jack.clone();
        let push = Load::displacement(plate, direction, LARGEST_DRIFT * reach);
        self.ending_with(
            Stage::new("push").with_load(push).with_solver(Solver::new().with_steps(steps)),
        )
    }

    /// The model under the strategy of Engen et al., in steps of a thirtieth of the `expected`
    /// capacity, up to twice that.
    ///
    /// # Errors
    /// If the solver's settings are invalid.
    pub fn under_published_strategy(&self, expected: f64) -> Built {
        let Jack { plate, direction, reach } = self.jack.clone();
        let force = (2.0 * expected / self.model.symmetry_factor()).copysign(reach);
        let limit = StopRule::displacement(LARGEST_DRIFT * reach.abs())?;
        let stage = Stage::new("load").with_load(Load::force(plate, direction, force));
        Ok(self.ending_with(stage.with_solver(Solver::engen(60)?.with_stop_rule(limit))))
    }

    fn ending_with(&self, stage: Stage) -> Model {
        let mut model = self.model.clone();
        model.add_stage(stage);
        model
    }
}

/// The three beams and the twelve walls.
///
/// # Errors
/// If a model is invalid.
pub fn specimens(rules: Rules) -> Built<Vec<Specimen>> {
    Ok([beams::specimens(rules)?, walls::specimens(rules)?].concat())
}

/// The mean and the coefficient of variation of a sample of ratios.
///
/// # Errors
/// Unless there are two or more, and all are positive.
pub fn statistics(ratios: &[f64]) -> Built<(f64, f64)> {
    let sample = ferrocrete::codes::safety::ModelUncertainty::from_sample(ratios)?;
    Ok((sample.mean(), sample.variation()))
}

/// A model whose cells of the set `concrete` are enhanced bricks of this law.
fn concrete_model(mesh: Mesh, law: Kotsovos, symmetry_factor: f64) -> Built {
    let mut model = Model::new(mesh);
    let bricks = Continuum::solid().enhanced();
    model.add_part("concrete", "concrete", bricks, law)?;
    model.add_support(Support::fixed(Selection::z(0.0), [Z]));
    model.set_symmetry_factor(symmetry_factor)?;
    Ok(model)
}

/// The bilinear steel of Engen et al.
fn steel(yield_strength: f64) -> Built<Steel> {
    Ok(Steel::new(200_000.0, yield_strength)?.with_hardening(2000.0)?)
}
