//! Tendons against beam theory, which a continuum meets within 2 %.

use approx::assert_relative_eq;

use super::*;

const HOSTS: [Host; 4] = [PLANE, SOLID, SHELL, BEAM];
const STRAIGHT: &str = "points = [[0, -100, 0], [8000, -100, 0]]";

/// A tendon T of 500 mm² at 1200 MPa.
fn tendon(kind: &str, keys: &str) -> String {
    format!(
        r#"{{ name = "T", type = "{kind}_tendon", area = 500, stress = 1200, material = "strand", {keys} }}"#
    )
}

fn staged(kind: &str, keys: &str, later_stages: &str) -> String {
    format!(
        "reinforcement = [{}]\nstages = [{{ stress = \"T\" }}, {later_stages}]",
        tendon(kind, keys)
    )
}

/// The stresses along the first tendon at the end of one of its stages.
fn stresses(results: &Results, stage: usize) -> Vec<f64> {
    results.tendons()[0].stage_ends()[stage].1.iter().map(|force| force / 500.0).collect()
}

fn middle(values: &[f64]) -> f64 {
    values[values.len() / 2]
}

/// σ = 1200 / (1 + n Ap (1/A + e²/I)), and the camber is P e L² / (8 E I).
#[test]
fn release_shortens_pretensioned_strands() -> Outcome {
    for host in HOSTS {
        let results = host.run(&staged("pretensioned", STRAIGHT, ""))?;
        assert_relative_eq!(1200.0 - middle(&stresses(&results, 0)), 79.65, max_relative = 0.01);
        assert_relative_eq!(sag(&results, 0), -14.004, max_relative = 0.02);
    }
    Ok(())
}

/// The jack's force stays, and the beam is loaded by it alone. Then 10 N/mm adds the mean of
/// n M e / I over 1 + n Ap (1/A + e²/I), all along.
#[test]
fn an_unbonded_tendon_has_one_force() -> Outcome {
    for (host, kind) in
        HOSTS.iter().map(|host| (host, "post_tensioned")).chain([(&BEAM, "external")])
    {
        let results = host.run(&staged(kind, STRAIGHT, "{ LOAD }"))?;
        assert!(stresses(&results, 0).iter().all(|stress| (stress - 1200.0).abs() < 1e-8));
        assert_relative_eq!(sag(&results, 0), -15.0, max_relative = 0.02);
        let loaded = stresses(&results, 1);
        assert_relative_eq!(loaded[0] - 1200.0, 30.343, max_relative = 0.02);
        assert!(loaded.iter().all(|stress| (stress - loaded[0]).abs() < 1e-4), "{loaded:?}");
    }
    Ok(())
}

#[test]
fn post_tensioning_is_in_equilibrium_with_itself() -> Outcome {
    let results = PLANE.run(&staged("post_tensioned", STRAIGHT, ""))?;
    let last = results.last_snapshot();
    assert!(last.reactions.iter().all(|reaction| reaction.norm() < 0.1));
    for point in last.parts[0].iter().filter(|own| (own.point.position.x - 4000.0).abs() < 400.0) {
        // From +3.75 at the top to −18.75 at the bottom.
        assert_relative_eq!(
            point.stress[0],
            -7.5 + 11.25 * point.point.position.y / 200.0,
            epsilon = 0.01
        );
    }
    Ok(())
}

