//! Stopping positions and influence lines, against statics.

use approx::assert_relative_eq;
use ferrocrete::model::linear::LinearResults;
use ferrocrete_tests::{example, linear::run};

use super::{STIFFNESS, monitor, solved, span};

const MONITORS: &str = "monitors = [
    { name = 'M', type = 'section_force', part = 'beam', point = [5, 0], component = 'Mz' },
    { name = 'A', type = 'reaction', point = [0, 0], direction = 'y' },
    { name = 'B', type = 'reaction', point = [10, 0], direction = 'y' },
    { name = 'w', type = 'displacement', point = [5, 0], direction = 'y' },
    { name = 'cut', type = 'resultant', point = [5, 0], normal = [1, 0], direction = 'rz' },
]";

fn driven(supports: &[f64], keys: &str) -> LinearResults {
    solved(&span(supports, &format!("{MONITORS}\nvehicles = [{{ name = 'v', {keys} }}]")))
}

fn positions(results: &LinearResults) -> Vec<f64> {
    results.cases().iter().map(|case| case.stops[0].1).collect()
}

#[test]
fn three_axles_cross_a_simple_span_in_either_direction() {
    let moments = [0.0, 50.0, 60.0, 220.0, 300.0, 340.0, 300.0, 160.0, 0.0];
    let reactions = [40.0, 30.0, 148.0, 116.0, 164.0, 152.0, 92.0, 32.0, 0.0];
    for (route, start) in [
        ("path = [[0, 0], [10, 0]], ratio = 0.25", 1),
        ("path = [[0, 0], [10, 0]], distance = 2.5, reverse = true", 2),
        ("along = 'member'", 1),
        ("along = { y = 0 }, start = [10, 0]", 2),
    ] {
        let keys = format!("axles = [[0, 40], [3, 120], [7, 80]], first_case = 11, {route}");
        let results = driven(&[0.0, 10.0], &keys);
        assert_eq!(positions(&results), [0.0, 2.5, 3.0, 5.0, 7.0, 7.5, 10.0, 13.0, 17.0]);
        assert_relative_eq!(monitor(&results, 0)[..], moments[..], epsilon = 1e-8);
        assert_relative_eq!(monitor(&results, 4)[..], moments[..], epsilon = 1e-8);
        assert_relative_eq!(monitor(&results, start)[..], reactions[..], epsilon = 1e-8);
        assert_eq!(results.cases()[results.envelopes()[0].monitors[0].largest_in].number, 16);
    }
    let uneven = driven(&[0.0, 10.0], "axles = [[0, 1]], along = 'member', distance = 1.5");
    assert_eq!(positions(&uneven), [0.0, 1.5, 3.0, 4.5, 6.0, 7.5, 9.0, 10.0]);
}

/// From the equation of three moments.
#[test]
fn two_spans_have_their_classical_influence_lines() {
    let results = driven(&[0.0, 10.0, 20.0], "axles = [[0, 1]], along = 'member', distance = 0.3");
    for (case, x) in results.cases().iter().zip(positions(&results)) {
        let r = x.min(20.0 - x) / 10.0;
        let (pier, near) = (-2.5 * r * (1.0 - r * r), f64::from(x < 10.0) * r.min(1.0 - r));
        assert_relative_eq!(case.monitors[0], 5.0 * near + pier / 2.0, epsilon = 1e-9);
        assert_relative_eq!(case.monitors[2], r * (3.0 - r * r) / 2.0, epsilon = 1e-9);
        let sag = 1e3 * near * (3.0 - 4.0 * near * near) / 48.0 + 100.0 * pier / 16.0;
        assert_relative_eq!(-case.monitors[3] * STIFFNESS, sag, epsilon = 1e-8);
    }
}

#[test]
fn vehicles_combine_freely_or_move_in_step() {
    let two = |first_case: &str| {
        let text = format!(
            "{MONITORS}
            vehicles = [
                {{ name = 'a', axles = [[0, 10]], along = 'member' }},
                {{ name = 'b', axles = [[0, 20]], along = 'member', reverse = true, {first_case} }},
            ]
            combinations = [{{ name = 'c', factors = {{ a = 1, b = -2 }} }}]
            envelopes = [{{ name = 'e', of = ['c'] }}]"
        );
        solved(&span(&[0.0, 10.0], &text))
    };
    let free = two("lane = 2");
    let reaction = free.envelopes()[0].reactions[0][1];
    assert_eq!(free.cases().len(), 5 + 5 + 25);
    assert_relative_eq!([reaction.least, reaction.largest][..], [-40.0, 10.0][..], epsilon = 1e-9);
    assert_eq!(free.cases()[reaction.least_in].name, "c (a at 10, b in lane 2 at 10)");
    let in_step = monitor(&two("first_case = 1"), 1);
    assert_relative_eq!(in_step[..5], [10.0, 12.5, 15.0, 17.5, 20.0][..], epsilon = 1e-9);
}

