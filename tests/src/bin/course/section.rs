//! Chapter 6: moment against curvature of a rectangle, with more and more steel. N, mm and MPa.

use ferrocrete::{
    io::output::{Plot, Series},
    sections::{Bar, DesignConcrete, Polygon, Section, SectionMaterial},
};
use ferrocrete_tests::Outcome;

use crate::{Figures, check};

const WIDTH: f64 = 300.0;
const HEIGHT: f64 = 500.0;
const DEPTH: f64 = 450.0;
const STRENGTH: f64 = 30.0;
const CRUSHING_STRAIN: f64 = 0.0035;
const STEEL_MODULUS: f64 = 200_000.0;
const YIELD_STRENGTH: f64 = 500.0;

/// The curvature and the moment at crushing. The parabola and rectangle over the depth x have the
/// force 17/21 fc b x, at 99/238 x from the top.
fn by_hand(area: f64) -> (f64, f64) {
    let block = 17.0 / 21.0 * STRENGTH * WIDTH;
    let if_yielding = area * YIELD_STRENGTH / block;
    // The root of block x = As Es εcu (d − x)/x.
    let ratio = area * STEEL_MODULUS * CRUSHING_STRAIN / block;
    let if_elastic = (ratio * ratio / 4.0 + ratio * DEPTH).sqrt() - ratio / 2.0;
    let x = if_yielding.min(if_elastic);
    (CRUSHING_STRAIN / x, block * x * (DEPTH - 99.0 / 238.0 * x))
}

pub fn run() -> Outcome<Figures> {
    let concrete = DesignConcrete::new(STRENGTH)?.with_shape(0.002, CRUSHING_STRAIN, 2.0)?;
    let steel = SectionMaterial::steel(STEEL_MODULUS, YIELD_STRENGTH)?;
    let in_metres = |(curvature, moment): (f64, f64)| (1e3 * curvature, moment / 1e6);

    let mut plot = Plot::new("Curvature (1/m)", "Moment (kN m)");
    let mut ends = Vec::new();
    for percent in [0.5, 1.0, 2.0, 4.0] {
        let area = percent / 100.0 * WIDTH * DEPTH;
        let section = Section::builder()
            .region(Polygon::rectangle(WIDTH, HEIGHT)?, concrete)
            .bar(Bar::new([0.0, HEIGHT / 2.0 - DEPTH], area, &steel)?)
            .build()?;
        let bending = section.moment_curvature(0.0, 0.0, 100)?;

        let found = in_metres((bending.failure().curvature, bending.failure().moment));
        let expected = in_metres(by_hand(area));
        check(
            &format!("{percent} % of steel: curvature at crushing, 1/m"),
            found.0,
            expected.0,
            1e-5,
        )?;
        check(
            &format!("{percent} % of steel: moment at crushing, kN m"),
            found.1,
            expected.1,
            1e-5,
        )?;
        let curve = bending.points().iter().map(|point| in_metres((point.curvature, point.moment)));
        plot = plot.with_series(Series::line(format!("ρ = {percent} %"), curve));
        ends.push(expected);
    }
    Ok(vec![("section", plot.with_series(Series::markers("by hand", ends)).to_svg())])
}
