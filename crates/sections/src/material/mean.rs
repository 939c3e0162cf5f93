//! Concrete with mean properties, which softens in compression and in tension.

use std::sync::Arc;

use ferrocrete_codes::concrete::eurocode2;
use ferrocrete_materials::concrete::Concrete;
use ferrocrete_materials::{Description, require};

use super::{Branch, Curve, SectionMaterial, limit};
use crate::error::Result;

/// What concrete carries once it has cracked, at the strain εcr = ft / E.
///
/// A law in terms of the crack opening w becomes one in strain by w = `length` (ε − εcr), where the
/// length is that of the hinge, or the distance between cracks.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub enum Softening {
    /// No tension at all, even before εcr.
    NoTension,
    /// The stress drops to zero at once.
    Brittle,
    /// Lines from (1, 1) through points `[ε / εcr, σ / ft]`; the last stress holds from there on.
    /// This serves for tension stiffening, and `[[1.0, α]]` is a constant residual stress.
    Strains(Vec<[f64; 2]>),
    /// Lines from (0, 1) through points `[w, σ / ft]`, as for fibre concrete; the last stress holds.
    Openings {
        /// The points after the first.
        points: Vec<[f64; 2]>,
        /// The length over which the crack is smeared.
        length: f64,
    },
    /// A line to zero stress at w = 2 Gf / ft.
    Linear {
        /// The length over which the crack is smeared.
        length: f64,
    },
    /// Cornelissen et al. (1986): σ / ft = (1 + 27 s³) exp(−6.93 s) − 28 s exp(−6.93), with
    /// s = w ft / (5.136 Gf).
    Cornelissen {
        /// The length over which the crack is smeared.
        length: f64,
    },
    /// σ / ft = 1 / (1 + (w / w₀)ᵖ), for fibre concrete.
    Hyperbolic {
        /// The opening w₀ at which half the strength is left.
        half_opening: f64,
        /// The exponent p, from 1 to 10.
        exponent: f64,
        /// The length over which the crack is smeared.
        length: f64,
    },
}

/// Concrete with its mean strength, for the real response of a section. In N and mm.
///
/// Compression follows CEB-FIP Model Code 1990 (2.1.4.4.1). With m = e / εc1 and k = E εc1 / fcm,
/// |σ| = fcm (k m − m²) / (1 + (k − 2) m) until the stress has fallen to half, and then a tail
/// that joins it smoothly. Tension is linear up to ft, and then follows a [`Softening`] law.
/// The rising curve agrees with Moreira (2002); the tail was compared with no outside source.
#[derive(Debug, Clone, PartialEq)]
pub struct MeanConcrete {
    concrete: Concrete,
    softening: Softening,
    strains: Option<[f64; 2]>,
}

impl MeanConcrete {
    /// A law with the strengths, modulus and fracture energy of `concrete`. Its peak and ultimate
    /// strains are εc1 and εcu1 of Eurocode 2.
    pub fn new(concrete: Concrete, softening: Softening) -> Self {
        Self { concrete, softening, strains: None }
    }

    /// Sets the magnitudes of the strain at the compressive peak, and of that at failure.
    ///
    /// # Errors
    /// Unless both are above 0 and below 1.
    pub fn with_strains(self, peak: f64, ultimate: f64) -> Result<Self> {
        let strains = [limit("peak_strain", peak)?, limit("ultimate_strain", ultimate)?];
        Ok(Self { strains: Some(strains), ..self })
    }

    /// The material.
    ///
    /// # Errors
    /// If the modulus does not exceed the secant to the peak, or the softening law is invalid.
    pub fn build(&self) -> Result<SectionMaterial> {
        let (strength, modulus) = (self.concrete.compressive_strength(), self.concrete.modulus());
        let [peak, ultimate] = match self.strains {
            Some(strains) => strains,
            None => {
                let fcm = self.concrete.strength_in_megapascals()?;
                [eurocode2::peak_strain(fcm), eurocode2::ultimate_strain(fcm)]
            }
        };
        let least = 1.01 * strength / modulus;
        require::that("peak_strain", peak, peak > least, format_args!("above {least:.3e}"))?;
        let curve = self.with_tension(compression(strength, modulus, peak))?;
        let description = Description::new("Concrete with mean values")
            .with("strength", strength)
            .with("peak_strain", peak)
            .with("fracture_energy", self.concrete.fracture_energy())
            .with("softening", format_args!("{:?}", self.softening));
        let tensile_strength = self.concrete.tensile_strength();
        Ok(SectionMaterial {
            strengths: Some(self.concrete.strengths()),
            compression_limit: Some(ultimate),
            tensile_strength: Some(tensile_strength),
            cracking_strain: (self.softening != Softening::NoTension)
                .then_some(tensile_strength / modulus),
            ..SectionMaterial::new(description, curve, modulus)
        })
    }

