//! EN 1992-1-1:2004, with the recommended values of its national parameters.

/// The modulus Es of reinforcing steel (3.2.7).
pub const STEEL_MODULUS: f64 = 200_000.0;
/// The ratio εud / εuk (3.2.7).
pub const DESIGN_STRAIN_RATIO: f64 = 0.9;

/// The ductility class of reinforcement (annex C).
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum DuctilityClass {
    /// Low ductility.
    A,
    /// Normal ductility.
    B,
    /// High ductility.
    C,
}

impl DuctilityClass {
    /// The least ratio k of tensile strength to yield stress (table C.1).
    pub fn strength_ratio(self) -> f64 {
        [1.05, 1.08, 1.15][self as usize]
    }

    /// The least strain εuk at the greatest force (table C.1).
    pub fn ultimate_strain(self) -> f64 {
        [0.025, 0.05, 0.075][self as usize]
    }
}

/// The factors of the crack width formulas (7.3.4).
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct CrackFactors {
    /// kt: 0.6 for short-term and 0.4 for long-term loading.
    pub duration: f64,
    /// k3, a national parameter.
    pub cover: f64,
    /// k4, a national parameter.
    pub diameter: f64,
}

impl CrackFactors {
    /// The recommended values for short-term loading.
    pub const SHORT_TERM: Self = Self { duration: 0.6, cover: 3.4, diameter: 0.425 };
    /// The recommended values for long-term loading.
    pub const LONG_TERM: Self = Self { duration: 0.4, ..Self::SHORT_TERM };
}

/// The tension zone of a cracked section (7.3.4).
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct TensionZone {
    /// The stress σs in the bars, or its increase in tendons.
    pub steel_stress: f64,
    /// The modulus Es.
    pub steel_modulus: f64,
    /// The modulus Ecm.
    pub concrete_modulus: f64,
    /// The tensile strength fct,eff.
    pub tensile_strength: f64,
    /// The ratio ρp,eff of steel to the effective area of concrete.
    pub ratio: f64,
    /// The cover c.
    pub cover: f64,
    /// The equivalent bar diameter φ.
    pub diameter: f64,
    /// The distance between the bars.
    pub spacing: f64,
    /// The depth h − x of the zone.
    pub depth: f64,
    /// k1: 0.8 for ribbed and 1.6 for plain bars.
    pub bond_factor: f64,
    /// k2: from 0.5 in bending to 1 in pure tension.
    pub gradient_factor: f64,
}

impl TensionZone {
    /// The greatest crack spacing sr,max = k3 c + k1 k2 k4 φ / ρ (eq. 7.11), or 1.3 (h − x) for
    /// bars more than 5 (c + φ/2) apart (eq. 7.14).
    pub fn crack_spacing(&self, factors: CrackFactors) -> f64 {
        if self.spacing > 5.0 * (self.cover + 0.5 * self.diameter) {
            return 1.3 * self.depth;
        }
        let slip = self.bond_factor * self.gradient_factor * self.diameter / self.ratio;
        factors.cover * self.cover + factors.diameter * slip
    }

    /// The crack width wk = sr,max max(σs − kt fct (1 + αe ρ) / ρ, 0.6 σs) / Es (eqs. 7.8, 7.9).
    pub fn crack_width(&self, factors: CrackFactors) -> f64 {
        let modular_ratio = self.steel_modulus / self.concrete_modulus;
        let relief = factors.duration * self.tensile_strength * (1.0 / self.ratio + modular_ratio);
        let stress = (self.steel_stress - relief).max(0.6 * self.steel_stress).max(0.0);
        self.crack_spacing(factors) * stress / self.steel_modulus
    }
}

/// The depth hc,ef = min(2.5 (h − d), (h − x)/3, h/2) of the effective tension area (7.3.2).
/// A section wholly in tension has no compressed depth x, and loses the middle term.
pub fn effective_tension_depth(height: f64, bar_depth: f64, compressed_depth: Option<f64>) -> f64 {
    let depth = (2.5 * (height - bar_depth)).min(0.5 * height);
    compressed_depth.map_or(depth, |x| depth.min((height - x) / 3.0))
}