#[test]
fn a_grouted_tendon_follows_the_moment() -> Outcome {
    for host in HOSTS {
        let results = host.run(&staged("post_tensioned", STRAIGHT, r#"{ grout = "T", LOAD }"#))?;
        assert_relative_eq!(middle(&stresses(&results, 1)) - 1200.0, 45.514, max_relative = 0.02);
    }
    Ok(())
}

/// A parabola of sag f turns by 8 f / L², so σ = σ₀ exp(−m s), and the wedges reach back
/// l = −ln(1 − √(w E m / σ₀)) / m. A load then adds one stress to that profile, which grouting keeps.
#[test]
fn friction_and_draw_in_are_locked_in() -> Outcome {
    let keys = "parabolas = [[0, 0, 0], [4000, -150, 0], [8000, 0, 0]], friction = 0.25, wobble = 1e-5, draw_in = 1";
    let m: f64 = 0.25 * (8.0 * 150.0 / 64e6 + 1e-5);
    let reach = -(1.0 - (195e3 * m / 1200.0).sqrt()).ln() / m;
    for host in HOSTS {
        let model = host.model(&staged("post_tensioned", keys, r#"{ LOAD }, { grout = "T" }"#))?;
        let results = completed(&model)?;
        let [first, loaded, grouted] = [0, 1, 2].map(|stage| stresses(&results, stage));
        for (index, s) in results.tendons()[0].distances.iter().enumerate() {
            let expected = 1200.0 * (-m * s.max(2.0 * reach - s)).exp();
            assert_relative_eq!(first[index], expected, epsilon = 0.15);
            assert_relative_eq!(loaded[index] - first[index], loaded[0] - first[0], epsilon = 1e-4);
            assert_relative_eq!(grouted[index], loaded[index], epsilon = 1e-4);
        }
        // The camber is 5 P f L² / (48 E I), with about the force at midspan.
        assert_relative_eq!(sag(&results, 0), -middle(&first) / 64.0, max_relative = 0.02);
        let first_loaded = results.steps().iter().position(|step| step.stage == 1).unwrap_or(0);
        resumes(&model, first_loaded + 1, &results)?;
    }
    Ok(())
}

/// The second tendon takes n Ap (1/A + e²/I) / (1 + the same) of its stress from the first.
#[test]
fn a_later_tendon_shortens_an_earlier_one() -> Outcome {
    let first = tendon("post_tensioned", STRAIGHT);
    let second = first.replace("\"T\"", "\"U\"");
    let results = BEAM.run(&format!(
        "reinforcement = [{first}, {second}]\nstages = [{{ stress = \"T\" }}, {{ stress = \"U\" }}]"
    ))?;
    assert_relative_eq!(stresses(&results, 1)[0], 1120.35, epsilon = 0.01);
    Ok(())
}

/// Between two anchorages alone the beam is an eccentric strut, with the camber
/// e (sec(k L / 2) − 1) for k² = P / (E I). A tendon in a duct moves with it, and adds nothing.
#[test]
fn only_an_external_tendon_has_second_order_effects() -> Outcome {
    let strut = 100.0 * (1.0 / (4000.0 * (6e5f64 / 3.2e13).sqrt()).cos() - 1.0);
    for host in [PLANE, SHELL, BEAM] {
        for (kind, camber) in [("external", strut), ("post_tensioned", 15.0)] {
            let results =
                host.run(&format!("large_displacements = true\n{}", staged(kind, STRAIGHT, "")))?;
            assert_relative_eq!(sag(&results, 0), -camber, max_relative = 0.02);
        }
    }
    Ok(())
}

/// A strut under midspan lifts the beam by 2 T sin α, which gives F L³ / (48 E I).
#[test]
fn a_deviator_below_the_beam_lifts_it() -> Outcome {
    let keys = "points = [[0, 0, 0], [4000, -300, 0], [8000, 0, 0]], reach = 450";
    let uplift = 2.0 * 6e5 * 300.0 / 4000f64.hypot(300.0);
    for host in [PLANE, SHELL, BEAM] {
        let results = host.run(&staged("external", keys, "{ LOAD }"))?;
        assert_relative_eq!(sag(&results, 0), -uplift * 512e9 / 48.0 / 3.2e13, max_relative = 0.02);
        let loaded = stresses(&results, 1);
        assert!(loaded[0] > 1210.0 && (loaded[0] - loaded[1]).abs() < 1e-4);
    }
    Ok(())
}

/// A prism of Model Code 1990 concrete. The stresses are those of a direct superposition.
#[test]
fn creep_and_shrinkage_take_their_losses() -> Outcome {
    let text = r#"format = 1
        start_date = 28
        mesh.patches = [{ x = [0, 1000], y = [0, 200], divisions = [2, 1] }]
        materials.strand = { type = "steel", modulus = 195000, yield_strength = 1700 }
        parts = [{ type = "plane_stress", thickness = 200, material = "concrete" }]
        supports = [{ nodes = { x = 0 }, fixed = "x" }, { point = [0, 0], fixed = "y" }]
        stages = [{ stress = "T" }, { until = 128 }, { until = 10028 }]
        reinforcement = [{ name = "T", type = "pretensioned_tendon", points = [[0, 100], [1000, 100]], area = 300, stress = 1300, material = "strand" }]
        [materials.concrete]
        type = "elastic"
        modulus = 33551
        poisson_ratio = 0
        creep = { code = "model_code_1990", mean_strength = 38, notional_size = 150, humidity = 70, drying_age = 7 }"#;
    let results = completed(ModelFile::parse(text)?.model())?;
    for ((_, forces), expected) in
        results.tendons()[0].stage_ends().iter().zip([1245.70, 1168.8, 1084.4])
    {
        assert_relative_eq!(1300.0 - forces[0] / 300.0, 1300.0 - expected, max_relative = 0.015);
    }
    Ok(())
}

#[test]
fn mistakes_are_named() -> Outcome {
    let outside = "points = [[0, -900, 0], [8000, -900, 0]]";
    let unstressed = staged("post_tensioned", STRAIGHT, "").replace("stress = \"T\"", "LOAD");
    for (keys, message) in [
        (unstressed, "no stage stresses"),
        (staged("post_tensioned", STRAIGHT, r#"{ grout = "U" }"#), "no tendon is named"),
        (staged("pretensioned", STRAIGHT, r#"{ grout = "T" }"#), "bonded already"),
        (staged("post_tensioned", outside, ""), "leaves the beams"),
        (staged("external", outside, ""), "give a `reach`"),
        (staged("external", STRAIGHT, "").replace("1200", "1800"), "cannot carry a stress"),
        (
            staged("external", STRAIGHT, "").replace("\"T\" }", "\"T\", until = 9 }"),
            "while time passes",
        ),
    ] {
        let error = BEAM.model(&keys)?.run().err().ok_or(message)?.to_string();
        assert!(error.contains(message), "{error}");
    }
    Ok(())
}

#[test]
fn the_result_files_have_the_forces() -> Outcome {
    let folder = tempfile::tempdir()?;
    let read = |name: &str| std::fs::read_to_string(folder.path().join(name));
    ferrocrete::io::run(&BEAM.model(&staged("post_tensioned", STRAIGHT, ""))?, &folder)?;
    let forces = read("tendon-forces.csv")?;
    assert_eq!(forces.lines().count(), 1 + 20);
    for row in forces.lines().skip(1) {
        assert_relative_eq!(
            row.rsplit(',').next().unwrap_or("").parse::<f64>()?,
            6e5,
            epsilon = 1e-3
        );
    }
    assert!(read("report.html")?.contains("<h2>Tendons</h2>"));
    assert!(read("step-0001.vtu")?.contains("tendon_force"));
    // A model without tendons leaves none of their files behind.
    ferrocrete::io::run(&BEAM.model("stages = [{ LOAD }]")?, &folder)?;
    assert!(read("tendon-losses.csv").is_err());
    Ok(())
}
