//! A model with every law replaced by its initial stiffness.

use std::sync::Arc;

use ferrocrete_materials::{
    Context, InterfaceLaw, Law, Material, MaterialError, Response, Stiffness, StressState,
    UniaxialLaw, UniaxialResponse, elastic::Elastic,
};
use nalgebra::{Matrix3, Vector3};

use crate::{Item, Model, ModelError, Part, Stage};

/// Without stages, a replacement and its original would both carry load.
pub(super) fn refuse_replacements(model: &Model) -> Result<(), ModelError> {
    for (index, part) in model.parts().iter().enumerate() {
        let is_original = |old: &&Part| {
            Arc::ptr_eq(&old.formulation, &part.formulation) && old.cells == part.cells
        };
        if let Some(old) = model.parts()[..index].iter().find(is_original) {
            let problem = format!(
                "it replaces {:?}, but a linear analysis has no stages and would count both: keep one",
                old.name
            );
            return Err(ModelError::new(Item::Part(index), problem));
        }
    }
    Ok(())
}

/// The model with linear materials, small displacements, and stages that do nothing.
pub(super) fn linearised(model: &Model, warnings: &mut Vec<String>) -> Model {
    let mut linear = model.clone();
    if model.has_large_displacements() {
        warnings.push("a linear analysis takes displacements as small".into());
        linear.set_large_displacements(false);
    }
    if model.stages().iter().any(Stage::alters_the_structure) {
        warnings.push("a linear analysis takes all parts and supports, whatever the stages".into());
    }
    for part in model.parts() {
        let weak = part.material.concrete_strengths().and_then(|strengths| strengths.warning());
        warnings.extend(weak.map(|warning| format!("{}: {warning}", part.name)));
    }
    linear.stages_mut().iter_mut().for_each(|stage| *stage = Stage::new(stage.name()));
    linear.parts_mut().iter_mut().for_each(|part| part.material = initial(&part.material));
    linear.reinforcement_mut().iter_mut().for_each(|bar| bar.material = initial(&bar.material));
    linear
}

/// An anisotropic law stays as it is.
fn initial(material: &Material) -> Material {
    let stiffness = |state| material.elastic_stiffness(state).ok();
    let law = if let Some(plane) = stiffness(StressState::PlaneStress) {
        let ratio = plane[(0, 1)] / plane[(0, 0)];
        let elastic = Elastic::new(plane[(0, 0)] * (1.0 - ratio * ratio), ratio).ok();
        let is_same = |elastic: &Elastic| {
            let (own, matrix) = (stiffness(StressState::Solid), elastic.matrix());
            own.is_some_and(|own| (matrix - own).amax() < 1e-9 * matrix.amax())
        };
        elastic.filter(is_same).map(Material::from)
    } else if let Some(modulus) = stiffness(StressState::Uniaxial) {
        Some(Material::uniaxial(Constant(Matrix3::identity() * modulus[0])))
    } else {
        let moduli = stiffness(StressState::Interface);
        moduli.map(|d| Material::interface(Constant(Matrix3::from_column_slice(d.as_slice()))))
    };
    let plain = material.instantaneous();
    let law = law.unwrap_or_else(|| plain.clone());
    material.density().and_then(|density| law.clone().with_density(density).ok()).unwrap_or(law)
}

/// The stiffness of an interface, or in its first entry that of a bar.
#[derive(Debug)]
struct Constant(Matrix3<f64>);

impl Law for Constant {
    type State = ();

    fn initial_state(&self) {}
}

impl UniaxialLaw for Constant {
    fn update_uniaxial(
        &self,
        strain: f64,
        _: &(),
        _: &Context,
        _: Stiffness,
    ) -> Result<UniaxialResponse<()>, MaterialError> {
        Ok(UniaxialResponse::new(self.0[0] * strain, self.0[0], ()))
    }
}

impl InterfaceLaw for Constant {
    fn update_interface(
        &self,
        jump: &Vector3<f64>,
        _: &(),
        _: &Context,
        stiffness: Option<Stiffness>,
    ) -> Result<Response<3, ()>, MaterialError> {
        Ok(Response::new(self.0 * jump, stiffness.map(|_| self.0), ()))
    }
}
