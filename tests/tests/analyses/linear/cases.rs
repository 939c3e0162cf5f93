//! Load cases, prescribed displacements and combinations.

use approx::assert_relative_eq;
use ferrocrete::{io::ModelFile, prelude::*};
use ferrocrete_tests::{example, linear::run};

use super::{STIFFNESS, monitor, solved, span};

/// A prop that is pushed by d takes 3 E I d / L³, and under a load q it takes 3 q L / 8.
#[test]
fn a_prop_moves_in_one_case_and_is_a_support_in_the_others() {
    let results = solved(&span(
        &[0.0, 10.0],
        "prescribed = [{ point = [0, 0], direction = 'rz', value = 0 }]
        load_cases = [
            { name = 'push', loads = [{ type = 'displacement', point = [10, 0], direction = [0, -1], value = -0.01 }] },
            { name = 'load', loads = [{ type = 'line', value = [0, -8] }] },
            { name = 'turn', loads = [{ type = 'displacement', point = [0, 0], direction = 'rz', value = -0.001 }] },
        ]
        combinations = [{ name = 'both', factors = { push = 2, load = 1 } }]
        monitors = [
            { name = 'prop', type = 'reaction', point = [10, 0], direction = 'y' },
            { name = 'clamp', type = 'reaction', point = [0, 0], direction = 'rz' },
        ]",
    ));
    let prop = 3.0 * STIFFNESS * 0.01 / 1e3;
    assert_relative_eq!(
        monitor(&results, 0)[..],
        [prop, 30.0, prop, 2.0 * prop + 30.0][..],
        epsilon = 1e-8
    );
    assert_relative_eq!(monitor(&results, 1)[..2], [-10.0 * prop, 100.0][..], epsilon = 1e-8);
    assert!(results.warnings().is_empty());
}

#[test]
fn a_value_for_all_cases_gives_way_to_a_case_s_own() {
    let results = solved(&span(
        &[0.0, 10.0],
        "prescribed = [{ point = [5, 0], direction = 'y', value = 0.002 }]
        load_cases = [
            { name = 'a' },
            { name = 'b', loads = [{ type = 'displacement', point = [5, 0], direction = 'y', value = 0.005 }] },
        ]
        combinations = [{ name = 'c', factors = { a = 1, b = 1 } }]
        monitors = [{ name = 'jack', type = 'reaction', point = [5, 0], direction = 'y' }]",
    ));
    let expected = [0.002, 0.005, 0.007].map(|lift| 48.0 * STIFFNESS * lift / 1e3);
    assert_relative_eq!(monitor(&results, 0)[..], expected[..], epsilon = 1e-8);
    assert!(results.warnings()[0].contains("once for each case"));
}

/// Reactions are those of statics. Deflections and moments are from an independent program with
/// 8-node Mindlin plates on the same mesh.
#[test]
fn the_slab_with_an_overhang_has_its_reactions_deflections_and_moments() {
    let results = run(&example("linear/slab-with-overhang.toml").unwrap()).unwrap();
    let ends = [188_352.0, 180e3, -20e3, 524_275.2, 224_275.2];
    let inner = [376_704.0, 180e3, 140e3, 778_550.4, 718_550.4];
    assert_relative_eq!(monitor(&results, 0)[..], ends[..], max_relative = 1e-8);
    assert_relative_eq!(monitor(&results, 1)[..], inner[..], max_relative = 1e-8);
    let plate = [
        ([-2.0441, 1.3133, -2.2082, 1.3650], [20.58, -11.55]),
        ([-2.3654, 2.5259, -2.5513, 2.5829], [22.45, 0.17]),
        ([0.6290, -1.4103, 0.6755, -1.4234], [-4.96, -9.99]),
    ];
    for (case, (deflections, moments)) in plate.into_iter().enumerate() {
        let expected = deflections.map(|w| w / 1e3);
        assert_relative_eq!(results.cases()[case].monitors[2..], expected[..], max_relative = 5e-3);
        let state = results.snapshot(case).unwrap();
        let field = state.shell_field(results.model(), "slab").unwrap();
        let sagging = [3.0, 6.0].map(|x| -field.at(xy(x, 6.0)).unwrap().forces.values()[3] / 1e3);
        assert_relative_eq!(sagging[..], moments[..], epsilon = 0.3);
    }
    let (span, tip) = (results.envelopes()[0].monitors[2], results.envelopes()[0].monitors[3]);
    assert_eq!(
        [span.least_in, tip.least_in].map(|case| &*results.cases()[case].name),
        ["LK1", "LK2"]
    );
}

/// The loads would crush the concrete, which a linear analysis must not notice.
#[test]
fn a_combination_on_concrete_is_a_stage_on_an_elastic_body() {
    let body = |material: &str| {
        format!(
            "mesh.patches = [{{ x = [0, 2000], y = [0, 400], size = 200 }}]
            materials.c = {{ {material}, modulus = 3e4, poisson_ratio = 0.2 }}
            materials.s = {{ type = 'elastic', modulus = 2e5, poisson_ratio = 0 }}
            parts = [{{ type = 'plane_stress', thickness = 200, material = 'c' }}]
            reinforcement = [{{ type = 'bar', points = [[0, 50], [2000, 90]], area = 900, material = 's' }}]
            supports = [{{ nodes = {{ x = 0 }}, fixed = ['x', 'y'] }}, {{ sides = {{ y = 0 }}, bedding = 0.5 }}]\n"
        )
    };
    let press = |p: f64| format!("{{ type = 'pressure', sides = {{ y = 400 }}, value = {p} }}");
    let pull = |u: f64| {
        format!("{{ type = 'displacement', plate = {{ x = 2000 }}, direction = 'y', value = {u} }}")
    };
    let cases = format!(
        "load_cases = [{{ name = 'a', loads = [{}] }}, {{ name = 'b', loads = [{}] }}]
        combinations = [{{ name = 'c', factors = {{ a = 1.5, b = -2 }} }}]",
        press(20.0),
        pull(30.0)
    );
    let linear =
        solved(&(body("type = 'concrete', mean_strength = 30") + &cases)).snapshot(2).unwrap();
    let stage = format!("stages = [{{ loads = [{}, {}] }}]", press(30.0), pull(-60.0));
    let file =
        ModelFile::parse(&format!("format = 1\n{}{stage}", body("type = 'elastic'"))).unwrap();
    let direct = file.model().run().unwrap();
    let direct = direct.last_snapshot();
    assert_relative_eq!(linear.displacements[..], direct.displacements[..], epsilon = 1e-7);
    assert_relative_eq!(linear.reactions[..], direct.reactions[..], epsilon = 1e-2);
    assert_eq!(linear.points().count(), direct.points().count());
    for (linear, direct) in linear.points().zip(direct.points()) {
        assert_relative_eq!(linear.stress, direct.stress, epsilon = 1e-5);
    }
}
