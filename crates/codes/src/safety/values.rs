//! The material values of one analysis.

use crate::PartialFactors;
use crate::concrete::{eurocode2, mean_strength, rtd_2017};
use crate::error::{Result, require};

/// A rule that turns characteristic strengths into the values for one analysis. It applies to
/// every concrete and steel of a model (Model Code 2010, 7.11.3).
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub enum MaterialValues {
    /// fcm = fck + 8, fctm and fym = 1.1 fyk.
    Mean,
    /// fck, 0.7 fctm and fyk.
    Characteristic,
    /// αcc fck/γc, 0.7 fctm/γc and fyk/γs.
    Design(PartialFactors),
    /// 0.85 fck, the tensile strength of a class of that strength, and 1.1 fyk. These give concrete
    /// and steel the same margin over their design values.
    GlobalResistance,
}

/// The properties of one concrete in one analysis.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct ConcreteValues {
    /// The cylinder strength f, in MPa.
    pub compressive_strength: f64,
    /// The tensile strength, in MPa.
    pub tensile_strength: f64,
    /// The modulus 21500 (f/10)^(1/3), in MPa.
    pub modulus: f64,
    /// The fracture energy Gf, in N/mm.
    pub fracture_energy: f64,
    /// The crushing energy Gc, in N/mm.
    pub crushing_energy: f64,
}

impl MaterialValues {
    /// A name for reports.
    pub fn name(&self) -> &'static str {
        match self {
            Self::Mean => "mean",
            Self::Characteristic => "characteristic",
            Self::Design(_) => "design",
            Self::GlobalResistance => "global resistance",
        }
    }

    /// The values for a concrete whose characteristic strength is `fck`, in MPa. The modulus
    /// follows from this analysis's own strength.
    ///
    /// The mean energies are Gf = 0.073 fcm^0.18 and Gc = 250 Gf. The characteristic ones are 0.7
    /// and fck/fcm times those (RTD 1016-1:2020). For design values they fall on with the tensile
    /// and the compressive strength, which is our extension. The global resistance format takes
    /// its strength as the mean one.
    pub fn concrete(&self, fck: f64) -> Result<ConcreteValues> {
        require::concrete_strength(fck)?;
        let lower = eurocode2::lower_tensile_strength(fck);
        let (strength, tensile_strength) = match self {
            Self::Mean => (mean_strength(fck), eurocode2::tensile_strength(fck)),
            Self::Characteristic => (fck, lower),
            Self::Design(factors) => {
                factors.validate()?;
                (factors.design_concrete(fck), lower / factors.concrete)
            }
            Self::GlobalResistance => (0.85 * fck, eurocode2::tensile_strength(0.85 * fck)),
        };
        let (fcm, fctm) = match self {
            Self::GlobalResistance => (strength, tensile_strength),
            _ => (mean_strength(fck), eurocode2::tensile_strength(fck)),
        };
        let mean_energy = rtd_2017::fracture_energy(fcm);
        Ok(ConcreteValues {
            compressive_strength: strength,
            tensile_strength,
            modulus: rtd_2017::modulus(strength),
            fracture_energy: mean_energy * tensile_strength / fctm,
            crushing_energy: rtd_2017::crushing_energy(mean_energy) * strength / fcm,
        })
    }

    /// The yield or ultimate strength of a steel, from its `characteristic` value, in MPa.
    pub fn steel(&self, characteristic: f64) -> Result<f64> {
        require::yield_strength(characteristic)?;
        match self {
            Self::Mean | Self::GlobalResistance => Ok(1.1 * characteristic),
            Self::Characteristic => Ok(characteristic),
            Self::Design(factors) => {
                factors.validate().map(|()| factors.design_steel(characteristic))
            }
        }
    }
}
