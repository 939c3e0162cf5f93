//! Which code's formulas fill in the properties that were not given.

use std::fmt;

use ferrocrete_codes::concrete::{
    characteristic_strength, eurocode2, in_structures, model_code_1990, model_code_2010, rtd_2012,
    rtd_2017,
};

/// A set of formulas for the properties of concrete. See [`ferrocrete_codes::concrete`].
///
/// Their fracture energies differ by a factor of two, which matters for members that fail in
/// shear. All but the default take the crushing energy as 250 times the fracture energy.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Rules {
    /// The set that the library's defaults go with: the modulus of Model Code 2010, ν = 0.2,
    /// the cracking stress and fracture energy of [`in_structures`], and the crushing energy
    /// 8.8 √fc of Nakamura & Higai (2001). The codes' tensile properties overrate members without
    /// stirrups, the more the stronger their concrete.
    #[default]
    Recommended,
    /// fib Model Code 2010 with ν = 0.2, which is also RTD 1016-1 of 2020.
    ModelCode2010,
    /// CEB-FIP Model Code 1990 with ν = 0.2. Its fracture energy depends on the aggregate size.
    ModelCode1990,
    /// EN 1992-1-1:2004 with ν = 0.2. It has no fracture energy, so that of Model Code 2010 is used.
    Eurocode2,
    /// RTD 1016 of 2012: Model Code 1990 with a reduced modulus and ν = 0.15.
    Rtd2012,
    /// RTD 1016-1 of 2017: Model Code 2010 with ν = 0.15.
    Rtd2017,
}

impl Rules {
    pub(super) fn modulus(self, mean_strength: f64) -> f64 {
        match self {
            Self::Recommended | Self::ModelCode2010 | Self::Rtd2017 => {
                model_code_2010::modulus(mean_strength)
            }
            Self::ModelCode1990 => model_code_1990::modulus(mean_strength),
            Self::Eurocode2 => eurocode2::modulus(mean_strength),
            Self::Rtd2012 => rtd_2012::modulus(mean_strength),
        }
    }

    pub(super) fn poisson_ratio(self) -> f64 {
        match self {
            Self::Recommended | Self::ModelCode2010 | Self::ModelCode1990 | Self::Eurocode2 => 0.2,
            Self::Rtd2012 => rtd_2012::POISSON_RATIO,
            Self::Rtd2017 => rtd_2017::POISSON_RATIO,
        }
    }

    pub(super) fn tensile_strength(self, mean_strength: f64) -> f64 {
        let fck = characteristic_strength(mean_strength);
        match self {
            Self::Recommended => in_structures::cracking_strength(mean_strength),
            Self::ModelCode2010 | Self::Rtd2017 => model_code_2010::tensile_strength(fck),
            Self::ModelCode1990 | Self::Rtd2012 => model_code_1990::tensile_strength(fck),
            Self::Eurocode2 => eurocode2::tensile_strength(fck),
        }
    }

    pub(super) fn fracture_energy(self, mean_strength: f64, aggregate_size: f64) -> f64 {
        match self {
            Self::ModelCode2010 | Self::Rtd2017 | Self::Eurocode2 => {
                model_code_2010::fracture_energy(mean_strength)
            }
            Self::Recommended => in_structures::fracture_energy(mean_strength, aggregate_size),
            Self::ModelCode1990 | Self::Rtd2012 => {
                model_code_1990::fracture_energy(mean_strength, aggregate_size)
            }
        }
    }

    pub(super) fn crushing_energy(self, mean_strength: f64, fracture_energy: f64) -> f64 {
        match self {
            Self::Recommended => 8.8 * mean_strength.sqrt(),
            _ => rtd_2017::crushing_energy(fracture_energy),
        }
    }
}

impl fmt::Display for Rules {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Recommended => "Model Code 2010, with the tensile properties of Vecchio (2000)",
            Self::ModelCode2010 => "fib Model Code 2010",
            Self::ModelCode1990 => "CEB-FIP Model Code 1990",
            Self::Eurocode2 => "EN 1992-1-1:2004",
            Self::Rtd2012 => "RTD 1016:2012",
            Self::Rtd2017 => "RTD 1016-1:2017",
        })
    }
}
