//! Every law in every solid, the keys of model files that solids brought, the caisson and P1.

mod large;
#[path = "../../../crates/ferrocrete/examples/caisson/sector.rs"]
mod sector;

use approx::assert_relative_eq;
use ferrocrete::{io::ModelFile, prelude::*};

const ELASTIC: &str = "type = 'elastic', modulus = 30000, poisson_ratio = 0";

const SOLIDS: [(&str, bool); 8] = [
    ("tet4", false),
    ("tet10", false),
    ("wedge6", false),
    ("wedge15", false),
    ("hex8", false),
    ("hex8", true),
    ("hex20", false),
    ("hex27", false),
];

/// A cube of 100 mm that is held on its face y = 0, and in z along one edge.
fn cube_model(shape: &str, is_enhanced: bool, material: &str, rest: &str) -> Model {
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
    ModelFile::parse(&text).unwrap_or_else(|error| panic!("{error}")).model().clone()
}

/// Its results, which must be complete.
fn cube(shape: &str, is_enhanced: bool, material: &str, rest: &str) -> Results {
    let results = cube_model(shape, is_enhanced, material, rest)
        .run()
        .unwrap_or_else(|error| panic!("{shape}, {material}: {error}"));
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
    let orthotropic = "type = 'orthotropic', moduli = [20000, 9000, 8000], \
        poisson_ratios = [0.2, 0.1, 0.1], shear_moduli = [4000, 3000, 5000]";
    laws.push((orthotropic.into(), 0.01, 2.0));
    let von_mises = "type = 'plasticity', modulus = 30000, poisson_ratio = 0.2, \
        surface = 'von_mises', hardening = { type = 'perfect', strength = 20 }";
    laws.push((von_mises.into(), 0.2, 20.0));
    // The first tooth stands a ripple of 0.01 above the curve.
    laws.push((concrete("saw_tooth_concrete") + ", ripple = 0.01", 0.0127, 1.92));
    for (shape, is_enhanced) in SOLIDS {
        for (law, movement, strength) in &laws {
            let solver = match law.contains("saw_tooth") {
                true => "{ strategy = 'sequentially_linear' }",
                false => "{ steps = 20 }",
            };
            let rest = format!(
                "solver = {solver}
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

/// With every node moved to a strain of 1e-4 along x, the steel along x adds Es As / (Ec Ac).
#[test]
fn layers_stirrups_and_grids_stiffen_every_solid() {
    let rest = "materials.steel = { type = 'steel', modulus = 200000, yield_strength = 500 }
        reinforcement = [
            { type = 'bar', points = [[0, 20, 15], [100, 20, 15]], area = 10, count = 3, spacing = [0, 0, 35], material = 'steel' },
            { type = 'stirrups', points = [[0, 10, 30], [100, 10, 30], [100, 90, 30], [0, 90, 30]], area = 5, count = 2, spacing = [0, 0, 45], material = 'steel' },
            { type = 'grid', points = [[0, 70, 0], [100, 70, 0], [100, 70, 100], [0, 70, 100]], direction = [1, 0, 0], area_per_width = 0.25, material = 'steel' },
        ]
        stages = [{ loads = [{ type = 'displacement', nodes = { x = 100 }, direction = 'x', value = 0.01 }] }]
        [[supports]]
        nodes = { x = 0 }
        fixed = 'x'";
    let steel = 3.0 * 10.0 + 2.0 * 2.0 * 5.0 + 0.25 * 100.0;
    for (shape, is_enhanced) in SOLIDS {
        let load = cube(shape, is_enhanced, ELASTIC, rest).peak_load();
        assert_relative_eq!(load, 1e-4 * (30_000.0 * 1e4 + 200_000.0 * steel), max_relative = 1e-8);
    }
}

#[test]
fn a_checkpoint_refuses_other_springs_and_constraints() {
    let rest = "stages = [{ loads = [{ type = 'pressure', sides = { x = 100 }, value = 1 }] }]
        constraints = [{ type = 'linear', terms = [
            { factor = 1, nodes = { x = 100, z = 0 }, direction = 'x' },
            { factor = -2, nodes = { x = 100, z = 100 }, direction = 'x' },
        ] }]
        [[supports]]
        sides = { x = 0 }
        bedding = 100
        [[supports]]
        nodes = { z = 100 }
        direction = 'x'
        stiffness = 5e4";
    let model = |rest: &str| cube_model("hex8", true, ELASTIC, rest);
    let mut analysis = Analysis::new(&model(rest)).unwrap();
    analysis.step().unwrap();
    let checkpoint = analysis.checkpoint().unwrap();
    assert!(Analysis::resume(&model(rest), &checkpoint).unwrap().snapshot() == analysis.snapshot());
    for (from, to, expected) in [
        ("bedding = 100", "bedding = 101", "springs"),
        ("stiffness = 5e4", "stiffness = 6e4", "springs"),
        ("nodes = { z = 100 }", "nodes = { z = 0 }", "springs"),
        ("factor = -2", "factor = -3", "constraints"),
    ] {
        let error = Analysis::resume(&model(&rest.replace(from, to)), &checkpoint).unwrap_err();
        assert!(error.to_string().contains(expected), "{to}: {error}");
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
fn the_coarse_caisson_cracks_in_equilibrium_and_sheds_tension_from_its_base() {
    let [linear, cracked] = [true, false].map(|is_linear| {
        sector::Sector::new(true).unwrap().model(is_linear).unwrap().run().unwrap()
    });
    // Statics: the topside, the shaft above, and 60 m of water on the three flat-sided strips.
    let sines = 2.0 * 13.5f64.to_radians().sin() + 3f64.to_radians().sin();
    let area = sines * (6000f64.powi(2) - 5400f64.powi(2)) / 2.0;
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
    assert!(sector::crack_count(cracked.last_snapshot()) > 10);
    let tension = |results: &Results| results.monitor("base slab, hoop force").unwrap();
    assert!((0.0..0.98 * tension(&linear)).contains(&tension(&cracked)));
}

/// CalculiX, Kratos and OpenSees agree on this deflection.
#[test]
fn the_cantilever_of_32000_bricks_deflects_as_in_other_programs() {
    let results = ferrocrete_tests::example("peers/p1.toml").unwrap().model().run().unwrap();
    assert_eq!(results.dofs(), 105_840);
    assert_relative_eq!(results.monitor("tip").unwrap(), -4.416_597_6, epsilon = 1e-7);
}
