//! Large displacements and rotations.

use std::f64::consts::TAU;

use approx::{assert_abs_diff_eq, assert_relative_eq};
use ferrocrete::elements::Component::{Rx, Ry, Rz};
use ferrocrete::prelude::*;
use ferrocrete_tests::Outcome;
use ferrocrete_tests::shells::{CLAMPED, SHAPES, elastic, in_steps, rectangle};

use super::moved;

/// The strip of Sze, Liu and Lo (2004), with EI = 100.
fn strip(length: f64, shape: CellShape) -> Outcome<Model> {
    let cells = if shape.is_quadratic() { 8 } else { 32 };
    let mut model =
        elastic(&rectangle([0.0, length], [0.0, 1.0], [cells, 1], shape)?, 0.1, 1.2e6, 0.0)?;
    model.set_large_displacements(true);
    model.add_support(Support::fixed(Selection::x(0.0), CLAMPED));
    Ok(model)
}

#[test]
fn a_cantilever_follows_the_elastica() -> Outcome {
    for shape in SHAPES {
        let mut model = strip(10.0, shape)?;
        model.add_stage(in_steps(8, [Load::edge(Selection::x(10.0), Vector::z() * 4.0)])?);
        model.add_monitor(Monitor::displacement("w", Selection::x(10.0), Z));
        model.add_monitor(Monitor::displacement("u", Selection::x(10.0), X));
        let results = model.run()?;
        for (load, expected) in
            [(1.0, [3.017, -0.564]), (2.0, [4.935, -1.606]), (4.0, [6.7, -3.289])]
        {
            let step = results.steps().iter().find(|step| (step.load - load).abs() < 1e-6);
            let monitors = &step.ok_or_else(|| format!("{shape}: no step at {load}"))?.monitors;
            assert_relative_eq!(monitors[..], expected[..], max_relative = 0.01);
        }
    }
    Ok(())
}

/// The moment 2π EI / L closes the circle.
#[test]
fn an_end_moment_rolls_a_strip_into_a_circle() -> Outcome {
    for shape in [CellShape::Quad4, CellShape::Quad9] {
        let mut model = strip(12.0, shape)?;
        // At a full turn, a rotation vector cannot describe turns about the other two axes.
        model.add_support(Support::fixed(Selection::all(), [Y, Rx, Rz]));
        model.add_constraint(Constraint::equal(Selection::x(12.0), Ry));
        model.add_stage(in_steps(20, [Load::force(Selection::x(12.0), Ry, -TAU * 100.0 / 12.0)])?);
        let results = model.run()?;
        assert_abs_diff_eq!(moved(&results, xy(12.0, 0.0))?, Vector::x() * -12.0, epsilon = 0.12);
        assert_relative_eq!(moved(&results, xy(6.0, 0.0))?.z, 24.0 / TAU, max_relative = 0.01);
    }
    Ok(())
}
