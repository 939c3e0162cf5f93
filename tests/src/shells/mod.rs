//! The standard benchmarks of plates and shells.

use ferrocrete::elements::Component::{Rx, Ry, Rz};
use ferrocrete::io::ModelFile;
use ferrocrete::prelude::*;

use crate::Outcome;

/// The shapes of the shell elements.
pub const SHAPES: [CellShape; 5] =
    [CellShape::Quad4, CellShape::Quad8, CellShape::Quad9, CellShape::Tri3, CellShape::Tri6];

/// A problem with one published displacement.
#[derive(Debug, Clone, Copy)]
pub struct Benchmark {
    /// Its name.
    pub name: &'static str,
    /// The published displacement.
    pub reference: f64,
    /// The model on a shape, with so many cells along each side.
    model: fn(CellShape, usize) -> Outcome<Model>,
}

impl Benchmark {
    /// The computed over the published displacement. `spans` counts the gaps between the nodes of
    /// a side, so that all shapes have about as many unknowns.
    ///
    /// # Errors
    /// If the analysis fails.
    pub fn ratio(&self, shape: CellShape, spans: usize) -> Outcome<f64> {
        let cells = if shape.is_quadratic() { spans / 2 } else { spans };
        Ok(displacement(&(self.model)(shape, cells)?)? / self.reference)
    }
}

/// Square plates from Timoshenko and Woinowsky-Krieger (1959), for a = D = 1 and a unit load.
pub const PLATES: [Benchmark; 6] = [
    Benchmark {
        name: "Simply supported, pressure",
        reference: 0.004_062_35,
        model: |shape, n| plate(shape, n, 1e3, false, false),
    },
    Benchmark {
        name: "Clamped, pressure, a/t = 100",
        reference: 0.001_265_3,
        model: |shape, n| plate(shape, n, 1e2, true, false),
    },
    Benchmark {
        name: "Clamped, pressure, a/t = 1000",
        reference: 0.001_265_3,
        model: |shape, n| plate(shape, n, 1e3, true, false),
    },
    Benchmark {
        name: "Clamped, pressure, a/t = 10,000",
        reference: 0.001_265_3,
        model: |shape, n| plate(shape, n, 1e4, true, false),
    },
    Benchmark {
        name: "Simply supported, central force",
        reference: 0.0116,
        model: |shape, n| plate(shape, n, 1e3, false, true),
    },
    Benchmark {
        name: "Clamped, central force",
        reference: 0.005_612,
        model: |shape, n| plate(shape, n, 1e3, true, true),
    },
];

/// Cook's membrane, and the shells of MacNeal and Harder (1985) and Belytschko et al. (1985).
pub const SHELLS: [Benchmark; 6] = [
    Benchmark { name: "Cook's membrane", reference: 23.96, model: cook },
    Benchmark { name: "Scordelis-Lo roof", reference: 0.3024, model: roof },
    Benchmark { name: "Pinched cylinder", reference: 1.8248e-5, model: cylinder },
    Benchmark { name: "Hemisphere with a hole", reference: 0.094, model: hemisphere },
    Benchmark {
        name: "Twisted strip, along the width",
        reference: 0.005_424,
        model: |shape, n| twisted(shape, n, Vector::z()),
    },
    Benchmark {
        name: "Twisted strip, across it",
        reference: 0.001_754,
        model: |shape, n| twisted(shape, n, Vector::y()),
    },
];

/// All six components.
pub const CLAMPED: [Component; 6] = [X, Y, Z, Rx, Ry, Rz];

/// An elastic shell on a patch.
///
/// # Errors
/// If a value is out of range.
pub fn elastic(patch: &Patch, thickness: f64, modulus: f64, poisson: f64) -> Outcome<Model> {
    let mut model = Model::new(Mesh::from_patch("shell", patch)?);
    let shell = Shell::new(thickness)?.with_layers(Layers::Simpson(3))?;
    model.add_part("shell", "shell", shell, Elastic::new(modulus, poisson)?)?;
    Ok(model)
}

