//! Every concrete model in whole members.

use std::fs;

use approx::assert_relative_eq;
use ferrocrete::{io::ModelFile, prelude::*};
use ferrocrete_tests::{
    Outcome,
    concrete_models::{fracture, highest, members, run_edited},
    repository,
};

#[test]
fn the_beams_differ_only_in_their_concrete() -> Outcome {
    let folder = repository("examples/materials");
    assert_eq!(fs::read_dir(&folder)?.count(), members::BEAMS.len());
    let first = fs::read_to_string(folder.join("total-strain.toml"))?;
    for name in &members::BEAMS[1..] {
        let text = fs::read_to_string(folder.join(format!("{name}.toml")))?;
        let changed: Vec<_> = text.lines().zip(first.lines()).filter(|(a, b)| a != b).collect();
        assert_eq!((changed.len(), text.lines().count()), (1, first.lines().count()), "{name}");
        assert!(changed[0].0.starts_with("concrete = "), "{name}");
    }
    Ok(())
}

/// The load of the beams by rigid plasticity, if their concrete holds this tensile stress.
fn capacity_with_tension(tension: f64) -> f64 {
    let (bars, width, height) = (402.0 * 540.0, 200.0, 300.0);
    let depth = (bars + tension * width * height) / ((30.0 + tension) * width);
    let concrete = tension * width * (height - depth);
    2.0 * (bars * (260.0 - depth / 2.0) + concrete * height / 2.0) / (1500.0 - 50.0)
}

#[test]
fn one_beam_stays_in_equilibrium_with_every_model() -> Outcome {
    for name in members::BEAMS {
        let results =
            run_edited(&format!("materials/{name}.toml"), &[("size = 50", "size = 100")])?;
        assert_eq!(results.unconverged_steps(), 0, "{name}");
        assert_eq!(results.stop_reason(), &StopReason::PastPeak, "{name}");
        let (by_hand, overstrength) = match name {
            // The cone alone has a tensile strength of 0.78 fc.
            "drucker-prager" => (capacity_with_tension(0.78 * 30.0), 1.15),
            // Its cracks keep a tenth of their shear stiffness, and lock three rows of elements.
            // No closed form gives that, so the bound is concrete that keeps its ft of 0.064 fc.
            "kotsovos" => {
                let by_hand = members::capacity_by_hand();
                (by_hand, 1.1 * capacity_with_tension(0.064 * 30.0) / by_hand)
            }
            _ => (members::capacity_by_hand(), 1.1),
        };
        let ratio = results.peak_load() / by_hand;
        assert!((0.95..overstrength).contains(&ratio), "{name} carries {ratio} of the hand value");
    }
    Ok(())
}

#[test]
fn multi_fixed_cracks_give_the_notched_beam_of_an_independent_implementation() -> Outcome {
    for (softening, band_width, expected) in members::NOTCHED {
        let results = members::notched(softening, band_width)?;
        assert_relative_eq!(results.peak_load(), expected, max_relative = 0.01);
    }
    Ok(())
}

#[test]
fn secant_cracking_gives_the_measured_deflections_within_a_fifth() -> Outcome {
    for (deflection, load) in members::LEONHARDT.into_iter().skip(1).step_by(2) {
        assert_relative_eq!(members::leonhardt_secant(load)?, deflection, max_relative = 0.2);
    }
    Ok(())
}

/// The test failed in shear at 60 kN or a little more.
#[test]
fn multi_fixed_cracks_drop_the_load_near_a_measured_shear_failure() -> Outcome {
    let results = members::leonhardt("type = \"multi_fixed_crack\"")?;
    assert!(results.stop_reason().is_success());
    assert_relative_eq!(
        results.first_major_drop().ok_or("no drop")?.load,
        60e3,
        max_relative = 0.2
    );
    Ok(())
}

/// Beam theory gives first yield at 80.2 kN, and crushing at 83.4 kN.
#[test]
fn walravens_beam_reaches_its_flexural_capacity_as_in_the_published_analysis() -> Outcome {
    let results = run_edited("specimens/walraven.toml", &[])?;
    assert!(results.stop_reason().is_success());
    assert_relative_eq!(results.peak_load(), 83.4e3, max_relative = 0.05);
    Ok(())
}

/// Where several specimens were tested, the margin counts from the edges of their band.
#[test]
#[ignore = "needs FERROCRETE_REFERENCE_DATA"]
fn fracture_peaks_are_within_a_tenth_of_the_tests() -> Outcome {
    for specimen in fracture::SPECIMENS {
        let [least, most] = specimen.band()?.map(|edge| highest(&edge));
        for law in [fracture::HORDIJK, fracture::RANKINE, fracture::MULTI_FIXED_WITHOUT_SHEAR] {
            let results = specimen.run(law, specimen.shortened)?;
            let (peak, last) = (results.peak_load(), results.steps().last().ok_or("no step")?.load);
            let case = format!("{} with {law}: {peak} N, then {last} N", specimen.name);
            assert!(results.stop_reason().is_success() && last < 0.99 * peak, "{case}");
            assert!((0.9 * least..=1.1 * most).contains(&(peak / 1e3)), "{case}");
        }
    }
    Ok(())
}

