//! Shells that join beams, solids and each other.

use approx::assert_relative_eq;
use ferrocrete::elements::Component::Ry;
use ferrocrete::elements::beam::{Beam, Profile};
use ferrocrete::prelude::*;
use ferrocrete_tests::Outcome;
use ferrocrete_tests::shells::{CLAMPED, SHAPES, elastic, in_steps, rectangle};

use super::{force, moved};

const MODULUS: f64 = 30e3;

fn concrete() -> Outcome<Elastic> {
    Ok(Elastic::new(MODULUS, 0.0)?)
}

/// A bar of 300 by 100: a metre of bricks, a metre of shells and a metre of beam.
#[test]
fn a_cantilever_of_solid_shell_and_beam_follows_beam_theory() -> Outcome {
    let axes = [(0.0, 1000.0, 5), (-150.0, 150.0, 2), (-50.0, 50.0, 1)];
    let [x, y, z] = axes.map(|(from, to, count)| Axis::equal(from, to, count));
    let mut mesh =
        Mesh::from_patch("solid", &Patch::cuboid(x?, y?, z?).with_shape(CellShape::Hex27))?;
    mesh.add_patch(
        "shell",
        &rectangle([1000.0, 2000.0], [-150.0, 150.0], [5, 2], CellShape::Quad9)?,
    )?;
    mesh.add_patch("beam", &Patch::line(Axis::equal(2000.0, 3000.0, 2)?))?;
    let mut model = Model::new(mesh);
    model.add_part("solid", "solid", Continuum::solid(), concrete()?)?;
    model.add_part("shell", "shell", Shell::new(100.0)?, concrete()?)?;
    let beam = Beam::elastic(Profile::rectangle(300.0, 100.0)?).with_up(Vector::z())?.with_shear();
    model.add_part("beam", "beam", beam, concrete()?)?;
    model.add_support(Support::fixed(Selection::x(0.0), [X, Y, Z]));
    for joint in [1000.0, 2000.0] {
        model.add_constraint(Constraint::rigid(Selection::x(joint)));
    }
    let (tip, load) = (xy(3000.0, 0.0), Vector::new(9e3, 2e3, -1e3));
    model.add_stage(in_steps(1, [Load::force(tip, load, load.norm())])?);
    let results = model.run()?;

    let (stretching, shear) = (3000.0 / (MODULUS * 3e4), 3000.0 / (MODULUS / 2.4 * 3e4));
    let bending = |depth: f64| 9e9 / (MODULUS * 3e4 * depth * depth / 12.0) + shear;
    let expected = load.component_mul(&Vector::new(stretching, bending(300.0), bending(100.0)));
    assert_relative_eq!(moved(&results, tip)?, expected, max_relative = 0.002);
    let cut = Cut::new(xy(1350.0, 0.0), Vector::x())
        .resultant(results.model(), results.last_snapshot())?;
    assert_relative_eq!(cut.force, load, max_relative = 1e-3);
    assert_relative_eq!(
        cut.moment,
        Vector::x().cross(&load) * 1650.0,
        max_relative = 1e-3,
        epsilon = 1.0
    );
    for (name, total) in [("nxx", 9e3), ("mxx", 1.5e6), ("vx", -1e3)] {
        assert_relative_eq!(
            force(&results, name, xy(1500.0, 0.0))?,
            total / 300.0,
            max_relative = 0.002
        );
    }
    Ok(())
}

/// A wall with a slab at its top, under a moment at the slab's end: both bend uniformly.
#[test]
fn a_moment_passes_round_a_fold() -> Outcome {
    for shape in SHAPES {
        let slab = rectangle([0.0, 2000.0], [0.0, 500.0], [4, 2], shape)?;
        let mut mesh = Mesh::from_patch("frame", &slab)?;
        mesh.add_patch("frame", &slab.turned(Vector::y(), 90.0))?;
        let mut model = Model::new(mesh);
        model.add_part("frame", "frame", Shell::new(100.0)?, concrete()?)?;
        model.add_support(Support::fixed(Selection::z(-2000.0), CLAMPED));
        model.add_constraint(Constraint::equal(Selection::x(2000.0), Ry));
        model.add_stage(in_steps(1, [Load::force(Selection::x(2000.0), Ry, 1e6)])?);
        let (results, curvature) = (model.run()?, 1e6 / (MODULUS * 500.0 * 1e6 / 12.0));
        let expected = Vector::new(0.5, 0.0, -1.5) * curvature * 4e6;
        assert_relative_eq!(
            moved(&results, xy(2000.0, 0.0))?,
            expected,
            max_relative = 1e-6,
            epsilon = 1e-6
        );
        assert_relative_eq!(force(&results, "mxx", xy(10.0, 250.0))?, 2000.0, max_relative = 1e-6);
    }
    Ok(())
}