/// A rectangle between these coordinates.
///
/// # Errors
/// If it is empty.
pub fn rectangle(x: [f64; 2], y: [f64; 2], cells: [usize; 2], shape: CellShape) -> Outcome<Patch> {
    let (x, y) = (Axis::equal(x[0], x[1], cells[0])?, Axis::equal(y[0], y[1], cells[1])?);
    Ok(Patch::rectangle(x, y).with_shape(shape))
}

/// A stage that applies the loads in so many steps.
///
/// # Errors
/// If there are no steps.
pub fn in_steps(steps: usize, loads: impl IntoIterator<Item = Load>) -> Outcome<Stage> {
    let stage = Stage::new("load").with_solver(Solver::default().with_steps(Steps::equal(steps)?));
    Ok(loads.into_iter().fold(stage, Stage::with_load))
}

fn displacement(model: &Model) -> Outcome<f64> {
    Ok(model.run()?.monitor("displacement").ok_or("the analysis took no step")?)
}

fn loaded(
    mut model: Model,
    loads: impl IntoIterator<Item = Load>,
    at: Point,
    along: Vector,
) -> Outcome<Model> {
    model.add_stage(in_steps(1, loads)?);
    model.add_monitor(Monitor::displacement("displacement", at, along));
    Ok(model)
}

/// Makes the plane through the origin, normal to this axis, one of symmetry.
fn mirror(model: &mut Model, axis: usize) {
    let rotations = [1, 2].map(|step| Component::ROTATIONS[(axis + step) % 3]);
    let plane = Selection::plane(Point::origin(), Vector::ith(axis, 1.0));
    model.add_support(Support::fixed(plane, [CLAMPED[axis], rotations[0], rotations[1]]));
}

/// A quarter, with hard supports.
fn plate(
    shape: CellShape,
    n: usize,
    slenderness: f64,
    is_clamped: bool,
    is_point: bool,
) -> Outcome<Model> {
    let modulus = 12.0 * (1.0 - 0.3 * 0.3) * slenderness.powi(3);
    let patch = rectangle([0.0, 0.5], [0.0, 0.5], [n, n], shape)?;
    let mut model = elastic(&patch, 1.0 / slenderness, modulus, 0.3)?;
    mirror(&mut model, 0);
    mirror(&mut model, 1);
    for (edge, [twist, slope]) in [(Selection::x(0.5), [Rx, Ry]), (Selection::y(0.5), [Ry, Rx])] {
        let fixed = [Z, twist, slope].into_iter().take(2 + usize::from(is_clamped));
        model.add_support(Support::fixed(edge, fixed));
    }
    let centre = Point::origin();
    let load = if is_point { Load::force(centre, Z, -0.25) } else { Load::pressure("shell", 1.0) };
    loaded(model, [load], centre, -Vector::z())
}

fn cook(shape: CellShape, n: usize) -> Outcome<Model> {
    let patch = rectangle([0.0, 1.0], [0.0, 1.0], [n, n], shape)?
        .mapped(|p| xy(48.0 * p.x, 44.0 * p.x + p.y * (44.0 - 28.0 * p.x)));
    let mut model = elastic(&patch, 1.0, 1.0, 1.0 / 3.0)?;
    model.add_support(Support::fixed(Selection::x(0.0), CLAMPED));
    let shear = Load::edge(Selection::x(48.0), Vector::y() / 16.0);
    loaded(model, [shear], xy(48.0, 52.0), Vector::y())
}

fn roof(shape: CellShape, n: usize) -> Outcome<Model> {
    let patch = rectangle([0.0, 25.0], [0.0, 40.0], [n, n], shape)?.on_cylinder(25.0);
    let mut model = elastic(&patch, 0.25, 4.32e8, 0.0)?;
    let material = &mut model.parts_mut()[0].material;
    *material = material.clone().with_density(360.0)?;
    mirror(&mut model, 0);
    mirror(&mut model, 1);
    model.add_support(Support::fixed(Selection::x(25.0), [Y, Z, Rx]));
    let (sin, cos) = 40f64.to_radians().sin_cos();
    loaded(model, [Load::gravity(-Vector::z())], xyz(0.0, 25.0 * sin, 25.0 * cos), -Vector::z())
}

