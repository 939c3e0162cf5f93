//! Bars that slip, and beams strengthened with them.

use approx::assert_relative_eq;
use ferrocrete::{io::ModelFile, prelude::*};
use ferrocrete_tests::{Outcome, bond, example};

#[test]
fn a_pull_out_follows_the_differential_equation_at_any_angle() -> Outcome {
    for shape in [CellShape::Quad4, CellShape::Tri6, CellShape::Hex8, CellShape::Tet10] {
        for degrees in [0.0, 30.0] {
            let results = bond::pull_out_model(shape, degrees)?.run()?;
            assert_eq!((results.steps().len(), results.unconverged_steps()), (30, 0));
            let misfit = bond::misfit(&results)?;
            assert!(misfit < 0.01, "{shape} at {degrees} degrees is off by {misfit}");
            assert_eq!(results.failure_mode(), FailureMode::Debonding);
        }
    }
    Ok(())
}

/// The differential equation, for rigid concrete, gives 25266 N, and 13392 N at a slip of 5 mm.
#[test]
fn the_pull_out_bending_test_has_its_peak() -> Outcome {
    let results = example("pull-out.toml")?.model().run()?;
    assert_eq!((results.stop_reason(), results.unconverged_steps()), (&StopReason::Completed, 0));
    assert_relative_eq!(results.peak_load(), 25266.0, max_relative = 5e-3);
    assert!(bond::misfit(&results)? < 0.01);
    Ok(())
}

/// Statics: with no bond, the force of the jack is the force all along the bar.
#[test]
fn a_jack_gives_an_unbonded_bar_one_stress() -> Outcome {
    let unbonded = ("bond = \"epoxy\"\nbonded = [0, 80]", "bond = false\nanchored = \"start\"");
    let mut model = bond::varied("pull-out.toml", &[unbonded])?;
    let error = model.run().unwrap_err().to_string();
    assert!(error.contains("is anchored") || error.contains("has a node"), "{error}");

    let monitors = [("slip = [325,", "slip = [375,"), ("slip = [245,", "slip = [375,")];
    model = bond::varied("pull-out.toml", &[unbonded, monitors[0], monitors[1]])?;
    let jack = Load::force(Target::Slip(xy(375.0, 7.5)), X, 1e4);
    model.stages_mut()[0] = Stage::new("jack").with_load(jack);
    let results = model.run()?;
    for point in &results.last_snapshot().reinforcement[0] {
        assert_relative_eq!(point.stress[0], 1e4 / (1.39 * 9.34), max_relative = 1e-6);
    }
    Ok(())
}

#[test]
fn a_very_stiff_bond_gives_the_curve_of_perfect_bond() -> Outcome {
    let [perfect, stiff] = bond::perfect_and_stiff()?;
    assert_eq!((stiff.steps().len(), stiff.unconverged_steps()), (perfect.steps().len(), 0));
    assert!(perfect.last_snapshot().largest_crack_width() > 0.05);
    for (perfect, stiff) in perfect.steps().iter().zip(stiff.steps()) {
        assert_relative_eq!(stiff.load, perfect.load, max_relative = 0.01);
    }
    Ok(())
}

/// Model Code 2010, without its term for the cover, has cracks from one to two transfer lengths
/// apart: φ/(4 × 1.8 ρ) = 111 mm.
#[test]
fn a_tie_forms_separate_cracks_whose_spacing_settles() -> Outcome {
    let mut counts = Vec::new();
    for along in [38, 75, 150] {
        let results = bond::tie([along, 1])?;
        assert_eq!(
            (results.stop_reason(), results.unconverged_steps()),
            (&StopReason::Completed, 0)
        );
        let spacings = bond::crack_spacings(results.last_snapshot());
        assert!(spacings.iter().all(|spacing| (111.0..222.0).contains(spacing)), "{spacings:?}");
        counts.push(spacings.len());
    }
    assert!(counts.iter().all(|count| count.abs_diff(counts[2]) <= 1), "{counts:?}");
    Ok(())
}

#[test]
fn strengthened_beams_pass_their_peaks_and_the_plate_debonds() -> Outcome {
    for name in bond::STRENGTHENED_BEAMS {
        let results = example(&format!("frp/{name}.toml"))?.model().run()?;
        assert_eq!(
            (results.stop_reason(), results.unconverged_steps()),
            (&StopReason::PastPeak, 0),
            "{name}"
        );
        let has_debonded = results.failure_mode() == FailureMode::Debonding;
        assert_eq!(has_debonded, name == "flexure-plate", "{name}");
    }
    Ok(())
}

/// A bar of 980 mm in rigid concrete, pulled at its end.
fn pulled(bar: &str, section: &str, bond: &str, stage: &str) -> Outcome<Results> {
    let text = format!(
        "format = 1
        mesh.patches = [{{ x = [0, 1000], y = [0, 100], divisions = 1 }}]
        materials.rigid = {{ type = 'elastic', modulus = 30000, poisson_ratio = 0 }}
        materials.bar = {{ {bar} }}
        materials.bond = {{ type = 'bond', {bond} }}
        parts = [{{ type = 'plane_stress', thickness = 100, material = 'rigid' }}]
        supports = [{{ nodes = {{}}, fixed = ['x', 'y'] }}]
        [[reinforcement]]
        type = 'bar'
        points = [[10, 50], [990, 50]]
        material = 'bar'
        bond = 'bond'
        {section}
        [[stages]]
        {stage}
        loads = [{{ type = 'displacement', slip = [990, 50], direction = 'x', value = 2 }}]"
    );
    Ok(ModelFile::parse(&text)?.model().run()?)
}

const STEEL: &str = "type = 'steel', modulus = 2e5, yield_strength = 500";

/// A long bond anchors b √(2 Gf E t), whatever the shape of its curve.
#[test]
fn a_long_sheet_debonds_at_the_load_of_its_fracture_energy() -> Outcome {
    let sheet = "type = 'frp', modulus = 2.3e5, strength = 3500";
    let bond = "curve = 'bonded_sheet', tensile_strength = 3, width_ratio = 0.5";
    let results = pulled(sheet, "sheet = [0.167, 100]", bond, "to_failure = true")?;
    // Lu et al. (2005): Gf = 0.308 βw² √ft, and βw = 1 at this ratio of widths.
    let expected = 100.0 * (2.0 * 0.308 * 3f64.sqrt() * 2.3e5 * 0.167).sqrt();
    assert_relative_eq!(results.peak_load(), expected, max_relative = 0.02);
    assert_eq!(results.failure_mode(), FailureMode::Debonding);
    assert!(results.warnings().is_empty(), "{:?}", results.warnings());
    Ok(())
}

#[test]
fn a_pulled_bar_with_a_free_length_yields_at_its_strength() -> Outcome {
    let bond = "curve = 'model_code_2010', mean_strength = 30, rib_spacing = 8";
    let results = pulled(STEEL, "diameter = 10\nbonded = [0, 900]", bond, "")?;
    assert_relative_eq!(results.peak_load(), 500.0 * 78.54, max_relative = 1e-3);
    assert_eq!(results.failure_mode(), FailureMode::Yielding);
    Ok(())
}

#[test]
fn a_bond_strength_in_pascals_is_refused() {
    let bond = "curve = 'doerr', tensile_strength = 3e6, peak_slip = 0.06";
    let error = pulled(STEEL, "diameter = 16", bond, "").unwrap_err().to_string();
    assert!(error.contains("5.700e6") && error.contains("same units"), "{error}");
}