/// The beam leaves the wall in the wall's plane, so only the drilling rotation holds it.
#[test]
fn a_wall_clamps_a_beam_that_joins_it_at_one_node() -> Outcome {
    let wall = rectangle([-2000.0, 0.0], [-1000.0, 1000.0], [4, 4], CellShape::Quad4)?;
    let mut mesh = Mesh::from_patch("wall", &wall)?;
    mesh.add_patch("beam", &Patch::line(Axis::equal(0.0, 3000.0, 2)?))?;
    let mut model = Model::new(mesh);
    model.add_part("wall", "wall", Shell::new(200.0)?, concrete()?)?;
    model.add_part(
        "beam",
        "beam",
        Beam::elastic(Profile::rectangle(200.0, 200.0)?),
        concrete()?,
    )?;
    model.add_support(Support::fixed(Selection::x(-2000.0), CLAMPED));
    model.add_stage(in_steps(1, [Load::force(xy(3000.0, 0.0), Y, 1e3)])?);
    let clamped = 1e3 * 9e9 / (MODULUS * 200f64.powi(4) / 12.0);
    let ratio = moved(&model.run()?, xy(3000.0, 0.0))?.y / clamped;
    assert!((1.0..1.1).contains(&ratio), "{ratio}");
    Ok(())
}

/// The T-section bends with the inertia that Steiner gives it.
#[test]
fn an_offset_slab_acts_with_the_beam_below_it() -> Outcome {
    let mut mesh = Mesh::from_patch(
        "slab",
        &rectangle([0.0, 4000.0], [-200.0, 200.0], [20, 2], CellShape::Quad4)?,
    )?;
    mesh.add_patch("beam", &Patch::line(Axis::equal(0.0, 4000.0, 20)?))?;
    let mut model = Model::new(mesh);
    model.add_part("slab", "slab", Shell::new(100.0)?.with_offset(200.0)?, concrete()?)?;
    let beam = Beam::elastic(Profile::rectangle(200.0, 300.0)?).with_up(Vector::z())?;
    model.add_part("beam", "beam", beam, concrete()?)?;
    model.add_support(Support::fixed(Selection::x(0.0), CLAMPED));
    model.add_constraint(Constraint::rigid(Selection::x(4000.0)));
    model.add_stage(in_steps(1, [Load::force(xy(4000.0, 0.0), Ry, 1e7)])?);
    let inertia = 200.0 * 27e6 / 12.0 + 400.0 * 1e6 / 12.0 + 4e4 * 6e4 / 1e5 * 200.0 * 200.0;
    let deflection = moved(&model.run()?, xy(4000.0, 0.0))?.z;
    assert_relative_eq!(deflection, -1e7 * 8e6 / (MODULUS * inertia), max_relative = 1e-6);
    Ok(())
}

#[test]
fn loads_on_a_curved_shell_add_up_to_their_closed_forms() -> Outcome {
    let (radius, down) = (1000.0, -Vector::z());
    let (chord, arc) = (radius * 3f64.sqrt(), radius * 120f64.to_radians());
    let loads = [
        (Load::pressure("shell", 1.0), chord),
        (Load::projected("shell", down), chord),
        (Load::traction("shell", down), arc),
    ];
    for (load, width) in loads {
        let patch = rectangle([0.0, 500.0], [-60.0, 60.0], [1, 12], CellShape::Quad8)?;
        let mut model = elastic(&patch.on_cylinder(radius), 50.0, MODULUS, 0.2)?;
        model.add_support(Support::fixed(Selection::z(500.0), CLAMPED));
        model.add_stage(in_steps(1, [load])?);
        let reaction: Vector = model.run()?.last_snapshot().reactions.iter().sum();
        assert_relative_eq!(reaction.z, 500.0 * width, max_relative = 1e-4);
    }
    Ok(())
}
