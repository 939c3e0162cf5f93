//! The temperatures that each step records, and those that beams miss.

use ferrocrete_elements::{IntegrationPoint, beam::Beam};

use crate::{
    Field, Item, Model,
    assembly::{Owner, Structure},
};

impl Structure {
    /// A warning for each beam part whose points are too few for the temperatures of a stage.
    pub(crate) fn missed_temperatures(&self, model: &Model) -> Vec<String> {
        let warning = |(index, part): (usize, &crate::Part)| {
            let beam = part.formulation.as_beam()?;
            let is_missed = |stage: usize| {
                let mut fields = model.stages()[stage].changes.temperatures.iter().rev();
                let own =
                    fields.find(|(name, _)| name.as_ref().is_none_or(|name| *name == part.name));
                let day = self.schedule.clock(stage).end();
                let mut groups =
                    self.groups.iter().filter(|group| group.owner == Some(Owner::Part(index)));
                self.schedule.life(Item::Part(index)).covers(stage)
                    && own.is_some_and(|(_, field)| {
                        groups.any(|group| misses(beam, &group.block.points(), &**field, day))
                    })
            };
            let stage = Item::Stage((0..model.stages().len()).find(|&stage| is_missed(stage))?);
            let problem = if beam.fibre_materials().is_some() {
                "varies across the width, but the beam has one column of fibres: give it more with `fibres`"
            } else {
                "is not linear over the section, and an elastic beam misses the rest: use a fibre beam"
            };
            Some(format!("in {stage}, the temperature of {} {problem}", Item::Part(index)))
        };
        model.parts().iter().enumerate().filter_map(warning).collect()
    }

    /// For each part, and then each reinforcement, the least and the largest temperature of its
    /// points. There are none unless a stage sets temperatures.
    pub(crate) fn temperature_ranges(&self, model: &Model) -> Vec<Option<[f64; 2]>> {
        let range = |owner| {
            let groups = self
                .groups
                .iter()
                .filter(|group| group.owner == Some(owner) && !group.standing.is_out);
            let values =
                groups.flat_map(|group| group.block.temperatures()).map(|&value| [value; 2]);
            values.reduce(|[least, largest], [value, _]| [least.min(value), largest.max(value)])
        };
        let is_heated = model.stages().iter().any(|stage| stage.sets_temperatures());
        Owner::all(model).filter(|_| is_heated).map(range).collect()
    }
}

/// Whether the field departs from what the beam takes it for, by 2 % of its range and 0.1 °C.
fn misses(beam: &Beam, points: &[IntegrationPoint], field: &dyn Field, day: f64) -> bool {
    let places = beam.unsampled_places(points);
    if places.is_empty() {
        return false;
    }
    let probes = places.iter().map(|place| IntegrationPoint::new(place.0, 0.0));
    let all: Vec<_> = points.iter().copied().chain(probes).collect();
    // A field that ends beside the points has the outline of the section, and may well vary in it.
    let Ok(sampled) = field.sample(&all) else { return true };
    let mut values = vec![0.0; all.len()];
    sampled(day, &mut values);
    let range = values.iter().copied().fold(f64::MIN, f64::max)
        - values.iter().copied().fold(f64::MAX, f64::min);
    places.iter().zip(&values[points.len()..]).any(|(&(_, [a, b], share), actual)| {
        let taken = values[a] + share * (values[b] - values[a]);
        (actual - taken).abs() > (0.02 * range).max(0.1)
    })
}
