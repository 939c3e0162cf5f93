//! Checkpoints, from the library.

use std::ops::ControlFlow;

use approx::assert_relative_eq;
use ferrocrete::{
    model::{Checkpoint, CheckpointError, StepResult},
    solvers::{Iteration, Observer},
};

use super::*;

/// Stops after a number of iterations, or of steps.
struct Countdown {
    iterations: usize,
    steps: usize,
}

fn count_down(left: &mut usize) -> ControlFlow<()> {
    *left -= 1;
    if *left == 0 { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
}

impl Observer<StepResult> for Countdown {
    fn iteration(&mut self, _: &Iteration) -> ControlFlow<()> {
        count_down(&mut self.iterations)
    }

    fn step(&mut self, _: &StepResult) -> ControlFlow<()> {
        count_down(&mut self.steps)
    }
}

fn resumed(model: &Model, analysis: &Analysis) -> Result<Analysis, CheckpointError> {
    Analysis::resume(model, &Checkpoint::from_bytes(&analysis.checkpoint()?.to_bytes())?)
}

fn to_the_end(mut analysis: Analysis) -> Analysis {
    while analysis.step().is_some() {}
    analysis
}

#[test]
fn a_run_that_is_stopped_and_resumed_many_times_equals_the_unbroken_one() {
    let downwards = "{ type = \"displacement\", point = [225, 80], direction = \"y\" }";
    let models = [
        reinforced_beam(900.0, 1.0, Stage::to_failure),
        model(&under(NOTCHED_BEAM, Some(downwards))),
        model(&solved_with(&under(PRISM, Some("\"dissipation\"")), "scheme = \"broyden\"")),
        model(&sequential::saw_tooth_beam()),
    ];
    for model in models {
        let unbroken = model.run().unwrap();
        let mut analysis = resumed(&model, &Analysis::new(&model).unwrap()).unwrap();
        let mut countdown = 1;
        while analysis.stop_reason().is_none() {
            let mut observer = Countdown { iterations: countdown, steps: countdown };
            while analysis.step_with(&mut observer).is_some() {}
            if analysis.stop_reason().is_none() {
                analysis = resumed(&model, &analysis).unwrap();
            }
            countdown += 1 + countdown / 2;
        }
        let results = analysis.finish();
        assert!(countdown > 20 && results.steps() == unbroken.steps());
        assert!(results.peak_snapshot() == unbroken.peak_snapshot());
        assert!(results.last_snapshot() == unbroken.last_snapshot());
    }
}

/// The loads are reference values from an independent implementation.
#[test]
fn a_run_that_failed_under_its_force_goes_on_under_another_control_and_limit() {
    let heavy = edit(NOTCHED_BEAM, "value = -1 }", "value = -2000 }");
    let forced = model(&edit(&under(&heavy, None), "to_displacement = 1", ""));
    let mut analysis = to_the_end(Analysis::new(&forced).unwrap());
    assert_eq!(analysis.stop_reason().unwrap().keyword(), "no_equilibrium");
    let shorter = edit(&heavy, "to_displacement = 1", "to_displacement = 0.35");
    for text in [shorter, under(&heavy, Some("\"dissipation\""))] {
        analysis = to_the_end(resumed(&model(&text), &analysis).unwrap());
        assert_eq!(analysis.stop_reason(), Some(&StopReason::Completed));
    }
    let results = analysis.finish();
    let loads = [0.2, 0.3, 0.6, 1.0].map(|deflection| load_at(&results, deflection));
    assert_relative_eq!(loads[..], [1447.0, 721.0, 69.0, -17.0][..], epsilon = 5e-3 * 1621.0);
}

#[test]
fn each_change_of_the_model_is_named() {
    let analysis = Analysis::new(&model(NOTCHED_BEAM)).unwrap();
    let changes = [
        ("tensile_strength = 2.4", "tensile_strength = 2.5", "was 2.4"),
        ("y = [0, 100]", "y = [-1e-4, 100]", "a change in the mesh"),
        ("thickness = 100", "thickness = 90", "was 100"),
        ("point = [450, 0]", "point = [440, 0]", "the supports"),
        ("value = -1 }", "value = -2 }", "the forces of stage 2"),
        ("mouth_opening", "gauge", "monitors"),
    ];
    for (from, to, expected) in changes {
        let error = resumed(&model(&edit(NOTCHED_BEAM, from, to)), &analysis).unwrap_err();
        assert!(
            matches!(&error, CheckpointError::OtherModel(text) if text.contains(expected)),
            "{error}"
        );
    }
}
