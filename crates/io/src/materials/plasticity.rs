//! Plasticity: the presets for concrete, and any surface with any curve.

use ferrocrete_materials::{
    Material, MaterialError,
    concrete::Concrete,
    plasticity::{Hardening, Plasticity, Surface},
};

use super::{Declared, concrete, elastic};
use crate::input::toml::{Registry, Result, Table};

const SURFACES: &Registry<Surface> = &[
    ("rankine", |_| Ok(Surface::rankine())),
    ("von_mises", |_| Ok(Surface::von_mises())),
    ("tresca", |_| Ok(Surface::tresca())),
    ("drucker_prager", |table| {
        table.check(Surface::drucker_prager(table.number("biaxial_ratio")?))
    }),
    ("drucker_prager_matching", |table| {
        let (friction, dilatancy) =
            (table.number("friction_angle")?, table.number("dilatancy_angle")?);
        table.check(Surface::drucker_prager_matching(friction, dilatancy))
    }),
    ("mohr_coulomb", |table| table.check(Surface::mohr_coulomb(table.number("friction_angle")?))),
];

const CURVES: &Registry<Hardening> = &[
    ("perfect", |table| table.check(Hardening::perfect(table.number("strength")?))),
    ("linear", |table| curve(table, "modulus", Hardening::linear)),
    ("table", |table| table.check(Hardening::table(&table.require("points")?.pairs()?))),
    ("linear_softening", |table| curve(table, "fracture_energy", Hardening::linear_softening)),
    ("exponential_softening", |table| {
        curve(table, "fracture_energy", Hardening::exponential_softening)
    }),
    ("parabolic", |table| curve(table, "crushing_energy", Hardening::parabolic)),
];

type Made<T> = std::result::Result<T, MaterialError>;

pub(super) fn read(table: &Table) -> Result<Material> {
    let (surface, hardening) = (table.require("surface")?, table.require("hardening")?);
    let law = Plasticity::new(
        elastic::constants(table)?,
        surface.variant(SURFACES)?,
        hardening.variant(CURVES)?,
    );
    with_options(table, law)
}

/// A preset for concrete, whose surface and curve may be replaced.
pub(super) fn preset(
    table: &Table,
    units: &Declared,
    make: fn(Concrete) -> Made<Plasticity>,
) -> Result<Material> {
    let mut law = table.check(make(concrete::read(table, units)?))?;
    if let Some(surface) = table.get("surface") {
        law = law.with_surface(surface.variant(SURFACES)?);
    }
    if let Some(curve) = table.get("hardening") {
        law = law.with_hardening(curve.variant(CURVES)?);
    }
    with_options(table, law)
}

fn with_options(table: &Table, mut law: Plasticity) -> Result<Material> {
    if let Some(curve) = table.get("tension_cut_off") {
        law = law.with_tension_cut_off(curve.variant(CURVES)?);
    }
    table.set("dilatancy_angle", law, Plasticity::with_dilatancy_angle).map(Into::into)
}

/// A curve of a strength and one more `parameter`, which may soften to a residual strength.
fn curve(
    table: &Table,
    parameter: &'static str,
    make: fn(f64, f64) -> Made<Hardening>,
) -> Result<Hardening> {
    let curve = table.check(make(table.number("strength")?, table.number(parameter)?))?;
    table.set("residual_strength", curve, Hardening::with_residual_strength)
}
