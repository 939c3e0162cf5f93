//! Fibre beams against tests, published analyses, and themselves on other meshes and in other units.

use approx::assert_relative_eq;
use ferrocrete::io::Report;
use ferrocrete::prelude::*;
use ferrocrete_tests::example;
use ferrocrete_tests::frames::{
    COUNTS, assessment::Member, cantilever, falls_below, last_stage, spread,
};

use super::{in_equilibrium, run};

/// Vecchio and Emara (1992) measured about 330 kN, in a flexural mechanism.
#[test]
fn the_frame_of_vecchio_and_emara_passes_its_peak() {
    let file = example("frame.toml").unwrap();
    let results = in_equilibrium(file.model().run().unwrap());
    assert_relative_eq!(results.peak_load(), 330e3, max_relative = 0.1);
    assert!(results.has_failed());
    assert_eq!(results.failure_mode(), FailureMode::Flexure);
    let page = Report::new().to_html(&results, file.notes());
    assert!(page.contains("<h3>Mz (kN m)</h3>") && !page.contains("<h3>My"));
}

#[test]
fn a_softening_cantilever_does_not_depend_on_its_elements() {
    let curves = COUNTS.map(|count| last_stage(&in_equilibrium(cantilever(count, &[]).unwrap())));
    assert!(curves.iter().all(|curve| falls_below(curve, 0.7).is_some()), "it must soften");
    assert!(spread(&curves, 0.7) < 0.05, "{}", spread(&curves, 0.7));
}

/// A column of 3 m, 600 × 400, whose concrete takes no tension, in units of so many N and mm.
fn column(force: f64, length: f64, formulation: &str) -> Results {
    let (mm, mpa) = (1.0 / length, length * length / force);
    let (top, bar, area) = (3000.0 * mm, 250.0 * mm, 1000.0 * mm * mm);
    run(&format!(
        r#"mesh.members = [{{ points = [[0, 0], [0, {top}]], divisions = 3 }}]
        materials.m = {{ type = "elastic", modulus = {}, poisson_ratio = 0.2 }}
        parts = [{{ type = "fibre_beam", formulation = "{formulation}", section = "s", material = "m" }}]
        supports = [{{ point = [0, 0], fixed = ["x", "y", "rz"] }}]
        stages = [
            {{ loads = [{{ type = "force", point = [0, {top}], direction = "y", value = {} }}], solver.steps = 1 }},
            {{ loads = [{{ type = "displacement", point = [0, {top}], direction = "x", value = {} }}], solver.steps = 10 }},
        ]
        monitors = [{{ name = "top", type = "displacement", point = [0, {top}], direction = "y" }}]
        [sections.s]
        materials.c = {{ type = "design_concrete", design_strength = {} }}
        materials.s = {{ type = "steel", modulus = {}, yield_stress = {} }}
        regions = [{{ type = "rectangle", width = {}, height = {}, material = "c" }}]
        bars = [{{ at = [0, -{bar}], to = [0, {bar}], number = 2, area = {area}, material = "s" }}]"#,
        30e3 * mpa,
        -100.0 / force,
        20.0 * mm,
        30.0 * mpa,
        200e3 * mpa,
        500.0 * mpa,
        400.0 * mm,
        600.0 * mm
    ))
}

#[test]
fn a_column_with_no_tensile_strength_starts_from_zero_alike_in_any_units() {
    for formulation in ["force", "displacement"] {
        let (millimetres, metres) = (column(1.0, 1.0, formulation), column(1e3, 1e3, formulation));
        // The parabola starts at the slope 2 fc / 0.002.
        let shortening = 100.0 * 3000.0 / (30e3 * 240e3 + 200e3 * 2000.0);
        assert_relative_eq!(millimetres.steps()[0].monitors[0], -shortening, max_relative = 1e-3);
        assert_eq!(millimetres.steps().len(), metres.steps().len());
        for (a, b) in millimetres.steps().iter().zip(metres.steps()) {
            assert_relative_eq!(a.load, 1e3 * b.load, max_relative = 1e-6);
            assert_relative_eq!(a.monitors[0], 1e3 * b.monitors[0], max_relative = 1e-6);
            assert_eq!(a.iterations, b.iterations);
        }
    }
}

/// The deflections, moments and hand checks of Larsen (2015).
#[test]
fn linear_levels_agree_with_larsen() {
    for (member, level, monitors, shear, tolerance) in [
        (Member::Bn50, 1, &[4.79][..], 210.5, 0.01),
        (Member::Bn50, 2, &[5.43], 210.5, 0.01),
        (Member::Tunnel, 1, &[16.2, 2000e6, 1250e3], 234.9, 0.03),
        (Member::Tunnel, 2, &[13.2 / 2.0, 1740e6, 1250e3], 234.9, 0.03),
    ] {
        let results = in_equilibrium(member.run(level).unwrap());
        for (ours, published) in results.steps()[0].monitors.iter().zip(monitors) {
            assert_relative_eq!(ours.abs(), published, max_relative = tolerance);
        }
        assert_relative_eq!(member.checks(&results).unwrap().shear, shear, max_relative = 0.01);
    }
}

/// Beam BN50 yields near its bending resistance by hand, and Larsen's box yields at 439 kN/m².
/// Both are far above the loads at which they failed in shear.
#[test]
fn fibre_beams_yield_where_bending_theory_says() {
    for (member, expected) in [(Member::Bn50, 330.0), (Member::Tunnel, 439.0)] {
        let (first_yield, results) = member.run_to_failure(3).unwrap();
        in_equilibrium(results);
        assert_relative_eq!(first_yield.unwrap(), expected, max_relative = 0.1);
    }
}

/// Both specimens failed in shear, and so did Larsen's models with this concrete.
#[test]
fn plane_stress_with_fixed_cracks_finds_the_shear_failures() {
    let mode = in_equilibrium(Member::Bn50.run(4).unwrap()).failure_mode();
    assert!(matches!(mode, FailureMode::DiagonalTension | FailureMode::ShearCompression), "{mode}");
    // After its first diagonal crack, round-off decides the box's peak to a tenth, and whether a bar
    // yields where it crosses that crack. It always fails well short of Larsen's yield in bending.
    let tunnel = in_equilibrium(Member::Tunnel.run(4).unwrap());
    let peak = Member::Tunnel.load(tunnel.peak_load());
    assert!(tunnel.has_failed() && peak < 0.9 * 439.0, "{peak}");
}
