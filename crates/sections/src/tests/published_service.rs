//! Service strains and crack widths of Silva (2015), who keeps the design parabola for them.
//!
//! His iteration stops slightly short of equilibrium. So each value is checked against his figure
//! to 0.5 %, and against an independent implementation of these equations to 0.05 %.

use super::*;
use crate::Surface;

#[track_caller]
fn agrees(value: f64, published: f64, independent: f64) {
    close(value, published, 5e-3);
    close(value, independent, 5e-4);
}

#[test]
fn post_tensioned_slab_strip() {
    let strip = rectangle(1000.0, 250.0, nbr(35.0)).build().unwrap();
    for (moment, top, bottom) in [
        (-26.44, [-0.22745, -0.22757], [0.12984, 0.13012]),
        (-24.24, [-0.20367, -0.20377], [0.084022, 0.084196]),
        (-17.64, [-0.15509, -0.15513], [0.013117, 0.013164]),
    ] {
        let state = strip.equilibrium(kilo(-370.0, moment, 0.0)).unwrap();
        agrees(state.regions[0].strains[0] * 1e3, top[0], top[1]);
        agrees(state.greatest_strain() * 1e3, bottom[0], bottom[1]);
    }
}

#[test]
fn partially_prestressed_beam() {
    let half = [[150, 0], [150, 900], [60, 900], [60, 1050], [845, 1050], [845, 1100]];
    let outline: Vec<_> =
        half.into_iter().chain(half.into_iter().rev().map(|[x, y]| [-x, y])).collect();
    let steel = SectionMaterial::tendon(200e3, 1460.0, 1626.0, 0.035).unwrap();
    let strands = Bar::new([0.0, 50.0], 4.0 * 98.0, &steel).unwrap().with_surface(Surface::Strand);
    let beam = Section::builder()
        .region(polygon(&outline), nbr(40.0))
        .bars(bars(&[[0.0, 50.0]], 705.0, &ca50()))
        .bars(bars(&[[0.0, 1050.0]], 456.0, &ca50()))
        .bar(strands.with_diameter(12.7).unwrap().with_prestrain(5.595e-3).unwrap())
        .build()
        .unwrap();
    close(beam.reference()[1], 617.148, 1e-6);
    let state = beam.equilibrium(kilo(0.0, -672.7, 0.0)).unwrap();
    agrees(state.regions[0].strains[0], -0.32394e-3, -0.32393e-3);
    agrees(state.regions[0].strains[1], 1.0626e-3, 1.06296e-3);
    agrees(state.bars[2].strain - 5.595e-3, 0.999588e-3, 0.999916e-3);
    agrees(state.bars[2].stress - 5.595 * 200.0, 199.91, 199.98);
    let width = |bar| beam.nbr6118_crack_width(&state, bar, None).unwrap();
    agrees(width(2), 0.1446, 0.1448);
    agrees(width(0), 0.191092, 0.1912);
    assert_eq!(width(1), 0.0);
}

#[test]
fn reinforced_beam_over_a_support() {
    let rows = [857.2, 822.2, 787.2, 752.2].map(|y| [42.8, 85.8, 164.2, 207.2].map(|x| [x, y]));
    let outline = polygon(&[[0, 0], [250, 0], [250, 900], [0, 900]]);
    // The source raises the stresses by a partial factor of 0.7986.
    let concrete = nbr(20.0).with_long_term_factor(0.85 * 1.4 / 0.7986).unwrap();
    let beam = Section::builder().region(outline, concrete);
    let beam = beam.bars(bars(rows.as_flattened(), 125.0, &ca50())).build().unwrap();
    let state = beam.equilibrium(kilo(0.0, 322.56, 0.0)).unwrap();
    let width = |bar, area| beam.nbr6118_crack_width(&state, bar, area).unwrap();
    agrees(state.bars[12].stress, 204.955, 205.0);
    agrees(width(12, None), 0.1218, 0.1218);
    for (bar, stress, expected) in [(0, 252.5, 0.1848), (4, 236.66, 0.1624), (8, 220.83, 0.1414)] {
        close(state.bars[bar].stress, stress, 5e-4);
        close(width(bar, None), expected, 5e-4);
    }
    // The second formula by hand, with ρ = 0.05.
    close(width(0, Some(2500.0)), 12.616 / (12.5 * 2.25) * 252.5 / 210e3 * 125.0, 5e-4);
}
