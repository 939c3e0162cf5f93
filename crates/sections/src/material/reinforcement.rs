//! Laws for bars, tendons and fibre-reinforced polymer.

use ferrocrete_codes::section::eurocode2::{self, DuctilityClass};
use ferrocrete_codes::section::nbr6118;
use ferrocrete_materials::{Description, require};

use super::{Branch, Curve, SectionMaterial, limit};
use crate::error::Result;

impl SectionMaterial {
    /// Steel with a flat top, σ = clamp(E ε, −fy, fy), and no strain limit. Any units.
    ///
    /// # Errors
    /// Unless both values are positive, and the yield strain is below 1.
    pub fn steel(modulus: f64, yield_stress: f64) -> Result<Self> {
        let strain = yield_strain(modulus, yield_stress)?;
        let curve = Curve::polyline(&[[-strain, -yield_stress], [strain, yield_stress]]);
        let description = Description::new("Steel").with("yield_stress", yield_stress);
        Self::new(description, curve, modulus).with_yield_strain(strain)
    }

    /// Steel that hardens linearly from its yield stress to its `strength`, and fails there at
    /// `ultimate_strain`, alike in tension and compression. Any units.
    ///
    /// # Errors
    /// Unless the values are positive, and the end lies beyond the yield point and not below it.
    pub fn hardening_steel(
        modulus: f64,
        yield_stress: f64,
        strength: f64,
        ultimate_strain: f64,
    ) -> Result<Self> {
        let strain = yield_strain(modulus, yield_stress)?;
        require::that("strength", strength, strength >= yield_stress, "at least the yield stress")?;
        require::strictly_between("ultimate_strain", ultimate_strain, strain, 1.0)?;
        let curve = Curve::polyline(&[
            [-ultimate_strain, -strength],
            [-strain, -yield_stress],
            [strain, yield_stress],
            [ultimate_strain, strength],
        ]);
        let description = Description::new("Hardening steel")
            .with("yield_stress", yield_stress)
            .with("strength", strength)
            .with("ultimate_strain", ultimate_strain);
        let steel = Self::new(description, curve, modulus).with_yield_strain(strain)?;
        steel.with_tension_limit(ultimate_strain)?.with_compression_limit(ultimate_strain)
    }

    /// Bars to EN 1992-1-1:2004 (3.2.7), with Es = 200 GPa and fyd = fyk / γs.
    ///
    /// Without a class the top is flat and the strain unlimited. With one, the stress rises towards
    /// k fyd at εuk, and the bar fails at 0.9 εuk. The recommended `partial_factor` is 1.15.
    ///
    /// # Errors
    /// Unless `fyk` is from 100 to 1000 MPa, and the factor is positive.
    pub fn eurocode2_steel(
        fyk: f64,
        partial_factor: f64,
        class: Option<DuctilityClass>,
    ) -> Result<Self> {
        let (modulus, fyd) = (eurocode2::STEEL_MODULUS, design_yield_stress(fyk, partial_factor)?);
        let Some(class) = class else { return Self::steel(modulus, fyd) };
        Self::hardening_steel(modulus, fyd, class.strength_ratio() * fyd, class.ultimate_strain())?
            .with_tension_limit(eurocode2::DESIGN_STRAIN_RATIO * class.ultimate_strain())
    }

    /// Bars to NBR 6118:2014: Es = 210 GPa, a flat top at fyk / γs, and a limit of 10 ‰. The code's
    /// `partial_factor` is 1.15.
    ///
    /// # Errors
    /// Unless `fyk` is from 100 to 1000 MPa, and the factor is positive.
    pub fn nbr6118_steel(fyk: f64, partial_factor: f64) -> Result<Self> {
        Self::steel(nbr6118::STEEL_MODULUS, design_yield_stress(fyk, partial_factor)?)?
            .with_tension_limit(nbr6118::STRAIN_LIMIT)
    }

    /// Prestressing steel: [`hardening_steel`](Self::hardening_steel) that takes no compression.
    ///
    /// # Errors
    /// As for hardening steel.
    pub fn tendon(
        modulus: f64,
        yield_stress: f64,
        strength: f64,
        ultimate_strain: f64,
    ) -> Result<Self> {
        let steel = Self::hardening_steel(modulus, yield_stress, strength, ultimate_strain)?;
        let points =
            [[0.0; 2], [yield_stress / modulus, yield_stress], [ultimate_strain, strength]];
        let mut description = (*steel.description).clone();
        description.name = "Prestressing steel".into();
        Ok(Self {
            curve: Curve::polyline(&points).into(),
            description: description.into(),
            compression_limit: None,
            ..steel
        })
    }

    /// Fibre-reinforced polymer: linear up to its (design) `strength`, with no compression.
    ///
    /// # Errors
    /// Unless both values are positive, and the strain at rupture is below 1.
    pub fn frp(modulus: f64, strength: f64) -> Result<Self> {
        let rupture =
            require::positive("strength", strength)? / require::positive("modulus", modulus)?;
        let curve = Curve::new(Branch::Slack).then(0.0, Branch::line(0.0, 0.0, modulus));
        let description = Description::new("Fibre-reinforced polymer").with("strength", strength);
        Self::new(description, curve, modulus).with_tension_limit(rupture)
    }
}

fn yield_strain(modulus: f64, yield_stress: f64) -> Result<f64> {
    let stress = require::positive("yield_stress", yield_stress)?;
    limit("yield_stress / modulus", stress / require::positive("modulus", modulus)?)
}

fn design_yield_stress(fyk: f64, partial_factor: f64) -> Result<f64> {
    require::that("fyk", fyk, (100.0..=1000.0).contains(&fyk), "from 100 to 1000, in MPa")?;
    Ok(fyk / super::concrete::partial_factor(partial_factor)?)
}
