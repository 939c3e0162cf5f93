//! Friction and draw-in against closed forms, and the kinematics of a span.

use approx::assert_relative_eq;
use ferrocrete_materials::Stiffness;
use nalgebra::Rotation3;

use super::*;
use crate::{Cell, CellShape, Component, Dof, Element, TendonState, Vector};

const MODULUS: f64 = 195e3;

fn xy(x: f64, y: f64) -> Point {
    Point::new(x, y, 0.0)
}

/// An arc of 20 m that turns by 0.01 rad/m, so that σ = σ₀ exp(−m s) with m = 4e-6.
fn arc() -> Tendon {
    let at = |angle: f64| xy(1e5 * angle.sin(), 1e5 * (1.0 - angle.cos()));
    let bar = Bar::arc(at(-0.1), at(0.0), at(0.1), 1000.0).unwrap();
    Tendon::post_tensioned(bar, 1400.0).unwrap().with_friction(0.2, 1e-5).unwrap()
}

#[test]
fn friction_is_exponential() {
    let stresses = arc().stresses(MODULUS).unwrap();
    assert_relative_eq!(stresses.at(10e3), 1345.11, epsilon = 0.01);
    assert_relative_eq!(stresses.at(20e3), 1292.36, epsilon = 0.01);
    assert_relative_eq!(stresses.elongation(), 138.00, epsilon = 0.01);
    let both = arc().with_jacks(Jacks::Both).stresses(MODULUS).unwrap();
    assert_relative_eq!(both.at(15e3), 1400.0 * (-0.02f64).exp(), epsilon = 0.01);
}

/// It reaches l = −ln(1 − √(w E m / σ₀)) / m = 14.889 m.
#[test]
fn draw_in_reverses_the_friction() {
    for (jacks, from) in [(Jacks::Start, 0.0), (Jacks::End, 20e3)] {
        let stresses =
            arc().with_draw_in(6.0).unwrap().with_jacks(jacks).stresses(MODULUS).unwrap();
        let at = |distance: f64| stresses.at((from - distance).abs());
        assert_relative_eq!(at(0.0), 1242.79, epsilon = 0.01);
        assert_relative_eq!(at(14_889.0), 1319.06, epsilon = 0.15);
        assert_relative_eq!(at(20e3), 1292.36, epsilon = 0.01);
    }
}

/// Then σ = C exp(m s), with C (exp(m L) − 1) / m = ∫ σ ds − E w.
#[test]
fn a_long_draw_in_reaches_the_far_end() {
    let stresses = arc().with_draw_in(30.0).unwrap().stresses(MODULUS).unwrap();
    let anchor = (1400.0 * (1.0 - (-0.08f64).exp()) - 4e-6 * MODULUS * 30.0) / 0.08f64.exp_m1();
    assert_relative_eq!(stresses.at(0.0), anchor, epsilon = 0.01);
    assert_relative_eq!(stresses.at(20e3), anchor * 0.08f64.exp(), epsilon = 0.01);
    assert!(arc().with_draw_in(140.0).unwrap().stresses(MODULUS).is_err());
}

#[test]
fn kinks_add_up_whichever_way_they_turn() {
    let points = [xy(0.0, 0.0), xy(1e3, -100.0), xy(2e3, 0.0), xy(3e3, -100.0)];
    let tendon = Tendon::external(points, 100.0, 1000.0).unwrap().with_friction(0.3, 0.0).unwrap();
    let expected = 1000.0 * (-0.3 * 4.0 * 0.1f64.atan()).exp();
    assert_relative_eq!(tendon.stresses(MODULUS).unwrap().at(2500.0), expected, epsilon = 1e-9);
}

#[test]
fn strands_build_up_their_stress_from_free_ends() {
    let bar = Bar::straight(xy(0.0, 0.0), xy(8000.0, 0.0), 100.0).unwrap();
    let strands =
        Tendon::pretensioned(bar, 1200.0).unwrap().with_transmission_length(800.0).unwrap();
    let at = |tendon: &Tendon| {
        [200.0, 4e3, 7600.0].map(|s| tendon.stresses(MODULUS).unwrap().at(s).round())
    };
    assert_eq!(at(&strands), [300.0, 1200.0, 600.0]);
    assert_eq!(at(&strands.with_jacks(Jacks::End)), [1200.0, 1200.0, 600.0]);
}

const NODES: [[f64; 2]; 3] = [[0.0, 0.0], [2000.0, 0.0], [4000.0, 0.0]];

