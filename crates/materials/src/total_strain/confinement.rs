//! The gain of compressive strength under lateral pressure.

use super::root::root;

/// How the factor K on the compressive strength and peak strain is found (Selby & Vecchio 1993).
///
/// Both forms use the failure surface of Hsieh, Ting & Chen (1982), in stresses divided by fc:
///
/// 2.0108 J₂ + 0.9714 √J₂ + 9.1412 σmax + 0.2312 I₁ = 1
///
/// K lies from 1 to 10. The model has no dilatancy, so it underrates passive confinement by hoops.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Confinement {
    /// K = 1, which is conservative.
    None,
    /// The surface is met along the ray of the equivalent uniaxial strains.
    Radial,
    /// The surface is met at the two present lateral stresses. This suits a constant pressure.
    LateralStress,
}

/// The surface is open along the hydrostatic axis, so K needs a cap. Its value is our choice.
const LARGEST_FACTOR: f64 = 10.0;

/// The rounded constants of the surface give a little less than this K in uniaxial compression.
/// It is divided out, because confinement would otherwise start to feed on itself from there.
const ROUNDING: f64 = 1.00007;

impl Confinement {
    /// K for three equivalent uniaxial strains and their stresses, in concrete of this strength.
    #[inline(always)]
    pub(super) fn factor(self, strains: [f64; 3], stresses: [f64; 3], strength: f64) -> f64 {
        match self {
            Self::None => 1.0,
            Self::Radial => along_ray(strains),
            Self::LateralStress => at_lateral_stresses(stresses.map(|stress| stress / strength)),
        }
    }
}

#[inline(always)]
fn along_ray(strains: [f64; 3]) -> f64 {
    /// Lateral extension beyond this share of the shortening leaves no gain on any ray.
    const NO_GAIN: f64 = 0.05;
    let [a, b, c] = strains;
    let shortening = -a.min(b).min(c);
    if shortening <= 0.0 || a.max(b).max(c) > NO_GAIN * shortening {
        return 1.0;
    }
    let (quadratic, linear) = surface(strains.map(|strain| strain / shortening));
    let inverse = (linear + (linear * linear + 4.0 * quadratic).sqrt()) / 2.0;
    1.0 / (ROUNDING * inverse).clamp(1.0 / LARGEST_FACTOR, 1.0)
}

fn at_lateral_stresses(mut stresses: [f64; 3]) -> f64 {
    stresses.sort_by(f64::total_cmp);
    let excess = |factor: f64| {
        let (quadratic, linear) = surface([-factor, stresses[1], stresses[2]]);
        quadratic + linear - 1.0
    };
    // The excess rises with the factor only while that gives the most compressive stress.
    let least = (-stresses[1]).max(1.0);
    let factor = if excess(least) >= 0.0 { least } else { root(least, 0.25, excess) };
    (factor / ROUNDING).clamp(1.0, LARGEST_FACTOR)
}

/// The terms of the surface that are quadratic and linear in the principal stresses.
#[inline(always)]
fn surface([a, b, c]: [f64; 3]) -> (f64, f64) {
    let j2 = ((a - b).powi(2) + (b - c).powi(2) + (c - a).powi(2)) / 6.0;
    (2.0108 * j2, 0.9714 * j2.sqrt() + 9.1412 * a.max(b).max(c) + 0.2312 * (a + b + c))
}
