//! The structural walls of Lefas, Kotsovos and Ambraseys (1990), without SW25, which failed early
//! through an unintended eccentricity. The data are from a transcription of the ACI 445B database.
//! The horizontal steel and the hoops were not checked against any source.

use ferrocrete::prelude::*;

use super::{Built, Jack, Rules, Specimen, concrete_model, steel};

/// The sizes of one type of wall, and its steel ratios.
#[derive(Debug, Clone, Copy)]
struct Shape {
    length: f64,
    thickness: f64,
    height: f64,
    web_steel: f64,
    edge_steel: f64,
    hoops: f64,
}

#[rustfmt::skip]
const SQUAT: Shape = Shape {
    length: 750.0, thickness: 70.0, height: 750.0, web_steel: 0.024, edge_steel: 0.031, hoops: 0.012,
};
#[rustfmt::skip]
const SLENDER: Shape = Shape {
    length: 650.0, thickness: 65.0, height: 1300.0, web_steel: 0.025, edge_steel: 0.033, hoops: 0.009,
};
const EDGE_ZONE: f64 = 140.0;
const TOP_BEAM: f64 = 150.0;
const CYLINDER_PER_CUBE: f64 = 0.85;

/// The name, shape, horizontal steel ratio, cube strength, axial force and measured peak.
const WALLS: [(&str, Shape, f64, f64, f64, f64); 12] = [
    ("SW11", SQUAT, 0.011, 52.3, 0.0, 260e3),
    ("SW12", SQUAT, 0.011, 53.6, 230e3, 340e3),
    ("SW13", SQUAT, 0.011, 40.6, 355e3, 330e3),
    ("SW14", SQUAT, 0.011, 42.1, 0.0, 265e3),
    ("SW15", SQUAT, 0.011, 43.3, 185e3, 320e3),
    ("SW16", SQUAT, 0.011, 51.7, 460e3, 355e3),
    ("SW17", SQUAT, 0.0037, 48.3, 0.0, 247e3),
    ("SW21", SLENDER, 0.008, 42.8, 0.0, 127e3),
    ("SW22", SLENDER, 0.008, 50.6, 182e3, 150e3),
    ("SW23", SLENDER, 0.008, 47.8, 343e3, 180e3),
    ("SW24", SLENDER, 0.008, 48.3, 0.0, 120e3),
    ("SW26", SLENDER, 0.004, 30.1, 0.0, 123e3),
];

/// The twelve walls.
pub(super) fn specimens(rules: Rules) -> Built<Vec<Specimen>> {
    let specimen = |(name, shape, horizontal_steel, cube_strength, axial, measured)| {
        let law = rules.concrete(CYLINDER_PER_CUBE * cube_strength)?;
        let mut model = concrete(shape, law)?;
        reinforce(&mut model, shape, horizontal_steel)?;
        if rules.has_hoops {
            confine(&mut model, shape)?;
        }
        let jack = load(&mut model, shape, axial);
        Ok(Specimen { name, measured, model, jack })
    };
    WALLS.into_iter().map(specimen).collect()
}

/// Half the thickness of a wall with a fixed base, under an elastic top beam.
fn concrete(shape: Shape, law: Kotsovos) -> Built {
    let Shape { length, height, .. } = shape;
    let along = Axis::sized(&[0.0, EDGE_ZONE, length - EDGE_ZONE, length], EDGE_ZONE)?;
    let across = Axis::equal(0.0, shape.thickness / 2.0, 1)?;
    let patch = |up| Patch::cuboid(along.clone(), up, across.clone());
    let mut mesh = Mesh::from_patch("concrete", &patch(Axis::sized(&[0.0, height], EDGE_ZONE)?))?;
    mesh.add_patch("top beam", &patch(Axis::equal(height, height + TOP_BEAM, 1)?))?;
    let mut model = concrete_model(mesh, law, 2.0)?;
    let bricks = Continuum::solid().enhanced();
    model.add_part("top beam", "top beam", bricks, Elastic::new(30_000.0, 0.2)?)?;
    model.add_support(Support::fixed(Selection::y(0.0), [X, Y, Z]));
    Ok(model)
}

impl Shape {
    fn edge_zones(self) -> [(f64, f64); 2] {
        [(0.0, EDGE_ZONE), (self.length - EDGE_ZONE, self.length)]
    }

    /// One of the two curtains of bars, over a range of x.
    fn curtain(self, (from, to): (f64, f64), direction: Vector, ratio: f64) -> Built<Grid> {
        let side = self.thickness / 2.0;
        let corners = [(from, 0.0), (to, 0.0), (to, self.height), (from, self.height)];
        Ok(Grid::new(corners.map(|(x, y)| xyz(x, y, side / 2.0)), direction, ratio * side)?)
    }
}

/// The vertical and horizontal steel, smeared into grids.
fn reinforce(model: &mut Model, shape: Shape, horizontal_steel: f64) -> Built<()> {
    let web = shape.curtain((EDGE_ZONE, shape.length - EDGE_ZONE), Vector::y(), shape.web_steel)?;
    model.add_reinforcement("web", web, steel(470.0)?);
    let horizontal = shape.curtain((0.0, shape.length), Vector::x(), horizontal_steel)?;
    model.add_reinforcement("horizontal", horizontal, steel(520.0)?);
    for zone in shape.edge_zones() {
        let vertical = shape.curtain(zone, Vector::y(), shape.edge_steel)?;
        model.add_reinforcement("edge", vertical, steel(470.0)?);
    }
    Ok(())
}

/// The hoops of the edge zones. Their volume is shared between the legs by length.
fn confine(model: &mut Model, shape: Shape) -> Built<()> {
    let Shape { thickness, height, hoops, .. } = shape;
    let (side, crossing) = (thickness / 2.0, thickness / (thickness + EDGE_ZONE));
    for zone in shape.edge_zones() {
        let long_legs = shape.curtain(zone, Vector::x(), (1.0 - crossing) * hoops)?;
        model.add_reinforcement("hoops", long_legs, steel(420.0)?);
        for x in [zone.0 + 0.1 * EDGE_ZONE, zone.1 - 0.1 * EDGE_ZONE] {
            let corners = [(0.0, 0.0), (height, 0.0), (height, side), (0.0, side)];
            let area = crossing * hoops * EDGE_ZONE / 2.0;
            let short_legs = Grid::new(corners.map(|(y, z)| xyz(x, y, z)), Vector::z(), area)?;
            model.add_reinforcement("hoops", short_legs, steel(420.0)?);
        }
    }
    Ok(())
}

/// Applies the axial force, and returns where the wall is pushed.
fn load(model: &mut Model, shape: Shape, axial: f64) -> Jack {
    let top = shape.height + TOP_BEAM;
    if axial > 0.0 {
        let force = Load::force(Plate::on(Selection::y(top)), Y, -axial / 2.0);
        model.add_stage(Stage::new("axial force").with_load(force));
    }
    let plate = Plate::on(Selection::x(0.0).and("top beam"));
    Jack { plate, direction: X, reach: top - TOP_BEAM / 2.0 }
}
