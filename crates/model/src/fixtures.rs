//! Small elastic prisms for tests against closed forms.

use ferrocrete_elements::{CellShape, Continuum};
use ferrocrete_materials::elastic::Elastic;

use crate::{Axis, Load, Mesh, Model, Patch, Results, Stage};

pub(crate) const MODULUS: f64 = 30_000.0;
pub(crate) const LENGTH: f64 = 400.0;
pub(crate) const DEPTH: f64 = 100.0;
pub(crate) const WIDTH: f64 = 60.0;
pub(crate) const AREA: f64 = DEPTH * WIDTH;
pub(crate) const INERTIA: f64 = AREA * DEPTH * DEPTH / 12.0;

/// A prism along x with its depth along y and no Poisson effect, in the plane or as a solid.
pub(crate) fn prism(shape: CellShape) -> Model {
    let axis = |length, count| Axis::equal(0.0, length, count).unwrap();
    let (patch, kind) = if shape.dimension() == 2 {
        (Patch::rectangle(axis(LENGTH, 4), axis(DEPTH, 2)), Continuum::plane_stress(WIDTH).unwrap())
    } else {
        (Patch::cuboid(axis(LENGTH, 4), axis(DEPTH, 2), axis(WIDTH, 2)), Continuum::solid())
    };
    let mut model = Model::new(Mesh::from_patch("body", &patch.with_shape(shape)).unwrap());
    model.add_part("body", "body", kind.enhanced(), Elastic::new(MODULUS, 0.0).unwrap()).unwrap();
    model
}

/// The same, with the face x = 0 held in all directions.
pub(crate) fn cantilever(shape: CellShape) -> Model {
    let mut model = prism(shape);
    let axes = &ferrocrete_elements::Component::TRANSLATIONS[..shape.dimension()];
    model.add_support(crate::Support::fixed(crate::Selection::x(0.0), axes.to_vec()));
    model
}

/// The model with a stage of these loads.
pub(crate) fn loaded(mut model: Model, loads: impl IntoIterator<Item = Load>) -> Model {
    model.add_stage(loads.into_iter().fold(Stage::new("load"), Stage::with_load));
    model
}

/// Its results, which must be complete.
pub(crate) fn run(model: Model, loads: impl IntoIterator<Item = Load>) -> Results {
    let results = loaded(model, loads).run().unwrap();
    assert!(results.stop_reason().is_success(), "{}", results.stop_reason());
    results
}
