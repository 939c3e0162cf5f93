//! The tables of the forces in tendons.

use ferrocrete_model::{Model, Results, Snapshot, StepResult};

use crate::output::Csv;

/// The names of the two files.
pub(crate) const FILES: [&str; 2] = ["tendon-forces.csv", "tendon-losses.csv"];

/// The least and the largest of some forces.
pub(crate) fn extremes(forces: &[f64]) -> [f64; 2] {
    [f64::min, f64::max].map(|pick| forces.iter().copied().reduce(pick).unwrap_or(0.0))
}

/// The force of a tendon in each of `count` cells, of which the last are the points of the
/// reinforcement; or `None` if the model has no tendons.
pub(crate) fn forces(model: &Model, snapshot: &Snapshot, count: usize) -> Option<Vec<f64>> {
    let tendons = || model.reinforcement().iter().map(|rebar| rebar.layout.as_tendon());
    tendons().flatten().next()?;
    let mut forces = vec![0.0; count - snapshot.reinforcement.iter().map(Vec::len).sum::<usize>()];
    for (tendon, points) in tendons().zip(&snapshot.reinforcement) {
        forces.extend(
            points.iter().map(|point| tendon.map_or(0.0, |own| own.area() * point.stress[0])),
        );
    }
    Some(forces)
}

/// The force at each point at the end of each stage, and a row for each tendon and step; or
/// `None` if the model has no tendons.
pub(crate) fn tables(results: &Results) -> Option<[String; 2]> {
    let tendons = results.tendons();
    let mut along =
        Csv::new(["tendon", "stage", "step", "day", "distance", "x", "y", "z", "force"]);
    let mut losses =
        Csv::new(["tendon", "stage", "step", "day", "least", "mean", "largest", "loss"]);
    for tendon in &tendons {
        let row = |table: &mut Csv, step: &StepResult, numbers: &[f64]| {
            let stage = results.model().stages()[step.stage].name();
            table.text(tendon.name).text(stage).count(step.number).number(step.time);
            numbers.iter().fold(table, |table, &number| table.number(number)).end_row();
        };
        for (step, forces) in tendon.stage_ends() {
            for ((&distance, at), &force) in
                tendon.distances.iter().zip(&tendon.positions).zip(forces)
            {
                row(&mut along, step, &[distance, at.x, at.y, at.z, force]);
            }
        }
        for &(step, forces) in &tendon.history {
            let [least, largest] = extremes(forces);
            row(&mut losses, step, &[least, tendon.mean(forces), largest, tendon.loss(forces)]);
        }
    }
    (!tendons.is_empty()).then(|| [along, losses].map(|table| table.as_str().to_owned()))
}
