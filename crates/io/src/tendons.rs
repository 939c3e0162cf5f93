//! The tables of the forces in tendons.

use ferrocrete_model::{Model, Results, Snapshot, StepResult};

use crate::output::Csv;

/// The names of the two files.
pub(crate) const FILES: [&str; 2] = ["tendon-forces.csv", "tendon-losses.csv"];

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
    let mut losses = Csv::new([
        "tendon",
        "stage",
        "step",
        "day",
        "least",
        "mean",
        "largest",
        "loss",
        "largest_loss",
    ]);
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
            let [least, largest] = tendon.extremes(forces);
            let (loss, most) = (tendon.loss(forces), tendon.largest_loss(forces));
            row(&mut losses, step, &[least, tendon.mean(forces), largest, loss, most]);
        }
    }
    (!tendons.is_empty()).then(|| [along, losses].map(|table| table.as_str().to_owned()))
}

#[cfg(test)]
mod tests {
    use crate::{ModelFile, Notes, Report};

    /// A concentric tendon loses n ρ / (1 + n ρ) by elastic shortening: 1/11 for n = 10, ρ = 0.01.
    #[test]
    fn the_loss_at_release_leaves_out_the_transmission_length() {
        let text = r#"format = 1
            mesh.members = [{ points = [[0, 0], [2000, 0]], divisions = 10 }]
            materials.c = { type = "elastic", modulus = 20e3, poisson_ratio = 0 }
            materials.s = { type = "steel", modulus = 200e3, yield_strength = 1600 }
            parts = [{ type = "elastic_beam", width = 100, height = 100, material = "c" }]
            supports = [{ point = [0, 0], fixed = ["x", "y", "rz"] }]
            stages = [{ stress = "strand" }]
            [[reinforcement]]
            name = "strand"
            type = "pretensioned_tendon"
            points = [[0, 0], [2000, 0]]
            area = 100
            stress = 1100
            transmission_length = 600
            material = "s""#;
        let results = ModelFile::parse(text).unwrap().model().run().unwrap();
        let [_, losses] = super::tables(&results).unwrap();
        let last = losses.lines().last().unwrap().split(',').skip(4);
        let found: Vec<f64> = last.map(|cell| cell.parse().unwrap()).collect();
        let expected = [100e3, 100e3, 100e3, 1.0 / 11.0, 1.0 / 11.0];
        approx::assert_relative_eq!(found[..], expected[..], max_relative = 1e-4);
        assert!(Report::new().to_html(&results, &Notes::default()).contains(">9.1 %<"));
    }
}