/// The deck bends much like a beam, whose pier takes r (3 − r²) / 2 of a load.
#[test]
fn the_bridge_deck_carries_its_vehicle() {
    let results = run(&example("bridge-deck.toml").unwrap()).unwrap();
    assert!(results.warnings().is_empty() && results.cases().iter().all(|c| c.is_converged()));
    let traffic = &results.envelopes()[0];
    assert_eq!(traffic.cases.len(), 200);
    for case in traffic.cases.iter().map(|&case| &results.cases()[case]) {
        let pier = |(behind, load): (f64, f64)| {
            let r = (1.0 - ((case.stops[0].1 - behind) / 15e3 - 1.0).abs()).max(0.0);
            load * r * (3.0 - r * r) / 2.0
        };
        let beam: f64 = [(0.0, 80e3), (3600.0, 190e3), (4950.0, 190e3)].map(pier).iter().sum();
        assert_relative_eq!(case.monitors[1], beam, epsilon = 0.01 * 460e3);
    }
}

/// An envelope comes from the elements' matrices, and a snapshot from their own update.
#[test]
fn an_envelope_holds_the_extremes_of_the_snapshots() {
    let results = solved(
        "mesh.patches = [{ name = 'slab', x = [0, 6000], y = [0, 2000], divisions = [4, 2] }]
        mesh.members = [{ name = 'rib', points = [[0, 0], [6000, 0]], divisions = 4 }]
        materials.c = { type = 'concrete', mean_strength = 38, density = 2.5e-9 }
        materials.s = { type = 'steel', modulus = 2e5, yield_strength = 500 }
        parts = [
            { cells = 'slab', type = 'shell', thickness = 200, offset = 100, layers = 3, material = 'c' },
            { cells = 'rib', type = 'elastic_beam', width = 300, height = 400, planar = false, material = 'c' },
        ]
        supports = [{ nodes = { x = 0 }, fixed = ['x', 'y', 'z', 'ry'] }, { nodes = { x = 6000 }, direction = 'z', stiffness = 1e5 }]
        load_cases = [{ name = 'g', loads = [{ type = 'gravity', value = [0, 0, -9810] }] }]
        vehicles = [{ name = 'v', axles = [[0, 5e4], [900, 8e4]], track = 800, along = { y = 1000 }, distance = 170 }]
        combinations = [{ name = 'c', factors = { g = 1.35, v = -1.5 } }]
        monitors = [{ name = 'bar', type = 'bar_stress', reinforcement = 'grid' }]
        [[reinforcement]]
        name = 'grid'
        type = 'shell_grid'
        direction = 'x'
        height = -70
        area_per_width = 2
        material = 's'",
    );
    let (envelope, cases) = (&results.envelopes()[0], 0..results.cases().len());
    let states: Vec<_> = cases.map(|case| results.snapshot(case).unwrap()).collect();
    let check = |range: &ferrocrete::model::linear::Extremes, value: &dyn Fn(usize) -> f64| {
        let noise = 1e-6 * (1.0 + range.largest.max(-range.least));
        assert_relative_eq!(range.least, value(range.least_in), epsilon = noise);
        assert_relative_eq!(range.largest, value(range.largest_in), epsilon = noise);
        assert!(
            (0..states.len())
                .all(|c| (range.least - noise..range.largest + noise).contains(&value(c)))
        );
    };
    for (part, sections) in envelope.sections.iter().enumerate() {
        assert_eq!(sections.len(), states[0].sections[part].len());
        for (at, section) in sections.iter().enumerate() {
            for (k, range) in section.forces.iter().enumerate() {
                check(range, &|case| states[case].sections[part][at].forces.values()[k]);
            }
        }
    }
    for (at, point) in envelope.parts[0].iter().enumerate() {
        (0..6).for_each(|k| check(&point.stress[k], &|case| states[case].parts[0][at].stress[k]));
    }
    for (node, (moves, holds)) in envelope.displacements.iter().zip(&envelope.reactions).enumerate()
    {
        check(&moves[4], &|case| states[case].rotations[node].y);
        check(&holds[4], &|case| states[case].reaction_moments[node].y);
    }
    for (case, state) in results.cases().iter().zip(&states) {
        let bars = state.reinforcement[0].iter().map(|point| point.stress[0].abs());
        assert_relative_eq!(case.monitors[0].abs(), bars.fold(0.0, f64::max), epsilon = 1e-8);
        assert_relative_eq!(
            state.reactions.iter().map(|r| r.z).sum::<f64>(),
            -case.load.z,
            epsilon = 1e-3
        );
    }
}
