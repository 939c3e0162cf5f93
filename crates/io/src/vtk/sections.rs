//! The arrays that only models with beams or shells have.

use std::collections::BTreeMap;

use ferrocrete_elements::{SectionForces, Vector};
use ferrocrete_model::{Model, Snapshot};

use super::array::Arrays;

/// The rotations and reaction moments, padded with zeros to `count` points.
pub(super) fn point_data(file: &mut Arrays, snapshot: &Snapshot, count: usize) {
    if snapshot.sections.iter().any(|part| !part.is_empty()) {
        for (name, vectors) in
            [("rotation", &snapshot.rotations), ("reaction_moment", &snapshot.reaction_moments)]
        {
            let padded = vectors.iter().copied().chain(std::iter::repeat(Vector::zeros()));
            file.floats::<3>(name, padded.take(count).map(Into::into));
        }
    }
}

/// For each of `count` cells, the mean of each section force, and the local axes at its middle.
/// Beams also get the forces at both ends.
pub(super) fn cell_data(file: &mut Arrays, model: &Model, snapshot: &Snapshot, count: usize) {
    let mut means: BTreeMap<&str, Vec<f64>> = BTreeMap::new();
    let mut axes = vec![[Vector::zeros(); 3]; count];
    let (mut first, mut ends) = (0, Vec::new());
    for (part, sections) in model.parts().iter().zip(&snapshot.sections) {
        for element in sections.chunk_by(|a, b| a.element == b.element) {
            let cell = first + element[0].element;
            let total: f64 = element.iter().map(|section| section.weight).sum();
            for section in element {
                let share =
                    if total > 0.0 { section.weight / total } else { 1.0 / element.len() as f64 };
                let forces = &section.forces;
                for ((name, _), value) in forces.components().iter().zip(forces.values()) {
                    means.entry(name).or_insert_with(|| vec![0.0; count])[cell] += share * value;
                }
            }
            let sections = (element[0].forces, element[element.len() - 1].forces);
            if let (SectionForces::Beam(start), SectionForces::Beam(end)) = sections {
                ends.resize(count, [[0.0; 6]; 2]);
                ends[cell] = [start, end];
            }
            axes[cell] = [0, 1, 2].map(|k| element[element.len() / 2].axes.column(k).into());
        }
        first += part.cells.len();
    }
    if means.is_empty() {
        return;
    }
    for (name, values) in means {
        file.floats(name, values.into_iter().map(|value| [value]));
    }
    for (k, name) in ["beam_start", "beam_end"].into_iter().enumerate().filter(|_| !ends.is_empty())
    {
        file.floats(name, ends.iter().map(|ends| ends[k]));
    }
    for (k, name) in ["local_x", "local_y", "local_z"].into_iter().enumerate() {
        file.floats::<3>(name, axes.iter().map(|axes| axes[k].into()));
    }
}
