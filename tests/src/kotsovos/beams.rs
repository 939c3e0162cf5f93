//! The beams OA1, B1 and C3 of Vecchio and Shim (2004), which repeat those of Bresler and
//! Scordelis (1963). The data are from second-hand transcriptions.

use ferrocrete::prelude::*;

use super::{Built, Jack, Rules, Specimen, concrete_model, steel};

/// A quarter of a simply supported beam: x runs from midspan, y upwards, and z from the middle
/// of the width.
#[derive(Debug, Clone)]
pub(super) struct Beam {
    pub width: f64,
    pub depth: f64,
    /// Between the centres of the supports.
    pub span: f64,
    /// From there to the end. The supports are twice as long.
    pub overhang: f64,
    pub concrete: Kotsovos,
    /// The name, height, area and yield strength of each layer of the whole beam.
    pub layers: Vec<(&'static str, f64, f64, f64)>,
    /// The area of one leg, the spacing and the yield strength of closed stirrups.
    pub stirrups: Option<(f64, f64, f64)>,
}

impl Beam {
    /// From the faces to the axis of the stirrups.
    const COVER: f64 = 40.0;

    /// The beam without loads, with this many bricks over its depth and one over half its width.
    pub(super) fn model(&self, divisions: usize) -> Built {
        let (side, end) = (self.width / 2.0, self.span / 2.0 + self.overhang);
        let bearing = end - 2.0 * self.overhang;
        let along = Axis::sized(&[0.0, bearing, end], self.depth / divisions as f64)?;
        let (up, across) = (Axis::equal(0.0, self.depth, divisions)?, Axis::equal(0.0, side, 1)?);
        let mesh = Mesh::from_patch("concrete", &Patch::cuboid(along, up, across))?;
        let mut model = concrete_model(mesh, self.concrete.clone(), 4.0)?;

        for &(name, y, area, strength) in &self.layers {
            let bar = Bar::straight(xyz(0.0, y, side / 2.0), xyz(end, y, side / 2.0), area / 2.0)?;
            model.add_reinforcement(name, bar, steel(strength)?);
        }
        if let Some((area, spacing, strength)) = self.stirrups {
            let (low, high, leg) = (Self::COVER, self.depth - Self::COVER, side - Self::COVER);
            // Smeared, as single stirrups would miss some bricks and lie at the edge of others.
            for [from, to] in
                [[(low, 0.0), (low, leg)], [(low, leg), (high, leg)], [(high, leg), (high, 0.0)]]
            {
                let corners = [(0.0, from), (end, from), (end, to), (0.0, to)]
                    .map(|(x, (y, z))| xyz(x, y, z));
                let legs = Grid::new(corners, corners[3] - corners[0], area / spacing)?;
                model.add_reinforcement("stirrups", legs, steel(strength)?);
            }
        }
        model.add_support(Support::fixed(Selection::x(0.0), [X]));
        let plate = Plate::between(xyz(bearing, 0.0, 0.0), xyz(end, 0.0, side));
        model.add_support(Support::fixed(plate, [Y]));
        let midspan = Monitor::displacement("deflection", xyz(0.0, 0.0, 0.0), -Vector::y());
        model.add_monitor(midspan.on_curve());
        Ok(model)
    }
}

/// The three beams.
pub(super) fn specimens(rules: Rules) -> Built<Vec<Specimen>> {
    const DEPTH: f64 = 552.0;
    let table = [
        ("OA1", 305.0, 3660.0, 22.6, None, 331e3),
        ("B1", 229.0, 3660.0, 22.6, Some((32.2, 190.0, 600.0)), 434e3),
        ("C3", 152.0, 6400.0, 43.5, Some((25.7, 168.0, 600.0)), 265e3),
    ];
    let mut specimens = Vec::new();
    for (name, width, span, strength, stirrups, measured) in table {
        let mut layers = vec![("M30", 64.0, 1400.0, 436.0), ("M25", 128.0, 1000.0, 445.0)];
        layers.extend(stirrups.map(|_| ("M10", DEPTH - 50.0, 300.0, 315.0)));
        let concrete = rules.concrete(strength)?;
        let beam = Beam { width, depth: DEPTH, span, overhang: 220.0, concrete, layers, stirrups };
        let plate = Plate::between(xyz(0.0, DEPTH, 0.0), xyz(DEPTH / 3.0, DEPTH, width / 2.0));
        let jack = Jack { plate, direction: Y, reach: -span };
        specimens.push(Specimen { name, measured, model: beam.model(3)?, jack });
    }
    Ok(specimens)
}
