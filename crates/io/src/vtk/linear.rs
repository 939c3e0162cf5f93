//! The files of envelopes and of modes.

use std::collections::BTreeMap;

use ferrocrete_elements::Vector;
use ferrocrete_model::linear::{Envelope, Extremes, LinearResults, Mode};

use super::{Grid, array::Arrays};
use crate::scene::Scene;

/// For each point or cell, the extremes of `N` components, if it has any.
type Field<const N: usize> = Vec<Option<[Extremes; N]>>;

impl Grid {
    /// The extremes at each node, and over the sections and points of each cell.
    pub(crate) fn envelope(&self, results: &LinearResults, scene: &Scene, of: &Envelope) -> String {
        let (model, cell_count) = (results.model(), scene.cells.len() + scene.pieces.len());
        let mut file = self.begin();
        let fields = [
            ("displacement", &of.displacements, 0),
            ("rotation", &of.displacements, 3),
            ("reaction", &of.reactions, 0),
            ("reaction_moment", &of.reactions, 3),
        ];
        for (name, nodes, first) in fields {
            let mut field: Field<3> =
                nodes.iter().map(|node| Some(std::array::from_fn(|k| node[first + k]))).collect();
            field.resize(nodes.len() + 2 * scene.pieces.len(), None);
            extremes(&mut file, name, &field, results);
        }
        file.0 += &format!("</PointData>\n<CellData>\n{}", self.labels);

        let mut forces: BTreeMap<&str, Field<1>> = BTreeMap::new();
        let (mut stress, mut bar_stress) = (vec![None; cell_count], vec![None; scene.cells.len()]);
        let mut first = 0;
        for ((part, sections), points) in model.parts().iter().zip(&of.sections).zip(&of.parts) {
            for at in sections {
                for ((name, _), &range) in at.section.forces.components().iter().zip(&at.forces) {
                    let field = forces.entry(name).or_insert_with(|| vec![None; cell_count]);
                    widen(&mut field[first + at.section.element], [range]);
                }
            }
            for at in points {
                match at.point.axis {
                    Some(_) => widen(&mut bar_stress[first + at.element], [at.stress[0]]),
                    None => widen(&mut stress[first + at.element], at.stress),
                }
            }
            first += part.cells.len();
        }
        bar_stress.extend(of.reinforcement.iter().flatten().map(|at| Some([at.stress[0]])));
        extremes(&mut file, "stress", &stress, results);
        extremes(&mut file, "bar_stress", &bar_stress, results);
        forces.iter().for_each(|(name, field)| extremes(&mut file, name, field, results));
        file.0 + Self::END
    }

    /// The shape of every mode.
    pub(crate) fn modes(&self, results: &LinearResults, scene: &Scene) -> String {
        let mut file = self.begin();
        let mut add = |prefix: String, modes: &[Mode]| {
            for (mode, number) in modes.iter().zip(1..) {
                let ends = scene.pieces.as_flattened().iter().map(|end| -> Vector {
                    end.shares.iter().map(|&(node, share)| share * mode.displacements[node]).sum()
                });
                let shape = mode.displacements.iter().copied().chain(ends);
                file.floats::<3>(&format!("{prefix}_{number}"), shape.map(Into::into));
            }
        };
        add("vibration".into(), results.frequencies());
        for (buckling, number) in results.buckling().iter().zip(1..) {
            add(format!("buckling_{number}"), &buckling.modes);
        }
        format!("{}</PointData>\n<CellData>\n{}{}", file.0, self.labels, Self::END)
    }

    fn begin(&self) -> Arrays {
        Arrays(format!("{}{}<PointData>\n", Self::START, self.head))
    }
}

fn widen<const N: usize>(known: &mut Option<[Extremes; N]>, new: [Extremes; N]) {
    *known = Some(known.map_or(new, |known| std::array::from_fn(|k| known[k].join(new[k]))));
}

/// Four arrays: the least and largest values, and the numbers of their cases.
fn extremes<const N: usize>(
    file: &mut Arrays,
    name: &str,
    field: &Field<N>,
    results: &LinearResults,
) {
    let number = |case: usize| results.cases()[case].number as f64;
    for (k, suffix) in ["min", "max", "min_case", "max_case"].into_iter().enumerate() {
        let pick = |e: Extremes| [e.least, e.largest, number(e.least_in), number(e.largest_in)][k];
        let rows = field.iter().map(|row| row.map_or([0.0; N], |row| row.map(pick)));
        file.floats(&format!("{name}_{suffix}"), rows);
    }
}
