//! Partial factors and nationally determined parameters.

use crate::error::{Result, require};

/// Factors that turn characteristic strengths into design strengths.
///
/// Start from a constant and assign to the fields that differ.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct PartialFactors {
    /// γc, on concrete.
    pub concrete: f64,
    /// γs, on reinforcement.
    pub steel: f64,
    /// αcc, for long-term effects on the compressive strength.
    pub long_term: f64,
}

impl PartialFactors {
    /// γc = 1.5, γs = 1.15, αcc = 1 (EN 1992-1-1:2004, 2.4.2.4 and 3.1.6; Model Code 2010, 4.5.2).
    pub const DESIGN: Self = Self { concrete: 1.5, steel: 1.15, long_term: 1.0 };

    /// All factors 1, to compare with a test on its measured strengths.
    pub const UNITY: Self = Self { concrete: 1.0, steel: 1.0, long_term: 1.0 };

    pub(crate) fn validate(&self) -> Result<()> {
        require::between("factors.concrete", self.concrete, 0.5, 5.0)?;
        require::between("factors.steel", self.steel, 0.5, 5.0)?;
        require::between("factors.long_term", self.long_term, 0.1, 1.0).map(drop)
    }

    /// fcd = αcc fck/γc.
    pub(crate) fn design_concrete(&self, fck: f64) -> f64 {
        self.long_term * fck / self.concrete
    }

    /// fyd = fyk/γs.
    pub(crate) fn design_steel(&self, fyk: f64) -> f64 {
        fyk / self.steel
    }
}

/// The nationally determined parameters of EN 1992-1-1:2004 for shear, punching and nodes.
///
/// Start from a constant and assign to the fields that differ:
///
/// ```
/// let mut annex = ferrocrete_codes::NationalAnnex::NORWAY;
/// annex.shear_coefficient = 0.15; // Aggregate below 16 mm.
/// ```
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct NationalAnnex {
    /// γc, γs and αcc.
    pub factors: PartialFactors,
    /// C_Rd,c γc (6.2.2(1), 6.4.4(1)).
    pub shear_coefficient: f64,
    /// The number in v_min = 0.035 k^1.5 √fck (eq. 6.3N).
    pub minimum_shear_coefficient: f64,
    /// k1 for beams in axial compression (6.2.2(1)).
    pub compression_coefficient: f64,
    /// k1 for beams in axial tension (6.2.2(1)).
    pub tension_coefficient: f64,
    /// The least and greatest cot θ of the struts (eq. 6.7N).
    pub strut_cotangents: [f64; 2],
    /// The number in ν = 0.6 (1 − fck/250) (eq. 6.6N).
    pub cracked_strength_coefficient: f64,
    /// αcw, for the stress in the compression chord (6.2.3(3)). It is 1 without prestress.
    pub chord_coefficient: f64,
    /// k1 for slabs in in-plane compression (6.4.4(1)).
    pub punching_compression_coefficient: f64,
    /// k1 for slabs in in-plane tension (6.4.4(1)).
    pub punching_tension_coefficient: f64,
    /// The number in v_Rd,max = 0.4 ν fcd (6.4.5(3)).
    pub punching_crushing_coefficient: f64,
    /// The number in the further limit v_Rd,max ≤ 1.6 v_Rd,c u1/(β u0), where there is one.
    pub punching_crushing_cap: Option<f64>,
    /// k_max of the limit v_Rd,cs ≤ k_max v_Rd,c (6.4.5(1) of amendment A1:2014), where there is one.
    pub punching_reinforcement_cap: Option<f64>,
    /// The distance from the last ring of shear bars to u_out, over d (6.4.5(4)).
    pub outer_perimeter_distance: f64,
    /// β for inner, edge and corner columns of a braced structure (6.4.3(6)).
    pub braced_concentrations: [f64; 3],
    /// k1, k2 and k3 for nodes that anchor no tie, one, and several (6.5.4(4)).
    pub node_coefficients: [f64; 3],
}

