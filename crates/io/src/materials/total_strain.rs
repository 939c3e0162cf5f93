//! The total strain crack model.

use ferrocrete_materials::{
    Material,
    total_strain::{
        CompressionCurve, Confinement, Coupling, CrackOrientation, Interlock, LateralCracking,
        PoissonEffect, ShearRetention, SnapBack, TensionCurve, TotalStrainCrack,
    },
};

use super::{Declared, concrete};
use crate::input::toml::{Registry, Result, Table};

const ORIENTATIONS: &Registry<CrackOrientation> = &[
    ("reorienting", |_| Ok(CrackOrientation::Reorienting)),
    ("fixed", |_| Ok(CrackOrientation::Fixed)),
    ("rotating", |_| Ok(CrackOrientation::Rotating)),
    ("rotating_to_fixed", |table| {
        Ok(CrackOrientation::RotatingToFixed { strain: table.number("strain")? })
    }),
];

pub(super) const TENSION_CURVES: &Registry<TensionCurve> = &[
    ("linear", |_| Ok(TensionCurve::Linear)),
    ("exponential", |_| Ok(TensionCurve::Exponential)),
    ("hordijk", |_| Ok(TensionCurve::Hordijk)),
    ("bilinear", |_| Ok(TensionCurve::Bilinear)),
    ("opening_table", |table| points(table).map(TensionCurve::OpeningTable)),
    ("fibre_linear", |table| {
        Ok(TensionCurve::FibreLinear {
            residual_strength_1: table.number("residual_strength_1")?,
            residual_strength_3: table.number("residual_strength_3")?,
            ultimate_opening: table.number("ultimate_opening")?,
        })
    }),
    ("fibre_rigid_plastic", |table| {
        Ok(TensionCurve::FibreRigidPlastic {
            residual_strength_3: table.number("residual_strength_3")?,
            ultimate_opening: table.number("ultimate_opening")?,
        })
    }),
    ("elastic", |_| Ok(TensionCurve::Elastic)),
    ("ideal", |_| Ok(TensionCurve::Ideal)),
    ("brittle", |_| Ok(TensionCurve::Brittle)),
    ("linear_to_strain", |table| {
        Ok(TensionCurve::LinearToStrain { ultimate_strain: table.number("ultimate_strain")? })
    }),
    ("multilinear", |table| points(table).map(TensionCurve::Multilinear)),
    ("vecchio_collins", |table| {
        Ok(TensionCurve::VecchioCollins { yield_strain: table.number("yield_strain")? })
    }),
    ("collins_mitchell", |table| {
        Ok(TensionCurve::CollinsMitchell { yield_strain: table.number("yield_strain")? })
    }),
    ("belarbi_hsu", |table| {
        Ok(TensionCurve::BelarbiHsu { yield_strain: table.number("yield_strain")? })
    }),
];

const COMPRESSION_CURVES: &Registry<CompressionCurve> = &[
    ("parabolic", |_| Ok(CompressionCurve::Parabolic)),
    ("thorenfeldt", |_| Ok(CompressionCurve::Thorenfeldt)),
    ("eurocode_2", |_| Ok(CompressionCurve::Eurocode2)),
    ("parabola_rectangle", |_| Ok(CompressionCurve::ParabolaRectangle)),
    ("model_code_2010", |_| Ok(CompressionCurve::ModelCode2010)),
    ("elastic", |_| Ok(CompressionCurve::Elastic)),
    ("ideal", |_| Ok(CompressionCurve::Ideal)),
    ("multilinear", |table| points(table).map(CompressionCurve::Multilinear)),
];

const LATERAL_CRACKING: &Registry<LateralCracking> = &[
    ("none", |_| Ok(LateralCracking::None)),
    ("vecchio_collins_1993", |_| Ok(LateralCracking::VecchioCollins1993)),
    ("vecchio_collins_1986", |_| Ok(LateralCracking::VecchioCollins1986)),
    ("table", |table| points(table).map(LateralCracking::Table)),
];

const SHEAR_RETENTION: &Registry<ShearRetention> = &[
    ("damage", |_| Ok(ShearRetention::Damage)),
    ("damage_with_poisson", |_| Ok(ShearRetention::DamageWithPoisson)),
    ("constant", |table| table.number("factor").map(ShearRetention::Constant)),
    ("aggregate_size", |table| {
        Ok(ShearRetention::AggregateSize { mean_size: table.number("mean_size")? })
    }),
    ("al_mahaidi", |_| Ok(ShearRetention::AlMahaidi)),
    ("table", |table| points(table).map(ShearRetention::Table)),
];

const CONFINEMENTS: &[(&str, Confinement)] = &[
    ("none", Confinement::None),
    ("radial", Confinement::Radial),
    ("lateral_stress", Confinement::LateralStress),
];

const INTERLOCKS: &[(&str, Interlock)] =
    &[("contact_density", Interlock::ContactDensity), ("none", Interlock::None)];

const POISSON_EFFECTS: &[(&str, PoissonEffect)] =
    &[("damage", PoissonEffect::Damage), ("constant", PoissonEffect::Constant)];

const COUPLINGS: &[(&str, Coupling)] =
    &[("lagged", Coupling::Lagged), ("current", Coupling::Current)];

const SNAP_BACKS: &[(&str, SnapBack)] =
    &[("lower_strength", SnapBack::LowerStrength), ("reject", SnapBack::Reject)];

/// Whichever model the library gives a bare concrete.
pub(super) fn default_model(table: &Table, units: &Declared) -> Result<Material> {
    concrete::read_for_empirical(table, units).map(Into::into)
}

pub(super) fn read(table: &Table, units: &Declared) -> Result<Material> {
    type Law = TotalStrainCrack;
    let mut law = Law::new(concrete::read(table, units)?);
    law = table.set_variant("orientation", ORIENTATIONS, law, Law::with_orientation)?;
    law = table.set_variant("tension", TENSION_CURVES, law, Law::with_tension)?;
    law = table.set_variant("compression", COMPRESSION_CURVES, law, Law::with_compression)?;
    law =
        table.set_variant("lateral_cracking", LATERAL_CRACKING, law, Law::with_lateral_cracking)?;
    law = table.set_variant("shear_retention", SHEAR_RETENTION, law, Law::with_shear_retention)?;
    law = table.set_choice("interlock", INTERLOCKS, law, Law::with_interlock)?;
    law = table.set_choice("confinement", CONFINEMENTS, law, Law::with_confinement)?;
    law = table.set_choice("poisson_effect", POISSON_EFFECTS, law, Law::with_poisson_effect)?;
    law = table.set_choice("coupling", COUPLINGS, law, Law::with_coupling)?;
    law = table.set_choice("snap_back", SNAP_BACKS, law, Law::with_snap_back)?;
    law = table.set("residual_strength", law, Law::with_residual_strength)?;
    law = table.set("specimen_length", law, Law::with_specimen_length)?;
    law = table.set("least_lateral_factor", law, Law::with_least_lateral_factor)?;
    law = table.set("band_width", law, Law::with_band_width)?;
    law = table.set("band_factor", law, Law::with_band_factor)?;
    law = table.set("crack_spacing", law, Law::with_crack_spacing)?;
    let names =
        |key, word| table.get(key).is_some_and(|own| own.text().is_ok_and(|text| text == word));
    if !(names("interlock", "none") || names("orientation", "rotating")) {
        units.for_law(table)?;
    }
    Ok(law.into())
}

fn points(table: &Table) -> Result<Vec<(f64, f64)>> {
    table.require("points")?.pairs()
}
