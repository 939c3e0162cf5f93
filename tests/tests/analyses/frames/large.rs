//! Large displacements against closed forms.

use std::f64::consts::{PI, TAU};

use approx::assert_relative_eq;

use super::run;

/// With Green's strain the apex of two bars of length L, at the height z, carries
/// P = E A (h² − z²) z / L³.
#[test]
fn a_shallow_truss_snaps_through() {
    let results = run(r#"
        large_displacements = true
        mesh.members = [{ points = [[0, 0], [1000, 50], [2000, 0]], divisions = 1 }]
        materials.m = { type = "elastic", modulus = 2e5, poisson_ratio = 0 }
        parts = [{ type = "truss", area = 100, material = "m" }]
        supports = [{ nodes = { y = 0 }, fixed = ["x", "y"] }]
        solver = { steps = 24, tolerance = 1e-8, peak_rule = false }
        stages = [{ to_displacement = 120, loads = [{ type = "force", point = [1000, 50], direction = "y", value = -1 }] }]"#);
    assert_eq!(results.steps().len(), 24);
    for step in results.steps() {
        let z = 50.0 - step.displacement;
        assert_relative_eq!(
            step.load,
            2e7 * (2500.0 - z * z) * z / 1000f64.hypot(50.0).powi(3),
            epsilon = 1e-3
        );
    }
}

/// The tip's deflection and shortening over the length, at q L³ / (E I) = 1, 2, 5 and 10, from
/// the inextensible elastica θ″ = −K (1 − s) cos θ.
const ELASTICA: [(usize, f64, f64); 4] =
    [(1, 0.12347, 0.00875), (2, 0.23851, 0.03311), (5, 0.49585, 0.15330), (10, 0.70020, 0.34365)];

#[test]
fn a_heavy_cantilever_follows_the_elastica() {
    let member = "members = [{ points = [[0, 0], [1000, 0]], divisions = 10 }]";
    let beam = r#""elastic_beam", width = 20, height = 20"#;
    let strip = "patches = [{ x = [0, 1000], y = [-10, 10],";
    let (plane, solid) = (
        format!(r#"{strip} divisions = [20, 1], shape = "quad8" }}]"#),
        format!(r#"{strip} z = [-10, 10], divisions = [20, 1, 1], shape = "hex20" }}]"#),
    );
    let in_space = format!("{beam}, planar = false");
    let newton = r#", scheme = "newton""#;
    for (mesh, kind, held, down, scheme) in [
        (member, beam, r#""x", "y", "rz""#, "[0, -1, 0]", ""),
        (member, beam, r#""x", "y", "rz""#, "[0, -1, 0]", newton),
        (member, &in_space, r#""x", "y", "z", "rx", "ry", "rz""#, "[0, -0.6, 0.8]", newton),
        (&plane, r#""plane_stress", thickness = 20"#, r#""x", "y""#, "[0, -1, 0]", ""),
        (&solid, r#""solid""#, r#""x", "y", "z""#, "[0, -1, 0]", newton),
    ] {
        let results = run(&format!(
            r#"large_displacements = true
            mesh.{mesh}
            materials.m = {{ type = "elastic", modulus = 30000, poisson_ratio = 0, density = 0.01 }}
            parts = [{{ type = {kind}, material = "m" }}]
            supports = [{{ nodes = {{ x = 0 }}, fixed = [{held}] }}]
            solver = {{ steps = 20, tolerance = 1e-6{scheme} }}
            stages = [{{ loads = [{{ type = "gravity", value = {down} }}] }}]
            monitors = [
                {{ name = "deflection", type = "displacement", nodes = {{ x = 1000 }}, direction = {down} }},
                {{ name = "shortening", type = "displacement", nodes = {{ x = 1000 }}, direction = [-1, 0, 0] }},
            ]"#
        ));
        for (load, deflection, shortening) in ELASTICA {
            let step = results
                .steps()
                .iter()
                .find(|s| (10.0 * s.factor - load as f64).abs() < 1e-9)
                .unwrap();
            assert_relative_eq!(step.monitors[0], 1000.0 * deflection, max_relative = 0.01);
            assert_relative_eq!(step.monitors[1], 1000.0 * shortening, max_relative = 0.02);
        }
        // Six digits in so few iterations need the exact tangent.
        assert!(
            scheme.is_empty() || results.iterations() <= 6 * 20,
            "{kind}: {}",
            results.iterations()
        );
    }
}

/// A cantilever of length 10 with E I = 1000 in its weaker plane, and the rest of a file.
fn cantilever(part: &str, held: &str, rest: &str) -> String {
    format!(
        r#"large_displacements = true
        mesh.members = [{{ points = [[0, 0], [10, 0]], divisions = 8 }}]
        materials.m = {{ type = "elastic", modulus = 1000, poisson_ratio = 0 }}
        parts = [{{ type = "elastic_beam", area = 1e4, material = "m", {part} }}]
        supports = [{{ nodes = {{ x = 0 }}, fixed = [{held}] }}]
        {rest}"#
    )
}

#[test]
fn an_end_moment_of_2_pi_ei_over_l_closes_a_circle() {
    let stage = format!(
        r#"stages = [{{ loads = [{{ type = "force", point = [10, 0], direction = "rz", value = {} }}] }}]
        solver = {{ steps = 40, tolerance = 1e-6, scheme = "newton" }}"#,
        100.0 * TAU
    );
    let results = run(&cantilever("inertia_z = 1", r#""x", "y", "rz""#, &stage));
    assert_relative_eq!(results.last_snapshot().displacements[8].x, -10.0, max_relative = 1e-4);
    assert_relative_eq!(results.last_snapshot().rotations[8].z, TAU, max_relative = 1e-4);
}

/// Southwell's plot gives the buckling load from the growth of a small disturbance: the inverse of
/// that growth is linear in 1 / P in a column, and in 1 / P² in a beam that tips, and vanishes there.
/// The loads are π² E I / (4 L²), and Prandtl's 4.013 √(E I G J) / L².
#[test]
fn columns_and_deep_beams_near_buckling_amplify_a_disturbance() {
    let share: f64 = 0.95;
    for (direction, critical, power) in [("x", PI * PI * 2.5, 1), ("y", 4.013 * 10.0, 2)] {
        let stages = format!(
            r#"solver = {{ steps = 19, tolerance = 1e-9, scheme = "newton" }}
            monitors = [{{ name = "sway", type = "displacement", point = [10, 0], direction = "z" }}]
            stages = [
                {{ loads = [{{ type = "force", point = [10, 0], direction = "z", value = 1e-3 }}] }},
                {{ loads = [{{ type = "force", point = [10, 0], direction = "{direction}", value = {} }}] }},
            ]"#,
            -share * critical
        );
        let part = "planar = false, inertia_y = 1, inertia_z = 1e4, torsion_constant = 2";
        let text = cantilever(part, r#""x", "y", "z", "rx", "ry", "rz""#, &stages);
        let results = run(&text.replace("divisions = 8", "divisions = 16"));
        let [(x0, y0), (x1, y1)] = [2, 1].map(|back| {
            let step = &results.steps()[results.steps().len() - back];
            (step.load.powi(-power), 1.0 / (step.monitors[0] - 1e-3 / 3.0))
        });
        let buckling = (x0 - y0 * (x1 - x0) / (y1 - y0)).powf(-1.0 / f64::from(power));
        assert_relative_eq!(buckling, critical, max_relative = 0.005);
    }
}

/// A beam-column has the moment H tan(kL) / k at its foot, with k² = P / EI. H is a 140th of P, and
/// so only seven times the default tolerance.
#[test]
fn a_small_force_sways_a_column_rightly_on_the_default_tolerance() {
    let results = run(r#"
        large_displacements = true
        materials.e = { type = "elastic", modulus = 30e3, poisson_ratio = 0.2 }
        mesh.members = [{ points = [[0, 0], [0, 6000]], divisions = 8 }]
        parts = [{ type = "elastic_beam", width = 300, height = 300, material = "e" }]
        supports = [{ point = [0, 0], fixed = ["x", "y", "rz"] }]
        monitors = [{ name = "M", type = "reaction", point = [0, 0], direction = "rz" }]
        solver.steps = 10
        stages = [{ loads = [
            { type = "force", point = [0, 6000], direction = "y", value = -700e3 },
            { type = "force", point = [0, 6000], direction = "x", value = 5e3 },
        ] }]"#);
    let k = f64::sqrt(700e3 / (30e3 * 300f64.powi(4) / 12.0));
    let moment = 5e3 * (k * 6000.0).tan() / k;
    assert_relative_eq!(results.monitor("M").unwrap(), moment, max_relative = 5e-3);
}