fn cylinder(shape: CellShape, n: usize) -> Outcome<Model> {
    let patch = rectangle([0.0, 300.0], [0.0, 90.0], [n, n], shape)?.on_cylinder(300.0);
    let mut model = elastic(&patch, 3.0, 3e6, 0.3)?;
    (0..3).for_each(|axis| mirror(&mut model, axis));
    model.add_support(Support::fixed(Selection::x(300.0), [Y, Z, Rx]));
    let crown = xyz(0.0, 0.0, 300.0);
    loaded(model, [Load::force(crown, Z, -0.25)], crown, -Vector::z())
}

fn hemisphere(shape: CellShape, n: usize) -> Outcome<Model> {
    let patch = rectangle([0.0, 90.0], [0.0, 72.0], [n, n], shape)?.on_sphere(10.0);
    let mut model = elastic(&patch, 0.04, 6.825e7, 0.3)?;
    mirror(&mut model, 0);
    mirror(&mut model, 1);
    let (pulled, pushed) = (xy(10.0, 0.0), xy(0.0, 10.0));
    model.add_support(Support::fixed(pulled, [Z]));
    loaded(model, [Load::force(pulled, X, 1.0), Load::force(pushed, Y, -1.0)], pulled, Vector::x())
}

/// It has 2n cells along it, and n / 4 across.
fn twisted(shape: CellShape, n: usize, direction: Vector) -> Outcome<Model> {
    let patch = rectangle([0.0, 12.0], [-0.55, 0.55], [2 * n, n.div_ceil(4)], shape)?.mapped(|p| {
        let (sin, cos) = (7.5 * p.x).to_radians().sin_cos();
        xyz(p.x, p.y * cos, p.y * sin)
    });
    let mut model = elastic(&patch, 0.32, 29e6, 0.22)?;
    model.add_support(Support::fixed(Selection::x(0.0), CLAMPED));
    loaded(model, [Load::edge(Selection::x(12.0), direction / 1.1)], xy(12.0, 0.0), direction)
}

/// A model file of `examples/shells/`, with the first place of each old text replaced by a new.
///
/// # Errors
/// If an old text is not there, or the result cannot be read.
pub fn changed_example(name: &str, changes: &[(&str, &str)]) -> Outcome<ModelFile> {
    let mut text = std::fs::read_to_string(crate::repository("examples/shells").join(name))?;
    for (old, new) in changes {
        if !text.contains(old) {
            return Err(format!("{name} has no {old}").into());
        }
        text = text.replacen(old, new, 1);
    }
    Ok(ModelFile::parse(&text)?)
}

/// The rigid-plastic limit load of the vault of `examples/shells/vault.toml`, in MPa, by the static
/// theorem: the largest for which some thrust and moment at the crown leave every section safe.
pub fn vault_limit_load() -> f64 {
    let (radius, thickness, strength, steel, height) = (8000.0, 80.0, 17.0, 1.237 * 434.0, -5.0);
    // The largest moment that stretches the top (side 1) or the bottom (−1), under a compression.
    let capacity = |thrust: f64, side: f64| {
        let block = f64::clamp(
            strength * (thickness / 2.0 + side * height),
            thrust - steel,
            thrust + steel,
        );
        block * (thickness - block / strength) / 2.0 + side * (block - thrust) * height
    };
    let is_safe = |load: f64, thrust: f64| {
        let (mut least, mut most) = (f64::MIN, f64::MAX);
        for angle in (0..=45).map(|degrees| f64::from(degrees).to_radians()) {
            let ((sin, cos), weight) = (angle.sin_cos(), load * radius);
            let normal = thrust * cos + weight * angle * sin;
            let moment = radius * (weight * (angle * sin + cos - 1.0) - thrust * (1.0 - cos));
            least = least.max(-capacity(normal, -1.0) - moment);
            most = most.min(capacity(normal, 1.0) - moment);
        }
        least <= most
    };
    let (mut safe, mut unsafe_load) = (0.02, 0.12);
    for _ in 0..12 {
        let load = (safe + unsafe_load) / 2.0;
        let mut thrusts = (4000..5000).map(|share| load * radius * f64::from(share) / 5000.0);
        *(if thrusts.any(|thrust| is_safe(load, thrust)) { &mut safe } else { &mut unsafe_load }) =
            load;
    }
    safe
}
