//! Tensile properties for analyses of reinforced members, from the literature and not from a code.
//!
//! Concrete in a member cracks below the strength of a small specimen, since the bars restrain
//! its shrinkage. Strong concrete gains little, because its cracks run through the aggregate.

/// The cracking stress 0.65 fcm^0.33 of the disturbed stress field model (Vecchio 2000).
///
/// Below 12 MPa it falls with fcm^⅔, as the codes' tensile strengths do. That is our choice: the
/// formula would give a concrete of 5 MPa nearly twice the tensile strength of Eurocode 2.
pub fn cracking_strength(fcm: f64) -> f64 {
    let within = fcm.max(super::WEAKEST_CLASS);
    0.65 * within.powf(0.33) * (fcm / within).powf(2.0 / 3.0)
}

/// The fracture energy 0.075 (fcm/30)^0.18 (d/20)^⅓ in N/mm, for the largest aggregate size d.
///
/// Vecchio (2000) takes 0.075 for every concrete. The power of fcm is that of Model Code 2010, and
/// the power of d that of the JSCE's standard specifications (2007). To refer them to 30 MPa and
/// 20 mm is our choice.
pub fn fracture_energy(fcm: f64, aggregate_size: f64) -> f64 {
    0.075 * (fcm / 30.0).powf(0.18) * (aggregate_size / 20.0).cbrt()
}
