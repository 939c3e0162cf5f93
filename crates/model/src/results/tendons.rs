//! The forces along tendons, from step to step.

use ferrocrete_elements::{Point, Tendon};

use crate::{Results, StepResult};

/// What an analysis found for one tendon. See [`Results::tendons`].
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct TendonResults<'a> {
    /// The name of its reinforcement.
    pub name: &'a str,
    /// The tendon.
    pub tendon: &'a Tendon,
    /// The position of each of its points.
    pub positions: Vec<Point>,
    /// The distance of each point along it.
    pub distances: Vec<f64>,
    /// The steps in which it exists, each with the force at every point.
    pub history: Vec<(&'a StepResult, &'a [f64])>,
    /// The length that each point stands for, or zero within a transmission length.
    lengths: Vec<f64>,
}

impl<'a> TendonResults<'a> {
    /// The least and the largest of the forces of one step. Like the [mean](Self::mean), they
    /// leave out transmission lengths, where the force falls to zero without being lost.
    pub fn extremes(&self, forces: &[f64]) -> [f64; 2] {
        let counted = forces.iter().zip(&self.lengths).filter(|(_, length)| **length > 0.0);
        let counted = counted.map(|(force, _)| *force);
        [f64::min, f64::max].map(|pick| counted.clone().reduce(pick).unwrap_or(0.0))
    }

    /// The mean of the forces of one step, over the length but for any transmission lengths.
    pub fn mean(&self, forces: &[f64]) -> f64 {
        let integral: f64 = forces.iter().zip(&self.lengths).map(|(force, l)| force * l).sum();
        integral / self.lengths.iter().sum::<f64>()
    }

    /// The share of the jacking force that the mean of these forces falls short by.
    pub fn loss(&self, forces: &[f64]) -> f64 {
        1.0 - self.mean(forces) / self.tendon.jacking_force()
    }

    /// The same for the least of these forces, which friction can leave far below the mean.
    pub fn largest_loss(&self, forces: &[f64]) -> f64 {
        1.0 - self.extremes(forces)[0] / self.tendon.jacking_force()
    }

    /// The entries of the history at the end of each stage.
    pub fn stage_ends(&self) -> Vec<(&'a StepResult, &'a [f64])> {
        let stages = self.history.chunk_by(|a, b| a.0.stage == b.0.stage);
        stages.filter_map(|steps| steps.last().copied()).collect()
    }
}

impl Results {
    /// The forces along each tendon at every step, in the order of the reinforcement.
    pub fn tendons(&self) -> Vec<TendonResults<'_>> {
        let all = self.model.reinforcement().iter().zip(&self.last.reinforcement);
        let tendons =
            all.filter_map(|(rebar, points)| Some((rebar, rebar.layout.as_tendon()?, points)));
        let mut results = Vec::new();
        for (index, (rebar, tendon, points)) in tendons.enumerate() {
            let history = self.steps.iter().filter_map(|step| {
                let forces = step.tendon_forces.get(index)?;
                (forces.len() == points.len()).then_some((step, &forces[..]))
            });
            let positions: Vec<Point> = points.iter().map(|result| result.point.position).collect();
            let mut lengths: Vec<f64> =
                points.iter().map(|result| result.point.weight / tendon.area()).collect();
            // A tendon that has been removed reports no distances. The middles of its pieces do.
            let (mut distances, mut start) = (Vec::new(), 0.0);
            for (result, length) in points.iter().zip(&lengths) {
                let own = result.condition.values.iter().find(|value| value.0 == "distance");
                distances.push(own.map_or(start + length / 2.0, |value| value.1));
                start += length;
            }
            leave_out_transmission(tendon, &distances, &mut lengths);
            let (name, history) = (&rebar.name[..], history.collect());
            results.push(TendonResults { name, tendon, positions, distances, history, lengths });
        }
        results
    }
}

/// Keeps the `lengths` of the points that get the most stress from a pre-tensioned tendon's release.
fn leave_out_transmission(tendon: &Tendon, distances: &[f64], lengths: &mut [f64]) {
    // The modulus counts only for draw-in.
    let Some(Ok(stresses)) = tendon.is_pretensioned().then(|| tendon.stresses(1.0)) else { return };
    let full = distances.iter().map(|&distance| stresses.at(distance)).fold(0.0, f64::max);
    for (length, &distance) in lengths.iter_mut().zip(distances) {
        if stresses.at(distance) < (1.0 - 1e-3) * full {
            *length = 0.0;
        }
    }
}
