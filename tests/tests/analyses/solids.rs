//! Every law in every solid, the keys of model files that solids brought, and the caisson.

#[path = "../../../crates/ferrocrete/examples/caisson/sector.rs"]
mod sector;

use approx::assert_relative_eq;
use ferrocrete::{io::ModelFile, prelude::*};

const ELASTIC: &str = "type = 'elastic', modulus = 30000, poisson_ratio = 0";

/// Analyses a cube of 100 mm that is held on its face y = 0, and in z along one edge.
fn cube(shape: &str, is_enhanced: bool, material: &str, rest: &str) -> Results {
    let text = format!(
        "format = 1
        mesh.patches = [{{ x = [0, 100], y = [0, 100], z = [0, 100], divisions = 1, shape = '{shape}' }}]
        materials.body = {{ {material} }}
        parts = [{{ type = 'solid', enhanced = {is_enhanced}, material = 'body' }}]
        {rest}
        [[supports]]
        nodes = {{ y = 0 }}
        fixed = 'y'
        [[supports]]
        nodes = {{ x = 0, z = 0 }}
        fixed = 'z'"
    );
    let file = ModelFile::parse(&text).unwrap_or_else(|error| panic!("{error}"));
    let results = file.model().run().unwrap_or_else(|error| panic!("{shape}, {material}: {error}"));
    assert!(results.stop_reason().is_success(), "{shape}, {material}: {}", results.stop_reason());
    results
}

/// A cube in uniaxial stress reaches the strength that its law was given.
#[test]
fn every_law_reaches_its_strength_in_every_solid() {
    let concrete = |name| {
        format!("type = '{name}', mean_strength = 30, tensile_strength = 1.92, modulus = 30000")
    };
    let cracking = [
        "concrete",
        "total_strain_crack",
        "multi_fixed_crack",
        "rankine",
        "rankine_drucker_prager",
        "rankine_von_mises",
        "rankine_mohr_coulomb",
        "ottosen",
    ];
    let mut laws = cracking.map(|name| (concrete(name), 0.0127, 1.92)).to_vec();
    laws.push(("type = 'kotsovos', compressive_strength = 30".into(), 0.0127, 1.92));
    laws.push((concrete("drucker_prager"), -0.3, 30.0));
    laws.push((ELASTIC.into(), 0.01, 3.0));
    let plain =
        ["tet4", "tet10", "wedge6", "wedge15", "hex8", "hex20", "hex27"].map(|s| (s, false));
    for (shape, is_enhanced) in plain.into_iter().chain([("hex8", true)]) {
        for (law, movement, strength) in &laws {
            let rest = format!(
                "solver.steps = 20
                stages = [{{ loads = [{{ type = 'displacement', nodes = {{ x = 100 }}, direction = 'x', value = {movement} }}] }}]
                [[supports]]
                nodes = {{ x = 0 }}
                fixed = 'x'"
            );
            let peak = cube(shape, is_enhanced, law, &rest).peak_load() / 1e4;
            assert!((peak / strength - 1.0).abs() < 0.02, "{shape}, {law}: {peak}");
        }
    }
}

/// Water up to the top pushes with 5000 N at a third of the height, on E A / L = 3e6 N/mm.
#[test]
fn springs_constraints_and_cuts_are_read() {
    let rest = |support: &str, constraint: &str| {
        format!(
            "stages = [{{ loads = [{{ type = 'hydrostatic', sides = {{ x = 100 }}, surface = [0, 0, 100], unit_weight = [0, 0, -0.01] }}] }}]
            constraints = [{constraint}]
            monitors = [
                {{ name = 'end', type = 'displacement', plate = {{ x = 100 }}, direction = 'x' }},
                {{ name = 'moment', type = 'resultant', point = [50, 50, 0], normal = [1, 0, 0], direction = 'ry' }},
            ]
            [[supports]]
            {support}"
        )
    };
    let (own, spring) = (-5000.0 / 3e6, -5000.0 / 1e6);
    let (fixed, eccentric) = ("nodes = { x = 0 }\nfixed = 'x'", -5000.0 * 100.0 / 3.0);
    let on_spring = "plate = { x = 0 }\nbearing = 'guided'\ndirection = 'x'\nstiffness = 1e6";
    let level = "{ type = 'linear', terms = [
        { factor = 2, nodes = { x = 100, z = 0 }, direction = 'x' },
        { factor = -2, nodes = { x = 100, z = 100 }, direction = 'x' },
    ] }";
    for (support, constraint, end, moment) in [
        (on_spring, "", own + spring, eccentric),
        ("sides = { x = 0 }\nbedding = 100", "", own + spring, eccentric),
        (fixed, "{ type = 'equal', nodes = { x = 100 }, direction = 'x' }", own, -5000.0 * 50.0),
        (fixed, level, own, -5000.0 * 50.0),
        (fixed, "{ type = 'rigid', nodes = { x = 100, z = 0 } }", own, eccentric),
    ] {
        let results = cube("hex8", true, ELASTIC, &rest(support, constraint));
        assert_relative_eq!(results.monitor("end").unwrap(), end, max_relative = 1e-7);
        assert_relative_eq!(results.monitor("moment").unwrap(), moment, max_relative = 1e-7);
    }
}

#[test]
fn the_coarse_caisson_cracks_in_equilibrium_and_sheds_force_from_its_rib() {
    let [linear, cracked] = [true, false].map(|is_linear| {
        let mut model = sector::Sector::new(true).unwrap().model(is_linear).unwrap();
        sector::section_forces().into_iter().for_each(|monitor| model.add_monitor(monitor));
        model.run().unwrap()
    });
    // Statics: the topside, the shaft above, and 60 m of water on the three flat-sided strips.
    let sines = 2.0 * 13f64.to_radians().sin() + 4f64.to_radians().sin();
    let area = sines * (6000f64.powi(2) - 5000f64.powi(2)) / 2.0;
    let above = sector::TOP_LOAD + 3.3e6 + 9.81e-6 * 60_000.0 * area;
    // The top nodes also carry half the buoyant weight of the bricks under them.
    let lumped = (2.5e-9 * 9810.0 - 9.81e-6) * area * 10_000.0 / 3.0 / 2.0;
    for results in [&linear, &cracked] {
        assert_eq!(
            (results.stop_reason(), results.unconverged_steps()),
            (&StopReason::Completed, 0)
        );
        let force = results.monitor("shaft, axial force").unwrap();
        assert_relative_eq!(-force, above + lumped, max_relative = 5e-3);
    }
    assert!(sector::crack_count(cracked.last_snapshot()) > 20);
    let shear = |results: &Results| results.monitor("rib, shear force").unwrap().abs();
    assert!(shear(&cracked) < shear(&linear));
}
