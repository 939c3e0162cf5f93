//! ABNT NBR 6118:2014. Its parabola has the formulas of [`crate::concrete::eurocode2`].

/// The partial factor γc for concrete (table 12.1).
pub const CONCRETE_FACTOR: f64 = 1.4;
/// The partial factor γs for steel (table 12.1).
pub const STEEL_FACTOR: f64 = 1.15;
/// The factor on fcd at the top of the parabola (8.2.10.1).
pub const LONG_TERM_FACTOR: f64 = 0.85;
/// The modulus of reinforcing steel (8.3.5).
pub const STEEL_MODULUS: f64 = 210_000.0;
/// The limit on the strain of bars, and on its increase in tendons (17.2.2).
pub const STRAIN_LIMIT: f64 = 0.01;

/// The mean tensile strength: 0.3 fck^(2/3) up to C50, then 2.12 ln(1 + 0.11 fck) (8.2.5).
pub fn tensile_strength(fck: f64) -> f64 {
    if fck <= 50.0 { 0.3 * fck.powf(2.0 / 3.0) } else { 2.12 * (1.0 + 0.11 * fck).ln() }
}

/// The secant modulus Ecs = min(0.8 + 0.2 fck/80, 1) Eci for granite aggregate, where Eci is
/// 5600 √fck up to C50, then 21500 (fck/10 + 1.25)^(1/3) (8.2.8).
pub fn modulus(fck: f64) -> f64 {
    let tangent =
        if fck <= 50.0 { 5600.0 * fck.sqrt() } else { 21_500.0 * (fck / 10.0 + 1.25).cbrt() };
    (0.8 + 0.2 * fck / 80.0).min(1.0) * tangent
}

/// The greatest x/d of a ductile beam or slab: 0.45 up to C50, then 0.35 (14.6.4.3).
pub fn ductile_depth_ratio(fck: f64) -> f64 {
    if fck <= 50.0 { 0.45 } else { 0.35 }
}

/// A bar in a cracked section (17.3.3.2).
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct CrackedBar {
    /// The diameter φ.
    pub diameter: f64,
    /// The bond coefficient η1: 2.25 for ribbed bars.
    pub bond_coefficient: f64,
    /// The stress σs, or its increase in a tendon.
    pub stress: f64,
    /// The modulus Es.
    pub modulus: f64,
    /// The mean tensile strength fctm of the concrete.
    pub tensile_strength: f64,
    /// The ratio ρ of the bar's area to that of the concrete round it, if it is known.
    pub ratio: Option<f64>,
}

impl CrackedBar {
    /// The crack width φ σs / (12.5 η1 Es) × min(3 σs / fctm, 4/ρ + 45), or 0 in compression.
    pub fn crack_width(&self) -> f64 {
        let stress = self.stress.max(0.0);
        let single = 3.0 * stress / self.tensile_strength;
        let factor = self.ratio.map_or(single, |ratio| single.min(4.0 / ratio + 45.0));
        self.diameter * stress / (12.5 * self.bond_coefficient * self.modulus) * factor
    }
}