impl NationalAnnex {
    /// The values that the code recommends.
    pub const RECOMMENDED: Self = Self {
        factors: PartialFactors::DESIGN,
        shear_coefficient: 0.18,
        minimum_shear_coefficient: 0.035,
        compression_coefficient: 0.15,
        tension_coefficient: 0.15,
        strut_cotangents: [1.0, 2.5],
        cracked_strength_coefficient: 0.6,
        chord_coefficient: 1.0,
        punching_compression_coefficient: 0.1,
        punching_tension_coefficient: 0.1,
        punching_crushing_coefficient: 0.4,
        punching_crushing_cap: None,
        punching_reinforcement_cap: Some(1.5),
        outer_perimeter_distance: 1.5,
        braced_concentrations: [1.15, 1.4, 1.5],
        node_coefficients: [1.0, 0.85, 0.75],
    };

    /// The Norwegian annex as Bølviken (2013) and Larsen (2015) use it, for aggregate of 16 mm or
    /// more. It limits v_Rd,max in place of v_Rd,cs. Values that they do not give are the
    /// recommended ones.
    pub const NORWAY: Self = Self {
        factors: PartialFactors { long_term: 0.85, ..PartialFactors::DESIGN },
        tension_coefficient: 0.3,
        punching_crushing_cap: Some(1.6),
        punching_reinforcement_cap: None,
        outer_perimeter_distance: 1.0,
        ..Self::RECOMMENDED
    };

    /// The recommended values with partial factors of 1, to compare with a test.
    pub const UNFACTORED: Self = Self { factors: PartialFactors::UNITY, ..Self::RECOMMENDED };

    pub(crate) fn validate(&self) -> Result<()> {
        self.factors.validate()?;
        let [steepest, flattest] = self.strut_cotangents;
        require::between("strut_cotangents[0]", steepest, 0.1, 10.0)?;
        require::between("strut_cotangents[1]", flattest, steepest.max(1.0), 10.0)?;
        for (name, value) in [
            ("minimum_shear_coefficient", self.minimum_shear_coefficient),
            ("compression_coefficient", self.compression_coefficient),
            ("tension_coefficient", self.tension_coefficient),
            ("punching_compression_coefficient", self.punching_compression_coefficient),
            ("punching_tension_coefficient", self.punching_tension_coefficient),
        ] {
            require::non_negative(name, value)?;
        }
        let positive = [
            ("shear_coefficient", self.shear_coefficient),
            ("cracked_strength_coefficient", self.cracked_strength_coefficient),
            ("chord_coefficient", self.chord_coefficient),
            ("punching_crushing_coefficient", self.punching_crushing_coefficient),
            ("outer_perimeter_distance", self.outer_perimeter_distance),
        ]
        .into_iter()
        .chain(self.punching_crushing_cap.map(|cap| ("punching_crushing_cap", cap)))
        .chain(self.braced_concentrations.map(|beta| ("braced_concentrations", beta)))
        .chain(self.node_coefficients.map(|k| ("node_coefficients", k)));
        for (name, value) in positive {
            require::positive(name, value)?;
        }
        if let Some(cap) = self.punching_reinforcement_cap {
            require::between("punching_reinforcement_cap", cap, 1.0, 10.0)?;
        }
        Ok(())
    }

    /// ν fcd, the strength of concrete that is cracked in shear (eq. 6.6N).
    pub(crate) fn cracked_strength(&self, fck: f64) -> f64 {
        self.cracked_strength_coefficient * self.softened_strength(fck)
    }

    /// ν' fcd = (1 − fck/250) fcd (eq. 6.57N).
    pub(crate) fn softened_strength(&self, fck: f64) -> f64 {
        (1.0 - fck / 250.0) * self.factors.design_concrete(fck)
    }

    /// max(C k (100 ρ fck)^(1/3), v_min), which beams (eq. 6.2) and slabs (eq. 6.47) share.
    pub(crate) fn shear_strength(&self, depth: f64, steel_ratio: f64, fck: f64) -> f64 {
        let k = (1.0 + (200.0 / depth).sqrt()).min(2.0);
        let c = self.shear_coefficient / self.factors.concrete;
        let minimum = self.minimum_shear_coefficient * k.powf(1.5) * fck.sqrt();
        (c * k * (100.0 * steel_ratio.min(0.02) * fck).cbrt()).max(minimum)
    }
}