/// The elements of an external tendon on two beams in space, with large displacements.
fn on_beams(points: [Point; 3]) -> Vec<Box<dyn Element>> {
    let mut hosts = Hosts::empty();
    for nodes in [vec![0, 1], vec![1, 2]] {
        let cell = Cell { shape: CellShape::Line2, nodes };
        hosts.carriers.add(&NODES.map(|[x, y]| xy(x, y)), &cell, (400.0, None), 3);
    }
    let tendon = Tendon::external(points, 100.0, 1000.0).unwrap();
    let mut elements = route::elements(&tendon, &hosts).unwrap();
    assert!(elements.iter_mut().all(|element| element.use_large_displacements()));
    elements
}

/// The unknowns of an element, from the displacement and rotation of each node.
fn unknowns(element: &dyn Element, motion: impl Fn(Point) -> [Vector; 2]) -> Vec<f64> {
    let value = |dof| {
        let Dof::Nodal(node, component) = dof else { return 0.0 };
        motion(xy(NODES[node][0], NODES[node][1]))[component as usize / 3][component as usize % 3]
    };
    element.dofs().into_iter().map(value).collect()
}

fn strain(element: &dyn Element, u: &[f64]) -> f64 {
    let mut strain = [0.0];
    element.strains(u, &mut strain);
    strain[0]
}

/// By geometry: 2 T sin α, and E (√(2000² + 320²) / √(2000² + 300²) − 1).
#[test]
fn a_deviator_lifts_and_stretches_as_its_geometry_says() {
    let mut uplift = 0.0;
    for span in on_beams([xy(0.0, 0.0), xy(2000.0, -300.0), xy(4000.0, 0.0)]) {
        let sag =
            |at: Point| [Vector::y() * if at.x == 2000.0 { -20.0 } else { 0.0 }, Vector::zeros()];
        let u = unknowns(&*span, sag);
        assert_relative_eq!(MODULUS * strain(&*span, &u), 295.38, epsilon = 0.01);
        let mut forces = vec![0.0; u.len()];
        span.add_forces(&vec![0.0; u.len()], &[1000.0], &mut forces);
        let each = span.dofs().into_iter().zip(forces);
        uplift -= each
            .filter(|(dof, _)| *dof == Dof::Nodal(1, Component::Y))
            .map(|own| own.1)
            .sum::<f64>();
    }
    assert_relative_eq!(uplift, 29_668.0, epsilon = 1.0);
}

#[test]
fn a_span_passes_the_rigid_body_and_patch_tests() {
    let turn = Vector::new(0.4, -0.7, 0.9);
    for span in on_beams([xy(300.0, 100.0), Point::new(1500.0, -300.0, 80.0), xy(3700.0, 0.0)]) {
        let rigid = unknowns(&*span, |at| [Rotation3::new(turn) * at - at, turn]);
        assert!(strain(&*span, &rigid).abs() < 1e-12);
    }
    // A constant curvature strains a line at y = −300 by 300 κ.
    for span in on_beams([300.0, 1500.0, 3700.0].map(|x| xy(x, -300.0))) {
        let bent =
            |at: Point| [Vector::y() * 1e-10 * at.x * at.x / 2.0, Vector::z() * 1e-10 * at.x];
        assert_relative_eq!(strain(&*span, &unknowns(&*span, bent)), 3e-8, max_relative = 1e-5);
    }
}

#[test]
fn a_sliding_piece_has_the_derivatives_of_its_strain() {
    let span = on_beams([xy(300.0, 100.0), xy(1500.0, -300.0), xy(3700.0, 0.0)]).remove(1);
    let mut piece = Piece::new(span, vec![[0.0; 2]], [Some(0), Some(1)], 100.0, MODULUS);
    piece.set_tendon_state(TendonState::Anchored);
    let (count, volume) = (piece.dofs().len(), piece::volume(&piece));
    let u: Vec<f64> = (0..count).map(|index| 0.1 * (index as f64).sin()).collect();
    let (mut forces, mut matrix) = (vec![0.0; count], vec![0.0; count * count]);
    piece.add_forces(&u, &[1.0 / volume], &mut forces);
    piece.add_stiffness(&u, &[0.0], &[1.0 / volume], &mut matrix);
    piece.add_stress_stiffness(&u, &[-1.0], Stiffness::PositiveDefinite, &mut matrix);
    for index in 0..count {
        let at = |step: f64| {
            let mut moved = u.clone();
            moved[index] += step;
            strain(&piece, &moved)
        };
        let rate = (at(1e-5) - at(-1e-5)) / 2e-5;
        assert_relative_eq!(forces[index], rate, epsilon = 1e-9);
        assert_relative_eq!(matrix[index * (count + 1)], rate * rate, epsilon = 1e-9);
    }
}
