//! Every run ends soon: with a verdict, or with advice that fits it.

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

/// By hand, the axial load and the bars in tension give 1180 kNm at the foot, 2 m below the push.
#[test]
fn a_collapse_under_held_loads_is_a_result() {
    for text in [WALL.into(), solved_with(WALL, "peak_rule = false")] {
        let results = model(&text).run().unwrap();
        assert!(results.stop_reason().is_success(), "{}", results.stop_reason());
        assert!(results.has_failed() && results.unconverged_steps() == 0);
        approx::assert_relative_eq!(results.peak_load(), 590e3, max_relative = 0.05);
    }
}
