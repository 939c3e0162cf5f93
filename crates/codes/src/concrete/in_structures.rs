//! Tensile properties for analyses of reinforced members, from the literature and not from a code.
//!
//! Concrete in a member cracks below the strength of a small specimen, since the bars restrain
//! its shrinkage. Strong concrete gains little, because its cracks run through the aggregate.

/// The cracking stress 0.65 fcm^0.33 of the disturbed stress field model (Vecchio 2000).
pub fn cracking_strength(fcm: f64) -> f64 {
    0.65 * fcm.powf(0.33)
}

/// The fracture energy 0.075 (d/20)^⅓ in N/mm, for the largest aggregate size d.
///
/// Vecchio (2000) takes 0.075 at every strength. The power of d is that of the JSCE's standard
/// specifications (2007); to refer it to 20 mm is our choice.
pub fn fracture_energy(aggregate_size: f64) -> f64 {
    0.075 * (aggregate_size / 20.0).cbrt()
}
