//! The verification beams of Engen et al. (2017), under a uniform load up to first yield.
//!
//! The published cross-section was not available, so this one is assumed.

use ferrocrete::prelude::*;

use super::{Built, beams::Beam};

const YIELD_STRENGTH: f64 = 500.0;

/// One of the two beams.
#[derive(Debug, Clone, Copy)]
pub struct VerificationBeam {
    /// The name.
    pub name: &'static str,
    length: f64,
    /// About the mean deflection at first yield. The steps are shares of it.
    travel: f64,
    /// Two thirds of the published yield load, at which deflections are compared.
    service_load: f64,
}

/// The beam of 6 m.
pub const SLENDER: VerificationBeam =
    VerificationBeam { name: "slender", length: 6000.0, travel: 14.0, service_load: 306e3 };
/// The beam of 3 m.
pub const SHORT: VerificationBeam =
    VerificationBeam { name: "short", length: 3000.0, travel: 4.0, service_load: 694e3 };

/// What is compared between meshes and step sizes.
#[derive(Debug, Clone, Copy)]
pub struct Outcome {
    /// The total load at which the bottom bars first yield, in N.
    pub yield_load: f64,
    /// The midspan deflection at two thirds of the published yield load.
    pub deflection: f64,
    /// The iterations of all steps.
    pub iterations: usize,
}

impl VerificationBeam {
    /// Analyses the beam with `divisions` bricks over its depth, in about `steps` equal steps.
    ///
    /// # Errors
    /// If a step finds no equilibrium, or the bars do not yield.
    pub fn run(&self, divisions: usize, steps: usize) -> Built<Outcome> {
        let beam = Beam {
            width: 300.0,
            depth: 600.0,
            span: self.length - 400.0,
            overhang: 200.0,
            concrete: Kotsovos::new(40.0)?,
            layers: vec![
                ("bottom", 50.0, 1257.0, YIELD_STRENGTH),
                ("top", 550.0, 226.0, YIELD_STRENGTH),
            ],
            stirrups: Some((78.5, 200.0, YIELD_STRENGTH)),
        };
        let mut model = beam.model(divisions)?;
        model.add_monitor(Monitor::bar_stress("stress", "bottom"));
        let push = Load::displacement(Plate::on(Selection::y(beam.depth)), Y, -2.0 * self.travel);
        let solver = Solver::new().with_steps(Steps::equal(2 * steps)?);
        model.add_stage(Stage::new("load").with_load(push).with_solver(solver));

        // Each point holds the load, the deflection and the bar stress.
        let (mut analysis, mut curve) = (Analysis::new(&model)?, vec![[0.0; 3]]);
        while let Some(step) = analysis.step() {
            curve.push([step.load, step.displacement, step.monitors[1]]);
            if step.monitors[1] >= YIELD_STRENGTH {
                break;
            }
        }
        let (Some(deflection), [.., before, last, yielded], None) =
            (deflection_at(&curve, self.service_load), &curve[..], analysis.stop_reason())
        else {
            return Err(format!("the bars did not yield: {:?}", analysis.stop_reason()).into());
        };
        // The stress has a kink at yield, so the last two elastic steps are extrapolated.
        let rate = (last[0] - before[0]) / (last[2] - before[2]);
        let yield_load = (last[0] + rate * (YIELD_STRENGTH - last[2])).min(yielded[0]);
        let iterations = analysis.finish().iterations();
        Ok(Outcome { yield_load: yield_load.max(last[0]), deflection, iterations })
    }
}

fn deflection_at(curve: &[[f64; 3]], load: f64) -> Option<f64> {
    let [from, to] = curve.windows(2).find(|pair| pair[1][0] >= load)? else { return None };
    Some(from[1] + (to[1] - from[1]) * (load - from[0]) / (to[0] - from[0]))
}