#[test]
fn an_arch_after_a_diagonal_crack_is_warned_of() -> Outcome {
    let results = members::leonhardt("type = \"ottosen\"")?;
    assert!(results.warnings().iter().any(|warning| warning.contains("diagonal crack")));
    Ok(())
}

/// The brittle law drops the load when the beam first cracks in bending, at about 9 kN.
#[test]
fn a_drop_at_first_cracking_is_not_taken_for_a_diagonal_crack() -> Outcome {
    let edits = [
        ("type = \"concrete\"", "type = \"kotsovos\""),
        ("to_displacement = 8", "to_displacement = 0.6"),
    ];
    let results = run_edited("specimens/leonhardt-walther.toml", &edits)?;
    let drop = results.first_major_drop().ok_or("no drop")?;
    assert!(drop.load < results.peak_load());
    let place = format!("after step {},", drop.number);
    assert!(!results.warnings().iter().any(|warning| warning.contains(&place)));
    Ok(())
}

/// One cell of 30 MPa concrete, 100 mm high, whose top moves up or down by 1.5 mm.
fn block(shape: &str, law: &str, part: &str, sign: f64) -> Outcome<Results> {
    let text = format!(
        "format = 1
        mesh.patches = [{{ x = [0, 100], y = [0, 100], z = [0, 100], divisions = 1, shape = '{shape}' }}]
        materials.concrete = {{ mean_strength = 30, {law} }}
        supports = [
            {{ nodes = {{ x = 0 }}, fixed = 'x' }},
            {{ nodes = {{ y = 0 }}, fixed = 'y' }},
            {{ nodes = {{ z = 0 }}, fixed = 'z' }},
        ]
        [[parts]]
        type = 'solid'
        material = 'concrete'
        {part}
        [[stages]]
        to_displacement = 1.5
        loads = [{{ type = 'displacement', nodes = {{ z = 100 }}, direction = 'z', value = {sign} }}]"
    );
    Ok(ModelFile::parse(&text)?.model().run()?)
}

#[test]
fn a_cube_is_crushed_in_compression_and_fractures_in_tension() -> Outcome {
    for law in ["type = 'ottosen'", "type = 'drucker_prager'"] {
        for (sign, mode) in [(-1.0, FailureMode::Crushing), (1.0, FailureMode::Fracture)] {
            assert_eq!(block("hex8", law, "", sign)?.failure_mode(), mode, "{law}");
        }
    }
    Ok(())
}

#[test]
fn settings_that_do_nothing_are_warned_of() -> Outcome {
    let warnings = |shape, law, part| -> Outcome<String> {
        Ok(block(shape, law, part, -1.0)?.warnings().join("\n"))
    };
    assert!(warnings("hex8", "type = 'ottosen', fluidity = 1e-4", "")?.contains("takes no time"));
    assert!(warnings("tet4", "type = 'rankine'", "enhanced = true")?.contains("has no effect"));
    assert!(!warnings("hex8", "type = 'rankine'", "enhanced = true")?.contains("has no effect"));
    Ok(())
}

#[test]
fn refusals_name_the_limit() {
    for (law, expected) in [
        ("type = 'ottosen', compressive_strains = [2, 3.5]", "not per mille"),
        ("type = 'ottosen', compressive_strains = [0.002, 3.5]", "not per mille"),
        ("type = 'multi_fixed_crack', max_cracks = 9", "from 0 to 8"),
        // By hand: a new crack has 1.25 × 0.45 × 6 − 0.25 × 0.3 × 6 = 2.925, and 6 × 2/2.925 = 4.10.
        (
            "type = 'fibre_concrete', tensile_strength = 2, residual_strength_1 = 6, residual_strength_3 = 6",
            "below 4.10 and 4.10",
        ),
    ] {
        let error = block("hex8", law, "", 1.0).unwrap_err().to_string();
        assert!(error.contains(expected), "{error}");
    }
}

#[test]
fn a_loose_node_of_a_solid_is_named_with_three_coordinates() -> Outcome {
    let error = match block("hex8", "type = 'rankine'", "rule = 'reduced'", -1.0) {
        Ok(results) => results.stop_reason().to_string(),
        Err(error) => error.to_string(),
    };
    let place = error.split(['(', ')']).nth(1).ok_or(error.clone())?;
    assert_eq!(place.split(',').count(), 3, "{error}");
    Ok(())
}
