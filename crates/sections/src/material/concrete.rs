//! The parabola-rectangle law for the design of concrete.

use ferrocrete_codes::concrete::{LEAST_STRENGTH, eurocode2, mean_strength};
use ferrocrete_codes::{PartialFactors, section::nbr6118};
use ferrocrete_materials::concrete::{Concrete, Strengths};
use ferrocrete_materials::{Description, require};

use super::{Branch, Curve, SectionMaterial, limit};
use crate::error::Result;

/// The parabola-rectangle law of EN 1992-1-1:2004 (3.1.7) and NBR 6118:2014 (8.2.10.1).
///
/// With the shortening e = −ε and fc = α fck / γc, σ = −fc (1 − (1 − e/εc2)ⁿ) up to εc2, then −fc
/// up to εcu. It carries no tension. Convert it to a [`SectionMaterial`] with `into()`.
///
/// Above C50 the codes' formulas give εc2, εcu and n. Table 3.1 of the Eurocode rounds these;
/// give its values to [`with_shape`](Self::with_shape) to match a calculation that used them.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct DesignConcrete {
    strength: f64,
    long_term_factor: f64,
    partial_factor: f64,
    peak_strain: f64,
    ultimate_strain: f64,
    exponent: f64,
    modulus: Option<f64>,
    tensile_strength: f64,
    /// Those of its class, if a code has given it.
    strengths: Option<Strengths>,
}

impl DesignConcrete {
    /// A parabola of degree 2 to the design `strength` at 2 ‰, which ends at 3.5 ‰. Any units.
    ///
    /// # Errors
    /// Unless the strength is positive.
    pub fn new(strength: f64) -> Result<Self> {
        Ok(Self {
            strength: require::positive("strength", strength)?,
            long_term_factor: 1.0,
            partial_factor: 1.0,
            peak_strain: 0.002,
            ultimate_strain: 0.0035,
            exponent: 2.0,
            modulus: None,
            tensile_strength: 0.0,
            strengths: None,
        })
    }

    /// Concrete to Eurocode 2, with αcc = 1 and γc = 1.5. In service it has Ecm and fctm.
    ///
    /// # Errors
    /// Unless `fck` is from 5 to 90 MPa. Below 12 its section [warns](crate::Section::warnings).
    pub fn eurocode2(fck: f64) -> Result<Self> {
        require::that("fck", fck, (LEAST_STRENGTH..=90.0).contains(&fck), "from 5 to 90, in MPa")?;
        let ultimate_strain = eurocode2::parabola_ultimate_strain(fck);
        Ok(Self {
            partial_factor: PartialFactors::DESIGN.concrete,
            // At C90 the formulas put the peak just past the end.
            peak_strain: eurocode2::parabola_peak_strain(fck).min(ultimate_strain),
            ultimate_strain,
            exponent: eurocode2::parabola_exponent(fck),
            modulus: Some(eurocode2::modulus(mean_strength(fck))),
            tensile_strength: eurocode2::tensile_strength(fck),
            strengths: Some(Concrete::from_characteristic_strength(fck)?.strengths()),
            ..Self::new(fck)?
        })
    }

    /// Concrete to NBR 6118, with α = 0.85 and γc = 1.4. In service it has Ecs and fctm.
    ///
    /// # Errors
    /// Unless `fck` is from 5 to 90 MPa.
    pub fn nbr6118(fck: f64) -> Result<Self> {
        Ok(Self {
            long_term_factor: nbr6118::LONG_TERM_FACTOR,
            partial_factor: nbr6118::CONCRETE_FACTOR,
            modulus: Some(nbr6118::modulus(fck)),
            tensile_strength: nbr6118::tensile_strength(fck),
            ..Self::eurocode2(fck)?
        })
    }

    /// Sets α. NBR 6118 takes 1.10 for the stiffness in second-order analysis.
    ///
    /// # Errors
    /// Unless it is positive.
    pub fn with_long_term_factor(self, factor: f64) -> Result<Self> {
        Ok(Self { long_term_factor: require::positive("long_term_factor", factor)?, ..self })
    }

    /// Sets γc.
    ///
    /// # Errors
    /// Unless it is from 1 to 10.
    pub fn with_partial_factor(self, factor: f64) -> Result<Self> {
        Ok(Self { partial_factor: partial_factor(factor)?, ..self })
    }

    /// Sets εc2 and εcu, as magnitudes, and n. An exponent of 1 gives the bilinear law.
    ///
    /// # Errors
    /// Unless 0 < εc2 ≤ εcu < 1, and n is from 1 to 10.
    pub fn with_shape(self, peak_strain: f64, ultimate_strain: f64, exponent: f64) -> Result<Self> {
        limit("peak_strain", peak_strain)?;
        limit("ultimate_strain", ultimate_strain)?;
        let ordered = ultimate_strain >= peak_strain;
        require::that("ultimate_strain", ultimate_strain, ordered, "at least the peak strain")?;
        require::between("exponent", exponent, 1.0, 10.0)?;
        Ok(Self { peak_strain, ultimate_strain, exponent, ..self })
    }

    /// The stress fc on the rectangle.
    pub fn design_strength(&self) -> f64 {
        self.long_term_factor * self.strength / self.partial_factor
    }

    /// The magnitude εc2.
    pub fn peak_strain(&self) -> f64 {
        self.peak_strain
    }

    /// The magnitude εcu.
    pub fn ultimate_strain(&self) -> f64 {
        self.ultimate_strain
    }

    /// The exponent n.
    pub fn exponent(&self) -> f64 {
        self.exponent
    }
}

impl From<DesignConcrete> for SectionMaterial {
    fn from(concrete: DesignConcrete) -> Self {
        let DesignConcrete { peak_strain, exponent: n, .. } = concrete;
        let strength = concrete.design_strength();
        let slope = n * strength / peak_strain;
        let rising = if n == 2.0 {
            Branch::Parabola { start: 0.0, c: [0.0, slope, strength / peak_strain.powi(2)] }
        } else {
            Branch::Power { strength, peak_strain, n }
        };
        let curve = Curve::new(Branch::line(0.0, -strength, 0.0))
            .then(-peak_strain, rising)
            .then(0.0, Branch::Slack);
        let description = Description::new("Parabola-rectangle concrete")
            .with("design_strength", strength)
            .with("peak_strain", peak_strain)
            .with("exponent", n);
        Self {
            softens: false,
            strengths: concrete.strengths,
            compression_limit: Some(concrete.ultimate_strain),
            uniform_limit: Some(peak_strain),
            tensile_strength: Some(concrete.tensile_strength),
            ..Self::new(description, curve, concrete.modulus.unwrap_or(slope))
        }
    }
}

/// A partial factor divides a strength, so one below 1 is a reduction factor given by mistake.
pub(super) fn partial_factor(factor: f64) -> Result<f64> {
    let allowed = "from 1 to 10, since it divides the strength";
    Ok(require::that("partial_factor", factor, (1.0..=10.0).contains(&factor), allowed)?)
}
