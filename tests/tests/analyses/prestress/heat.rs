//! Heat flow that drives a mechanical analysis.

use approx::assert_relative_eq;

use super::*;

/// Each face of the beam is held at a temperature, and heat flows in a line through its depth.
fn heat(top: f64) -> String {
    format!(
        r#"heat.mesh.patches = [{{ x = [-200, 200], divisions = 8 }}]
        heat.axes = ["y"]
        heat.regions = [{{ type = "conductor", conductivity = 2, heat_capacity = 2e6 }}]
        heat.boundaries = [
            {{ type = "temperature", nodes = {{ x = -200 }}, value = 20 }},
            {{ type = "temperature", nodes = {{ x = 200 }}, value = {top} }},
        ]"#
    )
}

/// A difference ΔT over the depth h bends the beam by α ΔT L² / (8 h), and stresses nothing.
#[test]
fn a_steady_gradient_bends_every_kind_of_element() -> Outcome {
    for host in [PLANE, SOLID, SHELL, BEAM] {
        let results = host.run(&format!("[[stages]]\n{}", heat(60.0)))?;
        assert_relative_eq!(sag(&results, 0), -8.0, max_relative = 1e-3);
        // The supports keep the ends from curving sideways. That dies away to 1 % of E α ΔT.
        let inner = results
            .last_snapshot()
            .points()
            .filter(|own| (own.point.position.x - 4000.0).abs() < 1000.0);
        let largest = inner.map(|point| point.stress.amax()).fold(0.0, f64::max);
        assert!(largest < 0.12, "{largest} in {}", host.structure);
    }
    Ok(())
}

/// The curvature grows as 1 − (6/π²) Σ exp(−4 k² π² a t / h²) / k², by the Fourier series of the
/// temperatures. A second stage goes on from the first.
#[test]
fn a_transient_flow_bends_the_beam_in_time() -> Outcome {
    let stage = format!("[[stages]]\nminutes = 60\nheat.step = 60\n{}\n", heat(60.0))
        .replace("divisions = 8", "divisions = 80");
    let model = PLANE.model(&stage.repeat(2))?;
    let results = completed(&model)?;
    let pi = std::f64::consts::PI;
    let terms =
        (1..9).map(f64::from).map(|k| (-4.0 * (k * pi).powi(2) * 7200.0 / 16e4).exp() / (k * k));
    let share = 1.0 - 6.0 / (pi * pi) * terms.sum::<f64>();
    assert_relative_eq!(sag(&results, 1), -8.0 * share, max_relative = 5e-3);
    resumes(&model, 50, &results)
}
