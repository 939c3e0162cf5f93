//! Reinforcement that is too large for the concrete round it.

use ferrocrete_elements::Point;

use super::{Owner, Structure};
use crate::{
    Model, ModelError, Part,
    definition::{concrete_strength, parameter},
    mesh::bounds,
};

/// The share of a cross-section above which one reinforcement is unlikely. Codes allow 8 % in all.
const UNLIKELY: f64 = 0.12;
const SLICES: usize = 256;

/// Warns of reinforcement that fills much of its member, and refuses what is larger than its concrete.
pub(super) fn check(model: &Model, structure: &Structure) -> Result<Vec<String>, ModelError> {
    if model.reinforcement().is_empty() {
        return Ok(Vec::new());
    }
    let (volumes, mut warnings) = (Volumes::new(model, structure), Vec::new());
    // Any other host may be there only to carry the bars.
    let is_concrete = |part: &Part| concrete_strength(&part.material.describe()).is_some();
    let thickest = greatest_thickness(model);
    for (index, rebar) in model.reinforcement().iter().enumerate() {
        let owner = Owner::Reinforcement(index);
        let results = structure.results(owner);
        let volume: f64 = results.iter().map(|result| result.point.weight).sum();
        let room = volumes.beside(bounds(results.iter().map(|result| &result.point.position)));
        let layer = parameter(&rebar.layout.describe(), &["area per width"]).unwrap_or(0.0);
        let share = (volume / room).max(layer / thickest);
        let hint = match layer {
            0.0 => "is an area given as a diameter, or is a size in another unit?",
            _ => "is its area per width in another unit, such as mm²/m?",
        };
        if !share.is_finite() {
            continue;
        } else if share >= 1.0 && model.parts().iter().any(is_concrete) {
            let problem = format!("it cannot fit in its concrete, being {share:.1} times as large");
            return Err(ModelError::new(owner.item(), format!("{problem}: {hint}")));
        } else if share > UNLIKELY {
            let (name, percent) = (&rebar.name, 100.0 * share);
            warnings.push(format!("{name}: it fills {percent:.0} % of the cross-section: {hint}"));
        }
    }
    Ok(warnings)
}

/// No sheet that is thicker fits in any part.
fn greatest_thickness(model: &Model) -> f64 {
    let (min, max) = model.mesh().bounds();
    let of_solids = Some((max - min).min()).filter(|least| *least > model.mesh().tolerance());
    let thickness = |part: &Part| {
        let own = parameter(&part.formulation.describe(), &["thickness"]);
        own.or(of_solids).unwrap_or(f64::INFINITY)
    };
    model.parts().iter().map(thickness).fold(0.0, f64::max)
}

/// The volume of the parts, in slices across each axis.
struct Volumes {
    bounds: (Point, Point),
    slices: [[f64; SLICES]; 3],
    /// Along each axis, the size of the largest cell.
    largest_cell: [f64; 3],
}

impl Volumes {
    fn new(model: &Model, structure: &Structure) -> Self {
        let mesh = model.mesh();
        let mut all =
            Self { bounds: mesh.bounds(), slices: [[0.0; SLICES]; 3], largest_cell: [0.0; 3] };
        for (index, part) in model.parts().iter().enumerate() {
            let groups = structure.groups().iter();
            let own = groups.filter(|group| group.owner == Some(Owner::Part(index)));
            let volumes = own.flat_map(|group| {
                let mut volumes = vec![0.0; group.elements().count()];
                for result in group.block.results() {
                    volumes.get_mut(result.element).into_iter().for_each(|volume| {
                        *volume += result.point.weight;
                    });
                }
                volumes
            });
            // The points of an elastic beam stand for no volume.
            let area =
                part.formulation.as_beam().and(parameter(&part.formulation.describe(), &["area"]));
            for (&cell, volume) in part.cells.iter().zip(volumes) {
                let (low, high) =
                    bounds(mesh.cells()[cell].nodes.iter().map(|&node| &mesh.nodes()[node]));
                all.add((low, high), area.map_or(volume, |area| area * (high - low).norm()));
            }
        }
        all
    }

    fn add(&mut self, (low, high): (Point, Point), volume: f64) {
        for axis in 0..3 {
            let [first, last] = [low, high].map(|point| self.slice(axis, point[axis]));
            let share = volume / (last - first + 1) as f64;
            self.slices[axis][first..=last].iter_mut().for_each(|slice| *slice += share);
            self.largest_cell[axis] = self.largest_cell[axis].max(high[axis] - low[axis]);
        }
    }

    /// The volume of the member over the length of this box.
    fn beside(&self, (low, high): (Point, Point)) -> f64 {
        let axis = (high - low).imax();
        // Integration points stop short of the ends.
        let margin = self.largest_cell[axis] / 2.0;
        let [first, last] = [low[axis] - margin, high[axis] + margin].map(|x| self.slice(axis, x));
        self.slices[axis][first..=last].iter().sum()
    }

    fn slice(&self, axis: usize, x: f64) -> usize {
        let (min, max) = (self.bounds.0[axis], self.bounds.1[axis]);
        ((SLICES as f64 * (x - min) / (max - min)) as usize).min(SLICES - 1)
    }
}
