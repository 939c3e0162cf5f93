//! The multi-fixed crack model.

use ferrocrete_materials::{
    Material,
    multi_fixed::{
        CompressionPlasticity, Crushing, Integration, MultiFixedCrack, ShearForm, ShearRetention,
        Softening, YieldSurface,
    },
};

use super::{Declared, concrete};
use crate::input::toml::{Registry, Result, Table};

const SOFTENINGS: &Registry<Softening> = &[
    ("cornelissen", |_| Ok(Softening::Cornelissen)),
    ("linear", |_| Ok(Softening::Linear)),
    ("trilinear", |table| {
        let corners = table.require("points")?;
        match corners.pairs()?[..] {
            [first, second] => Ok(Softening::Trilinear { first, second }),
            _ => Err(corners.expected("two corners")),
        }
    }),
];

const SHEAR_RETENTION: &Registry<ShearRetention> = &[
    ("power", |table| table.number("exponent").map(ShearRetention::Power)),
    ("constant", |table| table.number("factor").map(ShearRetention::Constant)),
];

const SURFACES: &Registry<YieldSurface> = &[
    ("owen_figueiras", |_| Ok(YieldSurface::OwenFigueiras)),
    ("drucker_prager", |table| {
        Ok(YieldSurface::DruckerPrager { biaxial_ratio: table.number("biaxial_ratio")? })
    }),
];

const SHEAR_FORMS: &[(&str, ShearForm)] =
    &[("total", ShearForm::Total), ("incremental", ShearForm::Incremental)];

const INTEGRATIONS: &[(&str, Integration)] =
    &[("lagged", Integration::Lagged), ("sub_incremented", Integration::SubIncremented)];

const CRUSHING: &[(&str, Crushing)] =
    &[("regularised", Crushing::Regularised), ("model_code_1990", Crushing::ModelCode1990)];

pub(super) fn read(table: &Table, units: &Declared) -> Result<Material> {
    type Law = MultiFixedCrack;
    let (concrete, is_published) = (concrete::read(table, units)?, table.flag("published")?);
    let mut law = if is_published { Law::published(concrete) } else { Law::new(concrete) };
    law = table.set_variant("softening", SOFTENINGS, law, Law::with_softening)?;
    law = table.set_variant("shear_retention", SHEAR_RETENTION, law, Law::with_shear_retention)?;
    law = table.set_choice("shear_form", SHEAR_FORMS, law, Law::with_shear_form)?;
    law = table.set_choice("integration", INTEGRATIONS, law, Law::with_integration)?;
    law = table.set("threshold_angle", law, Law::with_threshold_angle)?;
    law = table.set("energy_exponent", law, Law::with_energy_exponent)?;
    if let Some(count) = table.get("max_cracks") {
        law = count.check(law.with_max_cracks(count.count()?))?;
    }
    match table.get("plasticity") {
        Some(flag) if flag.is_flag() && !flag.flag()? => law = law.without_plasticity(),
        Some(options) if !options.is_flag() => {
            let plasticity = options.table(|table| plasticity(table, is_published))?;
            law = options.check(law.with_plasticity(plasticity))?;
        }
        _ => {}
    }
    Ok(law.into())
}

fn plasticity(table: &Table, is_published: bool) -> Result<CompressionPlasticity> {
    type Flow = CompressionPlasticity;
    let mut flow = Flow::default();
    if is_published {
        flow = flow.with_crushing(Crushing::ModelCode1990);
    }
    flow = table.set_variant("surface", SURFACES, flow, Flow::with_surface)?;
    flow = table.set_choice("crushing", CRUSHING, flow, Flow::with_crushing)?;
    flow = table.set("flow_amplification", flow, Flow::with_flow_amplification)?;
    flow = table.set("peak_strain", flow, Flow::with_peak_strain)?;
    table.set("first_yield", flow, Flow::with_first_yield)
}
