//! Rigid bodies in buckling and at finite rotations.

use approx::assert_relative_eq;
use ferrocrete::prelude::Analysis;

use super::{last, linear, parse, root, run};

/// E I of a column of 0.3 by 0.3.
const STIFFNESS: f64 = 3e7 * 0.3 * 0.027 / 12.0;

/// A clamped column that is 6 high, of which the upper 2 are rigid, in each kind of element.
fn columns() -> Vec<String> {
    let member = "members = [{ points = [[0, 0], [0, 4], [0, 6]], divisions = 8 }]";
    let patch = "patches = [{ x = [-0.15, 0.15], y = [0, 6],";
    let beam = r#""elastic_beam", width = 0.3, height = 0.3"#;
    let all = r#""x", "y", "z", "rx", "ry", "rz""#;
    let flat = format!(r#"{patch} divisions = [2, 12], shape = "quad9" }}]"#);
    let solid =
        format!(r#"{patch} z = [-0.15, 0.15], divisions = [1, 12, 1], shape = "hex20" }}]"#);
    let kinds = [
        (member, beam, r#""x", "y", "rz""#),
        (member, &format!("{beam}, planar = false"), all),
        (&flat, r#""plane_stress", thickness = 0.3"#, r#""x", "y""#),
        (&flat, r#""shell", thickness = 0.3"#, all),
        (&solid, r#""solid""#, r#""x", "y", "z""#),
    ];
    let model = |(mesh, kind, held)| {
        format!(
            r#"mesh.{mesh}
            parts = [{{ type = {kind}, material = "e" }}]
            constraints = [{{ type = "rigid", nodes = {{ y = [4, 6] }} }}]
            supports = [{{ nodes = {{ y = 0 }}, fixed = [{held}] }}]"#
        )
    };
    kinds.map(model).into()
}

/// With P = k² E I, a column of length L under a rigid arm a buckles at k a tan(k L) = 1
/// (Timoshenko and Gere 1961, from the differential equation).
#[test]
fn a_rigid_arm_lowers_the_buckling_load() {
    let k = root(|k| 2.0 * k * (4.0 * k).tan() - 1.0, 0.0, 0.39);
    for (index, column) in columns().iter().enumerate() {
        let results = linear(&format!(
            r#"{column}
            load_cases = [{{ name = "a", loads = [{{ type = "force", point = [0, 6, 0], direction = "y", value = -1 }}] }}]
            buckling = [{{ case = "a" }}]"#
        ));
        // Only the beams have no shear strain.
        let tolerance = if index < 2 { 1e-5 } else { 4e-3 };
        let found = results.buckling()[0].modes[0].value;
        assert_relative_eq!(found, k * k * STIFFNESS, max_relative = tolerance);
        assert!(results.warnings().is_empty(), "{:?}", results.warnings());
    }
}

/// The same equation with a side load H at the tip gives its sway as
/// H / P ((tan k L + k a) / (k (1 − k a tan k L)) − L − a).
#[test]
fn a_rigid_arm_adds_to_second_order_moments() {
    let k = (700.0 / STIFFNESS).sqrt();
    let tangent = (4.0 * k).tan();
    let sway = 5.0 / 700.0 * ((tangent + 2.0 * k) / (k * (1.0 - 2.0 * k * tangent)) - 6.0);
    for column in columns() {
        let foot =
            if column.contains("shell") || column.contains("beam") { "nodes" } else { "plate" };
        let results = run(&format!(
            r#"large_displacements = true
            {column}
            solver.steps = 4
            stages = [
                {{ loads = [{{ type = "force", point = [0, 6, 0], direction = "y", value = -700 }}] }},
                {{ loads = [{{ type = "force", point = [0, 6, 0], direction = "x", value = 5 }}] }},
            ]
            monitors = [
                {{ name = "u", type = "displacement", point = [0, 6, 0], direction = "x" }},
                {{ name = "M", type = "reaction", {foot} = {{ y = 0 }}, direction = "rz" }},
            ]"#
        ));
        assert_relative_eq!(last(&results)[0], sway, max_relative = 6e-3);
        if !column.contains("shell") {
            assert_relative_eq!(last(&results)[1], 30.0 + 700.0 * sway, max_relative = 6e-3);
        }
    }
}

/// A rigid post that is 2 high, on a pin with a spring of 100 for each radian.
fn posts(rest: &str) -> [String; 2] {
    let beam = r#"mesh.members = [{ points = [[0, 0], [0, 2]], divisions = 2 }]
        parts = [{ type = "elastic_beam", width = 0.3, height = 0.3, material = "e" }]"#;
    let plane = r#"mesh.patches = [{ x = [-0.2, 0.2], y = [0, 2], divisions = [2, 4] }]
        parts = [{ type = "plane_stress", thickness = 0.3, material = "e" }]"#;
    [beam, plane].map(|post| {
        format!(
            r#"large_displacements = true
            {post}
            constraints = [{{ type = "rigid", nodes = {{ y = [0, 2] }} }}]
            supports = [{{ point = [0, 0], fixed = ["x", "y"] }}, {{ point = [0, 0], direction = "rz", stiffness = 100 }}]
            monitors = [
                {{ name = "turn", type = "displacement", point = [0, 1], direction = "rz" }},
                {{ name = "u", type = "displacement", point = [0, 2], direction = "x" }},
                {{ name = "v", type = "displacement", point = [0, 2], direction = "y" }},
                {{ name = "H", type = "reaction", point = [0, 0], direction = "x" }},
                {{ name = "M", type = "reaction", point = [0, 0], direction = "rz" }},
            ]
            {rest}"#
        )
    })
}

/// Statics: k θ = M + P a sin θ + H a cos θ.
#[test]
fn a_post_on_a_spring_turns_past_the_horizontal() {
    let angle =
        root(|angle| 100.0 * angle - 160.0 - 60.0 * angle.sin() - 40.0 * angle.cos(), 1.0, 3.0);
    for scheme in ["", r#", scheme = "newton""#] {
        let stage = format!(
            r#"solver = {{ steps = 20, tolerance = 1e-8{scheme} }}
            stages = [{{ loads = [
                {{ type = "force", point = [0, 2], direction = "y", value = -30 }},
                {{ type = "force", point = [0, 2], direction = "rz", value = -160 }},
                {{ type = "force", point = [0, 2], direction = "x", value = 20 }},
            ] }}]"#
        );
        for post in posts(&stage) {
            let results = run(&post);
            let exact = [-angle, 2.0 * angle.sin(), 2.0 * angle.cos() - 2.0, -20.0, 100.0 * angle];
            assert_relative_eq!(last(&results), &exact[..], max_relative = 1e-6);
            // So few iterations need the exact tangent.
            assert!(
                scheme.is_empty() || results.iterations() <= 5 * 20,
                "{}",
                results.iterations()
            );
        }
    }
}

/// Statics: the tip is at a sin θ, and its force is k θ / (a cos θ).
#[test]
fn a_post_follows_the_displacement_or_the_control_of_its_tip() {
    let load = |kind| {
        format!(r#"loads = [{{ type = "{kind}", point = [0, 2], direction = "x", value = 1.6 }}]"#)
    };
    for stage in [load("displacement"), format!("to_displacement = 1.6, {}", load("force"))] {
        let rest = format!("solver = {{ steps = 8, tolerance = 1e-8 }}\nstages = [{{ {stage} }}]");
        for post in posts(&rest) {
            let results = run(&post);
            assert_relative_eq!(last(&results)[1], 1.6, max_relative = 1e-9);
            for step in results.steps() {
                let angle = (step.displacement / 2.0).asin();
                assert_relative_eq!(step.load, 50.0 * angle / angle.cos(), max_relative = 1e-6);
                assert_relative_eq!(step.monitors[3], -step.load, max_relative = 1e-6);
            }
        }
    }
}

#[test]
fn a_turned_post_resumes_to_the_bit() {
    let stages = r#"solver = { steps = 4 }
        stages = [
            { loads = [{ type = "displacement", point = [0, 2], direction = "x", value = 1 }] },
            { loads = [{ type = "displacement", point = [0, 2], direction = "x", value = 0.6 }] },
        ]"#;
    for post in posts(stages) {
        let (file, whole) = (parse(&post), run(&post));
        for stop in [2, 4, 6] {
            let mut first = Analysis::new(file.model()).unwrap();
            (0..stop).for_each(|_| assert!(first.step().is_some()));
            let mut second = Analysis::resume(file.model(), &first.checkpoint().unwrap()).unwrap();
            while second.step().is_some() {}
            assert_eq!(second.steps(), whole.steps());
        }
    }
}

/// Two rigid links of length 1, pinned to each other, between a pin and a roller. With a spring k
/// across the joint they buckle at P = k L / 2, and then carry P = k L cos θ / 2 (statics).
#[test]
fn a_chain_of_links_buckles_and_folds() {
    let chain = |rise: f64| {
        format!(
            r#"mesh.members = [{{ points = [[0, 0], [1, {rise}], [2, 0]], divisions = 1 }}]
            parts = [{{ type = "truss", area = 0.01, material = "e" }}]
            constraints = [{{ type = "rigid", nodes = {{ x = [0, 1] }} }}, {{ type = "rigid", nodes = {{ x = [1, 2] }} }}]
            supports = [
                {{ point = [0, 0], fixed = ["x", "y"] }}, {{ point = [2, 0], fixed = "y" }},
                {{ point = [1, {rise}], direction = "y", stiffness = 80 }},
            ]"#
        )
    };
    let push = r#"loads = [{ type = "force", point = [2, 0], direction = "x", value = -1 }]"#;
    let case = format!(
        r#"load_cases = [{{ name = "a", {push} }}]
        buckling = [{{ case = "a" }}]"#
    );
    let buckled = linear(&format!("{}\n{case}", chain(0.0)));
    assert_relative_eq!(buckled.buckling()[0].modes[0].value, 40.0, max_relative = 1e-6);

    let results = run(&format!(
        r#"large_displacements = true
        {}
        solver = {{ steps = 20, tolerance = 1e-8, peak_rule = false }}
        stages = [{{ to_displacement = 1, {push} }}]"#,
        chain(0.1)
    ));
    assert_relative_eq!(results.steps().last().unwrap().displacement, 1.0, max_relative = 1e-9);
    for step in results.steps() {
        let reach = 1.0 - step.displacement / 2.0;
        let rise = (1.01 - reach * reach).sqrt();
        assert_relative_eq!(step.load, 40.0 * (rise - 0.1) * reach / rise, max_relative = 1e-5);
    }
}

/// A bracket in space bends and twists its column by about a radian. The reference is a bracket
/// of beams that are 10⁴ times as stiff.
#[test]
fn a_rigid_bracket_in_space_moves_as_a_very_stiff_one() {
    let bracket = |modulus: f64, constraints: &str| {
        run(&format!(
            r#"large_displacements = true
            materials.stiff = {{ type = "elastic", modulus = {modulus}, poisson_ratio = 0 }}
            mesh.members = [
                {{ name = "column", points = [[0, 0, 0], [0, 4, 0]], divisions = 8 }},
                {{ name = "bracket", points = [[0, 4, 0], [1, 4.5, 0], [1, 5, 1]], divisions = 1 }},
            ]
            parts = [
                {{ type = "elastic_beam", cells = "column", width = 0.1, height = 0.12, material = "e" }},
                {{ type = "elastic_beam", cells = "bracket", width = 0.1, height = 0.1, material = "stiff" }},
            ]
            {constraints}
            supports = [{{ point = [0, 0, 0], fixed = ["x", "y", "z", "rx", "ry", "rz"] }}]
            solver = {{ steps = 20, tolerance = 1e-5, scheme = "newton" }}
            stages = [{{ loads = [{{ type = "force", point = [1, 5, 1], direction = [1, -1, -1], value = 40 }}] }}]"#
        ))
    };
    let rigid = bracket(3e7, r#"constraints = [{ type = "rigid", nodes = { y = [4, 5] } }]"#);
    let stiff = bracket(3e11, "");
    let [own, other] = [&rigid, &stiff].map(|results| results.last_snapshot());
    assert!(own.rotations[10].norm() > 0.7, "{}", own.rotations[10]);
    assert_relative_eq!(own.displacements[10], other.displacements[10], max_relative = 1e-3);
    assert!(rigid.iterations() <= 7 * 20, "{}", rigid.iterations());
}

/// An end moment bends a cantilever into an arc with the end rotation M L / (E I). A rigid end
/// that kept to small rotations would be stretched by 14 %.
#[test]
fn rigid_faces_and_plates_keep_their_size_at_half_a_radian() {
    let strip = r#"mesh.patches = [{ x = [0, 4], y = [-0.02, 0.02], divisions = [20, 1], shape = "quad8" }]
        parts = [{ type = "plane_stress", thickness = 1, material = "e" }]
        supports = [{ nodes = { x = 0 }, fixed = ["x", "y"] }]
        large_displacements = true
        solver = { steps = 10, tolerance = 1e-5, scheme = "newton" }"#;
    let moment = r#"type = "force", direction = "rz", value = 20"#;
    let idle = r#"type = "force", direction = "y", value = 1e-9"#;
    let (face, plate) = ("nodes = { x = 4 }", r#"plate = { x = 4 }, bearing = "rigid""#);
    for end in [
        format!(
            r#"constraints = [{{ type = "rigid", {face} }}]
            stages = [{{ loads = [{{ {moment}, {face} }}] }}]"#
        ),
        format!("stages = [{{ loads = [{{ {moment}, {plate} }}, {{ {idle}, {plate} }}] }}]"),
        format!("stages = [{{ loads = [{{ {moment}, plate = {{ x = 4 }} }}] }}]"),
    ] {
        let results = run(&format!(
            r#"{strip}
            {end}
            monitors = [
                {{ name = "top", type = "displacement", point = [4, 0.02], direction = "y" }},
                {{ name = "bottom", type = "displacement", point = [4, -0.02], direction = "y" }},
            ]"#
        ));
        let &[top, bottom] = last(&results) else { panic!() };
        assert_relative_eq!(top - bottom + 0.04, 0.04 * 0.5f64.cos(), max_relative = 2e-3);
        assert_relative_eq!((top + bottom) / 2.0, 8.0 * (1.0 - 0.5f64.cos()), max_relative = 3e-3);
    }
}

/// A cantilever of 4 with a rigid arm of 2, whose tip rests on a prop. By the force method, a load
/// P at the joint gives the prop P (L³/3 + a L²/2) / (L³/3 + a L² + a² L) = P · 7/13.
#[test]
fn a_prop_under_a_rigid_arm_shows_its_own_force() {
    let load = r#"loads = [{ type = "force", point = [4, 0], direction = "y", value = -13 }]"#;
    for (prop, tolerance) in
        [(r#"fixed = "y""#, 1e-9), (r#"direction = "y", stiffness = 1e9"#, 1e-5)]
    {
        let model = format!(
            r#"mesh.members = [{{ points = [[0, 0], [4, 0], [6, 0]], divisions = 2 }}]
            parts = [{{ type = "elastic_beam", width = 0.3, height = 0.3, material = "e" }}]
            constraints = [{{ type = "rigid", nodes = {{ x = [4, 6] }} }}]
            supports = [{{ point = [0, 0], fixed = ["x", "y", "rz"] }}, {{ point = [6, 0], {prop} }}]
            monitors = [{{ name = "R", type = "reaction", point = [6, 0], direction = "y" }}]"#
        );
        let staged = run(&format!("{model}\nstages = [{{ {load} }}]"));
        let cases = linear(&format!("{model}\nload_cases = [{{ name = \"a\", {load} }}]"));
        assert_relative_eq!(last(&staged)[0], 7.0, max_relative = tolerance);
        assert_relative_eq!(cases.cases()[0].monitors[0], 7.0, max_relative = tolerance);
    }
}

/// Without its prop the post is where statics puts it: k θ = H a cos θ.
#[test]
fn a_turned_post_loses_its_prop() {
    let stages = r#"solver = { steps = 5, tolerance = 1e-8 }
        stages = [
            { loads = [{ type = "displacement", point = [0, 2], direction = "x", value = 1.6 }] },
            { loads = [{ type = "force", point = [0, 2], direction = "x", value = 30 }, { type = "force", point = [0, 1], direction = "x", value = 20 }] },
            { release_displacements = true },
        ]"#;
    let angle = root(|angle| 100.0 * angle - 80.0 * angle.cos(), 0.0, 1.0);
    for post in posts(stages) {
        let results = parse(&post).model().run().unwrap();
        assert_relative_eq!(last(&results)[0], -angle, max_relative = 1e-6);
    }
}

#[test]
fn what_cannot_follow_a_rotation_is_told() {
    let stage = r#"stages = [{ loads = [{ type = "force", point = [0, 2], direction = "x", value = 1 }] }]"#;
    let [post, _] = posts(stage);
    let warning = |text: String| Analysis::new(parse(&text).model()).unwrap().warnings().join("\n");
    let held = post.replace("supports = [", r#"supports = [{ point = [0, 2], fixed = "y" }, "#);
    assert!(
        warning(held).contains("constraint 1: its rigid body is held so that it can turn only")
    );
    let lever = r#"{ type = "linear", terms = [
        { factor = 1, point = [0, 2], direction = "x" }, { factor = 2, point = [0, 0], direction = "rz" }] }"#;
    let linear = post.replace(r#"{ type = "rigid", nodes = { y = [0, 2] } }"#, lever);
    assert!(warning(linear).contains("constraint 1: it ties a rotation to a displacement"));
}
