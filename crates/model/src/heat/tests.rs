//! Heat flow against closed forms, which are those of Carslaw and Jaeger unless they are plain.

use std::f64::consts::PI;

use approx::assert_relative_eq;
use ferrocrete_elements::CellShape;

use super::*;
use crate::{Axis, Patch, xy, xyz};

/// a = λ / (ρ c) = 0.75 mm²/s.
fn plain() -> Conductor {
    Conductor::new(1.5, 2e6).unwrap()
}

fn axis(to: f64, count: usize) -> Axis {
    Axis::equal(0.0, to, count).unwrap()
}

fn flow(patch: Patch, conductor: Conductor) -> HeatFlow {
    HeatFlow::new(Mesh::from_patch("all", &patch).unwrap()).with_region(Selection::all(), conductor)
}

fn wall(conductor: Conductor) -> HeatFlow {
    flow(Patch::line(axis(100.0, 40)), conductor)
}

/// The share of its first difference from the gas that a wall of 100 mm still has at a depth. Its
/// back is insulated, and its face has this Biot number: μ tan μ = Bi.
fn remaining(depth: f64, seconds: f64, biot: f64) -> f64 {
    let term = |n: i32| {
        let root = (0..200).fold(1.0, |root: f64, _| f64::from(n) * PI + (biot / root).atan());
        let amplitude = 2.0 * root.sin() / (root + root.sin() * root.cos());
        amplitude
            * (root * (1.0 - depth / 100.0)).cos()
            * (-root * root * 0.75 * seconds / 1e4).exp()
    };
    (0..30).map(term).sum()
}

#[test]
fn a_sudden_temperature_spreads_as_its_series_says_in_every_shape() {
    use CellShape::*;
    let (side, quadratic) = (|| axis(10.0, 1), |shape: CellShape| shape.is_quadratic());
    for shape in [Line2, Line3, Tri3, Tri6, Quad4, Quad8, Tet10, Hex8, Hex20] {
        let along = axis(100.0, if quadratic(shape) { 8 } else { 25 });
        let patch = match shape.dimension() {
            1 => Patch::line(along),
            2 => Patch::rectangle(along, side()),
            _ => Patch::cuboid(along, side(), side()),
        };
        let heated = flow(patch.with_shape(shape), plain())
            .with_boundary(Selection::x(0.0), HeatBoundary::temperature(120.0));
        let found = heated.transient(1800.0, 45.0).unwrap();
        for depth in [12.0, 40.0, 100.0] {
            let expected = 120.0 - 100.0 * remaining(depth, 1800.0, f64::INFINITY);
            assert_relative_eq!(
                found.at(&xy(depth, 0.0), 1800.0).unwrap(),
                expected,
                epsilon = 0.2
            );
        }
    }
}

/// The solution in a corner is the product of those of two walls.
#[test]
fn convection_heats_a_corner_as_the_product_of_two_walls() {
    let patch = Patch::rectangle(axis(100.0, 8), axis(100.0, 8)).with_shape(CellShape::Quad9);
    let air = HeatBoundary::exchange(120.0, 30.0, 0.0).unwrap();
    let column = flow(patch, plain()).with_boundary(Selection::x(0.0).or(Selection::y(0.0)), air);
    let found = column.with_axes([Vector::z(), Vector::y()]).transient(3600.0, 60.0).unwrap();
    for [z, y] in [[0.0, 0.0], [30.0, 50.0], [100.0, 10.0]] {
        let expected = 120.0 - 100.0 * remaining(z, 3600.0, 2.0) * remaining(y, 3600.0, 2.0);
        assert_relative_eq!(found.at(&xyz(5e3, y, z), 3600.0).unwrap(), expected, epsilon = 0.02);
    }
}

