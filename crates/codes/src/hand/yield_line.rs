//! The collapse of a rectangular slab by yield lines (Johansen 1962; EN 1992-1-1:2004, 5.6).

use crate::error::{Result, require};

/// A uniformly loaded rectangular slab that rests on all four edges. Pairs hold the values along x
/// and along y. Any consistent units will do.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct RectangularSlab {
    /// The spans, in mm.
    pub spans: [f64; 2],
    /// The sagging capacities of the bars along x and along y, in N·mm/mm.
    pub sagging: [f64; 2],
    /// The hogging capacities at the edges [[x = 0, x = Lx], [y = 0, y = Ly]], as magnitudes in
    /// N·mm/mm. A simply supported edge has 0.
    pub hogging: [[f64; 2]; 2],
}

/// A mechanism like a hipped roof: two trapezoids along a ridge, and a triangle at each end.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Mechanism {
    /// The pressure at collapse, in MPa.
    pub pressure: f64,
    /// Whether the ridge runs along x. If not, it runs along y.
    pub ridge_along_x: bool,
    /// The mean depth c of the two triangles, in mm.
    pub triangle_depth: f64,
}

/// The mechanism that carries least. It is an upper bound, and leaves out corner levers.
///
/// For a ridge along x, virtual work gives
///
/// ```text
/// q = [Mx Ly/(2c) + My Lx/Ly]/[Ly (Lx/2 − c/3)],   M = (√(m + m'₁) + √(m + m'₂))²
/// ```
///
/// where m is the sagging and m' are the hogging capacities of one direction. The least q is found
/// in closed form over c ≤ Lx/2, for both directions of the ridge.
pub fn collapse(slab: &RectangularSlab) -> Result<Mechanism> {
    let mut capacities = [0.0; 2];
    for (i, capacity) in capacities.iter_mut().enumerate() {
        require::positive("spans", slab.spans[i])?;
        let sagging = require::positive("sagging", slab.sagging[i])?;
        let [first, second] =
            slab.hogging[i].map(|moment| require::non_negative("hogging", moment));
        *capacity = ((sagging + first?).sqrt() + (sagging + second?).sqrt()).powi(2);
    }
    let [along_x, along_y] = [0, 1].map(|i| {
        let (length, width) = (slab.spans[i], slab.spans[1 - i]);
        // The internal work is a/c + b, and dq/dc = 0 gives b c² + 2 a c − 1.5 a L = 0.
        let (a, b) = (0.5 * capacities[i] * width, capacities[1 - i] * length / width);
        let c = (1.5 * length / (1.0 + (1.0 + 1.5 * b * length / a).sqrt())).min(0.5 * length);
        let pressure = (a / c + b) / (width * (0.5 * length - c / 3.0));
        Mechanism { pressure, ridge_along_x: i == 0, triangle_depth: c }
    });
    Ok(if along_x.pressure <= along_y.pressure { along_x } else { along_y })
}
