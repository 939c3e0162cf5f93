//! Reinforcing steel.

use ferrocrete_materials::{
    Material,
    steel::{FourBranchSteel, Hardening, MenegottoPinto, Steel},
};

use crate::input::toml::{Result, Table, Value};

const HARDENING_RULES: &[(&str, Hardening)] =
    &[("kinematic", Hardening::Kinematic), ("isotropic", Hardening::Isotropic)];

pub(super) fn read(table: &Table) -> Result<Material> {
    let curve = table.one_of(&["yield_strength", "points"])?;
    let mut steel = match curve.key {
        "points" => curve.check(Steel::multilinear(&curve.pairs()?))?,
        _ => bilinear(table)?,
    };
    steel = table.set("rupture_strain", steel, Steel::with_rupture_strain)?;
    table
        .set_choice("hardening_rule", HARDENING_RULES, steel, Steel::with_hardening_rule)
        .map(Into::into)
}

pub(super) fn four_branch(table: &Table) -> Result<Material> {
    let points = table.require("points")?;
    let [first, knee, last] = points.pairs()?[..] else {
        return Err(points.expected("three points: yield, the start of hardening, and rupture"));
    };
    table
        .check(FourBranchSteel::new([first, knee, last], table.number("exponent")?))
        .map(Into::into)
}

pub(super) fn menegotto_pinto(table: &Table) -> Result<Material> {
    let (modulus, strength) = (table.number("modulus")?, table.number("yield_strength")?);
    let mut steel = table.check(MenegottoPinto::new(modulus, strength))?;
    if let Some(transition) = table.get("transition") {
        let [r0, a1, a2] = transition.array("[R0, a1, a2]", Value::number)?;
        steel = transition.check(steel.with_transition(r0, a1, a2))?;
    }
    steel = table.set("hardening", steel, MenegottoPinto::with_hardening)?;
    table.set("rupture_strain", steel, MenegottoPinto::with_rupture_strain).map(Into::into)
}

fn bilinear(table: &Table) -> Result<Steel> {
    let steel =
        table.check(Steel::new(table.number("modulus")?, table.number("yield_strength")?))?;
    let ultimate_strain = table.at_most_one(&["ultimate_strain", "rupture_strain"])?;
    match table.at_most_one(&["hardening", "ultimate_strength"])? {
        Some(strength) if strength.key == "ultimate_strength" => {
            table.check(steel.with_ultimate(strength.number()?, table.number("ultimate_strain")?))
        }
        _ => match ultimate_strain.filter(|strain| strain.key == "ultimate_strain") {
            Some(strain) => Err(strain.error("`ultimate_strain` needs an `ultimate_strength`")),
            None => table.set("hardening", steel, Steel::with_hardening),
        },
    }
}