#[test]
fn fires_and_their_flows_follow_their_formulas() {
    assert_relative_eq!(TemperatureCurve::Standard.at(3600.0), 945.3, epsilon = 0.05);
    assert_relative_eq!(TemperatureCurve::Hydrocarbon.at(7200.0), 1100.0, epsilon = 1e-3);
    assert_relative_eq!(TemperatureCurve::External.at(7200.0), 680.0, epsilon = 1e-3);
    // By hand with 273 K for 0 °C: 20,000 by convection and 51,522 by radiation.
    let flow = HeatBoundary::exchange(820.0, 25.0, 0.64).unwrap().inflow(0.0, 20.0).0;
    assert_relative_eq!(flow, 71_522.0, max_relative = 1e-3);
}

/// With λ = 2 − T/1000, the flow through the wall is the difference of 2 T − T²/2000 over its
/// thickness. The gas is as hot as it must be to radiate that on a face at 800 °C.
#[test]
fn steady_radiation_meets_a_falling_conductivity() {
    let conductor = Conductor::new(Curve::new(&[(0.0, 2.0), (1000.0, 1.0)]).unwrap(), 2e6).unwrap();
    let gas = (1073.15f64.powi(4) + 12_800.0 / (0.7 * 5.67e-8)).powf(0.25) - 273.15;
    let found = wall(conductor)
        .with_boundary(Selection::x(0.0), HeatBoundary::exchange(gas, 0.0, 0.7).unwrap())
        .with_boundary(Selection::x(100.0), HeatBoundary::temperature(0.0))
        .steady()
        .unwrap();
    assert_relative_eq!(found.at(&xy(0.0, 0.0), 0.0).unwrap(), 800.0, epsilon = 1e-3);
    assert_relative_eq!(
        found.at(&xy(50.0, 0.0), 0.0).unwrap(),
        2000.0 - 2.72e6f64.sqrt(),
        epsilon = 1e-3
    );
}

/// T = T_R + Q (R² − r²) / (4 λ).
#[test]
fn a_source_heats_a_cylinder() {
    let cylinder = flow(Patch::line(axis(100.0, 4)).with_shape(CellShape::Line3), plain())
        .axisymmetric()
        .with_source(Selection::all(), 6000.0)
        .with_boundary(Selection::x(100.0), HeatBoundary::temperature(20.0));
    assert_relative_eq!(
        cylinder.steady().unwrap().at(&xy(0.0, 0.0), 0.0).unwrap(),
        30.0,
        epsilon = 1e-6
    );
}

#[test]
fn the_peak_of_moisture_loses_no_heat_and_a_second_flow_goes_on_from_the_first() {
    let concrete = Conductor::concrete(2300.0, 3.0).unwrap();
    let heated = wall(concrete.clone()).with_boundary(Selection::x(0.0), HeatBoundary::flux(2e4));
    let first = heated.transient(1800.0, 120.0).unwrap();
    let found = heated.following(&first).unwrap().transient(1800.0, 120.0).unwrap();
    let heat = |node: i32| {
        let stored = concrete.enthalpy(found.at(&xy(2.5 * f64::from(node), 0.0), 1800.0).unwrap());
        (stored - concrete.enthalpy(20.0)) * if node % 40 == 0 { 1.25e-3 } else { 2.5e-3 }
    };
    assert_relative_eq!((0..=40).map(heat).sum::<f64>(), 2e4 * 3600.0, max_relative = 1e-5);
}

#[test]
fn bad_input_is_named() {
    let problem = |flow: HeatFlow| flow.steady().unwrap_err().problem;
    let with = |x, boundary| wall(plain()).with_boundary(Selection::x(x), boundary);
    assert!(problem(with(0.0, HeatBoundary::flux(1.0))).contains("needs a prescribed temperature"));
    assert!(problem(with(50.0, HeatBoundary::flux(1.0))).contains("no outer side"));
    assert!(problem(with(0.0, HeatBoundary::temperature(-300.0))).contains("heat boundary 1"));
    assert!(wall(plain()).transient(3600.0, 0.0).is_err());
}
