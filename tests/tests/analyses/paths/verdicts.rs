//! Every run ends soon: with a verdict, or with advice that fits it.

use std::ops::ControlFlow;

use ferrocrete::{
    model::StepResult,
    solvers::{Iteration, Observer},
};
use ferrocrete_tests::random_models::{LARGEST_RATIO, Run, median_and_largest_ratio};
use rayon::prelude::*;

use super::*;

/// A wall without horizontal steel. Its toe crushes, and it can then no longer hold its axial load.
const WALL: &str = "format = 1
    mesh.patches = [{ x = [0, 1600], y = [0, 1866.666667, 2133.333333], divisions = [6, [7, 1]] }]
    materials.c = { type = 'concrete', mean_strength = 63 }
    materials.s = { type = 'steel', modulus = 200e3, yield_strength = 420, ultimate_strength = 483, ultimate_strain = 0.075 }
    materials.cap = { type = 'elastic', modulus = 35e3, poisson_ratio = 0.2 }
    parts = [
      { name = 'web', cells = { y = [0, 1866.666667] }, type = 'plane_stress', thickness = 100, material = 'c' },
      { name = 'cap', cells = { y = [1866.666667, 2133.333333] }, type = 'plane_stress', thickness = 100, material = 'cap' },
    ]
    reinforcement = [
      { type = 'bar', points = [[50, 0], [50, 2133.333333]], area = 382.8, material = 's', spacing = [1500, 0], count = 2 },
      { type = 'bar', points = [[266.666667, 0], [266.666667, 2133.333333]], area = 40, material = 's', spacing = [266.666667, 0], count = 5 },
    ]
    supports = [{ nodes = { y = 0 }, fixed = ['x', 'y'] }]
    stages = [
      { loads = [{ type = 'force', plate = [[0, 2133.333333], [1600, 2133.333333]], direction = 'y', value = -1206026 }] },
      { to_failure = true, loads = [{ type = 'force', plate = [[0, 1866.666667], [0, 2133.333333]], direction = 'x', value = 1 }] },
    ]
    [solver]";

/// One seed for each law. `cargo run --release --bin random-models` runs 200.
#[test]
fn random_models_end_with_a_verdict_at_a_like_cost() {
    let work = |seed| {
        let run = Run::of(seed).unwrap();
        assert!(run.has_verdict(), "{seed}: {}", run.0.stop_reason());
        run.work()
    };
    let works: Vec<f64> = (26..39).into_par_iter().map(work).collect();
    assert!(median_and_largest_ratio(&works).1 <= LARGEST_RATIO, "{works:?}");
}

struct Counter(usize);

impl Observer<StepResult> for Counter {
    fn iteration(&mut self, _: &Iteration) -> ControlFlow<()> {
        self.0 += 1;
        ControlFlow::Continue(())
    }
}

/// The results, whose iterations must be all that an observer sees.
fn counted(text: &str) -> Results {
    let (mut analysis, mut counter) = (Analysis::new(&model(text)).unwrap(), Counter(0));
    while analysis.step_with(&mut counter).is_some() {}
    let results = analysis.finish();
    assert_eq!(results.iterations(), counter.0);
    results
}

/// By hand, the axial load and the bars in tension give 1180 kNm at the foot, 2 m below the push.
#[test]
fn a_collapse_under_held_loads_is_a_result() {
    for text in [WALL.into(), solved_with(WALL, "peak_rule = false")] {
        let results = counted(&text);
        assert!(results.stop_reason().is_success(), "{}", results.stop_reason());
        assert!(results.has_failed() && results.unconverged_steps() == 0);
        approx::assert_relative_eq!(results.peak_load(), 590e3, max_relative = 0.05);
    }
}

#[test]
fn advice_never_asks_for_what_the_file_does() {
    let advice = |text: &str| match counted(text).stop_reason() {
        StopReason::NoEquilibrium(failure) => failure.to_string(),
        other => panic!("{other}"),
    };
    let newton =
        advice(&solved_with(WALL, "scheme = 'newton'\nline_search = false\nmax_iterations = 9"));
    assert!(newton.contains("default `scheme`") && newton.contains("`line_search`"), "{newton}");
    let forced = edit(&edit(WALL, "to_failure = true, ", ""), "value = 1 }", "value = 900e3 }");
    let forced = advice(&forced);
    assert!(forced.contains("to failure") && !forced.contains("scheme"), "{forced}");
    assert!(!["to failure", "units", "control"].iter().any(|words| newton.contains(words)));
    assert!(!newton.contains("plate") && !forced.contains("plate"));
}
