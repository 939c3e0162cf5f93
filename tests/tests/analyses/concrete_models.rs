//! Every concrete model in whole members.

use std::fs;

use approx::assert_relative_eq;
use ferrocrete::prelude::*;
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

#[test]
fn one_beam_stays_in_equilibrium_with_every_model() -> Outcome {
    for name in members::BEAMS {
        let results =
            run_edited(&format!("materials/{name}.toml"), &[("size = 50", "size = 100")])?;
        assert_eq!(results.unconverged_steps(), 0, "{name}");
        let (end, overstrength) = match name {
            // Failed concrete stays elastic, so there is no peak.
            "secant-cracking" => (StopReason::Completed, f64::INFINITY),
            // The cone alone has a tensile strength of 0.78 fc.
            "drucker-prager" => (StopReason::PastPeak, f64::INFINITY),
            // Its cracks keep a tenth of their shear stiffness, and lock three rows of elements.
            "kotsovos" => (StopReason::PastPeak, f64::INFINITY),
            _ => (StopReason::PastPeak, 1.1),
        };
        assert_eq!(results.stop_reason(), &end, "{name}");
        let ratio = results.peak_load() / members::capacity_by_hand();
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

/// The test failed in shear at 60 kN or a little more. The analysis then finds an arch.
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