    fn with_tension(&self, curve: Curve) -> Result<Curve> {
        let ft = self.concrete.tensile_strength();
        let cracking = ft / self.concrete.modulus();
        let unit_opening = self.concrete.fracture_energy() / ft;
        let elastic = Branch::line(0.0, 0.0, self.concrete.modulus());
        // Points [x, σ / ft] at the strains εcr + (x − first) × scale.
        let lines = |points: &[[f64; 2]], first: f64, scale: f64| {
            let (mut all, mut previous) = (vec![[0.0; 2], [cracking, ft]], first);
            for &[x, share] in points {
                let allowed = format_args!("at least {previous}");
                previous = require::that("softening point", x, x >= previous, allowed)?;
                let stress = ft * require::non_negative("softening stress", share)?;
                all.push([cracking + (x - first) * scale, stress]);
            }
            Ok(curve.clone().then_lines(&all))
        };
        let per = |length: f64| require::positive("length", length).map(f64::recip);
        match self.softening {
            Softening::NoTension => Ok(curve.then(0.0, Branch::Slack)),
            Softening::Brittle => lines(&[[0.0; 2]], 0.0, 0.0),
            Softening::Strains(ref points) => lines(points, 1.0, cracking),
            Softening::Openings { ref points, length } => lines(points, 0.0, per(length)?),
            Softening::Linear { length } => lines(&[[2.0 * unit_opening, 0.0]], 0.0, per(length)?),
            Softening::Cornelissen { length } => {
                let span = 5.136 * unit_opening * per(length)?;
                let formula = move |strain: f64| {
                    let s = (strain - cracking) / span;
                    let (decay, end) = ((-6.93 * s).exp(), 28.0 * (-6.93_f64).exp());
                    let cubic = 1.0 + 27.0 * s.powi(3);
                    let slope = (81.0 * s * s - 6.93 * cubic) * decay - end;
                    (ft * (cubic * decay - s * end), ft * slope / span)
                };
                let strains = (0..8).map(|i| cracking + span * f64::from(i) / 8.0);
                let curve = curve.then(0.0, elastic).then_smooth(strains, Arc::new(formula));
                Ok(curve.then(cracking + span, Branch::Slack))
            }
            Softening::Hyperbolic { half_opening, exponent, length } => {
                let p = require::between("exponent", exponent, 1.0, 10.0)?;
                let half = require::positive("half_opening", half_opening)? * per(length)?;
                let formula = move |strain: f64| {
                    let s = ((strain - cracking) / half).max(0.0);
                    let share = 1.0 / (1.0 + s.powf(p));
                    (ft * share, -ft * share * share * p * s.powf(p - 1.0) / half)
                };
                let openings = (-16..40).map(|i| half * 1.5_f64.powi(i));
                let strains = [0.0].into_iter().chain(openings).map(|strain| cracking + strain);
                Ok(curve.then(0.0, elastic).then_smooth(strains, Arc::new(formula)))
            }
        }
    }
}

/// The curve for all shortening.
fn compression(strength: f64, modulus: f64, peak: f64) -> Curve {
    let k = modulus * peak / strength;
    let p = 0.5 * (0.5 * k + 1.0);
    let half = p + (p * p - 0.5).sqrt();
    let z = 4.0 * (half * half * (k - 2.0) + 2.0 * half - k) / (half * (k - 2.0) + 1.0).powi(2);
    let (a, b) = (z / half - 2.0 / (half * half), 4.0 / half - z);
    let tail = move |strain: f64| {
        let m = -strain / peak;
        let share = 1.0 / (a * m * m + b * m);
        (-strength * share, -strength / peak * share * share * (2.0 * a * m + b))
    };
    let hump = move |strain: f64| {
        let m = -strain / peak;
        let below = 1.0 + (k - 2.0) * m;
        let share = (k * m - m * m) / below;
        (-strength * share, strength / peak * (k - 2.0 * m - share * (k - 2.0)) / below)
    };
    let end = -half * peak;
    // The tail falls fastest at its start, so its branches grow from there.
    let tail_strains = (0..24).rev().map(|i| end * (1.0 + 0.01 * 1.6_f64.powi(i)));
    Curve::new(Branch::Smooth(Arc::new(tail)))
        .then_smooth(tail_strains, Arc::new(tail))
        .then_smooth((1..=8).rev().map(|i| end * f64::from(i) / 8.0), Arc::new(hump))
}
